//! Mends what keeps a file from being read at all: odd spaces, open quotes, brackets, text around the code.

use super::draft::Draft;
use super::edit::Edit;
use super::repaired::Action;
use super::{brackets, conflicts};
use crate::rust::diagnostic::Diagnostic;
use crate::rust::outline::{ItemKind, Outline};
use crate::rust::tokens::{self, Kind};

/// How many open quotes and unbalanced brackets a file may have.
const PASSES: usize = 40;
/// The null character, the soft hyphen, the four characters of zero width, and the byte order mark.
const INVISIBLE: [char; 7] = ['\0', '\u{AD}', '\u{200B}', '\u{200C}', '\u{200D}', '\u{2060}', '\u{FEFF}'];

/// Mends what copying, merging and other languages leave in a file. Tells whether there was any.
pub fn tidy(draft: &mut Draft, errors: &[Diagnostic]) -> bool {
    let mut tidied = false;
    for file in draft.modules() {
        let mut edits = odd_spaces(&file.text);
        edits.extend(conflicts::edits(&file.text));
        edits.extend(other_languages(&file.text));
        tidied |= draft.apply(&file, edits, errors);
    }
    tidied
}

/// Tells whether anything was mended.
pub fn mend(draft: &mut Draft, errors: &[Diagnostic]) -> bool {
    let mut mended = false;
    for mut file in draft.modules() {
        for _ in 0..PASSES {
            if !draft.apply(&file, next_edits(&file.text), errors) {
                break;
            }
            mended = true;
            file = draft.file(&file.path).expect("it was just written");
        }
    }
    mended
}

/// Each kind of fault hides the next ones, so only the first kind that is found is mended.
fn next_edits(text: &str) -> Vec<Edit> {
    match open_comment(text).or_else(|| open_quote(text)).or_else(|| brackets::mend(text)) {
        Some(edit) => vec![edit],
        None => junk(text),
    }
}

/// What has one meaning, but is spelt as in another language: `# comment`, `elif`, `pub function`, `Coin.Dime`.
fn other_languages(text: &str) -> Vec<Edit> {
    let mut edits = Vec::new();
    for three in tokens::lex(text).windows(3) {
        let [before, token, after] = three else { continue };
        let starts_line = token.line > before.line;
        let is_capitalised = |word: &str| word.starts_with(char::is_uppercase);
        let spelling = match (before.text, token.text) {
            (_, "#") if starts_line && is_comment(&text[token.end()..]) => "//",
            (";" | "," | "{" | "}", "#") if is_comment(&text[token.end()..]) => "//",
            ("}", "elif" | "elsif" | "elseif") => "else if",
            ("pub", "function" | "func" | "fun" | "def") if after.kind == Kind::Word => "fn",
            (_, ".") if is_capitalised(before.text) && is_capitalised(after.text) => "::",
            _ => continue,
        };
        edits.push(Edit::replace(token.bytes(), spelling, Action::Mended));
    }
    edits
}

/// Whether the text after a `#` is no attribute, even one that has lost a bracket.
fn is_comment(after_hash: &str) -> bool {
    let line = after_hash.lines().next().unwrap_or_default().trim();
    !line.starts_with(['[', '!']) && !line.ends_with(")]")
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

/// Takes out the first line of a comment that is still open at the end of the file.
fn open_comment(text: &str) -> Option<Edit> {
    let last = tokens::lex(text).pop()?;
    if last.kind != Kind::Unclosed || !last.text.starts_with("/*") {
        return None;
    }
    let first_line = last.text.lines().next().unwrap_or_default();
    Some(Edit::delete(last.start..last.start + first_line.len(), Action::TextRemoved))
}

/// Spoils the quote of a string that is still open at the end of the file.
pub fn open_quote(text: &str) -> Option<Edit> {
    let tokens = tokens::lex(text);
    let last = tokens.last().filter(|last| last.kind == Kind::Unclosed && !last.text.starts_with("/*"))?;
    // A quote too many turns the rest of the file inside out. It is the first whose string leaves its line.
    let string = tokens.iter().find(|token| is_runaway_string(token.text)).unwrap_or(last);
    let quote = string.start + string.text.find('"').unwrap_or(0);
    Some(Edit::spoil(quote..quote + 1))
}

/// Whether `token` is a string that leaves its first line without a `\` to say so.
fn is_runaway_string(token: &str) -> bool {
    let Some((first_line, _)) = token.split_once('\n') else { return false };
    token.starts_with('"') && !first_line.ends_with('\\')
}

/// Text between the items that is no item itself, the `;` that an import or a struct lacks, a `;` between
/// variants or fields, and a last item that is unfinished.
fn junk(text: &str) -> Vec<Edit> {
    let Some(outline) = Outline::of(text) else { return Vec::new() };
    let mut edits = Vec::new();
    for item in &outline.items {
        if item.kind == ItemKind::Junk {
            edits.push(Edit { action: Action::TextRemoved, ..Edit::remove_item(&outline, item) });
        } else if item.lacks_semicolon && matches!(item.kind, ItemKind::Use | ItemKind::Data) {
            edits.push(Edit::insert(outline.bytes(&item.span).end, ";", Action::Punctuation));
        } else if item.lacks_semicolon && item.span.end == outline.tokens.len() {
            // The file stops in the middle of this item, so rustc sees the error only in the glue.
            edits.push(Edit::remove_item(&outline, item));
        } else if let (ItemKind::Data, Some(body)) = (item.kind, item.body) {
            for at in outline.outermost(outline.inside(body)).filter(|&at| outline.word(at) == ";") {
                edits.push(Edit::replace(outline.tokens[at].bytes(), ",", Action::Mended));
            }
        }
    }
    edits
}
