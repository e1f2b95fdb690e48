//! Which strangers' plug-ins the user has let change more than positions and bends.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::{fs, io};

use serde::{Deserialize, Serialize};

use crate::host::replace_file;
use crate::{Error, Plugin, PluginHost, PluginOrigin};

const VERSION: u32 = 1;

#[derive(Default, Serialize, Deserialize)]
struct ConsentFile {
    skein: u32,
    /// The name of the plug-in that has each hash.
    #[serde(default)]
    allowed: BTreeMap<String, String>,
}

impl PluginHost {
    /// Whether the plug-in may run without `--allow`.
    pub fn has_consent(&self, plugin: &Plugin) -> Result<bool, Error> {
        if *plugin.origin() == PluginOrigin::Bundled
            || plugin.manifest().guarded_changes().is_none()
        {
            return Ok(true);
        }
        Ok(self.data.is_some() && self.record()?.allowed.contains_key(plugin.hash()))
    }

    /// Remembers that this very file may make the changes that it declares.
    pub fn consent(&self, plugin: &Plugin) -> Result<(), Error> {
        let mut record = self.record()?;
        record.allowed.insert(plugin.hash().into(), plugin.manifest().name.clone());
        self.store(record)
    }

    pub(crate) fn withdraw_consent(&self, name: &str) -> Result<(), Error> {
        let mut record = self.record()?;
        record.allowed.retain(|_, allowed| allowed != name);
        self.store(record)
    }

    fn record_path(&self) -> Result<PathBuf, Error> {
        Ok(self.data()?.join("consent.json"))
    }

    fn record(&self) -> Result<ConsentFile, Error> {
        let path = self.record_path()?;
        let bytes = match fs::read(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                return Ok(ConsentFile::default());
            }
            outcome => outcome.map_err(Error::at(&path))?,
        };
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes);
        let refuse = |cause: serde_json::Error| Error::file(&path, cause);
        let json: serde_json::Value = serde_json::from_slice(bytes).map_err(refuse)?;
        match json["skein"].as_u64() {
            Some(newer) if newer > VERSION.into() => Err(Error::file(
                &path,
                format!("it is of version {newer}, which needs a newer Skein"),
            )),
            _ => ConsentFile::deserialize(json).map_err(refuse),
        }
    }

    fn store(&self, record: ConsentFile) -> Result<(), Error> {
        let path = self.record_path()?;
        let json = serde_json::to_vec_pretty(&ConsentFile { skein: VERSION, ..record });
        let json = json.map_err(|cause| Error::file(&path, cause))?;
        replace_file(&path, &[&json, b"\n"]).map_err(Error::at(&path))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_stored_form_opens_and_a_newer_one_is_refused_by_name() {
        let folder = tempfile::tempdir().unwrap();
        let host = PluginHost { data: Some(folder.path().into()), ..PluginHost::for_user() };
        let sample = include_str!("../../../tests/samples/consent-1.json");
        fs::write(host.record_path().unwrap(), sample).unwrap();
        assert_eq!(Vec::from_iter(host.record().unwrap().allowed.into_values()), ["helix"]);

        fs::write(host.record_path().unwrap(), r#"{"skein": 2, "allowed": []}"#).unwrap();
        assert!(host.record().err().unwrap().to_string().contains("version 2"));
    }
}
