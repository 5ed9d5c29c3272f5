//! Every sentence that a student reads, so that it can be translated in one place.

pub mod intake;
#[cfg(feature = "instructor")]
pub mod page;

use super::{Blame, Expected, Failure, GroupReport, Problem, QuestionReport, Report, Status};
use crate::judge::Verdict;
use crate::run::Stop;
use crate::rust::{Action, Repair, rustc};
use crate::sheet::Points;
use crate::term::MAX_DEPTH;

pub const HINT: &str = "hint";
pub const CALL: &str = "call";
pub const EXPECTED: &str = "expected";
pub const ACTUAL: &str = "actual";
pub const DIFF: &str = "diff";
pub const PRINTS: &str = "prints";
pub const RULE: &str = "rule";
pub const PREMISES: &str = "premises";
pub const GENERATED_CASE: &str = "a generated case, cut down";
pub const NOT_STARTED: &str = "not started";
pub const UNCHECKED: &str = "checked at grading";
pub const HIDDEN_CASE: &str = "A hidden case fails.";

#[cfg(feature = "instructor")]
pub const AUTOMATIC: &str = "Automatic grading:";
pub const PUBLIC_ONLY: &str =
    "Only the public cases ran. Grading adds hidden and generated ones, so your mark may be lower.";
pub const FILTERED: &str = "Only some of the public cases ran. `cargo test` runs them all.";

/// A verdict in two or three words.
pub fn label(verdict: &Verdict) -> &'static str {
    match verdict {
        Verdict::WrongAnswer { .. } => "wrong answer",
        Verdict::Rejected { .. } => "wrong behaviour",
        Verdict::Unchecked => UNCHECKED,
        Verdict::Skipped => "skipped",
        Verdict::Stopped(Stop::NotStarted) => NOT_STARTED,
        Verdict::Stopped(Stop::Panic { .. }) => "panic",
        Verdict::Stopped(Stop::StackOverflow) => "stack overflow",
        Verdict::Stopped(Stop::TimeLimit) => "time limit",
        Verdict::Stopped(Stop::MemoryLimit) => "memory limit",
        Verdict::Stopped(Stop::EarlyExit { .. }) => "early exit",
        Verdict::Stopped(Stop::Crash { .. }) => "crash",
        Verdict::Stopped(Stop::AnswerTooLarge) => "answer too large",
    }
}

pub fn expected(expected: &Expected) -> &str {
    match expected {
        Expected::Checked => "any answer that behaves as it should",
        Expected::Answer(answer) => answer,
    }
}

/// The answer, or what happened in its place.
pub fn actual(verdict: &Verdict) -> String {
    let stop = match verdict {
        Verdict::WrongAnswer { actual } => return actual.clone(),
        Verdict::Rejected { actual, reason } => {
            let reason = reason.as_deref().unwrap_or("running it does not end, or takes too much memory");
            return format!("{actual}\nrejected: {reason}");
        }
        Verdict::Unchecked => return UNCHECKED.into(),
        Verdict::Skipped => return "not run, since an earlier case of this group ran into a limit".into(),
        Verdict::Stopped(stop) => stop,
    };
    match stop {
        Stop::NotStarted => "your code reached a todo!()".into(),
        Stop::Panic { message, file, .. } if file.is_empty() || file.contains("/library/") => {
            format!("your code panicked inside the standard library: {message}")
        }
        Stop::Panic { message, file, line } => format!("your code panicked at {file}:{line}: {message}"),
        Stop::StackOverflow => {
            "your code overflowed its stack: look for a recursion that does not end".into()
        }
        Stop::TimeLimit => "your code ran out of time: look for a loop that does not end".into(),
        Stop::MemoryLimit => "your code ran out of memory: look for something that grows without end".into(),
        Stop::EarlyExit { code } => {
            format!("your code ended the program, with exit code {code}, before it answered")
        }
        Stop::Crash { signal: Some(signal) } => {
            format!("your program was ended by signal {signal} before it answered")
        }
        Stop::Crash { signal: None } => {
            "your program wrote something that is not an answer to the grader".into()
        }
        Stop::AnswerTooLarge => {
            format!("your answer is too large to check, or nested more than {MAX_DEPTH} deep")
        }
    }
}

