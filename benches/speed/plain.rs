//! What courses do without tme: a cargo project with the API and 200 `#[test]`s.

use std::fs;
use std::path::Path;

use crate::term::Term;
use crate::{SOLUTION, tme, write};

/// Writes the project in `folder`, with tests made from the public cases of `handout`.
pub fn project(folder: &Path, handout: &Path) {
    let manifest = format!(
        "[package]\nname = 'plain'\nedition = '2024'\n[dependencies]\nsheet-api = {{ path = {:?} }}\n",
        handout.join(".tme/api")
    );
    write(&folder.join("Cargo.toml"), manifest);
    write(&folder.join("src/lib.rs"), SOLUTION);

    let recording = fs::read_to_string(handout.join(".tme/recording.txt")).expect("a handout");
    let calls = recording
        .lines()
        .filter_map(|line| line.split_once('\t')?.0.strip_prefix("tme_rule (")?.strip_suffix(')'));
    let calls: Vec<&str> = calls.filter(|call| call.starts_with("eval_all") && call.len() < 200).collect();
    let calls: Vec<&str> = calls.iter().copied().step_by(calls.len() / 200).take(200).collect();
    write(&folder.join("calls"), calls.join("\n"));
    let stdin = fs::File::open(folder.join("calls")).expect("it was just written");
    let answers = tme(folder, &["eval", "expressions"]).stdin(stdin).output().expect("tme runs").stdout;

    let mut tests =
        "#![allow(unused_imports)] use expressions::{*, ArbreEval::*, Valeur::*}; use plain::Solution;\n"
            .to_owned();
    for (number, (call, answer)) in calls.iter().zip(String::from_utf8_lossy(&answers).lines()).enumerate() {
        let [call, answer] = [call, answer].map(|text| text.parse::<Term>().expect("a term"));
        let call = format!("Solution::eval_all(&{}, &{})", rust(&call.parts()[0]), rust(&call.parts()[1]));
        let check = match answer.head() {
            Some("Error") => format!("assert!({call}.is_err())"),
            _ => format!("assert_eq!({call}, Ok({}))", rust(&answer)),
        };
        tests += &format!("#[test] fn case_{number}() {{ {check} }}\n");
    }
    write(&folder.join("tests/cases.rs"), tests);
}

fn rust(term: &Term) -> String {
    let boxed = |part: &Term| match (term, part) {
        (Term::Ctor(..), Term::Ctor(..)) => format!("std::rc::Rc::new({})", rust(part)),
        _ => rust(part),
    };
    let parts = term.parts().iter().map(boxed).collect::<Vec<_>>().join(", ");
    match term {
        Term::Str(text) => format!("{text:?}.to_owned()"),
        Term::List(_) => format!("Env::from_iter([{parts}])"),
        Term::Tuple(_) => format!("({parts})"),
        Term::Ctor(name, _) => format!("{name}({parts})"),
        other => other.to_string(),
    }
}
