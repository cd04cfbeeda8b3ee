//! Steps of which only a part is known.

use std::collections::HashSet;

use super::MinimalMonitor;
use crate::machine::{StateId, Target};

impl MinimalMonitor {
    /// Whether the state after `state` depends on the bits of the letter for which `value` is `None`.
    pub fn depends_on_unknown(
        &self,
        state: StateId,
        value: impl Fn(usize) -> Option<bool>,
    ) -> bool {
        let machine = &self.minimal.machine;
        let mut pending = vec![machine.roots[state]];
        let mut visited = HashSet::new();
        let mut targets = 0;
        while let Some(link) = pending.pop() {
            if !visited.insert(link) {
                continue;
            }
            let Target::Node(node) = link.target() else {
                targets += 1;
                continue;
            };
            let node = machine.nodes[node];
            match value(node.bit.index()) {
                Some(true) => pending.push(node.high),
                Some(false) => pending.push(node.low),
                None => pending.extend([node.low, node.high]),
            }
        }
        targets > 1
    }
}
