pub fn longest(text: &str) -> &str {
    text.split_whitespace().rev().max_by_key(|word| word.chars().count()).unwrap_or("")
}
