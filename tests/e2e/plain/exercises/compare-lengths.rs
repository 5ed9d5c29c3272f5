use std::borrow::Cow;
use std::cmp::Ordering;

pub fn compare(
    left: Cow<'_, str>,
    right: Box<[char]>,
) -> (Ordering, Option<(usize, usize)>, (), (bool,), u8) {
    (left.len().cmp(&right.len()), left.find('a').zip(Some(right.len())), (), (left.is_empty(),), 0)
}
