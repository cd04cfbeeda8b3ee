//! Recognises the names that a log's cells spell.

use std::collections::HashMap;

use monic_automata::{Diagnostic, Result, list};
use monic_runtime::__private::Role;

use super::{cell, columns};

/// Spellings beyond this many are matched anew each time, so that memory stays flat.
const MAX_SPELLINGS: usize = 4_096;

/// A name's position among [`Vocabulary::names`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct NameId(pub usize);

/// The names that a row may give as its event, or list as holding.
pub struct Vocabulary {
    pub names: Vec<String>,
    pub roles: Vec<Role>,
    seen: Vec<bool>,
    spellings: HashMap<Box<[u8]>, Option<NameId>, monic_runtime::RandomState>,
}

impl Vocabulary {
    pub fn new(names: Vec<String>) -> Self {
        Self {
            roles: vec![Role::default(); names.len()],
            seen: vec![false; names.len()],
            names,
            spellings: HashMap::default(),
        }
    }

    /// `None` for another name. The cell must not be blank.
    #[inline]
    pub fn find(&mut self, bytes: &[u8]) -> Result<Option<NameId>> {
        match self.spellings.get(bytes) {
            Some(&known) => Ok(known),
            None => self.learn(bytes),
        }
    }

    #[cold]
    fn learn(&mut self, bytes: &[u8]) -> Result<Option<NameId>> {
        let text = cell::text(bytes);
        let exact = self.names.iter().position(|name| name.as_bytes() == bytes);
        let found =
            match exact.map_or_else(|| columns::matching(&self.names, &text), |at| vec![at])[..] {
                _ if text.is_empty() && exact.is_none() => {
                    return Err(Diagnostic::new("this step names no event"));
                }
                [] => None,
                [at] => Some(NameId(at)),
                ref several => {
                    let names: Vec<_> = several.iter().map(|&at| &self.names[at]).collect();
                    return Err(Diagnostic::new(format!(
                        "`{text}` is ambiguous: it could be {}",
                        list(&names, "or")
                    )));
                }
            };
        if let Some(NameId(at)) = found {
            self.seen[at] = true;
        }
        if self.spellings.len() < MAX_SPELLINGS && bytes.len() <= 256 {
            self.spellings.insert(bytes.into(), found);
        }
        Ok(found)
    }

    /// The names that no row has spelt so far.
    pub fn unseen(&self) -> impl Iterator<Item = &String> {
        self.names.iter().zip(&self.seen).filter(|(_, seen)| !**seen).map(|(name, _)| name)
    }
}
