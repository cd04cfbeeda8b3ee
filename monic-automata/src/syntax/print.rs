//! Writes a formula so that parsing it gives the same tree.

use std::fmt::Write;

use super::atom::Atom;
use super::tree::{Bound, Expr, ExprId, Infix, Prefix, Tree};

/// Which brackets to write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Brackets {
    /// Only those that the precedence needs.
    Needed,
    /// One pair around every binary operation inside another.
    All,
}

pub(super) fn prefix_symbol(op: Prefix) -> &'static str {
    match op {
        Prefix::Not => "!",
        Prefix::Next => "X",
        Prefix::Eventually => "F",
        Prefix::Always => "G",
        Prefix::Previously => "Y",
        Prefix::WeakPreviously => "Z",
        Prefix::Once => "O",
        Prefix::Historically => "H",
    }
}

fn infix_symbol(op: Infix) -> &'static str {
    match op {
        Infix::Implies => " -> ",
        Infix::Iff => " <-> ",
        Infix::Xor => " xor ",
        Infix::Or => " | ",
        Infix::And => " & ",
        Infix::Until => " U ",
        Infix::WeakUntil => " W ",
        Infix::Release => " R ",
        Infix::StrongRelease => " M ",
        Infix::Since => " S ",
    }
}

enum Piece {
    Text(&'static str),
    /// An expression, and the loosest binding that it may have without brackets.
    Expr(ExprId, u8),
}

/// Tighter than every infix operator.
const TIGHTEST: u8 = 5;

impl Tree {
    pub fn print(&self, root: ExprId, brackets: Brackets) -> String {
        let mut out = String::new();
        let mut pending = vec![Piece::Expr(root, 0)];
        let inside = |binding| if brackets == Brackets::All { TIGHTEST } else { binding };
        while let Some(piece) = pending.pop() {
            let id = match piece {
                Piece::Text(text) => {
                    out += text;
                    continue;
                }
                Piece::Expr(id, binding) if self.binding(id) < binding => {
                    out.push('(');
                    pending.push(Piece::Text(")"));
                    id
                }
                Piece::Expr(id, _) => id,
            };
            match self.get(id) {
                Expr::Constant(value) => out += if *value { "true" } else { "false" },
                Expr::Atom(atom) => out += &self.atoms.list[atom.0 as usize].0.to_string(),
                Expr::Prefix(op, bound, operand) => {
                    out += prefix_symbol(*op);
                    let _ = match bound {
                        Some(Bound { low, .. }) if op.is_shift() => write!(out, "[{low}]"),
                        Some(Bound { low, high }) => write!(out, "[{low}..{high}]"),
                        None => Ok(()),
                    };
                    // `!a == b` parses as meant, but does not read so.
                    let tight = if self.is_comparison(*operand) { u8::MAX } else { TIGHTEST };
                    if *op != Prefix::Not && self.binding(*operand) >= tight {
                        out.push(' ');
                    }
                    pending.push(Piece::Expr(*operand, tight));
                }
                Expr::Infix(op, left, right) => pending.extend([
                    Piece::Expr(*right, inside(op.binding())),
                    Piece::Text(infix_symbol(*op)),
                    Piece::Expr(*left, inside(op.binding() + 1)),
                ]),
                Expr::Chain(op, operands) => {
                    for &operand in operands.iter().rev() {
                        pending.push(Piece::Expr(operand, inside(op.binding() + 1)));
                        pending.push(Piece::Text(infix_symbol(*op)));
                    }
                    pending.pop();
                }
            }
        }
        out
    }

    fn binding(&self, id: ExprId) -> u8 {
        match self.get(id) {
            Expr::Infix(op, ..) | Expr::Chain(op, _) => op.binding(),
            _ => TIGHTEST,
        }
    }

    fn is_comparison(&self, id: ExprId) -> bool {
        matches!(self.get(id), Expr::Atom(atom) if matches!(self.atoms.list[atom.0 as usize].0, Atom::Comparison(_)))
    }
}
