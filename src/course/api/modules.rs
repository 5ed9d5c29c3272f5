//! Reads the modules of a starter, in their own files or inline.

use std::mem;
use std::rc::Rc;

use syn::{Attribute, Item};

use super::file::{ApiCrate, ApiModule, FileRole, is_seen_from_the_root};
use super::starter::StarterCrate;
use crate::course::syntax;
use crate::error::Result;
use crate::files::Files;
use crate::package::sites::{Site, sites};
use crate::rust::api::DRIVER;
use crate::sheet::Material;

/// The starter's modules, and the driver if there is one.
pub fn read(material: &Material, starter: &StarterCrate) -> Result<ApiCrate> {
    let paths = readable_paths(material, starter);
    let mut files = Files::new();
    for CoursePath { in_package, in_course } in &paths {
        files.insert(in_package.clone(), material.files[in_course].clone());
    }
    let mut reader =
        ModuleReader { material, paths, sites: sites(&files, &starter.root), modules: Vec::new() };
    let root_file = reader.in_course(&starter.root, starter);
    let root = reader.file(&root_file, FileRole::Starter)?;
    reader.add(root)?;

    let driver = material.public("driver.rs");
    if material.has(&driver) {
        let module = reader.file(&driver, FileRole::Driver)?;
        reader.add(ApiModule { path: vec![DRIVER.to_owned()], ..module })?;
    }
    Ok(ApiCrate {
        modules: reader.modules,
        dependencies: starter.dependencies.clone(),
        imports_from_the_root: starter.is_of_2015,
    })
}

struct CoursePath {
    in_package: String,
    in_course: String,
}

/// The starter's files of Rust. One of a package may not parse, or be missing, since mending or writing it may be
/// the exercise: the solution's file then stands for it.
fn readable_paths(material: &Material, starter: &StarterCrate) -> Vec<CoursePath> {
    let mut paths = Vec::new();
    for path in material.paths(starter.folder.clone(), ".rs") {
        let in_package = path[starter.folder.len()..].to_owned();
        let solved = material.private(&format!("solution/{in_package}"));
        let is_replaced = material.has(&solved) && !parses(material, path);
        let in_course = if is_replaced { solved } else { path.clone() };
        paths.push(CoursePath { in_package, in_course });
    }
    let solution = material.private("solution/");
    for path in material.paths(solution.clone(), ".rs") {
        let in_package = path[solution.len()..].to_owned();
        if !paths.iter().any(|known| known.in_package == in_package) {
            paths.push(CoursePath { in_package, in_course: path.clone() });
        }
    }
    paths
}

fn parses(material: &Material, path: &str) -> bool {
    material.document(path).is_ok_and(|document| syntax::parse(&document).is_ok())
}

struct ModuleReader<'a> {
    material: &'a Material,
    paths: Vec<CoursePath>,
    /// They tell in which file each `mod name;` is.
    sites: Vec<Site>,
    modules: Vec<ApiModule>,
}

impl ModuleReader<'_> {
    fn in_course(&self, in_package: &str, starter: &StarterCrate) -> String {
        self.find(in_package).unwrap_or_else(|| format!("{}{in_package}", starter.folder))
    }

    fn find(&self, in_package: &str) -> Option<String> {
        let path = self.paths.iter().find(|path| path.in_package == in_package)?;
        Some(path.in_course.clone())
    }

    /// A file of the course, as if it were a crate's root.
    fn file(&self, file: &str, role: FileRole) -> Result<ApiModule> {
        let document = Rc::new(self.material.document(file)?);
        let items = syntax::parse(&document)?.items;
        Ok(ApiModule { role, path: Vec::new(), file: file.to_owned(), document, items, is_visible: true })
    }

    /// Adds `module`, then those inside it.
    fn add(&mut self, mut module: ApiModule) -> Result<()> {
        let mut items = mem::take(&mut module.items);
        items.retain(|item| !is_for_tests(item));
        let mut children = Vec::new();
        for item in &mut items {
            if let Item::Mod(declaration) = item
                && let Some(child) = self.child(&module, declaration)?
            {
                children.push(child);
            }
        }
        self.modules.push(ApiModule { items, ..module });
        for child in children {
            self.add(child)?;
        }
        Ok(())
    }

    /// `None` if its file is missing. Whoever builds the starter reports that.
    fn child(&self, parent: &ApiModule, declaration: &mut syn::ItemMod) -> Result<Option<ApiModule>> {
        if let Some(module) = inline_module(parent, declaration) {
            return Ok(Some(module));
        }
        let path = child_path(parent, declaration);
        let site = self.sites.iter().find(|site| site.module == path);
        let Some(file) = site.and_then(|site| self.find(&site.file)) else { return Ok(None) };
        let is_visible = is_visible(parent, declaration);
        Ok(Some(ApiModule { path, is_visible, ..self.file(&file, parent.role)? }))
    }
}

/// `root`, and the inline modules in it, however deep.
pub fn with_inline_modules(root: ApiModule) -> ApiCrate {
    let mut modules = Vec::new();
    let mut waiting = vec![root];
    while let Some(mut module) = waiting.pop() {
        let mut items = mem::take(&mut module.items);
        for item in &mut items {
            if let Item::Mod(declaration) = item
                && let Some(child) = inline_module(&module, declaration)
            {
                waiting.push(child);
            }
        }
        modules.push(ApiModule { items, ..module });
    }
    ApiCrate { modules, ..ApiCrate::default() }
}

/// It takes the items out of `declaration`.
fn inline_module(parent: &ApiModule, declaration: &mut syn::ItemMod) -> Option<ApiModule> {
    let (_braces, items) = declaration.content.as_mut()?;
    let items = mem::take(items);
    Some(ApiModule {
        role: parent.role,
        path: child_path(parent, declaration),
        file: parent.file.clone(),
        document: Rc::clone(&parent.document),
        items,
        is_visible: is_visible(parent, declaration),
    })
}

fn child_path(parent: &ApiModule, declaration: &syn::ItemMod) -> Vec<String> {
    let mut path = parent.path.clone();
    path.push(declaration.ident.to_string());
    path
}

/// The root sees its own private modules, which is how a program usually has them.
fn is_visible(parent: &ApiModule, declaration: &syn::ItemMod) -> bool {
    parent.path.is_empty() || is_seen_from_the_root(&declaration.vis, &parent.path)
}

fn is_for_tests(item: &Item) -> bool {
    let attributes: &[Attribute] = match item {
        Item::Mod(item) => &item.attrs,
        Item::Fn(item) => &item.attrs,
        Item::Use(item) => &item.attrs,
        Item::Impl(item) => &item.attrs,
        _ => &[],
    };
    syntax::is_for_tests(attributes)
}
