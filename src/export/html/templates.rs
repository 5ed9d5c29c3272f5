//! The templates, parsed once.

use std::sync::LazyLock;

use minijinja::syntax::SyntaxConfig;
use minijinja::{Environment, UndefinedBehavior, Value, escape_formatter};
use sha2::{Digest, Sha256};

use super::base64::base64;
use crate::report::wording::grading::class::either;
use crate::report::{text, wording};

const SCRIPT: &str = include_str!("assets/class.js");

/// A name that ends in `.html` turns escaping on.
const TEMPLATES: [(&str, &str); 8] = [
    ("prose.html", include_str!("assets/prose.html")),
    ("page.html", include_str!("assets/page.html")),
    ("page.css", include_str!("assets/page.css")),
    ("class.html", include_str!("assets/class.html")),
    ("findings.html", include_str!("assets/findings.html")),
    ("class.css", include_str!("assets/class.css")),
    ("student.html", include_str!("assets/student.html")),
    ("student.css", include_str!("assets/student.css")),
];

static ENVIRONMENT: LazyLock<Environment<'static>> = LazyLock::new(environment);

fn environment() -> Environment<'static> {
    let mut environment = Environment::new();
    let syntax = SyntaxConfig::builder().trim_blocks(true).lstrip_blocks(true).build();
    environment.set_syntax(syntax.expect("the delimiters are the default ones"));
    environment.set_undefined_behavior(UndefinedBehavior::Strict);
    // A browser would drop control characters, and a wrong answer would then look right.
    environment.set_formatter(|out, state, value| escape_formatter(out, state, &printable(value)));
    // A page gives each of its own sentences in both languages, or is not rendered.
    environment.add_function("say", either);
    // `s(count)` is the ending of a plural.
    environment.add_function("s", wording::s);
    environment.add_filter("spans", spans);
    environment.add_global("leads_to", text::LEADS_TO);
    environment.add_global("script", Value::from_safe_string(SCRIPT.into()));
    environment.add_global("script_digest", base64(&Sha256::digest(SCRIPT)));
    for (name, source) in TEMPLATES {
        environment.add_template(name, source).expect("the templates are built in, and tested");
    }
    environment
}

pub fn render(name: &str, page: Value) -> String {
    let rendered = ENVIRONMENT.get_template(name).and_then(|template| template.render(page));
    rendered.expect("the templates only print what they are given, whatever it is")
}

/// Makes the control characters of a text visible. The page's own markup is "safe", and stays as it is.
fn printable(value: &Value) -> Value {
    match value.as_str() {
        Some(raw) if !value.is_safe() => Value::from(text::printable(raw)),
        _ => value.clone(),
    }
}

/// Cuts a sentence at its backticks, so that every other span is code. If one of them is never closed, the
/// whole sentence is text.
fn spans(sentence: &str) -> Vec<String> {
    let backticks = sentence.matches('`').count();
    if !backticks.is_multiple_of(2) {
        return vec![sentence.to_owned()];
    }
    sentence.split('`').map(str::to_owned).collect()
}
