//! Resolves the types of a signature into plain data, or says which one is not.

use syn::{Fields, GenericArgument, GenericParam, Generics, Ident, Item, PathArguments, Visibility};

use super::file::{DefinedItem, FileRole, Obstacle};
use super::names::{Meaning, meaning};
use super::offers::path_of_type;
use super::site::{MOST_DEFINITIONS, Resolved, TypeSite};
use super::standard::{self, ORDERING};
use crate::rust::api::DRIVER;
use crate::sheet::signature::{Constructor, Shape, Signature, Type};

/// The runtime implements `Data` for tuples up to this size.
const LONGEST_TUPLE: usize = 12;

/// A struct or an enum for which the glue implements `Data`.
#[derive(Clone)]
pub struct Declared {
    pub name: String,
    pub rust: String,
    pub is_enum: bool,
}

/// Gathers the types that it meets.
#[derive(Clone, Default)]
pub struct Resolver {
    pub signature: Signature,
    pub declared: Vec<Declared>,
}

impl Resolver {
    pub fn resolve(&mut self, ty: &syn::Type, site: &TypeSite<'_>) -> Result<Resolved, Obstacle> {
        if site.depth > MOST_DEFINITIONS {
            return Err(site.scope.unsupported(ty, "a type that grows without end"));
        }
        match ty {
            syn::Type::Paren(inner) => self.resolve(&inner.elem, site),
            syn::Type::Reference(reference) => self.reference(reference, site),
            syn::Type::Slice(slice) => self.slice(slice, site),
            syn::Type::Array(array) => self.array(array, site),
            syn::Type::Tuple(tuple) if tuple.elems.len() <= LONGEST_TUPLE => self.tuple(tuple, site),
            syn::Type::Path(path) if path.qself.is_none() => self.named(&path.path, site),
            syn::Type::ImplTrait(_) | syn::Type::TraitObject(_) | syn::Type::FnPtr(_) => {
                Err(site.scope.unsupported(ty, "a closure, an iterator or a trait"))
            }
            _ => Err(site.scope.unsupported(ty, "this type")),
        }
    }

    fn reference(
        &mut self,
        reference: &syn::TypeReference,
        site: &TypeSite<'_>,
    ) -> Result<Resolved, Obstacle> {
        if reference.mutability.is_some() {
            return Err(site.scope.unsupported(reference, "a `&mut`"));
        }
        let inner = self.resolve(&reference.elem, site)?;
        let data = Type::Borrowed(Box::new(inner.data));
        Ok(Resolved { data, rust: format!("&'static {}", inner.rust) })
    }

    fn slice(&mut self, slice: &syn::TypeSlice, site: &TypeSite<'_>) -> Result<Resolved, Obstacle> {
        let item = self.resolve(&slice.elem, site)?;
        let data = Type::Collection(Shape::Slice, Box::new(item.data));
        Ok(Resolved { data, rust: format!("[{}]", item.rust) })
    }

    fn array(&mut self, array: &syn::TypeArray, site: &TypeSite<'_>) -> Result<Resolved, Obstacle> {
        let item = self.resolve(&array.elem, site)?;
        let Some(length) = site.length(&array.len) else {
            return Err(site.scope.unsupported(array, "an array whose length is computed"));
        };
        let data = Type::Collection(Shape::Array(length), Box::new(item.data));
        Ok(Resolved { data, rust: format!("[{}; {length}]", item.rust) })
    }

    fn tuple(&mut self, tuple: &syn::TypeTuple, site: &TypeSite<'_>) -> Result<Resolved, Obstacle> {
        let mut parts = Vec::new();
        let mut spelled = String::new();
        for part in &tuple.elems {
            let part = self.resolve(part, site)?;
            spelled += &format!("{},", part.rust);
            parts.push(part.data);
        }
        // Terms have no tuple of one part: `(T,)` is written as `T`.
        let data = if parts.len() == 1 { parts.remove(0) } else { Type::Tuple(parts) };
        Ok(Resolved { data, rust: format!("({spelled})") })
    }

    /// A generic parameter, one of the sheet's own types, or a standard one.
    fn named(&mut self, path: &syn::Path, site: &TypeSite<'_>) -> Result<Resolved, Obstacle> {
        if let Some(name) = path.get_ident()
            && let Some(parameter) = site.parameters.get(&name.to_string())
        {
            return Ok(parameter.clone());
        }
        let last = path.segments.last().expect("a path has a name");
        let arguments = self.generic_arguments(&last.arguments, site)?;
        let name = match meaning(path, site.scope) {
            Meaning::Own(own) => return self.own_type(own, arguments, site.depth + 1),
            Meaning::Outside(name) => name,
            // A module may have the name of a primitive type, as `mod char` has.
            Meaning::Module(_) => last.ident.to_string(),
        };
        let Some(resolved) = standard::resolve(&name, &arguments) else {
            return Err(site.scope.unsupported(path, &format!("`{name}`")));
        };
        self.note_standard_type(&resolved.data);
        Ok(resolved)
    }

    /// What stands between `<` and `>`, without the lifetimes.
    fn generic_arguments(
        &mut self,
        written: &PathArguments,
        site: &TypeSite<'_>,
    ) -> Result<Vec<Resolved>, Obstacle> {
        let PathArguments::AngleBracketed(written) = written else { return Ok(Vec::new()) };
        let mut arguments = Vec::new();
        for argument in &written.args {
            match argument {
                GenericArgument::Type(ty) => arguments.push(self.resolve(ty, site)?),
                GenericArgument::Const(constant) => {
                    let Some(value) = site.length(constant) else {
                        return Err(site.scope.unsupported(constant, "this constant"));
                    };
                    // A constant is not a type, so only its spelling is ever read.
                    arguments.push(Resolved { data: Type::Bool, rust: value.to_string() });
                }
                _ => {}
            }
        }
        Ok(arguments)
    }

