//! Writes a pool's key, whether or not its type has `Debug`.

use core::fmt;

/// Writes a key.
pub(crate) type ShowKey<K> = fn(&K, &mut fmt::Formatter<'_>) -> fmt::Result;

/// A key, with the way to write it.
pub(super) struct Shown<'a, K>(pub &'a K, pub ShowKey<K>);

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
