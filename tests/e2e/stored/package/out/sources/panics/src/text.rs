pub fn lengths(text: &str) -> Vec<usize> {
    panic!("cannot measure {text}")
}

pub fn column(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join("\n")
}
