//! What a handler is told.

use core::fmt;
use core::panic::Location;

use crate::compiled::Compiled;
use crate::{Verdict, letter};

/// What a report is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The verdict `True`.
    Satisfied,
    /// The verdict `False`.
    Violated,
    /// A full pool did not start the object.
    Refused,
}

impl Outcome {
    /// The outcome of a verdict that is `True` or `False`.
    #[inline(always)]
    pub(crate) fn decided(verdict: Verdict) -> Self {
        debug_assert!(verdict.is_decided());
        if verdict == Verdict::True { Self::Satisfied } else { Self::Violated }
    }

    /// The verdict that users see.
    pub fn verdict(self) -> Verdict {
        match self {
            Self::Satisfied => Verdict::True,
            Self::Violated => Verdict::False,
            Self::Refused => Verdict::Inconclusive,
        }
    }
}

/// Writes a key, whether or not its type has `Debug`.
pub(crate) type ShowKey<K> = fn(&K, &mut fmt::Formatter<'_>) -> fmt::Result;

/// What a handler is told: which monitor decided what, where, and for which key.
#[derive(Clone)]
pub struct Report<K = ()> {
    pub(crate) outcome: Outcome,
    pub(crate) monitor: &'static str,
    pub(crate) spec: &'static str,
    pub(crate) event: Option<&'static str>,
    pub(crate) location: &'static Location<'static>,
    pub(crate) key: K,
    /// `None` for a monitor without keys.
    pub(crate) show_key: Option<ShowKey<K>>,
}

impl Report {
    /// A report on the step of monitor `M` that read `letter`.
    #[inline]
    pub(crate) fn new<M: Compiled>(
        outcome: Outcome,
        letter: M::Letter,
        location: &'static Location<'static>,
    ) -> Self {
        let event = letter::clamped(M::EVENTS, letter::number(letter.as_ref()));
        Self {
            outcome,
            monitor: M::NAME,
            spec: M::SOURCE,
            event,
            location,
            key: (),
            show_key: None,
        }
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn with_key<K>(self, key: K, show_key: ShowKey<K>) -> Report<K> {
        let Self { outcome, monitor, spec, event, location, .. } = self;
        Report { outcome, monitor, spec, event, location, key, show_key: Some(show_key) }
    }
}

impl<K> Report<K> {
    /// `True` or `False`; or `Inconclusive` for an object that a full pool refused to start.
    pub fn verdict(&self) -> Verdict {
        self.outcome.verdict()
    }

    /// The monitor's type name.
    pub fn monitor(&self) -> &'static str {
        self.monitor
    }

    /// The specification, as written.
    pub fn spec(&self) -> &'static str {
        self.spec
    }

    /// The event, variant, method or function of the deciding step; `None` if the step was a set
    /// of propositions.
    pub fn event(&self) -> Option<&'static str> {
        self.event
    }

    /// The object's key: a tuple in the order of `keys(…)`, the bare value for one key, or `()`.
    pub fn key(&self) -> &K {
        &self.key
    }

    /// The call that took the deciding step.
    pub fn location(&self) -> &'static Location<'static> {
        self.location
    }

    fn key_text(&self) -> Option<impl fmt::Display + fmt::Debug> {
        self.show_key.map(|show| Shown(&self.key, show))
    }
}

/// One line, such as ``FileUse violated by `read` at src/main.rs:9:7: G(close -> X G !read)``.
impl<K> fmt::Display for Report<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let outcome = match self.outcome {
            Outcome::Satisfied => "satisfied",
            Outcome::Violated => "violated",
            Outcome::Refused => "not started (the pool is at its limit)",
        };
        write!(f, "{} {outcome}", self.monitor)?;
        if let Some(key) = self.key_text() {
            write!(f, " for key {key}")?;
        }
        if let Some(event) = self.event {
            write!(f, " by `{}`", OneLine(event))?;
        }
        write!(f, " at {}: {}", self.location, OneLine(self.spec))
    }
}

impl<K> fmt::Debug for Report<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Report")
            .field("verdict", &self.verdict())
            .field("monitor", &self.monitor)
            .field("spec", &self.spec)
            .field("event", &self.event)
            .field("key", &self.key_text())
            .field("location", &self.location)
            .finish()
    }
}

struct OneLine(&'static str);

impl fmt::Display for OneLine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut words = self.0.split_ascii_whitespace();
        f.write_str(words.next().unwrap_or_default())?;
        for word in words {
            write!(f, " {word}")?;
        }
        Ok(())
    }
}

struct Shown<'a, K>(&'a K, ShowKey<K>);

impl<K> fmt::Display for Shown<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (self.1)(self.0, f)
    }
}

impl<K> fmt::Debug for Shown<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// `(&KeyText(key)).show(f)` picks [`ShowDebug`] if the key has `Debug`, else [`ShowOpaque`].
pub struct KeyText<'a, K>(pub &'a K);

/// Writes a key that has `Debug`.
pub trait ShowDebug {
    /// Writes the key.
    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result;
}

impl<K: fmt::Debug> ShowDebug for KeyText<'_, K> {
    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Stands in for a key without `Debug`.
pub trait ShowOpaque {
    /// Writes a placeholder.
    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("(no Debug)")
    }
}

impl<K> ShowOpaque for &KeyText<'_, K> {}

/// A ready-made handler that logs a report as a structured `tracing` event with target `monic`.
///
/// The level is `ERROR` for a violation, `INFO` for a satisfaction and `WARN` for a refusal. The
/// fields are `monitor`, `verdict`, `spec`, `event`, `key` and `location`.
#[cfg(feature = "tracing")]
pub fn log_to_tracing<K>(report: &Report<K>) {
    macro_rules! log {
        ($level:ident, $message:literal) => {
            tracing::event!(
                target: "monic",
                tracing::Level::$level,
                monitor = report.monitor,
                verdict = %report.verdict(),
                spec = report.spec,
                event = report.event,
                key = report.key_text().map(tracing::field::display),
                location = %report.location,
                $message
            )
        };
    }
    match report.outcome {
        Outcome::Satisfied => log!(INFO, "specification satisfied"),
        Outcome::Violated => log!(ERROR, "specification violated"),
        Outcome::Refused => log!(WARN, "object not monitored: the pool is at its limit"),
    }
}
