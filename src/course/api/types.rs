//! Resolves the types of a signature into plain data, or says which one is not.

use std::collections::BTreeMap;

use syn::spanned::Spanned;
use syn::{
    Expr, Fields, GenericArgument, GenericParam, Generics, Ident, Item, Lit, PathArguments, Visibility,
};

use crate::error::{Error, Result};
use crate::sheet::document::Document;
use crate::sheet::signature::{Constructor, Shape, Signature, Type};

/// Past this, a type holds itself with ever larger arguments.
const DEPTH: usize = 60;

/// The items of one file.
pub struct Module<'a> {
    pub document: &'a Document,
    pub items: Vec<&'a Item>,
    /// Its path from the crate's root.
    pub path: String,
    /// Whether the glue lies inside it, and may read private fields that nobody will change.
    pub is_open: bool,
}

/// A type as data, and as the glue spells it.
#[derive(Clone)]
pub struct Resolved {
    pub data: Type,
    pub rust: String,
}

/// A struct or an enum for which the glue implements `Data`.
pub struct Declared {
    pub name: String,
    pub rust: String,
    pub is_enum: bool,
}

/// Where a type is written: in which module, and what the generic parameters stand for there.
#[derive(Clone, Default)]
pub struct Context {
    pub module: usize,
    parameters: BTreeMap<String, Resolved>,
    depth: usize,
}

pub struct Resolver<'a> {
    /// A module sees the names of those before it.
    pub modules: Vec<Module<'a>>,
    pub signature: Signature,
    pub declared: Vec<Declared>,
}

impl Context {
    pub fn of(module: usize) -> Context {
        Context { module, ..Context::default() }
    }
}

impl<'a> Resolver<'a> {
    /// The one message for all that calls cannot reach.
    pub fn unsupported(&self, module: usize, at: &impl Spanned, what: &str) -> Error {
        let way = match (self.modules[module].is_open, module) {
            (true, _) => "A sheet without api.rs can reach it through a driver.rs",
            (false, 0) => "Reach it through a driver.rs, whose functions take and give plain data",
            (false, _) => "A driver's own functions take and give plain data",
        };
        self.modules[module]
            .document
            .error(at.span().byte_range(), format!("{what} is not plain data. {way}: see docs/authoring.md"))
    }

    pub fn resolve(&mut self, ty: &syn::Type, context: &Context) -> Result<Resolved> {
        let unsupported = |this: &Self, what: &str| Err(this.unsupported(context.module, ty, what));
        let resolved = |data: Type, rust: String| Ok(Resolved { data, rust });
        match ty {
            _ if context.depth > DEPTH => unsupported(self, "a type that grows without end"),
            syn::Type::Paren(inner) => self.resolve(&inner.elem, context),
            syn::Type::Reference(reference) if reference.mutability.is_some() => {
                unsupported(self, "a `&mut`")
            }
            syn::Type::Reference(reference) => {
                let inner = self.resolve(&reference.elem, context)?;
                resolved(Type::Borrowed(inner.data.into()), format!("&'static {}", inner.rust))
            }
            syn::Type::Slice(slice) => {
                let item = self.resolve(&slice.elem, context)?;
                resolved(Type::Collection(Shape::Slice, item.data.into()), format!("[{}]", item.rust))
            }
            syn::Type::Array(array) => {
                let item = self.resolve(&array.elem, context)?;
                let Some(length) = self.length(&array.len, context) else {
                    return unsupported(self, "an array whose length is computed");
                };
                resolved(
                    Type::Collection(Shape::Array(length), item.data.into()),
                    format!("[{}; {length}]", item.rust),
                )
            }
            syn::Type::Tuple(tuple) if tuple.elems.len() <= 12 => {
                let parts =
                    tuple.elems.iter().map(|part| self.resolve(part, context)).collect::<Result<Vec<_>>>()?;
                let rust =
                    format!("({})", String::from_iter(parts.iter().map(|part| format!("{},", part.rust))));
                let data = <[Type; 1]>::try_from(Vec::from_iter(parts.into_iter().map(|part| part.data)));
                resolved(data.map_or_else(Type::Tuple, |[only]| only), rust)
            }
            syn::Type::Path(path) if path.qself.is_none() => self.named(&path.path, context),
            syn::Type::ImplTrait(_) | syn::Type::TraitObject(_) | syn::Type::FnPtr(_) => {
                unsupported(self, "a closure, an iterator or a trait")
            }
            _ => unsupported(self, "this type"),
        }
    }

