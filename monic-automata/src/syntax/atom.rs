//! The propositions of a specification.

use std::collections::HashMap;
use std::fmt;

use crate::diagnostic::{Diagnostic, Result, Span};
use crate::id::id;
use crate::limits::MAX_NAMES;

/// A proposition. All count as independent, so `x < 1` and `x > 2` may hold together.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    /// `name`, `a.b` or `"any text"`.
    Name(String),
    /// `speed <= 3.5`.
    Comparison(Box<Comparison>),
    /// The Rust code between `{` and `}`.
    Expression(String),
}

/// Two operands and how they compare.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Comparison {
    /// The left operand.
    pub left: Operand,
    /// The operator.
    pub relation: Relation,
    /// The right operand.
    pub right: Operand,
}

/// One side of a comparison.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    /// A field, column, constant or bare word: `a.b`, `Mode::Idle`, `idle`.
    Path(String),
    /// A name in backticks, which is never a word or a constant.
    Column(String),
    /// A number as written.
    Number(String),
    /// Text in double quotes.
    Text(String),
    /// A character in single quotes.
    Character(char),
}

/// A comparison operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Relation {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Relation {
    /// As Rust spells it.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Equal => "==",
            Self::NotEqual => "!=",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
        }
    }
}

/// Text in double quotes, as formulas and HOA both spell it.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

impl fmt::Display for Operand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Path(text) | Self::Number(text) => f.write_str(text),
            Self::Column(name) => write!(f, "`{name}`"),
            Self::Text(text) => f.write_str(&quoted(text)),
            Self::Character(character) => write!(f, "'{character}'"),
        }
    }
}

impl Atom {
    /// The name that traces use for it: a name without quotes, anything else as in a formula.
    pub fn label(&self) -> String {
        match self {
            Self::Name(name) => name.clone(),
            _ => self.to_string(),
        }
    }
}

/// As a formula spells it.
impl fmt::Display for Atom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Name(name) if super::words::is_plain_name(name) => f.write_str(name),
            Self::Name(name) => f.write_str(&quoted(name)),
            Self::Comparison(c) => write!(f, "{} {} {}", c.left, c.relation.symbol(), c.right),
            Self::Expression(code) => write!(f, "{{{code}}}"),
        }
    }
}

id! {
    /// An atom's position among those of its specification.
    pub(crate) struct AtomId;
}

/// Distinct atoms in order of appearance, each with its first place.
#[derive(Clone, Debug, Default)]
pub(crate) struct Atoms {
    pub list: Vec<(Atom, Span)>,
    /// Only for those past the first few, which a scan finds faster.
    later: HashMap<Atom, AtomId>,
}

const SCANNED: usize = 32;

impl Atoms {
    pub fn get(&self, id: AtomId) -> &Atom {
        &self.list[id].0
    }

    /// The id of `atom`, which is added unless it is known.
    pub fn add(&mut self, atom: Atom, span: Span) -> Result<AtomId> {
        if let Some(at) = self.list.iter().take(SCANNED).position(|(known, _)| *known == atom) {
            return Ok(AtomId::new(at));
        }
        let fresh = AtomId::new(self.list.len());
        if self.list.len() >= SCANNED {
            let id = *self.later.entry(atom.clone()).or_insert(fresh);
            if id != fresh {
                return Ok(id);
            }
        }
        if self.list.len() == MAX_NAMES {
            let message = format!("more than {MAX_NAMES} names, which is the limit");
            return Err(Diagnostic::at(span, message));
        }
        self.list.push((atom, span));
        Ok(fresh)
    }
}
