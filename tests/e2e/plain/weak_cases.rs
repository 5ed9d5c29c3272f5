//! What `tme check` says of cases that prove little.

use super::{GENERATED, add_sheet};
use crate::world::*;

const STARTER: &str = "pub fn f(n: u8) -> u8 { todo!() }";
const UNREACHED: &str = "no case reaches";
const CONSTANT: &str = "one constant answer";

/// One group, with a case for each call and its answer.
fn written(cases: &[(&str, &str)]) -> String {
    let mut text = "question = 'q1'\n[[group]]\nname = 'all'\npoints = 20\n".to_owned();
    for (rank, (call, expect)) in cases.iter().enumerate() {
        text += &format!("[[group.case]]\nname = '{rank}'\ncall = '{call}'\nexpect = '{expect}'\n");
    }
    text
}

fn checked(starter: &str, solution: &str, cases: &str) -> String {
    let world = World::new();
    add_sheet(&world, "weak", starter, solution, cases);
    world.tme(&["check"]).ok()
}

/// The line and the description of each piece of code that is named.
fn unreached(checked: &str) -> Vec<&str> {
    checked.lines().filter_map(|line| line.trim().strip_prefix("reference/weak/solution.rs:")).collect()
}

#[test]
fn code_that_no_case_reaches_is_named_with_its_line() {
    let solution = "pub fn f(n: u8) -> u8 {
        let Some(m) = n.checked_sub(1) else { return 0 };
        match m {
            0 => if n == 1 { 1 } else { 2 },
            1 => panic!(),
            2 => f(n) + 1,
            3 if n > 9 => { if n > 10 { rare(n) } else { 3 } }
            4 => unreachable!(),
            _ => { while n > 200 {} if n > 100 { 4 } else if n > 0 { 5 } else { unreachable!() } }
        }
    }
    fn rare(n: u8) -> u8 { match n { 0 => 1, _ => 2 } }";
    let cases = written(&[("f(1)", "1"), ("f(2)", "Panics"), ("f(3)", "Diverges"), ("f(9)", "5")]);
    let checked = checked(STARTER, solution, &cases);
    let expected = [
        "2: the `else` of `let Some(m)`, in `f`",
        "4: the `else` of `if n == 1`, in `f`",
        "7: the arm `3 if n > 9`, in `f`",
        "9: the body of a loop, in `f`",
        "9: the branch `if n > 100`, in `f`",
        "12: the function `rare`",
    ];
    assert_eq!(unreached(&checked), expected, "{checked}");
    assert_has(&checked, &["Write a case for each"]);
    assert!(!checked.contains(CONSTANT), "{checked}");
}

