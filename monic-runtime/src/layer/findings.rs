//! What a layer keeps for `finish`.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ptr;

use tracing::Metadata;

use crate::{Report, Violations};

/// So many violations are kept. The rest are counted.
const KEPT: usize = 1000;

pub(super) struct Findings<K> {
    violations: Vec<Report<K>>,
    omitted: u64,
    /// One for each call, so the program bounds their number.
    unread: Vec<Unread>,
}

/// A call that could not be taken as a step.
struct Unread {
    call: &'static Metadata<'static>,
    first: String,
    repeats: u64,
}

impl<K: Clone> Findings<K> {
    pub const NONE: Self = Self { violations: Vec::new(), omitted: 0, unread: Vec::new() };

    pub fn add_violation(&mut self, report: &Report<K>) {
        if self.violations.len() < KEPT {
            self.violations.push(report.clone());
        } else {
            self.omitted += 1;
        }
    }

    /// Returns whether it is the first of its call.
    pub fn add_unread(&mut self, call: &'static Metadata<'static>, message: &str) -> bool {
        if let Some(known) = self.unread.iter_mut().find(|known| ptr::eq(known.call, call)) {
            known.repeats += 1;
            return false;
        }
        self.unread.push(Unread { call, first: message.into(), repeats: 0 });
        true
    }

    pub fn into_result(self) -> Result<(), Violations<K>> {
        let line = |Unread { first, repeats, .. }| match repeats {
            0 => first,
            _ => format!("{first} (and {repeats} more from that call)"),
        };
        let unread = self.unread.into_iter().map(line).collect();
        Violations::check_all(self.violations, self.omitted, unread)
    }
}
