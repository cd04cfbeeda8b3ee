//! Minimisation by partition refinement on decision diagrams.
//!
//! A state's signature is its diagram with blocks for leaves. When a block splits, its largest part
//! keeps the name (Hopcroft's rule), and only signatures above a renamed state are computed again,
//! as in Jacobs and Wißmann, *Fast coalgebraic bisimilarity minimization*.

use super::judgement::{Judged, Judgement};
use super::partition::{Block, Partition};
use super::{Link, Machine, Minimal, Node, NodeId, StateId, Target};
use crate::bdd::Bit;
use crate::id::{Id, IdMap};
use crate::interner::Interner;
use crate::limits::{Budget, Limited};

impl Machine {
    /// The minimal six-valued monitor of a machine all of whose states are reachable.
    pub fn minimize(
        self,
        initial: StateId,
        judgement: Judgement,
        budget: &Budget,
    ) -> Limited<Minimal> {
        let judged = Judged::new(self, judgement);
        if judged.is_sink(initial) {
            return Ok(judged.constant(initial));
        }
        let groups = judged.groups();
        let mut partition = Partition::new(&groups);
        judged.refine(&mut partition, budget)?;
        let (minimal, _) = judged.quotient(initial, &groups, &partition);
        Ok(minimal)
    }

    /// The same, but no two undecided states are merged. They come first, and for each the result
    /// says which state it was.
    pub fn merge_sinks(self, initial: StateId, judgement: Judgement) -> (Minimal, Vec<StateId>) {
        let judged = Judged::new(self, judgement);
        if judged.is_sink(initial) {
            return (judged.constant(initial), Vec::new());
        }
        let mut groups = Vec::new();
        for group in judged.groups() {
            if group.iter().all(|&state| judged.is_sink(state)) {
                groups.push(group);
            } else {
                groups.extend(group.into_iter().map(|state| vec![state]));
            }
        }
        let (minimal, mut originals) = judged.quotient(initial, &groups, &Partition::new(&groups));
        originals.retain(|&state| !judged.is_sink(state));
        (minimal, originals)
    }
}

impl Judged {
    /// The monitor that has the verdict of `sink` from the start.
    fn constant(&self, sink: StateId) -> Minimal {
        Minimal {
            machine: Machine { roots: vec![Link::state(StateId::FIRST)], nodes: Vec::new() },
            initial: StateId::FIRST,
            verdicts: vec![self.verdicts[sink]],
            passing: self.passing_among(&[]),
        }
    }

    /// If runs end: how many of `states` are undecided and let a run end.
    fn passing_among(&self, states: &[StateId]) -> Option<usize> {
        let passes = self.passes.as_ref()?;
        Some(states.iter().filter(|&&state| passes[state] && !self.is_sink(state)).count())
    }

    /// Splits blocks until the states in each have the same signature.
    fn refine(&self, partition: &mut Partition, budget: &Budget) -> Limited<()> {
        let machine = &self.machine;
        // The states whose signatures may have changed.
        let mut suspects: Vec<_> = machine.states().filter(|&state| !self.is_sink(state)).collect();
        let mut signatures = Signatures::new(machine);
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
                    let signature = signatures.of(machine.roots[state], &partition.block_of);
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
                for parent in self.reversed.targets(link) {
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

    /// Makes a state of each block, numbered in the order in which their members stand in `groups`.
    /// Also gives an old state for each new one.
    fn quotient(
        &self,
        initial: StateId,
        groups: &[Vec<StateId>],
        partition: &Partition,
    ) -> (Minimal, Vec<StateId>) {
        let machine = &self.machine;
        let mut block_ids = IdMap::<Block, StateId>::new();
        let mut representatives = Vec::with_capacity(partition.blocks());
        let mut new_ids = vec![StateId::FIRST; machine.roots.len()];
        for &state in groups.iter().flatten() {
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
        let mut reduced = Signatures::new(machine);
        let roots = representatives
            .iter()
            .map(|&state| reduced.of(machine.roots[state], &new_ids))
            .collect();
        let minimal = Minimal {
            machine: Machine { roots, nodes: reduced.into_nodes() },
            initial: new_ids[initial],
            verdicts: representatives.iter().map(|&state| self.verdicts[state]).collect(),
            passing: self.passing_among(&representatives),
        };
        (minimal, representatives)
    }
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
