//! Tells what a student wrote from what the starter gave, which costs nothing.

use std::collections::BTreeMap;

use super::attributes::{self, outline_or_empty};
use super::breach::Sighting;
use super::items::{holder, holds_items, item_path, words};
use super::own_code::{OwnCode, path_in_starter};
use crate::package::teacher::TeacherCopy;
use crate::rust::outline::{Item, Outline};
use crate::rust::tokens::starts_stub;
use crate::sheet::Lint;

/// The outline of each of the student's files.
pub(super) struct Outlines<'a> {
    code: &'a OwnCode,
    teacher: &'a TeacherCopy,
    by_path: BTreeMap<&'a str, Outline<'a>>,
}

/// What two sightings share if they are the same one, in two versions of the code.
#[derive(PartialEq)]
pub(super) struct Trace {
    name: String,
    file: String,
    item: String,
    words: String,
    /// A stub draws warnings on its head, such as for its unused parameters. They are the student's to deal with
    /// once the function is written.
    is_on_a_stub: bool,
}

impl<'a> Outlines<'a> {
    pub fn of(code: &'a OwnCode, teacher: &'a TeacherCopy) -> Outlines<'a> {
        let mut by_path = BTreeMap::new();
        for (path, text) in &code.texts {
            by_path.insert(path.as_str(), outline_or_empty(text));
        }
        Outlines { code, teacher, by_path }
    }

    /// Whether it is about a lint attribute, or lies in an item that is just as the `starter` has it.
    pub fn is_in_given_code(&self, sighting: &Sighting, starter: &Outlines<'_>) -> bool {
        let Some(outline) = self.by_path.get(sighting.file.as_str()) else { return false };
        if attributes::places(outline).iter().any(|bytes| bytes.contains(&sighting.bytes.start)) {
            return true;
        }
        let Some(item) = holder(outline, outline.token_at(sighting.bytes.start)) else { return false };
        let Some(given) = starter.by_path.get(self.path_in_starter(sighting).as_str()) else { return false };
        let path = item_path(outline, Some(item));
        let own_code = code(outline, item);
        let mut same_name = given.items.iter().filter(|other| item_path(given, Some(other)) == path);
        !holds_items(item) && same_name.any(|other| code(given, other) == own_code)
    }

    /// `None` in a file that only a macro leads to.
    pub fn trace(&self, sighting: &Sighting, lint: &Lint) -> Option<Trace> {
        let outline = self.by_path.get(sighting.file.as_str())?;
        let first = outline.token_at(sighting.bytes.start);
        let item = holder(outline, first);
        // The student may have filled in a block that the sighting covers.
        let marked = first..outline.token_at(sighting.bytes.end);
        let end = marked.clone().find(|at| outline.word(*at) == "{").unwrap_or(marked.end);
        let is_on_a_stub = item.is_some_and(|item| is_in_head_of_stub(outline, item, first));
        Some(Trace {
            name: sighting.name.clone(),
            file: self.path_in_starter(sighting),
            item: item_path(outline, item),
            words: words(outline, first..end),
            is_on_a_stub: is_on_a_stub && matches!(lint, Lint::Clippy),
        })
    }

    fn path_in_starter(&self, sighting: &Sighting) -> String {
        path_in_starter(&sighting.file, &self.code.source, self.teacher)
    }
}

/// The words of `item`, without the commas that rustfmt adds and removes.
fn code(outline: &Outline<'_>, item: &Item<'_>) -> String {
    words(outline, item.keyword..item.span.end).replace(" ,", "")
}

fn is_in_head_of_stub(outline: &Outline<'_>, item: &Item<'_>, at: usize) -> bool {
    let Some(body) = item.body else { return false };
    let is_todo = |at: usize| starts_stub(outline.word(at), outline.word(at + 1));
    at < body && !holds_items(item) && outline.inside(body).any(is_todo)
}
