//! The symbolic subset construction.
//!
//! A state is a BDD with the letter's bits on top. The nodes below the last of them are what
//! remains to be satisfied after the step, and the part above is the state's decision diagram. So
//! no letter is ever listed.

use super::{Link, Machine, Node};
use crate::bdd::{Bdd, Manager};
use crate::interner::NumberMap;
use crate::limits::Limited;

pub(crate) struct Explored {
    /// Its initial state is 0, and states are in order of their shortest prefixes.
    pub machine: Machine,
    /// Each state's BDD.
    pub states: Vec<Bdd>,
}

/// Explores from `initial`; `unfold` turns what remains after a step into a state.
pub(crate) fn explore(
    bdd: &mut Manager,
    initial: Bdd,
    unfold: impl FnMut(&mut Manager, Bdd) -> Bdd,
) -> Limited<Explored> {
    let machine = Machine { roots: Vec::with_capacity(8), nodes: Vec::with_capacity(32) };
    let found = Explored { machine, states: Vec::with_capacity(8) };
    let mut explorer =
        Explorer { bdd, unfold, found, links: NumberMap::default(), numbers: NumberMap::default() };
    explorer.state(initial)?;
    while let Some(&state) = explorer.found.states.get(explorer.found.machine.roots.len()) {
        let root = explorer.diagram(state)?;
        explorer.found.machine.roots.push(root);
    }
    explorer.bdd.budget().spend(explorer.found.machine.nodes.len())?;
    Ok(explorer.found)
}

struct Explorer<'a, 'b, F> {
    bdd: &'a mut Manager<'b>,
    unfold: F,
    found: Explored,
    /// From a BDD inside a state to its diagram.
    links: NumberMap,
    /// From a state's BDD to its number.
    numbers: NumberMap,
}

impl<F: FnMut(&mut Manager, Bdd) -> Bdd> Explorer<'_, '_, F> {
    fn state(&mut self, state: Bdd) -> Limited<Link> {
        self.bdd.check()?;
        if let Some(number) = self.numbers.get(state.0) {
            return Ok(Link::state(number as usize));
        }
        let number = self.found.states.len();
        self.bdd.budget().admit(number + 1, self.found.machine.nodes.len())?;
        self.numbers.insert(state.0, number as u32);
        self.found.states.push(state);
        Ok(Link::state(number))
    }

    fn diagram(&mut self, f: Bdd) -> Limited<Link> {
        if let Some(link) = self.links.get(f.0) {
            return Ok(Link(link));
        }
        let (var, low, high) = self.bdd.split(f);
        let link = if var.is_letter() {
            let node = Node { bit: var.0, low: self.diagram(low)?, high: self.diagram(high)? };
            self.found.machine.nodes.push(node);
            Link::node(self.found.machine.nodes.len() - 1)
        } else {
            let state = (self.unfold)(self.bdd, f);
            self.state(state)?
        };
        self.links.insert(f.0, link.0);
        Ok(link)
    }
}
