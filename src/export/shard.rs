//! A class split among machines, and joined again.

use std::mem;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use super::results_file;
use super::sources::Sources;
use crate::cache::Key;
use crate::course::digest;
use crate::error::{Error, Result};
use crate::intake::Submission;
use crate::report::{Results, Shard};

/// A message names no more missing shards than this.
const MOST_NAMED: usize = 100;

/// The argument of `--shard K/N`.
#[derive(Clone, Copy)]
pub struct Share {
    /// K, which runs from 1 to `count`.
    index: u32,
    count: u32,
}

impl FromStr for Share {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Share, &'static str> {
        Share::parse(text).ok_or("expected K/N with K from 1 to N, such as 2/8")
    }
}

impl Share {
    fn parse(text: &str) -> Option<Share> {
        let (index, count) = text.split_once('/')?;
        let index = index.parse().ok()?;
        let count = count.parse().ok()?;
        if (1..=count).contains(&index) { Some(Share { index, count }) } else { None }
    }

    /// Deals the class like cards, in the order of its ids, and leaves only this share in `class`.
    pub fn take(self, class: &mut Vec<Submission>) -> Shard {
        // This hash lets `merge` check that all the shards come from the same class.
        let mut all_ids = Key::default();
        for submission in class.iter() {
            all_ids = all_ids.and(&submission.id);
        }

        let whole_class = mem::take(class);
        let hands = (1..=self.count).cycle();
        for (submission, hand) in whole_class.into_iter().zip(hands) {
            if hand == self.index {
                class.push(submission);
            }
        }
        Shard { index: self.index, count: self.count, class: digest::short(all_ids) }
    }
}

/// What one `tme grade --shard` wrote.
struct ShardFolder<'a> {
    path: &'a Path,
    shard: Shard,
    results: Results,
}

/// Joins the shards in `paths` into the results that one run would have given.
/// There must be at least one folder.
pub fn merge(paths: &[PathBuf]) -> Result<(Results, Sources)> {
    let mut folders = Vec::new();
    let mut sources = Sources::default();
    for path in paths {
        let folder = read(path)?;
        sources.complete(path, &folder.results.submissions);
        folders.push(folder);
    }
    folders.sort_by_key(|folder| folder.shard.index);
    for neighbours in folders.windows(2) {
        check_go_together(&neighbours[0], &neighbours[1])?;
    }
    check_none_is_missing(&folders)?;

    let mut rows = Vec::new();
    for folder in &mut folders {
        rows.append(&mut folder.results.submissions);
    }
    rows.sort_by(|one, other| one.id.cmp(&other.id));
    // The first shard lends its sheet and title. Each shard holds the translations that its own rows need.
    let mut merged = folders[0].results.with(rows);
    for folder in &folders {
        merged.take_translations(&folder.results.translations);
    }
    Ok((merged, sources))
}

fn read(path: &Path) -> Result<ShardFolder<'_>> {
    let mut results = results_file::read(path)?;
    let Some(shard) = results.shard.take() else {
        let path = path.display();
        let message =
            format!("{path} does not hold a shard alone: give each `tme grade --shard` a new --out");
        return Err(Error::new(message));
    };
    Ok(ShardFolder { path, shard, results })
}

fn check_go_together(one: &ShardFolder<'_>, other: &ShardFolder<'_>) -> Result<()> {
    let fault = if one.results.sheet != other.results.sheet {
        format!("are of different sheets, `{}` and `{}`", one.results.sheet, other.results.sheet)
    } else if one.results.cases != other.results.cases {
        "were graded with different cases".to_owned()
    } else if one.shard.count != other.shard.count {
        format!("split the class differently, in {} and in {}", one.shard.count, other.shard.count)
    } else if one.shard.class != other.shard.class {
        "come from different lists of submissions".to_owned()
    } else if one.shard.index == other.shard.index {
        format!("repeat shard {}/{}", one.shard.index, one.shard.count)
    } else {
        return Ok(());
    };
    Err(Error::new(format!("{} and {} {fault}", one.path.display(), other.path.display())))
}

fn check_none_is_missing(folders: &[ShardFolder<'_>]) -> Result<()> {
    let count = folders[0].shard.count;
    let mut missing = Vec::new();
    for index in 1..=count {
        let is_there = folders.iter().any(|folder| folder.shard.index == index);
        if !is_there {
            missing.push(format!("{index}/{count}"));
        }
        if missing.len() == MOST_NAMED {
            break;
        }
    }
    if !missing.is_empty() {
        return Err(Error::new(format!("missing shards: {}", missing.join(", "))));
    }
    Ok(())
}
