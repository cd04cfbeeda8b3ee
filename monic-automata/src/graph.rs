//! Directed graphs over small numbers: reachability, strongly connected components, and groups.

const NONE: u32 = u32::MAX;

/// Each vertex's arcs, as linked lists in one array.
pub(crate) struct Graph {
    first: Box<[u32]>,
    /// The target, and the next arc of the same vertex.
    arcs: Vec<(u32, u32)>,
}

pub(crate) struct Targets<'a> {
    arcs: &'a [(u32, u32)],
    at: u32,
}

impl Iterator for Targets<'_> {
    type Item = u32;

    #[inline(always)]
    fn next(&mut self) -> Option<u32> {
        if self.at == NONE {
            return None;
        }
        let (target, next) = self.arcs[self.at as usize];
        self.at = next;
        Some(target)
    }
}

impl Graph {
    pub fn new(vertices: usize, arcs: usize) -> Self {
        Self { first: vec![NONE; vertices].into(), arcs: Vec::with_capacity(arcs) }
    }

    pub fn vertices(&self) -> usize {
        self.first.len()
    }

    #[inline]
    pub fn add(&mut self, from: u32, to: u32) {
        self.arcs.push((to, self.first[from as usize]));
        self.first[from as usize] = self.arcs.len() as u32 - 1;
    }

    #[inline]
    pub fn targets(&self, from: u32) -> Targets<'_> {
        Targets { arcs: &self.arcs, at: self.first[from as usize] }
    }

    /// For each vertex, whether a path leads to it from a seed.
    pub fn reach(&self, seeds: impl IntoIterator<Item = u32>) -> Box<[bool]> {
        let mut reached: Box<[bool]> = vec![false; self.vertices()].into();
        let mut pending = Vec::new();
        for seed in seeds {
            reached[seed as usize] = true;
            pending.push(seed);
        }
        while let Some(vertex) = pending.pop() {
            for target in self.targets(vertex) {
                if !reached[target as usize] {
                    reached[target as usize] = true;
                    pending.push(target);
                }
            }
        }
        reached
    }

    /// Each vertex's strongly connected component, and their number. No arc leads to a component
    /// with a higher number. Tarjan's algorithm, with an explicit stack.
    pub fn components(&self) -> (Vec<u32>, usize) {
        let mut component = vec![NONE; self.vertices()];
        let mut low = vec![NONE; self.vertices()];
        let (mut open, mut path, mut count) = (Vec::new(), Vec::new(), 0);
        for root in 0..self.vertices() as u32 {
            let mut entering = (low[root as usize] == NONE).then_some(root);
            loop {
                if let Some(vertex) = entering.take() {
                    low[vertex as usize] = open.len() as u32;
                    path.push((vertex as usize, open.len(), self.targets(vertex)));
                    open.push(vertex);
                }
                let Some((vertex, position, targets)) = path.last_mut() else { break };
                let (vertex, position) = (*vertex, *position);
                match targets.next() {
                    Some(next) if low[next as usize] == NONE => entering = Some(next),
                    Some(next) if component[next as usize] == NONE => {
                        low[vertex] = low[vertex].min(low[next as usize]);
                    }
                    Some(_) => {}
                    None => {
                        path.pop();
                        if low[vertex] as usize == position {
                            open.drain(position..).for_each(|v| component[v as usize] = count);
                            count += 1;
                        } else if let Some(&(parent, ..)) = path.last() {
                            low[parent] = low[parent].min(low[vertex]);
                        }
                    }
                }
            }
        }
        (component, count as usize)
    }
}

/// Disjoint sets, each named by its least member.
pub(crate) struct Groups(Vec<u32>);

impl Groups {
    pub fn new(members: usize) -> Self {
        Self((0..members as u32).collect())
    }

    pub fn find(&mut self, mut member: usize) -> usize {
        while self.0[member] as usize != member {
            self.0[member] = self.0[self.0[member] as usize];
            member = self.0[member] as usize;
        }
        member
    }

    pub fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.find(a), self.find(b));
        self.0[a.max(b)] = a.min(b) as u32;
    }
}
