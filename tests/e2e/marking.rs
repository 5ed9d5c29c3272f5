//! Which group pays for a generated case.

use crate::plain::{add_sheet, stub};
use crate::world::*;

const SOLUTION: &str = "pub fn double(n: u8) -> u32 {
    2 * u32::from(n)
}
pub fn triple(n: u8) -> u32 {
    3 * u32::from(n)
}
";

const CASES: &str = "question = 'q1'
[[group]]
name = 'double'
points = 12
case = [{ name = 'one', call = 'double(1)', expect = '2' }]
[[group]]
name = 'both'
points = 8
generated = 100
functions = ['double', 'triple']
case = [{ name = 'one', call = 'triple(1)', expect = '3' }]
";

#[test]
fn a_failure_that_is_traced_to_no_rule_costs_the_group_that_drew_it() {
    let world = World::new();
    add_sheet(&world, "times", &stub(SOLUTION), SOLUTION, CASES);
    world.write(
        "reference/times/fairness.rs",
        "pub fn fair(_: &str, _: &times::calls::Call) -> bool { true }",
    );
    world.write("lib.rs", edited(SOLUTION, "2 * u32::from(n)", "u32::from(n.wrapping_mul(2))"));
    let results = world.tme(&["grade", "times", "lib.rs", "--format=json"]).json();
    let groups = items(&results["submissions"][0]["questions"][0]["groups"]);
    assert_eq!(groups.map(score).collect::<Vec<_>>(), [12.0, 0.0]);
}
