//! Decides which subsets of a Büchi automaton's states accept every word, by Safra's construction
//! with Piterman's compact trees and priorities on edges. As in Schewe and Varghese, each node
//! awaits one acceptance set at a time, which is far smaller than degeneralising first.
//!
//! Unlike theirs, it builds no whole parity automaton. All subsets in one component of the subset
//! automaton are universal or none is, and none is if the component can be left for one that is
//! not. So it determinises only the components that remain, and stops at the first rejecting cycle.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::rc::Rc;

use super::Move;
use super::cycles::{Arc, states_on_cycles};
use crate::bdd::{Bdd, Manager};
use crate::graph::Graph;
use crate::limits::Limited;
use crate::machine::{Link, Machine, Outcome, PrefixTree};
use crate::syntax::automaton::{Acceptance, EdgeSet};

/// A generalised Büchi automaton, all of whose states have an accepting run.
pub(super) struct Buchi<'a> {
    pub moves: Vec<Vec<Move<'a>>>,
    pub starts: Vec<u32>,
    pub sets: Vec<EdgeSet>,
}

/// Sets the outcome of every universal state of `subsets`, the subset automaton of `buchi`.
pub(super) fn mark_universal(
    bdd: &mut Manager,
    buchi: &Buchi,
    subsets: &Machine,
    outcomes: &mut [Outcome],
) -> Limited<()> {
    let mut graph = Graph::new(subsets.links(), subsets.links());
    subsets.for_each_arc(|from, to| graph.add(from.0, to.0));
    let (component_of, count) = graph.components();
    let mut components = vec![Vec::new(); count];
    subsets.for_each_arc(|from, to| {
        components[component_of[from.0 as usize] as usize].push((from, to))
    });

    let prefixes = PrefixTree::new(subsets, 0);
    let mut universal = vec![false; count];
    for (component, arcs) in components.iter().enumerate().filter(|(_, arcs)| !arcs.is_empty()) {
        let of = |link: Link| component_of[link.0 as usize] as usize;
        let states =
            || arcs.iter().filter(|(from, _)| from.is_state()).map(|(from, _)| from.number());
        let exits_are_universal =
            arcs.iter().all(|&(_, to)| of(to) == component || universal[of(to)]);
        let has_cycle = arcs.iter().any(|&(_, to)| of(to) == component);
        universal[component] = match states().next() {
            Some(state) if outcomes[state].is_some() => outcomes[state] == Some(true),
            Some(state) if exits_are_universal && has_cycle => {
                let subset = buchi.after(bdd, &prefixes.letters(state))?;
                let search = Search { bdd, buchi, subsets, classes: HashMap::new() };
                !search.finds_rejected_word(state, subset, |state| {
                    of(Link::state(state)) == component
                })?
            }
            _ => exits_are_universal,
        };
        if universal[component] {
            states().for_each(|state| outcomes[state] = Some(true));
        }
    }
    Ok(())
}

/// The bits that are set in a letter, in order.
type Letter = Vec<usize>;

fn allows(bdd: &Manager, mut guard: Bdd, letter: &Letter) -> bool {
    while guard.as_constant().is_none() {
        let (var, low, high) = bdd.split(guard);
        guard = if letter.binary_search(&(var.0 as usize)).is_ok() { high } else { low };
    }
    guard == Bdd::TRUE
}

fn some_letter(bdd: &Manager, mut guard: Bdd) -> Letter {
    let mut letter = Vec::new();
    while guard.as_constant().is_none() {
        let (var, low, high) = bdd.split(guard);
        guard = if low == Bdd::FALSE { high } else { low };
        letter.extend((low == Bdd::FALSE).then_some(var.0 as usize));
    }
    letter
}

