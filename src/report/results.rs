//! The report of a class.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::submission::Report;
use crate::sheet::Sheet;
use crate::sheet::translation::Translations;

/// The version of `results.json`.
pub const FORMAT: u32 = 1;

/// The reports of a class, sorted by id.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Results {
    pub format: u32,
    pub sheet: String,
    pub title: String,
    /// The digest of the latest run. A row kept from an earlier one may have another.
    pub cases: String,
    /// Whether every submission was graded in the sandbox.
    pub sandbox: bool,
    /// The text of each rule, by name.
    pub rules: BTreeMap<String, String>,
    /// The translations of those texts of the sheet that appear here.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub translations: Translations,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shard: Option<Shard>,
    pub submissions: Vec<Report>,
    /// The rows that the instructor has taken out. They come back if that decision goes.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub removed: Vec<Report>,
}

/// Which share of a class some results are.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Shard {
    /// From 1.
    pub index: u32,
    pub count: u32,
    /// A digest of all the class's ids.
    pub class: String,
}

impl Results {
    pub fn new(sheet: &Sheet, submissions: Vec<Report>) -> Results {
        let without_rows = Results {
            format: FORMAT,
            sheet: sheet.name.clone(),
            title: sheet.title.clone(),
            cases: sheet.digest.clone(),
            sandbox: true,
            rules: sheet.rules.clone(),
            translations: sheet.translations.clone(),
            shard: None,
            submissions: Vec::new(),
            removed: Vec::new(),
        };
        without_rows.with(submissions)
    }

    /// The same sheet, with other rows.
    pub fn with(&self, submissions: Vec<Report>) -> Results {
        let mut results = Results {
            format: FORMAT,
            sheet: self.sheet.clone(),
            title: self.title.clone(),
            cases: self.cases.clone(),
            sandbox: submissions.iter().all(|report| report.sandbox),
            rules: self.rules.clone(),
            translations: Translations::new(),
            shard: None,
            submissions,
            removed: Vec::new(),
        };
        results.take_translations(&self.translations);
        results
    }
}
