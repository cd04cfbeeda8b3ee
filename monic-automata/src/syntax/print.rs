//! Writes a formula so that parsing it gives the same tree.

use std::fmt::Write;

use super::atom::Atom;
use super::operator::{Binding, Bound, Infix, Prefix};
use super::tree::{Expr, ExprId, Tree};

/// Which brackets to write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Brackets {
    /// Only those that the precedence needs, here or in other tools.
    Needed,
    /// One pair around every binary operation inside another.
    All,
}

/// What is still to be written. A stack of these stands in for recursion.
enum Piece {
    Expr(ExprId),
    Bracketed(ExprId),
    Operator(Infix, Option<Bound>),
    ClosingBracket,
}

impl Tree {
    pub fn print(&self, root: ExprId, brackets: Brackets) -> String {
        let mut out = String::new();
        let mut pending = vec![Piece::Expr(root)];
        while let Some(piece) = pending.pop() {
            match piece {
                Piece::Expr(id) => self.start(id, brackets, &mut out, &mut pending),
                Piece::Bracketed(id) => {
                    out.push('(');
                    pending.extend([Piece::ClosingBracket, Piece::Expr(id)]);
                }
                Piece::Operator(op, bound) => {
                    out.push(' ');
                    out += op.symbol();
                    if let Some(bound) = bound {
                        let _ = write!(out, "{bound}");
                    }
                    out.push(' ');
                }
                Piece::ClosingBracket => out.push(')'),
            }
        }
        out
    }

    /// Writes what comes before the first operand of `id`, and leaves the rest in `pending`.
    fn start(&self, id: ExprId, brackets: Brackets, out: &mut String, pending: &mut Vec<Piece>) {
        let operand = |operand: ExprId, loosest: Binding| {
            let loosest = if brackets == Brackets::All { Binding::Prefix } else { loosest };
            if self.binding(operand) < loosest || self.is_disputed(id, operand) {
                Piece::Bracketed(operand)
            } else {
                Piece::Expr(operand)
            }
        };
        match *self.get(id) {
            Expr::Constant(value) => *out += if value { "true" } else { "false" },
            Expr::Atom(atom) => *out += &self.atoms.get(atom).to_string(),
            Expr::Prefix(op, bound, inner) => {
                *out += op.symbol();
                let _ = match bound {
                    Some(bound) if op.is_shift() => write!(out, "[{}]", bound.low),
                    Some(bound) => write!(out, "{bound}"),
                    None => Ok(()),
                };
                // `!a == b` parses as meant, but does not read so.
                if self.binding(inner) < Binding::Prefix || self.is_comparison(inner) {
                    pending.push(Piece::Bracketed(inner));
                } else {
                    if op != Prefix::Not {
                        out.push(' ');
                    }
                    pending.push(Piece::Expr(inner));
                }
            }
            Expr::Infix(op, bound, left, right) => pending.extend([
                operand(right, op.binding()),
                Piece::Operator(op, bound),
                operand(left, op.binding().tighter()),
            ]),
            Expr::Chain(op, ref operands) => {
                for (position, &inner) in operands.iter().enumerate().rev() {
                    pending.push(operand(inner, op.binding().tighter()));
                    if position > 0 {
                        pending.push(Piece::Operator(op, None));
                    }
                }
            }
        }
    }

    fn binding(&self, id: ExprId) -> Binding {
        match self.get(id) {
            Expr::Infix(op, ..) | Expr::Chain(op, _) => op.binding(),
            _ => Binding::Prefix,
        }
    }

    fn is_comparison(&self, id: ExprId) -> bool {
        let Expr::Atom(atom) = *self.get(id) else { return false };
        matches!(self.atoms.get(atom), Atom::Comparison(_))
    }
}
