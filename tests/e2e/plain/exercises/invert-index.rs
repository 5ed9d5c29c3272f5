use std::collections::{BTreeMap, BTreeSet};

pub fn invert(pages: &BTreeMap<u16, Vec<String>>) -> BTreeMap<String, BTreeSet<u16>> {
    let mut index = BTreeMap::<_, BTreeSet<_>>::new();
    for (page, words) in pages {
        for word in words {
            index.entry(word.clone()).or_default().insert(*page);
        }
    }
    index
}
