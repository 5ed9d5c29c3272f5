//! Writing a sheet: `tme new`, the guide, and checkers.

use std::fs;

use crate::world::*;

#[test]
fn the_guide_works_word_for_word() {
    let (world, guide) = (World::new(), fs::read_to_string(repository("docs/authoring.md")).unwrap());
    let mut printed = String::new();
    for block in guide.split("```").skip(1).step_by(2) {
        let (info, body) = block.split_once('\n').unwrap();
        match info.split_once(' ') {
            Some((_, path)) => world.write(path, body),
            None if info == "sh" => {
                let words = body.lines().map(|line| line.split(' ').skip(1).collect::<Vec<_>>());
                printed.extend(words.map(|words| world.tme(&words).ok()));
            }
            None => {}
        }
    }
    assert_has(
        &printed,
        &["+expect = \"[(0, 'c'), (1, 'b'), (1, 'a')]\"", "200 generated", "for 1 of 1", "mutant"],
    );
    assert!(!printed.contains("warning"), "{printed}");
    assert_has(
        &printed,
        &["2 public, 1 hidden", "tests = [\"centuries::*\"]", "4 public, 1 hidden, 100 generated"],
    );
    assert_has(&world.read("dates-lab/tests/centuries.rs"), &["most_are_short"]);
    assert_has(&world.read("lab/src/lib.rs"), &["pub fn sort"]);
    world.write(
        "lib.rs",
        edited(&world.read("reference/counter/solution.rs"), "std::mem::take(&mut self.0)", "self.0"),
    );
    assert_has(&world.tme(&["grade", "counter", "lib.rs"]).ok(), &["run(vec![Add(1), Take, Take])"]);

    let solution = world.read("reference/sorting/solution.rs");
    world.write("drops.rs", edited(&solution, "sorted.sort_by_key", "sorted.dedup(); sorted.sort_by_key"));
    assert_has(
        &world.tme(&["grade", "sorting", "drops.rs"]).ok(),
        &["cost you nothing", "sort(&[(0, 'a'), (0, 'a')])", "drops: 20 / 20"],
    );
}

#[test]
fn a_sheet_needs_only_its_api_starter_solution_and_cases() {
    let world = World::sums();
    for optional in ["exercises/sums/sheet.toml", "exercises/sums/statement.md", "reference/sums/seed.toml"] {
        fs::remove_file(world.path(optional)).unwrap();
    }
    world.tme(&["check"]).ok();
    world.tme(&["handout", "sums", "lab"]).ok();
    assert_has(&world.tme(&["grade", "sums", "reference/sums/solution.rs"]).ok(), &["solution: 20 / 20"]);
    world.tme(&["new", "even-sums"]).ok();
    let checked = world.tme(&["check", "even-sums"]).ok();
    assert_has(&checked, &["4 public", "200 generated"]);
    assert!(!checked.contains("warning"), "{checked}");
    world.tme(&["new", "sums"]).refused(&["exercises/sums", "already"]);
    world.tme(&["new", "my sheet"]).refused(&["cannot name a sheet"]);
}

/// `double n` is any expression whose value is twice `n`.
fn with_checker(folder: &str) -> (World, String) {
    let world = World::sums();
    let function = "fn double(n: i64) -> Expr";
    world.edit("exercises/sums/api.rs", "-> i64;", &format!("-> i64; {function};"));
    for (path, body) in
        [("exercises/sums/starter.rs", "todo!()"), ("reference/sums/solution.rs", "Expr::Int(2 * n)")]
    {
        world.edit(path, "fn eval", &format!("{function} {{ {body} }} fn eval"));
    }
    let compare = "[compare]\nchecked = ['double']\nchecker_uses = ['eval']\n[[question]]";
    world.edit("exercises/sums/sheet.toml", "[[question]]", &format!("[limits]\ntime_ms = 100\n{compare}"));
    let case = "[[group.case]]\nname = 'three'\ncall = 'double 3'\n[[group.case]]";
    world.edit("exercises/sums/cases/q1.toml", "[[group.case]]", case);
    let check = "use sums::{calls::Call, *}; use tme_runtime::{Data, Term};
        pub fn check<S: Lab>(call: &Call, answer: &Term) -> Result<(), String> {
            let Call::double(n) = call else { unreachable!() };
            match S::eval(&Expr::from_term(answer).unwrap()) {
                100 => loop {},
                101 => panic!(\"a bug in the checker\"),
                value if value == 2 * n => Ok(()),
                value => Err(format!(\"its value is {value}\")),
            }
        }";
    world.write(&format!("{folder}/sums/check.rs"), check);
    let solution = world.read("reference/sums/solution.rs");
    (world, solution)
}

#[test]
fn a_checker_judges_by_behaviour_and_explains() {
    let (world, solution) = with_checker("reference");
    world.tme(&["check"]).ok();
    let grade = |answer| {
        world.write("lib.rs", edited(&solution, "Expr::Int(2 * n)", answer));
        world.tme(&["grade", "sums", "lib.rs"])
    };
    assert_has(&grade("Expr::Add(Expr::Int(n).into(), Expr::Int(n).into())").ok(), &["lib: 20 / 20"]);
    assert_has(&grade("Expr::Int(n)").ok(), &["wrong behaviour", "rejected: its value is 3", "lib: 0 / 20"]);
    assert_has(&grade("Expr::Int(100)").ok(), &["does not end", "lib: 0 / 20"]);
    assert_has(&grade("Expr::Int(101)").err, &["has no mark", "a bug in the checker"]);

    world.edit("exercises/sums/cases/q1.toml", "'double 3'", "'double 3'\nexpect = 'Int 6'");
    world.tme(&["check"]).refused(&["remove `expect`"]);
}

#[test]
#[ignore = "slow"]
fn a_handout_runs_a_public_checker_on_the_students_own_code() {
    let (world, solution) = with_checker("exercises");
    world.tme(&["handout", "sums", "lab"]).ok();
    let test = |source: &str| {
        world.write("lab/src/lib.rs", source);
        world.handout_test("lab", &["three"])
    };
    assert_has(&test(&solution).ok(), &["three ... ok"]);
    assert_has(&test(&edited(&solution, "2 * n", "n")).out, &["FAILED", "rejected: its value is 3"]);
    assert_has(&test(&edited(&solution, ") + Self", ") - Self")).ok(), &["checked at grading"]);

    fs::rename(world.path("exercises/sums/check.rs"), world.path("reference/sums/check.rs")).unwrap();
    world.tme(&["handout", "sums", "lab", "--update"]).ok();
    assert_has(&test(&solution).ok(), &["checked at grading"]);
    let whole_run = crate::lab::Lab::open(&world, "lab").cargo(&["test"]).out;
    assert_has(&whole_run, &["Total: between 0 and 20 out of 20. 1 case cannot be checked here"]);
}
