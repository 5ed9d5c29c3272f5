//! Autolab keeps each version that a student hands in, as `<address>_<version>_<file>`.

use crate::intake::tree::FolderEntry;

/// A longer number is a year, a date or a student's number.
const VERSION_DIGITS: usize = 3;

pub struct AutolabVersion {
    pub address: String,
    pub number: u32,
    /// The entry, under the name that follows the version.
    pub entry: FolderEntry,
}

pub fn version(entry: &FolderEntry) -> Option<AutolabVersion> {
    if entry.label().is_some() {
        return None;
    }
    // A user's name may hold `_`, but a domain may not.
    let (user, rest) = entry.name.split_once('@')?;
    let (domain, rest) = rest.split_once('_')?;
    let (digits, file) = rest.split_once('_')?;
    if user.is_empty() || !is_domain(domain) || digits.len() > VERSION_DIGITS || file.is_empty() {
        return None;
    }
    let number: u32 = digits.parse().ok()?;
    // A number that starts with a zero is part of a date.
    if number.to_string() != digits {
        return None;
    }
    let entry = FolderEntry { name: file.to_owned(), kind: entry.kind.clone() };
    Some(AutolabVersion { address: format!("{user}@{domain}"), number, entry })
}

fn is_domain(text: &str) -> bool {
    text.contains('.') && text.chars().all(|c| c.is_alphanumeric() || matches!(c, '.' | '-'))
}
