//! Reads the API of a sheet in ordinary Rust: the public functions of its starter and of its driver.

use syn::Item;

use super::asked::AskedFunctions;
use super::callee::Callee;
use super::choice::{FunctionChoice, StarterFunction};
use super::exports::{self, is_public};
use super::file::{ApiCrate, ApiScope, FileRole};
use super::starter::StarterCrate;
use super::types::Resolver;
use super::write::{self, Spares};
use super::{modules, out_of_reach};
use crate::course::kinds::CaseKinds;
use crate::error::Result;
use crate::rust::api::{Api, Form, PlainApi};
use crate::rust::{Source, tokens};
use crate::sheet::Material;
use crate::sheet::paths::last_name;

const NOTHING_TO_CALL: &str = "there is no `pub fn` for cases to call. \
    For methods, traits or macros, write a driver.rs: see docs/authoring.md";

pub fn read(sheet: String, material: &Material) -> Result<Api> {
    let starter = StarterCrate::of(material)?;
    let whole = modules::read(material, &starter)?;
    let driver = whole.scopes().find(|scope| scope.module.role == FileRole::Driver);
    let kinds = CaseKinds::of(material);
    let choice = FunctionChoice {
        asked: AskedFunctions::of(material),
        crate_name: starter.name.as_deref().unwrap_or(&sheet),
        is_all_about_calls: !material.is_package() && !kinds.has_tests && !kinds.has_runs,
        has_driver: driver.is_some(),
    };
    let mut found = FoundCallees::default();
    // The driver comes first, since its function hides the starter's of the same name.
    if let Some(driver) = driver {
        found.read_driver(driver)?;
    }
    let spares = found.read_starter(&whole, &choice)?;
    if found.callees.is_empty() && choice.is_all_about_calls {
        let document = &driver.unwrap_or(whole.root()).module.document;
        return Err(document.error(0..0, NOTHING_TO_CALL));
    }
    shorten_variants(&mut found.callees[..spares.first_callee], &choice.asked);
    let api = PlainApi {
        calls: write::for_plain(&found.callees, &found.resolver, spares),
        driver: driver.map(|driver| driver.module.document.text.clone()),
        call_type: write::call_type_module(&found.callees[..spares.first_callee]),
        items: item_names(&whole, material)?,
    };
    // Helpers know the crate by the sheet's name, which one of its modules or dependencies may have taken.
    let is_name_taken = whole.root().child(&sheet).is_some() || whole.dependencies.contains(&sheet);
    let sheet = if is_name_taken { format!("{sheet}_sheet") } else { sheet };
    let mut signature = found.resolver.signature;
    signature.paths.crate_name = starter.name;
    Ok(Api { sheet, signature, form: Form::Plain(api) })
}

/// The variant for `area::square` is `Call::square` if the helpers write that, and no other callee is a `square`.
fn shorten_variants(callees: &mut [Callee], asked: &AskedFunctions) {
    let paths: Vec<String> = callees.iter().map(|callee| callee.name.clone()).collect();
    for callee in callees {
        let short = last_name(&callee.name);
        let namesakes = paths.iter().filter(|path| last_name(path) == short);
        if namesakes.count() == 1 && asked.names_by_last_name(&callee.name) {
            callee.variant = short.to_owned();
        }
    }
}

/// For a sheet with tests or runs alone. Its starter need not even parse.
pub fn without_calls(sheet: String, starter: &Source) -> Api {
    let resolver = Resolver::default();
    let api = PlainApi {
        calls: write::for_plain(&[], &resolver, Spares::default()),
        driver: None,
        call_type: write::call_type_module(&[]),
        items: defined_names(starter),
    };
    Api { sheet, signature: resolver.signature, form: Form::Plain(api) }
}

fn item_names(whole: &ApiCrate, material: &Material) -> Result<Vec<String>> {
    if material.is_package() {
        return Ok(defined_names(&material.starter()?));
    }
    Ok(exports::of(whole.root()).into_iter().map(|export| export.name).collect())
}

fn defined_names(starter: &Source) -> Vec<String> {
    let mut names = Vec::new();
    for text in starter.texts() {
        for pair in tokens::words(text).windows(2) {
            if let ["fn" | "struct" | "enum" | "trait" | "mod", name] = pair {
                names.push(name.to_string());
            }
        }
    }
    names
}

/// The functions that were read so far, and their types.
#[derive(Default)]
struct FoundCallees {
    callees: Vec<Callee>,
    resolver: Resolver,
}

impl FoundCallees {
    fn read_driver(&mut self, driver: ApiScope<'_>) -> Result<()> {
        for item in driver.items() {
            let Item::Fn(function) = item else { continue };
            let name = function.sig.ident.to_string();
            if is_public(&function.vis) && name != "main" && !self.has(&name) {
                let mut callee = Callee::read(&function.sig, &name, driver, &mut self.resolver)?;
                callee.rust = format!("crate::{}", driver.path_of(&name));
                self.callees.push(callee);
            }
        }
        Ok(())
    }

    /// The functions that the cases need come first, and the spare ones after them.
    fn read_starter(&mut self, whole: &ApiCrate, choice: &FunctionChoice<'_>) -> Result<Spares> {
        let functions = choice.functions(whole);
        // In a lone file with neither driver nor tests, cases must be able to call all that the student is to write.
        let must_reach_all = choice.is_all_about_calls && !choice.has_driver;
        for function in functions.iter().filter(|function| function.is_needed) {
            let added = self.add(function);
            if must_reach_all {
                added?;
            }
        }
        if must_reach_all {
            out_of_reach::refuse_stubs(whole)?;
        }
        let spares = Spares { first_callee: self.callees.len(), first_type: self.resolver.declared.len() };
        // A spare function has no say in how floats are compared.
        let float_bits = self.resolver.signature.float_bits;
        for function in functions.iter().filter(|function| !function.is_needed) {
            // What keeps it out of reach is noted, for the case that may ask for it.
            let _ = self.add(function);
        }
        let signature = &mut self.resolver.signature;
        signature.float_bits = float_bits;
        let spare_callees = &self.callees[spares.first_callee..];
        signature.paths.spare = spare_callees.iter().map(|callee| callee.tag.clone()).collect();
        signature.paths.out_of_reach.extend(out_of_reach::methods_and_private_functions(whole, &functions));
        Ok(spares)
    }

    /// If cases cannot call `function`, the signature keeps the reason and nothing else of it.
    fn add(&mut self, function: &StarterFunction<'_>) -> Result<()> {
        let StarterFunction { path, other_paths, head, scope, .. } = function;
        if self.has(path) {
            return Ok(());
        }
        let before = self.resolver.clone();
        match Callee::read(head, path, *scope, &mut self.resolver) {
            Ok(callee) => {
                for other in other_paths {
                    self.resolver.signature.paths.aliases.insert(other.replace("r#", ""), callee.tag.clone());
                }
                self.callees.push(callee);
                Ok(())
            }
            Err(obstacle) => {
                self.resolver = before;
                for path in other_paths.iter().chain([path]) {
                    let out_of_reach = &mut self.resolver.signature.paths.out_of_reach;
                    out_of_reach.insert(path.replace("r#", ""), obstacle.summary.clone());
                }
                Err(obstacle.into())
            }
        }
    }

    fn has(&self, path: &str) -> bool {
        self.callees.iter().any(|callee| callee.name == path)
    }
}
