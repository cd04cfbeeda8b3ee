//! A `tracing` layer that steps a monitor.

mod bridge;
mod checker;
mod coverage;
mod fields;
mod findings;
mod pattern;
mod subject;
mod value;

pub use fields::{Fields, Unreadable};
pub use pattern::{Case, Occasion, Pattern};

use alloc::sync::Arc;
use core::fmt;
use core::hash::BuildHasher;
use core::panic::Location;
use std::sync::Mutex;

use tracing::span::{Attributes, Id, Record};
use tracing::subscriber::NoSubscriber;
use tracing::{Dispatch, Event, Metadata, Subscriber};
use tracing_subscriber::layer::Context;
use tracing_subscriber::registry::{LookupSpan, SpanRef};

use crate::call::Call;
use crate::compiled::Compiled;
use crate::pool::Keyed;
use crate::{Input, KeyedPool, Monitor, Timer, Violations};
use checker::{Checker, contained};
use subject::Subject;

/// The generated half of a monitor with the option `tracing`.
pub trait Traced: Monitor + 'static {
    /// Its enum.
    type Event: Input<Self>;

    /// In the order of the variants.
    const PATTERNS: &'static [Pattern];
    /// The names of all the variants' fields.
    const FIELDS: &'static [&'static str];

    /// The variants that a rule speaks of and a good run may have, each with its position.
    const EXPECTED: &'static [(usize, &'static str)];

    /// Makes the variant that one of the patterns names.
    fn read(variant: usize, fields: &Fields) -> Result<Self::Event, Unreadable>;
}

/// A layer for `tracing-subscriber` that turns events and spans into the steps of `P`: a monitor
/// with the option `tracing`, or its pool. Clones share one state.
///
/// A violation goes to the handler, or else to standard error, and is kept for [`Self::finish`].
/// The layer never panics, and filters nothing for other layers.
pub struct Layer<P: Subject> {
    checker: Arc<Checker<P>>,
    /// While a process has one subscriber, `tracing` asks only the calling thread whether a new
    /// call site is wanted. A test without a subscriber would switch it off for one with this layer.
    /// A second subscriber prevents that, and need only live until ours is registered.
    second_subscriber: Mutex<Option<Dispatch>>,
}

impl<P: Subject> Layer<P> {
    /// A layer that has seen nothing.
    #[must_use]
    #[track_caller]
    pub fn new() -> Self {
        Self::around(Arc::new(Checker::new(usize::MAX, Location::caller())))
    }

    fn around(checker: Arc<Checker<P>>) -> Self {
        Self { checker, second_subscriber: Mutex::new(None) }
    }

    /// Notices the deadlines that have passed. With a `finite` monitor, it then ends every run, and
    /// later events start afresh. The handlers are called for both.
    ///
    /// The first call also writes to standard error which of the rules' events no call has matched.
    ///
    /// # Errors
    ///
    /// Every violation since the last call, oldest first: 1,000 are kept, and the rest counted. It
    /// also fails if a matching event could not be read, for then the rules were not checked.
    #[track_caller]
    pub fn finish(&self) -> Result<(), Violations<P::Key>> {
        self.checker.finish(Call::caller())
    }

    /// Starts a thread that reports missed deadlines even when no event comes, until the guard is
    /// dropped.
    ///
    /// # Panics
    ///
    /// If the operating system refuses a thread.
    #[track_caller]
    pub fn spawn_timer(&self) -> Timer {
        Timer::spawn(self.checker.clone(), Call::caller())
    }

    /// Runs one of the layer's callbacks, for a `call` whose fields may panic when formatted.
    #[inline(always)]
    fn guarded(&self, call: &'static Metadata<'static>, callback: impl FnOnce()) {
        if P::Monitor::WOVEN && contained(callback).is_none() {
            self.checker.note_unread(call, None, &Unreadable::Panicked);
        }
    }

