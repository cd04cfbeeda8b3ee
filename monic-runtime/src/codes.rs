//! How a monitor's state is stored: an integer for each of its rules.

/// A rule's position among those that step side by side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct RuleId(pub usize);

/// The state of every rule, as its table leaves it: a state's code, perhaps with stray high bits.
pub trait Codes: Clone {
    /// These integers alone, without whatever else a state holds.
    type Position: Codes;

    /// Room for so many rules.
    fn zeroed(rules: usize) -> Self;
    /// One rule's part.
    fn raw(&self, rule: RuleId) -> u32;
    /// Replaces one rule's part.
    fn set_raw(&mut self, rule: RuleId, raw: u32);
    /// A copy of every rule's part.
    fn position(&self) -> Self::Position;
}

/// An integer that stores the state of one rule.
pub trait Storage: Copy {
    /// Keeps the low bits.
    fn narrow(wide: u32) -> Self;
    /// Extends with zeros.
    fn widen(self) -> u32;
}

macro_rules! storage {
    ($($integer:ty),*) => {$(
        impl Storage for $integer {
            #[inline(always)]
            fn narrow(wide: u32) -> Self {
                wide as Self
            }

            #[inline(always)]
            fn widen(self) -> u32 {
                self.into()
            }
        }
    )*};
}
storage!(u8, u16, u32);

impl<Raw: Storage> Codes for Raw {
    type Position = Self;

    #[inline(always)]
    fn position(&self) -> Self {
        *self
    }

    #[inline(always)]
    fn zeroed(_: usize) -> Self {
        Self::narrow(0)
    }

    #[inline(always)]
    fn raw(&self, _: RuleId) -> u32 {
        self.widen()
    }

    #[inline(always)]
    fn set_raw(&mut self, _: RuleId, raw: u32) {
        *self = Self::narrow(raw);
    }
}

impl<Raw: Storage, const RULES: usize> Codes for [Raw; RULES] {
    type Position = Self;

    #[inline(always)]
    fn position(&self) -> Self {
        *self
    }

    #[inline(always)]
    fn zeroed(_: usize) -> Self {
        [Raw::narrow(0); RULES]
    }

    #[inline(always)]
    fn raw(&self, rule: RuleId) -> u32 {
        self[rule.0].widen()
    }

    #[inline(always)]
    fn set_raw(&mut self, rule: RuleId, raw: u32) {
        self[rule.0] = Raw::narrow(raw);
    }
}

#[cfg(feature = "alloc")]
impl Codes for alloc::vec::Vec<u32> {
    type Position = Self;

    fn position(&self) -> Self {
        self.clone()
    }

    fn zeroed(rules: usize) -> Self {
        alloc::vec![0; rules]
    }

    #[inline(always)]
    fn raw(&self, rule: RuleId) -> u32 {
        self[rule.0]
    }

    #[inline(always)]
    fn set_raw(&mut self, rule: RuleId, raw: u32) {
        self[rule.0] = raw;
    }
}
