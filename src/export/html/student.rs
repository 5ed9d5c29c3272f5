//! One student's page. It is sent alone, so it links to no other page.

use minijinja::{Value, context};

use super::heat::shade;
use super::templates;
use crate::export::sources::Sources;
use crate::judge::Verdict;
use crate::report::diff::{Piece, diff};
use crate::report::faults::{self, Fault, Section};
use crate::report::layout::layout;
use crate::report::wording::failure::{self as words, Label};
use crate::report::{Blame, BlameKind, Expected, Premise, QuestionReport, Report, Results, text, wording};

/// Of `results`, only the sheet's title is read: nothing of other students can get in.
pub fn student(results: &Results, report: &Report, sources: &Sources) -> String {
    let author =
        report.adjustment.as_ref().and_then(|adjustment| adjustment.work_of.as_ref()).unwrap_or(&report.id);
    let problem = report.problem.as_ref().map(wording::problem);
    let diagnosis = |(name, explanation): (&String, &String)| {
        context! { heading => wording::diagnosis(name), explanation }
    };
    let sections = faults::sections(report);
    let page = context! {
        words => labels(),
        title => &results.title,
        id => &report.id,
        mark => wording::mark(report),
        file => &report.file,
        decisions => wording::decisions(report),
        sources => Value::from_iter(sources.by_id.get(author).into_iter().flatten().filter_map(listing)),
        notes => Value::from_iter(report.notes.iter().map(wording::intake::note)),
        problem => problem.map(|(sentence, details)| context! { sentence, details => details.trim_end() }),
        repairs => Value::from_iter(report.problem.iter().flat_map(wording::repairs)),
        diagnoses => Value::from_iter(report.mistakes.iter().zip(&report.explanations).map(diagnosis)),
        questions => Value::from_iter(report.questions.iter().map(|asked| question(asked, &sections))),
    };
    templates::render("student.html", page)
}

/// A file of text, with its lines numbered.
fn listing((path, bytes): (&String, &Vec<u8>)) -> Option<Value> {
    let lines = str::from_utf8(bytes)
        .ok()?
        .lines()
        .zip(1..)
        .map(|(line, number): (_, u32)| format!("{number:4}  {line}\n"));
    Some(context! { path, text => String::from_iter(lines) })
}

fn labels() -> Value {
    let labels = [
        ("hint", Label::Hint),
        ("call", Label::Call),
        ("expected", Label::Expected),
        ("actual", Label::Actual),
        ("diff", Label::Diff),
        ("prints", Label::Prints),
        ("code", Label::Code),
        ("also", Label::SameFault),
    ];
    Value::from_pairs(labels.map(|(name, label)| (name, label.text())))
}

fn question(question: &QuestionReport, sections: &[Section<'_>]) -> Value {
    let failed = sections.iter().filter(|section| section.place.question.id == question.id);
    context! {
        id => &question.id,
        title => &question.title,
        mark => wording::question_mark(question),
        progress => wording::progress(question),
        shade => shade(question),
        failed => Value::from_iter(failed.map(group)),
    }
}

fn group(section: &Section<'_>) -> Value {
    let faults::Place { question, group } = section.place;
    context! {
        heading => wording::group_heading(question, group),
        hint => &group.hint,
        more => wording::more_failures(group, &section.failures()),
        failures => Value::from_iter(section.faults.iter().map(fault)),
    }
}

fn fault(Fault { failure, also }: &Fault<'_>) -> Value {
    let lines = failure.lines.iter().map(|line| format!("{}:{} | {}", line.file, line.number, line.text));
    context! {
        label => words::kind(&failure.verdict),
        name => words::name(failure),
        answers => answers(&failure.call, &failure.expected, &failure.verdict, &failure.behaviour),
        code => Vec::from_iter(lines).join("\n"),
        prints => failure.prints.trim_end(),
        blame => failure.blame.as_ref().map(|blame| inference(blame, &failure.behaviour)),
        also => Value::from_iter(also.iter().map(|place| wording::group_heading(place.question, place.group))),
    }
}

fn inference(blame: &Blame, behaviour: &str) -> Value {
    let premise = |Premise { call, answer }: &Premise| context! { call => layout(call), answer => text::expected(answer, "") };
    let statement = |(label, text): (Label, String)| context! { label => label.text(), text };
    context! {
        sentence => words::blame(blame),
        // The bar of an inference bears the name of a rule that applies.
        rule => if blame.kind == BlameKind::ApplyRule { &blame.rule } else { "" },
        statements => Value::from_iter(words::statements(blame).into_iter().map(statement)),
        premises => Value::from_iter(blame.premises.iter().map(premise)),
        conclusion => answers(&blame.call, &blame.expected, &blame.verdict, behaviour),
    }
}

fn answers(call: &str, expected: &Expected, verdict: &Verdict, behaviour: &str) -> Value {
    let sides = match (expected, verdict) {
        (Expected::Answer(expected), Verdict::WrongAnswer { actual }) => diff(expected, actual),
        _ => None,
    };
    let side = |pieces: Vec<Piece>| {
        let pieces = pieces.into_iter().filter(|piece| !piece.text.is_empty());
        Value::from_iter(pieces.map(|Piece { text, changed }| context! { text, changed }))
    };
    let diff =
        sides.map(|[expected, actual]| context! { expected => side(expected), actual => side(actual) });
    context! { call => layout(call), expected => text::expected(expected, behaviour), actual => text::actual(verdict), diff }
}
