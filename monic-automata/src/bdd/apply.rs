//! The Boolean operators.

use super::{Bdd, Manager, tag};

impl Manager<'_> {
    pub fn and(&mut self, f: Bdd, g: Bdd) -> Bdd {
        Bdd(self.conjoin(f.0, g.0))
    }

    pub fn or(&mut self, f: Bdd, g: Bdd) -> Bdd {
        !self.and(!f, !g)
    }

    pub fn iff(&mut self, f: Bdd, g: Bdd) -> Bdd {
        self.ite(f, g, !g)
    }

    /// If `condition` then `yes` else `no`.
    pub fn ite(&mut self, condition: Bdd, yes: Bdd, no: Bdd) -> Bdd {
        Bdd(self.choose(condition.0, yes.0, no.0))
    }

    /// The conjunction of many, as a balanced tree: folding would rebuild a long chain each time.
    pub fn all(&mut self, parts: &[Bdd]) -> Bdd {
        match parts {
            [] => Bdd::TRUE,
            [only] => *only,
            _ => {
                let (left, right) = parts.split_at(parts.len() / 2);
                let (left, right) = (self.all(left), self.all(right));
                self.and(left, right)
            }
        }
    }

    pub fn any(&mut self, parts: impl IntoIterator<Item = Bdd>) -> Bdd {
        let negated: Vec<_> = parts.into_iter().map(|part| !part).collect();
        !self.all(&negated)
    }

    pub(super) fn conjoin(&mut self, f: u32, g: u32) -> u32 {
        let (f, g) = if f < g { (f, g) } else { (g, f) };
        if f == 1 || f == g {
            return g;
        }
        if f == 0 || f ^ g == 1 {
            return 0;
        }
        if let Some(known) = self.recall(f, g, tag::AND) {
            return known;
        }
        if self.out_of_fuel() {
            return 0;
        }
        let var = self.top_of(f, g);
        let ((f0, f1), (g0, g1)) = (self.branches(f, var), self.branches(g, var));
        let (low, high) = (self.conjoin(f0, g0), self.conjoin(f1, g1));
        let result = self.node(var, low, high);
        self.remember(f, g, tag::AND, result)
    }

    pub(super) fn choose(&mut self, f: u32, g: u32, h: u32) -> u32 {
        let (f, g, h) = if f & 1 == 0 { (f, g, h) } else { (f ^ 1, h, g) };
        if f == 0 || g == h {
            return h;
        }
        if h == 0 || h == f {
            return self.conjoin(f, g);
        }
        if h == 1 || h == f ^ 1 {
            return self.conjoin(f, g ^ 1) ^ 1;
        }
        if g == 0 || g == f ^ 1 {
            return self.conjoin(f ^ 1, h);
        }
        if g == 1 || g == f {
            return self.conjoin(f ^ 1, h ^ 1) ^ 1;
        }
        let complement = h & 1;
        let (g, h) = (g ^ complement, h ^ complement);
        if let Some(known) = self.recall(f, g, h) {
            return known ^ complement;
        }
        if self.out_of_fuel() {
            return 0;
        }
        let (first, other) = (self.top(f), self.top_of(g, h));
        let var = if first < other { first } else { other };
        let (f0, f1) = self.branches(f, var);
        let ((g0, g1), (h0, h1)) = (self.branches(g, var), self.branches(h, var));
        let (low, high) = (self.choose(f0, g0, h0), self.choose(f1, g1, h1));
        let result = self.node(var, low, high);
        self.remember(f, g, h, result) ^ complement
    }
}
