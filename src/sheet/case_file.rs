//! The form of a case file, as TOML has it.

use std::collections::BTreeMap;

use serde::Deserialize;
use toml::Spanned;

use super::points::Points;

/// The table `[define]`: names that stand for terms in the rest of the file.
pub(super) type Defines = BTreeMap<Spanned<String>, Spanned<String>>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct CaseFile {
    pub question: Spanned<String>,
    #[serde(default)]
    pub define: Defines,
    #[serde(rename = "group")]
    pub groups: Vec<GroupEntry>,
}

/// A student's file, which needs no question and no group.
#[derive(Deserialize)]
pub(super) struct LooseFile {
    #[serde(default)]
    pub define: Defines,
    #[serde(default, rename = "group")]
    pub groups: Vec<GroupEntry>,
    #[serde(default, rename = "case")]
    pub cases: Vec<CaseEntry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct GroupEntry {
    pub name: Spanned<String>,
    pub rule: Option<Spanned<String>>,
    pub points: Option<Points>,
    pub hint: Option<String>,
    pub generated: Option<u16>,
    pub partial: Option<bool>,
    #[serde(default)]
    pub tests: Vec<Spanned<String>>,
    #[serde(default)]
    pub lints: Vec<Spanned<String>>,
    #[serde(default)]
    pub forbid: Vec<Spanned<String>>,
    #[serde(default)]
    pub functions: Vec<Spanned<String>>,
    #[serde(default, rename = "case")]
    pub cases: Vec<CaseEntry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct CaseEntry {
    pub name: Spanned<String>,
    // A call.
    pub call: Option<Spanned<String>>,
    pub expect: Option<Spanned<String>>,
    // A run.
    pub args: Option<Spanned<Vec<String>>>,
    pub stdin: Option<Spanned<String>>,
    #[serde(default)]
    pub files: BTreeMap<Spanned<String>, String>,
    pub stdout: Option<String>,
    pub status: Option<i32>,
}

impl GroupEntry {
    /// Whether it has a written case, or asks for a generated one.
    pub fn has_cases(&self) -> bool {
        !self.cases.is_empty() || !self.tests.is_empty() || self.generated.unwrap_or(0) > 0
    }

    pub fn has_lints(&self) -> bool {
        !self.lints.is_empty() || !self.forbid.is_empty()
    }

    /// Whether it gives more than a name and written cases.
    pub fn has_settings(&self) -> bool {
        self.points.is_some()
            || self.hint.is_some()
            || self.partial.is_some()
            || self.rule.is_some()
            || self.generated.is_some()
            || !self.functions.is_empty()
            || self.has_lints()
    }
}
