//! The sentences about one failure.

use std::path::Path;

use super::progress::unchecked;
use super::spelling::titled;
use super::{lints, process};
use crate::judge::Verdict;
use crate::language::say;
use crate::report::{Blame, BlameKind, Expected, Failure, FailureKind};
use crate::run::Stop;
use crate::term::MAX_DEPTH;

/// What stands in the margin of a block.
#[derive(Clone, Copy)]
pub enum Label {
    Hint,
    Call,
    Expected,
    Actual,
    Diff,
    Prints,
    Code,
    Rule,
    Check,
    Premises,
    Step,
    SameFault,
    Message,
    Left,
    Right,
    Arguments,
    Stdin,
    File,
    Stdout,
    Status,
}

impl Label {
    pub fn text(self) -> String {
        match self {
            Label::Hint => say!("hint", "conseil"),
            Label::Call => say!("call", "appel"),
            Label::Expected => say!("expected", "attendu"),
            Label::Actual => say!("actual", "obtenu"),
            Label::Diff => say!("diff", "écart"),
            Label::Prints => say!("prints", "affichage"),
            Label::Code => say!("code", "code"),
            Label::Rule => say!("rule", "règle"),
            Label::Check => say!("check", "vérifier"),
            Label::Premises => say!("premises", "prémisses"),
            Label::Step => say!("step", "étape"),
            Label::SameFault => say!("also in", "aussi dans"),
            Label::Message => say!("message", "message"),
            Label::Left => say!("left", "gauche"),
            Label::Right => say!("right", "droite"),
            Label::Arguments => say!("args", "arguments"),
            Label::Stdin => say!("stdin", "entrée"),
            Label::File => say!("file", "fichier"),
            Label::Stdout => say!("stdout", "sortie"),
            Label::Status => say!("status", "statut"),
        }
    }
}

pub fn diagnosis(mistake: &str) -> String {
    say!(
        "Your answers match a known mistake: {mistake}",
        "Vos réponses correspondent à une erreur connue : {mistake}"
    )
}

/// French sets the name of a case apart, since it would read as a diagnosis after the verdict.
pub fn name(failure: &Failure) -> String {
    match &failure.case {
        None => say!("a generated case, cut down", "un cas généré, puis simplifié"),
        Some(lint) if failure.kind == FailureKind::Lint => lint.clone(),
        Some(case) => say!("{case}", "cas « {case} »"),
    }
}

/// The line above a failure. `kind` is its verdict in a few words.
pub fn title(kind: &str, failure: &Failure) -> String {
    let name = name(failure);
    if failure.case.is_none() || failure.kind == FailureKind::Lint {
        return titled(kind, &name);
    }
    say!("{kind}: {name}", "{kind} pour le {name}")
}

pub fn hidden_case() -> String {
    say!("A hidden case fails.", "Un cas caché échoue.")
}

pub fn diff_legend() -> String {
    say!("(- expected, + actual)", "(- attendu, + obtenu)")
}

/// A verdict in two or three words.
pub fn kind(verdict: &Verdict) -> String {
    match verdict {
        Verdict::WrongAnswer { .. } => say!("wrong answer", "réponse fausse"),
        Verdict::Rejected { .. } => say!("wrong behaviour", "comportement incorrect"),
        Verdict::FailedAssertion { .. } => say!("failed assertion", "assertion fausse"),
        Verdict::FailedTest | Verdict::FailsHiddenCopy => say!("failed test", "test en échec"),
        Verdict::WrongPanic { .. } => say!("panic expected", "panique attendue"),
        Verdict::DoesNotCompile { .. } | Verdict::CompilerLimit => say!("does not compile", "ne compile pas"),
        Verdict::WrongOutput { .. } => say!("wrong output", "sortie incorrecte"),
        Verdict::Stopped(Stop::Refused) => say!("not allowed", "opération interdite"),
        Verdict::BreaksLint { .. } => say!("style", "style"),
        Verdict::Forbidden { .. } => say!("forbidden code", "code interdit"),
        Verdict::NotLinted { .. } => say!("does not compile", "ne compile pas"),
        Verdict::NotCountedYet => say!("not counted yet", "pas encore compté"),
        Verdict::Unchecked | Verdict::MissingComponent { .. } => unchecked(),
        Verdict::Skipped => say!("not run", "non exécuté"),
        Verdict::Stopped(Stop::NotStarted { cut: true, .. }) => {
            say!("stopped by a cut", "arrêté par du code retiré")
        }
        Verdict::Stopped(Stop::NotStarted { .. }) => say!("not written yet", "pas encore écrit"),
        Verdict::Stopped(Stop::Panic { .. }) => say!("panic", "panique"),
        Verdict::Stopped(Stop::StackOverflow) => say!("stack overflow", "débordement de pile"),
        Verdict::Stopped(Stop::TimeLimit) => say!("time limit", "temps dépassé"),
        Verdict::Stopped(Stop::MemoryLimit) => say!("memory limit", "mémoire épuisée"),
        Verdict::Stopped(Stop::EarlyExit { .. }) => say!("early exit", "arrêt prématuré"),
        Verdict::Stopped(Stop::Crash { .. }) => say!("crash", "plantage"),
        Verdict::Stopped(Stop::AnswerTooLarge) => say!("answer too large", "réponse trop grande"),
    }
}

