//! The calls by which `uphold` and `forgive` name findings.

use std::fmt;

use serde::de::{self, Deserialize, Deserializer, SeqAccess, Unexpected, Visitor};
use toml::Spanned;
use unicode_normalization::UnicodeNormalization;

use crate::rust::tokens;

/// A call without its layout. `f(1,2)` and `f( 1, 2 )` are one name, but `f("a b")` and `f("ab")` are two.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct FindingName {
    words: Vec<String>,
}

impl FindingName {
    pub fn of(call: &str) -> FindingName {
        // The file of decisions is read in this form of Unicode.
        let call: String = call.nfc().collect();
        let mut words = Vec::new();
        let mut end = 0;
        for token in tokens::lex(&call) {
            // What Rust takes for a comment, such as `// 2`, may be part of a sheet's own syntax.
            words.extend(call[end..token.start].split_whitespace());
            words.push(token.text);
            end = token.end();
        }
        words.extend(call[end..].split_whitespace());
        FindingName { words: words.into_iter().map(str::to_owned).collect() }
    }
}

/// The value of `uphold`.
#[derive(Default)]
pub struct Upheld {
    /// Whether it is `"all"`. There are then no `calls`.
    pub is_all: bool,
    pub calls: Vec<Spanned<String>>,
}

// An untagged enum would be shorter, but would lose the place of each call in the file.
impl<'de> Deserialize<'de> for Upheld {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Upheld, D::Error> {
        deserializer.deserialize_any(UpheldVisitor)
    }
}

struct UpheldVisitor;

impl<'de> Visitor<'de> for UpheldVisitor {
    type Value = Upheld;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(r#"a list of calls, such as ["f(0)"], or "all""#)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Upheld, E> {
        if text != "all" {
            return Err(E::invalid_value(Unexpected::Str(text), &self));
        }
        Ok(Upheld { is_all: true, calls: Vec::new() })
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Upheld, A::Error> {
        let mut calls = Vec::new();
        while let Some(call) = list.next_element()? {
            calls.push(call);
        }
        Ok(Upheld { is_all: false, calls })
    }
}
