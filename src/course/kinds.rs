//! Which kinds of case a sheet has. This is needed before its cases can be read: calls need the API and the
//! reference, and tests must first be found.

use toml::{Table, Value};

use crate::sheet::{Material, Origin};

#[derive(Default)]
pub struct CaseKinds {
    pub has_case_file: bool,
    pub has_calls: bool,
    /// Whether a group names some `tests`.
    pub has_tests: bool,
    /// What all the groups' `tests` hold.
    pub test_filters: Vec<String>,
    pub has_runs: bool,
}

impl CaseKinds {
    /// A fault in a file is left for the reader of cases to report.
    pub fn of(material: &Material) -> CaseKinds {
        let has_api = material.has(&material.public("api.rs"));
        let mut kinds = CaseKinds { has_calls: has_api, ..CaseKinds::default() };
        kinds.has_case_file = !material.case_files(Origin::Public).is_empty();
        for file in case_tables(material) {
            for group in tables(file.get("group")) {
                kinds.has_tests |= group.contains_key("tests");
                let filters = group.get("tests").and_then(Value::as_array).into_iter().flatten();
                kinds.test_filters.extend(filters.filter_map(Value::as_str).map(str::to_owned));
                kinds.has_calls |= group.contains_key("generated");
                kinds.has_calls |= tables(group.get("case")).any(|case| case.contains_key("call"));
                kinds.has_runs |= tables(group.get("case")).any(|case| !case.contains_key("call"));
            }
        }
        kinds
    }
}

/// Each case file, public or hidden. One that is not TOML is empty.
pub(super) fn case_tables(material: &Material) -> Vec<Table> {
    let mut files = Vec::new();
    for origin in [Origin::Public, Origin::Hidden] {
        for path in material.case_files(origin) {
            let table = material.document(path).and_then(|document| document.toml());
            files.push(table.unwrap_or_default());
        }
    }
    files
}

/// The tables in a TOML array. There is none if `list` is missing, or is no array.
pub(super) fn tables(list: Option<&Value>) -> impl Iterator<Item = &Table> {
    list.and_then(Value::as_array).into_iter().flatten().filter_map(Value::as_table)
}
