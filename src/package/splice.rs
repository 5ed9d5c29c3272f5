//! Puts the teacher's tests in the student's modules, in place of any that the student has.
//!
//! The teacher's text stays in files of its own, so that its lines keep their numbers. Each module gets an
//! `include!` of that file, and a marker: an empty test whose name the student cannot know. If the marker is among
//! the tests that were built, so is the teacher's text, and no test of that name can be the student's.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::sites::{Site, sites};
use super::teacher::ModuleTests;
use super::test_files::TestFile;
use super::test_items::blanked;
use crate::files;
use crate::rust::Source;

/// The teacher's tests of one module, in their file.
struct Included<'a> {
    module: &'a [String],
    path: String,
}

/// What is done to one file of the student's.
#[derive(Default)]
struct FileEdits {
    removed: Vec<Range<usize>>,
    /// By offset.
    added: BTreeMap<usize, String>,
}

/// Edits `source`, and gives the files that it now includes.
pub fn splice(source: &mut Source, tests: &[&ModuleTests], marker: &str) -> Vec<TestFile> {
    let mut test_files = Vec::new();
    let mut included = Vec::new();
    for (number, module) in tests.iter().enumerate() {
        let file = TestFile::beside(&module.file, number, &module.text);
        included.push(Included { module: &module.module, path: file.path.clone() });
        test_files.push(file);
    }

    let mut own_sites = sites(&source.files, &source.root);
    own_sites.retain(|site| !site.is_for_tests);
    let mut edits: BTreeMap<&str, FileEdits> = BTreeMap::new();
    for site in &own_sites {
        let edits = edits.entry(&site.file).or_default();
        edits.removed.extend(site.test_items.iter().chain(&site.test_modules).cloned());
        let items = Additions { included: &included, own_sites: &own_sites, file: &site.file, marker };
        edits.added.insert(site.end, items.to(&site.module));
    }
    for (path, edits) in edits {
        let mut text = blanked(&files::decode_leniently(&source.files[path]), &edits.removed);
        // Going backwards keeps the other offsets right. The file may end in a comment.
        text.push('\n');
        for (at, items) in edits.added.iter().rev() {
            let is_at_the_end = *at + 1 == text.len();
            text.insert_str(if is_at_the_end { at + 1 } else { *at }, items);
        }
        source.files.insert(path.to_owned(), text.into_bytes());
    }
    test_files
}

/// Writes the items that are added to one file. They take no line of their own.
struct Additions<'a> {
    included: &'a [Included<'a>],
    own_sites: &'a [Site],
    file: &'a str,
    marker: &'a str,
}

impl Additions<'_> {
    /// The tests of `module`, and those of the modules inside it that the student lacks.
    fn to(&self, module: &[String]) -> String {
        let mut items = String::new();
        let mut missing = BTreeSet::new();
        for tests in self.included.iter().filter(|tests| tests.module.starts_with(module)) {
            if tests.module == module {
                let to_the_top = "../".repeat(self.file.matches('/').count());
                let path = format!("{to_the_top}{}", tests.path);
                items += &format!(" ::std::include!({path:?}); #[test] fn {}() {{}} ", self.marker);
                continue;
            }
            let inner = &tests.module[..=module.len()];
            if !self.own_sites.iter().any(|site| site.module == inner) {
                missing.insert(inner);
            }
        }
        for inner in missing {
            items += &format!(" pub mod {} {{ {} }} ", inner[module.len()], self.to(inner));
        }
        items
    }
}
