//! Notices that say one thing about several rows.

use std::collections::BTreeMap;

use crate::report::text;

#[derive(Default)]
pub struct RowLists {
    by_remark: BTreeMap<&'static str, Vec<String>>,
}

impl RowLists {
    pub fn add(&mut self, remark: &'static str, id: String) {
        self.by_remark.entry(remark).or_default().push(id);
    }

    /// One notice for each remark, such as `not a git clone: ada, bob`.
    pub fn notices(&self) -> Vec<String> {
        let mut notices = Vec::new();
        for (remark, ids) in &self.by_remark {
            notices.push(format!("{remark}: {}", text::printable(&ids.join(", "))));
        }
        notices
    }
}
