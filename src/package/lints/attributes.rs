//! Gives a student's file the starter's lint attributes, and no others. No line moves.

use std::cmp::Reverse;
use std::ops::Range;

use super::items::{holder, item_path, words};
use crate::rust::outline::{Item, Outline};

/// What an attribute starts with if it sets the level of a lint, or speaks to clippy.
const FOR_CLIPPY: [&str; 7] =
    ["allow", "expect", "warn", "deny", "forbid", "clippy", "automatically_derived"];
const FOR_RUSTFMT: [&str; 2] = ["rustfmt", "rustfmt_skip"];
/// It takes the place of an attribute that must do nothing. An empty line there could itself draw a warning.
const HARMLESS: &str = "allow(unknown_lints)";
/// A name as long as `clippy`, for which no `cfg` holds.
const NOT_CLIPPY: &str = "clipp_";

/// An attribute that has something to say to one of the tools.
struct LintAttribute {
    /// From its `#` to its `]`.
    tokens: Range<usize>,
    /// The tokens of each thing that it says. A `cfg_attr` may hold several, among others.
    parts: Vec<Range<usize>>,
    /// The path of the item that it is on, or in.
    item: String,
    words: String,
    is_inner: bool,
    /// Whether it is on a whole item or file, and not on a statement, a field or a parameter.
    is_on_item: bool,
}

/// New text for some bytes.
struct Rewrite {
    bytes: Range<usize>,
    text: String,
}

/// `text` as clippy is to read it. `starter` is the same file as it was handed out. `has_cfg` tells whether any of
/// the student's files has a `cfg`.
pub fn for_clippy(text: &str, starter: &str, has_cfg: bool) -> String {
    let Some(outline) = Outline::of(text) else { return text.to_owned() };
    let starter = outline_or_empty(starter);
    let mut given = attributes(&starter, &FOR_CLIPPY);
    let mut rewrites = Vec::new();
    let mut settled = Vec::new();
    for attribute in attributes(&outline, &FOR_CLIPPY) {
        if take_same(&mut given, &attribute) {
            settled.push(attribute.tokens);
            continue;
        }
        for part in attribute.parts {
            let bytes = outline.bytes(&part);
            let line_ends = "\n".repeat(text[bytes.clone()].matches('\n').count());
            rewrites.push(Rewrite { bytes, text: format!("{HARMLESS}{line_ends}") });
            settled.push(part);
        }
    }
    // What is left of the starter's attributes, the student has deleted.
    rewrites.extend(given.iter().filter_map(|deleted| put_back(deleted, &starter, &outline)));
    if has_cfg {
        rewrites.extend(renamings_of_clippy(&outline, &settled));
    }
    rewritten(text, rewrites)
}

/// Clippy sets `cfg(clippy)`, so code could hide from it. A macro can bring the word to a `cfg` from anywhere, so
/// it is renamed everywhere but in the `settled` tokens.
fn renamings_of_clippy(outline: &Outline<'_>, settled: &[Range<usize>]) -> Vec<Rewrite> {
    let mut rewrites = Vec::new();
    for (at, token) in outline.tokens.iter().enumerate() {
        let is_settled = settled.iter().any(|tokens| tokens.contains(&at));
        if plain(token.text) == "clippy" && !is_settled {
            rewrites.push(Rewrite { bytes: token.bytes(), text: NOT_CLIPPY.to_owned() });
        }
    }
    rewrites
}

/// `text` as rustfmt is to read it. A `rustfmt::skip` that the starter lacks becomes `RUSTFMT::skip`, which is as
/// long and does nothing.
pub fn for_rustfmt(text: &str, starter: &str) -> String {
    let Some(outline) = Outline::of(text) else { return text.to_owned() };
    let mut given = attributes(&outline_or_empty(starter), &FOR_RUSTFMT);
    let mut rewrites = Vec::new();
    for attribute in attributes(&outline, &FOR_RUSTFMT) {
        if take_same(&mut given, &attribute) {
            continue;
        }
        for part in attribute.parts {
            let name = outline.tokens[part.start];
            let bare = plain(name.text);
            let in_capitals = name.text.replace(bare, &bare.to_uppercase());
            rewrites.push(Rewrite { bytes: name.bytes(), text: in_capitals });
        }
    }
    rewritten(text, rewrites)
}

