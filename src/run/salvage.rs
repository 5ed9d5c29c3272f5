//! Makes a program out of a crate whose errors all lie inside functions, by stubbing those.
//!
//! It reads tokens, not syntax, so that a syntax error inside a body is an error like any other.
//! No edit adds or removes a line: every message keeps its original line.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use serde::Deserialize;

use super::compiler::{Compiler, Program, Refusal};
use super::source::Source;
use crate::error::Result;

/// rustc reports errors phase by phase, and a stub lets it reach the next.
const ROUNDS: usize = 6;
/// Code nested deeper than this is stubbed with the function that holds it.
const NESTING: usize = 200;

#[derive(Deserialize)]
struct Diagnostic {
    level: String,
    message: String,
    code: Option<Code>,
    spans: Vec<Span>,
    rendered: String,
}

#[derive(Deserialize)]
struct Code {
    code: String,
}

#[derive(Deserialize)]
struct Span {
    file_name: String,
    byte_start: usize,
    byte_end: usize,
    is_primary: bool,
    expansion: Option<Box<Expansion>>,
}

#[derive(Deserialize)]
struct Expansion {
    span: Span,
}

/// Ordered by place, and of two that start together the outer one first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Edit {
    start: usize,
    end: std::cmp::Reverse<usize>,
    text: String,
}

/// What could be built, and rustc's messages about the rest.
pub fn salvage(compiler: &Compiler, source: &Source, sandboxed: bool) -> Result<Option<(Program, String)>> {
    let (mut source, mut shown, mut seen) = (source.clone(), String::new(), BTreeSet::new());
    for _ in 0..ROUNDS {
        let json = match compiler.check(&source, &["--error-format=json"], sandboxed)? {
            Ok(()) => {
                return Ok(compiler.submission(&source, sandboxed)?.ok().map(|program| (program, shown)));
            }
            Err(Refusal::Errors(json)) => json,
            Err(_) => break,
        };
        let diagnostics = json.lines().filter_map(|line| serde_json::from_str::<Diagnostic>(line).ok());
        let errors: Vec<_> =
            diagnostics.filter(|found| found.level == "error" && !found.spans.is_empty()).collect();
        for error in
            errors.iter().filter(|error| seen.insert(error.rendered.lines().take(2).collect::<String>()))
        {
            shown += &error.rendered;
        }
        let repaired = repair(&mut source, &errors, compiler);
        // The lexer keeps every text that it has read.
        proc_macro2::extra::invalidate_current_thread_spans();
        if repaired.is_none() {
            break;
        }
    }
    Ok(None)
}

/// `None` when an error lies outside every function.
fn repair(source: &mut Source, errors: &[Diagnostic], compiler: &Compiler) -> Option<()> {
    let mut by_file: BTreeMap<String, Vec<(&Diagnostic, &Span)>> = BTreeMap::new();
    for error in errors {
        let mut span = error.spans.iter().find(|span| span.is_primary)?;
        while let Some(expansion) = &span.expansion {
            span = &expansion.span;
        }
        by_file
            .entry(span.file_name.trim_start_matches("./").replace('\\', "/"))
            .or_default()
            .push((error, span));
    }
    for (file, errors) in by_file {
        let bytes = source.files.get_mut(&file)?;
        let mut text = String::from_utf8(bytes.clone()).ok()?;
        let outline = Outline::of(&text)?;
        let edits = errors.iter().map(|(error, span)| outline.edit(&text, error, span, compiler));
        let mut edits: Vec<Edit> = edits.collect::<Option<BTreeSet<_>>>()?.into_iter().collect();
        edits.dedup_by(|inner, outer| inner.start < outer.end.0);
        for edit in edits.iter().rev() {
            text.replace_range(edit.start..edit.end.0, &edit.text);
        }
        *bytes = text.into();
    }
    Some(())
}

/// Where the functions and the braces of a file are.
#[derive(Default)]
struct Outline {
    functions: Vec<Function>,
    blocks: Vec<Block>,
}

