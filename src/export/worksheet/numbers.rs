//! Grades as a platform writes them, out of its own maximum.

use crate::export::rounding::to_hundredths;

/// Reads a grade with a decimal dot or comma. `1,000` is refused, since it could be one or a thousand.
pub fn number(cell: &str) -> Option<f64> {
    let cell = cell.trim().replace(',', ".");
    let could_be_thousands = cell.split_once('.').is_some_and(|(_, decimals)| decimals.len() == 3);
    if could_be_thousands {
        return None;
    }
    let number: f64 = cell.parse().ok()?;
    if number.is_finite() && number >= 0.0 { Some(number) } else { None }
}

/// Turns `score` out of `out_of` into a grade out of `maximum`.
pub fn scale(score: f64, out_of: f64, maximum: f64) -> f64 {
    // A sheet may be worth no points, and that must not divide by zero.
    let share = score / out_of.max(f64::MIN_POSITIVE);
    let grade = to_hundredths(share * maximum);
    // Rounding could pass the maximum, and Moodle skips such a grade.
    grade.min(maximum)
}

/// Whether two cells say the same, as `14` and `14,00` do.
pub fn is_same_grade(one: &str, other: &str) -> bool {
    one == other || (number(one).is_some() && number(one) == number(other))
}
