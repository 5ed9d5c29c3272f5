//! The reference's side: besides calls, it answers the grader's requests about the sheet.

use super::data::{Data, Types};
use super::serve::{self, Answerer};
use crate::term::Term;

/// From `syntax.rs`: reads the inside of a quotation.
pub type Parse = fn(&str) -> Result<Term, String>;
/// From `syntax.rs`: writes a term in concrete syntax, if it has one.
pub type Print = fn(&Term) -> Option<String>;

/// The reference, with whichever helpers the sheet has.
pub struct Teacher<'a> {
    /// The model answer.
    pub solution: Answerer<'a>,
    /// The trait's name.
    pub name: &'a str,
    /// The types of the answers.
    pub answers: fn(&mut Types) -> Vec<Term>,
    /// Concrete syntax.
    pub syntax: Option<(Parse, Print)>,
}

impl Teacher<'_> {
    /// Answers the grader until it hangs up.
    pub fn serve(&self) {
        serve::serve(&|request| self.reply(request));
    }

    fn reply(&self, request: &Term) -> Option<Term> {
        match (request.head()?, request.parts()) {
            ("tme_signature", []) => Some(self.signature()),
            ("tme_parse", [Term::Str(text)]) => Some(self.parse(text)),
            ("tme_show", [call]) => Some(Term::Str(self.quote(call).to_string())),
            _ => (self.solution)(request),
        }
    }

    fn signature(&self) -> Term {
        let mut types = Types::new();
        let answers = (self.answers)(&mut types);
        let named = |(name, ctors): (&str, _)| Term::Tuple(vec![Term::Str(name.into()), Term::List(ctors)]);
        let types = types.into_iter().map(named);
        Term::Tuple(vec![self.name.to_owned().to_term(), Term::List(answers), Term::List(types.collect())])
    }

    fn parse(&self, text: &str) -> Term {
        let parsed = match self.syntax {
            Some((parse, _)) => parse(text),
            None => Err("this sheet has no concrete syntax (no `syntax.rs`)".to_owned()),
        };
        parsed.unwrap_or_else(|why| Term::ctor("Error", vec![Term::Str(why)]))
    }

    /// Replaces what has a concrete syntax by a leaf that prints as its quotation.
    fn quote(&self, term: &Term) -> Term {
        match self.syntax.and_then(|(_, print)| print(term)) {
            Some(text) => Term::Ctor(format!("{{| {text} |}}"), Vec::new()),
            None => term.with_parts(term.parts().iter().map(|part| self.quote(part)).collect()),
        }
    }
}
