//! Joins a submission to the runtime. Glue is only ever added after a crate's own text, and takes none
//! of its names. `api/write.rs` generates the part that depends on the sheet's types.

use super::api::{Api, CALLS, DRIVER, Form, WITHOUT_SPARES};
use super::compiler::Compiler;
use super::diagnostic::Diagnostic;
use super::recipe::{Edition, ExternCrate, Product, Recipe, SUBMISSION, library_file};
use super::rustc::Compiled;
use super::source::{Source, beside};
use super::{modules, tokens};
use crate::error::Result;
use crate::run::{Program, Role};

/// Brings the runtime's printing macros, which cap what is printed.
const PRINTS: &str = "#[macro_use(print, println, eprint, eprintln, dbg)] extern crate tme_runtime as _;";
/// Brings the runtime's allocator, which counts the heap.
pub const HEAP: &str = "extern crate tme_heap as _;";
/// What rustc says when a glob import brings the standard macros too.
const AMBIGUOUS: &str = "E0659";

/// What rustc says when a `use` leads nowhere.
const UNRESOLVED_IMPORT: &str = "E0432";

/// What the glue calls its `main` in a crate that has taken that name.
const OTHER_MAIN: &str = "__tme_main";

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
    pub edition: Edition,
    /// Whether the runtime's macros stand for the printing ones.
    caps_prints: bool,
    /// Whether the runtime's allocator counts the heap.
    counts_heap: bool,
    /// Whether arguments have the types that the submission asks for, and not the starter's.
    infers: bool,
    /// Whether the crate's root has the name `tme_runtime`.
    names_runtime: bool,
    /// Whether it can also call the functions that no case asks for.
    calls_spares: bool,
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
    /// It plays the reference's part.
    Helpers(MainFunction),
}

/// The text of a program's `main`.
#[derive(Clone)]
pub struct MainFunction {
    /// The items that it needs at the crate's root.
    pub items: String,
    pub body: String,
}

/// A change to the default glue, for valid Rust that the default does not fit.
#[derive(Clone, Copy)]
enum Fallback {
    /// The code is in the older edition: it has a variable named `gen`, for instance.
    Edition2021,
    /// The package is in edition 2015, where a path starts at the crate's root.
    NamedRuntime,
    /// A glob import brings the standard printing macros, which clash with the runtime's.
    StdPrints,
    /// The code has an allocator of its own, and a program can have only one.
    OwnAllocator,
    /// A function that no case asks for is missing, or is not as in the starter.
    WithoutSpares,
    /// A function takes other types than the starter's.
    InferredArguments,
}

/// They are tried in this order.
const FALLBACKS: [Fallback; 6] = [
    Fallback::Edition2021,
    Fallback::NamedRuntime,
    Fallback::StdPrints,
    Fallback::OwnAllocator,
    Fallback::WithoutSpares,
    Fallback::InferredArguments,
];

impl Fallback {
    /// Whether it is worth a build, after `source` gave `errors` with `glue`.
    fn may_fix(self, source: &Source, glue: &Glue, errors: &[Diagnostic]) -> bool {
        match self {
            Fallback::Edition2021 => glue.edition != Edition::Rust2021,
            Fallback::NamedRuntime => {
                errors.iter().any(|error| error.code == UNRESOLVED_IMPORT && error.is_in_calls())
            }
            Fallback::StdPrints => errors.iter().any(|error| error.code == AMBIGUOUS),
            Fallback::OwnAllocator => source.words().contains(&"global_allocator"),
            Fallback::WithoutSpares => {
                errors.iter().any(Diagnostic::is_in_calls) && source.words().contains(&WITHOUT_SPARES)
            }
            Fallback::InferredArguments => errors.iter().any(Diagnostic::is_in_calls),
        }
    }

    fn applied_to(self, glue: &Glue) -> Glue {
        let mut changed = glue.clone();
        match self {
            Fallback::Edition2021 => changed.edition = Edition::Rust2021,
            Fallback::NamedRuntime => changed.names_runtime = true,
            Fallback::StdPrints => changed.caps_prints = false,
            Fallback::OwnAllocator => changed.counts_heap = false,
            Fallback::WithoutSpares => changed.calls_spares = false,
            Fallback::InferredArguments => changed.infers = true,
        }
        changed
    }

    /// Whether the build with this fallback is better than the one that gave the errors `before`.
    fn has_helped(self, before: &[Diagnostic], build: &Compiled<Program>) -> bool {
        let after = match build {
            Compiled::Done(_) => return true,
            Compiled::OverLimit => return false,
            Compiled::Refused(errors) => errors,
        };
        match self {
            // It compiles other calls, so an error may move without being mended.
            Fallback::InferredArguments => after.len() < before.len(),
            // It only takes code away, and spares the repairs that would follow.
            Fallback::WithoutSpares => true,
            _ => is_progress(before, after),
        }
    }
}

