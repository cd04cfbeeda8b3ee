//! Finds the real body of a function that returns `Box::pin(async move { … })`, as those that
//! `async_trait` has expanded do.

use proc_macro2::Ident;
use syn::visit_mut::{self, VisitMut};
use syn::{AssocType, Block, Expr, ExprAsync, Pat, Signature, Stmt, Type};

use crate::tokens;

/// The async block that `block` boxes and returns.
fn boxed(block: &mut Block) -> Option<&mut ExprAsync> {
    let [Stmt::Expr(Expr::Call(call), None)] = &mut block.stmts[..] else { return None };
    let Expr::Path(function) = &*call.func else { return None };
    let mut names = function.path.segments.iter().rev().map(|segment| &segment.ident);
    match call.args.first_mut() {
        Some(Expr::Async(future)) if names.next()? == "pin" && names.next()? == "Box" => {
            Some(future)
        }
        _ => None,
    }
}

pub fn is_async_trait(sig: &Signature, block: &mut Block) -> bool {
    tokens::find(&sig.output, |word| word.ident == "async_trait").is_some()
        && boxed(block).is_some()
}

/// `async_trait` rebinds `self` as `__self`. This makes that binding mutable, and returns it.
pub fn renamed_self(block: &mut Block) -> Option<Ident> {
    boxed(block)?.block.stmts.iter_mut().find_map(|stmt| match stmt {
        Stmt::Local(local) => match &mut local.pat {
            Pat::Ident(binding) if binding.ident == "__self" => {
                binding.mutability = Some(Default::default());
                local.attrs.push(syn::parse_quote!(#[allow(unused_mut)]));
                Some(binding.ident.clone())
            }
            _ => None,
        },
        _ => None,
    })
}

/// The user's block: the last one that the future binds or ends with. `block` must be one for
/// which [`is_async_trait`] holds.
pub fn user_block(block: &mut Block) -> &mut Block {
    fn inner(stmt: &mut Stmt) -> Option<&mut Block> {
        let expr = match stmt {
            Stmt::Local(local) => &mut *local.init.as_mut()?.expr,
            Stmt::Expr(expr, None) => expr,
            _ => return None,
        };
        if let Expr::Block(expr) = expr { Some(&mut expr.block) } else { None }
    }

    let future = &mut boxed(block).expect("the caller has checked").block;
    match future.stmts.iter_mut().rposition(|stmt| inner(stmt).is_some()) {
        Some(at) => inner(&mut future.stmts[at]).expect("found above"),
        None => future,
    }
}

/// The `T` of the outermost `Future<Output = T>` in the return type.
pub fn output(sig: &Signature) -> Option<Type> {
    struct Finder(Option<Type>);

    impl VisitMut for Finder {
        fn visit_assoc_type_mut(&mut self, binding: &mut AssocType) {
            self.0.get_or_insert_with(|| binding.ty.clone());
        }
    }

    let mut finder = Finder(None);
    visit_mut::visit_return_type_mut(&mut finder, &mut sig.output.clone());
    finder.0
}
