//! What the reference replied, as text: a request, a tab and its reply on each line. Terms are
//! printed with no tab and no line end.

use std::collections::BTreeMap;

pub fn write(replies: &BTreeMap<String, String>) -> String {
    replies.iter().map(|(request, reply)| format!("{request}\t{reply}\n")).collect()
}

pub fn read(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.lines().filter_map(|line| line.split_once('\t'))
}
