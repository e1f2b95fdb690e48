//! The rules that keep a command from replacing a file by surprise.

use std::path::{Path, PathBuf};

use anyhow::{bail, ensure};

#[derive(Clone, Copy, Debug, Default, clap::Args)]
pub struct OverwriteArgs {
    /// Write over the input, or a plug-in over your own attribute, though something may be lost
    #[arg(long)]
    pub force: bool,
}

impl OverwriteArgs {
    /// Fails if `output` is the file `input`. Writing a file anew keeps only what Skein has read of
    /// it, so that is safe only where the input `is_drawing`, which Skein itself has written.
    pub fn check(self, input: &Path, is_drawing: bool, output: &Path) -> anyhow::Result<()> {
        ensure!(
            self.force || is_drawing || !is_same_file(input, output),
            "{}: this is the file that is being read, and writing it anew would lose whatever Skein \
             does not keep of it. Name another file, such as {}, or give `--force`",
            output.display(),
            skein_formats::without_compression(output).with_extension("skein").display()
        );
        Ok(())
    }
}

/// Fails if `output` is a file that this command reads, or one that has contents of another kind
/// than `kind`, as `is_of_kind` tells.
pub fn check_replaceable<'a>(
    output: &Path,
    inputs: impl IntoIterator<Item = &'a PathBuf>,
    kind: &str,
    is_of_kind: impl FnOnce(&Path) -> bool,
) -> anyhow::Result<()> {
    let has_contents = output.metadata().is_ok_and(|it| it.is_file() && it.len() > 0);
    let cause = if inputs.into_iter().any(|input| is_same_file(input, output)) {
        "this command reads it".into()
    } else if has_contents && !is_of_kind(output) {
        format!("it is not {kind}")
    } else {
        return Ok(());
    };
    bail!("{}: {cause}, so name another file, or give --force to replace it", output.display())
}

/// Whether two paths lead to one file that exists.
pub fn is_same_file(first: &Path, second: &Path) -> bool {
    first.canonicalize().is_ok_and(|first| second.canonicalize().is_ok_and(|it| it == first))
}
