//! Mends what keeps a file from being read at all: odd spaces, open quotes, brackets, text around the code.

use super::brackets;
use super::draft::{Draft, DraftFile};
use super::edit::Edit;
use super::repaired::Action;
use crate::rust::diagnostic::Diagnostic;
use crate::rust::outline::{ItemKind, Outline};
use crate::rust::tokens::{self, Kind};

/// How many open quotes and unbalanced brackets a file may have.
const PASSES: usize = 40;
/// The null character, the soft hyphen, the four characters of zero width, and the byte order mark.
const INVISIBLE: [char; 7] = ['\0', '\u{AD}', '\u{200B}', '\u{200C}', '\u{200D}', '\u{2060}', '\u{FEFF}'];

/// Tells whether anything was mended.
pub fn mend(draft: &mut Draft, errors: &[Diagnostic]) -> bool {
    let mut mended = false;
    for mut file in draft.modules() {
        for pass in 0..PASSES {
            let mut edits = next_edits(&file.text);
            // This goes by the errors' offsets, which hold only until the first edit.
            if edits.is_empty() && pass == 0 {
                edits = missing_punctuation(&file, errors);
            }
            if edits.is_empty() {
                break;
            }
            mended |= draft.apply(&file, edits, errors);
            file = draft.file(&file.path).expect("it was just written");
        }
    }
    mended
}

/// Each kind of fault hides the next ones, so only the first kind that is found is mended.
fn next_edits(text: &str) -> Vec<Edit> {
    let spaces = odd_spaces(text);
    if !spaces.is_empty() {
        return spaces;
    }
    if let Some(edit) = unclosed(text) {
        return vec![edit];
    }
    if let Some(edit) = brackets::mend(text) {
        return vec![edit];
    }
    junk(text)
}

/// No-break and zero-width spaces, which come with code copied from a page.
fn odd_spaces(text: &str) -> Vec<Edit> {
    let is_space = |c: char| c.is_whitespace() || INVISIBLE.contains(&c);
    let mut edits = Vec::new();
    for token in tokens::lex(text) {
        if token.kind == Kind::Stray && token.text.chars().all(is_space) {
            edits.push(Edit::replace(token.bytes(), " ", Action::Spaces));
        }
    }
    edits
}

/// A comment or a string that is still open at the end of the file.
fn unclosed(text: &str) -> Option<Edit> {
    let tokens = tokens::lex(text);
    let last = tokens.last().filter(|last| last.kind == Kind::Unclosed)?;
    if last.text.starts_with("/*") {
        let first_line = last.text.lines().next().unwrap_or_default();
        return Some(Edit::delete(last.start..last.start + first_line.len(), Action::TextRemoved));
    }
    // A quote too many turns the rest of the file inside out. It is the first whose string leaves its line.
    let string = tokens.iter().find(|token| is_runaway_string(token.text)).unwrap_or(last);
    let quote = string.start + string.text.find('"').unwrap_or(0);
    // A backquote is no Rust, so it is cut in the next round, with its arm or its function.
    Some(Edit::replace(quote..quote + 1, "`", Action::Punctuation))
}

/// Whether `token` is a string that leaves its first line without a `\` to say so.
fn is_runaway_string(token: &str) -> bool {
    let Some((first_line, _)) = token.split_once('\n') else { return false };
    token.starts_with('"') && !first_line.ends_with('\\')
}

/// Text between the items that is no item itself.
fn junk(text: &str) -> Vec<Edit> {
    let Some(outline) = Outline::of(text) else { return Vec::new() };
    let junk = outline.items.iter().filter(|item| item.kind == ItemKind::Junk);
    junk.map(|item| Edit::remove_tokens(&outline, &item.span, Action::TextRemoved)).collect()
}

/// The `;` after an import or a unit struct, and the `,` between two arms, where rustc misses them.
fn missing_punctuation(file: &DraftFile, errors: &[Diagnostic]) -> Vec<Edit> {
    let Some(outline) = Outline::of(&file.text) else { return Vec::new() };
    let places = errors.iter().flat_map(|error| &error.places);
    let offsets: Vec<usize> =
        places.filter(|place| place.file == file.path).map(|place| place.bytes.start).collect();
    let mut edits = Vec::new();
    for item in &outline.items {
        let takes_one =
            matches!(item.kind, ItemKind::Use | ItemKind::Data | ItemKind::Module | ItemKind::Other);
        // rustc may point at the first token after the item.
        if takes_one
            && item.lacks_semicolon
            && any_between(&outline, &offsets, item.span.start, item.span.end)
        {
            edits.push(Edit::insert(outline.bytes(&item.span).end, ";", Action::Punctuation));
        }
    }
    for pair in outline.arms.windows(2) {
        let arm = &pair[0];
        let end_of_next_arrow = pair[1].body() - 1;
        let has_body = arm.span.end > arm.body();
        if arm.lacks_comma && has_body && any_between(&outline, &offsets, arm.arrow, end_of_next_arrow) {
            edits.push(Edit::insert(outline.bytes(&arm.span).end, ",", Action::Punctuation));
        }
    }
    edits
}

/// Whether one of `offsets` lies between the start of the token `first` and the end of the token `last`.
fn any_between(outline: &Outline<'_>, offsets: &[usize], first: usize, last: usize) -> bool {
    let start = outline.tokens[first].start;
    let end = outline.tokens.get(last).map_or(outline.text.len(), |token| token.end());
    offsets.iter().any(|offset| (start..=end).contains(offset))
}
