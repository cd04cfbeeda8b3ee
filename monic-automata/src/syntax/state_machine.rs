//! The parser for state machines:
//! `final Closed: open -> Open; Open: read -> Open, close -> Closed`.

use std::collections::HashMap;

use super::automaton::AutomatonState;
use super::lexer::Lexer;
use super::ltl::Context;
use super::operator::{Infix, Prefix};
use super::scanner::{self, Scanner, Token};
use super::tree::ExprId;
use super::words::Word;
use crate::diagnostic::{Diagnostic, Result, Span, shorten};

/// A state machine as it was written.
#[derive(Clone, Debug)]
pub(crate) struct StateMachine {
    /// Never empty.
    pub states: Vec<NamedState>,
}

#[derive(Clone, Debug)]
pub(crate) struct NamedState {
    pub name: String,
    pub span: Span,
    /// The place of the word `final`, if it has one.
    pub final_mark: Option<Span>,
    pub edges: Vec<Transition>,
}

#[derive(Clone, Debug)]
pub(crate) struct Transition {
    pub guard: ExprId,
    /// The place of the guard.
    pub span: Span,
    pub to: AutomatonState,
}

impl StateMachine {
    pub const START: AutomatonState = AutomatonState(0);

    pub fn first_final_mark(&self) -> Option<Span> {
        self.states.iter().find_map(|state| state.final_mark)
    }
}

