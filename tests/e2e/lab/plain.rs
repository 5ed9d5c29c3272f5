//! The handout of the sheet that `tme new` writes.

use super::Lab;
use crate::world::*;

fn new_sheet() -> World {
    let world = World::sums();
    world.tme(&["new", "evens"]).ok();
    world
}

#[test]
fn its_readme_says_how_to_work() {
    let world = new_sheet();
    world.tme(&["handout", "evens", "lab"]).ok();
    assert_has(&world.read("lab/README.md"), &["`sum_of_evens` gives", "## How to work", "evens.zip"]);
}

#[test]
#[ignore = "slow"]
fn a_bare_value_is_tried_and_a_filter_must_match() {
    let world = new_sheet();
    let lab = Lab::new(&world, "evens", &[]);
    lab.write("src/lib.rs", world.read("reference/evens/solution.rs"));
    assert_has(&lab.cargo(&["lab", "try", "&[2,4]"]).ok(), &["sum_of_evens(&[2, 4])", "6"]);
    lab.cargo(&["lab", "try", "\"text\""]).refused(&["no function takes this alone"]);
    lab.cargo(&["lab", "try", "sum_of_even(&[2])"]).refused(&["sum_of_evens"]);

    assert_has(&lab.cargo(&["test", "--", "--skip", "q1"]).ok(), &["ok. 0 passed; 0 failed"]);
    lab.cargo(&["test", "--", "--list", "zzz"]).refused(&["No test matches `zzz`"]);
    lab.cargo(&["test", "--", "--exact", "q1"]).refused(&["No test is named `q1`", "--list"]);

    lab.write("src/lib.rs", "pub fn sum_of_evens(_: &[i32]) -> i64 { println!(\"seen\"); 99 }");
    assert_has(
        &lab.cargo(&["test", "--", "--format=json", "--nocapture"]).err,
        &["---- evens::q1::", "seen"],
    );
}
