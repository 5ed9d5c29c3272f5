//! Draws integers and floats.

use super::drawer::Drawer;
use crate::sheet::signature::Type;
use crate::term::Term;

/// How often, in percent, a signed integer is negative.
const NEGATIVE: usize = 30;
/// Narrower integers, and the exact integers of an `f64`, end at these powers of two.
const OVERFLOW_POWERS: [u32; 9] = [7, 8, 15, 16, 31, 32, 53, 63, 64];
/// Multiplying by this copies 63 random bits into the upper half of a `u128` as well.
const SPREAD: u128 = (1 << 65) + 1;

pub(super) fn positive(magnitude: u128) -> Term {
    let is_negative = false;
    Term::integer(is_negative, magnitude)
}

pub(super) fn negative(magnitude: u128) -> Term {
    let is_negative = true;
    Term::integer(is_negative, magnitude)
}

impl Drawer<'_> {
    pub(super) fn integer(&mut self, of: &Type) -> Term {
        let (least_magnitude, greatest) = of.bounds();
        let is_signed = least_magnitude > 0;
        if is_signed && self.rng.chance(NEGATIVE) {
            negative(self.magnitude_up_to(least_magnitude))
        } else {
            positive(self.magnitude_up_to(greatest))
        }
    }

    fn magnitude_up_to(&mut self, bound: u128) -> u128 {
        let magnitude = self.magnitude(bound);
        if magnitude > bound { magnitude % (bound + 1) } else { magnitude }
    }

    /// Rolls a die of twenty faces. A face that does not suit this call gives a small number.
    fn magnitude(&mut self, bound: u128) -> u128 {
        let known = self.known_magnitudes();
        match self.rng.below(20) {
            0..=2 if self.has_extremes => bound,
            3..=5 if self.has_extremes => bound - self.below(3),
            6..=8 if self.has_extremes => {
                let power = self.rng.pick(&OVERFLOW_POWERS);
                2_u128.pow(power) - self.below(2)
            }
            9..=11 if self.has_extremes => self.large(bound),
            12 | 13 if !known.is_empty() => {
                // It is a number of the solution, or one of its two neighbours.
                let number = self.rng.pick(&known);
                number.saturating_add(self.below(3)).saturating_sub(1)
            }
            14 if !known.is_empty() => {
                let number = self.rng.pick(&known);
                number.saturating_mul(self.below(12))
            }
            15 if self.usual_length > 2 => self.below(3000),
            16 | 17 => self.below(120),
            _ => self.below(4 + 2 * self.usual_length),
        }
    }

    fn below(&mut self, bound: usize) -> u128 {
        self.rng.below(bound) as u128
    }

    /// Any number below `bound`, halved up to 23 times so that its length varies.
    fn large(&mut self, bound: u128) -> u128 {
        let bits = self.rng.int(0..=i64::MAX) as u128;
        let number = (bits * SPREAD) % bound.max(1);
        number >> self.rng.below(24)
    }

    fn known_magnitudes(&self) -> Vec<u128> {
        let integers = self.literals.iter().filter_map(Term::as_integer);
        integers.map(|(_is_negative, magnitude)| magnitude).collect()
    }

    /// A float of `bits` bits. It is never so large or so small that two right ways to compute would
    /// round far apart.
    pub(super) fn float(&mut self, bits: u32) -> Term {
        let known = self.known_floats();
        // A float of the solution, a whole number, a number of quarters, or a number of hundredths.
        let number = match self.rng.below(10) {
            0 if !known.is_empty() => self.rng.pick(&known),
            1..=3 => self.rng.int(-10..=20) as f64,
            4..=6 => self.rng.int(-40..=80) as f64 / 4.0,
            _ => self.rng.int(-5000..=20_000) as f64 / 100.0,
        };
        if bits == 32 { Term::single(number as f32) } else { Term::float(number) }
    }

    fn known_floats(&self) -> Vec<f64> {
        let mut floats = Vec::new();
        for literal in self.literals {
            if let Term::Float(bits) = literal {
                floats.push(f64::from_bits(*bits));
            }
        }
        floats
    }
}
