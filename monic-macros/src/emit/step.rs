//! Generates the code that reads one kind of step off the user's own values.

use proc_macro2::TokenStream;
use quote::quote;

use super::Generator;
use super::letter::{self, Values};
use crate::conditions::{Condition, Conditions};

/// How one kind of step becomes a letter.
pub struct StepCode {
    /// The letter, without the propositions that have a `prev`.
    pub letter: TokenStream,
    /// Statements that add those, and update the memory. It may be empty.
    pub recall: TokenStream,
    /// See [`letter::bools`].
    pub bools: Option<TokenStream>,
}

impl Generator<'_> {
    /// For the step at the position `event` of `conditions`. Where a proposition has no `prev`,
    /// `value` gives the expression that stands for it.
    pub fn step(
        &self,
        conditions: &Conditions,
        event: usize,
        mut value: impl FnMut(&Condition) -> TokenStream,
    ) -> StepCode {
        let (scope, by_atom) = &conditions.steps[event];
        let mut plain = Values::new();
        let mut recalling = Values::new();
        // In the order in which they are written, which a hash map's is not.
        let mentions = if by_atom.is_empty() { Vec::new() } else { self.checked.mentions() };
        for mention in mentions {
            match by_atom.get(mention.atom) {
                Some(condition) if condition.needs.memory => {
                    recalling.insert(mention.atom, condition.code.clone());
                }
                Some(condition) => _ = plain.insert(mention.atom, value(condition)),
                None => {}
            }
        }
        let remembered = (scope, &self.checked.recalled[..]);
        let mut recall = TokenStream::new();
        if !self.checked.recalled.is_empty() {
            recall = letter::recall(self.checked, event, recalling, remembered, self.monic);
        }
        let bools = letter::bools(self.checked, &plain);
        StepCode { letter: letter::letter(self.checked, event, plain, self.monic), recall, bools }
    }

    /// An input for woven code, which has no type of its own.
    pub fn woven_input(&self, StepCode { letter, recall, .. }: StepCode) -> TokenStream {
        let Self { monic, name, .. } = self;
        if recall.is_empty() {
            return quote!(#monic::__private::Packed::<#name>(#letter));
        }
        let (bytes, state) = letter::recall_parameters();
        quote!(#monic::__private::Recalling::<#name, _>::new(#letter, |#bytes, #state| { #recall }))
    }
}
