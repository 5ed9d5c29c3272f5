//! The templates, parsed once.

use std::sync::LazyLock;

use minijinja::syntax::SyntaxConfig;
use minijinja::{Environment, UndefinedBehavior, Value, escape_formatter};
use sha2::{Digest, Sha256};

use crate::language::say;
use crate::report::{text, wording};

const SCRIPT: &str = include_str!("assets/class.js");

/// A name that ends in `.html` turns escaping on.
const TEMPLATES: [(&str, &str); 7] = [
    ("prose.html", include_str!("assets/prose.html")),
    ("page.html", include_str!("assets/page.html")),
    ("page.css", include_str!("assets/page.css")),
    ("class.html", include_str!("assets/class.html")),
    ("class.css", include_str!("assets/class.css")),
    ("student.html", include_str!("assets/student.html")),
    ("student.css", include_str!("assets/student.css")),
];

static ENVIRONMENT: LazyLock<Environment<'static>> = LazyLock::new(|| {
    let mut environment = Environment::new();
    let syntax = SyntaxConfig::builder().trim_blocks(true).lstrip_blocks(true).build();
    environment.set_syntax(syntax.expect("the delimiters are the default ones"));
    environment.set_undefined_behavior(UndefinedBehavior::Strict);
    // A browser would drop control characters, and a wrong answer would then look right.
    environment.set_formatter(|out, state, value| match value.as_str() {
        Some(raw) if !value.is_safe() => escape_formatter(out, state, &text::printable(raw).into()),
        _ => escape_formatter(out, state, value),
    });
    // A page gives each of its own sentences in both languages, or is not rendered.
    environment.add_function("say", |english: String, french: String| say!("{english}", "{french}"));
    environment.add_function("s", wording::s);
    environment.add_filter("spans", spans);
    environment.add_global("leads_to", text::LEADS_TO);
    environment.add_global("script", Value::from_safe_string(SCRIPT.into()));
    environment.add_global("script_digest", base64(&Sha256::digest(SCRIPT)));
    for (name, source) in TEMPLATES {
        environment.add_template(name, source).expect("the templates are built in, and tested");
    }
    environment
});

pub fn render(name: &str, page: Value) -> String {
    let rendered = ENVIRONMENT.get_template(name).and_then(|template| template.render(page));
    rendered.expect("the templates only print what they are given, whatever it is")
}

/// A sentence, cut at its backticks: every other span is code. An odd backtick is only text.
fn spans(sentence: &str) -> Value {
    match sentence.matches('`').count() % 2 {
        0 => sentence.split('`').collect(),
        _ => Value::from_iter([sentence]),
    }
}

/// The form in which a Content-Security-Policy names the one script that may run.
fn base64(bytes: &[u8]) -> String {
    const DIGITS: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    let mut out = String::new();
    for chunk in bytes.chunks(3) {
        let bits: usize = chunk.iter().zip([16, 8, 0]).map(|(byte, at)| usize::from(*byte) << at).sum();
        out.extend([18, 12, 6, 0][..=chunk.len()].iter().map(|at| char::from(DIGITS[(bits >> at) & 63])));
        out += &"=".repeat(3 - chunk.len());
    }
    out
}
