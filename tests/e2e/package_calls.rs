//! Calls, drawn cases, known mistakes and mutants on a sheet that is a package.

use std::time::{Duration, Instant};

use serde_json::Value;

use crate::world::{World, assert_has, edited, score};

const STARTER: &str = "exercises/geo/starter";
const SOLUTION: &str = "reference/geo/solution";
const CASES: &str = "exercises/geo/cases/q1.toml";
const SETTINGS: &str = "exercises/geo/sheet.toml";

const MANIFEST: &str = "[package]\nname = \"geo-lab\"\nversion = \"0.1.0\"\nedition = \"2021\"\n";

const ROOT: &str = "pub mod area;
pub mod border;
pub mod check;
mod shape;
pub use shape::{Shape, kinds::*};
";
const SHAPE: &str = "pub mod kinds { pub enum Kind { Round, Angular } }
pub enum Shape { Square(u32), Strip { long: u32, wide: u32 } }
impl Shape {
    pub fn new() -> Shape { Shape::Square(1) }
}
pub fn largest<T: Ord>(a: T, b: T) -> T { a.max(b) }
fn secret() {}
";
const AREA: &str = "use crate::shape::{self, Shape};
pub struct Size(pub u64);
pub fn square(side: u32) -> u64 { u64::from(side) * u64::from(side) }
pub fn of(shape: &Shape) -> Size {
    match shape {
        Shape::Square(side) => Size(square(*side)),
        Shape::Strip { long, wide } => Size(u64::from(*long) * u64::from(*wide)),
    }
}
pub fn kind(_: &Shape) -> shape::kinds::Kind { crate::Kind::Angular }
#[cfg(test)]
mod tests {
    #[test]
    fn three() { assert_eq!(super::square(3), 4 + 5); }
}
";
const BORDER: &str = "use super::*;
pub struct Size { pub around: u64 }
pub fn square(side: u32) -> Size { Size { around: 4 * u64::from(side) } }
pub fn from(shape: Shape) -> Vec<u32> {
    match shape {
        Shape::Square(side) => vec![side],
        Shape::Strip { long, wide } => vec![long, wide],
    }
}
";

/// A group of one case.
fn group(name: &str, call: &str, expect: &str) -> String {
    format!(
        "[[group]]\nname = '{name}'\npoints = 5\n[[group.case]]\nname = '{name}'\ncall = '{call}'\nexpect = '{expect}'\n"
    )
}

fn write_cases(world: &World, groups: &[&str]) {
    world.write(CASES, format!("question = 'q1'\n{}", groups.concat()));
}

/// `code` with a `todo!()` at the start of each public function.
fn with_stubs(code: &str) -> String {
    let mut text = String::new();
    for line in code.lines() {
        let stubbed = line.replacen(" {", " { todo!();", 1);
        text += if line.starts_with("pub fn") { &stubbed } else { line };
        text += "\n";
    }
    text
}

fn geo() -> World {
    let world = World::new();
    world.write(&format!("{STARTER}/Cargo.toml"), MANIFEST);
    world.write(&format!("{STARTER}/src/lib.rs"), ROOT);
    world.write(&format!("{STARTER}/src/shape.rs"), SHAPE);
    world.write(&format!("{STARTER}/src/check.rs"), "pub fn given(x: u8) -> u8 { x + 1 }\n");
    world.write(SETTINGS, "fixed = ['src/check.rs', 'src/shape.rs']\n");
    for (file, code) in [("area.rs", AREA), ("border/mod.rs", BORDER)] {
        world.write(&format!("{STARTER}/src/{file}"), with_stubs(code));
        world.write(&format!("{SOLUTION}/src/{file}"), code);
    }
    write_cases(
        &world,
        &[
            &group("square", "area::square(3)", "9"),
            &group("strip", "geo_lab::area::of(&Shape::Strip { long: 2, wide: 3 })", "Size(6)"),
            &group("border", "crate::border::square(3)", "Size { around: 12 }"),
            &group("sides", "border::from(Square(2))", "[2]"),
        ],
    );
    world
}

fn hand_in(world: &World, area: &str, border: &str) {
    world.write("ann/src/lib.rs", ROOT);
    world.write("ann/src/area.rs", area);
    world.write("ann/src/border/mod.rs", border);
}

fn grade(world: &World, area: &str, border: &str) -> Value {
    hand_in(world, area, border);
    world.tme(&["grade", "geo", "ann", "--format=json"]).json()["submissions"][0].take()
}

