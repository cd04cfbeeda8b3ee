//! Propositions that are read from a row's columns.

use std::cmp::Ordering;

use csv::ByteRecord;
use monic_automata::{Atom, Comparison, Diagnostic, Operand, Relation, Result, shorten};

use super::cell::{self, Number, Numbers, Reading};
use super::columns::{self, Column};

pub enum Condition {
    Flag(Column),
    /// A column, how it compares, and with what.
    Compare(Column, Outcomes, Other),
}

pub enum Other {
    /// Also as a float, for short cells.
    Number(Number, f64),
    Truth(bool),
    /// From quotes: letter case counts.
    Text(String),
    /// A bare word, in lower case: letter case does not count.
    Word(String),
    Column(Column),
}

/// Whether a comparison holds when the left side is less, equal and greater.
#[derive(Clone, Copy)]
pub struct Outcomes([bool; 3]);

impl Outcomes {
    fn of(relation: Relation) -> Self {
        Self(match relation {
            Relation::Equal => [false, true, false],
            Relation::NotEqual => [true, false, true],
            Relation::Less => [true, false, false],
            Relation::LessOrEqual => [true, true, false],
            Relation::Greater => [false, false, true],
            Relation::GreaterOrEqual => [false, true, true],
        })
    }

    fn mirrored(self) -> Self {
        Self([self.0[2], self.0[1], self.0[0]])
    }

    fn needs_order(self) -> bool {
        self.0[0] != self.0[2]
    }

    #[inline]
    fn when(self, ordering: Ordering) -> bool {
        self.0[(ordering as i8 + 1) as usize]
    }

    fn when_same(self, same: bool) -> bool {
        self.0[usize::from(same)]
    }
}

impl Condition {
    pub fn new(atom: &Atom, columns: &[String]) -> Result<Self> {
        match (columns::find(columns, &atom.label())?, atom) {
            (Some(column), _) => Ok(Self::Flag(column)),
            (None, Atom::Name(name)) => {
                Err(columns::missing(columns, name).help(columns::EVENT_COLUMN_HINT))
            }
            (None, Atom::Comparison(comparison)) => Self::comparison(comparison, columns),
            (None, Atom::Expression(_)) => Err(Diagnostic::new(format!(
                "`{atom}` is Rust code, which only the macros can run"
            ))
            .help("compare columns instead, as in `speed > 3.5`")),
        }
    }

    fn comparison(
        Comparison { left, relation, right }: &Comparison,
        columns: &[String],
    ) -> Result<Self> {
        let column = |operand: &Operand| {
            if let Operand::Path(name) = operand { columns::find(columns, name) } else { Ok(None) }
        };
        let outcomes = Outcomes::of(*relation);
        let (column, outcomes, other) = match (column(left)?, column(right)?) {
            (Some(left), Some(right)) => {
                return Ok(Self::Compare(left, outcomes, Other::Column(right)));
            }
            (Some(column), None) => (column, outcomes, right),
            (None, Some(column)) => (column, outcomes.mirrored(), left),
            (None, None) => {
                return Err(columns::missing(
                    columns,
                    &if matches!(left, Operand::Path(_)) { left } else { right }.to_string(),
                ));
            }
        };
        let other = match other {
            Operand::Number(text) => {
                let number = Number::parse(&text.replace('_', ""))
                    .ok_or_else(|| Diagnostic::new(format!("`{text}` is not a number")))?;
                Other::Number(number, number.real())
            }
            Operand::Path(name) if outcomes.needs_order() => {
                return Err(columns::missing(columns, name));
            }
            _ if outcomes.needs_order() => {
                return Err(Diagnostic::new(format!(
                    "`{}` compares numbers, but {other} is text",
                    relation.symbol()
                )));
            }
            Operand::Path(word)
                if word.eq_ignore_ascii_case("true") || word.eq_ignore_ascii_case("false") =>
            {
                Other::Truth(word.eq_ignore_ascii_case("true"))
            }
            Operand::Path(path) => {
                Other::Word(path.rsplit("::").next().unwrap_or(path).to_lowercase())
            }
            Operand::Text(text) => Other::Text(text.clone()),
            Operand::Character(character) => Other::Text(character.to_string()),
        };
        Ok(Self::Compare(column, outcomes, other))
    }

    /// The column that it reads first.
    pub fn column(&self) -> Column {
        let (Self::Flag(column) | Self::Compare(column, ..)) = self;
        *column
    }

