//! A fault in the course is an error with its file, its line and an excerpt.

use crate::world::*;

const FILE: &str = "exercises/expressions/cases/z.toml";
const CASES: &str = r#"question = "q9"
[define]
one = 'Cste 1'
[[group]]
name = "extra é"
rule = "R1"
[[group.case]]
name = "first"
call = 'eval_all [] one'
expect = 'Vint 1'
[[group.case]]
name = "second"
call = 'eval_all [] {| 2 |}'
expect = 'Vint 2'
"#;

fn grade(world: &World) -> Run {
    world.tme(&["grade", "expressions", "reference/expressions/solution.rs"])
}

#[test]
fn each_fault_is_located() {
    let world = World::course();
    let deep = format!("{}Cste 1{}", "Non (".repeat(100_000), ")".repeat(100_000));
    let doubling = String::from_iter((1..40).map(|n| format!("d{n} = '(d{0}, d{0})'\n", n - 1)));
    for (find, replace, line, message) in [
        ("[[group]]", "[[group]", 4, "expected `]`"),
        ("rule =", "rul =", 6, "unknown field `rul`"),
        ("\"R1\"", "\"R99\"", 6, "unknown rule `R99`"),
        ("\"q9\"", "\"q10\"", 1, "unknown question `q10`"),
        ("\"q9\"", "\"q1\"", 5, "has no `points`"),
        ("rule = \"R1\"", "points = 0.333", 6, "two decimals"),
        ("[] one", "[] two", 9, "unknown name `two`"),
        ("eval_all [] one", "eval [] one", 9, "unknown function `eval`"),
        ("[] one", "[] (one", 9, "expected `,` or `)`"),
        ("[] one", "[] _", 9, "cannot hold `_`"),
        ("[] one", "[(1, Vint 1)] one", 9, "expected a string, found `1`"),
        ("'Vint 1'", "'Vint true'", 10, "expected an integer, found `true`"),
        ("'Vint 1'", "'Cste 1'", 10, "not a constructor of `Valeur`"),
        ("expect = 'Vint 1'", "", 8, "no `expect`"),
        ("{| 2 |}", "{| 2 + |}", 13, "expected an expression"),
        ("\"second\"", "\"first\"", 12, "duplicate case `first`"),
        ("{| 2 |}", "{| 1 |}", 12, "has the same call"),
        ("Cste 1", &deep, 3, "nested more than 1000 deep"),
        ("one = 'Cste 1'", &format!("d0 = '1'\n{doubling}"), 22, "more than 1000000 nodes"),
    ] {
        world.write(FILE, edited(CASES, find, replace));
        grade(&world).refused(&[&format!("{FILE}:{line}:"), message, "^"]);
    }
}

#[test]
fn points_must_add_up() {
    let world = World::course();
    world.write(FILE, edited(&edited(CASES, "q9", "q1"), "rule = \"R1\"", "points = 1"));
    grade(&world).refused(&["sheet.toml:", "add up to 3, not 2", "z.toml:5: 1"]);
    world.edit("exercises/expressions/sheet.toml", "points = 20", "points = 21");
    grade(&world).refused(&["sheet.toml:2:", "add up to 20, not 21"]);
}

#[test]
fn encodings_and_line_ends_read_the_same() {
    let world = World::course();
    world.write(FILE, CASES);
    // Only a group that fails is named.
    world.write("lib.rs", evaluating("if *e == Cste(2) && env.uncons().is_none() { return Ok(Vint(3)) }"));
    let grade = |world: &World| world.tme(&["grade", "expressions", "lib.rs"]);
    let expected = grade(&world).ok();
    assert_has(&expected, &["extra é"]);
    let windows = format!("\u{FEFF}{}", CASES.replace('\n', "\r\n"));
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    for bytes in [
        windows.clone().into_bytes(),
        utf16(&windows, u16::to_le_bytes),
        utf16(&windows, u16::to_be_bytes),
        utf16(CASES, u16::to_le_bytes),
        CASES.chars().map(|c| c as u8).collect(),
    ] {
        world.write(FILE, bytes);
        assert_eq!(grade(&world).ok(), expected);
    }
}

#[test]
fn a_reference_that_does_not_compile_is_no_zero() {
    let world = World::course();
    world.edit("reference/expressions/solution.rs", "Ok(Vint(*n))", "Ok(Vint(n))");
    grade(&world).refused(&["does not compile", "reference/expressions/solution.rs:23"]);
}
