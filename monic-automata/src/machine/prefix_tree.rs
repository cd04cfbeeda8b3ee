//! A shortest prefix for every state, by breadth-first search through the diagrams.

use super::{Link, Machine, StateId, Target};
use crate::bdd::Letter;

pub(crate) struct PrefixTree<'a> {
    machine: &'a Machine,
    initial: Link,
    /// For each link, the state or node through which it was first reached.
    parents: Vec<Option<Link>>,
    /// The states that a prefix leads to, by the length of the shortest.
    pub states: Vec<StateId>,
}

impl<'a> PrefixTree<'a> {
    pub fn new(machine: &'a Machine, initial: StateId) -> Self {
        let mut parents = vec![None; machine.links()];
        let mut states = vec![initial];
        let initial = Link::state(initial);
        parents[initial] = Some(initial);
        let mut pending = Vec::new();
        let mut done = 0;
        while let Some(&state) = states.get(done) {
            done += 1;
            pending.push((Link::state(state), machine.roots[state]));
            while let Some((parent, link)) = pending.pop() {
                if parents[link].is_some() {
                    continue;
                }
                parents[link] = Some(parent);
                match link.target() {
                    Target::State(state) => states.push(state),
                    Target::Node(node) => {
                        // Clear bits first, so that a step shows only the names that matter.
                        pending.push((link, machine.nodes[node].high));
                        pending.push((link, machine.nodes[node].low));
                    }
                }
            }
        }
        Self { machine, initial, parents, states }
    }

    /// The prefix that leads to `state`, which is one of [`Self::states`].
    pub fn letters(&self, state: StateId) -> Vec<Letter> {
        let mut letters = Vec::new();
        let mut letter = Letter::new();
        let mut link = Link::state(state);
        while link != self.initial {
            let parent = self.parents[link].expect("a prefix leads to the state");
            match parent.target() {
                Target::State(_) => {
                    letter.reverse();
                    letters.push(std::mem::take(&mut letter));
                }
                Target::Node(node) => {
                    let node = self.machine.nodes[node];
                    if node.low != link {
                        letter.push(node.bit);
                    }
                }
            }
            link = parent;
        }
        letters.reverse();
        letters
    }
}
