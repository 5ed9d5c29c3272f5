//! The names by which `drop` knows the groups of a sheet: their own, and their translations.

use std::collections::{BTreeMap, BTreeSet};

use super::decisions::{group_name, is_same_group};
use crate::language::without_accents;
use crate::report::Results;
use crate::sheet::Sheet;
use crate::sheet::translation::Translations;

#[derive(Default)]
pub struct GroupNames {
    /// The translations of each group's own name. All are written `question/group`.
    translations: BTreeMap<String, BTreeSet<String>>,
}

impl GroupNames {
    pub fn of_sheet(sheet: &Sheet) -> GroupNames {
        let mut names = GroupNames::default();
        for question in &sheet.questions {
            for group in &question.groups {
                names.add(&question.id, &group.name, &sheet.translations);
            }
        }
        names
    }

    /// `results` are as they are stored, not translated.
    pub fn of_results(results: &Results) -> GroupNames {
        let mut names = GroupNames::default();
        for question in results.submissions.iter().flat_map(|report| &report.questions) {
            for group in &question.groups {
                names.add(&question.id, &group.name, &results.translations);
            }
        }
        names
    }

    fn add(&mut self, question: &str, group: &str, translations: &Translations) {
        let known = self.translations.entry(group_name(question, group)).or_default();
        for catalog in translations.values() {
            known.insert(group_name(question, &catalog.translate(group)));
        }
    }

    pub fn is_empty(&self) -> bool {
        self.translations.is_empty()
    }

    pub fn all(&self) -> impl Iterator<Item = &str> {
        let translated = self.translations.values().flatten();
        self.translations.keys().chain(translated).map(String::as_str)
    }

    /// The own names of the groups that `name` may stand for. A group's own name wins over another's translation.
    pub fn meant_by(&self, name: &str) -> Vec<&str> {
        if let Some(own) = self.translations.keys().find(|own| is_same_group(own, name)) {
            return vec![own];
        }
        let wanted = without_accents(name);
        let mut meant = Vec::new();
        for (own, translations) in &self.translations {
            if translations.iter().any(|translated| is_same_group(&without_accents(translated), &wanted)) {
                meant.push(own.as_str());
            }
        }
        meant
    }
}
