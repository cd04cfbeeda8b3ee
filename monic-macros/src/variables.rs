//! The variables that patterns bind, and those that an expression takes from outside itself.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{Arm, Block, Expr, FieldValue, Item, Local, Macro, Pat, PatIdent, Result, Token};

use crate::tokens;

pub fn bound_by(pattern: &Pat) -> Vec<PatIdent> {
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

/// The identifier that is the whole of `expr`.
pub fn name_of(expr: &Expr) -> Option<&Ident> {
    match expr {
        Expr::Path(path) if path.qself.is_none() => path.path.get_ident(),
        Expr::Group(group) => name_of(&group.expr),
        _ => None,
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Usage {
    Value,
    /// As `f` in `f(x)`.
    Called,
}

/// Offers `replace` each use of a name that `expr` does not bind itself, in a closure, a `let` or
/// a `match`.
pub fn replace_free(
    expr: &mut Expr,
    mut replace: impl FnMut(&Ident, Usage) -> Option<TokenStream>,
) {
    Replacer { replace: &mut replace, bound: Vec::new() }.visit_expr_mut(expr);
}

struct Replacer<'a> {
    /// No type parameter, because users would compile all of syn's visitor for each.
    replace: &'a mut dyn FnMut(&Ident, Usage) -> Option<TokenStream>,
    /// What the expression has bound at the place being visited.
    bound: Vec<Ident>,
}

impl Replacer<'_> {
    fn replacement(&mut self, name: &Ident, usage: Usage) -> Option<TokenStream> {
        if self.bound.contains(&name.unraw()) { None } else { (self.replace)(name, usage) }
    }

    fn visit_used(&mut self, expr: &mut Expr, usage: Usage) {
        let Some(name) = name_of(expr) else { return self.visit_expr_mut(expr) };
        if let Some(replacement) = self.replacement(name, usage) {
            *expr = Expr::Verbatim(replacement);
        }
    }

    fn bind(&mut self, pattern: &Pat) {
        self.bound.extend(bound_by(pattern).iter().map(|binding| binding.ident.unraw()));
    }

    /// What `visit` binds ends with it.
    fn scoped(&mut self, visit: impl FnOnce(&mut Self)) {
        let outer = self.bound.len();
        visit(self);
        self.bound.truncate(outer);
    }

    /// The arguments of `matches!`: a value, a pattern, and perhaps a guard.
    fn visit_matches(&mut self, input: ParseStream) -> Result<TokenStream> {
        let mut value: Expr = input.parse()?;
        input.parse::<Token![,]>()?;
        let pattern = Pat::parse_multi_with_leading_vert(input)?;
        let if_token: Option<Token![if]> = input.parse()?;
        let mut guard: Option<Expr> = if if_token.is_some() { Some(input.parse()?) } else { None };
        input.parse::<Option<Token![,]>>()?;

        self.visit_expr_mut(&mut value);
        if let Some(guard) = &mut guard {
            self.scoped(|this| {
                this.bind(&pattern);
                this.visit_expr_mut(guard);
            });
        }
        Ok(quote!(#value, #pattern #if_token #guard))
    }
}

impl VisitMut for Replacer<'_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        match expr {
            _ if name_of(expr).is_some() => self.visit_used(expr, Usage::Value),
            Expr::Call(call) => {
                self.visit_used(&mut call.func, Usage::Called);
                for argument in &mut call.args {
                    self.visit_expr_mut(argument);
                }
            }
            Expr::Closure(closure) => self.scoped(|this| {
                for parameter in &closure.inputs {
                    this.bind(parameter);
                }
                this.visit_expr_mut(&mut closure.body);
            }),
            Expr::ForLoop(for_loop) => self.scoped(|this| {
                this.visit_expr_mut(&mut for_loop.expr);
                this.bind(&for_loop.pat);
                this.visit_block_mut(&mut for_loop.body);
            }),
            // The enclosing `if`, `while` or guard ends this binding.
            Expr::Let(test) => {
                self.visit_expr_mut(&mut test.expr);
                self.bind(&test.pat);
            }
            Expr::If(branch) => {
                self.scoped(|this| {
                    this.visit_expr_mut(&mut branch.cond);
                    this.visit_block_mut(&mut branch.then_branch);
                });
                if let Some((_, otherwise)) = &mut branch.else_branch {
                    self.visit_expr_mut(otherwise);
                }
            }
            Expr::While(_) => self.scoped(|this| visit_mut::visit_expr_mut(this, expr)),
            _ => visit_mut::visit_expr_mut(self, expr),
        }
    }

    fn visit_block_mut(&mut self, block: &mut Block) {
        self.scoped(|this| visit_mut::visit_block_mut(this, block));
    }

    fn visit_local_mut(&mut self, local: &mut Local) {
        if let Some(init) = &mut local.init {
            self.visit_local_init_mut(init);
        }
        self.bind(&local.pat);
    }

    fn visit_arm_mut(&mut self, arm: &mut Arm) {
        self.scoped(|this| {
            this.bind(&arm.pat);
            visit_mut::visit_arm_mut(this, arm);
        });
    }

    fn visit_field_value_mut(&mut self, field: &mut FieldValue) {
        self.visit_expr_mut(&mut field.expr);
        // `Point { x }` must be written out once `x` is replaced.
        if matches!(field.expr, Expr::Verbatim(_)) {
            field.colon_token.get_or_insert_default();
        }
    }

    /// A nested item sees no variables.
    fn visit_item_mut(&mut self, _: &mut Item) {}

    fn visit_macro_mut(&mut self, call: &mut Macro) {
        if call.path.segments.last().is_some_and(|name| name.ident == "matches")
            && let Ok(arguments) =
                call.parse_body_with(|input: ParseStream| self.visit_matches(input))
        {
            call.tokens = arguments;
        } else if let Ok(mut arguments) =
            call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated)
        {
            for argument in &mut arguments {
                self.visit_expr_mut(argument);
            }
            call.tokens = arguments.into_token_stream();
        } else {
            // The syntax is the macro's own, so whatever looks like a variable is taken for one.
            call.tokens = tokens::rewrite(call.tokens.clone(), &mut |word| {
                let usage = match word.after.first() {
                    Some(TokenTree::Group(next)) if next.delimiter() == Delimiter::Parenthesis => {
                        Usage::Called
                    }
                    _ => Usage::Value,
                };
                if word.is_variable() { self.replacement(word.ident, usage) } else { None }
            });
        }
    }
}
