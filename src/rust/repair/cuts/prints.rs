//! Leaves out a broken print, at no cost.

use std::ops::Range;

use crate::rust::outline::{Outline, Statement};
use crate::rust::repair::edit::Edit;
use crate::rust::repair::repaired::{Action, Repairs};
use crate::rust::tokens::Kind;

/// The methods that are taken to change nothing. Any other call might.
const ONLY_READ: [&str; 8] = ["len", "is_empty", "clone", "to_string", "iter", "chars", "get", "join"];

/// `None` unless `statement` is one print, whose output is not graded.
///
/// The arguments that may change a value are still evaluated: `println!("{}", v.pop());` becomes `_ = (&(v.pop()),);`.
pub fn leave_out(outline: &Outline<'_>, statement: &Statement, allowed: Repairs) -> Option<Edit> {
    let Range { start, end } = statement.span;
    let has_semicolon = outline.word(end - 1) == ";";
    let is_free = match outline.word(start) {
        "print" | "println" => allowed != Repairs::AllButStdout,
        "eprint" | "eprintln" => true,
        // Without a `;`, it gives its block a value.
        "dbg" => has_semicolon,
        _ => false,
    };
    let open = if outline.word(start + 1) == "!" { start + 2 } else { start + 1 };
    let end_of_call = if has_semicolon { end - 1 } else { end };
    if !is_free || outline.after(open) != end_of_call {
        return None;
    }
    let mut kept = String::new();
    for argument in arguments(outline, outline.inside(open)) {
        if argument.clone().any(|at| may_have_effect(outline, at)) {
            kept += &format!("&({}),", &outline.text[outline.bytes(&argument)]);
        }
    }
    let text = if kept.is_empty() { kept } else { format!("_ = ({kept});") };
    Some(Edit::replace(outline.bytes(&statement.span), text, Action::PrintRemoved))
}

fn arguments(outline: &Outline<'_>, list: Range<usize>) -> Vec<Range<usize>> {
    let mut arguments = Vec::new();
    let mut start = list.start;
    for comma in outline.outermost(list.clone()).filter(|&at| outline.word(at) == ",") {
        arguments.push(start..comma);
        start = comma + 1;
    }
    arguments.push(start..list.end);
    arguments
}

/// Whether the token `at` starts a call or a block, or may leave the function.
fn may_have_effect(outline: &Outline<'_>, at: usize) -> bool {
    let previous = outline.tokens[at - 1];
    match outline.word(at) {
        "(" => {
            // A `!` ends the name of a macro, and a `>` that of a call such as `sum::<u8>()`.
            let is_call = previous.kind == Kind::Word || matches!(previous.text, "!" | ">" | ")");
            is_call && !ONLY_READ.contains(&previous.text)
        }
        word => matches!(word, "?" | "{" | "return"),
    }
}
