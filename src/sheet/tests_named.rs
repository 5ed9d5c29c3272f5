//! Finds the teacher's tests that a group's `tests` names.

use toml::Spanned;

use super::case::Case;
use super::document::Document;
use crate::error::{Result, suggest};

/// The tests that a sheet's package has, as cases.
#[derive(Clone, Copy)]
pub struct Suite<'a> {
    pub tests: &'a [Case],
    /// In a handout it lacks the hidden tests, so a filter may match nothing.
    pub is_whole: bool,
    /// Whether the package has a program for a case to run.
    pub has_program: bool,
}

impl<'a> Suite<'a> {
    /// The tests that one of `filters` matches, in the suite's order.
    pub(super) fn matching(&self, filters: &[Spanned<String>], document: &Document) -> Result<Vec<&'a Case>> {
        for filter in filters {
            let is_used = self.tests.iter().any(|test| matches(filter.get_ref(), &test.name));
            if !is_used && self.is_whole {
                let hint = suggest(filter.get_ref(), self.tests.iter().map(|test| test.name.as_str()));
                let message = format!("`{}` matches no test; {hint}", filter.get_ref());
                return Err(document.error(filter.span(), message));
            }
        }
        let is_named = |test: &&Case| filters.iter().any(|filter| matches(filter.get_ref(), &test.name));
        Ok(self.tests.iter().filter(is_named).collect())
    }
}

/// In a filter, `*` stands for any text.
pub fn matches(filter: &str, name: &str) -> bool {
    let Some((before, after)) = filter.split_once('*') else { return filter == name };
    let Some(rest) = name.strip_prefix(before) else { return false };
    // The `*` takes all that is before one of these places.
    let mut starts = (0..=rest.len()).filter(|start| rest.is_char_boundary(*start));
    starts.any(|start| matches(after, &rest[start..]))
}
