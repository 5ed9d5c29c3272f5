//! Signs of copying, for a human to weigh. They change no mark. Nothing is compared pair by pair.

use std::collections::{BTreeMap, BTreeSet};

use super::shape;
use super::sources::Sources;
use crate::judge::Verdict;
use crate::report::intake::Platform;
use crate::report::{Report, Results};

/// Less code than this, in tokens, is often the same by chance.
const LEAST_CODE: usize = 50;
/// A wrong answer is rare while no more than this many give it, and no more than half the class.
const RARE: usize = 4;

/// Submissions that give the same rare wrong answers.
pub struct SharedAnswers<'a> {
    pub ids: Vec<&'a str>,
    /// Each call, and what they all answer.
    pub answers: Vec<(&'a str, &'a str)>,
}

/// One row for each piece of work: partners have the same by right.
fn independent(results: &Results) -> Vec<&Report> {
    let mut uploads = BTreeSet::new();
    let is_first = |report: &&Report| match &report.sender {
        _ if report.adjustment.as_ref().is_some_and(|adjustment| adjustment.work_of.is_some()) => false,
        Some(sender) if sender.platform == Platform::Gradescope => uploads.insert(sender.number),
        _ => true,
    };
    results.submissions.iter().filter(is_first).collect()
}

/// The sets of submissions whose own functions are the same, apart from names, comments, layout and order.
pub fn same_code<'a>(results: &'a Results, sources: &Sources) -> Vec<Vec<&'a str>> {
    let starter = shape::functions(&String::from_utf8_lossy(&sources.starter));
    let mut by_shape: BTreeMap<Vec<shape::FunctionShape>, Vec<&str>> = BTreeMap::new();
    for report in independent(results) {
        let files =
            sources.by_id.get(&report.id).into_iter().flatten().filter(|(path, _)| path.ends_with(".rs"));
        let mut functions = shape::functions(&String::from_iter(
            files.map(|(_, bytes)| String::from_utf8_lossy(bytes) + "\n"),
        ));
        functions.retain(|function| !starter.contains(function));
        functions.sort();
        if functions.iter().map(|function| function.tokens).sum::<usize>() >= LEAST_CODE {
            by_shape.entry(functions).or_default().push(&report.id);
        }
    }
    let mut sets = Vec::from_iter(by_shape.into_values().filter(|ids| ids.len() > 1));
    sets.sort();
    sets
}

/// A known mistake is common by its nature, so a submission that such mistakes explain is left out.
pub fn same_answers(results: &Results) -> Vec<SharedAnswers<'_>> {
    let reports = independent(results);
    let mut givers: BTreeMap<(&str, &str), BTreeSet<&str>> = BTreeMap::new();
    for report in reports.iter().filter(|report| report.mistakes.len() < report.blamed_rules.len().max(1)) {
        for failure in
            report.questions.iter().flat_map(|question| &question.groups).flat_map(|group| &group.failures)
        {
            if let Verdict::WrongAnswer { actual } | Verdict::Rejected { actual, .. } = &failure.verdict {
                givers.entry((&failure.call, actual)).or_default().insert(&report.id);
            }
        }
    }
    let mut by_set: BTreeMap<Vec<&str>, Vec<(&str, &str)>> = BTreeMap::new();
    for (answer, ids) in
        givers.into_iter().filter(|(_, ids)| (2..=(reports.len() / 2).clamp(2, RARE)).contains(&ids.len()))
    {
        by_set.entry(Vec::from_iter(ids)).or_default().push(answer);
    }
    let mut sets = Vec::from_iter(by_set.into_iter().map(|(ids, answers)| SharedAnswers { ids, answers }));
    // In a class, one shared answer comes by chance.
    sets.retain(|set| set.answers.len() > 1);
    sets.sort_by_key(|set| std::cmp::Reverse(set.answers.len()));
    sets
}
