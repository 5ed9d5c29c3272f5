//! Exact points.

use std::fmt::{self, Display};
use std::iter::Sum;

use serde::{Deserialize, Serialize, Serializer};

const MOST_POINTS: f64 = 1e6;
/// How far from a whole number of hundredths a float may be, since it cannot hold 0.07 exactly.
const ROUNDING_ERROR: f64 = 1e-6;

/// A number of points.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(try_from = "f64")]
pub struct Points {
    pub hundredths: u64,
}

impl Points {
    pub const ZERO: Points = Points { hundredths: 0 };

    /// Subtracts `other`, and stops at zero.
    pub fn less(self, other: Points) -> Points {
        Points { hundredths: self.hundredths.saturating_sub(other.hundredths) }
    }

    /// What `part` cases out of `whole` are worth, to the nearest hundredth. Only the whole earns all.
    pub fn share(self, part: usize, whole: usize) -> Points {
        if part >= whole {
            return self;
        }
        let part = part as u64;
        let whole = whole as u64;
        // Adding half of the divisor makes the division round to the nearest.
        let nearest = (self.hundredths * part + whole / 2) / whole;
        let almost_all = self.hundredths.saturating_sub(1);
        Points { hundredths: nearest.min(almost_all) }
    }

    /// For display and ratios, never for adding up.
    pub fn as_f64(self) -> f64 {
        self.hundredths as f64 / 100.0
    }
}

impl TryFrom<f64> for Points {
    type Error = String;

    fn try_from(points: f64) -> Result<Points, String> {
        let hundredths = (points * 100.0).round();
        let is_in_range = (0.0..=MOST_POINTS).contains(&points);
        let has_more_decimals = (hundredths - points * 100.0).abs() > ROUNDING_ERROR;
        if !is_in_range || has_more_decimals {
            return Err(format!("points run from 0 to a million with at most two decimals, not {points}"));
        }
        Ok(Points { hundredths: hundredths as u64 })
    }
}

impl Sum for Points {
    fn sum<I: Iterator<Item = Points>>(points: I) -> Points {
        Points { hundredths: points.map(|points| points.hundredths).sum() }
    }
}

impl Display for Points {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_f64().fmt(out)
    }
}

impl Serialize for Points {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self.hundredths % 100 {
            0 => out.serialize_u64(self.hundredths / 100),
            _ => out.serialize_f64(self.as_f64()),
        }
    }
}
