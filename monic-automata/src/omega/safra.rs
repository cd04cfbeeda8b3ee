//! Decides whether some states of a Büchi automaton together reject a word, by Safra's construction
//! with Piterman's compact trees and priorities on edges.
//!
//! The set of states that a prefix reaches cannot tell whether any *one* run meets the acceptance
//! sets again and again. A Safra tree can, for it also remembers how the runs have fared:
//!
//! - Each run is held by one node, and counts for that node's ancestors too. It starts at the root.
//! - Each node awaits an acceptance set. A run that takes an edge of it moves down to a new child.
//! - Once all runs of a node have moved down, the node *flashes*: it takes them back, loses its
//!   descendants, and awaits the next set.
//! - A node for which no run counts any more *dies*.
//!
//! A word is accepted exactly if some node lives for ever and flashes infinitely often. Awaiting
//! one set at a time, as Schewe and Varghese do, is far smaller than degeneralising first.
//!
//! The trees are the states of a deterministic automaton. It is never built whole: the search stays
//! in a given region, and stops at the first cycle that rejects.

use std::collections::HashMap;
use std::rc::Rc;

use super::cycles::{Arc, states_on_cycles};
use crate::bdd::{Bdd, Letter, Manager};
use crate::id::id;
use crate::limits::Limited;
use crate::machine::{Machine, StateId};
use crate::moves::Move;
use crate::syntax::automaton::{Acceptance, AutomatonState, EdgeSet, Mark};

/// What a step on a tree costs, in the budget's units, beside its moves.
const STEP_WORK: usize = 40;

/// A generalised Büchi automaton, all of whose states have an accepting run.
pub(super) struct Buchi<'a> {
    /// For each state, its edges: a guard on the letter, a target, and acceptance marks.
    pub moves: Vec<Vec<Move<'a>>>,
    pub starts: Vec<AutomatonState>,
    /// A run must take edges of each infinitely often. If there are none, every run accepts.
    pub sets: Vec<EdgeSet>,
}

impl Buchi<'_> {
    /// The states that a prefix reaches, sorted.
    pub fn after(&self, bdd: &Manager, prefix: &[Letter]) -> Limited<Vec<AutomatonState>> {
        let mut subset = self.starts.clone();
        for letter in prefix {
            subset.sort_unstable();
            subset.dedup();
            let moves: Vec<_> = subset.iter().flat_map(|&state| &self.moves[state]).collect();
            bdd.budget().spend(1 + moves.len())?;
            subset = moves.iter().filter(|m| bdd.allows(m.guard, letter)).map(|m| m.to).collect();
        }
        subset.sort_unstable();
        subset.dedup();
        Ok(subset)
    }
}

id! {
    /// A node of a Safra tree. Nodes are numbered by age, so parents precede their children.
    struct SafraNode;
}

const ROOT: SafraNode = SafraNode(0);

/// All runs that are in one state. They have the same future, so they count as one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Run {
    state: AutomatonState,
    holder: SafraNode,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct SafraTree {
    /// For each node. The root is its own parent.
    parents: Vec<SafraNode>,
    /// For each node, the position in [`Buchi::sets`] of the set that it awaits.
    awaited: Vec<usize>,
    /// Sorted by state, with at most one for each.
    runs: Vec<Run>,
}

/// The most important thing that happened in a step; the least is the most important.
///
/// Even means that a node flashed. Odd means that one died, and so renumbered all younger ones. A
/// word is therefore accepted exactly if the least priority that it sees infinitely often is even.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Priority(u32);

impl Priority {
    /// Nothing happened. It is odd, for a word on which nothing happens is rejected.
    const QUIET: Self = Self(u32::MAX);

    fn died(node: SafraNode) -> Self {
        Self(2 * node.0 + 1)
    }

    fn flashed(node: SafraNode) -> Self {
        Self(2 * node.0 + 2)
    }

    fn is_odd(self) -> bool {
        self.0 % 2 == 1
    }
}

/// What becomes of a node in a step.
#[derive(Clone, Copy)]
enum Fate {
    Dies,
    /// It lives on, under this number.
    Stays(SafraNode),
    /// It or an ancestor flashes. That one gets all its runs, and lives on under this number.
    Collapses(SafraNode),
}

impl SafraTree {
    /// A root that holds a run in each of the sorted `states`.
    fn new(states: &[AutomatonState]) -> Self {
        debug_assert!(states.is_sorted_by(|a, b| a < b));
        let runs = states.iter().map(|&state| Run { state, holder: ROOT }).collect();
        Self { parents: vec![ROOT], awaited: vec![0], runs }
    }

    /// The tree after `letter`, and the priority of that step.
    fn step(&self, bdd: &Manager, buchi: &Buchi, letter: &Letter) -> (Self, Priority) {
        let mut grown = self.grow(bdd, buchi, letter);
        grown.merge_runs();
        grown.prune(self.parents.len(), buchi.sets.len())
    }

