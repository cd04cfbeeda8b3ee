//! Turns one proposition into a Rust expression, for one kind of step.

use monic_automata::{Arithmetic, Atom, Diagnostic, Operand};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{Expr, LitStr};

use super::scope::{Kind, Scope, Variable};
use super::{Condition, Item, Needs};
use crate::checked::Recalled;
use crate::names;
use crate::tokens::{generated_at, hidden_variable, is_primitive, shown_at};
use crate::variables::{self, Usage};

type Translation = monic_automata::Result<TokenStream>;

pub(super) struct Translator<'a> {
    item: &'a Item<'a>,
    scope: &'a Scope,
    /// The specification, where rustc reports a mistake in the code.
    span: Span,
    /// Grows by each variable that stands in a `prev`.
    recalled: &'a mut Vec<Recalled>,
    needs: Needs,
    /// Whether it names something that only other kinds of step have.
    lacks: bool,
}

impl<'a> Translator<'a> {
    pub fn new(
        item: &'a Item,
        scope: &'a Scope,
        span: Span,
        recalled: &'a mut Vec<Recalled>,
    ) -> Self {
        Self { item, scope, span, recalled, needs: Needs::default(), lacks: false }
    }

    /// `None` if this kind of step lacks something that the atom names.
    pub fn condition(mut self, atom: &Atom) -> monic_automata::Result<Option<Condition>> {
        let code = self.atom(atom)?;
        Ok(if self.lacks { None } else { Some(Condition { code, needs: self.needs }) })
    }

    /// The condition of `after(method if …)`.
    pub fn guard(mut self, guard: &Expr) -> Condition {
        let code = self.expression(guard.clone());
        Condition { code, needs: self.needs }
    }

