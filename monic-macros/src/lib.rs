//! Monic's macros: tokens → options → checks → generated code. Use them through the `monic` crate,
//! which documents them.

mod cfg;
mod checked;
mod conditions;
mod crate_path;
mod emit;
mod fallback;
mod item;
mod names;
mod observe;
mod options;
mod parsed;
mod source;
mod tokens;
mod variables;
mod weave;

use proc_macro::TokenStream;

#[expect(missing_docs, reason = "documented where `monic` re-exports it")]
#[proc_macro]
pub fn ltl_monitor(input: TokenStream) -> TokenStream {
    item::declarations(input.into()).into()
}

#[expect(missing_docs, reason = "documented where `monic` re-exports it")]
#[proc_macro_attribute]
pub fn monitor(options: TokenStream, item: TokenStream) -> TokenStream {
    item::annotated(options.into(), item.into()).into()
}

#[expect(missing_docs, reason = "documented where `monic` re-exports it")]
#[proc_macro_attribute]
pub fn observe(options: TokenStream, item: TokenStream) -> TokenStream {
    observe::expand(options.into(), item.into()).into()
}
