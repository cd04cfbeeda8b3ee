//! The options that `ltl_monitor!` and `#[monitor]` share.

mod list;
mod values;

pub use list::OptionList;
pub use values::{Code, FromOption, Name, Number, Vis, listed, texts};

use monic_automata::Notation;
use monic_automata::lint::Lint;
use monic_runtime::Monitorability;
use proc_macro2::{Span, TokenStream};
use syn::parse::Parser;
use syn::{Error, Expr, Ident, LitStr, Path, Result};

use values::{Assignments, Late, Names, Rules, bracket_visibility};

/// What a monitor is built from.
pub enum Specification<'a> {
    Only(Notation, &'a Expr),
    /// `rules(name = "…", …)`
    Rules(&'a [(Name, Expr)]),
    /// `rules = "path"`
    File(&'a Expr),
}

pub struct Options {
    pub ltl: Option<Code>,
    pub regex: Option<Code>,
    pub never: Option<Code>,
    pub machine: Option<Code>,
    pub hoa: Option<Code>,
    rules: Option<Rules>,
    pub finite: bool,
    define: Option<Assignments>,
    pub clock: Option<Code>,
    pub history: Option<Number>,
    pub events: Option<Names>,
    pub name: Option<Ident>,
    pub expect: Option<LitStr>,
    pub on_violation: Option<Code>,
    pub on_satisfaction: Option<Code>,
    pub on_limit: Option<Code>,
    pub allow: Option<Names>,
    pub max_states: Option<Number>,
    pub debug_only: bool,
    pub ignore: Option<Names>,
    pub field: Option<Code>,
    pub after: Option<Late>,
    pub vis: Option<Vis>,
    pub keys: Option<Names>,
    pub creation: Option<Names>,
    pub disposal: Option<Names>,
    pub tracing: bool,
    pub monic: Option<Path>,
    /// Every option that was written.
    written: Vec<Ident>,
}

/// Options that suit only some items, and where each belongs.
const PLACES: &[(&str, &str)] = &[
    (
        "events",
        "`ltl_monitor!`, a unit struct, an enum or an impl block; a struct or a function has propositions",
    ),
    ("name", "`#[monitor]`; in `ltl_monitor!`, the name stands before the `=`"),
    ("ignore", "an enum"),
    ("tracing", "an enum, whose variants say which `tracing` calls are steps"),
    ("keys", "an enum whose variants carry the keys"),
    ("creation", "an enum with `keys(…)`"),
    ("disposal", "an enum with `keys(…)`"),
    ("on_limit", "an enum with `keys(…)`"),
    ("field", "an impl block"),
    ("after", "an impl block"),
    ("vis", "an impl block; elsewhere a monitor has the visibility of its item"),
];

impl Options {
    pub fn parse(tokens: TokenStream) -> Result<Self> {
        let mut list = OptionList::parse.parse2(bracket_visibility(tokens))?;
        if let Some(literal) = list.literals.first() {
            let message = "expected an option; a formula is written `ltl = \"…\"`";
            return Err(Error::new(literal.span(), message));
        }
        let options = Self {
            ltl: list.value("ltl")?,
            regex: list.value("regex")?,
            never: list.value("never")?,
            machine: list.value("machine")?,
            hoa: list.value("hoa")?,
            rules: list.value("rules")?,
            finite: list.flag("finite")?,
            define: list.value("define")?,
            clock: list.value("clock")?,
            history: list.value("history")?,
            events: list.value("events")?,
            name: list.value("name")?,
            expect: list.value("expect")?,
            on_violation: list.value("on_violation")?,
            on_satisfaction: list.value("on_satisfaction")?,
            on_limit: list.value("on_limit")?,
            allow: list.value("allow")?,
            max_states: list.value("max_states")?,
            debug_only: list.flag("debug_only")?,
            ignore: list.value("ignore")?,
            field: list.value("field")?,
            after: list.value("after")?,
            vis: list.value("vis")?,
            keys: list.value("keys")?,
            creation: list.value("creation")?,
            disposal: list.value("disposal")?,
            tracing: list.flag("tracing")?,
            monic: list.value("crate")?,
            written: list.names().cloned().collect(),
        };
        list.finish()?;
        Ok(options)
    }

    /// Refuses those options of [`PLACES`] that are not `suitable`.
    pub fn restrict(&self, suitable: &[&str]) -> Result<()> {
        for option in &self.written {
            if let Some((name, place)) = PLACES.iter().find(|(name, _)| option == name)
                && !suitable.contains(name)
            {
                let message = format!("`{name}` has no meaning here\nit belongs on {place}");
                return Err(Error::new(option.span(), message));
            }
        }
        Ok(())
    }

    pub fn specification(&self) -> Result<Specification<'_>> {
        let options = [
            (Notation::Ltl, &self.ltl),
            (Notation::Regex, &self.regex),
            (Notation::Never, &self.never),
            (Notation::Machine, &self.machine),
            (Notation::Hoa, &self.hoa),
        ];
        let mut found = self.rules.as_ref().map(|rules| match rules {
            Rules::Inline(rules) => Specification::Rules(rules),
            Rules::File(path) => Specification::File(path),
        });
        for (notation, option) in options {
            let Some(Code(written)) = option else { continue };
            if found.is_some() {
                let message = "a monitor has one specification\n\
                    help: for several, name each: `rules(first = \"…\", second = \"regex …\")`";
                return Err(Error::new_spanned(written, message));
            }
            found = Some(Specification::Only(notation, written));
        }
        let message = "this monitor has no specification\n\
            help: add `ltl = \"…\"`, or one of `regex`, `never`, `machine`, `hoa` and `rules`";
        found.ok_or_else(|| Error::new(Span::call_site(), message))
    }

    pub fn has_inline_rules(&self) -> bool {
        matches!(self.rules, Some(Rules::Inline(_)))
    }

    pub fn allowed(&self) -> Result<Vec<Lint>> {
        let names = Lint::ALL.map(|lint| lint.name().to_owned());
        let mut allowed = Vec::new();
        for name in listed(&self.allow) {
            allowed.push(Lint::ALL[name.among(&names, "lint", "lints")?]);
        }
        Ok(allowed)
    }

    pub fn expected(&self) -> Result<Option<(Monitorability, Span)>> {
        const CLASSES: [(&str, Monitorability); 4] = [
            ("positive", Monitorability::Positive),
            ("negative", Monitorability::Negative),
            ("neutral", Monitorability::Neutral),
            ("non_monitorable", Monitorability::NonMonitorable),
        ];
        let Some(literal) = &self.expect else { return Ok(None) };
        let written = Name { text: literal.value().replace('-', "_"), span: literal.span() };
        let names = CLASSES.map(|(name, _)| name.to_owned());
        let (_, class) = CLASSES[written.among(&names, "class", "classes")?];
        Ok(Some((class, written.span)))
    }

    pub fn monic(&self) -> Path {
        self.monic.clone().unwrap_or_else(crate::crate_path::find)
    }
}

/// The names of `define(…)`, and what they stand for.
pub fn definitions(options: &Options) -> &[(Name, Expr)] {
    options.define.as_ref().map_or(&[], |define| &define.0)
}

/// The methods of `after(…)`, each perhaps with a condition.
pub fn late_methods(options: &Options) -> &[(Name, Option<Expr>)] {
    options.after.as_ref().map_or(&[], |after| &after.0)
}
