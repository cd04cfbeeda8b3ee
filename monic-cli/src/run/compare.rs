//! How two values compare.

use std::cmp::Ordering;

use monic_automata::Relation;

use super::number::{Mark, Reading};
use super::record::{Type, Value};
use crate::args::DecimalMark;

/// Whether a comparison holds when the left side is less, equal and greater.
#[derive(Clone, Copy)]
pub struct Outcomes([bool; 3]);

/// Why two numbers have no order.
pub enum Doubt {
    Ambiguous,
    OutOfRange,
}

impl Outcomes {
    pub const EQUAL: Self = Self([false, true, false]);

    pub fn of(relation: Relation) -> Self {
        Self(match relation {
            Relation::Equal => [false, true, false],
            Relation::NotEqual => [true, false, true],
            Relation::Less => [true, false, false],
            Relation::LessOrEqual => [true, true, false],
            Relation::Greater => [false, false, true],
            Relation::GreaterOrEqual => [false, true, true],
        })
    }

    pub fn needs_order(self) -> bool {
        self.when(Ordering::Less) != self.when(Ordering::Greater)
    }

    #[inline(always)]
    pub fn when(self, ordering: Ordering) -> bool {
        self.0[(ordering as i8 + 1) as usize]
    }

    /// Only for `==` and `!=`.
    #[inline(always)]
    pub fn when_same(self, same: bool) -> bool {
        self.0[usize::from(same)]
    }

    /// An ambiguous number leaves a doubt only if its readings disagree here.
    pub fn between(self, left: Reading, right: Reading) -> Result<bool, Doubt> {
        let by = |mark| match left.by(mark).compare(right.by(mark)) {
            Some(ordering) => Ok(self.when(ordering)),
            None => Err(Doubt::OutOfRange),
        };
        let by_point = by(DecimalMark::Point)?;
        if by_point == by(DecimalMark::Comma)? { Ok(by_point) } else { Err(Doubt::Ambiguous) }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Likeness {
    Same,
    Different,
    /// Different by their types alone, as `"7"` and `7` are.
    OnlyInSpelling,
    /// One is a number whose mark may be a decimal one or may group thousands.
    Ambiguous,
}

/// Of two values that are there, each with its column's mark.
#[inline]
pub fn likeness(left: (Value, &mut Mark), right: (Value, &mut Mark)) -> Likeness {
    match (left.0.kind, right.0.kind) {
        (Type::Text, Type::Text | Type::Cell) | (Type::Cell, Type::Text) => {
            same_if(left.0.text == right.0.text)
        }
        (a, b) => {
            let are_comparable = a == b || a == Type::Cell || b == Type::Cell;
            match of_cells(left, right) {
                likeness if are_comparable => likeness,
                Likeness::Same => Likeness::OnlyInSpelling,
                _ => Likeness::Different,
            }
        }
    }
}

#[inline(always)]
fn same_if(same: bool) -> Likeness {
    if same { Likeness::Same } else { Likeness::Different }
}

/// As numbers if both are, or else as truth values if both are, or else as text.
#[inline(always)]
fn of_cells(
    (left, left_mark): (Value, &mut Mark),
    (right, right_mark): (Value, &mut Mark),
) -> Likeness {
    if let Some(a) = left.number(left_mark)
        && let Some(b) = right.number(right_mark)
    {
        match Outcomes::EQUAL.between(a, b) {
            Ok(same) => return same_if(same),
            Err(Doubt::Ambiguous) => return Likeness::Ambiguous,
            Err(Doubt::OutOfRange) => {}
        }
    }
    same_if(left.text == right.text || is_same_truth(left, right))
}

/// A letter such as `F` or `N` is more often a code, so it counts only beside `true` or `false`.
#[inline]
fn is_same_truth(left: Value, right: Value) -> bool {
    let Some(truth) = left.truth() else { return false };
    let is_letter =
        |value: Value| matches!(value.text.as_bytes(), [byte] if byte.is_ascii_alphabetic());
    let is_plain = |value: Value| value.spells("true") || value.spells("false");
    let could_be_codes =
        (is_letter(left) || is_letter(right)) && !is_plain(left) && !is_plain(right);
    right.truth() == Some(truth) && !could_be_codes
}
