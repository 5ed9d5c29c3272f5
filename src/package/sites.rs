//! Where each module of a crate is written, and where its tests are.

use std::ops::Range;

use super::test_items::{bytes_with_comments, is_for_tests, is_module_of_tests};
use crate::files::{self, Files};
use crate::rust::needs::{Need, needs};
use crate::rust::outline::{Item, ItemKind, Outline};
use crate::rust::source::beside;

/// A `#[path]` can make a module hold itself, so modules are followed no deeper than this.
const DEPTH: usize = 16;

/// One module of a crate. Places are offsets in its file, as [`files::decode_leniently`] reads it.
pub struct Site {
    /// Its path in the crate. It is empty for the root.
    pub module: Vec<String>,
    pub file: String,
    /// Its items that are tests, or are only there for tests.
    pub test_items: Vec<Range<usize>>,
    /// Its declarations of modules of tests that have a file of their own, as `#[cfg(test)] mod tests;`.
    pub test_modules: Vec<Range<usize>>,
    /// Where its first module starts, if it has one that is not for tests.
    pub first_module: Option<usize>,
    /// Where an item can be added to it.
    pub end: usize,
    /// Whether it is a module of tests, or is inside one.
    pub is_for_tests: bool,
}

/// A module that is about to be read.
#[derive(Clone)]
struct Visit {
    module: Vec<String>,
    file: String,
    /// Where the files of its own modules are.
    folder: String,
    is_for_tests: bool,
}

/// The modules of the crate that starts at `root`, each before those inside it.
pub fn sites(files: &Files, root: &str) -> Vec<Site> {
    let visit =
        Visit { module: Vec::new(), file: root.to_owned(), folder: beside(root, ""), is_for_tests: false };
    let mut sites = Vec::new();
    read_file(files, &visit, &mut sites);
    sites
}

fn read_file(files: &Files, visit: &Visit, sites: &mut Vec<Site>) {
    let Some(bytes) = files.get(&visit.file) else { return };
    let text = files::decode_leniently(bytes);
    if let Some(outline) = Outline::of(&text) {
        read_module(files, &outline, None, visit, sites);
    }
}

/// `block` is the index of the item `mod name { … }`, or `None` for the whole file.
fn read_module(
    files: &Files,
    outline: &Outline<'_>,
    block: Option<usize>,
    visit: &Visit,
    sites: &mut Vec<Site>,
) {
    let own_index = sites.len();
    sites.push(Site {
        module: visit.module.clone(),
        file: visit.file.clone(),
        test_items: Vec::new(),
        test_modules: Vec::new(),
        first_module: None,
        end: end_of(outline, block),
        is_for_tests: visit.is_for_tests,
    });
    for (index, item) in outline.items.iter().enumerate().filter(|(_, item)| item.parent == block) {
        let is_inner_attribute = outline.word(item.keyword) == "#";
        let mut is_for_tests = !is_inner_attribute && (visit.is_for_tests || is_for_tests(outline, index));
        let is_module = item.kind == ItemKind::Module && visit.module.len() < DEPTH;
        if is_module && item.body.is_none() {
            if let Some(inner) = module_file(files, outline, item, visit) {
                is_for_tests |= is_file_of_tests(files, &inner.file, item.name);
                read_file(files, &Visit { is_for_tests, ..inner }, sites);
            }
            if is_for_tests {
                sites[own_index].test_modules.push(bytes_with_comments(outline, item));
            }
        } else if is_for_tests {
            sites[own_index].test_items.push(bytes_with_comments(outline, item));
        } else if is_module {
            let folder = format!("{}{}/", visit.folder, item.name.trim_start_matches("r#"));
            read_module(files, outline, Some(index), &visit.inner(item, &visit.file, folder), sites);
        }
        if is_module && !is_for_tests {
            sites[own_index].first_module.get_or_insert(bytes_with_comments(outline, item).start);
        }
    }
}

fn is_file_of_tests(files: &Files, path: &str, name: &str) -> bool {
    let Some(bytes) = files.get(path) else { return false };
    let text = files::decode_leniently(bytes);
    Outline::of(&text).is_some_and(|outline| is_module_of_tests(&outline, None, name))
}

/// Before the closing brace of a block, or at the end of the file.
fn end_of(outline: &Outline<'_>, block: Option<usize>) -> usize {
    match block {
        Some(index) => outline.tokens[outline.items[index].span.end - 1].start,
        None => outline.text.len(),
    }
}

/// The module that `declaration`, a `mod name;`, stands for.
fn module_file(files: &Files, outline: &Outline<'_>, declaration: &Item<'_>, outer: &Visit) -> Option<Visit> {
    let text = &outline.text[outline.bytes(&declaration.span)];
    let folder = if declaration.parent.is_some() { outer.folder.clone() } else { beside(&outer.file, "") };
    match needs(text, &folder, &outer.folder).pop()? {
        Need::Module(stem) => {
            let spellings = [format!("{stem}.rs"), format!("{stem}/mod.rs")];
            let file = spellings.iter().find(|path| files.contains_key(*path))?;
            Some(outer.inner(declaration, file, format!("{stem}/")))
        }
        Need::Code(file) => Some(outer.inner(declaration, &file, beside(&file, ""))),
        Need::Data(_) => None,
    }
}

impl Visit {
    fn inner(&self, item: &Item<'_>, file: &str, folder: String) -> Visit {
        let mut module = self.module.clone();
        module.push(item.name.to_owned());
        Visit { module, file: file.to_owned(), folder, is_for_tests: self.is_for_tests }
    }
}