#[test]
fn functions_and_types_of_one_name_are_told_apart_by_their_modules() {
    let world = geo();
    let review = world.tme(&["check"]).ok();
    let unreached = "reference/geo/solution/src/area.rs:6: the arm `Shape::Square(side)`, in `of`";
    assert_has(&review, &[unreached]);
    assert!(!review.contains("given") && !review.contains("solution.rs"), "{review}");
    assert_eq!(world.tme(&["eval", "geo", "area::kind(&Square(1))"]).ok(), "Angular\n");
    assert_eq!(world.tme(&["eval", "geo", "check::given(1)"]).ok(), "2\n");

    hand_in(&world, AREA, &edited(BORDER, "4 *", "3 *"));
    let feedback = world.tme(&["grade", "geo", "ann"]).ok();
    assert_has(&feedback, &["border::square(3)", "Size { around: 9 }", "15"]);
}

#[test]
fn a_missing_or_changed_function_costs_only_its_own_cases() {
    let world = geo();
    assert_eq!(score(&grade(&world, AREA, &edited(BORDER, "fn square", "fn carre"))), 15.0);
    assert_eq!(score(&grade(&world, AREA, &edited(BORDER, "side: u32", "side: u32, _: u8"))), 15.0);
    assert_eq!(score(&grade(&world, AREA, "")), 10.0);

    let without_a_spare = grade(&world, &edited(AREA, "pub fn kind", "fn other"), BORDER);
    assert_eq!(score(&without_a_spare), 20.0);
    assert_eq!(without_a_spare["status"], "graded");
}

#[test]
fn a_case_that_asks_for_what_is_out_of_reach_is_told_why() {
    let world = geo();
    for (call, message) in [
        (
            "shape::largest(1, 2)",
            "exercises/geo/starter/src/shape.rs:6: a generic parameter is not plain data",
        ),
        ("Shape::new()", "src/shape.rs:4: a method is not plain data"),
        ("shape::secret()", "src/shape.rs:7: it is private"),
        ("square(3)", "unknown function `square`; expected one of: area::square, border::square"),
        ("aera::square(3)", "did you mean `area::square`?"),
    ] {
        write_cases(&world, &[&group("one", call, "1")]);
        world.tme(&["check"]).refused(&["q1.toml:7", message]);
    }
}

#[test]
fn calls_by_path_are_drawn_compared_blessed_and_upheld() {
    let world = geo();
    world.write(SETTINGS, world.read(SETTINGS) + "[compare]\nsets = ['border::from']\n");
    let drawn = "[[group]]\nname = 'drawn'\npoints = 5\ngenerated = 40\nfunctions = ['area::square']\n";
    let blank = "[[group.case]]\nname = 'two'\ncall = 'area::square(2)'\n";
    write_cases(
        &world,
        &[&group("sides", "border::from(Strip { long: 1, wide: 2 })", "[2, 1]"), drawn, blank],
    );
    assert_has(
        &world.tme(&["check", "--bless"]).ok(),
        &["+expect = '4'", "`area::square`: 40 generated calls"],
    );

    let wrong_on_zero = edited(AREA, "u64::from(side) * u64::from(side)", "u64::from(side.max(1)).pow(2)");
    let report = grade(&world, &wrong_on_zero, BORDER);
    assert_eq!(report["findings"][0]["call"], "area::square(0)");
    assert_eq!(score(&report), 10.0);

    world.write("out/adjustments.toml", "uphold = ['area::square(0)']\n");
    world.tme(&["grade", "geo", "ann", "--out", "out"]).ok();
    let results: Value = serde_json::from_str(&world.read("out/results.json")).unwrap();
    assert_eq!(results["submissions"][0]["findings"][0]["charged"], true);
}

#[test]
fn helpers_a_driver_a_crate_and_a_feature_serve_a_package() {
    let world = geo();
    let dependency = "[features]\ndefault = ['on']\non = []\n[dependencies]\nunits = { path = 'units' }\n";
    world.write(&format!("{STARTER}/Cargo.toml"), format!("{MANIFEST}{dependency}"));
    world.write(&format!("{STARTER}/units/Cargo.toml"), edited(MANIFEST, "geo-lab", "units"));
    world.write(&format!("{STARTER}/units/src/lib.rs"), "pub const SIDES: u64 = 4;");
    let sides = "u64::from(cfg!(feature = \"on\")) * units::SIDES *";
    world.edit(&format!("{SOLUTION}/src/border/mod.rs"), "4 *", sides);

    let driver = "pub fn unit() -> u64 { crate::area::of(&crate::Shape::new()).0 }";
    world.write("exercises/geo/driver.rs", driver);
    let generator = "use geo::calls::Call;
        pub fn generate(_: &str, rng: &mut tme_runtime::Rng) -> Call { Call::border__square(rng.below(100) as u32) }";
    world.write("reference/geo/generate.rs", generator);
    world.write("reference/geo/seed.toml", "seed = 1");
    // The package has a module `check` of its own.
    let checker = "pub fn check(_: &geo::calls::Call, answer: &tme_runtime::Term) -> Result<(), String> {
        if answer.to_string() == \"1\" { Ok(()) } else { Err(\"not one\".to_owned()) } }";
    world.write("reference/geo/check.rs", checker);
    world.write(SETTINGS, "[compare]\nchecked = ['unit']\n");
    let checked = "[[group]]\nname = 'unit'\npoints = 5\n[[group.case]]\nname = 'unit'\ncall = 'unit()'\n";
    let drawn =
        edited(&group("border", "border::square(1)", "Size { around: 4 }"), "5\n", "5\ngenerated = 9\n");
    write_cases(&world, &[checked, &drawn]);
    assert_has(&world.tme(&["check"]).ok(), &["2 public, 0 hidden, 9 generated"]);
}

