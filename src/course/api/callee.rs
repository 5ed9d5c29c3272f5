//! A function that cases can call.

use syn::{FnArg, GenericParam, ReturnType};

use super::file::ApiFile;
use super::site::{Resolved, TypeSite};
use super::types::Resolver;
use crate::error::Result;
use crate::sheet::signature::{Constructor, Signature, Type};

/// Every lifetime in its types is `'static`.
pub struct Callee {
    pub module: String,
    pub name: String,
    /// Its name in a term.
    pub tag: String,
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
    pub fn read(head: &syn::Signature, file: &ApiFile<'_>, resolver: &mut Resolver) -> Result<Callee> {
        refuse_unusual_function(head, file)?;
        let site = TypeSite::new(file, 0);
        let answer = match &head.output {
            ReturnType::Default => Resolved { data: Type::Tuple(Vec::new()), rust: "()".to_owned() },
            ReturnType::Type(_, ty) => resolver.resolve(ty, &site)?,
        };
        let answer_has_lifetime = answer.rust.contains('\'');
        let mut arguments = Vec::new();
        for (rank, argument) in head.inputs.iter().enumerate() {
            let FnArg::Typed(typed) = argument else {
                return Err(file.unsupported(argument, "`self`, an object with state,"));
            };
            let ty = resolver.resolve(&typed.ty, &site)?;
            let is_lent = is_reference_without_lifetime(&typed.ty) && !answer_has_lifetime;
            arguments.push(CalleeArgument { rank, ty, is_lent });
        }
        let name = head.ident.to_string();
        let callee = Callee { module: file.module(), tag: tag_of(&name), name, arguments, answer };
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

fn refuse_unusual_function(head: &syn::Signature, file: &ApiFile<'_>) -> Result<()> {
    for parameter in &head.generics.params {
        if !matches!(parameter, GenericParam::Lifetime(_)) {
            return Err(file.unsupported(parameter, "a generic parameter"));
        }
    }
    if head.asyncness.is_some() || matches!(head.safety, syn::Safety::Unsafe(_)) {
        return Err(file.unsupported(&head.ident, "an `async` or `unsafe` function"));
    }
    Ok(())
}

fn is_reference_without_lifetime(ty: &syn::Type) -> bool {
    matches!(ty, syn::Type::Reference(reference) if reference.lifetime.is_none())
}

/// In a term, a function's name must start with a small letter.
fn tag_of(name: &str) -> String {
    let bare = name.trim_start_matches("r#");
    if bare.starts_with(char::is_lowercase) { bare.to_owned() } else { format!("f_{bare}") }
}