#[test]
fn probes_fit_any_valid_solution() {
    let solution = "#![forbid(unsafe_code)]
    const fn pick(n: u8) -> u8 { if n > 0 { 1 } else { 2 } }
    const SIZE: usize = match 1 { 0 => 1, _ => 2 };
    enum Level { Low = if SIZE > 1 { 1 } else { 2 } }
    struct Wide<const N: usize>;
    macro_rules! twice { ($n:expr) => { match $n { 0 => 0, n => n * 2 } } }
    trait Half { fn half(&self) -> u8 { 0 } }
    impl Half for u8 {}
    pub fn f(n: u8) -> u8 {
        #![allow(unused)]
        println!(\"{}\", \"noise\".repeat(9999));
        let array: [u8; if SIZE > 1 { 1 } else { 2 }] = [0; if SIZE > 1 { 1 } else { 2 }];
        let wide = Wide::<{ if SIZE > 1 { 1 } else { 2 } }>;
        let kept = match n { 0 => &String::new(), _ => &n.to_string() };
        let closure = |n| match n { 0 => {} #[cfg(test)] 7 => {} _ => {} };
        closure(n);
        #[cfg(test)]
        if n > 9 { return 0 }
        twice!(n) + pick(n) + n.half() + kept.len() as u8 + const { if SIZE > 1 { 0 } else { 1 } }
    }
    fn main() {}
    #[test] fn alone() {}
    #[cfg(test)] mod tests { fn helper() {} }
    fn spare() {}";
    let checked = checked(STARTER, solution, &written(&[("f(0)", "2"), ("f(1)", "4")]));
    assert_eq!(unreached(&checked), ["24: the function `spare`"], "{checked}");
}

#[test]
fn a_solution_that_takes_no_probes_is_not_measured() {
    let solution = "mod __tme_probes {} pub fn f(n: u8) -> u8 { n }";
    assert_has(&checked(STARTER, solution, &written(&[("f(0)", "0")])), &["was not measured"]);
}

#[test]
fn a_method_that_the_driver_never_calls_is_named() {
    let world = World::new();
    let solution = "pub struct S;\nimpl S { pub fn used(n: u8) -> u8 { n }\npub fn forgotten() {} }";
    add_sheet(&world, "weak", &edited(solution, "{ n }", "{ todo!() }"), solution, GENERATED);
    world.write("exercises/weak/driver.rs", "pub fn run(n: u8) -> u8 { crate::S::used(n) }");
    assert_eq!(unreached(&world.tme(&["check"]).ok()), ["3: the function `forgotten`"]);
}

#[test]
fn a_sheet_with_a_trait_is_measured_too() {
    let world = World::sums();
    let path = "reference/sums/solution.rs";
    world.write(path, format!("fn spare() {{}}\n{}", world.read(path)));
    assert_has(&world.tme(&["check"]).ok(), &["reference/sums/solution.rs:1: the function `spare`"]);
}

#[test]
fn a_written_case_mends_drawn_calls_that_all_get_one_answer() {
    let starter = "pub fn total(code: &str) -> Option<u32> { todo!() }";
    let solution = "pub fn total(code: &str) -> Option<u32> {
        let digits: Vec<u32> = code.chars().map(|c| c.to_digit(10)).collect::<Option<_>>()?;
        if digits.len() == 30 { Some(digits.iter().sum()) } else { None }
    }";
    let drawn = checked(starter, solution, GENERATED);
    assert_has(&drawn, &[CONSTANT, "q1.toml:3: q1 `all`, by `None`", "nearly all of those are the same"]);
    assert_eq!(unreached(&drawn), ["3: the branch `if digits.len() == 30`, in `total`"]);

    let code = "123".repeat(10);
    let case = format!("[[group.case]]\nname = 'valid'\ncall = 'total(\"{code}\")'\nexpect = 'Some(60)'");
    let mended = checked(starter, solution, &format!("{GENERATED}{case}"));
    assert!(!mended.contains(CONSTANT) && !mended.contains(UNREACHED), "{mended}");
}

#[test]
fn errors_that_differ_are_still_only_errors() {
    let starter = "pub fn f(text: &str) -> Result<u8, String> { todo!() }";
    let solution = edited(starter, "todo!()", "Err(text.to_owned())");
    assert_has(&checked(starter, &solution, GENERATED), &["100% of those are errors"]);
}

#[test]
fn unread_calls_are_explained_until_the_sheet_vouches_for_them() {
    let world = World::new();
    let starter = "pub fn f(n: u8) -> u8 { todo!() } pub fn g(n: u8) -> u8 { todo!() }";
    let cases = written(&[("f(1)", "1")]) + "[[group]]\nname = 'drawn'\npoints = 1\ngenerated = 20";
    add_sheet(&world, "weak", starter, &starter.replace("todo!()", "n"), &cases);
    assert_has(&world.tme(&["check"]).ok(), &["drawn calls are unread", "drawn calls are charged: `g`\n"]);

    world.write("reference/weak/fairness.rs", "pub fn fair(_: &str, _: &weak::calls::Call) -> bool { true }");
    assert!(!world.tme(&["check"]).ok().contains("unread"));
}
