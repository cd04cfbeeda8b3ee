//! Minimisation by partition refinement on decision diagrams.
//!
//! A state's signature is its diagram with blocks for leaves. When a block splits, its largest part
//! keeps the name (Hopcroft's rule), and only signatures above a renamed state are computed again,
//! as in Jacobs and Wißmann, *Fast coalgebraic bisimilarity minimization*.

use monic_runtime::__private::VERDICT_ORDER;
use monic_runtime::Verdict;

use super::partition::{Block, Partition};
use super::{Link, Machine, Minimal, Node, NodeId, Outcome, StateId, Target, six_valued};
use crate::bdd::Bit;
use crate::graph::Graph;
use crate::id::{Id, IdMap};
use crate::interner::Interner;
use crate::limits::{Budget, Limited};

impl Machine {
    /// The minimal six-valued monitor of a three-valued one, all of whose states are reachable.
    pub fn minimize(
        &self,
        initial: StateId,
        outcomes: &[Outcome],
        budget: &Budget,
    ) -> Limited<Minimal> {
        debug_assert_eq!(outcomes.len(), self.roots.len());
        let reversed = self.reversed();
        let verdicts = six_valued::refine(outcomes, &reversed);
        if is_final(verdicts[initial]) {
            return Ok(Minimal::constant(verdicts[initial]));
        }
        let by_verdict: [Vec<_>; 6] = VERDICT_ORDER
            .map(|verdict| self.states().filter(|&state| verdicts[state] == verdict).collect());
        let mut partition = Partition::new(&by_verdict);
        let suspects = self.states().filter(|&state| !is_final(verdicts[state])).collect();
        self.refine(&mut partition, suspects, &reversed, budget)?;

        let quotient = self.quotient(&partition, by_verdict.iter().flatten().copied());
        Ok(Minimal {
            initial: quotient.new_ids[initial],
            verdicts: quotient.representatives.iter().map(|&state| verdicts[state]).collect(),
            machine: quotient.machine,
        })
    }

    /// Splits blocks until the states in each have the same signature. Only a block that holds one
    /// of the `suspects` may need it at first.
    fn refine(
        &self,
        partition: &mut Partition,
        mut suspects: Vec<StateId>,
        reversed: &Graph<Link>,
        budget: &Budget,
    ) -> Limited<()> {
        let mut signatures = Signatures::new(self);
        let mut changed = Vec::new();
        let mut renamed = Vec::new();
        let mut stale = Vec::new();
        while !suspects.is_empty() {
            budget.spend(suspects.len() + std::mem::take(&mut signatures.computed))?;
            budget.admit(0, signatures.nodes.len / 2)?;
            changed.clear();
            for state in suspects.drain(..) {
                let block = partition.block_of[state];
                if partition.size(block) > 1 {
                    let signature = signatures.of(self.roots[state], &partition.block_of);
                    changed.push(Changed { block, signature, state });
                }
            }
            changed.sort_unstable_by_key(Changed::sort_key);
            for in_block in changed.chunk_by(|a, b| a.block == b.block) {
                let parts = in_block.chunk_by(|a, b| a.signature == b.signature);
                let parts = parts.map(|part| part.iter().map(|changed| changed.state));
                partition.split(in_block[0].block, parts, &mut renamed);
            }

            // The signatures above a renamed state are out of date.
            stale.extend(renamed.drain(..).map(Link::state));
            while let Some(link) = stale.pop() {
                for parent in reversed.targets(link) {
                    match parent.target() {
                        Target::State(state) => suspects.push(state),
                        Target::Node(node) if signatures.known.remove(node) => stale.push(parent),
                        Target::Node(_) => {}
                    }
                }
            }
        }
        Ok(())
    }

    /// Makes a state of each block, numbered in the `order` in which their members first come.
    fn quotient(&self, partition: &Partition, order: impl Iterator<Item = StateId>) -> Quotient {
        let mut block_ids = IdMap::<Block, StateId>::new();
        let mut representatives = Vec::with_capacity(partition.blocks());
        let mut new_ids = vec![StateId::FIRST; self.roots.len()];
        for state in order {
            let block = partition.block_of[state];
            new_ids[state] = match block_ids.get(block) {
                Some(id) => id,
                None => {
                    let id = StateId::new(representatives.len());
                    block_ids.insert(block, id);
                    representatives.push(state);
                    id
                }
            };
        }
        let mut reduced = Signatures::new(self);
        let roots =
            representatives.iter().map(|&state| reduced.of(self.roots[state], &new_ids)).collect();
        Quotient {
            machine: Machine { roots, nodes: reduced.into_nodes() },
            new_ids,
            representatives,
        }
    }
}

/// Whether a verdict never changes. All states with such a verdict are alike.
fn is_final(verdict: Verdict) -> bool {
    matches!(verdict, Verdict::True | Verdict::False | Verdict::Inconclusive)
}

struct Quotient {
    machine: Machine,
    /// For each old state.
    new_ids: Vec<StateId>,
    /// For each new state, an old one.
    representatives: Vec<StateId>,
}

/// A state whose signature has changed.
struct Changed {
    block: Block,
    signature: Link,
    state: StateId,
}

impl Changed {
    /// By block, and then by signature. Unoptimised, one word compares far faster than a pair.
    fn sort_key(&self) -> u64 {
        (self.block.0 as u64) << 32 | self.signature.0 as u64
    }
}

/// Reduced diagrams with renamed leaves, computed on demand.
struct Signatures<'a> {
    originals: &'a [Node],
    /// Bit, low link and high link.
    nodes: Interner,
    /// For a node of the machine. If one is missing, so are all above it.
    known: IdMap<NodeId, Link>,
    /// How many were computed since the budget was last charged.
    computed: usize,
}

impl<'a> Signatures<'a> {
    fn new(machine: &'a Machine) -> Self {
        Self {
            originals: &machine.nodes,
            nodes: Interner::with_capacity(32),
            known: IdMap::with_capacity(machine.nodes.len()),
            computed: 0,
        }
    }

    /// The diagram at `link`, with each state replaced by the one that has the number of its name.
    fn of(&mut self, link: Link, names: &[impl Id]) -> Link {
        let node = match link.target() {
            Target::State(state) => return Link::state(StateId(names[state].pack())),
            Target::Node(node) => node,
        };
        if let Some(known) = self.known.get(node) {
            return known;
        }
        let Node { bit, low, high } = self.originals[node];
        let low = self.of(low, names);
        let high = self.of(high, names);
        let signature = if low == high {
            low
        } else {
            Link::node(NodeId(self.nodes.intern(bit.0, low.0, high.0)))
        };
        self.known.insert(node, signature);
        self.computed += 1;
        signature
    }

    fn into_nodes(self) -> Vec<Node> {
        let node =
            |&[bit, low, high]: &[u32; 3]| Node { bit: Bit(bit), low: Link(low), high: Link(high) };
        self.nodes.items[..self.nodes.len].iter().map(node).collect()
    }
}
