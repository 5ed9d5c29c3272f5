//! Joins a sheet's optional helpers, each a file, to the runtime's `Teacher`.

use super::compiler::TEACHER;
use super::source::Source;
use crate::error::Result;
use crate::files::Files;
use crate::sheet::course::Material;

/// Each helper's module, and what the runtime takes from it.
const HOOKS: &[(&str, &str)] = &[
    ("syntax", "(syntax::parse, syntax::print)"),
    ("rules", "rules::rule"),
    ("generate", "generate::generate"),
    ("fairness", "fairness::fair"),
    ("check", "check::check::<solution::Solution>"),
];

/// The reference and its helpers, as one program.
pub fn reference(material: &Material) -> Result<Source> {
    material.document(&material.private("solution.rs"))?;
    let (mut files, mut modules, mut items) = (Files::new(), Vec::new(), String::new());
    let checker = material.paths(material.public("check.rs"), ".rs");
    for path in material.paths(material.private(""), ".rs").chain(checker) {
        files.insert(path.clone(), material.document(path)?.text.into());
        let module = path.strip_prefix(&material.private("")).unwrap_or("check.rs").trim_end_matches(".rs");
        if !module.contains('/') {
            items += &format!("#[path = {path:?}] mod {module};\n");
            modules.push(module);
        }
    }
    files.insert(TEACHER.into(), (items + &main(&material.name, &modules)).into());
    Ok(Source { root: TEACHER.into(), files })
}

/// A `check.rs` that students may see.
pub struct Checker {
    sheet: String,
    text: String,
}

impl Checker {
    pub fn public(material: &Material) -> Result<Option<Checker>> {
        let path = material.public("check.rs");
        let document = material.has(&path).then(|| material.document(&path)).transpose()?;
        Ok(document.map(|document| Checker { sheet: material.name.clone(), text: document.text }))
    }

    /// A program in which `source` plays the reference's part.
    pub fn around(&self, source: &Source) -> Source {
        let (text, main) = (&self.text, main(&self.sheet, &["check"]));
        source.with_main(&format!(
            "use __teacher::main; mod __teacher {{ use crate as solution; mod check {{\n{text}\n}} pub {main} }}"
        ))
    }
}

fn main(sheet: &str, modules: &[&str]) -> String {
    let field = |(module, hook): &(&str, &str)| {
        if modules.contains(module) { format!("{module}: Some({hook}),") } else { format!("{module}: None,") }
    };
    let fields = String::from_iter(HOOKS.iter().map(field));
    format!(
        "fn main() {{
            use ::{sheet}::calls;
            let functions = calls::Functions::of::<solution::Solution>();
            let (name, answers) = (calls::TRAIT, calls::answers);
            let solution = &|call: &_| functions.answer(call);
            ::tme_runtime::teacher::Teacher::<calls::Call> {{ solution, name, answers, {fields} }}.serve()
        }}"
    )
}
