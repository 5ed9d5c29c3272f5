//! The teacher's tests among a student's code: what must not displace them, and what must not break them.

use super::*;

const MODULES: &str = "pub mod coins;\npub mod tax;\n";

/// [`money`], with other tests in `src/coins.rs`.
fn money_tested_by(tests: &str) -> World {
    let world = money();
    world.write(&format!("{STARTER}/src/coins.rs"), coins("todo!()") + tests);
    world.write(&format!("{SOLVED}/src/coins.rs"), coins(CHANGE) + tests);
    world
}

#[test]
fn a_students_own_tests_and_comments_cost_nothing() {
    let world = money();
    let counts = coins(&format!("#[cfg(test)] count(); let _ = LIMIT; {CHANGE}"));
    let cases = [
        format!("{}/*\n/// An earlier try.\nfn old() {{}}\n*/{COINS_TESTS}", coins(CHANGE)),
        coins(CHANGE) + "pub mod tests { #[test] pub fn mine() {} }",
        counts
            + "#[cfg(test)] fn count() {} #[cfg(test)] const LIMIT: u8 = 1; #[cfg(not(test))] const LIMIT: u8 = 9;",
        "pub struct Purse; mod more { impl super::Purse { pub fn open() {} } #[test] fn mine() {} }\n"
            .to_owned()
            + &coins(&format!("Purse::open(); {CHANGE}")),
    ];
    for text in &cases {
        assert_eq!(mark(&world, &[("src/coins.rs", text)]), 20.0, "{text}");
    }
}

#[test]
fn a_module_that_is_moved_keeps_its_tests_if_its_name_still_leads_to_it() {
    let world = money();
    let root = "pub mod purse;\npub use purse as coins;\npub mod tax;\n";
    assert_eq!(mark(&world, &[("src/lib.rs", root), ("src/purse.rs", &coins(CHANGE))]), 20.0);
    assert_eq!(mark(&world, &[("src/lib.rs", root), ("src/purse.rs", &coins("vec![2, 2]"))]), 15.0);
}

#[test]
fn a_students_function_does_not_stand_in_for_a_helper_that_was_cut() {
    let world = money_tested_by(
        "#[cfg(test)] mod tests {
            use super::*;
            fn check(sum: u32, count: usize) { assert_eq!(change(sum).len(), count); }
            fn check_pair(sum: u32) { check(sum, 2) }
            #[test] fn seven() { check_pair(7) }
            #[test] fn four() { let check = change(4); assert!(check == [2, 2]); }
        }",
    );
    let stands_in = "pub fn change(_: u32) -> Two { Two }
        pub struct Two;
        impl PartialEq<[u32; 2]> for Two { fn eq(&self, coins: &[u32; 2]) -> bool { *coins == [2, 2] } }
        fn check(_: u32, _: usize) {}
        fn check_pair(_: u32) {}";
    let report = report(&world, &[("src/coins.rs", stands_in)]);
    assert_eq!(verdicts(&report), ["coins::tests::seven does-not-compile"]);
}

#[test]
fn a_students_test_does_not_stand_in_for_the_teachers() {
    let world = money();
    let at_the_root = "#[test] fn sixty() { let sixty = tax::with_tax(50); assert_eq!(sixty, 60); }
        #[test] fn twelve() { let sixty = 60; assert_eq!(tax::with_tax(10) * 5, sixty); }";
    world.write(&format!("{STARTER}/src/lib.rs"), format!("{MODULES}{at_the_root}"));
    let wrong_coins = coins("vec![sum]");
    let empty_tests = "mod tests { #[test] fn seven() {} #[test] fn four() {} }";
    let other_file = format!("#[cfg_attr(test, path = \"other.rs\")] {MODULES}mod other;");
    let files = [("src/lib.rs", &*other_file), ("src/coins.rs", &wrong_coins), ("src/other.rs", empty_tests)];
    assert_eq!(failures(&report(&world, &files)).len(), 2);

    let own_test = format!("{MODULES}#[cfg_attr(all(), test)] fn sixty() {{}}");
    assert_eq!(verdicts(&report(&world, &[("src/lib.rs", &own_test)])), ["sixty does-not-compile"]);
}

#[test]
fn code_is_tested_as_it_is_shipped() {
    let only_in_tests = coins(&format!("if !cfg!(test) {{ return vec![]; }} {CHANGE}"));
    assert_eq!(mark(&money(), &[("src/coins.rs", &only_in_tests)]), 10.0);

    // Unless the teacher's own code tells the two builds apart.
    let world = money_tested_by(
        "pub struct Purse; impl Purse { #[cfg(test)] fn sum() -> u32 { 7 } }
        #[test] fn seven() { assert_eq!(change(Purse::sum()), [5, 2]); }",
    );
    assert_eq!(mark(&world, &[]), 20.0);
}

