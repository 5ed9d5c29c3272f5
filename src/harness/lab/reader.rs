//! Reads a term in any notation that a statement has: OCaml's, Rust's, or the sheet's own syntax.

use std::cell::RefCell;
use std::collections::BTreeMap;

use crate::error::{Error, Result};
use crate::files;
use crate::grader::Reference;
use crate::harness::project::{Project, SHEET_FOLDER};
use crate::reference::Session;
use crate::report::wording::lab as words;
use crate::rust;
use crate::sheet::document::Document;
use crate::sheet::signature::Type;
use crate::sheet::{Readers, Sheet, Style};
use crate::term::{Scope, SyntaxError, Term};

/// The course writes the list of `a` and `b` as `a·b`.
const LIST_DOT: char = '·';

pub struct ExampleReader<'a> {
    pub sheet: &'a Sheet,
    /// What the case files define, and what was defined at the prompt.
    pub names: BTreeMap<String, Term>,
    reference: RefCell<Box<dyn Session + 'a>>,
}

impl<'a> ExampleReader<'a> {
    pub fn new(project: &'a Project) -> ExampleReader<'a> {
        let reference = RefCell::new(project.grader.reference.consult());
        let mut reader = ExampleReader { sheet: &project.grader.sheet, names: BTreeMap::new(), reference };
        reader.names = reader.students_names(project);
        // These come last, so that a name of the statement keeps its meaning.
        reader.names.extend(reader.sheet.names());
        reader
    }

    fn students_names(&self, project: &Project) -> BTreeMap<String, Term> {
        let quote = &|text: &str| self.reference.borrow_mut().parse(text);
        let readers = Readers { quote, rust: rust::notation::read };
        let folder = project.root.join(SHEET_FOLDER).join("cases");
        let mut names = BTreeMap::new();
        for (path, bytes) in files::read_all(&folder).unwrap_or_default() {
            let is_case_file = path.ends_with(".toml");
            let document = Document { path, text: files::decode_leniently(&bytes) };
            // It is `cargo test` that reports a faulty file.
            if is_case_file && let Ok(defined) = self.sheet.own_names(&document, readers) {
                names.extend(defined);
            }
        }
        names
    }

    /// The sheet's own style, and then the other.
    pub fn styles(&self) -> [Style; 2] {
        match self.sheet.style {
            Style::Ocaml => [Style::Ocaml, Style::Rust],
            Style::Rust => [Style::Rust, Style::Ocaml],
        }
    }

    pub fn term(&self, text: &str, style: Style) -> Result<Term, SyntaxError> {
        let define = &|name: &str| self.names.get(name).cloned();
        let quote = &|inside: &str| self.quotation(inside, text);
        style.parse(text, &Scope { define, quote }, rust::notation::read)
    }

    /// A whole call, or why `text` is not one.
    pub fn call(&self, text: &str, style: Style) -> Result<Term> {
        let quote = &|inside: &str| self.quotation(inside, text);
        let mut notation = self.sheet.notation(Readers { quote, rust: rust::notation::read });
        notation.style = style;
        notation.defines = self.names.clone();
        let marked = |bad: SyntaxError| Error::marked(&words::typed_call(), 1, text, bad.span, &bad.message);
        notation.call(text).map_err(marked)
    }

    /// A term as a rule writes it, where a name needs no quotes: `(x, 3)`, or the list `(x, 3)·(y, 4)`.
    pub fn informal(&self, text: &str) -> Option<Term> {
        let define = &|name: &str| Some(Term::Str(name.to_owned()));
        let quote = &|inside: &str| self.quotation(inside, text);
        let mut items = Vec::new();
        for item in text.split(LIST_DOT) {
            items.push(Term::parse_in(item, &Scope { define, quote }).ok()?);
        }
        if items.len() == 1 { items.pop() } else { Some(Term::List(items)) }
    }

    /// Reads `inside`, a part of `line`, in the sheet's own syntax.
    ///
    /// A variable that has a defined name stands for its definition, as `fact` does in `fact 3`. It stays a
    /// variable if it may be bound: by the quotation, as in `fun fact -> fact`, or by a `"fact"` in the line.
    pub fn quotation(&self, inside: &str, line: &str) -> Result<Term, String> {
        let mut replacements = BTreeMap::new();
        let term = self.reference.borrow_mut().parse(inside)?;
        for (name, definition) in &self.names {
            let spelling = Term::Str(name.clone());
            let mentions = occurrences(&spelling, &term);
            if mentions == 0 || line.contains(&spelling.to_string()) {
                continue;
            }
            let Ok(variable) = self.reference.borrow_mut().parse(name) else { continue };
            if occurrences(&variable, &term) == mentions && self.have_one_type(&variable, definition) {
                replacements.insert(variable, definition);
            }
        }
        Ok(replaced(&term, &replacements))
    }

    fn have_one_type(&self, one: &Term, other: &Term) -> bool {
        let mut types = self.sheet.signature.types.keys().map(|name| Type::Named(name.clone()));
        types.any(|of| self.value(one, &of).is_some() && self.value(other, &of).is_some())
    }

    /// The value of type `of` that `term` stands for, in either style.
    pub fn value(&self, term: &Term, of: &Type) -> Option<Term> {
        let signature = &self.sheet.signature;
        self.styles().into_iter().find_map(|style| signature.value(term, of, style).ok())
    }
}

/// How many times `part` is in `whole`.
pub fn occurrences(part: &Term, whole: &Term) -> usize {
    if whole == part {
        return 1;
    }
    whole.parts().iter().map(|inner| occurrences(part, inner)).sum()
}

fn replaced(term: &Term, replacements: &BTreeMap<Term, &Term>) -> Term {
    if let Some(&definition) = replacements.get(term) {
        return definition.clone();
    }
    let parts = term.parts().iter().map(|part| replaced(part, replacements));
    term.with_parts(parts.collect())
}
