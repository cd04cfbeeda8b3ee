//! Orders propositions so that those used together lie together, which keeps decision diagrams
//! small: `(a1 & b1) | (a2 & b2) | …` is linear in the order `a1 b1 a2 b2`, and exponential in
//! `a1 a2 … b1 b2`.

use std::cmp::Reverse;

use crate::graph::Groups;
use crate::syntax::AtomId;
use crate::syntax::tree::{Expr, Tree};

/// With this few propositions no order can hurt, so they keep that of the text.
const FEW: usize = 5;
/// The strength of a tie in an expression, times the number of its atoms.
const FULL_STRENGTH: u64 = 1 << 30;

/// The atoms of `tree`. Lists of atoms are concatenated along the strongest ties first, as in
/// Kruskal's algorithm.
pub(crate) fn propositions(tree: &Tree) -> Vec<AtomId> {
    let count = tree.atoms.list.len();
    if count <= FEW {
        return AtomId::all(count).collect();
    }
    // A list starts with its least atom, which also names its group.
    let mut groups = Groups::new(count);
    let mut next: Vec<Option<AtomId>> = vec![None; count];
    let mut last: Vec<_> = AtomId::all(count).collect();
    let mut concatenate = |a: AtomId, b: AtomId| {
        let a = groups.find(a);
        let b = groups.find(b);
        if a != b {
            let (front, back) = if a < b { (a, b) } else { (b, a) };
            next[last[front]] = Some(back);
            last[front] = last[back];
            groups.join(front, back);
        }
    };
    for Tie { atoms: (a, b), .. } in ties(tree) {
        concatenate(a, b);
    }
    let first = AtomId(0);
    for atom in AtomId::all(count) {
        concatenate(first, atom);
    }
    std::iter::successors(Some(first), |&atom| next[atom]).collect()
}

/// Two atoms that stand on either side of an operator.
struct Tie {
    /// The lesser first.
    atoms: (AtomId, AtomId),
    strength: u64,
}

/// The atoms of an expression that has any.
#[derive(Clone, Copy)]
struct Extent {
    first: AtomId,
    last: AtomId,
    /// At most [`FULL_STRENGTH`].
    count: u64,
}

/// Strongest first: small expressions tie more strongly than large ones, and ties add up.
fn ties(tree: &Tree) -> Vec<Tie> {
    let mut extents: Vec<Option<Extent>> = Vec::with_capacity(tree.exprs.len());
    let mut ties = Vec::with_capacity(tree.exprs.len() / 2);
    for (expr, _) in &tree.exprs {
        let mut extent = match *expr {
            Expr::Atom(atom) => Some(Extent { first: atom, last: atom, count: 1 }),
            _ => None,
        };
        let known = ties.len();
        expr.for_each_operand(|operand| {
            let Some(right) = extents[operand] else { return };
            let Some(left) = &mut extent else {
                extent = Some(right);
                return;
            };
            let atoms = (left.last.min(right.first), left.last.max(right.first));
            ties.push(Tie { atoms, strength: 0 });
            left.last = right.last;
            left.count = FULL_STRENGTH.min(left.count + right.count);
        });
        if let Some(extent) = extent {
            for tie in &mut ties[known..] {
                tie.strength = FULL_STRENGTH / extent.count;
            }
        }
        extents.push(extent);
    }
    ties.sort_unstable_by_key(|tie| tie.atoms);
    let mut summed = Vec::with_capacity(ties.len());
    for same in ties.chunk_by(|a, b| a.atoms == b.atoms) {
        summed.push(Tie {
            atoms: same[0].atoms,
            strength: same.iter().map(|tie| tie.strength).sum(),
        });
    }
    summed.sort_by_key(|tie| Reverse(tie.strength));
    summed
}
