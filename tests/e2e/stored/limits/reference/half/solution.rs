pub fn half(n: u32) -> u32 {
    n / 2
}

fn pair<T: Clone>(item: T) -> (T, T) {
    (item.clone(), item)
}
