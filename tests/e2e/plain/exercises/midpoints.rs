pub fn midpoint(a: i128, b: i128) -> i128 {
    (a >> 1) + (b >> 1) + (a & b & 1)
}

pub fn widen(a: i8, b: i16, c: u16, d: isize, e: u32, f: u64, g: i32) -> i128 {
    a as i128 + b as i128 + c as i128 + d as i128 + e as i128 + f as i128 + g as i128
}
