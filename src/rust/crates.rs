//! Names the outside crates that a submission uses.
//!
//! rustc says the same of a missing crate as of a forgotten `mod`. So a name is blamed only when
//! the submission shows it to be a crate, and rustc then fails to find it.

use std::collections::BTreeSet;

use super::diagnostic::Diagnostic;
use super::{Source, tokens};

/// An unresolved import, an unresolved path, a missing `extern crate`.
const UNRESOLVED: [&str; 3] = ["E0432", "E0433", "E0463"];

pub fn outside_crates(source: &Source, errors: &[Diagnostic]) -> Vec<String> {
    let words = source.words();
    let missed = |error: &Diagnostic| {
        let place = error.places.first().filter(|_| UNRESOLVED.contains(&error.code.as_str()))?;
        let text = place.text.as_str();
        let name = match tokens::words(text)[..] {
            ["extern", "crate", name, ..] => name,
            [":", ":", name, ..] | [name, ..] if source.crates.contains(name) => name,
            _ => return None,
        };
        (!words.windows(2).any(|pair| pair == ["mod", name])).then(|| name.to_owned())
    };
    errors.iter().filter_map(missed).collect::<BTreeSet<_>>().into_iter().collect()
}
