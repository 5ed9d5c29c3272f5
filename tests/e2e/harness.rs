//! `cargo test --test cases`

use std::process::Command;

use crate::world::*;

fn cases(submission: &str, arguments: &[&str]) -> Run {
    let mut command = Command::new(env!("CARGO"));
    command.args(["test", "--offline", "--test=cases", "--"]).args(arguments).current_dir(REPOSITORY);
    run(command
        .env("TME_CACHE_DIR", cache())
        .env("TME_SUBMISSION", repository(&format!("submissions/expressions/{submission}"))))
}

#[test]
fn each_case_is_a_test_of_any_submission() {
    let name = "expressions::q6::static_scope::closure_outlives_its_let";
    assert_has(&cases("several-files", &["--list"]).ok(), &[name, "expressions::q6::static_scope::hidden_1"]);
    assert_has(&cases("several-files", &["--exact", name]).ok(), &[" 1 passed; 0 failed"]);
    assert_has(&cases("dynamic-scope.rs", &["q5"]).ok(), &[" 32 passed; 0 failed"]);
    let failed = cases("dynamic-scope.rs", &["--exact", name]);
    assert_ne!(failed.code, 0);
    assert_has(&failed.out, &[" 0 passed; 1 failed", "{| (let a = 7 in fun n -> a) 0 |}"]);
    assert_has(&cases("dynamic-scope.rs", &["q6::static_scope::hidden_2"]).out, &[" 0 passed; 1 failed"]);
}
