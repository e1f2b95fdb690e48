//! Strangers' plug-ins: writing, building, installing and running them, and their sandbox.

mod additions;
mod check;
mod commands;
mod editor;
mod exchange;
mod matrices;
mod python;
mod reproducing;
mod sandbox;
mod sdk;
mod steering;
mod stored;
mod techniques;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{LazyLock, Mutex};

use crate::formats::tool;
use crate::support::{Run, Sandbox};

const PROBE_MANIFEST: &str = include_str!("probe/plugin.toml");
const TRIANGLE: &str = "a b\nb c\nc a\n";

/// Where Rust projects are built, so that they share their dependencies.
fn target_folder() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("plugin-projects")
}

/// The command, with the programs and the Python packages that `scripts/setup` installed.
fn with_tools(mut command: Command) -> Command {
    let path = std::env::var_os("PATH").unwrap();
    let folders = [tool("peers/bin")].into_iter().chain(std::env::split_paths(&path));
    command.env("PATH", std::env::join_paths(folders).unwrap()).env("SKEIN_TOOLS", tool(""));
    command.env("SKEIN", env!("CARGO_BIN_EXE_skein"));
    command
}

/// Runs `skein plugins build`, and returns the run
/// with the module that cargo made, if it did.
pub fn build(sandbox: &Sandbox, folder: &str) -> (Run, Vec<u8>) {
    // Every Rust project's module has the same name.
    static BUILDING: Mutex<()> = Mutex::new(());
    let _turn = sandbox.path(folder).join("Cargo.toml").exists().then(|| BUILDING.lock());
    let mut command = with_tools(sandbox.command(&format!("plugins build {folder}")));
    let run = command.env("CARGO_TARGET_DIR", target_folder()).output().unwrap().into();
    let module = target_folder().join("wasm32-wasip1/release/plugin.wasm");
    (run, fs::read(module).unwrap_or_default())
}

/// A folder with `in.edges`, and the probe as `probe.wasm`, with one change to its manifest.
fn with_probe(from: &str, to: &str) -> Sandbox {
    static MODULE: LazyLock<Vec<u8>> = LazyLock::new(|| {
        let sandbox = Sandbox::new();
        sandbox.run("plugins new probe").ok();
        sandbox.write("probe/src/lib.rs", include_str!("probe/lib.rs"));
        let package = sandbox.read("probe/Cargo.toml");
        sandbox.write(
            "probe/Cargo.toml",
            package.replace("[dependencies]", "[dependencies]\nrand = \"0.9\""),
        );
        let (run, module) = build(&sandbox, "probe");
        run.ok();
        module
    });
    assert!(PROBE_MANIFEST.contains(from));
    let (sandbox, manifest) = (Sandbox::new(), PROBE_MANIFEST.replacen(from, to, 1));
    sandbox.write("probe.wasm", skein_plugins::pack(MODULE.clone(), &manifest).unwrap());
    sandbox.write("in.edges", TRIANGLE);
    sandbox
}

fn probe() -> Sandbox {
    with_probe("", "")
}

/// The probe, declaring positions alone.
fn modest_probe() -> Sandbox {
    with_probe(r#", "bends", "structure", "attributes", "stage", "camera", "styles""#, "")
}
