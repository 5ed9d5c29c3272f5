//! Leaves out a broken print, at no cost.

use std::ops::Range;

use crate::rust::outline::{Outline, Statement};
use crate::rust::repair::edit::Edit;
use crate::rust::repair::repaired::{Action, Repairs};
use crate::rust::tokens::Kind;

/// The methods that are taken to change nothing. Any other call might.
const ONLY_READ: [&str; 8] = ["len", "is_empty", "clone", "to_string", "iter", "chars", "get", "join"];

/// How an argument that is kept starts.
const KEPT: &str = "_ = (&(";

/// `None` unless `statement` is one print whose output is not graded, or what is left of one.
///
/// The arguments are still evaluated, since they may panic or change a value: `println!("{}", v[0]);` becomes
/// `_ = (&(v[0]),);`. If that does not compile either, the next round leaves it out, unless it may have an effect.
pub fn leave_out(outline: &Outline<'_>, statement: &Statement, allowed: Repairs) -> Option<Edit> {
    let bytes = outline.bytes(&statement.span);
    if outline.text[bytes.clone()].starts_with(KEPT) {
        let has_effect = statement.span.clone().any(|at| may_have_effect(outline, at));
        let edit = Edit { listed_at: None, ..Edit::delete(bytes, Action::PrintRemoved) };
        return if has_effect { None } else { Some(edit) };
    }
    let open = free_print(outline, statement, allowed)?;
    let mut kept = String::new();
    for argument in arguments(outline, outline.inside(open)) {
        let is_literal = argument.clone().all(|at| outline.tokens[at].kind == Kind::Literal);
        if !is_literal {
            kept += &format!("{KEPT}{}),);", &outline.text[outline.bytes(&argument)]);
        }
    }
    Some(Edit::replace(bytes, kept, Action::PrintRemoved))
}

/// The place of the bracket that opens its arguments, if `statement` is one print whose output is not graded.
fn free_print(outline: &Outline<'_>, statement: &Statement, allowed: Repairs) -> Option<usize> {
    let Range { start, end } = statement.span;
    let has_semicolon = outline.word(end - 1) == ";";
    let is_free = match outline.word(start) {
        "print" | "println" => allowed != Repairs::AllButStdout,
        "eprint" | "eprintln" => true,
        // Without a `;`, it gives its block a value.
        "dbg" => has_semicolon,
        _ => false,
    };
    let open = outline.start_of_arguments(start);
    let end_of_call = if has_semicolon { end - 1 } else { end };
    if is_free && outline.after(open) == end_of_call { Some(open) } else { None }
}

/// The arguments in `list`. Each is without its name, if it is written `name = value`.
fn arguments(outline: &Outline<'_>, list: Range<usize>) -> Vec<Range<usize>> {
    let mut arguments = Vec::new();
    let mut start = list.start;
    for comma in outline.outermost(list.clone()).filter(|&at| outline.word(at) == ",") {
        arguments.push(start..comma);
        start = comma + 1;
    }
    arguments.push(start..list.end);
    for argument in &mut arguments {
        let is_named = outline.word(argument.start + 1) == "=" && outline.word(argument.start + 2) != "=";
        if is_named {
            argument.start += 2;
        }
    }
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
