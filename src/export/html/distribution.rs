//! How the marks of a class are spread.

use minijinja::{Value, context};

use crate::report::Report;
use crate::sheet::Points;

const BARS: usize = 10;

/// `None` when nobody has a mark. A missing mark is left out, never counted as a zero.
pub fn of(reports: &[Report], out_of: Points) -> Option<Value> {
    let mut marks: Vec<Points> = reports.iter().filter_map(|report| report.score).collect();
    marks.sort();
    let mean = mean(&marks)?;
    let middle = &marks[(marks.len() - 1) / 2..=marks.len() / 2];

    let edge = |bar: usize| rounded(out_of.as_f64() * bar as f64 / BARS as f64);
    let mut counts = [0_usize; BARS];
    for mark in &marks {
        counts[(1..BARS).filter(|bar| edge(*bar) <= mark.as_f64()).count()] += 1;
    }
    let tallest = counts.into_iter().max()?;
    let bar = |(bar, count): (usize, usize)| {
        context! {
            low => edge(bar).to_string(),
            high => edge(bar + 1).to_string(),
            count,
            percent => (100 * count).div_ceil(tallest),
        }
    };
    Some(context! {
        count => marks.len(),
        mean,
        median => self::mean(middle),
        bars => Value::from_iter(counts.into_iter().enumerate().map(bar)),
    })
}

pub fn mean(marks: &[Points]) -> Option<String> {
    let total: Points = marks.iter().copied().sum();
    (!marks.is_empty()).then(|| rounded(total.as_f64() / marks.len() as f64).to_string())
}

/// To hundredths, like a mark.
fn rounded(number: f64) -> f64 {
    (number * 100.0).round() / 100.0
}
