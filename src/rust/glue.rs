//! Joins a submission to the runtime. Glue is only ever added after a crate's own text, and takes none
//! of its names. `api/write.rs` generates the part that depends on the sheet's types.

use super::api::{Api, CALLS, DRIVER, Form};
use super::compiler::{AS_LIBRARY, Compiler, EDITION, PROGRAM, WITH_LINES};
use super::diagnostic::Diagnostic;
use super::rustc::Compiled;
use super::source::Source;
use crate::error::Result;
use crate::run::{Program, Role};

const PRINTS: &str = "#[macro_use(print, println, eprint, eprintln, dbg)] extern crate tme_runtime as _;";
pub const HEAP: &str = "extern crate tme_heap as _;";
/// What rustc says when a glob import brings the standard macros too.
const AMBIGUOUS: &str = "E0659";

/// Each helper's module, and what the runtime takes from it.
pub const HELPERS: &[(&str, &str)] = &[
    ("syntax", "(syntax::parse, syntax::print)"),
    ("rules", "rules::rule"),
    ("generate", "generate::generate"),
    ("fairness", "fairness::fair"),
    ("check", "check::check"),
];

/// How a submission is built. The default fits nearly all.
#[derive(Clone)]
pub struct Glue {
    pub entry: Entry,
    pub edition: &'static str,
    /// Whether the runtime's macros stand for the printing ones.
    caps_prints: bool,
    /// Whether the runtime's allocator counts the heap.
    counts_heap: bool,
    /// Whether arguments have the types that the submission asks for, and not the starter's.
    infers: bool,
    /// Whether the program can tell the lines that lead to a panic.
    has_lines: bool,
}

/// What the program's `main` does.
#[derive(Clone)]
pub enum Entry {
    /// It answers calls.
    Solution,
    /// The same, through the `impl` that a repair has written.
    Forwarded,
    /// It plays the reference's part, with more items.
    Helpers { items: String, main: String },
}

impl Glue {
    pub fn entering(entry: Entry) -> Glue {
        Glue {
            entry,
            edition: EDITION,
            caps_prints: true,
            counts_heap: true,
            infers: false,
            has_lines: false,
        }
    }
}

impl Compiler {
    /// For a sheet in ordinary Rust, adds the files of the modules that call the submission.
    pub fn with_calls(&self, source: &Source) -> Source {
        let mut glued = source.clone();
        if let Form::Plain(api) = &self.api.form {
            for (module, text) in
                [(CALLS, api.calls.as_str()), (DRIVER, api.driver.as_deref().unwrap_or_default())]
            {
                glued.files.insert(super::source::beside(&source.root, &format!("{module}.rs")), text.into());
            }
        }
        glued
    }

    /// Builds a program. Where `glue` is itself the cause of an error, it is changed: valid Rust always
    /// builds. This takes five builds at most.
    pub fn fit_glue(&self, source: &Source, glue: &mut Glue, role: Role) -> Result<Compiled<Program>> {
        let mut compiled = self.glued(source, glue, role)?;
        for attempt in 0..4 {
            let Compiled::Refused(errors) = &compiled else { break };
            let mut other = glue.clone();
            match attempt {
                0 if glue.edition == EDITION => other.edition = "--edition=2021",
                1 if errors.iter().any(|error| error.code == AMBIGUOUS) => other.caps_prints = false,
                2 if source.words().contains(&"global_allocator") => other.counts_heap = false,
                3 if errors.iter().any(Diagnostic::is_in_calls) => other.infers = true,
                _ => continue,
            }
            let again = self.glued(source, &other, role)?;
            let is_better = match &again {
                Compiled::Done(_) => true,
                Compiled::Refused(others) if attempt == 3 => others.len() < errors.len(),
                Compiled::Refused(others) => is_progress(errors, others),
                Compiled::OverLimit => false,
            };
            if is_better {
                (compiled, *glue) = (again, other);
            }
        }
        Ok(compiled)
    }

    /// A submission's program, built again for backtraces.
    pub fn with_lines(&self, source: &Source, role: Role) -> Result<Compiled<Program>> {
        self.fit_glue(
            &self.with_calls(source),
            &mut Glue { has_lines: true, ..Glue::entering(Entry::Solution) },
            role,
        )
    }

