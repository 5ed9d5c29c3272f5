//! The sheet `scope`, and what a package needs in order to be a built-in sheet.

use std::fs;

use crate::lab::Lab;
use crate::world::*;

const STUDENTS_FILES: [&str; 5] = ["alpha.rs", "env.rs", "hoist.rs", "run.rs", "subst.rs"];

fn file(path: &str) -> String {
    fs::read_to_string(repository(path)).unwrap()
}

/// Writes the solved package in the folder `to`.
fn solve(world: &World, to: &str) {
    for name in STUDENTS_FILES {
        world.write(&format!("{to}/src/{name}"), file(&format!("reference/scope/solution/src/{name}")));
    }
}

/// Each call in a statement's examples. Its other lines are indented, and `⇝` comes before its answer.
fn examples(statement: &str) -> Vec<(String, String)> {
    let mut examples = Vec::new();
    let mut call = String::new();
    for line in statement.lines() {
        if let Some(answer) = line.strip_prefix("  ⇝ ") {
            examples.push((call.clone(), answer.to_owned()));
        } else if line.starts_with(' ') {
            call += &format!("\n{line}");
        } else {
            call = line.to_owned();
        }
    }
    examples
}

#[test]
fn the_examples_of_the_statement_come_out() {
    let english = examples(&file("exercises/scope/statement.md"));
    assert_eq!(english.len(), 15);
    assert_eq!(english, examples(&file("exercises/scope/statement.fr.md")));
    let world = World::new();
    for (call, answer) in english {
        let given = world.tme(&["eval", "scope", &call]).ok();
        // `tme eval` writes a tree with its constructors. The checker's cases cover those two examples.
        if !answer.starts_with("{|") {
            assert_eq!(given.trim_end(), answer);
        }
    }
}

#[test]
fn the_french_handout_is_in_french_and_fits_80_columns() {
    let world = World::new();
    world.tme(&["handout", "scope", "lab", "--lang", "fr"]).ok();
    for name in STUDENTS_FILES.into_iter().chain(["ast.rs", "lib.rs"]) {
        let handed_out = world.read(&format!("lab/src/{name}"));
        assert_eq!(handed_out, file(&format!("exercises/scope/starter.fr/src/{name}")));
    }
    let readme = world.read("lab/README.md");
    assert_has(&readme, &["portée statique"]);
    assert!(readme.lines().all(|line| line.chars().count() <= 80));
    assert!(!world.path("lab/sheet/starter.fr").exists());

    solve(&world, "lab");
    assert_has(&world.tme(&["grade", "scope", "lab"]).ok(), &["lab: 20 / 20"]);
}

#[test]
fn a_wrong_equivalence_does_not_excuse_a_capture() {
    let world = World::new();
    world.copy(repository("submissions/scope/captures-a-free-name").as_ref(), "fooling");
    let always_true = "use crate::ast::*; pub fn equivalent(_: &Expr, _: &Expr) -> bool { true }";
    world.write("fooling/src/alpha.rs", always_true);
    let feedback = world.tme(&["grade", "scope", "fooling"]).ok();
    assert_has(&feedback, &["q3 capture (S-rename): 0 / 2", "`y` must stay free, but a `let` captures it"]);
}

#[test]
fn a_new_course_has_the_whole_starter() {
    let world = World::new();
    world.tme(&["init", "course"]).ok();
    for path in ["starter/Cargo.toml", "starter/src/ast.rs", "starter.fr/src/ast.rs"] {
        let path = format!("exercises/scope/{path}");
        assert_eq!(world.read(&format!("course/{path}")), file(&path));
    }
}

#[test]
fn a_translated_starter_differs_only_by_its_comments() {
    let world = World::new();
    world.tme(&["new", "evens", "--package"]).ok();
    let original = world.read("exercises/evens/starter/src/sums.rs");
    let translated = "exercises/evens/starter.fr/src/sums.rs";

    world.write(translated, edited(&original, "&[i32]", "&[i64]"));
    world
        .tme(&["handout", "evens", "lab"])
        .refused(&["starter.fr/src/sums.rs:2", "Translate the comments alone"]);
    world.write(translated, "/// Rien.");
    world.tme(&["check"]).refused(&["starter.fr/src/sums.rs:1", "Translate the comments alone"]);

    world.write(translated, edited(&original, "The sum", "La somme"));
    world.write("exercises/evens/starter.fr/Cargo.toml", "");
    assert_has(&world.tme(&["check"]).ok(), &["nothing reads exercises/evens/starter.fr/Cargo.toml"]);

    world.write("exercises/evens/starter.fr/src/sommes.rs", "");
    world.tme(&["check"]).refused(&["translates nothing: there is no exercises/evens/starter/src/sommes.rs"]);
}

#[test]
fn a_new_package_works_and_says_what_its_calls_do_not_reach() {
    let world = World::new();
    // Cargo takes no package of this name.
    world.tme(&["new", "2nd-lab", "--package"]).ok();
    let solution = "reference/2nd-lab/solution/src/sums.rs";
    world.edit(
        solution,
        "    numbers.iter()",
        "    if numbers.len() > 1 << 20 { return 0; }\n    numbers.iter()",
    );
    let fairness =
        "use crate::calls::Call; pub fn fair(_: &str, Call::sum_of_evens(_): &Call) -> bool { true }";
    world.write("reference/2nd-lab/fairness.rs", fairness);
    let review = world.tme(&["check"]).ok();
    assert_has(&review, &["no call reaches this code", "sums.rs:2: the branch `if numbers.len() > 1 << 20`"]);
}

