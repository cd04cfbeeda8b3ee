//! Lets `run` pass over a slice in blocks, with one look at the verdict per block.

use core::slice;

use crate::announce::{Trace, is_over};
use crate::compiled::advanced;
use crate::composed::{GROUP, is_composable, take_group};
use crate::handlers::Caller;
use crate::{Input, Monitor};

const BLOCK: usize = 64;

/// Steps through the leading blocks of `inputs` in which no final verdict comes, and returns the
/// steps taken. Only a slice's iterator is touched, since reading ahead in it has no effect.
#[inline(always)]
pub(crate) fn skip_quiet_blocks<'a, M: Monitor, T: Input<M> + 'a>(
    state: &mut M::Raw,
    inputs: &mut impl Iterator<Item = &'a T>,
) -> usize {
    let Some(inputs) = as_slice_iterator(inputs) else { return 0 };
    let mut steps = 0;
    while let Some((block, rest)) = inputs.as_slice().split_first_chunk::<BLOCK>() {
        let mut after = *state;
        let mut taken = 0;
        if const { is_composable::<M, T>() } {
            for group in block.as_chunks().0 {
                let is_taken = take_group::<M, T>(&mut after, group);
                taken += if is_taken { GROUP } else { take_each::<M, T>(&mut after, group) };
            }
        } else {
            taken = take_each::<M, T>(&mut after, block);
        }
        // A final state is never left, so the block's end tells.
        if is_over::<M>(&after) || Trace::<M>::from(state).is_news(&after, Caller::Direct) {
            break;
        }
        *state = after;
        *inputs = rest.iter();
        steps += taken;
    }
    steps
}

/// Returns the number of inputs that were steps.
#[inline(always)]
fn take_each<M: Monitor, T: Input<M>>(state: &mut M::Raw, inputs: &[T]) -> usize {
    let mut taken = 0;
    for input in inputs {
        if let Some(letter) = input.letter() {
            *state = advanced::<M>(*state, letter);
            taken += 1;
        }
    }
    taken
}

/// Stable Rust has no specialisation. This cast makes `run` about twice as fast on slices.
#[inline(always)]
#[expect(unsafe_code)]
fn as_slice_iterator<'a, T, I: Iterator<Item = &'a T>>(
    inputs: &mut I,
) -> Option<&mut slice::Iter<'a, T>> {
    if typeid::of::<I>() != typeid::of::<slice::Iter<'a, T>>() {
        return None;
    }
    // SAFETY: equal ids mean that `I` is `slice::Iter<'b, U>`, where `U` is `T` up to lifetimes. Its
    // item is then `&'b U`, which the bound equates with `&'a T`, so the lifetimes agree too.
    Some(unsafe { &mut *core::ptr::from_mut(inputs).cast() })
}
