//! A log that is one run.

use monic_runtime::__private::{Codes, Decision, History};
use monic_runtime::{Cause, Verdict};

use super::{Input, Runs, Standing, awaited, recalling};
use crate::run::memory::Rules;
use crate::run::news::{Line, Listener, News, Settled};
use crate::run::scales::Scales;

pub struct Whole<T: Rules, N> {
    rules: T,
    state: T::State,
    /// Where the tables stood before the latest change.
    before: <T::State as Codes>::Position,
    notes: N,
    now: u64,
}

impl<T: Rules, N: History<Line>> Whole<T, N> {
    pub fn new(rules: T) -> Self {
        let state = rules.start();
        Self { before: state.position(), state, rules, notes: N::EMPTY, now: 0 }
    }

    #[inline(always)]
    fn note_position(&mut self) {
        for rule in self.rules.rules() {
            self.before.set_raw(rule.id, self.state.raw(rule.id));
        }
    }

    /// Whether the latest change brought some rule to a state that it never leaves.
    #[inline(always)]
    fn has_settled(&self) -> bool {
        self.rules.any_rule(
            #[inline(always)]
            |rule| {
                let states = &rule.table.states;
                states.is_sink(rule.code(&self.state)) && !states.is_sink(rule.code(&self.before))
            },
        )
    }

    #[inline(never)]
    fn report(&self, cause: Cause, letter: Option<&[u8]>, listener: &mut Listener) {
        let Self { rules, state, before, notes, .. } = self;
        for decision in Decision::between(rules, before, state, cause, letter) {
            listener.tell(News::Settled(&Settled::decided(None, rules.rules(), decision, notes)));
        }
        for rule in rules.rules() {
            let verdict = rule.own_verdict(state);
            if verdict == Verdict::Inconclusive && rule.own_verdict(before) != verdict {
                listener.tell(News::Settled(&Settled::plain(rule, verdict)));
            }
        }
    }
}

impl<T: Rules, N: History<Line>> Runs for Whole<T, N> {
    fn start(&self, listener: &mut Listener) {
        listener.tell_of_start(self.rules.rules());
    }

    fn pass_time(&mut self, now: u64, listener: &mut Listener) {
        self.now = now;
        self.note_position();
        self.rules.expire(&mut self.state, now);
        if self.has_settled() {
            self.report(Cause::Deadline, None, listener);
        }
    }

    #[inline]
    fn weigh(&mut self, scales: &mut Scales) {
        scales.weigh::<T>(&self.state);
    }

    #[inline(always)]
    fn step(&mut self, input: Input, listener: &mut Listener) {
        let Input { letter, recall, line } = input;
        self.note_position();
        recalling::<T>(recall)(letter, &mut self.state);
        self.rules.take_step(&mut self.state, letter, self.now, &mut self.notes, line);
        if listener.wants_every_step() {
            listener.tell(News::Stepped(None, self.rules.verdict(&self.state)));
        }
        if self.has_settled() {
            self.report(Cause::Step, Some(letter), listener);
        }
    }

    fn finish(&mut self, listener: &mut Listener) {
        self.note_position();
        self.rules.finish(&mut self.state);
        self.report(Cause::End, None, listener);
    }

    fn standing(&self) -> Standing<'_> {
        let mut rules = Vec::new();
        for rule in self.rules.rules() {
            if let Some(name) = rule.words.name {
                rules.push((name, rule.own_verdict(&self.state)));
            }
        }
        let awaited = awaited(&self.rules, &self.state);
        Standing::Whole { verdict: self.rules.verdict(&self.state), rules, awaited }
    }
}
