//! Reads Moodle's status cell, such as `Submitted for grading - 2 days 3 hours late - Graded`.

/// What comes before the delay in French.
const BEFORE_DELAY: &str = "en retard de ";
/// What comes after the delay, in English then in French.
const AFTER_DELAY: [&str; 2] = [" late", " en retard"];

/// How late the work was handed in, as in `2 days 3 hours`.
pub fn lateness(status: &str) -> Option<String> {
    let words: Vec<&str> = status.split_whitespace().collect();
    let status = words.join(" ").to_lowercase();
    let delay = status.split(['-', '–']).find_map(|part| delay_in(part.trim()))?;
    Some(delay.to_owned())
}

/// The part must hold nothing else. `Le devoir est en retard de 2 jours` is about work that is missing.
fn delay_in(part: &str) -> Option<&str> {
    let before_ending = AFTER_DELAY.iter().find_map(|ending| part.strip_suffix(ending));
    let delay = before_ending.or(part.strip_prefix(BEFORE_DELAY))?;
    let starts_with_number = delay.starts_with(|c: char| c.is_ascii_digit());
    if starts_with_number { Some(delay) } else { None }
}
