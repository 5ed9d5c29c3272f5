//! One student's page. It is sent alone, so it links to no other page.

use minijinja::{Value, context};

use super::heat::shade;
use super::templates;
use crate::judge::Verdict;
use crate::report::diff::{Piece, diff};
use crate::report::{
    Blame, Expected, Failure, GroupReport, Premise, QuestionReport, Report, Results, wording,
};

/// Of `results`, only the sheet's title is read: nothing of other students can get in.
pub fn student(results: &Results, report: &Report) -> String {
    let problem = report.problem.as_ref().map(wording::problem);
    let diagnosis = |(name, explanation): (&String, &String)| {
        context! { heading => wording::diagnosis(name), explanation }
    };
    let page = context! {
        title => &results.title,
        id => &report.id,
        mark => wording::mark(report),
        file => (!report.file.is_empty()).then(|| wording::page::graded_file(&report.file)),
        notes => Value::from_iter(report.notes.iter().map(wording::intake::note)),
        problem => problem.map(|(sentence, details)| context! { sentence, details => details.trim_end() }),
        repairs => Value::from_iter(report.problem.iter().flat_map(wording::repairs)),
        diagnoses => Value::from_iter(report.mistakes.iter().zip(&report.explanations).map(diagnosis)),
        questions => Value::from_iter(report.questions.iter().map(question)),
    };
    templates::render("student.html", page)
}

fn question(question: &QuestionReport) -> Value {
    let failed = question.groups.iter().filter(|group| !group.passes() && !question.not_started());
    context! {
        id => &question.id,
        title => &question.title,
        mark => wording::question_mark(question),
        progress => wording::progress(question),
        shade => shade(question),
        failed => Value::from_iter(failed.map(|failed| group(question, failed))),
    }
}

fn group(question: &QuestionReport, group: &GroupReport) -> Value {
    let shown = group.examples();
    context! {
        heading => wording::group_heading(question, group),
        hint => &group.hint,
        more => wording::more_failures(group, &shown),
        failures => Value::from_iter(shown.into_iter().map(failure)),
    }
}

fn failure(failure: &Failure) -> Value {
    context! {
        label => wording::label(&failure.verdict),
        name => failure.case.as_deref().unwrap_or(wording::GENERATED_CASE),
        answers => answers(&failure.call, &failure.expected, &failure.verdict),
        prints => failure.prints.trim_end(),
        blame => failure.blame.as_ref().map(inference),
    }
}

fn inference(blame: &Blame) -> Value {
    let premise = |Premise { call, answer }: &Premise| context! { call, answer => wording::expected(answer) };
    context! {
        sentence => wording::blame(blame),
        rule => &blame.rule,
        statement => &blame.statement,
        premises => Value::from_iter(blame.premises.iter().map(premise)),
        conclusion => answers(&blame.call, &blame.expected, &blame.verdict),
    }
}

fn answers(call: &str, expected: &Expected, verdict: &Verdict) -> Value {
    let expected = wording::expected(expected);
    let actual = wording::actual(verdict);
    let sides = matches!(verdict, Verdict::WrongAnswer { .. }).then(|| diff(expected, &actual)).flatten();
    let side = |pieces: Vec<Piece>| {
        let pieces = pieces.into_iter().filter(|piece| !piece.text.is_empty());
        Value::from_iter(pieces.map(|Piece { text, changed }| context! { text, changed }))
    };
    let diff =
        sides.map(|[expected, actual]| context! { expected => side(expected), actual => side(actual) });
    context! { call, expected, actual, diff }
}
