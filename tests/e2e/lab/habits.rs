//! What is true of `cargo test` in any Rust project stays true in a handout.

use super::{Lab, course};
use crate::world::*;

#[test]
#[ignore = "slow"]
fn unfinished_work_filters_and_prints() {
    let world = course();
    let lab = Lab::new(&world, "expressions", &[]);
    lab.write("src/lib.rs", evaluating("if let Cste(n) = e { println!(\"met {n}\") }\nif let Nom(_) | Div(..) = e { println!(\"early\"); todo!() }"));
    let partly = lab.cargo(&["test", "q2"]).out;
    assert_has(
        &partly,
        &[
            "q2  Arithmetic: 24 of 66 cases pass",
            "reached a todo!() at src/lib.rs:",
            "| if let Nom(_) | Div(..)",
        ],
    );
    assert!(
        !partly.contains(" 0 passed") && !partly.contains("... ok") && !partly.contains("met "),
        "{partly}"
    );
    for option in ["--nocapture", "--no-capture", "--show-output"] {
        assert_has(&lab.cargo(&["test", "--", option, "q2"]).out, &["----\nmet ", "----\nearly"]);
    }
    let several = lab.cargo(&["test", "--", "valeur_de", "q8"]).ok();
    assert!(
        several.contains("q1::")
            && several.contains("q8::")
            && !several.contains("q2")
            && !several.contains("Total"),
        "{several}"
    );
    for unknown in ["q66", "Q6"] {
        let refused = lab.cargo(&["test", unknown]);
        assert!(refused.code != 0);
        assert_has(&refused.err, &[&format!("No test matches `{unknown}`"), "q6  Functions", "valeur_de"]);
    }

    let deep = "fn inner(n: i64) -> i64 {\n[n, i64::MAX].iter().sum() }\nfn outer(n: i64) -> i64 {\n1 + inner(n) }\n";
    lab.write("src/lib.rs", evaluating("if let Cste(n @ 1..) = e { outer(*n); }") + deep);
    let (short, traced) = (
        lab.cargo(&["test", "q2"]).out,
        run(lab.command("cargo", &["test", "q2"]).env("RUST_BACKTRACE", "1")).out,
    );
    assert!(short.contains("| [n, i64::MAX].iter().sum() }") && !short.contains("| 1 + inner(n)"), "{short}");
    assert_has(&traced, &["| 1 + inner(n)", "outer(*n);"]);
}

#[test]
#[ignore = "slow"]
fn own_tests_and_cases_never_hide_the_report() {
    let world = course();
    let lab = Lab::new(&world, "expressions", &[]);
    let tests = "#[test] fn wrong() { assert_eq!(1, 2) } #[test] #[ignore] fn later() {}
        #[test] #[should_panic] fn lists() { assert!(Env::from([]).is_empty() && Env::from(vec![]).len() == 0); println!(\"seen\"); panic!() }";
    lab.write("src/lib.rs", short_solution() + tests);
    let case = |name: &str, expect: &str| {
        format!(
            "[[case]]\nname = '{name}'\ncall = 'eval_all [] {{| let zz = 41 in zz + 1 |}}'\nexpect = '{expect}'\n"
        )
    };
    lab.write("sheet/cases/mine.toml", case("right", "Vint 42") + &case("off", "Vint 43"));
    let all = lab.cargo(&["test"]);
    assert!(all.code != 0);
    let lines = [
        "test wrong ... FAILED",
        "left: 1",
        "later ... ignored",
        "own::mine::right ... ok",
        "own::mine::off ... FAILED",
    ];
    assert_has(&all.out, &[&lines[..], &["{| let zz = 41 in zz + 1 |}", "Total: 20 / 20"]].concat());
    assert_has(&lab.cargo(&["test", "--", "--nocapture", "lists"]).ok(), &["test lists ... ok", "seen"]);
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
    assert!(!told.contains("q1.toml"), "{told}");

    lab.write("src/lib.rs", short_solution() + "fn unused() {}");
    assert_has(&lab.cargo(&["check"]).err, &["--> src/lib.rs:"]);
    lab.write("tests/mine.rs", "use expressions::*; #[test] fn apart() { assert!(solution::Solution::list_var_libres(&tme::read(\"{| 1 |}\")).is_empty()) }");
    assert_has(&lab.cargo(&["test", "--test=mine"]).ok(), &["apart ... ok"]);
    let documented = lab.cargo(&["doc"]);
    assert!(documented.code == 0 && !documented.err.contains("tme-grader"), "{}", documented.err);
    world.write("other/Cargo.toml", "[package]\nname = 'other'\nedition = '2024'");
    world.write("other/src/lib.rs", "pub fn f() {}");
    lab.cargo(&["add", "--path", "../other"]).ok();
    lab.write("src/lib.rs", short_solution() + "pub use other::f;");
    let refused = lab.cargo(&["test"]);
    assert!(refused.code != 0 && refused.err.lines().count() < 30, "{}", refused.err);
    assert_eq!(
        refused.err.matches("Only `std` and the sheet's API are available").count(),
        1,
        "{}",
        refused.err
    );
}
