//! One student's page. It is sent alone, so it links to no other page.

use minijinja::{Value, context};

use super::shade::shade;
use super::templates;
use crate::export::lookup;
use crate::export::sources::Sources;
use crate::judge::Verdict;
use crate::report::diff::{Piece, are_long_strings, diff};
use crate::report::faults::{self, Fault, Section};
use crate::report::fields::{self, Field, WordDiff};
use crate::report::layout::layout;
use crate::report::line_diff::{ONLY_IN_FIRST, ONLY_IN_SECOND};
use crate::report::wording::failure::{self as words, Label};
use crate::report::{
    Blame, BlameKind, Expected, Failure, FailureKind, Finding, Line, Premise, Problem, QuestionReport,
    Report, Results, text, wording,
};

/// Of `results`, only the sheet's title is read: nothing of other students can get in.
pub fn student(results: &Results, report: &Report, sources: &Sources) -> String {
    let sections = faults::sections(report);
    let notes: Value = report.notes.iter().map(wording::intake::note).collect();
    let questions: Value = report.questions.iter().map(|asked| question(asked, report, &sections)).collect();
    let remarks: Value = report.remarks().map(remark).collect();
    let page = context! {
        words => labels(),
        title => &results.title,
        id => &report.id,
        mark => wording::mark(report),
        file => &report.file,
        decisions => wording::decisions(report),
        sources => listings(report, sources),
        notes,
        problem => report.problem.as_ref().map(problem),
        diagnoses => diagnoses(report),
        questions,
        has_partial_groups => lookup::groups(report).any(|group| group.partial),
        remarks,
    };
    templates::render("student.html", page)
}

fn labels() -> Value {
    context! {
        hint => Label::Hint.text(),
        call => Label::Call.text(),
        expected => Label::Expected.text(),
        actual => Label::Actual.text(),
        diff => Label::Diff.text(),
        prints => Label::Prints.text(),
        code => Label::Code.text(),
        also => Label::SameFault.text(),
    }
}

/// The files that were graded, apart from those that are not text.
fn listings(report: &Report, sources: &Sources) -> Vec<Value> {
    let author = lookup::work_of(report).unwrap_or(&report.id);
    let Some(files) = sources.by_id.get(author) else { return Vec::new() };
    let mut listings = Vec::new();
    for (path, bytes) in files {
        if let Ok(code) = str::from_utf8(bytes) {
            listings.push(context! { path, text => with_line_numbers(code) });
        }
    }
    listings
}

fn with_line_numbers(code: &str) -> String {
    let mut numbered = String::new();
    for (number, line) in (1..).zip(code.lines()) {
        numbered += &format!("{number:4}  {line}\n");
    }
    numbered
}

fn problem(problem: &Problem) -> Value {
    let (sentence, details) = wording::problem(problem);
    context! { sentence, details => details.trim_end(), repairs => wording::repairs(problem) }
}

fn diagnoses(report: &Report) -> Vec<Value> {
    let mut diagnoses = Vec::new();
    for (mistake, explanation) in report.shown_mistakes().into_iter().zip(&report.explanations) {
        diagnoses.push(context! { heading => wording::diagnosis(mistake), explanation });
    }
    diagnoses
}

