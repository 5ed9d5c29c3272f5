//! Signs of copying, for a human to weigh. They change no mark. Nothing is compared pair by pair.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::lookup;
use super::shape::{self, FunctionShape};
use super::sources::Sources;
use crate::course::likeness::without_tests;
use crate::files::Files;
use crate::judge::Verdict;
use crate::report::intake::Platform;
use crate::report::{Failure, Report, Results};

/// Less code than this, in tokens, is often the same by chance.
const LEAST_CODE: usize = 50;
/// It takes this many submissions to share anything.
const PAIR: usize = 2;
/// A wrong answer is rare while no more than this many give it, and no more than half the class.
const RARE: usize = 4;

/// A call, or the name of a test or a run, and the wrong answer that a submission gives to it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct GivenAnswer<'a> {
    pub call: &'a str,
    pub answer: String,
}

/// Submissions that give the same rare wrong answers.
pub struct SharedAnswers<'a> {
    pub ids: Vec<&'a str>,
    pub answers: Vec<GivenAnswer<'a>>,
}

/// One report for each piece of work. Partners share their work by right, so only one of them is kept.
fn one_per_team(results: &Results) -> Vec<&Report> {
    let mut reports = Vec::new();
    let mut uploads = BTreeSet::new();
    for report in &results.submissions {
        if lookup::work_of(report).is_some() {
            continue;
        }
        // On Gradescope, the members of a team have the number of their one upload.
        if let Some(sender) = &report.sender
            && sender.platform == Platform::Gradescope
        {
            let is_new_upload = uploads.insert(sender.number);
            if !is_new_upload {
                continue;
            }
        }
        reports.push(report);
    }
    reports
}

/// The sets of submissions whose own functions are the same, apart from names, comments, layout and order.
pub fn same_code<'a>(results: &'a Results, sources: &Sources) -> Vec<Vec<&'a str>> {
    let starter = shape::functions(&compared_code(&sources.starter, sources));
    let mut by_shape: BTreeMap<Vec<FunctionShape>, Vec<&str>> = BTreeMap::new();
    for report in one_per_team(results) {
        let Some(files) = sources.by_id.get(&report.id) else { continue };
        let mut functions = shape::functions(&compared_code(files, sources));
        functions.retain(|function| !starter.contains(function));
        functions.sort();
        let tokens: usize = functions.iter().map(|function| function.tokens).sum();
        if tokens >= LEAST_CODE {
            by_shape.entry(functions).or_default().push(&report.id);
        }
    }
    let mut sets: Vec<Vec<&str>> = by_shape.into_values().filter(|ids| ids.len() >= PAIR).collect();
    sets.sort();
    sets
}

/// A package is compared as it was built, with the starter's files for those that it lacks. Its tests are left out,
/// since they are mostly the teacher's.
fn compared_code(files: &Files, sources: &Sources) -> String {
    if !sources.are_of_a_package() {
        return all_rust_code(files);
    }
    let mut whole = sources.starter.clone();
    whole.extend(files.clone());
    for bytes in whole.values_mut() {
        *bytes = without_tests(&String::from_utf8_lossy(bytes)).into_bytes();
    }
    all_rust_code(&whole)
}

fn all_rust_code(files: &Files) -> String {
    let mut code = String::new();
    for (path, bytes) in files {
        if path.ends_with(".rs") {
            code += &String::from_utf8_lossy(bytes);
            code.push('\n');
        }
    }
    code
}

/// The sets of submissions that share rare wrong answers. Those that share the most come first.
pub fn same_answers(results: &Results) -> Vec<SharedAnswers<'_>> {
    let reports = one_per_team(results);
    let most_givers = (reports.len() / 2).clamp(PAIR, RARE);
    let mut by_set: BTreeMap<BTreeSet<&str>, Vec<GivenAnswer<'_>>> = BTreeMap::new();
    for (answer, ids) in givers_of_each_answer(&reports) {
        if (PAIR..=most_givers).contains(&ids.len()) {
            by_set.entry(ids).or_default().push(answer);
        }
    }
    let mut sets = Vec::new();
    for (ids, answers) in by_set {
        // In a whole class, a single shared answer can come by chance.
        if answers.len() > 1 {
            sets.push(SharedAnswers { ids: ids.into_iter().collect(), answers });
        }
    }
    sets.sort_by_key(|set| Reverse(set.answers.len()));
    sets
}

fn givers_of_each_answer<'a>(reports: &[&'a Report]) -> BTreeMap<GivenAnswer<'a>, BTreeSet<&'a str>> {
    let mut givers: BTreeMap<GivenAnswer<'_>, BTreeSet<&str>> = BTreeMap::new();
    for report in reports {
        if is_explained_by_known_mistakes(report) {
            continue;
        }
        let failures = lookup::groups(report).flat_map(|group| &group.failures);
        for failure in failures {
            if let Some(answer) = given_answer(failure) {
                givers.entry(answer).or_default().insert(&report.id);
            }
        }
    }
    givers
}

/// `None` unless the code gave a value of its own. A `todo!()`, a compiler's error, an assertion without values or
/// an empty output is the same for all who meet it.
fn given_answer(failure: &Failure) -> Option<GivenAnswer<'_>> {
    let name = failure.case.as_deref().unwrap_or_default();
    match &failure.verdict {
        Verdict::WrongAnswer { actual } | Verdict::Rejected { actual, .. } => {
            Some(GivenAnswer { call: &failure.call, answer: actual.clone() })
        }
        Verdict::FailedAssertion { sides: Some(sides), .. } => {
            Some(GivenAnswer { call: name, answer: format!("{} ≠ {}", sides.left, sides.right) })
        }
        Verdict::WrongOutput { stdout, status, expected_status } => {
            let is_own = status == expected_status && !stdout.trim().is_empty();
            if is_own { Some(GivenAnswer { call: name, answer: stdout.clone() }) } else { None }
        }
        _ => None,
    }
}

/// Whether there is a known mistake for each blamed rule. Such mistakes are common by their nature, so the
/// answers that they give are no sign of copying.
fn is_explained_by_known_mistakes(report: &Report) -> bool {
    !report.mistakes.is_empty() && report.mistakes.len() >= report.blamed_rules.len()
}