    /// The signature knows its narrowest float, and the variants of `Ordering`.
    fn note_standard_type(&mut self, data: &Type) {
        match data {
            Type::Float { bits } => {
                let narrowest = self.signature.float_bits.unwrap_or(*bits);
                self.signature.float_bits = Some(narrowest.min(*bits));
            }
            Type::Named(name) if name == ORDERING => {
                let variants = vec![variant_named("Less"), variant_named("Equal"), variant_named("Greater")];
                self.signature.types.insert(name.clone(), variants);
            }
            _ => {}
        }
    }

    /// A struct, an enum or an alias of the sheet, with its generic `arguments`.
    pub fn own_type(
        &mut self,
        own: DefinedItem<'_>,
        arguments: Vec<Resolved>,
        depth: usize,
    ) -> Result<Resolved, Obstacle> {
        let (ident, generics) = match own.item {
            Item::Struct(item) => (&item.ident, &item.generics),
            Item::Enum(item) => (&item.ident, &item.generics),
            Item::Type(item) => (&item.ident, &item.generics),
            _ => return Err(own.scope.unsupported(own.item, "a named constant as a generic argument")),
        };
        let mut site = TypeSite::new(own.scope, depth);
        let spelled = self.bind_parameters(generics, arguments, &mut site)?;
        if let Item::Type(alias) = own.item {
            return self.resolve(&alias.ty, &site);
        }
        let Some(path) = path_of_type(own, &ident.to_string()) else {
            return Err(own
                .scope
                .obstacle(ident, &format!("`{ident}` is private, or its module is. Make it `pub`")));
        };
        let rust = format!("crate::{path}{spelled}");
        let name = rust.replace("crate::", "").replace(DRIVER, "driver");
        let resolved = Resolved { data: Type::Named(name.clone()), rust: rust.clone() };
        if self.signature.types.contains_key(&name) {
            return Ok(resolved);
        }
        // It is entered before its fields, so that a recursive type ends.
        self.signature.types.insert(name.clone(), Vec::new());
        site.parameters.insert("Self".to_owned(), resolved.clone());
        let constructors = self.constructors(own.item, &site)?;
        self.signature.types.insert(name.clone(), constructors);
        self.declared.push(Declared { name, rust, is_enum: matches!(own.item, Item::Enum(_)) });
        Ok(resolved)
    }

    /// Tells `site` what each generic parameter stands for. Gives the `<…>` that the glue writes.
    fn bind_parameters(
        &mut self,
        generics: &Generics,
        arguments: Vec<Resolved>,
        site: &mut TypeSite<'_>,
    ) -> Result<String, Obstacle> {
        let mut given = arguments.into_iter();
        let mut spelled = Vec::new();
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
                (None, Some((_equals, default))) => self.resolve(default, site)?,
                (None, None) => return Err(site.scope.unsupported(name, "a parameter that is not given")),
            };
            spelled.push(argument.rust.clone());
            site.parameters.insert(name.to_string(), argument);
        }
        if spelled.is_empty() {
            return Ok(String::new());
        }
        Ok(format!("<{}>", spelled.join(", ")))
    }

    /// A struct has one constructor, and an enum has one for each variant.
    fn constructors(&mut self, item: &Item, site: &TypeSite<'_>) -> Result<Vec<Constructor>, Obstacle> {
        let mut constructors = Vec::new();
        if let Item::Struct(item) = item {
            refuse_private_fields(item, site)?;
            constructors.push(self.constructor(&item.ident, &item.fields, site)?);
        }
        if let Item::Enum(item) = item {
            for variant in &item.variants {
                constructors.push(self.constructor(&variant.ident, &variant.fields, site)?);
            }
        }
        Ok(constructors)
    }

    fn constructor(
        &mut self,
        name: &Ident,
        fields: &Fields,
        site: &TypeSite<'_>,
    ) -> Result<Constructor, Obstacle> {
        let mut constructor = variant_named(&name.to_string());
        for field in fields {
            constructor.fields.push(self.resolve(&field.ty, site)?.data);
            if let Some(label) = &field.ident {
                constructor.labels.push(label.to_string().replace("r#", ""));
            }
        }
        Ok(constructor)
    }
}

/// Only `api.rs` may have private fields: the glue lies inside it, and no student can change them.
fn refuse_private_fields(item: &syn::ItemStruct, site: &TypeSite<'_>) -> Result<(), Obstacle> {
    if site.scope.module.role == FileRole::Api {
        return Ok(());
    }
    for field in &item.fields {
        if matches!(field.vis, Visibility::Inherited) {
            return Err(site.scope.unsupported(field, &format!("`{}`, with a private field,", item.ident)));
        }
    }
    Ok(())
}

/// A constructor without fields. In a term, its name must start with a capital.
fn variant_named(name: &str) -> Constructor {
    let bare = name.trim_start_matches("r#");
    let tag = if bare.starts_with(char::is_uppercase) { bare.to_owned() } else { format!("V_{bare}") };
    Constructor { name: name.to_owned(), tag, fields: Vec::new(), labels: Vec::new() }
}
