//! What is said after the summary, so that a pass that checked nothing does not look like one that did.

use annotate_snippets::Level;
use clap::ValueEnum;
use monic_automata::{Diagnostic, Result};

use super::computed::{Computed, Division, Expr, Test};
use super::condition::{Condition, Constant, Kinds, Meaning, Sought, Term, Unsettled};
use super::events::{self, EventId};
use super::log::Schema;
use super::names::{self, Directory};
use super::record::FieldId;
use super::steps::Steps;
use crate::problem::Problem;
use crate::text::counted;

/// Lines of one kind: how many, and the first.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub count: u64,
    first: u64,
}

impl Tally {
    #[inline]
    pub fn add(&mut self, line: u64) {
        if self.count == 0 {
            self.first = line;
        }
        self.count += 1;
    }
}

/// The lines that `--skip-bad-lines` has skipped.
#[derive(Default)]
pub struct Skipped {
    pub tally: Tally,
    first_cause: Option<Box<Diagnostic>>,
}

impl Skipped {
    pub fn add(&mut self, line: u64, cause: impl FnOnce() -> Box<Diagnostic>) {
        self.tally.add(line);
        self.first_cause.get_or_insert_with(cause);
    }
}

pub struct Remark {
    pub level: Level<'static>,
    pub problem: Problem,
}

pub fn backticks_hint(column: &str) -> String {
    format!("double quotes make text; for the column, write its name in backticks: `{column}`")
}

/// For a word that is compared with a column that has held only numbers.
pub fn check_word_for_numbers(word: &str, column: &str, columns: &[String]) -> Result<()> {
    // Such a column may well hold these one day.
    if ["nan", "na", "inf", "infinity"].iter().any(|special| word.eq_ignore_ascii_case(special)) {
        return Ok(());
    }
    let message =
        format!("`{column}` holds only numbers, but `{word}` is neither a number nor a column");
    let error = Diagnostic::new(message).suggest(word, "columns", columns);
    Err(if word.contains("::") {
        error.help("only the macros know Rust's constants, so write the number out")
    } else {
        error.help(format!("if the text is meant, write `\"{word}\"`"))
    })
}

struct Review<'r, 'a> {
    steps: &'r Steps<'a>,
    /// The log's columns, or some of its keys.
    columns: Directory,
    /// Fields that have had their remark.
    mentioned: Vec<FieldId>,
    /// Events whose names were read as fields.
    fields_after_all: Vec<EventId>,
    remarks: Vec<Remark>,
}

/// Looks back on a finished run.
pub fn review(steps: &Steps) -> Vec<Remark> {
    let columns = match steps.log.schema() {
        Schema::Columns(columns) => columns.names().to_vec(),
        Schema::Open | Schema::Names => steps.log.keys_seen(),
    };
    let mut review = Review {
        steps,
        columns: Directory::new(columns),
        mentioned: Vec::new(),
        fields_after_all: Vec::new(),
        remarks: Vec::new(),
    };
    review.lines();
    if steps.count == 0 {
        review.add(Level::NOTE, Diagnostic::new("the log has no steps, so nothing was checked"));
        return review.remarks;
    }
    for word in steps.evaluator.vocabulary.split_words() {
        if review.is_key(word) {
            review.add(Level::ERROR, events::misread(word));
        }
    }
    for condition in steps.evaluator.conditions() {
        review.condition(condition);
    }
    review.events();
    review.keys();
    review.time();
    review.remarks
}

impl Review<'_, '_> {
    fn add(&mut self, level: Level<'static>, diagnostic: Box<Diagnostic>) {
        self.remarks.push(Remark { level, problem: diagnostic.into() });
    }

    /// A warning at the first of some lines.
    fn warn(&mut self, tally: Tally, mut diagnostic: Box<Diagnostic>) {
        if tally.count == 0 {
            return;
        }
        if tally.count > 1 {
            diagnostic = diagnostic.note(format!("it is the first of {} such lines", tally.count));
        }
        let problem = self.steps.log.problem(tally.first, diagnostic);
        self.remarks.push(Remark { level: Level::WARNING, problem });
    }

    /// Whether a log without a header has had this key.
    fn is_key(&self, name: &str) -> bool {
        let Steps { log, fields, .. } = self.steps;
        matches!(log.schema(), Schema::Open) && fields.has(name) && log.has_had(fields.id(name))
    }

