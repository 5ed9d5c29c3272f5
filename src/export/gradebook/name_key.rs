//! The form in which the gradebook compares names.

use crate::export::worksheet::person;

/// Words may come in any order, but numbers may not: `lab-1-team-2` is not `lab-2-team-1`.
pub fn name_key(name: &str) -> String {
    let words = person(name);
    let numbers: Vec<&str> =
        name.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty()).collect();
    if numbers.len() < 2 { words } else { format!("{words} #{}", numbers.join(" ")) }
}
