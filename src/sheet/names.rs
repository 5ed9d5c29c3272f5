//! The names that a statement gives to its examples, such as `e5`. The public case files define them.

use std::collections::BTreeMap;

use super::data::Sheet;
use crate::term::Term;

impl Sheet {
    /// Where the files disagree on a name, it has the meaning that most groups give it.
    pub fn names(&self) -> BTreeMap<String, Term> {
        let mut meanings: BTreeMap<&String, Vec<&Term>> = BTreeMap::new();
        for group in self.groups() {
            for (name, term) in &group.defines {
                meanings.entry(name).or_default().push(term);
            }
        }
        let mut names = BTreeMap::new();
        for (name, terms) in meanings {
            let usual = *most_common(&terms).expect("some group defines this name");
            names.insert(name.clone(), usual.clone());
        }
        names
    }
}

/// Of those that are equally common, it is the first.
pub fn most_common<T: PartialEq>(items: &[T]) -> Option<&T> {
    let count = |item: &&T| items.iter().filter(|other| other == item).count();
    // `max_by_key` gives the last of its equals.
    items.iter().rev().max_by_key(count)
}
