//! `tme check`. The whole course is checked by `.ci/run`; these use one mistake and one variant.

use crate::world::*;

const EXTRA: &str = "exercises/expressions/cases/z.toml";
const MISTAKES: &str = "reference/expressions/mistakes.toml";

fn course() -> World {
    let world = World::course();
    let mistakes = r#"
        [[mistake]]
        name = "unlucky"
        rule = "R1"
        explanation = "One number is off. It should not be."
        edit = [{ find = "Ok(Vint(*n))", replace = "Ok(Vint(if *n == 131313 { 0 } else { *n }))" }]
        [[variant]]
        name = "plus-zero"
        edit = [{ find = "Ok( Vint(*n) )", replace = "Ok(Vint(*n + 0))" }]"#;
    world.write(MISTAKES, mistakes);
    let case = "name = 'needed'\ncall = 'eval_all [] {| 131313 |}'\nexpect = 'Vint 131313'";
    world.write(
        EXTRA,
        format!("question = 'q2'\n[[group]]\nname = 'extra'\npoints = 0\n[[group.case]]\n{case}\n"),
    );
    world
}

#[track_caller]
fn fails(world: &World, parts: &[&str]) {
    let checked = world.tme(&["check"]);
    assert_eq!(checked.code, 1, "{}{}", checked.out, checked.err);
    assert_has(&checked.out, parts);
}

#[test]
fn a_mistake_survives_once_its_case_is_removed() {
    let world = course();
    assert_has(
        &world.tme(&["check", "expressions"]).ok(),
        &["broken one for 1 of 1", "diagnosis is right for 1 of 1"],
    );
    std::fs::remove_file(world.path(EXTRA)).unwrap();
    fails(&world, &["`unlucky` survives"]);
}

#[test]
fn each_other_fault_is_named() {
    for (path, find, replace, message) in [
        (EXTRA, "'Vint 131313'", "'Vint 1'", "z.toml:6: `needed` expects Vint 1, but got: Vint 131313"),
        (EXTRA, "131313 |}", "let x = 131313 in x |}", "`needed` is not fair for q2"),
        (MISTAKES, "*n + 0", "n.abs()", "`plus-zero` gets"),
        (MISTAKES, "Ok( Vint(*n) )", "nowhere", "it matches 0"),
        (MISTAKES, "*n == 131313", "n == 1", "does not compile"),
        (
            "exercises/expressions/starter.rs",
            "todo!(\"question 1\")",
            "env.iter().find(|b| b.0 == x).map(|b| b.1.clone()).ok_or(Erreur::BadArg(x.into()))",
            "`starter.rs` gets 2 / 20",
        ),
        ("exercises/expressions/sheet.toml", "stack_mib = 16", "stack_mib = 4", "overflowed its stack"),
    ] {
        let world = course();
        world.edit(path, find, replace);
        fails(&world, &[message]);
    }
}

#[test]
fn bless_adds_expectations_and_nothing_else() {
    let world = course();
    let blessed = "\u{FEFF}# kept\r\nquestion = 'q2'\r\n[[group]]\r\nname = 'extra'\r\npoints = 0\r\n[[group.case]]\r\n  \
        call = 'eval_all [] {| 131313 |}'   # why\r\n  expect = 'Vint 131313'\r\n  name = 'needed'\r\n\r\n[[group]]\r\nname = 'more'\r\npoints = 0\r\n\
        case = [{ name = 'inline', call = 'eval_all [] {| zzz |}', expect = 'Error (Failure _)' }]\r\n";
    world.write(
        EXTRA,
        blessed.replace("  expect = 'Vint 131313'\r\n", "").replace(", expect = 'Error (Failure _)'", ""),
    );
    world.tme(&["check"]).refused(&["no `expect`", "--bless"]);
    assert_has(&world.tme(&["check", "--bless"]).ok(), &["+  expect = 'Vint 131313'"]);
    assert_eq!(world.read(EXTRA), blessed);
}

#[test]
fn stored_answers_spare_the_mistakes_builds_while_they_are_up_to_date() {
    let world = World::new();
    world.copy(repository("tests/e2e/stored/adjusted").as_ref(), ".");
    let (path, wrong) = ("reference/twice/answers.json", "out/sources/stray-kept");
    let diagnosis = || {
        world.tme(&["grade", "twice", wrong, "--format=json"]).json()["submissions"][0]["mistakes"]
            .to_string()
    };
    world.write(path, "damaged");
    assert_eq!(diagnosis(), "[\"forgets-zero\"]");
    assert_has(&world.tme(&["check"]).ok(), &["wrote reference/twice/answers.json"]);
    assert!(!world.tme(&["check"]).ok().contains("wrote"));

    // It is the file that is consulted, until the mistake's code changes.
    world.edit(path, "\"faults\":{\"", "\"faults\":{\"other");
    assert_eq!(diagnosis(), "[]");
    world.edit("reference/twice/mistakes.toml", "max(1)", "max(1u32)");
    assert_eq!(diagnosis(), "[\"forgets-zero\"]");
}

#[test]
fn edits_may_leave_brackets_open_until_the_last_and_may_reach_the_solutions_tests() {
    let world = World::sums();
    let solution = world.read("reference/sums/solution.rs");
    world.write("reference/sums/solution.rs", solution + "#[test] fn mine() { unique() }");
    let edits = "[[variant]]\nname = 'wrapped'\nedit = [
        { find = 'Self::eval(left) +', replace = '(Self::eval(left) +' },
        { find = 'unique()', replace = '' },
        { find = 'Self::eval(right)', replace = 'Self::eval(right))' },
    ]";
    world.write("reference/sums/mistakes.toml", edits);
    assert_has(&world.tme(&["check"]).ok(), &["1 variant"]);
}
