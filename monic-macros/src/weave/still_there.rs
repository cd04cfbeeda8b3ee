//! Explains the error when a body moves the `self` that a later step needs.
//!
//! Left alone, the borrow checker would speak of a closure that the user never wrote. The macro
//! cannot refuse by itself: `self.finish()` may only borrow, and a `Copy` object is never moved. So
//! it writes checks that the type checker decides, and that never run.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, ExprMethodCall, Item, Local, Pat, Path, Stmt};

use super::Body;
use crate::tokens::{self, generated_at};
use crate::variables;

/// An entry statement that fails to compile, suggesting `remedy`, if `stmts` move `self`.
pub fn checks(body: &Body, stmts: &[Stmt], remedy: &str, monic: &Path) -> TokenStream {
    let Some(this) = &body.this else { return TokenStream::new() };
    if !body.owns_self {
        return TokenStream::new();
    }
    let mut finder = Finder { this, suspects: Vec::new() };
    finder.visit_block_mut(&mut Block { brace_token: Default::default(), stmts: stmts.to_vec() });
    if finder.suspects.is_empty() {
        return TokenStream::new();
    }
    let checks = finder.suspects.iter().map(|suspect| check(suspect, this, remedy, monic));
    super::entry_statement(&quote!(if false { #(#checks)* }))
}

/// A use of `self` that may move it.
enum Suspect {
    /// `self` as a value, which moves it unless it is `Copy`.
    Value(Ident),
    /// `self.method(…)`, which moves it if the method takes `self` by value.
    Call(ExprMethodCall),
}

/// Requires that an expression has the type `Kept`.
///
/// `stand_in` has that type if the object is `Copy`, and otherwise the object's. For a call, every
/// type gets a by-value method of the same name that returns `Kept`. Method lookup prefers it to
/// the user's method if that borrows, but not if that takes `self` too.
fn check(suspect: &Suspect, this: &Ident, remedy: &str, monic: &Path) -> TokenStream {
    let (span, label) = match suspect {
        Suspect::Value(used) => (used.span(), "the object is given away here".to_owned()),
        Suspect::Call(call) => {
            (call.method.span(), format!("`{}` takes the object by value", call.method.unraw()))
        }
    };
    let private = quote!(#monic::__private);
    let mut stand_in = quote!(#private::type_of(&#this).stand_in(__Kept));
    let mut rivals = TokenStream::new();
    if let Suspect::Call(call) = suspect {
        let mut method = call.method.clone();
        method.set_span(generated_at(span));
        let parameters = call.args.iter().map(|_| quote!(_: ()));
        let rival = quote!(fn #method(self, #(#parameters),*) -> __Kept { __Kept });
        rivals = quote! {
            impl __Kept { #rival }
            trait StepOnReturnNeedsSelf: ::core::marker::Sized { #rival }
            impl<__T> StepOnReturnNeedsSelf for __T {}
        };
        let arguments = call.args.iter().map(|_| quote!(#private::any_value()));
        stand_in = quote!(#stand_in.#method(#(#arguments),*));
    }
    let call = tokens::all_shown_at(quote!(__require(#stand_in);), span);
    quote!({
        use #private::MovedStandIn as _;
        struct __Kept;
        #rivals

        #[diagnostic::on_unimplemented(
            message = "`self` is gone before the step on return can reach it",
            label = #label,
            note = #remedy
        )]
        trait StillThere {}
        #[diagnostic::do_not_recommend]
        impl StillThere for __Kept {}
        fn __require(_: impl StillThere) {}
        #call
    })
}

struct Finder<'a> {
    this: &'a Ident,
    suspects: Vec<Suspect>,
}

impl Finder<'_> {
    fn as_self<'e>(&self, expr: &'e Expr) -> Option<&'e Ident> {
        variables::name_of(expr).filter(|name| *name == self.this)
    }

    /// Each of `values` is taken by value.
    fn note_values<'e>(&mut self, values: impl IntoIterator<Item = &'e Expr>) {
        for value in values {
            if let Some(used) = self.as_self(value) {
                self.suspects.push(Suspect::Value(used.clone()));
            }
        }
    }
}

impl VisitMut for Finder<'_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        match &*expr {
            Expr::MethodCall(call) => {
                // Every type has `into`, from a trait, and a rival would only be ambiguous.
                if call.method == "into" {
                    self.note_values([&*call.receiver]);
                } else if self.as_self(&call.receiver).is_some() {
                    self.suspects.push(Suspect::Call(call.clone()));
                }
                self.note_values(&call.args);
            }
            Expr::Call(call) => self.note_values(&call.args),
            Expr::Array(array) => self.note_values(&array.elems),
            Expr::Tuple(tuple) => self.note_values(&tuple.elems),
            Expr::Struct(literal) => {
                self.note_values(literal.fields.iter().map(|field| &field.expr))
            }
            Expr::Return(exit) => self.note_values(exit.expr.as_deref()),
            _ => {}
        }
        visit_mut::visit_expr_mut(self, expr);
    }

    fn visit_stmt_mut(&mut self, stmt: &mut Stmt) {
        // An attribute may be a false `#[cfg]`.
        if tokens::is_punct(stmt.to_token_stream().into_iter().next().as_ref(), '#') {
            return;
        }
        match &*stmt {
            Stmt::Expr(value, _) => self.note_values([value]),
            Stmt::Local(Local { pat: Pat::Ident(binding), init: Some(init), .. })
                if binding.by_ref.is_none() =>
            {
                self.note_values([&*init.expr]);
            }
            _ => {}
        }
        visit_mut::visit_stmt_mut(self, stmt);
    }

    fn visit_item_mut(&mut self, _: &mut Item) {}
}
