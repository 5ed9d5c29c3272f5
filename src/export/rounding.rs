//! Rounds the marks that come from a division or a scaling.

use crate::sheet::Points;

impl Points {
    /// The nearest hundredth, and never below zero.
    pub fn rounded(points: f64) -> Points {
        Points { hundredths: (points * 100.0).round() as u64 }
    }
}

pub fn to_hundredths(number: f64) -> f64 {
    (number * 100.0).round() / 100.0
}
