pub fn lengths(text: &str) -> Vec<usize> {
    text.split_whitespace().map(str::len).collect()
}

pub fn column(text: &str) -> String {
    let lines: u8 = text.frobnicate();
    lines.to_string()
}
