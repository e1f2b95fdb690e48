//! Reading a plug-in's file.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::{Error, Plugin, PluginOrigin};

/// A Python plug-in, with its interpreter, takes a tenth of this.
const MAX_BYTES: u64 = 200 << 20;

impl Plugin {
    /// Reads a stranger's plug-in.
    pub fn read(path: &Path) -> Result<Self, Error> {
        let mut bytes = Vec::new();
        let file = File::open(path).map_err(Error::at(path))?;
        file.take(MAX_BYTES + 1).read_to_end(&mut bytes).map_err(Error::at(path))?;
        if bytes.len() as u64 > MAX_BYTES {
            return Err(Error::file(
                path,
                format!("a plug-in has at most {} MiB", MAX_BYTES >> 20),
            ));
        }
        let plugin = Self::from_file(bytes, path).map_err(|cause| Error::file(path, cause))?;
        let name = &plugin.manifest().name;
        if Self::is_bundled(name) && *plugin.origin() != PluginOrigin::Bundled {
            return Err(Error::file(path, Error::Bundled(name.clone())));
        }
        Ok(plugin)
    }
}
