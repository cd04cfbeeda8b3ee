//! The alphabet of events that have propositions of their own.

use std::collections::{BTreeSet, HashMap};

use fastrand::Rng;
use monic_automata::lint::{self, Lint};
use monic_automata::{
    Atom, Data, Encoding, Frontend, Guard, MinimalMonitor, Notation, Result, RuleFile, Settings,
    Shortcuts, Spec, StateId, Step,
};
use monic_conformance::formula::{Formula, Letter, NAMES};
use monic_conformance::{assert_layouts_agree, step, steps, verdict_after};
use monic_runtime::Verdict;

/// `owners` gives each proposition as a formula spells it, and the events that have it.
fn settings(events: &[&str], owners: &[(&str, &[usize])]) -> Settings {
    let atom = |text| Spec::parse(Notation::Ltl, text, &[]).unwrap().atoms()[0].0.clone();
    let owners = owners.iter().map(|&(text, events)| (atom(text), events.to_vec())).collect();
    Settings {
        events: Some(events.iter().map(|&event| event.to_owned()).collect()),
        data: Some(Data { owners, ..Data::default() }),
        ..Settings::new(Frontend::Command)
    }
}

fn build(text: &str, settings: &Settings) -> Result<MinimalMonitor> {
    MinimalMonitor::build(&Spec::parse(Notation::Ltl, text, &[])?, settings)
}

fn holds(guard: &Guard, step: &Step) -> bool {
    match guard {
        Guard::Literal(position, value) => step.contains(position) == *value,
        Guard::All(parts) => parts.iter().all(|part| holds(part, step)),
        Guard::Any(parts) => parts.iter().any(|part| holds(part, step)),
    }
}

/// A random alphabet in which `a` is an event, and `b` and `c` are propositions of some events.
struct Case {
    settings: Settings,
    /// What holds in each possible step, the event first.
    steps: Vec<Vec<&'static str>>,
}

impl Case {
    fn random(rng: &mut Rng) -> Self {
        let mut events = ["a", "d", "e", "f", "g"][..rng.usize(1..=5)].to_vec();
        rng.shuffle(&mut events);
        let mut some_events = || {
            let set = rng.usize(1..1 << events.len());
            (0..events.len()).filter(|event| set >> event & 1 == 1).collect::<Vec<_>>()
        };
        let owners = [("b", &some_events()[..]), ("c", &some_events()[..])];
        let mut steps = Vec::new();
        for (position, &event) in events.iter().enumerate() {
            let mut own = vec![vec![event]];
            for (name, _) in owners.iter().filter(|(_, owners)| owners.contains(&position)) {
                own.extend(own.clone().into_iter().map(|step| [step, vec![name]].concat()));
            }
            steps.extend(own);
        }
        let shortcuts = if rng.bool() { Shortcuts::ALL } else { Shortcuts::NONE };
        let settings = Settings { finite: rng.bool(), shortcuts, ..settings(&events, &owners) };
        Self { settings, steps }
    }

    /// The same specification where each possible step is an event of its own.
    fn spelt_out(&self, body: &str) -> MinimalMonitor {
        let events: Vec<_> = (0..self.steps.len()).map(|step| format!("s{step}")).collect();
        let mut text = format!("rule r = {body}\n");
        for name in NAMES {
            let holding = self.steps.iter().zip(&events).filter(|(step, _)| step.contains(&name));
            let holding: Vec<_> = holding.map(|(_, event)| &event[..]).collect();
            text += &format!("let {name} = {}\n", holding.join(" | "));
        }
        let settings = Settings { events: Some(events), data: None, ..self.settings.clone() };
        MinimalMonitor::build(&RuleFile::parse(&text, &[]).unwrap().rules[0].spec, &settings)
            .unwrap()
    }

