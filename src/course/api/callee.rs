//! A function that cases can call.

use syn::{FnArg, GenericParam, ReturnType};

use super::file::{ApiScope, Obstacle};
use super::site::{Resolved, TypeSite};
use super::types::Resolver;
use crate::sheet::signature::{Constructor, Signature, Type};

/// Every lifetime in its types is `'static`.
pub struct Callee {
    /// The path by which the glue calls it.
    pub rust: String,
    /// The path by which cases do.
    pub name: String,
    /// Its name in a term.
    pub tag: String,
    /// Its variant of `Call`.
    pub variant: String,
    pub arguments: Vec<CalleeArgument>,
    pub answer: Resolved,
}

pub struct CalleeArgument {
    /// Its place among the arguments, from 0.
    pub rank: usize,
    pub ty: Resolved,
    /// Whether it is a `&` that lasts no longer than the call.
    pub is_lent: bool,
}

impl Callee {
    /// Reads the head of a function, and adds the function to the resolver's signature.
    pub fn read(
        head: &syn::Signature,
        path: &str,
        scope: ApiScope<'_>,
        resolver: &mut Resolver,
    ) -> Result<Callee, Obstacle> {
        refuse_unusual_function(head, scope)?;
        let site = TypeSite::new(scope, 0);
        let answer = match &head.output {
            ReturnType::Default => Resolved { data: Type::Tuple(Vec::new()), rust: "()".to_owned() },
            ReturnType::Type(_, ty) => resolver.resolve(ty, &site)?,
        };
        let answer_has_lifetime = answer.rust.contains('\'');
        let mut arguments = Vec::new();
        for (rank, argument) in head.inputs.iter().enumerate() {
            let FnArg::Typed(typed) = argument else {
                return Err(scope.unsupported(argument, "`self`, an object with state,"));
            };
            let ty = resolver.resolve(&typed.ty, &site)?;
            let is_lent = is_reference_without_lifetime(&typed.ty) && !answer_has_lifetime;
            arguments.push(CalleeArgument { rank, ty, is_lent });
        }
        let callee = Callee {
            rust: format!("crate::{path}"),
            tag: tag_of(path),
            name: path.to_owned(),
            variant: identifier(path),
            arguments,
            answer,
        };
        callee.add_to(&mut resolver.signature);
        Ok(callee)
    }

    fn add_to(&self, signature: &mut Signature) {
        signature.functions.push(Constructor {
            name: self.name.clone(),
            tag: self.tag.clone(),
            fields: self.arguments.iter().map(|argument| argument.ty.data.clone()).collect(),
            labels: Vec::new(),
        });
        signature.answers.insert(self.tag.clone(), self.answer.data.clone());
    }
}

fn refuse_unusual_function(head: &syn::Signature, scope: ApiScope<'_>) -> Result<(), Obstacle> {
    for parameter in &head.generics.params {
        if !matches!(parameter, GenericParam::Lifetime(_)) {
            return Err(scope.unsupported(parameter, "a generic parameter"));
        }
    }
    if head.asyncness.is_some() || matches!(head.safety, syn::Safety::Unsafe(_)) {
        return Err(scope.unsupported(&head.ident, "an `async` or `unsafe` function"));
    }
    Ok(())
}

fn is_reference_without_lifetime(ty: &syn::Type) -> bool {
    matches!(ty, syn::Type::Reference(reference) if reference.lifetime.is_none())
}

/// In a term, a function's name must start with a small letter.
fn tag_of(name: &str) -> String {
    let bare = name.replace("r#", "");
    if bare.starts_with(char::is_lowercase) { bare } else { format!("f_{bare}") }
}

/// A function's path as one name, such as that of its variant of `Call`: `area__square` for `area::square`.
pub fn identifier(path: &str) -> String {
    if path.contains("::") { path.replace("r#", "").replace("::", "__") } else { path.to_owned() }
}
