//! What `cargo test` says as a student goes from the starter to the solution.

use std::collections::BTreeSet;

use super::setup::{Lab, course, with_dynamic_scope};
use crate::world::*;

/// What follows the first `mark` in `text`.
fn after<'a>(text: &'a str, mark: &str) -> &'a str {
    let (_before, rest) = text.split_once(mark).unwrap();
    rest
}

#[test]
#[ignore = "slow"]
fn a_student_goes_from_red_to_green() {
    let world = course();
    let lab = Lab::new(&world, "expressions", &[]);
    let red = lab.cargo(&["test", "--locked"]);
    assert_eq!(red.code, 101, "{}", red.err);
    assert!(red.out.lines().count() < 25, "{}", red.out);
    assert!(!red.err.contains("warning"), "{}", red.err);
    let next = "Next: start q1 (Looking up a name) at the todo!() of src/lib.rs:17";
    assert_has(&red.out, &["not started", "Only the public cases ran", next]);

    let own_test = after(after(STARTER, "/// A test of your own"), "\n");
    lab.write("src/lib.rs", format!("{SOLUTION}\n{own_test}"));
    let green = lab.cargo(&["test"]).ok();
    assert_has(&green, &["test let_binds_its_name ... ok", "Total: 20 / 20", "`cargo lab pack`"]);
    lab.cargo(&["nextest", "run", "--locked", "q1::errors", "let_binds"]).ok();
    lab.cargo(&["clippy", "--locked", "--", "-Dwarnings"]).ok();
}

#[test]
#[ignore = "slow"]
fn a_known_mistake_comes_first_and_reaches_github() {
    let world = course();
    let lab = Lab::new(&world, "expressions", &[]);
    lab.write("src/lib.rs", with_dynamic_scope(SOLUTION, r#"dbg!(&x); println!("::error::x ##[x]"); "#));
    let dynamic = lab.cargo(&["test"]);
    assert_eq!(dynamic.code, 101);
    let diagnosis = "Your answers match a known mistake: dynamic scope";
    assert!(dynamic.out.trim_start().starts_with(diagnosis), "{}", dynamic.out);
    assert_has(&dynamic.out, &["Rule R17 is where", "&x = \"n\"", "more failing cases"]);

    let mut on_github = lab.command("cargo", &["test"]);
    on_github.env("GITHUB_ACTIONS", "true");
    on_github.env("TME_JUNIT", "junit.xml");
    on_github.env("GITHUB_STEP_SUMMARY", world.path("summary"));
    crate::formats::assert_only_annotations(&run(&mut on_github).out);
    assert_has(&lab.read("junit.xml"), &["<failure"]);
    assert_has(&world.read("summary"), &["## expressions: 18.75 / 20"]);
}

/// All that the name of a case and that of its test have in common.
fn letters(name: &str) -> String {
    name.to_lowercase().chars().filter(|letter| letter.is_alphanumeric()).collect()
}

#[test]
#[ignore = "slow"]
fn grading_fails_the_same_cases_and_a_skipped_one_is_no_failure() {
    let world = course();
    let lab = Lab::new(&world, "expressions", &[]);
    let endless = "if let Ou(..) = e { loop {} } if let Non(..) = e { return Self::eval_all(env, e) }";
    lab.write("src/lib.rs", evaluating(endless));
    let out = lab.cargo(&["test", "--", "--format=pretty"]).out;
    assert_has(&out, &["time limit", "stack overflow", "ignored (not run, since an earlier case"]);
    assert_has(&out, &["q8  Free variables", "2 / 2"]);
    let mut failed_here = BTreeSet::new();
    for test in out.lines().filter_map(|line| line.strip_suffix(" ... FAILED")) {
        let (_group, case) = test.rsplit_once("::").unwrap();
        failed_here.insert(letters(case));
    }

    lab.write("Cargo.toml", "nonsense");
    let results = world.tme(&["grade", "expressions", "expressions", "--format=json"]).json();
    let mut failed_at_grading = BTreeSet::new();
    for failure in failures(&results["submissions"][0]) {
        if let Some(case) = failure["case"].as_str()
            && failure["verdict"]["kind"] != "skipped"
        {
            failed_at_grading.insert(letters(case));
        }
    }
    assert_eq!(failed_here, failed_at_grading);
}

/// The test that ends `starter`, in a module of its own.
fn test_of(starter: &str, module: &str, sheet: &str) -> String {
    let test = after(starter, "#[test]");
    format!("#[cfg(test)] mod {module} {{ use {{super::Solution, {sheet}::*}}; #[test]{test} }}")
}

/// The argument in the README's "`cargo lab try '…'`".
fn example_to_try(readme: &str) -> &str {
    let quoted = after(readme, "cargo lab try '");
    let (example, _rest) = quoted.split_once("'`").unwrap();
    example
}

#[test]
#[ignore = "slow"]
fn each_starter_has_a_test_that_its_solution_passes_in_each_language() {
    for sheet in ["substitution", "pcf", "little", "machine"] {
        let world = World::without_mistakes(sheet);
        let lab = Lab::new(&world, sheet, &["--lang=fr"]);
        let english = world.read(&format!("exercises/{sheet}/starter.rs"));
        let french = world.read(&format!("exercises/{sheet}/starter.fr.rs"));
        assert_eq!(lab.read("src/lib.rs"), french);
        assert_has(&lab.cargo(&["test"]).out, &["vos propres tests : 0 / 1", "Total : 0 / 20"]);

        let solution = world.read(&format!("reference/{sheet}/solution.rs"));
        let tests = test_of(&english, "english", sheet) + &test_of(&french, "french", sheet);
        lab.write("src/lib.rs", solution + &tests);
        assert_has(&lab.cargo(&["test"]).ok(), &["vos propres tests : 2 / 2", "Total : 20 / 20"]);
        let readme = lab.read("README.md");
        assert_has(&lab.cargo(&["lab", "try", example_to_try(&readme)]).ok(), &["⇝"]);
    }
}
