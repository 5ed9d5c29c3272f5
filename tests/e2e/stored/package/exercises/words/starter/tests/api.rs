use words::text::{column, lengths};

#[test]
fn no_word() {
    assert!(lengths("").is_empty());
}

#[test]
fn three_words() {
    assert_eq!(lengths("a bb ccc"), [1, 2, 3]);
}

#[test]
fn in_a_column() {
    assert_eq!(column("a bb ccc"), "a\nbb\nccc");
}