    /// Gives every node a new child, and moves every run along each edge that `letter` allows.
    fn grow(&self, bdd: &Manager, buchi: &Buchi, letter: &Letter) -> Self {
        let old_nodes = self.parents.len();
        let new_child = |node: SafraNode| SafraNode::new(old_nodes + node.index());
        let mut parents = self.parents.clone();
        parents.extend(SafraNode::all(old_nodes));
        let mut awaited = self.awaited.clone();
        awaited.resize(parents.len(), 0);

        let mut runs = Vec::new();
        for &Run { state, holder } in &self.runs {
            let awaited_set = buchi.sets.get(self.awaited[holder]);
            for m in &buchi.moves[state] {
                if bdd.allows(m.guard, letter) {
                    let is_awaited = awaited_set.is_none_or(|set| set.holds(m.marks));
                    let holder = if is_awaited { new_child(holder) } else { holder };
                    runs.push(Run { state: m.to, holder });
                }
            }
        }
        Self { parents, awaited, runs }
    }

    /// Of runs that have met in one state, keeps the one in the oldest branch, and there the
    /// deepest.
    fn merge_runs(&mut self) {
        let rank = post_order(&self.parents);
        self.runs.sort_unstable_by_key(|run| (run.state, rank[run.holder]));
        self.runs.dedup_by_key(|run| run.state);
    }

    /// Lets nodes die and flash, and numbers the survivors anew. The first `old_nodes` were there
    /// before the step, and the automaton has so many acceptance `sets`.
    fn prune(self, old_nodes: usize, sets: usize) -> (Self, Priority) {
        let nodes = SafraNode::all(self.parents.len());
        let mut holds_run = vec![false; nodes.len()];
        for run in &self.runs {
            holds_run[run.holder] = true;
        }
        let mut alive = holds_run.clone();
        for node in nodes.clone().rev() {
            alive[self.parents[node]] |= alive[node];
        }

        let mut pruned = Self { parents: Vec::new(), awaited: Vec::new(), runs: self.runs };
        let mut priority = Priority::QUIET;
        // The root is its own parent, so it finds this entry for its parent's fate.
        let mut fates = vec![Fate::Stays(ROOT); nodes.len()];
        for node in nodes {
            fates[node] = match fates[self.parents[node]] {
                Fate::Collapses(ancestor) => Fate::Collapses(ancestor),
                Fate::Stays(parent) if holds_run[node] => {
                    Fate::Stays(pruned.add_node(parent, self.awaited[node]))
                }
                Fate::Stays(parent) if alive[node] => {
                    priority = priority.min(Priority::flashed(node));
                    let next_set = (self.awaited[node] + 1) % sets.max(1);
                    Fate::Collapses(pruned.add_node(parent, next_set))
                }
                Fate::Stays(_) | Fate::Dies => {
                    // A new child that got no run has never lived.
                    if node.index() < old_nodes {
                        priority = priority.min(Priority::died(node));
                    }
                    Fate::Dies
                }
            };
        }
        for run in &mut pruned.runs {
            run.holder = match fates[run.holder] {
                Fate::Stays(node) | Fate::Collapses(node) => node,
                Fate::Dies => unreachable!("a node that holds a run is alive"),
            };
        }
        (pruned, priority)
    }

    fn add_node(&mut self, parent: SafraNode, awaited: usize) -> SafraNode {
        self.parents.push(parent);
        self.awaited.push(awaited);
        SafraNode::new(self.parents.len() - 1)
    }
}

/// Each node's place when children come before their parent, and older ones first.
fn post_order(parents: &[SafraNode]) -> Vec<usize> {
    let below_root = || SafraNode::all(parents.len()).skip(1);
    let mut subtree_sizes = vec![1; parents.len()];
    for node in below_root().rev() {
        subtree_sizes[parents[node]] += subtree_sizes[node];
    }
    // A node's entry starts at the first place of its subtree. It passes the subtree of each child
    // in turn, and so ends on the node's own place.
    let mut places = vec![0; parents.len()];
    for node in below_root() {
        places[node] = places[parents[node]];
        places[parents[node]] += subtree_sizes[node];
    }
    places
}

/// Some states of the subset automaton: the machine whose states are the sets that prefixes reach.
#[derive(Clone, Copy)]
pub(super) struct Region<'a> {
    pub subsets: &'a Machine,
    pub is_inside: &'a dyn Fn(StateId) -> bool,
}

/// Whether the sorted `states` of `buchi` together reject a word on which the subset automaton
/// stays in `region`. In that automaton, they are the state `subset`.
pub(super) fn rejects_some_word(
    bdd: &mut Manager,
    buchi: &Buchi,
    region: Region,
    subset: StateId,
    states: &[AutomatonState],
) -> Limited<bool> {
    let mut search = Search {
        buchi,
        region,
        ids: HashMap::new(),
        pending: Vec::new(),
        steps: Vec::new(),
        letters: HashMap::new(),
    };
    search.id_of(Vertex { subset, tree: SafraTree::new(states) });
    // Looking for a cycle takes time by all steps so far, so it is done ever more rarely.
    let mut steps_at_next_look = 8;
    while let Some((id, vertex)) = search.pending.pop() {
        search.expand(bdd, id, &vertex)?;
        if search.pending.is_empty() || search.steps.len() >= steps_at_next_look {
            if search.has_rejecting_cycle(bdd)? {
                return Ok(true);
            }
            steps_at_next_look = 4 * search.steps.len();
        }
    }
    Ok(false)
}

