//! The indexes that the user has named, and what they offer.

use std::collections::BTreeMap;
use std::path::PathBuf;

use semver::Version;
use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::address::{Store, normalised};
use super::index::IndexEntry;
use crate::{ChangeKind, Error, PluginHost, stored};

#[derive(Default, Serialize, Deserialize)]
struct IndexesFile {
    indexes: Vec<String>,
}

/// The newest version of a plug-in in an index, and how it stands to what is installed.
#[derive(Clone, Debug, Serialize)]
pub struct Listing {
    /// What the index says of it.
    #[serde(flatten)]
    pub entry: IndexEntry,
    /// The index's address.
    pub index: String,
    /// The version that is installed from this index.
    pub installed: Option<Version>,
    /// The changes that installing it must ask the user about, in words.
    #[serde(skip)]
    pub needs_consent: Option<String>,
}

impl Listing {
    /// Whether it is newer than the version that is installed.
    pub fn is_update(&self) -> bool {
        self.installed.as_ref().is_some_and(|old| old.cmp_precedence(&self.entry.version).is_lt())
    }

    /// What can be done with it, as a button says it.
    pub fn deed(&self) -> Option<&'static str> {
        if self.installed.is_none() {
            Some("Install")
        } else {
            self.is_update().then_some("Update")
        }
    }

    /// Whether each of the words is in its name, kind, summary or authors, whatever their case and accents.
    pub fn matches(&self, words: &str) -> bool {
        let IndexEntry { name, kind, summary, authors, .. } = &self.entry;
        let folded = |text: &str| {
            String::from_iter(text.to_lowercase().nfd().filter(|&it| !is_combining_mark(it)))
        };
        let text = folded(&format!("{name} {kind} {summary} {}", authors.join(" ")));
        folded(words).split_whitespace().all(|word| text.contains(word))
    }
}

/// The greatest version, and a pre-release only if there is no other.
pub(super) fn newest(entries: impl IntoIterator<Item = IndexEntry>) -> Option<IndexEntry> {
    entries.into_iter().max_by_key(|entry| (entry.version.pre.is_empty(), entry.version.clone()))
}

impl PluginHost {
    /// The addresses of the user's indexes.
    pub fn indexes(&self) -> Result<Vec<String>, Error> {
        Ok(stored::load::<IndexesFile>(&self.indexes_path()?)?.indexes)
    }

    /// Adds an index, once it has been read, and gives its address in full.
    pub fn add_index(&self, address: &str) -> Result<String, Error> {
        let (address, mut indexes) = (normalised(address)?, self.indexes()?);
        Store::open(&address)?.entries()?;
        indexes.extend((!indexes.contains(&address)).then(|| address.clone()));
        stored::store(&self.indexes_path()?, &IndexesFile { indexes }).map(|()| address)
    }

    /// Forgets an index. The plug-ins that came from it stay.
    pub fn remove_index(&self, address: &str) -> Result<(), Error> {
        let (address, mut indexes) = (normalised(address)?, self.indexes()?);
        let place = indexes.iter().position(|it| *it == address);
        indexes.remove(place.ok_or_else(|| Error::address(address, "it is none of your indexes"))?);
        stored::store(&self.indexes_path()?, &IndexesFile { indexes })
    }

    /// Reads every index. Gives what they offer, by name, and why any could not be read.
    pub fn listings(&self) -> Result<(Vec<Listing>, Vec<Error>), Error> {
        let (indexes, mut listings, mut faults) = (self.indexes()?, Vec::new(), Vec::new());
        if indexes.is_empty() {
            return Err(Error::NoIndex);
        }
        for index in indexes {
            let mut versions = BTreeMap::<_, Vec<_>>::new();
            let entries = Store::open(&index).and_then(|store| store.entries());
            for entry in entries.map_err(|fault| faults.push(fault)).unwrap_or_default() {
                versions.entry(entry.name.clone()).or_default().push(entry);
            }
            for entry in versions.into_values().filter_map(newest) {
                listings.push(self.listing(entry, &index)?);
            }
        }
        listings.sort_by(|a, b| a.entry.name.cmp(&b.entry.name));
        Ok((listings, faults))
    }

    fn listing(&self, entry: IndexEntry, index: &str) -> Result<Listing, Error> {
        let old = self
            .installation(&entry.name)?
            .filter(|it| it.receipt.is_index && it.receipt.from == index);
        let is_inherited =
            old.as_ref().is_some_and(|old| old.covers(&entry.changes, Some(&entry.key)));
        Ok(Listing {
            installed: old.and_then(|old| old.plugin?.manifest().version.as_ref()?.parse().ok()),
            needs_consent: ChangeKind::guarded_among(&entry.changes).filter(|_| !is_inherited),
            index: index.into(),
            entry,
        })
    }

    fn indexes_path(&self) -> Result<PathBuf, Error> {
        Ok(self.data()?.join("indexes.json"))
    }
}
