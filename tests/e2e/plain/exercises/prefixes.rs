pub fn with_prefix<'a>(prefix: &str, words: &[&'a str]) -> Vec<&'a str> {
    words.iter().copied().filter(|word| word.starts_with(prefix)).collect()
}

pub fn tail(bytes: &[u8]) -> &[u8] {
    bytes.get(1..).unwrap_or_default()
}
