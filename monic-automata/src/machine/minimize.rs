//! Minimisation by partition refinement on decision diagrams.
//!
//! A state's signature is its diagram with blocks for leaves. When a block splits, its largest part
//! keeps the name (Hopcroft's rule), and only signatures above a renamed state are computed again,
//! as in Jacobs and Wißmann, *Fast coalgebraic bisimilarity minimization*.

use std::ops::Range;

use monic_runtime::__private::VERDICT_ORDER;
use monic_runtime::Verdict;

use super::{Link, Machine, Minimal, Node, Outcome, six_valued};
use crate::graph::Graph;
use crate::interner::Interner;
use crate::limits::{Budget, Limited};

impl Machine {
    /// The minimal six-valued monitor of a three-valued one, all of whose states are reachable.
    pub fn minimize(
        &self,
        initial: usize,
        outcomes: &[Outcome],
        budget: &Budget,
    ) -> Limited<Minimal> {
        let reversed = self.reversed();
        let verdicts = six_valued::refine(outcomes, &reversed);
        if verdicts[initial] == Verdict::Inconclusive || outcomes[initial].is_some() {
            return Ok(Minimal::constant(verdicts[initial]));
        }
        let mut partition = Partition::by_verdict(&verdicts);
        partition.refine(self, &verdicts, &reversed, budget)?;
        Ok(self.quotient(initial, &verdicts, &partition))
    }

    fn quotient(&self, initial: usize, verdicts: &[Verdict], partition: &Partition) -> Minimal {
        const UNNUMBERED: usize = usize::MAX;
        let mut numbers = vec![UNNUMBERED; partition.blocks.len()];
        let mut representatives = Vec::with_capacity(numbers.len());
        for verdict in VERDICT_ORDER {
            for state in (0..verdicts.len()).filter(|&state| verdicts[state] == verdict) {
                let number = &mut numbers[partition.block_of[state] as usize];
                if *number == UNNUMBERED {
                    *number = representatives.len();
                    representatives.push(state);
                }
            }
        }
        let renamed: Vec<_> =
            partition.block_of.iter().map(|&block| numbers[block as usize] as u32).collect();
        let mut reduced = Signatures::new(self);
        let roots =
            representatives.iter().map(|&state| reduced.of(self.roots[state], &renamed)).collect();
        let nodes = &reduced.nodes.items[..reduced.nodes.len];
        let nodes =
            nodes.iter().map(|&[bit, low, high]| Node { bit, low: Link(low), high: Link(high) });
        Minimal {
            machine: Machine { roots, nodes: nodes.collect() },
            initial: renamed[initial] as usize,
            verdicts: representatives.iter().map(|&state| verdicts[state]).collect(),
        }
    }
}

impl Minimal {
    pub fn constant(verdict: Verdict) -> Self {
        let machine = Machine { roots: vec![Link::state(0)], nodes: Vec::new() };
        Self { machine, initial: 0, verdicts: vec![verdict] }
    }
}

/// Reduced diagrams with renamed leaves, computed on demand.
struct Signatures<'a> {
    machine: &'a [Node],
    nodes: Interner,
    /// For each node of the machine, or `STALE`. The nodes above a stale one are stale too.
    known: Box<[u32]>,
    computed: usize,
}

const STALE: u32 = u32::MAX;

impl<'a> Signatures<'a> {
    fn new(machine: &'a Machine) -> Self {
        let (nodes, known) = (Interner::with_capacity(32), vec![STALE; machine.nodes.len()].into());
        Self { machine: &machine.nodes, nodes, known, computed: 0 }
    }

    fn of(&mut self, link: Link, names: &[u32]) -> Link {
        let number = link.number();
        if link.is_state() {
            return Link::state(names[number] as usize);
        }
        if self.known[number] == STALE {
            let Node { bit, low, high } = self.machine[number];
            let (low, high) = (self.of(low, names).0, self.of(high, names).0);
            self.known[number] = if low == high {
                low
            } else {
                Link::node(self.nodes.intern(bit, low, high) as usize).0
            };
            self.computed += 1;
        }
        Link(self.known[number])
    }
}

