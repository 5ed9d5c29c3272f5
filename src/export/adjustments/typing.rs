//! Plain words for the slips that people and word processors make in a line of TOML.

use super::amount;

const DECIMAL_COMMA: &str = "write a decimal dot, not a comma, as in 2.5";
const BARE_SHARE: &str = r#"a share goes in quotes, as in add = "-10%""#;
const BARE_ID: &str = r#"an id with spaces or accents goes in quotes, as in [student."Full Name_456"]"#;
const BARE_TEXT: &str = r#"a text goes between two straight quotes, as in reason = "two days late""#;
const BAD_MARK: &str = "`set` is a mark without quotes and with at most two decimals, such as 12.5";

/// What is wrong with `line`, which TOML has refused, if that is one of the usual slips.
pub fn slip(line: &str) -> Option<String> {
    let code = outside_strings(line);
    if let Some(advice) = code.chars().find_map(about_character) {
        return Some(advice);
    }
    about_code(code.trim()).map(str::to_owned)
}

fn about_character(character: char) -> Option<String> {
    let (found, wanted) = match character {
        '\u{A0}' | '\u{202F}' | '\u{2007}' => ("a no-break space", "an ordinary space"),
        '\u{2000}'..='\u{200A}' | '\u{3000}' => ("a typographic space", "an ordinary space"),
        '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}' => ("an invisible character", "nothing"),
        '−' | '\u{2010}'..='\u{2015}' | '－' => ("a typographic minus or dash", "a plain `-`"),
        '“' | '”' | '„' | '‘' | '’' | '«' | '»' => ("typographic quotes", "straight quotes (\")"),
        _ => return None,
    };
    let number = u32::from(character);
    Some(format!("this line has {found} (U+{number:04X}): type {wanted} instead"))
}

fn about_code(code: &str) -> Option<&'static str> {
    if code.starts_with("[student.") {
        let has_unusual_sign = code.contains(|c: char| c == ' ' || !c.is_ascii());
        return if has_unusual_sign { Some(BARE_ID) } else { None };
    }
    let (path, value) = code.split_once('=')?;
    let key = path.rsplit('.').next()?.trim();
    if key == "reason" || key == "file" {
        return if value.trim() == "\"\"" { None } else { Some(BARE_TEXT) };
    }
    if has_decimal_comma(value) {
        return Some(DECIMAL_COMMA);
    }
    let is_number = value.trim().parse::<toml::Value>().is_ok_and(|value| !value.is_str());
    match key {
        "set" if !is_number => Some(BAD_MARK),
        _ if value.contains('%') => Some(BARE_SHARE),
        "add" if !is_number => Some(amount::ADVICE),
        _ => None,
    }
}

fn has_decimal_comma(value: &str) -> bool {
    let mut triples = value.as_bytes().windows(3);
    triples.any(|triple| matches!(triple, [b'0'..=b'9', b',', b'0'..=b'9']))
}

/// The line without its comment, and with `""` for each string.
fn outside_strings(line: &str) -> String {
    let mut code = String::new();
    let mut rest = line;
    while let Some(start) = rest.find(['"', '\'', '#']) {
        code += &rest[..start];
        let (opening, after) = rest[start..].split_at(1);
        if opening == "#" {
            return code;
        }
        // A string that is never closed may end in a typographic quote, so its text is looked at too.
        let Some((_string, after_string)) = after.split_once(opening) else { return code + after };
        code += "\"\"";
        rest = after_string;
    }
    code + rest
}
