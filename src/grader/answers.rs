//! `answers.json`: what the known mistakes answer. `tme check` keeps it in the course, so that grading builds none of them.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::Grader;
use crate::cache::Key;
use crate::judge::diagnosis::{Fingerprint, Symptom, tag};
use crate::sheet::course::Material;
use crate::sheet::{Mistake, Origin, Sheet};

pub const ANSWERS: &str = "answers.json";

#[derive(Default, Serialize, Deserialize)]
struct Answers {
    /// The tags of the public calls that were asked, with spaces between.
    calls: String,
    /// By the [`digest`] of each.
    mistakes: BTreeMap<String, Fingerprint>,
}

/// Of all that a mistake's answer to a call, and the rule that is blamed for it, depend on.
fn digest(base: Key, mistake: &Mistake) -> String {
    format!("{} {}", mistake.name, base.and(mistake.source.as_deref().unwrap_or_default()).digest())
}

fn base(sheet: &Sheet, material: &Material) -> Key {
    let public = ["api.rs", "driver.rs", "check.rs"].map(|name| material.public(name));
    let paths = public.into_iter().chain(["check.rs", "rules.rs"].map(|name| material.private(name)));
    let texts = paths.map(|path| material.document(&path).map(|document| document.text).unwrap_or_default());
    texts.fold(Key::default().and(format!("{:?} {:?}", sheet.budget, sheet.compare)), Key::and)
}

fn public_tags(sheet: &Sheet) -> BTreeSet<String> {
    sheet.cases_from(Origin::Public).map(|case| tag(&case.judgement.call)).collect()
}

/// For each mistake, its fingerprint if the file has it and it is up to date. A case added since is not compared.
pub(super) fn stored(sheet: &Sheet, material: &Material) -> Vec<Option<Fingerprint>> {
    let text =
        material.document(&material.private(ANSWERS)).map(|document| document.text).unwrap_or_default();
    let (mut answers, base) =
        (serde_json::from_str::<Answers>(&text).unwrap_or_default(), base(sheet, material));
    let asked = BTreeSet::from_iter(answers.calls.split(' '));
    let added = Vec::from_iter(public_tags(sheet).into_iter().filter(|tag| !asked.contains(tag.as_str())));
    let fingerprint = |mistake: &Mistake| {
        let mut fingerprint = answers.mistakes.remove(&digest(base, mistake))?;
        fingerprint.faults.extend(added.iter().map(|tag| (tag.clone(), Symptom::unknown())));
        Some(fingerprint)
    };
    sheet.mistakes.iter().map(fingerprint).collect()
}

impl Grader {
    /// Runs every mistake, whatever is stored, and gives the file's text: a line for each.
    #[cfg(feature = "instructor")]
    pub fn answers(&mut self, material: &Material) -> String {
        self.fingerprints = super::Fingerprints::new(vec![None; self.sheet.mistakes.len()]);
        let (indices, base) = (Vec::from_iter(0..self.sheet.mistakes.len()), base(&self.sheet, material));
        let lines = crate::batch::map(&indices, self.jobs, |index| {
            let fingerprint = self.fingerprint(*index);
            // One that could not be run is tried again when it is needed.
            if fingerprint.faults.is_empty() {
                return None;
            }
            let json = serde_json::to_string(fingerprint).expect("it is plain data");
            Some(format!("{}: {json}", serde_json::Value::from(digest(base, &self.sheet.mistakes[*index]))))
        });
        let lines = Vec::from_iter(lines.into_iter().flatten());
        let calls = Vec::from_iter(public_tags(&self.sheet)).join(" ");
        let text = format!("{{\"calls\": \"{calls}\",\n\"mistakes\": {{\n{}\n}}}}\n", lines.join(",\n"));
        self.key = self.key.and(&text);
        text
    }
}
