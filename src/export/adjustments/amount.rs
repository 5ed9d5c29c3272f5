//! The value of `add`.

use std::fmt;

use serde::de::{self, Deserialize, Deserializer, Visitor};

pub const ADVICE: &str =
    r#"`add` is a number without quotes, such as -2.5, or a share in quotes, such as "-10%""#;

#[derive(Clone, Copy)]
pub enum Amount {
    Points(f64),
    /// A share of the mark earned.
    Percent(f64),
}

impl<'de> Deserialize<'de> for Amount {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Amount, D::Error> {
        deserializer.deserialize_any(AmountVisitor)
    }
}

struct AmountVisitor;

impl Visitor<'_> for AmountVisitor {
    type Value = Amount;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(r#"a number such as -2.5, or a share such as "-10%""#)
    }

    fn visit_i64<E: de::Error>(self, points: i64) -> Result<Amount, E> {
        Ok(Amount::Points(points as f64))
    }

    fn visit_f64<E: de::Error>(self, points: f64) -> Result<Amount, E> {
        Ok(Amount::Points(points))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Amount, E> {
        percent(text).map(Amount::Percent).ok_or_else(|| E::custom(ADVICE))
    }
}

/// Reads `-10%`, and also `−12,5 %` as a word processor writes it.
fn percent(text: &str) -> Option<f64> {
    let plain = text.replace(char::is_whitespace, "").replace(['−', '–'], "-").replace(',', ".");
    let number: f64 = plain.strip_suffix('%')?.parse().ok()?;
    if number.is_finite() { Some(number) } else { None }
}
