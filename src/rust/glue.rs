//! Joins code to the runtime. Glue is only ever added after a crate's own text, and takes none of its names.

use super::compiler::{Compiler, PROGRAM};
use super::diagnostic::Diagnostic;
use super::rustc::Compiled;
use super::source::Source;
use crate::error::Result;
use crate::files::Files;
use crate::run::{Program, Role};
use crate::sheet::course::Material;

/// The runtime's printing macros, and its count of the heap.
const METERS: &str = "#[macro_use(print, println, eprint, eprintln, dbg)] extern crate tme_runtime as _; extern crate tme_heap as _;";

/// Each helper's module, and what the runtime takes from it.
const HELPERS: &[(&str, &str)] = &[
    ("syntax", "(syntax::parse, syntax::print)"),
    ("rules", "rules::rule"),
    ("generate", "generate::generate"),
    ("fairness", "fairness::fair"),
    ("check", "check::check::<solution::Solution>"),
];

impl Compiler {
    /// Builds a submission as a program that answers calls.
    pub(super) fn glued(&self, source: &Source, role: Role) -> Result<Compiled<Program>> {
        let serve = format!("::{}::calls::Functions::of::<crate::Solution>().serve()", self.sheet);
        self.with_main(source, METERS, &serve, role)
    }

    /// A program in which a submission plays the reference's part for the public `checker`.
    pub fn around_checker(&self, source: &Source, checker: &str) -> Result<Compiled<Program>> {
        let serve = serve_helpers(&self.sheet, &["check"]);
        let module = format!(
            "mod __tme {{ use crate as solution; mod check {{\n{checker}\n}} pub fn serve() {{ {serve} }} }}"
        );
        self.with_main(source, &format!("{METERS} {module}"), "__tme::serve()", Role::Unconfined)
    }

    /// Adds `items`, and a `main` that runs `body`. A crate that uses that name itself is built as a
    /// library, at the cost of a second call of rustc.
    fn with_main(&self, source: &Source, items: &str, body: &str, role: Role) -> Result<Compiled<Program>> {
        let name_is_taken = source.words().iter().any(|word| matches!(*word, "main" | "r#main" | "no_main"));
        let name = if name_is_taken { "__tme_main" } else { "main" };
        let mut glued = source.clone();
        let root = glued.files.entry(source.root.clone()).or_default();
        root.extend(format!("\n{items} pub fn {name}() {{ {body} }}\n").bytes());
        if !name_is_taken {
            return self.program(&glued, role);
        }
        let library = self.compile(
            &glued,
            &["--crate-name=submission", "--crate-type=rlib", "-Ccodegen-units=1"],
            role,
        )?;
        let executable = library.and_then(|library| {
            let mut caller = Source::single("main.rs", "fn main() { submission::__tme_main() }");
            caller.files.insert("libsubmission.rlib".to_owned(), library);
            let flags = [&PROGRAM[1..], &["--extern=submission=libsubmission.rlib"]].concat();
            self.compile(&caller, &flags, role)
        })?;
        executable.and_then(|bytes| self.install(&bytes, &glued, role))
    }
}

/// Whether an error about the glued `source` points at the glue.
pub(super) fn is_touched(source: &Source, error: &Diagnostic) -> bool {
    let own = source.files.get(&source.root).map_or(0, Vec::len);
    error.places.iter().any(|place| place.file == source.root && place.bytes.end > own)
}

/// The reference and its helpers, as one crate.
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
    let main = format!(
        "{items}extern crate tme_heap as _; fn main() {{ {} }}",
        serve_helpers(&material.name, &modules)
    );
    files.insert("main.rs".into(), main.into());
    Ok(Source::new("main.rs", files))
}

fn serve_helpers(sheet: &str, modules: &[&str]) -> String {
    let field = |(module, item): &(&str, &str)| {
        if modules.contains(module) { format!("{module}: Some({item}),") } else { format!("{module}: None,") }
    };
    let fields = String::from_iter(HELPERS.iter().map(field));
    format!(
        "use ::{sheet}::calls;
        let functions = calls::Functions::of::<solution::Solution>();
        let (name, answers) = (calls::TRAIT, calls::answers);
        let solution = &|call: &_| functions.answer(call);
        ::tme_runtime::helpers::Helpers::<calls::Call> {{ solution, name, answers, {fields} }}.serve()"
    )
}