struct Function {
    name: String,
    /// From `fn` to the body or the `;`.
    head: Range<usize>,
    body: Option<Range<usize>>,
}

struct Block {
    braces: Range<usize>,
    /// Another arm may follow without a comma.
    ends_cleanly: bool,
}

impl Outline {
    fn of(text: &str) -> Option<Outline> {
        let mut outline = Outline::default();
        outline.read(text.parse().ok()?, 0);
        Some(outline)
    }

    fn read(&mut self, tokens: TokenStream, depth: usize) {
        let (mut keyword, mut open): (Option<usize>, Option<(String, usize)>) = (None, None);
        for token in tokens {
            let range = token.span().byte_range();
            let braces = matches!(&token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace);
            if let (Some(start), TokenTree::Ident(name)) = (keyword.take(), &token) {
                open = Some((name.to_string(), start));
            } else if matches!(&token, TokenTree::Ident(word) if word == "fn") {
                keyword = Some(range.start);
            } else if (braces || is(&token, ';'))
                && let Some((name, start)) = open.take()
            {
                self.functions.push(Function {
                    name,
                    head: start..range.start,
                    body: braces.then(|| range.clone()),
                });
            }
            if let TokenTree::Group(group) = token
                && depth < NESTING
            {
                if braces {
                    let ends_cleanly = group.stream().into_iter().last().is_none_or(|last| is(&last, ','));
                    self.blocks.push(Block { braces: range, ends_cleanly });
                }
                self.read(group.stream(), depth + 1);
            }
        }
    }

    fn edit(&self, text: &str, error: &Diagnostic, span: &Span, compiler: &Compiler) -> Option<Edit> {
        let edit =
            |range: Range<usize>, text| Edit { start: range.start, end: std::cmp::Reverse(range.end), text };
        // The span of these two errors ends where the braces to fill are about to open.
        let block = self.blocks.iter().find(|block| block.braces.start >= span.byte_end);
        let block = block.filter(|block| text[span.byte_end..block.braces.start].trim().is_empty());
        match (error.code.as_ref().map(|code| code.code.as_str()), block) {
            (Some("E0004"), Some(Block { braces, ends_cleanly })) => {
                let comma = if *ends_cleanly { "" } else { "," };
                Some(edit(braces.end - 1..braces.end, format!("{comma} _ => todo!() }}")))
            }
            (Some("E0046"), Some(Block { braces, .. })) => {
                let (sheet, api) = compiler.api();
                let missing = |function: &&Function| error.message.contains(&format!("`{}`", function.name));
                let stub = |function: &Function| {
                    format!("{} {{ todo!() }} ", api[function.head.clone()].replace('\n', " "))
                };
                let stubs: String = Outline::of(api)?.functions.iter().filter(missing).map(stub).collect();
                let text = format!("{stubs}}} use ::{sheet}::*;");
                (!stubs.is_empty()).then(|| edit(braces.end - 1..braces.end, text))
            }
            _ => {
                // An empty body, or a `;` too many, is reported at the type that it should have had.
                let reach = |function: &Function, body: &Range<usize>| match &error.code {
                    Some(Code { code }) if code == "E0308" => function.head.start..body.end,
                    _ => body.clone(),
                };
                let bodies =
                    self.functions.iter().filter_map(|function| Some((function, function.body.as_ref()?)));
                let (_, body) = bodies.rev().find(|(function, body)| {
                    let stubbed = text[(*body).clone()].starts_with("{ todo!() \n")
                        || text[(*body).clone()] == *"{ todo!() }";
                    reach(function, body).contains(&span.byte_start) && !stubbed
                })?;
                let lines = "\n".repeat(text[body.clone()].matches('\n').count());
                Some(edit(body.clone(), format!("{{ todo!() {lines}}}")))
            }
        }
    }
}

fn is(token: &TokenTree, mark: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == mark)
}
