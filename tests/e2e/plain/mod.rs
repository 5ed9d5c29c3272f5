//! Sheets in ordinary Rust: a starter, a solution and a short case file.

mod drivers;
mod weak_cases;
mod with_api;

use std::fs;

use crate::world::*;

const GENERATED: &str = "question = 'q1'\n[[group]]\nname = 'all'\npoints = 20\ngenerated = 100\n";

pub fn add_sheet(world: &World, name: &str, starter: &str, solution: &str, cases: &str) {
    world.write(&format!("exercises/{name}/starter.rs"), starter);
    world.write(&format!("exercises/{name}/cases/q1.toml"), cases);
    world.write(&format!("reference/{name}/solution.rs"), solution);
}

/// `solution`, with `todo!()` for the body of each public function and method.
pub fn stub(solution: &str) -> String {
    let (mut stub, mut lines) = (String::new(), solution.lines());
    while let Some(mut line) = lines.next() {
        if let Some((indent, _)) = line.split_once("pub fn").filter(|(before, _)| before.trim().is_empty()) {
            while !line.ends_with('{') {
                stub += line;
                line = lines.next().unwrap();
            }
            stub += &format!("{line} todo!() }}\n");
            lines.find(|line| *line == format!("{indent}}}"));
        } else {
            stub += &format!("{line}\n");
        }
    }
    stub
}

fn exercise(name: &str, cases: &str) -> (World, String) {
    let (world, solution) = (
        World::new(),
        fs::read_to_string(repository(&format!("tests/e2e/plain/exercises/{name}.rs"))).unwrap(),
    );
    add_sheet(&world, name, &stub(&solution), &solution, cases);
    (world, solution)
}

pub fn feedback(world: &World, sheet: &str, source: &str) -> String {
    world.write("lib.rs", source);
    world.tme(&["grade", sheet, "lib.rs"]).ok()
}

#[test]
#[ignore = "slow"]
fn each_exercise_passes_the_check_from_its_stub_and_its_solution_alone() {
    let names = fs::read_dir(repository("tests/e2e/plain/exercises")).unwrap();
    let names =
        Vec::from_iter(names.map(|entry| entry.unwrap().path().file_stem().unwrap().display().to_string()));
    assert!(names.len() >= 20);
    for name in names {
        let checked = exercise(&name, GENERATED).0.tme(&["check"]).ok();
        assert_has(&checked, &[" generated call"]);
        assert!(!checked.contains("not measured"), "{checked}");
        assert!(
            !checked.contains("no case calls") && checked.contains("nearly all") == (name == "require-even"),
            "{checked}"
        );
    }
}

#[test]
fn a_wrong_answer_is_shrunk_and_shown_as_rust() {
    let (world, solution) = exercise("parse-port", GENERATED);
    let shown = feedback(
        &world,
        "parse-port",
        &edited(&solution, "Error::BadDigit(c)", "Error::TooLarge { digits: c.len_utf8() }"),
    );
    assert_has(
        &shown,
        &[
            "call      port(\"",
            "expected  Err(BadDigit('",
            "actual    Err(TooLarge { digits: 1 })",
            "lib: 0 / 20",
        ],
    );
}

