//! Joins code to the runtime. Glue is only ever added after a crate's own text, and takes none of its names.

use super::compiler::{AS_LIBRARY, Compiler, EDITION, PROGRAM};
use super::diagnostic::Diagnostic;
use super::rustc::Compiled;
use super::source::Source;
use crate::error::Result;
use crate::files::Files;
use crate::run::{Program, Role};
use crate::sheet::course::Material;

const PRINTS: &str = "#[macro_use(print, println, eprint, eprintln, dbg)] extern crate tme_runtime as _;";
const HEAP: &str = "extern crate tme_heap as _;";
/// What rustc says when a glob import brings the standard macros too.
const AMBIGUOUS: &str = "E0659";

/// How a submission is built. The default fits nearly all.
#[derive(Clone, Copy)]
pub struct Glue {
    pub edition: &'static str,
    /// Whether the runtime's macros stand for the printing ones.
    caps_prints: bool,
    /// Whether the runtime's allocator counts the heap.
    counts_heap: bool,
    /// Whether a repair has put its own entry in the place of `Solution`.
    pub is_forwarded: bool,
}

impl Default for Glue {
    fn default() -> Glue {
        Glue { edition: EDITION, caps_prints: true, counts_heap: true, is_forwarded: false }
    }
}

/// Each helper's module, and what the runtime takes from it.
const HELPERS: &[(&str, &str)] = &[
    ("syntax", "(syntax::parse, syntax::print)"),
    ("rules", "rules::rule"),
    ("generate", "generate::generate"),
    ("fairness", "fairness::fair"),
    ("check", "check::check::<solution::Solution>"),
];

impl Compiler {
    /// Builds a submission as a program that answers calls. Where `glue` is itself the cause of an
    /// error, it is changed: valid Rust always builds. This takes four builds at most.
    pub(super) fn fit_glue(&self, source: &Source, glue: &mut Glue, role: Role) -> Result<Compiled<Program>> {
        let mut compiled = self.glued(source, glue, role)?;
        for attempt in 0..3 {
            let Compiled::Refused(errors) = &compiled else { break };
            let other = match attempt {
                0 if glue.edition == EDITION => Glue { edition: "--edition=2021", ..*glue },
                1 if errors.iter().any(|error| error.code == AMBIGUOUS) => {
                    Glue { caps_prints: false, ..*glue }
                }
                2 if source.words().contains(&"global_allocator") => Glue { counts_heap: false, ..*glue },
                _ => continue,
            };
            let again = self.glued(source, &other, role)?;
            if matches!(&again, Compiled::Refused(others) if is_progress(errors, others))
                || matches!(again, Compiled::Done(_))
            {
                (compiled, *glue) = (again, other);
            }
        }
        Ok(compiled)
    }

    pub(super) fn glued(&self, source: &Source, glue: &Glue, role: Role) -> Result<Compiled<Program>> {
        if glue.is_forwarded {
            return self.with_main(source, glue, "pub struct __TmeEntry;", "__TmeEntry::serve()", role);
        }
        let serve = format!("::{}::calls::Functions::of::<crate::Solution>().serve()", self.sheet);
        self.with_main(source, glue, "", &serve, role)
    }

    /// A program in which a submission plays the reference's part for the public `checker`.
    pub fn around_checker(&self, source: &Source, checker: &str) -> Result<Compiled<Program>> {
        let serve = serve_helpers(&self.sheet, &["check"]);
        let module = format!(
            "mod __tme {{ use crate as solution; mod check {{\n{checker}\n}} pub fn serve() {{ {serve} }} }}"
        );
        let mut glue = Glue::default();
        self.fit_glue(source, &mut glue, Role::Unconfined)?;
        self.with_main(source, &glue, &module, "__tme::serve()", Role::Unconfined)
    }

    /// Adds `items`, and a `main` that runs `body`. A crate that uses that name itself is built as a
    /// library, at the cost of a second call of rustc.
    fn with_main(
        &self,
        source: &Source,
        glue: &Glue,
        items: &str,
        body: &str,
        role: Role,
    ) -> Result<Compiled<Program>> {
        let name_is_taken = source.words().iter().any(|word| matches!(*word, "main" | "r#main" | "no_main"));
        let name = if name_is_taken { "__tme_main" } else { "main" };
        let (prints, heap) =
            (if glue.caps_prints { PRINTS } else { "" }, if glue.counts_heap { HEAP } else { "" });
        let mut glued = source.clone();
        let root = glued.files.entry(source.root.clone()).or_default();
        let own_bytes = root.len();
        root.extend(format!("\n{prints} {heap} {items} pub fn {name}() {{ {body} }}\n").bytes());

        let flags = [if name_is_taken { AS_LIBRARY } else { PROGRAM }, &[glue.edition]].concat();
        let mut compiled = self.compile(&glued, &flags, role)?;
        if let Compiled::Refused(errors) = &mut compiled {
            for error in errors {
                error.touches_glue =
                    error.places.iter().any(|place| place.file == source.root && place.bytes.end > own_bytes);
            }
        }
        if name_is_taken {
            compiled = compiled.and_then(|library| {
                let mut caller = Source::single("main.rs", "fn main() { submission::__tme_main() }");
                caller.files.insert("libsubmission.rlib".to_owned(), library);
                self.compile(
                    &caller,
                    &[EDITION, "-Cstrip=symbols", "--extern=submission=libsubmission.rlib"],
                    role,
                )
            })?;
        }
        compiled.and_then(|bytes| self.install(&bytes, &glued, role))
    }
}

/// Whether `after` has lost an error of `before`, and has no new error of syntax.
fn is_progress(before: &[Diagnostic], after: &[Diagnostic]) -> bool {
    let is_among = |error: &Diagnostic, others: &[Diagnostic]| {
        others.iter().any(|other| (&other.code, other.places.first()) == (&error.code, error.places.first()))
    };
    (before.len() > after.len() || before.iter().any(|error| !is_among(error, after)))
        && after.iter().all(|error| !error.is_syntax() || is_among(error, before))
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
    let main = format!("{items}{HEAP} fn main() {{ {} }}", serve_helpers(&material.name, &modules));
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
