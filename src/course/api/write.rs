//! Generates the Rust that turns terms into arguments, and answers into terms.

use super::types::{Declared, Resolver};
use crate::sheet::signature::Constructor;

const IMPORTS: &str = "use ::tme_runtime::{Data, Term, data::{Room, argument, field}, serve::encode};";

/// A function that cases can call. Every lifetime in its types is `'static`.
pub struct Callee {
    pub module: String,
    pub name: String,
    pub tag: String,
    pub arguments: Vec<String>,
    /// For each argument, whether it is a `&` that lasts no longer than the call.
    pub is_lent: Vec<bool>,
    pub answer: String,
}

/// The module `calls` of a sheet's own crate.
pub fn for_trait(trait_name: &str, callees: &[Callee], resolver: &Resolver<'_>) -> String {
    let lines = |line: &dyn Fn(&Callee) -> String| {
        String::from_iter(callees.iter().map(|callee| line(callee) + "\n"))
    };
    let pointers = lines(&|callee| {
        let types =
            callee.each(
                |rank, ty| if callee.is_lent[rank] { ty.replacen("'static ", "", 1) } else { ty.to_owned() },
            );
        format!("{}: fn({types}) -> {},", callee.name, callee.answer)
    });
    let methods = lines(&|Callee { name, .. }| format!("{name}: S::{name},"));
    let arms = lines(&|callee| {
        let passed = callee.each(|rank, _| format!("{}a{rank}", if callee.is_lent[rank] { "&" } else { "" }));
        format!(
            "Call::{0}({1}) => encode((self.{0})({passed})),",
            callee.name,
            callee.each(|rank, _| format!("a{rank}"))
        )
    });
    format!(
        "
/// The trait's functions as data, for the grader and the sheet's helpers.
#[doc(hidden)] #[allow(warnings, clippy::all)] pub mod calls {{
{IMPORTS}
{}
#[derive(Debug, Clone, PartialEq)] {}
/// A solution, as plain pointers: only `of` is compiled with each submission.
pub struct Functions {{\n{pointers}}}
impl Functions {{
pub fn of<S: crate::{trait_name}>() -> Functions {{ Functions {{\n{methods}}} }}
pub fn answer(&self, call: &Term) -> Option<Term> {{ match argument(call) {{\n{arms}}} }}
pub fn serve(&self) {{ ::tme_runtime::serve::serve(&|call| self.answer(call)) }}
}}
}}
",
        conversions(resolver),
        call_type(callees)
    )
}

/// The module that is added to each submission. Each function and each constructor has its own
/// line, so that a repair can cut what a student has left out.
pub fn for_plain(callees: &[Callee], resolver: &Resolver<'_>) -> String {
    let (mut arms, mut functions) = (String::new(), String::new());
    for callee in callees {
        let Callee { module, name, tag, .. } = callee;
        arms += &format!("{tag:?} => call_{tag}(call.parts()),\n");
        // The second form is for a submission whose types are wider than the starter's.
        let exact = callee.each(|rank, ty| format!("argument::<{ty}>(&parts[{rank}])"));
        let inferred = callee.each(|rank, _| format!("argument(&parts[{rank}])"));
        for (condition, arguments) in [("not(tme_infers)", exact), ("tme_infers", inferred)] {
            functions += &format!(
                "#[cfg({condition})] fn call_{tag}(parts: &[Term]) -> Option<Term> {{ encode({module}::{name}({arguments})) }}\n"
            );
        }
    }
    format!(
        "{IMPORTS}\npub fn answer(call: &Term) -> Option<Term> {{ match call.head()? {{\n{arms}_ => None,\n}} }}\n{functions}{}",
        conversions(resolver)
    )
}

pub fn call_type_module(callees: &[Callee]) -> String {
    format!("pub mod calls {{ {IMPORTS} {} }}", call_type(callees))
}

/// `Call` has a variant for each function, with its arguments by value.
fn call_type(callees: &[Callee]) -> String {
    let (mut variants, mut encoders, mut decoders) = (String::new(), String::new(), String::new());
    for callee in callees {
        let Callee { name, tag, .. } = callee;
        let owned =
            callee.each(|rank, ty| match ty.strip_prefix("&'static ").filter(|_| callee.is_lent[rank]) {
                Some("str") => "String".to_owned(),
                Some(slice) if slice.starts_with('[') => format!("<{slice} as ToOwned>::Owned"),
                inner => inner.unwrap_or(ty).to_owned(),
            });
        variants += &format!("{name}({owned}),\n");
        let (bound, put) =
            (callee.each(|rank, _| format!("a{rank}")), callee.each(|rank, _| format!("room.put(a{rank})")));
        encoders += &format!("Call::{name}({bound}) => Term::Call({tag:?}.to_owned(), vec![{put}]),\n");
        decoders += &format!(
            "({tag:?}, [{bound}]) => Call::{name}({}),\n",
            callee.each(|rank, _| format!("Data::from_term(a{rank})?"))
        );
    }
    format!(
        "pub enum Call {{\n{variants}}}
impl Data for Call {{
fn encode(&self, room: &mut Room) -> Term {{ match self {{\n{encoders}}} }}
fn from_term(term: &Term) -> Option<Call> {{ Some(match (term.head()?, term.parts()) {{\n{decoders}_ => return None,\n}}) }}
}}"
    )
}

fn conversions(resolver: &Resolver<'_>) -> String {
    resolver
        .declared
        .iter()
        .map(|declared| conversion(declared, &resolver.signature.types[&declared.name]))
        .collect()
}

fn conversion(declared: &Declared, constructors: &[Constructor]) -> String {
    let (mut encoders, mut decoders) = (String::new(), String::new());
    for Constructor { name, tag, fields, labels } in constructors {
        let path = if declared.is_enum { format!("Self::{name}") } else { "Self".to_owned() };
        let each = |text: &dyn Fn(String, usize) -> String| {
            let label = |rank: usize| labels.get(rank).map_or(rank.to_string(), |label| format!("r#{label}"));
            Vec::from_iter((0..fields.len()).map(|rank| text(label(rank), rank))).join(", ")
        };
        let (bound, put) =
            (each(&|label, rank| format!("{label}: a{rank}")), each(&|_, rank| format!("room.put(a{rank})")));
        let rest = if fields.is_empty() { "" } else { ", .." };
        encoders += &format!("{path} {{ {bound}{rest} }} => Term::ctor({tag:?}, vec![{put}]),\n");
        decoders += &format!(
            "{tag:?} => {path} {{ {} }},\n",
            each(&|label, _| format!("{label}: field(&mut parts, {})?", fields.len()))
        );
    }
    format!(
        "impl Data for {} {{
fn encode(&self, room: &mut Room) -> Term {{ match self {{\n{encoders}_ => Term::ctor(\"NotInTheSheet\", Vec::new()),\n}} }}
fn from_term(term: &Term) -> Option<Self> {{ let mut parts = term.parts(); let value: Self = match term.head()? {{\n{decoders}_ => return None,\n}};
parts.is_empty().then_some(value) }}
}}\n",
        declared.rust
    )
}

impl Callee {
    /// Some text for each argument, from its rank and its type, with commas between.
    fn each(&self, text: impl Fn(usize, &str) -> String) -> String {
        Vec::from_iter(self.arguments.iter().enumerate().map(|(rank, ty)| text(rank, ty))).join(", ")
    }
}