fn question(question: &QuestionReport, report: &Report, sections: &[Section<'_>]) -> Value {
    let own_sections = sections.iter().filter(|section| section.place.question.id == question.id);
    let failed: Value = own_sections.map(failed_group).collect();
    context! {
        id => &question.id,
        title => &question.title,
        mark => wording::question_mark(question),
        progress => wording::progress(question, report),
        shade => shade(question),
        failed,
    }
}

fn failed_group(section: &Section<'_>) -> Value {
    let group = section.place.group;
    let failures: Value = section.faults.iter().map(fault).collect();
    context! {
        heading => wording::group_heading(section.place.question, group),
        hint => &group.hint,
        more => wording::more_failures(group, &section.failures()),
        failures,
    }
}

fn fault(fault: &Fault<'_>) -> Value {
    let failure = fault.failure;
    let also: Value =
        fault.also.iter().map(|place| wording::group_heading(place.question, place.group)).collect();
    context! {
        label => words::kind(&failure.verdict),
        name => words::name(failure),
        evidence => evidence(failure),
        blame => failure.blame.as_ref().map(|blame| inference(blame, &failure.behaviour)),
        also,
    }
}

fn remark(finding: &Finding) -> Value {
    context! {
        heading => wording::finding::remark_heading(),
        sentence => wording::finding::remark(finding),
        evidence => evidence(&finding.failure),
    }
}

/// The call and what came of it. Any other kind of case has fields in their place.
fn evidence(failure: &Failure) -> Value {
    let code: Vec<String> = failure.lines.iter().map(line_of_code).collect();
    let mut of_a_call = None;
    if failure.kind == FailureKind::Call {
        of_a_call = Some(answers(&failure.call, &failure.expected, &failure.verdict, &failure.behaviour));
    }
    let fields: Value = fields::fields(failure).into_iter().map(field).collect();
    context! {
        answers => of_a_call,
        fields,
        diff => fields::word_diff(failure).map(word_diff),
        code => code.join("\n"),
        is_assertion => fields::is_assertion(failure),
        prints => failure.prints.trim_end(),
    }
}

/// The lines of a diff are coloured by their sign.
fn field(field: Field) -> Value {
    let mut diff_lines = Vec::new();
    if matches!(field.label, Label::Diff | Label::Stdout) {
        diff_lines = field.text.lines().map(line_of_diff).collect();
    }
    context! { label => field.label.text(), text => field.text, diff_lines }
}

fn line_of_diff(line: &str) -> Value {
    let class = match line.chars().next() {
        Some(ONLY_IN_FIRST) => "first",
        Some(ONLY_IN_SECOND) => "second",
        _ => "both",
    };
    context! { class, text => line }
}

fn word_diff(diff: WordDiff) -> Value {
    let [first, second] = diff.sides;
    context! { legend => diff.legend, expected => pieces(first), actual => pieces(second) }
}

fn line_of_code(line: &Line) -> String {
    format!("{}:{} | {}", line.file, line.number, line.text)
}

fn inference(blame: &Blame, behaviour: &str) -> Value {
    // The bar of an inference bears a rule's name only if that rule applies.
    let rule = if blame.kind == BlameKind::ApplyRule { &blame.rule } else { "" };
    let mut statements = Vec::new();
    for (label, text) in words::statements(blame) {
        statements.push(context! { label => label.text(), text });
    }
    let premises: Value = blame.premises.iter().map(premise).collect();
    context! {
        sentence => fields::explanation(blame),
        rule,
        statements,
        premises,
        conclusion => answers(&blame.call, &blame.expected, &blame.verdict, behaviour),
    }
}

fn premise(premise: &Premise) -> Value {
    let no_behaviour = "";
    context! { call => layout(&premise.call), answer => text::expected(&premise.answer, no_behaviour) }
}

fn answers(call: &str, expected: &Expected, verdict: &Verdict, behaviour: &str) -> Value {
    context! {
        call => layout(call),
        expected => text::expected(expected, behaviour),
        actual => text::actual(verdict),
        diff => difference(expected, verdict),
    }
}

/// `None` unless there are two answers, and a diff would help to compare them.
fn difference(expected: &Expected, verdict: &Verdict) -> Option<Value> {
    let Expected::Answer(expected) = expected else { return None };
    let Verdict::WrongAnswer { actual } = verdict else { return None };
    let is_alone = are_long_strings(expected, actual);
    let legend = if is_alone { words::diff_legend() } else { String::new() };
    let [expected, actual] = diff(expected, actual)?;
    Some(context! { legend, is_alone, expected => pieces(expected), actual => pieces(actual) })
}

fn pieces(side: Vec<Piece>) -> Value {
    let visible = side.into_iter().filter(|piece| !piece.text.is_empty());
    visible.map(|piece| context! { text => piece.text, changed => piece.changed }).collect()
}