/// `behaviour` is what the sheet's checker wants, if it says.
pub fn expected(expected: &Expected, behaviour: &str) -> String {
    match expected {
        Expected::Answer(answer) => answer.clone(),
        Expected::Checked if !behaviour.is_empty() => behaviour.to_owned(),
        Expected::Checked => say!(
            "an answer that the sheet's checker accepts",
            "une réponse que le vérificateur du sujet accepte"
        ),
    }
}

/// Why a checker rejected an answer.
pub fn rejection(verdict: &Verdict) -> Option<String> {
    let Verdict::Rejected { reason, .. } = verdict else { return None };
    let reason = match reason {
        Some(reason) => reason.clone(),
        None => say!(
            "running it does not end, or takes too much memory",
            "son exécution ne se termine pas, ou prend trop de mémoire"
        ),
    };
    Some(say!("rejected: {reason}", "refusé : {reason}"))
}

/// The answer, or what happened in its place.
pub fn actual(verdict: &Verdict) -> String {
    match verdict {
        Verdict::WrongAnswer { actual } | Verdict::Rejected { actual, .. } => actual.clone(),
        Verdict::Unchecked => unchecked(),
        Verdict::Skipped => say!(
            "not run, since an earlier case of this group ran into a limit",
            "non exécuté, car un cas précédent de ce groupe a atteint une limite"
        ),
        Verdict::FailedAssertion { message, .. } => process::failed_assertion(message),
        Verdict::FailedTest => process::failed_test(),
        Verdict::WrongPanic { expected, actual } => process::wrong_panic(expected, actual.as_deref()),
        Verdict::FailsHiddenCopy => process::fails_hidden_copy(),
        Verdict::DoesNotCompile { errors } => process::does_not_compile(errors),
        Verdict::CompilerLimit => process::compiler_limit(),
        Verdict::WrongOutput { stdout, .. } => stdout.clone(),
        Verdict::BreaksLint { breaches, more } => lints::breaches(breaches, *more),
        Verdict::Forbidden { breaches, more } => lints::forbidden(breaches, *more),
        Verdict::NotLinted { errors } => lints::not_linted(errors),
        Verdict::NotCountedYet => lints::not_counted_yet(),
        Verdict::MissingComponent { component } => lints::missing_component(component),
        Verdict::Stopped(stop) => stopped(stop),
    }
}

pub fn stopped(stop: &Stop) -> String {
    match stop {
        Stop::NotStarted { at, cut: true } => reached_a_cut(at.as_ref()),
        Stop::NotStarted { at: None, .. } => {
            say!("your code reached a todo!()", "votre code a atteint un todo!()")
        }
        Stop::NotStarted { at: Some((file, line)), .. } => say!(
            "your code reached a todo!() at {file}:{line}",
            "votre code a atteint un todo!() dans {file}:{line}"
        ),
        Stop::Panic { message, file, line } => panicked(message, file, *line),
        Stop::StackOverflow => say!(
            "your code overflowed its stack: look for a recursion that does not end",
            "votre code a fait déborder la pile : cherchez une récursion qui ne se termine pas"
        ),
        Stop::TimeLimit => say!(
            "your code ran out of time: look for a loop that does not end",
            "votre code a dépassé le temps imparti : cherchez une boucle qui ne se termine pas"
        ),
        Stop::MemoryLimit => say!(
            "your code ran out of memory: look for something that grows without end",
            "votre code a épuisé la mémoire : cherchez une structure qui grandit sans fin"
        ),
        Stop::EarlyExit { code } => say!(
            "your code ended the program, with exit code {code}, before it answered",
            "votre code a arrêté le programme, avec le code de sortie {code}, avant de répondre"
        ),
        Stop::Crash { signal: Some(signal) } => say!(
            "your program was ended by signal {signal} before it answered",
            "votre programme a été interrompu par le signal {signal} avant de répondre"
        ),
        Stop::Crash { signal: None } => say!(
            "your program wrote something that is not an answer to the grader",
            "votre programme a envoyé à l'outil de notation autre chose qu'une réponse"
        ),
        Stop::Refused => process::refused(),
        Stop::AnswerTooLarge => say!(
            "your answer is too large to check, or nested more than {MAX_DEPTH} deep",
            "votre réponse est trop grande pour être vérifiée, ou a plus de {MAX_DEPTH} niveaux d'imbrication"
        ),
    }
}

