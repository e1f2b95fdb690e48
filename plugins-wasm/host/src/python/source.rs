//! Reading a file of Python source as a plug-in.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};

use serde_json::json;
use sha2::{Digest, Sha256};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::imports::{MAX_BYTES, Modules};
use crate::bounded::read_up_to;
use crate::error::Error;
use crate::manifest::{Manifest, PluginKind, check_name};
use crate::package::Plugin;

/// A manifest inside the source lies between these comments, as PEP 723 has it.
const FENCES: [&str; 2] = ["# /// skein", "# ///"];

pub(crate) fn is_source(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("py"))
}

/// A file of Python, with its manifest and all that it imports.
pub(crate) struct Source {
    path: PathBuf,
    text: Vec<u8>,
    manifest: Manifest,
    pub manifest_text: String,
    modules: Modules,
}

impl Source {
    pub fn read(path: &Path, presumed: PluginKind) -> Result<Self, Error> {
        let text = read(path)?;
        let (manifest, manifest_text) = manifest_in(path, &text, presumed)?;
        Ok(Self {
            path: path.into(),
            modules: Modules::imported_by(path, &text)?,
            text,
            manifest,
            manifest_text,
        })
    }

    /// The modules and packages that come with it.
    pub fn imports(&self) -> BTreeSet<&str> {
        self.modules.sources.keys().filter_map(|path| path.split('/').next()).collect()
    }

    /// The plug-in. One that `only_loads` ends once it has found its function.
    pub fn plugin(&self, only_loads: bool) -> Result<Plugin, Error> {
        let (Self { path, modules, .. }, hash) = (self, self.hash());
        let main = path.file_name().unwrap_or_default().to_string_lossy();
        let contents =
            json!({"main": main, "compiled": modules.compiled, "only_loads": only_loads})
                .to_string();
        let others = modules
            .sources
            .iter()
            .filter(|it| *it.0 != main)
            .map(|(name, text)| (&**name, &text[..]));
        let archive = archive(
            [("contents.json", contents.as_bytes()), (&main, &self.text)].into_iter().chain(others),
            &hash,
        );
        let archive = archive.map_err(|cause| Error::file(path, cause))?;
        let files = [path.clone()]
            .into_iter()
            .chain(manifest_beside(path))
            .chain(modules.own_files.clone());
        Ok(Plugin::from_source(self.manifest.clone(), hash, archive, path, files.collect()))
    }

    /// That of its file, followed by its `plugin.toml` and the modules that it imports, if it has any.
    fn hash(&self) -> String {
        let mut hash = Sha256::new_with_prefix(&self.text);
        if manifest_beside(&self.path).is_some() {
            hash.update(format!("\0{}", self.manifest_text));
        }
        for (name, text) in &self.modules.sources {
            hash.update(format!("\0{name}\0"));
            hash.update(text);
        }
        format!("{:x}", hash.finalize())
    }
}

/// The manifest of the source in a file, and its text.
pub(crate) fn manifest_of(path: &Path, presumed: PluginKind) -> Result<(Manifest, String), Error> {
    manifest_in(path, &read(path)?, presumed)
}

fn read(path: &Path) -> Result<Vec<u8>, Error> {
    File::open(path).and_then(|file| read_up_to(file, MAX_BYTES)).map_err(Error::at(path))
}

/// A project's `plugin.py` has its manifest in a file.
fn manifest_beside(path: &Path) -> Option<PathBuf> {
    Some(path.with_file_name("plugin.toml"))
        .filter(|beside| path.ends_with("plugin.py") && beside.exists())
}

fn manifest_in(
    path: &Path,
    source: &[u8],
    presumed: PluginKind,
) -> Result<(Manifest, String), Error> {
    let inline =
        fenced(&String::from_utf8_lossy(source)).map_err(|cause| Error::file(path, cause))?;
    let (place, added, text) = match (manifest_beside(path), inline) {
        (Some(_), Some(_)) => {
            return Err(Error::file(
                path,
                "it has a manifest, and so has its plugin.toml; keep one",
            ));
        }
        (Some(beside), None) => (
            beside.clone(),
            String::new(),
            fs::read_to_string(&beside).map_err(Error::at(&beside))?,
        ),
        (None, inline) => {
            let text = inline.unwrap_or_default();
            (path.into(), defaults(&text, path, presumed), text)
        }
    };
    let (first_line, text) = (added.lines().count(), added + &text);
    let manifest =
        Manifest::parse_from_line(&text, first_line).map_err(|cause| Error::file(&place, cause))?;
    if Plugin::is_bundled(&manifest.name) {
        return Err(Error::file(&place, Error::Bundled(manifest.name)));
    }
    Ok((manifest, text))
}

