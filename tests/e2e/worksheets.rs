//! Each mark reaches the right row of the worksheet.

use std::collections::BTreeMap;
use std::fs;
use std::io::Read;

use crate::adjustments::{NO_ZERO, RIGHT, answer, sheet};
use crate::world::*;

pub const TITLES: &str = "Identifier,Full name,Grade,Maximum grade,Last modified (grade),Feedback comments\n";
pub const TEAM_TITLES: &str =
    "Identifier,Full name,Group,Grade,Maximum grade,Last modified (grade),Feedback comments\n";
pub const COMMENT: &str = "Feedback comments";

/// Each student is a folder of Moodle's, and the body of their answer.
pub fn class(students: &[(&str, &str)]) -> World {
    let world = World::new();
    sheet(&world, "twice");
    for (who, body) in students {
        hand_in(&world, who, body);
    }
    world
}

pub fn hand_in(world: &World, who: &str, body: &str) {
    world.write(&format!("class/{who}_assignsubmission_file/lib.rs"), answer("twice", body));
}

/// Each row is what comes between `Participant ` and the grade.
pub fn download(titles: &str, rows: &[&str]) -> String {
    let rows: String = rows.iter().map(|row| format!("Participant {row},,20,-,\n")).collect();
    format!("{titles}{rows}")
}

pub fn fill(world: &World, worksheet: impl AsRef<[u8]>) -> Run {
    world.write("download.csv", worksheet);
    world.tme(&["grade", "twice", "class", "--out=out", "--worksheet=download.csv"])
}

pub fn column(world: &World, title: &str) -> Vec<String> {
    let mut reader = csv::Reader::from_path(world.path("out/worksheet.csv")).unwrap();
    let position = reader.headers().unwrap().iter().position(|other| other == title).unwrap();
    reader.records().map(|row| row.unwrap()[position].to_owned()).collect()
}

/// The pages of feedback.zip, by the name and the number of their folder.
pub fn pages(world: &World) -> BTreeMap<String, String> {
    let mut zip = zip::ZipArchive::new(fs::File::open(world.path("out/feedback.zip")).unwrap()).unwrap();
    let mut pages = BTreeMap::new();
    for position in 0..zip.len() {
        let mut entry = zip.by_index(position).unwrap();
        let mut page = String::new();
        entry.read_to_string(&mut page).unwrap();
        let name = entry.name().unwrap();
        pages.insert(name.split("_assign").next().unwrap().to_owned(), page);
    }
    pages
}

pub fn recipients(world: &World) -> Vec<String> {
    pages(world).into_keys().collect()
}

#[test]
fn a_number_that_goes_with_another_name_is_not_trusted() {
    let world =
        class(&[("ORDER Elan 2100_1", RIGHT), ("Participant_2", NO_ZERO), ("First Sibling_3", RIGHT)]);
    let run = fill(&world, download(TITLES, &["1,Élan Order", "2,Kept Hidden", "3,Second Sibling"]));
    assert_has(&run.err, &["without a page: Second Sibling (3, sent as First Sibling_3)"]);
    assert_eq!(column(&world, "Grade"), ["20", "14", ""]);
    assert_eq!(recipients(&world), ["Kept Hidden_2", "Élan Order_1"]);
}

#[test]
fn the_worksheet_of_another_assignment_changes_nothing() {
    let world = class(&[("All Right_1", RIGHT), ("No Zero_2", NO_ZERO)]);
    world.write("class/by mail.rs", answer("twice", RIGHT));
    fill(&world, download(TITLES, &["1,All Right", "2,No Zero", "3,By Mail"])).ok();
    let uploads = || {
        let names = ["worksheet.csv", "feedback.zip", "written.json"];
        names.map(|name| fs::read(world.path("out").join(name)).unwrap())
    };
    let before = uploads();
    for (rows, cause) in [
        (["11,All Right", "12,No Zero", "13,By Mail"], "no submission belongs on it"),
        (["2,All Right", "1,No Zero", "3,By Mail"], "1 is No Zero there, but `All Right_1` here"),
    ] {
        fill(&world, download(TITLES, &rows)).refused(&["download.csv", "another assignment", cause]);
        assert!(uploads() == before);
    }
}

