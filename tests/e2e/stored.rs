//! What users stored with an earlier release still opens, whole.

use serde_json::Value;

use crate::world::*;

#[test]
fn a_course_and_results_of_format_1_still_open() {
    let world = World::new();
    world.copy(repository("tests/e2e/stored/format-1").as_ref(), ".");
    let results = || serde_json::from_str::<Value>(&world.read("out/results.json")).unwrap();
    let stored = results();
    world.tme(&["check"]).ok();
    world.write("zz-late.rs", world.read("reference/sums/solution.rs"));
    world.tme(&["grade", "sums", "zz-late.rs", "--out=out"]).ok();
    let mut rows = results()["submissions"].take();
    assert_eq!(score(&rows.as_array_mut().unwrap().pop().unwrap()), 20.0);
    assert_eq!(rows, stored["submissions"]);
}
