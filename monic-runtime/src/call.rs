//! Where a step was taken.

use core::fmt;
use core::panic::Location;

#[cfg(feature = "tracing-layer")]
use tracing::Metadata;

/// A place in the user's source.
#[derive(Clone, Copy)]
pub struct Call {
    pub(crate) location: &'static Location<'static>,
    /// A `tracing` call, for which no `Location` can be made. It is shown instead of `location`.
    #[cfg(feature = "tracing-layer")]
    pub(crate) traced: Option<&'static Metadata<'static>>,
}

impl Call {
    /// The call at `location`.
    #[inline(always)]
    pub const fn new(location: &'static Location<'static>) -> Self {
        Self {
            location,
            #[cfg(feature = "tracing-layer")]
            traced: None,
        }
    }

    /// The nearest caller that has no `#[track_caller]`.
    #[inline(always)]
    #[track_caller]
    pub const fn caller() -> Self {
        Self::new(Location::caller())
    }
}

// Only the file, the line and the target of the metadata are read, and they never change.
impl core::panic::UnwindSafe for Call {}
impl core::panic::RefUnwindSafe for Call {}

impl fmt::Display for Call {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        #[cfg(feature = "tracing-layer")]
        if let Some(metadata) = self.traced {
            return match (metadata.file(), metadata.line()) {
                (Some(file), Some(line)) => write!(f, "{file}:{line}"),
                (Some(file), None) => f.write_str(file),
                (None, _) => write!(f, "a call with the target `{}`", metadata.target()),
            };
        }
        self.location.fmt(f)
    }
}

impl fmt::Debug for Call {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        #[cfg(feature = "tracing-layer")]
        if self.traced.is_some() {
            return fmt::Display::fmt(self, f);
        }
        self.location.fmt(f)
    }
}
