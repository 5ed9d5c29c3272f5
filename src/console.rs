//! Prints styled text, without its styles where they are unwanted.
//!
//! The crates for this need `windows-sys`, which a student's GNU toolchain cannot build without `dlltool`.

use std::env;
use std::io::{self, IsTerminal, Write};
use std::sync::OnceLock;

static FORCED: OnceLock<bool> = OnceLock::new();

/// For `--color`.
pub fn force_styles(wanted: bool) {
    FORCED.get_or_init(|| wanted);
}

/// Whether `stream` is a terminal that reads escape codes. Windows' old console does not.
pub fn is_screen(stream: &impl IsTerminal) -> bool {
    let is_able = !cfg!(windows) || ["WT_SESSION", "TERM_PROGRAM", "TERM"].into_iter().any(is_set);
    stream.is_terminal() && is_able && env::var_os("TERM").is_none_or(|name| name != "dumb")
}

fn is_set(variable: &str) -> bool {
    env::var_os(variable).is_some_and(|value| !value.is_empty())
}

pub fn write(mut stream: impl Write + IsTerminal, styled: &str) -> io::Result<()> {
    let by_default = || !is_set("NO_COLOR") && (is_set("CLICOLOR_FORCE") || is_screen(&stream));
    let text = if FORCED.get().copied().unwrap_or_else(by_default) { styled } else { &plain(styled) };
    stream.write_all(text.as_bytes()).and_then(|()| stream.flush())
}

/// A reader that has gone, such as `head`, is no fault.
pub fn print(styled: &str) {
    let _ = write(io::stdout(), styled);
}

pub fn eprint(styled: &str) {
    let _ = write(io::stderr(), styled);
}

/// Without styles.
pub fn plain(styled: &str) -> String {
    let mut pieces = styled.split("\x1b[");
    let first = pieces.next().unwrap_or_default();
    let after_code = |piece| str::split_once(piece, 'm').map_or(piece, |(_, text)| text);
    [first].into_iter().chain(pieces.map(after_code)).collect()
}