/// Whether `after` has lost an error of `before`, and has no new error of syntax.
fn is_progress(before: &[Diagnostic], after: &[Diagnostic]) -> bool {
    let has_lost_one = after.len() < before.len() || before.iter().any(|error| !is_among(error, after));
    let breaks_syntax = after.iter().any(|error| error.is_syntax() && !is_among(error, before));
    has_lost_one && !breaks_syntax
}

fn is_among(error: &Diagnostic, others: &[Diagnostic]) -> bool {
    others.iter().any(|other| other.code == error.code && other.places.first() == error.places.first())
}

impl Glue {
    pub fn entering(entry: Entry) -> Glue {
        Glue {
            entry,
            edition: Edition::Rust2024,
            caps_prints: true,
            counts_heap: true,
            infers: false,
            names_runtime: false,
            calls_spares: true,
            has_lines: false,
        }
    }

    fn recipe(&self, product: Product) -> Recipe {
        let cfg = if self.infers { "tme_infers" } else { "tme" };
        let mut recipe = Recipe::new(product, SUBMISSION);
        recipe.edition = self.edition;
        recipe.has_lines = self.has_lines;
        recipe.cfgs.push(cfg.to_owned());
        if !self.calls_spares {
            recipe.cfgs.push(WITHOUT_SPARES.to_owned());
        }
        recipe
    }

    /// All that is added to the crate's root. The function that starts the program is called `name`.
    fn text(&self, api: &Api, name: &str) -> String {
        let prints = if self.caps_prints { PRINTS } else { "" };
        let runtime = if self.names_runtime { "extern crate tme_runtime;" } else { "" };
        let heap = if self.counts_heap { HEAP } else { "" };
        let modules = match api.form {
            Form::Plain(_) => format!("mod {CALLS}; mod {DRIVER};"),
            Form::Trait(_) => String::new(),
        };
        let MainFunction { items, body } = self.entry.main_function(api);
        format!(
            "\nextern crate tme_generics as _; {prints}{runtime} {heap} {modules} {items} \
             pub fn {name}() {{ {body} }}\n"
        )
    }
}

impl Entry {
    fn main_function(&self, api: &Api) -> MainFunction {
        match self {
            Entry::Solution => {
                let body = match api.form {
                    Form::Plain(_) => format!("::tme_runtime::serve::serve(&{CALLS}::answer)"),
                    Form::Trait(_) => {
                        format!("::{}::calls::Functions::of::<crate::Solution>().serve()", api.sheet)
                    }
                };
                MainFunction { items: String::new(), body }
            }
            Entry::Forwarded => MainFunction {
                items: "pub struct __TmeEntry;".to_owned(),
                body: "__TmeEntry::serve()".to_owned(),
            },
            Entry::Helpers(main) => main.clone(),
        }
    }
}

impl Compiler {
    /// For a sheet in ordinary Rust, adds the files of the modules that call the submission.
    pub fn with_calls(&self, source: &Source) -> Source {
        let mut whole = source.clone();
        if let Form::Plain(api) = &self.api.form {
            let calls_path = beside(&source.root, &format!("{CALLS}.rs"));
            whole.files.insert(calls_path, api.calls.clone().into_bytes());
            let driver_path = beside(&source.root, &format!("{DRIVER}.rs"));
            whole.files.insert(driver_path, api.driver.clone().unwrap_or_default().into_bytes());
        }
        whole
    }

    /// Builds a program. Where `glue` is itself the cause of an error, it is changed: valid Rust always
    /// builds. This takes seven builds at most.
    pub fn fit_glue(&self, source: &Source, glue: &mut Glue, role: Role) -> Result<Compiled<Program>> {
        let mut best = self.glued(source, glue, role)?;
        for fallback in FALLBACKS {
            let Compiled::Refused(errors) = &best else { break };
            if !fallback.may_fix(source, glue, errors) {
                continue;
            }
            let changed = fallback.applied_to(glue);
            let build = self.glued(source, &changed, role)?;
            if fallback.has_helped(errors, &build) {
                best = build;
                *glue = changed;
            }
        }
        Ok(best)
    }

    /// A submission's program, built again for backtraces.
    pub fn with_lines(&self, source: &Source, role: Role) -> Result<Compiled<Program>> {
        let mut glue = Glue::entering(Entry::Solution);
        glue.has_lines = true;
        self.fit_glue(&self.with_calls(source), &mut glue, role)
    }

    /// A program in which a submission plays the reference's part for the public `checker`.
    pub fn around_checker(&self, source: &Source, checker: &str) -> Result<Compiled<Program>> {
        let MainFunction { items, body } = serve_helpers(&self.api, &["check"]);
        // The checker stands in a module apart, so that it takes none of the submission's names.
        let module = format!(
            "mod __tme {{ use crate as solution; mod check {{\n{checker}\n}} pub fn serve() {{ {body} }} }}"
        );
        let main = MainFunction { items: format!("{items} {module}"), body: "__tme::serve()".to_owned() };
        let mut glue = Glue::entering(Entry::Helpers(main));
        self.fit_glue(&self.with_calls(source), &mut glue, Role::Unconfined)
    }

