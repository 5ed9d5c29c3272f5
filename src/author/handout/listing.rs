//! What a handout remembers of the files that were written in it, for a later update.
//!
//! The first line is the sheet's name, a tab and the language. Each other line is the path of a file, a tab and its
//! hash as handed out. Earlier releases wrote no hash for the files that they always rewrote, and may give no language.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Component, Path};

use super::contents::Contents;
use crate::cache::Key;
use crate::harness::project::SHEET_FOLDER;
use crate::language::Language;

/// The folder in which a student has nothing of their own.
const OUR_FOLDER: &str = ".tme/";
pub const LISTING: &str = ".tme/contents.txt";
/// A handout without a runner has no folder of ours.
pub const LONE_LISTING: &str = ".tme-contents.txt";

#[derive(Default)]
pub struct FileListing {
    pub sheet: String,
    pub language: Option<Language>,
    /// The files that are ours to remove.
    pub ours: Vec<String>,
    /// The hash of each file, by its path.
    pub hashes: BTreeMap<String, String>,
}

impl FileListing {
    /// `None` if `folder` is not a handout.
    pub fn read(folder: &Path) -> Option<FileListing> {
        let text = fs::read_to_string(folder.join(LISTING)).or(fs::read_to_string(folder.join(LONE_LISTING)));
        let text = text.ok()?;
        let mut lines = text.lines();
        let first_line = lines.next()?;
        let (sheet, language) = first_line.split_once('\t').unwrap_or((first_line, ""));
        let mut listing = FileListing {
            sheet: sheet.to_owned(),
            language: language.parse().ok(),
            ..FileListing::default()
        };
        // The listing has been in a student's hands, so it could name `src/lib.rs`, or `.tme/../../notes`.
        for line in lines.filter(|line| stays_inside(line)) {
            let (path, hash) = line.rsplit_once('\t').unwrap_or((line, ""));
            if !hash.is_empty() {
                listing.hashes.insert(path.to_owned(), hash.to_owned());
            }
            if is_in_our_folders(path) {
                listing.ours.push(path.to_owned());
            }
        }
        Some(listing)
    }

    /// Whether the file at `path` was handed out with these `bytes`. Git may have changed its line ends since.
    pub fn handed_out(&self, path: &str, bytes: &[u8]) -> bool {
        let Some(known) = self.hashes.get(path) else { return false };
        if *known == hash(bytes) {
            return true;
        }
        str::from_utf8(bytes).is_ok_and(|text| *known == hash(text.replace("\r\n", "\n").as_bytes()))
    }
}

/// The text of the listing of a new handout.
pub fn text(sheet: &str, contents: &Contents) -> String {
    let mut text = format!("{sheet}\t{}\n", Language::current().code());
    for (path, bytes) in contents.ours.iter().chain(&contents.teachers).chain(&contents.students) {
        text += &format!("{path}\t{}\n", hash(bytes));
    }
    text
}

pub fn is_in_our_folders(path: &str) -> bool {
    path.starts_with(SHEET_FOLDER) || path.starts_with(OUR_FOLDER)
}

fn hash(bytes: &[u8]) -> String {
    format!("{:x}", Key::default().and(bytes).short())
}

fn stays_inside(path: &str) -> bool {
    Path::new(path).components().all(|part| matches!(part, Component::Normal(_)))
}
