//! What `cargo lab try` says.

use crate::language::say;
use crate::sheet::signature::Type;

/// The error for a call that lacks an argument.
pub fn takes(function: &str, parameters: &[Type]) -> String {
    let parameters: Vec<String> = parameters.iter().map(Type::to_string).collect();
    say!(
        "this call is not complete: `{function}` takes {}",
        "cet appel est incomplet : `{function}` attend {}",
        parameters.join(&say!(", then ", ", puis "))
    )
}

pub fn is_a_value() -> String {
    say!(
        "This is a value. To run your code on it, put it in a call.",
        "Ceci est une valeur. Pour la passer à votre code, écrivez un appel."
    )
}

pub fn unreadable_line(cause: &str) -> String {
    say!("cannot read from the terminal: {cause}", "impossible de lire la saisie : {cause}")
}
