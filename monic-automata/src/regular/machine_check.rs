//! The mistakes in a state machine that depend on the alphabet: guards that overlap, and states
//! that no run reaches.

use crate::alphabet::Alphabet;
use crate::bdd::{Bdd, Manager};
use crate::diagnostic::{Diagnostic, shorten};
use crate::graph::Graph;
use crate::limits::{Budget, Limited, with_stack};
use crate::moves::{first_overlap, guards};
use crate::settings::Frontend;
use crate::syntax::automaton::AutomatonState;
use crate::syntax::operator::{Infix, Prefix};
use crate::syntax::print::Brackets;
use crate::syntax::state_machine::{NamedState, StateMachine, Transition};
use crate::syntax::tree::Expr;
use crate::syntax::{Atom, Spec};

pub(crate) fn first_mistake(
    spec: &Spec,
    machine: &StateMachine,
    alphabet: &Alphabet,
    frontend: Frontend,
    budget: &Budget,
) -> Limited<Option<Box<Diagnostic>>> {
    with_stack(alphabet.bits(), || {
        let mut checker = Checker::new(spec, machine, alphabet, budget);
        let mistake = match checker.overlap() {
            Some((state, position)) => Some(checker.overlap_error(state, position, frontend)?),
            None => checker.unreachable(),
        };
        checker.bdd.checked(mistake)
    })
}

struct Checker<'a> {
    spec: &'a Spec,
    machine: &'a StateMachine,
    alphabet: &'a Alphabet,
    bdd: Manager<'a>,
    /// For each expression.
    guards: Vec<Bdd>,
}

impl<'a> Checker<'a> {
    fn new(
        spec: &'a Spec,
        machine: &'a StateMachine,
        alphabet: &'a Alphabet,
        budget: &'a Budget,
    ) -> Self {
        let mut bdd = Manager::new(budget);
        let guards = guards(&mut bdd, &spec.tree, alphabet);
        Self { spec, machine, alphabet, bdd, guards }
    }

    /// A state, and the position of an edge that shares a step with an earlier one.
    fn overlap(&mut self) -> Option<(&'a NamedState, usize)> {
        for state in &self.machine.states {
            let guards = state.edges.iter().map(|edge| self.guards[edge.guard]);
            if let Some(position) = first_overlap(&mut self.bdd, guards) {
                return Some((state, position));
            }
        }
        None
    }

    fn overlap_error(
        &mut self,
        state: &NamedState,
        position: usize,
        frontend: Frontend,
    ) -> Limited<Box<Diagnostic>> {
        let edge = &state.edges[position];
        let guard = self.guards[edge.guard];
        let mut rivals = Vec::new();
        let mut rest = guard;
        for earlier in &state.edges[..position] {
            if self.bdd.and(guard, self.guards[earlier.guard]) != Bdd::FALSE {
                rivals.push(earlier);
                rest = self.bdd.and(rest, !self.guards[earlier.guard]);
            }
        }
        self.bdd.check()?;
        let shared = self.bdd.and(guard, self.guards[rivals[0].guard]);
        self.bdd.check()?;
        let step = self.alphabet.step(&self.bdd.some_letter(shared));

        let message = format!("two guards of `{}` overlap", shorten(&state.name));
        let mut error = Diagnostic::at(edge.span, message).note(format!(
            "both this one and `{}` allow the step {}, so the next state is unclear",
            shorten(&self.spec.tree.print(rivals[0].guard, Brackets::Needed)),
            shorten(&self.alphabet.show(&[step])),
        ));
        if let Some(events) = self.events_that_part_the_guards() {
            let option = match frontend {
                Frontend::Macro => format!("events({})", events.join(", ")),
                Frontend::Command => format!("--events {}", events.join(",")),
            };
            let option = shorten(&option);
            error = error.help(format!("if each step is one event, say so: `{option}`"));
        }
        Ok(if rest == Bdd::FALSE {
            error.help("the guards before it cover all of its steps: remove it, or narrow them")
        } else {
            error.help(format!("to let the earlier win, write `{}`", self.without(edge, &rivals)))
        })
    }

    /// The names, if they are propositions and no guards would overlap if they were events.
    fn events_that_part_the_guards(&self) -> Option<Vec<String>> {
        let atoms = self.spec.atoms();
        if self.alphabet.is_events() || !atoms.iter().all(|(atom, _)| matches!(atom, Atom::Name(_)))
        {
            return None;
        }
        let events: Vec<_> = atoms.iter().map(|(atom, _)| atom.label()).collect();
        let alphabet = Alphabet::over_events(self.spec, &events, None).ok()?;
        let budget = Budget::for_advice();
        let mut checker = Checker::new(self.spec, self.machine, &alphabet, &budget);
        let is_sound = checker.overlap().is_none() && checker.unreachable().is_none();
        checker.bdd.check().ok()?;
        if is_sound { Some(events) } else { None }
    }

    /// The guard of `edge`, narrowed to the steps that none of its `rivals` allows.
    fn without(&self, edge: &Transition, rivals: &[&Transition]) -> String {
        let mut tree = self.spec.tree.clone();
        let mut parts = vec![edge.guard];
        for rival in rivals {
            parts.push(tree.push(Expr::Prefix(Prefix::Not, None, rival.guard), edge.span));
        }
        let narrowed = tree.push(Expr::Chain(Infix::And, parts), edge.span);
        shorten(&tree.print(narrowed, Brackets::Needed))
    }

    fn unreachable(&self) -> Option<Box<Diagnostic>> {
        let states = &self.machine.states;
        let ids = AutomatonState::all(states.len());
        let mut graph = Graph::new(states.len(), states.len());
        for from in ids.clone() {
            for edge in &states[from].edges {
                if self.guards[edge.guard] != Bdd::FALSE {
                    graph.add(from, edge.to);
                }
            }
        }
        let reached = graph.reach([StateMachine::START]);
        let lost = ids.clone().find(|&state| !reached[state])?;

        let message = format!("no run reaches the state `{}`", shorten(&states[lost].name));
        let error = Diagnostic::at(states[lost].span, message);
        let mut edges_in_use =
            ids.filter(|&from| reached[from]).flat_map(|from| &states[from].edges);
        let note = match edges_in_use.find(|edge| edge.to == lost) {
            Some(edge) => {
                let guard = shorten(&self.spec.tree.print(edge.guard, Brackets::Needed));
                format!("the guard `{guard}` leads to it, but holds in no step")
            }
            None => {
                let start = shorten(&states[StateMachine::START].name);
                format!("runs start in the first state, `{start}`")
            }
        };
        Some(error.note(note).help("add an edge that leads to it, or remove it"))
    }
}
