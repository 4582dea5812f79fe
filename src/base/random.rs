//! Random numbers that are the same on every platform and in every release.
//!
//! Only the generator comes from `rand`: its distributions may change between versions, and the
//! system's `ln` differs between platforms in the last bit.

use rand::{Rng as _, SeedableRng, rngs::Xoshiro256PlusPlus};

/// One stream of random numbers.
#[derive(Clone, Debug)]
pub struct Rng(Xoshiro256PlusPlus);

impl Rng {
    /// The stream for one `purpose` under `seed`. Different purposes are independent.
    pub fn new(seed: u64, purpose: &str) -> Self {
        let seed = purpose.bytes().fold(seed, |seed, byte| derive(seed, byte.into()));
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// Uniform in `0..bound`, with a bias below `bound` / 2⁶⁴.
    #[inline]
    pub fn below_u64(&mut self, bound: u64) -> u64 {
        ((u128::from(self.0.next_u64()) * u128::from(bound)) >> 64) as u64
    }

    /// Uniform in `0..bound`.
    #[inline]
    pub fn below(&mut self, bound: u32) -> u32 {
        self.below_u64(bound.into()) as u32
    }

    /// A uniform item of a slice that is not empty.
    #[inline]
    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below_u64(items.len() as u64) as usize]
    }

    /// Uniform in [0, 1).
    #[inline]
    pub fn unit(&mut self) -> f64 {
        let (unit, _) = self.unit_with_cell::<1>();
        unit
    }

    /// [`Self::unit`], and which of `CELLS` equal parts of [0, 1) it is in. The part comes
    /// straight from the bits, so a look-up by it need not wait for the conversion to a float.
    #[inline]
    pub fn unit_with_cell<const CELLS: usize>(&mut self) -> (f64, usize) {
        const { assert!(CELLS.is_power_of_two()) };
        let bits = self.0.next_u64() >> 11;
        // 53 bits fit either type, and x86 converts a signed number in one instruction.
        let unit = bits as i64 as f64 / (1u64 << 53) as f64;
        let cell = (bits >> (53 - CELLS.ilog2())) as usize;
        (unit, cell)
    }

    /// The successes in so many trials. Unlike the other draws, this may change between releases.
    #[cfg(feature = "app")]
    pub fn binomial(&mut self, trials: u64, chance: f64) -> u64 {
        use rand_distr::{Binomial, Distribution};
        Binomial::new(trials, chance.clamp(0.0, 1.0)).map_or(0, |law| law.sample(&mut self.0))
    }

    /// Exponential with mean 1.
    #[inline]
    pub fn exponential(&mut self) -> f64 {
        -libm::log(1.0 - self.unit())
    }

    /// The number of trials up to and including the first success, at chance `p` each.
    #[inline]
    pub fn trials(&mut self, p: f64) -> u64 {
        1 + (self.exponential() / -libm::log1p(-p)) as u64
    }
}

/// The seed of the `index`-th child of `seed`, by SplitMix64.
pub fn derive(seed: u64, index: u64) -> u64 {
    let mix = |mut z: u64| {
        z = z.wrapping_add(0x9e37_79b9_7f4a_7c15);
        z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    };
    mix(mix(seed) ^ index)
}

/// A small, fast stream for the inner loops of searches: Wang Yi's wyrand.
#[derive(Clone, Copy, Debug)]
pub struct Quick(u64);

impl Quick {
    /// `seed` should be well mixed, as by [`derive()`].
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// One of many streams under a well mixed `seed`. It takes less work than [`derive()`].
    #[inline(always)]
    pub fn keyed(seed: u64, key: u64) -> Self {
        Self(seed ^ key.wrapping_mul(0x9e37_79b9_7f4a_7c15))
    }

    /// Uniform in `0..bound`, and 0 if that is empty.
    #[inline(always)]
    pub fn below(&mut self, bound: u32) -> u32 {
        self.0 = self.0.wrapping_add(0xa076_1d64_78bd_642f);
        let product = u128::from(self.0) * u128::from(self.0 ^ 0xe703_7ed1_a0b4_28db);
        let bits = (product >> 64) as u64 ^ product as u64;
        ((u128::from(bits) * u128::from(bound)) >> 64) as u32
    }
}
