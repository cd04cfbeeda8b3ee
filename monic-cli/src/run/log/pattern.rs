//! Any text, by a regular expression whose named groups are the columns.

use monic_automata::{Diagnostic, Result};
use regex::{CaptureLocations, Regex, RegexBuilder};

use super::table::Bindings;
use super::{Entry, Oddities};
use crate::lines::Lines;
use crate::run::names::Directory;
use crate::run::record::{Fields, Slots};
use crate::text;

/// The bytes of a compiled pattern.
const MAX_SIZE: usize = 10 << 20;
/// The matcher's memory grows with the product of the groups and the pattern's size.
const MAX_GROUPS: usize = 64;

pub struct Pattern(Regex);

impl Pattern {
    pub fn new(text: &str) -> Result<Self> {
        let regex = RegexBuilder::new(text)
            .size_limit(MAX_SIZE)
            .dfa_size_limit(4 * MAX_SIZE)
            .build()
            .map_err(invalid)?;
        if regex.captures_len() > MAX_GROUPS + 1 {
            let message = format!("the pattern has more groups than the limit of {MAX_GROUPS}");
            return Err(
                Diagnostic::new(message).help("write `(?:…)` for a group that is no column")
            );
        }
        if regex.capture_names().flatten().next().is_none() {
            return Err(Diagnostic::new("the pattern names no group, so the log has no columns")
                .help("name each part that the rule reads, as in `(?<level>\\w+)`"));
        }
        Ok(Self(regex))
    }

    pub(super) fn reader(&self, fields: &Fields) -> Reader {
        let mut names = Vec::new();
        let mut groups = Vec::new();
        for (group, name) in self.0.capture_names().enumerate() {
            if let Some(name) = name {
                names.push(name.to_owned());
                groups.push(group);
            }
        }
        let columns = Directory::new(names);
        Reader {
            regex: self.0.clone(),
            places: self.0.capture_locations(),
            bindings: Bindings::new(&columns, fields),
            columns,
            groups,
        }
    }
}

fn invalid(error: regex::Error) -> Box<Diagnostic> {
    if let regex::Error::CompiledTooBig(_) = error {
        let limit = MAX_SIZE >> 20;
        return Diagnostic::new(format!(
            "the pattern compiles to more than the limit of {limit} MiB"
        ))
        .help(
            "write `+` for a counted repetition, or `[a-z]` for `\\w`, which takes all of Unicode",
        );
    }
    // The lines before the last repeat the pattern, with a mark under the place.
    let report = error.to_string();
    let lines: Vec<_> = report.lines().collect();
    let cause = lines.last().map_or("", |line| line.trim_start_matches("error: "));
    let error = Diagnostic::new(format!("the pattern is not a valid regular expression: {cause}"));
    match lines[..] {
        [_, pattern, mark, _] => {
            let rest: String = pattern.chars().skip(mark.find('^').unwrap_or(0)).collect();
            error.note(format!("the place is at `{}`", monic_automata::shorten(rest.trim())))
        }
        _ => error,
    }
}

pub(super) struct Reader {
    regex: Regex,
    places: CaptureLocations,
    columns: Directory,
    /// For each column, the number of its group.
    groups: Vec<usize>,
    bindings: Bindings,
}

impl Reader {
    pub fn columns(&self) -> &Directory {
        &self.columns
    }

    pub fn read(&mut self, lines: &Lines, slots: &mut Slots, oddities: &mut Oddities) -> Entry {
        let line = lines.current();
        if text::trim(line).is_empty() {
            return Entry::Nothing;
        }
        if self.regex.captures_read(&mut self.places, line).is_none() {
            oddities.unmatched.add(lines.number());
            return Entry::Nothing;
        }
        for &(field, column) in self.bindings.iter() {
            let (start, end) = self.places.get(self.groups[column]).unwrap_or_default();
            slots.set_cell(field, text::trim(&line[start..end]), line);
        }
        Entry::Record
    }
}
