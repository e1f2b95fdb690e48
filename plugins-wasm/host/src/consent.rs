//! Which strangers' plug-ins the user has let change more than positions and bends.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::{Error, stored};

const FILE_NAME: &str = "consent.json";

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct ConsentFile {
    /// The name of the plug-in that has each hash.
    #[serde(default)]
    pub allowed: BTreeMap<String, String>,
}

impl ConsentFile {
    /// The consent that is kept in `folder`. Without the file, none has been given.
    pub fn load(folder: &Path) -> Result<Self, Error> {
        stored::load(&folder.join(FILE_NAME))
    }

    pub fn store(self, folder: &Path) -> Result<(), Error> {
        stored::store(&folder.join(FILE_NAME), &self)
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn the_stored_form_opens_and_a_newer_one_is_refused_by_name() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(FILE_NAME);
        fs::write(&path, include_str!("../../../tests/samples/consent-1.json")).unwrap();
        let allowed = ConsentFile::load(folder.path()).unwrap().allowed;
        assert_eq!(Vec::from_iter(allowed.into_values()), ["helix"]);

        fs::write(&path, r#"{"skein": 2, "allowed": []}"#).unwrap();
        assert!(ConsentFile::load(folder.path()).err().unwrap().to_string().contains("version 2"));
    }

    #[test]
    #[cfg(unix)]
    fn consent_and_its_folder_are_closed_to_other_users() {
        use std::os::unix::fs::PermissionsExt;
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(FILE_NAME);
        fs::write(&path, r#"{"skein": 1}"#).unwrap();
        for open in [folder.path(), &path] {
            fs::set_permissions(open, fs::Permissions::from_mode(0o775)).unwrap();
        }
        ConsentFile::load(folder.path()).unwrap().store(folder.path()).unwrap();
        let mode = |path: &Path| path.metadata().unwrap().permissions().mode() & 0o777;
        assert_eq!([mode(folder.path()), mode(&path)], [0o700, 0o600]);
    }
}
