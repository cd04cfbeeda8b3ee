//! Reads the options in an attribute's brackets by name.
//!
//! darling would do this, but it adds a fifth to the cold build of every user's crate.

use monic_automata::Diagnostic;
use syn::parse::ParseStream;
use syn::spanned::Spanned;
use syn::{Error, Ident, Lit, Meta, Result, Token};

use super::values::FromOption;

/// Options as they were written. Ask for each that exists, and then [`Self::finish`].
#[derive(Default)]
pub struct OptionList {
    /// Values that stand without a name.
    pub literals: Vec<Lit>,
    options: Vec<(Ident, Meta)>,
    known: Vec<String>,
}

impl OptionList {
    pub fn parse(input: ParseStream) -> Result<Self> {
        let mut list = Self::default();
        while !input.is_empty() {
            if input.peek(Lit) {
                list.literals.push(input.parse()?);
            } else {
                list.add(input.parse()?)?;
            }
            if !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
        }
        Ok(list)
    }

    fn add(&mut self, option: Meta) -> Result<()> {
        let Some(name) = option.path().get_ident() else {
            return Err(Error::new_spanned(option.path(), "expected the name of an option"));
        };
        if self.names().any(|earlier| earlier == name) {
            return Err(Error::new(name.span(), format!("repeated option `{name}`")));
        }
        self.options.push((name.clone(), option));
        Ok(())
    }

    pub fn names(&self) -> impl Iterator<Item = &Ident> {
        self.options.iter().map(|(name, _)| name)
    }

    fn find(&mut self, wanted: &str) -> Option<&Meta> {
        self.known.push(wanted.to_owned());
        let (_, option) = self.options.iter().find(|(name, _)| name == wanted)?;
        Some(option)
    }

    pub fn value<T: FromOption>(&mut self, name: &str) -> Result<Option<T>> {
        match self.find(name) {
            Some(option) => T::read(name, option).map(Some),
            None => Ok(None),
        }
    }

    /// Whether an option that takes no value is there.
    pub fn flag(&mut self, name: &str) -> Result<bool> {
        match self.find(name) {
            None => Ok(false),
            Some(Meta::Path(_)) => Ok(true),
            Some(option) => {
                let message =
                    format!("`{name}` takes no value\nhelp: write it alone, or leave it out");
                Err(Error::new(option.span(), message))
            }
        }
    }

    /// Refuses whatever was not asked for.
    pub fn finish(self) -> Result<()> {
        if let Some(literal) = self.literals.first() {
            return Err(Error::new(literal.span(), "expected an option"));
        }
        for name in self.names() {
            let text = name.to_string();
            if !self.known.contains(&text) {
                let error = Diagnostic::new(format!("there is no option `{text}`")).suggest(
                    &text,
                    "options",
                    &self.known,
                );
                return Err(Error::new(name.span(), error.render("")));
            }
        }
        Ok(())
    }
}