struct Partition {
    block_of: Box<[u32]>,
    /// The states, block by block.
    members: Box<[u32]>,
    /// Each state's place in `members`.
    place: Box<[u32]>,
    blocks: Vec<Range<u32>>,
}

/// A state whose signature has changed: its block and that signature in one word, and itself.
type Changed = (u64, u32);

impl Partition {
    fn by_verdict(verdicts: &[Verdict]) -> Self {
        let (mut members, mut blocks) =
            (Vec::with_capacity(verdicts.len()), Vec::with_capacity(16));
        let mut block_of: Box<[u32]> = vec![0; verdicts.len()].into();
        let mut place = block_of.clone();
        for verdict in VERDICT_ORDER {
            let start = members.len() as u32;
            for state in (0..verdicts.len()).filter(|&state| verdicts[state] == verdict) {
                (block_of[state], place[state]) = (blocks.len() as u32, members.len() as u32);
                members.push(state as u32);
            }
            blocks.push(start..members.len() as u32);
        }
        Self { block_of, members: members.into(), place, blocks }
    }

    fn refine(
        &mut self,
        machine: &Machine,
        verdicts: &[Verdict],
        reversed: &Graph,
        budget: &Budget,
    ) -> Limited<()> {
        let mut signatures = Signatures::new(machine);
        let can_split = |&state: &u32| {
            !matches!(
                verdicts[state as usize],
                Verdict::True | Verdict::False | Verdict::Inconclusive
            )
        };
        let mut suspects: Vec<u32> = (0..verdicts.len() as u32).filter(can_split).collect();
        let (mut changed, mut pending) = (Vec::<Changed>::new(), Vec::new());
        while !suspects.is_empty() {
            budget.spend(suspects.len() + std::mem::take(&mut signatures.computed))?;
            budget.admit(0, signatures.nodes.len / 2)?;
            changed.clear();
            for state in suspects.drain(..) {
                let block = self.block_of[state as usize];
                if self.blocks[block as usize].len() > 1 {
                    let signature = signatures.of(machine.roots[state as usize], &self.block_of);
                    changed.push((u64::from(block) << 32 | u64::from(signature.0), state));
                }
            }
            changed.sort_unstable_by_key(|&(key, _)| key);
            for block in changed.chunk_by(|a, b| a.0 >> 32 == b.0 >> 32) {
                self.split(block, &mut pending);
            }
            while let Some(Link(link)) = pending.pop() {
                for parent in reversed.targets(link) {
                    let parent = Link(parent);
                    if parent.is_state() {
                        suspects.push(parent.number() as u32);
                    } else if std::mem::replace(&mut signatures.known[parent.number()], STALE)
                        != STALE
                    {
                        pending.push(parent);
                    }
                }
            }
        }
        Ok(())
    }

    /// Splits one block into its unchanged states and one part per new signature.
    fn split(&mut self, changed: &[Changed], renamed: &mut Vec<Link>) {
        let block = self.block_of[changed[0].1 as usize] as usize;
        let mut rest = self.blocks[block].clone();
        let mut largest = 0..0;
        for part in changed.chunk_by(|a, b| a.0 == b.0) {
            let end = rest.end;
            for &(_, state) in part {
                rest.end -= 1;
                let (from, other) = (self.place[state as usize], self.members[rest.end as usize]);
                (self.members[from as usize], self.place[other as usize]) = (other, from);
                (self.members[rest.end as usize], self.place[state as usize]) = (state, rest.end);
            }
            self.contest(&mut largest, rest.end..end, renamed);
        }
        self.contest(&mut largest, rest, renamed);
        self.blocks[block] = largest;
    }

    /// Keeps the larger of two parts in `largest`, and makes the other a new block.
    fn contest(&mut self, largest: &mut Range<u32>, mut part: Range<u32>, renamed: &mut Vec<Link>) {
        if part.len() > largest.len() {
            std::mem::swap(largest, &mut part);
        }
        if !part.is_empty() {
            for &state in &self.members[part.start as usize..part.end as usize] {
                self.block_of[state as usize] = self.blocks.len() as u32;
                renamed.push(Link::state(state as usize));
            }
            self.blocks.push(part);
        }
    }
}
