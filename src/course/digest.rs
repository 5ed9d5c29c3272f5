//! The digests that `results.json` and `answers.json` store.
//!
//! Stored digests must stay valid, so every text that is hashed is spelled out here. None may change. A new
//! setting is added only where it differs from its default.

use std::iter;
use std::time::Duration;

use crate::cache::Key;
use crate::package::TeacherCopy;
use crate::rust::tokens;
use crate::sheet::{Budget, CaseKind, Compare, Lint, Material, Points, Run, Sheet, spelled};
use crate::term::Term;

/// The start of a key, as the stored files show it.
pub fn short(key: Key) -> String {
    key.hex()[..16].to_owned()
}

/// What a sheet's digest starts from, before its generated cases are in.
pub fn of_teachers_code(material: &Material, sheet: &Sheet, teacher: &TeacherCopy) -> String {
    let mut key = Key::default();
    for path in [material.public("check.rs"), material.private("check.rs")] {
        if let Ok(checker) = material.document(&path) {
            key = key.and(&checker.text);
        }
    }
    if sheet.cases().any(|case| case.call().is_none()) {
        key = key.and(of_processes(sheet, teacher).hex());
    }
    key.hex()
}

/// Covers the tests and the runs: the teacher's text, the data, and the limit on time.
pub fn of_processes(sheet: &Sheet, teacher: &TeacherCopy) -> Key {
    let mut key = Key::default().and(duration(sheet.process_budget.time));
    for layer in iter::once(&teacher.public).chain(&teacher.hidden) {
        for (path, bytes) in layer.files.iter().filter(|(path, _)| !path.ends_with(".md")) {
            key = key.and(path).and(bytes);
        }
        for tests in &layer.unit_tests {
            key = key.and(tests.module.join("::")).and(tokens::words(&tests.text).join(" "));
        }
    }
    for case in sheet.cases() {
        if let CaseKind::Run(Run { invocation, stdout, status }) = &case.kind {
            key = key.and(names(&invocation.args)).and(&invocation.stdin).and(stdout).and(status.to_string());
            for (path, text) in &invocation.files {
                key = key.and(path).and(text);
            }
        }
    }
    of_lints(key, sheet, teacher)
}

/// Adds nothing for a sheet without lints. The settings are among the teacher's files. The starter says what is given.
fn of_lints(mut key: Key, sheet: &Sheet, teacher: &TeacherCopy) -> Key {
    for lint in sheet.cases().filter_map(|case| case.lint()) {
        key = key.and(lint.name()).and_files(&teacher.starter);
        if let Lint::Forbid(forbidden) = lint {
            for entry in forbidden {
                key = key.and(&entry.name);
            }
        }
    }
    key
}

/// Equal for two sheets that mark alike. The sheet's own digest must be that [`of_teachers_code`].
pub fn of_sheet(sheet: &Sheet) -> Key {
    let mut key = Key::default().and(format!("{} {} {}", settings(sheet), sheet.partial_build, sheet.digest));
    if sheet.build_penalty > Points::ZERO {
        key = key.and(sheet.build_penalty.to_string());
    }
    for question in &sheet.questions {
        for group in &question.groups {
            key = key.and(format!("{} {} {}", question.id, group.name, group.points));
            if group.is_partial {
                key = key.and("partial");
            }
            for case in &group.cases {
                key = key.and(case.identity());
                if let Some(judgement) = case.call() {
                    key = key.and(spelled(&judgement.expect));
                }
            }
        }
    }
    key
}

/// The limits, and what counts as the same answer.
pub fn settings(sheet: &Sheet) -> String {
    format!("{} {}", budget(sheet.budget), compare(&sheet.compare))
}

fn budget(Budget { time, stack, memory, answer }: Budget) -> String {
    format!("Budget {{ time: {}, stack: {stack}, memory: {memory}, answer: {answer} }}", duration(time))
}

/// `500ms`, `1s` or `1.25s`.
fn duration(time: Duration) -> String {
    match time.as_millis() {
        millis @ ..1000 => format!("{millis}ms"),
        millis => format!("{}s", millis as f64 / 1000.0),
    }
}

fn compare(compare: &Compare) -> String {
    let tolerance = match compare.tolerance {
        Some(tolerance) => format!("Some({})", float(tolerance)),
        None => "None".to_owned(),
    };
    format!(
        "Compare {{ tolerance: {tolerance}, ignore: {}, sets: {}, diverges: {}, checked: {}, checker_uses: {} }}",
        names(&compare.ignore),
        names(&compare.sets),
        terms(&compare.diverges),
        names(&compare.checked),
        names(&compare.checker_uses),
    )
}

/// A tolerance, which is below 1: `0.0`, `0.0001` or `1e-9`.
fn float(number: f64) -> String {
    if number == 0.0 {
        format!("{number:.1}")
    } else if number < 1e-4 {
        format!("{number:e}")
    } else {
        number.to_string()
    }
}

fn names(names: &[String]) -> String {
    let quoted: Vec<String> = names.iter().map(|name| string(name)).collect();
    format!("[{}]", quoted.join(", "))
}

fn terms(terms: &[Term]) -> String {
    let written: Vec<String> = terms.iter().map(term).collect();
    format!("[{}]", written.join(", "))
}

fn term(term: &Term) -> String {
    match term {
        Term::Int(n) => format!("Int({n})"),
        Term::Bool(b) => format!("Bool({b})"),
        Term::Str(text) => format!("Str({})", string(text)),
        Term::Tuple(items) => format!("Tuple({})", terms(items)),
        Term::List(items) => format!("List({})", terms(items)),
        Term::Ctor(name, fields) => format!("Ctor({}, {})", string(name), terms(fields)),
        Term::Call(name, arguments) => format!("Call({}, {})", string(name), terms(arguments)),
        Term::Wide(is_negative, magnitude) => format!("Wide({is_negative}, {magnitude})"),
        Term::Float(bits) => format!("Float({bits})"),
        Term::Char('"') => "Char('\"')".to_owned(),
        Term::Char(c) => format!("Char('{}')", c.escape_debug()),
        Term::Any => "Any".to_owned(),
    }
}

/// As a Rust literal.
fn string(text: &str) -> String {
    let mut literal = String::from('"');
    for c in text.chars() {
        match c {
            '\'' => literal.push(c),
            _ => literal.extend(c.escape_debug()),
        }
    }
    literal + "\""
}
