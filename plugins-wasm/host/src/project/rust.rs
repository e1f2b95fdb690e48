//! Building a project with cargo.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Stdio;

use directories::BaseDirs;

use crate::tools::{search_paths, tool};

/// The standard library of the second has no output, clock or chance.
const TARGETS: [&str; 2] = ["wasm32-wasip1", "wasm32-unknown-unknown"];

pub fn build(folder: &Path) -> Result<Vec<u8>, String> {
    let has_target = |(target, path): &(&str, OsString)| {
        let mut rustc = tool("rustc", folder, path);
        let answer = rustc
            .args(["--print", "target-libdir", "--target", target])
            .stderr(Stdio::null())
            .output();
        answer.is_ok_and(|it| Path::new(String::from_utf8_lossy(&it.stdout).trim()).is_dir())
    };
    let add = format!("`rustup target add {}`", TARGETS[0]);
    let mut choices = TARGETS
        .into_iter()
        .flat_map(|target| search_paths("toolchain").map(move |path| (target, path)));
    let (target, path) =
        choices.find(has_target).ok_or(format!("building it needs Rust, and {add}"))?;
    if target != TARGETS[0] {
        tracing::warn!(
            "for {target}, println! goes nowhere and there is no clock or rand; {add} mends that"
        );
    }
    let mut cargo = tool("cargo", folder, &path);
    cargo.args([
        "build",
        "--release",
        "--target",
        target,
        "--message-format=json-render-diagnostics",
    ]);
    cargo.args(["--config", &format!("target.{target}.rustflags={}", flags(folder))]);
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

/// A plug-in names its source files, and must not name its author's folders.
fn flags(folder: &Path) -> toml::Value {
    let private = [
        (BaseDirs::new().map(|it| it.home_dir().into()), "~"),
        (std::env::var_os("CARGO_HOME").map(PathBuf::from), "~/.cargo"),
        (std::path::absolute(folder).ok(), "."),
        (fs::canonicalize(folder).ok(), "."),
    ];
    let remaps = private
        .into_iter()
        .filter_map(|(from, to)| Some(format!("--remap-path-prefix={}={to}", from?.display())));
    Vec::from_iter(remaps.chain(["-Ctarget-feature=+simd128".into()])).into()
}