pub fn status(status: Status) -> &'static str {
    match status {
        Status::Graded => "graded",
        Status::PartlyBuilt => "partly built",
        Status::BuildFailed => "does not compile",
        Status::Empty => "nothing to grade",
        Status::Refused => "refused",
        Status::GraderError => "grader error",
    }
}

/// One sentence, and the text that goes under it.
pub fn problem(problem: &Problem) -> (String, &str) {
    match problem {
        Problem::DoesNotCompile { errors, .. } => {
            ("Your code does not compile, so no case could run.".into(), errors)
        }
        Problem::PartlyBuilt { errors, penalty, .. } => {
            let cost = if *penalty > Points::ZERO {
                format!(" This takes {penalty} off your mark.")
            } else {
                String::new()
            };
            (
                format!(
                    "Your code does not compile as it is. What had to be cut counts as not started; the rest was graded.{cost}"
                ),
                errors,
            )
        }
        Problem::NoSolution { trait_name } => (
            format!(
                "The root of your crate needs `pub struct Solution;` and `impl {trait_name} for Solution`."
            ),
            "",
        ),
        Problem::DoesNotLink => {
            ("Your code does not link: an `extern` block names something undefined.".into(), "")
        }
        Problem::CompilerLimit => {
            let (seconds, memory) = (rustc::CPU_SECONDS, rustc::MEMORY_GIB);
            (format!("The compiler gave up on your code: it may use {seconds} s and {memory} GiB."), "")
        }
        Problem::Intake(cause) => (intake::cause(cause), ""),
        Problem::GraderError { message } => (
            "The grader failed on this submission, which has no mark yet. This is not your fault.".into(),
            message,
        ),
    }
}

/// A line for each repair: where, what was done, and what rustc said.
pub fn repairs(problem: &Problem) -> Vec<String> {
    let Problem::PartlyBuilt { repairs, .. } = problem else { return Vec::new() };
    let line = |Repair { file, line, action, message }: &Repair| {
        let done = match action {
            Action::ArmCut => "this arm was cut",
            Action::ArmsMissing => "the missing arms count as not started",
            Action::BranchCut => "this branch was cut",
            Action::FunctionCut => "this function's body was cut",
            Action::ItemCut => "this was left out",
            Action::TextRemoved => "this text is not Rust, and was left out",
            Action::Spaces => "unusual spaces were read as spaces",
            Action::Punctuation => "the punctuation was mended",
            Action::Imported => "the sheet's names were imported",
            Action::TypeReplaced => "this copy gave way to the sheet's own definition",
            Action::Rewrapped => "these functions were taken as the answer",
            Action::MethodMissing => "a function of the sheet is missing, and counts as not started",
            Action::NotAsInStarter => {
                "something is missing or differs from the starter, so the cases that need it count as not started"
            }
            Action::MethodMisfit => {
                "this function does not have the sheet's signature, and counts as not started"
            }
        };
        format!("{file}:{line}: {done} (rustc: {})", message.lines().next().unwrap_or_default())
    };
    repairs.iter().map(line).collect()
}

pub fn blame(blame: &Blame) -> String {
    let premises = if blame.premises.is_empty() {
        ""
    } else {
        " Your code gets its premises right, but not its conclusion."
    };
    format!("Rule {} is where this goes wrong.{premises}", blame.rule)
}

pub fn diagnosis(mistake: &str) -> String {
    format!("Your answers match a known mistake: {mistake}")
}

pub fn mark(report: &Report) -> String {
    report.score.map_or("no mark".into(), |score| format!("{score} / {}", report.max_score))
}

/// The feedback on one line, for a platform's comment box.
#[cfg(feature = "instructor")]
pub fn summary(report: &Report) -> String {
    let marked = report.questions.iter().filter(|question| !question.optional);
    let marks: Vec<String> =
        marked.map(|question| format!("{} {}", question.id, question_mark(question))).collect();
    let mut sentences = vec![format!("{AUTOMATIC} {} ({}).", mark(report), marks.join(", "))];
    sentences.extend(report.problem.iter().map(|found| problem(found).0));
    sentences.extend(report.explanations.iter().cloned());
    sentences.join(" ")
}

