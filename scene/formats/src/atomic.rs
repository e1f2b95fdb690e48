//! Replacing a file so that a failure, or a crash, leaves the old one whole.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::error::Error;

/// As many symbolic links in a row as Linux follows.
const MAX_LINKS: usize = 40;
/// Starts the name of a temporary file that is locked for as long as its writer lives.
const DRAFT: &str = ".skein-draft-";

/// What a write takes care of, beyond leaving the old file whole if it fails.
#[derive(Clone, Copy, Default)]
pub struct Care<'a> {
    /// Whether only its owner can read the file, whatever the old one's permissions were.
    pub is_private: bool,
    /// The file whose owner and permissions a new file gets, as it holds the same data.
    pub like: Option<&'a Path>,
    /// Is asked just before the file is replaced. If it says no, the write fails.
    pub may_replace: Option<&'a dyn Fn() -> bool>,
}

/// Writes `contents` to a temporary file beside `path`, which takes its place once it is complete.
///
/// An existing file's owner, group and permissions are kept, and a symbolic link is followed. A pipe
/// or a device cannot be replaced, so it is written to directly.
pub fn write<T>(
    path: &Path,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<T>,
) -> Result<T, Error> {
    write_with_care(path, Care::default(), contents)
}

/// As [`write`], but only its owner can read the file, whatever the old one's permissions were.
pub fn write_private<T>(
    path: &Path,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<T>,
) -> Result<T, Error> {
    write_with_care(path, Care { is_private: true, ..Care::default() }, contents)
}

/// As [`write`], with further [`Care`].
pub fn write_with_care<T>(
    path: &Path,
    care: Care<'_>,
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
        _ => replace(path, DRAFT, care, |file, draft| {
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
    replace(path, ".skein-", Care::default(), |_, temporary| contents(temporary))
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
    care: Care<'_>,
    fill: impl FnOnce(&File, &Path) -> io::Result<T>,
) -> io::Result<T> {
    let target = destination(path)?;
    let suffix = format!(".{}", path.extension().unwrap_or_default().display());
    let mut builder = tempfile::Builder::new();
    builder.prefix(prefix).suffix(suffix.trim_end_matches('.'));
    let model = fs::metadata(&target).ok().or_else(|| fs::metadata(care.like?).ok());
    let model = model.filter(|_| !care.is_private);
    #[cfg(unix)]
    if model.is_none() && !care.is_private {
        // Those of any new file, less the umask, in place of a temporary file's private ones.
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    }
    // The library's message would name the temporary file, which means nothing to the person.
    let temporary = builder.tempfile_in(folder(&target)).map_err(|error| error.kind())?;
    let result = fill(temporary.as_file(), temporary.path())?;
    if let Some(model) = model {
        give_access_of(&model, temporary.as_file())?;
    }
    temporary.as_file().sync_all()?;
    if care.may_replace.is_some_and(|may_replace| !may_replace()) {
        return Err(io::Error::other("another program has written it meanwhile"));
    }
    temporary.persist(&target)?;
    Ok(result)
}

/// Gives a file the owner, the group and the permissions of another, as far as this user may.
#[cfg(unix)]
fn give_access_of(model: &fs::Metadata, file: &File) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
    // Only root gives a file away, but each member of a team can give it the team's group.
    let has_group = fchown(file, Some(model.uid()), Some(model.gid()))
        .or_else(|_| fchown(file, None, Some(model.gid())))
        .is_ok();
    // Another group must get no more than everyone has. A copy of a read-only file is for editing.
    let mode = model.mode() | 0o600;
    let mode = if has_group { mode } else { mode & !0o070 | (mode & 0o007) << 3 };
    file.set_permissions(PermissionsExt::from_mode(mode))
}

/// A file on Windows takes its access from its folder.
#[cfg(not(unix))]
fn give_access_of(_: &fs::Metadata, _: &File) -> io::Result<()> {
    Ok(())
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
    for _ in 0..MAX_LINKS {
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

    #[test]
    fn a_file_that_may_no_longer_be_replaced_is_not() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a");
        let care = Care { may_replace: Some(&|| !path.exists()), ..Care::default() };
        let raced = write_with_care(&path, care, |out| {
            fs::write(&path, "theirs").and_then(|()| out.write_all(b"ours"))
        });
        assert!(raced.is_err() && fs::read(&path).unwrap() == b"theirs");
    }

    #[cfg(unix)]
    #[test]
    fn a_new_file_is_as_closed_as_the_one_that_it_is_like() {
        use std::os::unix::fs::PermissionsExt;
        let folder = tempfile::tempdir().unwrap();
        let [original, copy] = ["original", "copy"].map(|name| folder.path().join(name));
        fs::write(&original, "").unwrap();
        fs::set_permissions(&original, PermissionsExt::from_mode(0o400)).unwrap();
        write_with_care(&copy, Care { like: Some(&original), ..Care::default() }, |_| Ok(()))
            .unwrap();
        assert_eq!(copy.metadata().unwrap().permissions().mode() & 0o777, 0o600);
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