    /// Builds a rule's body, and checks its states, layouts, guards and witnesses.
    fn checked(&self, body: &str) -> MinimalMonitor {
        let context = format!("{body} over {:?}", self.settings);
        let spec = &RuleFile::parse(&format!("rule r = {body}"), &[]).unwrap().rules[0].spec;
        let monitor = MinimalMonitor::build(spec, &self.settings).expect(&context);
        let reference = self.spelt_out(body);
        assert_eq!(monitor.verdicts(), reference.verdicts(), "{context}");
        let mut pending = vec![(monitor.initial(), reference.initial())];
        let mut seen = BTreeSet::new();
        while let Some((state, twin)) = pending.pop() {
            assert_eq!(monitor.verdict(state), reference.verdict(twin), "{context}");
            assert_eq!(monitor.passes_at_end(state), reference.passes_at_end(twin), "{context}");
            if seen.insert((state, twin)) {
                for (event, names) in self.steps.iter().enumerate() {
                    let next = monitor.next(state, &step(&monitor, names));
                    pending.push((next, reference.next(twin, &[event])));
                }
            }
        }

        assert_layouts_agree(&monitor, &context);
        for (state, edges) in monitor.states().zip(monitor.edges().unwrap()) {
            for step in steps(&monitor) {
                let taken = edges.iter().filter(|(_, guard)| holds(guard, &step));
                let taken: Vec<StateId> = taken.map(|&(target, _)| target).collect();
                assert_eq!(taken, [monitor.next(state, &step)], "{context}");
            }
        }
        let length = |prefix: &Option<Vec<Step>>| prefix.as_ref().map(Vec::len);
        let bad = monitor.witnesses().bad;
        assert_eq!(length(&bad), length(&reference.witnesses().bad), "{context}");
        if let Some(bad) = bad {
            assert!(bad.iter().all(|step| steps(&monitor).contains(step)), "{context}");
            assert_eq!(verdict_after(&monitor, &bad), Verdict::False, "{context}");
        }
        monitor
    }
}

#[test]
fn random_formulas_agree_with_their_definitions_and_are_minimal() {
    let rng = &mut Rng::with_seed(15);
    for round in 0..600 {
        let case = Case::random(rng);
        let formula = Formula::random(rng, 1 + round % 6, NAMES.len());
        let monitor = case.checked(&formula.to_string());
        for _ in 0..20 {
            let run: Vec<_> =
                (0..rng.usize(1..7)).map(|_| rng.choice(&case.steps).unwrap()).collect();
            let letter = |step: &&Vec<&str>| {
                (0..NAMES.len()).map(|bit| Letter::from(step.contains(&NAMES[bit])) << bit).sum()
            };
            let letters: Vec<Letter> = run.iter().map(letter).collect();
            let state = run.iter().fold(monitor.initial(), |state, names| {
                monitor.next(state, &step(&monitor, names))
            });
            if case.settings.finite {
                let passes = formula.holds_on_finite(&letters);
                assert_eq!(monitor.passes_at_end(state), passes, "{formula} on {run:?}");
            } else {
                let (stem, cycle) = letters.split_at(rng.usize(..letters.len()));
                let holds = formula.holds_on_lasso(stem, cycle);
                let wrong = if holds { Verdict::False } else { Verdict::True };
                assert_ne!(monitor.verdict(state), wrong, "{formula} on {run:?}");
            }
        }
    }
}

#[test]
fn expressions_and_machines_are_minimal_too() {
    let rng = &mut Rng::with_seed(16);
    for _ in 0..30 {
        let case = Case::random(rng);
        let repeat = if case.settings.finite { "*" } else { "^w" };
        case.checked(&format!("regex (a [b | !c]* c){repeat}"));
        case.checked("never .* [a & b] .? [!c]");
        case.checked("machine final A: b -> B, !b & !c -> A; B: a | c -> A, !a & !c -> B");
    }
}

#[test]
fn fifty_events_with_a_proposition_each_share_one_bit() {
    let events: Vec<_> = (0..50).map(|n| format!("e{n}")).collect();
    let atom = |n: usize| Atom::Name(format!("ok{n}"));
    let owners: HashMap<_, _> = (0..50).map(|n| (atom(n), vec![n])).collect();
    let data = Some(Data { owners, ..Data::default() });
    let settings = Settings { events: Some(events), data, ..Settings::new(Frontend::Macro) };
    let clauses: Vec<_> = (0..50).map(|n| format!("G(e{n} & !ok{n} -> X e0)")).collect();
    let monitor = build(&clauses.join(" & "), &settings).unwrap();
    let alphabet = monitor.alphabet();
    assert_eq!((alphabet.bits(), monitor.verdicts().len()), (7, 3));
    let &[ok] = alphabet.propositions_of(37) else { panic!("one proposition") };
    assert_eq!(
        (&alphabet.names()[ok][..], alphabet.bit_in(37, ok), alphabet.bit_in(36, ok)),
        ("ok37", Some(6), None)
    );
    assert_eq!(alphabet.letter(&[37, ok]), [37 | 1 << 6]);
    assert!(Encoding::with_layout(&monitor, monic_automata::LayoutKind::Shift).is_some());
    assert_layouts_agree(&monitor, "fifty");
}

