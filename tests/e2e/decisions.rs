//! Decisions about one member of a team, an absent student, or everyone.

use crate::adjustments::{NO_ZERO, RIGHT, answer, marks};
use crate::worksheets::*;
use crate::world::*;

const OUTDATED: &str = "the work has changed since its decision";

fn grade(world: &World) -> Run {
    world.tme(&["grade", "twice", "class", "--out=out"])
}

/// The ids that a run lists as having newer work than their decision.
fn outdated(run: Run) -> String {
    assert_eq!(run.code, 0, "{}", run.err);
    let line = run.err.lines().find(|line| line.contains(OUTDATED)).unwrap_or_default();
    line.rsplit(": ").next().unwrap().to_owned()
}

const ON_THE_WORKSHEET: &str = "[student.Pair_7]\nadd = -1\nreason = 'late together'\n\
    [student.'Idle Half_2']\nadd = '-50%'\nreason = 'took no part'\n\
    [student.'Sent Nothing_3']\nset = 9\nreason = 'oral exam'\n";
const ROWS: [&str; 3] = ["1,Busy Half,Pair", "2,Idle Half,Pair", "3,Sent Nothing,Alone"];
const MARKS: [&str; 3] = ["Idle Half_2 9 20", "Pair_7 19 20", "Sent Nothing_3 9 null"];

#[test]
fn one_member_and_an_absent_student_get_marks_of_their_own() {
    let world = class(&[("Pair_7", RIGHT)]);
    world.write("out/adjustments.toml", ON_THE_WORKSHEET);
    grade(&world).refused(&["no submission has the id `Idle Half_2`", "give --worksheet"]);
    fill(&world, download(TEAM_TITLES, &ROWS)).ok();
    assert_eq!(column(&world, "Grade"), ["19", "9", "9"]);
    let comments = column(&world, COMMENT);
    assert_has(&comments[1], &["late together", "by -50%", "took no part"]);
    assert_has(&comments[2], &["No work was handed in", "oral exam"]);
    assert_eq!(recipients(&world), ["Pair_7"]);
    for shared in [&comments[0], &pages(&world)["Pair_7"]] {
        assert!(shared.contains("late together") && !shared.contains("took no part"), "{shared}");
    }
    assert_has(&world.read("out/grades.csv"), &["\"Idle Half_2\",graded,9,", "to grade\",9,20,"]);
    assert_has(&world.tme(&["gradebook", "out"]).ok(), &["Busy Half\",19", "Idle Half\",9", "Nothing\",9"]);

    grade(&world).ok();
    assert_eq!(marks(&world, "out"), MARKS);
    world.write("out/adjustments.toml", "");
    grade(&world).ok();
    assert_eq!(marks(&world, "out"), ["Pair_7 20 20"]);
}

#[test]
fn entries_for_the_worksheet_pass_through_shards() {
    let world = class(&[("Pair_7", RIGHT)]);
    world.write("download.csv", download(TEAM_TITLES, &ROWS));
    world.write("out/adjustments.toml", ON_THE_WORKSHEET);
    let shard = ["grade", "twice", "class", "--adjustments=out/adjustments.toml"];
    world.tme(&[&shard[..], &["--shard=1/2", "--out=1", "--worksheet=download.csv"]].concat()).ok();
    world.tme(&[&shard[..], &["--shard=2/2", "--out=2"]].concat()).ok();
    world.tme(&["merge", "1", "2", "--out=out"]).ok();
    assert_eq!(marks(&world, "out"), MARKS);
    grade(&world).ok();
    assert_eq!(marks(&world, "out"), MARKS);
}

#[test]
fn an_absent_student_on_canvas_is_listed_once_they_hand_in() {
    let world = class(&[]);
    world.write("class/rightall_49_680_lib.rs", answer("twice", RIGHT));
    world.write("out/adjustments.toml", "student.'Sent Nothing_50'.set = 5");
    let gradebook = "Student,ID,Lab (72)\nPoints Possible,,20\n\"Right, All\",49,\n\"Nothing, Sent\",50,\n";
    assert_eq!(outdated(fill(&world, gradebook)), "");
    assert_eq!(column(&world, "Lab (72)"), ["20", "20", "5"]);
    world.write("class/nothingsent_50_690_lib.rs", answer("twice", RIGHT));
    assert_eq!(outdated(fill(&world, gradebook)), "nothingsent_50");
    assert_eq!(marks(&world, "out"), ["nothingsent_50 5 20", "rightall_49 20 20"]);
}

