//! A group's `lints` and its `forbid`.

use std::fs;

use serde_json::Value;

use crate::world::{self, World, assert_has, edited, failures, score};

const MANIFEST: &str = "[package]\nname = \"order\"\nversion = \"0.1.0\"\nedition = \"2021\"\n";

/// `total` is given, with a loop and a warning of clippy's. `twice` is left as it is by every submission.
const STARTER: &str = "#![warn(clippy::cast_lossless)]

pub fn total(values: &[u8]) -> u8 {
    let mut sum = 0;
    for value in values {
        sum += value;
    }
    return sum;
}

pub fn twice(n: u8) -> u8 {
    todo!()
}

pub fn least(values: &[u8]) -> u8 {
    todo!()
}
";
const STUB: &str = "pub fn least(values: &[u8]) -> u8 {\n    todo!()\n}\n";
const RIGHT: &str = "*values.iter().min().unwrap()";

const CASES: &str = r#"question = "q1"

[[group]]
name = "least"
points = 16
partial = true
forbid = ["unsafe", "loops", "slice::sort", "std::collections::HashMap", "std::println", "std::clone::Clone::clone"]
case = [{ name = "two", call = "least(&[2, 1])", expect = "1" }]

[[group]]
name = "clippy"
points = 3
lints = ["clippy"]

[[group]]
name = "layout"
points = 1
lints = ["rustfmt"]
"#;

/// The starter, with these `lines` as the body of `least`.
fn solved(lines: &[&str]) -> String {
    let body: String = lines.iter().map(|line| format!("    {line}\n")).collect();
    edited(STARTER, STUB, &format!("pub fn least(values: &[u8]) -> u8 {{\n{body}}}\n"))
}

fn package() -> World {
    let world = World::new();
    world.write("exercises/order/starter/Cargo.toml", MANIFEST);
    world.write("exercises/order/starter/src/lib.rs", STARTER);
    world.write("exercises/order/cases/q1.toml", CASES);
    world.write("reference/order/solution/src/lib.rs", solved(&[RIGHT]));
    world
}

fn one_file() -> World {
    let world = World::new();
    world.write("exercises/order/starter.rs", STARTER);
    world.write("exercises/order/cases/q1.toml", CASES);
    world.write("reference/order/solution.rs", solved(&[RIGHT]));
    world
}

fn grade(world: &World, code: &str) -> Value {
    world.write("ann/Cargo.toml", MANIFEST);
    world.write("ann/src/lib.rs", code);
    world.tme(&["grade", "order", "ann", "--format=json"]).json()["submissions"][0].take()
}

/// Each as `name at line`.
fn breaches(report: &Value) -> Vec<String> {
    let all = failures(report).into_iter().flat_map(|failure| world::items(&failure["verdict"]["breaches"]));
    all.map(|breach| format!("{} at {}", breach["name"].as_str().unwrap(), breach["line"]["number"]))
        .collect()
}

#[track_caller]
fn assert_graded(world: &World, code: &str, mark: f64, expected: &[&str]) {
    let report = grade(world, code);
    assert_eq!(breaches(&report), expected, "{report:#}");
    assert_eq!(score(&report), mark, "{report:#}");
}

#[test]
fn what_the_starter_gives_costs_nothing_and_earns_nothing() {
    for world in [package(), one_file()] {
        world.tme(&["check"]).ok();
        assert_graded(&world, STARTER, 0.0, &[]);
        assert_graded(&world, &solved(&[RIGHT]), 20.0, &[]);
        let given_loop_edited = edited(&solved(&[RIGHT]), "sum += value", "sum += *value");
        assert_graded(&world, &given_loop_edited, 20.0, &[]);
        assert_graded(&world, &solved(&["1"]), 17.0, &["unused_variables at 15"]);
    }
}

#[test]
fn a_test_in_a_macro_does_not_hide_the_code_beside_it() {
    let looping = "pub fn least(values: &[u8]) -> u8 { loop { return *values.iter().min().unwrap() } }";
    let in_a_macro =
        format!("macro_rules! both {{ () => {{ {looping} #[test] fn none() {{}} }} }}\nboth!();\n");
    let report = grade(&package(), &edited(STARTER, STUB, &in_a_macro));
    assert!(breaches(&report).contains(&"loops at 15".to_owned()), "{report:#}");
    assert_eq!(score(&report), 0.0);
}

