//! Recognises a download of Blackboard in any language.
//!
//! Its names are `<assignment>_<user>_<word>_<time>_<file>`, where the word is `attempt`, translated. One such
//! name proves nothing, since in `lab_1_ada_<time>_lib.rs` the word is a student. So the whole folder decides.

use std::collections::BTreeSet;

use crate::intake::names::{self, TIME};
use crate::intake::tree::FolderEntry;

/// The parts of a name that has Blackboard's shape.
struct AttemptName<'a> {
    /// The assignment and the user.
    who: &'a str,
    word: &'a str,
    time: &'a str,
    /// `_<file>`, or `.txt` for a receipt.
    ending: &'a str,
}

/// Gives Blackboard's files the names that they have in English, by which they are known from then on.
pub fn name_in_english(entries: &mut [FolderEntry]) {
    let words = words_for_attempt(entries);
    for entry in entries {
        if let Some(AttemptName { who, word, time, ending }) = attempt_name(entry)
            && words.contains(word)
        {
            entry.name = format!("{who}_attempt_{time}{ending}");
        }
    }
}

/// A word stands for `attempt` if some work has its receipt, or if it is the word of a whole class.
fn words_for_attempt(entries: &[FolderEntry]) -> BTreeSet<String> {
    let all_names: BTreeSet<&str> = entries.iter().map(|entry| entry.name.as_str()).collect();
    let work: Vec<_> = entries.iter().filter(|entry| entry.may_be_work()).filter_map(attempt_name).collect();
    let mut words = BTreeSet::new();
    for AttemptName { who, word, time, .. } in &work {
        let receipt = format!("{who}_{word}_{time}.txt");
        if all_names.contains(receipt.as_str()) {
            words.insert((*word).to_owned());
        }
    }
    if are_of_one_class(&work) {
        words.insert(work[0].word.to_owned());
    }
    words
}

/// Whether the names are those of several users, all with the same word and the same start of an assignment.
fn are_of_one_class(work: &[AttemptName<'_>]) -> bool {
    let Some(first) = work.first() else { return false };
    let Some(underscore) = first.who.find('_') else { return false };
    let start = &first.who[..=underscore];
    let has_several_users = work.iter().any(|name| name.who != first.who);
    has_several_users && work.iter().all(|name| name.word == first.word && name.who.starts_with(start))
}

fn attempt_name(entry: &FolderEntry) -> Option<AttemptName<'_>> {
    if entry.is_folder() {
        return None;
    }
    // The student's own name for the file may hold a time too, so the first one counts.
    let mut underscores = entry.name.match_indices('_');
    underscores.find_map(|(underscore, _)| with_time_after(&entry.name, underscore))
}

fn with_time_after(name: &str, underscore: usize) -> Option<AttemptName<'_>> {
    let (time, ending) = name[underscore + 1..].split_at_checked(TIME.len())?;
    if !names::is_time(time) {
        return None;
    }
    let (who, word) = name[..underscore].rsplit_once('_')?;
    let is_word = !word.is_empty() && !word.contains(|c: char| c.is_ascii_digit());
    let has_ending = ending == ".txt" || ending.starts_with('_');
    if is_word && has_ending { Some(AttemptName { who, word, time, ending }) } else { None }
}
