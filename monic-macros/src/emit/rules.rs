//! Generates the constants that step a monitor: its tables, and the words for its reports.

use monic_automata::Encoding;
use monic_runtime::__private::Width;
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::letter;
use super::table::TableWriter;
use crate::checked::{Built, Checked};

pub struct RulesCode {
    /// The items that the tables refer to.
    pub statics: TokenStream,
    /// The integer that holds one rule's state.
    pub integer: TokenStream,
    /// The type of the whole state, and its initial value.
    pub raw: TokenStream,
    pub start: TokenStream,
    /// Items of the implementation of `Compiled`.
    pub items: TokenStream,
}

pub fn code(checked: &Checked, private: &TokenStream) -> RulesCode {
    let encodings: Vec<_> =
        checked.rules.iter().map(|built| Encoding::new(&built.monitor)).collect();
    let integer = match encodings.iter().map(Encoding::state_width).max() {
        Some(Width::U32) => quote!(::core::primitive::u32),
        Some(Width::U16) => quote!(::core::primitive::u16),
        _ => quote!(::core::primitive::u8),
    };
    let mut writer = TableWriter::new(private);
    let mut tables = Vec::new();
    let mut starts = Vec::new();
    for encoding in &encodings {
        encoding.with_table(|table| {
            tables.push(writer.table(table));
            starts.push(Literal::u32_unsuffixed(table.states.start().0));
        });
    }
    let statics = writer.into_statics();

    let (offsets, letter_length) = letter::offsets(checked);
    let mut items = quote!(type Letter = [::core::primitive::u8; #letter_length];);
    if let [only] = &checked.rules[..] {
        let table = &tables[0];
        let words = words(only, private);
        items.extend(quote! {
            const TABLE: #private::Table<'static> = #table;
            const WORDS: #private::Words<'static> = #words;
        });
        let start = starts[0].to_token_stream();
        return RulesCode { statics, raw: integer.clone(), integer, start, items };
    }
    items.extend(side_by_side(checked, &tables, &offsets, private));
    let count = checked.rules.len();
    RulesCode {
        statics,
        raw: quote!([#integer; #count]),
        integer,
        start: quote!([#(#starts),*]),
        items,
    }
}

fn side_by_side(
    checked: &Checked,
    tables: &[TokenStream],
    offsets: &[usize],
    private: &TokenStream,
) -> TokenStream {
    let mut rules = Vec::new();
    for (id, built) in checked.rules.iter().enumerate() {
        let table = &tables[id];
        let offset = offsets[id];
        let length = letter::length(built);
        let words = words(built, private);
        rules.push(quote!(#private::Rule {
            id: #private::RuleId(#id),
            table: #table,
            letter_offset: #offset,
            letter_length: #length,
            words: #words,
        }));
    }
    let ids = 0..rules.len();
    quote! {
        const TABLE: #private::Table<'static> = #private::Table::OF_VERDICTS;
        const RULES: &'static [#private::Rule<'static>] = &[#(#rules),*];

        // An unoptimised build would only take longer over this.
        #[cfg(not(debug_assertions))]
        #[inline(always)]
        fn each_rule(mut __visit: impl ::core::ops::FnMut(&#private::Rule<'_>)) {
            let __rules = <Self as #private::Compiled>::RULES;
            #(__visit(&__rules[#ids]);)*
        }
    }
}

/// A value of the runtime's `Words`.
fn words(built: &Built, private: &TokenStream) -> TokenStream {
    let Built { rule, monitor, .. } = built;
    let source = quote!(<Self as #private::Compiled>::SOURCE);
    let (name, spec) = match rule.named() {
        Some(named) => {
            let name = &named.name;
            (quote!(::core::option::Option::Some(#name)), named.text.to_token_stream())
        }
        None => (quote!(::core::option::Option::None), source),
    };
    let summary = rule.summary();
    let summary = if summary == rule.text() { spec.clone() } else { summary.to_token_stream() };
    let alphabet = monitor.alphabet();
    let mut propositions = Vec::new();
    if !alphabet.is_events() {
        let names = (0..alphabet.names().len()).map(|name| alphabet.reported_name(name));
        propositions.push(quote!(&[#(#names),*]));
    } else if alphabet.has_data() {
        for event in 0..alphabet.events().len() {
            let names =
                alphabet.propositions_of(event).iter().map(|&name| alphabet.reported_name(name));
            propositions.push(quote!(&[#(#names),*]));
        }
    }
    let obligations = monitor.circuit().map_or(&[][..], |circuit| circuit.obligations());
    let obligations = obligations.iter().map(|obligation| &obligation.awaited);
    let has_registers = monitor.circuit().is_some();
    // The named states are the undecided ones, which come first.
    let states = monitor.states().map_while(|state| monitor.state_name(state));
    quote!(#private::Words {
        name: #name,
        spec: #spec,
        summary: #summary,
        events: <Self as #private::Compiled>::EVENTS,
        propositions: &[#(#propositions),*],
        states: &[#(#states),*],
        obligations: &[#(#obligations),*],
        has_registers: #has_registers,
    })
}
