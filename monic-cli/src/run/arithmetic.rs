//! Arithmetic on a log's numbers: exact on integers, and as in Rust on floats.

use std::cmp::Ordering;

use monic_automata::Arithmetic;

use super::number::Number;

/// Why an operation has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Undefined {
    Overflow,
    DivisionByZero,
}

/// Any integer that a [`Number`] holds.
#[derive(Clone, Copy)]
struct Integer {
    is_negative: bool,
    size: u128,
}

impl Integer {
    fn of(number: Number) -> Option<Self> {
        match number {
            Number::Integer(value) => {
                Some(Self { is_negative: value < 0, size: value.unsigned_abs() })
            }
            Number::Huge(size) => Some(Self { is_negative: false, size }),
            Number::Float(_) | Number::OutOfRange(_) => None,
        }
    }

    fn number(self) -> Option<Number> {
        if self.is_negative {
            return 0_i128.checked_sub_unsigned(self.size).map(Number::Integer);
        }
        Some(i128::try_from(self.size).map_or(Number::Huge(self.size), Number::Integer))
    }

    fn negated(self) -> Self {
        Self { is_negative: !self.is_negative, ..self }
    }

    fn plus(self, other: Self) -> Option<Self> {
        if self.is_negative == other.is_negative {
            return Some(Self { size: self.size.checked_add(other.size)?, ..self });
        }
        let larger = if self.size >= other.size { self } else { other };
        Some(Self { size: self.size.abs_diff(other.size), ..larger })
    }
}

pub fn negative(number: Number) -> Result<Number, Undefined> {
    apply(Arithmetic::Subtract, Number::Integer(0), number)
}

pub fn magnitude(number: Number) -> Result<Number, Undefined> {
    if number.rounded() < 0.0 { negative(number) } else { Ok(number) }
}

/// Two integers give an integer, so their quotient is rounded towards zero.
pub fn apply(op: Arithmetic, a: Number, b: Number) -> Result<Number, Undefined> {
    use Arithmetic::{Add, Divide, Max, Min, Multiply, Remainder, Subtract};
    if matches!(op, Divide | Remainder) && b.rounded() == 0.0 {
        return Err(Undefined::DivisionByZero);
    }
    let product = |a: Integer, b: Integer, size| Integer {
        is_negative: a.is_negative != b.is_negative,
        size,
    };
    let float = |float: f64| float.is_finite().then_some(Number::Float(float));
    let result = match (op, Integer::of(a).zip(Integer::of(b))) {
        (Min, _) => a.compare(b).map(|order| if order == Ordering::Greater { b } else { a }),
        (Max, _) => a.compare(b).map(|order| if order == Ordering::Less { b } else { a }),
        (Add, Some((a, b))) => a.plus(b).and_then(Integer::number),
        (Subtract, Some((a, b))) => a.plus(b.negated()).and_then(Integer::number),
        (Multiply, Some((a, b))) => {
            a.size.checked_mul(b.size).and_then(|size| product(a, b, size).number())
        }
        (Divide, Some((a, b))) => product(a, b, a.size / b.size).number(),
        (Remainder, Some((a, b))) => Integer { size: a.size % b.size, ..a }.number(),
        (Add, None) => float(a.rounded() + b.rounded()),
        (Subtract, None) => float(a.rounded() - b.rounded()),
        (Multiply, None) => float(a.rounded() * b.rounded()),
        (Divide, None) => float(a.rounded() / b.rounded()),
        (Remainder, None) => float(a.rounded() % b.rounded()),
    };
    result.ok_or(Undefined::Overflow)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_agree_with_rust() {
        let values = [i128::MIN + 1, -(1 << 64), -7, -2, -1, 0, 1, 2, 7, 1 << 63, i128::MAX];
        type Checked = fn(i128, i128) -> Option<i128>;
        let ops: [(_, Checked); 5] = [
            (Arithmetic::Add, i128::checked_add),
            (Arithmetic::Subtract, i128::checked_sub),
            (Arithmetic::Multiply, i128::checked_mul),
            (Arithmetic::Divide, i128::checked_div),
            (Arithmetic::Remainder, i128::checked_rem),
        ];
        for (op, checked) in ops {
            for (a, b) in values.into_iter().flat_map(|a| values.map(|b| (a, b))) {
                let result = match apply(op, Number::Integer(a), Number::Integer(b)) {
                    Ok(Number::Integer(result)) => Some(result),
                    _ => None,
                };
                assert_eq!(result, checked(a, b), "{a} {op:?} {b}");
            }
        }
    }

    #[test]
    fn unsigned_integers_have_all_their_bits() {
        let most = Number::Huge(u128::MAX);
        let difference = apply(Arithmetic::Subtract, most, Number::Huge(u128::MAX - 3));
        assert!(matches!(difference, Ok(Number::Integer(3))));
        assert!(matches!(
            apply(Arithmetic::Add, most, Number::Integer(1)),
            Err(Undefined::Overflow)
        ));
        assert!(matches!(negative(most), Err(Undefined::Overflow)));
    }
}
