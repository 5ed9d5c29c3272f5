//! Tells where the statements of a block are.

use std::ops::Range;

use super::parts::{Outline, Statement};

const PRINTS: [&str; 5] = ["print", "println", "eprint", "eprintln", "dbg"];
/// With one of these, the arguments of a print may change a value or leave the function.
const EFFECTS: [&str; 9] = ["?", "mut", "return", "pop", "pop_front", "pop_back", "next", "remove", "insert"];

/// The statements in `block`, which is what some braces hold. The fields of a struct's value are none.
pub fn statements_in(outline: &Outline<'_>, block: Range<usize>) -> Vec<Statement> {
    let has = |word: &str| outline.outermost(block.clone()).any(|at| outline.word(at) == word);
    let follows_type = outline.word(block.start - 2).starts_with(char::is_uppercase);
    if follows_type && !has(";") && (has(":") || has(",")) {
        return Vec::new();
    }
    let mut statements = Vec::new();
    let mut start = block.start;
    while start < block.end {
        let end = end_of_statement(outline, start..block.end);
        statements.push(Statement { span: start..end, block_end: block.end });
        start = end;
    }
    statements
}

fn end_of_statement(outline: &Outline<'_>, range: Range<usize>) -> usize {
    if let Some(end) = end_of_block_expression(outline, range.clone())
        && outline.word(end) != ";"
    {
        return end;
    }
    let semicolon = outline.outermost(range.clone()).find(|&at| outline.word(at) == ";");
    semicolon.map_or(range.end, |at| at + 1)
}

/// The end of the code at the start of `range`, if that ends with a block and so needs no `;` or `,`.
pub fn end_of_block_expression(outline: &Outline<'_>, range: Range<usize>) -> Option<usize> {
    let first_word = outline.word(range.start);
    if !matches!(first_word, "{" | "match" | "if" | "loop" | "while" | "for" | "unsafe" | "fn") {
        return None;
    }
    let block = outline.outermost(range).find(|&at| opens_last_block(outline, at))?;
    let end = outline.after(block);
    if matches!(outline.word(end), "." | "?") { None } else { Some(end) }
}

/// An expression goes on after braces that are followed by `else`, by the `=` or `in` of a pattern, or by a block.
fn opens_last_block(outline: &Outline<'_>, at: usize) -> bool {
    let next_word = outline.word(outline.after(at));
    outline.word(at) == "{" && !matches!(next_word, "else" | "=" | "in" | "{")
}

impl Outline<'_> {
    /// Whether `statement` is one print, which leaving out changes no answer.
    pub fn only_prints(&self, statement: &Statement) -> bool {
        let Range { start, end } = statement.span;
        let arguments = if self.word(start + 1) == "!" { start + 2 } else { start + 1 };
        let has_semicolon = self.word(end - 1) == ";";
        let is_alone = self.after(arguments) == if has_semicolon { end - 1 } else { end };
        let gives_value = self.word(start) == "dbg" && !has_semicolon;
        let has_effect = (start..end).any(|at| EFFECTS.contains(&self.word(at)));
        PRINTS.contains(&self.word(start)) && is_alone && !gives_value && !has_effect
    }
}
