//! The `tme` command.

fn main() -> std::process::ExitCode {
    tme_grader::cli()
}
