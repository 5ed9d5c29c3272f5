pub fn lengths(text: &str) -> Vec<usize> {
    text.split_whitespace().map(str::len).collect()
}

pub fn column(text: &str) -> String {
    todo!("{text}")
}
