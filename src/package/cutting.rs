//! Takes out of the teacher's text what does not compile against a submission, so that the other tests can run.

use std::ops::Range;

use super::test_files::TestFile;
use super::test_items::{blanked, bytes_with_comments, is_test_function};
use crate::rust::diagnostic::Diagnostic;
use crate::rust::outline::{Item, ItemKind, Outline};
use crate::rust::tokens::{self, Kind};

/// rustc's code for two definitions of one name.
const DEFINED_TWICE: &str = "E0428";
/// Its code for two imports of one name. The student's import is then as good as the teacher's.
const IMPORTED_TWICE: &str = "E0252";
/// The ways in which a macro's rows may end: each with a comma, or else each with a semicolon or a block.
const ROW_ENDS: [&[&str]; 2] = [&[","], &[";", "{"]];

/// Something that was taken out: a test, a helper or an import.
pub struct Omission {
    /// What it gave a name to. A macro's call may define any of its words.
    pub names: Vec<String>,
    pub error: Diagnostic,
}

impl Omission {
    fn defines(&self, name: &str) -> bool {
        self.names.iter().any(|own| own == name)
    }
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
            let Some(item) = item_at(&outline, &place.bytes) else { continue };
            let mut pieces = vec![piece_of(&outline, item, &place.bytes, tests)];
            if error.code != IMPORTED_TWICE {
                pieces.extend(all_users(&outline, item, &pieces[0].names));
            }
            for Piece { bytes, names } in pieces {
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
    let mut index = omissions.iter().position(|omission| omission.defines(name))?;
    while let Some(earlier) = omission_behind(&omissions[..index], &omissions[index].error) {
        index = earlier;
    }
    Some(&omissions[index].error)
}

/// Whether what the teacher calls `name` was taken out because the student defines that name too.
pub fn was_displaced(omissions: &[Omission], name: &str) -> bool {
    omissions.iter().any(|omission| omission.error.code == DEFINED_TWICE && omission.defines(name))
}

/// The index of the `earlier` omission that took away the name which `error` is about.
fn omission_behind(earlier: &[Omission], error: &Diagnostic) -> Option<usize> {
    let missing = tokens::words(&error.places.first()?.text);
    let first_word = missing.first()?;
    earlier.iter().position(|omission| matches!(&omission.names[..], [name] if name == first_word))
}

/// The outermost item that holds `bytes`, apart from the blocks of modules.
fn item_at<'o, 'a>(outline: &'o Outline<'a>, bytes: &Range<usize>) -> Option<&'o Item<'a>> {
    // An item comes before those inside it.
    outline.items.iter().find(|item| !is_block(item) && outline.holds(&item.span, bytes))
}

fn is_block(item: &Item<'_>) -> bool {
    item.kind == ItemKind::Module && item.body.is_some()
}

fn piece_of(outline: &Outline<'_>, item: &Item<'_>, bytes: &Range<usize>, tests: &[&str]) -> Piece {
    let part = match item.kind {
        ItemKind::Use => one_import(outline, item, bytes),
        ItemKind::Macro => one_test_of_a_call(outline, item, bytes, tests),
        _ => None,
    };
    part.unwrap_or_else(|| whole(outline, item))
}

/// What goes with a helper or an import, since it uses its name, and so on in turn. If it stayed, the name could
/// come to mean a student's function, by `use super::*`, or the standard library's `Vec`.
fn all_users(outline: &Outline<'_>, item: &Item<'_>, names: &[String]) -> Vec<Piece> {
    let mut pieces: Vec<Piece> = Vec::new();
    let mut waiting = users(outline, item, names);
    while let Some(user) = waiting.pop() {
        let piece = whole(outline, user);
        if pieces.iter().all(|other| other.bytes != piece.bytes) {
            waiting.extend(users(outline, user, &piece.names));
            pieces.push(piece);
        }
    }
    pieces
}

/// The items of its module that use the name of `item`.
fn users<'o, 'a>(outline: &'o Outline<'a>, item: &Item<'_>, names: &[String]) -> Vec<&'o Item<'a>> {
    let mut users = Vec::new();
    let [name] = names else { return users };
    if matches!(item.kind, ItemKind::Impl | ItemKind::Macro) || is_test_function(outline, item) {
        return users;
    }
    let module = match item.parent {
        Some(parent) => outline.items[parent].span.clone(),
        None => 0..outline.tokens.len(),
    };
    for at in module.filter(|at| outline.word(*at) == name && is_a_use(outline, *at)) {
        // An import or a macro's call may serve other tests too, so it stays.
        if let Some(user) = item_at(outline, &outline.tokens[at].bytes())
            && user.span != item.span
            && !matches!(user.kind, ItemKind::Use | ItemKind::Macro)
        {
            users.push(user);
        }
    }
    users
}

/// Whether the word at `at` names an item with no path before it: `check(…)`, `shapes::…` or `Stack`.
fn is_a_use(outline: &Outline<'_>, at: usize) -> bool {
    let word_before = at.checked_sub(1).map_or("", |before| outline.word(before));
    if outline.follows_a_path(at) || matches!(word_before, "." | "fn") {
        return false;
    }
    let is_called = outline.word(at + 1) == "(";
    let starts_a_path = outline.word(at + 1) == ":" && outline.word(at + 2) == ":";
    is_called || starts_a_path || outline.word(at).starts_with(char::is_uppercase)
}

fn whole(outline: &Outline<'_>, item: &Item<'_>) -> Piece {
    let mut words = words_of(outline, item.span.clone());
    let names = match item.kind {
        ItemKind::Macro => words,
        ItemKind::Use if is_glob(outline, item.span.clone()) => Vec::new(),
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
    let names = if is_glob(outline, part.clone()) { Vec::new() } else { vec![name] };
    Some(Piece { bytes: outline.bytes(&part), names })
}

fn is_glob(outline: &Outline<'_>, mut import: Range<usize>) -> bool {
    import.any(|at| outline.word(at) == "*")
}

/// One row of a macro that writes many tests, as in `cases! { zero: 0, one: 1, }`. The row must name a test,
/// or else taking it out would only weaken one.
fn one_test_of_a_call(
    outline: &Outline<'_>,
    item: &Item<'_>,
    bytes: &Range<usize>,
    tests: &[&str],
) -> Option<Piece> {
    let opens_a_bracket = |at: usize| outline.after(at) > at + 1;
    let bracket =
        outline.outermost(item.span.clone()).find(|at| *at > item.keyword && opens_a_bracket(*at))?;
    for separators in ROW_ENDS {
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
