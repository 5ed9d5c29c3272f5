//! The sentences about what was handed in.

use super::spelling::s;
use crate::language::say;
use crate::report::intake::{Cause, CloneFlaw, Flaw, ForeignCrates, Limit, Note};

/// How many names a sentence lists.
const LISTED: usize = 5;
const MIB: u64 = 1024 * 1024;

pub fn note(note: &Note) -> String {
    match note {
        Note::Late => say!(
            "The platform marks this submission as late.",
            "La plateforme indique que ce rendu est en retard."
        ),
        Note::SharedName { origin } => say!(
            "Another submission has the same name. This one is `{origin}`.",
            "Un autre rendu porte le même nom. Celui-ci est `{origin}`."
        ),
        Note::GuessedRoot { file } => {
            say!("`{file}` was taken as the answer.", "`{file}` a été retenu comme réponse.")
        }
        Note::GuessedModule { file, module } => {
            say!("`{file}` was taken as `{module}`.", "`{file}` a été retenu comme `{module}`.")
        }
        Note::GuessedEncoding { file } => say!(
            "`{file}` is not UTF-8: it was read as Windows-1252.",
            "`{file}` n'est pas en UTF-8 : il a été lu en Windows-1252."
        ),
        Note::OnlineText => say!(
            "The answer was taken from the online text.",
            "Le texte saisi en ligne a été retenu comme réponse."
        ),
        Note::LastAttempt { attempt, count } => say!(
            "Of {count} attempts, the last was graded: `{attempt}`.",
            "Sur {count} tentatives, la dernière a été notée : `{attempt}`."
        ),
        Note::ChosenFile { file } => say!(
            "Your teacher chose `{file}` as the answer.",
            "Votre enseignant a retenu `{file}` comme réponse."
        ),
        Note::SetAside { files } => say!("Not graded: {}.", "Non noté : {}.", list(files)),
        Note::FromStarter { files } => say!(
            "Not handed in, so taken from the starter: {}.",
            "Non rendu, donc repris du squelette : {}.",
            list(files)
        ),
        Note::NotFollowed { files } => say!(
            "Links and special files are not read: {}.",
            "Les liens et les fichiers spéciaux ne sont pas lus : {}.",
            list(files)
        ),
        Note::NotOpened { file, flaw } => {
            say!("{} It was left out.", "{} Ce fichier a été écarté.", archive(file, *flaw))
        }
        Note::OutsideCrates(foreign) => foreign_crates(foreign),
        Note::HashOrder { groups } => say!(
            "In {}, your answer depends on the order in which a `HashMap` or a `HashSet` gives its items. That order \
             changes from run to run, so the answer must be right for any. Sort the items, or use a `BTreeMap` or a `BTreeSet`.",
            "Dans {}, votre réponse dépend de l'ordre dans lequel un `HashMap` ou un `HashSet` donne ses éléments. Cet ordre \
             change d'une exécution à l'autre, et la réponse doit être juste quel qu'il soit. Triez les éléments, ou utilisez un \
             `BTreeMap` ou un `BTreeSet`.",
            list(groups)
        ),
        Note::GradedCommit { commit, date } => say!(
            "The last commit at the deadline was graded: `{commit}`, of {date}.",
            "Le dernier commit avant l'échéance a été noté : `{commit}`, du {date}."
        ),
        Note::LaterCommits { count } => say!(
            "Commits after the deadline, which were not graded: {count}.",
            "Commits postérieurs à l'échéance, qui n'ont pas été notés : {count}."
        ),
        Note::DatesOutOfOrder { commit } => say!(
            "The graded commit builds on `{commit}`, which is dated after the deadline. One of the two dates is wrong.",
            "Le commit noté fait suite à `{commit}`, dont la date est postérieure à l'échéance. L'une des deux dates est fausse."
        ),
        Note::NotAClone => say!(
            "The deadline was not applied: this is not a git clone, or the clone is inside an archive. \
             The files were graded as they are.",
            "L'échéance n'a pas été appliquée : ce n'est pas un clone git, ou le clone est dans une archive. \
             Les fichiers ont été notés tels quels."
        ),
        Note::OutsideClone { files } => say!(
            "Outside the git clone, so not graded: {}.",
            "Hors du clone git, donc non noté : {}.",
            list(files)
        ),
        Note::CloneNotRead { file, flaw } => {
            say!("{} It was left out.", "{} Ce dépôt a été écarté.", repository(file, *flaw))
        }
        Note::UntouchedStarter => say!(
            "This is the starter, unchanged. The work may be in another file, or on another git branch.",
            "C'est le squelette, inchangé. Le travail est peut-être dans un autre fichier, ou sur une autre branche git."
        ),
    }
}

