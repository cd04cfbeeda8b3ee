//! The functions that a specification can call without importing them.

/// The lesser of two values. As with `f64::min`, a NaN gives way to the other.
#[inline(always)]
pub fn min<T: PartialOrd>(a: T, b: T) -> T {
    if b < a || is_unordered(&a) { b } else { a }
}

/// The greater of two values, likewise.
#[inline(always)]
pub fn max<T: PartialOrd>(a: T, b: T) -> T {
    if b > a || is_unordered(&a) { b } else { a }
}

#[inline(always)]
fn is_unordered<T: PartialOrd>(value: &T) -> bool {
    value.partial_cmp(value).is_none()
}
