//! `answers.json`: what the known mistakes answer. `tme check` keeps it in the course, so that grading builds
//! none of them.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;

use serde::Deserialize;

use super::digest;
use super::live::CourseGrader;
use super::mistakes::Rewrite;
use crate::cache::Key;
use crate::judge::diagnosis::{Fingerprint, Symptom, tag};
use crate::sheet::{Material, Origin, Sheet};

pub const ANSWERS: &str = "answers.json";

#[derive(Default, Deserialize)]
struct Answers {
    /// The tags of the public calls that were asked, with spaces between.
    calls: String,
    /// By the [`entry_name`] of each.
    mistakes: BTreeMap<String, Fingerprint>,
}

/// All that a mistake's answers and its blamed rules depend on, apart from its own code.
fn sheet_key(grader: &CourseGrader, material: &Material) -> Key {
    let CourseGrader { sheet, teacher, .. } = grader;
    let mut key = Key::default().and(digest::settings(sheet));
    for path in [
        material.public("api.rs"),
        material.public("driver.rs"),
        material.public("check.rs"),
        material.private("check.rs"),
        material.private("rules.rs"),
    ] {
        key = key.and(text_or_nothing(material, &path));
    }
    // A test is known by its name alone, so its text is covered here.
    if sheet.cases().any(|case| case.call().is_none()) {
        key = key.and(digest::of_processes(sheet, teacher).hex());
    }
    key
}

/// Its name and a digest, so that an entry which is out of date is not found.
fn entry_name(sheet_key: Key, mistake: &Rewrite) -> String {
    let code = mistake.source.as_ref().map(|source| source.texts().concat()).unwrap_or_default();
    format!("{} {}", mistake.name, digest::short(sheet_key.and(code)))
}

fn text_or_nothing(material: &Material, path: &str) -> String {
    material.document(path).map(|document| document.text).unwrap_or_default()
}

fn public_tags(sheet: &Sheet) -> BTreeSet<String> {
    sheet.cases_from(Origin::Public).map(|case| tag(case.identity())).collect()
}

/// For each mistake, its fingerprint if the file has it and it is up to date.
pub(super) fn stored(grader: &CourseGrader, material: &Material) -> Vec<OnceLock<Fingerprint>> {
    let text = text_or_nothing(material, &material.private(ANSWERS));
    let mut answers: Answers = serde_json::from_str(&text).unwrap_or_default();
    let mut added_since = public_tags(&grader.sheet);
    for asked in answers.calls.split(' ') {
        added_since.remove(asked);
    }
    let sheet_key = sheet_key(grader, material);
    let mut fingerprints = Vec::new();
    for mistake in &grader.reference.mistakes {
        let Some(mut fingerprint) = answers.mistakes.remove(&entry_name(sheet_key, mistake)) else {
            fingerprints.push(OnceLock::new());
            continue;
        };
        for tag in &added_since {
            fingerprint.faults.insert(tag.clone(), Symptom::unknown());
        }
        fingerprints.push(OnceLock::from(fingerprint));
    }
    fingerprints
}

impl CourseGrader {
    /// Runs every mistake, whatever is stored, and gives the file's text: a line for each.
    pub fn answers(&mut self, material: &Material) -> String {
        self.reference.forget_fingerprints();
        let sheet_key = sheet_key(self, material);
        let mut lines = Vec::new();
        for (mistake, fingerprint) in self.reference.mistakes.iter().zip(self.all_fingerprints()) {
            // One that could not be run is tried again when it is needed.
            if !fingerprint.faults.is_empty() {
                let name = serde_json::Value::from(entry_name(sheet_key, mistake));
                let json = serde_json::to_string(fingerprint).expect("it is plain data");
                lines.push(format!("{name}: {json}"));
            }
        }
        let tags: Vec<String> = public_tags(&self.sheet).into_iter().collect();
        let text =
            format!("{{\"calls\": \"{}\",\n\"mistakes\": {{\n{}\n}}}}\n", tags.join(" "), lines.join(",\n"));
        self.key = self.key.and(&text);
        text
    }
}
