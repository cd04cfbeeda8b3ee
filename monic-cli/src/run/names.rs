//! Matches names as people write them: headers, keys and events.

use std::collections::HashMap;

use monic_automata::Diagnostic;

use super::memo::Memo;

/// Ignores letter case, and treats spaces, hyphens and underscores alike.
pub fn loose(name: &str) -> String {
    let mut joined = String::with_capacity(name.len());
    for word in name.split(|c: char| c.is_whitespace() || c == '_' || c == '-') {
        if !word.is_empty() && !joined.is_empty() {
            joined.push('_');
        }
        joined += word;
    }
    joined.to_lowercase()
}

/// Finds names in a list.
#[derive(Clone)]
pub struct Directory {
    names: Vec<String>,
    by_loose_name: HashMap<String, Vec<usize>>,
}

impl Directory {
    pub fn new(names: Vec<String>) -> Self {
        let mut by_loose_name = HashMap::<_, Vec<_>>::new();
        for (position, name) in names.iter().enumerate() {
            by_loose_name.entry(loose(name)).or_default().push(position);
        }
        Self { names, by_loose_name }
    }

    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The positions of the names that are loosely `wanted`.
    pub fn similar(&self, wanted: &str) -> &[usize] {
        self.by_loose_name.get(&loose(wanted)).map_or(&[], Vec::as_slice)
    }

    /// The positions of the names that are exactly `wanted`, or else of those that are loosely so.
    pub fn matching(&self, wanted: &str) -> Vec<usize> {
        let similar = self.similar(wanted);
        let exact: Vec<_> =
            similar.iter().copied().filter(|&at| self.names[at] == wanted).collect();
        if exact.is_empty() { similar.to_vec() } else { exact }
    }

    pub fn has(&self, wanted: &str) -> bool {
        !self.similar(wanted).is_empty()
    }

    pub fn names_at(&self, positions: &[usize]) -> Vec<&str> {
        positions.iter().map(|&at| self.names[at].as_str()).collect()
    }
}

/// Whether `name` could be a slip for one of `candidates`.
pub fn is_near(name: &str, candidates: &[String]) -> bool {
    !Diagnostic::new("").suggest(name, "", candidates).helps.is_empty()
}

/// The first distinct texts that a log has shown in some place, for "did you mean".
#[derive(Default)]
pub struct Sample {
    texts: Vec<String>,
    known: Memo<()>,
}

impl Sample {
    const MAX_TEXTS: usize = 1_024;
    const MAX_LENGTH: usize = 256;

    #[inline]
    pub fn add(&mut self, text: &str) {
        let has_room = self.texts.len() < Self::MAX_TEXTS && text.len() <= Self::MAX_LENGTH;
        if has_room && self.known.get(0, text.as_bytes()).is_none() {
            self.known.insert(0, text.as_bytes(), ());
            self.texts.push(text.to_owned());
        }
    }

    pub fn sorted(&self) -> Vec<String> {
        let mut texts = self.texts.clone();
        texts.sort_unstable();
        texts
    }
}

/// Like [`Diagnostic::suggest`], and knows that `message` may mean `fields.message`.
pub fn suggest_key(error: Box<Diagnostic>, name: &str, keys: &[String]) -> Box<Diagnostic> {
    let ending = format!(".{}", loose(name));
    match keys.iter().find(|key| loose(key).ends_with(&ending)) {
        Some(path) => error.help(format!("did you mean `{path}`?")),
        None => error.suggest(name, "keys", keys),
    }
}
