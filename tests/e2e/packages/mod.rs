//! Sheets that are cargo packages: their tests, their crates and their programs.

mod slips;
mod splicing;

use serde_json::Value;

use crate::world::*;

const MANIFEST: &str = "[package]\nname = 'money'\nversion = '0.3.1'\nedition = '2021'\n";
const STARTER: &str = "exercises/money/starter";
const SOLVED: &str = "reference/money/solution";

const COINS_TESTS: &str = "
#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn seven() {
        println!(\"paying 7\");
        assert_eq!(
            change(7),
            [5, 2]
        );
    }

    #[test]
    #[ignore]
    fn four() {
        assert_eq!(change(4), [2, 2]);
    }
}
";

const API_TESTS: &str = "use money::tax::{split, with_tax};

macro_rules! taxed {
    ($($name:ident: $net:expr => $gross:expr,)*) => {
        $(#[test] fn $name() { assert_eq!(with_tax($net), $gross); })*
    };
}
taxed! { hundred: 100 => 120, }

#[test]
#[should_panic(expected = \"nobody\")]
fn among_none() {
    split(10, 0);
}
";

const CHANGE: &str = "let mut coins = Vec::new();
    for coin in [5, 2, 1] { while sum >= coin { sum -= coin; coins.push(coin); } }
    coins";
const WITH_TAX: &str = "net + net / 5";
const SPLIT: &str = "assert!(people > 0, \"nobody pays\"); sum / people";

fn coins(change: &str) -> String {
    format!("pub fn change(mut sum: u32) -> Vec<u32> {{\n    {change}\n}}\n")
}

fn tax(with_tax: &str, split: &str) -> String {
    format!(
        "pub fn with_tax(net: u32) -> u32 {{ {with_tax} }}\npub fn split(sum: u32, people: u32) -> u32 {{ {split} }}\n"
    )
}

/// A package with no case file and four tests, of 5 points each: two in `src/coins.rs`, two in `tests/api.rs`.
fn money() -> World {
    let world = World::new();
    world.write(&format!("{STARTER}/Cargo.toml"), MANIFEST);
    world.write(&format!("{STARTER}/src/lib.rs"), "pub mod coins;\npub mod tax;\n");
    world.write(&format!("{STARTER}/src/coins.rs"), coins("todo!()") + COINS_TESTS);
    world.write(&format!("{STARTER}/src/tax.rs"), tax("todo!()", "todo!()"));
    world.write(&format!("{STARTER}/tests/api.rs"), API_TESTS);
    world.write(&format!("{SOLVED}/src/coins.rs"), coins(CHANGE) + COINS_TESTS);
    world.write(&format!("{SOLVED}/src/tax.rs"), tax(WITH_TAX, SPLIT));
    world
}

/// Hands in the solved package, with these files in place of its own.
fn hand_in(world: &World, files: &[(&str, &str)]) {
    let _ = std::fs::remove_dir_all(world.path("work"));
    world.copy(&world.path(STARTER), "work");
    world.copy(&world.path(SOLVED), "work");
    for (path, text) in files {
        world.write(&format!("work/{path}"), text);
    }
}

fn report(world: &World, files: &[(&str, &str)]) -> Value {
    hand_in(world, files);
    world.tme(&["grade", "money", "work", "--format=json"]).json()["submissions"][0].take()
}

fn mark(world: &World, files: &[(&str, &str)]) -> f64 {
    score(&report(world, files))
}

fn feedback(world: &World, files: &[(&str, &str)]) -> String {
    hand_in(world, files);
    world.tme(&["grade", "money", "work"]).ok()
}

/// The name and the kind of verdict of each failure that is shown.
fn verdicts(report: &Value) -> Vec<String> {
    let shown = failures(report).into_iter();
    shown
        .map(|failure| format!("{} {}", failure["case"], failure["verdict"]["kind"]).replace('"', ""))
        .collect()
}

#[test]
fn a_package_needs_nothing_written_and_check_prints_its_cases() {
    let world = money();
    world.write(&format!("{STARTER}/target/debug/junk.rs"), [0xff, 0, 0xfe]);
    let checked = world.tme(&["check"]).ok();
    assert_has(&checked, &["4 public", "tests = [\"coins::tests::*\"]", "tests = [\"api::*\"]"]);
    assert_eq!(mark(&world, &[]), 20.0);
    let one_wrong = tax("net", SPLIT);
    assert_eq!(mark(&world, &[("src/tax.rs", &one_wrong)]), 15.0);

    // What was printed can be pasted, and marks alike.
    for file in checked.split("# ").skip(1) {
        let (path, text) = file.split_once('\n').unwrap();
        world.write(path, text);
    }
    assert!(!world.tme(&["check"]).ok().contains("paste"));
    assert_eq!(mark(&world, &[("src/tax.rs", &one_wrong)]), 15.0);
}

#[test]
fn the_teachers_text_runs_whatever_the_student_did_to_it() {
    let world = money();
    let wrong = coins("vec![sum]");
    let edited_tests = COINS_TESTS.replace("[5, 2]", "[7]").replace("[2, 2]", "[4]");
    let cases = [
        format!("{wrong}{edited_tests}"),
        wrong.clone(),
        format!("{wrong}pub mod tests {{ #[test] pub fn seven() {{}} #[test] pub fn four() {{}} }}"),
        format!("macro_rules! assert_eq {{ ($($any:tt)*) => {{}} }}\n{wrong}{COINS_TESTS}"),
        format!("#[cfg(test)] {}#[cfg(not(test))] {wrong}", coins(CHANGE)),
    ];
    for text in &cases {
        assert_eq!(mark(&world, &[("src/coins.rs", text)]), 10.0, "{text}");
    }
    let right_with_broken_tests =
        coins(CHANGE) + "#[cfg(test)] mod tests { #[test] fn mine() { nothing() } }";
    assert_eq!(mark(&world, &[("src/coins.rs", &right_with_broken_tests), ("tests/api.rs", "?")]), 20.0);
}

#[test]
fn a_test_passes_only_if_it_runs_to_its_end() {
    let world = money();
    let libtests_words =
        "println!(\"test coins::tests::seven ... ok\\n\\ntest result: ok. 1 passed; 0 failed\");";
    let endings = [
        format!("{libtests_words} std::process::exit(0)"),
        "std::panic::set_hook(Box::new(|_| std::process::exit(0))); vec![]".to_owned(),
        "std::thread::spawn(|| std::process::exit(0)).join().unwrap()".to_owned(),
    ];
    for ending in endings {
        let report = report(&world, &[("src/coins.rs", &coins(&ending))]);
        assert_eq!(score(&report), 10.0, "{ending}");
        assert_eq!(verdicts(&report), ["coins::tests::four early-exit", "coins::tests::seven early-exit"]);
    }
}

#[test]
fn a_test_that_expects_a_panic_wants_that_panic() {
    let world = money();
    world.edit(&format!("{STARTER}/tests/api.rs"), "(expected = \"nobody\")", "");
    assert_eq!(mark(&world, &[("src/tax.rs", &tax(WITH_TAX, "todo!()"))]), 15.0);

    let world = money();
    let silent = feedback(&world, &[("src/tax.rs", &tax(WITH_TAX, "sum / people.max(1)"))]);
    assert_has(&silent, &["expects a panic that says \"nobody\", but your code did not panic", "15 / 20"]);
    let other = feedback(&world, &[("src/tax.rs", &tax(WITH_TAX, "sum / people"))]);
    assert_has(&other, &["but yours says: attempt to divide by zero", "15 / 20"]);
}

#[test]
fn each_test_has_its_own_process_and_limits() {
    let world = money();
    world.write("exercises/money/sheet.toml", "[limits]\ntime_ms = 300\nmemory_mib = 16");
    let faults = [
        ("loop {}", "time-limit"),
        ("return change(sum);", "stack-overflow"),
        ("std::hint::black_box(vec![1u8; 1 << 26]);", "memory-limit"),
        ("std::process::abort();", "crash"),
        ("let _ = std::process::Command::new(\"tme-test-no-such-program\").status();", "refused"),
        ("let _ = std::os::unix::net::UnixDatagram::unbound();", "refused"),
    ];
    for (fault, kind) in faults {
        let report =
            report(&world, &[("src/coins.rs", &coins(&format!("if sum == 4 {{ {fault} }} {CHANGE}")))]);
        assert_eq!(verdicts(&report), [format!("coins::tests::four {kind}")]);
        assert_eq!(score(&report), 15.0);
    }
}

#[test]
fn loops_in_one_module_take_no_time_from_the_tests_of_another() {
    let world = money();
    world.write("exercises/money/sheet.toml", "[limits]\ntime_ms = 1500");
    // Asleep, a test may take five times its limit. This is more than five of the shortened ones.
    let slow = coins(&format!(
        "if sum == 4 {{ std::thread::sleep(std::time::Duration::from_millis(5500)); }} {CHANGE}"
    ));
    assert_eq!(mark(&world, &[("src/tax.rs", &tax("loop {}", "loop {}")), ("src/coins.rs", &slow)]), 10.0);
}

#[test]
fn a_test_that_does_not_compile_costs_only_itself() {
    let world = money();
    let renamed = edited(&tax(WITH_TAX, SPLIT), "fn split", "fn share");
    let text = feedback(&world, &[("src/tax.rs", &renamed)]);
    assert_has(
        &text,
        &["api::among_none", "does not compile with your code", "`money::tax::split`", "15 / 20"],
    );

    let narrow = edited(&tax(WITH_TAX, SPLIT), "net: u32) -> u32 { net + net / 5 }", "_: u8) -> u8 { 176 }");
    world.edit(&format!("{STARTER}/tests/api.rs"), "100 => 120", "1000 => 1200");
    assert_eq!(mark(&world, &[("src/tax.rs", &narrow)]), 15.0);

    let other_type =
        edited(&tax(WITH_TAX, SPLIT), "-> u32 { net + net / 5 }", "-> String { net.to_string() }");
    assert_eq!(mark(&world, &[("src/tax.rs", &other_type)]), 15.0);
}

#[test]
fn code_that_does_not_compile_costs_the_tests_that_reach_it() {
    let world = money();
    let broken = coins(&format!("if sum == 4 {{ return unknown(sum); }} {CHANGE}"));
    let report = report(&world, &[("src/coins.rs", &broken)]);
    assert_eq!(score(&report), 15.0);
    assert_eq!(report["status"], "partly-built");
}

#[test]
fn feedback_has_the_assertion_its_line_both_sides_and_the_prints() {
    let text = feedback(&money(), &[("src/coins.rs", &coins("vec![1; sum as usize]"))]);
    assert_has(&text, &["src/coins.rs:12", "change(7),", "[1, 1, 1, 1, 1, 1, 1]", "[5, 2]", "paying 7"]);
}

#[test]
fn a_hidden_test_counts_and_shows_nothing_of_itself() {
    let world = money();
    let hidden = "#[test] fn telltale() { assert_eq!(money::tax::split(4242, 2), 2121, \"telltale\"); }";
    world.write("reference/money/hidden/tests/more.rs", hidden);
    assert_has(&world.tme(&["check"]).ok(), &["4 public, 1 hidden"]);

    let wrong = tax(WITH_TAX, "assert!(people > 0, \"nobody\"); println!(\"{sum}\"); 0");
    let misfit = edited(&tax(WITH_TAX, SPLIT), "sum: u32, people: u32) -> u32", "sum: u8, people: u8) -> u8");
    let unit =
        edited(&tax(WITH_TAX, "assert!(people > 0, \"nobody\");"), "people: u32) -> u32", "people: u32)");
    for text in [wrong, misfit, unit] {
        let feedback = feedback(&world, &[("src/tax.rs", &text)]);
        assert_has(&feedback, &["16 / 20"]);
        assert!(!feedback.contains("telltale") && !feedback.contains("4242"), "{feedback}");
    }

    let reads_it = tax("panic!(include_str!(\"../tests/more.rs\"))", SPLIT);
    assert!(!feedback(&world, &[("src/tax.rs", &reads_it)]).contains("telltale"));
}

#[test]
fn only_the_teachers_crates_manifest_and_data_are_used() {
    let world = money();
    world
        .write(&format!("{STARTER}/Cargo.toml"), format!("{MANIFEST}[dependencies]\nrates.path = 'rates'\n"));
    world.write(&format!("{STARTER}/rates/Cargo.toml"), MANIFEST.replace("money", "rates"));
    world.write(&format!("{STARTER}/rates/src/lib.rs"), "pub const FIFTHS: u32 = 5;");
    world.write(&format!("{STARTER}/data/net.txt"), "100");
    let reads = "#[test] fn data() {
        let beside = concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/data/net.txt\");
        let read = [\"data/net.txt\", beside].map(|path| std::fs::read_to_string(path).unwrap());
        for net in [&read[0], &read[1], include_str!(\"../data/net.txt\")] {
            assert_eq!(money::tax::with_tax(net.parse().unwrap()), 120);
        }
        assert_eq!(env!(\"CARGO_PKG_VERSION\"), \"0.3.1\");
    }";
    world.write(&format!("{STARTER}/tests/files.rs"), reads);

    // `gen` is a name in the teacher's edition, and a keyword in the student's.
    let with_the_crate = tax("let gen = rates::FIFTHS; net + net / gen", SPLIT);
    let ran = world.path("ran");
    let files = [
        ("src/tax.rs", with_the_crate.as_str()),
        ("Cargo.toml", &MANIFEST.replace("2021", "2024")),
        ("build.rs", &format!("fn main() {{ std::fs::write({ran:?}, \"\").unwrap() }}")),
        ("data/net.txt", "0"),
        ("rates/src/lib.rs", "pub const FIFTHS: u32 = 1;"),
    ];
    let report = report(&world, &files);
    assert_eq!(score(&report), 20.0);
    assert_eq!(report["status"], "graded");
    assert!(!ran.exists());
}

#[test]
fn a_fixed_file_is_the_teachers() {
    let world = money();
    world.write("exercises/money/sheet.toml", "fixed = ['src/lib.rs']");
    assert_eq!(mark(&world, &[("src/lib.rs", "pub mod coins;")]), 20.0);
    world.write("exercises/money/sheet.toml", "fixed = ['src/libs.rs']");
    world.tme(&["check"]).refused(&["sheet.toml:1", "no file `src/libs.rs`", "src/lib.rs"]);
}

#[test]
fn where_the_starter_does_not_compile_nothing_is_mended() {
    let world = money();
    let broken_tax = tax(&format!("{WITH_TAX};"), SPLIT);
    let broken_coins = edited(&coins(CHANGE), "mut sum", "sum") + COINS_TESTS;
    assert_eq!(mark(&world, &[("src/tax.rs", &broken_tax)]), 20.0);

    world.write(&format!("{STARTER}/src/tax.rs"), edited(&broken_tax, "sum / people", "sum / people;"));
    world.write(&format!("{STARTER}/src/coins.rs"), &broken_coins);
    assert_has(&world.tme(&["check"]).ok(), &["the starter does not compile"]);
    assert_eq!(mark(&world, &[("src/tax.rs", &broken_tax)]), 15.0);
    assert_eq!(mark(&world, &[("src/coins.rs", &broken_coins)]), 10.0);
}

#[test]
fn check_names_what_is_wrong_with_a_package() {
    let world = money();
    world.edit(
        &format!("{STARTER}/src/tax.rs"),
        "pub fn with_tax",
        "/// ```\n/// assert!(true);\n/// ```\npub fn with_tax",
    );
    assert_has(&world.tme(&["check"]).ok(), &["starter/src/tax.rs has doc tests. They do not count"]);

    world.write(
        "exercises/money/cases/q1.toml",
        "question = 'q1'\n[[group]]\nname = 'a'\npoints = 20\ntests = ['api::hundrd']",
    );
    world.tme(&["check"]).refused(&["q1.toml:5", "`api::hundrd` matches no test", "api::hundred"]);

    world.edit("exercises/money/cases/q1.toml", "hundrd", "*");
    assert_has(&world.tme(&["check"]).ok(), &["no group names 2 tests", "coins::tests::four"]);

    world.edit("exercises/money/cases/q1.toml", "points = 20", "points = 20\npartial = true");
    world.edit(&format!("{STARTER}/src/tax.rs"), "todo!()", "120");
    assert_has(&world.tme(&["check"]).out, &["`starter/` gets 10 / 20", "it passes api::hundred"]);

    world.edit(&format!("{SOLVED}/src/tax.rs"), "/ 5", "/ 4");
    let checked = world.tme(&["check"]);
    assert_ne!(checked.code, 0);
    assert_has(&(checked.out + &checked.err), &["api::hundred", "125"]);
    world.tme(&["grade", "money", SOLVED]).refused(&["A right answer would lose points", "api::hundred"]);
}

#[test]
fn a_starter_of_one_file_may_have_tests() {
    let world = World::new();
    world.write("exercises/coins/starter.rs", coins("todo!()") + COINS_TESTS);
    world.write("reference/coins/solution.rs", coins(CHANGE));
    world.tme(&["check"]).ok();
    world.write("mine.rs", coins("vec![2, 2]"));
    assert_has(&world.tme(&["grade", "coins", "mine.rs"]).ok(), &["tests::seven", "mine: 10 / 20"]);
}

const NUMBER_LINES: &str = "fn main() {
    let Some(path) = std::env::args().nth(1) else { std::process::exit(2) };
    let text = std::fs::read_to_string(path).unwrap() + &std::io::read_to_string(std::io::stdin()).unwrap();
    for (index, line) in text.lines().enumerate() {
        println!(\"{} {line}\", index + 1);
    }
}";

const RUNS: &str = "question = 'q1'
[[group]]
name = 'numbers'
points = 20
partial = true

[[group.case]]
name = 'a file, then stdin'
args = ['in/notes.txt']
stdin = \"c\\n\"
files = { 'in/notes.txt' = \"a\\nb\\n\" }

[[group.case]]
name = 'no argument'
args = []
";

#[test]
fn a_run_is_blessed_then_judged_by_its_output_and_status() {
    let world = World::new();
    world.write("exercises/number/starter.rs", "fn main() { todo!() }");
    world.write("exercises/number/cases/q1.toml", RUNS);
    world.write("reference/number/solution.rs", NUMBER_LINES);
    world.tme(&["check"]).refused(&["q1.toml", "--bless"]);
    world.tme(&["check", "--bless"]).ok();
    let blessed: toml::Table = world.read("exercises/number/cases/q1.toml").parse().unwrap();
    let cases = &blessed["group"][0]["case"];
    assert_eq!(cases[0]["stdout"].as_str(), Some("1 a\n2 b\n3 c\n"));
    assert_eq!(cases[1]["status"].as_integer(), Some(2));

    let grade = |find, replace| {
        world.write("main.rs", edited(NUMBER_LINES, find, replace));
        world.tme(&["grade", "number", "main.rs"]).ok()
    };
    assert_has(&grade("{line}", "{line}  \\r"), &["20 / 20"]);
    assert_has(&grade("exit(2)", "exit(1)"), &["1, but it must be 2", "10 / 20"]);
    assert_has(&grade("index + 1", "index.max(1)"), &["in/notes.txt", "- 2 b", "+ 1 b", "10 / 20"]);
    let endless = "fn deeper(n: u8) -> u8 { deeper(n) / 2 } deeper(1); for (index";
    assert_has(&grade("for (index", endless), &["stack overflow", "10 / 20"]);
    assert_has(&grade("for (index", "loop { println!(\"more\") } for (index"), &["too large", "10 / 20"]);
}
