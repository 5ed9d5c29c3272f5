//! Mends what keeps a file from being read at all: odd spaces, open quotes, brackets, text around the code.

use super::brackets;
use super::draft::{Draft, Edit};
use crate::rust::Action;
use crate::rust::diagnostic::Diagnostic;
use crate::rust::outline::{ItemKind, Outline};
use crate::rust::tokens::{self, Kind};

/// How many open quotes and unbalanced brackets a file may have.
const PASSES: usize = 40;

pub fn mend(draft: &mut Draft, errors: &[Diagnostic]) -> bool {
    let mut mended = false;
    for (file, _) in draft.modules() {
        // Only before anything has moved do the errors' offsets hold.
        let mut is_intact = true;
        for _ in 0..PASSES {
            let text = draft.text(&file).expect("it is text");
            let steps: [&dyn Fn() -> Vec<Edit>; 5] = [
                &|| spaces(&text),
                &|| unclosed(&text).into_iter().collect(),
                &|| brackets::mend(&text).into_iter().collect(),
                &|| junk(&text),
                &|| if is_intact { punctuation(&text, &file, errors) } else { Vec::new() },
            ];
            let Some(edits) = steps.iter().map(|step| step()).find(|edits| !edits.is_empty()) else { break };
            mended |= draft.apply(&file, edits, errors);
            is_intact = false;
        }
    }
    mended
}

/// No-break and zero-width spaces, which come with code copied from a page.
fn spaces(text: &str) -> Vec<Edit> {
    let is_space = |c: char| {
        c.is_whitespace() || matches!(c, '\0' | '\u{AD}' | '\u{200B}'..='\u{200D}' | '\u{2060}' | '\u{FEFF}')
    };
    let odd = tokens::lex(text)
        .into_iter()
        .filter(|token| token.kind == Kind::Stray && token.text.chars().all(is_space));
    odd.map(|token| Edit::new(token.start..token.end(), " ", Action::Spaces)).collect()
}

/// A quote too many turns the rest of the file inside out. It is the first whose string leaves its line.
fn unclosed(text: &str) -> Option<Edit> {
    let tokens = tokens::lex(text);
    let last = tokens.last().filter(|last| last.kind == Kind::Unclosed)?;
    if last.text.starts_with('/') {
        let line = last.text.lines().next().unwrap_or_default();
        return Some(Edit::new(last.start..last.start + line.len(), "", Action::TextRemoved));
    }
    let leaves_line = |text: &str| text.split_once('\n').is_some_and(|(line, _)| !line.ends_with('\\'));
    let first =
        tokens.iter().find(|token| token.text.starts_with('"') && leaves_line(token.text)).unwrap_or(last);
    let quote = first.start + first.text.find('"').unwrap_or(0);
    // What is no Rust is cut in the next round, with its arm or its function.
    Some(Edit::new(quote..quote + 1, "`", Action::Punctuation))
}

fn junk(text: &str) -> Vec<Edit> {
    let Some(outline) = Outline::of(text) else { return Vec::new() };
    let junk = outline.items.iter().filter(|item| item.kind == ItemKind::Junk);
    junk.map(|item| Edit::remove(&outline, item.span.clone(), Action::TextRemoved)).collect()
}

/// The `;` after an import or a unit struct, and the `,` between two arms, where rustc misses them.
fn punctuation(text: &str, file: &str, errors: &[Diagnostic]) -> Vec<Edit> {
    let Some(outline) = Outline::of(text) else { return Vec::new() };
    let has_error = |from: usize, to: usize| {
        let end = outline.tokens.get(to).map_or(text.len(), |token| token.end());
        let mut places = errors.iter().flat_map(|error| &error.places);
        places.any(|place| {
            place.file == file && (outline.tokens[from].start..=end).contains(&place.bytes.start)
        })
    };
    let after =
        |end: usize, sign: &str| Edit::insert(outline.tokens[end - 1].end(), sign, Action::Punctuation);
    let items = outline.items.iter().filter(|item| {
        let takes_one =
            matches!(item.kind, ItemKind::Use | ItemKind::Data | ItemKind::Module | ItemKind::Other);
        takes_one && item.lacks_semicolon && has_error(item.span.start, item.span.end)
    });
    let arms = outline.arms.windows(2).filter(|pair| {
        pair[0].lacks_comma
            && pair[0].span.end > pair[0].arrow + 2
            && has_error(pair[0].arrow, pair[1].arrow + 1)
    });
    items.map(|item| after(item.span.end, ";")).chain(arms.map(|pair| after(pair[0].span.end, ","))).collect()
}
