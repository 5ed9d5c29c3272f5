//! `adjustments.toml`, and a contested mark.

use serde_json::Value;

use crate::world::*;

/// On a sheet of two questions: `q1/double` (4) and `q1/zero` (6), then `q2/all` (10).
pub fn sheet(world: &World, name: &str) {
    let group = |name: &str, points, call: &str, expect| {
        format!(
            "[[group]]\nname = '{name}'\npoints = {points}\ncase = [{{ name = '{name}', call = '{call}', expect = '{expect}' }}]\n"
        )
    };
    let q1 = format!(
        "question = 'q1'\n{}{}",
        group("double", 4, &format!("{name}(2)"), 4),
        group("zero", 6, &format!("{name}(0)"), 0)
    );
    crate::plain::add_sheet(world, name, &answer(name, "todo!()"), &answer(name, RIGHT), &q1);
    world.write(
        &format!("exercises/{name}/cases/q2.toml"),
        format!("question = 'q2'\n{}", group("all", 10, &format!("{name}(9)"), 18)),
    );
    let hidden = format!(
        "question = 'q2'\n[[group]]\nname = 'all'\ncase = [{{ name = 'secret', call = '{name}(7701)', expect = '15402' }}]"
    );
    world.write(&format!("reference/{name}/hidden/q2.toml"), hidden);
}

pub const RIGHT: &str = "2 * n";
/// It earns 14.
pub const NO_ZERO: &str = "(2 * n).max(1)";

pub fn answer(sheet: &str, body: &str) -> String {
    format!("pub fn {sheet}(n: u32) -> u32 {{ {body} }}\n")
}

fn class() -> World {
    let world = World::new();
    sheet(&world, "twice");
    for (path, body) in [
        ("right.rs", RIGHT),
        ("no-zero.rs", NO_ZERO),
        ("two-files/lib.rs", "n"),
        ("two-files/lib (1).rs", RIGHT),
    ] {
        world.write(&format!("class/{path}"), answer("twice", body));
    }
    world
}

pub fn marks(world: &World, out: &str) -> Vec<String> {
    let results: Value = serde_json::from_str(&world.read(&format!("{out}/results.json"))).unwrap();
    items(&results["submissions"])
        .map(|row| format!("{} {} {}", row["id"].as_str().unwrap(), row["score"], row["earned"]))
        .collect()
}

const DECISIONS: &str = "[student.right]\nadd = -2.5\nreason = 'deux jours de retard, hélas'\nalso = ['absent']\n\
    [student.no-zero]\nadd = 9\n[student.two-files]\nfile = 'lib (1).rs'\n";

#[test]
fn decisions_reach_every_export_and_leave_nothing_when_they_go() {
    let world = class();
    let grade = |more: &[&str]| world.tme(&[&["grade", "twice", "class", "--out=out"], more].concat());
    assert_has(
        &grade(&[]).err,
        &["without a mark; report.html has the lines for adjustments.toml: two-files"],
    );
    assert_has(
        &world.read("out/report.html"),
        &["[student.two-files]\nfile = &quot;lib.rs&quot;\n# file = &quot;lib (1).rs&quot;"],
    );
    let plain = world.read("out/results.json");

    world.write("out/adjustments.toml", DECISIONS);
    assert_has(&grade(&["--format=junit"]).ok(), &["value=\"17.5 / 20\"", "hélas"]);
    let decided = ["absent 17.5 20", "no-zero 20 14", "right 17.5 20", "two-files 20 20"];
    assert_eq!(marks(&world, "out"), decided);
    for path in ["grades.csv", "students/right.html", "students/absent.html"] {
        assert_has(&world.read(&format!("out/{path}")), &["17.5", "deux jours de retard, hélas"]);
    }
    assert_has(&world.read("out/students/absent.html"), &["2 * n"]);

    // A run on one student, a merge, and the file as Notepad saves it.
    let adjusted = world.read("out/results.json");
    world.write(
        "out/adjustments.toml",
        DECISIONS.replace('\n', "\r\n").chars().map(|c| c as u8).collect::<Vec<_>>(),
    );
    world.tme(&["grade", "twice", "class/no-zero.rs", "--out=out"]).ok();
    assert_eq!(world.read("out/results.json"), adjusted);
    for shard in ["1", "2"] {
        world
            .tme(&[
                "grade",
                "twice",
                "class",
                "--shard",
                &format!("{shard}/2"),
                "--out",
                shard,
                "--adjustments=out/adjustments.toml",
            ])
            .ok();
    }
    world.write("merged/adjustments.toml", DECISIONS);
    world.tme(&["merge", "1", "2", "--out=merged"]).ok();
    for path in ["results.json", "report.html", "students/absent.html", "sources/two-files/lib (1).rs"] {
        assert_eq!(world.read(&format!("merged/{path}")), world.read(&format!("out/{path}")));
    }

    world.write("out/adjustments.toml", "");
    grade(&[]).ok();
    assert!(world.read("out/results.json") == plain && !world.path("out/students/absent.html").exists());
}

