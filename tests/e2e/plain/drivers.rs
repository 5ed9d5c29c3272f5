//! Methods, generics and closures, reached through a driver.

use super::{GENERATED, add_sheet, feedback, stub};
use crate::world::*;

const MACHINE: &str = "pub struct Machine {
    stack: Vec<i32>,
}
#[derive(Debug, PartialEq)]
pub struct Underflow;
impl Machine {
    pub fn new() -> Machine {
        Machine { stack: Vec::new() }
    }
    pub fn push(&mut self, n: i32) {
        self.stack.push(n);
    }
    pub fn subtract(&mut self) -> Result<i32, Underflow> {
        let [.., left, right] = self.stack[..] else { return Err(Underflow) };
        self.stack.truncate(self.stack.len() - 2);
        self.push(left.wrapping_sub(right));
        Ok(left.wrapping_sub(right))
    }
}
";

const MACHINE_DRIVER: &str = "use crate::{Machine, Underflow};
pub enum Op { Push(i32), Subtract }
pub fn run(ops: Vec<Op>) -> Vec<Result<i32, Underflow>> {
    let (mut machine, mut seen) = (Machine::new(), Vec::new());
    for op in ops {
        match op {
            Op::Push(n) => machine.push(n),
            Op::Subtract => seen.push(machine.subtract()),
        }
    }
    seen
}
";

fn driven(solution: &str, driver: &str) -> World {
    let world = World::new();
    add_sheet(&world, "driven", &stub(solution), solution, GENERATED);
    world.write("exercises/driven/driver.rs", driver);
    world
}

/// The one call that is shown to a submission with `find` replaced.
fn shown_call(solution: &str, driver: &str, find: &str, replace: &str) -> String {
    let world = driven(solution, driver);
    world.tme(&["check"]).ok();
    let shown = feedback(&world, "driven", &edited(solution, find, replace));
    assert_has(&shown, &["lib: 0 / 20"]);
    shown.lines().find_map(|line| line.trim().strip_prefix("call")).unwrap().trim().to_owned()
}

#[test]
fn a_stack_machine() {
    let call = shown_call(MACHINE, MACHINE_DRIVER, "len() - 2", "len() - 1");
    assert_eq!(call, "run(vec![Push(0), Push(0), Subtract, Subtract])");
}

#[test]
fn a_generic_container() {
    let solution = "pub struct Recent<T>(usize, Vec<T>);
impl<T: PartialEq> Recent<T> {
    pub fn new(room: usize) -> Self {
        Recent(room, Vec::new())
    }
    pub fn add(&mut self, item: T) {
        self.1.retain(|old| *old != item);
        self.1.insert(0, item);
        self.1.truncate(self.0);
    }
    pub fn iter(&self) -> std::slice::Iter<'_, T> {
        self.1.iter()
    }
}";
    let driver = "pub fn keep(room: u8, items: &[char]) -> String {
        let mut recent = crate::Recent::new(room.into());
        items.iter().for_each(|item| recent.add(item));
        recent.iter().copied().collect()
    }";
    assert_has(&shown_call(solution, driver, "self.1.retain(|old| *old != item);", ""), &["keep(2, &['"]);
}

#[test]
fn a_function_that_takes_a_closure() {
    let solution = "pub fn repeat<T>(start: T, times: usize, mut step: impl FnMut(T) -> T) -> T {
    (0..times).fold(start, |value, _| step(value))
}";
    let driver = "pub fn doubled(start: u8, times: u8) -> (u8, u32) {
        let mut calls = 0;
        (crate::repeat(start, times.into(), |n| { calls += 1; n.wrapping_mul(2) }), calls)
    }";
    assert_eq!(shown_call(solution, driver, "0..times", "0..times.min(2)"), "doubled(0, 3)");
}

#[test]
#[ignore = "slow"]
fn a_driven_sheet_goes_the_whole_way() {
    let world = driven(MACHINE, MACHINE_DRIVER);
    world.tme(&["handout", "driven", "lab"]).ok();
    let red = world.handout_test("lab", &[]);
    assert!(red.code != 0 && !red.out.is_empty(), "{}", red.err);
    assert_has(&red.out, &["Total: 0 / 20"]);
    world.write(
        "lab/src/lib.rs",
        edited(MACHINE, "Ok(left.wrapping_sub(right))", "Ok(right.wrapping_sub(left))"),
    );
    assert_has(&world.handout_test("lab", &[]).out, &["run(vec![", "Total: 0 / 20"]);
    world.write("lab/src/lib.rs", MACHINE);
    assert_has(&world.handout_test("lab", &[]).ok(), &["Total: 20 / 20"]);
    assert_has(&world.tme(&["grade", "driven", "lab"]).ok(), &["lab: 20 / 20"]);
}

/// Each of these names means something else in the driver, unless it is imported.
const NAMES: &str = "pub type Result = std::result::Result<(), String>;
pub type Option = u8;
pub use std::collections::BTreeSet as Bag;
pub const SIDE: usize = 1;
pub const CELLS: usize = SIDE + 1;
pub struct Point(pub u8);
pub mod prelude {
    pub use super::Point;
}
pub fn verify(n: u8) -> Result {
    if n > 0 { Ok(()) } else { Err(\"zero\".into()) }
}
";

#[test]
fn a_driver_has_only_the_names_that_it_imports() {
    let driver = "use crate::{Point as Dot, Result as Verdict, prelude::*};
        const SIDE: usize = 3;
        pub fn kept(n: u8) -> Result<Option<u8>, String> { crate::verify(n).map(|()| Some(n)) }
        pub fn renamed(dot: Dot, _: Point, _: crate::Bag<u8>) -> Verdict { crate::verify(dot.0) }
        pub fn sizes(a: [u8; SIDE], _: [u8; crate::SIDE], _: [u8; crate::CELLS]) -> crate::Result {
            crate::verify(a[0])
        }";
    assert_has(&driven(NAMES, driver).tme(&["check"]).ok(), &["`kept`: ", "`renamed`: ", "`sizes`: "]);
}

#[test]
fn a_glob_brings_the_names_that_the_driver_does_not_take_elsewhere() {
    let driver = "use super::*; use std::result::Result;
        pub fn kept(n: Option, _: Bag<u8>) -> Result<Point, String> { verify(n).map(|()| Point(n)) }";
    assert_has(&driven(NAMES, driver).tme(&["check"]).ok(), &["`kept`: "]);
}
