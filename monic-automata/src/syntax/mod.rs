//! Text to specification, in each notation.

mod atom;
pub(crate) mod automaton;
mod bound;
mod comments;
mod declared;
mod doubts;
mod hoa;
mod lexer;
mod ltl;
mod misspelt;
mod operand;
pub(crate) mod operator;
pub(crate) mod print;
mod reads;
pub(crate) mod regex;
mod rules;
mod scanner;
pub(crate) mod state_machine;
pub(crate) mod tree;
mod unexpected;
mod values;
mod words;

pub(crate) use atom::AtomId;
pub use atom::{Atom, Comparison, Relation, quoted};
pub use declared::{find_declared, upper_camel_case};
pub use operand::{Arithmetic, Operand};
pub use rules::{NamedRule, RuleFile};

use crate::diagnostic::{Diagnostic, Result, Span};
use crate::limits::MAX_TEXT;
use automaton::Automaton;
use ltl::Context;
use print::Brackets;
use regex::Regex;
use scanner::Scanner;
use state_machine::StateMachine;
use tree::{ExprId, Tree};

/// A way to write a specification.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// Linear temporal logic, with past and bounded operators.
    Ltl,
    /// An expression that the whole run matches: ω-regular, or ordinary if runs end.
    Regex,
    /// An ordinary regular expression that no prefix of the run matches.
    Never,
    /// A state machine.
    Machine,
    /// An automaton in the Hanoi Omega-Automata format.
    Hoa,
}

/// A parsed specification.
#[derive(Clone, Debug)]
pub struct Spec {
    pub(crate) tree: Tree,
    pub(crate) body: Body,
    /// Words that may have been meant otherwise than they were read.
    pub(crate) doubts: Vec<Diagnostic>,
    /// So many of the tree's atoms, the last ones, are outputs of a circuit and not the user's.
    pub(crate) outputs: usize,
}

#[derive(Clone, Debug)]
pub(crate) enum Body {
    Formula(ExprId),
    Regex(Regex),
    /// Without `^w`.
    Never(Regex),
    Machine(StateMachine),
    Automaton(Automaton),
}

impl Body {
    /// Visits the formula, or each condition on a step.
    fn for_each_formula(&mut self, mut visit: impl FnMut(&mut ExprId)) {
        match self {
            Self::Formula(root) => visit(root),
            Self::Regex(Regex { automaton, .. })
            | Self::Never(Regex { automaton, .. })
            | Self::Automaton(automaton) => {
                for edge in &mut automaton.edges {
                    visit(&mut edge.label);
                }
            }
            Self::Machine(machine) => {
                for edge in machine.states.iter_mut().flat_map(|state| &mut state.edges) {
                    visit(&mut edge.guard);
                }
            }
        }
    }
}

impl Spec {
    /// Parses one specification. A `declared` name is never taken for a constant or split into
    /// operators.
    pub fn parse(notation: Notation, text: &str, declared: &[String]) -> Result<Self> {
        check_length(text)?;
        let text = if notation == Notation::Hoa { text } else { &comments::blanked(text) };
        Self::read(notation, Scanner { text, at: 0 }, declared)
    }

    /// Parses all that is left to `scanner`.
    fn read<'a>(
        notation: Notation,
        mut scanner: Scanner<'a>,
        declared: &'a [String],
    ) -> Result<Self> {
        let mut context = Context::new(scanner.text, declared);
        let body = match notation {
            Notation::Ltl => Body::Formula(context.formula(&scanner.tokens()?)?),
            Notation::Regex => Body::Regex(regex::parse(&mut scanner, &mut context)?),
            Notation::Never => Body::Never(regex::parse_forbidden(&mut scanner, &mut context)?),
            Notation::Machine => Body::Machine(state_machine::parse(&mut scanner, &mut context)?),
            Notation::Hoa => return hoa::parse_one(scanner.text),
        };
        if scanner.peek().is_some() {
            return Err(scanner.expected("an operator").note("no bracket is open here"));
        }
        Ok(Self { tree: context.tree, body, doubts: context.doubts, outputs: 0 })
    }

    pub(crate) fn formula(tree: Tree, root: ExprId) -> Self {
        Self { tree, body: Body::Formula(root), doubts: Vec::new(), outputs: 0 }
    }

    /// Parses each automaton of a HOA file, leaving out aborted ones. Spans refer to all of `text`.
    pub fn parse_hoa_file(text: &str) -> Vec<Result<Self>> {
        match check_length(text) {
            Ok(()) => hoa::parse_all(text),
            Err(error) => vec![Err(error)],
        }
    }

    /// The distinct propositions, each with the place where it first stands.
    pub fn atoms(&self) -> &[(Atom, Span)] {
        let all = &self.tree.atoms.list;
        &all[..all.len() - self.outputs]
    }

    /// Reads each `{name}` as that name, for a front end that runs no Rust.
    pub fn with_braced_names(mut self) -> Self {
        self.tree.replace_atoms(|atom| match atom {
            Atom::Expression(code) if words::is_word(&code) => Atom::Name(code),
            atom => atom,
        });
        self
    }

    /// How a formula was read: in standard spelling, with every grouping in brackets.
    pub fn reading(&self) -> Option<String> {
        match self.body {
            Body::Formula(root) => Some(self.tree.print(root, Brackets::All)),
            _ => None,
        }
    }

    /// The shortest span of time that a bound names, in nanoseconds.
    pub fn shortest_time(&self) -> Option<u64> {
        self.tree.bounds().filter(|bound| bound.is_timed()).map(|bound| bound.largest()).min()
    }

    /// An automaton's `name:` header.
    pub fn title(&self) -> Option<&str> {
        match &self.body {
            Body::Automaton(automaton) => automaton.name.as_deref(),
            _ => None,
        }
    }
}

fn check_length(text: &str) -> Result<()> {
    if text.len() <= MAX_TEXT {
        return Ok(());
    }
    Err(Diagnostic::new(format!("the text is longer than the limit of {} MiB", MAX_TEXT >> 20)))
}
