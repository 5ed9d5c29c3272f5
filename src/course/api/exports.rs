//! The names that a file offers to others.

use syn::{Item, Visibility};

use super::file::ApiScope;
use crate::rust::api::Export;
use crate::rust::tokens;

pub fn of(scope: ApiScope<'_>) -> Vec<Export> {
    let mut exports = Vec::new();
    for item in scope.items() {
        if let Some(name) = public_name(item, scope) {
            exports.push(Export { name, variants: variants(item) });
        }
    }
    exports
}

pub fn is_public(visibility: &Visibility) -> bool {
    matches!(visibility, Visibility::Public(_))
}

fn public_name(item: &Item, scope: ApiScope<'_>) -> Option<String> {
    match item {
        Item::Enum(item) if is_public(&item.vis) => Some(item.ident.to_string()),
        Item::Struct(item) if is_public(&item.vis) => Some(item.ident.to_string()),
        Item::Type(item) if is_public(&item.vis) => Some(item.ident.to_string()),
        Item::Trait(item) if is_public(&item.vis) => Some(item.ident.to_string()),
        Item::Const(item) if is_public(&item.vis) => Some(item.ident.to_string()),
        Item::Mod(item) if is_public(&item.vis) => Some(item.ident.to_string()),
        Item::Fn(item) if is_public(&item.vis) => Some(item.sig.ident.to_string()),
        Item::Macro(definition) => Some(definition.ident.as_ref()?.to_string()),
        Item::Use(import) if is_public(&import.vis) => {
            let last_word = tokens::words(scope.text_of(&import.tree)).pop()?;
            Some(last_word.to_owned())
        }
        _ => None,
    }
}

fn variants(item: &Item) -> Vec<String> {
    let Item::Enum(item) = item else { return Vec::new() };
    item.variants.iter().map(|variant| variant.ident.to_string()).collect()
}
