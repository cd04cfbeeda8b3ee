//! The names that a specification asks a log for.

use std::borrow::Cow;

use monic_automata::{Atom, Comparison, Notation, Operand, Span, Spec};

use super::names::Directory;
use super::plan::Plan;
use super::record::Fields;
use crate::problem::Problem;
use crate::source::Source;

/// A specification before the log has been seen.
pub struct Wording<'a> {
    source: &'a Source,
    /// The names that the options declare.
    declared: Vec<String>,
    /// As it reads with only those.
    spec: Spec,
    /// Words such as `On`, which are operators or constants unless the log has such a name.
    pub doubtful: Vec<String>,
    /// The atoms of either reading.
    pub atoms: Vec<Atom>,
    pub fields: Fields,
}

impl<'a> Wording<'a> {
    pub fn new(source: &'a Source, plan: &Plan) -> Result<Self, Problem> {
        let declared: Vec<_> = plan.option_events().cloned().collect();
        let spec = source.parse(&declared)?;
        let mut atoms: Vec<_> = spec.atoms().iter().map(|(atom, _)| atom.clone()).collect();
        let mut fields = Fields::default();
        for atom in &atoms {
            fields.add(&atom.label());
        }

        let mut doubtful = Vec::new();
        if let Ok(unsplit) = source.parse(&[&declared[..], &splittable(source)].concat()) {
            for (atom, _) in unsplit.atoms() {
                if let Atom::Name(word) = atom
                    && !fields.has(word)
                {
                    fields.add(word);
                    doubtful.push(word.clone());
                    atoms.push(atom.clone());
                }
            }
        }

        for comparison in atoms.iter().filter_map(comparison) {
            for name in [&comparison.left, &comparison.right].into_iter().filter_map(column_name) {
                fields.add(name);
            }
        }
        for name in plan.option_columns() {
            fields.add(name);
        }
        if plan.event_column.is_none() {
            for event in plan.listed_events().unwrap_or_default() {
                fields.add(event);
            }
        }
        Ok(Self { source, declared, spec, doubtful, atoms, fields })
    }

    /// Whether the atom at `span` is a name in backticks.
    pub fn is_column(&self, span: Span) -> bool {
        self.source.text()[span.start..].starts_with('`')
    }

    /// As it reads in a log that has these names.
    pub fn spec(&self, names: &Directory) -> Result<Cow<'_, Spec>, Problem> {
        let mut declared = self.declared.clone();
        // Only such words are ever read in two ways, or warned about.
        let is_open =
            |name: &String| name.contains(char::is_uppercase) || self.doubtful.contains(name);
        for name in self.fields.names() {
            if is_open(name) && names.has(name) {
                declared.push(name.clone());
            }
        }
        if declared.len() == self.declared.len() {
            return Ok(Cow::Borrowed(&self.spec));
        }
        self.source.parse(&declared).map(Cow::Owned)
    }
}

/// At least the words that may be read as something other than a name.
fn splittable(source: &Source) -> Vec<String> {
    let is_glued = |word: &str| {
        word.starts_with(char::is_uppercase) && word.matches(char::is_lowercase).count() <= 1
    };
    let mut words = Vec::new();
    for word in source.text().split(|c: char| !c.is_alphanumeric()) {
        if is_glued(word) || matches!(word, "true" | "false" | "True" | "False") {
            words.push(word.to_owned());
        }
    }
    words.sort_unstable();
    words.dedup();
    words
}

/// The comparison that an atom is, or that it spells: an automaton can only name its propositions.
pub fn comparison(atom: &Atom) -> Option<Comparison> {
    match atom {
        Atom::Comparison(comparison) => Some((**comparison).clone()),
        Atom::Name(name) if name.contains(['=', '<', '>']) => {
            let spec = Spec::parse(Notation::Ltl, name, &[]).ok()?;
            let [(Atom::Comparison(comparison), span)] = spec.atoms() else { return None };
            (name[span.range()] == *name.trim()).then(|| (**comparison).clone())
        }
        _ => None,
    }
}

/// The column that an operand may stand for.
pub fn column_name(operand: &Operand) -> Option<&str> {
    match operand {
        Operand::Path(name) | Operand::Column(name) => Some(name),
        _ => None,
    }
}

/// What a path is compared as where it is no column: `Mode::Idle` is the word `idle`.
pub fn word(path: &str) -> String {
    path.rsplit("::").next().unwrap_or(path).to_lowercase()
}
