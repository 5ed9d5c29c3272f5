//! An instructor's whole term.

use std::fs;
use std::io::Read;
use std::path::Path;
use std::process::Command;

use crate::adjustments::{NO_ZERO, RIGHT, answer, marks, sheet};
use crate::git::{A_SECOND_LATE, EARLY, Repository};
use crate::intake::{file, zip};
use crate::world::*;

const STUDENTS: [(&str, &str); 5] = [
    ("First Pair", "A & B"),
    ("Second Pair", "A & B"),
    ("Late Work", "Late"),
    ("Unread Work", "Unread"),
    ("Hand Mark", "By hand"),
];

/// Participants are numbered from `first`. The last student has a grade in a team assignment.
fn worksheet(first: usize, has_teams: bool) -> String {
    let row = |(rank, (name, group)): (usize, &(&str, &str))| {
        let (group, grade) = if has_teams {
            (format!("{group},"), if rank == 4 { "15.00" } else { "" })
        } else {
            (String::new(), "")
        };
        format!("Participant {},{name},{group}{grade},20.00,-,\n", first + rank)
    };
    let group = if has_teams { "Group," } else { "" };
    format!(
        "Identifier,Full name,{group}Grade,Maximum grade,Last modified (grade),Feedback comments\n{}",
        String::from_iter(STUDENTS.iter().enumerate().map(row))
    )
}

fn grades(world: &World, out: &str, column: usize) -> Vec<String> {
    csv::Reader::from_path(world.path(&format!("{out}/worksheet.csv")))
        .unwrap()
        .records()
        .map(|row| row.unwrap()[column].to_owned())
        .collect()
}

fn pages(world: &World, out: &str) -> Vec<(String, String)> {
    let mut zip =
        zip::ZipArchive::new(std::fs::File::open(world.path(&format!("{out}/feedback.zip"))).unwrap())
            .unwrap();
    let page = |rank| {
        let (mut entry, mut page) = (zip.by_index(rank).unwrap(), String::new());
        entry.read_to_string(&mut page).unwrap();
        (entry.name().unwrap().split("_assign").next().unwrap().to_owned(), page)
    };
    (0..zip::ZipArchive::new(std::fs::File::open(world.path(&format!("{out}/feedback.zip"))).unwrap())
        .unwrap()
        .len())
        .map(page)
        .collect()
}

#[test]
fn each_student_ends_the_term_with_the_right_marks_and_pages() {
    let world = World::new();
    sheet(&world, "twice");
    sheet(&world, "again");
    let sent =
        |who: &str, name: &str, bytes: &str| file(&format!("{who}_assignsubmission_file/{name}"), bytes);
    // Each team's number is also that of a participant of another team.
    let teams = [
        sent("A amp; B_3", "lib.rs", &answer("twice", NO_ZERO)),
        sent("Late_1", "lib.rs", &answer("twice", RIGHT)),
        sent("Unread_5", "lab.rar", "Rar!\x1A\x07"),
        sent("By hand_2", "lab.zip", "PK\x03\x04 cut short"),
    ];
    world.write("teams.zip", zip(&teams));
    world.write("teams.csv", worksheet(1, true));
    let first = || world.tme(&["grade", "twice", "teams.zip", "--out=one", "--worksheet=teams.csv"]);
    first().ok();
    assert_eq!(grades(&world, "one", 3), ["14", "14", "20", "", "15.00"]);

    // The teacher uploads that, decides, and grades again from a new download.
    world.write("teams.csv", world.read("one/worksheet.csv"));
    let decisions = "drop = ['q1/zero']\n[student.Late_1]\nadd = -2.5\nreason = 'two days late'\n[student.Unread_5]\nset = 12\nreason = 'read on paper'";
    world.write("one/adjustments.toml", decisions);
    assert_has(&first().err, &["A amp; B_3 (14 to 20)", "tick \"Allow updating records"]);
    assert_eq!(
        marks(&world, "one"),
        ["A amp; B_3 20 20", "By hand_2 null null", "Late_1 17.5 20", "Unread_5 12 null"]
    );
    assert_eq!(grades(&world, "one", 3), ["20", "20", "17.5", "12", "15.00"]);
    let expected = [
        ("Late_1", ["17.5 &#x2f; 20", "two days late"]),
        ("A   B_3", ["20 &#x2f; 20", "max(1)"]),
        ("Unread_5", ["12 &#x2f; 20", "read on paper"]),
    ];
    assert_eq!(pages(&world, "one").len(), expected.len());
    for ((name, page), (team, parts)) in pages(&world, "one").iter().zip(expected) {
        assert_eq!(name, team);
        assert_has(page, &parts);
    }

    let alone = [
        sent("First Pair_11", "lib.rs", &answer("again", NO_ZERO)),
        sent("Late Work_13", "lib.rs", &answer("again", RIGHT)),
        sent("Hand Mark_15", "lib.rs", &answer("again", "n")),
    ];
    world.write("alone.zip", zip(&alone));
    world.write("alone.csv", worksheet(11, false));
    world.write("two/adjustments.toml", "student.'First Pair_11'.also = ['Second Pair_12']");
    world.tme(&["grade", "again", "alone.zip", "--out=two", "--worksheet=alone.csv"]).ok();
    assert_eq!(grades(&world, "two", 2), ["14", "14", "20", "", "6"]);
    let expected = [("First Pair_11", 14), ("Second Pair_12", 14), ("Late Work_13", 20), ("Hand Mark_15", 6)];
    let has = |(name, page): &(String, String), (student, mark)| {
        name == student && page.contains(&format!(">{mark} &#x2f; 20<"))
    };
    assert!(
        pages(&world, "two").iter().zip(expected).filter(|(page, expected)| has(page, *expected)).count()
            == 4
    );

    let term = world.tme(&["gradebook", "one", "two", "--csv=french"]);
    assert_has(&term.err, &["taken from there: Hand Mark in twice"]);
    let rows = "student;twice;again \"First Pair\";20;14 \"Hand Mark\";15;6 \"Late Work\";17,5;20 \"Second Pair\";20;14 \"Unread Work\";12; ";
    assert_eq!(term.ok().trim_start_matches('\u{FEFF}').replace("\r\n", " "), rows);
}

