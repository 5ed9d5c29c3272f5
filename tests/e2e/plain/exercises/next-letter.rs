pub fn next_letter(c: char) -> Option<char> {
    match c {
        'z' => Some('a'),
        'a'..='y' => char::from_u32(c as u32 + 1),
        _ => None,
    }
}