    /// A program in which a submission plays the reference's part for the public `checker`.
    pub fn around_checker(&self, source: &Source, checker: &str) -> Result<Compiled<Program>> {
        let (calls, main) = serve_helpers(&self.api, &["check"]);
        let items = format!(
            "{calls} mod __tme {{ use crate as solution; mod check {{\n{checker}\n}} pub fn serve() {{ {main} }} }}"
        );
        let mut glue = Glue::entering(Entry::Helpers { items, main: "__tme::serve()".to_owned() });
        self.fit_glue(&self.with_calls(source), &mut glue, Role::Unconfined)
    }

    /// A crate that uses the name `main` itself is built as a library, at the cost of a second call of rustc.
    pub fn glued(&self, source: &Source, glue: &Glue, role: Role) -> Result<Compiled<Program>> {
        let name_is_taken = source.words().iter().any(|word| matches!(*word, "main" | "r#main" | "no_main"));
        let mut glued = source.clone();
        let root = glued.files.entry(source.root.clone()).or_default();
        let own_bytes = root.len();
        root.extend(self.tail(glue, if name_is_taken { "__tme_main" } else { "main" }).bytes());

        let options = [glue.edition, if glue.infers { "--cfg=tme_infers" } else { "--cfg=tme" }];
        let lines = if glue.has_lines { WITH_LINES } else { &[] };
        let mut compiled = self.compile(
            &glued,
            &[if name_is_taken { AS_LIBRARY } else { PROGRAM }, &options, lines].concat(),
            role,
        )?;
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
                    &[&[EDITION, "-Cstrip=symbols", "--extern=submission=libsubmission.rlib"], lines]
                        .concat(),
                    role,
                )
            })?;
        }
        compiled.and_then(|bytes| self.install(&bytes, &glued, role))
    }

    /// All that is added to the crate's root.
    fn tail(&self, glue: &Glue, name: &str) -> String {
        let is_plain = matches!(self.api.form, Form::Plain(_));
        let (items, main) = match &glue.entry {
            Entry::Solution if is_plain => ("", format!("::tme_runtime::serve::serve(&{CALLS}::answer)")),
            Entry::Solution => {
                ("", format!("::{}::calls::Functions::of::<crate::Solution>().serve()", self.api.sheet))
            }
            Entry::Forwarded => ("pub struct __TmeEntry;", "__TmeEntry::serve()".to_owned()),
            Entry::Helpers { items, main } => (items.as_str(), main.clone()),
        };
        let modules = if is_plain { format!("mod {CALLS}; mod {DRIVER};") } else { String::new() };
        let (prints, heap) =
            (if glue.caps_prints { PRINTS } else { "" }, if glue.counts_heap { HEAP } else { "" });
        format!(
            "\nextern crate tme_generics as _; {prints} {heap} {modules} {items} pub fn {name}() {{ {main} }}\n"
        )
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

/// The items that a program with these helper `modules` needs at its root, and the body of its `main`.
pub fn serve_helpers(api: &Api, modules: &[&str]) -> (String, String) {
    let sheet = &api.sheet;
    let (items, solution, call, generic) = match &api.form {
        Form::Trait(_) => {
            let solution = format!(
                "let functions = ::{sheet}::calls::Functions::of::<solution::Solution>(); let solution = &|call: &_| functions.answer(call);"
            );
            (String::new(), solution, format!("::{sheet}::calls::Call"), "::<solution::Solution>")
        }
        Form::Plain(plain) => {
            let solution = format!("let solution = &crate::{CALLS}::answer;");
            let items = format!("extern crate self as {sheet}; {}", plain.call_type);
            let (items, call) = if modules.is_empty() {
                (String::new(), "::tme_runtime::Term")
            } else {
                (items, "crate::calls::Call")
            };
            (items, solution, call.to_owned(), "")
        }
    };
    let field = |(module, item): &(&str, &str)| match modules.contains(module) {
        true => format!("{module}: Some({item}{}),", if *module == "check" { generic } else { "" }),
        false => format!("{module}: None,"),
    };
    let fields = String::from_iter(HELPERS.iter().map(field));
    (items, format!("{solution} ::tme_runtime::helpers::Helpers::<{call}> {{ solution, {fields} }}.serve()"))
}
