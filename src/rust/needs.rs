//! The other files that a file asks for, by `mod`, `#[path]` and the `include` macros.

use super::tokens;

/// Inline modules nested deeper than this add nothing to a path.
const NESTING: usize = 32;

/// A path within the submission.
pub enum Need {
    /// `mod name;`, as a path without `.rs` or `/mod.rs`.
    Module(String),
    Code(String),
    Data(String),
}

/// What `text` asks for, given that it lies in the folder `beside` and has its modules in `folder`.
pub fn needs(text: &str, beside: &str, folder: &str) -> Vec<Need> {
    let words = tokens::words(text);
    let (mut needs, mut depth, mut attribute) = (Vec::new(), 0, None);
    // The inline modules that are open, each with the depth of braces outside it.
    let mut inline: Vec<(i32, &str)> = Vec::new();
    for start in 0..words.len() {
        let within =
            || folder.to_owned() + &String::from_iter(inline.iter().flat_map(|(_, name)| [name, "/"]));
        let file = |literal| resolve(beside, unquote(literal)?);
        match words[start..] {
            ["{", ..] => depth += 1,
            ["}", ..] => {
                depth -= 1;
                inline.pop_if(|(outside, _)| *outside == depth);
            }
            ["[", "path", "=", literal, ..] => attribute = unquote(literal),
            ["mod", name, "{", ..] if inline.len() < NESTING => {
                inline.push((depth, attribute.take().unwrap_or(name.trim_start_matches("r#"))));
            }
            ["mod", name, ";", ..] => needs.extend(match attribute.take() {
                Some(path) if inline.is_empty() => resolve(beside, path).map(Need::Code),
                Some(path) => resolve(&within(), path).map(Need::Code),
                None => resolve(&within(), name.trim_start_matches("r#")).map(Need::Module),
            }),
            ["include", "!", _, literal, ..] => needs.extend(file(literal).map(Need::Code)),
            ["include_str" | "include_bytes", "!", _, literal, ..] => {
                needs.extend(file(literal).map(Need::Data))
            }
            _ => {}
        }
    }
    needs
}

/// What a string literal holds, escapes aside.
fn unquote(literal: &str) -> Option<&str> {
    literal.trim_start_matches('r').trim_matches('#').strip_prefix('"')?.strip_suffix('"')
}

/// Where `path` leads from `folder`, unless that is outside the submission.
fn resolve(folder: &str, path: &str) -> Option<String> {
    let mut steps = Vec::new();
    for step in folder.split('/').chain(path.split('/')) {
        match step {
            "" | "." => {}
            ".." => _ = steps.pop()?,
            _ => steps.push(step),
        }
    }
    (!path.starts_with('/')).then(|| steps.join("/"))
}