#[test]
fn a_function_of_the_same_name_does_not_make_another_sheets_work_its_own() {
    let world = World::new();
    let work = repository("submissions/pcf/complete.rs");
    for wrong_sheet in ["scope", "little"] {
        world.tme(&["grade", wrong_sheet, &work]).refused(&["written for the sheet `pcf`"]);
    }
}

#[test]
fn a_leak_out_of_a_block_is_blamed_on_the_rule_for_blocks() {
    let world = World::new();
    solve(&world, "leaky");
    let leak = "let next_cell = self.cells.len();
        self.exec(scope, c1)?;
        let mut scope = scope.clone();
        if let Cmd::Local(x, ..) = &**c1 { scope.variables.push((x, next_cell)) }
        let scope = &scope;";
    world.edit("leaky/src/run.rs", "self.exec(scope, c1)?;", leak);
    let feedback = world.tme(&["grade", "scope", "leaky"]).ok();
    assert_has(&feedback, &["Your code for BLOCK is where this goes wrong."]);
    assert!(!feedback.contains("Look first"), "{feedback}");
    assert_has(&feedback, &["leaky: 17 / 20"]);
}

/// `scope`, with only one question, in Rust's notation.
fn in_rust_notation() -> World {
    let world = World::new();
    world.copy(repository("exercises/scope/starter").as_ref(), "exercises/scope/starter");
    world.write("exercises/scope/syntax.rs", file("exercises/scope/syntax.rs"));
    solve(&world, "reference/scope/solution");
    let cases = r#"question = "q1"
        [[group]]
        name = "all"
        points = 20
        [[group.case]]
        name = "a sum"
        call = 'subst::subst("x", &{| 1 |}, &{| x + y |})'
        expect = '{| 1 + y |}'"#;
    world.write("exercises/scope/cases/q1.toml", cases);
    world
}

const QUOTED_CALL: &str = r#"subst::subst("x", &{| 1 |}, &{| x + y |})"#;

fn without_substitution() -> String {
    edited(&file("reference/scope/solution/src/subst.rs"), "s.clone(),", "e.clone(),")
}

#[test]
fn feedback_has_quotations_in_rusts_notation() {
    let world = in_rust_notation();
    solve(&world, "wrong");
    world.write("wrong/src/subst.rs", without_substitution());
    let feedback = world.tme(&["grade", "scope", "wrong"]).ok();
    assert_has(&feedback, &[QUOTED_CALL, "expected  {| 1 + y |}", "actual    {| x + y |}"]);
    assert_has(&world.tme(&["eval", "scope", QUOTED_CALL]).ok(), &["Binop(Add, Int(1), Var(\"y\"))"]);
}

#[test]
fn a_finding_in_rusts_notation_is_named_without_quotations() {
    let world = in_rust_notation();
    world.edit("exercises/scope/cases/q1.toml", "points = 20", "points = 20\ngenerated = 50");
    solve(&world, "wrong");
    world.edit("wrong/src/subst.rs", "Expr::Int(*n),", "Expr::Int(n ^ 1),");
    let results = world.tme(&["grade", "scope", "wrong", "--format=json"]).json();
    let finding = &results["submissions"][0]["findings"][0];
    assert_has(finding["call"].as_str().unwrap(), &["&Int(0))"]);
    assert_has(finding["failure"]["call"].as_str().unwrap(), &["&{| 0 |})"]);
}

#[test]
#[ignore = "slow"]
fn a_quotation_in_rusts_notation_can_be_pasted_back() {
    let world = in_rust_notation();
    let lab = Lab::new(&world, "scope", &[]);
    lab.write("src/subst.rs", without_substitution());
    assert_has(&lab.cargo(&["test"]).out, &[QUOTED_CALL]);
    let shown = lab.cargo(&["lab", "try", QUOTED_CALL]).ok();
    assert_has(&shown, &[&format!("{QUOTED_CALL} ⇝ {{| x + y |}}")]);
}

#[test]
fn typos_in_a_call_are_told_in_french() {
    let world = World::new();
    let typos = [
        ("env::lookup [(\"x\", 1), 2] \"x\"", "il faut ici `;` ou `]`, et non `,`"),
        ("env::eval [", "il faut ici un terme, mais le texte s'arrête"),
        ("env::eval [] {| 1", "il manque un `|}`"),
        ("env::eval [] {| 1 + |}", "le texte s'arrête trop tôt"),
        ("env::lookup [] \"x", "cette chaîne n'est jamais refermée"),
    ];
    for (call, message) in typos {
        world.tme(&["eval", "scope", call, "--lang", "fr"]).refused(&[message, "<appel>"]);
    }
}

#[test]
fn code_that_was_only_mended_is_not_said_to_be_cut() {
    let world = World::new();
    solve(&world, "mended");
    world.edit("mended/src/env.rs", "Ok(*n),\n        // VAR", "Ok(n),\n        // VAR");
    let feedback = world.tme(&["grade", "scope", "mended"]).ok();
    assert_has(&feedback, &["It was mended, then graded in full.", "mended: 20 / 20"]);
}

#[test]
#[ignore = "slow"]
fn the_checker_runs_beside_a_compile_error() {
    let world = World::new();
    let lab = Lab::new(&world, "scope", &["--lang", "fr"]);
    solve(&world, "scope");
    for filter in ["S-rename", "q3 capture (S-rename)"] {
        assert_has(&lab.cargo(&["test", filter]).ok(), &["Substitution sans capture"]);
    }
    world.edit("scope/src/env.rs", "Ok(*n),\n        // VAR", "Ok(n),\n        // VAR");
    assert_has(&lab.cargo(&["lab", "pack"]).ok(), &["Elle obtient 20 / 20"]);
    lab.write("src/hoist.rs", "");
    assert_has(&lab.cargo(&["lab", "pack"]).ok(), &["Elle obtient 20 / 20"]);
}
