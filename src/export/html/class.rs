//! The teacher's page.

use minijinja::context;

use super::{attention, costs, distribution, heat, templates};
use crate::report::Results;

pub fn class(results: &Results) -> String {
    let reports = &results.submissions;
    // A row kept from an earlier run may be out of another total.
    let latest = reports.iter().find(|report| report.cases == results.cases).or(reports.first());
    let out_of = latest.map(|report| report.max_score).unwrap_or_default();
    let page = context! {
        sheet => &results.sheet,
        title => &results.title,
        submissions => reports.len(),
        out_of => out_of.to_string(),
        marks => distribution::of(reports, out_of),
        attention => attention::of(results),
        rules => costs::rules(results),
        mistakes => costs::mistakes(results),
        heat => heat::map(results),
    };
    templates::render("class.html", page)
}