impl Buchi<'_> {
    /// The states that a prefix reaches.
    fn after(&self, bdd: &Manager, prefix: &[Letter]) -> Limited<Vec<u32>> {
        let mut subset = self.starts.clone();
        for letter in prefix {
            let moves: Vec<_> =
                subset.iter().flat_map(|&state| &self.moves[state as usize]).collect();
            bdd.budget().spend(1 + moves.len())?;
            subset = moves.iter().filter(|m| allows(bdd, m.guard, letter)).map(|m| m.to).collect();
            subset.sort_unstable();
            subset.dedup();
        }
        Ok(subset)
    }
}

/// A Safra tree. Nodes are numbered by age, so the root is 0 and parents precede their children.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Tree {
    parents: Vec<u32>,
    /// For each node, the acceptance set that it awaits.
    awaited: Vec<u32>,
    /// Sorted: a state, and the deepest node that holds it.
    runs: Vec<(u32, u32)>,
}

/// The priority of a step in which nothing happens. A run is accepted if the least priority that it
/// sees infinitely often is even.
const QUIET: u32 = u32::MAX;

impl Tree {
    /// The tree after `letter`, and the priority of that step.
    fn step(&self, bdd: &Manager, buchi: &Buchi, letter: &Letter) -> (Self, u32) {
        // Node `old + n` is the new, youngest child of node `n`.
        let old = self.parents.len() as u32;
        let parents: Vec<_> = self.parents.iter().copied().chain(0..old).collect();
        let mut runs = Vec::new();
        for &(state, node) in &self.runs {
            let awaited = buchi.sets.get(self.awaited[node as usize] as usize);
            for m in buchi.moves[state as usize].iter().filter(|m| allows(bdd, m.guard, letter)) {
                let accepting = awaited.is_none_or(|set| set.holds(m.marks));
                runs.push((m.to, if accepting { old + node } else { node }));
            }
        }
        // Runs that meet stay in the oldest branch, as deep as they got.
        let rank = post_order(&parents);
        runs.sort_unstable_by_key(|&(state, node)| (state, rank[node as usize]));
        runs.dedup_by_key(|&mut (state, _)| state);

        let mut owns = vec![false; parents.len()];
        runs.iter().for_each(|&(_, node)| owns[node as usize] = true);
        let mut alive = owns.clone();
        for node in (1..parents.len()).rev() {
            alive[parents[node] as usize] |= alive[node];
        }
        // A node whose runs have all moved to its children takes them back, flashes, and awaits
        // the next set.
        let (mut names, mut absorbs) = (vec![0; parents.len()], vec![false; parents.len()]);
        let (mut kept, mut awaited, mut priority) = (Vec::new(), Vec::new(), QUIET);
        for (node, &parent) in parents.iter().enumerate() {
            let is_old = node < old as usize;
            if node > 0 && absorbs[parent as usize] {
                (names[node], absorbs[node]) = (names[parent as usize], true);
            } else if alive[node] {
                (names[node], absorbs[node]) = (kept.len() as u32, !owns[node]);
                kept.push(names[parent as usize]);
                let mut set = self.awaited.get(node).copied().unwrap_or(0);
                if absorbs[node] {
                    priority = priority.min(2 * node as u32 + 2);
                    set = (set + 1) % buchi.sets.len().max(1) as u32;
                }
                awaited.push(set);
            } else if is_old {
                priority = priority.min(2 * node as u32 + 1);
            }
        }
        runs.iter_mut().for_each(|(_, node)| *node = names[*node as usize]);
        (Self { parents: kept, awaited, runs }, priority)
    }
}

/// Each node's place when children come before their parent, and older ones first.
fn post_order(parents: &[u32]) -> Vec<u32> {
    let mut sizes = vec![1; parents.len()];
    for node in (1..parents.len()).rev() {
        sizes[parents[node] as usize] += sizes[node];
    }
    // Counts up through a node's subtree, and ends on the node's own place.
    let mut next = vec![0; parents.len()];
    for node in 1..parents.len() {
        next[node] = next[parents[node] as usize];
        next[parents[node] as usize] += sizes[node];
    }
    next
}

struct Search<'a, 'b> {
    bdd: &'a mut Manager<'b>,
    buchi: &'a Buchi<'a>,
    subsets: &'a Machine,
    /// For a set of guards, one letter of each class that they tell apart.
    classes: HashMap<Vec<Bdd>, Rc<[Letter]>>,
}

