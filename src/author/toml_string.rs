//! Writes a string as a case file would.

/// `text` between single quotes, which need no escapes, unless it holds such a quote itself.
pub fn toml_string(text: &str) -> String {
    if text.contains('\'') { toml::Value::from(text).to_string() } else { format!("'{text}'") }
}
