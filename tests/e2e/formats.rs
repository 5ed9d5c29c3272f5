//! The formats for CI, on a submission whose prints and name try to break each of them.

use std::collections::BTreeSet;

use crate::world::*;

const NAME: &str = "a<b>&\"c,d::e##[f].rs";

fn grade(world: &World, format: &str) -> Run {
    let nasty = r#"println!("\n  ::error::owned\n##[error]x %0A\r::add-mask::y\x1b[31m\0 ]]> </failure><x a=\"&\u{FFFF}```");"#;
    world.write(NAME, evaluating(&format!("if let Ou(..) = e {{ {nasty} panic!(\"\\n::warning::z\") }}")));
    let mut command = world.command(&["grade", "expressions", NAME, "--format", format]);
    command.env("GITHUB_STEP_SUMMARY", world.path("summary"));
    run(&mut command)
}

/// Whether GitHub would read this line of a log as a command.
fn is_command(line: &str) -> bool {
    line.trim_start().starts_with("::") || line.contains("##[")
}

#[track_caller]
pub fn assert_only_annotations(log: &str) {
    let commands: Vec<&str> = log.split(['\n', '\r']).filter(|line| is_command(line)).collect();
    assert!((1..=10).contains(&commands.len()), "{log}");
    for command in commands {
        assert!(command.starts_with("::error file="), "{command}");
        assert!(!command.contains("##["), "{command}");
    }
}

#[test]
fn junit_is_read_back_by_another_parser() {
    let xml = grade(&World::new(), "junit").ok();
    let document = roxmltree::Document::parse(&xml).unwrap();
    let elements = |name| document.descendants().filter(move |node| node.has_tag_name(name));
    let suite = elements("testsuite").next().unwrap();
    assert_eq!(suite.attribute("name"), NAME.strip_suffix(".rs"));
    assert_eq!(suite.attribute("failures").unwrap(), elements("failure").count().to_string());
    let names: BTreeSet<_> = elements("testcase").map(|test| test.attribute("name")).collect();
    assert_eq!(suite.attribute("tests").unwrap(), names.len().to_string());
    let failure = elements("failure").next().unwrap();
    for shown in [failure.text(), failure.attribute("message")] {
        assert_has(shown.unwrap(), &["]]> </failure><x a=\"&", "for R13", "\n    expected  "]);
    }
}

#[test]
fn github_gets_no_command_from_a_student() {
    let world = World::new();
    let log = grade(&world, "github").ok();
    assert_only_annotations(&log);
    assert_has(
        &log,
        &["file=a<b>&\"c%2Cd%3A%3Ae", ",line=20,title=q4 disjunction (R13)%3A 0 / 0.5::", "%250A"],
    );
    let summary = world.read("summary");
    assert_has(&summary, &["Booleans"]);
    // Under the heading, all is one block of code.
    for line in summary.lines().skip(1) {
        assert!(line.is_empty() || line.starts_with("    "), "{summary}");
    }
}

#[test]
fn gradescope_gets_tests_that_add_up() {
    let world = World::new();
    let results = grade(&world, "gradescope").json();
    let sum = |key| items(&results["tests"]).map(|test| test[key].as_f64().unwrap()).sum::<f64>();
    assert_eq!(sum("score"), score(&results));
    assert_eq!(sum("max_score"), 20.0);
    assert!(score(&results) < 20.0);
    assert_eq!(results["output_format"], "text");
    for test in items(&results["tests"]) {
        assert!(test["number"].is_string(), "{test}");
        assert_eq!(test["output_format"], "text");
    }
}

#[test]
fn every_format_shows_both_faults_of_one_group() {
    let world = World::sums();
    let two_panics = "match e { Expr::Int(_) => panic!(\"first fault\"),\n _ => panic!(\"second fault\") }";
    world.write("lib.rs", format!("use sums::*; pub struct Solution; impl Lab for Solution {{ fn eval(e: &Expr) -> i64 {{ {two_panics} }} }}"));
    for format in ["text", "junit", "gradescope"] {
        let output = world.tme(&["grade", "sums", "lib.rs", "--format", format]).ok();
        assert_has(&output, &["first fault", "second fault"]);
    }
    let log = world.tme(&["grade", "sums", "lib.rs", "--format", "github"]).ok();
    let annotation = log.lines().find(|line| is_command(line)).unwrap();
    assert_has(annotation, &["first fault", "second fault"]);
}

#[test]
fn version_and_completions() {
    assert_has(&World::new().tme(&["--version"]).ok(), &[env!("CARGO_PKG_VERSION")]);
    assert_has(&World::new().tme(&["completions", "bash"]).ok(), &["--fail-under", "handout"]);
}
