//! The Python package, by the files beside this: as a wheel, in a new environment outside the checkout.

use std::fs;
use std::path::PathBuf;

use crate::formats::tool;
use crate::support::{Sandbox, project, pytest, succeed};

fn only_entry(folder: PathBuf) -> PathBuf {
    fs::read_dir(folder).unwrap().next().unwrap().unwrap().path()
}

/// Gives the environment's Python. It borrows the other libraries, so that the test needs no network.
fn install(sandbox: &Sandbox) -> PathBuf {
    let (peers, python) = (tool("peers/bin/python"), sandbox.path("environment/bin/python"));
    succeed(sandbox.program("strip").args(["-o", "skein", env!("CARGO_BIN_EXE_skein")]));
    let mut build = sandbox.program(&peers);
    build.args("-B -m pip wheel --no-index --no-deps --no-build-isolation -w wheels".split(' '));
    succeed(build.arg(project("xr-app/python")).env("SKEIN", sandbox.path("skein")));
    fs::remove_file(sandbox.path("skein")).unwrap();

    succeed(sandbox.program(&peers).args(["-m", "venv", "--without-pip", "environment"]));
    let [own, borrowed] = [sandbox.path("environment/lib"), tool("peers/lib")]
        .map(|folder| only_entry(folder).join("site-packages"));
    fs::write(own.join("borrowed.pth"), borrowed.to_str().unwrap()).unwrap();
    let wheel = only_entry(sandbox.path("wheels"));
    let name = concat!("skein_xr-", env!("CARGO_PKG_VERSION"), "-py3-none-manylinux_2_");
    assert!(wheel.to_str().unwrap().contains(name), "{}", wheel.display());
    succeed(sandbox.program(&python).args(["-m", "pip", "install", "--no-index"]).arg(wheel));
    python
}

#[test]
fn the_installed_package_works_in_a_script_and_in_jupyterlab() {
    let sandbox = Sandbox::new();
    let python = install(&sandbox);
    succeed(sandbox.program(sandbox.path("environment/bin/skein")).arg("--version"));
    succeed(
        pytest(&sandbox, &python, "python").env_remove("SKEIN").env("SKEIN_PEERS", tool("peers")),
    );
}
