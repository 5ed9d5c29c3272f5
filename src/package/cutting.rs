//! Takes out of the teacher's text what does not compile against a submission, so that the other tests can run.

use std::ops::Range;

use super::test_files::TestFile;
use super::test_items::{blanked, bytes_with_comments};
use crate::rust::diagnostic::Diagnostic;
use crate::rust::outline::{Item, ItemKind, Outline};
use crate::rust::tokens::{self, Kind};

/// Something that was taken out: a test, a helper or an import.
pub struct Omission {
    /// What it gave a name to. A macro's call may define any of its words.
    pub names: Vec<String>,
    pub error: Diagnostic,
}

/// What to take out for one error.
struct Piece {
    bytes: Range<usize>,
    names: Vec<String>,
}

/// Takes out of `files` what holds each of `errors`. `tests` are the last names of the tests that the sheet has.
pub fn cut(files: &mut [TestFile], errors: &[Diagnostic], tests: &[&str]) -> Vec<Omission> {
    let mut omissions = Vec::new();
    for file in files {
        let Some(outline) = Outline::of(&file.text) else { continue };
        let mut removed = Vec::new();
        for error in errors {
            let Some(place) = error.places.iter().find(|place| file.is_at(&place.file)) else { continue };
            if let Some(Piece { bytes, names }) = piece_at(&outline, &place.bytes, tests) {
                removed.push(bytes);
                omissions.push(Omission { names, error: error.clone() });
            }
        }
        file.text = blanked(&file.text, &removed);
    }
    omissions
}

/// The error to show for the test `name`, if it was taken out. One that only lacks what was taken out before it
/// gets the error of that.
pub fn cause<'a>(omissions: &'a [Omission], name: &str) -> Option<&'a Diagnostic> {
    let mut index = omissions.iter().position(|omission| omission.names.iter().any(|own| own == name))?;
    while let Some(earlier) = omission_behind(&omissions[..index], &omissions[index].error) {
        index = earlier;
    }
    Some(&omissions[index].error)
}

fn omission_behind(earlier: &[Omission], error: &Diagnostic) -> Option<usize> {
    let missing = tokens::words(&error.places.first()?.text);
    let first_word = missing.first()?;
    earlier.iter().position(|omission| matches!(&omission.names[..], [name] if name == first_word))
}

fn piece_at(outline: &Outline<'_>, bytes: &Range<usize>, tests: &[&str]) -> Option<Piece> {
    // An item comes before those inside it, so this is the outermost one that is not a block of a module.
    let is_block = |item: &Item<'_>| item.kind == ItemKind::Module && item.body.is_some();
    let item = outline.items.iter().find(|item| !is_block(item) && outline.holds(&item.span, bytes))?;
    let part = match item.kind {
        ItemKind::Use => one_import(outline, item, bytes),
        ItemKind::Macro => one_test_of_a_call(outline, item, bytes, tests),
        _ => None,
    };
    Some(part.unwrap_or_else(|| whole(outline, item)))
}

fn whole(outline: &Outline<'_>, item: &Item<'_>) -> Piece {
    let mut words = words_of(outline, item.span.clone());
    let names = match item.kind {
        ItemKind::Macro => words,
        ItemKind::Use => words.pop().into_iter().collect(),
        _ => vec![item.name.to_owned()],
    };
    Piece { bytes: bytes_with_comments(outline, item), names }
}

/// `b,` in `use m::{a, b, c};`, so that the tests which need only `a` and `c` stay.
fn one_import(outline: &Outline<'_>, item: &Item<'_>, bytes: &Range<usize>) -> Option<Piece> {
    let mut lists = item.span.clone().filter(|at| outline.word(*at) == "{");
    let innermost = lists.rfind(|at| outline.holds(&outline.with_brackets(*at), bytes))?;
    let part = part_at(outline, outline.inside(innermost), &[","], bytes)?;
    let name = words_of(outline, part.clone()).pop()?;
    Some(Piece { bytes: outline.bytes(&part), names: vec![name] })
}

/// One row of a macro that writes many tests, as in `cases! { zero: 0, one: 1, }`. The row must name a test,
/// or else taking it out would only weaken one.
fn one_test_of_a_call(
    outline: &Outline<'_>,
    item: &Item<'_>,
    bytes: &Range<usize>,
    tests: &[&str],
) -> Option<Piece> {
    let bracket = outline
        .outermost(item.span.clone())
        .filter(|at| *at > item.keyword)
        .find(|at| outline.after(*at) > at + 1)?;
    for separators in [&[","][..], &[";", "{"]] {
        let Some(row) = part_at(outline, outline.inside(bracket), separators, bytes) else { continue };
        let mut names = words_of(outline, row.clone());
        names.retain(|name| tests.contains(&name.as_str()));
        if names.len() == 1 && row != outline.inside(bracket) {
            return Some(Piece { bytes: outline.bytes(&row), names });
        }
    }
    None
}

/// The part of `list` that holds `bytes`, with the separator that ends it. A `{` ends a part with its block.
fn part_at(
    outline: &Outline<'_>,
    list: Range<usize>,
    separators: &[&str],
    bytes: &Range<usize>,
) -> Option<Range<usize>> {
    let mut start = list.start;
    for at in outline.outermost(list.clone()) {
        let end = outline.after(at);
        if separators.contains(&outline.word(at)) || end == list.end {
            if outline.holds(&(start..end), bytes) {
                return Some(start..end);
            }
            start = end;
        }
    }
    None
}

fn words_of(outline: &Outline<'_>, tokens: Range<usize>) -> Vec<String> {
    let words = outline.tokens[tokens].iter().filter(|token| token.kind == Kind::Word);
    words.map(|token| token.text.to_owned()).collect()
}
