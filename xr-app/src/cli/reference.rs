//! Shell completions and man pages, made from the command line's own description.

use std::io::{self, Write};
use std::path::Path;

use anyhow::Context;
use clap_complete::Shell;

pub fn completions(shell: Shell) -> anyhow::Result<()> {
    // The library would panic on a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut super::command(), "skein", &mut script);
    Ok(io::stdout().write_all(&script)?)
}

/// Writes a page for each command.
pub fn manual(folder: &Path) -> anyhow::Result<()> {
    let write = || clap_mangen::generate_to(super::command(), folder);
    std::fs::create_dir_all(folder)
        .and_then(|()| write())
        .with_context(|| folder.display().to_string())
}
