pub fn season(month: u8) -> &'static str {
    assert!((1..=12).contains(&month));
    ["winter", "spring", "summer", "autumn"][usize::from(month % 12 / 3)]
}