    fn length(&self, length: &Expr, context: &Context) -> Option<usize> {
        match length {
            Expr::Lit(literal) => {
                if let Lit::Int(n) = &literal.lit {
                    n.base10_parse().ok()
                } else {
                    None
                }
            }
            Expr::Binary(binary) => {
                let (left, right) =
                    (self.length(&binary.left, context)?, self.length(&binary.right, context)?);
                match binary.op {
                    syn::BinOp::Mul(_) => left.checked_mul(right),
                    syn::BinOp::Add(_) => left.checked_add(right),
                    _ => None,
                }
            }
            Expr::Path(path) if context.depth < DEPTH => {
                let name = &path.path.segments.last()?.ident;
                context.parameters.get(&name.to_string()).and_then(|given| given.rust.parse().ok()).or_else(
                    || {
                        let (_, Item::Const(constant)) = self.find(name, context.module)? else {
                            return None;
                        };
                        self.length(&constant.expr, &Context { depth: context.depth + 1, ..context.clone() })
                    },
                )
            }
            _ => None,
        }
    }

    fn find(&self, name: &Ident, from: usize) -> Option<(usize, &'a Item)> {
        let mut items = (0..=from)
            .rev()
            .flat_map(|module| self.modules[module].items.iter().map(move |item| (module, *item)));
        items.find(|(_, item)| match item {
            Item::Struct(item) => item.ident == *name,
            Item::Enum(item) => item.ident == *name,
            Item::Type(item) => item.ident == *name,
            Item::Const(item) => item.ident == *name,
            _ => false,
        })
    }

    fn named(&mut self, path: &syn::Path, context: &Context) -> Result<Resolved> {
        let last = path.segments.last().expect("a path has a name");
        if let Some(parameter) = path.get_ident().and_then(|name| context.parameters.get(&name.to_string())) {
            return Ok(parameter.clone());
        }
        let mut arguments = Vec::new();
        if let PathArguments::AngleBracketed(generics) = &last.arguments {
            for argument in &generics.args {
                match argument {
                    GenericArgument::Type(ty) => arguments.push(self.resolve(ty, context)?),
                    GenericArgument::Const(length) => {
                        let length = self
                            .length(length, context)
                            .ok_or_else(|| self.unsupported(context.module, length, "this constant"))?;
                        arguments.push(Resolved { data: Type::Bool, rust: length.to_string() });
                    }
                    _ => {}
                }
            }
        }
        let first = path.segments[0].ident.to_string();
        let own = match first.as_str() {
            "crate" | "super" => self.find(&last.ident, 0),
            _ => {
                self.find(&last.ident, context.module).filter(|_| path.segments.len() == 1 || first == "self")
            }
        };
        if let Some((module, item)) = own {
            return self.declared(item, module, arguments, context.depth + 1);
        }
        let name = self.original_name(&last.ident, context.module);
        let standard = standard(&name, &arguments)
            .ok_or_else(|| self.unsupported(context.module, path, &format!("`{name}`")))?;
        match standard.data {
            Type::Float { bits } => {
                self.signature.float_bits = Some(self.signature.float_bits.unwrap_or(64).min(bits))
            }
            Type::Named(ref name) if name == "cmp::Ordering" => {
                let orders =
                    ["Less", "Equal", "Greater"].map(|order| constructor(order, Vec::new(), Vec::new()));
                self.signature.types.insert(name.clone(), orders.into());
            }
            _ => {}
        }
        Ok(standard)
    }

    /// What `use … as name` renames, or else `name`.
    fn original_name(&self, name: &Ident, module: usize) -> String {
        fn renamed(tree: &syn::UseTree, name: &Ident) -> Option<String> {
            match tree {
                syn::UseTree::Path(path) => renamed(&path.tree, name),
                syn::UseTree::Group(group) => group.items.iter().find_map(|tree| renamed(tree, name)),
                syn::UseTree::Rename(rename) if rename.rename == *name => Some(rename.ident.to_string()),
                _ => None,
            }
        }
        let mut items = self.modules[module].items.iter();
        items
            .find_map(|item| if let Item::Use(import) = item { renamed(&import.tree, name) } else { None })
            .unwrap_or_else(|| name.to_string())
    }

