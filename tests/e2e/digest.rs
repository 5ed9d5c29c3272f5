//! The digest in `results.json` tells which rows were graded with the same cases, so stored ones must stay valid.

use crate::plain::{add_sheet, stub};
use crate::world::*;

const SOLUTION: &str = "pub enum Fault { Deep(String, char, f64, (bool, u64), Vec<i8>), Note(String) }
pub fn half(x: f64) -> Result<f64, Fault> {
    Ok(x / 2.0)
}
pub fn all(n: u8) -> Vec<u8> {
    (0..n).collect()
}
";

/// Each `sheet.toml`, and the digest that format 1 stores for it.
const STORED: [(&str, &str); 4] = [
    ("", "4cb8144c7082b12a"),
    (
        "build_penalty = 1.5\n[limits]\ntime_ms = 1250\n[compare]\ntolerance = 0.0001\nsets = ['all']\nignore = ['Note']",
        "7b964b376e12a4c6",
    ),
    (
        "partial_build = false\n[limits]\ntime_ms = 700\nstack_mib = 32\n[compare]\ntolerance = 0.0",
        "78054f38bd975c7d",
    ),
    (
        r#"[compare]
        tolerance = 2.5e-5
        diverges = ['''Err(Deep("l'é\"\n", '"', 1.5, (true, u64::MAX), vec![-1]))''', "Err(_)"]"#,
        "bc609a1b7a1dfa69",
    ),
];

#[test]
fn a_sheet_keeps_the_digest_that_was_stored_for_it() {
    let world = World::new();
    let cases = "question = 'q1'\n[[group]]\nname = 'all'\npoints = 20\ngenerated = 20\n";
    add_sheet(&world, "odd", &stub(SOLUTION), SOLUTION, cases);
    for (manifest, digest) in STORED {
        world.write("exercises/odd/sheet.toml", manifest);
        let results = world.tme(&["grade", "odd", "reference/odd/solution.rs", "--format=json"]).json();
        assert_eq!(results["cases"], digest, "{manifest}");
    }
}
