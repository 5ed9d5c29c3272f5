//! Generates the Rust that turns terms into arguments, and answers into terms.

use super::callee::{Callee, CalleeArgument, identifier};
use super::types::{Declared, Resolver};
use crate::rust::api::WITHOUT_SPARES;
use crate::sheet::signature::Constructor;

const IMPORTS: &str = "use ::tme_runtime::{Data, Term, data::{Room, argument, field}, serve::encode};";

/// The module `calls` of a sheet's own crate.
pub fn for_trait(trait_name: &str, callees: &[Callee], resolver: &Resolver) -> String {
    let mut pointers = String::new();
    let mut methods = String::new();
    let mut arms = String::new();
    for callee in callees {
        let name = &callee.name;
        let types = each_argument(callee, parameter_type);
        let variables = each_argument(callee, variable);
        let passed = each_argument(callee, passed_variable);
        pointers += &format!("{name}: fn({types}) -> {},\n", callee.answer.rust);
        methods += &format!("{name}: S::{name},\n");
        arms += &format!("Call::{name}({variables}) => encode((self.{name})({passed})),\n");
    }
    let conversions = conversions(resolver);
    let call_type = call_type(callees);
    format!(
        "
/// The trait's functions as data, for the grader and the sheet's helpers.
#[doc(hidden)] #[allow(warnings, clippy::all)] pub mod calls {{
{IMPORTS}
{conversions}
#[derive(Debug, Clone, PartialEq)] {call_type}
/// A solution, as plain pointers: only `of` is compiled with each submission.
pub struct Functions {{\n{pointers}}}
impl Functions {{
pub fn of<S: crate::{trait_name}>() -> Functions {{ Functions {{\n{methods}}} }}
pub fn answer(&self, call: &Term) -> Option<Term> {{ match argument(call) {{\n{arms}}} }}
pub fn serve(&self) {{ ::tme_runtime::serve::serve(&|call| self.answer(call)) }}
}}
}}
"
    )
}

/// Where the functions that no case asks for start, and the types that only they have.
#[derive(Clone, Copy, Default)]
pub struct Spares {
    pub first_callee: usize,
    pub first_type: usize,
}

/// The module that is added to each submission. Each function and each constructor has its own
/// line, so that a repair can cut what a student has left out.
pub fn for_plain(callees: &[Callee], resolver: &Resolver, spares: Spares) -> String {
    let if_spares_are_built = format!("#[cfg(not({WITHOUT_SPARES}))] ");
    let mut arms = String::new();
    let mut functions = String::new();
    for (rank, callee) in callees.iter().enumerate() {
        let condition = if rank < spares.first_callee { "" } else { &if_spares_are_built };
        let tag = &callee.tag;
        arms += &format!("{condition}{tag:?} => call_{}(call.parts()),\n", identifier(tag));
        functions += condition;
        functions += &caller(callee, "not(tme_infers)", decoded_as_declared);
        // This second form is for a submission whose types are wider than the starter's.
        functions += condition;
        functions += &caller(callee, "tme_infers", decoded_as_inferred);
    }
    let mut conversions = String::new();
    for (rank, declared) in resolver.declared.iter().enumerate() {
        if rank >= spares.first_type {
            conversions += &if_spares_are_built;
        }
        conversions += &conversion(declared, &resolver.signature.types[&declared.name]);
    }
    format!(
        "{IMPORTS}
pub fn answer(call: &Term) -> Option<Term> {{ match call.head()? {{\n{arms}_ => None,\n}} }}
{functions}{conversions}"
    )
}

/// A function that decodes the arguments, calls `callee` and encodes its answer.
fn caller(callee: &Callee, condition: &str, decoded: fn(&CalleeArgument) -> String) -> String {
    let head = format!("fn call_{}(parts: &[Term]) -> Option<Term>", identifier(&callee.tag));
    let arguments = each_argument(callee, decoded);
    format!("#[cfg({condition})] {head} {{ encode({}({arguments})) }}\n", callee.rust)
}

pub fn call_type_module(callees: &[Callee]) -> String {
    format!("pub mod calls {{ {IMPORTS} {} }}", call_type(callees))
}

/// `Call` has a variant for each function, with its arguments by value.
fn call_type(callees: &[Callee]) -> String {
    let mut variants = String::new();
    let mut encoders = String::new();
    let mut decoders = String::new();
    for callee in callees {
        let name = &callee.variant;
        let tag = &callee.tag;
        let types = each_argument(callee, owned_type);
        let variables = each_argument(callee, variable);
        let encoded = each_argument(callee, |argument| format!("room.put({})", variable(argument)));
        let decoded = each_argument(callee, |argument| format!("Data::from_term({})?", variable(argument)));
        variants += &format!("{name}({types}),\n");
        encoders +=
            &format!("Call::{name}({variables}) => Term::Call({tag:?}.to_owned(), vec![{encoded}]),\n");
        decoders += &format!("({tag:?}, [{variables}]) => Call::{name}({decoded}),\n");
    }
    // rustc does not see that a reference to an empty enum has no value.
    if callees.is_empty() {
        encoders += "_ => unreachable!(),\n";
    }
    format!(
        "pub enum Call {{\n{variants}}}
impl Data for Call {{
fn encode(&self, room: &mut Room) -> Term {{ match self {{\n{encoders}}} }}
fn from_term(term: &Term) -> Option<Call> {{ Some(match (term.head()?, term.parts()) {{
{decoders}_ => return None,
}}) }}
}}"
    )
}

