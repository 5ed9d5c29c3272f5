//! Breaks a long term into indented lines, at its brackets. It works on the text, in either notation.

pub const WIDTH: usize = 96;
/// Deeper parts are not indented further.
const DEEPEST: usize = 56;
/// Items up to this long share lines.
const SHORT: usize = 24;

enum Node<'a> {
    /// A space may be a line break here.
    Words(&'a str),
    /// A string or a character.
    Literal(&'a str),
    /// Its whole text, and its items. Each ends with its separator, and the last with the closing bracket.
    Brackets(&'a str, Vec<Vec<Node<'a>>>),
}

pub fn layout(term: &str) -> String {
    if term.chars().count() <= WIDTH {
        return term.to_owned();
    }
    let (mut page, mut rest) = (Page::default(), term);
    while !rest.is_empty() {
        page.item(&item(&mut rest, 0), 0);
    }
    page.text
}

/// Reads as far as a separator or a closing bracket.
fn item<'a>(rest: &mut &'a str, depth: usize) -> Vec<Node<'a>> {
    let mut nodes = Vec::new();
    while let Some(first) = rest.chars().next() {
        let (start, mut take) = (*rest, |length: usize| {
            let taken;
            (taken, *rest) = rest.split_at(length);
            taken
        });
        match first {
            '{' if start.starts_with("{|") => {
                nodes.push(Node::Words(take(start.find("|}").map_or(start.len(), |at| at + 2))))
            }
            '"' | '\'' => nodes.push(Node::Literal(take(literal_length(start, first)))),
            '(' | '[' | '{' if depth < crate::term::MAX_DEPTH => {
                take(1);
                let mut items = Vec::new();
                while !rest.is_empty() && !items.last().is_some_and(|last: &Vec<Node<'_>>| is_closing(last)) {
                    items.push(item(rest, depth + 1));
                }
                nodes.push(Node::Brackets(&start[..start.len() - rest.len()], items));
            }
            ')' | ']' | '}' | ',' | ';' => {
                nodes.push(Node::Literal(take(1)));
                break;
            }
            _ => {
                let mut ends = start.char_indices().skip(1).filter(|(_, c)| "()[]{},;\"'".contains(*c));
                nodes.push(Node::Words(take(ends.next().map_or(start.len(), |(at, _)| at))));
            }
        }
    }
    nodes
}

fn is_closing(item: &[Node<'_>]) -> bool {
    matches!(item.last(), Some(Node::Literal(")" | "]" | "}")))
}

fn literal_length(text: &str, quote: char) -> usize {
    let mut is_escaped = false;
    let is_end = |(_, c): &(usize, char)| {
        let is_end = *c == quote && !is_escaped;
        is_escaped = *c == '\\' && !is_escaped;
        is_end
    };
    text.char_indices().skip(1).find(is_end).map_or(text.len(), |(at, _)| at + 1)
}

fn width(item: &[Node<'_>]) -> usize {
    let text =
        |(Node::Words(text) | Node::Literal(text) | Node::Brackets(text, _)): &Node<'_>| text.chars().count();
    item.iter().map(text).sum()
}

#[derive(Default)]
struct Page {
    text: String,
    column: usize,
    indent: usize,
}

impl Page {
    fn item(&mut self, item: &[Node<'_>], indent: usize) {
        for node in item {
            let size = width(std::slice::from_ref(node));
            match node {
                Node::Words(words) if self.column + size > WIDTH => {
                    words.split_inclusive(' ').for_each(|word| self.fill(word, indent + 2))
                }
                Node::Brackets(whole, items)
                    if indent + 2 + size > WIDTH || self.column + size > WIDTH && size > SHORT =>
                {
                    self.write(&whole[..1]);
                    let are_short = items.iter().all(|item| width(item) <= SHORT);
                    for item in items {
                        if !are_short || self.column + width(item) > WIDTH {
                            self.new_line(indent + 2);
                        }
                        self.item(item, indent + 2);
                    }
                }
                Node::Brackets(text, _) => self.fill(text, indent + 2),
                Node::Words(text) | Node::Literal(text) => self.write(text),
            }
        }
    }

    fn fill(&mut self, word: &str, indent: usize) {
        if self.column + word.chars().count() > WIDTH && self.column > self.indent {
            self.new_line(indent);
        }
        self.write(word);
    }

    fn write(&mut self, text: &str) {
        let text = if self.column == self.indent { text.trim_start() } else { text };
        self.text += text;
        self.column += text.chars().count();
    }

    fn new_line(&mut self, indent: usize) {
        self.text.truncate(self.text.trim_end().len());
        (self.column, self.indent) = (indent.min(DEEPEST), indent.min(DEEPEST));
        self.text += &format!("\n{:1$}", "", self.indent);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_spaces_change_and_no_line_stays_long() {
        let tree = (0..30).fold("[]".to_owned(), |inner, n| {
            format!("[Node (R{n}, \"a, (b\", {{| x + ({n}) |}}, {inner})]")
        });
        let quotation = format!("run [] {{| {} |}}", "add; ".repeat(90));
        for term in [&tree, &tree[..500], &quotation, &format!("f(&[{}')'])", "1, ".repeat(90))] {
            let lines = layout(term);
            assert_eq!(lines.replace([' ', '\n'], ""), term.replace(' ', ""));
            assert!(lines.lines().all(|line| line.chars().count() < WIDTH + 2 * 30), "{lines}");
        }
        assert!(
            layout(&tree).starts_with("[\n  Node (\n    R29,\n    \"a, (b\",\n    {| x + (29) |},\n    [\n")
        );
    }
}
