//! Styled text as a terminal shows it: characters that each take some columns.

use std::rc::Rc;

use unicode_width::UnicodeWidthChar;

/// A style is written as this, some numbers, and an `m`.
pub const STYLE_START: &str = "\x1b[";
const STYLE_END: &str = "\x1b[0m";
/// What a tab becomes, since its own width depends on where it stands.
const TAB: &str = "    ";
/// It turns the narrow sign before it into a wide picture.
const EMOJI_SELECTOR: char = '\u{FE0F}';

#[derive(Clone)]
pub struct Glyph {
    pub character: char,
    /// The escape codes that are in force here.
    pub style: Rc<str>,
    /// Whether a caret stands under it, on the next line.
    pub has_caret: bool,
}

impl Glyph {
    pub fn plain(character: char) -> Glyph {
        Glyph { character, style: Rc::from(""), has_caret: false }
    }

    pub fn is_space(&self) -> bool {
        self.character == ' '
    }

    pub fn columns(&self) -> usize {
        if self.character == EMOJI_SELECTOR { 1 } else { self.character.width().unwrap_or(0) }
    }
}

pub fn read(styled: &str) -> Vec<Glyph> {
    let styled = styled.replace('\t', TAB);
    let mut glyphs = Vec::new();
    let mut style: Rc<str> = Rc::from("");
    let mut rest = styled.as_str();
    while let Some(character) = rest.chars().next() {
        if rest.starts_with(STYLE_START)
            && let Some(end) = rest.find('m')
        {
            let code = &rest[..=end];
            style = if code == STYLE_END { Rc::from("") } else { Rc::from(format!("{style}{code}")) };
            rest = &rest[code.len()..];
        } else {
            glyphs.push(Glyph { character, style: style.clone(), has_caret: false });
            rest = &rest[character.len_utf8()..];
        }
    }
    glyphs
}

/// Each style ends within the text, so that a row can be left out without changing the colour of the next.
pub fn write(glyphs: &[Glyph]) -> String {
    let mut out = String::new();
    for run in glyphs.chunk_by(|one, next| one.style == next.style) {
        let style = &run[0].style;
        let end = if style.is_empty() { "" } else { STYLE_END };
        out += &format!("{style}{}{end}", characters(run));
    }
    out
}

pub fn characters(glyphs: &[Glyph]) -> String {
    glyphs.iter().map(|glyph| glyph.character).collect()
}

pub fn columns(glyphs: &[Glyph]) -> usize {
    glyphs.iter().map(Glyph::columns).sum()
}

pub fn spaces(count: usize) -> Vec<Glyph> {
    vec![Glyph::plain(' '); count]
}

pub fn leading_spaces(glyphs: &[Glyph]) -> usize {
    glyphs.iter().take_while(|glyph| glyph.is_space()).count()
}

/// How many of the first `glyphs` fit in `width` columns.
pub fn count_within(glyphs: &[Glyph], width: usize) -> usize {
    let mut used = 0;
    for (index, glyph) in glyphs.iter().enumerate() {
        used += glyph.columns();
        if used > width {
            return index;
        }
    }
    glyphs.len()
}

/// `glyphs`, with an ellipsis in place of what goes past `width` columns.
pub fn cut(glyphs: &[Glyph], width: usize) -> Vec<Glyph> {
    if columns(glyphs) <= width {
        return glyphs.to_vec();
    }
    let kept = count_within(glyphs, width.saturating_sub(1));
    let mut row = glyphs[..kept].to_vec();
    row.push(Glyph::plain('…'));
    row
}
