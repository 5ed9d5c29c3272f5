pub fn two() -> u8 {
    todo!()
}

#[test]
fn is_two() {
    assert_eq!(two(), 2);
}
