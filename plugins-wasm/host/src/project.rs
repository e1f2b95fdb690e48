//! A plug-in's project: making one, and building it.
//!
//! A project carries its own copy of the SDK, so that it builds the same wherever it is sent.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, io};

use directories::BaseDirs;

use crate::manifest::check_name;
use crate::{Error, Manifest, Plugin, pack};

const TARGET: &str = "wasm32-unknown-unknown";
/// The one that the Python SDK is tested with.
const COMPONENTIZE: &str = "componentize-py==0.25.1";

/// Files of the folder `plugins-wasm`, each after its path there.
macro_rules! files {
    ($($path:literal),*) => { &[$(($path, include_str!(concat!("../../", $path)))),*] };
}

/// The language that a plug-in is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    /// Built with cargo.
    Rust,
    /// Built with componentize-py, and shipped with its interpreter.
    Python,
}

impl Language {
    fn sdk(self) -> &'static [(&'static str, &'static str)] {
        match self {
            Self::Rust => files!(
                "wit/plugin.wit",
                "sdk/rust/Cargo.toml",
                "sdk/rust/src/adjacency.rs",
                "sdk/rust/src/control.rs",
                "sdk/rust/src/graph.rs",
                "sdk/rust/src/kernels.rs",
                "sdk/rust/src/lib.rs",
                "sdk/rust/src/stage.rs",
                "sdk/rust/src/value.rs"
            ),
            Self::Python => files!(
                "wit/plugin.wit",
                "sdk/python/skein/__init__.py",
                "sdk/python/skein/control.py",
                "sdk/python/skein/graph.py",
                "sdk/python/skein/stage.py",
                "sdk/python/skein/values.py",
                "sdk/python/skein/vector.py",
                "sdk/python/skein_entry.py"
            ),
        }
    }

    fn templates(self) -> &'static [(&'static str, &'static str)] {
        const MANIFEST: (&str, &str) =
            ("plugin.toml", include_str!("../../sdk/templates/plugin.toml"));
        match self {
            Self::Rust => &[
                MANIFEST,
                ("Cargo.toml", include_str!("../../sdk/templates/package.toml")),
                ("src/lib.rs", include_str!("../../sdk/templates/lib.rs")),
                (
                    ".cargo/config.toml",
                    "[target.wasm32-unknown-unknown]\nrustflags = [\"-Ctarget-feature=+simd128\"]\n",
                ),
                (".gitignore", "/target\n*.wasm\n"),
            ],
            Self::Python => &[
                MANIFEST,
                ("plugin.py", include_str!("../../sdk/templates/plugin.py")),
                (".gitignore", "__pycache__\n*.wasm\n"),
            ],
        }
    }
}

/// Makes a project in a new or empty folder. The plug-in takes the folder's name.
pub fn new_project(folder: &Path, language: Language) -> Result<(), Error> {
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
    let named = |text: &str| text.replace("\"NAME\"", &format!("{name:?}"));
    let own = language.templates().iter().map(|(path, text)| (folder.join(path), named(text)));
    let sdk =
        language.sdk().iter().map(|&(path, text)| (folder.join("skein").join(path), text.into()));
    own.chain(sdk).try_for_each(|(path, text)| {
        let made = fs::create_dir_all(path.parent().unwrap_or(folder));
        made.and_then(|()| fs::write(&path, text)).map_err(Error::at(&path))
    })
}

