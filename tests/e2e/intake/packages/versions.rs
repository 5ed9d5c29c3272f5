//! Uploads that hold more than one version of the work.

use super::*;

fn write_versions(world: &World) {
    let starter = package("plane", &starter_code());
    let solved = package("plane", &solved_code());
    let wrong = package("plane", &solved_with("side"));
    write_all(world, "class/backup/plane", &solved);
    write_all(world, "class/backup/plane-old", &wrong);
    write_all(world, "class/beside-starter/plane", &starter);
    write_all(world, "class/beside-starter/mine", &package("mine", &solved_code()));
    write_all(world, "class/draft", &solved);
    world.write("class/draft/src/area2.rs", area("side"));
    write_all(world, "class/loose-over-starter", &starter);
    world.write("class/loose-over-starter/area.rs", right_area());
    write_all(world, "class/numbered/01", &solved);
    write_all(world, "class/numbered/02", &other_assignment());
    write_all(world, "class/other-name", &starter);
    world.write("class/other-name/src/area_final.rs", right_area());
    write_all(world, "class/repository/one", &other_assignment());
    write_all(world, "class/repository/two", &solved);
    write_all(world, "class/repository-unstarted/one", &other_assignment());
    write_all(world, "class/repository-unstarted/two", &starter);
    write_all(world, "class/two-files", &[file("area.rs", area("side")), file("area (1).rs", right_area())]);
    write_all(world, "class/two-packages/v1", &wrong);
    write_all(world, "class/two-packages/v2", &solved);
}

#[test]
fn the_work_is_told_from_starters_backups_and_other_assignments() {
    let world = course();
    write_versions(&world);
    assert_eq!(
        marks(&world, &["plane", "class"]),
        [
            "backup: 20 +guessed-root +set-aside",
            "beside-starter: 20 +guessed-root",
            "draft: 20 +set-aside",
            "loose-over-starter: 10 +guessed-module",
            "numbered: 20 +guessed-root",
            "other-name: 10 +guessed-module",
            "repository: 20 +guessed-root",
            "repository-unstarted: 0 +untouched-starter",
            "two-files: refused several-candidates",
            "two-packages: refused several-candidates",
        ]
    );
}

#[test]
fn a_decision_settles_what_tme_cannot_know() {
    let world = course();
    write_all(&world, "class/files", &[file("area.rs", area("side")), file("area (1).rs", right_area())]);
    for id in ["by-file", "by-folder"] {
        write_all(&world, &format!("class/{id}/v1"), &package("plane", &solved_with("side")));
        write_all(&world, &format!("class/{id}/v2"), &package("plane", &solved_code()));
    }
    let unknown = "mod mine { pub fn carre(n: u32) -> u32 { n * n } }\npub use mine::carre as square;";
    world.write("class/unknown/answer.rs", unknown);
    world.write("class/mailed/report.pdf", PDF);
    let arguments = ["plane", "class", "--out=out"];
    assert!(graded(&world, &arguments).iter().all(|report| report["score"].is_null()));
    assert_has(&world.read("out/report.html"), &["answer.rs as src"]);

    write_all(&world, "out/mail/src", &solved_code());
    let decisions = r#"
        student.files.file = "area (1).rs"
        student.by-file.file = "v2/src/area.rs"
        student.by-folder.file = "v2"
        student.unknown.file = "answer.rs as src/area.rs"
        student.mailed.file = "mail""#;
    world.write("out/adjustments.toml", decisions);
    let scores: Vec<f64> = graded(&world, &arguments).iter().map(score).collect();
    assert_eq!(scores, [20.0, 20.0, 10.0, 20.0, 10.0]);
}
