#[test]
fn telltale_in_a_file() {
    let text = std::fs::read_to_string("tests/telltale.txt").unwrap();
    let telltale: Vec<usize> = words::text::lengths(&text);
    assert_eq!(telltale, [8, 4], "telltale message");
}
