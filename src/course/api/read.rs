//! Reads a sheet's API from its `api.rs`, or else from its starter and its driver.

use std::ops::Range;

use syn::spanned::Spanned;
use syn::{FnArg, GenericParam, ImplItem, Item, ReturnType, TraitItem, Visibility};

use super::types::{Context, Module, Resolved, Resolver};
use super::write::{self, Callee};
use crate::course::crate_name;
use crate::course::syntax::{self, edited};
use crate::error::{Error, Result};
use crate::rust::api::{Api, DRIVER, Export, Form, Method, PlainApi, TraitApi};
use crate::rust::tokens;
use crate::sheet::Material;
use crate::sheet::document::Document;
use crate::sheet::signature::{Constructor, Signature, Type};

/// What `api!` gives each of its types.
const DERIVES: [&str; 3] = ["Debug", "Clone", "PartialEq"];

impl Api {
    pub fn read(material: &Material) -> Result<Api> {
        let sheet = crate_name(&material.name);
        let [api, driver] = ["api.rs", "driver.rs"].map(|name| material.public(name));
        if material.has(&api) && material.has(&driver) {
            return Err(Error::new(format!("{driver} is for a sheet without api.rs: remove one of the two")));
        }
        let (signature, form) = if material.has(&api) {
            with_trait(&sheet, &api, &material.document(&api)?)?
        } else {
            let driver = material.has(&driver).then(|| material.document(&driver)).transpose()?;
            plain(&material.document(&material.public("starter.rs"))?, driver.as_ref())?
        };
        Ok(Api { sheet, signature, form })
    }
}

fn with_trait(sheet: &str, path: &str, document: &Document) -> Result<(Signature, Form)> {
    let file = syntax::parse(document)?;
    let (mut inside, mut edits) = (Vec::new(), Vec::new());
    for item in &file.items {
        if let Item::Macro(call) = item
            && call.mac.path.segments.last().is_some_and(|name| name.ident == "api")
        {
            inside.extend(
                call.mac.parse_body::<syn::File>().map_err(|bad| syntax::error(document, &bad))?.items,
            );
            let (whole, brackets) = (item.span().byte_range(), call.mac.delimiter.span());
            edits.push((call.mac.span().byte_range().start..brackets.open().byte_range().end, String::new()));
            edits.push((brackets.close().byte_range().start..whole.end, String::new()));
        }
    }
    edits.extend(inside.iter().filter_map(|item| derives(item, &document.text)));
    let items = Vec::from_iter(file.items.iter().chain(&inside));
    let Some(Item::Trait(the_trait)) = inside.iter().find(|item| matches!(item, Item::Trait(_))) else {
        return Err(document.error(0..0, "api.rs needs a trait inside `tme_runtime::api! { … }`"));
    };
    let mut resolver =
        resolver(vec![Module { document, items: items.clone(), path: "crate".to_owned(), is_open: true }]);
    if let Some(parameter) = the_trait.generics.params.first() {
        return Err(resolver.unsupported(0, parameter, "a generic parameter"));
    }
    let mut api = TraitApi {
        sheet: sheet.to_owned(),
        trait_name: the_trait.ident.to_string(),
        path: path.to_owned(),
        ..TraitApi::default()
    };
    let one_line = |range: Range<usize>| {
        document.text[range]
            .lines()
            .map(|line| line.split("//").next().unwrap_or_default())
            .collect::<Vec<_>>()
            .join(" ")
    };
    let mut callees = Vec::new();
    for item in &the_trait.items {
        let TraitItem::Fn(method) = item else {
            return Err(resolver.unsupported(0, item, "an associated type or constant"));
        };
        callees.push(resolver.function(&method.sig, 0)?);
        let name = |argument: &FnArg| {
            if let FnArg::Typed(typed) = argument {
                one_line(typed.pat.span().byte_range()).replace("mut ", "")
            } else {
                String::new()
            }
        };
        api.methods.push(Method {
            name: method.sig.ident.to_string(),
            head: one_line(method.sig.span().byte_range()),
            arguments: method.sig.inputs.iter().map(name).collect(),
            is_provided: method.default.is_some(),
        });
    }
    for item in &inside {
        // The helpers may use a type that no function mentions. One that is not plain data is left alone.
        let (types, declared) = (resolver.signature.types.clone(), resolver.declared.len());
        if matches!(item, Item::Struct(_) | Item::Enum(_))
            && resolver.declared(item, 0, Vec::new(), 0).is_err()
        {
            resolver.signature.types = types;
            resolver.declared.truncate(declared);
        }
    }
    for item in items {
        match item {
            Item::Use(import) if !is_public(&import.vis) => {
                api.imports += &one_line(item.span().byte_range())
            }
            _ => api.exports.extend(export(item, &document.text)),
        }
    }
    api.library = edited(&document.text, edits) + &write::for_trait(&api.trait_name, &callees, &resolver);
    Ok((resolver.signature, Form::Trait(api)))
}

