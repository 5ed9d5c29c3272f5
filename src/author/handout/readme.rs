//! The statement and a `starter.rs`, in the language of the handout.

use crate::author::embedded;
use crate::error::Result;
use crate::files::Files;
use crate::language::Language;
use crate::sheet::Material;

/// The line of a statement that stands for the section on the commands.
const HOW_TO_WORK: &str = "<!-- how to work -->";

/// `<stem>.md` in the handout's language, and one for each other language that the statement has.
/// The section on the commands is that of the folder `templates`.
pub fn readmes(material: &Material, stem: &str, templates: &str) -> Result<Files> {
    let mut files = Files::new();
    files.insert(format!("{stem}.md"), readme(material, templates, Language::current())?.into());
    let own_statement = statement(material, Language::current())?;
    for language in Language::ALL {
        if statement(material, language)? != own_statement {
            let text = readme(material, templates, language)?;
            files.insert(format!("{stem}.{}.md", language.code()), text.into());
        }
    }
    Ok(files)
}

/// The statement, with the section on the commands. A sheet without a statement gets that section alone.
fn readme(material: &Material, templates: &str, language: Language) -> Result<String> {
    let template = match language {
        Language::English => "working.md",
        Language::French => "working.fr.md",
    };
    let how_to_work = embedded::template(templates, template).replace("{{sheet}}", &material.name);
    match statement(material, language)? {
        Some(statement) => Ok(statement.replace(HOW_TO_WORK, how_to_work.trim_end())),
        None => Ok(how_to_work),
    }
}

pub fn statement(material: &Material, language: Language) -> Result<Option<String>> {
    in_language(material, "statement", "md", language)
}

/// The sheet's `starter.rs`, at the path `root` of a handout.
pub fn lone_starter(material: &Material, root: &str) -> Result<Files> {
    let text = in_language(material, "starter", "rs", Language::current())?.unwrap_or_default();
    let mut files = Files::new();
    files.insert(root.to_owned(), text.into());
    Ok(files)
}

/// The text of `statement.fr.md`, say, or else of `statement.md`.
fn in_language(
    material: &Material,
    stem: &str,
    extension: &str,
    language: Language,
) -> Result<Option<String>> {
    let translated = material.public_text(&format!("{stem}.{}.{extension}", language.code()))?;
    let original = material.public_text(&format!("{stem}.{extension}"))?;
    Ok(translated.or(original))
}
