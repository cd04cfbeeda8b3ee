//! The Boolean operators.

use super::{Bdd, Manager, tag};

impl Manager<'_> {
    pub fn and(&mut self, f: Bdd, g: Bdd) -> Bdd {
        // In order, so that the cache serves both orders, and a constant comes first.
        let (f, g) = if f.0 < g.0 { (f, g) } else { (g, f) };
        if f == Bdd::TRUE || f == g {
            return g;
        }
        if f == Bdd::FALSE || f == !g {
            return Bdd::FALSE;
        }
        if let Some(known) = self.recall(f, g, tag::AND) {
            return known;
        }
        if self.out_of_fuel() {
            return Bdd::FALSE;
        }
        let var = self.top(f).topmost(self.top(g));
        let (f0, f1) = self.cofactors(f, var);
        let (g0, g1) = self.cofactors(g, var);
        let low = self.and(f0, g0);
        let high = self.and(f1, g1);
        let result = self.node(var, low, high);
        self.remember(f, g, tag::AND, result)
    }

    #[inline(always)]
    pub fn or(&mut self, f: Bdd, g: Bdd) -> Bdd {
        !self.and(!f, !g)
    }

    pub fn iff(&mut self, f: Bdd, g: Bdd) -> Bdd {
        self.ite(f, g, !g)
    }

    pub fn xor(&mut self, f: Bdd, g: Bdd) -> Bdd {
        !self.iff(f, g)
    }

    /// If `f` then `g` else `h`.
    pub fn ite(&mut self, f: Bdd, g: Bdd, h: Bdd) -> Bdd {
        let (f, g, h) = if f.is_complemented() { (!f, h, g) } else { (f, g, h) };
        if f == Bdd::FALSE || g == h {
            return h;
        }
        if h == Bdd::FALSE || h == f {
            return self.and(f, g);
        }
        if h == Bdd::TRUE || h == !f {
            return self.or(!f, g);
        }
        if g == Bdd::FALSE || g == !f {
            return self.and(!f, h);
        }
        if g == Bdd::TRUE || g == f {
            return self.or(f, h);
        }
        // Complementing both branches complements the result, so one cache entry serves both.
        let sign = h;
        let g = g.signed_like(sign);
        let h = h.regular();
        if let Some(known) = self.recall(f, g, h) {
            return known.signed_like(sign);
        }
        if self.out_of_fuel() {
            return Bdd::FALSE;
        }
        let var = self.top(f).topmost(self.top(g)).topmost(self.top(h));
        let (f0, f1) = self.cofactors(f, var);
        let (g0, g1) = self.cofactors(g, var);
        let (h0, h1) = self.cofactors(h, var);
        let low = self.ite(f0, g0, h0);
        let high = self.ite(f1, g1, h1);
        let result = self.node(var, low, high);
        self.remember(f, g, h, result).signed_like(sign)
    }

    /// The conjunction of many, as a balanced tree: folding would rebuild a long chain each time.
    pub fn all(&mut self, parts: &[Bdd]) -> Bdd {
        match parts {
            [] => Bdd::TRUE,
            [only] => *only,
            _ => {
                let (left, right) = parts.split_at(parts.len() / 2);
                let left = self.all(left);
                let right = self.all(right);
                self.and(left, right)
            }
        }
    }

    pub fn any(&mut self, parts: impl IntoIterator<Item = Bdd>) -> Bdd {
        let negated: Vec<_> = parts.into_iter().map(|part| !part).collect();
        !self.all(&negated)
    }
}
