//! Says in the reader's language why a text is not a term. `term` itself only speaks English.

use super::translation::Catalog;
use crate::language::{Language, say};
use crate::term::{MAX_SIZE, MisreadingKind, Wanted};

pub fn message(kind: &MisreadingKind) -> String {
    match Language::current() {
        Language::English => kind.to_string(),
        Language::French => in_french(kind),
    }
}

fn in_french(kind: &MisreadingKind) -> String {
    match kind {
        MisreadingKind::Unexpected { wanted, found } => {
            let found = found.map(String::from);
            expected(&name_of(wanted), found.as_deref())
        }
        MisreadingKind::UnknownName(name) => format!("nom `{name}` inconnu"),
        MisreadingKind::BadNumber(written) => format!("`{written}` n'est pas un nombre d'au plus 128 bits"),
        MisreadingKind::BadCharacter => "il faut un seul caractère entre deux `'`".to_owned(),
        MisreadingKind::BadEscape => "cette séquence d'échappement est inconnue".to_owned(),
        MisreadingKind::OpenString => "cette chaîne n'est jamais refermée".to_owned(),
        MisreadingKind::OpenQuotation => "il manque un `|}` pour refermer ce `{|`".to_owned(),
        MisreadingKind::BadQuotation(why) => in_quotation(why),
        MisreadingKind::TooLarge => format!("le terme a plus de {MAX_SIZE} nœuds"),
        MisreadingKind::TooDeep(most) => format!("le terme a plus de {most} niveaux d'imbrication"),
    }
}

pub fn name_of(wanted: &Wanted) -> String {
    match wanted {
        Wanted::Term => say!("a term", "un terme"),
        Wanted::End => say!("the end of the term", "la fin du terme"),
        Wanted::Either(one, other) => say!("`{one}` or `{other}`", "`{one}` ou `{other}`"),
    }
}

/// Nothing is `found` at the end of the text.
pub fn expected(what: &str, found: Option<&str>) -> String {
    match found {
        Some(found) => say!("expected {what}, found `{found}`", "il faut ici {what}, et non `{found}`"),
        None => say!("expected {what}, found the end", "il faut ici {what}, mais le texte s'arrête"),
    }
}

/// A sheet's parser is another program, which only gives a text. So the two errors of a `Grammar` are translated by
/// patterns, in which `{}` stands for any text. Within `say!`, that is written `{{}}`.
pub fn in_quotation(why: &str) -> String {
    let patterns = [
        (
            "unexpected `{}` after `{}`",
            say!("unexpected `{{}}` after `{{}}`", "`{{}}` est inattendu après `{{}}`"),
        ),
        ("the text ends too soon", say!("the text ends too soon", "le texte s'arrête trop tôt")),
    ];
    let entries = patterns.into_iter().map(|(english, translated)| (english.to_owned(), translated));
    Catalog(entries.collect()).translate_reason(why)
}

// Only the reader of Rust's notation needs the sentences below.

pub fn a_name() -> String {
    say!("a name", "un nom")
}

pub fn not_a_literal() -> String {
    say!(
        "only literals can be read, and this is a computation",
        "seules les valeurs littérales sont lues, or ceci est un calcul"
    )
}

pub fn bad_literal(text: &str) -> String {
    say!("cannot read the literal {text}", "impossible de lire le littéral {text}")
}

pub fn misplaced_sign() -> String {
    say!("only a number has a sign", "seul un nombre a un signe")
}

pub fn missing_length() -> String {
    say!("expected a length after `;`", "il faut une longueur après `;`")
}

pub fn comma_or(close: &str) -> String {
    say!("`,` or `{close}`", "`,` ou `{close}`")
}