/// Adds what a type does not derive already.
fn derives(item: &Item, text: &str) -> Option<(Range<usize>, String)> {
    let (Item::Struct(syn::ItemStruct { attrs, .. }) | Item::Enum(syn::ItemEnum { attrs, .. })) = item else {
        return None;
    };
    let derived = attrs.iter().filter(|attribute| attribute.path().is_ident("derive"));
    let derived =
        Vec::from_iter(derived.flat_map(|attribute| tokens::words(&text[attribute.span().byte_range()])));
    let missing = Vec::from_iter(DERIVES.into_iter().filter(|name| !derived.contains(name)));
    let at = attrs.last().map_or(item.span().byte_range().start, |last| {
        last.span().byte_range().end + usize::from(last.path().is_ident("doc"))
    });
    (!missing.is_empty()).then(|| (at..at, format!("#[derive({})] ", missing.join(", "))))
}

fn plain(starter: &Document, driver: Option<&Document>) -> Result<(Signature, Form)> {
    let documents = Vec::from_iter([starter].into_iter().chain(driver));
    let files = documents.iter().map(|document| syntax::parse(document)).collect::<Result<Vec<_>>>()?;
    let paths = ["crate".to_owned(), format!("crate::{DRIVER}")];
    let modules = documents.iter().zip(&files).zip(paths);
    let mut resolver = resolver(
        modules
            .map(|((document, file), path)| Module {
                document,
                items: file.items.iter().collect(),
                path,
                is_open: false,
            })
            .collect(),
    );
    let mut callees: Vec<Callee> = Vec::new();
    // The driver comes first, since its function hides the starter's of the same name.
    for (module, file) in files.iter().enumerate().rev() {
        for item in &file.items {
            let before = (resolver.signature.clone(), resolver.declared.len());
            let callee = match item {
                Item::Fn(function) if is_public(&function.vis) && function.sig.ident != "main" => {
                    if callees.iter().any(|callee| function.sig.ident == callee.name) {
                        continue;
                    }
                    resolver.function(&function.sig, module)
                }
                _ if module == 0 => match to_be_written(item, &starter.text) {
                    Some((span, what)) => Err(resolver.unsupported(0, &span, what)),
                    None => continue,
                },
                _ => continue,
            };
            match callee {
                Ok(callee) => callees.push(callee),
                Err(_) if module == 0 && driver.is_some() => {
                    resolver.signature = before.0;
                    resolver.declared.truncate(before.1);
                }
                Err(error) => return Err(error),
            }
        }
    }
    if callees.is_empty() {
        let message = "there is no `pub fn` for cases to call. For methods, traits or macros, write a driver.rs: see docs/authoring.md";
        return Err(driver.unwrap_or(starter).error(0..0, message));
    }
    let api = PlainApi {
        calls: write::for_plain(&callees, &resolver),
        driver: driver.map(|driver| driver.text.clone()),
        call_type: write::call_type_module(&callees),
        items: files[0]
            .items
            .iter()
            .filter_map(|item| export(item, &starter.text))
            .map(|export| export.name)
            .collect(),
    };
    Ok((resolver.signature, Form::Plain(api)))
}

