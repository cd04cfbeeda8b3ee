//! What the end of a run found.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Deref;

use super::Report;

/// So many are shown in full.
const SHOWN: usize = 5;

/// The violations that `finish` found, oldest first. There is at least one, unless a `Layer` could
/// not read an event.
///
/// It dereferences to the reports. Its `Debug` reads like its `Display`, so that an `unwrap` in a
/// test explains itself: the first few in full, and the number of the rest.
#[derive(Clone)]
pub struct Violations<K = ()> {
    reports: Vec<Report<K>>,
    /// The number of further violations, which were not kept.
    omitted: u64,
    /// A line for each call that matched a variant, but was no step.
    unread: Vec<String>,
}

impl<K> Violations<K> {
    /// An error, unless there is no report.
    pub(crate) fn check(reports: Vec<Report<K>>) -> Result<(), Self> {
        Self::check_all(reports, 0, Vec::new())
    }

    /// An error, unless there is no report and everything was read.
    pub(crate) fn check_all(
        reports: Vec<Report<K>>,
        omitted: u64,
        unread: Vec<String>,
    ) -> Result<(), Self> {
        if reports.is_empty() && unread.is_empty() {
            return Ok(());
        }
        Err(Self { reports, omitted, unread })
    }
}

impl<K> Deref for Violations<K> {
    type Target = [Report<K>];

    fn deref(&self) -> &Self::Target {
        &self.reports
    }
}

impl<K> fmt::Display for Violations<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = self.reports.len() as u64 + self.omitted;
        write!(f, "{count} {}", if count == 1 { "violation" } else { "violations" })?;
        if !self.unread.is_empty() {
            f.write_str(", and events that were not checked")?;
        }
        for line in &self.unread {
            write!(f, "\n{line}")?;
        }
        for report in self.reports.iter().take(SHOWN) {
            write!(f, "\n{report:#}")?;
        }
        if count > SHOWN as u64 {
            write!(f, "\nand {} more", count - SHOWN as u64)?;
        }
        Ok(())
    }
}

impl<K> fmt::Debug for Violations<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl<K> core::error::Error for Violations<K> {}
