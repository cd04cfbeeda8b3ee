//! The lints that look at several rules at once.

mod by_formulas;
mod by_monitors;

use std::collections::HashMap;

use monic_runtime::Verdict;

use super::{Finding, Lint};
use crate::diagnostic::{Diagnostic, list};
use crate::graph::Groups;
use crate::id::id;
use crate::monitor::MinimalMonitor;
use crate::settings::Settings;
use crate::syntax::{NamedRule, RuleFile};

/// A rule of a set, and its monitor.
pub type Member<'a> = (&'a NamedRule, &'a MinimalMonitor);

id! {
    /// A position in a list of members.
    struct MemberId;
}

/// The findings about a file's definitions that are not `allowed`.
pub fn check_file(file: &RuleFile, settings: &Settings, allowed: &[Lint]) -> Vec<Finding> {
    if allowed.contains(&Lint::UnusedLet) {
        return Vec::new();
    }
    let finding = |(name, span): &(String, _)| {
        let diagnostic = Diagnostic::at(*span, format!("no rule uses `{name}`"))
            .help("remove it, or look for a rule that misspells it");
        Finding::new(Lint::UnusedLet, *diagnostic, settings)
    };
    file.unused.iter().map(finding).collect()
}

/// The findings about rules taken together that are not `allowed`. The `settings` are the set's.
pub fn check_set(members: &[Member], settings: &Settings, allowed: &[Lint]) -> Vec<Finding> {
    if allowed.contains(&Lint::ConflictingRules) {
        return Vec::new();
    }
    // A rule that cannot hold by itself is `trivial`.
    let mut members = members.to_vec();
    members.retain(|(_, monitor)| monitor.verdict(monitor.initial()) != Verdict::False);
    let runs_end = members.iter().any(|(_, monitor)| monitor.is_finite());
    let groups = related_groups(&members);
    let mut at_fault = by_monitors::conflict(&members, &groups, runs_end);
    if at_fault.is_none() && !runs_end {
        at_fault = by_formulas::conflict(&members, &groups, settings);
    }
    let Some(mut at_fault) = at_fault else { return Vec::new() };

    at_fault.sort();
    let names: Vec<_> = at_fault.iter().map(|&id| &members[id].0.name).collect();
    let all = if names.len() == 2 { "both" } else { "all" };
    let runs = if runs_end { "every run of one step or more" } else { "every run" };
    let mut diagnostic =
        Diagnostic::new(format!("the rules {} cannot {all} hold", list(&names, "and")))
            .note(format!("{runs} breaks at least one of them"))
            .help("look for one that demands what the others forbid");
    diagnostic.span = at_fault.last().and_then(|&id| members[id].0.span);
    vec![Finding::new(Lint::ConflictingRules, *diagnostic, settings)]
}

/// The sets of two or more members that have names of their alphabets in common.
fn related_groups(members: &[Member]) -> Vec<Vec<MemberId>> {
    let mut groups = Groups::new(members.len());
    let mut first_with_name = HashMap::new();
    for id in MemberId::all(members.len()) {
        let alphabet = members[id].1.alphabet();
        // All have the same events, so one of those is enough.
        let count = if alphabet.is_events() { 1 } else { alphabet.names().len() };
        for name in &alphabet.names()[..count] {
            groups.join(id, *first_with_name.entry(name).or_insert(id));
        }
    }
    let mut related = vec![Vec::new(); members.len()];
    for id in MemberId::all(members.len()) {
        related[groups.find(id)].push(id);
    }
    related.retain(|group| group.len() > 1);
    related
}

/// Leaves out each member without which the rest are still known to be `in_conflict`.
fn shrink(
    mut members: Vec<MemberId>,
    mut in_conflict: impl FnMut(&[MemberId]) -> bool,
) -> Vec<MemberId> {
    for position in (0..members.len()).rev() {
        let mut rest = members.clone();
        rest.remove(position);
        if !rest.is_empty() && in_conflict(&rest) {
            members = rest;
        }
    }
    members
}