#[test]
fn the_same_teams_in_another_assignment_are_told_by_their_members_numbers() {
    let world = class(&[("Pair_7", RIGHT)]);
    let run = fill(&world, download(TEAM_TITLES, &["1,One Half,Pair", "2,Other Half,Pair"]));
    assert_has(&run.err, &["4.1.0 to 4.1.4, 4.2.0 or 4.2.1", "a stranger"]);
    fill(&world, download(TEAM_TITLES, &["11,One Half,Pair", "12,Other Half,Pair"]))
        .refused(&["other numbers"]);
    assert_eq!(column(&world, "Identifier"), ["Participant 1", "Participant 2"]);
}

#[test]
fn teams_up_to_moodle_4_0_get_a_page_for_each_member() {
    let world = class(&[("Pair-One Half_1", NO_ZERO), ("Pair-Other Half_2", NO_ZERO)]);
    world.write("out/adjustments.toml", "student.'Other Half_2'.add = -4");
    let run = fill(&world, download(TEAM_TITLES, &["1,One Half,Pair", "2,Other Half,Pair"]));
    assert!(!run.err.contains("stranger"), "{}", run.err);
    assert_eq!(column(&world, "Grade"), ["14", "10"]);
    assert_eq!(recipients(&world), ["One Half_1", "Other Half_2"]);
}

#[test]
fn canvas_keeps_an_excused_student_and_is_read_by_its_titles() {
    let world = class(&[]);
    world.write("class/rightall_49_680_lib.rs", answer("twice", RIGHT));
    world.write("class/excusedone_50_681_lib.rs", answer("twice", RIGHT));
    let moved = "\u{FEFF}ID,Lab (72),Student,Section\n,10,Points Possible,\n49,,\"Right, All\",A\n50,EX,\"Excused, One\",A\n";
    world.write("download.csv", moved);
    let run = world.tme(&["grade", "twice", "class", "--out=out", "--worksheet=download.csv", "--overwrite"]);
    assert_has(&run.err, &["excused, left as they were: Excused, One (50)", "columns were moved"]);
    assert_eq!(column(&world, "Lab (72)"), ["10", "10", "EX"]);
    assert!(world.read("out/worksheet.csv").starts_with("ID,"));
    fill(&world, edited(moved, "49,", "49.0,")).refused(&["line 3: `49.0` is not a user's id"]);
}

#[test]
fn a_regrade_keeps_what_the_teacher_typed() {
    let world = class(&[("No Zero_1", NO_ZERO)]);
    let old = "Automatic grading: 12 / 20 (q1 4 / 10, q2 10 / 10). Your teacher changed the mark by -2 \
        (the code earned 14). Reason: too late";
    let new = "Automatic grading: 14 / 20 (q1 4 / 10, q2 10 / 10).";
    world.write("out/adjustments.toml", "student.'No Zero_1' = { add = -2, reason = 'too late' }");
    fill(&world, download(TITLES, &["1,No Zero"])).ok();
    assert_eq!(column(&world, COMMENT), [old]);
    let uploaded = world.read("out/worksheet.csv");
    world.write("out/adjustments.toml", "");
    for (typed, expected) in [
        (format!("Hello. {old} See me, 3 / 4 is fine."), format!("Hello. {new} See me, 3 / 4 is fine.")),
        (edited(old, " Your", " Your tests are good. Your"), format!("{new} Your tests are good.")),
        (edited(old, "12 / 20", "12 / 20 well done"), format!("{new} well done")),
        (edited(old, "Reason: too", "Reason: much too"), format!("{new} much")),
        (format!("<p>{old}</p><p>Bravo</p>"), format!("<p>{new}</p><p>Bravo</p>")),
    ] {
        fill(&world, edited(&uploaded, old, &typed)).ok();
        assert_eq!(column(&world, COMMENT), [expected.as_str()]);
        fill(&world, world.read("out/worksheet.csv")).ok();
        assert_eq!(column(&world, COMMENT), [expected]);
    }
}

