//! Forms in which two spellings of a name can be compared.

use unicode_normalization::UnicodeNormalization;

/// What Moodle calls every student when marking is anonymous.
pub const ANONYMOUS: &str = "Participant";

/// Keeps only what survives in a file's name: `Équipe n°1` becomes `equipen1`.
pub fn folded(text: &str) -> String {
    // This form writes an accent apart from its letter.
    let decomposed = text.nfkd();
    decomposed.filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The words of a person's name come in any order: `Zola, Émile` becomes `emile zola`.
pub fn person(name: &str) -> String {
    // This form joins an accent to its letter, so that no word is split there.
    let composed: String = name.nfc().collect();
    let mut words: Vec<String> = composed.split(|c: char| !c.is_alphanumeric()).map(folded).collect();
    words.retain(|word| !word.is_empty());
    words.sort();
    words.join(" ")
}
