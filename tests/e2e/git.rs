//! Hand-ins by git, with `--deadline`.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use serde_json::{Value, json};

use crate::world::*;

const RIGHT: &str = include_str!("sums/reference/solution.rs");
const UNTOUCHED: &str = include_str!("sums/exercises/starter.rs");

const DEADLINE: &str = "--deadline=2026-11-02T18:00+01:00";
pub const EARLY: &str = "2026-11-01T10:00:00+01:00";
const ON_THE_DOT: &str = "2026-11-02T12:00:00-05:00";
pub const A_SECOND_LATE: &str = "2026-11-02T17:00:01+00:00";

pub struct Repository<'a> {
    world: &'a World,
    folder: &'a str,
}

impl<'a> Repository<'a> {
    pub fn new(world: &'a World, folder: &'a str) -> Repository<'a> {
        fs::create_dir_all(world.path(folder)).unwrap();
        let repository = Repository { world, folder };
        repository.git(&["init", "--initial-branch=main"]);
        repository
    }

    /// It is right in time, and back to the starter a second too late.
    fn spoilt_late(world: &'a World, folder: &'a str) -> Repository<'a> {
        let repository = Repository::new(world, folder);
        repository.commit("src/lib.rs", UNTOUCHED, EARLY);
        repository.commit("src/lib.rs", RIGHT, ON_THE_DOT);
        repository.commit("src/lib.rs", UNTOUCHED, A_SECOND_LATE);
        repository
    }

    fn git(&self, arguments: &[&str]) -> String {
        self.git_at(EARLY, arguments)
    }

    /// The author's date is always early, since only the committer's counts.
    fn git_at(&self, date: &str, arguments: &[&str]) -> String {
        let mut git = Command::new("git");
        git.args(["-c", "user.name=Student", "-c", "user.email=student@example.org"]).args(arguments);
        git.current_dir(self.world.path(self.folder));
        git.env("GIT_CONFIG_GLOBAL", "/dev/null")
            .env("GIT_AUTHOR_DATE", EARLY)
            .env("GIT_COMMITTER_DATE", date);
        run(&mut git).ok().trim().to_owned()
    }

    fn write(&self, path: &str, text: &str) {
        self.world.write(&format!("{}/{path}", self.folder), text);
    }

    pub fn commit(&self, path: &str, text: &str, date: &str) -> String {
        self.write(path, text);
        self.git(&["add", "."]);
        self.git_at(date, &["commit", "--message=Work"]);
        self.git(&["rev-parse", "HEAD"])
    }
}

/// The rows by id, and what was said on stderr.
fn grade(world: &World, sheet: &str, path: &str) -> (BTreeMap<String, Value>, String) {
    let graded = world.tme(&["grade", sheet, path, DEADLINE, "--out=out", "--format=json"]);
    let said = graded.err.clone();
    let results = graded.json();
    let rows =
        items(&results["submissions"]).map(|row| (row["id"].as_str().unwrap().to_owned(), row.clone()));
    (rows.collect(), said)
}

fn note<'a>(row: &'a Value, kind: &str) -> &'a Value {
    items(&row["notes"]).find(|note| note["kind"] == kind).unwrap_or_else(|| panic!("no {kind} in {row:#}"))
}

fn all_files(world: &World, folder: &str) -> BTreeMap<PathBuf, Vec<u8>> {
    let mut files = BTreeMap::new();
    for entry in walkdir::WalkDir::new(world.path(folder)) {
        let path = entry.unwrap().into_path();
        files.insert(path.clone(), fs::read(path).unwrap_or_default());
    }
    files
}

#[test]
fn the_last_commit_in_time_is_graded_however_it_is_stored() {
    let world = World::sums();
    let loose = Repository::spoilt_late(&world, "class/loose");
    let in_time = loose.git(&["rev-parse", "HEAD~"]);
    Repository::spoilt_late(&world, "class/packed").git(&["gc", "--aggressive"]);
    Repository::spoilt_late(&world, "class/detached").git(&["checkout", "--detach"]);
    Repository::spoilt_late(&world, "class/one down/répo");
    loose.git(&["clone", "--no-local", "--depth=2", ".", "../shallow"]);
    loose.git(&["clone", "--bare", ".", "../bare"]);
    let before = all_files(&world, "class");

    let (rows, said) = grade(&world, "sums", "class");
    assert_eq!(rows.len(), 6);
    for row in rows.values() {
        assert_eq!(score(row), 20.0, "{row:#}");
        assert_eq!(note(row, "graded-commit")["commit"], in_time);
        assert_eq!(note(row, "graded-commit")["date"], ON_THE_DOT);
        assert_eq!(note(row, "later-commits")["count"], 1);
    }
    assert_has(&said, &["after the deadline, which were not graded: bare (1), detached (1), loose (1)"]);
    assert_has(&world.read("out/students/loose.html"), &[&in_time]);
    assert_has(&world.read("out/report.html"), &["Commits after the deadline"]);
    assert_eq!(all_files(&world, "class"), before);

    let (alone, _) = grade(&world, "sums", "class/packed");
    assert_eq!(alone["packed"], rows["packed"]);
    let forgotten = world.tme(&["grade", "sums", "class/packed", "--out=out"]);
    assert_has(&forgotten.err, &["graded at a --deadline before, and now as they stand: packed"]);
}

