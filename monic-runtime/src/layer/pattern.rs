//! Which variant an event or a span is.
//!
//! Nothing is cached by call site, because one `info!("{text}")` can have any message.

use core::fmt::{self, Write};
use core::marker::PhantomData;

use tracing::Event;
use tracing::field::{Field, Visit};

use super::Traced;

/// What can be a step.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Occasion {
    /// An event, by its name or its message.
    Event,
    /// A span is made.
    SpanOpen,
    /// The last handle of a span is dropped.
    SpanClose,
}

/// How a pattern's text is compared.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Case {
    /// As it is.
    Exact,
    /// Without regard to the case of ASCII letters.
    Any,
}

impl Case {
    #[inline(always)]
    fn equates(self, ours: &[u8], theirs: &[u8]) -> bool {
        match self {
            // The first byte mostly spares a call of `memcmp`.
            Self::Exact => ours.first() == theirs.first() && ours == theirs,
            Self::Any => ours.eq_ignore_ascii_case(theirs),
        }
    }
}

/// One way to recognise a variant.
pub struct Pattern {
    /// The variant's position in its enum.
    pub variant: usize,
    /// The variant's name.
    pub name: &'static str,
    /// What it matches.
    pub occasion: Occasion,
    /// The whole name or message.
    pub text: &'static str,
    /// How that is compared.
    pub case: Case,
    /// The target, or a module above it. `None` is any.
    pub target: Option<&'static str>,
}

impl Pattern {
    #[inline(always)]
    fn applies(&self, occasion: Occasion, target: &str) -> bool {
        let is_below = |rest: &str| rest.is_empty() || rest.starts_with("::");
        self.occasion == occasion
            && self.target.is_none_or(|ours| target.strip_prefix(ours).is_some_and(is_below))
    }

    #[inline(always)]
    fn is(&self, text: &[u8]) -> bool {
        self.case.equates(self.text.as_bytes(), text)
    }
}

/// False for most texts with which no pattern starts, however many patterns there are.
#[inline(always)]
fn may_start<M: Traced>(text: &[u8]) -> bool {
    let longest = const { &longest_by_first_byte(M::PATTERNS) };
    text.first().is_none_or(|&first| text.len() <= longest[usize::from(first)])
}

const fn longest_by_first_byte(mut patterns: &[Pattern]) -> [usize; 256] {
    let mut longest = [0; 256];
    while let [Pattern { text, .. }, rest @ ..] = patterns {
        if let Some(first) = text.as_bytes().first()
            && longest[*first as usize] < text.len()
        {
            longest[first.to_ascii_lowercase() as usize] = text.len();
            longest[first.to_ascii_uppercase() as usize] = text.len();
        }
        patterns = rest;
    }
    longest
}

/// The first pattern that a span matches.
#[inline]
pub(super) fn of_span<M: Traced>(
    occasion: Occasion,
    name: &str,
    target: &str,
) -> Option<&'static Pattern> {
    M::PATTERNS
        .iter()
        .find(|pattern| pattern.applies(occasion, target) && pattern.is(name.as_bytes()))
}

/// The first pattern that an event matches.
#[inline(always)]
pub(super) fn of_event<M: Traced>(event: &Event, target: &str) -> Option<&'static Pattern> {
    let applies = |pattern: &Pattern| pattern.applies(Occasion::Event, target);
    if !M::PATTERNS.iter().any(applies) {
        return None;
    }
    let mut message = Message::<M>::NONE;
    event.record(&mut message);
    let name = event.metadata().name().as_bytes();
    if !message.may_match() && !may_start::<M>(name) {
        return None;
    }
    M::PATTERNS.iter().find(|pattern| {
        let message = if pattern.case == Case::Exact { message.exact } else { message.any_case };
        (pattern.is(name) || message.is_some_and(|text| pattern.is(text))) && applies(pattern)
    })
}

/// Follows a message as it is formatted, and stops that once no pattern starts with it. So it
/// needs no buffer: the text so far is the start of some pattern.
struct Message<M> {
    /// The text so far, while a pattern of that [`Case`] starts with it.
    exact: Option<&'static [u8]>,
    any_case: Option<&'static [u8]>,
    monitor: PhantomData<M>,
}

impl<M: Traced> Message<M> {
    /// No message, or one that matches nothing.
    const NONE: Self = Self { exact: None, any_case: None, monitor: PhantomData };

    #[inline(always)]
    fn may_match(&self) -> bool {
        self.exact.is_some() || self.any_case.is_some()
    }

    #[inline(never)]
    fn extend(&mut self, piece: &[u8]) -> fmt::Result {
        self.exact = self.exact.and_then(|seen| Self::extended(Case::Exact, seen, piece));
        self.any_case = self.any_case.and_then(|seen| Self::extended(Case::Any, seen, piece));
        if self.may_match() { Ok(()) } else { Err(fmt::Error) }
    }

    #[inline(always)]
    fn extended(case: Case, seen: &[u8], piece: &[u8]) -> Option<&'static [u8]> {
        for pattern in M::PATTERNS {
            if pattern.occasion == Occasion::Event
                && pattern.case == case
                && let Some(start) = pattern.text.as_bytes().get(..seen.len() + piece.len())
                && case.equates(&start[seen.len()..], piece)
                && case.equates(&start[..seen.len()], seen)
            {
                return Some(start);
            }
        }
        None
    }

    #[inline(always)]
    fn follow(&mut self, field: &Field, write: impl FnOnce(&mut Self) -> fmt::Result) {
        if field.name() == "message" {
            self.exact = Some(&[]);
            self.any_case = Some(&[]);
            // An error is how `write_str` says that it has seen enough.
            let _ = write(self);
        }
    }
}

impl<M: Traced> Write for Message<M> {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        let is_first = self.exact.is_some_and(<[u8]>::is_empty);
        if is_first && !may_start::<M>(piece.as_bytes()) {
            *self = Self::NONE;
            return Err(fmt::Error);
        }
        self.extend(piece.as_bytes())
    }
}

impl<M: Traced> Visit for Message<M> {
    fn record_str(&mut self, field: &Field, text: &str) {
        self.follow(field, |message| message.write_str(text));
    }

    #[inline]
    fn record_debug(&mut self, field: &Field, value: &dyn fmt::Debug) {
        self.follow(field, |message| write!(message, "{value:?}"));
    }
}