pub(super) fn parse<'a>(
    scanner: &mut Scanner<'a>,
    context: &mut Context<'a>,
) -> Result<StateMachine> {
    let lexemes = lexemes(scanner)?;
    let mut parser = Parser { context, lexemes, at: 0, targets: Vec::new(), implied: Vec::new() };
    let mut states = Vec::new();
    loop {
        while parser.eat(Symbol::Semicolon) {}
        if parser.symbol(0) == END && !states.is_empty() {
            return parser.resolve(states);
        }
        states.push(parser.state()?);
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Symbol {
    Colon,
    Comma,
    Semicolon,
    /// Anything that a formula may hold.
    Formula(Token),
}

const ARROW: Symbol = Symbol::Formula(Token::Infix(Infix::Implies));
const END: Symbol = Symbol::Formula(Token::End);

#[derive(Clone, Copy)]
struct Lexeme {
    symbol: Symbol,
    span: Span,
    starts_line: bool,
}

/// All of the text, ending with [`END`].
fn lexemes(scanner: &mut Scanner) -> Result<Vec<Lexeme>> {
    let mut lexemes = Vec::new();
    let mut lexer = Lexer::default();
    let mut previous_end = scanner.at;
    while let Some(first) = scanner.peek() {
        let start = scanner.at;
        let symbol = match first {
            _ if lexer.is_in_call() => Symbol::Formula(lexer.token(scanner, first)?.0),
            ':' if scanner.eat(":") => Symbol::Colon,
            ',' if scanner.eat(",") => Symbol::Comma,
            ';' if scanner.eat(";") => Symbol::Semicolon,
            _ => Symbol::Formula(lexer.token(scanner, first)?.0),
        };
        let starts_line = scanner.text[previous_end..start].contains(['\n', '\r']);
        lexemes.push(Lexeme { symbol, span: scanner.since(start), starts_line });
        previous_end = scanner.at;
    }
    lexemes.push(Lexeme { symbol: END, span: scanner.here(), starts_line: false });
    Ok(lexemes)
}

/// A state's name where it is written.
struct Mention {
    name: String,
    span: Span,
}

struct Parser<'a, 'b> {
    context: &'b mut Context<'a>,
    lexemes: Vec<Lexeme>,
    at: usize,
    /// The target of each edge so far. A state may be named before it is described.
    targets: Vec<Mention>,
    /// The names after those arrows inside guards that no bracket encloses.
    implied: Vec<Mention>,
}

impl Parser<'_, '_> {
    fn lexeme(&self, ahead: usize) -> Lexeme {
        self.lexemes[(self.at + ahead).min(self.lexemes.len() - 1)]
    }

    fn symbol(&self, ahead: usize) -> Symbol {
        self.lexeme(ahead).symbol
    }

    fn eat(&mut self, symbol: Symbol) -> bool {
        let found = self.symbol(0) == symbol;
        if found {
            self.at += 1;
        }
        found
    }

    fn expected(&self, what: &str) -> Box<Diagnostic> {
        scanner::expected(self.context.text, self.lexeme(0).span, what)
    }

    fn is_name(&self, ahead: usize) -> bool {
        matches!(
            self.symbol(ahead),
            Symbol::Formula(Token::Word(_) | Token::Quoted | Token::Number)
        )
    }

    fn mention(&self, ahead: usize) -> Result<Mention> {
        let Lexeme { symbol, span, .. } = self.lexeme(ahead);
        let text = self.context.text;
        let name = match symbol {
            Symbol::Formula(Token::Quoted) => Scanner { text, at: span.start }.quoted()?,
            _ => text[span.range()].to_owned(),
        };
        Ok(Mention { name, span })
    }

    fn take_name(&mut self) -> Result<Mention> {
        if !self.is_name(0) {
            return Err(self.expected("the name of a state").help(SHAPE));
        }
        let mention = self.mention(0)?;
        if mention.name.is_empty() {
            return Err(Diagnostic::at(mention.span, "expected something inside the quotes"));
        }
        self.at += 1;
        Ok(mention)
    }

    /// Whether the word `final` comes next, and is not itself the name of a state.
    fn at_final_mark(&self) -> bool {
        &self.context.text[self.lexeme(0).span.range()] == "final" && self.is_name(1)
    }

    /// Whether a `;`, the end of the text, or a line that starts with another state comes next.
    fn at_end_of_state(&self) -> bool {
        let name = usize::from(self.at_final_mark());
        let at_header = self.is_name(name) && self.symbol(name + 1) == Symbol::Colon;
        matches!(self.symbol(0), Symbol::Semicolon | END) || self.lexeme(0).starts_line && at_header
    }

    fn state(&mut self) -> Result<NamedState> {
        let mut final_mark = None;
        if self.at_final_mark() {
            final_mark = Some(self.lexeme(0).span);
            self.at += 1;
        }
        let Mention { name, span } = self.take_name()?;
        if !self.eat(Symbol::Colon) {
            return Err(self.expected("`:` after the name of a state").help(SHAPE));
        }
        let mut edges = Vec::new();
        while !self.at_end_of_state() {
            edges.push(self.edge()?);
            if !self.eat(Symbol::Comma) && !self.at_end_of_state() {
                return Err(self
                    .expected("the end of an edge")
                    .help("put `,` between edges, and `;` or a line end between states"));
            }
        }
        Ok(NamedState { name, span, final_mark, edges })
    }

    /// Its target is left for [`Self::resolve`].
    fn edge(&mut self) -> Result<Transition> {
        let start = self.lexeme(0).span;
        let mut tokens = Vec::new();
        let mut open_brackets = 0usize;
        while !(open_brackets == 0 && self.at_arrow_of_edge()) {
            let Symbol::Formula(token) = self.symbol(0) else { break };
            match token {
                _ if self.at_end_of_state() => break,
                Token::Open => open_brackets += 1,
                Token::Close => open_brackets = open_brackets.saturating_sub(1),
                Token::Infix(Infix::Implies) if open_brackets == 0 && self.is_name(1) => {
                    self.implied.push(self.mention(1)?);
                }
                _ => {}
            }
            tokens.push((token, self.lexeme(0).span));
            self.at += 1;
        }
        let span = start.to(tokens.last().map_or(start, |&(_, last)| last));
        tokens.push((Token::End, self.lexeme(0).span));
        let guard = self.context.condition(&tokens, 0)?;
        if !self.eat(ARROW) {
            return Err(self.expected("`->` and the next state").help(SHAPE));
        }
        let target = self.take_name()?;
        self.targets.push(target);
        Ok(Transition { guard, span, to: StateMachine::START })
    }

    /// Whether an arrow comes next, and cannot be an implication inside the guard.
    fn at_arrow_of_edge(&self) -> bool {
        if self.symbol(0) != ARROW {
            return false;
        }
        let ends_edge =
            |ahead| matches!(self.symbol(ahead), Symbol::Comma | Symbol::Semicolon | END);
        if !self.is_name(1) {
            return ends_edge(1);
        }
        if ends_edge(2) || self.lexeme(2).starts_line {
            return true;
        }
        let is_negation = self.symbol(1) == Symbol::Formula(Token::Word(Word::Prefix(Prefix::Not)));
        let operator_follows = matches!(
            self.symbol(2),
            Symbol::Formula(
                Token::Infix(_)
                    | Token::Relation(_)
                    | Token::Arithmetic(_)
                    | Token::Diamond
                    | Token::Word(Word::Infix(_))
            )
        );
        !is_negation && !operator_follows
    }

    /// Points each edge at its target.
    fn resolve(self, mut states: Vec<NamedState>) -> Result<StateMachine> {
        let names: Vec<_> = states.iter().map(|state| state.name.clone()).collect();
        let mut ids = HashMap::new();
        for id in AutomatonState::all(states.len()) {
            if ids.insert(&names[id], id).is_some() {
                let message = format!("the state `{}` is described twice", shorten(&names[id]));
                return Err(Diagnostic::at(states[id].span, message)
                    .help("list all of its edges in one place, with `,` between them"));
            }
        }
        if let Some(state) = self.implied.iter().find(|mention| ids.contains_key(&mention.name)) {
            let message = format!("the state `{}` stands inside a guard", shorten(&state.name));
            return Err(Diagnostic::at(state.span, message)
                .help("put `,` between edges, or brackets around a guard that holds `->`"));
        }
        let edges = states.iter_mut().flat_map(|state| &mut state.edges);
        for (edge, Mention { name, span }) in edges.zip(self.targets) {
            let Some(&target) = ids.get(&name) else {
                let shown = shorten(&name);
                return Err(Diagnostic::at(span, format!("there is no state `{shown}`"))
                    .suggest(&name, "states", &names)
                    .help("every state needs its name and a `:`, even one that has no edges"));
            };
            edge.to = target;
        }
        Ok(StateMachine { states })
    }
}

const SHAPE: &str = "a state and its edges look like `Open: read -> Open, close -> Closed`";
