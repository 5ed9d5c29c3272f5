pub fn half(n: u32) -> u32 {
    todo!("half of {n}")
}

fn pair<T: Clone>(item: T) -> (T, T) {
    todo!()
}

#[test]
fn twice() {
    assert_eq!(pair(1), (1, 1));
}