    #[inline(never)]
    fn step_event<S: Subscriber + for<'a> LookupSpan<'a>>(
        &self,
        pattern: &Pattern,
        event: &Event,
        call: &'static Metadata<'static>,
        context: &Context<S>,
    ) {
        let in_spans =
            &|name: &str| fields::of_spans::<P::Monitor>(&context.event_span(event)?, name);
        self.checker.step(pattern, &Fields { event: Some(event), in_spans }, call);
    }

    #[inline(never)]
    fn on_log_record<S: Subscriber + for<'a> LookupSpan<'a>>(
        &self,
        event: &Event,
        context: &Context<S>,
    ) {
        if let Some(pattern) = pattern::of_event::<P::Monitor>(event, &bridge::target(event)) {
            self.step_event(pattern, event, bridge::place(event), context);
        }
    }

    fn step_span<'a>(&self, occasion: Occasion, span: &SpanRef<'a, impl LookupSpan<'a>>) {
        let call = span.metadata();
        if let Some(pattern) = pattern::of_span::<P::Monitor>(occasion, call.name(), call.target())
        {
            let in_spans = &|name: &str| fields::of_spans::<P::Monitor>(span, name);
            self.checker.step(pattern, &Fields { event: None, in_spans }, call);
        }
    }
}

impl<M: Keyed, S: BuildHasher> Layer<KeyedPool<M, S>>
where
    KeyedPool<M, S>: Subject,
{
    /// A layer for at most `limit` live objects. A creation past the limit goes to the handler
    /// `on_limit`, or else to standard error.
    #[must_use]
    #[track_caller]
    pub fn with_limit(limit: usize) -> Self {
        Self::around(Arc::new(Checker::new(limit, Location::caller())))
    }
}

// Interest and `enabled` keep their defaults: a layer that declines a call declines it for all.
impl<P: Subject, S: Subscriber + for<'a> LookupSpan<'a>> tracing_subscriber::Layer<S> for Layer<P> {
    fn on_layer(&mut self, _: &mut S) {
        self.second_subscriber = Mutex::new(Some(Dispatch::new(NoSubscriber::new())));
    }

    fn on_register_dispatch(&self, _: &Dispatch) {
        if let Ok(mut second) = self.second_subscriber.lock() {
            *second = None;
        }
    }

    #[inline]
    fn on_event(&self, event: &Event, context: Context<S>) {
        let call = event.metadata();
        self.guarded(call, || {
            if bridge::is_bridged(call) {
                self.on_log_record(event, &context);
            } else if let Some(pattern) = pattern::of_event::<P::Monitor>(event, call.target()) {
                self.step_event(pattern, event, call, &context);
            }
        });
    }

    fn on_new_span(&self, attributes: &Attributes, id: &Id, context: Context<S>) {
        let Some(span) = context.span(id) else { return };
        self.guarded(span.metadata(), || {
            fields::remember::<P::Monitor>(&span, |reader| attributes.record(reader));
            self.step_span(Occasion::SpanOpen, &span);
        });
    }

    fn on_record(&self, id: &Id, values: &Record, context: Context<S>) {
        let Some(span) = context.span(id) else { return };
        self.guarded(span.metadata(), || {
            fields::remember::<P::Monitor>(&span, |reader| values.record(reader));
        });
    }

    fn on_close(&self, id: Id, context: Context<S>) {
        let Some(span) = context.span(&id) else { return };
        self.guarded(span.metadata(), || self.step_span(Occasion::SpanClose, &span));
    }
}

impl<P: Subject> Clone for Layer<P> {
    fn clone(&self) -> Self {
        Self::around(Arc::clone(&self.checker))
    }
}

impl<P: Subject> Default for Layer<P> {
    #[track_caller]
    fn default() -> Self {
        Self::new()
    }
}

impl<P: Subject> fmt::Debug for Layer<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Layer").field(&P::Monitor::NAME).finish()
    }
}
