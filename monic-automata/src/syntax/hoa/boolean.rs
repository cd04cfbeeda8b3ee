//! HOA's two Boolean languages, which share a grammar: labels and acceptance conditions.

use std::collections::HashMap;

use super::lexer::{Cursor, Token};
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::limits::MAX_NESTING;
use crate::syntax::atom::AtomId;
use crate::syntax::automaton::{Acceptance, EdgeSet, Mark};
use crate::syntax::operator::{Infix, Prefix};
use crate::syntax::scanner::too_deep;
use crate::syntax::tree::{Expr, ExprId, Tree};

pub(super) trait Language<'a> {
    type Value;

    fn leaf(&mut self, cursor: &mut Cursor<'a>, depth: usize) -> Result<Self::Value>;
    fn join(&mut self, op: Infix, operands: Vec<Self::Value>, span: Span) -> Self::Value;

    fn parse(&mut self, cursor: &mut Cursor<'a>, depth: usize) -> Result<Self::Value> {
        let span = cursor.span();
        let mut alternatives = Vec::new();
        let mut factors = Vec::new();
        loop {
            factors.push(self.operand(cursor, depth)?);
            if !cursor.eat('&') {
                alternatives.push(self.joined(Infix::And, std::mem::take(&mut factors), span));
                if !cursor.eat('|') {
                    return Ok(self.joined(Infix::Or, alternatives, span));
                }
            }
        }
    }

    fn joined(&mut self, op: Infix, mut operands: Vec<Self::Value>, span: Span) -> Self::Value {
        if operands.len() == 1 { operands.remove(0) } else { self.join(op, operands, span) }
    }

    fn operand(&mut self, cursor: &mut Cursor<'a>, depth: usize) -> Result<Self::Value> {
        if depth > MAX_NESTING {
            return Err(too_deep(cursor.span()));
        }
        if !cursor.eat('(') {
            return self.leaf(cursor, depth);
        }
        let inner = self.parse(cursor, depth + 2)?;
        cursor.expect(')')?;
        Ok(inner)
    }
}

#[derive(Default)]
pub(super) struct Labels<'a> {
    pub tree: Tree,
    pub aliases: HashMap<&'a str, ExprId>,
}

impl Labels<'_> {
    /// The implicit label of a state's edge number `letter`: proposition `i` is its bit `i`.
    pub fn minterm(&mut self, letter: usize, span: Span) -> ExprId {
        let mut literals = Vec::new();
        for atom in AtomId::all(self.tree.atoms.list.len()) {
            let mut literal = self.tree.push(Expr::Atom(atom), span);
            if letter >> atom.index() & 1 == 0 {
                literal = self.tree.push(Expr::Prefix(Prefix::Not, None, literal), span);
            }
            literals.push(literal);
        }
        self.join(Infix::And, literals, span)
    }
}

impl<'a> Language<'a> for Labels<'a> {
    type Value = ExprId;

    fn leaf(&mut self, cursor: &mut Cursor<'a>, depth: usize) -> Result<ExprId> {
        let span = cursor.span();
        let expr = match *cursor.peek() {
            Token::Identifier(name @ ("t" | "f")) => Expr::Constant(name == "t"),
            Token::Number(number) => Expr::Atom(AtomId(number)),
            Token::Alias(name) => {
                cursor.advance();
                return self.aliases.get(name).copied().ok_or_else(|| undefined_alias(span));
            }
            Token::Symbol('!') => {
                cursor.advance();
                let operand = self.operand(cursor, depth + 1)?;
                return Ok(self.tree.push(Expr::Prefix(Prefix::Not, None, operand), span));
            }
            _ => return Err(cursor.expected("a proposition's number, an alias, `t` or `f`")),
        };
        cursor.advance();
        Ok(self.tree.push(expr, span))
    }

    fn join(&mut self, op: Infix, operands: Vec<ExprId>, span: Span) -> ExprId {
        self.tree.push(Expr::Chain(op, operands), span)
    }
}

fn undefined_alias(span: Span) -> Box<Diagnostic> {
    Diagnostic::at(span, "no `Alias:` line before this one defines that alias")
}

pub(super) struct Conditions {
    /// How many acceptance sets there are.
    pub sets: u32,
}

impl Conditions {
    pub fn mark(&self, cursor: &mut Cursor) -> Result<Mark> {
        match cursor.number("the number of an acceptance set")? {
            (mark, _) if mark < self.sets => Ok(Mark(mark)),
            (_, span) => Err(Diagnostic::at(span, "there is no such acceptance set")
                .note(format!("`Acceptance:` declares {}, numbered from 0", self.sets))),
        }
    }
}

impl<'a> Language<'a> for Conditions {
    type Value = Acceptance;

    fn leaf(&mut self, cursor: &mut Cursor<'a>, _: usize) -> Result<Acceptance> {
        let Token::Identifier(name @ ("t" | "f" | "Inf" | "Fin")) = *cursor.peek() else {
            return Err(cursor.expected("`Inf`, `Fin`, `t` or `f`"));
        };
        cursor.advance();
        if name == "t" || name == "f" {
            return Ok(Acceptance::constant(name == "t"));
        }
        cursor.expect('(')?;
        let complemented = cursor.eat('!');
        let set = EdgeSet { mark: self.mark(cursor)?, complemented };
        cursor.expect(')')?;
        Ok(if name == "Inf" { Acceptance::Inf(set) } else { Acceptance::Fin(set) })
    }

    fn join(&mut self, op: Infix, operands: Vec<Acceptance>, _: Span) -> Acceptance {
        if op == Infix::And { Acceptance::All(operands) } else { Acceptance::Any(operands) }
    }
}
