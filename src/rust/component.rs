//! Runs clippy and rustfmt as rustc is run: within its limits, in its sandbox, and through the cache.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs::File;
use std::path::Path;
use std::process::Command;

use serde::{Deserialize, Serialize};

use super::compiler::Compiler;
use super::recipe::{CAP_LINTS, Edition, Recipe};
use super::source::Source;
use crate::cache::Key;
use crate::cache::policy::{Habits, Incidents, Kept, Provenance};
use crate::error::{Error, Result};
use crate::files::{self, Files, Scratch};
use crate::run::Role;

/// Each tool is told of its settings, and so looks in no other folder. No student's file lies in this one.
const SETTINGS_FOLDER: &str = "tme-settings";
pub const CLIPPY_SETTINGS: &str = "tme-settings/clippy.toml";
const RUSTFMT_SETTINGS: &str = "tme-settings/rustfmt.toml";
/// What rustfmt reads and writes. Given a file by name, it would also go through its modules.
const UNFORMATTED: &str = "unformatted";
const FORMATTED: &str = "formatted";

/// A tool that a toolchain may lack.
#[derive(Clone, Copy)]
pub enum Component {
    Clippy,
    Rustfmt,
}

/// Why a component said nothing.
#[derive(Clone, Copy)]
pub enum Silence {
    Missing(Component),
    OverLimit,
}

#[derive(Serialize, Deserialize)]
pub struct ComponentOutput {
    pub succeeded: bool,
    /// What it printed on stderr.
    pub messages: String,
    /// What rustfmt made of the text.
    pub formatted: String,
}

/// What came of calling a component.
pub enum ComponentReply {
    Output(ComponentOutput),
    Silent(Silence),
}

impl ComponentReply {
    pub fn output(self) -> Result<ComponentOutput, Silence> {
        match self {
            ComponentReply::Output(output) => Ok(output),
            ComponentReply::Silent(silence) => Err(silence),
        }
    }
}

/// One call of clippy.
pub struct ClippyCall<'a> {
    pub source: &'a Source,
    pub recipe: &'a Recipe,
    /// The text of `clippy.toml`.
    pub settings: &'a str,
    /// The levels of lints, such as `--warn=clippy::pedantic`. A `--cap-lints` must be among them.
    pub levels: &'a [String],
    /// The manifest's `rust-version`.
    pub rust_version: Option<&'a str>,
}

/// All that a component is given.
struct ComponentCall {
    component: Component,
    files: Files,
    arguments: Vec<OsString>,
    variables: BTreeMap<String, OsString>,
    key: Key,
    provenance: Provenance,
}

impl Component {
    /// As `rustup component add` takes it.
    pub fn name(self) -> &'static str {
        match self {
            Component::Clippy => "clippy",
            Component::Rustfmt => "rustfmt",
        }
    }

    /// A grader without it gives no mark.
    pub fn missing(self) -> Error {
        let name = self.name();
        Error::new(format!(
            "this sheet needs {name}, which rustc's toolchain lacks. \
             Install it with `rustup component add {name}`"
        ))
    }

    fn program(self) -> &'static str {
        match self {
            Component::Clippy => "clippy-driver",
            Component::Rustfmt => "rustfmt",
        }
    }
}

impl Compiler {
    pub fn clippy(&self, call: &ClippyCall<'_>, role: Role) -> Result<ComponentReply> {
        let recipe = self.setting.fitted(&call.recipe.clone().using(&self.libraries_of_students()));
        let mut options = recipe.arguments();
        options.retain(|option| option != CAP_LINTS && !option.starts_with("--emit="));
        options.extend(["--emit=metadata".to_owned(), "--error-format=json".to_owned()]);
        options.extend_from_slice(call.levels);
        options.push(format!("./{}", call.source.root));

        let mut files = call.source.files.clone();
        files.insert(CLIPPY_SETTINGS.to_owned(), call.settings.into());
        let key = self.key.and(options.join(" ")).and(call.rust_version.unwrap_or_default());

        let mut arguments: Vec<OsString> = options.into_iter().map(OsString::from).collect();
        arguments.extend(["-L".into(), self.library_folder().into()]);
        arguments.extend(self.setting.arguments(recipe.product));
        let mut variables = self.setting.variables(&recipe.crate_name);
        variables.insert("CLIPPY_CONF_DIR".to_owned(), SETTINGS_FOLDER.into());
        if let Some(version) = call.rust_version {
            variables.insert("CARGO_PKG_RUST_VERSION".to_owned(), version.into());
        }
        let provenance = Provenance { role, habits: call.source.habits(), incidents: Incidents::default() };
        self.output(&ComponentCall {
            component: Component::Clippy,
            files,
            arguments,
            variables,
            key,
            provenance,
        })
    }

