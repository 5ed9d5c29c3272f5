pub fn lengths(text: &str) -> Vec<usize> {
    todo!("{text}")
}

pub fn column(text: &str) -> String {
    todo!("{text}")
}
