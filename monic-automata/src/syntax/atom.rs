//! The propositions of a specification.

use std::collections::HashMap;
use std::fmt;

use super::operand::Operand;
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
    /// A call, an item or an earlier value that is true or false: `v.is_empty()`, `a[0]`.
    Value(Operand),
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

impl Atom {
    /// Every operand in it, each before its parts.
    pub fn operands(&self) -> Vec<&Operand> {
        let mut pending = match self {
            Self::Comparison(comparison) => vec![&comparison.right, &comparison.left],
            Self::Value(operand) => vec![operand],
            Self::Name(_) | Self::Expression(_) => Vec::new(),
        };
        let mut all = Vec::new();
        while let Some(operand) = pending.pop() {
            all.push(operand);
            pending.extend(operand.parts().into_iter().rev());
        }
        all
    }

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
            Self::Value(operand) => operand.fmt(f),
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
