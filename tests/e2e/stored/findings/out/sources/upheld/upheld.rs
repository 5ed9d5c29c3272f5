pub fn digits(n: u32) -> u32 {
    if n == 1 { 0 } else { n.to_string().len() as u32 }
}