#[test]
fn paths_are_resolved_and_not_spelled() {
    let world = package();
    let as_a_value =
        solved(&["let mut all = values.to_vec();", "let f = <[u8]>::sort;", "f(&mut all);", "all[0]"]);
    assert_graded(&world, &as_a_value, 0.0, &["slice::sort at 17"]);

    let renamed = solved(&["use std::collections::HashMap as M;", "let _ = M::<u8, u8>::new();", RIGHT]);
    assert_graded(
        &world,
        &renamed,
        0.0,
        &["std::collections::HashMap at 16", "std::collections::HashMap at 17"],
    );

    let own = "
#[derive(Clone)]
pub struct HashMap;

impl HashMap {
    pub fn sort(&self) {}
}

impl Default for HashMap {
    fn default() -> Self {
        HashMap
    }
}

pub fn apply(_: impl for<'a> Fn(&'a u8)) {}

#[cfg(test)]
mod tests {
    #[test]
    fn own() {
        for _ in 0..2 {
            [2, 1].sort();
        }
    }
}
";
    let innocent = solved(&["// No unsafe loop, no sort().", "HashMap.sort();", RIGHT]) + own;
    assert_graded(&world, &innocent, 20.0, &[]);
}

#[test]
fn constructs_are_found_in_the_students_own_macros() {
    let in_a_macro = solved(&[
        "macro_rules! each {",
        "    ($all:expr) => {",
        "        for value in $all {",
        "            println!(\"{value}\");",
        "        }",
        "    };",
        "}",
        "each!(values);",
        "unsafe { *values.get_unchecked(1) }",
    ]);
    assert_graded(&one_file(), &in_a_macro, 0.0, &["loops at 18", "std::println at 19", "unsafe at 24"]);
}

#[test]
fn no_attribute_lifts_a_lint_or_a_forbid() {
    let world = package();
    let hidden = solved(&[
        "let mut all = values.to_vec();",
        "#[cfg(not(clippy))]",
        "#[allow(clippy::disallowed_methods)]",
        "all.sort();",
        "all[0]",
    ]);
    assert_graded(&world, &hidden, 0.0, &["slice::sort at 19"]);

    let returns = solved(&[&format!("return {RIGHT};")]);
    for attribute in
        ["allow(warnings)", "expect(clippy::needless_return)", "cfg_attr(clippy, allow(clippy::all))"]
    {
        let code = edited(&returns, "pub fn least", &format!("/// The least.\n#[{attribute}]\npub fn least"));
        assert_graded(&world, &code, 17.0, &["clippy::needless_return at 18"]);
    }

    let casts = solved(&[RIGHT]) + "\npub fn wide(n: u8) -> u32 {\n    n as u32\n}\n";
    let without_attribute = edited(&casts, "#![warn(clippy::cast_lossless)]", "//! Mine.");
    assert_graded(&world, &without_attribute, 17.0, &["clippy::cast_lossless at 20"]);

    let skipped = solved(&[RIGHT]) + "\n#[rustfmt::skip]\npub fn  one() {}\n";
    assert_graded(&world, &skipped, 19.0, &["rustfmt at 20"]);
}

#[test]
fn no_cfg_of_grading_hides_code() {
    let world = one_file();
    let under = |cfg: &str, statement: &str| solved(&[&format!("#[cfg({cfg})]"), statement, RIGHT]);
    for cfg in ["tme", "r#tme", "tme_infers", "all(tme, tme_without_spares)"] {
        assert_graded(&world, &under(cfg, "let unused = 1;"), 17.0, &["unused_variables at 17"]);
        assert_graded(&world, &under(cfg, "values.to_vec().sort();"), 0.0, &["slice::sort at 17"]);
    }
    // Only the build that answers calls has this module, so clippy cannot read the code.
    let unreadable = under("tme", "use crate::__tme_calls as _;");
    let report = grade(&world, &unreadable);
    assert_eq!(score(&report), 0.0, "{report:#}");
}