#[test]
fn late_work_is_listed_with_its_delay() {
    let statuses = [
        "Submitted for grading - 2 days 3 hours late - Graded",
        "Remis pour évaluation - En retard de 1 jour 4 heures",
        "Remis pour évaluation - 5 min 2 s en retard",
        "Submitted for grading - 2 days early",
        "Submitted for grading - Extension granted until: 3 May",
        "Pas de travail remis - Le devoir est en retard de 9 jours",
        "No submission - Assignment is overdue by: 9 days",
    ];
    let world = class(&[]);
    let mut worksheet = TITLES.replace("Full name", "Full name,Status");
    for (number, status) in (1..).zip(statuses) {
        hand_in(&world, &format!("Timed_{number}"), RIGHT);
        worksheet += &format!("Participant {number},Timed,{status},,20,-,\n");
    }
    let listed = "worksheet: Timed_1 (2 days 3 hours), Timed_2 (1 jour 4 heures), Timed_3 (5 min 2 s)\n";
    assert_has(&fill(&world, worksheet).err, &[listed]);
    world.tme(&["grade", "twice", "class", "--out=out"]).ok();
    assert_has(&world.read("out/report.html"), &["<b>Late</b> (3)", "Late by 2 days 3 hours."]);
    assert_has(&world.read("out/report.html"), &["[student.Timed_1]\nadd = -1", "handed in late"]);
}

#[test]
fn a_code_page_is_detected_and_named() {
    for (encoding, names) in [
        (encoding_rs::WINDOWS_1251, ["Первый Студент", "Вторая Студентка"]),
        (encoding_rs::SHIFT_JIS, ["学生 いちばん", "テスト 二番"]),
        (encoding_rs::GBK, ["第一个 学生", "第二个 同学"]),
        (encoding_rs::EUC_KR, ["첫번째 학생", "두번째 학생"]),
        (encoding_rs::WINDOWS_1252, ["Élève Créée", "Cœur Ñandú"]),
    ] {
        let world = class(&[(&format!("{}_1", names[0]), RIGHT)]);
        let text = download(TITLES, &[&format!("1,{}", names[0]), &format!("2,{}", names[1])]);
        let (bytes, _, _) = encoding.encode(&text);
        assert_has(&fill(&world, bytes).err, &[&format!("assumed to be {}", encoding.name())]);
        assert_eq!(column(&world, "Full name"), names);
        assert_eq!(column(&world, "Grade"), ["20", ""]);
    }
}

#[test]
fn a_team_on_canvas_goes_on_the_row_of_the_member_whose_id_it_has() {
    let gradebook = "Student,ID,Lab (72)\nPoints Possible,,20\n\"Half, One\",49,\n\"Half, Other\",50,\n\"Alone, All\",51,\n";
    for (names, grades) in [
        (["team_1", "crabs", "aloneall"], ["20", "20", "20", "20"]),
        (["team_1", "crabs", "halfone"], ["20", "20", "20", ""]),
        (["halfone", "stranger", "aloneall"], ["20", "20", "", "20"]),
    ] {
        let world = class(&[]);
        for (user, name) in (49..).zip(names) {
            world.write(&format!("class/{name}_{user}_6{user}_lib.rs"), answer("twice", RIGHT));
        }
        fill(&world, gradebook).ok();
        assert_eq!(column(&world, "Lab (72)"), grades, "{names:?}");
    }
}

fn type_in(world: &World, old: &str, new: &str) {
    world.write("out/worksheet.csv", edited(&world.read("out/worksheet.csv"), old, new));
}

#[test]
fn a_regrade_keeps_what_was_typed_in_the_filled_worksheet() {
    let world = class(&[("Raised_1", NO_ZERO), ("Praised_2", RIGHT)]);
    let blank = download(TITLES, &["1,Raised", "2,Praised", "3,Absent"]);
    fill(&world, &blank).ok();
    type_in(&world, "Raised,14", "Raised,15");
    type_in(&world, "Absent,", "Absent,8");
    type_in(&world, "(q1 10 / 10, q2 10 / 10).", "(q1 10 / 10, q2 10 / 10). Bravo");
    for _ in 0..2 {
        let run = fill(&world, &blank);
        assert_has(&run.err, &["again): Raised (1: 15), Absent (3: 8)", "worksheet.csv, kept: Praised (2)"]);
        assert_eq!(column(&world, "Grade"), ["15", "20", "8"]);
        assert!(column(&world, COMMENT)[1].ends_with("10). Bravo"));
    }
    type_in(&world, "Raised,15", "Raised,");
    let newer = edited(&blank, "Absent,", "Absent,9").replace("Praised,,20,-,", "Praised,,20,-,Seen.");
    assert_has(&fill(&world, newer).err, &["its own by hand: Absent (3: 8, now 9)"]);
    assert_eq!(column(&world, "Grade"), ["14", "20", "9"]);
    assert_has(&column(&world, COMMENT)[1], &["Seen.", "Bravo"]);
    type_in(&world, "Identifier", "Broken");
    fill(&world, &blank).refused(&["worksheet.csv", "Mend it"]);
}

