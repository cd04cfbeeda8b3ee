//! A shortest prefix for every state, by breadth-first search through the diagrams.

use super::{Link, Machine};

pub(crate) struct PrefixTree<'a> {
    machine: &'a Machine,
    initial: Link,
    /// For each link, the state or node through which it was first reached.
    parents: Vec<Option<Link>>,
    /// The states, by the length of their prefixes.
    pub states: Vec<usize>,
}

impl<'a> PrefixTree<'a> {
    pub fn new(machine: &'a Machine, initial: usize) -> Self {
        let mut parents = vec![None; machine.links()];
        let mut states = vec![initial];
        let initial = Link::state(initial);
        parents[initial.0 as usize] = Some(initial);
        let (mut pending, mut done) = (Vec::new(), 0);
        while let Some(&state) = states.get(done) {
            done += 1;
            pending.push((Link::state(state), machine.roots[state]));
            while let Some((parent, link)) = pending.pop() {
                if parents[link.0 as usize].is_some() {
                    continue;
                }
                parents[link.0 as usize] = Some(parent);
                if link.is_state() {
                    states.push(link.number());
                } else {
                    // Clear bits first, so that a step shows only the names that matter.
                    let node = machine.nodes[link.number()];
                    pending.extend([(link, node.high), (link, node.low)]);
                }
            }
        }
        Self { machine, initial, parents, states }
    }

    /// The prefix that leads to `state`: for each step, the bits that are set, in order.
    pub fn letters(&self, state: usize) -> Vec<Vec<usize>> {
        let (mut letters, mut bits) = (Vec::new(), Vec::new());
        let mut link = Link::state(state);
        while let Some(parent) = self.parents[link.0 as usize].filter(|_| link != self.initial) {
            if parent.is_state() {
                bits.reverse();
                letters.push(std::mem::take(&mut bits));
            } else if self.machine.nodes[parent.number()].low != link {
                bits.push(self.machine.top(parent) as usize);
            }
            link = parent;
        }
        letters.reverse();
        letters
    }
}
