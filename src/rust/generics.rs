//! `tme_generics`: the standard generic functions, compiled once for a sheet's types.
//!
//! An unoptimised crate takes such functions from any unoptimised library that it links, and so has less
//! to compile. This library is written from the API's signatures alone, and is never run.

use super::api::TraitApi;

/// The part that is the same for every sheet. It calls what submissions often call, so that rustc compiles it.
const COMMON: &str = r#"
use ::std::{collections::*, fmt::Debug, hint::black_box as keep, rc::Rc};

/// Stands for a value of any type.
fn any<T>() -> T {
    keep(None::<T>).unwrap()
}

/// What is done with a value: it is compared, printed, boxed and collected.
fn owned<T: Clone + PartialEq + Debug>() {
    let one = any::<T>();
    let other = any::<T>();
    keep((one.clone() == other, &one == &other, &one != &other, format!("{one:?}")));
    keep((Rc::new(one.clone()).clone(), Box::new(one.clone())));
    keep((Some(&one).cloned(), Some(one.clone()).unwrap()));

    let mut items = vec![one];
    items.push(other.clone());
    items.extend(items.clone());
    items.append(&mut Vec::new());
    keep((items.contains(&other), items.iter().count(), items.is_empty(), items.pop(), items.clone() == items));
    for item in items {
        keep(item);
    }

    let list = ::tme_runtime::List::new().cons(other);
    keep((list.uncons(), list.iter().next(), list.clone(), list.clone() == list));
}

/// What `?` does with a `Result<T, E>`, in a function that returns a `Result<U, E>`.
fn passed_on<T, U, E>() -> Result<U, E> {
    keep(any::<Result<T, E>>()?);
    Ok(any())
}

/// What is done with an answer. For a `Result`, `all` is the method below. For any other type it is
/// the method of `Plain`, which does nothing.
struct Answer<T>(Option<T>);

trait Plain {
    fn all(&self) {}
}

impl<T> Plain for Answer<T> {}

impl<T, E> Answer<Result<T, E>> {
    fn all(&self) {
        keep((passed_on::<T, T, E>(), passed_on::<i64, T, E>(), passed_on::<bool, T, E>()));
        keep((passed_on::<T, i64, E>(), passed_on::<T, bool, E>(), passed_on::<(i64, i64), T, E>()));
        keep((any::<Option<T>>().ok_or(any::<E>()), any::<(T, T)>(), any::<(Result<T, E>, Result<T, E>)>()));
    }
}

/// What is done with strings and integers.
pub fn common(text: &str, n: i64) {
    owned::<String>();
    keep((text.to_owned(), text.to_string(), String::from(text), Into::<String>::into(text)));
    keep((format!("{text} {n} {text:?}"), format!("{}", any::<&String>())));
    keep((any::<String>() == text, any::<&String>() == text, any::<String>().as_str() == text));
    keep((n.checked_add(n), n.checked_sub(n), n.checked_mul(n), n.checked_div(n)));
    keep((any::<&i64>() + n, any::<&i64>() == &n));

    let mut names = any::<Vec<String>>();
    names.sort();
    names.dedup();
    let set: BTreeSet<String> = names.into_iter().collect();
    keep(set.into_iter().collect::<Vec<_>>());
}
"#;

/// The text of the library. In it, the type `Nobody` has a function with the head of each method of the
/// trait. Calling those gives the type of each answer.
pub fn library(api: &TraitApi) -> String {
    let mut functions = String::new();
    let mut uses = String::new();
    for export in &api.exports {
        if !export.variants.is_empty() {
            let name = &export.name;
            uses += &format!("owned::<{name}>(); owned::<(String, {name})>();\n");
        }
    }
    for method in &api.methods {
        functions += &format!("pub {} {{ any() }}\n", method.head);
        let arguments = vec!["any()"; method.arguments.len()].join(", ");
        uses += &format!("Answer(Some(Nobody::{}({arguments}))).all();\n", method.name);
    }
    let TraitApi { sheet, imports, .. } = api;
    format!(
        "mod all {{
            {COMMON}
            mod heads {{
                use super::any;
                use ::{sheet}::*;
                {imports}
                pub struct Nobody;
                impl Nobody {{ {functions} }}
            }}
            use heads::Nobody;
            use ::{sheet}::*;
            pub fn own() {{ {uses} }}
        }}
        pub use all::{{common, own}};"
    )
}
