//! How the marks of a class are spread.

use minijinja::{Value, context};

use crate::export::rounding::to_hundredths;
use crate::report::{Report, wording};
use crate::sheet::Points;

const BARS: usize = 10;

/// `None` when nobody has a mark. A missing mark is left out, never counted as a zero.
pub fn of(reports: &[Report], out_of: Points) -> Option<Value> {
    let mut marks: Vec<Points> = reports.iter().filter_map(|report| report.score).collect();
    if marks.is_empty() {
        return None;
    }
    marks.sort();
    Some(context! {
        count => marks.len(),
        mean => mean(&marks),
        median => median(&marks),
        bars => histogram(&marks, out_of),
    })
}

/// `None` when there is no mark.
pub fn mean(marks: &[Points]) -> Option<String> {
    if marks.is_empty() {
        return None;
    }
    let total: Points = marks.iter().copied().sum();
    let mean = total.as_f64() / marks.len() as f64;
    Some(written(to_hundredths(mean)))
}

/// The mean of the two middle marks. With an odd number of marks, they are the same one.
fn median(sorted: &[Points]) -> Option<String> {
    let lower = (sorted.len() - 1) / 2;
    let upper = sorted.len() / 2;
    mean(&sorted[lower..=upper])
}

fn histogram(marks: &[Points], out_of: Points) -> Vec<Value> {
    let mut counts = [0_usize; BARS];
    for mark in marks {
        counts[bar_of(*mark, out_of)] += 1;
    }
    let tallest = counts.into_iter().max().expect("there are bars");
    let mut bars = Vec::new();
    for (bar, count) in counts.into_iter().enumerate() {
        bars.push(context! {
            low => written(left_edge(bar, out_of)),
            high => written(left_edge(bar + 1, out_of)),
            count,
            percent => (100 * count).div_ceil(tallest),
        });
    }
    bars
}

/// A mark on an edge counts in the bar to its right. Full marks count in the last bar.
fn bar_of(mark: Points, out_of: Points) -> usize {
    let mut bar = 0;
    while bar + 1 < BARS && left_edge(bar + 1, out_of) <= mark.as_f64() {
        bar += 1;
    }
    bar
}

fn left_edge(bar: usize, out_of: Points) -> f64 {
    to_hundredths(out_of.as_f64() * bar as f64 / BARS as f64)
}

fn written(number: f64) -> String {
    wording::decimal(&number.to_string())
}
