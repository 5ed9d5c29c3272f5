//! `cargo test --test cases`

use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::world::*;

const CLOSURE: &str = "expressions::q6::static_scope::closure_outlives_its_let";

fn cases_command(submission: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.args(["test", "--offline", "--test=cases", "--"]).args(arguments).current_dir(REPOSITORY);
    command.env("TME_CACHE_DIR", cache()).env("TME_SUBMISSION", submission);
    command
}

/// Runs the cases against one of the sample submissions.
fn cases(sample: &str, arguments: &[&str]) -> Run {
    let submission = repository(&format!("submissions/expressions/{sample}"));
    run(&mut cases_command(Path::new(&submission), arguments))
}

#[test]
fn each_case_is_a_test_of_any_submission() {
    let listed = cases("several-files", &["--list"]).ok();
    assert_has(&listed, &[&format!("{CLOSURE}: test\n"), "expressions::q6::static_scope::hidden_1: test\n"]);
    let others = listed.lines().count() - 1;
    let alone = cases("several-files", &["--exact", CLOSURE]).ok();
    assert_has(&alone, &[" 1 passed; 0 failed", &format!(" {others} filtered out")]);
    assert_has(&cases("dynamic-scope.rs", &["q5"]).ok(), &[" 32 passed; 0 failed"]);

    let failed = cases("dynamic-scope.rs", &["--exact", CLOSURE]);
    assert_eq!(failed.code, 101);
    assert_has(&failed.out, &[" 0 passed; 1 failed", "{| (let a = 7 in fun n -> a) 0 |}"]);
    assert_has(&cases("dynamic-scope.rs", &["q6::static_scope::hidden_2"]).out, &[" 0 passed; 1 failed"]);
}

#[test]
fn filters_add_up_and_may_name_a_function() {
    let listed =
        cases("complete.rs", &["--list", "valeur_de", "q8", "--skip", "hidden", "--skip=generated"]).ok();
    assert_has(&listed, &["::q1::", "::q8::"]);
    for left_out in ["::q2::", "::hidden_", "::generated"] {
        assert!(!listed.contains(left_out), "{listed}");
    }
    assert_eq!(cases("complete.rs", &["--list", "--ignored"]).ok(), "");
    cases("complete.rs", &["--format=xml"]).refused(&["`--format=xml`"]);
}

#[test]
fn a_logfile_takes_the_place_of_the_terminal() {
    let world = World::new();
    let logfile = format!("--logfile={}", world.path("new/log").display());
    assert_eq!(cases("complete.rs", &["--exact", CLOSURE, "-q", "--color=always", &logfile]).ok(), "");
    assert_has(&world.read("new/log"), &["running 1 test\n.\ntest result: ok. 1 passed;"]);
}

#[test]
fn what_a_submission_prints_is_no_command_to_github_and_leaves_json_whole() {
    let world = World::new();
    world.write("lib.rs", evaluating(r#"println!("::error::x ##[x]"); if true { panic!() }"#));
    let on_github = |format: &str| {
        let mut command = cases_command(&world.path("lib.rs"), &["--exact", CLOSURE, format]);
        run(command.env("GITHUB_ACTIONS", "true")).out
    };
    let pretty = on_github("--format=pretty");
    assert_has(&pretty, &["error::x ##\\[x]"]);
    assert!(!pretty.lines().any(|line| line.trim_start().starts_with("::")), "{pretty}");

    let json = on_github("--format=json");
    let events: Vec<Value> = json.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let failure = events.iter().find(|event| event["event"] == "failed").unwrap();
    assert_eq!(failure["name"], CLOSURE);
    assert_has(failure["stdout"].as_str().unwrap(), &["error::x ##\\[x]"]);
}

#[test]
fn generated_cases_that_a_timeout_skipped_do_not_pass() {
    let world = World::new();
    world.write("lib.rs", evaluating("if true { loop {} }"));
    let out = run(&mut cases_command(&world.path("lib.rs"), &["::q2::"])).out;
    let is_generated = |line: &&str| line.starts_with("test ") && line.contains("::generated ");
    let generated: Vec<&str> = out.lines().filter(is_generated).collect();
    assert!(generated.iter().any(|line| line.contains("... ignored (not run")), "{out}");
    assert!(!generated.iter().any(|line| line.ends_with("... ok")), "{out}");
}
