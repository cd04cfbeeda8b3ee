//! A function's parameters, and keeping the order in which they are dropped.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::visit_mut::{self, VisitMut};
use syn::{FnArg, Pat, PatIdent, PatType, Signature, Type, parse_quote};

use crate::tokens;

fn bound_by(pattern: &Pat) -> Vec<PatIdent> {
    struct Collector(Vec<PatIdent>);

    impl VisitMut for Collector {
        fn visit_pat_ident_mut(&mut self, binding: &mut PatIdent) {
            self.0.push(binding.clone());
            visit_mut::visit_pat_ident_mut(self, binding);
        }
    }

    let mut collector = Collector(Vec::new());
    collector.visit_pat_mut(&mut pattern.clone());
    collector.0
}

/// The variables that the parameters bind.
pub fn bindings(sig: &Signature) -> Vec<PatIdent> {
    let of = |argument: &FnArg| {
        if let FnArg::Typed(argument) = argument { bound_by(&argument.pat) } else { Vec::new() }
    };
    sig.inputs.iter().flat_map(of).collect()
}

fn may_need_drop(argument: &PatType) -> bool {
    const PLAIN: [&str; 16] = [
        "bool", "char", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16",
        "u32", "u64", "u128", "usize",
    ];
    match &*argument.ty {
        Type::Reference(_) | Type::Ptr(_) => false,
        Type::Path(ty) => !PLAIN.iter().any(|name| ty.path.is_ident(name)),
        _ => true,
    }
}

/// Statements that move parameters into the isolated body, in order, and the variables that they
/// bind. Otherwise those that the body can move would be dropped before all others.
///
/// A parameter that `stays_outside` is dropped after the body, so those before it stay too.
pub fn move_inside(
    sig: &mut Signature,
    stays_outside: impl Fn(&Ident) -> bool,
) -> (TokenStream, Vec<Ident>) {
    let typed = sig.inputs.iter_mut().filter_map(|argument| {
        if let FnArg::Typed(argument) = argument { Some(argument) } else { None }
    });
    let mut owned: Vec<_> = typed.filter(|argument| may_need_drop(argument)).collect();
    let last_outside = owned.iter().rposition(|argument| {
        bound_by(&argument.pat).iter().any(|binding| stays_outside(&binding.ident))
    });
    let (mut statements, mut moved) = (TokenStream::new(), Vec::new());
    for (position, argument) in
        owned.iter_mut().enumerate().skip(last_outside.map_or(0, |last| last + 1))
    {
        if let Pat::Wild(_) = *argument.pat {
            let name = Ident::new(&format!("_unnamed{position}"), Span::mixed_site());
            *argument.pat = parse_quote!(#name);
        }
        let cfgs = tokens::cfgs(&argument.attrs);
        for PatIdent { by_ref, mutability, ident, .. } in bound_by(&argument.pat) {
            if by_ref.is_none() {
                argument.attrs.extend(mutability.map(|_| parse_quote!(#[allow(unused_mut)])));
                statements.extend(quote!(#cfgs #[allow(unused_variables, clippy::all, clippy::pedantic)] let #mutability #ident = #ident;));
                moved.push(ident);
            }
        }
    }
    (statements, moved)
}
