//! Limits, paths, links and damage.

use super::*;

/// `count` files, each named by `pattern` with its number in place of `N`.
fn many(count: u32, pattern: &str, bytes: &[u8]) -> Vec<Entry> {
    (0..count).map(|number| file(&pattern.replace('N', &number.to_string()), bytes)).collect()
}

/// A right answer inside `depth` zips.
fn nested_zips(depth: usize) -> Vec<u8> {
    let mut archive = zip(&[file("lib.rs", SOLUTION)]);
    for _ in 1..depth {
        archive = zip(&[file("inner.zip", archive)]);
    }
    archive
}

/// The header of a file of `size` bytes, with nothing after it.
fn tar_that_claims(size: u64) -> Vec<u8> {
    let mut header = tar::Header::new_gnu();
    header.set_path("zeros").unwrap();
    header.set_size(size);
    header.set_cksum();
    header.as_bytes().to_vec()
}

#[test]
fn past_a_limit_a_submission_is_refused_and_the_batch_goes_on() {
    let world = World::new();
    let bomb = zip(&[file("lib.rs", vec![b' '; 16 * MIB])]);
    let mut stale = many(10_001, "target/N.rs", b"");
    stale.insert(0, file("lib.rs", SOLUTION));
    let class = [
        file("archives.zip", nested_zips(4)),
        file("deep.zip", zip(&[file(&format!("{}lib.rs", "a/".repeat(5000)), SOLUTION)])),
        file("entries.tar.gz", tar_gz(&many(10_001, "N.png", b""))),
        file("honest-bomb.zip", &bomb),
        file("lying-bomb.zip", with_header(bomb, SIZE_FIELD, &100_u32.to_le_bytes())),
        file("name.zip", zip(&[file(&format!("{}.rs", "a".repeat(300)), SOLUTION)])),
        file("sources.tar.gz", tar_gz(&many(501, "N.rs", b""))),
        file("stale.tar.gz", tar_gz(&stale)),
        file("tar.tar", tar_that_claims(1024 * 1024 * MIB as u64)),
        file("total.zip", zip(&many(5, "N.rs", &vec![b' '; 2 * MIB]))),
    ];
    write_all(&world, "class", &class);
    assert_eq!(
        rows(&world, &["class"]),
        [
            "archives: refused over-limit archive-depth",
            "deep: refused over-limit folder-depth",
            "entries: refused over-limit entries",
            "honest-bomb: refused over-limit file-bytes",
            "lying-bomb: refused unreadable-archive damaged",
            "name: refused over-limit name-bytes",
            "sources: refused over-limit source-files",
            "stale: 20",
            "tar: refused over-limit tar-bytes",
            "total: refused over-limit source-bytes",
        ]
    );
}

#[test]
fn a_path_in_an_archive_stays_in_its_submission() {
    let world = World::new();
    let outside = world.path("escaped/lib.rs");
    let entries = [
        file("absolute_1_assignsubmission_file/lab.zip", zip(&[file("/src/lib.rs", SOLUTION)])),
        file("backslash_2_assignsubmission_file\\src\\lib.rs", SOLUTION),
        file("borrows_3_assignsubmission_file/lib.rs", "include!(\"../up_4_assignsubmission_file/lib.rs\");"),
        file("up_4_assignsubmission_file/../../lib.rs", SOLUTION),
        file(&format!("up_4_assignsubmission_file/../../../../..{}.md", outside.display()), ""),
    ];
    world.write("class.zip", zip(&entries));
    assert_eq!(
        rows(&world, &["class.zip"]),
        ["absolute_1: 20", "backslash_2: 20", "borrows_3: build-failed does-not-compile", "up_4: 20"]
    );
    assert!(!world.path("escaped").exists());
}

#[cfg(unix)]
#[test]
fn links_and_pipes_are_not_read() {
    use std::os::unix::fs::symlink;

    let world = World::new();
    world.write("private/lib.rs", SOLUTION);
    for name in ["file", "folder", "pipe"] {
        world.write(&format!("class/{name}/README.md"), "");
    }
    symlink(world.path("private/lib.rs"), world.path("class/file/lib.rs")).unwrap();
    symlink(world.path("private"), world.path("class/folder/src")).unwrap();
    run(std::process::Command::new("mkfifo").arg(world.path("class/pipe/lib.rs"))).ok();
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    zip.add_symlink("lib.rs", world.path("private/lib.rs").display(), SimpleFileOptions::default()).unwrap();
    world.write("class/zipped.zip", zip.finish().unwrap().into_inner());
    assert_eq!(
        rows(&world, &["class"]),
        ["file", "folder", "pipe", "zipped"].map(|id| format!("{id}: empty no-source +not-followed"))
    );
}

#[test]
fn a_damaged_download_is_an_error_and_never_a_zero() {
    let world = World::new();
    let download = zip(&[file("only_1_assignsubmission_file/lib.rs", SOLUTION)]);
    world.write("cut.zip", &download[..200]);
    world.tme(&["grade", "expressions", "cut.zip"]).refused(&["`cut.zip` is damaged"]);

    world.write("checksum.zip", with_header(download, CHECKSUM_FIELD, &[0; 4]));
    let run = world.tme(&["grade", "expressions", "checksum.zip", "--format=json"]);
    assert_eq!(run.code, 2);
    assert_has(&run.err, &["`only_1` has no mark", "`checksum.zip` is damaged"]);
}
