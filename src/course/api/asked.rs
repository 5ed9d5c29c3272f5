//! Which functions a sheet asks for. It is told from the text of its files, before any case can be read.

use toml::{Table, Value};

use super::callee::identifier;
use crate::course::kinds::{case_tables, tables};
use crate::rust::tokens;
use crate::sheet::Material;
use crate::sheet::paths::last_name;

/// The keys of `[compare]` that list functions.
const COMPARED: [&str; 3] = ["sets", "checked", "checker_uses"];

#[derive(Default)]
pub struct AskedFunctions {
    /// As the cases write them.
    pub paths: Vec<String>,
    /// The words of the helpers that may be variants of `Call`.
    pub variants: Vec<String>,
    /// The words that a helper writes after `Call::`.
    pub named_variants: Vec<String>,
    /// Whether a group draws calls from the types, and does not say of what.
    pub draws_any: bool,
}

impl AskedFunctions {
    /// A fault in a file is left for the reader of cases to report.
    pub fn of(material: &Material) -> AskedFunctions {
        let mut asked = AskedFunctions::default();
        for file in case_tables(material) {
            if let Some(Value::Table(defines)) = file.get("define") {
                asked.paths.extend(defines.values().filter_map(function_of));
            }
            for group in tables(file.get("group")) {
                asked.add_group(group);
            }
        }
        if material.has(&material.private("generate.rs")) {
            asked.draws_any = false;
        }
        asked.add_compared(material);
        asked.add_variants(material);
        asked
    }

    /// Whether the helpers write `Call::square` for `area::square`, and never `Call::area__square`.
    pub fn names_by_last_name(&self, path: &str) -> bool {
        let is_named = self.named_variants.iter().any(|variant| variant == last_name(path));
        is_named && !self.variants.contains(&identifier(path))
    }

    fn add_group(&mut self, group: &Table) {
        let mut paths = functions(group.get("functions"));
        paths.extend(tables(group.get("case")).filter_map(|case| function_of(case.get("call")?)));
        if group.contains_key("generated") && paths.is_empty() {
            self.draws_any = true;
        }
        self.paths.extend(paths);
    }

    fn add_compared(&mut self, material: &Material) {
        let document = material.document(&material.public("sheet.toml"));
        let settings: Table = document.and_then(|document| document.toml()).unwrap_or_default();
        let Some(compare) = settings.get("compare") else { return };
        for key in COMPARED {
            self.paths.extend(functions(compare.get(key)));
        }
    }

    /// A generator may import all the variants. Another helper also calls the solution, so there only
    /// `Call::name` counts.
    fn add_variants(&mut self, material: &Material) {
        if let Ok(generator) = material.document(&material.private("generate.rs")) {
            self.variants.extend(tokens::words(&generator.text).into_iter().map(str::to_owned));
        }
        let mut helpers = vec![material.public("check.rs")];
        for name in ["check.rs", "fairness.rs", "generate.rs", "rules.rs"] {
            helpers.push(material.private(name));
        }
        for path in helpers {
            let Ok(helper) = material.document(&path) else { continue };
            for words in tokens::words(&helper.text).windows(4) {
                if let ["Call", ":", ":", variant] = words {
                    self.variants.push(variant.to_string());
                    self.named_variants.push(variant.to_string());
                }
            }
        }
    }
}

fn functions(list: Option<&Value>) -> Vec<String> {
    let Some(Value::Array(calls)) = list else { return Vec::new() };
    calls.iter().filter_map(function_of).collect()
}

/// The path that a call starts with.
fn function_of(call: &Value) -> Option<String> {
    let path = call.as_str()?.trim().split(|c: char| c == '(' || c.is_whitespace()).next()?;
    Some(path.replace("r#", ""))
}
