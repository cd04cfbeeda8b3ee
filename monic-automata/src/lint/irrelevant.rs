//! Finds the names, marks and clauses that never affect a verdict.

use std::collections::HashMap;

use super::subject::{MAX_TRANSITIONS, Subject};
use super::wording::{ONE_EVENT_A_STEP, OWED_AT_END};
use super::{idle_clause, mend};
use crate::diagnostic::{Diagnostic, list};
use crate::machine::Target;
use crate::monitor::MinimalMonitor;
use crate::settings::Settings;
use crate::syntax::Body;
use crate::syntax::operator::{Infix, Prefix};
use crate::syntax::tree::{Expr, ExprId, Tree};

pub(super) fn check(subject: &Subject) -> Option<Box<Diagnostic>> {
    // With one state nothing matters, and another lint says why.
    if subject.monitor.verdicts().len() == 1 {
        return None;
    }
    let checks = [idle_final_mark, idle_names, idle_response, idle_clause::check];
    checks.iter().find_map(|check| check(subject))
}

fn idle_final_mark(subject: &Subject) -> Option<Box<Diagnostic>> {
    let Body::Machine(machine) = &subject.spec.body else { return None };
    if subject.settings.finite {
        return None;
    }
    let mut diagnostic =
        Diagnostic::at(machine.first_final_mark()?, "`final` never affects a verdict")
            .note("a monitor assumes that steps go on for ever, so no run ends in any state");
    if subject.with_end().is_some() {
        diagnostic = diagnostic.help(subject.finite_advice("it must then end in a `final` state"));
    }
    Some(diagnostic.help("if the run goes on for ever, remove the mark"))
}

/// A clause such as `G(a -> F b)`, which would not compile alone, beside others that hide that.
fn idle_response(subject: &Subject) -> Option<Box<Diagnostic>> {
    let Body::Formula(root) = subject.spec.body else { return None };
    let tree = &subject.spec.tree;
    let Expr::Chain(Infix::And, clauses) = tree.get(root) else { return None };
    let clause = *clauses.iter().find(|&&clause| is_open_response(tree, clause))?;
    if subject.settings.expects_class || !subject.monitor.is_monitorable() {
        return None;
    }
    subject.with_end()?;
    let diagnostic =
        Diagnostic::at(tree.span(clause), "this part can wait for ever without a report")
            .note("a monitor assumes that steps go on, so what `F` waits for may always still come")
            .help(subject.finite_advice(OWED_AT_END))
            .help("or give it a deadline, such as `F[0..10]`");
    Some(diagnostic)
}

fn is_open_response(tree: &Tree, clause: ExprId) -> bool {
    let &Expr::Prefix(Prefix::Always, None, body) = tree.get(clause) else { return false };
    let &Expr::Infix(Infix::Implies, _, _, response) = tree.get(body) else { return false };
    matches!(tree.get(response), Expr::Prefix(Prefix::Eventually, None, _))
}

fn idle_names(subject: &Subject) -> Option<Box<Diagnostic>> {
    let alphabet = subject.monitor.alphabet();
    let irrelevant = irrelevant_positions(subject)?;
    let mut names = Vec::new();
    let mut first_span = None;
    let mut names_an_event = false;
    for ((atom, span), &position) in subject.spec.atoms().iter().zip(alphabet.positions()) {
        if irrelevant[position] {
            names.push(atom.label());
            names_an_event |= position < alphabet.events().len();
            first_span.get_or_insert(*span);
        }
    }
    let verb = if names.len() == 1 { "affects" } else { "affect" };
    let pronoun = if names.len() == 1 { "it" } else { "them" };
    let redundant = format!("the part that speaks of {pronoun} is redundant");
    let mut diagnostic =
        Diagnostic::at(first_span?, format!("{} never {verb} a verdict", list(&names, "and")));
    let is_formula = matches!(subject.spec.body, Body::Formula(_));
    diagnostic.helps.extend(mend::scoped(subject.spec, subject.settings));
    diagnostic = if is_formula && !subject.settings.finite {
        diagnostic
            .note(format!("{redundant}, or no finite trace can settle it"))
            .help("remove that part, or give what it waits for a deadline, such as `F[0..10]`")
    } else {
        diagnostic.note(redundant).help("remove that part")
    };
    if matter_at_end(subject, &irrelevant) {
        diagnostic = diagnostic.help(subject.finite_advice(OWED_AT_END));
    } else if is_formula && names_an_event {
        diagnostic = diagnostic.help(ONE_EVENT_A_STEP);
    }
    Some(diagnostic)
}

