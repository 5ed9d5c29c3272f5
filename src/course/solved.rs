//! The code of the solution that a student has to match: their own files, without the tests in them.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use crate::files;
use crate::package::TeacherCopy;
use crate::package::sites::sites;
use crate::rust::Source;
use crate::rust::package::TargetKind;

pub struct SolvedCode {
    /// As a student would hand it in, with every file that is theirs.
    pub source: Source,
    /// Those of its files that a crate of the package is built from, outside its tests.
    pub files: Vec<SolvedFile>,
}

#[derive(Clone)]
pub struct SolvedFile {
    /// In the package.
    pub path: String,
    pub text: String,
    /// Its items that are tests, or are only there for tests.
    tests: Vec<Range<usize>>,
}

impl SolvedCode {
    pub fn of(solution: &Source, teacher: &TeacherCopy) -> SolvedCode {
        let whole = teacher.around(solution);
        let source = teacher.own_files(&whole);
        let mut tests_by_file: BTreeMap<String, Vec<Range<usize>>> = BTreeMap::new();
        for root in roots(&whole, teacher) {
            for site in sites(&whole.files, root).into_iter().filter(|site| !site.is_for_tests) {
                tests_by_file.entry(site.file).or_default().extend(site.test_items);
            }
        }
        let mut files = Vec::new();
        for (path, tests) in tests_by_file {
            if let Some(bytes) = source.files.get(&path) {
                files.push(SolvedFile { text: files::decode_leniently(bytes), path, tests });
            }
        }
        SolvedCode { source, files }
    }
}

impl SolvedFile {
    /// Puts `new_text` in place of these `bytes`. The tests are not looked for again: half-way through a series of
    /// edits, the brackets may not balance.
    pub fn replace(&mut self, bytes: Range<usize>, new_text: &str) {
        self.text.replace_range(bytes.clone(), new_text);
        for test in &mut self.tests {
            for offset in [&mut test.start, &mut test.end] {
                if *offset >= bytes.end {
                    *offset = *offset - bytes.len() + new_text.len();
                }
            }
        }
    }

    pub fn is_test_code(&self, offset: usize) -> bool {
        self.tests.iter().any(|test| test.contains(&offset))
    }
}

/// Those of the library and of the programs. A lone solution has another name than its starter.
fn roots<'a>(solution: &'a Source, teacher: &'a TeacherCopy) -> BTreeSet<&'a str> {
    let targets = teacher.package.targets.iter().filter(|target| target.kind != TargetKind::Tests);
    let mut roots: BTreeSet<&str> = targets.map(|target| target.root.as_str()).collect();
    roots.insert(&solution.root);
    roots
}
