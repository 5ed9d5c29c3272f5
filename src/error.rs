//! Faults of the grader or of its input. A student's failure is never one of these.

use std::fmt::{self, Display};
use std::io;
use std::ops::Range;
use std::path::Path;
use std::process::ExitCode;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use crate::console;
use crate::language::say;

pub type Result<T, E = Error> = std::result::Result<T, E>;

const EXIT_CODE: u8 = 2;
/// How like an unknown name a known one must be, from 0 to 1, to be suggested.
const LIKENESS: f32 = 0.7;

/// A message that names the cause and the place.
#[derive(Debug, Clone)]
pub struct Error(String);

impl Error {
    pub fn new(message: impl Into<String>) -> Error {
        Error(message.into())
    }

    /// For `map_err`: "cannot `verb` `path`".
    pub fn io(verb: &str, path: &Path) -> impl FnOnce(io::Error) -> Error {
        move |cause| Error(format!("cannot {verb} {}: {cause}", path.display()))
    }

    /// A message above an excerpt of `text`, which starts at `first_line`, with `span` marked.
    pub fn marked(path: &str, first_line: usize, text: &str, span: Range<usize>, message: &str) -> Error {
        let mark = AnnotationKind::Primary.span(span);
        let excerpt = Snippet::source(text).path(path).line_start(first_line).annotation(mark);
        let report = [Level::ERROR.no_name().primary_title(message).element(excerpt)];
        Error(Renderer::styled().render(&report))
    }

    /// Prints the message, and gives the exit code that goes with it.
    pub fn exit(self) -> ExitCode {
        let red = anstyle::AnsiColor::Red.on_default().bold();
        // `{red}` turns the colour on, and `{red:#}` turns it off.
        console::eprint(&say!("{red}error{red:#}: {self}\n", "{red}erreur{red:#} : {self}\n"));
        ExitCode::from(EXIT_CODE)
    }
}

impl Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

/// The end of a message about an unknown name: the closest known one, or all of them.
pub fn suggest<'a>(unknown: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let known: Vec<&str> = known.into_iter().collect();
    let best_matches = similar::get_close_matches(unknown, &known, 1, LIKENESS);
    if let Some(closest) = best_matches.first() {
        say!("did you mean `{closest}`?", "vouliez-vous dire `{closest}` ?")
    } else if known.is_empty() {
        say!("there are none", "il n'y en a pas")
    } else {
        say!("expected one of: {}", "choix possibles : {}", known.join(", "))
    }
}
