pub fn lengths(text: &str) -> Vec<usize> {
    println!("measuring {text}");
    text.split_whitespace().take(2).map(str::len).map(|n| n.min(7)).collect()
}

pub fn column(text: &str) -> String {
    text.split_whitespace().take(2).collect::<Vec<_>>().join("\n")
}
