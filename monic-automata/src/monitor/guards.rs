//! Turns decision diagrams into edges with short Boolean guards, for people to read.
//!
//! A guard is the shorter of a function's and its complement's irredundant sum of products (Minato
//! and Morreale), with common literals factored out.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use super::MinimalMonitor;
use crate::bdd::{Bdd, Manager, Var};
use crate::diagnostic::{Diagnostic, Result};
use crate::limits::{Budget, DEFAULT_MAX_STATES, Limited, with_stack};
use crate::machine::{Link, StateId};

/// A condition on one step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Guard {
    /// The name at this position of the alphabet holds, or does not.
    Literal(usize, bool),
    /// True if empty.
    All(Vec<Guard>),
    /// False if empty.
    Any(Vec<Guard>),
}

impl Guard {
    /// As a formula, given the spelling of names and of `true`.
    pub fn show(&self, name: &impl Fn(usize) -> String, truth: &str) -> String {
        let nested = |part: &Self| match part {
            Self::Any(_) => format!("({})", part.show(name, truth)),
            _ => part.show(name, truth),
        };
        match self {
            Self::Literal(position, holds) => {
                format!("{}{}", if *holds { "" } else { "!" }, name(*position))
            }
            Self::All(parts) if parts.is_empty() => truth.to_owned(),
            Self::All(parts) => parts.iter().map(nested).collect::<Vec<_>>().join(" & "),
            Self::Any(parts) => parts.iter().map(nested).collect::<Vec<_>>().join(" | "),
        }
    }

    fn negated(self) -> Self {
        match self {
            Self::Literal(position, holds) => Self::Literal(position, !holds),
            Self::All(parts) => Self::Any(parts.into_iter().map(Self::negated).collect()),
            Self::Any(parts) => Self::All(parts.into_iter().map(Self::negated).collect()),
        }
    }

    fn literals(&self) -> usize {
        match self {
            Self::Literal(..) => 1,
            Self::All(parts) | Self::Any(parts) => parts.iter().map(Self::literals).sum(),
        }
    }

    fn first_position(&self) -> Option<usize> {
        match self {
            Self::Literal(position, _) => Some(*position),
            Self::All(parts) | Self::Any(parts) => parts.first()?.first_position(),
        }
    }

    /// Flattened, and in the alphabet's order.
    fn join(is_all: bool, parts: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Self::All(inner) if is_all => flat.extend(inner),
                Self::Any(inner) if !is_all => flat.extend(inner),
                part => flat.push(part),
            }
        }
        flat.sort_by_key(Self::first_position);
        match flat.len() {
            1 => flat.remove(0),
            _ if is_all => Self::All(flat),
            _ => Self::Any(flat),
        }
    }
}

impl MinimalMonitor {
    /// For each state, its successors and the steps that lead to each.
    pub fn edges(&self) -> Result<Vec<Vec<(StateId, Guard)>>> {
        let budget = Budget::for_states(DEFAULT_MAX_STATES);
        let states = (0..self.verdicts().len() as u32).map(StateId);
        let edges = with_stack(self.alphabet.bits(), || match self.alphabet.is_events() {
            true => states.map(|state| self.event_edges(state, &budget)).collect(),
            false => {
                let mut writer = Writer { bdd: Manager::new(&budget), covers: HashMap::new() };
                states.map(|state| writer.edges(self, state)).collect()
            }
        });
        edges.map_err(|_| {
            Diagnostic::new(
                "this monitor's edges and guards are past the limit of what can be written out",
            )
        })
    }

    fn event_edges(&self, state: StateId, budget: &Budget) -> Limited<Vec<(StateId, Guard)>> {
        let events = self.alphabet.names().len();
        budget.spend(EDGE_WORK * events)?;
        let mut by_target = BTreeMap::<_, Vec<_>>::new();
        (0..events).for_each(|event| {
            by_target
                .entry(self.next(state, &[event]))
                .or_default()
                .push(Guard::Literal(event, true))
        });
        let guard = |some: Vec<_>| {
            if some.len() == events { Guard::All(Vec::new()) } else { Guard::join(false, some) }
        };
        Ok(by_target.into_iter().map(|(target, events)| (target, guard(events))).collect())
    }
}

/// What writing an edge or a product costs, in the budget's units.
const EDGE_WORK: usize = 8;
/// The most products in a guard.
const MAX_PRODUCTS: usize = 4_096;

/// Literals, as a position and a value.
type Product = Vec<(usize, bool)>;
/// Some products, and their sum.
type Cover = Option<(Rc<[Product]>, Bdd)>;

struct Writer<'a> {
    bdd: Manager<'a>,
    covers: HashMap<(Bdd, Bdd), Cover>,
}