#[test]
fn a_variable_may_be_called_clippy() {
    let code = solved(&[&format!("let clippy = {RIGHT};"), "eprint!(\"{clippy}\");", "clippy"]);
    assert_graded(&package(), &code, 20.0, &[]);
}

#[test]
fn the_settings_are_the_teachers() {
    let world = package();
    let lints = "[lints.clippy]\nneedless_return = \"allow\"\nfloat_arithmetic = \"deny\"\n";
    world.write("exercises/order/starter/Cargo.toml", format!("{MANIFEST}{lints}"));
    world.write("exercises/order/starter/.clippy.toml", "too-many-arguments-threshold = 1");
    world.write("exercises/order/starter/rustfmt.toml", "fn_params_layout = \"Vertical\"");
    for folder in ["ann", "ann/src"] {
        world.write(&format!("{folder}/clippy.toml"), "too-many-arguments-threshold = 9");
        world.write(&format!("{folder}/rustfmt.toml"), "disable_all_formatting = true");
    }
    let code = solved(&[RIGHT]) + "\npub fn sum(a: f32, b: f32) -> f32 {\n    return a + b;\n}\n";
    let expected = ["clippy::too_many_arguments at 19", "clippy::float_arithmetic at 20", "rustfmt at 19"];
    assert_graded(&world, &code, 16.0, &expected);

    let world = one_file();
    world.write("exercises/order/rustfmt.toml", "fn_params_layout = \"Vertical\"");
    assert_graded(&world, &(solved(&[RIGHT]) + "\npub fn two(_: u8, _: u8) {}\n"), 19.0, &["rustfmt at 19"]);
}

#[test]
fn line_ends_and_fixed_files_cost_nothing() {
    let world = package();
    let with_module = |code: &str| format!("{code}\npub mod given;\n");
    world.write("exercises/order/sheet.toml", "fixed = [\"src/given.rs\"]");
    world.write("exercises/order/starter/src/given.rs", "pub fn f(v:&mut [u8]){loop{return v.sort();}}");
    world.write("exercises/order/starter/src/lib.rs", with_module(STARTER));
    let from_windows = format!("\u{FEFF}{}", with_module(&solved(&[RIGHT])).replace('\n', "\r\n"));
    assert_graded(&world, &from_windows, 20.0, &[]);
}

#[test]
fn repaired_code_earns_no_lint_and_escapes_no_forbid() {
    let world = package();
    let broken = "\npub fn broken() -> u8 {\n    missing()\n}\n";
    assert_graded(&world, &(solved(&[RIGHT]) + broken), 16.0, &[]);
    let broken_loop = "\npub fn broken() {\n    while missing() {}\n}\n";
    assert_graded(&world, &(solved(&[RIGHT]) + broken_loop), 0.0, &["loops at 20"]);
    assert_graded(&world, &(solved(&[RIGHT]) + "\nI tried a while loop at first\n"), 16.0, &[]);
    let sorts = solved(&["let mut all = values.to_vec();", "all.sort();", "all[0]"]);
    assert_graded(&world, &(sorts + broken), 0.0, &["slice::sort at 17"]);
}

#[test]
fn a_program_beside_the_library_is_read_too() {
    let world = package();
    world.write("exercises/order/starter/src/main.rs", "fn main() {}\n");
    let code = solved(&[RIGHT]);
    world.write("ann/src/main.rs", "fn main() {\n    println!(\"{}\", order::least(&[1]));\n}\n");
    assert_graded(&world, &code, 0.0, &["std::println at 2"]);
    world.write("ann/src/main.rs", "fn main() {\n    missing();\n}\n");
    assert_graded(&world, &code, 16.0, &[]);
}

#[test]
fn a_sheet_with_a_trait_has_lints_too() {
    let world = World::sums();
    let group = "[[group]]\nname = \"plain\"\npoints = 0\nlints = [\"clippy\"]\nforbid = [\"i64::pow\"]\n";
    world.write("exercises/sums/cases/q1.toml", world.read("exercises/sums/cases/q1.toml") + group);
    world.tme(&["check"]).ok();
    // Without its `impl`, this is wrapped anew.
    let free_function = "use sums::*;\npub fn eval(_: &Expr) -> i64 {\n    2_i64.pow(2)\n}\n";
    world.write("lib.rs", free_function);
    let report = &world.tme(&["grade", "sums", "lib.rs", "--format=json"]).json()["submissions"][0];
    assert_eq!(breaches(report), ["i64::pow at 3"]);
}

