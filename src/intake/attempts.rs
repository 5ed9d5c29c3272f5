//! Where a platform keeps a folder for each attempt, the last one counts.

use super::tree::{EntryKind, FolderEntry};
use crate::report::intake::Note;

/// The letters that the name of an attempt's folder may hold. A date such as `2026-01-10T08-00Z` leaves
/// `t` or `tz`.
const WORDS: [&str; 9] = ["", "t", "tz", "attempt", "submission", "try", "tentative", "essai", "rendu"];

/// The last attempt, if `parts` is one folder of several attempts and no other work.
pub fn last_folder(parts: &[FolderEntry], notes: &mut Vec<Note>) -> Option<FolderEntry> {
    let [only] = parts else { return None };
    let EntryKind::Folder(folder) = &only.kind else { return None };
    let mut attempts = folder.entries("", None).ok()?;
    // Moodle's VPL puts the results of each attempt in a folder beside it.
    attempts.retain(|entry| entry.may_be_work() && !entry.name.ends_with(".ceg"));
    let count = attempts.len();
    if count < 2 || !attempts.iter().all(is_attempt) {
        return None;
    }
    let last = attempts.into_iter().max_by_key(|attempt| numbers(&attempt.name))?;
    notes.push(Note::LastAttempt { attempt: last.name.clone(), count });
    Some(last)
}

fn is_attempt(entry: &FolderEntry) -> bool {
    let letters: String = entry.name.to_lowercase().chars().filter(|c| c.is_alphabetic()).collect();
    entry.is_folder() && WORDS.contains(&letters.as_str()) && !numbers(&entry.name).is_empty()
}

/// The numbers in a name, by which `attempt-10` comes after `attempt-9`.
fn numbers(name: &str) -> Vec<u64> {
    let runs_of_digits = name.split(|c: char| !c.is_ascii_digit());
    runs_of_digits.filter_map(|digits| digits.parse().ok()).collect()
}