#[test]
fn everyone_adds_to_each_mark_that_is_not_set() {
    let world = class(&[("Docked_1", NO_ZERO), ("Full_2", RIGHT), ("Plain_3", NO_ZERO), ("Set_4", RIGHT)]);
    world.write("class/Unread_5_assignsubmission_file/lab.rar", "Rar!\x1A\x07");
    let decisions = "[everyone]\nadd = 2\nreason = 'power cut'\n\
        [student.Docked_1]\nadd = '-10%'\nreason = 'one day late'\n[student.Set_4]\nset = 5\n";
    world.write("out/adjustments.toml", decisions);
    world.write("class/Zero_6_assignsubmission_file/lib.rs", "");
    fill(&world, download(TITLES, &["1,Docked", "2,Full", "3,Plain", "4,Set", "5,Unread", "6,Zero"])).ok();
    assert_eq!(column(&world, "Grade"), ["14.6", "20", "16", "5", "", "2"]);
    for text in [&column(&world, COMMENT)[0], &pages(&world)["Docked_1"]] {
        assert_has(text, &["by +2", "power cut", "by -10%", "one day late"]);
    }
    assert_has(&world.read("out/report.html"), &["<b>Zero, since no case could run</b> (1)"]);
}

#[test]
fn a_decision_is_listed_from_when_its_work_changes_until_it_is_edited() {
    let world = class(&[("Leader_1", RIGHT), ("Mended_3", "n"), ("Same_4", NO_ZERO), ("Set_5", NO_ZERO)]);
    let decisions = "student.Leader_1.also = ['Partner_2']\nstudent.Mended_3.file = 'mended.rs'\n\
        student.Same_4.add = 1\nstudent.Set_5.set = 10\n";
    world.write("out/adjustments.toml", decisions);
    world.write("out/mended.rs", answer("twice", NO_ZERO));
    assert_eq!(outdated(grade(&world)), "");
    world.write("out/mended.rs", answer("twice", RIGHT));
    assert_eq!(outdated(grade(&world)), "");

    for who in ["Partner_2", "Mended_3", "Set_5"] {
        hand_in(&world, who, RIGHT);
    }
    assert_eq!(outdated(grade(&world)), "Leader_1, Mended_3, Set_5");
    assert_eq!(outdated(grade(&world)), "Leader_1, Mended_3, Set_5");
    assert_has(&world.read("out/report.html"), &["since your decision</b> (3)"]);
    world.edit("out/adjustments.toml", "set = 10", "set = 10\nstudent.Set_5.reason = 'too late to count'");
    assert_eq!(outdated(grade(&world)), "Leader_1, Mended_3");
}

#[test]
fn an_older_folder_raises_no_alarm_but_shows_new_work() {
    let world = World::new();
    world.copy(repository("tests/e2e/stored/adjusted").as_ref(), ".");
    assert_eq!(outdated(grade(&world)), "");
    std::fs::remove_file(world.path("out/decided.json")).unwrap();
    hand_in(&world, "Panics_4", RIGHT);
    assert_eq!(outdated(grade(&world)), "Panics_4");
}

#[test]
fn stored_decisions_about_the_worksheet_still_open() {
    let world = World::new();
    world.copy(repository("tests/e2e/stored/decided").as_ref(), ".");
    assert_eq!(outdated(fill(&world, world.read("download.csv"))), "Idle Half_2, Pair_7");
    assert_eq!(column(&world, "Grade"), ["15", "8", "9"]);
    let comment = &column(&world, COMMENT)[0];
    assert!(
        comment.ends_with("Reason: late together See me.") && !comment.contains("earned 20"),
        "{comment}"
    );
}

#[test]
fn a_typing_slip_gets_plain_words_and_its_line() {
    let world = class(&[("Right_1", RIGHT)]);
    for (line, message) in [
        ("add = -2,5", "a decimal dot"),
        ("set = 12,5", "a decimal dot"),
        ("add =\u{A0}-2", "a no-break space"),
        ("add = -2\u{202F}", "a no-break space"),
        ("add = −2", "a typographic minus"),
        ("reason = “late”", "typographic quotes"),
        ("reason = \"late”", "typographic quotes"),
        ("reason = two days late", "between two straight quotes"),
        ("add = -10%", "a share goes in quotes"),
        ("add = '-2'", "a number without quotes"),
        ("add = -2 points", "a number without quotes"),
        ("[student.Full Name_2]", "goes in quotes"),
    ] {
        world.write("out/adjustments.toml", format!("[student.Right_1]\n{line}\n"));
        grade(&world).refused(&["adjustments.toml:2:", message]);
    }
}

#[test]
fn a_reason_in_another_code_page_reaches_the_student() {
    let world = class(&[("Right_1", RIGHT)]);
    let reason = "работа сдана с опозданием";
    let decisions = format!("[everyone]\nadd = '-12,5 %'\nreason = '{reason}'\n");
    let (bytes, _, _) = encoding_rs::WINDOWS_1251.encode(&decisions);
    world.write("out/adjustments.toml", bytes);
    assert_has(&grade(&world).err, &["adjustments.toml was assumed to be windows-1251"]);
    assert_has(&world.read("out/grades.csv"), &["graded,17.5,", reason]);
}

#[test]
fn a_partner_who_is_named_as_new_work_comes_in_raises_no_alarm() {
    let world = class(&[("Leader_1", NO_ZERO)]);
    grade(&world).ok();
    hand_in(&world, "Leader_1", RIGHT);
    world.write("out/adjustments.toml", "student.Leader_1.also = ['Partner_2']");
    assert_eq!(outdated(grade(&world)), "");
}
