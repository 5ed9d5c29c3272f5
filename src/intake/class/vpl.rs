//! A download of Moodle's VPL has a folder for each student, and its own reports beside them.

use crate::intake::names;
use crate::intake::tree::{EntryKind, FolderEntry};

const REPORTS: &[&str] = &["Report.txt", "Errors.txt"];

/// Whether `entries` has a report, and a student's folder with an attempt named by its time.
pub fn is_download(entries: &[FolderEntry]) -> bool {
    entries.iter().any(is_report) && entries.iter().any(holds_an_attempt)
}

/// Among loose files of work, `Report.txt` may be what a student sent, so it keeps its row.
pub fn remove_reports(entries: &mut Vec<FolderEntry>) {
    let all_work_is_in_folders = entries.iter().all(|entry| entry.is_folder() || !entry.may_be_work());
    let has_folders = entries.iter().any(FolderEntry::is_folder);
    if (has_folders && all_work_is_in_folders) || is_download(entries) {
        entries.retain(|entry| !is_report(entry));
    }
}

fn is_report(entry: &FolderEntry) -> bool {
    !entry.is_folder() && REPORTS.contains(&entry.name.as_str())
}

fn holds_an_attempt(entry: &FolderEntry) -> bool {
    let EntryKind::Folder(folder) = &entry.kind else { return false };
    // A folder that cannot be listed is reported when its submission is read.
    let Ok(inside) = folder.entries("", None) else { return false };
    inside.iter().any(|attempt| attempt.is_folder() && names::is_time(&attempt.name))
}
