//! The names that the rules ask a log for.

use std::borrow::Cow;
use std::collections::HashSet;

use monic_automata::{Atom, Comparison, Notation, Operand, Spec};

use super::names::Directory;
use super::plan::Plan;
use super::record::Fields;
use crate::member::Parsed;
use crate::problem::Problem;
use crate::source::Source;

/// The rules before the log has been seen.
pub struct Wording<'a> {
    /// The names that the options declare.
    declared: Vec<String>,
    /// Each source, as it reads with only those.
    reading: Vec<Parsed<'a>>,
    /// Words such as `On`, which are operators or constants unless the log has such a name.
    pub doubtful: Vec<String>,
    /// The distinct atoms of either reading.
    pub atoms: Vec<Atom>,
    pub fields: Fields,
    /// The distinct operands of `prev`.
    pub remembered: Vec<Operand>,
}

impl<'a> Wording<'a> {
    pub fn new(sources: &'a [Source], plan: &Plan) -> Result<Self, Problem> {
        let declared: Vec<_> = plan.option_events().cloned().collect();
        let reading: Vec<_> =
            sources.iter().map(|source| source.parse(&declared)).collect::<Result<_, _>>()?;
        let mut atoms = Vec::new();
        let mut known = HashSet::new();
        let mut fields = Fields::default();
        for atom in reading.iter().flat_map(atoms_of) {
            if known.insert(atom) {
                fields.add(&atom.label());
                atoms.push(atom.clone());
            }
        }

        let mut doubtful = Vec::new();
        for source in sources {
            let Ok(unsplit) = source.parse(&[&declared[..], &splittable(source)].concat()) else {
                continue;
            };
            for atom in atoms_of(&unsplit) {
                if let Atom::Name(word) = atom
                    && !fields.has(word)
                {
                    fields.add(word);
                    doubtful.push(word.clone());
                    atoms.push(atom.clone());
                }
            }
        }

        let mut remembered = Vec::new();
        let mut pending: Vec<_> = atoms.iter().flat_map(values).collect();
        while let Some(operand) = pending.pop() {
            if let Some(name) = column_name(&operand) {
                fields.add(name);
            }
            if let Operand::Previous(inner, _) = &operand
                && !remembered.contains(&**inner)
            {
                remembered.push((**inner).clone());
            }
            pending.extend(operand.parts().into_iter().cloned());
        }
        for name in plan.option_columns() {
            fields.add(name);
        }
        if plan.event_column.is_none() {
            for event in plan.listed_events().unwrap_or_default() {
                fields.add(event);
            }
        }
        Ok(Self { declared, reading, doubtful, atoms, fields, remembered })
    }

    /// As the sources read in a log that has these names.
    pub fn reading(&self, names: &Directory) -> Result<Cow<'_, [Parsed<'a>]>, Problem> {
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
            return Ok(Cow::Borrowed(&self.reading));
        }
        let parse_again = |parsed: &Parsed<'a>| parsed.source.parse(&declared);
        self.reading.iter().map(parse_again).collect::<Result<_, _>>().map(Cow::Owned)
    }
}

fn atoms_of<'p>(parsed: &'p Parsed) -> impl Iterator<Item = &'p Atom> {
    parsed.members.iter().flat_map(|member| member.rule.spec.atoms()).map(|(atom, _)| atom)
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
    let plain = |comparison: &Comparison| Comparison {
        left: with_columns(&comparison.left),
        relation: comparison.relation,
        right: with_columns(&comparison.right),
    };
    match atom {
        Atom::Comparison(comparison) => Some(plain(comparison)),
        Atom::Name(name) if name.contains(['=', '<', '>']) => {
            let spec = Spec::parse(Notation::Ltl, name, &[]).ok()?;
            let [(Atom::Comparison(comparison), span)] = spec.atoms() else { return None };
            (name[span.range()] == *name.trim()).then(|| plain(comparison))
        }
        _ => None,
    }
}

/// The outermost operands of an atom.
fn values(atom: &Atom) -> Vec<Operand> {
    match (comparison(atom), atom) {
        (Some(Comparison { left, right, .. }), _) => vec![left, right],
        (None, Atom::Value(operand)) => vec![with_columns(operand)],
        (None, _) => Vec::new(),
    }
}

/// The same operand, in which `cell[0]` and `{speed}` are columns.
pub fn with_columns(operand: &Operand) -> Operand {
    let inner = |part: &Operand| Box::new(with_columns(part));
    let is_in_name = |character: char| character.is_alphanumeric() || "_.".contains(character);
    match operand {
        Operand::Index(..) | Operand::Field(..) => {
            operand.place().map_or_else(|| operand.clone(), Operand::Column)
        }
        Operand::Code(code) if code.chars().all(is_in_name) => Operand::Column(code.clone()),
        Operand::Negative(only) => Operand::Negative(inner(only)),
        Operand::Abs(only) => Operand::Abs(inner(only)),
        Operand::Binary(op, left, right) => Operand::Binary(*op, inner(left), inner(right)),
        Operand::Previous(value, first) => {
            Operand::Previous(inner(value), first.as_deref().map(inner))
        }
        _ => operand.clone(),
    }
}

/// The `x` of `prev(x)`, and any other operand itself.
pub fn looked_back_at(mut operand: &Operand) -> &Operand {
    while let Operand::Previous(inner, _) = operand {
        operand = inner;
    }
    operand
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
