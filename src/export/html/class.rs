//! The teacher's page.

use minijinja::{Value, context};

use super::{attention, costs, distribution, heat, rates, templates};
use crate::export::copies;
use crate::export::page_path::link;
use crate::export::sources::Sources;
use crate::report::Results;

/// `results` is `stored`, made ready for display.
pub fn class(results: &Results, stored: &Results, sources: &Sources) -> String {
    let pages =
        |ids: &[&str]| Value::from_iter(ids.iter().map(|id| context! { id => *id, link => link(id) }));
    let shared = |set: copies::SharedAnswers<'_>| {
        let (call, answer) =
            set.answers.iter().min_by_key(|(call, _)| call.len()).copied().unwrap_or_default();
        context! { pages => pages(&set.ids), count => set.answers.len(), call, answer }
    };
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
        rates => rates::of(results, stored),
        same_code => Value::from_iter(copies::same_code(results, sources).iter().map(|ids| pages(ids))),
        same_answers => Value::from_iter(copies::same_answers(results).into_iter().map(shared)),
    };
    templates::render("class.html", page)
}
