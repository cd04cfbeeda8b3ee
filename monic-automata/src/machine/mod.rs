//! Deterministic machines whose transitions are decision diagrams, and the steps that every
//! construction shares: exploration, product, six-valued refinement and minimisation.

mod explore;
mod judgement;
mod minimize;
mod partition;
mod prefix_tree;
mod product;
mod sink;
mod six_valued;

pub(crate) use explore::{Explored, explore, explore_residuals};
pub(crate) use judgement::Judgement;
pub(crate) use prefix_tree::PrefixTree;
pub(crate) use product::{conjunction, exclusive_or};
pub(crate) use six_valued::Reaching;

use monic_runtime::Verdict;

use crate::bdd::{Bdd, Bit};
use crate::graph::Graph;
use crate::id::{Ids, id, packed};

id! {
    /// A state's position in its monitor.
    pub struct StateId;
}

impl StateId {
    /// The initial state of a machine that is not minimised yet.
    pub(crate) const FIRST: Self = Self(0);
}

id! {
    /// A node's position in its machine.
    pub(crate) struct NodeId;
}

/// A state or a diagram node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Target {
    State(StateId),
    Node(NodeId),
}

/// A [`Target`] in one word, so that it can index a slice: its id, then a bit that is set for a
/// node.
#[derive(Clone, Copy, Debug, Eq)]
pub(crate) struct Link(u32);

packed!(Link);

impl Link {
    #[inline(always)]
    pub const fn state(state: StateId) -> Self {
        Self(state.0 << 1)
    }

    #[inline(always)]
    pub fn node(node: NodeId) -> Self {
        Self(node.0 << 1 | 1)
    }

    #[inline(always)]
    pub fn target(self) -> Target {
        if self.0 & 1 == 0 {
            Target::State(StateId(self.0 >> 1))
        } else {
            Target::Node(NodeId(self.0 >> 1))
        }
    }
}

/// Tests one bit of the letter. Bits increase along every path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Node {
    pub bit: Bit,
    pub low: Link,
    pub high: Link,
}

/// A complete transition function.
#[derive(Clone, Debug, Default)]
pub(crate) struct Machine {
    /// Each state's diagram.
    pub roots: Vec<Link>,
    /// Each comes after the nodes that it points to.
    pub nodes: Vec<Node>,
}

impl Machine {
    pub fn states(&self) -> Ids<StateId> {
        StateId::all(self.roots.len())
    }

    /// The length of a slice that every link can index.
    pub fn links(&self) -> usize {
        2 * self.roots.len().max(self.nodes.len())
    }

    pub fn add_node(&mut self, node: Node) -> Link {
        debug_assert!(node.bit.0 < self.top(node.low).0 && node.bit.0 < self.top(node.high).0);
        self.nodes.push(node);
        Link::node(NodeId::new(self.nodes.len() - 1))
    }

    /// Calls `visit` with each state or node and a link that leaves it.
    pub fn for_each_arc(&self, mut visit: impl FnMut(Link, Link)) {
        for state in self.states() {
            visit(Link::state(state), self.roots[state]);
        }
        for node in NodeId::all(self.nodes.len()) {
            let Node { low, high, .. } = self.nodes[node];
            visit(Link::node(node), low);
            visit(Link::node(node), high);
        }
    }

    /// From each link to the states and nodes that point to it.
    pub fn reversed(&self) -> Graph<Link> {
        let mut graph = Graph::new(self.links(), self.roots.len() + 2 * self.nodes.len());
        self.for_each_arc(|from, to| graph.add(to, from));
        graph
    }

    /// The bit that `link` tests first, or one above all others for a state.
    #[inline(always)]
    pub fn top(&self, link: Link) -> Bit {
        match link.target() {
            Target::State(_) => Bit(u32::MAX),
            Target::Node(node) => self.nodes[node].bit,
        }
    }

    /// Where `link` leads with `bit` clear and set, if it tests no lower bit.
    #[inline(always)]
    pub fn branches(&self, link: Link, bit: Bit) -> (Link, Link) {
        if let Target::Node(node) = link.target() {
            let node = &self.nodes[node];
            if node.bit == bit {
                return (node.low, node.high);
            }
        }
        (link, link)
    }

    pub fn next(&self, state: StateId, is_set: impl Fn(Bit) -> bool) -> StateId {
        let mut link = self.roots[state];
        loop {
            match link.target() {
                Target::State(next) => return next,
                Target::Node(node) => {
                    let node = &self.nodes[node];
                    link = if is_set(node.bit) { node.high } else { node.low };
                }
            }
        }
    }
}

/// The paper's three-valued output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    /// ⊤: every continuation satisfies the specification.
    Good,
    /// ⊥: every continuation violates it.
    Bad,
    Open,
}

impl Outcome {
    /// The outcome where every continuation has this truth value.
    pub fn settled(satisfied: bool) -> Self {
        if satisfied { Self::Good } else { Self::Bad }
    }

    /// The outcome of a constant, and [`Self::Open`] for any other function.
    pub fn of(f: Bdd) -> Self {
        match f.as_constant() {
            Some(value) => Self::settled(value),
            None => Self::Open,
        }
    }
}

/// A minimal six-valued monitor, with reduced diagrams.
#[derive(Clone, Debug)]
pub(crate) struct Minimal {
    pub machine: Machine,
    pub initial: StateId,
    /// For each state. They are sorted as the runtime's `VERDICT_ORDER` says.
    pub verdicts: Vec<Verdict>,
    /// If runs end: how many undecided states a run may end in. They come first. A monitor with an
    /// undecided state then has a `True` and a `False` one too, which no step needs to lead to.
    pub passing: Option<usize>,
}

impl Minimal {
    /// Whether a run that ends in `state` passes; for endless runs, whether it is satisfied there.
    pub fn passes(&self, state: StateId) -> bool {
        state.index() < self.passing.unwrap_or(0) || self.verdicts[state] == Verdict::True
    }

    pub fn outcome(&self, state: StateId) -> Outcome {
        match self.verdicts[state] {
            Verdict::True => Outcome::Good,
            Verdict::False => Outcome::Bad,
            _ => Outcome::Open,
        }
    }
}
