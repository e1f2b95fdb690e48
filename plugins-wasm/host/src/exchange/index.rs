//! An index: `index.json`, and beside it `NAME/VERSION.wasm` with its signature.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use semver::Version;
use serde::{Deserialize, Serialize};

use super::address::{INDEX_FILE, Store, is_url};
use super::signature;
use crate::error::Error;
use crate::manifest::{ChangeKind, PluginKind, check_name};
use crate::package::Plugin;
use crate::{stored, text};

const MAX_BYTES: u64 = 16 << 20;

/// One version of a plug-in, as an index lists it. Its text is clean.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct IndexEntry {
    /// The plug-in's name.
    pub name: String,
    /// Its version.
    pub version: Version,
    /// Its purpose.
    pub kind: PluginKind,
    /// The first line of its help.
    pub summary: String,
    /// Who wrote it.
    pub authors: Vec<String>,
    /// What it declares that it changes.
    pub changes: BTreeSet<ChangeKind>,
    /// The hash of its file.
    pub sha256: String,
    /// The public key that signed it.
    pub key: String,
}

/// Entries of a kind that a later Skein adds are kept as they are, and not offered.
#[derive(Default, Serialize, Deserialize)]
struct IndexFile {
    plugins: Vec<serde_json::Value>,
}

impl IndexEntry {
    /// The entry that a plug-in has, if this key has signed it.
    pub(super) fn of(plugin: &Plugin, key: String) -> Result<Self, String> {
        let manifest = plugin.manifest();
        let version = manifest.version.as_deref().and_then(|it| it.parse().ok());
        Ok(Self {
            name: manifest.name.clone(),
            version: version.ok_or(
                "its manifest needs a version of three numbers, such as version = \"1.0.0\"",
            )?,
            kind: manifest.kind,
            summary: text::line(manifest.summary()),
            authors: manifest.authors.clone(),
            changes: manifest.changes.clone(),
            sha256: plugin.hash().into(),
            key,
        })
    }

    /// Its file's path in the index. No index can name another place.
    pub(super) fn file(&self) -> String {
        format!("{}/{}.wasm", self.name, self.version)
    }

    fn parse(json: &serde_json::Value) -> Result<Self, String> {
        let mut entry = Self::deserialize(json).map_err(|cause| text::line(&cause.to_string()))?;
        check_name(&entry.name)?;
        let Self { summary, authors, sha256, key, .. } = &mut entry;
        [summary, sha256, key].into_iter().chain(authors).for_each(|line| *line = text::line(line));
        Ok(entry)
    }
}

impl IndexFile {
    fn entries(&self, place: &str) -> Vec<IndexEntry> {
        let parse = |(number, json)| {
            let warn = |cause| tracing::warn!("{place}: entry {number} is left out: {cause}");
            IndexEntry::parse(json).map_err(warn).ok()
        };
        (1..).zip(&self.plugins).filter_map(parse).collect()
    }
}

impl Store {
    pub fn entries(&self) -> Result<Vec<IndexEntry>, Error> {
        let (bytes, place) = (self.read(INDEX_FILE, MAX_BYTES)?, self.place(INDEX_FILE));
        let file: IndexFile =
            stored::parse(&bytes).map_err(|cause| Error::address(&place, cause))?;
        Ok(file.entries(&place))
    }
}

/// Adds a signed plug-in to the index in a folder, which is made if need be. `key` is needed only if
/// the signature does not hold it.
pub fn publish(file: &Path, folder: &Path, key: Option<&str>) -> Result<IndexEntry, Error> {
    if folder
        .to_str()
        .is_some_and(|it| is_url(it) || it.starts_with("git+") || it.ends_with(".git"))
    {
        return Err(Error::file(
            folder,
            "publish to a folder, such as a clone, and then upload or push that",
        ));
    }
    let (plugin, refuse) = (Plugin::read_built(file)?, |cause: String| Error::file(file, cause));
    let signed = signature::of_file(file)?
        .ok_or_else(|| refuse("it is not signed; `skein plugins sign` signs it".into()))?;
    let path = folder.join(INDEX_FILE);
    let mut index: IndexFile = stored::load(&path)?;
    let mut earlier = index.entries(&path.to_string_lossy());
    earlier.retain(|entry| entry.name == plugin.manifest().name);
    let key = signature::verify(&plugin.bytes, &signed, key, earlier.first().map(|it| &*it.key));
    let entry = key.and_then(|key| IndexEntry::of(&plugin, key)).map_err(refuse)?;
    let IndexEntry { name, version, .. } = &entry;
    match earlier
        .iter()
        .find(|it| it.key != entry.key || it.version.cmp_precedence(version).is_eq())
    {
        Some(same) if *same == entry => {}
        Some(other) if other.key != entry.key => {
            return Err(refuse(format!(
                "the index has a {name} that is signed with another key, {}; sign with that, or choose another name",
                other.key
            )));
        }
        Some(_) => {
            return Err(refuse(format!(
                "the index has another {name} {version}, which drawings may depend on; raise the version"
            )));
        }
        None => index
            .plugins
            .push(serde_json::to_value(&entry).map_err(|cause| refuse(cause.to_string()))?),
    }
    // The list comes last, so that it never names a file that is not there.
    write(folder.join(entry.file()), &plugin.bytes)?;
    write(folder.join(entry.file() + signature::EXTENSION), &signed)?;
    write(path.clone(), &stored::to_bytes(&index).map_err(Error::at(&path))?)?;
    Ok(entry)
}

/// Whole or not at all, and as open to others as any new file of the user's.
fn write(path: PathBuf, bytes: &[u8]) -> Result<(), Error> {
    let partial = path.with_added_extension("partial");
    let made =
        fs::create_dir_all(path.with_file_name("")).and_then(|()| fs::write(&partial, bytes));
    made.and_then(|()| fs::rename(&partial, &path)).map_err(Error::at(&path))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_stored_form_opens_and_an_entry_cannot_name_another_place_or_steer_a_terminal() {
        let sample = include_str!("../../../../tests/samples/index-1.json");
        let entries = |text: &str| stored::parse::<IndexFile>(text.as_bytes()).unwrap().entries("");
        assert_eq!(entries(sample)[0].file(), "helix/1.2.0.wasm");
        assert_eq!(entries(&sample.replace("Winds", "\\u001b[2JWinds")), entries(sample));
        for (from, to) in
            [("\"helix\"", "\"../helix\""), ("1.2.0", "1.2.0/../.."), ("layout", "toy")]
        {
            assert_eq!(entries(&sample.replace(from, to)), []);
        }
    }
}