pub fn cause(cause: &Cause) -> String {
    match cause {
        Cause::NoSource { files } if files.is_empty() => {
            say!("No file was handed in.", "Aucun fichier n'a été rendu.")
        }
        Cause::NoSource { files } => {
            say!(
                "No answer in Rust was found, only {}.",
                "Aucune réponse en Rust n'a été trouvée, seulement {}.",
                list(files)
            )
        }
        Cause::OtherLanguage { file, language } => say!(
            "`{file}` is {language}: the answer must be in Rust.",
            "`{file}` est écrit en {language} : la réponse doit être en Rust."
        ),
        Cause::BlankSource { file } => say!("`{file}` is empty.", "`{file}` est vide."),
        Cause::NotText { file } => say!(
            "`{file}` is not plain text: hand in the source file itself.",
            "`{file}` n'est pas du texte brut : rendez le fichier source lui-même."
        ),
        Cause::SeveralCandidates { files } => say!(
            "Several different files could be the answer: {}. Hand in only one.",
            "Plusieurs fichiers différents peuvent être la réponse : {}. N'en rendez qu'un.",
            list(files)
        ),
        Cause::UnplacedFile { file, places } => say!(
            "It is not clear which file of the package `{file}` is. Hand it in under its name in the package: {}.",
            "Impossible de savoir à quel fichier du paquet correspond `{file}`. Rendez-le sous son nom dans le paquet : {}.",
            list(places)
        ),
        Cause::UnreadableArchive { file, flaw } => archive(file, *flaw),
        Cause::UnreadableClone { file, flaw } => repository(file, *flaw),
        Cause::OverLimit { limit, most } => say!(
            "The submission has {}. Hand in only the source files.",
            "Le rendu contient {}. Ne rendez que les fichiers sources.",
            excess(*limit, *most)
        ),
        Cause::OutsideCrates(foreign) => foreign_crates(foreign),
    }
}

fn archive(file: &str, flaw: Flaw) -> String {
    match flaw {
        Flaw::Damaged => say!(
            "`{file}` is damaged, or is not an archive.",
            "`{file}` est endommagé, ou n'est pas une archive."
        ),
        Flaw::Encrypted => {
            say!("`{file}` is protected by a password.", "`{file}` est protégé par un mot de passe.")
        }
        Flaw::Unsupported => say!(
            "`{file}` is in a format that cannot be opened: use a plain .zip or .tar.gz.",
            "`{file}` est dans un format qui ne peut pas être ouvert : utilisez un simple .zip ou .tar.gz."
        ),
        Flaw::RepeatedName => say!(
            "`{file}` holds two files with the same name.",
            "`{file}` contient deux fichiers de même nom."
        ),
    }
}

