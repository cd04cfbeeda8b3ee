//! The propositions of a specification, as Rust expressions over each kind of step.

mod recalled;
mod scope;
mod translate;

pub use recalled::state;
pub use scope::{Kind, Scope};

use std::collections::{HashMap, HashSet};

use monic_automata::{Atom, Data, Diagnostic, find_declared};
use proc_macro2::TokenStream;
use syn::spanned::Spanned;
use syn::{Error, Expr, Generics, Path, Result};

use crate::checked::Checked;
use crate::checked::Recalled;
use crate::options::{Options, definitions};
use crate::parsed::{Mention, Parsed, Rule};
use translate::Translator;

/// A proposition as a `bool` expression.
pub struct Condition {
    pub code: TokenStream,
    pub needs: Needs,
}

/// What an expression uses.
#[derive(Default)]
pub struct Needs {
    pub this: bool,
    pub result: bool,
    /// Whether it has a `prev`, and so must be evaluated for each object.
    pub memory: bool,
    /// Whether it may have an effect, or panic.
    pub runs_user_code: bool,
}

/// The item whose steps the propositions speak of.
pub struct Item<'a> {
    pub kind: Kind,
    /// One for each event; or the only one, if there are no events.
    pub scopes: Vec<Scope>,
    /// The parameters that the variables' types may mention.
    pub generics: Vec<&'a Generics>,
    pub options: &'a Options,
    pub monic: &'a Path,
}

/// The propositions of all steps.
pub struct Conditions {
    /// For each of [`Item::scopes`], that scope and the propositions that it has.
    pub steps: Vec<(Scope, HashMap<Atom, Condition>)>,
}

