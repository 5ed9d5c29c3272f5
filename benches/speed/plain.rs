//! What courses do without tme: a cargo project with the API and 200 `#[test]`s.

use std::fs;
use std::path::Path;

use crate::measure::{tme, write};
use crate::submissions::SOLUTION;
use crate::term::Term;

pub const TESTS: usize = 200;

/// Nobody would write a call of this many bytes in a test.
const TOO_LONG: usize = 200;

const IMPORTS: &str =
    "#![allow(unused_imports)] use expressions::{*, ArbreEval::*, Valeur::*}; use plain::Solution;\n";

/// Writes the project in `folder`, with tests made from the public cases of `handout`.
pub fn project(folder: &Path, handout: &Path) {
    let manifest = format!(
        "[package]\nname = 'plain'\nedition = '2024'\n[dependencies]\nsheet-api = {{ path = {:?} }}\n",
        handout.join(".tme/api")
    );
    write(&folder.join("Cargo.toml"), manifest);
    write(&folder.join("src/lib.rs"), SOLUTION);

    let calls = chosen_calls(handout);
    let answers = answers_to(&calls, folder);
    let mut tests = IMPORTS.to_owned();
    for (number, (call, answer)) in calls.iter().zip(answers.lines()).enumerate() {
        tests += &format!("#[test] fn case_{number}() {{ {} }}\n", assertion(call, answer));
    }
    write(&folder.join("tests/cases.rs"), tests);
}

/// Short calls of `eval_all`, spread evenly over the handout's recording.
fn chosen_calls(handout: &Path) -> Vec<String> {
    let recording = fs::read_to_string(handout.join(".tme/recording.txt")).expect("a handout");
    let mut calls = Vec::new();
    for line in recording.lines() {
        if let Some(call) = call_asked_for_its_rule(line)
            && call.starts_with("eval_all")
            && call.len() < TOO_LONG
        {
            calls.push(call.to_owned());
        }
    }
    let stride = calls.len() / TESTS;
    calls.into_iter().step_by(stride).take(TESTS).collect()
}

/// The call in a line `tme_rule (call)`, a tab, and the reply.
fn call_asked_for_its_rule(line: &str) -> Option<&str> {
    let (request, _reply) = line.split_once('\t')?;
    request.strip_prefix("tme_rule (")?.strip_suffix(')')
}

/// The solution's answers, one on each line.
fn answers_to(calls: &[String], folder: &Path) -> String {
    let path = folder.join("calls");
    write(&path, calls.join("\n"));
    let stdin = fs::File::open(path).expect("it was just written");
    let output = tme(folder, &["eval", "expressions"]).stdin(stdin).output().expect("tme runs");
    String::from_utf8_lossy(&output.stdout).into_owned()
}

fn assertion(call: &str, answer: &str) -> String {
    let call: Term = call.parse().expect("a term");
    let answer: Term = answer.parse().expect("a term");
    let [environment, expression] = call.parts() else { panic!("`eval_all` takes two arguments") };
    let call = format!("Solution::eval_all(&{}, &{})", rust(environment), rust(expression));
    match answer.head() {
        Some("Error") => format!("assert!({call}.is_err())"),
        _ => format!("assert_eq!({call}, Ok({}))", rust(&answer)),
    }
}

/// The Rust expression for `term`. In this sheet, a constructor holds another through an `Rc`.
fn rust(term: &Term) -> String {
    let mut parts = Vec::new();
    for part in term.parts() {
        match (term, part) {
            (Term::Ctor(..), Term::Ctor(..)) => parts.push(format!("std::rc::Rc::new({})", rust(part))),
            _ => parts.push(rust(part)),
        }
    }
    let parts = parts.join(", ");
    match term {
        Term::Str(text) => format!("{text:?}.to_owned()"),
        Term::List(_) => format!("Env::from_iter([{parts}])"),
        Term::Tuple(_) => format!("({parts})"),
        Term::Ctor(name, _) => format!("{name}({parts})"),
        other => other.to_string(),
    }
}