#[test]
fn another_class_or_a_chance_number_does_not_pass() {
    let teams = class(&[("Pair_7", RIGHT)]);
    fill(&teams, download(TEAM_TITLES, &["1,One Half,Pair"])).ok();
    let strangers = download(TEAM_TITLES, &["51,Other Class,Pair"]);
    fill(&teams, &strangers).refused(&["none of its students", "move worksheet.csv"]);
    fs::remove_file(teams.path("out/worksheet.csv")).unwrap();
    fill(&teams, &strangers).ok();

    let world = class(&[("Moved_1", RIGHT), ("Shifted_2", RIGHT), ("Chance_3", RIGHT)]);
    fill(&world, download(TITLES, &["11,Moved", "12,Shifted", "3,Chance"]))
        .refused(&["other numbers", "another --out"]);
}

#[test]
fn another_column_of_canvas_must_be_named() {
    let world = class(&[]);
    world.write("class/right_49_680_lib.rs", answer("twice", RIGHT));
    let gradebook = "Student,ID,Lab (72)\nPoints Possible,,20\nRight,49,\n";
    assert_has(&fill(&world, gradebook).err, &["filled in the column `Lab (72)`"]);
    fill(&world, edited(gradebook, "Lab", "Renamed")).ok();
    fill(&world, edited(gradebook, "Lab (72)", "Essay (54)")).refused(&["`Essay (54)`", "--column"]);
    world.tme(&["grade", "twice", "class", "--out=out", "--worksheet=download.csv", "--column=54"]).ok();
    assert_eq!(column(&world, "Essay (54)"), ["20", "20"]);
}

#[test]
fn a_mailed_file_named_after_a_row_stays_on_the_worksheet() {
    let world = class(&[("Pair_7", NO_ZERO)]);
    fill(&world, download(TEAM_TITLES, &["1,One Half,Pair"])).ok();
    let mail = |name: &str| {
        world.write(name, answer("twice", RIGHT));
        world.tme(&["grade", "twice", name, "--out=out", "--worksheet=download.csv"])
    };
    mail("Pair_7.rs").ok();
    assert_eq!(column(&world, "Grade"), ["20"]);
    assert_has(&mail("One Half.rs").err, &["several submissions", "`remove`", "`One Half` and `Pair_7`"]);
}

#[test]
fn two_names_of_one_student_are_joined_by_the_lines_of_the_note() {
    let world = class(&[("Grun Moewe_1", RIGHT), ("Nick Name_2", NO_ZERO)]);
    world.write("class/Bruecke Mailed.rs", answer("twice", RIGHT));
    let worksheet = download(TITLES, &["1,Grün Möwe", "2,Full Name", "3,Brücke Mailed"]);
    let lines = "[student.\"Nick Name_2\"]\nalso = [\"Full Name_2\"]";
    assert_has(&fill(&world, &worksheet).err, &[lines]);
    let withheld = world.tme(&["gradebook", "out"]);
    assert_has(&withheld.err, &["not counted", "Nick Name_2 (Full Name)"]);
    assert_eq!(withheld.out.lines().count(), 4);

    world.write("out/adjustments.toml", lines);
    let run = fill(&world, &worksheet);
    assert!(!run.err.contains("Nick Name"), "{}", run.err);
    assert_eq!(column(&world, "Grade"), ["20", "14", "20"]);
    assert_eq!(world.tme(&["gradebook", "out"]).ok(), edited(&withheld.out, "Name\",", "Name\",14"));
}

#[test]
fn names_that_clash_in_an_assumed_encoding_blame_it_first() {
    let world = class(&[("王伟_1", RIGHT), ("李娜_2", RIGHT)]);
    let text = download(TITLES, &["1,王伟", "2,李娜"]);
    let (bytes, _, _) = encoding_rs::GBK.encode(&text);
    fill(&world, bytes).refused(&["download.csv: the encoding of the worksheet", "save it as UTF-8"]);
}

#[test]
fn what_was_typed_in_a_stored_worksheet_is_still_known() {
    let world = World::new();
    world.copy(repository("tests/e2e/stored/typed").as_ref(), ".");
    assert_has(
        &fill(&world, world.read("download.csv")).err,
        &["again): Raised (1: 15)", "kept: Raised (1)"],
    );
    assert_eq!(column(&world, "Grade"), ["15"]);
    assert!(column(&world, COMMENT)[0].ends_with(" Bravo"));
}
