//! Writing the files that decide which code runs: installed plug-ins, consent and the cache.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

/// Writes a file whole or not at all. Only its owner can use it, or the folder of Skein's that it
/// lies in, which is made if need be.
pub(crate) fn replace_file(path: &Path, parts: &[&[u8]]) -> io::Result<()> {
    let folder = path.parent().ok_or(io::ErrorKind::InvalidInput)?;
    fs::create_dir_all(folder)?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::PermissionsExt;
        // Some file systems have no modes.
        let _unsupported = fs::set_permissions(folder, fs::Permissions::from_mode(0o700));
    }
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    parts.iter().try_for_each(|part| file.write_all(part))?;
    file.persist(path).map(drop).map_err(|error| error.error)
}
