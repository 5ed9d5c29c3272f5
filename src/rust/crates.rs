//! Names the outside crates that a submission uses.
//!
//! rustc says the same of a missing crate as of a forgotten `mod`. So a name is blamed only when
//! the submission shows it to be a crate, and rustc then fails to find it.

use std::collections::BTreeSet;

use super::diagnostic::Diagnostic;
use super::source::Source;
use super::tokens;

/// An unresolved import, an unresolved path, a missing `extern crate`.
const UNRESOLVED: [&str; 3] = ["E0432", "E0433", "E0463"];

/// The crates that `errors` say are missing, sorted.
pub fn outside_crates(source: &Source, errors: &[Diagnostic]) -> Vec<String> {
    let words = source.words();
    let mut names = BTreeSet::new();
    for error in errors {
        let Some(name) = missing_crate(source, error) else { continue };
        let is_own_module = words.windows(2).any(|pair| pair == ["mod", name]);
        if !is_own_module {
            names.insert(name.to_owned());
        }
    }
    names.into_iter().collect()
}

/// The name that rustc did not find, if the submission takes it for a crate.
fn missing_crate<'a>(source: &Source, error: &'a Diagnostic) -> Option<&'a str> {
    if !UNRESOLVED.contains(&error.code.as_str()) {
        return None;
    }
    let place = error.places.first()?;
    match tokens::words(&place.text)[..] {
        ["extern", "crate", name, ..] => Some(name),
        [":", ":", name, ..] | [name, ..] if source.crates.contains(name) => Some(name),
        _ => None,
    }
}
