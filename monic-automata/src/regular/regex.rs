//! The subset construction for an expression without `^w`.

use crate::alphabet::Alphabet;
use crate::bdd::{Bdd, Manager, Quantifier, Substitution, Var};
use crate::limits::{Budget, Limited, with_stack};
use crate::machine::{Explored, Judgement, Machine, Minimal, StateId, explore_residuals};
use crate::moves;
use crate::settings::Settings;
use crate::syntax::automaton::AutomatonState;
use crate::syntax::regex::Regex;
use crate::syntax::tree::Tree;
use crate::turns::{HeadStart, take_turns};

/// The work for each edge that exploring gets before the other strategy has a turn. It is enough
/// unless the subsets multiply.
const HEAD_START_PER_EDGE: i64 = 200;

/// What an expression says of a run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Demand {
    /// The whole run, which ends, matches.
    Matches,
    /// No prefix of the run matches.
    NeverMatches,
}

pub(crate) fn build(
    tree: &Tree,
    regex: &Regex,
    demand: Demand,
    alphabet: &Alphabet,
    settings: &Settings,
    budget: &Budget,
) -> Limited<Minimal> {
    debug_assert!(regex.omegas.is_empty() && (settings.finite || demand == Demand::NeverMatches));
    let subsets = Subsets { tree, regex, demand, alphabet };
    with_stack(2 * regex.automaton.states + alphabet.bits(), || {
        let (machine, matches) = take_turns(
            budget,
            settings.shortcuts,
            HeadStart {
                charged: HEAD_START_PER_EDGE * (1 + regex.automaton.edges.len() as i64),
                free: 0,
            },
            |budget| subsets.explore_first(&mut Manager::new(budget)),
            |budget| subsets.check_first(&mut Manager::new(budget)),
        )?;
        let judgement = match demand {
            Demand::Matches => Judgement::Finite(matches),
            Demand::NeverMatches if settings.finite => {
                Judgement::Finite(matches.into_iter().map(|matched| !matched).collect())
            }
            Demand::NeverMatches => {
                let matched = machine.states().find(|&state| matches[state]);
                Judgement::Endless(machine.outcomes_by_sink(matched, false))
            }
        };
        machine.minimize(StateId::FIRST, judgement, budget)
    })
}

/// A subset automaton, and for each of its states whether it stands for a match.
type Matcher = (Machine, Vec<bool>);

struct Subsets<'a> {
    tree: &'a Tree,
    regex: &'a Regex,
    demand: Demand,
    alphabet: &'a Alphabet,
}

impl Subsets<'_> {
    fn explore_first(&self, bdd: &mut Manager) -> Limited<Matcher> {
        let definitions = self.definitions(bdd)?;
        self.explore(bdd, definitions)
    }

    /// First finds the sets of states that accept one and the same word, going backwards from the
    /// end. That shows which states cover others: `.* a .{0,20} b` has a million subsets, but only
    /// its latest `a` matters.
    fn check_first(&self, bdd: &mut Manager) -> Limited<Matcher> {
        let mut definitions = self.definitions(bdd)?;
        let mut equations = Vec::new();
        let mut at_end = Vec::new();
        for state in self.states() {
            let before = bdd.var(Var::before(moves::pair(state)));
            equations.push(bdd.iff(before, definitions[state]));
            let after = bdd.var(Var::after(moves::pair(state)));
            at_end.push(if self.regex.is_final[state] { after } else { !after });
        }
        let labelled = bdd.all(&equations);
        let relation = bdd.exists(labelled, &mut Quantifier::letter_bits());
        let at_end = bdd.all(&at_end);
        let possible = bdd.reaching(relation, at_end, Bdd::TRUE)?;
        for definition in &mut definitions {
            *definition = bdd.constrain(*definition, possible);
        }
        self.explore(bdd, definitions)
    }

    fn states(&self) -> impl Iterator<Item = AutomatonState> + use<> {
        AutomatonState::all(self.regex.automaton.states)
    }

    /// What it means to be in `state`. Once a forbidden expression has matched, the rest of the run
    /// does not matter.
    fn value(&self, bdd: &mut Manager, state: AutomatonState) -> Bdd {
        if self.demand == Demand::NeverMatches && self.regex.is_final[state] {
            Bdd::TRUE
        } else {
            bdd.var(Var::after(moves::pair(state)))
        }
    }

    fn definitions(&self, bdd: &mut Manager) -> Limited<Vec<Bdd>> {
        let mut moves = moves::moves(bdd, self.tree, &self.regex.automaton, self.alphabet)?;
        moves::merge_twins(bdd, &mut moves, |state| self.regex.is_final[state])?;
        let values: Vec<_> = self.states().map(|state| self.value(bdd, state)).collect();
        Ok(moves::definitions(bdd, &moves, &values))
    }

    fn explore(&self, bdd: &mut Manager, definitions: Vec<Bdd>) -> Limited<Matcher> {
        let mut definitions = Substitution::new(definitions);
        let start = self.value(bdd, self.regex.automaton.starts[0]);
        let Explored { machine, states } =
            explore_residuals(bdd, start, |bdd, subset| bdd.substitute(subset, &mut definitions))?;
        let is_final = |var: Var| self.regex.is_final[moves::state(var)];
        let matches = states.iter().map(|&subset| bdd.evaluate(subset, is_final)).collect();
        Ok((machine, matches))
    }
}
