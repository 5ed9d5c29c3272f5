//! Whether the name in a file's label is the name on a row, once a site has changed its shape.

use std::cmp::Reverse;

use unicode_normalization::UnicodeNormalization;

use super::names::{ANONYMOUS, folded};

/// What Canvas calls every student when marking is anonymous.
const CANVAS_ANONYMOUS: &str = "anon";

/// How some letters are written where only ASCII is allowed.
const SPELLED_OUT: [(&str, &str); 10] = [
    ("ä", "ae"),
    ("ö", "oe"),
    ("ü", "ue"),
    ("ß", "ss"),
    ("æ", "ae"),
    ("œ", "oe"),
    ("ø", "o"),
    ("ł", "l"),
    ("đ", "d"),
    ("ı", "i"),
];

/// Each of these pairs may stand for one accented letter, which others write without its accent.
const DIGRAPHS: [(&str, &str); 4] = [("ae", "a"), ("oe", "o"), ("ue", "u"), ("ss", "s")];

/// The ways in which a site may write a name: as it is, spelled out in ASCII, partly so, or without its other
/// letters.
const SPELLINGS: [fn(&str) -> String; 4] = [composed, spelled_out, without_digraphs, ascii_only];

/// Whether this is `Participant`, `Participant 12` or `Team A-Participant`.
pub fn is_anonymous(name: &str) -> bool {
    let words = words(name);
    let last_word = words.iter().rfind(|word| has_letters(word));
    name == CANVAS_ANONYMOUS || last_word == Some(&folded(ANONYMOUS))
}

pub fn has_letters(name: &str) -> bool {
    name.chars().any(char::is_alphabetic)
}

/// Whether `label` has all of `name`, in any order. It may have more, such as an id or a team.
pub fn holds(label: &str, name: &str) -> bool {
    in_some_spelling(label, name, has_every_word)
}

/// Like [`holds`], but `label` may also lack a middle name, or have an initial for a word.
pub fn is_same(label: &str, name: &str) -> bool {
    holds(label, name) || in_some_spelling(label, name, is_short_for)
}

fn in_some_spelling(label: &str, name: &str, agree: fn(&[String], &[String]) -> bool) -> bool {
    for spell in SPELLINGS {
        let label = spell(label);
        let name = spell(name);
        if has_letters(&label) && has_letters(&name) && agree(&words(&label), &words(&name)) {
            return true;
        }
    }
    false
}

fn has_every_word(label: &[String], name: &[String]) -> bool {
    if name.iter().all(|word| label.contains(word)) {
        return true;
    }
    // Canvas squashes `Zola, Émile` into `zolaemile`.
    if is_squashed(&label.concat(), name) {
        return true;
    }
    // Only some words may be squashed, beside others that are not the student's: `Team 1-Dapostrophe One`.
    let own_words: String = label.iter().filter(|word| without(word, name).is_empty()).cloned().collect();
    is_squashed(&own_words, name)
}

fn is_squashed(squashed: &str, name: &[String]) -> bool {
    name.iter().all(|word| squashed.contains(word)) && !has_letters(&without(squashed, name))
}

fn is_short_for(label: &[String], name: &[String]) -> bool {
    let is_in_name = |word: &String| name.iter().any(|whole| whole == word || is_initial_of(word, whole));
    label.iter().all(is_in_name) || without(&label.concat(), name).is_empty()
}

fn is_initial_of(initial: &str, word: &str) -> bool {
    initial.chars().count() == 1 && has_letters(initial) && word.starts_with(initial)
}

/// What is left of `squashed` once each word is taken out. The longest go first, since `ann` is in `joanna`.
fn without(squashed: &str, words: &[String]) -> String {
    let mut words = words.to_vec();
    words.sort_by_key(|word| Reverse(word.len()));
    let mut rest = squashed.to_owned();
    for word in words {
        rest = rest.replacen(&word, "", 1);
    }
    rest
}

fn words(name: &str) -> Vec<String> {
    let words = name.split(|c: char| !c.is_alphanumeric()).map(folded);
    words.filter(|word| !word.is_empty()).collect()
}

fn composed(name: &str) -> String {
    name.nfc().collect()
}

fn spelled_out(name: &str) -> String {
    let mut name = composed(name).to_lowercase();
    for (letter, spelling) in SPELLED_OUT {
        name = name.replace(letter, spelling);
    }
    name
}

/// A form that is the same for `Grün`, `Gruen` and `Grun`.
pub fn without_digraphs(name: &str) -> String {
    let mut name = spelled_out(name);
    for (digraph, letter) in DIGRAPHS {
        name = name.replace(digraph, letter);
    }
    name
}

/// Whether `name` has a letter that ASCII spells out. Without one, `Sue` and `Su` are two names.
pub fn has_special_letter(name: &str) -> bool {
    spelled_out(name) != composed(name).to_lowercase()
}

/// A spreadsheet writes `?` for a letter that its code page lacks, so that sign goes too.
fn ascii_only(name: &str) -> String {
    name.nfc().filter(|c| c.is_ascii() && *c != '?').collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_known_in_the_shapes_that_sites_give_it() {
        for (label, name) in [
            ("ACCENT Elan", "Élan Accent"),
            ("Élan Accent 21004567", "Élan Accent"),
            ("Élan Accent", "Élan Accent (21004567)"),
            ("accentelan", "Élan Accent"),
            ("accentlan", "Accent, Élan"),
            ("E. Accent", "Élan Middle Accent"),
            ("Gruen Umlaut", "Grün Umlaut"),
            ("Grun Moewe", "Grün Möwe"),
            ("Soeren Strasse", "Søren Straße"),
            ("Team 1-Dapostrophe Two-Part", "Two-Part D'Apostrophe"),
        ] {
            assert!(is_same(label, name), "{label}");
        }
    }

    #[test]
    fn names_that_share_a_part_are_not_the_same() {
        for (label, name) in [
            ("First Sibling", "Second Sibling"),
            ("Student 1", "Student 12"),
            ("student12", "Student 13"),
            ("Longer Names", "Long Name"),
            ("Первое Имя", "Второе Имя"),
        ] {
            assert!(!is_same(label, name), "{label}");
        }
    }
}
