//! A partition of a machine's states, whose blocks can be split in time by the parts that leave.

use std::ops::Range;

use super::StateId;
use crate::id::id;

id! {
    /// A set of states that are not known to differ.
    pub(super) struct Block;
}

pub(super) struct Partition {
    /// For each state.
    pub block_of: Box<[Block]>,
    /// The states, block by block.
    members: Box<[StateId]>,
    /// For each state, its position in `members`.
    positions: Box<[usize]>,
    /// For each block, its part of `members`.
    extents: Vec<Range<usize>>,
}

impl Partition {
    /// `blocks` hold each state once.
    pub fn new(blocks: &[Vec<StateId>]) -> Self {
        let members: Box<[StateId]> = blocks.concat().into();
        let mut block_of: Box<[Block]> = vec![Block(0); members.len()].into();
        let mut positions: Box<[usize]> = vec![0; members.len()].into();
        let mut extents = Vec::with_capacity(16);
        let mut position = 0;
        for block in Block::all(blocks.len()) {
            let start = position;
            for &state in &blocks[block] {
                block_of[state] = block;
                positions[state] = position;
                position += 1;
            }
            extents.push(start..position);
        }
        Self { block_of, members, positions, extents }
    }

    pub fn blocks(&self) -> usize {
        self.extents.len()
    }

    #[inline(always)]
    pub fn size(&self, block: Block) -> usize {
        let extent = &self.extents[block];
        extent.end - extent.start
    }

    /// Splits `block` into the given `parts` of it, and the rest. The largest keeps the block's id,
    /// and the states of the others are added to `renamed`.
    pub fn split(
        &mut self,
        block: Block,
        parts: impl Iterator<Item = impl Iterator<Item = StateId>>,
        renamed: &mut Vec<StateId>,
    ) {
        let mut rest = self.extents[block].clone();
        let mut largest = 0..0;
        for part in parts {
            let end = rest.end;
            for state in part {
                debug_assert!(self.block_of[state] == block);
                rest.end -= 1;
                self.move_to(state, rest.end);
            }
            self.contest(&mut largest, rest.end..end, renamed);
        }
        self.contest(&mut largest, rest, renamed);
        self.extents[block] = largest;
    }

    /// Swaps `state` with the member at `position`.
    #[inline(always)]
    fn move_to(&mut self, state: StateId, position: usize) {
        let old_position = self.positions[state];
        let other = self.members[position];
        self.members[old_position] = other;
        self.positions[other] = old_position;
        self.members[position] = state;
        self.positions[state] = position;
    }

    /// Keeps the larger of two parts in `largest`, and makes the other a new block.
    fn contest(
        &mut self,
        largest: &mut Range<usize>,
        mut part: Range<usize>,
        renamed: &mut Vec<StateId>,
    ) {
        if part.end - part.start > largest.end - largest.start {
            std::mem::swap(largest, &mut part);
        }
        if part.start == part.end {
            return;
        }
        let block = Block::new(self.extents.len());
        for &state in &self.members[part.start..part.end] {
            self.block_of[state] = block;
            renamed.push(state);
        }
        self.extents.push(part);
    }
}
