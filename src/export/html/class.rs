//! The teacher's page.

use minijinja::{Value, context};

use super::attention::Reminders;
use super::links::links;
use super::{attention, costs, distribution, findings, heat, rates, templates};
use crate::export::copies::{self, SharedAnswers};
use crate::export::lookup;
use crate::export::sources::Sources;
use crate::report::{Results, wording};
use crate::sheet::Points;

/// `results` is `stored`, made ready for display.
pub fn class(results: &Results, stored: &Results, sources: &Sources, reminders: &Reminders) -> String {
    let reports = &results.submissions;
    // A row kept from an earlier run may be out of another total.
    let latest = lookup::latest(results).or(reports.first());
    let out_of = latest.map_or(Points::ZERO, |report| report.max_score);
    let same_code: Value = copies::same_code(results, sources).into_iter().map(links).collect();
    let same_answers: Value = copies::same_answers(results).into_iter().map(shared_answers).collect();
    let page = context! {
        sheet => &results.sheet,
        title => &results.title,
        submissions => reports.len(),
        out_of => wording::points(out_of),
        marks => distribution::of(reports, out_of),
        attention => attention::of(results, reminders),
        findings => findings::of(results),
        rules => costs::rules(results),
        mistakes => costs::mistakes(results),
        heat => heat::map(results),
        rates => rates::of(results, stored),
        failed_cases => rates::most_failed_cases(results, stored),
        is_package => sources.are_of_a_package(),
        same_code,
        same_answers,
    };
    templates::render("class.html", page)
}

/// The shortest call serves as the example.
fn shared_answers(set: SharedAnswers<'_>) -> Value {
    let shortest = set.answers.iter().min_by_key(|given| given.call.len());
    let example = shortest.expect("a set shares at least two answers");
    context! {
        pages => links(set.ids),
        count => set.answers.len(),
        call => example.call,
        answer => &example.answer,
    }
}
