//! Where a platform keeps a folder for each attempt, the last one counts.

use super::tree::{Entry, Node};
use crate::report::intake::Note;

/// What such a folder's name may hold beside its number or its date.
const WORDS: [&str; 9] = ["", "t", "tz", "attempt", "submission", "try", "tentative", "essai", "rendu"];

/// The last attempt, if `parts` is one folder of several attempts and no other work.
pub fn last_folder(parts: &[Entry], notes: &mut Vec<Note>) -> Option<Entry> {
    let [Entry { node: Node::Folder(folder), .. }] = parts else { return None };
    let mut attempts = folder.entries("", None).ok()?;
    // Moodle's VPL puts the results of each attempt in a folder beside it.
    attempts.retain(|entry| entry.may_be_work() && !entry.name.ends_with(".ceg"));
    let ranks = attempts.iter().map(rank).collect::<Option<Vec<_>>>().filter(|ranks| ranks.len() > 1)?;
    let (_, last) = ranks.iter().zip(attempts).max_by_key(|(rank, _)| *rank)?;
    notes.push(Note::LastAttempt { attempt: last.name.clone(), count: ranks.len() });
    Some(last)
}

/// The numbers in the name of an attempt's folder.
fn rank(entry: &Entry) -> Option<Vec<u64>> {
    let letters = String::from_iter(entry.name.to_lowercase().chars().filter(|c| c.is_alphabetic()));
    let numbers = Vec::from_iter(entry.name.split(|c: char| !c.is_ascii_digit()).flat_map(str::parse));
    (entry.is_folder() && WORDS.contains(&letters.as_str()) && !numbers.is_empty()).then_some(numbers)
}