    fn lines(&mut self) {
        let Steps { log, skipped, .. } = self.steps;
        if let Some(cause) = &skipped.first_cause {
            let Tally { count, first } = skipped.tally;
            let message = format!(
                "skipped {}, of which line {first} was the first",
                counted(count, "bad line")
            );
            let mut diagnostic = Diagnostic::new(message).note(&cause.message);
            diagnostic.helps.clone_from(&cause.helps);
            self.add(Level::WARNING, diagnostic);
        }
        self.warn(
            log.oddities.short_rows,
            Diagnostic::new("this row has fewer cells than the table has columns")
                .note("its last columns were read as empty, so a cell that is lost further left shifts the others"),
        );
        self.warn(
            log.oddities.folded_rows,
            Diagnostic::new(
                "a quoted cell of this row goes on over lines that look like rows themselves",
            )
            .note("if its quotes are stray ones, those rows were not checked"),
        );
    }

    fn condition(&mut self, condition: &Condition) {
        match condition {
            Condition::Event(_) => {}
            Condition::Flag(field) => self.field(*field),
            Condition::Numbers(left, _, right) => {
                for term in [left, right] {
                    if let Term::Field(field) = term {
                        self.field(*field);
                    }
                }
            }
            Condition::Is(field, _, constant) => {
                self.field(*field);
                self.constant(*field, constant);
            }
            Condition::Same(left, _, right, mistyped) => {
                self.field(*left);
                self.field(*right);
                let [left, right] = [left, right].map(|field| self.steps.fields.name(*field));
                let message =
                    format!("`{left}` and `{right}` are spelt alike, but differ in their types");
                self.warn(*mistyped, Diagnostic::new(message).note("so they count as different"));
            }
            Condition::Computed(computed) => self.computed(computed),
            Condition::Unsettled(unsettled) => self.unsettled(unsettled),
        }
    }

    fn constant(&mut self, field: FieldId, constant: &Constant) {
        match constant {
            Constant::Word(word) if !word.has_occurred => self.word(field, word),
            Constant::Text(text) if !text.has_occurred => self.text(field, text),
            _ => {}
        }
    }

    fn computed(&mut self, computed: &Computed) {
        for part in computed.parts() {
            if let Some(field) = part.field() {
                self.field(field);
            }
            // Spreadsheets and JavaScript write 7.0 as 7.
            if let Expr::Binary(.., division) = part
                && let Division { rounded: Some(first), has_had_fraction: true } = division.get()
            {
                let message =
                    format!("`{}` drops a remainder here, but not on other lines", computed.label);
                let diagnostic = Diagnostic::new(message)
                    .note("two integers give an integer, as in Rust")
                    .help("to keep fractions, write `x / 2.0` or `1.0 * x / y`");
                self.warn(Tally { count: 1, first }, diagnostic);
            }
        }
        if let Test::Is(_, field, _, constant) = &computed.test {
            self.constant(*field, constant);
        }
    }

    fn time(&mut self) {
        let Some(clock) = &self.steps.clock else { return };
        let Some(shortest_time) = self.steps.shortest_time else {
            let note = Diagnostic::new(
                "no rule has a bound in time, so `--time-column` changed nothing",
            )
            .help("a bound without a unit counts steps; one in time is written as in `F[..50ms]`");
            return self.add(Level::NOTE, note);
        };
        self.warn(
            self.steps.objects.runs().dropped_deadlines(),
            Diagnostic::new("this disposal ended a deadline that was still running")
                .help("to make that a violation, pass `--finite`")
                .help("if it is fine, let the rule wait for that event too, as in `F[..1s](reply | close)`"),
        );
        self.warn(
            clock.backwards,
            Diagnostic::new("time goes back on this line").note("it counted as standing still"),
        );
        if let Some(unit) = clock.likely_unit.and_then(|unit| unit.to_possible_value()) {
            let unit = unit.get_name();
            let warning = Diagnostic::new(format!(
                "the times were read as seconds, but look like dates in `{unit}`"
            ))
            .help(format!("pass `--time-unit {unit}`, or `--time-unit s` if they are seconds"));
            self.add(Level::WARNING, warning);
        } else if clock.is_too_coarse_for(shortest_time) {
            let warning = Diagnostic::new(
                "the times were read as whole seconds, but a rule has a bound of less than one",
            )
            .help(
                "pass their unit, as in `--time-unit ms`, or `--time-unit s` if they are seconds",
            );
            self.add(Level::WARNING, warning);
        }
    }