#[test]
fn namesakes_are_never_joined_by_guess() {
    let world = World::new();
    for (name, numbers) in [("twice", [1, 2, 3]), ("again", [2, 3, 1])] {
        sheet(&world, name);
        for ((who, body), number) in
            [("Same Name", RIGHT), ("Same Name", NO_ZERO), ("Other Name", RIGHT)].into_iter().zip(numbers)
        {
            world.write(
                &format!("{name}-class/{who}_{number}_assignsubmission_file/lib.rs"),
                answer(name, body),
            );
        }
        world.tme(&["grade", name, &format!("{name}-class"), "--out", name]).ok();
    }
    let term = world.tme(&["gradebook", "twice", "again"]);
    assert_has(&term.err, &["ambiguous", "Same Name_2 in twice", "Same Name_2 in again"]);
    assert!(term.out.lines().count() == 6 && term.out.contains("\"Other Name\",20,20"), "{}", term.out);
}

const MANUAL_WORKSHEET: &str = "\
Identifier,Full name,Status,Group,Grade,Maximum grade,Last modified (grade),Feedback comments
Participant 11,Élève Présent,Submitted for grading,Équipe à l'heure,,20.00,-,
Participant 12,Élève Absent,Submitted for grading,Équipe à l'heure,,20.00,-,
Participant 13,Élève Tardif,Submitted for grading - 2 days 3 hours late,Équipe en retard,,20.00,-,
Participant 14,Élève Étourdi,Submitted for grading,Équipe étourdie,,20.00,-,
";

fn sample(path: &str) -> String {
    fs::read_to_string(repository(&format!("submissions/{path}.rs"))).unwrap()
}

/// What the manual's reader has downloaded and cloned.
fn downloads(world: &World) {
    let sent = |team: &str, code: &str| file(&format!("{team}_assignsubmission_file/lib.rs"), code);
    let teams = [
        sent("Équipe à l#039;heure_1", &sample("expressions/floor-division")),
        sent("Équipe en retard_2", &sample("expressions/floor-division")),
        sent("Équipe étourdie_3", &sample("expressions/syntax-error")),
    ];
    world.write("submissions.zip", zip(&teams));
    world.write("download.csv", MANUAL_WORKSHEET);
    let complete = sample("substitution/complete");
    Repository::new(world, "clones/Élève Présent").commit("src/lib.rs", &complete, EARLY);
    let late = Repository::new(world, "clones/Élève Tardif");
    late.commit("src/lib.rs", &sample("substitution/stops-at-q2"), EARLY);
    late.commit("src/lib.rs", &complete, A_SECOND_LATE);
}

/// Runs a block of the manual in a shell, as its reader would.
fn shell(world: &World, folder: &str, script: &str) -> Run {
    let tme = world.command(&[]);
    let programs = Path::new(tme.get_program()).parent().unwrap();
    let mut shell = Command::new("sh");
    shell.args(["-ec", script]).current_dir(world.path(folder)).env("TME_CACHE_DIR", cache());
    shell.env("PATH", format!("{}:{}", programs.display(), std::env::var("PATH").unwrap()));
    run(shell.env_remove("TME_LANG").env_remove("GITHUB_ACTIONS"))
}

#[test]
fn the_manual_works_word_for_word_with_teams_late_work_and_a_deadline() {
    let world = World::new();
    downloads(&world);
    let manual = fs::read_to_string(repository("docs/term.md")).unwrap();
    let mut folder = ".";
    let mut decisions = String::new();
    let mut said = String::new();
    for block in manual.split("```").skip(1).step_by(2) {
        let (info, body) = block.split_once('\n').unwrap();
        if let Some(path) = info.strip_prefix("toml ") {
            decisions += body;
            world.write(&format!("course/{path}"), &decisions);
        } else if info == "sh" {
            let ran = shell(&world, folder, body);
            said += &ran.err.clone();
            said += &ran.ok();
            folder = "course";
        }
        if body.contains("cp -r") {
            assert_eq!(
                world.read("marks-1/mended/Équipe étourdie/lib.rs"),
                sample("expressions/syntax-error")
            );
            world.write("marks-1/mended/Équipe étourdie/lib.rs", SOLUTION);
        }
    }
    assert_has(&said, &["Équipe en retard_2 (2 days 3 hours)", "hidden in q2 division", "Élève Tardif (1)"]);
    assert_eq!(grades(&world, "marks-1", 4), ["20", "16", "18.05", "19.5"]);
    let term = world.read("term.csv");
    let rows: Vec<&str> = term.trim_start_matches('\u{FEFF}').lines().collect();
    let expected = [
        "student;expressions;substitution",
        "\"Élève Absent\";16;",
        "\"Élève Étourdi\";19,5;",
        "\"Élève Présent\";20;20",
        "\"Élève Tardif\";18,05;7",
    ];
    assert_eq!(rows, expected);
    assert_has(&world.read("marks-2/report.html"), &["add = -1\nreason = &quot;commits postérieurs"]);
}
