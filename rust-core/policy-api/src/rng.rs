//! The random stream that a run hands to a policy.

/// SplitMix64. It is written out here so that a policy crate has no dependencies, and draws the
/// same numbers whether it is built in or loaded from a library.
#[derive(Clone, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Rng {
    state: u64,
}

impl Rng {
    /// A stream that depends on `seed` alone.
    pub fn new(seed: u64) -> Rng {
        Rng { state: seed }
    }

    /// 64 uniform bits.
    pub fn next_u64(&mut self) -> u64 {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.state ^ (self.state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    /// Uniform on `0..=window`, like a backoff draw.
    pub fn draw(&mut self, window: u32) -> u32 {
        ((u128::from(self.next_u64()) * (u128::from(window) + 1)) >> 64) as u32
    }

    /// Uniform on `[0, 1)`.
    pub fn uniform(&mut self) -> f64 {
        (self.next_u64() >> 11) as f64 / (1_u64 << 53) as f64
    }
}
