//! What repairs need to know of a sheet's API.

use super::outline::{Item, ItemKind, Outline};

#[derive(Default)]
pub struct Api {
    pub sheet: String,
    pub trait_name: String,
    pub functions: Vec<Function>,
    /// All that students import from it, the trait included.
    pub types: Vec<Type>,
    /// Its own `use` lines, which its signatures rely on.
    pub imports: String,
}

pub struct Function {
    pub name: String,
    /// From `fn` to the body, on one line.
    pub head: String,
    pub arguments: Vec<String>,
    /// Whether the trait has a body for it.
    pub is_provided: bool,
}

pub struct Type {
    pub name: String,
    pub variants: Vec<String>,
}

impl Api {
    pub fn read(sheet: &str, text: &str) -> Api {
        let mut api = Api { sheet: sheet.to_owned(), ..Api::default() };
        let Some(outline) = Outline::of(text) else { return api };
        let line = |tokens: std::ops::Range<usize>| outline.text[outline.bytes(tokens)].replace('\n', " ");
        for item in &outline.items {
            let named = |name: &str| Type {
                name: name.to_owned(),
                variants: outline.variants(item).into_iter().map(str::to_owned).collect(),
            };
            match (item.kind, item.parent.map(|parent| outline.items[parent].kind)) {
                (ItemKind::Function, Some(ItemKind::Trait)) => api.functions.push(Function {
                    name: item.name.to_owned(),
                    head: line(item.keyword..item.body.unwrap_or(item.span.end - 1)),
                    arguments: arguments(&outline, item),
                    is_provided: item.body.is_some(),
                }),
                (ItemKind::Use, None) if item.keyword == item.span.start => {
                    api.imports += &line(item.span.clone())
                }
                (ItemKind::Use, None) => api.types.push(named(outline.word(item.span.end - 2))),
                (ItemKind::Trait, _) => {
                    api.trait_name = item.name.to_owned();
                    api.types.push(named(item.name));
                }
                (ItemKind::Data | ItemKind::Other, None | Some(ItemKind::Macro)) => {
                    api.types.push(named(item.name))
                }
                _ => {}
            }
        }
        api
    }
}

fn arguments(outline: &Outline<'_>, function: &Item<'_>) -> Vec<String> {
    let open = outline
        .outermost(function.span.clone())
        .find(|at| *at > function.keyword && outline.word(*at) == "(");
    let is_name =
        |at: &usize| outline.word(at + 1) == ":" && outline.word(at + 2) != ":" && outline.word(*at) != ":";
    outline
        .outermost(open.map_or(0..0, |open| outline.inside(open)))
        .filter(is_name)
        .map(|at| outline.word(at).to_owned())
        .collect()
}
