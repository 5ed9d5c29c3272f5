//! A public file that holds the whole solution among other text, as a comment or a code block does.

use super::copies;
use crate::author::layout;
use crate::course::likeness::without_tests;
use crate::files;
use crate::rust::tokens;
use crate::sheet::Material;

/// What starts a line that is commented out or quoted, in Rust, Markdown or TOML.
const LINE_MARKS: [char; 5] = ['/', '*', '!', '>', '#'];

/// The files of a sheet's solution that have code which the starter lacks.
pub struct Solutions {
    files: Vec<SolutionFile>,
}

struct SolutionFile {
    path: String,
    /// Its text, squeezed: with and without its tests, and with and without its comments.
    forms: Vec<String>,
}

impl Solutions {
    pub fn of(material: &Material) -> Solutions {
        let given = starters_code(material);
        let mut files = Vec::new();
        for private in copies::private_files(material) {
            let Some(text) = private.solution() else { continue };
            let untested = without_tests(text);
            let bare = squeezed(&without_comments(&untested));
            // The exercise may be to remove code or to complete a test. The starter's mark then decides.
            if given.iter().any(|code| code.contains(&bare)) {
                continue;
            }
            let forms = vec![squeezed(text), squeezed(&untested), squeezed(&without_comments(text)), bare];
            files.push(SolutionFile { path: private.path.to_owned(), forms });
        }
        Solutions { files }
    }

    pub fn leak(&self, path: &str, text: &str) -> Option<String> {
        let text = squeezed(text);
        let quoted = self.files.iter().find(|file| file.forms.iter().any(|form| text.contains(form)))?;
        Some(format!("{path} holds the whole text of {}, which is private. Take it out", quoted.path))
    }
}

/// The squeezed code of each starter, or of each module that the starter shares with the solution.
fn starters_code(material: &Material) -> Vec<String> {
    let mut paths = layout::lone_starters(material);
    let solution = material.private("solution/");
    for solved in material.paths(solution.clone(), ".rs") {
        paths.push(material.public(&format!("starter/{}", &solved[solution.len()..])));
    }
    let mut code = Vec::new();
    for path in paths {
        if let Some(bytes) = material.files.get(&path) {
            let untested = without_tests(&files::decode_leniently(bytes));
            code.push(squeezed(&without_comments(&untested)));
        }
    }
    code
}

/// Each token stays on a line with the same neighbours.
fn without_comments(text: &str) -> String {
    let mut code = String::new();
    let mut line = 0;
    for token in tokens::lex(text) {
        code.push(if token.line == line { ' ' } else { '\n' });
        code += token.text;
        line = token.line;
    }
    code
}

/// `text` without spaces, commas, the marks that start a line and the comments that end one.
/// Both `f(a, b) // why` and `//   f(a,b)` give `f(ab)`.
fn squeezed(text: &str) -> String {
    let mut out = String::new();
    for line in text.lines() {
        let unmarked = line.trim_start_matches(|c: char| c.is_whitespace() || LINE_MARKS.contains(&c));
        let code = unmarked.split("//").next().unwrap_or_default();
        out.extend(code.chars().filter(|c| !c.is_whitespace() && *c != ','));
    }
    out
}
