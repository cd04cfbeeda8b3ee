//! Finds the real body of a function that `#[async_trait]` has expanded. It looks like this:
//!
//! ```text
//! fn read<'async_trait>(&self) -> Pin<Box<dyn Future<Output = T> + 'async_trait>> {
//!     Box::pin(async move { let __self = self; let __ret: T = { BODY }; __ret })
//! }
//! ```

use syn::visit_mut::VisitMut;
use syn::{AssocType, Block, Expr, Pat, PatIdent, Signature, Stmt, Type, parse_quote};

use crate::tokens;

pub fn is_async_trait(sig: &Signature, block: &mut Block) -> bool {
    tokens::mentions(&sig.output, "async_trait") && boxed_future(block).is_some()
}

/// The inside of the async block that `block` boxes and returns.
fn boxed_future(block: &mut Block) -> Option<&mut Block> {
    let [Stmt::Expr(Expr::Call(call), None)] = &mut block.stmts[..] else { return None };
    let Expr::Path(function) = &*call.func else { return None };
    let path: Vec<_> = function.path.segments.iter().map(|segment| &segment.ident).collect();
    let is_box_pin = matches!(path[..], [.., ty, name] if ty == "Box" && name == "pin");
    match call.args.first_mut() {
        Some(Expr::Async(future)) if is_box_pin => Some(&mut future.block),
        _ => None,
    }
}

/// The pattern in `let __self = self;`, if this is such a function and has a `self`.
pub fn renamed_self<'a>(sig: &Signature, block: &'a mut Block) -> Option<&'a mut PatIdent> {
    if !is_async_trait(sig, block) {
        return None;
    }
    for stmt in &mut boxed_future(block)?.stmts {
        if let Stmt::Local(local) = stmt
            && let Pat::Ident(binding) = &mut local.pat
            && binding.ident == "__self"
        {
            return Some(binding);
        }
    }
    None
}

/// The user's block: the last one that the future binds or ends with. [`is_async_trait`] must hold.
pub fn user_block(block: &mut Block) -> &mut Block {
    let future = boxed_future(block).expect("the caller has checked");
    match future.stmts.iter_mut().rposition(|stmt| block_in(stmt).is_some()) {
        Some(at) => block_in(&mut future.stmts[at]).expect("found above"),
        None => future,
    }
}

fn block_in(stmt: &mut Stmt) -> Option<&mut Block> {
    let expr = match stmt {
        Stmt::Local(local) => &mut *local.init.as_mut()?.expr,
        Stmt::Expr(expr, None) => expr,
        _ => return None,
    };
    match expr {
        Expr::Block(expr) => Some(&mut expr.block),
        _ => None,
    }
}

/// The `T` of the outermost `Future<Output = T>` in the return type.
pub fn output(sig: &Signature) -> Type {
    struct Finder(Option<Type>);

    impl VisitMut for Finder {
        fn visit_assoc_type_mut(&mut self, binding: &mut AssocType) {
            self.0.get_or_insert_with(|| binding.ty.clone());
        }
    }

    let mut finder = Finder(None);
    finder.visit_return_type_mut(&mut sig.output.clone());
    finder.0.unwrap_or_else(|| parse_quote!(()))
}
