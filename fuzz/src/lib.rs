//! What each fuzz target checks: no panic, printing and parsing agree, and shortcuts change nothing.

use monic_automata::{
    Encoding, Frontend, MinimalMonitor, Notation, Settings, Shortcuts, Spec, lint,
};

/// Parses `text`, and builds it if that is sure to be quick.
pub fn exercise(notation: Notation, text: &str) {
    let spec = match Spec::parse(notation, text, &[]) {
        Ok(spec) => spec,
        Err(error) => return drop(error.render(text)),
    };
    if let Some(printed) = spec.reading().filter(|printed| printed.len() < 500) {
        let again = Spec::parse(notation, &printed, &[]).expect(&printed);
        assert_eq!(again.reading(), Some(printed));
        assert!(
            again
                .atoms()
                .iter()
                .map(|(atom, _)| atom)
                .eq(spec.atoms().iter().map(|(atom, _)| atom))
        );
    }
    let has_large_number = text
        .as_bytes()
        .windows(2)
        .any(|pair| pair.iter().all(|c| c.is_ascii_digit() || *c == b'_'));
    let is_short = text.len() <= if notation == Notation::Hoa { 400 } else { 24 };
    if has_large_number
        || !is_short
        || text.matches(['[', '{']).count() > 2 && notation != Notation::Hoa
    {
        return;
    }
    let settings = Settings::new(Frontend::Macro);
    let monitor = match MinimalMonitor::build(&spec, &settings) {
        Ok(monitor) => monitor,
        Err(error) => return drop(error.render(text)),
    };
    if let Ok(plain) =
        MinimalMonitor::build(&spec, &Settings { shortcuts: Shortcuts::NONE, ..settings.clone() })
    {
        assert_eq!(plain.verdicts(), monitor.verdicts());
    }
    if monitor.verdicts().len() < 200 {
        let _ = (Encoding::new(&monitor), monitor.edges(), monitor.witnesses());
        lint::check(&spec, &settings, &monitor, &[])
            .iter()
            .for_each(|finding| drop(finding.diagnostic.render(text)));
    }
}