/// Builds a project, and says where in it the plug-in is. The tools print to standard error.
pub fn build_project(folder: &Path) -> Result<PathBuf, Error> {
    let source = folder.join("plugin.toml");
    if !source.exists() {
        let cause = "it has no plugin.toml; name a folder that `skein plugins new` has made";
        return Err(Error::file(folder, cause));
    }
    let manifest = fs::read_to_string(&source).map_err(Error::at(&source))?;
    let name = Manifest::parse(&manifest).map_err(|cause| Error::file(&source, cause))?.name;
    let code = if Plugin::is_bundled(&name) {
        return Err(Error::file(&source, Error::Bundled(name)));
    } else if folder.join("Cargo.toml").exists() {
        build_rust(folder)
    } else if folder.join("plugin.py").exists() {
        build_python(folder)
    } else {
        fs::read(folder.join("module.wasm"))
            .map_err(|_| "it has no Cargo.toml, plugin.py or module.wasm to build from".into())
    };
    let plugin =
        code.and_then(|code| pack(code, &manifest)).map_err(|cause| Error::file(folder, cause))?;
    // Written beside its place and then moved, since an editor may be about to read it.
    let [path, partial] = ["wasm", "wasm.partial"].map(|it| folder.join(format!("{name}.{it}")));
    fs::write(&partial, plugin)
        .and_then(|()| fs::rename(&partial, &path))
        .map_err(Error::at(&path))?;
    Plugin::read(&path).map(|_| path)
}

fn build_rust(folder: &Path) -> Result<Vec<u8>, String> {
    let has_target = |path: &OsString| {
        let mut rustc = tool("rustc", folder, path);
        let answer = rustc
            .args(["--print", "target-libdir", "--target", TARGET])
            .stderr(Stdio::null())
            .output();
        answer.is_ok_and(|it| Path::new(String::from_utf8_lossy(&it.stdout).trim()).is_dir())
    };
    let path = search_paths("toolchain").find(has_target).ok_or(format!(
        "building it needs Rust with the target {TARGET}: `rustup target add {TARGET}` adds that"
    ))?;
    let mut cargo = tool("cargo", folder, &path);
    cargo.args([
        "build",
        "--release",
        "--target",
        TARGET,
        "--message-format=json-render-diagnostics",
    ]);
    let output = cargo.output().map_err(|error| format!("cargo: {error}"))?;
    if !output.status.success() {
        return Err("cargo could not build it, for the reason above".into());
    }
    let messages =
        serde_json::Deserializer::from_slice(&output.stdout).into_iter::<serde_json::Value>();
    let files = messages
        .map_while(Result::ok)
        .filter_map(|it| it["filenames"].as_array().cloned())
        .flatten();
    let module = files
        .filter_map(|it| it.as_str().filter(|it| it.ends_with(".wasm")).map(String::from))
        .last();
    let module = module.ok_or("cargo made no .wasm; the library's crate-type must be cdylib")?;
    fs::read(&module).map_err(|error| format!("{module}: {error}"))
}

fn build_python(folder: &Path) -> Result<Vec<u8>, String> {
    let scratch = tempfile::tempdir().map_err(|error| format!("no temporary folder: {error}"))?;
    let component = scratch.path().join("plugin.wasm");
    let build = |path: OsString| {
        let mut command = tool("componentize-py", folder, &path);
        command.args(["-q", "-d", "skein/wit", "-w", "plugin", "componentize", "--stub-wasi"]);
        command.args(["-p", "skein/sdk/python", "-p", ".", "skein_entry", "-o"]).arg(&component);
        command.stdout(io::stderr()).status().ok()
    };
    match search_paths("peers").find_map(build) {
        None => Err(format!("building it needs componentize-py: `pip install {COMPONENTIZE}`")),
        Some(status) if status.success() => fs::read(&component).map_err(|error| error.to_string()),
        Some(_) => Err("componentize-py could not build it, for the reason above".into()),
    }
}

fn tool(program: &str, folder: &Path, search_path: &OsString) -> Command {
    let mut command = Command::new(program);
    command.current_dir(folder).env("PATH", search_path).stderr(Stdio::inherit());
    command
}

/// The `PATH` as it is; and then with a folder of tools first that Skein's own scripts may have made.
fn search_paths(tools: &str) -> impl Iterator<Item = OsString> {
    let path = env::var_os("PATH").unwrap_or_default();
    let cache = || Some(BaseDirs::new()?.cache_dir().join("skein"));
    let ours = env::var_os("SKEIN_TOOLS").map(PathBuf::from).or_else(cache).and_then(|folder| {
        env::join_paths([folder.join(tools).join("bin")].into_iter().chain(env::split_paths(&path)))
            .ok()
    });
    [path].into_iter().chain(ours)
}