impl Item<'_> {
    /// The names that a specification must not read as operators.
    pub fn declared(&self) -> Vec<String> {
        let mut names = scope::names(&self.scopes);
        names.extend(definitions(self.options).iter().map(|(name, _)| name.text.clone()));
        names
    }

    fn definition(&self, name: &str) -> Option<&Expr> {
        let (_, value) = definitions(self.options).iter().find(|(known, _)| known.text == name)?;
        Some(value)
    }

    fn is_variable(&self, name: &str) -> bool {
        self.scopes.iter().any(|scope| scope.find(name).is_some())
    }

    /// Whether a plain name is a proposition of this item, unless it is one of its events.
    pub fn is_proposition(&self, name: &str) -> bool {
        let head = name.split_once('.').map_or(name, |(head, _)| head);
        let is_own = head == "self" && self.kind != Kind::Declared;
        is_own || self.definition(head).is_some() || self.is_variable(head)
    }

    fn unknown_variable(&self, name: &str) -> Box<Diagnostic> {
        let (kind, plural) = self.kind.variable_words();
        let message = match self.kind {
            Kind::Variant => format!("no variant has a field `{name}`"),
            Kind::Method => format!("no monitored method has an argument `{name}`"),
            _ => format!("there is no {kind} `{name}`"),
        };
        let error = Diagnostic::new(message).suggest(name, plural, &self.declared());
        match self.kind {
            Kind::Method if name == "result" => {
                error.help("a method has a `result` if it is listed in `after(…)`")
            }
            Kind::Method => error.help(format!("a field of the object is written `self.{name}`")),
            _ => error,
        }
    }

    /// Translates the propositions, and builds the monitors: over `events`, if there are any.
    pub fn check<'p>(
        &self,
        parsed: Parsed<'p>,
        events: Option<Vec<String>>,
    ) -> Result<(Checked<'p>, Conditions)> {
        let (conditions, recalled) =
            self.conditions(&parsed, events.as_deref().unwrap_or_default())?;
        let data = if events.is_some() { conditions.data() } else { None };
        let mut checked = Checked::new(parsed, events, data)?;
        checked.recalled = recalled;
        checked.warn_of_unused_definitions();
        Ok((checked, conditions))
    }

    /// Translates each atom that is none of the `events`. Where the macro generates the input, only
    /// definitions are translated. Returns the variables that stand in a `prev` too.
    fn conditions(
        &self,
        parsed: &Parsed,
        events: &[String],
    ) -> Result<(Conditions, Vec<Recalled>)> {
        self.refuse_hidden_names(events)?;
        let mut steps: Vec<_> =
            self.scopes.iter().map(|scope| (scope.clone(), HashMap::new())).collect();
        let mut recalled = Vec::new();
        let mut mentions = parsed.mentions();
        mentions.retain(|mention| self.translates(mention.atom, events));
        let read = if mentions.is_empty() { Vec::new() } else { self.atoms_read(parsed, events) };
        for mention in mentions {
            // Elsewhere it could fail to compile, or panic, for nothing.
            let is_read =
                |event: usize| read.get(event).is_none_or(|read| read.contains(mention.atom));
            let mut is_had = false;
            for wanted in [true, false] {
                for (event, (scope, conditions)) in steps.iter_mut().enumerate() {
                    if is_read(event) == wanted
                        && let Some(condition) = self.translate(&mention, scope, &mut recalled)?
                    {
                        conditions.insert(mention.atom.clone(), condition);
                        is_had = true;
                    }
                }
                // If only events in which it cannot matter have it, a lint will say so.
                if is_had {
                    break;
                }
            }
            if !is_had {
                let message = format!("no event has everything that `{}` speaks of", mention.atom);
                let error = Diagnostic::new(message)
                    .note("so it could never hold")
                    .help("for a value of an earlier event, give both events a variable of one name, and use `prev`");
                return Err(mention.error(error));
            }
        }
        Ok((Conditions { steps }, recalled))
    }

    fn translate(
        &self,
        mention: &Mention,
        scope: &Scope,
        recalled: &mut Vec<Recalled>,
    ) -> Result<Option<Condition>> {
        let translator = Translator::new(self, scope, mention.rule.source.span(), recalled);
        translator.condition(mention.atom).map_err(|error| mention.error(error))
    }

    /// For each event, the atoms whose truth can matter in its steps.
    fn atoms_read<'p>(&self, parsed: &'p Parsed, events: &[String]) -> Vec<HashSet<&'p Atom>> {
        let mut event_of = HashMap::new();
        for mention in parsed.mentions() {
            if let Atom::Name(name) = mention.atom
                && self.definition(name).is_none()
                && let Some(event) = find_declared(name, events)
            {
                event_of.insert(mention.atom, event);
            }
        }
        let mut read = vec![HashSet::new(); events.len()];
        for (event, atoms) in read.iter_mut().enumerate() {
            for spec in parsed.rules.iter().map(Rule::spec) {
                let is_read = spec.atoms_read(|atom| Some(*event_of.get(atom)? == event));
                for ((atom, _), is_read) in spec.atoms().iter().zip(is_read) {
                    if is_read {
                        atoms.insert(atom);
                    }
                }
            }
        }
        read
    }

    fn translates(&self, atom: &Atom, events: &[String]) -> bool {
        match atom {
            Atom::Name(name) if self.definition(name).is_some() => true,
            _ if self.kind == Kind::Declared => false,
            Atom::Name(name) if !events.is_empty() => {
                find_declared(name, events).is_none() && self.is_proposition(name)
            }
            _ => true,
        }
    }

    fn refuse_hidden_names(&self, events: &[String]) -> Result<()> {
        for (name, _) in definitions(self.options) {
            if events.contains(&name.text) {
                let message = format!(
                    "`{}` is already an event\nhelp: give the definition another name",
                    name.text
                );
                return Err(Error::new(name.span, message));
            }
        }
        Ok(())
    }

    /// The condition of `after(method if …)`, in the scope of that method.
    pub fn guard(&self, scope: &Scope, guard: &Expr) -> Condition {
        Translator::new(self, scope, guard.span(), &mut Vec::new()).guard(guard)
    }
}

impl Kind {
    /// What a variable is called, and what all of them are.
    fn variable_words(self) -> (&'static str, &'static str) {
        match self {
            Self::Declared | Self::Struct | Self::Variant => ("field", "fields"),
            Self::Function | Self::Method => ("argument", "names here"),
        }
    }
}

impl Conditions {
    /// Which events have which propositions, for the engine. `None` if none has any.
    fn data(&self) -> Option<Data> {
        let mut data = Data::default();
        for (event, (_, conditions)) in self.steps.iter().enumerate() {
            for atom in conditions.keys() {
                data.owners.entry(atom.clone()).or_default().push(event);
            }
        }
        if data.owners.is_empty() { None } else { Some(data) }
    }

    /// Whether nobody can tell how often they are evaluated.
    pub fn are_pure(&self) -> bool {
        let mut all = self.steps.iter().flat_map(|(_, conditions)| conditions.values());
        all.all(|condition| !condition.needs.runs_user_code)
    }
}
