//! A submission as lints read it: without its tests, and with the starter's lint attributes.

use std::collections::BTreeMap;

use super::attributes;
use crate::files;
use crate::package::own_text::without_tests;
use crate::package::sites::sites;
use crate::package::teacher::{TeacherCopy, other_spelling};
use crate::rust::modules;
use crate::rust::package::{Target, TargetKind};
use crate::rust::source::beside;
use crate::rust::{FORWARDER, Source, tokens};

pub struct OwnCode {
    /// All the files to build it with. No line has moved.
    pub source: Source,
    /// Its library and its programs.
    pub targets: Vec<Target>,
    /// The student's files that those lead to, with the text that `source` has.
    pub texts: BTreeMap<String, String>,
}

impl OwnCode {
    /// `source` is what [`TeacherCopy::around`] gives.
    pub fn of(source: &Source, teacher: &TeacherCopy) -> OwnCode {
        let targets = targets(source, teacher);
        let mut own = OwnCode { source: source.clone(), targets, texts: BTreeMap::new() };
        own.remove_tests();
        own.read_texts(teacher);
        let has_cfg = own.has_word("cfg") || own.has_word("cfg_attr");
        for (path, text) in &mut own.texts {
            *text = attributes::for_clippy(text, &starters_text(path, source, teacher), has_cfg);
            own.source.files.insert(path.clone(), text.clone().into_bytes());
            // A repair may have included this file of glue.
            own.source.files.entry(beside(path, FORWARDER)).or_default();
        }
        own
    }

    /// Whether a token of the student's is `word`, with or without an `r#`.
    pub fn has_word(&self, word: &str) -> bool {
        let mut words = self.texts.values().flat_map(|text| tokens::words(text));
        words.any(|written| attributes::plain(written) == word)
    }

    fn read_texts(&mut self, teacher: &TeacherCopy) {
        for target in &self.targets {
            let Ok(reached) = modules::walk(&target.root, &mut &self.source);
            for path in reached.code.into_iter().filter(|path| is_students(path, teacher)) {
                let text = files::decode_leniently(&self.source.files[&path]);
                self.texts.insert(path, text);
            }
        }
    }

    fn remove_tests(&mut self) {
        let mut all_sites = Vec::new();
        for target in &self.targets {
            all_sites.extend(sites(&self.source.files, &target.root));
        }
        for (path, text) in without_tests(&self.source.files, &all_sites) {
            self.source.files.insert(path, text.into_bytes());
        }
    }
}

/// The crates of `source` that are not tests. A lone file keeps the name under which it was handed in.
pub fn targets(source: &Source, teacher: &TeacherCopy) -> Vec<Target> {
    let package = &teacher.package;
    if package.is_one_file() {
        let kind = if package.program.is_some() { TargetKind::Program } else { TargetKind::Library };
        return vec![Target { kind, root: source.root.clone(), ..package.main_target().clone() }];
    }
    let mut targets = package.targets.clone();
    targets.retain(|target| target.kind != TargetKind::Tests && source.files.contains_key(&target.root));
    if let Some(library) = package.added_library(source) {
        targets.insert(0, library);
    }
    targets
}

pub fn is_students(path: &str, teacher: &TeacherCopy) -> bool {
    teacher.package.is_one_file() || (path.starts_with("src/") && !teacher.public.files.contains_key(path))
}

/// The starter, as a student would hand it in untouched.
pub fn starter(teacher: &TeacherCopy) -> Source {
    teacher.around(&Source::new(&teacher.package.main_target().root, teacher.starter.clone()))
}

/// Where the starter has the file `path` of `source`. A module may have moved to a `mod.rs`, or out of one.
pub fn path_in_starter(path: &str, source: &Source, teacher: &TeacherCopy) -> String {
    if path == source.root {
        return teacher.package.main_target().root.clone();
    }
    let other = other_spelling(path);
    if teacher.starter.contains_key(&other) { other } else { path.to_owned() }
}

/// It is empty for a file that the student has added.
pub fn starters_text(path: &str, source: &Source, teacher: &TeacherCopy) -> String {
    let bytes = teacher.starter.get(&path_in_starter(path, source, teacher));
    bytes.map(|bytes| files::decode_leniently(bytes)).unwrap_or_default()
}
