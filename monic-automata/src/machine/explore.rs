//! The symbolic subset construction.
//!
//! A state is a BDD with the letter's bits on top. The functions below the last of them are its
//! *residuals*: what remains to be satisfied after the step. The part above is the state's decision
//! diagram. So no letter is ever listed.

use super::{Link, Machine, Node, Outcome, StateId};
use crate::bdd::{Bdd, Manager};
use crate::id::IdMap;
use crate::limits::Limited;

pub(crate) struct Explored {
    /// It starts in [`StateId::FIRST`], and its states are in order of their shortest prefixes.
    pub machine: Machine,
    /// The BDD by which each state is known.
    pub states: Vec<Bdd>,
}

impl Explored {
    /// The outcomes, as far as the states are constants.
    pub fn constant_outcomes(&self) -> Vec<Outcome> {
        self.states.iter().map(|&state| Outcome::of(state)).collect()
    }
}

/// Explores from the state `initial`; `unfold` turns a residual into a state.
pub(crate) fn explore(
    bdd: &mut Manager,
    initial: Bdd,
    unfold: impl FnMut(&mut Manager, Bdd) -> Bdd,
) -> Limited<Explored> {
    explore_by(Identity::Unfolding, bdd, initial, unfold)
}

/// The same from the residual `initial`, with a state for each residual. Where a run may end, two
/// residuals that agree on every further step can still differ.
pub(crate) fn explore_residuals(
    bdd: &mut Manager,
    initial: Bdd,
    unfold: impl FnMut(&mut Manager, Bdd) -> Bdd,
) -> Limited<Explored> {
    explore_by(Identity::Residual, bdd, initial, unfold)
}

/// By which BDD a state is known.
#[derive(Clone, Copy)]
enum Identity {
    Residual,
    Unfolding,
}

fn explore_by(
    identity: Identity,
    bdd: &mut Manager,
    initial: Bdd,
    unfold: impl FnMut(&mut Manager, Bdd) -> Bdd,
) -> Limited<Explored> {
    let machine = Machine { roots: Vec::with_capacity(8), nodes: Vec::with_capacity(32) };
    let found = Explored { machine, states: Vec::with_capacity(8) };
    let mut explorer =
        Explorer { identity, bdd, unfold, found, links: IdMap::new(), ids: IdMap::new() };
    explorer.bdd.check()?;
    explorer.state(initial)?;
    while let Some(&state) = explorer.found.states.get(explorer.found.machine.roots.len()) {
        let unfolding = match identity {
            Identity::Residual => explorer.unfold(state)?,
            Identity::Unfolding => state,
        };
        let root = explorer.diagram(unfolding)?;
        explorer.found.machine.roots.push(root);
    }
    explorer.bdd.budget().spend(explorer.found.machine.nodes.len())?;
    Ok(explorer.found)
}

struct Explorer<'a, 'b, F> {
    identity: Identity,
    bdd: &'a mut Manager<'b>,
    unfold: F,
    /// The states that have no root yet are still to be explored.
    found: Explored,
    /// From a BDD inside a state to its diagram.
    links: IdMap<Bdd, Link>,
    /// The inverse of `found.states`.
    ids: IdMap<Bdd, StateId>,
}

impl<F: FnMut(&mut Manager, Bdd) -> Bdd> Explorer<'_, '_, F> {
    fn unfold(&mut self, residual: Bdd) -> Limited<Bdd> {
        let unfolding = (self.unfold)(self.bdd, residual);
        self.bdd.checked(unfolding)
    }

    fn state(&mut self, state: Bdd) -> Limited<StateId> {
        if let Some(id) = self.ids.get(state) {
            return Ok(id);
        }
        let id = StateId::new(self.found.states.len());
        self.found.states.push(state);
        self.ids.insert(state, id);
        self.bdd.budget().admit(self.found.states.len(), self.found.machine.nodes.len())?;
        Ok(id)
    }

    fn diagram(&mut self, f: Bdd) -> Limited<Link> {
        if let Some(link) = self.links.get(f) {
            return Ok(link);
        }
        let (var, low, high) = self.bdd.split(f);
        let link = if var.is_letter() {
            let node = Node { bit: var.bit(), low: self.diagram(low)?, high: self.diagram(high)? };
            self.found.machine.add_node(node)
        } else {
            let state = match self.identity {
                Identity::Residual => f,
                Identity::Unfolding => self.unfold(f)?,
            };
            Link::state(self.state(state)?)
        };
        self.links.insert(f, link);
        Ok(link)
    }
}
