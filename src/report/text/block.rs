//! Text in parts, of which a small screen keeps the most important.

use crate::console::wrap;

/// The most important comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Importance {
    /// rustc's first error, or the diagnosis.
    Cause,
    /// The case that fails, and what came of it.
    Evidence,
    Rule,
    /// The tallies and the next step.
    Standing,
    /// The student's own tests, and the files that they should not have changed.
    Notice,
    /// What narrows a fault down: its step, its lines of code, its prints, rustc's help.
    Clue,
    Detail,
    Spacing,
}

/// Some whole lines.
pub struct TextBlock {
    pub importance: Importance,
    pub text: String,
}

/// Rows are given out in turns, so that one long block does not push the other important ones off the screen.
#[derive(Clone, Copy)]
enum Turn {
    Glimpse,
    Gist,
    Whole,
}

impl Importance {
    pub fn block(self, text: impl Into<String>) -> TextBlock {
        TextBlock { importance: self, text: text.into() }
    }

    /// How many rows a block may have at the end of `turn`.
    fn most_rows(self, turn: Turn) -> usize {
        match (turn, self) {
            (Turn::Whole, _) => usize::MAX,
            (_, Importance::Clue | Importance::Detail | Importance::Spacing) => 0,
            (Turn::Glimpse, Importance::Cause) => 4,
            (Turn::Glimpse, _) => 1,
            (Turn::Gist, Importance::Cause) => 8,
            (Turn::Gist, _) => 3,
        }
    }
}

pub fn joined(blocks: &[TextBlock]) -> String {
    blocks.iter().map(|block| block.text.as_str()).collect()
}

/// What a screen has room for.
pub struct Fitted {
    pub rows: Vec<String>,
    /// Whether nothing but blank lines was left out.
    pub is_whole: bool,
}

/// A block on its rows, of which the first are `shown`.
struct Allotment {
    importance: Importance,
    rows: Vec<String>,
    shown: usize,
}

/// The `blocks` in their own order, on at most `height` rows of `width` columns.
pub fn fitted(blocks: &[TextBlock], width: usize, height: usize) -> Fitted {
    let mut allotments = Vec::new();
    for block in blocks.iter().filter(|block| !block.text.is_empty()) {
        let rows = wrap::rows(block.text.trim_end_matches('\n'), width);
        allotments.push(Allotment { importance: block.importance, rows, shown: 0 });
    }
    allot(&mut allotments, height);

    let mut fitted = Fitted { rows: Vec::new(), is_whole: true };
    for Allotment { importance, mut rows, shown } in allotments {
        if shown < rows.len() {
            rows.truncate(shown);
            if let Some(last) = rows.last_mut() {
                *last = wrap::with_ellipsis(last, width);
            }
            if importance != Importance::Spacing {
                fitted.is_whole = false;
            }
        }
        fitted.rows.extend(rows);
    }
    fitted
}

/// Each row goes to the most important block that wants one. Of equally important ones, the shortest gets it.
fn allot(allotments: &mut [Allotment], height: usize) {
    let mut room = height;
    for turn in [Turn::Glimpse, Turn::Gist, Turn::Whole] {
        while room > 0 {
            let wanting = allotments.iter_mut().filter(|allotment| allotment.wants_a_row(turn));
            let neediest = wanting.min_by_key(|allotment| (allotment.importance, allotment.shown));
            let Some(neediest) = neediest else { break };
            neediest.shown += 1;
            room -= 1;
        }
    }
}

impl Allotment {
    fn wants_a_row(&self, turn: Turn) -> bool {
        self.shown < self.rows.len() && self.shown < self.importance.most_rows(turn)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_block_is_shortened_and_a_detail_is_dropped() {
        let blocks = [
            Importance::Detail.block("hint\n"),
            Importance::Evidence.block("call\n".repeat(50)),
            Importance::Evidence.block("actual\n"),
            Importance::Standing.block("next\n"),
        ];
        let small = fitted(&blocks, 20, 4);
        assert_eq!(small.rows, ["call", "call …", "actual", "next"]);
        assert!(!small.is_whole);
        assert!(fitted(&blocks, 20, 53).is_whole);
    }
}