fn reached_a_cut(place: Option<&(String, u32)>) -> String {
    match place {
        Some((file, line)) => say!(
            "this case reaches {file}:{line}, where your code does not compile and was cut",
            "ce cas atteint {file}:{line}, où votre code ne compile pas et a été retiré"
        ),
        None => say!(
            "this case needs a function or a type that is missing from your code, or is not as the sheet gives it",
            "ce cas a besoin d'une fonction ou d'un type qui manque dans votre code, ou qui diffère de celui du sujet"
        ),
    }
}

fn panicked(message: &str, file: &str, line: u32) -> String {
    if is_in_the_standard_library(file) {
        return say!(
            "your code panicked inside the standard library: {message}",
            "votre code a paniqué dans la bibliothèque standard : {message}"
        );
    }
    say!(
        "your code panicked at {file}:{line}: {message}",
        "votre code a paniqué dans {file}:{line} : {message}"
    )
}

/// The files of a submission and of a sheet are compiled under relative paths, such as `src/library/mod.rs`.
/// Only those of the standard library have absolute ones. A panic has no file after `resume_unwind`.
///
/// `Failure::lines` could not tell as much: a blamed step has none, and nor have older results.
fn is_in_the_standard_library(file: &str) -> bool {
    file.is_empty() || Path::new(file).has_root()
}

pub fn blame(blame: &Blame) -> String {
    let rule = &blame.rule;
    if !blame.partners.is_empty() {
        let names: Vec<&str> = blame.partners.keys().map(String::as_str).collect();
        let partners = names.join(", ");
        return say!(
            "This goes wrong only where {rule} is over {partners}. Each premise is right by itself: look for something that one leaves behind for the next, such as a binding that outlives its scope.",
            "L'erreur n'apparaît que lorsque {rule} porte sur {partners}. Chaque prémisse est juste isolément : cherchez ce que l'une laisse à la suivante, par exemple une liaison qui survit à sa portée."
        );
    }
    match blame.kind {
        BlameKind::PassError => say!(
            "Your code for {rule} is where this goes wrong. A premise gives an error, so the rule does not apply: that error is the answer.",
            "L'erreur est dans votre code pour {rule}. Une prémisse donne une erreur, donc la règle ne s'applique pas : cette erreur est la réponse."
        ),
        BlameKind::Check => say!(
            "Your code for {rule} is where this goes wrong. No rule gives a value here: a check is missing, or gives another error.",
            "L'erreur est dans votre code pour {rule}. Aucune règle ne donne de valeur ici : une vérification manque, ou donne une autre erreur."
        ),
        BlameKind::ApplyRule if blame.premises.is_empty() => {
            say!("Rule {rule} is where this goes wrong.", "L'erreur est dans votre code pour {rule}.")
        }
        BlameKind::ApplyRule => say!(
            "Rule {rule} is where this goes wrong. Your code gets its premises right, but not its conclusion.",
            "L'erreur est dans votre code pour {rule}. Il donne le bon résultat pour les prémisses, mais pas pour la conclusion."
        ),
    }
}

/// The texts that go with a blame: its rule or its check, or else its partners' rules.
pub fn statements(blame: &Blame) -> Vec<(Label, String)> {
    let mut statements = Vec::new();
    for (rule, text) in &blame.partners {
        statements.push((Label::Rule, titled(rule, text)));
    }
    if blame.partners.is_empty() && !blame.statement.is_empty() {
        let label = if blame.kind == BlameKind::Check { Label::Check } else { Label::Rule };
        statements.push((label, blame.statement.clone()));
    }
    statements
}
