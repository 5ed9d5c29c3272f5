pub fn price(age: u32, days: u32) -> u32 {
    todo!()
}
