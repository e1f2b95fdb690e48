//! Graph files in and out: `info`, `convert`, and the export side of `render`.

mod commands;
mod exports;
mod peers;
mod public;

use std::env;
use std::path::PathBuf;

use crate::support::{Sandbox, project};

/// A sandbox with `all.skein`, the stored sample that has everything a document can hold.
fn with_sample() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.copy(project("tests/samples/drawing-1.skein"), "all.skein");
    sandbox
}

/// Something that `scripts/setup test` has installed.
pub fn tool(path: &str) -> PathBuf {
    let cache = env::var_os("XDG_CACHE_HOME").map(PathBuf::from);
    let cache = cache.unwrap_or_else(|| env::home_dir().unwrap().join(".cache"));
    env::var_os("SKEIN_TOOLS").map_or(cache.join("skein"), PathBuf::from).join(path)
}

/// Runs another program, which must succeed, and gives its standard output and error.
#[track_caller]
fn peer(sandbox: &Sandbox, program: impl Into<PathBuf>, arguments: &[&str]) -> (String, String) {
    let program = program.into();
    let output = sandbox.program(&program).args(arguments).output();
    let output =
        output.unwrap_or_else(|_| panic!("{program:?} is missing: run scripts/setup test"));
    let [out, error] = [output.stdout, output.stderr].map(|it| String::from_utf8_lossy(&it).into());
    assert!(output.status.success(), "{program:?} {arguments:?}: {out}{error}");
    (out, error)
}