/// Where the lint attributes of a file are, in bytes.
pub fn places(outline: &Outline<'_>) -> Vec<Range<usize>> {
    attributes(outline, &FOR_CLIPPY).iter().map(|attribute| outline.bytes(&attribute.tokens)).collect()
}

pub fn outline_or_empty(text: &str) -> Outline<'_> {
    Outline::of(text).or_else(|| Outline::of("")).expect("an empty text has no bracket to balance")
}

/// The attributes that say something which starts with one of `names`.
fn attributes(outline: &Outline<'_>, names: &[&str]) -> Vec<LintAttribute> {
    let mut attributes = Vec::new();
    for at in (0..outline.tokens.len()).filter(|at| outline.word(*at) == "#") {
        let is_inner = outline.word(at + 1) == "!";
        let open = if is_inner { at + 2 } else { at + 1 };
        if outline.word(open) != "[" {
            continue;
        }
        let mut parts = said_by(outline, outline.inside(open));
        parts.retain(|part| names.contains(&plain(outline.word(part.start))));
        if parts.is_empty() {
            continue;
        }
        let item = holder(outline, at);
        let tokens = at..outline.after(open);
        let without_last_comma = words(outline, tokens.clone()).replace(", )", ")");
        attributes.push(LintAttribute {
            words: without_last_comma,
            tokens,
            parts,
            item: item_path(outline, item),
            is_inner,
            is_on_item: is_inner || item.is_some_and(|item| at < item.keyword),
        });
    }
    attributes
}

/// The inside of an attribute, or for a `cfg_attr` each of those that follow its condition.
fn said_by(outline: &Outline<'_>, inside: Range<usize>) -> Vec<Range<usize>> {
    if inside.is_empty() {
        return Vec::new();
    }
    let open = inside.start + 1;
    if plain(outline.word(inside.start)) != "cfg_attr" || outline.word(open) != "(" {
        return vec![inside];
    }
    let list = outline.inside(open);
    let commas: Vec<usize> = outline.outermost(list.clone()).filter(|at| outline.word(*at) == ",").collect();
    let mut parts = Vec::new();
    for (rank, comma) in commas.iter().enumerate() {
        let end = commas.get(rank + 1).copied().unwrap_or(list.end);
        parts.extend(said_by(outline, comma + 1..end));
    }
    parts
}

/// Whether `given` has the same attribute in the same place. Each is taken only once.
fn take_same(given: &mut Vec<LintAttribute>, own: &LintAttribute) -> bool {
    let is_same = |other: &LintAttribute| {
        other.item == own.item && other.words == own.words && other.is_on_item == own.is_on_item
    };
    let Some(index) = given.iter().position(is_same) else { return false };
    given.remove(index);
    true
}

/// Writes an attribute of the `starter` on the student's own item, if that is still there.
fn put_back(deleted: &LintAttribute, starter: &Outline<'_>, outline: &Outline<'_>) -> Option<Rewrite> {
    if !deleted.is_on_item {
        return None;
    }
    let offset = if deleted.item.is_empty() {
        0
    } else {
        let is_it = |item: &&Item<'_>| item_path(outline, Some(item)) == deleted.item;
        let item = outline.items.iter().find(is_it)?;
        if deleted.is_inner {
            outline.tokens[item.body?].end()
        } else {
            outline.tokens[item.span.start].start
        }
    };
    Some(Rewrite { bytes: offset..offset, text: on_one_line(starter, deleted.tokens.clone()) })
}

/// A string, such as a `reason`, may go over several lines.
fn on_one_line(outline: &Outline<'_>, tokens: Range<usize>) -> String {
    let mut text = String::new();
    for at in tokens {
        text += &outline.word(at).replace("\\\n", "").replace('\n', " ");
    }
    text + " "
}

/// A name without the `r#` that it may be written with.
pub fn plain(name: &str) -> &str {
    name.trim_start_matches("r#")
}

fn rewritten(text: &str, mut rewrites: Vec<Rewrite>) -> String {
    // Going backwards keeps the other offsets right. The sort is stable, so reversing first keeps the order of
    // the texts that are put at one offset.
    rewrites.reverse();
    rewrites.sort_by_key(|rewrite| Reverse(rewrite.bytes.start));
    let mut text = text.to_owned();
    let mut limit = text.len();
    for rewrite in rewrites {
        // In a macro's call, one attribute can be written inside another.
        if rewrite.bytes.end <= limit {
            limit = rewrite.bytes.start;
            text.replace_range(rewrite.bytes, &rewrite.text);
        }
    }
    text
}
