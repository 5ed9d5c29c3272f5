//! Tells the items of a file that are tests, or are only there for tests.

use std::ops::Range;

use crate::rust::outline::{Item, ItemKind, Outline};
use crate::rust::tokens;

/// Attributes that make tests, beside those whose name ends in `test`.
const TEST_ATTRIBUTES: [&str; 3] = ["test_case", "test_matrix", "quickcheck"];
/// rustc ignores any attribute under these names, so `#[rustfmt::test]` makes no test.
const TOOLS: [&str; 5] = ["clippy", "diagnostic", "miri", "rust_analyzer", "rustfmt"];

/// `index` is that of an item of `outline`.
pub fn is_for_tests(outline: &Outline<'_>, index: usize) -> bool {
    let item = &outline.items[index];
    if has_test_attribute(outline, item) {
        return true;
    }
    match item.kind {
        ItemKind::Macro => {
            writes_only_tests(outline, item.span.clone()) || calls_a_macro_of_tests(outline, item)
        }
        ItemKind::Module => {
            let is_private_to_tests = !is_public(outline, item) && has_only_tests(outline, Some(index));
            is_private_to_tests || is_module_of_tests(outline, Some(index), item.name)
        }
        _ => false,
    }
}

/// Whether the module `name` is only there for tests, although its declaration lacks `#[cfg(test)]`. `block` is
/// the index of its item, or `None` if it is the whole file.
pub(super) fn is_module_of_tests(outline: &Outline<'_>, block: Option<usize>, name: &str) -> bool {
    for child in outline.children(block) {
        // The tokens of an inner attribute are `#`, `!`, then its bracket.
        let is_inner_attribute = child.kind == ItemKind::Other && outline.word(child.keyword) == "#";
        if is_inner_attribute && is_cfg_test(outline, outline.inside(child.keyword + 2)) {
            return true;
        }
    }
    matches!(name, "test" | "tests") && has_only_tests(outline, block)
}

/// Whether a module has a test, and offers nothing to other code.
fn has_only_tests(outline: &Outline<'_>, block: Option<usize>) -> bool {
    let mut has_a_test = false;
    for child in outline.children(block) {
        if is_test_function(outline, child) {
            has_a_test = true;
        } else if is_public(outline, child) || child.kind == ItemKind::Impl {
            return false;
        }
    }
    has_a_test
}

/// The tokens inside the brackets of each attribute of `item`.
pub fn attributes(outline: &Outline<'_>, item: &Item<'_>) -> Vec<Range<usize>> {
    let before_keyword = outline.outermost(item.span.start..item.keyword);
    before_keyword.filter(|at| outline.word(*at) == "[").map(|at| outline.inside(at)).collect()
}

/// `text` with spaces in place of some of its bytes. No line and no offset moves.
pub fn blanked(text: &str, ranges: &[Range<usize>]) -> String {
    let mut bytes = text.as_bytes().to_vec();
    for range in ranges {
        for byte in bytes[range.clone()].iter_mut().filter(|byte| **byte != b'\n') {
            *byte = b' ';
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

/// Where `item` is in the file, with the comments above it: a doc comment may not be left without its item.
pub fn bytes_with_comments(outline: &Outline<'_>, item: &Item<'_>) -> Range<usize> {
    let own = outline.bytes(&item.span);
    let gap_start = if item.span.start == 0 { 0 } else { outline.tokens[item.span.start - 1].end() };
    // An inner doc comment, `//!`, belongs to the module.
    let gap = &outline.text[gap_start..own.start];
    match tokens::first_doc_comment(gap) {
        Some(offset) => gap_start + offset..own.end,
        None => own,
    }
}

fn has_test_attribute(outline: &Outline<'_>, item: &Item<'_>) -> bool {
    let mut attributes = attributes(outline, item).into_iter();
    attributes.any(|attribute| makes_a_test(outline, attribute.clone()) || is_cfg_test(outline, attribute))
}

pub fn is_test_function(outline: &Outline<'_>, item: &Item<'_>) -> bool {
    attributes(outline, item).into_iter().any(|attribute| makes_a_test(outline, attribute))
}

fn is_public(outline: &Outline<'_>, item: &Item<'_>) -> bool {
    outline.outermost(item.span.start..item.keyword).any(|at| outline.word(at) == "pub")
}

/// Such as `test`, `tokio::test` or `rstest`.
fn makes_a_test(outline: &Outline<'_>, attribute: Range<usize>) -> bool {
    if TOOLS.contains(&outline.word(attribute.start)) {
        return false;
    }
    let path = attribute.map(|at| outline.word(at)).take_while(|word| !matches!(*word, "(" | "="));
    path.last().is_some_and(|name| name.ends_with("test") || TEST_ATTRIBUTES.contains(&name))
}

/// `cfg(test)`, or `cfg(all(…, test, …))`.
fn is_cfg_test(outline: &Outline<'_>, attribute: Range<usize>) -> bool {
    let start = attribute.start;
    let words: Vec<&str> = attribute.map(|at| outline.word(at)).collect();
    match words[..] {
        ["cfg", "(", "test", ")"] => true,
        ["cfg", "(", "all", "(", ..] => {
            let bracket_of_all = start + 3;
            let conditions = outline.inside(bracket_of_all);
            outline.outermost(conditions).any(|at| outline.word(at) == "test")
        }
        _ => false,
    }
}

/// Whether a macro writes tests, and no other function. One that writes both is code, which lints must read.
fn writes_only_tests(outline: &Outline<'_>, tokens: Range<usize>) -> bool {
    let mut tests = 0;
    let mut functions = 0;
    for at in tokens {
        let starts_an_attribute = outline.word(at) == "#" && outline.word(at + 1) == "[";
        if starts_an_attribute && makes_a_test(outline, outline.inside(at + 1)) {
            tests += 1;
        } else if outline.word(at) == "fn" {
            functions += 1;
        }
    }
    tests > 0 && functions <= tests
}

/// Whether the file defines the macro that `call` calls, and that macro writes tests.
fn calls_a_macro_of_tests(outline: &Outline<'_>, call: &Item<'_>) -> bool {
    outline.items.iter().any(|item| {
        // `macro_rules`, `!`, then the name.
        let defines_it = item.name == "macro_rules" && outline.word(item.keyword + 2) == call.name;
        defines_it && writes_only_tests(outline, item.span.clone())
    })
}
