//! What is true of `cargo test` in any Rust project stays true in a handout.

use super::setup::{Lab, course};
use crate::world::*;

#[track_caller]
fn assert_lacks(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(!text.contains(part), "`{part}` is in:\n{text}");
    }
}

#[test]
#[ignore = "slow"]
fn unfinished_work_filters_and_prints() {
    let world = course();
    let lab = Lab::new(&world, "expressions", &[]);
    let unfinished = r#"if let Cste(n) = e { println!("met {n}") }
if let Nom(_) | Div(..) = e { println!("early"); todo!() }"#;
    lab.write("src/lib.rs", evaluating(unfinished));
    let partly = lab.cargo(&["test", "q2"]).out;
    assert_has(&partly, &["q2  Arithmetic: 24 of 66 cases pass"]);
    assert_has(&partly, &["reached a todo!() at src/lib.rs:", "| if let Nom(_) | Div(..)"]);
    assert_lacks(&partly, &[" 0 passed", "... ok", "met "]);
    for option in ["--nocapture", "--no-capture", "--show-output"] {
        assert_has(&lab.cargo(&["test", "--", option, "q2"]).out, &["----\nmet ", "----\nearly"]);
    }
    let pretty = lab.cargo(&["test", "--", "--format=pretty", "--nocapture", "q2"]).out;
    assert_has(&pretty, &["----\nmet ", "running 66 tests", "24 passed; 42 failed", "24 of 66 cases pass"]);
    let json = lab.cargo(&["test", "--", "--format=json", "--nocapture", "q2"]);
    assert!(json.out.lines().all(|line| line.starts_with('{')), "{}", json.out);
    assert_has(&json.err, &["----\nmet "]);

    let several = lab.cargo(&["test", "--", "valeur_de", "q8"]).ok();
    assert_has(&several, &["q1::", "q8::"]);
    assert_lacks(&several, &["q2", "Total"]);
    for unknown in ["q66", "Q6"] {
        let refused = lab.cargo(&["test", unknown]);
        refused.refused(&[&format!("No test matches `{unknown}`"), "q6  Functions", "valeur_de"]);
    }
    lab.cargo(&["test", "--", "--lang=fr", "q66"]).refused(&["Aucun test ne correspond à `q66`"]);
}

#[test]
#[ignore = "slow"]
fn a_backtrace_shows_the_lines_that_led_to_a_panic() {
    let world = course();
    let lab = Lab::new(&world, "expressions", &[]);
    let deep = "fn inner(n: i64) -> i64 {\n[n, i64::MAX].iter().sum() }\nfn outer(n: i64) -> i64 {\n1 + inner(n) }\n";
    lab.write("src/lib.rs", evaluating("if let Cste(n @ 1..) = e { outer(*n); }") + deep);
    let short = lab.cargo(&["test", "q2"]).out;
    assert_has(&short, &["| [n, i64::MAX].iter().sum() }"]);
    assert_lacks(&short, &["| 1 + inner(n)"]);
    let traced = run(lab.command("cargo", &["test", "q2"]).env("RUST_BACKTRACE", "1")).out;
    assert_has(&traced, &["| 1 + inner(n)", "outer(*n);"]);
}

/// A case whose right answer is `Vint 42`.
fn case(name: &str, expect: &str) -> String {
    let call = "eval_all [] {| let zz = 41 in zz + 1 |}";
    format!("[[case]]\nname = '{name}'\ncall = '{call}'\nexpect = '{expect}'\n")
}

#[test]
#[ignore = "slow"]
fn own_tests_and_cases_never_hide_the_report() {
    let world = course();
    let lab = Lab::new(&world, "expressions", &[]);
    let tests = r#"
        #[test] fn wrong() { assert_eq!(1, 2) }
        #[test] #[ignore] fn later() {}
        #[test] #[should_panic] fn lists() {
            assert!(Env::from([]).is_empty() && Env::from(vec![]).len() == 0);
            println!("seen");
            panic!()
        }"#;
    lab.write("src/lib.rs", short_solution() + tests);
    lab.write("sheet/cases/mine.toml", case("right", "Vint 42") + &case("off", "Vint 43"));
    let all = lab.cargo(&["test"]);
    assert_eq!(all.code, 101);
    assert_has(&all.out, &["test wrong ... FAILED", "left: 1", "later ... ignored"]);
    assert_has(&all.out, &["own::mine::right ... ok", "own::mine::off ... FAILED"]);
    assert_has(&all.out, &["{| let zz = 41 in zz + 1 |}", "Total: 20 / 20"]);
    assert_has(&lab.cargo(&["test", "--", "--nocapture", "lists"]).ok(), &["test lists ... ok", "seen"]);
    assert_eq!(lab.cargo(&["test", "--", "--list", "--ignored"]).ok(), "later: test\n");
    assert_has(&lab.cargo(&["test", "--", "--ignored"]).ok(), &["test later ... ok", " 1 passed; 0 failed"]);

    lab.write("sheet/cases/mine.toml", case("odd", "Vnit 1"));
    assert_has(
        &lab.cargo(&["test"]).out,
        &["sheet/cases/mine.toml:4", "`Vnit` is not a constructor", "Total: 20 / 20"],
    );
}

#[test]
#[ignore = "slow"]
fn a_changed_handout_is_told_and_blames_no_code() {
    let world = course();
    let lab = Lab::new(&world, "expressions", &[]);
    lab.write("src/lib.rs", short_solution());
    lab.write("sheet/cases/q1.toml", lab.read("sheet/cases/q1.toml").replace('\n', "\r\n"));
    lab.write(
        "sheet/cases/q2.toml",
        edited(&lab.read("sheet/cases/q2.toml"), "expect = 'Vint ", "expect = 'Vint 9"),
    );
    std::fs::remove_file(world.path("expressions/sheet/cases/q3.toml")).unwrap();
    let told = lab.cargo(&["test"]).ok();
    assert_has(
        &told,
        &[
            "sheet/cases/q2.toml differs from the handout",
            "copy .tme/sheet/cases/q2.toml",
            "q3.toml is missing",
            "Total: 20 / 20",
        ],
    );
    assert_lacks(&told, &["q1.toml"]);
}

#[test]
#[ignore = "slow"]
fn cargos_other_commands_work_and_an_added_crate_is_refused() {
    let world = course();
    let lab = Lab::new(&world, "expressions", &[]);
    lab.write("src/lib.rs", short_solution() + "fn unused() {}");
    assert_has(&lab.cargo(&["check"]).err, &["--> src/lib.rs:"]);
    let test = r#"
        use expressions::*;
        #[test] fn apart() { assert!(solution::Solution::list_var_libres(&tme::read("{| 1 |}")).is_empty()) }"#;
    lab.write("tests/mine.rs", test);
    assert_has(&lab.cargo(&["test", "--test=mine"]).ok(), &["apart ... ok"]);
    let documented = lab.cargo(&["doc"]);
    assert_lacks(&documented.err, &["tme-grader"]);
    documented.ok();

    world.write("other/Cargo.toml", "[package]\nname = 'other'\nedition = '2024'");
    world.write("other/src/lib.rs", "pub fn f() {}");
    lab.cargo(&["add", "--path", "../other"]).ok();
    lab.write("src/lib.rs", short_solution() + "pub use other::f;");
    let refused = lab.cargo(&["test"]);
    assert_ne!(refused.code, 0);
    assert!(refused.err.lines().count() < 30, "{}", refused.err);
    let rule = "Only `std` and the sheet's API are available";
    assert_eq!(refused.err.matches(rule).count(), 1, "{}", refused.err);
}
