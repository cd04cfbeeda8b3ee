//! What the end of a run found.

use alloc::vec::Vec;
use core::fmt;
use core::ops::Deref;

use super::Report;

/// So many are shown in full.
const SHOWN: usize = 5;

/// The violations that `finish` found, oldest object first. There is at least one.
///
/// It dereferences to the reports. Its `Debug` reads like its `Display`, so that an `unwrap` in a
/// test explains itself: the first few in full, and the number of the rest.
#[derive(Clone)]
pub struct Violations<K = ()> {
    reports: Vec<Report<K>>,
}

impl<K> Violations<K> {
    /// An error, unless there is no report.
    pub(crate) fn check(reports: Vec<Report<K>>) -> Result<(), Self> {
        if reports.is_empty() { Ok(()) } else { Err(Self { reports }) }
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
        let count = self.reports.len();
        write!(f, "{count} {}", if count == 1 { "violation" } else { "violations" })?;
        for report in self.reports.iter().take(SHOWN) {
            write!(f, "\n{report:#}")?;
        }
        if count > SHOWN {
            write!(f, "\nand {} more", count - SHOWN)?;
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