/// The manifest between the fences, after as many empty lines as keep the source's line numbers.
fn fenced(source: &str) -> Result<Option<String>, String> {
    let lines = Vec::from_iter(source.trim_start_matches('\u{feff}').lines().map(str::trim_end));
    let Some(start) = lines.iter().position(|line| is_fence(line, FENCES[0])) else {
        return Ok(None);
    };
    let mut text = "\n".repeat(start + 1);
    for line in lines[start + 1..].iter().map_while(|line| line.strip_prefix('#')) {
        if is_fence(line, &FENCES[1][1..]) {
            return Ok(Some(text));
        }
        text.extend([line.strip_prefix(' ').unwrap_or(line), "\n"]);
    }
    Err(format!("line {}: the manifest's comments must end with `{}`", start + 1, FENCES[1]))
}

fn is_fence(line: &str, fence: &str) -> bool {
    line.replace([' ', '\t'], "").eq_ignore_ascii_case(&fence.replace(' ', ""))
}

/// The lines of the keys that a manifest lacks.
fn defaults(text: &str, path: &Path, presumed: PluginKind) -> String {
    let table = text.parse::<toml::Table>().unwrap_or_default();
    let kind = table.get("kind").and_then(|it| it.clone().try_into().ok()).unwrap_or(presumed);
    let changes = match kind {
        PluginKind::Layout => vec!["positions", "bends"],
        PluginKind::Technique => Vec::new(),
        _ => vec!["positions", "bends", "structure", "attributes", "stage", "camera", "styles"],
    };
    let all: [(_, toml::Value); 4] = [
        ("skein", 1.into()),
        ("name", name_of(path).into()),
        ("kind", kind.to_string().into()),
        ("changes", changes.into()),
    ];
    all.iter()
        .filter(|it| !table.contains_key(it.0))
        .map(|(key, value)| format!("{key} = {value}\n"))
        .collect()
}

/// A plug-in's name that is as near to the file's as may be.
fn name_of(path: &Path) -> String {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    let name = String::from_iter(
        stem.chars().map(|it| if it.is_ascii_alphanumeric() { it } else { '-' }).take(60),
    );
    if check_name(&name).is_ok() && !Plugin::is_bundled(&name) {
        name
    } else {
        format!("my-{name}")
    }
}

/// It ends with the hash, so that a built plug-in can be told to be of this source.
fn archive<'a>(
    files: impl Iterator<Item = (&'a str, &'a [u8])>,
    hash: &str,
) -> zip::result::ZipResult<Vec<u8>> {
    let options = SimpleFileOptions::DEFAULT.compression_method(CompressionMethod::Stored);
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        archive.start_file(name, options)?;
        archive.write_all(bytes)?;
    }
    archive.set_comment(hash)?;
    Ok(archive.finish()?.into_inner())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn manifest(name: &str, source: &str) -> Result<Manifest, String> {
        let found = manifest_in(Path::new(name), source.as_bytes(), PluginKind::Layout);
        found.map(|it| it.0).map_err(|error| error.to_string())
    }

    #[test]
    fn a_manifest_in_the_source_needs_only_what_differs_from_the_usual() {
        let plain = manifest("My Curve.py", "").unwrap();
        assert_eq!(
            (&*plain.name, plain.kind, plain.guarded_changes()),
            ("my-curve", PluginKind::Layout, None)
        );
        assert_eq!(manifest("stress.py", "").unwrap().name, "my-stress");

        let source = "\u{feff}#///  Skein \r\n# kind = 'analysis'\r\n#\r\n#[[parameter]]\r\n# name = 'n'\r\n# default = 3\r\n# ///\r\n";
        let own = manifest("a.py", source).unwrap();
        assert_eq!(
            (own.kind, own.changes.len(), own.parameters.len()),
            (PluginKind::Analysis, 7, 1)
        );
    }

    #[test]
    fn a_fault_in_it_is_named_by_the_line_of_the_source() {
        for (lines, phrase) in [
            ("# help = 'a'\n# kind = toy\n# ///", "a.py: line 4"),
            ("# help = 'a'\n# knid = 'layout'\n# ///", "a.py: line 4: unknown field `knid`"),
            ("# help = 'a'\nimport math", "a.py: line 2: the manifest's comments must end"),
        ] {
            let message = manifest("a.py", &format!("\n# /// skein\n{lines}\n")).unwrap_err();
            assert!(message.starts_with(phrase), "{message}");
        }
    }
}
