//! What woven code calls for a step on return, in a method that makes or consumes its object.

use core::marker::PhantomData;
use core::ops::ControlFlow;
use core::task::Poll;

/// A return value that may hold an object.
#[diagnostic::on_unimplemented(
    message = "a step on return cannot reach the object inside `{Self}`",
    label = "expected an `Option`, a `Result`, a `Box`, an `Rc`, an `Arc` or a tuple",
    note = "make the object in a method of its own that returns `Self`, and monitor that one"
)]
pub trait Wrapper {
    /// What it may hold.
    type Inner;

    /// What is in a `Some` or an `Ok`.
    fn inner(&mut self) -> Option<&mut Self::Inner>;
}

impl<T> Wrapper for Option<T> {
    type Inner = T;

    #[inline(always)]
    fn inner(&mut self) -> Option<&mut T> {
        self.as_mut()
    }
}

impl<T, E> Wrapper for Result<T, E> {
    type Inner = T;

    #[inline(always)]
    fn inner(&mut self) -> Option<&mut T> {
        self.as_mut().ok()
    }
}

/// The types that `?` applies to.
pub trait Fallible {
    /// Whether `?` would return.
    fn fails(&self) -> bool;
}

impl<T> Fallible for Option<T> {
    fn fails(&self) -> bool {
        self.is_none()
    }
}

impl<T, E> Fallible for Result<T, E> {
    fn fails(&self) -> bool {
        self.is_err()
    }
}

impl<B, C> Fallible for ControlFlow<B, C> {
    fn fails(&self) -> bool {
        self.is_break()
    }
}

impl<T, E> Fallible for Poll<Result<T, E>> {
    fn fails(&self) -> bool {
        matches!(self, Self::Ready(Err(_)))
    }
}

impl<T, E> Fallible for Poll<Option<Result<T, E>>> {
    fn fails(&self) -> bool {
        matches!(self, Self::Ready(Some(Err(_))))
    }
}

/// For code that is only type-checked: `type_of(&value).stand_in(spare)` has the type of `spare` if
/// the value is `Copy`, and otherwise that of the value.
pub fn type_of<T>(_: &T) -> TypeOf<T> {
    TypeOf(PhantomData)
}

/// See [`type_of`].
pub struct TypeOf<T>(PhantomData<T>);

impl<T: Copy> TypeOf<T> {
    /// Method lookup prefers this to [`MovedStandIn`].
    pub fn stand_in<Spare>(self, spare: Spare) -> Spare {
        spare
    }
}

/// See [`type_of`].
pub trait MovedStandIn<T>: Sized {
    /// Never called.
    fn stand_in<Spare>(self, _: Spare) -> T {
        any_value()
    }
}

impl<T> MovedStandIn<T> for TypeOf<T> {}

/// For code that is only type-checked.
pub fn any_value<T>() -> T {
    unreachable!()
}
