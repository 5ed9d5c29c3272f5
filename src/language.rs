//! The language in which this process speaks. A report is the same in all of them.

use std::env;
use std::ops::RangeInclusive;
use std::str::FromStr;
use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Language {
    #[default]
    #[serde(rename = "en")]
    English,
    #[serde(rename = "fr")]
    French,
}

static CHOSEN: OnceLock<Language> = OnceLock::new();

/// A sentence in English, then in French, each as for `format!`. It does not compile without both.
macro_rules! say {
    ($english:literal, $french:literal $(, $argument:expr)* $(,)?) => {
        match $crate::language::Language::current() {
            $crate::language::Language::English => format!($english $(, $argument)*),
            $crate::language::Language::French => format!($french $(, $argument)*),
        }
    };
}
pub(crate) use say;

impl Language {
    pub const ALL: [Language; 2] = [Language::English, Language::French];

    /// Takes `--lang`, else `TME_LANG`, else the course's or the handout's own. The first choice stands for good.
    pub fn choose(option: Option<Language>, default: Language) -> Result<(), String> {
        let variable = env::var("TME_LANG").ok().filter(|code| !code.is_empty());
        let language = match (option, variable) {
            (Some(language), _) => language,
            (None, Some(code)) => code.parse().map_err(|cause| format!("TME_LANG: {cause}"))?,
            (None, None) => default,
        };
        CHOSEN.get_or_init(|| language);
        Ok(())
    }

    pub fn current() -> Language {
        CHOSEN.get().copied().unwrap_or_default()
    }

    pub fn code(self) -> &'static str {
        match self {
            Language::English => "en",
            Language::French => "fr",
        }
    }
}

impl FromStr for Language {
    type Err = String;

    /// A locale such as `fr_FR.UTF-8` is taken too.
    fn from_str(text: &str) -> Result<Language, String> {
        let code = text.trim().split(['_', '-']).next().unwrap_or_default();
        let known = Language::ALL.into_iter().find(|language| language.code().eq_ignore_ascii_case(code));
        known.ok_or_else(|| format!("unknown language `{text}`; expected `en` or `fr`"))
    }
}

/// Each plain spelling, with the French letters that it stands for.
const PLAIN_LETTERS: [(&str, &str); 9] = [
    ("a", "àâä"),
    ("c", "ç"),
    ("e", "éèêë"),
    ("i", "îï"),
    ("o", "ôö"),
    ("u", "ùûü"),
    ("y", "ÿ"),
    ("ae", "æ"),
    ("oe", "œ"),
];

/// Some keyboards send a letter, then its accent as one of these.
const COMBINING_ACCENTS: RangeInclusive<char> = '\u{300}'..='\u{36f}';

/// `text` in lower case, as it is typed without accents: `Portée` becomes `portee`.
pub fn without_accents(text: &str) -> String {
    let mut plain = String::new();
    for letter in text.to_lowercase().chars() {
        if COMBINING_ACCENTS.contains(&letter) {
            continue;
        }
        match PLAIN_LETTERS.iter().find(|(_spelling, accented)| accented.contains(letter)) {
            Some((spelling, _accented)) => plain.push_str(spelling),
            None => plain.push(letter),
        }
    }
    plain
}
