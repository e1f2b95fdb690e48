//! The interpreter: CPython and the SDK as one component, which componentize-py builds.

use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::{env, fs};

use crate::package::{WIT, sha256};
use crate::tools::{search_paths, tool};
use crate::{Error, PluginHost, cache, text};

/// The one that the SDK is tested with.
const VERSION: &str = "0.25.1";

macro_rules! files {
    ($($path:literal),*) => { &[$(($path, include_str!(concat!("../../../sdk/python/", $path)))),*] };
}

/// The package `skein`, as it is inside the sandbox.
pub(crate) const SDK: &[(&str, &str)] = files!(
    "skein/__init__.py",
    "skein/control.py",
    "skein/graph.py",
    "skein/host.py",
    "skein/kernels.py",
    "skein/stage.py",
    "skein/technique.py",
    "skein/values.py",
    "skein/vector.py"
);
const ENTRY: &[(&str, &str)] = files!("skein_entry.py", "skein_imports.py");
const FIXED_HASHES: &str = include_str!("../../../sdk/python/fixed_hashes.wat");

impl PluginHost {
    /// Where the interpreter is, or that it can be built; or else how to get it.
    pub fn interpreter_status(&self) -> Result<String, String> {
        let places =
            shipped().into_iter().chain(self.cache.iter().map(|folder| folder.join(file_name())));
        match places.into_iter().find(|path| path.is_file()) {
            Some(_) => Ok("the interpreter is built".into()),
            None => builder()
                .map(|_| "componentize-py will build the interpreter at the first run".into()),
        }
    }

    /// Puts the interpreter in a folder, for a release's archive.
    pub fn ship_interpreter(&self, folder: &Path) -> Result<PathBuf, Error> {
        let path = folder.join(file_name());
        let code = self.interpreter(|| {}).map_err(|cause| Error::file(&path, cause))?;
        fs::create_dir_all(folder)
            .and_then(|()| fs::write(&path, code))
            .map_err(Error::at(&path))?;
        Ok(path)
    }

    /// The one that came with the program, or the one in the cache. Else `starting` is called.
    pub(crate) fn interpreter(&self, starting: impl FnOnce()) -> Result<Vec<u8>, String> {
        let cached = self.cache.as_ref().map(|folder| folder.join(file_name()));
        let shipped = shipped().into_iter().find_map(|path| fs::read(path).ok());
        if let Some(code) = shipped.or_else(|| cache::read(cached.as_ref()?)) {
            return Ok(code);
        }
        let search_path = builder()?;
        starting();
        let code = build(&search_path)
            .map_err(|cause| format!("the Python interpreter could not be built: {cause:#}"))?;
        if let Some(path) = cached
            && let Err(error) = cache::write(&path, &code)
        {
            tracing::debug!("{}: {error}", path.display());
        }
        Ok(code)
    }
}

/// It changes with all that goes into the interpreter.
fn file_name() -> String {
    let texts = SDK.iter().chain(ENTRY).map(|file| file.1).chain([WIT, FIXED_HASHES, VERSION]);
    format!("python-{}.wasm", &sha256(String::from_iter(texts).as_bytes())[..16])
}

/// Where the archives for Windows and for other systems have it.
fn shipped() -> Vec<PathBuf> {
    let beside = |program: PathBuf| {
        [".", "../share/skein"].map(|it| program.with_file_name(it).join(file_name()))
    };
    env::current_exe().into_iter().flat_map(beside).collect()
}

/// The `PATH` on which componentize-py is, in the right version: another would give other drawings.
fn builder() -> Result<std::ffi::OsString, String> {
    let has_it = |path: &_| {
        let answer = tool("componentize-py", &env::temp_dir(), path)
            .arg("--version")
            .stderr(Stdio::null())
            .output();
        answer.is_ok_and(|it| String::from_utf8_lossy(&it.stdout).trim_end().ends_with(VERSION))
    };
    search_paths("peers").find(has_it).ok_or(format!(
        "Python plug-ins need an interpreter, which is built once: `pip install componentize-py=={VERSION}`"
    ))
}

fn build(search_path: &std::ffi::OsString) -> anyhow::Result<Vec<u8>> {
    let scratch = tempfile::tempdir()?;
    let [modules, environment, component] =
        ["modules", "environment", "python.wasm"].map(|it| scratch.path().join(it));
    fs::create_dir_all(modules.join("skein"))?;
    SDK.iter().chain(ENTRY).try_for_each(|(path, text)| fs::write(modules.join(path), text))?;
    fs::write(modules.join("fixed_hashes.abi3.so"), wat::parse_str(FIXED_HASHES)?)?;
    fs::write(scratch.path().join("plugin.wit"), WIT)?;
    // An empty environment keeps the user's own packages out.
    fs::create_dir_all(environment.join("lib/site-packages"))?;
    let mut command = tool("componentize-py", scratch.path(), search_path);
    command.args([
        "-q",
        "-d",
        "plugin.wit",
        "-w",
        "interpreter",
        "componentize",
        "-p",
        "modules",
        "skein_entry",
        "-o",
    ]);
    let output =
        command.arg(&component).env("VIRTUAL_ENV", environment).stderr(Stdio::piped()).output()?;
    anyhow::ensure!(
        output.status.success(),
        text::indented(&String::from_utf8_lossy(&output.stderr))
    );
    Ok(fs::read(component)?)
}
