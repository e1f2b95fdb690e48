//! The folder of compiled plug-ins, which keeps those that ran last.

use std::cmp::Reverse;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;
use std::time::SystemTime;

use crate::private_file::replace_file;

/// Room for all bundled plug-ins, the Python interpreter, and several others.
const MAX_BYTES: u64 = 500_000_000;

/// The code in a file of the cache, if it is whole and nobody but the user can have written it.
pub(crate) fn read(path: &Path) -> Option<Vec<u8>> {
    let mut file = File::options().read(true).write(cfg!(windows)).open(path).ok()?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::MetadataExt;
        let about = file.metadata().ok()?;
        if about.uid() != rustix::process::geteuid().as_raw() || about.mode() & 0o077 != 0 {
            return None;
        }
    }
    let mut code = Vec::new();
    file.read_to_end(&mut code).ok()?;
    // Times of access are often not kept. A cache that cannot be written is never trimmed either.
    let _read_only = file.set_modified(SystemTime::now());
    let checksum = code.split_off(code.len().checked_sub(4)?);
    (checksum == crc32fast::hash(&code).to_le_bytes()).then_some(code)
}

/// Keeps this code, and removes what has gone unused for longest if the folder is then too full.
pub(crate) fn write(path: &Path, code: &[u8]) -> io::Result<()> {
    replace_file(path, &[code, &crc32fast::hash(code).to_le_bytes()])?;
    trim(path, MAX_BYTES)
}

/// Trims the folder that holds the `newest` file, which stays whatever its size.
fn trim(newest: &Path, max_bytes: u64) -> io::Result<()> {
    let describe = |entry: io::Result<fs::DirEntry>| {
        let entry = entry.ok()?;
        let about = entry.metadata().ok().filter(fs::Metadata::is_file)?;
        Some((entry.path(), about.modified().ok()?, about.len()))
    };
    let folder = newest.parent().unwrap_or(Path::new("."));
    let mut files: Vec<_> = fs::read_dir(folder)?.filter_map(describe).collect();
    files.sort_by_key(|(path, used, _)| (path != newest, Reverse(*used)));
    let mut total = 0;
    for (path, _, bytes) in files {
        total += bytes;
        if total > max_bytes && path != newest {
            // Another run may have removed it first.
            let _gone = fs::remove_file(path);
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    #[test]
    fn what_has_gone_unused_for_longest_is_removed_first() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name: &str| folder.path().join(name);
        let left =
            || Vec::from_iter(["a", "b", "c", "d"].into_iter().filter(|it| path(it).exists()));
        for (day, name) in (1..).zip(["a", "b", "c", "d"]) {
            write(&path(name), &[7; 96]).unwrap();
            let file = File::options().write(true).open(path(name)).unwrap();
            file.set_modified(SystemTime::UNIX_EPOCH + Duration::from_secs(86_400 * day)).unwrap();
        }
        assert_eq!(read(&path("a")), Some(vec![7; 96]));

        trim(&path("d"), 400).unwrap();
        assert_eq!(left(), ["a", "b", "c", "d"]);
        trim(&path("d"), 399).unwrap();
        assert_eq!(left(), ["a", "c", "d"]);
        trim(&path("d"), 10).unwrap();
        assert_eq!(left(), ["d"]);
    }
}
