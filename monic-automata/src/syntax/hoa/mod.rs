//! The parser for the Hanoi Omega-Automata format, version 1: <https://adl.github.io/hoaf/>.
//!
//! `acc-name:` and `properties:` are only hints, so they are not trusted.

mod boolean;
mod lexer;

use std::collections::HashSet;

use super::atom::Atom;
use super::automaton::{Acceptance, Automaton, AutomatonState, Edge, Mark};
use super::tree::{Expr, ExprId};
use super::{Body, Spec};
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::limits::{MAX_EDGES, MAX_SIZE};
use boolean::{Conditions, Labels, Language};
use lexer::{Cursor, Token};

pub(super) fn parse_all(text: &str) -> Vec<Result<Spec>> {
    let tokens = lexer::tokens(text);
    let mut automata = Vec::new();
    for rest in tokens.split_inclusive(|(token, _)| matches!(token, Token::End | Token::Abort)) {
        let is_skipped = matches!(rest, [.., (Token::Abort, _)] | [(Token::Finish, _)]);
        if !is_skipped {
            automata.push(Parser::new(Cursor { text, rest }).automaton());
        }
    }
    if automata.is_empty() {
        automata.push(Err(Diagnostic::new("the file holds no complete automaton")));
    }
    automata
}

pub(super) fn parse_one(text: &str) -> Result<Spec> {
    let mut automata = parse_all(text).into_iter().collect::<Result<Vec<_>>>()?;
    match automata.len() {
        1 => Ok(automata.remove(0)),
        count => {
            Err(Diagnostic::new(format!("the file holds {count} automata, but one is needed here"))
                .help("put each in a file of its own"))
        }
    }
}

/// `text` without its comments.
pub(super) fn without_comments(text: &str) -> String {
    let mut kept = String::new();
    let mut previous_end = 0;
    for (_, span) in lexer::tokens(text) {
        if span.start > previous_end {
            kept.push(' ');
        }
        kept += &text[span.range()];
        previous_end = span.end;
    }
    kept
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    labels: Labels<'a>,
    conditions: Conditions,
    automaton: Automaton,
    declared_states: Option<u32>,
    /// Each mention of a state.
    mentions: Vec<(AutomatonState, Span)>,
    defined: HashSet<AutomatonState>,
    /// The implicit label of each letter, as far as they were needed.
    minterms: Vec<ExprId>,
    /// Edges and their marks, so far.
    size: usize,
}

impl<'a> Parser<'a> {
    fn new(cursor: Cursor<'a>) -> Self {
        let automaton = Automaton {
            name: None,
            states: 0,
            starts: Vec::new(),
            edges: Vec::new(),
            acceptance: Acceptance::constant(false),
            acceptance_span: None,
        };
        Self {
            cursor,
            labels: Labels::default(),
            conditions: Conditions { sets: 0 },
            automaton,
            declared_states: None,
            mentions: Vec::new(),
            defined: HashSet::new(),
            minterms: Vec::new(),
            size: 0,
        }
    }

    fn automaton(mut self) -> Result<Spec> {
        self.header()?;
        while *self.cursor.peek() == Token::Header("State") {
            self.state()?;
        }
        if *self.cursor.peek() != Token::End {
            return Err(self.cursor.expected("an edge, `State:` or `--END--`"));
        }
        self.check_numbers()?;
        Ok(Spec {
            outputs: 0,
            tree: self.labels.tree,
            body: Body::Automaton(self.automaton),
            doubts: Vec::new(),
        })
    }

