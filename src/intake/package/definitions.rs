//! The names that a file defines. They tell which of the starter's files it began as, whatever it is called now.

use std::collections::BTreeSet;

use crate::course::likeness::without_tests;
use crate::rust::tokens;

/// The code of any sheet may define these.
const COMMON: [&str; 9] = ["main", "new", "default", "fmt", "from", "from_str", "next", "drop", "Error"];

#[derive(Clone, Default)]
pub struct Definitions {
    names: BTreeSet<String>,
    pub has_main: bool,
    /// Whether the file has tests, and defines nothing else.
    pub has_only_tests: bool,
}

impl Definitions {
    /// Tests do not count, since a student may delete them.
    pub fn of(text: &str) -> Definitions {
        let code = without_tests(text);
        let mut definitions = Definitions::default();
        for pair in tokens::words(&code).windows(2) {
            let ["fn" | "struct" | "enum" | "trait" | "mod" | "const", name] = pair else {
                continue;
            };
            if *name == "main" {
                definitions.has_main = true;
            }
            // In `const fn area`, the name comes with the next pair.
            let is_a_name = name.starts_with(char::is_alphabetic) && *name != "fn";
            if is_a_name && !COMMON.contains(name) {
                definitions.names.insert(name.to_string());
            }
        }
        definitions.has_only_tests = code != text && !definitions.has_names() && !definitions.has_main;
        definitions
    }

    pub fn add(&mut self, other: &Definitions) {
        self.names.extend(other.names.iter().cloned());
        self.has_main |= other.has_main;
    }

    pub fn has_names(&self) -> bool {
        !self.names.is_empty()
    }

    /// Whether at least half of the names of `wanted` are here.
    pub fn cover(&self, wanted: &Definitions) -> bool {
        let shared = self.names.intersection(&wanted.names).count();
        shared > 0 && 2 * shared >= wanted.names.len()
    }
}
