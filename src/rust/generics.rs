//! `tme_generics`: the standard generic functions, compiled once for a sheet's types.
//!
//! An unoptimised crate takes such functions from any unoptimised library that it links, and so has less
//! to compile. This library is written from the API's signatures alone, and is never run.

use super::api::TraitApi;

const COMMON: &str = r#"
use ::std::{collections::*, fmt::Debug, hint::black_box as keep, rc::Rc};

fn any<T>() -> T { keep(None::<T>).unwrap() }

fn owned<T: Clone + PartialEq + Debug>() {
    let (one, other) = (any::<T>(), any::<T>());
    keep((one.clone() == other, &one == &other, &one != &other, format!("{one:?}")));
    keep((Rc::new(one.clone()).clone(), Box::new(one.clone()), Some(&one).cloned(), Some(one.clone()).unwrap()));
    let mut items = vec![one];
    items.push(other.clone());
    items.extend(items.clone());
    items.append(&mut Vec::new());
    keep((items.contains(&other), items.iter().count(), items.is_empty(), items.pop(), items.clone() == items));
    for item in items { keep(item); }
    let list = ::tme_runtime::List::new().cons(other);
    keep((list.uncons(), list.iter().next(), list.clone(), list.clone() == list));
}

fn passed_on<T, U, E>() -> Result<U, E> { keep(any::<Result<T, E>>()?); Ok(any()) }

/// By the shape of an answer's type.
struct Answer<T>(Option<T>);
trait Plain { fn all(&self) {} }
impl<T> Plain for Answer<T> {}
impl<T, E> Answer<Result<T, E>> {
    fn all(&self) {
        keep((passed_on::<T, T, E>(), passed_on::<i64, T, E>(), passed_on::<bool, T, E>()));
        keep((passed_on::<T, i64, E>(), passed_on::<T, bool, E>(), passed_on::<(i64, i64), T, E>()));
        keep((any::<Option<T>>().ok_or(any::<E>()), any::<(T, T)>(), any::<(Result<T, E>, Result<T, E>)>()));
    }
}

pub fn common(text: &str, n: i64) {
    owned::<String>();
    keep((text.to_owned(), text.to_string(), String::from(text), Into::<String>::into(text), format!("{text} {n} {text:?}")));
    keep((any::<String>() == text, any::<&String>() == text, any::<String>().as_str() == text, format!("{}", any::<&String>())));
    keep((n.checked_add(n), n.checked_sub(n), n.checked_mul(n), n.checked_div(n), any::<&i64>() + n, any::<&i64>() == &n));
    let mut names = any::<Vec<String>>();
    names.sort();
    names.dedup();
    keep(BTreeSet::from_iter(names).into_iter().collect::<Vec<_>>());
}
"#;

pub fn library(api: &TraitApi) -> String {
    let types = api.exports.iter().filter(|export| !export.variants.is_empty());
    let mut body = String::from_iter(
        types.map(|export| format!("owned::<{0}>(); owned::<(String, {0})>();\n", export.name)),
    );
    for method in &api.methods {
        let arguments = vec!["any()"; method.arguments.len()].join(", ");
        body += &format!("Answer(Some(Nobody::{}({arguments}))).all();\n", method.name);
    }
    let methods =
        String::from_iter(api.methods.iter().map(|method| format!("pub {} {{ any() }}\n", method.head)));
    let TraitApi { sheet, imports, .. } = api;
    format!(
        "mod all {{ {COMMON}
        mod heads {{ use super::any; use ::{sheet}::*; {imports} pub struct Nobody; impl Nobody {{ {methods} }} }}
        use heads::Nobody; use ::{sheet}::*; pub fn own() {{ {body} }} }} pub use all::{{common, own}};"
    )
}
