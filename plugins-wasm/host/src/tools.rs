//! Finding the programs that build plug-ins.

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use directories::BaseDirs;

/// A program that works in a folder, and prints its errors as ours.
pub(crate) fn tool(
    program: impl AsRef<std::ffi::OsStr>,
    folder: &Path,
    search_path: &OsString,
) -> Command {
    let mut command = Command::new(program);
    command.current_dir(folder).env("PATH", search_path).stderr(Stdio::inherit());
    command
}

/// The `PATH` as it is; and then with a folder of tools first that Skein's own scripts may have made.
pub(crate) fn search_paths(tools: &str) -> impl Iterator<Item = OsString> {
    let path = env::var_os("PATH").unwrap_or_default();
    let cache = || Some(BaseDirs::new()?.cache_dir().join("skein"));
    let ours = env::var_os("SKEIN_TOOLS").map(PathBuf::from).or_else(cache).and_then(|folder| {
        env::join_paths([folder.join(tools).join("bin")].into_iter().chain(env::split_paths(&path)))
            .ok()
    });
    [path].into_iter().chain(ours)
}
