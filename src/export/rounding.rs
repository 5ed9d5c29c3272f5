//! Marks that the instructor's decisions have scaled.

use crate::sheet::Points;

impl Points {
    /// The nearest hundredth, and never below zero.
    pub fn rounded(points: f64) -> Points {
        Points { hundredths: (points * 100.0).round() as u64 }
    }
}
