//! Directed graphs over ids: reachability, strongly connected components, and groups.

use std::marker::PhantomData;

use crate::id::{Id, Ids, id};

id! {
    /// A strongly connected component. No arc leads to one with a higher number.
    pub(crate) struct Component;
}

/// Ends a list of arcs.
const NO_ARC: u32 = u32::MAX;

/// Each vertex's arcs, as linked lists in one array.
pub(crate) struct Graph<V> {
    /// For each vertex, the position of its newest arc.
    first: Box<[u32]>,
    arcs: Vec<Arc<V>>,
}

struct Arc<V> {
    target: V,
    /// The position of the next arc from the same vertex.
    next: u32,
}

pub(crate) struct Targets<'a, V> {
    arcs: &'a [Arc<V>],
    at: u32,
}

impl<V: Id> Iterator for Targets<'_, V> {
    type Item = V;

    #[inline(always)]
    fn next(&mut self) -> Option<V> {
        if self.at == NO_ARC {
            return None;
        }
        let arc = &self.arcs[self.at as usize];
        self.at = arc.next;
        Some(arc.target)
    }
}

impl<V: Id> Graph<V> {
    /// A graph without arcs, which has room for so many.
    pub fn new(vertices: usize, arcs: usize) -> Self {
        Self { first: vec![NO_ARC; vertices].into(), arcs: Vec::with_capacity(arcs) }
    }

    #[inline]
    pub fn add(&mut self, from: V, target: V) {
        let first = &mut self.first[from.slot()];
        self.arcs.push(Arc { target, next: *first });
        *first = self.arcs.len() as u32 - 1;
    }

    #[inline]
    pub fn targets(&self, from: V) -> Targets<'_, V> {
        Targets { arcs: &self.arcs, at: self.first[from.slot()] }
    }

    /// For each vertex, whether a path leads to it from a seed.
    pub fn reach(&self, seeds: impl IntoIterator<Item = V>) -> Box<[bool]> {
        let mut reached: Box<[bool]> = vec![false; self.first.len()].into();
        let mut pending = Vec::new();
        for seed in seeds {
            reached[seed.slot()] = true;
            pending.push(seed);
        }
        while let Some(vertex) = pending.pop() {
            for target in self.targets(vertex) {
                if !reached[target.slot()] {
                    reached[target.slot()] = true;
                    pending.push(target);
                }
            }
        }
        reached
    }

    /// Tarjan's algorithm, with an explicit stack.
    pub fn components(&self) -> Components {
        let mut search = Tarjan {
            graph: self,
            progress: vec![Progress::Unseen; self.first.len()],
            open: Vec::new(),
            path: Vec::new(),
            found: Components { of: vec![Component(0); self.first.len()], count: 0 },
        };
        for root in Ids::<V>::new(0, self.first.len()) {
            if let Progress::Unseen = search.progress[root.slot()] {
                search.run_from(root);
            }
        }
        search.found
    }
}

pub(crate) struct Components {
    /// For each vertex.
    pub of: Vec<Component>,
    pub count: usize,
}

#[derive(Clone, Copy)]
enum Progress {
    Unseen,
    /// It has this position in [`Tarjan::open`].
    Open(usize),
    /// Its component is known.
    Done,
}

struct Tarjan<'a, V> {
    graph: &'a Graph<V>,
    progress: Vec<Progress>,
    /// The vertices that were seen and have no component yet, in the order in which they were seen.
    open: Vec<V>,
    /// From the root of the search to the vertex that it is at.
    path: Vec<Visit<'a, V>>,
    found: Components,
}

struct Visit<'a, V> {
    /// The vertex's position in [`Tarjan::open`].
    position: usize,
    /// The least such position that it is known to reach.
    low: usize,
    unexplored: Targets<'a, V>,
}

impl<V: Id> Tarjan<'_, V> {
    fn run_from(&mut self, root: V) {
        self.enter(root);
        while let Some(visit) = self.path.last_mut() {
            let Some(target) = visit.unexplored.next() else {
                self.leave();
                continue;
            };
            match self.progress[target.slot()] {
                Progress::Unseen => self.enter(target),
                Progress::Open(position) => visit.low = visit.low.min(position),
                Progress::Done => {}
            }
        }
    }

    fn enter(&mut self, vertex: V) {
        let position = self.open.len();
        self.progress[vertex.slot()] = Progress::Open(position);
        self.open.push(vertex);
        self.path.push(Visit { position, low: position, unexplored: self.graph.targets(vertex) });
    }

    fn leave(&mut self) {
        let Some(Visit { position, low, .. }) = self.path.pop() else { return };
        if low == position {
            for member in self.open.drain(position..) {
                self.progress[member.slot()] = Progress::Done;
                self.found.of[member.slot()] = Component::new(self.found.count);
            }
            self.found.count += 1;
        } else if let Some(parent) = self.path.last_mut() {
            parent.low = parent.low.min(low);
        }
    }
}

/// Disjoint sets, each named by its least member.
pub(crate) struct Groups<M> {
    /// For each member, a smaller one of its group; or itself, if it is the least.
    parents: Box<[usize]>,
    kind: PhantomData<M>,
}

impl<M: Id> Groups<M> {
    pub fn new(members: usize) -> Self {
        Self { parents: (0..members).collect(), kind: PhantomData }
    }

    pub fn find(&mut self, member: M) -> M {
        let mut at = member.slot();
        while self.parents[at] != at {
            self.parents[at] = self.parents[self.parents[at]];
            at = self.parents[at];
        }
        M::unpack(at as u32)
    }

    pub fn join(&mut self, a: M, b: M) {
        let a = self.find(a).slot();
        let b = self.find(b).slot();
        self.parents[a.max(b)] = a.min(b);
    }
}