pub fn question_mark(question: &QuestionReport) -> String {
    match question.score {
        _ if question.optional => "optional".into(),
        Some(score) => format!("{score} / {}", question.max_score),
        None => "no mark".into(),
    }
}

pub fn progress(question: &QuestionReport) -> String {
    match question.tally() {
        _ if question.not_started() => NOT_STARTED.into(),
        (_, 0) => match question.groups.iter().fold((0, 0), |(all, failed), group| {
            (all + group.generated.cases, failed + group.generated.failed)
        }) {
            (0, _) => String::new(),
            (all, failed) => {
                format!("{} of {} pass", all - failed, count(all, "generated case", "generated cases"))
            }
        },
        (_, cases) if question.unchecked() == cases => UNCHECKED.into(),
        (passed, cases) if question.unchecked() > 0 => {
            format!(
                "{passed} of {} pass; {} {UNCHECKED}",
                count(cases, "case", "cases"),
                question.unchecked()
            )
        }
        (passed, cases) => {
            let failed = |passes: bool| {
                question
                    .groups
                    .iter()
                    .filter(|group| group.passes() == passes)
                    .map(|group| group.generated.failed)
                    .sum()
            };
            let generated = match (failed(false), failed(true)) {
                (0, 0) => String::new(),
                (0, free) => format!("; {} at no further cost", generated_failures(free)),
                (counted, free) => format!("; {}", generated_failures(counted + free)),
            };
            format!("{passed} of {} pass{generated}", count(cases, "case", "cases"))
        }
    }
}

pub fn group_heading(question: &QuestionReport, group: &GroupReport) -> String {
    let rule = group.rule.as_ref().map_or(String::new(), |rule| format!(" ({rule})"));
    let mark =
        if question.optional { "optional".into() } else { format!("{} / {}", group.score, group.max_score) };
    format!("{} {}{rule}: {mark}", question.id, group.name)
}

/// The failures of a group beyond those that are shown.
pub fn more_failures(group: &GroupReport, shown: &[&Failure]) -> Option<String> {
    let skipped = group.failures.iter().filter(|failure| failure.verdict == Verdict::Skipped).count();
    let counts = [
        (group.failures.len() - shown.len() - skipped, "public case", "public cases"),
        (skipped, "skipped case", "skipped cases"),
        (group.hidden_failures.len(), "hidden case", "hidden cases"),
    ];
    let parts: Vec<String> =
        counts.iter().filter(|(n, ..)| *n > 0).map(|(n, one, many)| count(*n, one, many)).collect();
    let lead = if shown.is_empty() { "Not passed" } else { "Also not passed" };
    (!parts.is_empty()).then(|| format!("{lead}: {}.", parts.join(", ")))
}

/// Failures of a question that a short run does not show.
pub fn counted(n: usize, more: bool, example: &str) -> String {
    let cases = if more {
        count(n, "more failing case", "more failing cases")
    } else {
        count(n, "failing case", "failing cases")
    };
    format!("{cases}. To see one: cargo test {example}")
}

pub fn public_total(report: &Report) -> String {
    let unchecked = report.questions.iter().any(|question| question.unchecked() > 0);
    let rest = if unchecked { format!(", without what is {UNCHECKED}") } else { String::new() };
    format!("Total: {}{rest}. {PUBLIC_ONLY}", mark(report))
}

pub fn next_step(report: &Report) -> String {
    match report.unfinished() {
        _ if report.problem.is_some() => "Next: fix the error above.".into(),
        None => "Next: read the rules again for what these cases might miss, then hand in src/lib.rs.".into(),
        Some(question @ QuestionReport { id, title, .. }) => {
            let verb = if question.not_started() { "start" } else { "fix" };
            format!(
                "Next: {verb} {id} ({title}) in src/lib.rs, then run `cargo test {id}`. README.md has the rules."
            )
        }
    }
}

pub fn generated_failures(n: usize) -> String {
    count(n, "generated failure", "generated failures")
}

pub fn count(n: usize, one: &str, many: &str) -> String {
    format!("{n} {}", if n == 1 { one } else { many })
}