    /// Builds a program with `glue` as it is. A crate that uses the name `main` itself is built as a
    /// library, at the cost of a second call of rustc.
    pub fn glued(&self, source: &Source, glue: &Glue, role: Role) -> Result<Compiled<Program>> {
        let main_is_taken = uses_the_name_main(source);
        let name = if main_is_taken { OTHER_MAIN } else { "main" };
        let product = if main_is_taken { Product::Library } else { self.kind_of_program(source, glue, role) };

        let mut glued = source.clone();
        let root = glued.files.entry(source.root.clone()).or_default();
        let glue_start = root.len();
        root.extend(glue.text(&self.api, name).bytes());

        let recipe = glue.recipe(product);
        let mut compiled = self.compile_glued(&glued, &recipe, role)?;
        if let Compiled::Refused(errors) = &mut compiled {
            mark_errors_in_glue(errors, &source.root, glue_start);
        }
        if main_is_taken {
            compiled = compiled.and_then(|library| self.compile_caller(library, glue, role))?;
        }
        compiled.and_then(|bytes| self.install(&bytes, &glued, &recipe, role))
    }

    /// The shared library has the runtime's allocator, and no lines for a backtrace. It is not worth building
    /// for the reference, which is one program.
    fn kind_of_program(&self, source: &Source, glue: &Glue, role: Role) -> Product {
        // Only rustc knows what a `#[link(..)]` asks for, and whether the machine has it.
        if source.words().windows(2).any(|pair| pair == ["link", "("]) {
            return Product::Program;
        }
        let fits_shared_library = glue.counts_heap && !glue.has_lines && role != Role::Course;
        if fits_shared_library && self.has_small_programs() {
            Product::SmallProgram
        } else {
            Product::Program
        }
    }

    /// An executable that only starts a submission that was built as a `library`.
    fn compile_caller(&self, library: Vec<u8>, glue: &Glue, role: Role) -> Result<Compiled<Vec<u8>>> {
        let text = format!("fn main() {{ {SUBMISSION}::{OTHER_MAIN}() }}");
        let mut caller = Source::single("main.rs", text);
        caller.files.insert(library_file(SUBMISSION), library);

        let mut recipe = Recipe::new(Product::Program, "main");
        recipe.has_lines = glue.has_lines;
        recipe.externs.push(ExternCrate::Enclosed(SUBMISSION.to_owned()));
        self.compile_glued(&caller, &recipe, role)
    }
}

/// Only the crate's own files count: a library's package may also have a `src/main.rs`.
fn uses_the_name_main(source: &Source) -> bool {
    let mut reader = source;
    let Ok(reached) = modules::walk(&source.root, &mut reader);
    let mut texts = reached.code.iter().map(|path| String::from_utf8_lossy(&source.files[path]));
    texts.any(|text| tokens::words(&text).iter().any(|word| matches!(*word, "main" | "r#main" | "no_main")))
}

/// The glue is all that the file `root` holds from the byte `glue_start` on.
fn mark_errors_in_glue(errors: &mut [Diagnostic], root: &str, glue_start: usize) {
    for error in errors {
        error.touches_glue =
            error.places.iter().any(|place| place.file == root && place.bytes.end > glue_start);
    }
}

/// The `main` of a program that has a solution and these `modules`. Those that are no helper are ignored.
pub fn serve_helpers(api: &Api, modules: &[&str]) -> MainFunction {
    let sheet = &api.sheet;
    let mut items = String::new();
    let call_type = match &api.form {
        Form::Trait(_) => format!("::{sheet}::calls::Call"),
        Form::Plain(_) if modules.is_empty() => "::tme_runtime::Term".to_owned(),
        Form::Plain(plain) => {
            // A helper imports the sheet's types from a crate of the sheet's name.
            items = format!("extern crate self as {sheet}; {}", plain.call_type);
            "crate::calls::Call".to_owned()
        }
    };
    let let_solution = match &api.form {
        Form::Trait(_) => {
            let functions = format!("::{sheet}::calls::Functions::of::<solution::Solution>()");
            format!("let functions = {functions}; let solution = &|call: &_| functions.answer(call);")
        }
        Form::Plain(_) => format!("let solution = &crate::{CALLS}::answer;"),
    };
    let fields = helper_fields(api, modules);
    let helpers = format!("::tme_runtime::helpers::Helpers::<{call_type}> {{ solution, {fields} }}");
    MainFunction { items, body: format!("{let_solution} {helpers}.serve()") }
}

/// A field of the runtime's `Helpers` for each helper, such as `rules: Some(rules::rule),` or `rules: None,`.
fn helper_fields(api: &Api, modules: &[&str]) -> String {
    let has_trait = matches!(api.form, Form::Trait(_));
    let mut fields = String::new();
    for (module, item) in HELPERS {
        if !modules.contains(module) {
            fields += &format!("{module}: None,");
        } else if has_trait && *module == "check" {
            // A checker is generic over the sheet's trait.
            fields += &format!("{module}: Some({item}::<solution::Solution>),");
        } else {
            fields += &format!("{module}: Some({item}),");
        }
    }
    fields
}
