//! Which variants some call has matched. A misspelt message matches none, and its rule then passes.

use alloc::boxed::Box;
use alloc::format;
use alloc::vec::Vec;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::Traced;
use crate::handlers::warn_past_capture;

pub(super) struct Coverage {
    /// By the position of the variant.
    is_matched: Box<[AtomicBool]>,
    has_remarked: AtomicBool,
}

impl Coverage {
    pub fn new<M: Traced>() -> Self {
        let variants = M::PATTERNS.last().map_or(0, |pattern| pattern.variant + 1);
        let is_matched = (0..variants).map(|_| AtomicBool::new(false)).collect();
        Self { is_matched, has_remarked: AtomicBool::new(false) }
    }

    #[inline]
    pub fn note(&self, variant: usize) {
        // Writing only once leaves the cache line shared.
        if !self.is_matched[variant].load(Relaxed) {
            self.is_matched[variant].store(true, Relaxed);
        }
    }

    /// Names the events that never came, the first time that it is called.
    pub fn remark<M: Traced>(&self) {
        if self.has_remarked.swap(true, Relaxed) {
            return;
        }
        let mut missing = Vec::new();
        for &(variant, name) in M::EXPECTED {
            if !self.is_matched[variant].load(Relaxed) {
                missing.push(format!("`{name}`"));
            }
        }
        if missing.is_empty() {
            return;
        }
        let unmatched = format!("{} saw no call that matches {}", M::NAME, missing.join(" or "));
        if self.is_matched.iter().any(|is_matched| is_matched.load(Relaxed)) {
            // Many a sound test leaves some event out.
            std::eprintln!(
                "monic: {unmatched}; if one should have, compare its whole message with the variant's `#[event(…)]`"
            );
        } else {
            warn_past_capture(format_args!(
                "{unmatched}; nothing was checked: does the layer see the threads that log, before any filter?"
            ));
        }
    }
}
