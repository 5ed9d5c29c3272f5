//! The report for a terminal. It is always styled: `console` strips that where it is unwanted.

use anstyle::{AnsiColor, Style};

use super::diff::{Piece, diff};
use super::faults::{self, Section};
use super::layout::{WIDTH, layout};
use super::table::{Cell, table};
use super::wording::failure::{self as words, Label};
use super::{
    Blame, Expected, Failure, GroupReport, Line, Problem, QuestionReport, Report, Results, Status, wording,
};
pub use crate::console::plain;
use crate::judge::Verdict;

const PLAIN: Style = Style::new();
pub const BOLD: Style = Style::new().bold();
pub const DIM: Style = Style::new().dimmed();
pub const GOOD: Style = AnsiColor::Green.on_default();
pub const PARTIAL: Style = AnsiColor::Yellow.on_default();
pub const BAD: Style = AnsiColor::Red.on_default();

pub const LEADS_TO: &str = "⇝";

pub fn notes(report: &Report) -> String {
    report
        .notes
        .iter()
        .map(|note| format!("{DIM}{}{DIM:#}\n\n", printable(&wording::intake::note(note))))
        .collect()
}

/// What did not compile, the diagnosis, then each fault once.
pub fn failures(report: &Report) -> String {
    problem(report) + &diagnoses(report) + &String::from_iter(faults::sections(report).iter().map(section))
}

pub fn section(section: &Section<'_>) -> String {
    let faults::Place { question, group } = section.place;
    let mut out = format!("{BOLD}{}{BOLD:#}\n", wording::group_heading(question, group));
    out += &field(Label::Hint, &group.hint);
    for fault in &section.faults {
        let also = fault.also.iter().map(|place| wording::group_heading(place.question, place.group) + "\n");
        out += &(failure(fault.failure) + &field(Label::SameFault, &String::from_iter(also)));
    }
    out.extend(wording::more_failures(group, &section.failures()).map(|more| format!("  {more}\n")));
    out + "\n"
}

/// Why the submission did not run, if it did not.
pub fn problem(report: &Report) -> String {
    report.problem.iter().map(trouble).collect()
}

pub fn trouble(problem: &Problem) -> String {
    let (sentence, details) = wording::problem(problem);
    let details =
        if details.is_empty() { String::new() } else { format!("{}\n\n", printable(details.trim_end())) };
    let repairs = wording::repairs(problem).into_iter().map(|repair| format!("  {}\n", printable(&repair)));
    let repairs = String::from_iter(repairs);
    format!("{BAD}{}{BAD:#}\n{repairs}\n{details}", printable(&sentence))
}

pub fn diagnoses(report: &Report) -> String {
    let diagnosis = |(name, explanation): (&String, &String)| {
        format!("{BOLD}{}{BOLD:#}\n  {explanation}\n\n", wording::diagnosis(name))
    };
    report.mistakes.iter().zip(&report.explanations).map(diagnosis).collect()
}

/// A failed group: the hint, its smallest failure of each kind, and a count of the rest.
pub fn group(group: &GroupReport) -> String {
    let mut out = field(Label::Hint, &group.hint);
    let shown = group.examples();
    out.extend(shown.iter().map(|shown| failure(shown)));
    out.extend(wording::more_failures(group, &shown).map(|more| format!("  {more}\n")));
    out
}

pub fn failure(failure: &Failure) -> String {
    let kind = format!("{BAD}{}{BAD:#}", words::kind(&failure.verdict));
    let mut out = format!("  {}\n", wording::titled(&kind, &words::name(failure)));
    out += &field(Label::Call, &layout(&failure.call));
    out += &answers(&failure.expected, &failure.verdict, &failure.behaviour);
    out += &(lines(&failure.lines) + &field(Label::Prints, &failure.prints));
    out.extend(failure.blame.iter().map(|blamed| blame(blamed, failure)));
    out
}

pub fn lines(lines: &[Line]) -> String {
    let line = |Line { file, number, text }: &Line| format!("{file}:{number} | {text}\n");
    field(Label::Code, &String::from_iter(lines.iter().map(line)))
}

/// The conclusion is not repeated when it is the `case` itself.
fn blame(blame: &Blame, case: &Failure) -> String {
    let premises =
        blame.premises.iter().map(|premise| judgement(&premise.call, &words::expected(&premise.answer, "")));
    let mut out = format!("  {PARTIAL}{}{PARTIAL:#}\n", words::blame(blame));
    out.extend(words::statements(blame).into_iter().map(|(label, text)| field(label, &text)));
    out += &field(Label::Premises, &String::from_iter(premises));
    if blame.call != case.call {
        out += &(field(Label::Step, &layout(&blame.call))
            + &answers(&blame.expected, &blame.verdict, &case.behaviour));
    }
    out
}

/// `call ⇝ answer`, on as many lines as it needs.
pub fn judgement(call: &str, answer: &str) -> String {
    match format!("{call} {LEADS_TO} {answer}\n") {
        line if line.chars().count() <= WIDTH => line,
        _ => format!("{}\n  {LEADS_TO} {}\n", layout(call), layout(answer).replace('\n', "\n    ")),
    }
}

