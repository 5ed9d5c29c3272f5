//! Picks the suggestions of rustc that a teacher would take: those that mend the form and write no logic.

use super::draft::DraftFile;
use super::edit::{self, Edit};
use super::repaired::Action;
use crate::rust::diagnostic::{Diagnostic, Suggestion};
use crate::rust::outline::{ItemKind, Outline};
use crate::rust::tokens::{self, Kind, Token};

/// An arm, a method, an argument, a field, an `else` or a first value is missing. Only the student can write it.
const LACKS_LOGIC: [&str; 6] = ["E0004", "E0046", "E0061", "E0063", "E0317", "E0381"];
/// A value is used after a move, moved while it is borrowed, or moved out of a reference.
const MOVES: [&str; 3] = ["E0382", "E0505", "E0507"];
const UNKNOWN_VALUE: &str = "E0425";
/// A suggestion that adds one of these decides what happens in some case.
const LOGIC: &str = "_ unwrap expect todo unimplemented panic None default true false is_some is_ok unsafe";
/// The words that a suggestion may take out: they only say how a value is held, or come from another language.
const FORM: &str = "mut ref pub let self clone to_string to_owned into iter collect \
                    and or not length size var def fun func function";

/// The edits of the only suggestion for `error`. There is none unless that is fair.
pub fn only(file: &DraftFile, error: &Diagnostic) -> Vec<Edit> {
    let suggestion = match &error.suggestions[..] {
        [only] => Some(only),
        // For a move, rustc may offer to borrow as well as to clone. These mean the same.
        several if MOVES.contains(&error.code.as_str()) => several.iter().find(|offer| clones(offer)),
        // For `push("!")`, it offers `push('!')` as well as `push_str("!")`. These mean the same too.
        several => several.iter().find(|offer| only_changes_quotes(offer, error)),
    };
    suggestion.map(|suggestion| edits(file, error, suggestion)).unwrap_or_default()
}

fn clones(suggestion: &Suggestion) -> bool {
    suggestion.parts.iter().any(|part| tokens::words(&part.text).contains(&"clone"))
}

fn only_changes_quotes(suggestion: &Suggestion, error: &Diagnostic) -> bool {
    let [part] = &suggestion.parts[..] else { return false };
    part.text == error.main_place().text.replace('"', "'")
}

/// The edits of each suggestion for `error`, if there are several and all are fair.
pub fn several(file: &DraftFile, error: &Diagnostic) -> Vec<Vec<Edit>> {
    let all: Vec<Vec<Edit>> = error.suggestions.iter().map(|offer| edits(file, error, offer)).collect();
    if all.len() < 2 || all.iter().any(Vec::is_empty) { Vec::new() } else { all }
}

/// There is none unless `suggestion` is fair.
fn edits(file: &DraftFile, error: &Diagnostic, suggestion: &Suggestion) -> Vec<Edit> {
    // rustc calls the right spelling of a variant a placeholder.
    let respells =
        suggestion.parts.iter().all(|part| tokens::is_respelling(&part.text, &error.main_place().text));
    if (suggestion.has_placeholder && !respells) || LACKS_LOGIC.contains(&error.code.as_str()) {
        return Vec::new();
    }
    let mut edits = Vec::new();
    for part in &suggestion.parts {
        let is_in_file = part.file == file.path && file.text.get(part.bytes.clone()).is_some();
        let has_comment = part.text.contains("/*") || part.text.contains("//");
        if !is_in_file || has_comment {
            return Vec::new();
        }
        edits.push(Edit::replace(part.bytes.clone(), part.text.replace('\n', " "), Action::Mended));
    }
    let edits = edit::without_overlaps(edits);
    let mended = edit::made(&file.text, &edits);
    let is_fair = keeps_meaning(&file.text, &mended, error) && !changes_signature(&file.text, &edits, error);
    if is_fair { edits } else { Vec::new() }
}

fn keeps_meaning(before: &str, after: &str, error: &Diagnostic) -> bool {
    let added = only_in(after, before);
    let removed = only_in(before, after);
    if added.iter().any(|token| is_among(token.text, LOGIC)) {
        return false;
    }
    // A `let` before an assignment to a name that nothing reads would do away with that assignment.
    let name = error.main_place().text.as_str();
    let is_named_once = tokens::words(before).into_iter().filter(|word| *word == name).count() == 1;
    if error.code == UNKNOWN_VALUE && is_named_once && added.iter().any(|token| token.text == "let") {
        return false;
    }
    // A literal may be written otherwise, as `2.0` for `2`, but none comes or goes.
    let keeps_literals = count(&added, Kind::Literal) == count(&removed, Kind::Literal);
    let is_kept =
        |word: &str| is_among(word, FORM) || added.iter().any(|new| tokens::is_respelling(word, new.text));
    let keeps_names = removed.iter().all(|token| token.kind != Kind::Word || is_kept(token.text));
    // Curly quotes hide a string, whose words are then read as names.
    let mends_quotes = count(&removed, Kind::Stray) > 0;
    if mends_quotes {
        return true;
    }
    keeps_names && (keeps_literals || error.is_syntax())
}

/// The tokens of `text` that are left once each token of `other` has taken away one like it.
fn only_in<'a>(text: &'a str, other: &str) -> Vec<Token<'a>> {
    let mut left = tokens::lex(text);
    left.reverse();
    for word in tokens::words(other) {
        if let Some(index) = left.iter().rposition(|token| token.text == word) {
            left.remove(index);
        }
    }
    left
}

fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

fn count(tokens: &[Token<'_>], kind: Kind) -> usize {
    tokens.iter().filter(|token| token.kind == kind).count()
}

/// Whether an error in code is mended by changing how a function takes its arguments, which breaks its callers.
fn changes_signature(text: &str, edits: &[Edit], error: &Diagnostic) -> bool {
    let Some(outline) = Outline::of(text) else { return false };
    let touches_reference = |edit: &Edit| {
        let old_text = text[..edit.bytes.end].trim_end();
        old_text.ends_with('&') || edit.text.contains('&')
    };
    let is_in_code = !is_in_head(&outline, error.main_place().bytes.start);
    is_in_code && edits.iter().any(|edit| is_in_head(&outline, edit.bytes.start) && touches_reference(edit))
}

/// Whether the byte at `offset` is in a function, before its body.
fn is_in_head(outline: &Outline<'_>, offset: usize) -> bool {
    let Some(item) = outline.item_at(&(offset..offset + 1)) else { return false };
    let Some(body) = item.body else { return false };
    item.kind == ItemKind::Function && outline.token_at(offset) < body
}