#[test]
fn a_crate_without_std_has_its_tests() {
    let world = money();
    let root = format!("#![no_std]\n#[macro_use] extern crate alloc;\n{MODULES}");
    let with_alloc = format!("use alloc::vec::Vec;\n{}", coins(CHANGE));
    world.write(&format!("{STARTER}/src/lib.rs"), root);
    let tests = COINS_TESTS.replace("println!(\"paying 7\");", "");
    world.write(&format!("{STARTER}/src/coins.rs"), edited(&with_alloc, CHANGE, "todo!()") + &tests);
    world.write(&format!("{SOLVED}/src/coins.rs"), with_alloc + &tests);
    assert_eq!(mark(&world, &[]), 20.0);
}

#[test]
fn the_teachers_macros_and_files_of_tests_serve_other_modules() {
    let world = money_tested_by(
        "#[cfg(test)] mod tests { #[test] fn seven() { pays!(7, count!(5, 2)); } }\nmod more;",
    );
    let root = "#[cfg(test)] macro_rules! pays {
        ($sum:expr, $count:expr) => { assert_eq!(crate::coins::change($sum).len(), $count) };
    }
    #[cfg(test)] #[macro_use] mod support;\n";
    world.write(&format!("{STARTER}/src/lib.rs"), format!("{root}{MODULES}"));
    let support = "macro_rules! count { ($($coin:expr),*) => { [$($coin),*].len() }; }";
    world.write(&format!("{STARTER}/src/support.rs"), support);
    let more =
        "#![cfg(test)]\nfn check() { assert_eq!(super::change(4), [2, 2]); }\n#[test] fn four() { check() }";
    world.write(&format!("{STARTER}/src/coins/more.rs"), more);
    assert_eq!(mark(&world, &[]), 20.0);

    let wrong = coins("vec![5, 2]") + "mod more;";
    let no_check = edited(more, "assert_eq!(super::change(4), [2, 2]);", "");
    let report = report(&world, &[("src/coins.rs", &wrong), ("src/coins/more.rs", &no_check)]);
    assert_eq!(verdicts(&report), ["coins::more::four failed-assertion"]);
}

#[test]
fn a_test_reads_the_starters_data_under_src() {
    let world = money_tested_by(
        "#[test] fn seven() {
            let sum = std::fs::read_to_string(\"src/sum.txt\").unwrap();
            assert_eq!(change(sum.parse().unwrap()), [5, 2]);
        }",
    );
    world.write(&format!("{STARTER}/src/sum.txt"), "7");
    assert_eq!(mark(&world, &[]), 20.0);
}

#[test]
fn a_build_script_of_any_name_runs_again_when_it_changes() {
    let world =
        money_tested_by("#[test] fn seven() { assert_eq!(change(env!(\"SUM\").parse().unwrap()), [5, 2]); }");
    world.write(&format!("{STARTER}/Cargo.toml"), format!("{MANIFEST}build = 'setup.rs'\n"));
    let script = format!("{STARTER}/setup.rs");
    world.write(&script, "fn main() { println!(\"cargo:rustc-env=SUM=7\") }");
    world.tme(&["check"]).ok();
    world.edit(&script, "SUM=7", "SUM=8");
    assert_ne!(world.tme(&["check"]).code, 0);
}

#[test]
fn a_panic_is_expected_only_of_the_test_that_asks_for_it() {
    let world = money();
    let namesake = "#[test] fn among_none() { assert_eq!(money::tax::split(0, 1), 0); }";
    world.write(&format!("{STARTER}/tests/sums.rs"), namesake);
    let wrong = tax(WITH_TAX, &format!("{SPLIT} + 1"));
    assert_eq!(verdicts(&report(&world, &[("src/tax.rs", &wrong)])), ["sums::among_none failed-assertion"]);
}

#[test]
fn a_test_may_expect_the_words_of_unimplemented() {
    let world = money();
    world.edit(&format!("{STARTER}/tests/api.rs"), "nobody", "not implemented");
    world.write(&format!("{SOLVED}/src/tax.rs"), tax(WITH_TAX, "unimplemented!()"));
    assert_eq!(mark(&world, &[]), 20.0);
    assert_eq!(mark(&world, &[("src/tax.rs", &tax(WITH_TAX, "todo!()"))]), 15.0);
}

#[test]
fn a_build_of_tests_that_never_ends_is_told_as_such() {
    let world = World::new();
    let test = "#[test] fn known() { const COINS: u32 = coins(); assert_eq!(COINS, 3); }";
    world.write("exercises/count/starter.rs", format!("pub const fn coins() -> u32 {{ 0 }}\n{test}"));
    world.write("reference/count/solution.rs", "pub const fn coins() -> u32 { 3 }");
    world.write("mine.rs", "pub const fn coins() -> u32 { loop {} }");
    assert_has(&world.tme(&["grade", "count", "mine.rs"]).ok(), &["the compiler ran out of time or memory"]);
}
