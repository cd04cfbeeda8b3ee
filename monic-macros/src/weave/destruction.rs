//! A step on return, in a method whose body destroys `self`.
//!
//! The monitor ends with its object, and a `Drop` may judge it then. So the step is taken at the
//! last moment instead: just before the statement that destroys `self` or takes
//! its monitor, or at an earlier `return`
//! or `?`. Every path through the body passes exactly one of these.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, Item, Path, Stmt, Type, parse_quote};

use super::Body;
use crate::tokens::{self, Word, hidden_variable};

/// What a body does with the `self` that it owns, as far as its tokens show.
#[derive(Clone, Copy, PartialEq)]
pub enum Fate {
    /// It borrows `self`, calls its methods, or takes fields other than the monitor.
    Kept,
    /// It ends `self` or takes the monitor out, and [`insert_step`] can put the step before that.
    Destroyed,
    /// It ends `self`, but a call on `self`, which may be a step too, would follow the step.
    DestroyedAfterCall,
    /// Likewise, but it only passes the monitor on, which may leave a copy in `self`.
    MonitorTakenAfterCall,
    /// It uses `self` whole in another way, so the object may live on elsewhere.
    GivenAway,
}

/// What one mention of `self` does.
#[derive(Clone, Copy, PartialEq)]
enum Effect {
    Nothing,
    /// `Next { monitor: self.monitor }`
    TakesMonitor,
    /// `drop(self)`, or `let Self { monitor, .. } = self`
    Destroys,
    GivesAway,
}

impl Fate {
    /// `field` holds the monitor.
    pub fn of(body: &mut Body, field: &Expr) -> Self {
        let Some(this) = &body.this else { return Self::Kept };
        let object = Object::new(this, field);
        let stmts = &unwrapped(body.block).stmts;
        let effects: Vec<_> = stmts.iter().flat_map(|stmt| object.effects(stmt)).collect();
        if effects.is_empty() {
            return Self::Kept;
        }
        if effects.contains(&Effect::GivesAway) {
            return Self::GivenAway;
        }
        let after_step = &stmts[object.step_position(stmts)..];
        if !after_step.iter().any(|stmt| object.is_called_in(stmt)) {
            Self::Destroyed
        } else if effects.contains(&Effect::Destroys) {
            Self::DestroyedAfterCall
        } else {
            Self::MonitorTakenAfterCall
        }
    }
}

