//! Replacing a file so that a failure, or a crash, leaves the old one whole.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::error::Error;

/// As many symbolic links in a row as Linux follows.
const MOST_LINKS: usize = 40;
/// Starts the name of a temporary file that is locked for as long as its writer lives.
const DRAFT: &str = ".skein-draft-";

/// Writes `contents` to a temporary file beside `path`, which takes its place once it is complete.
///
/// An existing file's permissions are kept, and a symbolic link is followed. A pipe or a device
/// cannot be replaced, so it is written to directly.
pub fn write<T>(
    path: &Path,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<T>,
) -> Result<T, Error> {
    write_with(path, false, contents)
}

/// As [`write`], but only its owner can read the file, whatever the old one's permissions were.
pub fn write_private<T>(
    path: &Path,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<T>,
) -> Result<T, Error> {
    write_with(path, true, contents)
}

fn write_with<T>(
    path: &Path,
    is_private: bool,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<T>,
) -> Result<T, Error> {
    let fill = |file: &File| {
        let mut out = BufWriter::new(file);
        let result = contents(&mut out)?;
        out.flush().map(|()| result)
    };
    let outcome = match fs::metadata(path) {
        Ok(old) if !old.is_file() && !old.is_dir() => {
            File::create(path).and_then(|file| fill(&file))
        }
        _ => replace(path, DRAFT, is_private, |file, draft| {
            // Where files cannot be locked, none is taken for abandoned either.
            let _unsupported = file.lock();
            sweep(draft);
            fill(file)
        }),
    };
    outcome.map_err(|error| cannot_write(path, error))
}

/// As [`write`], for contents that another program writes to the temporary path that it is given.
/// That path has the same extension.
pub fn write_by_name<T>(
    path: &Path,
    contents: impl FnOnce(&Path) -> io::Result<T>,
) -> Result<T, Error> {
    replace(path, ".skein-", false, |_, temporary| contents(temporary))
        .map_err(|error| cannot_write(path, error))
}

/// Whether a file of this name is one that [`write`] has yet to finish, or was killed over.
pub fn is_draft(name: &str) -> bool {
    name.starts_with(DRAFT)
}

/// Fails if it is plain already that `path` cannot be written, so that a long job can stop early.
pub fn check(path: &Path) -> Result<(), Error> {
    destination(path).map(drop).map_err(|error| cannot_write(path, error))
}

fn cannot_write(path: &Path, error: io::Error) -> Error {
    Error::new(path.display(), format_args!("cannot write it: {error}"))
}

fn replace<T>(
    path: &Path,
    prefix: &str,
    is_private: bool,
    fill: impl FnOnce(&File, &Path) -> io::Result<T>,
) -> io::Result<T> {
    let target = destination(path)?;
    let suffix = format!(".{}", path.extension().unwrap_or_default().display());
    let mut builder = tempfile::Builder::new();
    builder.prefix(prefix).suffix(suffix.trim_end_matches('.'));
    let old = fs::metadata(&target).ok().filter(|_| !is_private).map(|old| old.permissions());
    #[cfg(unix)]
    if old.is_none() && !is_private {
        // Those of any new file, less the umask, in place of a temporary file's private ones.
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    }
    // The library's message would name the temporary file, which means nothing to the person.
    let temporary = builder.tempfile_in(folder(&target)).map_err(|error| error.kind())?;
    let result = fill(temporary.as_file(), temporary.path())?;
    if let Some(permissions) = old {
        temporary.as_file().set_permissions(permissions)?;
    }
    temporary.as_file().sync_all()?;
    temporary.persist(&target)?;
    Ok(result)
}

/// Removes the drafts that killed writers have left beside this one. An empty one may just be too young
/// to be locked.
fn sweep(own: &Path) {
    let others = fs::read_dir(folder(own)).into_iter().flatten().flatten();
    for draft in others.filter(|it| is_draft(&it.file_name().to_string_lossy())) {
        let is_abandoned = draft.metadata().is_ok_and(|it| it.is_file() && it.len() > 0)
            && File::open(draft.path()).is_ok_and(|file| file.try_lock().is_ok());
        let _anothers = is_abandoned.then(|| fs::remove_file(draft.path()));
    }
}

/// The file that `path` leads to, which need not exist yet.
fn destination(path: &Path) -> io::Result<PathBuf> {
    let mut target = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(link) = fs::read_link(&target) else { break };
        target = folder(&target).join(link);
    }
    let refusal = match fs::symlink_metadata(&target) {
        Ok(old) if old.is_symlink() => "its symbolic links run in a circle".to_owned(),
        Ok(old) if old.is_dir() => "it is a folder".to_owned(),
        Ok(old) if old.permissions().readonly() => "it is read-only".to_owned(),
        Err(_) if !folder(&target).is_dir() => {
            format!("there is no folder {}", folder(&target).display())
        }
        _ => return Ok(target),
    };
    Err(io::Error::other(refusal))
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failure_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.txt");
        write(&path, |out| out.write_all(b"old")).unwrap();
        let failed = write(&path, |out| {
            out.write_all(&[b'x'; 100_000])?;
            Err::<(), _>(io::Error::other("the disk is full"))
        });
        assert!(failed.unwrap_err().to_string().ends_with("cannot write it: the disk is full"));
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn a_killed_writers_draft_is_swept_up_and_a_living_ones_is_not() {
        let folder = tempfile::tempdir().unwrap();
        let [dead, first, second] = [".skein-draft-x", "a", "b"].map(|it| folder.path().join(it));
        let both = write(&first, |out| {
            out.write_all(&[b'x'; 100_000]).and_then(|()| fs::write(&dead, "half"))?;
            write(&second, |out| out.write_all(b"b")).map_err(io::Error::other)
        });
        assert!(both.is_ok() && first.exists() && !dead.exists());
    }

    #[cfg(unix)]
    #[test]
    fn links_are_followed_and_permissions_kept() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let folder = tempfile::tempdir().unwrap();
        let [real, link] = ["real", "link"].map(|name| folder.path().join(name));
        symlink("real", &link).unwrap();
        write(&link, |out| out.write_all(b"first")).unwrap();
        fs::set_permissions(&real, PermissionsExt::from_mode(0o640)).unwrap();
        write(&link, |out| out.write_all(b"second")).unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(&real).unwrap(), b"second");
        assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o640);
    }
}
