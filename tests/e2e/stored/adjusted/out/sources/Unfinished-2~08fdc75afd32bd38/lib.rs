pub fn twice(n: u32) -> u32 {
    if n == 0 { todo!() } else { 2 * n }
}
