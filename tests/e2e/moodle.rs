//! `grades.csv`, and what goes back to Moodle.

use std::fs;
use std::io::Read;

use crate::world::*;

const ENGLISH: &str =
    "\u{FEFF}Identifier,\"Full name\",Grade,\"Maximum grade\",\"Last modified (grade)\",\"Feedback comments\"
\"Participant 1\",\"Same Name\",,100.00,-,
\"Participant 2\",\"Same Name\",5.00,100.00,-,\"Seen in class, twice.\"
\"Participant 3\",\"Accent É\",,100.00,-,
\"Participant 4\",\"Sent Nothing\",7.00,100.00,-,Excused
";

fn class(folders: [&str; 4]) -> World {
    let world = World::new();
    let floor = fs::read_to_string(repository("submissions/expressions/floor-division.rs")).unwrap();
    for (folder, source) in folders.iter().zip([SOLUTION, &floor, STARTER, SOLUTION]) {
        world.write(&format!("class/{folder}_assignsubmission_file/lib.rs"), source);
    }
    world
}

fn students() -> World {
    class(["Same Name_1", "Same Name_2", "Accent É_3", "Not Enrolled_9"])
}

fn fill(world: &World, worksheet: impl AsRef<[u8]>) -> Run {
    world.write("download.csv", worksheet);
    world.tme(&["grade", "expressions", "class", "--out=out", "--worksheet=download.csv"])
}

fn table(world: &World, path: &str, separator: u8) -> Vec<Vec<String>> {
    let mut reader = csv::ReaderBuilder::new().delimiter(separator).from_path(world.path(path)).unwrap();
    reader.deserialize().map(Result::unwrap).collect()
}

fn column(world: &World, at: usize) -> Vec<String> {
    table(world, "out/worksheet.csv", b',').into_iter().map(|row| row[at].clone()).collect()
}

#[test]
fn the_worksheet_gets_scaled_grades_and_keeps_the_rest() {
    let world = students();
    let run = fill(&world, ENGLISH);
    assert_has(&run.err, &["without a submission, left as they were: Sent Nothing (4)"]);
    assert_has(
        &run.err,
        &[
            "not on the worksheet: Not Enrolled_9",
            "store them: Accent É (3)",
            "replaces it): Same Name (2)",
            "tick \"Allow updating",
        ],
    );
    assert_eq!(column(&world, 2), ["100", "5.00", "0", "7.00"]);
    let forced =
        world.tme(&["grade", "expressions", "class", "--out=out", "--worksheet=download.csv", "--overwrite"]);
    assert_has(&forced.err, &["now replaced: Same Name (2)"]);
    assert_eq!(column(&world, 2), ["100", "97.5", "0", "7.00"]);
    let comments = column(&world, 5);
    assert!(comments[1].starts_with("Seen in class, twice. Automatic grading: 19.5 / 20"), "{}", comments[1]);
    assert_eq!(comments[3], "Excused");

    let filled = world.read("out/worksheet.csv");
    fill(&world, &filled).ok();
    assert_eq!(world.read("out/worksheet.csv"), filled);

    let mut zip = zip::ZipArchive::new(fs::File::open(world.path("out/feedback.zip")).unwrap()).unwrap();
    assert_eq!(zip.len(), 3);
    let mut page = String::new();
    zip.by_name("Same Name_2_assignsubmission_file_/feedback.html")
        .unwrap()
        .read_to_string(&mut page)
        .unwrap();
    assert_has(&page, &["19.5"]);
}

#[test]
fn a_worksheet_saved_again_gives_the_same_upload() {
    let world = students();
    let french = ENGLISH.replace("Participant ", "Participant").replace("5.00", "").replacen(
        ENGLISH.lines().next().unwrap(),
        "Identifiant,\"Nom complet\",Note,\"Note maximale\",\"Dernière modification (note)\",\"Feedback par commentaires\"",
        1,
    );
    fill(&world, &french).ok();
    assert_eq!(column(&world, 2), ["100", "97.5", "0", "7.00"]);
    let expected = world.read("out/worksheet.csv");
    let with =
        |separator: &str| french.replace(',', separator).replace(&format!("class{separator}"), "class,");
    let excel = with(";").replace('\n', "\r\n");
    let stray = [french.replace("Excused\n", "Excused").as_bytes(), b"\xE9\n"].concat();
    fill(&world, stray).ok();
    assert_eq!(world.read("out/worksheet.csv"), expected.replace("Excused", "Excusedé"));
    let saved: [Vec<u8>; 4] = [
        excel.chars().map(|c| c as u8).collect(),
        format!("sep=;\n{excel};;;;;\r\n").into(),
        format!("\u{FEFF}{}", with("\t")).encode_utf16().flat_map(u16::to_le_bytes).collect(),
        french.replace('\n', "\r").into(),
    ];
    for bytes in saved {
        fill(&world, bytes).ok();
        assert_eq!(world.read("out/worksheet.csv"), expected);
    }
    fill(&world, excel.replace("100.00", "20,00")).ok();
    assert_eq!(column(&world, 2)[..2], ["20", "19.5"]);
}

