//! Strangers' plug-ins: writing, building, installing and running them, and their sandbox.

mod check;
mod commands;
mod editor;
mod reproducing;
mod sandbox;
mod sdk;
mod steering;
mod stored;

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex};

use crate::support::{Run, Sandbox};

const PROBE_MANIFEST: &str = include_str!("probe/plugin.toml");
const TRIANGLE: &str = "a b\nb c\nc a\n";

/// Where Rust projects are built, so that they share their dependencies.
fn target_folder() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("plugin-projects")
}

/// Runs `skein plugins build` with the tools that `scripts/setup` installed, and returns the run
/// with the module that cargo made, if it did.
pub fn build(sandbox: &Sandbox, folder: &str) -> (Run, Vec<u8>) {
    // Every Rust project's module has the same name.
    static BUILDING: Mutex<()> = Mutex::new(());
    let _turn = sandbox.path(folder).join("Cargo.toml").exists().then(|| BUILDING.lock());
    let mut command = sandbox.command(&format!("plugins build {folder}"));
    match std::env::var_os("XDG_CACHE_HOME") {
        Some(cache) => command.env("XDG_CACHE_HOME", cache),
        None => command.env_remove("XDG_CACHE_HOME"),
    };
    let run = command.env("CARGO_TARGET_DIR", target_folder()).output().unwrap().into();
    let module = target_folder().join("wasm32-unknown-unknown/release/plugin.wasm");
    (run, fs::read(module).unwrap_or_default())
}

/// A folder with `in.edges`, and the probe as `probe.wasm`, with one change to its manifest.
fn with_probe(from: &str, to: &str) -> Sandbox {
    static MODULE: LazyLock<Vec<u8>> = LazyLock::new(|| {
        let sandbox = Sandbox::new();
        sandbox.run("plugins new probe").ok();
        sandbox.write("probe/src/lib.rs", include_str!("probe/lib.rs"));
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
    with_probe(r#", "bends", "structure", "attributes", "stage", "camera""#, "")
}