/// Whether each `irrelevant` name of the specification would matter if runs ended.
fn matter_at_end(subject: &Subject, irrelevant: &[bool]) -> bool {
    let Some(finite) = subject.with_end() else { return false };
    let settings = Settings { finite: true, ..subject.settings.clone() };
    let Some(still) = irrelevant_positions(&Subject::new(subject.spec, &settings, finite)) else {
        return false;
    };
    let mut positions =
        subject.monitor.alphabet().positions().iter().zip(finite.alphabet().positions());
    positions.all(|(&endless, &ending)| !(irrelevant[endless] && still[ending]))
}

/// For each name of the alphabet, whether it is irrelevant; unless that takes too long to tell.
fn irrelevant_positions(subject: &Subject) -> Option<Vec<bool>> {
    let monitor = subject.monitor;
    let mut irrelevant = if monitor.alphabet().is_events() {
        [idle_events(subject)?, untested_beside_events(monitor)?].concat()
    } else {
        untested(monitor)
    };
    if let Some(circuit) = monitor.circuit() {
        for &input in &circuit.inputs {
            irrelevant[input] = false;
        }
    }
    Some(irrelevant)
}

/// For each proposition, whether it is irrelevant. The diagrams are reduced, so a bit matters
/// exactly if some node tests it.
fn untested(monitor: &MinimalMonitor) -> Vec<bool> {
    let mut untested = vec![true; monitor.alphabet().bits()];
    for node in &monitor.minimal.machine.nodes {
        untested[node.bit] = false;
    }
    untested
}

/// Likewise where a bit's meaning depends on the event; unless the monitor is large.
fn untested_beside_events(monitor: &MinimalMonitor) -> Option<Vec<bool>> {
    let alphabet = monitor.alphabet();
    let events = alphabet.events().len();
    let machine = &monitor.minimal.machine;
    let mut untested = vec![true; alphabet.names().len()];
    if alphabet.has_data() && events * machine.links() > MAX_TRANSITIONS {
        return None;
    }
    for event in (0..events).filter(|&event| !alphabet.propositions_of(event).is_empty()) {
        let mut seen = vec![false; machine.nodes.len()];
        let mut pending: Vec<_> =
            monitor.states().map(|state| monitor.after_event(state, event)).collect();
        while let Some(link) = pending.pop() {
            if let Target::Node(id) = link.target()
                && !std::mem::replace(&mut seen[id], true)
            {
                let node = machine.nodes[id];
                untested[alphabet.proposition_at(event, node.bit)?] = false;
                pending.extend([node.low, node.high]);
            }
        }
    }
    Some(untested.split_off(events))
}

/// For each event, whether it acts like one that the specification does not name.
fn idle_events(subject: &Subject) -> Option<Vec<bool>> {
    let alike = first_alike(subject.monitor)?;
    if let Some(unnamed) = subject.monitor.alphabet().unnamed() {
        return Some(alike.iter().map(|&first| first == alike[unnamed]).collect());
    }
    // All are named. One that is unlike every other must be told from them, so it matters.
    let mut has_twin = vec![false; alike.len()];
    for (event, &first) in alike.iter().enumerate() {
        if first != event {
            has_twin[first] = true;
            has_twin[event] = true;
        }
    }
    if !has_twin.contains(&true) {
        return Some(has_twin);
    }
    let widely_alike = first_alike(subject.with_other_event()?)?;
    let other = alike.len();
    let is_idle = |event: usize| has_twin[event] && widely_alike[event] == widely_alike[other];
    Some((0..alike.len()).map(is_idle).collect())
}

/// For each event, the first one that has the same propositions and acts the same in every state;
/// unless the monitor is large.
fn first_alike(monitor: &MinimalMonitor) -> Option<Vec<usize>> {
    let events = monitor.alphabet().events().len();
    if events * monitor.verdicts().len() > MAX_TRANSITIONS {
        return None;
    }
    let mut first_with_targets = HashMap::new();
    let mut alike = Vec::with_capacity(events);
    for event in 0..events {
        let targets: Vec<_> =
            monitor.states().map(|state| monitor.after_event(state, event)).collect();
        let behaviour = (monitor.alphabet().propositions_of(event), targets);
        alike.push(*first_with_targets.entry(behaviour).or_insert(event));
    }
    Some(alike)
}
