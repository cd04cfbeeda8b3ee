//! The values that a proposition compares.

use std::fmt;

use super::atom::quoted;
use super::words::{Word, classify};

/// One side of a comparison. No more than [`MAX_OPERAND_DEPTH`](crate::limits::MAX_OPERAND_DEPTH)
/// of them lie inside one another, so they can be walked recursively.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    /// A field, column, constant or bare word: `a.b`, `Mode::Idle`, `idle`.
    Path(String),
    /// A name in backticks, which is never a word or a constant.
    Column(String),
    /// A number as written, with its sign.
    Number(String),
    /// Text in double quotes.
    Text(String),
    /// A character in single quotes.
    Character(char),
    /// The Rust code between `{` and `}`.
    Code(String),
    /// An argument of a call that is no operand, such as `&a` or `b > 1`, as written.
    Verbatim(String),
    /// `-a`.
    Negative(Box<Operand>),
    /// `abs(a)`.
    Abs(Box<Operand>),
    /// `a + b` or `min(a, b)`.
    Binary(Arithmetic, Box<Operand>, Box<Operand>),
    /// `prev(x)`, or with its first value `prev(x, d)`.
    Previous(Box<Operand>, Option<Box<Operand>>),
    /// `a[i]`.
    Index(Box<Operand>, Box<Operand>),
    /// `a[0].b`: a field of something that is no [`Self::Path`].
    Field(Box<Operand>, String),
    /// `f(a, b)`, where `f` is none of `abs`, `min`, `max` and `prev`.
    Call(String, Vec<Operand>),
    /// `a.f(b)`.
    Method(Box<Operand>, String, Vec<Operand>),
}

/// An operation on two numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Min,
    Max,
}

/// How tightly an operand holds together, from the loosest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Tightness {
    Sum,
    Product,
    Signed,
    Whole,
}

impl Tightness {
    /// What may stand to the right of an operator, since all of them group to the left.
    pub fn tighter(self) -> Self {
        match self {
            Self::Sum => Self::Product,
            Self::Product => Self::Signed,
            Self::Signed | Self::Whole => Self::Whole,
        }
    }
}

impl Arithmetic {
    /// As Rust spells the operator or the function.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Remainder => "%",
            Self::Min => "min",
            Self::Max => "max",
        }
    }

    pub(super) fn tightness(self) -> Tightness {
        match self {
            Self::Add | Self::Subtract => Tightness::Sum,
            Self::Multiply | Self::Divide | Self::Remainder => Tightness::Product,
            Self::Min | Self::Max => Tightness::Whole,
        }
    }
}

impl Operand {
    /// The operands directly inside it, from left to right.
    pub fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Path(_)
            | Self::Column(_)
            | Self::Number(_)
            | Self::Text(_)
            | Self::Character(_)
            | Self::Code(_)
            | Self::Verbatim(_) => Vec::new(),
            Self::Negative(only)
            | Self::Abs(only)
            | Self::Previous(only, None)
            | Self::Field(only, _) => vec![only],
            Self::Binary(_, left, right)
            | Self::Previous(left, Some(right))
            | Self::Index(left, right) => vec![left, right],
            Self::Call(_, arguments) => arguments.iter().collect(),
            Self::Method(receiver, _, arguments) => {
                std::iter::once(&**receiver).chain(arguments).collect()
            }
        }
    }

    /// The name that a log would give it, if it is a name with fields and numbered items:
    /// `cell[0].volts`.
    pub fn place(&self) -> Option<String> {
        match self {
            Self::Path(name) | Self::Column(name) => Some(name.clone()),
            Self::Field(whole, field) => Some(format!("{}.{field}", whole.place()?)),
            Self::Index(whole, index) if matches!(**index, Self::Number(_)) => {
                Some(format!("{}[{index}]", whole.place()?))
            }
            _ => None,
        }
    }

    fn tightness(&self) -> Tightness {
        match self {
            Self::Binary(op, ..) => op.tightness(),
            // A `.` after a number would be a part of it.
            Self::Negative(_) | Self::Number(_) => Tightness::Signed,
            _ => Tightness::Whole,
        }
    }

    /// Its text, in brackets if it is looser than `loosest`.
    fn shown(&self, loosest: Tightness) -> String {
        if self.tightness() < loosest { format!("({self})") } else { self.to_string() }
    }
}

/// As a formula spells it, with the brackets that it needs.
impl fmt::Display for Operand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let listed = |all: &[Self]| all.iter().map(Self::to_string).collect::<Vec<_>>().join(", ");
        match self {
            Self::Path(text) | Self::Number(text) | Self::Verbatim(text) => f.write_str(text),
            Self::Column(name) => write!(f, "`{name}`"),
            Self::Text(text) => f.write_str(&quoted(text)),
            Self::Character(character) => write!(f, "'{character}'"),
            Self::Code(code) => write!(f, "{{{code}}}"),
            Self::Negative(inner) => write!(f, "-{}", inner.shown(Tightness::Whole)),
            Self::Abs(inner) => write!(f, "abs({inner})"),
            Self::Binary(op, left, right) => match op.tightness() {
                Tightness::Whole => write!(f, "{}({left}, {right})", op.symbol()),
                own => {
                    write!(f, "{} {} {}", left.shown(own), op.symbol(), right.shown(own.tighter()))
                }
            },
            Self::Previous(inner, None) => write!(f, "prev({inner})"),
            Self::Previous(inner, Some(first)) => write!(f, "prev({inner}, {first})"),
            Self::Index(whole, index) => match &**whole {
                // After an operator's letter, the index would be its bound.
                Self::Path(word) if classify(word) != Word::Name => write!(f, "({word})[{index}]"),
                _ => write!(f, "{}[{index}]", whole.shown(Tightness::Whole)),
            },
            Self::Field(whole, field) => write!(f, "{}.{field}", whole.shown(Tightness::Whole)),
            Self::Call(function, arguments) => write!(f, "{function}({})", listed(arguments)),
            Self::Method(receiver, method, arguments) => {
                write!(f, "{}.{method}({})", receiver.shown(Tightness::Whole), listed(arguments))
            }
        }
    }
}
