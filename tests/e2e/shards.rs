//! `--shard` and `tme merge`.

use std::collections::BTreeMap;

use crate::world::*;

fn class() -> World {
    let world = World::sums();
    for (name, body) in [("a", "*n"), ("b", "0"), ("c", "todo!()"), ("d", "nonsense"), ("e", "*n + 0")] {
        world.write(
            &format!("class/{name}.rs"),
            edited(&world.read("reference/sums/solution.rs"), "*n", body),
        );
    }
    world
}

fn shard(world: &World, share: &str, out: &str) {
    world.tme(&["grade", "sums", "class", "--shard", share, "--out", out]).ok();
}

fn files(world: &World, folder: &str) -> BTreeMap<String, Vec<u8>> {
    let all = walkdir::WalkDir::new(world.path(folder)).into_iter().map(Result::unwrap);
    let read = |file: walkdir::DirEntry| {
        (file.file_name().display().to_string(), std::fs::read(file.path()).unwrap())
    };
    // Only `tme grade` knows where the course and the submissions are.
    all.filter(|entry| entry.file_type().is_file() && entry.file_name() != "origins.json").map(read).collect()
}

#[test]
fn merged_shards_are_one_run() {
    let world = class();
    let table = world.tme(&["grade", "sums", "class", "--out=whole"]).ok();
    assert_eq!(files(&world, "whole").len(), 14);
    // With six, one shard is empty.
    for count in [1, 2, 6] {
        let folders: Vec<String> = (1..=count).rev().map(|index| format!("{index}/{count}")).collect();
        folders.iter().for_each(|share| shard(&world, share, share));
        let out = format!("merged-{count}");
        assert_eq!(run(world.command(&["merge", "--out", &out]).args(&folders)).ok(), table);
        assert_eq!(files(&world, &out), files(&world, "whole"));
    }
}

#[test]
fn shards_that_do_not_fit_are_refused() {
    let world = class();
    for (share, out) in [("1/2", "one"), ("2/2", "two"), ("2/3", "third"), ("1/2", "both"), ("2/2", "both")] {
        shard(&world, share, out);
    }
    world.write("class/late.rs", "");
    shard(&world, "2/2", "later");
    world.edit("exercises/sums/cases/q1.toml", "Int 7)'\nexpect = '7'", "Int 8)'\nexpect = '8'");
    shard(&world, "2/2", "changed");
    for (others, message) in [
        (&[][..], "missing shards: 2/2"),
        (&["two", "two"], "repeat shard 2/2"),
        (&["third"], "split the class differently"),
        (&["later"], "different lists of submissions"),
        (&["changed"], "graded with different cases"),
        (&["both"], "does not hold a shard alone"),
        (&["nowhere"], "nowhere"),
    ] {
        world.tme(&[&["merge", "--out=merged", "one"], others].concat()).refused(&[message]);
        assert!(!world.path("merged").exists());
    }
    for share in ["0/2", "3/2", "2"] {
        world.tme(&["grade", "sums", "class", "--shard", share]).refused(&["expected K/N"]);
    }
}