    /// A type that `module` declares, with its generic `arguments`.
    pub fn declared(
        &mut self,
        item: &'a Item,
        module: usize,
        arguments: Vec<Resolved>,
        depth: usize,
    ) -> Result<Resolved> {
        let (ident, generics, variants): (&Ident, &Generics, Vec<(&Ident, &Fields)>) = match item {
            Item::Struct(item) => (&item.ident, &item.generics, vec![(&item.ident, &item.fields)]),
            Item::Enum(item) => (
                &item.ident,
                &item.generics,
                item.variants.iter().map(|variant| (&variant.ident, &variant.fields)).collect(),
            ),
            Item::Type(item) => (&item.ident, &item.generics, Vec::new()),
            _ => return Err(self.unsupported(module, item, "a named constant as a generic argument")),
        };
        let (mut context, mut given, mut spelled) =
            (Context { module, depth, parameters: BTreeMap::new() }, arguments.into_iter(), Vec::new());
        for parameter in &generics.params {
            let (name, default) = match parameter {
                GenericParam::Lifetime(_) => {
                    spelled.push("'static".to_owned());
                    continue;
                }
                GenericParam::Type(parameter) => (&parameter.ident, parameter.default.as_ref()),
                GenericParam::Const(parameter) => (&parameter.ident, None),
            };
            let argument = match (given.next(), default) {
                (Some(argument), _) => argument,
                (None, Some((_, default))) => self.resolve(default, &context)?,
                (None, None) => return Err(self.unsupported(module, name, "a parameter that is not given")),
            };
            spelled.push(argument.rust.clone());
            context.parameters.insert(name.to_string(), argument);
        }
        if let Item::Type(alias) = item {
            return self.resolve(&alias.ty, &context);
        }
        let generics = if spelled.is_empty() { String::new() } else { format!("<{}>", spelled.join(", ")) };
        let rust = format!("{}::{ident}{generics}", self.modules[module].path);
        let name = rust.replace("crate::", "").replace(crate::rust::api::DRIVER, "driver");
        let resolved = Resolved { data: Type::Named(name.clone()), rust: rust.clone() };
        // It is entered before its fields, so that a recursive type ends.
        if self.signature.types.contains_key(&name) {
            return Ok(resolved);
        }
        self.signature.types.insert(name.clone(), Vec::new());
        context.parameters.insert("Self".to_owned(), resolved.clone());
        let mut constructors = Vec::new();
        for (variant, fields) in variants {
            let is_hidden =
                |field: &&syn::Field| matches!((item, &field.vis), (Item::Struct(_), Visibility::Inherited));
            if let Some(field) = fields.iter().find(is_hidden).filter(|_| !self.modules[module].is_open) {
                return Err(self.unsupported(module, field, &format!("`{ident}`, with a private field,")));
            }
            let types = fields
                .iter()
                .map(|field| Ok(self.resolve(&field.ty, &context)?.data))
                .collect::<Result<_>>()?;
            let labels = fields
                .iter()
                .flat_map(|field| &field.ident)
                .map(|label| label.to_string().replace("r#", ""))
                .collect();
            constructors.push(constructor(&variant.to_string(), types, labels));
        }
        self.signature.types.insert(name.clone(), constructors);
        self.declared.push(Declared { name, rust, is_enum: matches!(item, Item::Enum(_)) });
        Ok(resolved)
    }
}

fn constructor(name: &str, fields: Vec<Type>, labels: Vec<String>) -> Constructor {
    let bare = name.trim_start_matches("r#");
    let tag = if bare.starts_with(char::is_uppercase) { bare.to_owned() } else { format!("V_{bare}") };
    Constructor { name: name.to_owned(), tag, fields, labels }
}

/// A type of `std` or of the runtime.
fn standard(name: &str, arguments: &[Resolved]) -> Option<Resolved> {
    let boxed = |argument: &Resolved| Box::new(argument.data.clone());
    let (data, module) = match (name, arguments) {
        ("bool", []) => (Type::Bool, ""),
        ("char", []) => (Type::Char, ""),
        ("str" | "String", []) => (Type::Str, ""),
        ("f32" | "f64", []) => (Type::Float { bits: name[1..].parse().ok()? }, ""),
        ("isize" | "usize", []) => (Type::Int { bits: 64, is_signed: name == "isize" }, ""),
        ("i8" | "i16" | "i32" | "i64" | "i128" | "u8" | "u16" | "u32" | "u64" | "u128", []) => {
            (Type::Int { bits: name[1..].parse().ok()?, is_signed: name.starts_with('i') }, "")
        }
        ("Ordering", []) => (Type::Named("cmp::Ordering".to_owned()), "::std::cmp::"),
        ("Box", [inner]) => (inner.data.clone(), ""),
        ("Rc", [inner]) => (inner.data.clone(), "::std::rc::"),
        ("Arc", [inner]) => (inner.data.clone(), "::std::sync::"),
        ("Cow", [inner]) if inner.rust == "str" => {
            return Some(Resolved { data: Type::Str, rust: "::std::borrow::Cow<'static, str>".to_owned() });
        }
        ("Option", [value]) => (Type::Option(boxed(value)), ""),
        ("Result", [value, error]) => (Type::Result(boxed(value), boxed(error)), ""),
        ("Vec", [item]) => (Type::Collection(Shape::Vec, boxed(item)), ""),
        ("List", [item]) => (Type::Collection(Shape::Slice, boxed(item)), "::tme_runtime::"),
        ("VecDeque" | "LinkedList", [item]) => {
            (Type::Collection(Shape::Slice, boxed(item)), "::std::collections::")
        }
        ("HashSet" | "BTreeSet", [item]) => {
            (Type::Collection(Shape::Set, boxed(item)), "::std::collections::")
        }
        ("HashMap" | "BTreeMap", [key, value]) => (
            Type::Collection(Shape::Map, Type::Tuple(vec![key.data.clone(), value.data.clone()]).into()),
            "::std::collections::",
        ),
        _ => return None,
    };
    let spelled = Vec::from_iter(arguments.iter().map(|argument| argument.rust.as_str())).join(", ");
    let rust =
        if arguments.is_empty() { format!("{module}{name}") } else { format!("{module}{name}<{spelled}>") };
    Some(Resolved { data, rust })
}
