//! Finding the modules that Python source imports, without running it.
//!
//! They are looked for beside the source, and then where the user's own `python3` has its packages.

use std::cell::LazyCell;
use std::collections::{BTreeMap, BTreeSet};
use std::env;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::Command;

use walkdir::WalkDir;

use crate::bounded::{read_up_to, too_large};
use crate::error::Error;

/// Of all the source together. NetworkX has 4 MiB.
pub const MAX_BYTES: u64 = 64 << 20;
/// The interpreter has these, whatever lies beside the source. They are common enough that the
/// user's Python, which is slow to start, need not be asked about them.
const BUILT_IN: [&str; 6] = ["skein", "math", "random", "collections", "itertools", "typing"];

#[derive(Default)]
pub struct Modules {
    /// Each by its path from the folder that it was found in.
    pub sources: BTreeMap<String, Vec<u8>>,
    /// The packages that are left out, as they have compiled code.
    pub compiled: BTreeSet<String>,
    /// The files among the sources that lie beside the main one.
    pub own_files: Vec<PathBuf>,
}

/// What the user's Python says of itself.
#[derive(Default)]
struct Installation {
    standard: BTreeSet<String>,
    folders: Vec<PathBuf>,
}

impl Modules {
    pub fn imported_by(main: &Path, source: &[u8]) -> Result<Self, Error> {
        let (mut modules, installation) = (Self::default(), LazyCell::new(Installation::ask));
        let (mut wanted, mut seen) =
            (imports(source, true), BTreeSet::from(BUILT_IN.map(String::from)));
        let (beside, mut bytes) = (main.with_file_name(""), 0);
        while let Some(name) = wanted.pop() {
            if !seen.insert(name.clone()) {
                continue;
            }
            let (mut folder, mut files) = (&beside, files_of(&beside, &name));
            // A folder with no `__init__.py` gives way to a package of its name, as it does in Python.
            if !is_regular(&beside, &name) {
                if installation.standard.contains(&name) {
                    continue;
                } else if let Some(found) =
                    installation.folders.iter().find(|it| is_regular(it, &name))
                {
                    (folder, files) = (found, files_of(found, &name));
                }
            }
            if files.iter().any(|file| file.extension().is_some_and(|it| it != "py")) {
                modules.compiled.insert(name);
                continue;
            }
            for file in files {
                let source = File::open(&file)
                    .and_then(|it| read_up_to(it, MAX_BYTES))
                    .map_err(Error::at(&file))?;
                bytes += source.len() as u64;
                if bytes > MAX_BYTES {
                    return Err(Error::file(
                        main,
                        format!("with all that it imports, {}", too_large(MAX_BYTES)),
                    ));
                }
                // What a package imports only inside a function or a `try` is an extra.
                wanted.extend(imports(&source, *folder == beside));
                let parts = file
                    .strip_prefix(folder)
                    .unwrap_or(&file)
                    .iter()
                    .map(|it| it.to_string_lossy());
                modules.sources.insert(Vec::from_iter(parts).join("/"), source);
                modules.own_files.extend((*folder == beside).then_some(file));
            }
        }
        Ok(modules)
    }
}

impl Installation {
    /// It imports nothing but `sys`, so that no file of a stranger's can run outside the sandbox.
    fn ask() -> Self {
        const QUESTION: &str =
            "import sys; print(*sys.stdlib_module_names); print(*sys.path, sep=chr(10))";
        let mut python = Command::new(if cfg!(windows) { "python" } else { "python3" });
        let answer =
            python.args(["-X", "utf8", "-c", QUESTION]).current_dir(env::temp_dir()).output();
        let answer =
            String::from_utf8_lossy(&answer.map(|it| it.stdout).unwrap_or_default()).into_owned();
        let mut lines = answer.lines();
        Self {
            standard: lines.next().unwrap_or_default().split(' ').map(String::from).collect(),
            folders: lines.map(PathBuf::from).filter(|folder| folder.is_absolute()).collect(),
        }
    }
}

fn is_regular(folder: &Path, name: &str) -> bool {
    [format!("{name}.py"), format!("{name}/__init__.py")].iter().any(|it| folder.join(it).is_file())
}

/// The sources and the compiled code of a module or a package, without its tests.
fn files_of(folder: &Path, name: &str) -> Vec<PathBuf> {
    let module = folder.join(format!("{name}.py"));
    if module.is_file() && !folder.join(name).join("__init__.py").is_file() {
        return vec![module];
    }
    let is_wanted = |entry: &walkdir::DirEntry| {
        entry.depth() == 0 || !["tests", "conftest.py"].iter().any(|it| entry.file_name() == *it)
    };
    let files = WalkDir::new(folder.join(name))
        .into_iter()
        .filter_entry(is_wanted)
        .flatten()
        .map(|it| it.into_path());
    files
        .filter(|file| {
            file.extension().is_some_and(|it| ["py", "so", "pyd"].iter().any(|kind| it == *kind))
                && file.is_file()
        })
        .collect()
}

/// The first part of each name in the source's `import` statements, or only in those at its top level.
fn imports(source: &[u8], has_nested: bool) -> Vec<String> {
    let source = String::from_utf8_lossy(source)
        .trim_start_matches('\u{feff}')
        .replace("\\\r\n", "")
        .replace("\\\n", "");
    let mut is_script = false;
    let lines = source.split(['\n', '\r']).filter(|line| {
        let is_nested = line.starts_with([' ', '\t', '#']) || line.is_empty();
        // What follows `if __name__ == "__main__"` never runs here, and may be its author's own affair.
        is_script = (is_script && is_nested)
            || line.replace(' ', "").replace('\'', "\"").starts_with("if__name__==\"__main__\"");
        !is_script && (has_nested || !is_nested)
    });
    let statements =
        lines.flat_map(|line| line.split('#').next().unwrap_or_default().split([';', ':']));
    let names = statements.flat_map(|statement| match statement.trim().split_once([' ', '\t']) {
        Some(("import", names)) => names.split(',').collect(),
        Some(("from", name)) if name.contains("import") => vec![name],
        _ => Vec::new(),
    });
    let first_parts = names.filter_map(|name| {
        name.trim_start().split(|it: char| !it.is_alphanumeric() && it != '_').next()
    });
    first_parts.filter(|name| !name.is_empty()).map(String::from).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn imports_are_found_however_they_are_written() {
        let source = "\u{feff}import a.b as c, \\\r\n d # , no\r\nfrom e.f import (g,\n h)\nfrom . import i\n\
                      try: import j; import\tk\ndef l():\n\timport m\nimportant = 'import ../n'\nimport ../o\n\
                      if __name__ == '__main__':\n\n# p\n  import q\nimport r";
        assert_eq!(imports(source.as_bytes(), true), ["a", "d", "e", "j", "k", "m", "r"]);
        assert_eq!(imports(source.as_bytes(), false), ["a", "d", "e", "j", "k", "r"]);
    }
}
