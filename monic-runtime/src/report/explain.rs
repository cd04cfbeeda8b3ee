//! The lines below a report's headline. The command line prints them too.

use core::fmt::{self, Display, Write};

use super::ways_on::Outlook;
use crate::decision::{Cause, Decision, Outcome};
use crate::history::Record;
use crate::letter::clamped;
use crate::rule::{Rule, Words};
use crate::short_letter::ShortLetter;

const AWAITED: &str = "\n  still awaited: ";
/// The most alternatives that one line lists.
const ALTERNATIVES: usize = 12;
/// A step that is wider than this does not push the others' locations to the right.
const WIDEST_STEP: usize = 40;

/// Writes what was allowed or awaited, and then the steps. Each line starts with a line break.
pub fn explain<At: Display>(
    out: &mut dyn Write,
    rule: &Rule,
    decision: Decision,
    steps: impl Iterator<Item = Record<At>> + Clone,
) -> fmt::Result {
    if let Some(awaited) = decision.awaited.and_then(|id| rule.words.obligations.get(id.0)) {
        write!(out, "{AWAITED}{}", OneLine(awaited))?;
    } else if decision.outcome == Outcome::Violated
        && let Some(outlook) = Outlook::new(rule, decision.from)
    {
        match (decision.cause, decision.letter) {
            (Cause::Step, Some(letter)) => write_allowed(out, &outlook, letter)?,
            _ => write_awaited(out, &outlook)?,
        }
    }
    let width_of = |record: &Record<At>| width(&Step(&rule.words, record.letter));
    let column = steps.clone().map(|record| width_of(&record)).max().unwrap_or(0).min(WIDEST_STEP);
    for record in steps {
        if record.follows_gap {
            out.write_str("\n  …")?;
        }
        let step = Step(&rule.words, record.letter);
        let padding = column.saturating_sub(width_of(&record));
        write!(out, "\n  {step}{:padding$}  at {}", "", record.at)?;
        if let Some(state) = rule.state_name(record.to) {
            write!(out, "  -> {}", OneLine(state))?;
        }
    }
    Ok(())
}

/// The steps that would not have been a violation.
fn write_allowed(out: &mut dyn Write, outlook: &Outlook, taken: ShortLetter) -> fmt::Result {
    let words = &outlook.rule.words;
    let allowed = |letter| outlook.allows(letter);
    let mut list = List::new(out, "\n  allowed here: ", ", ");

    // The smallest change to the step that was taken teaches most.
    for (position, name) in taken.named(words) {
        if allowed(taken.toggled(words, position)) {
            let change = if taken.holds(words, position) { "without" } else { "with" };
            list.add(format_args!("the same step {change} `{}`", OneLine(name)))?;
        }
    }
    // The table cannot tell what the registers would have made of another event.
    if words.has_registers {
        return Ok(());
    }
    let has_small_change = list.length > 0;
    for letter in outlook.simplest(allowed) {
        if !(has_small_change && letter.event(words) == taken.event(words)) {
            list.add(Demand { words, letter, is_fine: allowed })?;
        }
    }
    Ok(())
}

/// The steps after which the run could have ended.
fn write_awaited(out: &mut dyn Write, outlook: &Outlook) -> fmt::Result {
    let words = &outlook.rule.words;
    let completes = |letter| outlook.completes(letter);
    let mut list = List::new(out, AWAITED, " or ");
    for letter in outlook.simplest(completes) {
        list.add(Demand { words, letter, is_fine: completes })?;
    }
    if list.length > 0 {
        return Ok(());
    }
    let Some(path) = outlook.shortest_completion() else {
        return write!(out, "{AWAITED}many more steps");
    };
    let mut list = List::new(out, AWAITED, ", then ");
    for hop in path.hops() {
        list.add(Demand {
            words,
            letter: hop.letter,
            is_fine: |letter| outlook.takes(hop, letter),
        })?;
    }
    Ok(())
}

/// A line that starts with its first item, and so is left out if there is none.
struct List<'a> {
    out: &'a mut dyn Write,
    heading: &'static str,
    separator: &'static str,
    length: usize,
}

impl<'a> List<'a> {
    fn new(out: &'a mut dyn Write, heading: &'static str, separator: &'static str) -> Self {
        Self { out, heading, separator, length: 0 }
    }

    fn add(&mut self, item: impl Display) -> fmt::Result {
        let lead = if self.length == 0 { self.heading } else { self.separator };
        self.length += 1;
        if self.length <= ALTERNATIVES {
            write!(self.out, "{lead}{item}")
        } else if self.length == ALTERNATIVES + 1 {
            write!(self.out, "{lead}…")
        } else {
            Ok(())
        }
    }
}

/// What makes `letter` fine: its event, and those propositions that could not be the other way.
struct Demand<'a, F> {
    words: &'a Words<'a>,
    letter: ShortLetter,
    is_fine: F,
}

impl<F: Fn(ShortLetter) -> bool> Display for Demand<'_, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { words, letter, is_fine } = self;
        match clamped(words.events, letter.event(words)) {
            Some(event) => write!(f, "`{}`", OneLine(event))?,
            None => f.write_str("a step")?,
        }
        let mut lead = " ";
        for (position, name) in letter.named(words) {
            if !is_fine(letter.toggled(words, position)) {
                let need = if letter.holds(words, position) { "with" } else { "without" };
                write!(f, "{lead}{need} `{}`", OneLine(name))?;
                lead = " and ";
            }
        }
        Ok(())
    }
}

/// A step that was taken: its event, and the propositions that held.
struct Step<'a>(&'a Words<'a>, ShortLetter);

impl Display for Step<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(words, letter) = *self;
        if let Some(event) = clamped(words.events, letter.event(words)) {
            write!(f, "{}", OneLine(event))?;
            let some_holds = letter.named(words).any(|(position, _)| letter.holds(words, position));
            if !some_holds && letter.is_whole(words) {
                return Ok(());
            }
            f.write_str(" ")?;
        }
        f.write_str("{")?;
        let mut lead = "";
        for (position, name) in letter.named(words) {
            if letter.holds(words, position) {
                write!(f, "{lead}{}", OneLine(name))?;
                lead = ", ";
            }
        }
        if !letter.is_whole(words) {
            write!(f, "{lead}…")?;
        }
        f.write_str("}")
    }
}

/// Text with each run of white space as one space.
pub(super) struct OneLine<'a>(pub &'a str);

impl Display for OneLine<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut words = self.0.split_ascii_whitespace();
        f.write_str(words.next().unwrap_or_default())?;
        for word in words {
            write!(f, " {word}")?;
        }
        Ok(())
    }
}

/// The number of characters that `text` prints.
fn width(text: &dyn Display) -> usize {
    struct Counter(usize);

    impl Write for Counter {
        fn write_str(&mut self, part: &str) -> fmt::Result {
            self.0 += part.chars().count();
            Ok(())
        }
    }

    let mut counter = Counter(0);
    let _ = write!(counter, "{text}");
    counter.0
}