    fn header(&mut self) -> Result<()> {
        if *self.cursor.peek() != Token::Header("HOA") {
            return Err(self.cursor.expected("`HOA: v1`"));
        }
        self.cursor.advance();
        if *self.cursor.peek() != Token::Identifier("v1") {
            return Err(self
                .cursor
                .expected("the version `v1`")
                .note("no other version is supported"));
        }
        self.cursor.advance();
        let mut seen = HashSet::from(["HOA"]);
        while let Token::Header(name) = *self.cursor.peek() {
            if name == "State" {
                break;
            }
            let span = self.cursor.advance();
            if !seen.insert(name) && matches!(name, "HOA" | "States" | "AP" | "Acceptance") {
                return Err(Diagnostic::at(span, format!("`{name}:` stands twice in one header")));
            }
            self.header_item(name, span)?;
        }
        if *self.cursor.peek() != Token::Body {
            return Err(self.cursor.expected("a header item or `--BODY--`"));
        }
        let body = self.cursor.advance();
        match self.automaton.acceptance_span {
            Some(_) => Ok(()),
            None => Err(Diagnostic::at(body, "the header has no `Acceptance:` line")),
        }
    }

    fn header_item(&mut self, name: &str, span: Span) -> Result<()> {
        match name {
            "States" => {
                let (count, span) = self.cursor.number("the number of states")?;
                if count as usize > MAX_SIZE {
                    return Err(too_many_states(span));
                }
                self.declared_states = Some(count);
            }
            "Start" => {
                let start = self.target()?;
                self.automaton.starts.push(start);
            }
            "AP" => self.propositions()?,
            "Alias" => {
                let Token::Alias(alias) = *self.cursor.peek() else {
                    return Err(self.cursor.expected("an alias such as `@a`"));
                };
                let span = self.cursor.advance();
                let label = self.labels.parse(&mut self.cursor, 0)?;
                if self.labels.aliases.insert(alias, label).is_some() {
                    return Err(Diagnostic::at(span, "this alias is defined twice"));
                }
            }
            "Acceptance" => {
                let (sets, _) = self.cursor.number("the number of acceptance sets")?;
                self.conditions = Conditions { sets };
                self.automaton.acceptance = self.conditions.parse(&mut self.cursor, 0)?;
                self.automaton.acceptance_span = Some(span);
            }
            "name" => self.automaton.name = self.cursor.text().map(|(name, _)| name.to_owned()),
            _ if name.starts_with(char::is_uppercase) => {
                return Err(Diagnostic::at(span, format!("the header `{name}:` is not supported"))
                    .note("a capitalised header changes what an automaton means, so it cannot be skipped"));
            }
            _ => {
                while let Token::Identifier(_) | Token::Number(_) | Token::Text(_) =
                    self.cursor.peek()
                {
                    self.cursor.advance();
                }
            }
        }
        Ok(())
    }

    fn propositions(&mut self) -> Result<()> {
        let (count, count_span) = self.cursor.number("the number of propositions")?;
        let atoms = &mut self.labels.tree.atoms;
        while let Some((name, span)) = self.cursor.text() {
            let known = atoms.list.len();
            if atoms.add(Atom::Name(name.to_owned()), span)?.index() < known {
                return Err(Diagnostic::at(span, "this proposition is listed twice"));
            }
        }
        match atoms.list.len() {
            listed if listed == count as usize => Ok(()),
            listed => Err(Diagnostic::at(
                count_span,
                format!("this number differs from the {listed} propositions listed"),
            )),
        }
    }

    fn state_number(&mut self) -> Result<(AutomatonState, Span)> {
        let (number, span) = self.cursor.number("a state's number")?;
        let state = AutomatonState(number);
        if state.index() >= MAX_SIZE {
            return Err(too_many_states(span));
        }
        self.automaton.states = self.automaton.states.max(state.index() + 1);
        self.mentions.push((state, span));
        Ok((state, span))
    }

    fn target(&mut self) -> Result<AutomatonState> {
        let (state, _) = self.state_number()?;
        if *self.cursor.peek() == Token::Symbol('&') {
            return Err(Diagnostic::at(
                self.cursor.span(),
                "alternating automata are not supported",
            )
            .note("`&` between states is universal branching, or alternation")
            .help("convert it first, for example with Spot's `autfilt --tgba`"));
        }
        Ok(state)
    }

    fn label(&mut self) -> Result<Option<ExprId>> {
        if !self.cursor.eat('[') {
            return Ok(None);
        }
        let label = self.labels.parse(&mut self.cursor, 0)?;
        self.cursor.expect(']')?;
        Ok(Some(label))
    }

