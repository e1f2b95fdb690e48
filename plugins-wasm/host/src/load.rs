//! Reading a plug-in's file.

use std::fs::File;
use std::path::Path;

use crate::bounded::read_up_to;
use crate::error::Error;
use crate::manifest::PluginKind;
use crate::package::{MAX_BYTES, Plugin, PluginOrigin};
use crate::python;

impl Plugin {
    /// Reads a stranger's plug-in. Python source that has no manifest is of the `presumed` kind.
    pub fn read(path: &Path, presumed: PluginKind) -> Result<Self, Error> {
        if python::is_source(path) {
            return python::Source::read(path, presumed)?.plugin(false);
        }
        Self::read_built(path)
    }

    pub(crate) fn read_built(path: &Path) -> Result<Self, Error> {
        let bytes = File::open(path)
            .and_then(|file| read_up_to(file, MAX_BYTES))
            .map_err(Error::at(path))?;
        Self::from_bytes(bytes, PluginOrigin::File(path.into()))
            .map_err(|cause| Error::file(path, cause))
    }
}
