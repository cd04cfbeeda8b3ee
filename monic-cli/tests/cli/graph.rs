//! `monic graph`.

use monic_automata::{Frontend, Guard, MinimalMonitor, Notation, Settings, Spec, StateId};
use monic_conformance::set;
use monic_runtime::Verdict;

use crate::support::{NASTY, monic};

const FORMATS: [&str; 5] = ["text", "dot", "mermaid", "hoa", "svg"];

#[test]
fn draws_in_every_format() {
    let draw =
        |format| monic(["graph", "G F r | (!n -> X !b)", "--format", format], "").transcript();
    insta::assert_snapshot!(FORMATS.map(draw).concat());
}

#[test]
fn draws_each_rule_with_its_states_names_and_ends() {
    let file = "events on, off\nrule calm = G(on -> X off)\n\
        finite rule life = machine final Dark: on -> Lit; Lit: off -> Dark";
    let draw = |format| monic(["graph", "--rules", "-", "--format", format], file).transcript();
    let one = monic(["graph", "--rules", "-", "--rule", "calm", "--format", "hoa"], file);
    insta::assert_snapshot!(FORMATS.map(draw).concat() + &one.transcript());
}

#[test]
fn guards_are_short() {
    let runs: &[&[&str]] = &[
        &["G(a & (b | c))"],
        &["G((a | b) & (c | d))"],
        &["G(close -> X G !read)", "--events", "open,read,close"],
    ];
    insta::assert_snapshot!(
        runs.iter()
            .map(|args| monic([&["graph"], *args].concat(), "").transcript())
            .collect::<String>()
    );
}

fn holds(guard: &Guard, step: &[usize]) -> bool {
    match guard {
        Guard::Literal(name, value) => step.contains(name) == *value,
        Guard::All(parts) => parts.iter().all(|part| holds(part, step)),
        Guard::Any(parts) => parts.iter().any(|part| holds(part, step)),
    }
}

#[test]
fn exactly_the_right_guard_holds_in_each_step() {
    for vector in ["literature", "events", "past"].into_iter().flat_map(set) {
        let monitor = vector.build(&vector.settings()).unwrap();
        let names = monitor.alphabet().names().len();
        let sets = (0..1 << names)
            .map(|set| (0..names).filter(|bit| set >> bit & 1 == 1).collect::<Vec<_>>());
        let steps: Vec<_> =
            sets.filter(|step| vector.events.is_none() || step.len() == 1).collect();
        for (state, edges) in (0..).map(StateId).zip(monitor.edges().unwrap()) {
            for step in &steps {
                let targets: Vec<_> = edges
                    .iter()
                    .filter(|(_, guard)| holds(guard, step))
                    .map(|(target, _)| *target)
                    .collect();
                assert_eq!(targets, [monitor.next(state, step)], "{}", vector.name);
            }
        }
    }
}

fn reload(args: &[&str], events: Option<Vec<String>>) -> MinimalMonitor {
    let text = monic([&["graph", "--format", "hoa"], args].concat(), "").stdout;
    let spec = Spec::parse(Notation::Hoa, &text, &[]).expect(&text);
    MinimalMonitor::build(&spec, &Settings { events, ..Settings::new(Frontend::Command) }).unwrap()
}

#[test]
fn hoa_output_has_the_same_bad_prefixes() {
    assert_eq!(reload(&["G(a -> F[0..3] b)"], None).verdicts().len(), 5);
    let over_events = ["G(a -> X !b)", "--events", "a,b,c"];
    let monitor = reload(&over_events, Some(["a", "b", "c"].map(str::to_owned).into()));
    assert_eq!(monitor.witnesses().bad, Some(vec![vec![0], vec![1]]));
    let monitor = reload(&over_events, None);
    let first = |step: &[usize]| monitor.verdict(monitor.next(monitor.initial(), step));
    assert_eq!(
        [first(&[]), first(&[2]), first(&[0, 2])],
        [Verdict::False, Verdict::PossiblyFalse, Verdict::False]
    );
}

#[test]
fn names_stay_text() {
    let formula = format!("G {}", NASTY.1);
    assert_eq!(reload(&[&formula], None).alphabet().names(), [NASTY.0]);
    insta::assert_snapshot!(
        FORMATS.map(|format| monic(["graph", &formula, "--format", format], "").stdout).join("\n")
    );
}

#[test]
fn a_monitor_too_large_for_svg_is_refused() {
    let outcome = monic(["graph", "G(a -> F[0..200] b)", "--format", "svg"], "");
    assert!(outcome.status == 2 && outcome.stderr.contains("--format dot"));
}

#[test]
fn a_large_svg_leaves_out_the_edges_into_the_violated_state_and_says_so() {
    let svg = |bound: usize, more: &[&str]| {
        let formula = format!("G(a -> !bad U[0..{bound}] b)");
        monic([&["graph", &formula, "--format", "svg"], more].concat(), "").stdout
    };
    let is_whole = |svg: String| {
        let has_guard = svg.contains(" bad ") || svg.contains(">bad");
        assert_eq!(has_guard, !svg.contains("not drawn"));
        has_guard
    };
    assert!(is_whole(svg(10, &[])));
    assert!(!is_whole(svg(11, &[])));
    assert!(is_whole(svg(11, &["--all-edges"])));
}

#[test]
fn more_edges_than_mermaid_shows_get_a_warning() {
    // Two edges from each of the n + 1 undecided states, the violated one's loop, and the start.
    let draw =
        |n: usize| monic(["graph", &format!("G(a -> F[0..{n}] b)"), "--format", "mermaid"], "");
    let fitting = draw(248);
    assert_eq!((fitting.stdout.matches("-->").count(), fitting.stderr.as_str()), (500, ""));
    let large = draw(249);
    assert!(large.status == 0 && large.stderr.contains("502 edges"), "{}", large.transcript());
}
