//! Names without spaces, capitals or punctuation.

/// A name as it appears in a test's name: `All together!` becomes `all_together`.
pub fn slug(name: &str) -> String {
    let words: Vec<&str> =
        name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    words.join("_").to_lowercase()
}