/// A method or a macro that the student is to write, and that no case could then call.
fn to_be_written(item: &Item, text: &str) -> Option<(proc_macro2::Span, &'static str)> {
    let has_stub = |span: proc_macro2::Span| {
        tokens::words(&text[span.byte_range()])
            .windows(2)
            .any(|pair| matches!(pair, ["todo" | "unimplemented", "!"]))
    };
    match item {
        Item::Impl(block) => block.items.iter().find_map(|item| match item {
            ImplItem::Fn(method) if has_stub(method.block.span()) => Some((method.sig.span(), "a method")),
            _ => None,
        }),
        Item::Macro(definition) if has_stub(item.span()) => Some((definition.ident.span(), "a macro")),
        Item::Mod(module) if is_public(&module.vis) && has_stub(item.span()) => {
            Some((module.ident.span(), "a module"))
        }
        _ => None,
    }
}

fn export(item: &Item, text: &str) -> Option<Export> {
    let (visibility, name, variants) = match item {
        Item::Enum(item) => {
            (&item.vis, &item.ident, item.variants.iter().map(|variant| variant.ident.to_string()).collect())
        }
        Item::Struct(syn::ItemStruct { vis, ident, .. })
        | Item::Type(syn::ItemType { vis, ident, .. })
        | Item::Trait(syn::ItemTrait { vis, ident, .. })
        | Item::Const(syn::ItemConst { vis, ident, .. })
        | Item::Mod(syn::ItemMod { vis, ident, .. }) => (vis, ident, Vec::new()),
        Item::Fn(function) => (&function.vis, &function.sig.ident, Vec::new()),
        Item::Macro(definition) => {
            return Some(Export { name: definition.ident.as_ref()?.to_string(), variants: Vec::new() });
        }
        Item::Use(import) if is_public(&import.vis) => {
            let name = tokens::words(&text[import.tree.span().byte_range()]).pop()?;
            return Some(Export { name: name.to_owned(), variants: Vec::new() });
        }
        _ => return None,
    };
    is_public(visibility).then(|| Export { name: name.to_string(), variants })
}

fn is_public(visibility: &Visibility) -> bool {
    matches!(visibility, Visibility::Public(_))
}

fn resolver(modules: Vec<Module<'_>>) -> Resolver<'_> {
    Resolver { modules, signature: Signature::default(), declared: Vec::new() }
}

impl Resolver<'_> {
    /// Adds a function to the signature.
    fn function(&mut self, head: &syn::Signature, module: usize) -> Result<Callee> {
        if let Some(parameter) =
            head.generics.params.iter().find(|parameter| !matches!(parameter, GenericParam::Lifetime(_)))
        {
            return Err(self.unsupported(module, parameter, "a generic parameter"));
        }
        if head.asyncness.is_some() || matches!(head.safety, syn::Safety::Unsafe(_)) {
            return Err(self.unsupported(module, &head.ident, "an `async` or `unsafe` function"));
        }
        let (context, mut arguments, mut is_lent) = (Context::of(module), Vec::new(), Vec::new());
        let answer = match &head.output {
            ReturnType::Default => Resolved { data: Type::Tuple(Vec::new()), rust: "()".to_owned() },
            ReturnType::Type(_, ty) => self.resolve(ty, &context)?,
        };
        for argument in &head.inputs {
            let FnArg::Typed(typed) = argument else {
                return Err(self.unsupported(module, argument, "`self`, an object with state,"));
            };
            arguments.push(self.resolve(&typed.ty, &context)?);
            let is_elided =
                matches!(&*typed.ty, syn::Type::Reference(reference) if reference.lifetime.is_none());
            is_lent.push(is_elided && !answer.rust.contains('\''));
        }
        let name = head.ident.to_string();
        let bare = name.trim_start_matches("r#");
        let tag = if bare.starts_with(char::is_lowercase) { bare.to_owned() } else { format!("f_{bare}") };
        let fields = arguments.iter().map(|argument| argument.data.clone()).collect();
        self.signature.functions.push(Constructor {
            name: name.clone(),
            tag: tag.clone(),
            fields,
            labels: Vec::new(),
        });
        self.signature.answers.insert(tag.clone(), answer.data);
        let arguments = arguments.into_iter().map(|argument| argument.rust).collect();
        Ok(Callee {
            module: self.modules[module].path.clone(),
            name,
            tag,
            arguments,
            is_lent,
            answer: answer.rust,
        })
    }
}
