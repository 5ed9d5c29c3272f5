//! Runs clippy on each crate of a package, and keeps what it says of the student's own files.

use super::breach::{Sighting, Unjudged};
use super::own_code::{OwnCode, is_students};
use crate::error::Error;
use crate::package::teacher::TeacherCopy;
use crate::run::Role;
use crate::rust::api::{Form, WITHOUT_SPARES};
use crate::rust::component::{CLIPPY_SETTINGS, ClippyCall, Silence};
use crate::rust::package::{Target, TargetKind};
use crate::rust::recipe::{Edition, ExternCrate, Product, Recipe, SUBMISSION, library_file};
use crate::rust::rustc::Compiled;
use crate::rust::warning::{Warning, WarningSpan};
use crate::rust::{Compiler, Source, diagnostic};

/// The `cfg`s of each way in which a submission is built to answer calls.
const CFGS_OF_CALLS: [&[&str]; 4] =
    [&["tme"], &["tme_infers"], &["tme", WITHOUT_SPARES], &["tme_infers", WITHOUT_SPARES]];
/// The `cfg` of a crate that is built with its tests.
pub const TEST: &str = "test";

/// Clippy, with one set of settings.
pub struct Clippy<'a> {
    pub compiler: &'a Compiler,
    pub teacher: &'a TeacherCopy,
    pub role: Role,
    /// The text of `clippy.toml`.
    pub settings: String,
    pub levels: Vec<String>,
    pub rust_version: Option<String>,
}

impl Clippy<'_> {
    /// What it says of one crate of `code`, in which the `cfgs` hold.
    pub fn warnings(&self, code: &OwnCode, target: &Target, cfgs: &[&str]) -> Result<Vec<Warning>, Unjudged> {
        let mut source = Source { root: target.root.clone(), ..code.source.clone() };
        let mut recipe = Recipe::new(product(target, cfgs), crate_name(target, self.compiler));
        recipe.cfgs = cfgs.iter().map(|cfg| cfg.to_string()).collect();
        self.add_library(target, &mut source, &mut recipe)?;

        let mut warnings = self.run(&source, &recipe)?;
        if self.teacher.package.is_one_file() && warnings.iter().any(Warning::is_error) {
            recipe.edition = Edition::Rust2021;
            warnings = self.run(&source, &recipe)?;
        }
        let errors = warnings.iter().filter(|warning| warning.is_error());
        let errors: String = errors.map(|error| error.rendered.as_str()).collect();
        if errors.is_empty() { Ok(warnings) } else { Err(Unjudged::DoesNotCompile(errors)) }
    }

    /// The same for each build that answers calls, if the code may differ there. Each must compile, or else the
    /// code that is graded would not have been read.
    pub fn warnings_at_grading(&self, code: &OwnCode, target: &Target) -> Result<Vec<Warning>, Unjudged> {
        let may_differ = CFGS_OF_CALLS.concat().iter().any(|cfg| code.has_word(cfg));
        if !may_differ {
            return Ok(Vec::new());
        }
        let mut warnings = Vec::new();
        for cfgs in CFGS_OF_CALLS {
            warnings.extend(self.warnings(code, target, cfgs)?);
        }
        Ok(warnings)
    }

    /// A program may use the package's library.
    fn add_library(&self, target: &Target, source: &mut Source, recipe: &mut Recipe) -> Result<(), Unjudged> {
        let package = &self.teacher.package;
        let Some(library) = package.library_of(source) else { return Ok(()) };
        if package.is_one_file() || library.root == target.root {
            return Ok(());
        }
        let own_source = Source { root: library.root.clone(), ..source.clone() };
        let own_recipe = Recipe::new(Product::Library, &library.name);
        let bytes = match self.compiler.compile_alone(&own_source, &own_recipe, self.role)? {
            Compiled::Done(bytes) => bytes,
            Compiled::Refused(errors) => return Err(Unjudged::DoesNotCompile(diagnostic::rendered(&errors))),
            Compiled::OverLimit => return Err(Silence::OverLimit.into()),
        };
        source.files.insert(library_file(&library.name), bytes);
        recipe.externs.push(ExternCrate::Enclosed(library.name.clone()));
        Ok(())
    }

    /// A failure with no error in the code is the grader's or the teacher's.
    fn run(&self, source: &Source, recipe: &Recipe) -> Result<Vec<Warning>, Unjudged> {
        let rust_version = self.rust_version.as_deref();
        let call =
            ClippyCall { source, recipe, settings: &self.settings, levels: &self.levels, rust_version };
        let output = self.compiler.clippy(&call, self.role)?.output()?;
        let warnings = Warning::read_all(&output.messages);
        let errors: Vec<&Warning> = warnings.iter().filter(|warning| warning.is_error()).collect();
        if let Some(error) = errors.iter().find(|error| is_about_settings(error)) {
            let message = format!("clippy refuses the sheet's clippy.toml:\n{}", error.rendered);
            return Err(Error::new(message.replace(CLIPPY_SETTINGS, "clippy.toml")).into());
        }
        if !output.succeeded && errors.is_empty() {
            return Err(Error::new(format!("clippy failed: {}", output.messages)).into());
        }
        Ok(warnings)
    }

    /// Where the student has the code that `warning` is about. In another's macro, that is where it is called.
    pub(super) fn sighting(&self, warning: &Warning, code: &OwnCode) -> Option<Sighting> {
        let mut span = warning.main_span()?;
        while !self.is_own(span, code) {
            span = span.macro_call()?;
        }
        Some(Sighting {
            file: span.file(),
            bytes: span.bytes(),
            line: span.line_start,
            name: warning.name().to_owned(),
            message: warning.message.clone(),
        })
    }

    pub fn is_own(&self, span: &WarningSpan, code: &OwnCode) -> bool {
        let file = span.file();
        code.source.files.contains_key(&file) && is_students(&file, self.teacher)
    }
}

fn product(target: &Target, cfgs: &[&str]) -> Product {
    if cfgs.contains(&TEST) {
        return Product::Tests;
    }
    if target.kind == TargetKind::Library { Product::Metadata } else { Product::Program }
}

pub fn is_about_settings(warning: &Warning) -> bool {
    warning.main_span().is_some_and(|span| span.file().ends_with(CLIPPY_SETTINGS))
}

/// Under an `api.rs`, the sheet's name is taken by the crate of that API.
pub fn crate_name<'t>(target: &'t Target, compiler: &Compiler) -> &'t str {
    match compiler.api.form {
        Form::Trait(_) => SUBMISSION,
        Form::Plain(_) => &target.name,
    }
}
