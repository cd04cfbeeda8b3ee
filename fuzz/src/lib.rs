//! What each fuzz target checks: no panic, printing and parsing agree, neither the shortcuts nor the
//! table's layout change a transition, and registers give no verdict that the table does not.

use monic_automata::{
    Data, Diagnostic, Frontend, MinimalMonitor, Notation, Registers, RuleFile, Settings, Shortcuts,
    Spec, lint,
};
use monic_conformance::{Run, assert_layouts_agree, assert_same_monitor};
use monic_runtime::Verdict;

/// Parses `text`. If that is sure to be quick, builds it in both semantics and over each alphabet.
pub fn exercise(notation: Notation, text: &str) {
    let spec = match Spec::parse(notation, text, &[]) {
        Ok(spec) => spec,
        Err(error) => return drop(error.render(text)),
    };
    check_printing(&spec);
    drop(notation.one_line(text));
    if !is_quick(notation, text) {
        return;
    }
    let names = spec.atoms().iter().map(|(atom, _)| atom.label()).collect();
    for (events, data) in [(None, None), (Some(names), None), with_data(&spec)] {
        for finite in [false, true] {
            let events = events.clone();
            let settings =
                Settings { events, data: data.clone(), finite, ..Settings::new(Frontend::Macro) };
            let table = check_monitor(&spec, &settings, text);
            if notation == Notation::Ltl && text.contains('[') {
                let settings = Settings { registers: Registers::Always, ..settings };
                if let Some(planned) = check_monitor(&spec, &settings, text) {
                    check_run(&spec, &planned, table.as_ref());
                }
            }
        }
    }
}

/// Three events. The first atom names one if it can, and each other atom belongs to some of them.
fn with_data(spec: &Spec) -> (Option<Vec<String>>, Option<Data>) {
    let first = spec.atoms().first().map(|(atom, _)| atom.label());
    let events = vec![first.unwrap_or_default(), "second".to_owned(), "third".to_owned()];
    let mut data = Data::default();
    let owners = [&[0][..], &[1, 2], &[0, 2]].into_iter().cycle();
    for ((atom, _), owners) in spec.atoms().iter().skip(1).zip(owners) {
        data.owners.insert(atom.clone(), owners.to_vec());
    }
    (Some(events), Some(data))
}

/// Parses a rule file, and builds and lints its rules if that is sure to be quick.
pub fn exercise_rules(text: &str) {
    let show = |diagnostic: &Diagnostic| drop(diagnostic.render_in("file", text));
    let file = match RuleFile::parse(text, &[]) {
        Ok(file) => file,
        Err(error) => return show(&error),
    };
    let events = file.event_names();
    let registers = Registers::WhereNeeded;
    let settings = Settings { events, registers, ..Settings::new(Frontend::Macro) };
    let mut findings = lint::check_file(&file, &settings, &[]);
    let mut built = Vec::new();
    for rule in &file.rules {
        check_printing(&rule.spec);
        if !is_quick(rule.notation, &rule.spec.reading().unwrap_or(rule.one_line.clone())) {
            continue;
        }
        let settings = rule.settings(&settings);
        match MinimalMonitor::build(&rule.spec, &settings) {
            Ok(monitor) => {
                findings.extend(lint::check(&rule.spec, &settings, &monitor, &[]));
                built.push((rule, monitor));
            }
            Err(error) => show(&rule.locate(*error)),
        }
    }
    let members: Vec<_> = built.iter().map(|(rule, monitor)| (*rule, monitor)).collect();
    findings.extend(lint::check_set(&members, &settings, &[]));
    for finding in findings {
        show(&finding.diagnostic);
    }
}

fn check_printing(spec: &Spec) {
    // Brackets count towards the limit on nesting.
    let Some(printed) = spec.reading().filter(|printed| printed.len() < 500) else { return };
    let again = Spec::parse(Notation::Ltl, &printed, &[]).expect(&printed);
    let atoms = |spec: &Spec| spec.atoms().iter().map(|(atom, _)| atom.clone()).collect::<Vec<_>>();
    assert_eq!(atoms(&again), atoms(spec));
    assert_eq!(again.reading(), Some(printed));
}

fn is_quick(notation: Notation, text: &str) -> bool {
    let is_digit = |byte: &u8| byte.is_ascii_digit() || *byte == b'_';
    let has_large_number = text.as_bytes().windows(2).any(|pair| pair.iter().all(is_digit));
    let is_short = match notation {
        Notation::Hoa | Notation::Machine => text.len() <= 400,
        _ => text.len() <= 24 && text.matches(['[', '{']).count() <= 2,
    };
    is_short && !has_large_number
}

/// Steps registers through a fixed trace, beside the exact `table` if there is one.
fn check_run(spec: &Spec, planned: &MinimalMonitor, table: Option<&MinimalMonitor>) {
    let alphabet = planned.alphabet();
    let mut run = Run::new(planned);
    let mut exact = table.map(Run::new);
    let mut noise = spec.atoms().len() as u64;
    let mut now: u64 = 0;
    for _ in 0..40 {
        noise = noise.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(1);
        now += (noise >> 60) << (noise >> 20 & 31);
        let mut names = Vec::new();
        for (atom, &position) in alphabet.positions().iter().enumerate() {
            if noise >> (32 + atom % 24) & 1 == 1 {
                names.push(&alphabet.names()[position][..]);
            }
        }
        if let Some(last) = alphabet.events().last() {
            let is_event = |name: &&str| alphabet.events().iter().any(|event| event == name);
            let event = names.iter().copied().find(is_event).unwrap_or(last);
            names.retain(|name| !is_event(name));
            names.insert(0, event);
        }
        run.step(&names, now);
        if let Some(exact) = &mut exact {
            exact.step(&names, now);
            let is_decided = matches!(run.verdict(), Verdict::True | Verdict::False);
            assert!(!is_decided || run.verdict() == exact.verdict());
            assert!(!planned.is_finite() || run.passes() == exact.passes());
        }
    }
}

fn check_monitor(spec: &Spec, settings: &Settings, text: &str) -> Option<MinimalMonitor> {
    let built = MinimalMonitor::build(spec, settings);
    let monitor = built.map_err(|error| error.render(text)).ok()?;
    let plain = Settings { shortcuts: Shortcuts::NONE, ..settings.clone() };
    if let Ok(plain) = MinimalMonitor::build(spec, &plain) {
        assert_same_monitor(&monitor, &plain, text);
    }
    if monitor.verdicts().len() < 200 {
        assert_layouts_agree(&monitor, text);
        drop(monitor.edges());
        drop(monitor.witnesses());
        for finding in lint::check(spec, settings, &monitor, &[]) {
            drop(finding.diagnostic.render(text));
        }
    }
    Some(monitor)
}