    fn atom(&mut self, atom: &Atom) -> Translation {
        let span = generated_at(self.span);
        match atom {
            Atom::Name(name) => {
                let value = self.place(name)?;
                Ok(self.truth_of(&value))
            }
            Atom::Comparison(comparison) => {
                let left = self.operand(&comparison.left)?;
                let right = self.operand(&comparison.right)?;
                let relation = self.symbol(comparison.relation.symbol())?;
                Ok(self.named(atom, &quote_spanned!(span=> #left #relation #right)))
            }
            Atom::Value(operand) => {
                let value = self.operand(operand)?;
                Ok(self.named(atom, &self.truth_of(&value)))
            }
            Atom::Expression(code) => self.code(code),
        }
    }

    fn truth_of(&self, value: &TokenStream) -> TokenStream {
        let monic = self.item.monic;
        quote_spanned!(generated_at(self.span)=> #monic::__private::Proposition::holds(&#value))
    }

    /// Stable Rust cannot point inside a string, but it does name the macro that an error comes
    /// from. So each comparison gets a macro that is called after it.
    fn named(&self, atom: &Atom, code: &TokenStream) -> TokenStream {
        let words = names::field(atom, Span::call_site()).unraw();
        let name = Ident::new(&format!("comparing_{words}"), generated_at(self.span));
        quote_spanned!(generated_at(self.span)=> {
            macro_rules! #name { () => { #code } }
            #name!()
        })
    }

    /// An expression that needs no brackets around it.
    fn operand(&mut self, operand: &Operand) -> Translation {
        let span = generated_at(self.span);
        let is_plain = matches!(
            operand,
            Operand::Path(_) | Operand::Column(_) | Operand::Number(_) | Operand::Character(_)
        );
        self.needs.runs_user_code |= !is_plain;
        Ok(match operand {
            Operand::Text(text) => self.literal(Literal::string(text)),
            Operand::Character(character) => self.literal(Literal::character(*character)),
            Operand::Number(number) => self.constant(number)?,
            Operand::Column(name) => self.place(name)?,
            Operand::Path(path) if self.is_item(path) => self.constant(path)?,
            Operand::Path(path) => self.place(path)?,
            Operand::Code(code) | Operand::Verbatim(code) => {
                let code = self.code(code)?;
                quote_spanned!(span=> (#code))
            }
            Operand::Negative(operand) => {
                let operand = self.operand(operand)?;
                quote_spanned!(span=> (-#operand))
            }
            Operand::Abs(operand) => {
                let operand = self.operand(operand)?;
                quote_spanned!(span=> (#operand).abs())
            }
            Operand::Binary(operation, left, right) => self.binary(*operation, left, right)?,
            Operand::Previous(variable, first) => self.previous(variable, first.as_deref())?,
            Operand::Index(whole, index) => {
                let whole = self.operand(whole)?;
                let index = self.operand(index)?;
                quote_spanned!(span=> #whole[#index])
            }
            Operand::Field(whole, field) => {
                let whole = self.operand(whole)?;
                let members = self.members(field)?;
                quote!(#whole #members)
            }
            Operand::Call(function, arguments) => {
                let function = match self.scope.find(function) {
                    Some(variable) if variable.argument().is_some() => self.variable(variable),
                    _ => self.constant(function)?,
                };
                let arguments = self.operands(arguments)?;
                quote_spanned!(span=> #function(#(#arguments),*))
            }
            Operand::Method(receiver, method, arguments) => {
                let receiver = self.operand(receiver)?;
                let method = self.members(method)?;
                let arguments = self.operands(arguments)?;
                quote_spanned!(span=> (#receiver) #method(#(#arguments),*))
            }
        })
    }

    fn operands(&mut self, operands: &[Operand]) -> monic_automata::Result<Vec<TokenStream>> {
        operands.iter().map(|operand| self.operand(operand)).collect()
    }

    fn binary(&mut self, operation: Arithmetic, left: &Operand, right: &Operand) -> Translation {
        let span = generated_at(self.span);
        let left = self.operand(left)?;
        let right = self.operand(right)?;
        let symbol = self.symbol(operation.symbol())?;
        let monic = self.item.monic;
        Ok(match operation {
            Arithmetic::Min | Arithmetic::Max => {
                quote_spanned!(span=> #monic::__private::#symbol(#left, #right))
            }
            _ => quote_spanned!(span=> (#left #symbol #right)),
        })
    }

    fn previous(&mut self, operand: &Operand, first: Option<&Operand>) -> Translation {
        let (Operand::Path(path) | Operand::Column(path)) = operand else {
            return Err(self.not_recallable(operand));
        };
        let name = self.without_self(path);
        if name.contains('.') || self.is_item(name) || self.item.definition(name).is_some() {
            return Err(self.not_recallable(operand));
        }
        let now = self.place(path)?;
        let first = match first {
            Some(first) => self.operand(first)?,
            None => now,
        };
        let Some(variable) = self.scope.find(name) else {
            // Either this step lacks it, or it is `self`.
            return if self.lacks { Ok(first) } else { Err(self.not_recallable(operand)) };
        };
        self.needs.memory = true;
        let position = match self.recalled.iter().position(|known| known.name == name) {
            Some(position) => position,
            None => {
                self.recalled.push(Recalled::new(variable, &self.item.generics)?);
                self.recalled.len() - 1
            }
        };
        let place = self.recalled[position].place();
        let earlier = hidden_variable("__earlier");
        Ok(quote_spanned!(generated_at(self.span)=> (match #place {
            ::core::option::Option::Some(#earlier) => #earlier,
            ::core::option::Option::None => #first,
        })))
    }

    fn not_recallable(&self, operand: &Operand) -> Box<Diagnostic> {
        let (kind, _) = self.item.kind.variable_words();
        let error = Diagnostic::new(format!("`prev` cannot remember `{operand}`"))
            .note(format!("in a macro it takes a whole {kind}, of a `Copy` type"));
        if self.item.kind == Kind::Method && operand.to_string().starts_with("self") {
            return error.help("an impl block does not show the types of its object's fields; pass the value as an argument, or use the method's `result`");
        }
        error.help("apply the rest outside, as in `prev(header).seq` or `prev(a) + prev(b)`")
    }

    /// Whether a path names no variable, but a constant or the like.
    fn is_item(&self, path: &str) -> bool {
        let is_keyword = matches!(path, "true" | "false");
        let is_capital = path.starts_with(char::is_uppercase) && !self.item.is_variable(head(path));
        is_keyword || is_capital || path.contains("::")
    }

    /// Where variables are fields, they may be written with `self.` too.
    fn without_self<'p>(&self, path: &'p str) -> &'p str {
        match (self.item.kind, path.strip_prefix("self.")) {
            (Kind::Struct | Kind::Variant, Some(field)) => field,
            _ => path,
        }
    }

    /// `a` or `a.b`, where `a` is a definition, a variable of some step, or `self`.
    fn place(&mut self, path: &str) -> Translation {
        let path = self.without_self(path);
        let name = head(path);
        let whole = if let Some(definition) = self.item.definition(name) {
            let code = self.expression(definition.clone());
            quote_spanned!(generated_at(self.span)=> (#code))
        } else if let Some(variable) = self.scope.find(name) {
            self.variable(variable)
        } else if name == "self" && self.item.kind != Kind::Function {
            self.this()
        } else if self.item.is_variable(name) {
            self.lacks = true;
            TokenStream::new()
        } else {
            return Err(self.item.unknown_variable(name));
        };
        let Some((_, rest)) = path.split_once('.') else { return Ok(whole) };
        self.needs.runs_user_code = true;
        let members = self.members(rest)?;
        Ok(quote!(#whole #members))
    }

    fn variable(&mut self, variable: &Variable) -> TokenStream {
        self.needs.result |= variable.is_result();
        self.needs.runs_user_code |= !variable.ty.as_ref().is_some_and(is_primitive);
        variable.code(self.span)
    }

    fn this(&mut self) -> TokenStream {
        self.needs.this = true;
        self.needs.runs_user_code = true;
        self.lacks |= self.scope.this.is_none();
        self.scope.this.as_ref().map(|this| shown_at(this, self.span)).into_token_stream()
    }

    /// `.a.b`, of which some may be keywords.
    fn members(&self, path: &str) -> Translation {
        let mut members = TokenStream::new();
        for name in path.split('.') {
            let is_keyword = syn::parse_str::<syn::Member>(name).is_err() && !name.contains(':');
            let member =
                self.symbol(&if is_keyword { format!("r#{name}") } else { name.to_owned() })?;
            members.extend(quote_spanned!(generated_at(self.span)=> .#member));
        }
        Ok(members)
    }

    fn literal(&self, mut literal: Literal) -> TokenStream {
        literal.set_span(self.span);
        literal.into_token_stream()
    }

    fn symbol(&self, text: &str) -> Translation {
        LitStr::new(text, self.span).parse().map_err(not_rust)
    }

    /// A number or a path, in which no name is a variable.
    fn constant(&self, text: &str) -> Translation {
        let expr: Expr = LitStr::new(text, self.span).parse().map_err(not_rust)?;
        Ok(expr.into_token_stream())
    }

    fn code(&mut self, code: &str) -> Translation {
        let expr = LitStr::new(code, self.span).parse().map_err(not_rust)?;
        Ok(self.expression(expr))
    }

    /// The user's Rust, with the names in scope bound.
    fn expression(&mut self, mut expr: Expr) -> TokenStream {
        self.needs.runs_user_code = true;
        variables::replace_free(&mut expr, |name, usage| self.free_name(name, usage));
        expr.into_token_stream()
    }

    /// The code for a name in the user's Rust, unless it is left as it is.
    fn free_name(&mut self, name: &Ident, usage: Usage) -> Option<TokenStream> {
        let name = name.unraw().to_string();
        if name == "self" && self.item.kind != Kind::Function {
            return Some(self.this());
        }
        // A field is never called, but a function of its name may be.
        let are_fields = matches!(self.item.kind, Kind::Struct | Kind::Variant);
        if usage == Usage::Called && are_fields {
            return None;
        }
        let Some(variable) = self.scope.find(&name) else {
            self.lacks |= self.item.is_variable(&name);
            return None;
        };
        Some(self.variable(variable))
    }
}

fn head(path: &str) -> &str {
    path.split_once('.').map_or(path, |(head, _)| head)
}

fn not_rust(error: syn::Error) -> Box<Diagnostic> {
    Diagnostic::new(format!("this is not a Rust expression: {error}"))
}
