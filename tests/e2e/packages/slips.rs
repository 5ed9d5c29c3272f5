//! What teachers and students do by mistake, or in good faith, and what they then read.

use std::fs;

use super::*;

#[test]
fn a_student_may_remove_an_import_that_only_the_tests_still_need() {
    let world = money();
    let tests = edited(
        COINS_TESTS,
        "change(4), [2, 2]",
        "BTreeSet::from_iter(change(4)).len(), u8::from_str(\"1\").unwrap().into()",
    );
    let imports = "use std::{collections::BTreeSet, io::Result, str::FromStr};\n";
    world.write(&format!("{STARTER}/src/coins.rs"), format!("{imports}{}{tests}", coins("todo!()")));
    world.write(&format!("{SOLVED}/src/coins.rs"), format!("{imports}{}", coins(CHANGE)));
    let in_a_body = coins(&format!("use std::str::FromStr; let _: Result<(), ()>; {CHANGE}"));
    let some = format!("use std::collections::*;\n{}", coins(&format!("BTreeSet::<u8>::new(); {CHANGE}")));
    for text in [coins(CHANGE), in_a_body, some] {
        assert_eq!(mark(&world, &[("src/coins.rs", &text)]), 20.0, "{text}");
    }
}

#[test]
fn an_assertion_is_shown_at_its_line_in_the_students_file() {
    let longer = format!("\n\n\n{}{COINS_TESTS}", coins("vec![]"));
    assert_has(&feedback(&money(), &[("src/coins.rs", &longer)]), &["src/coins.rs:15", "src/coins.rs:24"]);
}

#[test]
fn an_assertions_colours_are_left_out() {
    let world = money();
    let coloured = r#"#[test] fn bold() { assert!(money::tax::with_tax(5) == 6, "\x1b[1mnot\x1b[0m six") }"#;
    world.write(&format!("{STARTER}/tests/colour.rs"), coloured);
    assert_has(&feedback(&world, &[("src/tax.rs", &tax("net", SPLIT))]), &["message   not six"]);
}

#[test]
fn an_error_of_rustc_shows_the_test_as_it_is_written() {
    let text = feedback(&money(), &[("src/coins.rs", &edited(&coins(CHANGE), "fn change", "fn pay"))]);
    let code = "21 |         assert_eq!(change(4), [2, 2]);";
    let mark = "   |                    ^^^^^^ not found";
    assert_has(&text, &["--> src/coins.rs:21\n", code, mark]);
}

#[test]
fn a_module_that_is_not_declared_is_named_as_the_cause() {
    let text = feedback(&money(), &[("src/lib.rs", "// pub mod coins;\npub mod tax;\n")]);
    assert_has(&text, &["Keep the starter's modules", "10 / 20"]);
}

#[test]
fn a_students_own_module_is_taken_though_its_declaration_lacks_a_sign() {
    let files = [
        ("src/lib.rs", "mod rate\npub mod coins;\npub mod tax;\n"),
        ("src/rate.rs", "pub const FIFTHS: u32 = 5;"),
        ("src/tax.rs", &tax("net + net / crate::rate::FIFTHS", SPLIT)),
    ];
    assert_eq!(mark(&money(), &files), 20.0);
}

#[test]
fn a_misplaced_file_of_the_teachers_is_named() {
    let refused = |slip: &dyn Fn(&World), parts: &[&str]| {
        let world = money();
        slip(&world);
        world.tme(&["check"]).refused(parts);
    };
    let move_to = |world: &World, from: &str, to: &str| fs::rename(world.path(from), world.path(to)).unwrap();
    refused(
        &|world| move_to(world, &format!("{SOLVED}/src"), &format!("{SOLVED}/money")),
        &["solution/ has no src/"],
    );
    refused(
        &|world| move_to(world, &format!("{STARTER}/Cargo.toml"), &format!("{STARTER}/src/Cargo.toml")),
        &["starter/src/Cargo.toml is too deep"],
    );
    refused(&|world| world.write("reference/money/hidden/more.rs", ""), &["hidden/more.rs", "hidden/tests/"]);
    refused(
        &|world| world.write("exercises/money/sheet.toml", "fixed = ['src/tax.rs']"),
        &["`src/tax.rs` is `fixed`", "the solution fills in"],
    );
    refused(
        &|world| world.write(&format!("{SOLVED}/Cargo.toml"), MANIFEST.replace("money", "money-solved")),
        &["`money_solved`", "the same name"],
    );
    refused(
        &|world| {
            world.write(
                &format!("{STARTER}/Cargo.toml"),
                format!("{MANIFEST}[dependencies]\nutil.path = '../util'"),
            )
        },
        &["starter/Cargo.toml: `util` is at `../util`"],
    );
}

#[test]
fn check_tells_of_replaced_tests_a_forgotten_file_and_the_starters_error() {
    let world = money();
    world.write(
        "reference/money/hidden/tests/api.rs",
        "#[test] fn zero() { assert_eq!(money::tax::with_tax(0), 0); }",
    );
    world.edit(&format!("{STARTER}/src/coins.rs"), "Vec<u32>", "Vec<u46>");
    let checked = world.tme(&["check"]).ok();
    assert_has(
        &checked,
        &["handed out, but do not count", "among_none in tests/api.rs", "`u46`", "src/coins.rs:1"],
    );

    fs::remove_file(world.path(&format!("{SOLVED}/src/tax.rs"))).unwrap();
    assert_has(&world.tme(&["check"]).out, &["solution/ has no src/tax.rs, so the starter's is used"]);
}
