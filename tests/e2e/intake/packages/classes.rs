//! Paths that lead to packages, and what a class of them is told.

use super::*;

#[test]
fn a_path_may_lead_to_a_package_into_it_or_to_a_class_of_one() {
    let world = course();
    write_all(&world, "class/ada", &package("plane", &solved_code()));
    for path in ["class", "class/ada", "class/ada/src", "class/ada/src/solid/cube.rs", "class/ada/Cargo.toml"]
    {
        assert_eq!(marks(&world, &["plane", path]), ["ada: 20"], "{path}");
    }
    write_all(&world, "alan", &[file("area.rs", right_area()), file("cube.rs", cube("side.pow(3)"))]);
    assert_eq!(marks(&world, &["plane", "alan"]), ["alan: 15 +guessed-module +from-starter"]);
    let loose = marks(&world, &["plane", "alan/area.rs", "alan/cube.rs"]);
    assert_eq!(loose, ["area: 15 +guessed-module +from-starter"]);

    write_all(&world, "grace/plane", &package("plane", &solved_code()));
    assert_eq!(marks(&world, &["plane", "grace"]), ["grace: 20"]);
    write_all(&world, "grace/words", &other_assignment());
    assert_eq!(marks(&world, &["plane", "grace"]), ["grace: 20 +guessed-root"]);
    assert_eq!(marks(&world, &["words", "grace"]), ["grace: 20 +guessed-root"]);
}

#[test]
fn a_class_of_another_sheet_is_not_graded() {
    let world = course();
    for id in ["ada", "alan"] {
        write_all(&world, &format!("class/{id}"), &other_assignment());
        world.write(&format!("loose/{id}/area.rs"), right_area());
    }
    world.tme(&["grade", "plane", "class"]).refused(&["written for the sheet `words`"]);
    world.tme(&["grade", "words", "loose"]).refused(&["written for the sheet `plane`"]);
}

#[test]
fn a_crate_that_is_not_allowed_gets_one_message_with_those_that_are() {
    let world = course();
    let starter = "exercises/plane/starter";
    world.write(
        &format!("{starter}/Cargo.toml"),
        format!("{MANIFEST}[dependencies]\nunits.path = \"units\"\n"),
    );
    write_all(&world, &format!("{starter}/units"), &[manifest("units"), file("src/lib.rs", "")]);
    world.write(&format!("{starter}/src/main.rs"), "fn main() {}");
    let declared = format!("{MANIFEST}[dependencies]\nsquares = \"1\"\n[dev-dependencies]\nchecks = \"1\"\n");
    let class = [
        file("in-a-body/src/area.rs", area("squares::of(side)")),
        file("in-main/src/main.rs", "fn main() { squares::show() }"),
        file("in-tests/src/area.rs", right_area() + "#[cfg(test)] mod mine { use checks::all; }"),
        file("misspelt/src/area.rs", area("units::nothing(side)")),
    ];
    for id in ["in-a-body", "in-main", "in-tests", "misspelt"] {
        write_all(&world, &format!("class/{id}/src"), &solved_code());
        world.write(&format!("class/{id}/Cargo.toml"), &declared);
    }
    write_all(&world, "class", &class);
    assert_eq!(
        marks(&world, &["plane", "class"]),
        [
            "in-a-body: partly-built partly-built +outside-crates",
            "in-main: 20 +outside-crates",
            "in-tests: 20",
            "misspelt: partly-built partly-built"
        ]
    );
    let english = world.tme(&["grade", "plane", "class/in-a-body"]).ok();
    let message = "The code uses the crate `squares`, which this sheet does not allow.";
    assert_eq!(english.matches(message).count(), 1, "{english}");
    assert_has(&english, &["`std`, `units`."]);
    assert!(!english.contains("cargo add"), "{english}");
    let french = run(world.command(&["grade", "plane", "class/in-a-body"]).env("TME_LANG", "fr")).ok();
    assert_has(&french, &["que ce sujet n'autorise pas", "`std`, `units`."]);
}

#[test]
fn shards_keep_the_students_files_and_only_their_own_code_counts_as_a_copy() {
    let world = course();
    let long = "let mut sum = 0; for row in 0..side { for column in 0..side { if row < side && column < side { \
        sum += 1 } else { sum += 2 * row + 3 * column } } } if sum > side * side { sum -= 1 } sum";
    let given = format!("{LIB}pub fn given(side: u32) -> u32 {{ {long} + 1 }}");
    world.write("exercises/plane/starter/src/lib.rs", &given);
    world.write("class/copier/area.rs", area(&long.replace("sum", "total")));
    world.write("class/original/src/area.rs", area(long));
    for id in ["original", "short-1", "short-2"] {
        world.write(&format!("class/{id}/src/lib.rs"), &given);
    }
    for id in ["short-1", "short-2"] {
        world.write(&format!("class/{id}/src/area.rs"), right_area() + &API_TESTS.replace("plane", "crate"));
    }
    world.tme(&["grade", "plane", "class", "--shard=1/2", "--out=one"]).ok();
    world.tme(&["grade", "plane", "class", "--shard=2/2", "--out=two"]).ok();
    world.tme(&["merge", "one", "two", "--out=out"]).ok();
    assert_eq!(world.read("out/sources/original/src/area.rs"), area(long));
    assert_eq!(world.read("out/starter/src/area.rs"), area(TODO));
    assert!(!world.path("out/sources/copier/src/lib.rs").exists());

    let page = world.read("out/report.html");
    let (_, from_copies) = page.split_once("id=\"copies\"").unwrap();
    let (copies, _) = from_copies.split_once("</section>").unwrap();
    assert_has(copies, &["copier", "original"]);
    assert!(!copies.contains("short-"), "{copies}");
    assert_eq!(marks(&world, &["plane", "out/sources/copier"]), ["copier: 10 +from-starter"]);
}
