pub fn sizes(text: &str) -> Vec<usize> {
    text.split_whitespace().map(str::len).collect()
}

pub fn column(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join("\n")
}
