//! The code of a crate without its tests, and the places where that code asks whether it is being tested.

use std::collections::BTreeMap;
use std::ops::Range;

use super::sites::Site;
use super::test_items::blanked;
use crate::files::{self, Files};
use crate::rust::outline::Outline;

/// A condition that never holds. It is as long as `test`, so no offset moves.
const NEVER: &str = "none";

/// By path, the text of the files that hold `sites`, with spaces in place of their tests.
pub fn without_tests(files: &Files, sites: &[Site]) -> BTreeMap<String, String> {
    let mut texts = BTreeMap::new();
    for site in sites.iter().filter(|site| !site.is_for_tests) {
        let whole = || files::decode_leniently(&files[&site.file]);
        let text = texts.entry(site.file.clone()).or_insert_with(whole);
        *text = blanked(text, &site.test_items);
        *text = blanked(text, &site.test_modules);
    }
    texts
}

/// Where the word `test` stands in a `#[cfg(…)]` or a `cfg!(…)` of `text`.
pub fn test_conditions(text: &str) -> Vec<Range<usize>> {
    let Some(outline) = Outline::of(text) else { return Vec::new() };
    let mut places = Vec::new();
    for at in 1..outline.tokens.len() {
        let around = [outline.word(at - 1), outline.word(at), outline.word(at + 1), outline.word(at + 2)];
        let bracket = match around {
            ["[", "cfg", "(", _] => at + 1,
            [_, "cfg", "!", "("] => at + 2,
            _ => continue,
        };
        for word in outline.inside(bracket).filter(|word| outline.word(*word) == "test") {
            places.push(outline.tokens[word].bytes());
        }
    }
    places
}

/// Makes `text` the same in a build of tests as in any other. Its `#[cfg(test)]` items are gone, so it needs
/// its `#[cfg(not(test))]` ones.
pub(super) fn disable_test_conditions(text: &mut String) {
    for place in test_conditions(text) {
        text.replace_range(place, NEVER);
    }
}
