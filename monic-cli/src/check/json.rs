//! `monic check --format json`.

use monic_automata::Step;
use monic_automata::lint::Finding;
use monic_runtime::Verdict::{
    False, Inconclusive, PossiblyConclusive, PossiblyFalse, PossiblyTrue, True,
};
use serde_json::{Map, Value, json};

use super::Analysis;
use crate::failure::Problem;
use crate::source::Source;
use crate::text::identifier;

pub(super) fn error(source: &Source, problem: &Problem) -> Value {
    json!({ "spec": source.label, "error": problem.summary() })
}

pub(super) fn analysis(Analysis { source, spec, monitor, findings }: &Analysis) -> Value {
    let verdicts = [True, False, PossiblyTrue, PossiblyFalse, PossiblyConclusive, Inconclusive];
    let verdicts: Map<_, _> = verdicts
        .into_iter()
        .map(|verdict| (identifier(verdict), monitor.count(verdict).into()))
        .collect();
    let names = |step: &Step| {
        step.iter().map(|&name| monitor.alphabet().names()[name].as_str()).collect::<Vec<_>>()
    };
    let steps =
        |prefix: Option<Vec<Step>>| prefix.map(|steps| steps.iter().map(names).collect::<Vec<_>>());
    let lint = |Finding { lint, diagnostic }: &Finding| json!({ "lint": lint.name(), "message": diagnostic.message, "notes": diagnostic.notes, "help": diagnostic.helps });
    let witnesses = monitor.witnesses();
    json!({
        "spec": source.label,
        "monitorability": identifier(monitor.monitorability()),
        "weak": identifier(monitor.weak_monitorability()),
        "states": monitor.verdicts().len(),
        "verdicts": verdicts,
        "witnesses": { "good": steps(witnesses.good), "bad": steps(witnesses.bad), "ugly": steps(witnesses.ugly) },
        "monitorable": monitor.is_monitorable(),
        "reading": spec.reading(),
        "lints": findings.iter().map(lint).collect::<Vec<_>>(),
    })
}
