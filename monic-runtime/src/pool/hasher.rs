//! The pools' default hasher.

use core::fmt;
use core::hash::BuildHasher;

use foldhash::SharedSeed;
use foldhash::fast::SeedableRandomState;

/// The pools' default hasher: fast, and seeded anew for each pool.
///
/// With `std` the seed comes from the operating system; without it, from addresses. It is not
/// cryptographic: against an attacker who can time your program, use `std::hash::RandomState`.
#[derive(Clone)]
pub struct RandomState(SeedableRandomState);

impl Default for RandomState {
    fn default() -> Self {
        #[cfg(feature = "std")]
        let entropy = std::hash::RandomState::new();
        #[cfg(not(feature = "std"))]
        let entropy = foldhash::fast::RandomState::default();
        Self(SeedableRandomState::with_seed(entropy.hash_one(()), SharedSeed::global_random()))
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
