//! Makes a whole call out of a function and some of its arguments.

use super::reader::{ExampleReader, occurrences};
use crate::sheet::signature::{Constructor, Shape, Signature, Type};
use crate::sheet::{self, most_common};
use crate::term::Term;

pub struct GivenArguments<'r, 'a> {
    pub reader: &'r ExampleReader<'a>,
    pub terms: Vec<Term>,
    /// Whether they were written with a defined name, such as `e5`.
    pub use_a_name: bool,
}

impl GivenArguments<'_, '_> {
    /// The arguments keep their order, and each goes to the last parameter that takes it. The other parameters
    /// are empty: `eval_all [] {| 1 + 2 |}`.
    pub fn call_of(&self, function: &Constructor) -> Option<Term> {
        let mut left = self.terms.clone();
        let mut arguments = Vec::new();
        for (index, parameter) in function.fields.iter().enumerate().rev() {
            if let Some(given) = left.last().and_then(|term| self.reader.value(term, parameter)) {
                left.pop();
                arguments.push(given);
            } else {
                let nothing = empty(parameter, &self.reader.sheet.signature)?;
                arguments.push(self.as_in_the_cases(function, index).unwrap_or(nothing));
            }
        }
        if !left.is_empty() {
            return None;
        }
        arguments.reverse();
        Some(Term::Call(function.tag.clone(), arguments))
    }

    /// A named example has its own setting. If the cases about `e5` have `env` at `index`, then that is its argument.
    fn as_in_the_cases(&self, function: &Constructor, index: usize) -> Option<Term> {
        if !self.use_a_name {
            return None;
        }
        let mut examples: Vec<&Term> = self.reader.names.values().collect();
        examples.retain(|example| self.terms.iter().any(|term| occurrences(example, term) > 0));
        let mut seen = Vec::new();
        for case in self.reader.sheet.calls() {
            let printed = &case.judgement().call;
            let Ok(call) = printed.parse::<Term>() else { continue };
            let has_example = examples.iter().any(|example| occurrences(example, &call) > 0);
            if has_example && sheet::function(printed) == function.tag {
                seen.push(call.parts()[index].clone());
            }
        }
        most_common(&seen).cloned()
    }
}

/// An empty list, or a struct of empty lists. No other type has an empty value.
pub fn empty(wanted: &Type, signature: &Signature) -> Option<Term> {
    let [constructor] = signature.constructors(wanted) else { return empty_list(wanted) };
    let mut fields = Vec::new();
    for field in &constructor.fields {
        fields.push(empty_list(field)?);
    }
    Some(Term::ctor(&constructor.tag, fields))
}

fn empty_list(wanted: &Type) -> Option<Term> {
    match wanted.owned() {
        // An array has a fixed length.
        Type::Collection(Shape::Array(_), _) => None,
        Type::Collection(..) => Some(Term::List(Vec::new())),
        _ => None,
    }
}