    /// Adds the marks in braces, if any, to `marks`.
    fn marks(&mut self, mut marks: Vec<Mark>) -> Result<Vec<Mark>> {
        if self.cursor.eat('{') {
            while !self.cursor.eat('}') {
                marks.push(self.conditions.mark(&mut self.cursor)?);
            }
        }
        self.size += marks.len().max(1);
        if self.size > 2 * MAX_EDGES || self.automaton.edges.len() >= MAX_EDGES {
            return Err(Diagnostic::at(
                self.cursor.span(),
                format!("more edges and marks than the limit of {MAX_EDGES}"),
            ));
        }
        Ok(marks)
    }

    fn state(&mut self) -> Result<()> {
        self.cursor.advance();
        let state_label = self.label()?;
        let (from, span) = self.state_number()?;
        if !self.defined.insert(from) {
            return Err(Diagnostic::at(span, "this state is defined twice"));
        }
        self.cursor.text();
        let state_marks = self.marks(Vec::new())?;
        let mut unlabelled = Vec::new();
        let mut has_edge_labels = false;
        while let Token::Symbol('[') | Token::Number(_) = self.cursor.peek() {
            let edge_span = self.cursor.span();
            let own_label = self.label()?;
            has_edge_labels |= own_label.is_some();
            let to = self.target()?;
            let marks = self.marks(state_marks.clone())?;
            match own_label.or(state_label) {
                Some(label) => self.automaton.edges.push(Edge { from, to, label, marks }),
                None => unlabelled.push((to, marks)),
            }
            if has_edge_labels && (state_label.is_some() || !unlabelled.is_empty()) {
                return Err(Diagnostic::at(
                    edge_span,
                    "labels go on the state, on all of its edges, or nowhere",
                ));
            }
        }
        if unlabelled.is_empty() {
            return Ok(());
        }
        self.label_implicitly(from, unlabelled, span)
    }

    /// Adds the edges of the state `from`, which has one for each letter, in order.
    fn label_implicitly(
        &mut self,
        from: AutomatonState,
        edges: Vec<(AutomatonState, Vec<Mark>)>,
        span: Span,
    ) -> Result<()> {
        let propositions = self.labels.tree.atoms.list.len();
        if !edges.len().is_power_of_two() || edges.len().ilog2() as usize != propositions {
            let message = "a state with implicit labels needs one edge for each letter";
            let note =
                format!("it has {} edges, and there are 2^{propositions} letters", edges.len());
            return Err(Diagnostic::at(span, message).note(note));
        }
        for (letter, (to, marks)) in edges.into_iter().enumerate() {
            if letter == self.minterms.len() {
                if letter == MAX_IMPLICIT_LETTERS {
                    return Err(Diagnostic::at(
                        span,
                        "implicit labels are limited to 16 propositions",
                    ));
                }
                self.minterms.push(self.labels.minterm(letter, span));
            }
            self.automaton.edges.push(Edge { from, to, label: self.minterms[letter], marks });
        }
        Ok(())
    }

    /// Header items come in any order, so numbers are checked once all are known.
    fn check_numbers(&self) -> Result<()> {
        let propositions = self.labels.tree.atoms.list.len();
        for (expr, span) in &self.labels.tree.exprs {
            if matches!(expr, Expr::Atom(atom) if atom.index() >= propositions) {
                return Err(Diagnostic::at(*span, "there is no such proposition")
                    .note(format!("`AP:` declares {propositions}, numbered from 0")));
            }
        }
        let limit = self.declared_states.unwrap_or(u32::MAX);
        match self.mentions.iter().find(|(state, _)| state.0 >= limit) {
            Some(&(_, span)) => Err(Diagnostic::at(span, "there is no such state")
                .note(format!("`States:` declares {limit}, numbered from 0"))),
            None => Ok(()),
        }
    }
}

const MAX_IMPLICIT_LETTERS: usize = 1 << 16;

fn too_many_states(span: Span) -> Box<Diagnostic> {
    Diagnostic::at(span, format!("this automaton has more states than the limit of {MAX_SIZE}"))
}
