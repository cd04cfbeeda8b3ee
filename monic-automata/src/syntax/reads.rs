//! Which propositions a specification can look at in the steps of one event.

use super::operator::{Infix, Prefix};
use super::tree::{Expr, ExprId};
use super::{Atom, Spec};

impl Spec {
    /// For each of [`Self::atoms`], whether its truth can matter in a step of which some atoms are
    /// `known`. In `G(write -> len > 0)`, the comparison matters only where `write` holds.
    pub fn atoms_read(&self, known: impl Fn(&Atom) -> Option<bool>) -> Vec<bool> {
        let tree = &self.tree;
        let known: Vec<_> = self.atoms().iter().map(|(atom, _)| known(atom)).collect();
        let mut values: Vec<Option<bool>> = Vec::with_capacity(tree.exprs.len());
        for (expr, _) in &tree.exprs {
            values.push(value(expr, &values, &known));
        }

        let mut matters = vec![false; tree.exprs.len()];
        self.body.clone().for_each_formula(|root| matters[*root] = true);
        let mut is_read = vec![false; known.len()];
        for id in ExprId::all(tree.exprs.len()).rev() {
            let expr = tree.get(id);
            if let Expr::Atom(atom) = *expr {
                is_read[atom] |= matters[id];
            }
            // A temporal operator asks for its operands on behalf of other steps too.
            if expr.is_temporal() || matters[id] && values[id].is_none() {
                expr.for_each_operand(|operand| matters[operand] = true);
            }
        }
        is_read
    }
}

/// The truth of `expr`, if the `known` atoms settle it.
fn value(expr: &Expr, values: &[Option<bool>], known: &[Option<bool>]) -> Option<bool> {
    match *expr {
        Expr::Constant(value) => Some(value),
        Expr::Atom(atom) => known[atom],
        Expr::Prefix(Prefix::Not, _, operand) => values[operand].map(|value| !value),
        Expr::Infix(Infix::Implies, _, left, right) => {
            joined(true, [values[left].map(|value| !value), values[right]])
        }
        Expr::Chain(Infix::Or, ref parts) => joined(true, parts.iter().map(|&part| values[part])),
        Expr::Chain(Infix::And, ref parts) => joined(false, parts.iter().map(|&part| values[part])),
        _ => None,
    }
}

/// An "or" if `decisive` is true, and an "and" if it is false.
fn joined(decisive: bool, parts: impl IntoIterator<Item = Option<bool>>) -> Option<bool> {
    let mut whole = Some(!decisive);
    for part in parts {
        match part {
            Some(value) if value == decisive => return part,
            Some(_) => {}
            None => whole = None,
        }
    }
    whole
}

#[cfg(test)]
mod tests {
    use crate::{Notation, Spec};

    /// The comparisons that are read in a step of the event `a`, beside the event `b`.
    fn read_in_a(notation: Notation, text: &str) -> Vec<String> {
        let spec = Spec::parse(notation, text, &[]).unwrap();
        let is_read = spec.atoms_read(|atom| match &atom.label()[..] {
            "a" => Some(true),
            "b" => Some(false),
            _ => None,
        });
        let labels = spec.atoms().iter().zip(is_read).filter(|(_, is_read)| *is_read);
        labels.map(|((atom, _), _)| atom.label()).filter(|label| label.contains('>')).collect()
    }

    #[test]
    fn only_what_an_event_leaves_open_is_read() {
        assert_eq!(read_in_a(Notation::Ltl, "G(a -> x > 0) & G(b -> y > 0)"), ["x > 0"]);
        assert_eq!(read_in_a(Notation::Ltl, "G(b & x > 0 -> X y > 0 & z > 0)"), ["y > 0"]);
        assert_eq!(read_in_a(Notation::Ltl, "G(a | x > 0) & G(b <-> y > 0)"), ["y > 0"]);
        assert_eq!(read_in_a(Notation::Machine, "S: a & x > 0 -> S, b & y > 0 -> S"), ["x > 0"]);
    }
}
