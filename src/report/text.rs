//! The report for a terminal. It is always styled: `anstream` strips that where it is unwanted.

use anstyle::{AnsiColor, Style};

use super::diff::{Piece, diff};
use super::table::{Cell, table};
use super::{
    Blame, Expected, Failure, GroupReport, Problem, QuestionReport, Report, Results, Status, wording,
};
use crate::judge::Verdict;

const PLAIN: Style = Style::new();
pub const BOLD: Style = Style::new().bold();
const DIM: Style = Style::new().dimmed();
pub const GOOD: Style = AnsiColor::Green.on_default();
const PARTIAL: Style = AnsiColor::Yellow.on_default();
pub const BAD: Style = AnsiColor::Red.on_default();

pub const LEADS_TO: &str = "⇝";

/// One submission's feedback: what failed, then the marks.
#[cfg(feature = "instructor")]
pub fn feedback(report: &Report) -> String {
    let total = format!("\n{BOLD}{}: {}{BOLD:#}\n", printable(&report.id), wording::mark(report));
    notes(report) + &failures(report) + &diagnoses(report) + &questions(report) + &total
}

pub fn notes(report: &Report) -> String {
    report
        .notes
        .iter()
        .map(|note| format!("{DIM}{}{DIM:#}\n\n", printable(&wording::intake::note(note))))
        .collect()
}

/// What did not compile, then each failed group of the questions that were started.
pub fn failures(report: &Report) -> String {
    let mut out = problem(report);
    for question in report.questions.iter().filter(|question| !question.not_started()) {
        for failed in question.groups.iter().filter(|group| !group.passes()) {
            out +=
                &format!("{BOLD}{}{BOLD:#}\n{}\n", wording::group_heading(question, failed), group(failed));
        }
    }
    out
}

/// Why the submission did not run, if it did not.
pub fn problem(report: &Report) -> String {
    let Some((sentence, details)) = report.problem.as_ref().map(wording::problem) else {
        return String::new();
    };
    let details =
        if details.is_empty() { String::new() } else { format!("{}\n\n", printable(details.trim_end())) };
    let repairs =
        report.problem.iter().flat_map(wording::repairs).map(|repair| format!("  {}\n", printable(&repair)));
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
    let mut out = field(wording::HINT, &group.hint);
    let shown = group.examples();
    out.extend(shown.iter().map(|shown| failure(shown)));
    out.extend(wording::more_failures(group, &shown).map(|more| format!("  {more}\n")));
    out
}

pub fn failure(failure: &Failure) -> String {
    let name = failure.case.as_deref().unwrap_or(wording::GENERATED_CASE);
    let mut out = format!("  {BAD}{}{BAD:#}: {name}\n", wording::label(&failure.verdict));
    out += &answers(&failure.call, &failure.expected, &failure.verdict);
    out += &field(wording::PRINTS, &failure.prints);
    out.extend(failure.blame.iter().map(|blamed| blame(blamed, &failure.call)));
    out
}

/// The conclusion is not repeated when it is the `case` itself.
fn blame(blame: &Blame, case: &str) -> String {
    let premises = blame
        .premises
        .iter()
        .map(|premise| format!("{} {LEADS_TO} {}\n", premise.call, wording::expected(&premise.answer)));
    let mut out = format!("  {PARTIAL}{}{PARTIAL:#}\n", wording::blame(blame));
    out += &field(wording::RULE, &blame.statement);
    out += &field(wording::PREMISES, &String::from_iter(premises));
    if blame.call != case {
        out += &answers(&blame.call, &blame.expected, &blame.verdict);
    }
    out
}

fn answers(call: &str, expected: &Expected, verdict: &Verdict) -> String {
    let expected = wording::expected(expected);
    let mut out = field(wording::CALL, call)
        + &field(wording::EXPECTED, expected)
        + &field(wording::ACTUAL, &wording::actual(verdict));
    if let Verdict::WrongAnswer { actual } = verdict
        && let Some([expected, actual]) = diff(expected, actual)
    {
        out += &labelled(wording::DIFF, &(underlined('-', &expected, GOOD) + &underlined('+', &actual, BAD)));
    }
    out
}

/// A line of a diff, with carets under what changed: colour alone would not survive a pipe.
fn underlined(sign: char, pieces: &[Piece], style: Style) -> String {
    let (mut line, mut carets) = (format!("{sign} "), "  ".to_owned());
    for piece in pieces {
        let (style, mark) = if piece.changed { (style, "^") } else { (PLAIN, " ") };
        line += &format!("{style}{}{style:#}", printable(&piece.text));
        carets += &mark.repeat(piece.text.chars().count());
    }
    match carets.trim_end() {
        "" => format!("{line}\n"),
        carets => format!("{line}\n{carets}\n"),
    }
}

pub fn field(label: &str, text: &str) -> String {
    labelled(label, &printable(text))
}

fn labelled(label: &str, text: &str) -> String {
    let labels = std::iter::once(label).chain(std::iter::repeat(""));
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
        rows.push(line(&printable(&report.id).replace('\n', " "), marks.collect(), (total, BOLD), note));
    }
    table(&rows, |column| (1..=first.questions.len() + 1).contains(&column))
}

fn style(question: &QuestionReport) -> Style {
    match question.tally() {
        _ if question.not_started() => DIM,
        _ if !question.groups.is_empty() && question.groups.iter().all(GroupReport::passes) => GOOD,
        _ if question.groups.iter().any(GroupReport::passes) => PARTIAL,
        _ => BAD,
    }
}

/// Without styles.
pub fn plain(styled: &str) -> String {
    anstream::adapter::strip_str(styled).to_string()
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
