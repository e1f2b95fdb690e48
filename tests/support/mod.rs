//! Running the built program as a person would, in a folder and a home of its own.

mod background;
#[cfg(all(target_os = "linux", feature = "cluster"))]
mod hosts;
#[cfg(all(target_os = "linux", feature = "cluster"))]
mod member;
mod picture;
#[cfg(target_os = "linux")]
mod puppet;
#[cfg(target_os = "linux")]
mod pytest;
#[cfg(target_os = "linux")]
mod room;
#[cfg(target_os = "linux")]
mod weston;

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Output};

use tempfile::TempDir;

pub use self::background::{Background, Log, PATIENCE, until};
pub use self::picture::Picture;
#[cfg(target_os = "linux")]
pub use self::puppet::Puppet;
#[cfg(target_os = "linux")]
pub use self::pytest::{pytest, succeed};
#[cfg(target_os = "linux")]
pub use self::room::Room;
#[cfg(target_os = "linux")]
pub use self::weston::Weston;
#[cfg(all(target_os = "linux", feature = "cluster"))]
pub use self::{hosts::Hosts, member::Member};

/// A working folder that is removed when the test ends.
pub struct Sandbox(TempDir);

/// How a run of the program ended.
#[derive(Debug)]
pub struct Run {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    /// Copies a file from elsewhere into the folder, so that arguments need no quoting.
    pub fn copy(&self, from: impl AsRef<Path>, name: &str) {
        self.write(name, fs::read(from).unwrap());
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn json(&self, name: &str) -> serde_json::Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    /// A file's permissions.
    #[cfg(unix)]
    pub fn mode(&self, name: &str) -> u32 {
        std::os::unix::fs::MetadataExt::mode(&self.path(name).metadata().unwrap()) & 0o777
    }

    #[cfg(unix)]
    pub fn set_mode(&self, name: &str, mode: u32) {
        let permissions = std::os::unix::fs::PermissionsExt::from_mode(mode);
        fs::set_permissions(self.path(name), permissions).unwrap();
    }

    /// Where a vertex is in a saved drawing.
    pub fn position(&self, name: &str, vertex: usize) -> glam::DVec3 {
        let vertex = &self.json(name)["nodes"][vertex];
        ["x", "y", "z"].map(|axis| vertex[axis].as_f64().unwrap()).into()
    }

    /// The lines of the only journal: its header, and one for each edit.
    pub fn journalled(&self) -> Option<usize> {
        let folder = fs::read_dir(self.path("home/skein/journals")).ok()?.next()?.ok()?.path();
        Some(fs::read_to_string(folder.join("edits.jsonl")).ok()?.lines().count())
    }

    /// Any program, in this folder, with no screen and with Vulkan validation on.
    ///
    /// All tests share one cache, since compiling a plug-in is slow without optimisation.
    pub fn program(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
        command.env("XDG_CACHE_HOME", Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache"));
        command.env("XDG_RUNTIME_DIR", self.0.path()).env("SKEIN_VALIDATE", "1");
        for variable in ["XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"] {
            command.env(variable, self.path("home"));
        }
        command
    }

    /// `unshare`, as root in the namespaces that it makes.
    #[cfg(target_os = "linux")]
    pub fn unshare(&self) -> Command {
        let mut command = self.program("unshare");
        command.args((!is_root()).then_some("--map-root-user"));
        command
    }

    /// `skein` with these arguments, which are split at white space.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = self.program(env!("CARGO_BIN_EXE_skein"));
        command.args(arguments.split_whitespace());
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        self.command(arguments).output().unwrap().into()
    }
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self::new(output.status, text(&output.stdout), text(&output.stderr))
    }
}

impl Run {
    /// A program that a signal has ended says nothing of it, so that is added to its errors.
    fn new(status: ExitStatus, stdout: String, mut stderr: String) -> Self {
        stderr.extend(status.code().is_none().then(|| status.to_string()));
        Self { code: status.code(), stdout, stderr }
    }

    /// Asserts success, with no error logged on the way, as a validation layer's message would be.
    #[track_caller]
    pub fn ok(self) -> Self {
        assert!(self.code == Some(0) && !self.stderr.contains("error:"), "{}", self.stderr);
        self
    }

    /// Asserts exit status 1, with one message that has each of these `phrases`.
    #[track_caller]
    pub fn fails_with(self, phrases: &[&str]) {
        assert_eq!(self.code, Some(1), "{}", self.stderr);
        assert_eq!(self.stderr.lines().filter(|line| line.starts_with("error:")).count(), 1);
        for phrase in phrases {
            assert!(self.stderr.contains(phrase), "no {phrase:?} in: {}", self.stderr);
        }
    }

    /// Asserts success, and reads standard output as JSON.
    #[track_caller]
    pub fn json(self) -> serde_json::Value {
        serde_json::from_str(&self.ok().stdout).unwrap()
    }
}

#[cfg(target_os = "linux")]
pub fn is_root() -> bool {
    std::os::unix::fs::MetadataExt::uid(&fs::metadata("/proc/self").unwrap()) == 0
}

/// A file of this repository.
pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// A public test file from the folder `shared` beside the repository. A test that calls this is marked
/// `#[ignore]`, and `scripts/test` includes those where the folder is there.
pub fn shared(path: &str) -> PathBuf {
    let file = project("../shared").join(path);
    assert!(file.exists(), "there is no ../shared/{path}");
    file
}