impl Writer<'_> {
    fn edges(
        &mut self,
        monitor: &MinimalMonitor,
        state: StateId,
    ) -> Limited<Vec<(StateId, Guard)>> {
        // Parents before children, each with the letters that lead to it.
        let machine = &monitor.minimal.machine;
        let order = |link: Link| (!link.is_state(), link.number());
        let mut pending = BTreeMap::from([(order(machine.roots[state.index()]), Bdd::TRUE)]);
        let mut edges = Vec::new();
        while let Some(((is_node, number), letters)) = pending.pop_last() {
            self.bdd.budget().spend(EDGE_WORK)?;
            if !is_node {
                edges.push((StateId(number as u32), self.guard(letters)?));
                continue;
            }
            let node = machine.nodes[number];
            let bit = self.bdd.var(Var::letter(node.bit));
            for (link, value) in [(node.low, !bit), (node.high, bit)] {
                let (known, more) = (
                    pending.entry(order(link)).or_insert(Bdd::FALSE),
                    self.bdd.and(letters, value),
                );
                *known = self.bdd.or(*known, more);
            }
        }
        edges.reverse();
        Ok(edges)
    }

    fn guard(&mut self, f: Bdd) -> Limited<Guard> {
        let sum = self.cover(f, f)?.map(|(products, _)| factor(products.to_vec()));
        let product = self.cover(!f, !f)?.map(|(products, _)| factor(products.to_vec()).negated());
        sum.into_iter()
            .chain(product)
            .min_by_key(Guard::literals)
            .ok_or(crate::limits::Exceeded::Work)
    }

    /// A sum of products between `lower` and `upper`, unless it has too many.
    fn cover(&mut self, lower: Bdd, upper: Bdd) -> Limited<Cover> {
        self.bdd.check()?;
        if lower == Bdd::FALSE {
            return Ok(Some((Rc::new([]), Bdd::FALSE)));
        }
        if upper == Bdd::TRUE {
            return Ok(Some((Rc::new([Vec::new()]), Bdd::TRUE)));
        }
        if let Some(known) = self.covers.get(&(lower, upper)) {
            return Ok(known.clone());
        }
        let cover = self.split_cover(lower, upper)?;
        self.covers.insert((lower, upper), cover.clone());
        Ok(cover)
    }

    fn split_cover(&mut self, lower: Bdd, upper: Bdd) -> Limited<Cover> {
        let var = self.bdd.split(lower).0.min(self.bdd.split(upper).0);
        let ((lower0, lower1), (upper0, upper1)) =
            (self.bdd.cofactors(lower, var), self.bdd.cofactors(upper, var));
        let (only0, only1) = (self.bdd.and(lower0, !upper1), self.bdd.and(lower1, !upper0));
        let Some((clear, sum0)) = self.cover(only0, upper0)? else { return Ok(None) };
        let Some((set, sum1)) = self.cover(only1, upper1)? else { return Ok(None) };
        let (left0, left1) = (self.bdd.and(lower0, !sum0), self.bdd.and(lower1, !sum1));
        let (left, both) = (self.bdd.or(left0, left1), self.bdd.and(upper0, upper1));
        let Some((either, sum)) = self.cover(left, both)? else { return Ok(None) };
        if clear.len() + set.len() + either.len() > MAX_PRODUCTS {
            return Ok(None);
        }
        let with = |value, product: &Product| [&[(var.0 as usize, value)], &product[..]].concat();
        let products =
            set.iter().map(|p| with(true, p)).chain(clear.iter().map(|p| with(false, p)));
        let products: Rc<[_]> = products.chain(either.iter().cloned()).collect();
        self.bdd.budget().spend(products.iter().map(|product| 4 + product.len()).sum())?;
        let bit = self.bdd.var(var);
        let split = self.bdd.ite(bit, sum1, sum0);
        Ok(Some((products, self.bdd.or(split, sum))))
    }
}

/// The sum of `products`, with the commonest literal pulled out again and again.
fn factor(mut products: Vec<Product>) -> Guard {
    let literal = |(position, value)| Guard::Literal(position, value);
    let mut terms = Vec::new();
    loop {
        let mut counts = BTreeMap::<_, usize>::new();
        products.iter().flatten().for_each(|&literal| *counts.entry(literal).or_default() += 1);
        let Some((&common, _)) =
            counts.iter().rev().max_by_key(|(_, count)| **count).filter(|(_, count)| **count > 1)
        else {
            terms.extend(
                products
                    .into_iter()
                    .map(|product| Guard::join(true, product.into_iter().map(literal))),
            );
            return Guard::join(false, terms);
        };
        let (mut with, without): (Vec<_>, _) =
            products.into_iter().partition(|product| product.contains(&common));
        with.iter_mut().for_each(|product| product.retain(|&other| other != common));
        terms.push(Guard::join(true, [literal(common), factor(with)]));
        products = without;
    }
}
