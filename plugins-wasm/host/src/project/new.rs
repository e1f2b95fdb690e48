//! Making a project from a template.

use std::fs;
use std::path::Path;

use super::c;
use crate::manifest::check_name;
use crate::{Error, Plugin, python};

/// Files of the folder `plugins-wasm`, each after its path there.
macro_rules! files {
    ($($path:literal),*) => { &[$(($path, include_str!(concat!("../../../", $path)))),*] };
}

macro_rules! template {
    ($name:literal) => {
        include_str!(concat!("../../../sdk/templates/", $name))
    };
}

/// Paths, each with its text.
type Files = &'static [(&'static str, &'static str)];

/// The language that a plug-in is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    /// Built with cargo.
    Rust,
    /// Run as it is, or shipped with its interpreter.
    Python,
    /// Built with clang.
    C,
    /// Built with clang.
    Cpp,
}

impl Language {
    /// The file that an author starts with.
    pub fn main_file(self) -> &'static str {
        self.templates()[0].0
    }

    fn sdk(self) -> Files {
        match self {
            Self::Rust => files!(
                "sdk/rust/Cargo.toml",
                "sdk/rust/src/adjacency.rs",
                "sdk/rust/src/control.rs",
                "sdk/rust/src/graph.rs",
                "sdk/rust/src/kernels.rs",
                "sdk/rust/src/lib.rs",
                "sdk/rust/src/native.rs",
                "sdk/rust/src/stage.rs",
                "sdk/rust/src/technique.rs",
                "sdk/rust/src/trial.rs",
                "sdk/rust/src/value.rs"
            ),
            Self::Python => files!("sdk/python/skein/native.py", "sdk/python/skein/trial.py"),
            Self::C | Self::Cpp => files!("sdk/c/skein.c", "sdk/c/skein.h"),
        }
    }

    fn templates(self) -> Files {
        match self {
            Self::Rust => {
                &[("src/lib.rs", template!("lib.rs")), ("Cargo.toml", template!("package.toml"))]
            }
            Self::Python => &[
                ("plugin.py", template!("plugin.py")),
                ("test_plugin.py", template!("test_plugin.py")),
                ("pytest.ini", "[pytest]\npythonpath = . skein/sdk/python\n"),
            ],
            Self::C => &[("plugin.c", template!("plugin.c"))],
            Self::Cpp => &[("plugin.cpp", template!("plugin.cpp"))],
        }
    }
}

/// Makes a project in a new or empty folder. The plug-in takes the folder's name.
pub fn new_project(folder: &Path, language: Language, is_technique: bool) -> Result<(), Error> {
    let (templates, manifest): (Files, _) = match (is_technique, language) {
        (false, _) => (language.templates(), template!("plugin.toml")),
        (true, Language::Rust) => (
            &[("src/lib.rs", template!("technique.rs")), ("Cargo.toml", template!("package.toml"))],
            template!("technique.toml"),
        ),
        (true, Language::Python) => {
            (&[("plugin.py", template!("technique.py"))], template!("technique.toml"))
        }
        (true, _) => return Err(Error::file(folder, "a technique is written in Rust or Python")),
    };
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    check_name(&name).map_err(|cause| Error::file(folder, cause))?;
    if Plugin::is_bundled(&name) {
        return Err(Error::Bundled(name.into()));
    } else if fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_some()) {
        return Err(Error::file(
            folder,
            "it is there already, and is not empty; choose another name",
        ));
    }
    let write = |path: &str, text: &str| {
        let path = folder.join(path);
        let made = fs::create_dir_all(path.parent().unwrap_or(folder));
        made.and_then(|()| fs::write(&path, text)).map_err(Error::at(&path))
    };
    let common = [
        ("plugin.toml", manifest),
        (".gitignore", "/target\n__pycache__\n*.wasm\n*.minisig\n"),
        ("skein/wit/plugin.wit", crate::package::WIT),
    ];
    for (path, text) in templates.iter().chain(&common) {
        write(path, &text.replace("\"NAME\"", &format!("{name:?}")))?;
    }
    language.sdk().iter().try_for_each(|(path, text)| write(&format!("skein/{path}"), text))?;
    match language {
        Language::Rust => Ok(()),
        Language::Python => python::SDK
            .iter()
            .try_for_each(|(path, text)| write(&format!("skein/sdk/python/{path}"), text)),
        Language::C | Language::Cpp => {
            let bindings = c::bindings().map_err(|cause| Error::file(folder, cause))?;
            bindings.iter().try_for_each(|(name, text)| write(&format!("{}/{name}", c::SDK), text))
        }
    }
}
