//! The sentences of a handout's `cargo test` and `cargo lab`.

use super::{mark, points, s};
use crate::language::say;
use crate::report::{GroupReport, QuestionReport, Report};
use crate::sheet::Points;

pub fn public_only() -> String {
    say!(
        "Only the public cases ran. Grading adds hidden and generated ones, so your mark may be lower.",
        "Seuls les cas publics ont été exécutés. La notation ajoute des cas cachés et des cas générés : votre note peut être plus basse."
    )
}

pub fn filtered() -> String {
    say!(
        "Only some of the public cases ran. `cargo test` runs them all.",
        "Une partie seulement des cas publics a été exécutée. `cargo test` les exécute tous."
    )
}

pub fn total(report: &Report) -> String {
    let mark = public_mark(report);
    let unchecked = left_to_grading(report);
    say!("Total: {mark}.{unchecked}", "Total : {mark}.{unchecked}")
}

/// The mark on the public cases. It is a range when some points depend on cases that a handout cannot check.
fn public_mark(report: &Report) -> String {
    let pending: Points = report.questions.iter().map(QuestionReport::points_left_to_grading).sum();
    let Some(least) = report.score else { return mark(report) };
    if pending == Points::ZERO {
        return mark(report);
    }
    let with_pending = Points { hundredths: least.hundredths + pending.hundredths };
    let most = with_pending.min(report.max_score);
    say!(
        "between {} and {} out of {}",
        "entre {} et {} sur {}",
        points(least),
        points(most),
        points(report.max_score)
    )
}

/// A sentence that follows the mark, with a space before it. It is empty when every case was checked.
fn left_to_grading(report: &Report) -> String {
    let count: usize = report.questions.iter().map(QuestionReport::unchecked).sum();
    match count {
        0 => String::new(),
        1 => say!(
            " 1 case cannot be checked here, and is checked at grading.",
            " 1 cas ne peut pas être vérifié ici : il le sera à la notation."
        ),
        _ => say!(
            " {count} cases cannot be checked here, and are checked at grading.",
            " {count} cas ne peuvent pas être vérifiés ici : ils le seront à la notation."
        ),
    }
}

/// Such as `q2 24/66`. A case that was not checked is counted apart, since it has not failed.
pub fn tally(question: &QuestionReport) -> String {
    let id = &question.id;
    let (passed, cases) = question.tally();
    let unchecked = question.unchecked();
    if unchecked == 0 {
        return format!("{id} {passed}/{cases}");
    }
    let checked = cases.saturating_sub(unchecked);
    let plural = s(unchecked);
    say!(
        "{id} {passed}/{checked} (+{unchecked} unchecked)",
        "{id} {passed}/{checked} (+{unchecked} non vérifié{plural})"
    )
}

pub fn next_step(report: &Report) -> String {
    if report.problem.is_some() {
        return say!("Next: fix the error above.", "Ensuite : corrigez l'erreur ci-dessus.");
    }
    let Some(question) = report.unfinished() else {
        return say!(
            "Next: read the rules again for what these cases might miss, then run `cargo lab pack` and hand in its archive.",
            "Ensuite : relisez les règles en cherchant ce que ces cas ne vérifient pas, puis lancez `cargo lab pack` et rendez l'archive produite."
        );
    };
    let step = step_in(question);
    let id = &question.id;
    say!(
        "Next: {step}, then run `cargo test {id}`. README.md has the rules.",
        "Ensuite : {step}, puis lancez `cargo test {id}`. Les règles sont dans README.md."
    )
}

/// What there is to do in an unfinished question.
fn step_in(question: &QuestionReport) -> String {
    let QuestionReport { id, title, groups, .. } = question;
    let name = if title.is_empty() { id.clone() } else { format!("{id} ({title})") };
    if groups.iter().any(has_wrong_code) {
        return say!("fix {name}", "corrigez {name}");
    }
    if !question.not_started() {
        return say!("go on with {name}", "poursuivez {name}");
    }
    let mut failures = groups.iter().flat_map(|group| &group.failures);
    let Some(line) = failures.find_map(|failure| failure.lines.first()) else {
        return say!("start {name}", "commencez {name}");
    };
    let place = format!("{}:{}", line.file, line.number);
    say!("start {name} at the todo!() of {place}", "commencez {name} par le todo!() de {place}")
}

fn has_wrong_code(group: &GroupReport) -> bool {
    group.fails() && !group.fails_only_on_todo() && !group.is_waiting()
}

/// Failures that a short run does not show.
pub fn more_failing(count: usize) -> String {
    let plural = s(count);
    say!(
        "{count} more failing case{plural}. `cargo test -- --format pretty` shows each one.",
        "Encore {count} cas en échec. `cargo test -- --format pretty` les montre tous."
    )
}

pub fn no_such_test(filter: &str) -> String {
    say!(
        "No test matches `{filter}`. A filter is part of a test's name, or one of these:",
        "Aucun test ne correspond à `{filter}`. Un filtre est une partie du nom d'un cas ou d'un groupe, ou l'un de ces noms :"
    )
}

pub fn no_test_named(filter: &str) -> String {
    say!(
        "No test is named `{filter}`. With `--exact`, a filter is a whole name: `cargo test -- --list` gives them.",
        "Aucun test ne s'appelle `{filter}`. Avec `--exact`, un filtre est un nom complet : `cargo test -- --list` les donne."
    )
}

