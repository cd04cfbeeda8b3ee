//! Finds the parts of a Boolean combination that share no proposition.
//!
//! Their monitors can be built separately. A conjunction of `n` responses has `2^n` residual
//! languages but a monitor of one state, and only this way is that found in linear time.

use super::terms::{Op, Term, Terms};
use crate::graph::Groups;
use crate::interner::NumberMap;
use crate::limits::{Budget, Limited};

pub(super) enum Split {
    All(Vec<Term>),
    Not(Term),
    Xor(Term, Term),
}

pub(super) fn split(terms: &mut Terms, root: Term, budget: &Budget) -> Limited<Option<Split>> {
    if let Op::Xor(a, b) = terms.ops[root.node()] {
        let apart = independent(terms, &[a, b], budget)?.len() == 2;
        return Ok(apart.then_some(Split::Xor(a.negated_if(root.is_negated()), b)));
    }
    for term in [root, !root] {
        let mut parts = Vec::new();
        conjuncts(terms, term, false, &mut parts);
        let groups = if parts.len() > 1 { independent(terms, &parts, budget)? } else { Vec::new() };
        if groups.len() > 1 && term == root {
            return Ok(Some(Split::All(
                groups.into_iter().map(|group| terms.all(group)).collect(),
            )));
        } else if groups.len() > 1 {
            return Ok(Some(Split::Not(term)));
        }
    }
    Ok(None)
}

/// The conjuncts of `term`, or of `G term`. `G` distributes over them.
fn conjuncts(terms: &mut Terms, term: Term, always: bool, found: &mut Vec<Term>) {
    match (terms.ops[term.node()], terms.always_operand(term)) {
        (Op::And(a, b), _) if !term.is_negated() => {
            conjuncts(terms, a, always, found);
            conjuncts(terms, b, always, found);
        }
        (_, Some(operand)) => conjuncts(terms, operand, true, found),
        _ => found.push(if always { terms.always(term) } else { term }),
    }
}

/// Groups `parts` so that two groups share no node but the constant.
fn independent(terms: &Terms, parts: &[Term], budget: &Budget) -> Limited<Vec<Vec<Term>>> {
    let mut groups = Groups::new(parts.len());
    let (mut owners, mut visited) = (NumberMap::default(), terms.ops.len() / 64);
    for (part, &term) in parts.iter().enumerate() {
        let mut pending = vec![term];
        while let Some(term) = pending.pop() {
            visited += 1;
            match owners.get(term.node() as u32) {
                _ if term.node() == 0 => {}
                Some(owner) => groups.join(part, owner as usize),
                None => {
                    owners.insert(term.node() as u32, part as u32);
                    pending.extend(terms.ops[term.node()].operands().into_iter().flatten());
                }
            }
        }
    }
    budget.spend(visited)?;
    let mut grouped = vec![Vec::new(); parts.len()];
    for (part, &term) in parts.iter().enumerate() {
        grouped[groups.find(part)].push(term);
    }
    grouped.retain(|group| !group.is_empty());
    Ok(grouped)
}
