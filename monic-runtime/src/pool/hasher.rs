//! The pools' default hasher.

use core::fmt;
use core::hash::BuildHasher;

use foldhash::fast::SeedableRandomState;

/// The pools' default hasher: fast, and seeded anew for each pool.
///
/// With `std` the seed comes from the operating system; without it, from addresses. It is not
/// cryptographic: against an attacker who can time your program, use `std::hash::RandomState`.
#[derive(Clone)]
pub struct RandomState(SeedableRandomState);

impl Default for RandomState {
    /// foldhash has two seeds: one for each table, and a larger one that they share.
    #[cfg(feature = "std")]
    fn default() -> Self {
        use foldhash::SharedSeed;

        // foldhash's own shared seed comes from addresses, which need not be random.
        static SHARED: std::sync::OnceLock<SharedSeed> = std::sync::OnceLock::new();
        let random = || std::hash::RandomState::new().hash_one(());
        let shared = SHARED.get_or_init(|| SharedSeed::from_u64(random()));
        Self(SeedableRandomState::with_seed(random(), shared))
    }

    #[cfg(not(feature = "std"))]
    fn default() -> Self {
        Self(SeedableRandomState::random())
    }
}

impl BuildHasher for RandomState {
    type Hasher = Hasher;

    #[inline]
    fn build_hasher(&self) -> Hasher {
        Hasher(self.0.build_hasher())
    }
}

impl fmt::Debug for RandomState {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RandomState").finish_non_exhaustive()
    }
}

/// Keeps the hash function out of the public interface.
pub struct Hasher(<SeedableRandomState as BuildHasher>::Hasher);

macro_rules! forward {
    ($($method:ident: $input:ty),*) => {$(
        #[inline(always)]
        fn $method(&mut self, input: $input) {
            self.0.$method(input);
        }
    )*};
}

impl core::hash::Hasher for Hasher {
    forward!(write: &[u8], write_u8: u8, write_u16: u16, write_u32: u32, write_u64: u64);
    forward!(write_u128: u128, write_usize: usize);

    #[inline(always)]
    fn finish(&self) -> u64 {
        self.0.finish()
    }
}

#[cfg(all(test, feature = "std"))]
mod tests {
    use core::hash::BuildHasher;
    use std::collections::HashSet;

    /// A key that holds a word of the shared seed cancels it, and the rest of the key with it.
    #[test]
    fn knowing_the_programs_addresses_gives_no_colliding_keys() {
        let from_addresses = std::format!("{:?}", foldhash::SharedSeed::global_random());
        let mut words = 0;
        for number in from_addresses.split(|c: char| !c.is_ascii_digit()) {
            let Ok(word) = number.parse::<u64>() else { continue };
            let state = super::RandomState::default();
            let hashes: HashSet<_> = (0..100u64).map(|i| state.hash_one((i, word))).collect();
            assert_eq!(hashes.len(), 100);
            words += 1;
        }
        assert!(words > 0);
    }
}
