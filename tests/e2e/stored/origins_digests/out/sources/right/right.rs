pub fn two() -> u8 {
    2
}

#[test]
fn is_two() {
    assert_eq!(two(), 2);
}
