//! The work that Moodle's worksheet says is late. Its zip does not tell.

use std::collections::BTreeMap;

use super::notices::add_list;
use super::worksheet::Worksheet;
use crate::report::Results;
use crate::report::intake::{Note, Platform};

/// How late each submission is, by its id.
pub type Delays = BTreeMap<String, String>;

pub fn delays(worksheet: &Worksheet, results: &Results) -> Delays {
    let mut delays = Delays::new();
    for (row, claims) in worksheet.rows.iter().zip(worksheet.join(&results.submissions)) {
        let Some(delay) = &row.lateness else { continue };
        for claim in claims {
            let work = claim.shared;
            if work.sender.as_ref().is_some_and(|sender| sender.platform == Platform::Moodle) {
                delays.insert(work.id.clone(), delay.clone());
            }
        }
    }
    delays
}

pub fn add_notes(results: &mut Results, delays: &Delays) {
    for report in &mut results.submissions {
        if delays.contains_key(&report.id) && !report.notes.contains(&Note::Late) {
            report.notes.push(Note::Late);
        }
    }
}

pub fn add_notice(notices: &mut Vec<String>, delays: &Delays) {
    let late: Vec<String> = delays.iter().map(|(id, delay)| format!("{id} ({delay})")).collect();
    add_list(notices, "late, says the worksheet", &late);
}
