//! Orders propositions so that those used together lie together, which keeps decision diagrams
//! small: `(a1 & b1) | (a2 & b2) | …` is linear in the order `a1 b1 a2 b2`, and exponential in
//! `a1 a2 … b1 b2`.

use crate::graph::Groups;
use crate::syntax::tree::{Expr, Tree};

/// With this few propositions no order can hurt, so they keep that of the text.
const FEW: usize = 5;

/// The atoms of `tree`. Lists of atoms are concatenated along the strongest ties first, as in
/// Kruskal's algorithm.
pub(crate) fn propositions(tree: &Tree) -> Vec<usize> {
    let count = tree.atoms.list.len();
    if count <= FEW {
        return (0..count).collect();
    }
    // A list starts with its least atom, which also names its group.
    let mut groups = Groups::new(count);
    let (mut next, mut last) = (vec![None; count], (0..count).collect::<Vec<_>>());
    for (a, b) in ties(tree).into_iter().chain((1..count).map(|atom| (0, atom))) {
        let (a, b) = (groups.find(a), groups.find(b));
        let (front, back) = (a.min(b), a.max(b));
        if front != back {
            next[last[front]] = Some(back);
            last[front] = last[back];
            groups.join(front, back);
        }
    }
    std::iter::successors(Some(0), |&atom| next[atom]).collect()
}

/// The atoms on either side of each operator, strongest first: small expressions tie more strongly
/// than large ones, and ties add up.
fn ties(tree: &Tree) -> Vec<(usize, usize)> {
    const UNIT: u64 = 1 << 30;
    // For each expression with atoms: the first, the last, and how many.
    let mut extents: Vec<Option<(usize, usize, u64)>> = Vec::with_capacity(tree.exprs.len());
    let mut ties = Vec::with_capacity(tree.exprs.len() / 2);
    for (expr, _) in &tree.exprs {
        let mut extent = if let Expr::Atom(atom) = expr {
            Some((atom.0 as usize, atom.0 as usize, 1))
        } else {
            None
        };
        let known = ties.len();
        expr.for_each_operand(|operand| {
            extent = match (extent, extents[operand.0 as usize]) {
                (Some((first, left, count)), Some((right, last, more))) => {
                    ties.push(((left.min(right), left.max(right)), 0));
                    Some((first, last, UNIT.min(count + more)))
                }
                (one, other) => one.or(other),
            };
        });
        if let Some((.., count)) = extent {
            ties[known..].iter_mut().for_each(|tie| tie.1 = UNIT / count);
        }
        extents.push(extent);
    }
    ties.sort_unstable();
    let sum = |same: &[((usize, usize), u64)]| (same[0].0, same.iter().map(|tie| tie.1).sum());
    let mut summed: Vec<(_, u64)> = ties.chunk_by(|a, b| a.0 == b.0).map(sum).collect();
    summed.sort_by_key(|&(_, strength)| std::cmp::Reverse(strength));
    summed.into_iter().map(|(pair, _)| pair).collect()
}
