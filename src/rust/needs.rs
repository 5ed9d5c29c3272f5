//! The other files that a file asks for, by `mod`, `#[path]` and the `include` macros.

use rustc_literal_escaper::unescape_str;

use super::pairing::{BRACES, Pairing};
use super::tokens;

/// Inline modules nested deeper than this add nothing to a path.
const NESTING: usize = 32;

/// A path within the submission.
pub enum Need {
    /// `mod name;`, as a path without `.rs` or `/mod.rs`.
    Module(String),
    /// The file of a `#[path]` or an `include!`.
    Code(String),
    /// The file of an `include_str!` or an `include_bytes!`.
    Data(String),
}

/// What `text` asks for, given that it lies in `folder` and has its modules in `module_folder`.
pub fn needs(text: &str, folder: &str, module_folder: &str) -> Vec<Need> {
    let words = tokens::words(text);
    let braces = Pairing::of(0..words.len(), |at| words[at], &[BRACES]);
    let mut scan = NeedScan { folder, module_folder, braces, inline: Vec::new(), path_attribute: None };
    let mut needs = Vec::new();
    for start in 0..words.len() {
        if let Some(need) = scan.step(&words, start) {
            needs.push(need);
        }
    }
    needs
}

/// What is known at one place in a file.
struct NeedScan<'a> {
    folder: &'a str,
    module_folder: &'a str,
    braces: Pairing,
    inline: Vec<InlineModule>,
    /// The value of a `#[path]` that still waits for its `mod`.
    path_attribute: Option<String>,
}

/// A `mod name { … }` that is still open.
struct InlineModule {
    /// The folder that it adds to the paths of the modules inside it.
    folder: String,
    /// The place of its closing brace, if it has one.
    end: Option<usize>,
}

impl NeedScan<'_> {
    /// Takes in the word at `start`, and gives the need that starts there.
    fn step(&mut self, words: &[&str], start: usize) -> Option<Need> {
        self.inline.pop_if(|module| module.end == Some(start));
        match &words[start..] {
            ["[", "path", "=", literal, ..] => self.path_attribute = string_value(literal),
            ["mod", name, "{", ..] if self.inline.len() < NESTING => {
                let folder = self.path_attribute.take().unwrap_or(file_stem(name).to_owned());
                let opening_brace = start + 2;
                self.inline.push(InlineModule { folder, end: self.braces.closer(opening_brace) });
            }
            // A repair can put back a missing `;`, but only if the module's file was taken.
            ["mod", name, ";" | "mod" | "pub" | "use" | "fn", ..] | ["mod", name] => {
                return self.module(name);
            }
            ["include", "!", _bracket, literal, ..] => return self.included(literal).map(Need::Code),
            ["include_str" | "include_bytes", "!", _bracket, literal, ..] => {
                return self.included(literal).map(Need::Data);
            }
            _ => {}
        }
        None
    }

    fn module(&mut self, name: &str) -> Option<Need> {
        let mut within = self.module_folder.to_owned();
        for module in &self.inline {
            within.push_str(&module.folder);
            within.push('/');
        }
        match self.path_attribute.take() {
            // Outside any inline module, rustc reads a `#[path]` from the folder of the file itself.
            Some(path) if self.inline.is_empty() => resolve(self.folder, &path).map(Need::Code),
            Some(path) => resolve(&within, &path).map(Need::Code),
            None => resolve(&within, file_stem(name)).map(Need::Module),
        }
    }

    fn included(&self, literal: &str) -> Option<String> {
        resolve(self.folder, &string_value(literal)?)
    }
}

/// `mod r#type;` is in `type.rs`.
fn file_stem(module: &str) -> &str {
    module.trim_start_matches("r#")
}

/// What a string literal stands for. It is `None` for any other token, and for a literal that rustc refuses.
fn string_value(literal: &str) -> Option<String> {
    if let Some(raw) = literal.strip_prefix('r') {
        let inside = between_quotes(raw.trim_matches('#'))?;
        return Some(inside.to_owned());
    }
    let mut value = String::new();
    let mut is_refused = false;
    unescape_str(between_quotes(literal)?, |_, character| match character {
        Ok(character) => value.push(character),
        Err(error) => is_refused |= error.is_fatal(),
    });
    if is_refused { None } else { Some(value) }
}

fn between_quotes(text: &str) -> Option<&str> {
    text.strip_prefix('"')?.strip_suffix('"')
}

/// Where `path` leads from `folder`, unless that is outside the submission.
fn resolve(folder: &str, path: &str) -> Option<String> {
    if path.starts_with('/') {
        return None;
    }
    let mut steps = Vec::new();
    for step in folder.split('/').chain(path.split('/')) {
        match step {
            "" | "." => {}
            ".." if steps.is_empty() => return None,
            ".." => {
                steps.pop();
            }
            _ => steps.push(step),
        }
    }
    Some(steps.join("/"))
}