#[test]
fn lints_alone_follow_the_decision_on_a_finding() {
    let world = one_file();
    let drawn = edited(CASES, r#"case = [{ name = "two", call = "least(&[2, 1])", expect = "1" }]"#, "");
    let drawn = edited(&drawn, "partial = true", "generated = 20\nfunctions = [\"least\"]");
    world.write("exercises/order/cases/q1.toml", drawn);
    world.write("reference/order/solution.rs", solved(&["values.iter().copied().min().unwrap_or(0)"]));
    world.write("class/ann.rs", solved(&["values.iter().copied().min().map_or(7, |least| least ^ 1)"]));
    let mark = |options: &[&str]| {
        let arguments = [&["grade", "order", "class", "--format=json"], options].concat();
        world.tme(&arguments).json()["submissions"][0].take()
    };
    let charged = mark(&[]);
    assert_eq!(score(&charged), 0.0);
    world.write("adjustments.toml", format!("forgive = [{}]", charged["findings"][0]["call"]));
    assert_eq!(score(&mark(&["--out", "out", "--adjustments", "adjustments.toml"])), 20.0);
}

#[test]
fn feedback_shows_each_line() {
    let world = one_file();
    world.write("lib.rs", solved(&["loop {", "return  values[1];", "}"]));
    let feedback = world.tme(&["grade", "order", "lib.rs"]).ok();
    assert_has(&feedback, &["lib.rs:16 | loop {", "this group forbids loops", "[clippy::never_loop]"]);
    assert_has(&feedback, &["-     return  values[1];", "+         return values[1];"]);
}

#[test]
fn the_author_is_told_of_what_cannot_work() {
    let world = one_file();
    let unknown = ["slice::srot", "std::vec::Vec::sort", "std::collections", "Vec::push", "loop", "Vec<u8>"];
    for path in unknown {
        world.write("exercises/order/cases/q1.toml", edited(CASES, "slice::sort", path));
        let run = world.tme(&["check"]);
        assert_ne!(run.code, 0, "{path}");
        assert_has(&(run.out + &run.err), &["cases/q1.toml:7", &format!("`{path}`")]);
    }
    world.write("exercises/order/cases/q1.toml", CASES);
    world.write("reference/order/solution.rs", solved(&[&format!("return {RIGHT};")]));
    let run = world.tme(&["check"]);
    assert_ne!(run.code, 0);
    assert_has(&run.out, &["clippy::needless_return"]);
}

#[cfg(unix)]
#[test]
fn a_missing_component_is_the_graders_error_unless_the_cache_knows() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let world = one_file();
    let real = world::run(std::process::Command::new("rustc").arg("--print=sysroot")).ok();
    let real = std::path::Path::new(real.trim());
    fs::create_dir_all(world.path("toolchain/bin")).unwrap();
    symlink(real.join("bin/rustc"), world.path("toolchain/bin/rustc")).unwrap();
    symlink(real.join("lib"), world.path("toolchain/lib")).unwrap();
    world.write("rustc", format!("#!/bin/sh\necho {}\n", world.path("toolchain").display()));
    fs::set_permissions(world.path("rustc"), fs::Permissions::from_mode(0o755)).unwrap();
    let grade_without =
        || world::run(world.command(&["grade", "order", "lib.rs"]).env("RUSTC", world.path("rustc")));

    // No other run can have left this text in the cache.
    world.write("lib.rs", format!("{}// {}\n", solved(&[RIGHT]), world.path("").display()));
    let run = grade_without();
    assert_ne!(run.code, 0);
    assert_has(&(run.out + &run.err), &["rustup component add clippy"]);

    let with_components = world.tme(&["grade", "order", "lib.rs"]).ok();
    assert_eq!(grade_without().ok(), with_components);
}
