//! One submission or a class, and the ids that follow.

use super::*;

#[test]
fn a_project_is_one_submission() {
    let world = World::new();
    world.tme(&["handout", "expressions", "handout"]).ok();
    world.write("handout/src/lib.rs", SOLUTION);
    world.write("handout/target/debug/build/out.rs", variant());
    write_all(
        &world,
        "clone",
        &[file(".git/HEAD", ""), file("lib.rs", SOLUTION), file("a/x.rs", ""), file("b/y.rs", "")],
    );
    write_all(
        &world,
        "drafts",
        &[file("Cargo.toml", ""), file("src/lib.rs", SOLUTION), file("src/old.rs", variant())],
    );
    write_all(&world, "loose", &[file("eval.rs", format!("{SOLUTION}mod env;")), file("env.rs", "")]);
    world.write("own.zip", zip(&[file("lab/src/lib.rs", SOLUTION), file("report.pdf", PDF)]));
    world.write("pdf/answer.pdf", PDF);
    assert_eq!(
        rows(&world, &["handout", "clone", "drafts", "loose", "own.zip", "pdf"]),
        ["clone: 20", "drafts: 20 +set-aside", "handout: 20", "loose: 20", "own: 20", "pdf: empty no-source",]
    );
}

#[test]
fn a_class_has_a_row_for_each_student_and_none_for_its_results() {
    let world = World::new();
    let moodle = [
        file("first_1_assignsubmission_file/lib.rs", SOLUTION),
        file("second_2_assignsubmission_file/lib.rs", SOLUTION),
    ];
    let class = [
        file("README.md", ""),
        file("document.pdf", PDF),
        file("folder/src/lib.rs", SOLUTION),
        file("lib.rs", SOLUTION),
        file("moodle.zip", zip(&moodle)),
        file("zipped.zip", zip(&[file("lib.rs", SOLUTION)])),
    ];
    write_all(&world, "wrapper/class", &class);
    std::fs::create_dir(world.path("wrapper/class/nothing")).unwrap();
    let expected = [
        "document: empty no-source",
        "first_1: 20",
        "folder: 20",
        "lib: 20",
        "nothing: empty no-source",
        "second_2: 20",
        "zipped: 20",
    ];
    // The second time, the class holds the results of the first.
    for _ in 0..2 {
        assert_eq!(rows(&world, &["wrapper", "--out=wrapper/class/marks"]), expected);
    }
    assert_eq!(rows(&world, &["wrapper/class/zipped.zip"]), ["zipped: 20"]);
}

#[test]
fn a_folder_of_one_file_takes_the_name_that_is_a_student_s() {
    let world = World::new();
    world.write("class/only.rs", STARTER);
    world.write("student/tp1.rs", STARTER);
    assert_eq!(rows(&world, &["class"]), ["only: 0 +untouched-starter"]);
    assert_eq!(rows(&world, &["student"]), ["student: 0 +untouched-starter"]);
}

#[test]
fn namesakes_are_kept_apart() {
    let world = World::new();
    write_all(
        &world,
        ".",
        &[file("a/Same/lib.rs", SOLUTION), file("b/same/lib.rs", STARTER), file("same-2/lib.rs", STARTER)],
    );
    assert_eq!(
        rows(&world, &["b/same", "same-2", "a/Same", "b/same"]),
        [
            "Same: 20 +shared-name",
            "same-2: 0 +untouched-starter",
            "same-3: 0 +shared-name +untouched-starter"
        ]
    );
}

#[test]
fn an_outside_crate_costs_only_the_code_that_needs_it() {
    let world = World::new();
    world.write("class/in-tests.rs", format!("{SOLUTION}#[cfg(test)] use rand::Rng;"));
    world.write("class/in-unused.rs", format!("{SOLUTION}fn dice() -> u8 {{ rand::random() }}"));
    assert_eq!(
        rows(&world, &["class"]),
        ["in-tests: 20", "in-unused: partly-built partly-built +outside-crates"]
    );
}

#[test]
fn a_path_in_the_code_is_read_as_rustc_reads_it() {
    let world = World::new();
    let lines = r##"
        #[path = "caf\u{e9}.rs"] mod escaped;
        #[path = r#"raw.rs"#] mod raw;
        mod inline { mod r#type; }
        include!("long\
                  name.rs");
        const _: &str = include_str!("../data\x2Etxt");
    "##;
    world.write("lab/src/lib.rs", format!("{SOLUTION}{lines}"));
    for path in ["src/café.rs", "src/raw.rs", "src/inline/type.rs", "src/longname.rs", "data.txt"] {
        world.write(&format!("lab/{path}"), "");
    }
    assert_eq!(rows(&world, &["lab"]), ["lab: 20"]);
}