#[test]
fn a_dropped_group_counts_for_nobody_and_a_stray_row_can_go() {
    let world = class();
    world.tme(&["grade", "twice", "class", "class/two-files/lib.rs", "--out=out"]).ok();
    let with = |decisions: &str| {
        world.write("out/adjustments.toml", decisions);
        world.tme(&["grade", "twice", "class/right.rs", "--out=out"]).ok();
        marks(&world, "out")
    };
    assert_eq!(with("drop = ['q1/zero']\nremove = ['lib']")[..2], ["no-zero 20 20", "right 20 20"]);
    assert_has(&world.read("out/students/no-zero.html"), &["q1 zero counts for nobody"]);
    assert_eq!(with("drop = ['q2/all']\nremove = ['lib']")[0], "no-zero 8 8");
    assert_eq!(with("")[..2], ["lib 6 6", "no-zero 14 14"]);
}

#[test]
fn a_slip_in_the_decisions_is_refused_at_its_line() {
    let world = class();
    for (decision, message) in [
        ("[student.rihgt]\nadd = 1", "the nearest is `right`"),
        ("drop = ['q1/zeros']", "the nearest is `q1/zero`"),
        ("student.right = { also = ['no-zer'] }", "the nearest is `no-zero`"),
        ("student.two-files.file = 'lib(1).rs'", "the nearest is `lib (1).rs`"),
        ("student.right = { add = 1, set = 2 }", "not both"),
        ("student.right.set = 21", "out of 20"),
        ("student.right.bonus = 1", "unknown field `bonus`"),
    ] {
        world.write("out/adjustments.toml", format!("# first line\n{decision}"));
        world.tme(&["grade", "twice", "class", "--out=out"]).refused(&["adjustments.toml:2:", message]);
        assert!(!world.path("out/results.json").exists());
    }
}

#[test]
fn hidden_failures_are_for_the_terminal_alone() {
    let world = class();
    world.write("class/small.rs", answer("twice", "2 * (n % 100)"));
    let shown = world.tme(&["grade", "twice", "class", "--out=out", "--show-hidden"]).ok();
    assert_has(
        &shown,
        &["small: hidden in q2 all", "secret (reference/twice/hidden/q2.toml:4)", "twice(7701)", "15402"],
    );
    let files = walkdir::WalkDir::new(world.path("out"))
        .into_iter()
        .filter_map(|entry| std::fs::read_to_string(entry.unwrap().path()).ok());
    assert!(!String::from_iter(files).contains("twice(7701)"));
    assert_has(
        &world.read("out/report.html"),
        &["<b>q1&#x2f;zero</b> <span><b>66%</b> · 2 / 3", "(1): hidden case 1"],
    );
}

#[test]
fn the_course_is_found_upward_and_named_and_the_sheet_must_fit() {
    let world = class();
    sheet(&world, "again");
    let inside = |arguments: &[&str]| run(world.command(arguments).current_dir(world.path("class")));
    assert_has(
        &inside(&["grade", "twice", "right.rs"]).err,
        &[&format!("using the course in {}", world.path("").canonicalize().unwrap().display())],
    );
    assert_has(&inside(&["list"]).ok(), &["again", "twice"]);
    world.tme(&["grade", "again", "class"]).refused(&["written for the sheet `twice`, not `again`"]);
    let parent = World::new();
    parent.copy(&world.path(""), "mine");
    assert_has(&parent.tme(&["list"]).ok(), &["built-in course", "--course ./mine", "expressions"]);
    parent.tme(&["grade", "pcf", &repository("submissions/machine")]).refused(&["for the sheet `machine`"]);
}

#[test]
fn gradescope_gets_one_submission_and_valid_json() {
    let world = class();
    world.write("mine/answer.rs", answer("twice", RIGHT));
    world.write("mine/scratch.rs", "fn main() {}");
    world.write("mine/report_21001_21002_final.pdf", "%PDF-");
    assert_eq!(world.tme(&["grade", "twice", "mine", "--format=gradescope"]).json()["score"], 20);
    let failed = world.tme(&["grade", "none", "mine", "--format=gradescope"]);
    assert_eq!(serde_json::from_str::<Value>(&failed.out).unwrap()["score"], 0);
    assert_has(&failed.err, &["no sheet `none`"]);
    assert_has(&world.tme(&["grade", "twice", "mine", "--one"]).ok(), &["mine: 20 / 20"]);
    assert_has(&world.tme(&["grade", "twice", "class/two-files", "--class"]).ok(), &["\nlib ", "\nlib (1) "]);
}
