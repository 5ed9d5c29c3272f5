//! Seeded random numbers.

use std::ops::RangeInclusive;

/// The SplitMix64 generator: the same seed gives the same numbers on every machine.
pub struct Rng(u64);

impl Rng {
    /// A generator that starts from `seed`.
    pub fn new(seed: u64) -> Rng {
        Rng(seed)
    }

    /// The next 64 bits. The constants and the shifts are those that define SplitMix64.
    fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ (mixed >> 31)
    }

    /// A number in `0..bound`.
    pub fn below(&mut self, bound: usize) -> usize {
        (self.bits() % bound as u64) as usize
    }

    /// A number in `range`.
    pub fn int(&mut self, range: RangeInclusive<i64>) -> i64 {
        let width = u128::from(range.end().abs_diff(*range.start())) + 1;
        let offset = u128::from(self.bits()) % width;
        // The offset may not fit in an `i64`, but the sum does, so wrapping gives the right number.
        range.start().wrapping_add(offset as i64)
    }

    /// True `percent` times in a hundred.
    pub fn chance(&mut self, percent: usize) -> bool {
        self.below(100) < percent
    }

    /// One of `items`.
    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }
}
