//! Tells where the statements of a block are.

use std::ops::Range;

use super::parts::{Outline, Statement};
use crate::rust::tokens::Kind;

/// The statements in `block`, which is what some braces hold. The fields of a struct's value are none.
pub fn statements_in(outline: &Outline<'_>, block: Range<usize>) -> Vec<Statement> {
    if holds_fields(outline, &block) {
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

/// Whether `block` is the inside of a value such as `Point { x: 0, y }`.
fn holds_fields(outline: &Outline<'_>, block: &Range<usize>) -> bool {
    let has = |word: &str| outline.find_outermost(block.clone(), word).is_some();
    let open = block.start - 1;
    let follows_type = outline.word(open - 1).starts_with(char::is_uppercase);
    follows_type && !has(";") && (has(":") || has(","))
}

fn end_of_statement(outline: &Outline<'_>, range: Range<usize>) -> usize {
    if let Some(end) = end_of_block_expression(outline, range.clone())
        && outline.word(end) != ";"
    {
        return end;
    }
    if let Some(end) = end_of_call_without_semicolon(outline, range.start) {
        return end;
    }
    let semicolon = outline.find_outermost(range.clone(), ";");
    semicolon.map_or(range.end, |at| at + 1)
}

/// The end of the call at `start`, if its line ends there and the next line starts another statement.
fn end_of_call_without_semicolon(outline: &Outline<'_>, start: usize) -> Option<usize> {
    let open = outline.start_of_arguments(start);
    if outline.tokens[start].kind != Kind::Word || outline.word(open) != "(" {
        return None;
    }
    let end = outline.after(open);
    let next = outline.tokens[end];
    let goes_on = next.kind == Kind::Sign || matches!(next.text, "as" | "in" | "else");
    if outline.starts_line(end) && !goes_on { Some(end) } else { None }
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
