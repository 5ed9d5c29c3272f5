//! A submission is linked against the shared library where it can be, and works the same where it cannot.
#![cfg(all(target_os = "linux", target_arch = "x86_64", target_env = "gnu"))]

use crate::world::*;

/// A program that holds `std` is larger than this.
const SMALL: u64 = 300_000;

/// What `code` gives in the sandbox, and the size of its program.
fn run_in_program(code: &str) -> (String, u64) {
    let world = World::sums();
    let source = format!(
        "pub struct Solution; impl sums::Lab for Solution {{ fn eval(_: &sums::Expr) -> i64 {{
            let size = std::fs::metadata(std::env::args().next().unwrap()).unwrap().len();
            print!(\"{{size}} {{:?}}\", {{ {code} }});
            -1
        }} }}"
    );
    world.write("lib.rs", source);
    let results = world.tme(&["grade", "sums", "lib.rs", "--format=json"]).json();
    let prints = failures(&results["submissions"][0])[0]["prints"].as_str().unwrap();
    let (size, value) = prints.split_once(' ').unwrap();
    (value.to_owned(), size.parse().unwrap())
}

#[test]
fn ordinary_code_needs_no_copy_of_std() {
    let (value, size) = run_in_program(
        "use std::hint::black_box;
        thread_local!(static SEVEN: u8 = black_box(7));
        let quotient = black_box(u128::MAX) / black_box(u128::MAX / 3);
        let floats = (black_box(27f64).cbrt(), black_box(2f64).powf(3.0), black_box(2f64).powi(4));
        let in_thread = std::thread::spawn(|| SEVEN.with(|seven| *seven)).join().unwrap();
        let caught = std::panic::catch_unwind(|| panic!()).is_err();
        (quotient, floats, in_thread, caught)",
    );
    assert_eq!(value, "(3, (3.0, 8.0, 16.0), 7, true)");
    assert!(size < SMALL, "{size}");
}

#[test]
fn rustc_links_what_the_shared_libraries_lack() {
    // The C library has `atexit` only in a static archive.
    let (value, size) = run_in_program(
        "unsafe extern \"C\" { fn atexit(last: extern \"C\" fn()) -> i32; }
        extern \"C\" fn nothing() {}
        unsafe { atexit(nothing) }",
    );
    assert_eq!(value, "0");
    assert!(size > SMALL, "{size}");
}

#[test]
fn a_library_that_the_machine_lacks_is_not_overlooked() {
    let world = World::sums();
    let right = world.read("reference/sums/solution.rs");
    world.write("lib.rs", right + "#[link(name = \"missing\")] unsafe extern \"C\" {}");
    let results = world.tme(&["grade", "sums", "lib.rs", "--format=json"]).json();
    assert_eq!(results["submissions"][0]["problem"]["kind"], "does-not-link");
}
