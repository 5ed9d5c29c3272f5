//! Tells where the arms of a `match` are, even when a comma is missing or other text stands between two.

use std::ops::Range;

use super::parts::{ARROW_TOKENS, Arm, Outline};
use super::statements::end_of_block_expression;

/// The arms in `block`, which is what some braces hold. There is none unless they are those of a `match`.
pub fn arms_in(outline: &Outline<'_>, block: Range<usize>) -> Vec<Arm> {
    let arrows: Vec<usize> = outline.outermost(block.clone()).filter(|&at| outline.is_arrow(at)).collect();
    let mut arms = Vec::new();
    let mut previous_end = block.start;
    for (rank, &arrow) in arrows.iter().enumerate() {
        let body = arrow + ARROW_TOKENS;
        let end = match arrows.get(rank + 1) {
            Some(&next_arrow) => end_before_next_arm(outline, body..next_arrow),
            None => end_of_line_or_block(outline, body..block.end).unwrap_or(block.end),
        };
        let guard = outline.find_outermost(previous_end..arrow, "if").unwrap_or(arrow);
        let start = start_of_pattern(outline, previous_end..guard);
        arms.push(Arm { span: start..end, guard, arrow });
        previous_end = end;
    }
    arms
}

/// The parts of `block` that none of its `arms` holds.
pub fn loose_text(arms: &[Arm], block: Range<usize>) -> Vec<Range<usize>> {
    let Some(last) = arms.last() else { return Vec::new() };
    let mut gaps = Vec::new();
    let mut start = block.start;
    for arm in arms {
        gaps.push(start..arm.span.start);
        start = arm.span.end;
    }
    gaps.push(last.span.end..block.end);
    gaps.retain(|gap| !gap.is_empty());
    gaps
}

/// Where an arm ends, in what lies `between` two arrows.
fn end_before_next_arm(outline: &Outline<'_>, between: Range<usize>) -> usize {
    if let Some(end) = end_of_line_or_block(outline, between.clone()) {
        return end;
    }
    let commas = outline.outermost(between.clone()).filter(|&at| outline.word(at) == ",");
    if let Some(comma) = commas.last() {
        return comma + 1;
    }
    end_of_block_expression(outline, between.clone()).unwrap_or_else(|| start_of_pattern(outline, between))
}

/// The end of the arm whose body starts `range`, if a line ends there: after a block, or after a comma.
fn end_of_line_or_block(outline: &Outline<'_>, range: Range<usize>) -> Option<usize> {
    if let Some(end) = end_of_block_expression(outline, range.clone())
        && outline.word(end) != ","
        && outline.starts_line(end)
    {
        return Some(end);
    }
    let is_comma_at_line_end = |&at: &usize| outline.word(at) == "," && outline.starts_line(at + 1);
    let comma = outline.outermost(range).find(is_comma_at_line_end)?;
    Some(comma + 1)
}

/// Where the pattern at the end of `range` starts. That is on the last line, unless that line goes on from the one
/// before it, as `| None` does.
fn start_of_pattern(outline: &Outline<'_>, range: Range<usize>) -> usize {
    let mut start = range.start;
    for at in outline.outermost(range) {
        let has_attribute = outline.word(start) == "#";
        let goes_on = matches!(outline.word(at), "|" | "if") || outline.word(at - 1) == "|";
        if outline.starts_line(at) && !goes_on && !has_attribute {
            start = at;
        }
    }
    start
}