pub fn functions() -> String {
    say!("functions", "fonctions")
}

pub fn own_tests() -> String {
    say!("your own tests", "vos propres tests")
}

pub fn own_tests_do_not_compile() -> String {
    say!("Your own tests do not compile.", "Vos propres tests ne compilent pas.")
}

pub fn own_test_timed_out(seconds: u64) -> String {
    say!("It was stopped after {seconds} s.", "Il a été arrêté au bout de {seconds} s.")
}

pub fn changed_file(path: &str, original: &str) -> String {
    say!(
        "{path} differs from the handout. The handout's version is used; only the cases that you added are taken from yours. To restore it, copy {original} over it.",
        "{path} diffère de la version distribuée. C'est celle-ci qui est utilisée ; seuls les cas que vous avez ajoutés sont repris de la vôtre. Pour rétablir le fichier, copiez {original} à sa place."
    )
}

pub fn missing_file(path: &str, original: &str) -> String {
    say!(
        "{path} is missing, so sheet/ differs from the handout. The handout's version is used. To restore it, copy {original} there.",
        "{path} a disparu : sheet/ diffère de la version distribuée. C'est celle-ci qui est utilisée. Pour rétablir le fichier, copiez {original} à sa place."
    )
}

pub fn damaged(path: &str, cause: &str) -> String {
    say!(
        "{path} cannot be read ({cause}): take the folder .tme from a new copy of the handout",
        "{path} est illisible ({cause}) : reprenez le dossier .tme dans une nouvelle copie du projet"
    )
}

pub fn unknown_option(option: &str) -> String {
    say!(
        "cannot use `{option}`; `--help` lists the options",
        "option inconnue ou mal formée : `{option}` ; `--help` donne la liste des options"
    )
}

pub fn test_help() -> String {
    say!(
        "cargo test [FILTER] [-- OPTIONS] [FILTER...]

A filter is part of a test's name, such as q2, or the name of a function.

  --exact                      Filters are whole names
  --skip FILTER                Leave these out
  --list                       List the tests
  --nocapture, --show-output   Show what each case prints
  --format pretty|terse|json   Every case, as Rust's own tests are shown
  --ignored, --include-ignored For your own #[ignore] tests
  --color always|never, --lang en|fr, --logfile FILE
",
        "cargo test [FILTRE] [-- OPTIONS] [FILTRE...]

Un filtre est une partie du nom d'un test, comme q2, ou le nom d'une fonction.
Le nom français d'un cas, d'un groupe ou d'une question convient aussi.

  --exact                      Les filtres sont des noms complets
  --skip FILTRE                Écarter ces tests
  --list                       Lister les tests
  --nocapture, --show-output   Montrer ce qu'affiche chaque cas
  --format pretty|terse|json   Tous les cas, présentés comme les tests de Rust
  --ignored, --include-ignored Pour vos propres tests #[ignore]
  --color always|never, --lang en|fr, --logfile FICHIER
"
    )
}

pub fn lab_help() -> String {
    say!(
        "cargo lab              Watch src/, and show the next thing to fix after each save
cargo lab try [CALL]   Your own answer to a call or an expression. Without one, a prompt
cargo lab pack         Write the archive to hand in

  --lang en|fr
",
        "cargo lab               Surveiller src/ et montrer, à chaque enregistrement, quoi corriger
cargo lab try [APPEL]   Évaluer un appel ou une expression. Sans APPEL : mode interactif
cargo lab pack          Créer l'archive à rendre

  --lang en|fr
"
    )
}

pub fn watching() -> String {
    say!("Watching src/. Ctrl-C stops.", "src/ est surveillé. Ctrl-C pour arrêter.")
}

pub fn checking() -> String {
    say!("Checking…", "Vérification…")
}

pub fn prompt() -> String {
    say!(
        "Type an expression or a call. Ctrl-C stops.",
        "Tapez une expression ou un appel. Ctrl-C pour arrêter."
    )
}

/// It stands where an error names its file.
pub fn typed_call() -> String {
    say!("<call>", "<appel>")
}

pub fn nothing_to_call() -> String {
    say!(
        "this sheet calls no function: use `cargo run`, or write a #[test]",
        "ce sujet n'appelle aucune fonction : utilisez `cargo run`, ou écrivez un #[test]"
    )
}

pub fn no_function_takes() -> String {
    say!(
        "no function takes this alone: write a whole call",
        "aucune fonction n'accepte ce seul argument : écrivez un appel complet"
    )
}

pub fn packed(archive: &str, files: &str, report: &Report) -> String {
    say!(
        "Wrote {archive}, with {files}.\nIt gets {} on the public cases, as your folder does.{} Hand in this one file.",
        "L'archive {archive} a été créée, avec {files}.\nElle obtient {} sur les cas publics, comme votre dossier.{} Rendez ce seul fichier.",
        public_mark(report),
        left_to_grading(report)
    )
}

pub fn pack_differs(archive: &Report, folder: &Report) -> String {
    say!(
        "no archive was written: it would get {}, where your folder gets {}. Name each file plainly, with `mod` or `include_str!`, and keep it inside the handout",
        "aucune archive n'a été créée : elle obtiendrait {}, contre {} pour votre dossier. Désignez chaque fichier directement, par `mod` ou `include_str!`, et gardez-le dans le projet",
        public_mark(archive),
        public_mark(folder)
    )
}
