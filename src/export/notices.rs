//! Notices that tell the instructor one thing about several students, such as `without a mark: ada, bob`.

use std::collections::BTreeMap;

use crate::report::text;

/// The students that each remark is about.
#[derive(Default)]
pub struct NameLists {
    by_remark: BTreeMap<&'static str, Vec<String>>,
}

impl NameLists {
    pub fn add(&mut self, remark: &'static str, name: String) {
        self.by_remark.entry(remark).or_default().push(name);
    }

    /// One notice for each remark, in alphabetical order.
    pub fn notices(&self) -> Vec<String> {
        self.by_remark.iter().map(|(remark, names)| about(remark, names)).collect()
    }
}

/// Adds a notice about `names`, unless there are none.
pub fn add_list(notices: &mut Vec<String>, remark: &str, names: &[String]) {
    if !names.is_empty() {
        notices.push(about(remark, names));
    }
}

fn about(remark: &str, names: &[String]) -> String {
    format!("{remark}: {}", text::printable(&names.join(", ")))
}
