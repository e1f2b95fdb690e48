//! Getting a plug-in from a file, a URL or an index, and checking that it is the one that was meant.

use std::path::{self, Path};

use semver::Version;
use serde::{Deserialize, Serialize};

use super::address::{Store, is_url, normalised};
use super::download::{MAX_TIME, download};
use super::index::IndexEntry;
use super::search::{Listing, newest};
use super::signature;
use crate::host::is_path;
use crate::package::MAX_BYTES;
use crate::{Error, Plugin, PluginHost, PluginOrigin, python};

/// What the user knows of the plug-in that they want.
#[derive(Clone, Debug, Default)]
pub struct Expected {
    /// The hash of its file.
    pub sha256: Option<String>,
    /// Its author's public key.
    pub key: Option<String>,
    /// The index that has it, in place of the user's own.
    pub index: Option<String>,
}

/// Where an installed plug-in came from.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Receipt {
    /// A file, a URL or an index.
    pub from: String,
    pub is_index: bool,
    /// The key that signed it, which must sign every update.
    pub key: Option<String>,
}

/// A plug-in that has been got and checked, and can be installed.
#[derive(Clone, Debug)]
pub struct Candidate {
    /// The plug-in.
    pub plugin: Plugin,
    pub(super) receipt: Receipt,
}

impl Candidate {
    /// The public key that has signed it, if any has.
    pub fn key(&self) -> Option<&str> {
        self.receipt.key.as_deref()
    }
}

impl PluginHost {
    /// Gets the plug-in in a file, at a URL, or of a `NAME` or `NAME@VERSION` in an index.
    pub fn obtain(&self, source: &str, expected: &Expected) -> Result<Candidate, Error> {
        let (path, refuse) = (Path::new(source), |cause: String| Error::address(source, cause));
        let candidate = if is_url(source) {
            let (file, query) = source.split_at(source.find(['?', '#']).unwrap_or(source.len()));
            let bytes =
                download(source, MAX_BYTES, MAX_TIME).map_err(|cause| refuse(cause.to_string()))?;
            let plugin =
                Plugin::from_bytes(bytes, PluginOrigin::Download(source.into())).map_err(refuse)?;
            let url = [file, signature::EXTENSION, query].concat();
            let signed = signature::unless_absent(download(&url, signature::MAX_BYTES, MAX_TIME));
            self.checked(
                plugin,
                file.into(),
                signed.map_err(|cause| Error::address(url, cause))?,
                expected,
            )?
        } else if source.contains("://") {
            return Err(refuse(
                "a plug-in is a file, an http or https URL, or a name in an index".into(),
            ));
        } else if python::is_source(path) {
            return Err(refuse(format!(
                "install the file that `skein plugins build {source}` makes"
            )));
        } else if is_path(source) || path.is_file() {
            let from = path::absolute(path).map_err(Error::at(path))?.display().to_string();
            self.checked(Plugin::read_built(path)?, from, signature::of_file(path)?, expected)?
        } else {
            let (store, entry) = self.look_up(source, expected.index.as_deref())?;
            fetch(&store, &entry)?
        };
        let (hash, is_other) =
            (candidate.plugin.hash(), |key: &String| candidate.key() != Some(key.trim()));
        if expected.sha256.as_ref().is_some_and(|it| !it.trim().eq_ignore_ascii_case(hash)) {
            return Err(refuse(format!("its SHA-256 is {hash}, and not the one given")));
        } else if expected.key.as_ref().is_some_and(is_other) {
            return Err(refuse("it is not signed with the key given".into()));
        }
        Ok(candidate)
    }

    /// Gets the very plug-in that was listed.
    pub fn obtain_listed(&self, listing: &Listing) -> Result<Candidate, Error> {
        fetch(&Store::open(&listing.index)?, &listing.entry)
    }