#[test]
fn late_merges_other_branches_and_uncommitted_files_do_not_count() {
    let world = World::sums();
    for folder in ["class/merged", "class/unmerged"] {
        let repository = Repository::new(&world, folder);
        repository.commit("lib.rs", UNTOUCHED, EARLY);
        repository.git(&["switch", "--create", "work"]);
        repository.commit("lib.rs", RIGHT, ON_THE_DOT);
        repository.git(&["switch", "main"]);
    }
    Repository { world: &world, folder: "class/merged" }.git_at(A_SECOND_LATE, &["merge", "--no-ff", "work"]);
    let uncommitted = Repository::new(&world, "class/uncommitted");
    uncommitted.commit("lib.rs", UNTOUCHED, EARLY);
    uncommitted.write("lib.rs", RIGHT);

    let (rows, said) = grade(&world, "sums", "class");
    for row in rows.values() {
        assert_eq!(score(row), 0.0);
        note(row, "untouched-starter");
    }
    assert_has(&said, &["another branch: merged, uncommitted, unmerged"]);
    let as_they_stand = world.tme(&["grade", "sums", "class", "--out=plain"]);
    assert_has(&as_they_stand.err, &["another branch: unmerged\n"]);
    assert_has(&world.read("plain/report.html"), &["This is the starter, unchanged."]);
}

#[test]
fn what_cannot_be_dated_is_said_and_the_class_goes_on() {
    let world = World::sums();
    let sound = Repository::spoilt_late(&world, "class/sound");
    sound.git(&["clone", "--no-local", "--depth=1", ".", "../shallow"]);
    sound.git(&["clone", "--shared", ".", "../borrows"]);
    world.write("class/points-away/.git", "gitdir: ../sound/.git\n");
    Repository::new(&world, "class/late").commit("lib.rs", RIGHT, A_SECOND_LATE);
    Repository::new(&world, "class/never").write("lib.rs", RIGHT);
    Repository::spoilt_late(&world, "class/climbs").write(".git/HEAD", "ref: refs/../../../sound/.git/HEAD");
    let damaged = Repository::spoilt_late(&world, "class/damaged");
    let blob = damaged.git(&["rev-parse", "HEAD~:src/lib.rs"]);
    fs::remove_file(world.path(&format!("class/damaged/.git/objects/{}/{}", &blob[..2], &blob[2..])))
        .unwrap();
    Repository::new(&world, "class/huge").commit("lib.rs", &" ".repeat(3 << 20), EARLY);
    world.write("class/mailed.rs", RIGHT);
    let backdated = Repository::spoilt_late(&world, "class/backdated");
    let late = backdated.git(&["rev-parse", "HEAD"]);
    backdated.commit("src/lib.rs", RIGHT, EARLY);

    let (rows, said) = grade(&world, "sums", "class");
    for (id, flaw) in [
        ("shallow", "shallow-history"),
        ("borrows", "history-elsewhere"),
        ("points-away", "history-elsewhere"),
        ("late", "no-commit-in-time"),
        ("never", "no-commit-in-time"),
        ("climbs", "damaged-history"),
        ("damaged", "damaged-history"),
    ] {
        assert_eq!(rows[id]["problem"]["kind"], "unreadable-clone", "{id}");
        assert_eq!(rows[id]["problem"]["flaw"], flaw, "{id}");
        assert_eq!(rows[id]["score"], Value::Null, "{id}");
    }
    assert_eq!(rows["huge"]["problem"]["limit"], "file-bytes");
    assert_eq!(score(&rows["sound"]), 20.0);
    assert_eq!(score(&rows["mailed"]), 20.0);
    assert_eq!(note(&rows["backdated"], "dates-out-of-order")["commit"], late);
    assert_has(&said, &["so graded without the deadline: mailed"]);
}