/// Puts `step` into a body whose fate is [`Fate::Destroyed`]. Returns the statements that run
/// before it, as the user wrote them.
pub fn insert_step(body: &mut Body, field: &Expr, step: &TokenStream, monic: &Path) -> Vec<Stmt> {
    let mut exits = Exits { step, output: body.output_annotation(), monic };
    let this = body.this.as_ref().expect("the body destroys it");
    let stmts = &mut unwrapped(body.block).stmts;
    let position = Object::new(this, field).step_position(stmts);
    let before_step = stmts[..position].to_vec();
    for stmt in &mut stmts[..position] {
        exits.visit_stmt_mut(stmt);
    }
    stmts.insert(position, parse_quote!(#step;));
    before_step
}

/// The user's block, even if an earlier attribute has put it in `call_body(|| { …; { BODY } })`.
fn unwrapped(block: &mut Block) -> &mut Block {
    fn wrapped(block: &mut Block) -> Option<&mut Block> {
        let Stmt::Expr(Expr::Call(call), None) = block.stmts.last_mut()? else { return None };
        if !tokens::mentions(&call.func, "call_body") {
            return None;
        }
        let Expr::Closure(closure) = call.args.first_mut()? else { return None };
        let Expr::Block(wrapper) = &mut *closure.body else { return None };
        match wrapper.block.stmts.last_mut()? {
            Stmt::Expr(Expr::Block(body), None) => Some(&mut body.block),
            _ => None,
        }
    }

    if wrapped(block).is_none() {
        return block;
    }
    wrapped(block).expect("found above")
}

struct Object<'a> {
    /// Its name in the body.
    this: &'a Ident,
    /// The field that is or contains the monitor.
    field: String,
}

impl<'a> Object<'a> {
    fn new(this: &'a Ident, field: &Expr) -> Self {
        let path = field.to_token_stream().to_string();
        let outermost = path.split('.').next().unwrap_or_default();
        Self { this, field: outermost.trim().to_owned() }
    }

    /// The statement before which the step goes. A `return` hidden in a macro could not be given a
    /// step of its own, so the step goes before such a macro too.
    fn step_position(&self, stmts: &[Stmt]) -> usize {
        let is_too_late = |stmt| !self.effects(stmt).is_empty() || may_hide_return(stmt);
        stmts.iter().position(is_too_late).unwrap_or(stmts.len())
    }

    /// Those other than `Nothing`.
    fn effects(&self, stmt: &Stmt) -> Vec<Effect> {
        let mut effects = Vec::new();
        // The `self` in these is another one.
        if !matches!(stmt, Stmt::Item(Item::Impl(_) | Item::Trait(_) | Item::Use(_))) {
            tokens::for_each_word(stmt, |word| effects.push(self.effect(word)));
        }
        effects.retain(|effect| *effect != Effect::Nothing);
        effects
    }

    fn effect(&self, word: &Word) -> Effect {
        if word.ident != self.this || !word.is_variable() {
            return Effect::Nothing;
        }
        if word.precedes('.') {
            let takes_monitor = is_whole_value(word) && self.field == word.after[1].to_string();
            return if takes_monitor { Effect::TakesMonitor } else { Effect::Nothing };
        }
        match word.before {
            [] if word.after.is_empty() && word.callee.is_some_and(|name| name == "drop") => {
                Effect::Destroys
            }
            _ if word.follows("&") => Effect::Nothing,
            [.., TokenTree::Ident(keyword)] if keyword == "mut" => Effect::Nothing,
            [.., TokenTree::Group(pattern), _] if word.follows("=") => match pattern.delimiter() {
                Delimiter::Brace if !self.is_field_bound_in(pattern) => Effect::Nothing,
                Delimiter::Brace | Delimiter::Parenthesis => Effect::Destroys,
                _ => Effect::GivesAway,
            },
            _ => Effect::GivesAway,
        }
    }

    /// Whether the fields of a struct pattern name the monitor's, other than as `field: _`.
    fn is_field_bound_in(&self, pattern: &Group) -> bool {
        let words: Vec<_> = pattern.stream().into_iter().map(|tree| tree.to_string()).collect();
        words.split(|word| word == ",").any(|entry| {
            let is_ignored = entry.last().is_some_and(|last| last == "_");
            entry.contains(&self.field) && !is_ignored
        })
    }

    /// Whether there is a `self.method(…)`.
    fn is_called_in(&self, stmt: &Stmt) -> bool {
        tokens::any_word(stmt, |word| match word.after {
            [_dot, TokenTree::Ident(_), TokenTree::Group(arguments), ..] => {
                word.ident == self.this && arguments.delimiter() == Delimiter::Parenthesis
            }
            _ => false,
        })
    }
}

/// Whether `word` starts an `a.b` that is a whole argument of a call, or a field's value.
fn is_whole_value(word: &Word) -> bool {
    let starts_it = word.before.is_empty() || word.follows(",") || word.follows(":");
    let ends_it = word.after.len() == 2 || tokens::is_punct(word.after.get(2), ',');
    // A macro, which has no callee, most likely only looks at the value.
    starts_it && ends_it && word.callee.is_some()
}

fn may_hide_return(stmt: &Stmt) -> bool {
    const NEVER_RETURN: [&str; 20] = [
        "assert",
        "assert_eq",
        "assert_ne",
        "cfg",
        "dbg",
        "debug_assert",
        "debug_assert_eq",
        "debug_assert_ne",
        "eprint",
        "eprintln",
        "format",
        "matches",
        "panic",
        "print",
        "println",
        "todo",
        "unreachable",
        "vec",
        "write",
        "writeln",
    ];
    tokens::any_word(stmt, |word| {
        // The keywords that `!(…)` can follow are no macros.
        if !word.is_macro_name() || syn::parse2::<Ident>(word.ident.to_token_stream()).is_err() {
            return false;
        }
        let arguments = &word.after[1];
        !NEVER_RETURN.iter().any(|name| word.ident == name)
            || tokens::mentions(arguments, "return")
            || tokens::has_punct(arguments, '?')
    })
}

/// Makes each `return` and `?` take the step as it leaves the function.
struct Exits<'a> {
    step: &'a TokenStream,
    output: Type,
    monic: &'a Path,
}

impl VisitMut for Exits<'_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        // A `return` in these does not leave the function.
        if let Expr::Closure(_) | Expr::Async(_) = expr {
            return;
        }
        visit_mut::visit_expr_mut(self, expr);

        let Self { step, output, monic } = self;
        let value = hidden_variable("__value");
        match expr {
            Expr::Return(exit) => {
                let operand = exit.expr.take().unwrap_or_else(|| parse_quote!(()));
                exit.expr = Some(parse_quote!({ let #value: #output = #operand; #step; #value }));
            }
            Expr::Try(exit) => {
                let operand = &exit.expr;
                *exit.expr = Expr::Verbatim(quote!((match (#operand) {
                    #value => {
                        if #monic::__private::Fallible::fails(&#value) #step
                        #value
                    }
                })));
            }
            _ => {}
        }
    }

    fn visit_item_mut(&mut self, _: &mut Item) {}
}