/// A state of the deterministic automaton.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Vertex {
    /// Tells whether the word is still in the region.
    subset: StateId,
    tree: SafraTree,
}

id! {
    /// A [`Vertex`], in the order in which they were found.
    struct VertexId;
}

/// An edge of the deterministic automaton.
struct SafraStep {
    from: VertexId,
    to: VertexId,
    priority: Priority,
}

/// The part of the deterministic automaton that has been found.
struct Search<'a> {
    buchi: &'a Buchi<'a>,
    region: Region<'a>,
    ids: HashMap<Vertex, VertexId>,
    /// The vertices whose steps are not in `steps` yet.
    pending: Vec<(VertexId, Vertex)>,
    steps: Vec<SafraStep>,
    /// What [`Self::distinct_letters`] gave for each set of guards.
    letters: HashMap<Vec<Bdd>, Rc<[Letter]>>,
}

impl Search<'_> {
    fn id_of(&mut self, vertex: Vertex) -> VertexId {
        let fresh = VertexId::new(self.ids.len());
        *self.ids.entry(vertex).or_insert_with_key(|vertex| {
            self.pending.push((fresh, vertex.clone()));
            fresh
        })
    }

    /// Finds the steps from `vertex` that stay in the region.
    fn expand(&mut self, bdd: &mut Manager, from: VertexId, vertex: &Vertex) -> Limited<()> {
        let moves = vertex.tree.runs.iter().flat_map(|run| &self.buchi.moves[run.state]);
        let guards: Vec<_> = moves.map(|m| m.guard).collect();
        let work = STEP_WORK + 2 * guards.len();
        for letter in self.distinct_letters(bdd, guards)?.iter() {
            bdd.budget().spend(work)?;
            let is_set = |bit| letter.binary_search(&bit).is_ok();
            let subset = self.region.subsets.next(vertex.subset, is_set);
            if (self.region.is_inside)(subset) {
                let (tree, priority) = vertex.tree.step(bdd, self.buchi, letter);
                let to = self.id_of(Vertex { subset, tree });
                self.steps.push(SafraStep { from, to, priority });
            }
        }
        Ok(())
    }

    /// One letter for each way in which `guards` can hold or fail together.
    fn distinct_letters(
        &mut self,
        bdd: &mut Manager,
        mut guards: Vec<Bdd>,
    ) -> Limited<Rc<[Letter]>> {
        guards.sort_unstable();
        guards.dedup();
        if let Some(known) = self.letters.get(&guards) {
            return Ok(Rc::clone(known));
        }
        let mut classes = vec![Bdd::TRUE];
        for &guard in &guards {
            for class in std::mem::take(&mut classes) {
                classes.push(bdd.and(class, guard));
                classes.push(bdd.and(class, !guard));
            }
            classes.retain(|&class| class != Bdd::FALSE);
            bdd.check()?;
            bdd.budget().spend(8 * classes.len())?;
        }
        let letters: Rc<[_]> = classes.into_iter().map(|class| bdd.some_letter(class)).collect();
        self.letters.insert(guards, Rc::clone(&letters));
        Ok(letters)
    }

    /// Whether the steps so far hold a cycle whose least priority is odd. Each priority becomes an
    /// acceptance mark, so that the general search for accepting cycles can tell.
    fn has_rejecting_cycle(&self, bdd: &Manager) -> Limited<bool> {
        let mut priorities: Vec<_> = self.steps.iter().map(|step| step.priority).collect();
        priorities.sort_unstable();
        priorities.dedup();
        // From the greatest priority down: an odd one rejects if it is seen, and an even one
        // leaves it to the greater ones if it is not.
        let mut rejects = Acceptance::constant(false);
        for &priority in priorities.iter().rev() {
            let steps = EdgeSet::marked(Mark(priority.0));
            rejects = if priority.is_odd() {
                Acceptance::Any(vec![Acceptance::Inf(steps), rejects])
            } else {
                Acceptance::All(vec![Acceptance::Fin(steps), rejects])
            };
        }
        let marks: Vec<_> = self.steps.iter().map(|step| [Mark(step.priority.0)]).collect();
        let mut arcs = Vec::with_capacity(marks.len());
        for (step, marks) in self.steps.iter().zip(&marks) {
            arcs.push(Arc { from: step.from, to: step.to, marks });
        }
        Ok(!states_on_cycles(&arcs, &rejects, bdd.budget())?.is_empty())
    }
}
