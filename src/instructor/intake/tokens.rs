//! Splits Rust into tokens. Unlike a real lexer it accepts anything, since broken code is graded too.

/// Words, literals with their quotes, and single signs. Comments are left out.
pub fn split(mut text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    loop {
        text = text.trim_start();
        let Some(first) = text.chars().next() else { return tokens };
        let length = match first {
            '/' if text.starts_with("//") => text.find('\n'),
            '/' if text.starts_with("/*") => comment(text),
            '"' => string(text),
            '\'' => Some(character(text).unwrap_or(1)),
            _ if is_word(first) => raw_string(text).or_else(|| text.find(|c| !is_word(c))),
            _ => Some(first.len_utf8()),
        };
        let token;
        (token, text) = text.split_at(length.unwrap_or(text.len()));
        if !token.starts_with("//") && !token.starts_with("/*") {
            tokens.push(token);
        }
    }
}

/// What a string literal holds, escapes aside.
pub fn unquote(token: &str) -> Option<&str> {
    token.trim_start_matches('r').trim_matches('#').strip_prefix('"')?.strip_suffix('"')
}

/// The tokens inside the first pair of braces.
pub fn block<'a>(tokens: &'a [&'a str]) -> &'a [&'a str] {
    let inside = tokens.splitn(2, |token| *token == "{").nth(1).unwrap_or_default();
    let mut depth = 1;
    let end = inside.iter().position(|token| {
        depth += i32::from(*token == "{") - i32::from(*token == "}");
        depth == 0
    });
    &inside[..end.unwrap_or(inside.len())]
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn comment(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (1, 2);
    while depth > 0 {
        (depth, at) = match text.as_bytes().get(at..at + 2)? {
            b"/*" => (depth + 1, at + 2),
            b"*/" => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    Some(at)
}

fn string(text: &str) -> Option<usize> {
    let mut at = 1;
    loop {
        match text.as_bytes().get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

fn raw_string(text: &str) -> Option<usize> {
    let hashed = text.strip_prefix("br").or(text.strip_prefix('r'))?;
    let inside = hashed.trim_start_matches('#').strip_prefix('"')?;
    let end = format!("\"{}", "#".repeat(hashed.len() - inside.len() - 1));
    Some(inside.find(&end).map_or(text.len(), |at| text.len() - inside.len() + at + end.len()))
}

/// `None` for the quote of a lifetime.
fn character(text: &str) -> Option<usize> {
    let inside = text[1..].strip_prefix('\\').unwrap_or(&text[1..]);
    let after = inside[inside.chars().next()?.len_utf8()..].strip_prefix('\'')?;
    Some(text.len() - after.len())
}
