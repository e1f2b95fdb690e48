//! Reading files from the newest commit of a git repository, with the user's own `git`.

use std::fs::{self, File};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{io, thread};

use tempfile::TempDir;
use walkdir::WalkDir;

use super::download::{MAX_TIME, too_slow};
use crate::bounded::{read_up_to, too_large};

/// A server that cannot send single files sends the whole of that commit.
const MAX_BYTES: u64 = 1 << 30;
const WATCH_EVERY: Duration = Duration::from_millis(20);

/// A bare, shallow copy. Nothing of it is checked out, so it has no links, hooks or submodules.
pub struct Repository(TempDir);

impl Repository {
    pub fn clone_of(address: &str) -> io::Result<Self> {
        let repository = Self(tempfile::tempdir()?);
        let arguments = [
            "clone",
            "--quiet",
            "--bare",
            "--depth=1",
            "--filter=blob:limit=1m",
            "--",
            address,
            "copy",
        ];
        repository.git(&arguments).map(|_| repository)
    }

    pub fn read(&self, path: &str, max_bytes: u64) -> io::Result<Vec<u8>> {
        read_up_to(
            self.git(&["--git-dir=copy", "cat-file", "blob", &format!("HEAD:{path}")])?,
            max_bytes,
        )
    }

    /// Runs git within the limits, and gives its output.
    fn git(&self, arguments: &[&str]) -> io::Result<File> {
        let (folder, start) = (self.0.path(), Instant::now());
        let [output, errors] = ["output", "errors"].map(|name| folder.join(name));
        let mut git = Command::new("git");
        git.args(["-c", "http.followRedirects=false"]).args(arguments).current_dir(folder);
        git.env("GIT_ALLOW_PROTOCOL", "file:git:http:https:ssh").env("GIT_TERMINAL_PROMPT", "0");
        git.stdin(Stdio::null()).stdout(File::create(&output)?).stderr(File::create(&errors)?);
        let mut child =
            git.spawn().map_err(|error| io::Error::other(format!("it needs git: {error}")))?;
        let status = loop {
            let files =
                WalkDir::new(folder).into_iter().flatten().filter_map(|it| it.metadata().ok());
            let is_too_large = files.map(|it| it.len()).sum::<u64>() > MAX_BYTES;
            if is_too_large || start.elapsed() > MAX_TIME {
                child.kill().and_then(|()| child.wait())?;
                return Err(if is_too_large { too_large(MAX_BYTES) } else { too_slow(MAX_TIME) });
            } else if let Some(status) = child.try_wait()? {
                break status;
            }
            thread::sleep(WATCH_EVERY);
        };
        if status.success() {
            return File::open(output);
        }
        Err(io::Error::other(format!("git: {}", String::from_utf8_lossy(&fs::read(errors)?))))
    }
}
