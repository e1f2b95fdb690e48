//! Writing a rig, so that its calibration is not lost and its secret is not shown.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::Context;
use skein_devices::Rig;
use skein_formats::atomic;

/// Writes a rig. One that has a cluster's secret becomes its owner's alone, unless it replaces a
/// file that was already kept to its owner and a group.
pub fn write(path: &Path, text: &str) -> anyhow::Result<()> {
    let fill = |out: &mut dyn Write| out.write_all(text.as_bytes());
    if has_secret(text, path) && !is_closed_to_others(path) {
        atomic::write_private(path, fill)?;
    } else {
        atomic::write(path, fill)?;
    }
    Ok(())
}

/// Writes a rig, and first keeps the file that it replaces as `NAME.bak`. It returns that path, if
/// there was anything to keep. Writing the same text again leaves the last backup alone.
pub fn write_with_backup(path: &Path, text: &str) -> anyhow::Result<Option<PathBuf>> {
    atomic::check(path)?;
    let old = path.is_file().then(|| fs::read(path)).transpose();
    let old = old.with_context(|| path.display().to_string())?;
    let Some(old) = old.filter(|old| old != text.as_bytes()) else {
        return write(path, text).map(|()| None);
    };
    let is_public = Rig::load(path).is_ok_and(|rig| rig.cluster.is_none());
    let backup = path.with_added_extension("bak");
    atomic::write_private(&backup, |out| out.write_all(&old))?;
    if is_public && !is_closed_to_others(path) {
        // A file system without permissions has made it no more private than the rig.
        let _unsupported =
            path.metadata().and_then(|it| fs::set_permissions(&backup, it.permissions()));
    }
    write(path, text).map(|()| Some(backup))
}

fn has_secret(text: &str, path: &Path) -> bool {
    Rig::parse(text, path).map_or(true, |rig| rig.cluster.is_some())
}

/// Whether the file exists, and no user but its owner and its group can use it.
fn is_closed_to_others(path: &Path) -> bool {
    cfg_select! {
        unix => path.metadata().is_ok_and(|it| std::os::unix::fs::MetadataExt::mode(&it) & 0o007 == 0),
        _ => path.exists(),
    }
}
