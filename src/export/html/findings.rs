//! The findings of the class, with all that a teacher needs to decide each.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use minijinja::{Value, context};

use super::links::links;
use crate::export::adjustments::quoted;
use crate::export::findings::{self, Dissent, SharedFinding, Sharer};
use crate::judge::Verdict;
use crate::report::layout::layout;
use crate::report::wording::grading::class as words;
use crate::report::{Results, text, wording};
use crate::run::Stop;

/// The undecided come first, and then those that most students share.
pub fn of(results: &Results) -> Value {
    let mut shared = findings::shared(results);
    shared.sort_by_key(|finding| (finding.is_decided(), Reverse(finding.sharers.len())));
    shared.iter().map(|finding| entry(finding, results)).collect()
}

fn entry(shared: &SharedFinding<'_>, results: &Results) -> Value {
    let sharers = &shared.sharers;
    let first = sharers[0].finding;
    let dissent = Dissent::about(&first.function, results);
    let disagrees = sharers.iter().any(|sharer| findings::disagrees(sharer.finding));
    let stakes: Vec<_> = sharers.iter().map(Sharer::points_at_stake).collect();
    let percents: Vec<usize> = sharers.iter().map(percent_failed).collect();
    context! {
        call => layout(shared.call),
        quoted_call => quoted(shared.call),
        is_decided => shared.is_decided(),
        is_charged => first.charged,
        count => sharers.len(),
        expected => text::expected(&first.failure.expected, &first.failure.behaviour),
        answers => answers(sharers),
        charged => pages(sharers, |sharer| sharer.finding.charged),
        uncharged => pages(sharers, |sharer| !sharer.finding.charged),
        failing_half => pages(sharers, Sharer::fails_half_of_the_calls),
        percent => range(&percents, usize::to_string),
        points => range(&stakes, |points| wording::points(*points)),
        doubts_solution => disagrees && dissent.casts_doubt_on_the_solution(),
        passing => dissent.passing,
        disagreeing => dissent.disagreeing,
    }
}

/// Each answer once, with those who give it. The most common comes first.
fn answers(sharers: &[Sharer<'_>]) -> Value {
    let mut givers: BTreeMap<String, Vec<&str>> = BTreeMap::new();
    for sharer in sharers {
        let answer = answer(&sharer.finding.failure.verdict);
        givers.entry(answer).or_default().push(&sharer.report.id);
    }
    let mut answers: Vec<(String, Vec<&str>)> = givers.into_iter().collect();
    answers.sort_by_key(|(_answer, ids)| Reverse(ids.len()));
    answers.into_iter().map(|(answer, ids)| context! { answer, pages => links(ids) }).collect()
}

/// The sentences about a stop speak to the student, so the teacher reads its name.
fn answer(verdict: &Verdict) -> String {
    let name = wording::failure::kind(verdict);
    match verdict {
        Verdict::Stopped(Stop::Panic { message, .. }) => wording::titled(&name, message),
        Verdict::Stopped(_) => name,
        _ => text::actual(verdict),
    }
}

fn pages<'a>(sharers: &[Sharer<'a>], is_wanted: impl Fn(&Sharer<'a>) -> bool) -> Value {
    let wanted = sharers.iter().filter(|sharer| is_wanted(sharer));
    links(wanted.map(|sharer| sharer.report.id.as_str()))
}

/// It is rounded up, so that a rare failure does not read as none.
fn percent_failed(sharer: &Sharer<'_>) -> usize {
    let finding = sharer.finding;
    (100 * finding.failed).div_ceil(finding.asked.max(1))
}

/// `2 to 5`, or just `2` when all the values are equal.
fn range<T: Ord>(values: &[T], write: impl Fn(&T) -> String) -> String {
    let least = write(values.iter().min().expect("a finding has a sharer"));
    let most = write(values.iter().max().expect("a finding has a sharer"));
    if least == most { least } else { words::range(&least, &most) }
}