#[test]
fn steps_and_guards_name_the_propositions_of_their_events() {
    let settings = settings(&["read", "write", "close"], &[("len > 9", &[0, 1])]);
    let monitor = build("G !(len > 9) & G(close -> open > 0)", &settings).unwrap();
    let alphabet = monitor.alphabet();
    assert_eq!(
        alphabet.show(&[vec![1, 3, 4], vec![2]]),
        r#"write {"len > 9", "open > 0"}, close {}"#
    );
    let edges = &monitor.edges().unwrap()[monitor.initial().index()];
    let (_, guard) = edges.iter().find(|(to, _)| monitor.verdict(*to) == Verdict::False).unwrap();
    assert_eq!(
        guard.show(&|name| alphabet.quoted(name), "true"),
        r#"(read | write) & "len > 9" | close & !"open > 0""#
    );
}

#[test]
fn a_name_is_an_event_or_a_proposition_that_some_event_has() {
    let mut settings = settings(&["Write", "Len"], &[("lost", &[])]);
    settings.data.as_mut().unwrap().names = vec!["dirty".to_owned(), "len".to_owned()];
    let monitor = build("G(write & dirty -> X len)", &settings).unwrap();
    assert_eq!(monitor.alphabet().positions(), [0, 2, 1]);
    assert_eq!(build("G drity", &settings).unwrap_err().helps, ["did you mean `dirty`?"]);
    assert!(build("G lost", &settings).unwrap_err().message.contains("no event has"));
}

#[test]
fn lints_know_which_event_has_which_proposition() {
    let settings = settings(&["read", "write", "close"], &[("big", &[0, 1]), ("forced", &[2])]);
    let found = |text: &str| {
        let spec = Spec::parse(Notation::Ltl, text, &[]).unwrap();
        let findings = lint::check(&spec, &settings, &build(text, &settings).unwrap(), &[]);
        findings.into_iter().map(|found| (found.lint, found.diagnostic.message)).collect::<Vec<_>>()
    };
    assert_eq!(found("G(write -> !big) & G(forced -> X read)"), []);
    assert_eq!(found("G(read | !big)"), []);
    assert_eq!(found("G !(close & big)")[0].0, Lint::Trivial);
    let idle = (Lint::Irrelevant, "`forced` never affects a verdict".to_owned());
    assert_eq!(found("G(write -> !big & !forced)"), [idle]);
    let lacking = (Lint::Irrelevant, "`close` has nothing that `!big` speaks of".to_owned());
    assert_eq!(found("G(write | close -> !big) & G(close -> X !read)"), [lacking]);
    assert_eq!(found("G(write | close -> big | forced)"), []);
    assert!(found("G(forced -> read)").iter().any(|(lint, _)| *lint == Lint::SelfDefeating));
    let early = found("G(forced -> X !(read | write | close))");
    assert!(
        early.iter().any(|(_, message)| message.ends_with("violation: close {forced}")),
        "{early:?}"
    );

    let conflict = |text: &str| {
        let file = RuleFile::parse(text, &[]).unwrap();
        let build = |rule: &monic_automata::NamedRule| {
            MinimalMonitor::build(&rule.spec, &settings).unwrap()
        };
        let monitors: Vec<_> = file.rules.iter().map(build).collect();
        !lint::check_set(&file.rules.iter().zip(&monitors).collect::<Vec<_>>(), &settings, &[])
            .is_empty()
    };
    assert!(conflict("rule a = X(hot > 0 & big)\nrule b = G(big -> close)"));
    assert!(conflict("rule a = X big\nrule b = X forced"));
    assert!(!conflict("rule a = X(hot > 0 & !big)\nrule b = G(big | hot > 1)"));
}