    /// `settings` is the text of `rustfmt.toml`.
    pub fn rustfmt(
        &self,
        text: &str,
        settings: &str,
        edition: Edition,
        role: Role,
    ) -> Result<ComponentReply> {
        let mut files = Files::new();
        files.insert(UNFORMATTED.to_owned(), text.into());
        files.insert(RUSTFMT_SETTINGS.to_owned(), settings.into());
        self.output(&ComponentCall {
            component: Component::Rustfmt,
            files,
            arguments: vec![edition.flag().into(), "--config-path".into(), RUSTFMT_SETTINGS.into()],
            variables: BTreeMap::new(),
            key: Key::default().and(&self.rustc.version).and(edition.flag()),
            provenance: Provenance { role, habits: Habits::default(), incidents: Incidents::default() },
        })
    }

    /// The component is that of rustc's own toolchain, so rustc's version stands for its own in the key.
    fn output(&self, call: &ComponentCall) -> Result<ComponentReply> {
        let role = call.provenance.role;
        // With the text of this file in the key, another way to call a tool gets new answers.
        let key = call.key.and(include_str!("component.rs")).and([role as u8]).and_files(&call.files);
        if let Some(json) = self.cache.get(key)
            && let Ok(output) = serde_json::from_slice(&json)
        {
            return Ok(ComponentReply::Output(output));
        }
        let program = self.rustc.beside(call.component.program());
        // It is a bare name if the toolchain lacks it. One on the `PATH` may be of another release.
        if !program.is_absolute() {
            return Ok(ComponentReply::Silent(Silence::Missing(call.component)));
        }
        let Some(output) = self.run_component(&program, call)? else {
            return Ok(ComponentReply::Silent(Silence::OverLimit));
        };
        let json = serde_json::to_vec(&output).expect("it is plain data");
        self.cache.keep(key, &json, call.component.name(), Kept::Build, call.provenance);
        Ok(ComponentReply::Output(output))
    }

    /// `None` if it runs into a limit.
    fn run_component(&self, program: &Path, call: &ComponentCall) -> Result<Option<ComponentOutput>> {
        if !self.libraries_of_students().is_empty() {
            self.require_libraries()?;
        }
        let folder = Scratch::new(self.scratch.path())?;
        let folder = folder.path();
        files::write_all(folder, &call.files)?;
        let Some(ended) = self.rustc.run_other(program, || self.command(program, call, folder))? else {
            return Ok(None);
        };
        let formatted = files::read(&folder.join(FORMATTED))?;
        Ok(Some(ComponentOutput {
            succeeded: ended.succeeded,
            messages: ended.messages.replace(&*folder.to_string_lossy(), "."),
            formatted: String::from_utf8_lossy(&formatted).into_owned(),
        }))
    }

    fn command(&self, program: &Path, call: &ComponentCall, folder: &Path) -> Result<Command> {
        let libraries = self.library_folder();
        let sandbox = if call.provenance.role == Role::Sandboxed { Some(libraries.as_path()) } else { None };
        let mut command = self.rustc.limited(program, folder, sandbox);
        // Outside the sandbox, the tool would inherit the user's own values of these variables.
        for variable in ["CLIPPY_ARGS", "CARGO_PKG_RUST_VERSION", "SYSROOT"] {
            command.env_remove(variable);
        }
        command.args(&call.arguments).envs(&call.variables);
        if call.files.contains_key(UNFORMATTED) {
            let input = folder.join(UNFORMATTED);
            command.stdin(File::open(&input).map_err(Error::io("read", &input))?);
        }
        let output = folder.join(FORMATTED);
        command.stdout(File::create(&output).map_err(Error::io("create", &output))?);
        Ok(command)
    }
}