#[test]
#[cfg(unix)]
fn nothing_in_a_clone_is_obeyed_or_followed() {
    use std::os::unix::fs::symlink;

    let world = World::sums();
    world.write("secret.rs", RIGHT);
    let replaces = Repository::new(&world, "class/replaces");
    let early = replaces.commit("lib.rs", UNTOUCHED, EARLY);
    replaces.git(&["switch", "--orphan", "other"]);
    let other = replaces.commit("lib.rs", RIGHT, EARLY);
    replaces.git(&["switch", "main"]);
    replaces.git(&["replace", &early, &other]);
    let filters = Repository::spoilt_late(&world, "class/filters");
    filters.write(".git/info/attributes", "* filter=run export-ignore");
    filters.git(&["config", "filter.run.smudge", "touch ran"]);
    filters.git(&["config", "core.fsmonitor", "touch ran"]);
    let links = Repository::new(&world, "class/links");
    symlink(world.path("secret.rs"), world.path("class/links/lib.rs")).unwrap();
    Repository::new(&world, "class/links/module").commit("lib.rs", RIGHT, EARLY);
    links.commit("notes.md", "", EARLY);
    Repository::spoilt_late(&world, "class/linked");
    fs::rename(world.path("class/linked/.git/objects"), world.path("objects")).unwrap();
    symlink(world.path("objects"), world.path("class/linked/.git/objects")).unwrap();
    let before = all_files(&world, "class");

    let (rows, _) = grade(&world, "sums", "class");
    assert_eq!(score(&rows["replaces"]), 0.0);
    assert_eq!(score(&rows["filters"]), 20.0);
    assert_eq!(rows["links"]["score"], Value::Null);
    assert_eq!(note(&rows["links"], "not-followed")["files"], json!(["lib.rs", "module"]));
    assert_eq!(rows["linked"]["problem"]["flaw"], "history-elsewhere");
    assert_eq!(all_files(&world, "class"), before);
}

#[test]
fn a_package_is_read_from_its_commit() {
    let world = World::new();
    for side in ["exercises", "reference"] {
        world.copy(repository(&format!("tests/e2e/stored/package/{side}")).as_ref(), side);
    }
    let solved = world.read("reference/words/solution/src/text.rs");
    for (folder, date) in [("class/in-time", ON_THE_DOT), ("class/late", A_SECOND_LATE)] {
        world.copy(&world.path("exercises/words/starter"), folder);
        let repository = Repository::new(&world, folder);
        repository.commit("notes.md", "", EARLY);
        repository.commit("src/text.rs", &solved, date);
    }
    let (rows, said) = grade(&world, "words", "class");
    assert_eq!(score(&rows["in-time"]), 20.0);
    assert_eq!(score(&rows["late"]), 0.0);
    assert_has(&said, &["another branch: late\n"]);
    let again = world.tme(&["grade", "words", "out/sources/in-time", "--format=json"]).json();
    assert_eq!(again["submissions"][0], rows["in-time"]);
}

#[test]
fn a_time_without_an_offset_is_local() {
    let world = World::sums();
    Repository::spoilt_late(&world, "clone");
    let grade_in = |zone: &str, time: &str| {
        run(world.command(&["grade", "sums", "clone", "--format=json", "--deadline", time]).env("TZ", zone))
    };
    let paris = "CET-1CEST,M3.5.0,M10.5.0/3";
    assert_eq!(score(&grade_in(paris, "2026-11-02T18:00").json()["submissions"][0]), 20.0);
    assert_eq!(score(&grade_in("UTC0", "2026-11-02 18:00").json()["submissions"][0]), 0.0);
    assert_eq!(score(&grade_in(paris, "2026-11-02T17:00Z").json()["submissions"][0]), 20.0);
    grade_in(paris, "2026-10-25T02:30").refused(&["the clocks change"]);
    grade_in(paris, "2026-11-02").refused(&["2026-11-02T23:59:59"]);
    grade_in(paris, "Monday").refused(&["expected a date and a time"]);
}

#[test]
fn a_name_that_leads_out_of_its_folder_is_not_read() {
    let world = World::sums();
    let odd = Repository::new(&world, "odd");
    odd.write("lib.rs", RIGHT);
    let blob = odd.git(&["hash-object", "-w", "lib.rs"]);
    let mut tree = b"100644 ../lib.rs\0".to_vec();
    for start in (0..blob.len()).step_by(2) {
        tree.push(u8::from_str_radix(&blob[start..start + 2], 16).unwrap());
    }
    world.write("odd/tree", tree);
    let tree = odd.git(&["hash-object", "-w", "--literally", "-t", "tree", "tree"]);
    let commit = odd.git(&["commit-tree", "-m", "Work", &tree]);
    odd.git(&["update-ref", "HEAD", &commit]);

    let (rows, _) = grade(&world, "sums", "odd");
    assert_eq!(rows["odd"]["score"], Value::Null);
    assert_eq!(note(&rows["odd"], "not-followed")["files"], json!(["../lib.rs"]));
}