/// An `impl Data` for each of the sheet's own types.
fn conversions(resolver: &Resolver) -> String {
    let mut text = String::new();
    for declared in &resolver.declared {
        text += &conversion(declared, &resolver.signature.types[&declared.name]);
    }
    text
}

fn conversion(declared: &Declared, constructors: &[Constructor]) -> String {
    let mut encoders = String::new();
    let mut decoders = String::new();
    for constructor in constructors {
        let path = if declared.is_enum { format!("Self::{}", constructor.name) } else { "Self".to_owned() };
        encoders += &encoding_arm(&path, constructor);
        decoders += &decoding_arm(&path, constructor);
    }
    let ty = &declared.rust;
    format!(
        "impl Data for {ty} {{
fn encode(&self, room: &mut Room) -> Term {{ match self {{
{encoders}_ => Term::ctor(\"NotInTheSheet\", Vec::new()),
}} }}
fn from_term(term: &Term) -> Option<Self> {{ let mut parts = term.parts(); let value: Self = match term.head()? {{
{decoders}_ => return None,
}};
parts.is_empty().then_some(value) }}
}}\n"
    )
}

/// Such as `Self::Leaf { 0: a0, .. } => Term::ctor("Leaf", vec![room.put(a0)]),`.
fn encoding_arm(path: &str, constructor: &Constructor) -> String {
    let mut patterns = Vec::new();
    let mut encoded = Vec::new();
    for rank in 0..constructor.fields.len() {
        patterns.push(format!("{}: a{rank}", label(constructor, rank)));
        encoded.push(format!("room.put(a{rank})"));
    }
    // A student may have added fields.
    if !patterns.is_empty() {
        patterns.push("..".to_owned());
    }
    let patterns = patterns.join(", ");
    let encoded = encoded.join(", ");
    format!("{path} {{ {patterns} }} => Term::ctor({:?}, vec![{encoded}]),\n", constructor.tag)
}

/// Such as `"Leaf" => Self::Leaf { 0: field(&mut parts, 1)? },`.
fn decoding_arm(path: &str, constructor: &Constructor) -> String {
    let arity = constructor.fields.len();
    let mut fields = Vec::new();
    for rank in 0..arity {
        fields.push(format!("{}: field(&mut parts, {arity})?", label(constructor, rank)));
    }
    format!("{:?} => {path} {{ {} }},\n", constructor.tag, fields.join(", "))
}

/// A field's name, or else its rank: Rust accepts `Leaf { 0: x }` for `Leaf(x)`.
fn label(constructor: &Constructor, rank: usize) -> String {
    match constructor.labels.get(rank) {
        Some(label) => format!("r#{label}"),
        None => rank.to_string(),
    }
}

/// Some text for each argument, with commas between.
fn each_argument(callee: &Callee, text: fn(&CalleeArgument) -> String) -> String {
    let texts: Vec<String> = callee.arguments.iter().map(text).collect();
    texts.join(", ")
}

fn variable(argument: &CalleeArgument) -> String {
    format!("a{}", argument.rank)
}

fn passed_variable(argument: &CalleeArgument) -> String {
    if argument.is_lent { format!("&{}", variable(argument)) } else { variable(argument) }
}

fn decoded_as_declared(argument: &CalleeArgument) -> String {
    format!("argument::<{}>(&parts[{}])", argument.ty.rust, argument.rank)
}

fn decoded_as_inferred(argument: &CalleeArgument) -> String {
    format!("argument(&parts[{}])", argument.rank)
}

/// The type that the function takes. What is lent need not be `'static`.
fn parameter_type(argument: &CalleeArgument) -> String {
    let ty = &argument.ty.rust;
    if argument.is_lent { ty.replacen("'static ", "", 1) } else { ty.clone() }
}

/// The type that `Call` holds. It owns what the function is lent.
fn owned_type(argument: &CalleeArgument) -> String {
    let ty = &argument.ty.rust;
    if !argument.is_lent {
        return ty.clone();
    }
    let lent = ty.strip_prefix("&'static ").unwrap_or(ty);
    match lent {
        "str" => "String".to_owned(),
        slice if slice.starts_with('[') => format!("<{slice} as ToOwned>::Owned"),
        other => other.to_owned(),
    }
}