    /// The key that has signed a plug-in: the one that it was installed with, or that of the signature
    /// beside its file.
    pub fn signer(&self, plugin: &Plugin) -> Result<Option<String>, Error> {
        let (PluginOrigin::File(path), name) = (plugin.origin(), &plugin.manifest().name) else {
            return Ok(None);
        };
        if self.installed(name).as_ref() == Some(path) {
            return Ok(self.installation(name)?.and_then(|it| it.receipt.key));
        }
        Ok(self
            .checked(
                plugin.clone(),
                path.display().to_string(),
                signature::of_file(path)?,
                &Expected::default(),
            )?
            .receipt
            .key)
    }

    fn checked(
        &self,
        plugin: Plugin,
        from: String,
        signed: Option<Vec<u8>>,
        expected: &Expected,
    ) -> Result<Candidate, Error> {
        let known = self.installation(&plugin.manifest().name)?.and_then(|old| old.receipt.key);
        let key = signed.map(|it| {
            signature::verify(&plugin.bytes, &it, expected.key.as_deref(), known.as_deref())
        });
        let key = key.transpose().map_err(|cause| Error::address(&from, cause))?;
        Ok(Candidate { plugin, receipt: Receipt { from, is_index: false, key } })
    }

    /// An installed plug-in is looked for only where it came from, so that no other index can take its name.
    fn look_up(&self, wanted: &str, index: Option<&str>) -> Result<(Store, IndexEntry), Error> {
        let (name, version) =
            wanted.split_once('@').map_or((wanted, None), |(name, it)| (name, Some(it)));
        let version = version.map(|it| Version::parse(it.trim_start_matches('v'))).transpose();
        let version = version
            .map_err(|_| Error::address(wanted, "a version has three numbers, such as 1.0.0"))?;
        let (own, from) = (self.indexes()?, self.installation(name)?.map(|old| old.receipt.from));
        let indexes = match (index, from) {
            (Some(index), _) => vec![normalised(index)?],
            (None, Some(from)) if own.contains(&from) => vec![from],
            _ if Plugin::is_bundled(name) => return Err(Error::Bundled(name.into())),
            _ if own.is_empty() => return Err(Error::NoIndex),
            _ => own,
        };
        let (mut found, mut others) = (Vec::new(), Vec::new());
        for index in &indexes {
            let read = Store::open(index).and_then(|store| Ok((store.entries()?, store)));
            let (entries, store) = read.map_err(|fault| match indexes.len() {
                1 => fault,
                _ => Error::address(
                    fault,
                    format!("it may have {name} too, so name another with --index"),
                ),
            })?;
            others.extend(
                entries.iter().filter(|it| it.name == name).map(|it| it.version.to_string()),
            );
            let is_wanted = |it: &IndexEntry| {
                it.name == name && version.as_ref().is_none_or(|version| it.version == *version)
            };
            found.extend(newest(entries.into_iter().filter(is_wanted)).map(|entry| (store, entry)));
        }
        if found.len() > 1 {
            let indexes = found.into_iter().map(|(store, _)| store.address).collect();
            return Err(Error::SeveralIndexes { name: wanted.into(), indexes });
        }
        found.pop().ok_or(Error::NotListed { wanted: wanted.into(), others })
    }
}

fn fetch(store: &Store, entry: &IndexEntry) -> Result<Candidate, Error> {
    let (file, place) = (entry.file(), store.place(&entry.file()));
    let refuse = |cause: String| Error::address(&place, cause);
    let plugin =
        Plugin::from_bytes(store.read(&file, MAX_BYTES)?, PluginOrigin::Download(place.clone()))
            .map_err(refuse)?;
    let signed = store.read(&(file + signature::EXTENSION), signature::MAX_BYTES)?;
    let key = signature::verify(&plugin.bytes, &signed, Some(&entry.key), None).map_err(refuse)?;
    if IndexEntry::of(&plugin, key.clone()).ok().as_ref() != Some(entry) {
        return Err(refuse("it is not the plug-in that the index lists".into()));
    }
    Ok(Candidate {
        plugin,
        receipt: Receipt { from: store.address.clone(), is_index: true, key: Some(key) },
    })
}