#[test]
fn teams_are_joined_on_the_group_and_never_on_its_number() {
    let world = class(["Team 1.1_3", "Team 11_1", "Renamed_4", "Team A B_7"]);
    let rows = [(1, "Team 1.1"), (2, "Team 1.1"), (3, "Team 11"), (4, "Team 4"), (5, "Team A_B")];
    let rows = rows.map(|(n, group)| format!("Participant {n},Member,{group},,20,-\n")).concat();
    let run =
        fill(&world, format!("Identifier,Full name,Group,Grade,Maximum grade,Last modified (grade)\n{rows}"));
    assert_eq!(column(&world, 3), ["20", "20", "19.5", "", "20"]);
    assert_has(&run.err, &["not on the worksheet: Renamed_4"]);
}

#[test]
fn a_file_named_after_one_student_is_joined_by_name() {
    let world = World::new();
    world.write("class/sent-nothing.rs", SOLUTION);
    world.write("class/same name.rs", SOLUTION);
    assert_has(
        &fill(&world, ENGLISH.replace("7.00", "")).err,
        &["by name alone: Sent Nothing (4)", "worksheet: same name"],
    );
    assert_eq!(column(&world, 2), ["", "5.00", "", "100"]);
}

#[test]
fn a_bad_worksheet_is_refused_before_grading() {
    let world = students();
    for (worksheet, message) in [
        (edited(ENGLISH, "Identifier", "Kennung"), "in English or French"),
        (edited(ENGLISH, "Last modified (grade)", "Date"), "line 1 has no column `Last modified (grade)`"),
        (edited(ENGLISH, "Maximum grade", "Scale"), "graded by a scale"),
        (edited(ENGLISH, "5.00,100.00", "5.00,Good"), "line 3: `Good` is not a maximum grade"),
        (edited(ENGLISH, "Participant 3", "Participant 1"), "line 4 repeats participant 1"),
        (edited(ENGLISH, "Excused", "Excused,twice"), "line 5 has 7 cells, not 6"),
        ("PK\x03\x04".to_owned(), "save it as CSV"),
    ] {
        fill(&world, worksheet).refused(&["download.csv", message]);
        assert!(!world.path("out").exists());
    }
}

#[test]
fn grades_have_a_column_per_question_and_no_formula() {
    let world = class(["=1+1_1", "a;=2,@b_2", "-3_3", "@x_4"]);
    for (dialect, separator, mark) in [("standard", b',', "19.5"), ("french", b';', "19,5")] {
        world.tme(&["grade", "expressions", "class", "--out=out", "--csv", dialect]).ok();
        let rows = table(&world, "out/grades.csv", separator);
        let ids: Vec<&str> = rows.iter().map(|row| row[0].as_str()).collect();
        assert_eq!(ids, ["'-3_3", "'=1+1_1", "'@x_4", "a;=2,@b_2"]);
        assert_eq!(rows[3][1..5], ["graded", mark, "20", "2"]);
        let text = world.read("out/grades.csv");
        assert_has(&text, &["\"a;=2,@b_2\"", "q8"]);
        assert_eq!(text.starts_with('\u{FEFF}'), dialect == "french");
    }
}

const CANVAS: &str = "Student,ID,SIS Login ID,Section,Quiz (71),Lab 1 (72),Current Score
,,,,,Manual Posting,
    Points Possible,,,,5.00,10.00,(read only)
\"Right, Answer\",49,right,A,3.00,,60
\"Excused, One\",50,excused,A,,EX,
\"Link, Only\",51,link,A,,,
";

#[test]
fn marks_go_back_to_canvas() {
    let world = World::sums();
    let solution = world.read("reference/sums/solution.rs");
    world.write("class/right_answer_49_680_lib.rs", &solution);
    world.write("class/excused_50_681_lib.rs", &solution);
    world.write("class/link_51_link.html", "<a href='x'>x</a>");
    world.write("canvas.csv", CANVAS);
    let fill = |more: &[&str]| {
        world.tme(&[&["grade", "sums", "class", "--out=out", "--worksheet=canvas.csv"], more].concat())
    };
    fill(&[]).refused(&["--column", "`Quiz (71)`, `Lab 1 (72)`"]);
    fill(&["--column=lab 1"]).ok();
    assert_eq!(column(&world, 5), ["Manual Posting", "10.00", "10", "EX", ""]);
    assert_eq!(column(&world, 4)[2], "3.00");

    // A grade that tme wrote is replaced, however many runs ago that was.
    world.write("canvas.csv", CANVAS.replace("3.00,,", "3.00,10.00,"));
    for (add, grade) in [(-2, "9"), (-4, "8")] {
        world.write("out/adjustments.toml", format!("student.right_answer_49.add = {add}"));
        fill(&["--column=72"]).ok();
        assert_eq!(column(&world, 5)[2], grade);
    }
    assert_has(&world.tme(&["gradebook", "out"]).ok(), &["\"Right, Answer\",16\r\n"]);
}
