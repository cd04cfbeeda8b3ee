//! Generates a monitor's memory: the values that `prev` recalls, and the registers with their gates.

use monic_automata::circuit::{Circuit, Gate, GateId, Register, RegisterId};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};

use super::{Generator, letter};

pub struct MemoryCode {
    /// The struct, which stands beside the monitor.
    pub definition: TokenStream,
    pub name: Ident,
    /// Its value before any step.
    pub start: TokenStream,
    /// Whether the memories `__a` and `__b` are alike. Earlier values need not be comparable.
    pub same: TokenStream,
    /// Items of the implementation of `Compiled`.
    pub items: TokenStream,
}

struct Field {
    name: Ident,
    ty: TokenStream,
    start: TokenStream,
    /// Whether it is as good as new, and whether it is alike in two memories.
    is_idle: TokenStream,
    same: TokenStream,
}

impl Generator<'_> {
    /// `None` if the states of the tables are all that the monitor keeps.
    pub(super) fn memory(&self) -> Option<MemoryCode> {
        if !self.checked.has_memory() {
            return None;
        }
        let Self { name: monitor, vis, .. } = self;
        let name = format_ident!("__{monitor}Memory", span = Span::call_site());
        let fields = self.memory_fields();
        let names: Vec<_> = fields.iter().map(|field| &field.name).collect();
        let types = fields.iter().map(|field| &field.ty);
        let starts = fields.iter().map(|field| &field.start);
        let sames = fields.iter().map(|field| &field.same);
        let cfgs = self.cfgs();
        let definition = quote! {
            #cfgs
            #[doc(hidden)]
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::default::Default)]
            #[allow(clippy::all, clippy::pedantic)]
            #vis struct #name { #(#names: #types,)* }
        };
        Some(MemoryCode {
            definition,
            start: quote!(#name { #(#names: #starts,)* }),
            same: quote!(#(#sames)&&*),
            items: self.memory_items(&fields),
            name,
        })
    }

    fn memory_fields(&self) -> Vec<Field> {
        let monic = self.monic;
        let mut fields = Vec::new();
        for recalled in &self.checked.recalled {
            let name = recalled.field();
            let ty = &recalled.ty;
            fields.push(Field {
                ty: quote!(::core::option::Option<#ty>),
                start: quote!(::core::option::Option::None),
                is_idle: quote!(__state.memory.#name.is_none()),
                same: quote!(__a.#name.is_some() == __b.#name.is_some()),
                name,
            });
        }
        for (rule, circuit) in self.circuits() {
            for (id, register) in circuit.register_ids().zip(circuit.registers()) {
                let name = register_field(rule, id);
                let kind = Ident::new(register.type_name(), Span::call_site());
                let capacity = register.capacity().map(|capacity| quote!(<#capacity>));
                fields.push(Field {
                    ty: quote!(#monic::__private::registers::#kind #capacity),
                    start: quote!(#monic::__private::registers::#kind::new()),
                    is_idle: quote!(__state.memory.#name.is_idle()),
                    same: quote!((__a.#name == __b.#name || __a.#name.is_idle() && __b.#name.is_idle())),
                    name,
                });
            }
        }
        if self.checked.is_timed() {
            fields.push(Field {
                name: format_ident!("now"),
                ty: quote!(::core::primitive::u64),
                start: quote!(0),
                is_idle: quote!(true),
                same: quote!(true),
            });
        }
        fields
    }

    /// Each circuit, with the position of its rule.
    fn circuits(&self) -> impl Iterator<Item = (usize, &Circuit)> {
        let rules = self.checked.rules.iter().enumerate();
        rules.filter_map(|(rule, built)| Some((rule, built.monitor.circuit()?)))
    }

    fn memory_items(&self, fields: &[Field]) -> TokenStream {
        let monic = self.monic;
        let private = quote!(#monic::__private);
        let idle = fields.iter().map(|field| &field.is_idle);
        let mut items = quote! {
            const HAS_MEMORY: ::core::primitive::bool = true;

            #[inline(always)]
            fn remembers_nothing(__state: &Self::Raw) -> ::core::primitive::bool {
                #(#idle)&&*
            }
        };
        if self.circuits().next().is_some() {
            items.extend(self.register_items(&private));
        }
        if self.checked.is_timed() {
            items.extend(quote! {
                const IS_TIMED: ::core::primitive::bool = true;

                #[inline(always)]
                fn keep_time(__state: &mut Self::Raw, __now: ::core::primitive::u64) -> ::core::primitive::u64 {
                    __state.memory.now = ::core::cmp::max(__state.memory.now, __now);
                    __state.memory.now
                }
            });
        }
        items
    }

    fn register_items(&self, private: &TokenStream) -> TokenStream {
        let (offsets, _) = letter::offsets(self.checked);
        let mut feeds = TokenStream::new();
        let mut dues = TokenStream::new();
        for (rule, circuit) in self.circuits() {
            let writer = CircuitWriter { circuit, rule, offset: offsets[rule], private };
            let gates = writer.gates();
            feeds.extend(quote!(#rule => { #gates }));
            for (number, obligation) in circuit.obligations().iter().enumerate() {
                let due = writer.due(obligation.register);
                dues.extend(quote!((#rule, #number) => #due,));
            }
        }
        quote! {
            #[inline(always)]
            fn feed(
                __rule: #private::RuleId,
                __state: &mut Self::Raw,
                __letter: &mut [::core::primitive::u8],
                __now: ::core::primitive::u64,
            ) -> #private::Stir {
                let mut __stir = #private::Stir::NONE;
                let _ = &mut __stir;
                match __rule.0 {
                    #feeds
                    _ => {}
                }
                __stir
            }

            #[inline(always)]
            fn due(
                __state: &Self::Raw,
                __rule: #private::RuleId,
                __obligation: #private::ObligationId,
            ) -> #private::Due {
                match (__rule.0, __obligation.0) {
                    #dues
                    _ => #private::Due::Nothing,
                }
            }
        }
    }
}

fn register_field(rule: usize, register: RegisterId) -> Ident {
    format_ident!("register_{rule}_{}", register.index())
}

fn gate_variable(gate: GateId) -> Ident {
    format_ident!("__gate{}", gate.index())
}

/// Writes one rule's circuit as straight-line code.
struct CircuitWriter<'a> {
    circuit: &'a Circuit,
    rule: usize,
    /// Of the rule's letter, in bytes.
    offset: usize,
    private: &'a TokenStream,
}

impl CircuitWriter<'_> {
    fn gates(&self) -> TokenStream {
        let Self { circuit, offset, private, .. } = self;
        let event_bits = circuit.event_bits();
        let mut code = TokenStream::new();
        for (position, gate) in circuit.gates().iter().enumerate() {
            let value = match *gate {
                Gate::Constant(value) => quote!(#value),
                Gate::Bit(bit) => quote!(#private::bit(__letter, 8 * #offset + #bit)),
                Gate::Event(event) => {
                    quote!(#private::event(__letter, #offset, #event_bits) == #event)
                }
                Gate::Not(a) => {
                    let a = gate_variable(a);
                    quote!(!#a)
                }
                Gate::And(a, b) => {
                    let a = gate_variable(a);
                    let b = gate_variable(b);
                    quote!(#a & #b)
                }
                Gate::Register(id) => self.register_step(id),
            };
            let variable = format_ident!("__gate{position}");
            code.extend(quote!(let #variable: ::core::primitive::bool = #value;));
        }
        for output in circuit.outputs() {
            let bit = 8 * offset + output.bit;
            let value = gate_variable(output.gate);
            code.extend(quote!(#private::set_bit(__letter, #bit, #value);));
        }
        code
    }

    /// Steps a register, and notes what the history should know of that.
    fn register_step(&self, id: RegisterId) -> TokenStream {
        let private = self.private;
        let register = self.register(id);
        let field = register_field(self.rule, id);
        let method = Ident::new(register.method(), Span::call_site());
        let inputs: Vec<_> = register.inputs.iter().copied().map(gate_variable).collect();
        let now = register.is_timed().then(|| quote!(__now,));
        let bounds = register.bounds().into_iter().map(Literal::u64_unsuffixed);
        let step = quote!(__state.memory.#field.#method(#(#inputs,)* #now #(#bounds),*));

        let obligations = self.circuit.obligations();
        if let Some(number) = obligations.iter().position(|owed| owed.register == id) {
            let due = self.due(id);
            return quote!({
                let __before = #due;
                let __holds = #step;
                __stir.note(#private::ObligationId(#number), __before, #due);
                __holds
            });
        }
        let Some(seen) = self.circuit.sought_by(id).map(gate_variable) else { return step };
        quote!({ __stir.is_notable |= #seen; #step })
    }

    fn due(&self, id: RegisterId) -> TokenStream {
        let private = self.private;
        let field = register_field(self.rule, id);
        if self.register(id).is_deadline() {
            quote!(#private::Due::by(__state.memory.#field.deadline()))
        } else {
            quote!(#private::Due::unless(__state.memory.#field.is_idle()))
        }
    }

    fn register(&self, id: RegisterId) -> &Register {
        &self.circuit.registers()[id.index()]
    }
}