/// The answer in lines, or what happened in its place.
pub fn actual(verdict: &Verdict) -> String {
    let answer = verdict.answer().map_or_else(|| words::actual(verdict), layout);
    answer + &words::rejection(verdict).map(|reason| format!("\n{reason}")).unwrap_or_default()
}

pub fn expected(expected: &Expected, behaviour: &str) -> String {
    if let Expected::Answer(answer) = expected {
        layout(answer)
    } else {
        words::expected(expected, behaviour)
    }
}

fn answers(wanted: &Expected, verdict: &Verdict, behaviour: &str) -> String {
    let mut out =
        field(Label::Expected, &expected(wanted, behaviour)) + &field(Label::Actual, &actual(verdict));
    if let (Expected::Answer(expected), Verdict::WrongAnswer { actual }) = (wanted, verdict)
        && let Some([expected, actual]) = diff(expected, actual)
    {
        let sides = underlined('-', &expected, GOOD) + &underlined('+', &actual, BAD);
        out += &labelled(Label::Diff, &format!("{DIM}{}{DIM:#}\n{sides}", words::diff_legend()));
    }
    out
}

/// The start of a diff, with carets under what changed: colour alone would not survive a pipe.
fn underlined(sign: char, pieces: &[Piece], style: Style) -> String {
    let (mut line, mut carets) = (format!("{sign} "), "  ".to_owned());
    for piece in pieces {
        let (style, mark) = if piece.changed { (style, "^") } else { (PLAIN, " ") };
        let text = String::from_iter(piece.text.chars().take(WIDTH - carets.len()));
        line += &format!("{style}{}{style:#}", printable(&text));
        carets += &mark.repeat(text.chars().count());
        if text != piece.text {
            line.push('…');
            break;
        }
    }
    match carets.trim_end() {
        "" => format!("{line}\n"),
        carets => format!("{line}\n{carets}\n"),
    }
}

pub fn field(label: Label, text: &str) -> String {
    labelled(label, &printable(text))
}

fn labelled(label: Label, text: &str) -> String {
    let labels = std::iter::once(label.text()).chain(std::iter::repeat(String::new()));
    labels.zip(text.lines()).map(|(label, line)| format!("    {DIM}{label:9}{DIM:#} {line}\n")).collect()
}

/// The marks of one submission, a question a line.
pub fn questions(report: &Report) -> String {
    let row = |question: &QuestionReport| {
        let style = style(question);
        vec![
            (question.id.clone(), PLAIN),
            (question.title.clone(), PLAIN),
            (wording::question_mark(question), style),
            (wording::progress(question), style),
        ]
    };
    table(&report.questions.iter().map(row).collect::<Vec<_>>(), |column| column == 2)
}

/// The marks of a class, a submission a line.
pub fn class(results: &Results) -> String {
    let Some(first) = results.submissions.first() else { return String::new() };
    let line = |name: &str, marks: Vec<Cell>, total: Cell, note: String| {
        [vec![(name.to_owned(), PLAIN)], marks, vec![total, (note, DIM)]].concat()
    };
    let heads = first.questions.iter().map(|question| (question.id.clone(), BOLD));
    let most = |question: &QuestionReport| {
        if question.optional { "opt.".into() } else { question.max_score.to_string() }
    };
    let most = first.questions.iter().map(|question| (most(question), DIM));
    let mut rows = vec![
        line("submission", heads.collect(), ("mark".into(), BOLD), String::new()),
        line("out of", most.collect(), (first.max_score.to_string(), DIM), String::new()),
    ];
    for report in &results.submissions {
        let mark = |question: &QuestionReport| match (question.score, question.tally()) {
            (Some(score), _) if !question.optional => score.to_string(),
            (_, (passed, cases @ 1..)) if !question.not_started() => format!("{passed}/{cases}"),
            _ => "-".to_owned(),
        };
        let marks = report.questions.iter().map(|question| (mark(question), style(question)));
        let total = report.score.map_or("-".into(), |score| score.to_string());
        let note = match report.status {
            Status::Graded if report.mistakes.is_empty() => report.blamed_rules.join(" "),
            Status::Graded => report.mistakes.join(", "),
            status => match &report.problem {
                Some(Problem::Intake(cause)) => {
                    format!("{}: {}", wording::status(status), printable(&wording::intake::cause(cause)))
                }
                _ => wording::status(status).to_owned(),
            },
        };
        let note = if report.adjustment.is_some() {
            format!("(adjusted) {note}").trim_end().to_owned()
        } else {
            note
        };
        rows.push(line(&printable(&report.id).replace('\n', " "), marks.collect(), (total, BOLD), note));
    }
    table(&rows, |column| (1..=first.questions.len() + 1).contains(&column))
}

pub fn style(question: &QuestionReport) -> Style {
    match question.tally() {
        _ if question.not_started() => DIM,
        _ if !question.groups.is_empty() && question.groups.iter().all(GroupReport::passes) => GOOD,
        _ if question.groups.iter().any(GroupReport::passes) => PARTIAL,
        _ => BAD,
    }
}

/// A student's text must not drive the reader's terminal.
pub fn printable(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() && c != '\n' && c != '\t' {
            out.extend(c.escape_default());
        } else {
            out.push(c);
        }
    }
    out
}