    fn unsettled(&mut self, unsettled: &Unsettled) {
        let Unsettled { name, meaning, as_field, as_word } = unsettled;
        if let Meaning::Open | Meaning::Guessed(_) | Meaning::Word = meaning {
            return self.condition(as_word);
        }
        self.condition(as_field);
        let name = self.steps.fields.name(*name);
        let (sense, help) = if let Condition::Event(event) = as_word {
            self.fields_after_all.push(*event);
            (
                "an event",
                "for the event, list it in `--events`; for the field, write its name in backticks"
                    .to_owned(),
            )
        } else {
            (
                "a word",
                format!(
                    "for the text, write `\"{name}\"`; for the field, write its name in backticks"
                ),
            )
        };
        if let Meaning::Mixed { guessed, found } = *meaning {
            let message =
                format!("`{name}` was read as {sense} here, but line {found} has it as a field");
            let diagnostic =
                Diagnostic::new(message).note("it was read as a field wherever it was one");
            self.warn(Tally { count: 1, first: guessed }, diagnostic.help(help));
        }
    }

    fn field(&mut self, field: FieldId) {
        if !self.steps.log.has_had(field) && !self.mentioned.contains(&field) {
            self.mentioned.push(field);
            let name = self.steps.fields.name(field);
            let note = Diagnostic::new(format!("no line of the log has `{name}`"));
            self.add(Level::NOTE, names::suggest_key(note, name, self.columns.names()));
        }
    }

    /// A word that never occurred.
    fn word(&mut self, field: FieldId, word: &Sought) {
        let column = self.steps.fields.name(field);
        let spelling = &word.spelling;
        if word.kinds == Kinds::OnlyNumbers
            && let Err(error) = check_word_for_numbers(spelling, column, self.columns.names())
        {
            return self.add(Level::ERROR, error);
        }
        if self.mentioned.contains(&field) {
            return;
        }
        let values = word.others.sorted();
        let note = Diagnostic::new(format!("`{column}` is never `{spelling}`"));
        let is_like_column =
            !names::is_near(&word.text, &values) && names::is_near(spelling, self.columns.names());
        let note = if is_like_column {
            note.note("it is no column, so it was read as a word").suggest(
                spelling,
                "columns",
                self.columns.names(),
            )
        } else {
            note.suggest(&word.text, "values", &values)
        };
        self.add(Level::NOTE, note);
    }

    /// Quoted text that never occurred. That is often the point of a rule, so it needs a suspicion.
    fn text(&mut self, field: FieldId, text: &Sought) {
        let column = self.steps.fields.name(field);
        let values = text.others.sorted();
        let note = Diagnostic::new(format!("`{column}` is never the text `{}`", text.text));
        // A plain name in quotes is the way to say that no column is meant.
        let needs_backticks =
            text.text.contains(|c: char| !c.is_alphanumeric() && c != '_' && c != '.');
        if needs_backticks && self.columns.has(&text.text) {
            self.add(Level::NOTE, note.help(backticks_hint(&text.text)));
        } else if names::is_near(&text.text, &values) {
            self.add(Level::NOTE, note.suggest(&text.text, "values", &values));
        }
    }

    fn events(&mut self) {
        let evaluator = &self.steps.evaluator;
        if evaluator.knows_every_event() {
            return;
        }
        let others = evaluator.vocabulary.others();
        for (position, name) in evaluator.vocabulary.named().names().iter().enumerate() {
            let event = EventId(position);
            if evaluator.vocabulary.get(event).has_occurred
                || self.fields_after_all.contains(&event)
            {
                continue;
            }
            let mut note = Diagnostic::new(format!("the log never names `{name}`"));
            if self.is_key(name) {
                note = note
                    .note("it was read as an event, though the log has such a key")
                    .help(format!("for the key, write its name in backticks, or `{name} != null`"));
            } else if !names::is_near(name, &others) && names::is_near(name, self.columns.names()) {
                note = note.suggest(name, "columns", self.columns.names());
            } else if !others.is_empty() {
                note = note.suggest(name, "other events", &others);
            }
            self.add(Level::NOTE, note);
        }
    }

    fn keys(&mut self) {
        let Steps { objects, evaluator, fields, .. } = self.steps;
        if objects.runs().checked_only_creations() {
            let warning = Diagnostic::new(
                "each object was satisfied by the event that created it, so no other step was checked",
            )
            .note("a step for a key that was never created reaches no object")
            .help("to check such steps too, leave out `--creation`");
            self.add(Level::WARNING, warning);
        }
        for (event, key, tally) in objects.runs().dropped_keys() {
            let event = &evaluator.vocabulary.get(event).name;
            let key = fields.name(key);
            let message = format!("this `{event}` has no `{key}`, although others have one");
            self.warn(tally, Diagnostic::new(message).note(format!("so it reached every `{key}`")));
        }
    }
}
