//! The gradebook of several sheets.

use crate::adjustments::{NO_ZERO, RIGHT, answer, sheet};
use crate::world::*;

/// Grades a class into the folder named after `name`. Each student hands in `body`.
fn grade(world: &World, name: &str, ids: &[&str], body: &str) {
    sheet(world, name);
    for id in ids {
        world.write(&format!("{name}-class/{id}.rs"), answer(name, body));
    }
    world.tme(&["grade", name, &format!("{name}-class"), "--class", "--out", name]).ok();
}

/// The gradebook of a class that earns 20 on `twice`, and of one that earns 14 on `again`.
fn term(first: &[&str], second: &[&str]) -> Run {
    let world = World::new();
    grade(&world, "twice", first, RIGHT);
    grade(&world, "again", second, NO_ZERO);
    world.tme(&["gradebook", "twice", "again"])
}

fn students(gradebook: &Run) -> Vec<&str> {
    gradebook.out.lines().skip(1).collect()
}

const CANVAS: &str = "Student,ID,Section,Lab 1 (72)
    Points Possible,,,10.00
Present,49,A,
Excused,50,A,Excused
Excused Absent,51,A,ex
Absent,52,A,
";

#[test]
fn an_excused_student_has_no_mark() {
    let world = World::new();
    sheet(&world, "twice");
    world.write("class/present_49_680_lib.rs", answer("twice", NO_ZERO));
    world.write("class/excused_50_681_lib.rs", answer("twice", RIGHT));
    world.write("canvas.csv", CANVAS);
    world.tme(&["grade", "twice", "class", "--out=out", "--worksheet=canvas.csv"]).ok();

    let plain = world.tme(&["gradebook", "out"]);
    assert_eq!(students(&plain), ["Absent,", "\"Excused Absent\",excused", "Excused,excused", "Present,14"]);
    assert_has(&plain.err, &["excused in the worksheet, so without a mark: Excused in twice"]);
    let detailed = world.tme(&["gradebook", "out", "--details"]).ok();
    let expected = [
        "student,id,twice,\"twice maximum\"",
        "Absent,52,,20",
        "\"Excused Absent\",51,excused,",
        "Excused,50,excused,",
        "Present,49,14,20",
    ];
    assert_eq!(detailed.lines().collect::<Vec<_>>(), expected);
}

#[test]
fn details_give_the_address_or_else_the_id() {
    let world = World::new();
    sheet(&world, "twice");
    world.write("class/Listed_11_assignsubmission_file/lib.rs", answer("twice", RIGHT));
    world.write("class/mailed.rs", answer("twice", NO_ZERO));
    let worksheet = "Identifier,Full name,Email address,Status,Grade,Maximum grade,Last modified (grade)\n\
        Participant 11,Listed,listed@example.org,Submitted for grading,,100.00,-\n";
    world.write("moodle.csv", worksheet);
    world.tme(&["grade", "twice", "class", "--out=out", "--worksheet=moodle.csv"]).ok();
    let detailed = world.tme(&["gradebook", "out", "--details"]);
    assert_eq!(students(&detailed), ["Listed,listed@example.org,20,20", "mailed,mailed,14,20"]);
}

#[test]
fn the_prefix_of_a_class_is_not_part_of_a_name() {
    let gradebook =
        term(&["lab-1-both", "lab-1-early", "lab-1-mails"], &["lab-2-both", "lab-2-late", "mails"]);
    assert_eq!(students(&gradebook), ["both,20,14", "early,20,", "late,,14", "mails,20,14"]);
    assert_has(&gradebook.err, &["`lab-1-` in twice, `lab-2-` in again"]);
}

#[test]
fn a_prefix_is_found_in_a_class_of_one() {
    let gradebook = term(&["lab-1-two-words"], &["lab-2-two-words"]);
    assert_eq!(students(&gradebook), ["two-words,20,14"]);
}

#[test]
fn first_letters_and_first_names_are_not_cut() {
    let letters = term(&["intro_same", "intro_sand"], &["types_same", "types_sand"]);
    assert_eq!(students(&letters), ["same,20,14", "sand,20,14"]);
    let words = term(&["lab-1-twin-a", "lab-1-twin-b"], &["lab-2-twin-a", "lab-2-other"]);
    assert_eq!(students(&words), ["twin-a,20,14", "twin-b,20,", "other,,14"]);
}

#[test]
fn an_umlaut_may_be_spelled_out() {
    let gradebook = term(&["Grün Straße", "Sue"], &["Gruen Strasse", "Su"]);
    assert_eq!(students(&gradebook), ["\"Grün Straße\",20,14", "Su,,14", "Sue,20,"]);
}

#[test]
fn equal_ids_keep_their_prefix() {
    let gradebook = term(&["team-1", "team-2"], &["team-1", "team-2"]);
    assert_eq!(students(&gradebook), ["team-1,20,14", "team-2,20,14"]);
    assert_eq!(gradebook.err, "");
}

#[test]
fn a_doubtful_prefix_keeps_students_apart() {
    let gradebook = term(&["elder-twin"], &["younger-twin"]);
    assert_eq!(students(&gradebook), ["elder-twin,20,", "younger-twin,,14"]);
    assert_has(&gradebook.err, &["kept apart", "elder-twin in twice and younger-twin in again"]);
    let teams = term(&["lab-1-team-2"], &["lab-2-team-1"]);
    assert_eq!(students(&teams), ["lab-1-team-2,20,", "lab-2-team-1,,14"]);
}