fn repository(file: &str, flaw: CloneFlaw) -> String {
    match flaw {
        CloneFlaw::DamagedHistory => say!(
            "The git repository `{file}` is damaged or incomplete.",
            "Le dépôt git `{file}` est endommagé ou incomplet."
        ),
        CloneFlaw::HistoryElsewhere => say!(
            "The git repository `{file}` keeps its history outside the clone, where it is not read.",
            "Le dépôt git `{file}` garde son historique hors du clone, où il n'est pas lu."
        ),
        CloneFlaw::ShallowHistory => say!(
            "The git repository `{file}` is a shallow clone that does not go back to the deadline: run `git fetch --unshallow`.",
            "Le dépôt git `{file}` est un clone superficiel qui ne remonte pas à l'échéance : lancez `git fetch --unshallow`."
        ),
        CloneFlaw::LongHistory => say!(
            "The git repository `{file}` has too many commits after the deadline to be read.",
            "Le dépôt git `{file}` a trop de commits postérieurs à l'échéance pour être lu."
        ),
        CloneFlaw::Reftable => say!(
            "The git repository `{file}` is in the reftable format, which is not read: clone it with `--ref-format=files`.",
            "Le dépôt git `{file}` est au format reftable, qui n'est pas lu : clonez-le avec `--ref-format=files`."
        ),
        CloneFlaw::NoCommitInTime => say!(
            "The git repository `{file}` has no commit before the deadline on its checked-out branch.",
            "Le dépôt git `{file}` n'a aucun commit antérieur à l'échéance sur sa branche courante."
        ),
    }
}

fn excess(limit: Limit, most: u64) -> String {
    let mib = most / MIB;
    match limit {
        Limit::Entries => say!("more than {most} files and folders", "plus de {most} fichiers et dossiers"),
        Limit::FolderDepth => {
            say!("folders nested more than {most} deep", "plus de {most} niveaux de dossiers")
        }
        Limit::NameBytes => {
            say!("a file name of more than {most} bytes", "un nom de fichier de plus de {most} octets")
        }
        Limit::PathBytes => say!("a path of more than {most} bytes", "un chemin de plus de {most} octets"),
        Limit::SourceFiles => say!("more than {most} source files", "plus de {most} fichiers sources"),
        Limit::FileBytes => {
            say!("a source file of more than {mib} MiB", "un fichier source de plus de {mib} Mio")
        }
        Limit::SourceBytes => say!("more than {mib} MiB of source", "plus de {mib} Mio de sources"),
        Limit::ArchiveDepth => {
            say!("archives nested more than {most} deep", "plus de {most} niveaux d'archives")
        }
        Limit::ArchiveBytes => say!("more than {mib} MiB of archives", "plus de {mib} Mio d'archives"),
        Limit::TarBytes => say!(
            "archives that unpack to more than {mib} MiB",
            "des archives de plus de {mib} Mio une fois décompressées"
        ),
    }
}

fn foreign_crates(foreign: &ForeignCrates) -> String {
    let Some(allowed) = &foreign.allowed else { return outside(&foreign.crates) };
    let s = s(foreign.crates.len());
    let names = list(&foreign.crates);
    // All of them are listed, however many they are.
    let mut available = "`std`".to_owned();
    for name in allowed {
        available += &format!(", `{name}`");
    }
    say!(
        "The code uses the crate{s} {names}, which this sheet does not allow. You may use only: {available}.",
        "Le code utilise {names}, que ce sujet n'autorise pas. Vous ne pouvez utiliser que {available}."
    )
}

fn outside(crates: &[String]) -> String {
    let s = s(crates.len());
    let names = list(crates);
    say!(
        "The code uses the outside crate{s} {names}: only `std` and the sheet's API are available.",
        "Le code utilise {names} : seules la bibliothèque `std` et l'API du sujet sont disponibles, sans crate externe."
    )
}

fn list(names: &[String]) -> String {
    let quoted: Vec<String> = names.iter().take(LISTED).map(|name| format!("`{name}`")).collect();
    let shown = quoted.join(", ");
    if names.len() <= LISTED {
        return shown;
    }
    let more = names.len() - LISTED;
    say!("{shown} and {more} more", "{shown} et {more} de plus")
}
