//! Reads the API of a sheet that has an `api.rs`: the trait inside `api! { … }`, and its types.

use std::ops::Range;
use std::rc::Rc;

use syn::spanned::Spanned;
use syn::{Attribute, FnArg, Item, ItemMacro, ItemTrait, TraitItem, TraitItemFn};

use super::callee::Callee;
use super::exports::{self, is_public};
use super::file::{ApiCrate, ApiModule, ApiScope, DefinedItem, FileRole};
use super::modules::with_inline_modules;
use super::types::Resolver;
use super::write;
use crate::course::syntax;
use crate::error::Result;
use crate::rust::api::{Api, Form, Method, TraitApi};
use crate::rust::tokens;
use crate::sheet::document::Document;

/// What `api!` gives each of its types.
const DERIVES: [&str; 3] = ["Debug", "Clone", "PartialEq"];

pub fn read(sheet: String, path: String, document: Document) -> Result<Api> {
    let outside = syntax::parse(&document)?.items;
    let outside_count = outside.len();
    let items = with_items_of_api_calls(outside, &document)?;
    let whole = api_crate(path.clone(), document, items);
    let scope = whole.root();
    let (outside, inside) = scope.items().split_at(outside_count);

    let the_trait = find_trait(inside, scope)?;
    let mut resolver = Resolver::default();
    let mut callees = Vec::new();
    let mut methods = Vec::new();
    for item in &the_trait.items {
        let TraitItem::Fn(function) = item else {
            return Err(scope.unsupported(item, "an associated type or constant").into());
        };
        let name = function.sig.ident.to_string();
        callees.push(Callee::read(&function.sig, &name, scope, &mut resolver)?);
        methods.push(method(function, scope));
    }
    add_other_types(inside, scope, &mut resolver);

    let trait_name = the_trait.ident.to_string();
    let library = unfolded(outside, inside, scope) + &write::for_trait(&trait_name, &callees, &resolver);
    let exports = exports::of(scope);
    let imports = private_imports(scope);
    let api = TraitApi { sheet: sheet.clone(), trait_name, path, library, methods, exports, imports };
    Ok(Api { sheet, signature: resolver.signature, form: Form::Trait(api) })
}

fn api_crate(file: String, document: Document, items: Vec<Item>) -> ApiCrate {
    let document = Rc::new(document);
    with_inline_modules(ApiModule {
        role: FileRole::Api,
        path: Vec::new(),
        file,
        document,
        items,
        is_visible: true,
    })
}

/// The calls of `api!` among `items`.
fn api_calls(items: &[Item]) -> Vec<&ItemMacro> {
    let mut calls = Vec::new();
    for item in items {
        if let Item::Macro(call) = item
            && let Some(name) = call.mac.path.segments.last()
            && name.ident == "api"
        {
            calls.push(call);
        }
    }
    calls
}

/// `items`, followed by those inside each `api! { … }`.
fn with_items_of_api_calls(mut items: Vec<Item>, document: &Document) -> Result<Vec<Item>> {
    let mut inside = Vec::new();
    for call in api_calls(&items) {
        let body: syn::File = call.mac.parse_body().map_err(|bad| syntax::error(document, &bad))?;
        inside.extend(body.items);
    }
    items.extend(inside);
    Ok(items)
}

fn find_trait<'a>(inside: &'a [Item], scope: ApiScope<'_>) -> Result<&'a ItemTrait> {
    for item in inside {
        let Item::Trait(the_trait) = item else { continue };
        if let Some(parameter) = the_trait.generics.params.first() {
            return Err(scope.unsupported(parameter, "a generic parameter").into());
        }
        return Ok(the_trait);
    }
    Err(scope.module.document.error(0..0, "api.rs needs a trait inside `tme_runtime::api! { … }`"))
}

fn method(function: &TraitItemFn, scope: ApiScope<'_>) -> Method {
    let mut arguments = Vec::new();
    for argument in &function.sig.inputs {
        if let FnArg::Typed(typed) = argument {
            let pattern = on_one_line(scope.text_of(&typed.pat));
            arguments.push(pattern.replace("mut ", ""));
        }
    }
    Method {
        name: function.sig.ident.to_string(),
        head: on_one_line(scope.text_of(&function.sig)),
        arguments,
        is_provided: function.default.is_some(),
    }
}

/// The helpers may use a type that no function mentions. One that is not plain data is left alone.
fn add_other_types(inside: &[Item], scope: ApiScope<'_>, resolver: &mut Resolver) {
    for item in inside {
        if !matches!(item, Item::Struct(_) | Item::Enum(_)) {
            continue;
        }
        let before = resolver.clone();
        if resolver.own_type(DefinedItem { scope, item }, Vec::new(), 0).is_err() {
            resolver.signature.types = before.signature.types;
            resolver.declared = before.declared;
        }
    }
}

fn private_imports(scope: ApiScope<'_>) -> String {
    let mut imports = String::new();
    for item in scope.items() {
        if let Item::Use(import) = item
            && !is_public(&import.vis)
        {
            imports += &on_one_line(scope.text_of(item));
        }
    }
    imports
}

/// The comments go, since each would hide all that follows it.
fn on_one_line(code: &str) -> String {
    let mut lines = Vec::new();
    for line in code.lines() {
        match line.split_once("//") {
            Some((before, _comment)) => lines.push(before),
            None => lines.push(line),
        }
    }
    lines.join(" ")
}

/// The text of the file without `api! {` and its `}`, and with what that macro derives. No line moves.
fn unfolded(outside: &[Item], inside: &[Item], scope: ApiScope<'_>) -> String {
    let mut edits = Vec::new();
    for call in api_calls(outside) {
        let brackets = call.mac.delimiter.span();
        let opening = bytes(&call.mac).start..brackets.open().byte_range().end;
        let closing = brackets.close().byte_range().start..bytes(call).end;
        edits.push((opening, String::new()));
        edits.push((closing, String::new()));
    }
    for item in inside {
        let attributes = match item {
            Item::Struct(item) => &item.attrs,
            Item::Enum(item) => &item.attrs,
            _ => continue,
        };
        let missing = missing_derives(attributes, scope);
        if !missing.is_empty() {
            let at = after_attributes(item, attributes);
            edits.push((at..at, format!("#[derive({})] ", missing.join(", "))));
        }
    }
    syntax::edited(&scope.module.document.text, edits)
}

fn missing_derives(attributes: &[Attribute], scope: ApiScope<'_>) -> Vec<&'static str> {
    let mut derived = Vec::new();
    for attribute in attributes {
        if attribute.path().is_ident("derive") {
            derived.extend(tokens::words(scope.text_of(attribute)));
        }
    }
    DERIVES.into_iter().filter(|name| !derived.contains(name)).collect()
}

/// The offset at which one more attribute can be written.
fn after_attributes(item: &Item, attributes: &[Attribute]) -> usize {
    let Some(last) = attributes.last() else { return bytes(item).start };
    let end = bytes(last).end;
    // A `///` comment takes the rest of its line, so the next line is the first free place.
    if last.path().is_ident("doc") { end + 1 } else { end }
}

fn bytes(code: &impl Spanned) -> Range<usize> {
    code.span().byte_range()
}
