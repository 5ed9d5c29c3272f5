//! The report as web pages that need no server and no network.

use crate::report::{Report, Results};

/// Where a submission's page goes, beside the class's.
pub fn page_path(id: &str) -> String {
    format!("students/{id}.html")
}

pub fn class(_results: &Results) -> String {
    String::new()
}

pub fn student(_results: &Results, _report: &Report) -> String {
    String::new()
}
