//! Recovers the code that a student typed into a platform's online editor.

const LINE_ENDS: [&str; 5] = ["br", "/p", "/div", "/pre", "/li"];

/// What follows one of these tags was written by the platform.
const NOT_TYPED: [&str; 4] = ["title", "h1", "style", "script"];

const NO_BREAK_SPACE: char = '\u{A0}';

/// What was typed into the editor that wrote `html`.
pub fn typed_text(html: &str) -> String {
    let mut pieces = html.split('<');
    let before_any_tag = pieces.next().unwrap_or_default();
    let mut text = unescape(before_any_tag);
    for piece in pieces {
        let (tag, after) = piece.split_once('>').unwrap_or(("", piece));
        let name = tag_name(tag);
        if LINE_ENDS.contains(&name.as_str()) {
            text.push('\n');
        }
        if !NOT_TYPED.contains(&name.as_str()) {
            text.push_str(&unescape(after));
        }
    }
    // Editors indent with no-break spaces, which rustc refuses.
    text.replace(NO_BREAK_SPACE, " ")
}

/// `br` for both `BR/` and `br class="x"`.
fn tag_name(tag: &str) -> String {
    let first_word = tag.split_whitespace().next().unwrap_or_default();
    first_word.trim_end_matches('/').to_lowercase()
}

/// Replaces each entity, such as `&lt;`, by its character. Any other `&` stays.
fn unescape(html: &str) -> String {
    let mut pieces = html.split('&');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        if let Some((name, after)) = piece.split_once(';')
            && let Some(character) = entity(name)
        {
            text.push(character);
            text.push_str(after);
        } else {
            text.push('&');
            text.push_str(piece);
        }
    }
    text
}

fn entity(name: &str) -> Option<char> {
    match name {
        "lt" => Some('<'),
        "gt" => Some('>'),
        "amp" => Some('&'),
        "quot" => Some('"'),
        "apos" => Some('\''),
        "nbsp" => Some(' '),
        _ => numbered_entity(name),
    }
}

/// `#60` and `#x3C` are both `<`.
fn numbered_entity(name: &str) -> Option<char> {
    let number = name.strip_prefix('#')?;
    let code = match number.strip_prefix('x') {
        Some(hexadecimal) => u32::from_str_radix(hexadecimal, 16),
        None => number.parse(),
    };
    char::from_u32(code.ok()?)
}
