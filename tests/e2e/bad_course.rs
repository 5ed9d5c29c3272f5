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
    let doubling: String = (1..40).map(|n| format!("d{n} = '(d{0}, d{0})'\n", n - 1)).collect();
    let doubling = format!("d0 = '1'\n{doubling}");
    let faults = [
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
        ("one = 'Cste 1'", &doubling, 22, "more than 1000000 nodes"),
    ];
    for (find, replace, line, message) in faults {
        world.write(FILE, edited(CASES, find, replace));
        grade(&world).refused(&[&format!("{FILE}:{line}:"), message, "^"]);
    }
}

#[test]
fn points_must_add_up() {
    let world = World::course();
    world.write(FILE, edited(CASES, "q9", "q1"));
    world.edit(FILE, "rule = \"R1\"", "points = 1");
    grade(&world).refused(&["sheet.toml:", "add up to 3, not 2", "z.toml:5: 1"]);
    world.edit("exercises/expressions/sheet.toml", "points = 20", "points = 21");
    grade(&world).refused(&["sheet.toml:2:", "add up to 20, not 21"]);
}

fn utf16(text: &str, write_unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(write_unit).collect()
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
    let latin_1 = CASES.chars().map(|character| character as u8).collect();
    let encodings = [
        windows.clone().into_bytes(),
        utf16(&windows, u16::to_le_bytes),
        utf16(&windows, u16::to_be_bytes),
        utf16(CASES, u16::to_le_bytes),
        latin_1,
    ];
    for bytes in encodings {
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

#[cfg(unix)]
mod links {
    use std::fs;
    use std::os::unix::fs::symlink;

    use crate::world::*;

    fn grade(world: &World) -> Run {
        world.tme(&["grade", "sums", "reference/sums/solution.rs"])
    }

    /// Moves a file or a folder, and leaves a link to it in its place.
    fn move_and_link(world: &World, from: &str, to: &str) {
        fs::rename(world.path(from), world.path(to)).unwrap();
        symlink(world.path(to), world.path(from)).unwrap();
    }

    #[test]
    fn links_to_files_and_folders_are_followed() {
        let world = World::sums();
        let expected = grade(&world).ok();
        move_and_link(&world, "exercises/sums/sheet.toml", "moved-sheet.toml");
        move_and_link(&world, "exercises/sums/cases", "moved-cases");
        move_and_link(&world, "reference/sums", ".moved-reference");
        assert_eq!(grade(&world).ok(), expected);
    }

    #[test]
    fn a_hidden_link_is_ignored_wherever_it_leads() {
        let world = World::sums();
        let expected = grade(&world).ok();
        symlink("nowhere", world.path("exercises/sums/cases/.#q1.toml")).unwrap();
        symlink("..", world.path("exercises/sums/cases/.up")).unwrap();
        symlink(".itself", world.path("exercises/sums/.itself")).unwrap();
        assert_eq!(grade(&world).ok(), expected);
    }

    #[test]
    fn a_link_to_a_folder_that_holds_it_is_named() {
        let world = World::sums();
        symlink("..", world.path("exercises/sums/cases/up")).unwrap();
        grade(&world).refused(&["exercises/sums/cases/up: it leads back to", "in a loop of links"]);
    }

    #[test]
    fn a_link_to_itself_is_named() {
        let world = World::sums();
        symlink("q2.toml", world.path("exercises/sums/cases/q2.toml")).unwrap();
        grade(&world).refused(&["cases/q2.toml: it is a link to q2.toml: Too many levels of symbolic links"]);
    }

    #[test]
    fn a_link_that_leads_nowhere_is_named() {
        let world = World::sums();
        symlink("gone.toml", world.path("exercises/sums/cases/q2.toml")).unwrap();
        grade(&world).refused(&["cases/q2.toml: it is a link to gone.toml: No such file"]);
    }
}
