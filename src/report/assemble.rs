//! Folds what the judge found into a report, leaving out all that is hidden. It runs nothing.

use std::collections::BTreeSet;
use std::slice;

use super::intake::Note;
use super::{Failure, Finding, Generated, GroupReport, Problem, QuestionReport, Report, Stake, Status};
use crate::judge::{self, Details, Disagreement, GroupResult, Verdict};
use crate::sheet::{Origin, Points, Question, Sheet, Style, function};

impl Report {
    /// The report of a submission of which no case ran.
    pub fn not_run(id: &str, sheet: &Sheet, problem: Problem) -> Report {
        let score = if problem.leaves_no_mark() { None } else { Some(Points::ZERO) };
        let mut questions = Vec::new();
        for question in &sheet.questions {
            questions.push(QuestionReport { score, ..question_report(question, Vec::new()) });
        }
        Report::total(id, &sheet.digest, questions).with_problem(problem)
    }

    /// `results` has one item for each group of the sheet, in order.
    pub fn judged(
        id: &str,
        sheet: &Sheet,
        results: &[GroupResult<'_>],
        disagreements: &[Disagreement<'_>],
        details: &Details,
    ) -> Report {
        let mut questions = Vec::new();
        for question in &sheet.questions {
            let own = results.iter().filter(|result| result.question.id == question.id);
            let groups = own.map(|result| group_report(result, sheet, details)).collect();
            questions.push(question_report(question, groups));
        }
        let mut report = Report::total(id, &sheet.digest, questions);
        report.add_up();
        report.blamed_rules = blamed_rules(results, details);
        for disagreement in disagreements {
            let failure = Failure::of(disagreement.shown(), sheet, details);
            let finding = finding(disagreement, failure, sheet, results, &report.blamed_rules);
            report.findings.push(finding);
        }
        report.charge_findings();
        report.agrees_on = functions_that_agree(results);

        let groups = groups_that_depend_on_order(results, disagreements);
        if !groups.is_empty() {
            report.notes.push(Note::HashOrder { groups });
        }
        report
    }

    /// The same report, of code that was built only after repairs.
    pub fn repaired(mut self, problem: Problem) -> Report {
        if let Problem::PartlyBuilt { penalty, .. } = problem {
            self.score = self.score.map(|earned| judge::total(earned, penalty));
            self.earned = self.score;
        }
        self.with_problem(problem)
    }

    fn with_problem(self, problem: Problem) -> Report {
        Report { status: problem.status(), problem: Some(problem), ..self }
    }

    /// A report with these questions and their sum, and nothing else. `cases` is the sheet's digest.
    pub fn total(id: &str, cases: &str, questions: Vec<QuestionReport>) -> Report {
        Report {
            id: id.to_owned(),
            file: String::new(),
            status: Status::Graded,
            score: questions.iter().map(|question| question.score).sum(),
            earned: questions.iter().map(|question| question.score).sum(),
            adjustment: None,
            max_score: questions.iter().map(|question| question.max_score).sum(),
            questions,
            findings: Vec::new(),
            agrees_on: Vec::new(),
            blamed_rules: Vec::new(),
            mistakes: Vec::new(),
            mistake_titles: Default::default(),
            explanations: Vec::new(),
            problem: None,
            notes: Vec::new(),
            sender: None,
            cases: cases.to_owned(),
            sandbox: false,
        }
    }
}

fn question_report(question: &Question, groups: Vec<GroupReport>) -> QuestionReport {
    QuestionReport {
        id: question.id.clone(),
        title: question.title.clone(),
        score: Some(groups.iter().map(|group| group.score).sum()),
        max_score: question.groups.iter().map(|group| group.points).sum(),
        optional: question.optional,
        groups,
    }
}

fn group_report(result: &GroupResult<'_>, sheet: &Sheet, details: &Details) -> GroupReport {
    let group = result.group;
    let examples = result.examples();
    let score = judge::mark::score(result);
    // Beside other cases, a `forbid` is only seen when it is broken.
    let counted: Vec<_> =
        result.written().filter(|case| group.has_lints_alone || !case.case.is_forbid()).collect();
    let mut report = GroupReport {
        name: group.name.clone(),
        score,
        max_score: group.points,
        lint_score: group.has_lints_alone.then_some(score),
        dropped: false,
        partial: group.is_partial,
        cases: counted.len(),
        passed: counted.iter().filter(|case| case.verdict.is_none()).count(),
        generated: generated_counts(result),
        hint: String::new(),
        rule: None,
        blamed_rules: Vec::new(),
        failures: examples.into_iter().map(|example| Failure::of(example, sheet, details)).collect(),
        hidden_failures: Vec::new(),
        hidden_skipped: Vec::new(),
    };
    report.failures.extend(result.of(Origin::Public).filter_map(Failure::of_process));
    if !result.earned {
        report.hint = group.hint.clone();
        report.rule = group.rule.clone();
        report.blamed_rules = blamed_rules(slice::from_ref(result), details);
    }
    add_hidden_ranks(&mut report, result);
    report
}

fn generated_counts(result: &GroupResult<'_>) -> Generated {
    let mut counts = Generated::default();
    for case in result.of(Origin::Generated) {
        counts.cases += 1;
        match case.verdict.as_ref().or(case.set_apart.as_ref()) {
            None => {}
            Some(Verdict::Skipped) => counts.skipped += 1,
            Some(_) => counts.failed += 1,
        }
    }
    counts
}

/// `adjustments.toml` knows a finding by this name. Those in Rust's notation are stored there without quotations.
fn name_of_finding(disagreement: &Disagreement<'_>, failure: &Failure, sheet: &Sheet) -> String {
    match sheet.style {
        Style::Rust => sheet.written_call(&disagreement.shown().judgement.call),
        Style::Ocaml => failure.call.clone(),
    }
}

/// `blamed` are the rules that the submission's other failures are blamed on.
fn finding(
    disagreement: &Disagreement<'_>,
    failure: Failure,
    sheet: &Sheet,
    results: &[GroupResult<'_>],
    blamed: &[String],
) -> Finding {
    let mut stakes = Vec::new();
    for index in &disagreement.at_stake {
        let GroupResult { question, group, .. } = results[*index];
        stakes.push(Stake {
            question: question.id.clone(),
            group: group.name.clone(),
            score: judge::mark::score_when_lost(&results[*index]),
            hint: group.hint.clone(),
            rule: group.rule.clone(),
        });
    }
    let rule = failure.blame.as_ref().map(|blame| blame.rule.clone());
    Finding {
        call: name_of_finding(disagreement, &failure, sheet),
        function: function(&disagreement.failures[0].case.judgement().call).to_owned(),
        charged: disagreement.is_charged,
        charged_by_default: disagreement.is_charged,
        decided: false,
        failed: disagreement.failures.len(),
        asked: disagreement.asked,
        failure,
        passes_alone: disagreement.example.passes_alone,
        stakes,
        new_rule: rule.filter(|rule| !blamed.contains(rule)),
    }
}

/// The functions that have unread calls, and whose cases all pass.
fn functions_that_agree(results: &[GroupResult<'_>]) -> Vec<String> {
    let mut with_unread_calls = BTreeSet::new();
    let mut failing = BTreeSet::new();
    for result in results.iter().flat_map(|group| &group.cases) {
        let Some(judgement) = result.case.call() else { continue };
        let called = function(&judgement.call);
        if result.case.is_unread {
            with_unread_calls.insert(called);
        }
        if result.verdict.is_some() || result.set_apart.is_some() {
            failing.insert(called);
        }
    }
    with_unread_calls.difference(&failing).map(|name| name.to_string()).collect()
}

/// Its rank is all that a report says of a hidden case.
fn add_hidden_ranks(report: &mut GroupReport, result: &GroupResult<'_>) {
    for (rank, case) in (1..).zip(result.of(Origin::Hidden)) {
        match case.verdict {
            None => {}
            Some(Verdict::Skipped) => report.hidden_skipped.push(rank),
            Some(_) => report.hidden_failures.push(rank),
        }
    }
}

/// A rule's partners come before it, since the fault is more likely theirs.
fn blamed_rules(results: &[GroupResult<'_>], details: &Details) -> Vec<String> {
    let mut rules = Vec::new();
    for blamed in judge::blamed_rules(results) {
        let mut suspects = details.partners.get(&blamed).cloned().unwrap_or_default();
        suspects.push(blamed);
        for rule in suspects {
            if !rules.contains(&rule) {
                rules.push(rule);
            }
        }
    }
    rules
}

fn groups_that_depend_on_order(
    results: &[GroupResult<'_>],
    disagreements: &[Disagreement<'_>],
) -> Vec<String> {
    let mut groups = Vec::new();
    for (index, result) in results.iter().enumerate() {
        let has_such_a_finding = disagreements
            .iter()
            .any(|found| found.example.depends_on_order && found.at_stake.contains(&index));
        if result.depends_on_order() || has_such_a_finding {
            groups.push(format!("{} {}", result.question.id, result.group.name));
        }
    }
    groups
}