#[test]
fn the_private_modules_of_a_program_are_reached() {
    let world = World::new();
    world.write(&format!("{STARTER}/Cargo.toml"), MANIFEST);
    world.write(&format!("{STARTER}/src/main.rs"), "mod text;\nfn main() { text::twice(1); }");
    // Mending it is the exercise.
    world.write(&format!("{STARTER}/src/text.rs"), "pub fn twice(x: u8) -> u8 { 2 * }");
    world.write(&format!("{SOLUTION}/src/text.rs"), "pub fn twice(x: u8) -> u8 { 2 * x }");
    write_cases(&world, &[&group("two", "text::twice(2)", "4")]);
    assert_has(&world.tme(&["check"]).ok(), &["ok      the starter gets 0", "the starter does not compile"]);
}

#[test]
fn a_package_may_have_no_edition_a_module_of_the_sheets_name_and_a_file_to_write() {
    let world = World::new();
    world.write(&format!("{STARTER}/Cargo.toml"), edited(MANIFEST, "edition = \"2021\"", ""));
    world.write(&format!("{STARTER}/src/lib.rs"), "pub mod geo; pub mod shape { pub struct Side(pub u8); }");
    world.write(&format!("{SOLUTION}/src/geo.rs"), "use shape::Side; pub fn half(x: Side) -> u8 { x.0 / 2 }");
    let fairness =
        "use crate::calls::Call; pub fn fair(_: &str, Call::geo__half(x): &Call) -> bool { x.0 > 3 }";
    world.write("reference/geo/fairness.rs", fairness);
    write_cases(&world, &["[[group]]\nname = 'drawn'\npoints = 5\ngenerated = 20\n"]);
    assert_has(&world.tme(&["check"]).ok(), &["`geo::half`: 20 generated calls"]);

    world.write("reference/geo/fairness.rs", "pub fn fair<T>(_: &str, _: &T) -> bool { true }");
    world.write(&format!("{SOLUTION}/src/geo.rs"), "pub fn same<T>(x: T) -> T { x }");
    world.tme(&["check"]).refused(&[
        "q1.toml:",
        "no call can be drawn",
        "`geo::same`",
        "a generic parameter",
    ]);
}

#[test]
fn a_lone_starter_may_have_inline_modules_and_no_module_file() {
    let world = World::new();
    let code = "pub mod area { pub fn square(side: u8) -> u8 { side * side } }\npub use area::square as sq;";
    world.write("exercises/geo/starter.rs", edited(code, "side * side", "todo!()"));
    world.write("reference/geo/solution.rs", code);
    write_cases(&world, &[&group("long", "area::square(3)", "9"), &group("short", "sq(2)", "4")]);
    world.tme(&["check"]).ok();

    world.write("exercises/geo/starter.rs", "mod util;");
    world.write("exercises/geo/util.rs", "pub fn f() {}");
    world.tme(&["check"]).refused(&[
        "needs exercises/geo/util.rs",
        "make it a package",
        "exercises/geo/starter/",
    ]);
}

const TESTS: &str = "[[group]]\nname = 'tests'\npoints = 5\ntests = ['area::tests::*']\n";

