//! Tells where the arms of a `match` are, even when a comma is missing between two.

use std::ops::Range;

use super::parts::{ARROW_TOKENS, Arm, Outline};

/// The arms in `block`, which is what some braces hold. There is none unless they are those of a `match`.
pub fn arms_in(outline: &Outline<'_>, block: Range<usize>) -> Vec<Arm> {
    let arrows: Vec<usize> = outline.outermost(block.clone()).filter(|&at| outline.is_arrow(at)).collect();
    let mut arms = Vec::new();
    let mut start = block.start;
    for (rank, &arrow) in arrows.iter().enumerate() {
        let guard = outline.outermost(start..arrow).find(|&at| outline.word(at) == "if").unwrap_or(arrow);
        // The last arm takes the rest of the block. Any other stops short of the next arrow.
        let mut arm = Arm { span: start..block.end, guard, arrow, lacks_comma: false };
        if let Some(&next_arrow) = arrows.get(rank + 1) {
            let between = arrow + ARROW_TOKENS..next_arrow;
            let separated = end_by_punctuation(outline, between.clone());
            arm.lacks_comma = separated.is_none();
            arm.span.end = separated.unwrap_or_else(|| end_by_layout(outline, between));
        }
        start = arm.span.end;
        arms.push(arm);
    }
    arms
}

/// Where an arm ends, in what lies `between` two arrows: after a comma, or after a block, which needs none.
fn end_by_punctuation(outline: &Outline<'_>, between: Range<usize>) -> Option<usize> {
    let commas = outline.outermost(between.clone()).filter(|&at| outline.word(at) == ",");
    if let Some(comma) = commas.last() {
        return Some(comma + 1);
    }
    let first_word = outline.word(between.start);
    if !matches!(first_word, "{" | "match" | "if" | "loop" | "while" | "for" | "unsafe") {
        return None;
    }
    let block = outline.outermost(between).find(|&at| opens_last_block(outline, at))?;
    Some(outline.after(block))
}

/// An expression goes on after braces that are followed by `else`, by the `=` of an `if let`, or by a block.
fn opens_last_block(outline: &Outline<'_>, at: usize) -> bool {
    let next_word = outline.word(outline.after(at));
    outline.word(at) == "{" && !matches!(next_word, "else" | "=" | "{")
}

/// Where nothing separates two arms, the next one starts on the last line that can start a pattern.
fn end_by_layout(outline: &Outline<'_>, between: Range<usize>) -> usize {
    let starts_pattern = |&at: &usize| outline.starts_line(at) && !matches!(outline.word(at), "|" | "if");
    outline.outermost(between.clone()).filter(starts_pattern).last().unwrap_or(between.start)
}
