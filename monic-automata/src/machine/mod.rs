//! Deterministic machines whose transitions are decision diagrams, and the steps that every
//! construction shares: exploration, product, six-valued refinement and minimisation.

mod explore;
mod minimize;
mod prefix_tree;
mod product;
mod six_valued;

pub(crate) use explore::{Explored, explore};
pub(crate) use prefix_tree::PrefixTree;
pub(crate) use product::{conjunction, exclusive_or};

use monic_runtime::Verdict;

use crate::graph::Graph;

/// A state's position in its monitor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StateId(pub u32);

impl StateId {
    /// As an index.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A state or a diagram node: its number, then a bit that is set for a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Link(pub u32);

impl Link {
    #[inline(always)]
    pub fn state(number: usize) -> Self {
        Self((number as u32) << 1)
    }

    #[inline(always)]
    pub fn node(number: usize) -> Self {
        Self((number as u32) << 1 | 1)
    }

    #[inline(always)]
    pub fn is_state(self) -> bool {
        self.0 & 1 == 0
    }

    #[inline(always)]
    pub fn number(self) -> usize {
        (self.0 >> 1) as usize
    }
}

/// Tests one bit of the letter. Bits increase along every path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Node {
    pub bit: u32,
    pub low: Link,
    pub high: Link,
}

/// A complete transition function. Nodes come after the nodes that they point to.
#[derive(Clone, Debug, Default)]
pub(crate) struct Machine {
    /// Each state's diagram.
    pub roots: Vec<Link>,
    pub nodes: Vec<Node>,
}

impl Machine {
    /// An upper bound on the `Link`s in use.
    pub fn links(&self) -> usize {
        2 * self.roots.len().max(self.nodes.len())
    }

    /// Calls `visit` with each state or node and a link that leaves it.
    pub fn for_each_arc(&self, mut visit: impl FnMut(Link, Link)) {
        for (number, &root) in self.roots.iter().enumerate() {
            visit(Link::state(number), root);
        }
        for (number, node) in self.nodes.iter().enumerate() {
            visit(Link::node(number), node.low);
            visit(Link::node(number), node.high);
        }
    }

    /// From each link to the states and nodes that point to it.
    pub fn reversed(&self) -> Graph {
        let mut graph = Graph::new(self.links(), self.roots.len() + 2 * self.nodes.len());
        self.for_each_arc(|from, to| graph.add(to.0, from.0));
        graph
    }

    /// The bit that `link` tests first, or one above all others for a state.
    #[inline(always)]
    pub fn top(&self, link: Link) -> u32 {
        if link.is_state() { u32::MAX } else { self.nodes[link.number()].bit }
    }

    /// Where `link` leads with `bit` clear and set, if it tests no lower bit.
    #[inline(always)]
    pub fn branches(&self, link: Link, bit: u32) -> (Link, Link) {
        if self.top(link) != bit {
            return (link, link);
        }
        let node = &self.nodes[link.number()];
        (node.low, node.high)
    }

    pub fn next(&self, state: usize, is_set: impl Fn(u32) -> bool) -> usize {
        let mut link = self.roots[state];
        while !link.is_state() {
            let node = &self.nodes[link.number()];
            link = if is_set(node.bit) { node.high } else { node.low };
        }
        link.number()
    }
}

/// The paper's three-valued output: ⊤, ⊥ or neither.
pub(crate) type Outcome = Option<bool>;

/// A minimal six-valued monitor, with reduced diagrams and its states in the runtime's order.
#[derive(Clone, Debug)]
pub(crate) struct Minimal {
    pub machine: Machine,
    pub initial: usize,
    pub verdicts: Vec<Verdict>,
}

impl Minimal {
    pub fn outcome(&self, state: usize) -> Outcome {
        match self.verdicts[state] {
            Verdict::True => Some(true),
            Verdict::False => Some(false),
            _ => None,
        }
    }
}