#[test]
fn known_mistakes_are_edits_of_any_file_and_are_told_from_calls_and_tests() {
    let world = geo();
    write_cases(&world, &[TESTS, &group("border", "border::square(3)", "Size { around: 12 }")]);
    let mistakes = "[[mistake]]\nname = 'sum'\nexplanation = 'An area is a product.'
        [[mistake.edit]]\nfind = '* u64::from(side)'\nreplace = '+ u64::from(side)'\nfile = 'src/area.rs'
        [[mistake]]\nname = 'half'\nexplanation = 'There are four sides.'
        [[mistake.edit]]\nfind = '4 *'\nreplace = '2 *'
        [[variant]]\nname = 'power'
        [[variant.edit]]\nfind = 'u64::from(side) * u64::from(side)'\nreplace = 'u64::from(side).pow(2)'\n";
    world.write("reference/geo/mistakes.toml", mistakes);
    assert_has(&world.tme(&["check"]).ok(), &["the diagnosis is right for 2 of 2 mistakes"]);
    let doubles = edited(AREA, "u64::from(side) * u64::from(side)", "2 * u64::from(side)");
    assert_eq!(grade(&world, &doubles, BORDER)["mistakes"][0], "sum");

    world.write("reference/geo/mistakes.toml", edited(mistakes, "file = 'src/area.rs'", ""));
    assert_has(&world.tme(&["check"]).out, &["it matches 2: src/area.rs:3, src/border/mod.rs:3"]);
}

#[test]
fn check_names_a_test_that_the_solution_fails_and_a_filter_that_matches_nothing() {
    let world = geo();
    write_cases(&world, &[TESTS]);
    world.edit(&format!("{SOLUTION}/src/area.rs"), "side) * u64", "side) + u64");
    let run = world.tme(&["check", "--mutants"]);
    assert_eq!(run.code, 1, "{}", run.err);
    assert_has(
        &run.out,
        &["area::tests::three", "assert_eq!(super::square(3), 4 + 5)", "no mutant was tried"],
    );

    world.edit(CASES, "area::tests::*", "aera::tests::*");
    world
        .tme(&["check"])
        .refused(&["`aera::tests::*` matches no test", "did you mean `area::tests::three`?"]);
}

#[test]
fn mutants_spare_tests_and_fixed_files_and_one_that_loops_is_stopped_early() {
    let world = World::new();
    let code = "pub mod given;
pub fn halve(mut n: u32) -> u32 {
    while n > 1 { n /= 2; }
    n
}
#[test]
fn eight() { assert_eq!(halve(8), 1); let _ = 5 + 5; }
";
    let program = "fn main() { let n = geo_lab::halve(0); println!(\"{n}\"); }";
    world.write(&format!("{STARTER}/Cargo.toml"), MANIFEST);
    world.write(&format!("{STARTER}/src/given.rs"), "pub fn one() -> u8 { 1 }");
    world.write(&format!("{STARTER}/src/lib.rs"), with_stubs(code));
    world.write(&format!("{STARTER}/src/main.rs"), program);
    world.write(&format!("{SOLUTION}/src/lib.rs"), code.replace("n /= 2", "n = n.div_ceil(2)"));
    world.write(SETTINGS, "fixed = ['src/given.rs']\n[limits]\ntime_ms = 65000\n");
    let run = "[[group.case]]\nname = 'zero'\nstdout = '0'\n";
    write_cases(&world, &[&edited(TESTS, "area::tests::*", "eight"), run]);

    let start = Instant::now();
    let review = world.tme(&["check", "--mutants"]).ok();
    assert!(start.elapsed() < Duration::from_secs(130), "three mutants loop");
    // `div_ceil(3)` gives 1 too. Two of those that are caught are in `main`.
    assert_has(
        &review,
        &[
            "9 mutants: 8 caught",
            "--- reference/geo/solution/src/lib.rs",
            "+    while n > 1 { n = n.div_ceil(3); }",
        ],
    );
}

#[test]
fn a_slow_solution_is_told_to_optimise_and_then_passes() {
    // Optimised, the loop is a multiplication.
    let code = "pub fn slow(n: u64) -> u64 {
        let mut sum = 0_u64;
        let mut left = n;
        while left > 0 { sum = sum.wrapping_add(2); left -= 1; }
        sum
    }";
    let stub = "pub fn slow(_: u64) -> u64 { todo!() }";
    for (starter, solution) in [("starter.rs", "solution.rs"), ("starter/src/lib.rs", "solution/src/lib.rs")]
    {
        let world = World::new();
        if starter != "starter.rs" {
            world.write(&format!("{STARTER}/Cargo.toml"), MANIFEST);
        }
        world.write(&format!("exercises/geo/{starter}"), stub);
        world.write(&format!("reference/geo/{solution}"), code);
        world.write(SETTINGS, "[limits]\ntime_ms = 100\n");
        write_cases(&world, &[&group("large", "slow(100_000_000_000)", "200_000_000_000")]);
        let review = world.tme(&["check"]).out;
        assert_has(&review, &["The solution ran into the time limit", "optimise = true"]);
        assert!(!review.contains("not fair"), "{review}");
        world.tme(&["grade", "geo", "reference/geo"]).refused(&["The solution ran into the time limit"]);

        world.write(SETTINGS, "optimise = true\n[limits]\ntime_ms = 100\n");
        world.tme(&["check"]).ok();
    }
}
