//! `monic check --format json`.

use monic_automata::lint::Finding;
use monic_automata::{Alphabet, Step, Witnesses};
use monic_runtime::Verdict::{
    False, Inconclusive, PossiblyConclusive, PossiblyFalse, PossiblyTrue, True,
};
use serde_json::{Map, Value, json};

use super::Analysis;
use crate::problem::Problem;
use crate::source::Source;
use crate::text::identifier;

pub(super) fn error(source: &Source, problem: &Problem) -> Value {
    json!({ "spec": source.label, "error": problem.summary() })
}

pub(super) fn analysis(analysis: &Analysis) -> Value {
    let Analysis { source, spec, monitor, findings, .. } = analysis;
    let mut verdicts = Map::new();
    for verdict in [True, False, PossiblyTrue, PossiblyFalse, PossiblyConclusive, Inconclusive] {
        verdicts.insert(identifier(verdict), monitor.count(verdict).into());
    }
    let Witnesses { good, bad, ugly, .. } = monitor.witnesses();
    let steps = |prefix| witness(prefix, monitor.alphabet());
    json!({
        "spec": source.label,
        "monitorability": identifier(monitor.monitorability()),
        "weak": identifier(monitor.weak_monitorability()),
        "states": monitor.verdicts().len(),
        "verdicts": verdicts,
        "witnesses": { "good": steps(good), "bad": steps(bad), "ugly": steps(ugly) },
        "monitorable": monitor.is_monitorable(),
        "reading": spec.reading(),
        "lints": findings.iter().map(lint).collect::<Vec<_>>(),
    })
}

/// A list of steps, each a list of names; or null.
fn witness(prefix: Option<Vec<Step>>, alphabet: &Alphabet) -> Value {
    let Some(steps) = prefix else { return Value::Null };
    let names = |step: &Step| -> Value {
        step.iter().map(|&name| alphabet.names()[name].as_str()).collect()
    };
    steps.iter().map(names).collect()
}

fn lint(finding: &Finding) -> Value {
    let Finding { lint, diagnostic } = finding;
    json!({
        "lint": lint.name(),
        "message": diagnostic.message,
        "notes": diagnostic.notes,
        "help": diagnostic.helps,
    })
}
