//! Cuts a rule file into items, and reads each as far as its body.

use std::collections::HashSet;

use crate::diagnostic::{Diagnostic, Result, Span, is_line_end};
use crate::limits::{MAX_ITEMS, MAX_NAMES};
use crate::syntax::comments::blanked;
use crate::syntax::scanner::{self, Scanner, is_blank, opens_quote};
use crate::syntax::words::starts_word;

const KEYWORDS: [&str; 4] = ["rule", "let", "events", "finite"];

/// `text` with its comments blanked, and the places of its items.
pub(super) fn split(text: &str) -> Result<(String, Vec<Span>)> {
    let mut spans: Vec<Span> = Vec::new();
    let mut start = 0;
    for line in text.split_inclusive(is_line_end) {
        let end = start + line.len();
        // Files that were joined can have a byte-order mark on any line.
        let unindented = end - line.trim_start_matches('\u{feff}').len();
        let mut scanner = Scanner { text: &text[..end], at: start };
        start = end;
        if scanner.peek().is_none() || scanner.comment().is_some() {
            continue;
        }
        if scanner.at == unindented {
            if spans.len() == MAX_ITEMS {
                let message = format!("this file has more items than the limit of {MAX_ITEMS}");
                return Err(Diagnostic::at(scanner.here(), message));
            }
            spans.push(Span::new(unindented, end));
            continue;
        }
        let here = scanner.here();
        match spans.last_mut() {
            Some(item) if !starts_definition(scanner) => item.end = end,
            _ => {
                return Err(Diagnostic::at(here, "this line starts an item, but is indented")
                    .note("an indented line goes on with the item above it")
                    .help("remove the blanks before it"));
            }
        }
    }
    // Item by item, so that a quote which is never closed hides no comment of a later one.
    let mut whole = String::with_capacity(text.len());
    for span in &spans {
        whole += &blanked(&text[whole.len()..span.start]);
        whole += &blanked(&text[span.range()]);
    }
    Ok((whole, spans))
}

/// Whether `rule name =` or `let name =` comes next, which no body can hold.
fn starts_definition(mut scanner: Scanner) -> bool {
    let mut keyword = next_word(&mut scanner).0;
    if keyword == "finite" {
        keyword = next_word(&mut scanner).0;
    }
    matches!(keyword, "rule" | "let")
        && !next_word(&mut scanner).0.is_empty()
        && scanner.eat_spaced("=")
        && !scanner.rest().starts_with(['=', '>'])
}

/// Takes the next word. If there is none, it is empty, and the place is that of what comes instead.
fn next_word<'a>(scanner: &mut Scanner<'a>) -> (&'a str, Span) {
    let here = scanner.here();
    if !scanner.peek().is_some_and(starts_word) {
        return ("", here);
    }
    (scanner.word(), scanner.since(here.start))
}

pub(super) struct Item<'a> {
    /// The file up to the end of this item, with its comments blanked.
    text: &'a str,
    /// Its first word.
    pub keyword: Span,
    pub kind: Kind<'a>,
    body_start: usize,
}

pub(super) enum Kind<'a> {
    Events(Vec<(String, Span)>),
    Finite,
    Let(Name<'a>),
    Rule { name: Name<'a>, finite: bool },
}

#[derive(Clone, Copy)]
pub(super) struct Name<'a> {
    pub text: &'a str,
    pub span: Span,
}

impl<'a> Item<'a> {
    pub fn read(blanked: &'a str, span: Span) -> Result<Self> {
        let text = blanked[..span.end].trim_end_matches(is_blank);
        let mut scanner = Scanner { text, at: span.start };
        let (word, keyword) = next_word(&mut scanner);
        let kind = match word {
            "events" => Kind::Events(events(&mut scanner)?),
            "let" => Kind::Let(defined_name(&mut scanner)?),
            "rule" => Kind::Rule { name: defined_name(&mut scanner)?, finite: false },
            "finite" if scanner.peek().is_none() => Kind::Finite,
            "finite" => match next_word(&mut scanner) {
                ("rule", _) => Kind::Rule { name: defined_name(&mut scanner)?, finite: true },
                (_, found) => {
                    return Err(scanner::expected(text, found, "`rule` or the end of the line"));
                }
            },
            _ => return Err(unknown_item(text, keyword)),
        };
        Ok(Self { text, keyword, kind, body_start: scanner.at })
    }

    /// A scanner for what follows the `=`.
    pub fn body(&self) -> Scanner<'a> {
        Scanner { text: self.text, at: self.body_start }
    }
}

fn unknown_item(text: &str, found: Span) -> Box<Diagnostic> {
    let error = scanner::expected(text, found, "`rule`, `let`, `events` or `finite`");
    let suggested = error.clone().suggest(&text[found.range()], "", &KEYWORDS.map(str::to_owned));
    if !suggested.helps.is_empty() {
        return suggested;
    }
    error.help("write a rule as `rule name = …`, or indent a line that goes on with the item above")
}

/// Reads `name =`.
fn defined_name<'a>(scanner: &mut Scanner<'a>) -> Result<Name<'a>> {
    const HELP: &str = "a name is made of letters, digits and `_`, and `=` follows it";
    let (text, span) = next_word(scanner);
    if text.is_empty() || text.contains(['.', ':']) {
        return Err(scanner::expected(scanner.text, span, "a name").help(HELP));
    }
    if !scanner.eat_spaced("=") {
        return Err(scanner.expected("`=`").help(HELP));
    }
    Ok(Name { text, span })
}

/// Reads names with commas between them. One may follow the last.
fn events(scanner: &mut Scanner) -> Result<Vec<(String, Span)>> {
    let mut events = Vec::new();
    let mut seen = HashSet::new();
    loop {
        let start = scanner.here().start;
        let name = match scanner.peek() {
            Some(first) if opens_quote(first) => scanner.quoted()?,
            Some(first) if starts_word(first) => scanner.word().to_owned(),
            None if !events.is_empty() => return Ok(events),
            _ => return Err(scanner.expected("the name of an event").help(LIST_HELP)),
        };
        let span = scanner.since(start);
        if name.is_empty() {
            return Err(Diagnostic::at(span, "expected something inside these quotes"));
        }
        if !seen.insert(name.clone()) {
            return Err(Diagnostic::at(span, format!("the event `{name}` is listed twice")));
        }
        if events.len() == MAX_NAMES {
            let message = format!("more than {MAX_NAMES} events, which is the limit");
            return Err(Diagnostic::at(span, message));
        }
        events.push((name, span));
        if !scanner.eat_spaced(",") && scanner.peek().is_some() {
            return Err(scanner.expected("`,`").help(LIST_HELP));
        }
    }
}

const LIST_HELP: &str =
    "write `events open, close`, and put a name with unusual characters in quotes";
