//! `monic check --format json`.

use monic_automata::{Makeup, MinimalMonitor, Step, Witnesses};
use monic_runtime::Verdict::{
    False, Inconclusive, PossiblyConclusive, PossiblyFalse, PossiblyTrue, True,
};
use serde_json::{Map, Value, json};

use crate::member::{Built, Member, Warning};
use crate::problem::Problem;
use crate::source::Source;
use crate::text::identifier;

pub(super) fn error(source: &Source, member: Option<&Member>, problem: &Problem) -> Value {
    let mut object = member.map_or_else(|| json!({ "spec": source.label }), heading);
    object["error"] = problem.summary().into();
    object
}

pub(super) fn file(source: &Source, warnings: &[Warning]) -> Value {
    json!({ "spec": source.label, "lints": lints(source, warnings) })
}

/// The keys that tell which specification an object is about.
fn heading(member: &Member) -> Value {
    match member.given_name() {
        Some(name) => json!({ "spec": member.rule.text, "rule": name, "line": member.line() }),
        None => json!({ "spec": member.rule.text }),
    }
}

pub(super) fn analysis(built: &Built, warnings: &[Warning]) -> Value {
    let Built { member, monitor, .. } = built;
    let mut verdicts = Map::new();
    for verdict in [True, False, PossiblyTrue, PossiblyFalse, PossiblyConclusive, Inconclusive] {
        verdicts.insert(identifier(verdict), monitor.count(verdict).into());
    }
    let Witnesses { good, bad, ugly, passing, failing } = monitor.witnesses();
    let witnesses = [&good, &bad, &ugly, &passing, &failing];
    let has_sketch = witnesses.into_iter().flatten().any(|steps| !monitor.is_literal(steps));
    let steps = |prefix| witness(prefix, monitor);
    let mut object = heading(member);
    object["monitorability"] = identifier(monitor.monitorability()).into();
    object["weak"] = identifier(monitor.weak_monitorability()).into();
    object["states"] = monitor.verdicts().len().into();
    object["verdicts"] = verdicts.into();
    object["witnesses"] = json!({ "good": steps(good), "bad": steps(bad), "ugly": steps(ugly) });
    object["monitorable"] = monitor.is_monitorable().into();
    object["reading"] = member.rule.spec.reading().into();
    object["lints"] = lints(member.source, warnings);
    let Makeup { registers, table, bytes, needs_clock, may_be_late } = monitor.makeup();
    if let Some(table) = table {
        object["registers"] = registers.into();
        object["table"] = table.into();
        object["bytes"] = bytes.into();
        object["may_be_late"] = may_be_late.into();
        object["timed"] = needs_clock.into();
        object["sketched"] = has_sketch.into();
    }
    if monitor.is_finite() {
        object["finite"] = true.into();
        object["witnesses"]["passing"] = steps(passing);
        object["witnesses"]["failing"] = steps(failing);
    }
    object
}

/// A list of steps, each a list of names; or null.
fn witness(prefix: Option<Vec<Step>>, monitor: &MinimalMonitor) -> Value {
    let Some(steps) = prefix else { return Value::Null };
    let alphabet = monitor.alphabet();
    // A sketch needs the values that it supposes of the registers.
    let is_sketch = !monitor.is_literal(&steps);
    let names = |step: &Step| -> Value {
        let shown = step.iter().filter(|&&name| is_sketch || !alphabet.is_output(name));
        shown.map(|&name| alphabet.names()[name].as_str()).collect()
    };
    steps.iter().map(names).collect()
}

fn lints(source: &Source, warnings: &[Warning]) -> Value {
    warnings.iter().map(|warning| lint(source, warning)).collect()
}

fn lint(source: &Source, warning: &Warning) -> Value {
    let Problem { diagnostic, place, .. } = &warning.problem;
    let mut object = json!({
        "lint": warning.lint.name(),
        "message": diagnostic.message,
        "notes": diagnostic.notes,
        "help": diagnostic.helps,
    });
    if let Some(place) = place
        && source.is_rule_file()
    {
        object["file"] = place.file.as_str().into();
        object["line"] = place.line.into();
    }
    object
}
