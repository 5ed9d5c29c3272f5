//! How each language writes numbers, plurals and colons.

use crate::language::{Language, say};
use crate::sheet::Points;

pub fn points(points: Points) -> String {
    decimal(&points.to_string())
}

/// French has a decimal comma.
pub fn decimal(number: &str) -> String {
    number.replace('.', &say!(".", ","))
}

/// `name: text`, as the language spaces it.
pub fn titled(name: &str, text: &str) -> String {
    say!("{name}: {text}", "{name} : {text}")
}

/// The ending of a plural. Zero is singular in French.
pub fn s(n: usize) -> &'static str {
    let is_singular = match Language::current() {
        Language::English => n == 1,
        Language::French => n <= 1,
    };
    if is_singular { "" } else { "s" }
}
