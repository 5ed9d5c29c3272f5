//! Tells the student's own errors from those that a repair caused.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::rust::diagnostic::{Diagnostic, Place};
use crate::rust::tokens;

pub const MISSING_ARMS: &str = "E0004";
const MISSING_METHODS: &str = "E0046";
/// What rustc says when it cannot infer a type, which a cut often leaves it unable to do.
const NOT_INFERRED: [&str; 3] = ["E0282", "E0283", "E0284"];
/// What rustc says of a name that it cannot find: a variable, a function, a type, a module, a variant or a field.
const NOT_FOUND: [&str; 15] = [
    "E0026", "E0220", "E0405", "E0412", "E0422", "E0423", "E0425", "E0432", "E0433", "E0531", "E0532",
    "E0559", "E0560", "E0599", "E0609",
];

/// What the repairs have touched, and the errors that they did not cause.
#[derive(Clone, Default)]
pub struct History {
    /// The file and the number of each line that was changed.
    changed_lines: BTreeSet<(String, u32)>,
    /// The names of what was left out.
    pub lost_names: BTreeSet<String>,
    /// Every word of the text that was replaced. That text may not parse, so any of them may have been declared there.
    removed_words: BTreeSet<String>,
    pub has_removed_arm: bool,
    /// Each as rustc first gave it.
    own_errors: Vec<Diagnostic>,
}

impl History {
    pub fn note_change(&mut self, file: &str, lines: Range<u32>) {
        for line in lines {
            self.changed_lines.insert((file.to_owned(), line));
        }
    }

    pub fn note_removal(&mut self, text: &str) {
        for word in tokens::words(text) {
            self.removed_words.insert(word.to_owned());
        }
    }

    pub fn has_changed(&self, file: &str, line: u32) -> bool {
        self.changed_lines.contains(&(file.to_owned(), line))
    }

    /// Keeps `error` if it is new and the student's. If it would quote a changed line, it loses its text.
    pub fn note_error(&mut self, error: &Diagnostic) {
        if self.own(error).is_some() || self.has_caused(error) {
            return;
        }
        let mut error = error.clone();
        if error.places.iter().any(|place| self.has_changed_any(place)) {
            error.rendered.clear();
        }
        self.own_errors.push(error);
    }

    /// `error` as it was first given. `None` if a repair caused it.
    pub fn own(&self, error: &Diagnostic) -> Option<&Diagnostic> {
        self.own_errors.iter().find(|own| own.is_same_as(error))
    }

    fn has_caused(&self, error: &Diagnostic) -> bool {
        let place = error.main_place();
        let needs_lost_name = tokens::words(&place.text).iter().any(|word| self.lost_names.contains(*word));
        let lacks_what_was_cut = match error.code.as_str() {
            MISSING_ARMS => self.has_removed_arm,
            MISSING_METHODS => !self.lost_names.is_empty(),
            code if NOT_FOUND.contains(&code) => self.has_removed_name(&place.text),
            code => NOT_INFERRED.contains(&code) && !self.changed_lines.is_empty(),
        };
        self.has_changed(&place.file, place.line) || needs_lost_name || lacks_what_was_cut
    }

    fn has_removed_name(&self, path: &str) -> bool {
        tokens::words(path).last().is_some_and(|name| self.removed_words.contains(*name))
    }

    fn has_changed_any(&self, place: &Place) -> bool {
        (place.line..=place.last_line).any(|line| self.has_changed(&place.file, line))
    }
}
