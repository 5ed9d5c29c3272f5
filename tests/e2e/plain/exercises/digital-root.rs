pub fn digital_root(n: u128) -> u8 {
    if n == 0 { 0 } else { (1 + (n - 1) % 9) as u8 }
}