impl Search<'_, '_> {
    /// Whether `subset`, which is `state` of the subset automaton, rejects a word that stays `inside`.
    fn finds_rejected_word(
        mut self,
        state: usize,
        subset: Vec<u32>,
        inside: impl Fn(usize) -> bool,
    ) -> Limited<bool> {
        let mut runs: Vec<_> = subset.into_iter().map(|state| (state, 0)).collect();
        runs.sort_unstable();
        runs.dedup();
        let start = (state, Tree { parents: vec![0], awaited: vec![0], runs });
        let mut numbers = HashMap::from([(start.clone(), 0)]);
        let mut pending = vec![(0, start)];
        let (mut arcs, mut next_check) = (Vec::new(), 8);
        while let Some((from, (state, tree))) = pending.pop() {
            let moves: usize =
                tree.runs.iter().map(|run| self.buchi.moves[run.0 as usize].len()).sum();
            for letter in self.letters(&tree)?.iter() {
                self.bdd.budget().spend(STEP_WORK + 2 * moves)?;
                let state =
                    self.subsets.next(state, |bit| letter.binary_search(&(bit as usize)).is_ok());
                if !inside(state) {
                    continue;
                }
                let (tree, priority) = tree.step(self.bdd, self.buchi, letter);
                let fresh = numbers.len() as u32;
                let to = match numbers.entry((state, tree)) {
                    Entry::Occupied(known) => *known.get(),
                    Entry::Vacant(new) => {
                        pending.push((fresh, new.key().clone()));
                        *new.insert(fresh)
                    }
                };
                arcs.push((from, to, [priority]));
            }
            if pending.is_empty() || arcs.len() >= next_check {
                next_check = 4 * arcs.len();
                if self.has_rejecting_cycle(&arcs)? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    fn letters(&mut self, tree: &Tree) -> Limited<Rc<[Letter]>> {
        let mut guards: Vec<_> = tree
            .runs
            .iter()
            .flat_map(|run| &self.buchi.moves[run.0 as usize])
            .map(|m| m.guard)
            .collect();
        guards.sort_unstable();
        guards.dedup();
        if let Some(known) = self.classes.get(&guards) {
            return Ok(Rc::clone(known));
        }
        let mut classes = vec![Bdd::TRUE];
        for &guard in &guards {
            classes = classes
                .iter()
                .flat_map(|&class| [self.bdd.and(class, guard), self.bdd.and(class, !guard)])
                .collect();
            classes.retain(|&class| class != Bdd::FALSE);
            self.bdd.check()?;
            self.bdd.budget().spend(8 * classes.len())?;
        }
        let letters: Rc<[_]> =
            classes.into_iter().map(|class| some_letter(self.bdd, class)).collect();
        self.classes.insert(guards, Rc::clone(&letters));
        Ok(letters)
    }

    fn has_rejecting_cycle(&self, arcs: &[(u32, u32, [u32; 1])]) -> Limited<bool> {
        let mut priorities: Vec<_> = arcs.iter().map(|arc| arc.2[0]).collect();
        priorities.sort_unstable();
        priorities.dedup();
        let least_is_odd =
            priorities.iter().rev().fold(Acceptance::constant(false), |higher, &priority| {
                match (priority % 2, EdgeSet::marked(priority)) {
                    (1, set) => Acceptance::Any(vec![Acceptance::Inf(set), higher]),
                    (_, set) => Acceptance::All(vec![Acceptance::Fin(set), higher]),
                }
            });
        let arcs: Vec<_> =
            arcs.iter().map(|(from, to, marks)| Arc { from: *from, to: *to, marks }).collect();
        Ok(!states_on_cycles(&arcs, &least_is_odd, self.bdd.budget())?.is_empty())
    }
}

/// What a step on a tree costs, in the budget's units, beside its moves.
const STEP_WORK: usize = 40;
