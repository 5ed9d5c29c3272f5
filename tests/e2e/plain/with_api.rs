//! `api!` takes the same data as a starter does.

use super::{GENERATED, feedback};
use crate::world::*;

fn sheet(items: &str, head: &str, body: &str) -> (World, String) {
    let world = World::sums();
    world.write(
        "exercises/sums/api.rs",
        format!("use std::collections::*;\ntme_runtime::api! {{\n{items}\npub trait Lab {{ {head}; }}\n}}"),
    );
    let solution = format!(
        "use {{std::collections::*, sums::*}}; pub struct Solution; impl Lab for Solution {{ {head} {{ {body} }} }}"
    );
    world.write("reference/sums/solution.rs", &solution);
    world.write("exercises/sums/cases/q1.toml", GENERATED);
    (world, solution)
}

#[test]
fn all_plain_data_works() {
    let items = "/// Named like the grader's own.
        #[derive(Debug, PartialEq, Eq)]
        pub enum Term<T> { Unit, Lam { x: T, body: Box<Term<T>> } }
        pub enum Call { A = 1, B = 2 }
        pub struct Id(pub u128);
        pub type Row = [f32; 2];";
    let head = "fn r#type<'a>(t: &Term<char>, c: Call, r: Row, w: &[&'a str], m: BTreeMap<i8, u16>, i: Id) -> (Vec<&'a str>, HashSet<i8>, Term<char>, f32, Id, u8)";
    let (world, solution) =
        sheet(items, head, "(w.to_vec(), m.into_keys().collect(), t.clone(), r[0] / 3.0, i, c as u8)");
    assert_has(&feedback(&world, "sums", &edited(&solution, "/ 3.0", "* 0.33333334")), &["lib: 20 / 20"]);
    assert_has(
        &feedback(&world, "sums", &edited(&solution, "c as u8", "1")),
        &["call      type Unit B [0.0; 0.0] [] [] (Id 0)", "lib: 0 / 20"],
    );
}

#[test]
fn the_rest_names_the_way_round() {
    for head in ["fn f(&mut self)", "fn f<T>(x: T)", "type Game", "fn f(g: impl Fn())"] {
        sheet("", head, "").0.tme(&["check"]).refused(&["api.rs:4:", "is not plain data", "driver.rs"]);
    }
}
