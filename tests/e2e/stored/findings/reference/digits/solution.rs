pub fn digits(n: u32) -> u32 {
    n.to_string().len() as u32
}
