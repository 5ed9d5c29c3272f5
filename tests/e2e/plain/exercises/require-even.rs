pub fn require_even(n: i32) {
    assert!(n % 2 == 0);
}
