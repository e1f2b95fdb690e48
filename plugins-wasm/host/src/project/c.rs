//! Building a project of C or C++ with clang.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

use wit_bindgen_core::Files;

use crate::package::world;

/// Where a project has its SDK.
pub const SDK: &str = "skein/sdk/c";
const MISSING: &str = "It needs the WASI SDK at $WASI_SDK_PATH, or Debian's packages clang, lld, wasi-libc, \
                       libclang-rt-dev-wasm32 and libc++-dev-wasm32";

/// The names and the texts of the header and the source that wrap the interface.
pub fn bindings() -> anyhow::Result<Vec<(String, String)>> {
    let ((mut resolve, world), mut files) = (world(crate::PluginKind::Layout)?, Files::default());
    let options = wit_bindgen_c::Opts { no_object_file: true, ..Default::default() };
    options.build().generate(&mut resolve, world, &mut files)?;
    Ok(files
        .iter()
        .map(|(name, bytes)| (name.into(), String::from_utf8_lossy(bytes).into()))
        .collect())
}

/// Compiles the sources that lie in the project's folder and in the SDK's, and links them.
pub fn build(folder: &Path) -> Result<Vec<u8>, String> {
    let explain = |error: io::Error| error.to_string();
    let (scratch, whole) =
        (tempfile::tempdir().map_err(explain)?, fs::canonicalize(folder).map_err(explain)?);
    let mut sources = Vec::new();
    for within in [".", SDK] {
        let names = fs::read_dir(folder.join(within))
            .map_err(explain)?
            .flatten()
            .map(|entry| entry.file_name());
        sources.extend(
            names.map(|name| Path::new(within).join(name)).filter(|path| is_cpp(path).is_some()),
        );
    }
    sources.sort();
    let (module, mut link) = (
        scratch.path().join("module.wasm"),
        clang(folder, sources.iter().any(|it| is_cpp(it) == Some(true))),
    );
    for (number, source) in sources.iter().enumerate() {
        let (object, mut compile) = (
            scratch.path().join(format!("{number}.o")),
            clang(folder, is_cpp(source) == Some(true)),
        );
        compile.args([
            "-O2",
            "-msimd128",
            "-gline-tables-only",
            "-fdebug-compilation-dir=.",
            "-I",
            SDK,
        ]);
        compile.arg(format!("-ffile-prefix-map={}=.", whole.display()));
        compile.args(is_cpp(source).is_some_and(|it| it).then_some("-std=c++17"));
        run(compile.arg("-c").arg(source).arg("-o").arg(&object))?;
        link.arg(object);
    }
    // With the stack first, an overflow is a trap, and does not run into the data.
    run(link
        .args(["-mexec-model=reactor", "-Wl,--stack-first,-z,stack-size=1048576", "-o"])
        .arg(&module))?;
    fs::read(module).map_err(explain)
}

/// `None` for a file that is no source.
fn is_cpp(path: &Path) -> Option<bool> {
    match path.extension()?.to_str()? {
        "c" => Some(false),
        "cc" | "cpp" | "cxx" => Some(true),
        _ => None,
    }
}

fn clang(folder: &Path, is_cpp: bool) -> Command {
    let tools = env::var_os("WASI_SDK_PATH").map(|sdk| PathBuf::from(sdk).join("bin"));
    let mut command = Command::new(tools.clone().unwrap_or_default().join(if is_cpp {
        "clang++"
    } else {
        "clang"
    }));
    command.current_dir(folder).stdout(io::stderr());
    command.args(tools.is_none().then_some("--target=wasm32-wasi"));
    command
}

fn run(command: &mut Command) -> Result<(), String> {
    match command.status() {
        Ok(status) if status.success() => Ok(()),
        Ok(_) => Err(format!("clang could not build it, for the reason above. {MISSING}")),
        Err(error) => Err(format!("clang: {error}. {MISSING}")),
    }
}
