//! Reads the API of a sheet in ordinary Rust: the public functions of its starter and of its driver.

use syn::spanned::Spanned;
use syn::{ImplItem, Item};

use super::callee::Callee;
use super::exports::{self, is_public};
use super::file::{ApiFile, FileRole};
use super::types::Resolver;
use super::write;
use crate::course::syntax;
use crate::error::Result;
use crate::rust::api::{Api, Form, PlainApi};
use crate::rust::{Source, tokens};
use crate::sheet::document::Document;

const NOTHING_TO_CALL: &str = "there is no `pub fn` for cases to call. \
    For methods, traits or macros, write a driver.rs: see docs/authoring.md";

pub fn read(sheet: String, starter: &Document, driver: Option<&Document>) -> Result<Api> {
    let items = syntax::parse(starter)?.items;
    let starter_file = ApiFile { role: FileRole::Starter, document: starter, items: &items };
    let mut found = FoundCallees::default();
    match driver {
        Some(driver) => found.read_with_driver(&starter_file, driver)?,
        None => found.read_alone(&starter_file)?,
    }
    if found.callees.is_empty() {
        return Err(driver.unwrap_or(starter).error(0..0, NOTHING_TO_CALL));
    }
    let api = PlainApi {
        calls: write::for_plain(&found.callees, &found.resolver),
        driver: driver.map(|driver| driver.text.clone()),
        call_type: write::call_type_module(&found.callees),
        items: exports::of(&starter_file).into_iter().map(|export| export.name).collect(),
    };
    Ok(Api { sheet, signature: found.resolver.signature, form: Form::Plain(api) })
}

/// For a sheet with tests or runs alone. Its starter need not even parse.
pub fn without_calls(sheet: String, starter: &Source) -> Api {
    let mut items = Vec::new();
    for text in starter.texts() {
        for pair in tokens::words(text).windows(2) {
            if let ["fn" | "struct" | "enum" | "trait" | "mod", name] = pair {
                items.push(name.to_string());
            }
        }
    }
    let resolver = Resolver::default();
    let api = PlainApi {
        calls: write::for_plain(&[], &resolver),
        driver: None,
        call_type: write::call_type_module(&[]),
        items,
    };
    Api { sheet, signature: resolver.signature, form: Form::Plain(api) }
}

/// The functions that were read so far, and their types.
#[derive(Default)]
struct FoundCallees {
    callees: Vec<Callee>,
    resolver: Resolver,
}

impl FoundCallees {
    /// Without a driver, cases must be able to call all that the student is to write.
    fn read_alone(&mut self, starter: &ApiFile<'_>) -> Result<()> {
        for item in starter.items {
            self.add_if_public_function(item, starter)?;
            refuse_stub_out_of_reach(item, starter)?;
        }
        Ok(())
    }

    /// With a driver, a function of the starter that cases cannot call is left out.
    fn read_with_driver(&mut self, starter: &ApiFile<'_>, driver: &Document) -> Result<()> {
        let items = syntax::parse(driver)?.items;
        let driver = ApiFile { role: FileRole::Driver { starter }, document: driver, items: &items };
        // The driver comes first, since its function hides the starter's of the same name.
        for item in driver.items {
            self.add_if_public_function(item, &driver)?;
        }
        for item in starter.items {
            let before = self.resolver.clone();
            if self.add_if_public_function(item, starter).is_err() {
                self.resolver = before;
            }
        }
        Ok(())
    }

    fn add_if_public_function(&mut self, item: &Item, file: &ApiFile<'_>) -> Result<()> {
        let Item::Fn(function) = item else { return Ok(()) };
        let name = &function.sig.ident;
        let is_taken = self.callees.iter().any(|callee| *name == callee.name);
        if is_public(&function.vis) && name != "main" && !is_taken {
            let callee = Callee::read(&function.sig, file, &mut self.resolver)?;
            self.callees.push(callee);
        }
        Ok(())
    }
}

/// Refuses a method, a macro or a module that the student is to write, and that no case could then call.
fn refuse_stub_out_of_reach(item: &Item, starter: &ApiFile<'_>) -> Result<()> {
    match item {
        Item::Impl(block) => {
            for member in &block.items {
                if let ImplItem::Fn(method) = member
                    && has_stub(&method.block, starter)
                {
                    return Err(starter.unsupported(&method.sig, "a method"));
                }
            }
            Ok(())
        }
        Item::Macro(definition) if has_stub(item, starter) => {
            Err(starter.unsupported(&definition.ident, "a macro"))
        }
        Item::Mod(module) if is_public(&module.vis) && has_stub(item, starter) => {
            Err(starter.unsupported(&module.ident, "a module"))
        }
        _ => Ok(()),
    }
}

fn has_stub(code: &impl Spanned, starter: &ApiFile<'_>) -> bool {
    let words = tokens::words(starter.text_of(code));
    words.windows(2).any(|pair| matches!(pair, ["todo" | "unimplemented", "!"]))
}
