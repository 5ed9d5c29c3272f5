//! Adds a handout's settings for cargo to a `.cargo/config.toml` that someone may have edited.

use toml_edit::{Array, DocumentMut, Item, TableLike, Value};

use crate::files;

pub const SETTINGS: &str = ".cargo/config.toml";

/// Each value that a release has given to the alias `lab`.
const OUR_ALIASES: [&str; 3] = [
    "run --quiet --package tme-grader --bin lab --",
    "run --quiet --package tme-lab --",
    "run --quiet --manifest-path .tme/Cargo.toml --package tme-lab --",
];

pub struct MergedSettings {
    pub text: String,
    /// Whether something that someone wrote had to give way.
    pub has_loss: bool,
}

/// Their keys, tables and comments stay, in their order. Settings that are not TOML are replaced whole.
pub fn merge(theirs: &[u8], ours: &[u8]) -> MergedSettings {
    let our_text = files::decode_leniently(ours);
    let our_document: DocumentMut = our_text.parse().expect("a handout's own settings are TOML");
    let Ok(mut document) = files::decode_leniently(theirs).parse::<DocumentMut>() else {
        return MergedSettings { text: our_text, has_loss: true };
    };
    let mut merger = SettingsMerger { has_loss: false };
    merger.merge_tables(document.as_table_mut(), our_document.as_table(), "");
    MergedSettings { text: document.to_string(), has_loss: merger.has_loss }
}

struct SettingsMerger {
    has_loss: bool,
}

impl SettingsMerger {
    /// `section` is the outermost table around these two, such as `build`. It is empty for the whole files.
    fn merge_tables(&mut self, theirs: &mut dyn TableLike, ours: &dyn TableLike, section: &str) {
        for (name, our_item) in ours.iter() {
            let section = if section.is_empty() { name } else { section };
            if let Some(their_item) = theirs.get_mut(name) {
                self.merge_items(their_item, our_item, section);
            } else {
                // The key carries the comment above it.
                let key = ours.key(name).expect("it has this name");
                theirs.entry_format(key).or_insert(placed_last(our_item.clone()));
            }
        }
    }

    fn merge_items(&mut self, theirs: &mut Item, ours: &Item, section: &str) {
        if let Some(their_table) = theirs.as_table_like_mut()
            && let Some(our_table) = ours.as_table_like()
        {
            self.merge_tables(their_table, our_table, section);
        } else if let Some(their_flags) = theirs.as_array_mut()
            && let Some(our_flags) = ours.as_array()
        {
            add_flags(their_flags, our_flags);
        } else if must_give_way(theirs, ours, section) {
            self.has_loss |= !is_our_alias(theirs);
            replace(theirs, ours);
        }
    }
}

/// A value of theirs stays, such as another `target-dir`, unless the handout would not work with it.
fn must_give_way(theirs: &Item, ours: &Item, section: &str) -> bool {
    match section {
        "source" => theirs.as_str() != ours.as_str(),
        "alias" => {
            let their_words = words(theirs);
            let only_adds_options = words(ours).iter().all(|word| their_words.contains(word));
            is_our_alias(theirs) || !only_adds_options
        }
        _ => ours.is_table_like(),
    }
}

fn is_our_alias(item: &Item) -> bool {
    item.as_str().is_some_and(|alias| OUR_ALIASES.contains(&alias))
}

/// An alias is a string of words, or a list of them.
fn words(alias: &Item) -> Vec<&str> {
    match alias.as_array() {
        Some(list) => list.iter().filter_map(Value::as_str).collect(),
        None => alias.as_str().unwrap_or_default().split_whitespace().collect(),
    }
}

/// A comment at the end of their line stays.
fn replace(theirs: &mut Item, ours: &Item) {
    let decor = theirs.as_value().map(|value| value.decor().clone());
    *theirs = placed_last(ours.clone());
    if let Some(decor) = decor
        && let Some(value) = theirs.as_value_mut()
    {
        *value.decor_mut() = decor;
    }
}

/// A flag may take two items, as `--cfg` does. So if one of ours is missing, all are added.
fn add_flags(theirs: &mut Array, ours: &Array) {
    let is_there = |flag: &Value| theirs.iter().any(|other| other.as_str() == flag.as_str());
    if ours.iter().all(is_there) {
        return;
    }
    for flag in ours.iter().filter_map(Value::as_str) {
        theirs.push(flag);
    }
}

/// A table remembers its rank in our file, which would put it in the middle of theirs.
fn placed_last(mut item: Item) -> Item {
    if let Some(table) = item.as_table_mut() {
        table.set_position(Some(isize::MAX));
        for (_key, inner) in table.iter_mut() {
            *inner = placed_last(inner.clone());
        }
    }
    item
}