#[test]
fn both_sides_of_an_assertion_can_be_pasted() {
    let starter = "use std::collections::*;
        pub enum E { Var(String), Lam { x: char, body: Box<E> } }
        pub fn f(e: &E, n: &[u64], m: HashMap<String, f32>) -> Result<(u64, usize, f32), E> { todo!() }";
    let body = "if let E::Var(x) = e { return Err(E::Var(x.clone())) } Ok((n[0], n.len(), m.values().sum::<f32>() / 3.0))";
    let cases = [
        (
            r#"f(&E::Var("é\n".to_string()), &vec![], HashMap::new())"#,
            r#"Err(E::Var(String::from("\u{e9}\x0a")))"#,
        ),
        (
            r#"f(&E::Lam { body: Box::new(Var("y".into())), x: '\'' }, &[u64::MAX; 2], HashMap::from([("a".to_owned(), 1.)]))"#,
            "Ok((18_446_744_073_709_551_615, 0x2, 0.33333))",
        ),
        (r#"f(Lam { x: 'x', body: Var("") }, b"ab", {"a": 2, "b": -2e0})"#, "Ok((97u64, _, 0))"),
        (r#"f(Lam { x: 'x', body: Var("") }, &[], {})"#, "Panics"),
    ];
    let case = |(rank, (call, expect)): (usize, (&str, &str))| {
        format!("[[group.case]]\nname = '{rank}'\ncall = '''{call}'''\nexpect = '''{expect}'''\n")
    };
    let (world, solution) = (World::new(), starter.replace("todo!()", body));
    add_sheet(
        &world,
        "paste",
        starter,
        &solution,
        &(GENERATED.replace("generated = 100\n", "")
            + &String::from_iter(cases.into_iter().enumerate().map(case))),
    );
    assert_has(&feedback(&world, "paste", &solution), &["lib: 20 / 20"]);
    let shown = feedback(&world, "paste", &edited(&solution, "n[0]", "n.first().map_or(0, |n| *n)"));
    assert_has(
        &shown,
        &[r#"f(&Lam { x: 'x', body: Var("") }, &[], {})"#, "expected  Panics", "actual    Ok((0, 0, -0.0))"],
    );
    world
        .tme(&["eval", "paste", "f (Var \"x\") [1; 2] []"])
        .refused(&["This is OCaml's notation, but the sheet has Rust's"]);
    World::sums().tme(&["eval", "sums", "eval(&Add(Int(1), Int(2)),)"]).refused(&["This is Rust's notation"]);
    world.write("exercises/paste/sheet.toml", "[compare]\ntolerance = 1e-7");
    world
        .tme(&["grade", "paste", "lib.rs"])
        .refused(&["expects Ok((18446744073709551615, 2, 0.33333)), but"]);
}

#[test]
fn literals_are_read_as_rustc_reads_them() {
    let solution = "pub fn bytes(text: &str) -> Vec<u8> {\n    text.bytes().collect()\n}\n";
    let cases = r##"[[group.case]]
        name = 'escapes'
        call = 'bytes("\u{0_e9}\t")'
        expect = 'b"\xc3\xa9\t"'
        [[group.case]]
        name = 'raw'
        call = 'bytes(r#"\n"#)'
        expect = 'br"\n"'
    "##;
    let world = World::new();
    let group = GENERATED.replace("generated = 100\n", "");
    add_sheet(&world, "text", &stub(solution), solution, &(group + cases));
    assert_has(&feedback(&world, "text", solution), &["lib: 20 / 20"]);
    world.tme(&["eval", "text", r#"bytes("\xff")"#]).refused(&[r#"cannot read the literal "\xff""#]);
    world.tme(&["eval", "text", r#"bytes("a".into)"#]).refused(&["expected `(`, found `)`"]);
}

#[test]
fn what_a_student_broke_or_left_out_costs_only_the_cases_that_need_it() {
    let solution = "pub enum Sign { Minus, Zero, Plus }
        pub fn sign(n: i32) -> Sign { match n { ..0 => Sign::Minus, 0 => Sign::Zero, _ => Sign::Plus } }
        pub fn name(n: u8, text: &str) -> String { text.repeat(n as usize % 3) }";
    let group =
        |name: &str, points, rest: &str| format!("[[group]]\nname = '{name}'\npoints = {points}\n{rest}\n");
    let cases = [
        group("zero", 2, "case = [{ name = 'a', call = 'sign(0)', expect = 'Zero' }]"),
        group("plus", 6, "case = [{ name = 'a', call = 'sign(1)', expect = 'Plus' }]"),
        group("name", 12, "generated = 30\nfunctions = ['name']"),
    ];
    let world = World::new();
    add_sheet(&world, "signs", solution, solution, &format!("question = 'q1'\n{}", cases.concat()));
    world.write("class/no-function.rs", edited(solution, "fn name", "fn nom"));
    world.write("class/no-variant.rs", edited(solution, "Zero, ", ""));
    world.write("class/wider/main.rs", edited(solution, "n: u8", "n: u64") + "fn main() {}");
    world.write("class/wider/notes.rs", "fn draft() {}");
    let results = world.tme(&["grade", "signs", "class", "--format=json"]).json();
    let rows = Vec::from_iter(
        items(&results["submissions"]).map(|report| (score(report), report["status"].as_str().unwrap())),
    );
    assert_eq!(rows, [(8.0, "partly-built"), (18.0, "partly-built"), (20.0, "graded")]);
    assert_has(
        &results["submissions"][0]["problem"]["repairs"].to_string(),
        &["not-as-in-starter", "`name`"],
    );
}

#[test]
fn what_is_not_plain_data_gets_one_message_at_its_line() {
    for (item, what) in [
        ("pub fn f<T: Ord>(items: &[T]) -> usize { todo!() }", "a generic parameter"),
        ("pub fn f(items: &mut Vec<u8>) { todo!() }", "a `&mut`"),
        ("pub fn f(step: impl Fn(u8) -> u8) { todo!() }", "a closure"),
        ("pub struct S { a: u8 } pub fn f(s: S) { todo!() }", "private field"),
        ("pub struct S; impl S { pub fn new() -> S { todo!() } }", "a method"),
        ("pub fn f() -> std::time::Instant { todo!() }", "`Instant`"),
    ] {
        let world = World::new();
        add_sheet(&world, "odd", &format!("pub fn fine() {{}}\n{item}"), "", GENERATED);
        let checked = world.tme(&["check"]);
        assert!(checked.err.lines().count() < 8, "{}", checked.err);
        checked.refused(&["starter.rs:2:", what, "driver.rs"]);
    }
}

#[test]
fn a_generator_that_breaks_the_reference_shows_its_call() {
    let (world, _) = exercise("seasons", GENERATED);
    world.write("reference/seasons/seed.toml", "seed = 1");
    world.write("reference/seasons/generate.rs", "use seasons::calls::Call; pub fn generate(_: &str, rng: &mut tme_runtime::Rng) -> Call { Call::season(rng.int(1..=13) as u8) }");
    world.tme(&["check"]).refused(&["fails on a call of generate.rs, `season(13)`", "solution.rs:2"]);
}

#[test]
fn mutants_show_what_the_cases_miss() {
    let solution =
        "pub fn fee(age: u8) -> bool {\n    if age < 18 {\n        return false;\n    }\n    age > 1\n}\n";
    let world = World::new();
    add_sheet(
        &world,
        "fee",
        &stub(solution),
        solution,
        &format!("{GENERATED}case = [{{ name = 'a', call = 'fee(3)', expect = 'false' }}]"),
    );
    let checked = world.tme(&["check", "--mutants"]).ok();
    assert_has(
        &checked,
        &["Only a generated case catches this:", "+    if age <= 18 {", "call = 'fee(18)'\nexpect = 'true'"],
    );
    assert_has(checked.split("No case notices this:").nth(1).unwrap(), &["+    age >= 1"]);
}
