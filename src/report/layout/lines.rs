//! Puts the chunks of a term on lines.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::chunks::{Chunk, Element, elements};

/// How many characters a line should have at most.
pub const WIDTH: usize = 96;
/// How far each bracket indents what it holds.
const INDENT_STEP: usize = 2;
/// Deeper parts are not indented further.
const DEEPEST_INDENT: usize = 56;
/// An element of at most this many characters may share its line with others.
const SHORT: usize = 24;

/// With fewer columns than this, a term would have one word a line.
const LEAST_WIDTH: usize = 40;

/// It is [`WIDTH`], but in `cargo lab` on a narrow terminal.
static LINE_WIDTH: AtomicUsize = AtomicUsize::new(WIDTH);

pub fn line_width() -> usize {
    LINE_WIDTH.load(Ordering::Relaxed)
}

/// It holds for the whole process, so it is not for one that also writes reports to files.
pub fn set_line_width(columns: usize) {
    LINE_WIDTH.store(columns.clamp(LEAST_WIDTH, WIDTH), Ordering::Relaxed);
}

/// `term`, broken into indented lines if it is wider than a line. Only white space changes.
pub fn layout(term: &str) -> String {
    if term.chars().count() <= line_width() {
        return term.to_owned();
    }
    let mut breaker = LineBreaker::default();
    for element in elements(term) {
        breaker.element(&element, 0);
    }
    breaker.text
}

#[derive(Default)]
struct LineBreaker {
    text: String,
    /// Where the next character goes.
    column: usize,
    /// The column at which the current line starts.
    margin: usize,
}

impl LineBreaker {
    fn element(&mut self, element: &Element<'_>, indent: usize) {
        for chunk in &element.chunks {
            self.chunk(chunk, indent + INDENT_STEP);
        }
    }

    /// `indent` is for the new lines that the chunk may need.
    fn chunk(&mut self, chunk: &Chunk<'_>, indent: usize) {
        let width = chunk.width();
        match chunk {
            Chunk::Solid(text) => self.write(text),
            Chunk::Words(text) if self.has_room_for(width) => self.write(text),
            Chunk::Words(text) => {
                for word in text.split_inclusive(' ') {
                    self.write_here_or_below(word, indent);
                }
            }
            Chunk::Brackets { text, elements } => {
                // Brackets stay whole if they fit on this line, or if they are short enough to move to
                // the next. In both cases they must also fit after their indent.
                let fits_here = self.has_room_for(width);
                let is_short = width <= SHORT;
                let fits_after_indent = indent + width <= line_width();
                if (fits_here || is_short) && fits_after_indent {
                    self.write_here_or_below(text, indent);
                } else {
                    let opening_bracket = &text[..1];
                    self.write(opening_bracket);
                    // The closing bracket is the last chunk of the last element, and is written with it.
                    self.spread(elements, indent);
                }
            }
        }
    }

    /// Each element starts a line, unless all are short.
    fn spread(&mut self, elements: &[Element<'_>], indent: usize) {
        let share_lines = elements.iter().all(|element| element.width() <= SHORT);
        for element in elements {
            if !share_lines || !self.has_room_for(element.width()) {
                self.new_line(indent);
            }
            self.element(element, indent);
        }
    }

    fn write_here_or_below(&mut self, text: &str, indent: usize) {
        if !self.has_room_for(text.chars().count()) && !self.line_is_empty() {
            self.new_line(indent);
        }
        self.write(text);
    }

    fn write(&mut self, text: &str) {
        let text = if self.line_is_empty() { text.trim_start() } else { text };
        self.text += text;
        self.column += text.chars().count();
    }

    fn new_line(&mut self, indent: usize) {
        self.drop_trailing_spaces();
        self.margin = indent.min(DEEPEST_INDENT).min(line_width() - SHORT);
        self.column = self.margin;
        self.text.push('\n');
        self.text += &" ".repeat(self.margin);
    }

    fn drop_trailing_spaces(&mut self) {
        let length = self.text.trim_end().len();
        self.text.truncate(length);
    }

    fn has_room_for(&self, width: usize) -> bool {
        self.column + width <= line_width()
    }

    fn line_is_empty(&self) -> bool {
        self.column == self.margin
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const LEVELS: usize = 30;

    fn deep_tree() -> String {
        let mut tree = "[]".to_owned();
        for n in 0..LEVELS {
            tree = format!("[Node (R{n}, \"a, (b\", {{| x + ({n}) |}}, {tree})]");
        }
        tree
    }

    #[test]
    fn only_spaces_change_and_no_line_stays_long() {
        let tree = deep_tree();
        let cut_short = &tree[..500];
        let quotation = format!("run [] {{| {} |}}", "add; ".repeat(90));
        let list = format!("f(&[{}')'])", "1, ".repeat(90));
        // The closing brackets, two for each level, all stay on the last line.
        let longest = WIDTH + 2 * LEVELS;
        for term in [&tree, cut_short, &quotation, &list] {
            let lines = layout(term);
            assert_eq!(lines.replace([' ', '\n'], ""), term.replace(' ', ""));
            assert!(lines.lines().all(|line| line.chars().count() < longest), "{lines}");
        }
    }

    #[test]
    fn each_element_of_a_long_bracket_starts_a_line() {
        let start = "[\n  Node (\n    R29,\n    \"a, (b\",\n    {| x + (29) |},\n    [\n";
        assert!(layout(&deep_tree()).starts_with(start));
    }
}
