//! The sentences about what was handed in.

use crate::report::intake::{Cause, Flaw, Limit, Note};

/// How many names a sentence lists.
const LISTED: usize = 5;

pub fn note(note: &Note) -> String {
    match note {
        Note::Late => "The platform marks this submission as late.".into(),
        Note::SharedName { origin } => {
            format!("Another submission has the same name. This one is `{origin}`.")
        }
        Note::GuessedRoot { file } => format!("`{file}` was taken as the answer."),
        Note::GuessedModule { file, module } => format!("`{file}` was taken as `{module}`."),
        Note::GuessedEncoding { file } => format!("`{file}` is not UTF-8: it was read as Windows-1252."),
        Note::OnlineText => "The answer was taken from the online text.".into(),
        Note::SetAside { files } => format!("Not graded: {}.", list(files)),
        Note::NotFollowed { files } => format!("Links and special files are not read: {}.", list(files)),
        Note::NotOpened { file, flaw } => format!("{} It was left out.", archive(file, *flaw)),
        Note::OutsideCrates { crates } => outside(crates),
        Note::HashOrder { groups } => format!(
            "In {}, your answer depends on the order in which a `HashMap` or a `HashSet` gives its items. That order \
             changes from run to run, so the answer must be right for any. Sort the items, or use a `BTreeMap` or a `BTreeSet`.",
            list(groups)
        ),
    }
}

pub fn cause(cause: &Cause) -> String {
    match cause {
        Cause::NoSource { files } if files.is_empty() => "No file was handed in.".into(),
        Cause::NoSource { files } => format!("No answer in Rust was found, only {}.", list(files)),
        Cause::OtherLanguage { file, language } => {
            format!("`{file}` is {language}: the answer must be in Rust.")
        }
        Cause::BlankSource { file } => format!("`{file}` is empty."),
        Cause::NotText { file } => format!("`{file}` is not plain text: hand in the source file itself."),
        Cause::SeveralCandidates { files } => {
            format!("Several different files could be the answer: {}. Hand in only one.", list(files))
        }
        Cause::UnreadableArchive { file, flaw } => archive(file, *flaw),
        Cause::OverLimit { limit, most } => {
            format!("The submission has {}. Hand in only the source files.", excess(*limit, *most))
        }
        Cause::OutsideCrates { crates } => outside(crates),
    }
}

fn archive(file: &str, flaw: Flaw) -> String {
    let flaw = match flaw {
        Flaw::Damaged => "is damaged, or is not an archive",
        Flaw::Encrypted => "is protected by a password",
        Flaw::Unsupported => "is in a format that cannot be opened: use a plain .zip or .tar.gz",
        Flaw::RepeatedName => "holds two files with the same name",
    };
    format!("`{file}` {flaw}.")
}

fn excess(limit: Limit, most: u64) -> String {
    let mib = most >> 20;
    match limit {
        Limit::Entries => format!("more than {most} files and folders"),
        Limit::FolderDepth => format!("folders nested more than {most} deep"),
        Limit::NameBytes => format!("a file name of more than {most} bytes"),
        Limit::PathBytes => format!("a path of more than {most} bytes"),
        Limit::SourceFiles => format!("more than {most} source files"),
        Limit::FileBytes => format!("a source file of more than {mib} MiB"),
        Limit::SourceBytes => format!("more than {mib} MiB of source"),
        Limit::ArchiveDepth => format!("archives nested more than {most} deep"),
        Limit::ArchiveBytes => format!("more than {mib} MiB of archives"),
        Limit::TarBytes => format!("tar archives that unpack to more than {mib} MiB"),
    }
}

fn outside(crates: &[String]) -> String {
    let what = if crates.len() == 1 { "crate" } else { "crates" };
    format!(
        "The code uses the outside {what} {}: only `std` and the sheet's API are available.",
        list(crates)
    )
}

fn list(names: &[String]) -> String {
    let shown: Vec<String> = names.iter().take(LISTED).map(|name| format!("`{name}`")).collect();
    match names.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
