//! Running a file of tests that are written in Python, since they drive a browser or the package.

use std::path::Path;
use std::process::Command;

use super::{Sandbox, project};

/// pytest on a file or a folder of `tests`, in an interpreter that has the tools of `peers`.
pub fn pytest(sandbox: &Sandbox, python: &Path, tests: &str) -> Command {
    let mut command = sandbox.program(python);
    command.args([
        "-B",
        "-m",
        "pytest",
        "-q",
        "--tb=short",
        "-p",
        "no:cacheprovider",
        "-p",
        "chromium",
    ]);
    command.arg("--basetemp").arg(sandbox.path("pytest")).arg(project("tests").join(tests));
    command.env("PYTHONPATH", project("tests/support")).env("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1");
    command
}

/// Runs a command that must succeed.
#[track_caller]
pub fn succeed(command: &mut Command) {
    let output = command.output().expect("`scripts/setup test` installs the tools");
    let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(output.status.success(), "{text}");
}
