//! The running deadlines of a pool's objects.
//!
//! Each obligation has one bound, so its deadlines start in the order in which they fall due. They
//! wait in a queue of their own: a linked list, from which one that is met leaves in constant time.

use alloc::vec::Vec;

use crate::notes::Ticket;

/// Stands for no node.
const END: u32 = u32::MAX;

/// In a large pool, unlinking a node misses the cache three times in a row. Unlinking so many at
/// once lets those misses overlap.
const BATCH: usize = 64;

#[derive(Clone, Copy)]
struct Node {
    due: u64,
    /// The hash of the object's key, by which the pool finds it again without a copy of the key.
    hash: u64,
    earlier: u32,
    /// For a free node, the next free one.
    later: u32,
}

#[derive(Clone, Copy)]
struct Queue {
    first: u32,
    last: u32,
}

/// The first deadline of a queue.
#[derive(Clone, Copy)]
pub(super) struct Front {
    pub queue: usize,
    pub ticket: Ticket,
    pub hash: u64,
}

pub(super) struct Deadlines {
    nodes: Vec<Node>,
    /// By the position of the obligation among those of all rules.
    queues: Vec<Queue>,
    free: u32,
    /// Nodes that were removed but are still linked, each with its queue. None is a queue's first.
    leaving: Vec<(usize, u32)>,
    running: usize,
}

impl Deadlines {
    pub const fn new() -> Self {
        Self { nodes: Vec::new(), queues: Vec::new(), free: END, leaving: Vec::new(), running: 0 }
    }

    /// Adds a deadline that is no earlier than any other in its queue.
    #[inline]
    pub fn push(&mut self, queue: usize, due: u64, hash: u64) -> Ticket {
        if self.queues.len() <= queue {
            self.queues.resize(queue + 1, Queue { first: END, last: END });
        }
        let last = self.queues[queue].last;
        debug_assert!(last == END || self.nodes[last as usize].due <= due);
        let id = self.allocate(Node { due, hash, earlier: last, later: END });
        match self.nodes.get_mut(last as usize) {
            Some(node) => node.later = id,
            None => self.queues[queue].first = id,
        }
        self.queues[queue].last = id;
        self.running += 1;
        Ticket { due, node: id }
    }

    #[inline]
    fn allocate(&mut self, node: Node) -> u32 {
        let id = self.free;
        if let Some(free) = self.nodes.get_mut(id as usize) {
            self.free = free.later;
            *free = node;
            return id;
        }
        self.nodes.push(node);
        u32::try_from(self.nodes.len()).expect("a pool has room for fewer than 2^32 deadlines") - 1
    }

    #[inline]
    pub fn remove(&mut self, queue: usize, ticket: Ticket) {
        self.running -= 1;
        self.leaving.push((queue, ticket.node));
        if self.leaving.len() == BATCH || self.queues[queue].first == ticket.node {
            self.unlink_leaving();
        }
    }

    fn unlink_leaving(&mut self) {
        if self.running == 0 && self.nodes.len() > BATCH {
            *self = Self::new();
            return;
        }
        // These loads do not wait for each other, as they would between the stores below.
        let mut fetched = 0;
        for &(_, id) in &self.leaving {
            fetched ^= self.nodes[id as usize].later;
        }
        core::hint::black_box(fetched);
        while let Some((queue, id)) = self.leaving.pop() {
            let Node { earlier, later, .. } = self.nodes[id as usize];
            match self.nodes.get_mut(earlier as usize) {
                Some(node) => node.later = later,
                None => self.queues[queue].first = later,
            }
            match self.nodes.get_mut(later as usize) {
                Some(node) => node.earlier = earlier,
                None => self.queues[queue].last = earlier,
            }
            self.nodes[id as usize].later = self.free;
            self.free = id;
        }
    }

    /// The earliest deadline of all.
    #[inline]
    pub fn front(&self) -> Option<Front> {
        let mut earliest: Option<Front> = None;
        for (queue, &Queue { first, .. }) in self.queues.iter().enumerate() {
            if let Some(&Node { due, hash, .. }) = self.nodes.get(first as usize)
                && earliest.is_none_or(|earliest| due < earliest.ticket.due)
            {
                earliest = Some(Front { queue, ticket: Ticket { due, node: first }, hash });
            }
        }
        earliest
    }
}
