//! Finds the parts of a Boolean combination that share no proposition.
//!
//! Their monitors can be built separately. A conjunction of `n` responses has `2^n` residual
//! languages but a monitor of one state, and only this way is that found in linear time.

use super::terms::{Op, OpId, Term, Terms};
use crate::graph::Groups;
use crate::id::{IdMap, id};
use crate::limits::{Budget, Limited};

pub(super) enum Split {
    All(Vec<Term>),
    Not(Term),
    Xor(Term, Term),
}

id! {
    /// A position in a list of terms that are to be grouped.
    struct Part;
}

pub(super) fn split(terms: &mut Terms, root: Term, budget: &Budget) -> Limited<Option<Split>> {
    if let Op::Xor(a, b) = terms.ops[root.op()] {
        if independent(terms, &[a, b], budget)?.len() < 2 {
            return Ok(None);
        }
        return Ok(Some(Split::Xor(a.negated_if(root.is_negated()), b)));
    }
    let groups = independent_conjuncts(terms, root, budget)?;
    if groups.len() > 1 {
        return Ok(Some(Split::All(groups.into_iter().map(|group| terms.all(group)).collect())));
    }
    if independent_conjuncts(terms, !root, budget)?.len() > 1 {
        return Ok(Some(Split::Not(!root)));
    }
    Ok(None)
}

fn independent_conjuncts(
    terms: &mut Terms,
    term: Term,
    budget: &Budget,
) -> Limited<Vec<Vec<Term>>> {
    let parts = conjuncts_of(terms, term);
    if parts.len() == 1 { Ok(vec![parts]) } else { independent(terms, &parts, budget) }
}

pub(super) fn conjuncts_of(terms: &mut Terms, term: Term) -> Vec<Term> {
    let mut found = Vec::new();
    conjuncts(terms, term, Scope::FirstStep, &mut found);
    found
}

/// Where a term must hold.
#[derive(Clone, Copy)]
enum Scope {
    FirstStep,
    EveryStep,
}

/// Adds the conjuncts of `term` to `found`. `G` distributes over them.
fn conjuncts(terms: &mut Terms, term: Term, scope: Scope, found: &mut Vec<Term>) {
    if let Op::And(a, b) = terms.ops[term.op()]
        && !term.is_negated()
    {
        conjuncts(terms, a, scope, found);
        conjuncts(terms, b, scope, found);
    } else if let Some(operand) = terms.always_operand(term) {
        conjuncts(terms, operand, Scope::EveryStep, found);
    } else {
        found.push(match scope {
            Scope::FirstStep => term,
            Scope::EveryStep => terms.always(term),
        });
    }
}

/// Groups `parts` so that two groups share no operator but the constant.
fn independent(terms: &Terms, parts: &[Term], budget: &Budget) -> Limited<Vec<Vec<Term>>> {
    let mut groups = Groups::new(parts.len());
    // The first part in which each operator was seen.
    let mut owners = IdMap::<OpId, Part>::new();
    // Clearing `owners` is work too.
    let mut work = terms.ops.len() / 64;
    for part in Part::all(parts.len()) {
        let mut pending = vec![parts[part]];
        while let Some(term) = pending.pop() {
            work += 1;
            if let Some(owner) = owners.get(term.op()) {
                groups.join(part, owner);
            } else if !term.is_constant() {
                owners.insert(term.op(), part);
                terms.ops[term.op()].for_each_operand(|operand| pending.push(operand));
            }
        }
    }
    budget.spend(work)?;
    let mut grouped = vec![Vec::new(); parts.len()];
    for part in Part::all(parts.len()) {
        grouped[groups.find(part)].push(parts[part]);
    }
    grouped.retain(|group| !group.is_empty());
    Ok(grouped)
}