    #[inline(always)]
    pub fn holds(&self, row: &mut Row) -> Result<bool> {
        let usual = match *self {
            Self::Flag(column) => cell::truth(row.bytes(column)),
            Self::Compare(column, outcomes, Other::Number(_, bound)) => row
                .numbers
                .read_short(row.bytes(column))
                .map(|value| outcomes.0[usize::from(value >= bound) + usize::from(value > bound)]),
            Self::Compare(..) => None,
        };
        usual.map_or_else(|| self.holds_in_general(row), Ok)
    }

    #[inline(never)]
    fn holds_in_general(&self, row: &mut Row) -> Result<bool> {
        let (column, outcomes, other) = match self {
            Self::Flag(column) => return row.truth(*column),
            Self::Compare(column, outcomes, other) => (*column, *outcomes, other),
        };
        Ok(match other {
            Other::Number(number, _) => {
                let value = row.number(column)?;
                row.compare((column, value), outcomes, (column, Reading::One(*number)))?
            }
            Other::Truth(value) => outcomes.when_same(row.truth(column)? == *value),
            Other::Text(text) if text.is_empty() => {
                outcomes.when_same(cell::text(row.bytes(column)).is_empty())
            }
            Other::Text(text) => outcomes.when_same(row.text(column)? == *text),
            Other::Word(word) => outcomes.when_same(row.is_word(column, word)?),
            Other::Column(other) => match (row.number(column), row.number(*other)) {
                (Ok(left), Ok(right)) => row.compare((column, left), outcomes, (*other, right))?,
                (Err(error), _) | (_, Err(error)) if outcomes.needs_order() => return Err(error),
                _ => match (row.truth(column), row.truth(*other)) {
                    (Ok(left), Ok(right)) => outcomes.when_same(left == right),
                    _ => outcomes.when_same(row.text(column)? == row.text(*other)?),
                },
            },
        })
    }
}

/// One row, with what is needed to read its cells and to complain about them.
pub struct Row<'a> {
    pub cells: &'a ByteRecord,
    pub columns: &'a [String],
    pub numbers: &'a mut Numbers,
}

impl<'a> Row<'a> {
    #[inline(always)]
    pub fn bytes(&self, column: Column) -> &'a [u8] {
        self.cells.get(column.0).unwrap_or_default()
    }

    #[cold]
    pub fn unreadable(&self, column: Column, expected: &str) -> Box<Diagnostic> {
        let (name, value) = (&self.columns[column.0], cell::text(self.bytes(column)));
        Diagnostic::new(match &*value {
            "" => format!("`{name}` has no value, but must be {expected}"),
            value => format!("`{name}` is `{}`, but must be {expected}", shorten(value)),
        })
    }

    #[inline]
    pub fn truth(&self, column: Column) -> Result<bool> {
        cell::truth(self.bytes(column))
            .ok_or_else(|| self.unreadable(column, "1/0, true/false or yes/no"))
    }

    fn text(&self, column: Column) -> Result<std::borrow::Cow<'a, str>> {
        Some(cell::text(self.bytes(column)))
            .filter(|text| !text.is_empty())
            .ok_or_else(|| self.unreadable(column, "some text"))
    }

    #[inline]
    fn is_word(&self, column: Column, word: &str) -> Result<bool> {
        match self.bytes(column) {
            bytes if !bytes.is_empty() && bytes.iter().all(u8::is_ascii_graphic) => {
                Ok(bytes.eq_ignore_ascii_case(word.as_bytes()))
            }
            _ => Ok(self.text(column)?.to_lowercase() == word),
        }
    }

    #[inline]
    fn number(&mut self, column: Column) -> Result<Reading> {
        self.numbers.read(self.bytes(column)).ok_or_else(|| self.unreadable(column, "a number"))
    }

    /// An ambiguous number is an error only if its readings disagree here.
    #[inline]
    fn compare(
        &self,
        left: (Column, Reading),
        outcomes: Outcomes,
        right: (Column, Reading),
    ) -> Result<bool> {
        let both = |reading| match reading {
            Reading::One(number) => [number; 2],
            Reading::Either(a, b) => [a, b],
        };
        let ambiguous = match (left.1, right.1) {
            (Reading::One(a), Reading::One(b)) => return Ok(outcomes.when(a.compare(b))),
            (Reading::Either(..), _) => left.0,
            _ => right.0,
        };
        match [0, 1].map(|mark| outcomes.when(both(left.1)[mark].compare(both(right.1)[mark]))) {
            [point, comma] if point == comma => Ok(point),
            _ => Err(self
                .unreadable(ambiguous, "unambiguous")
                .note("its mark may be a decimal one, or may group thousands")
                .help("say which is the decimal mark: `--decimal point` or `--decimal comma`")),
        }
    }
}
