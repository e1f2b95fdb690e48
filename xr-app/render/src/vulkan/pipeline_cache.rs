//! The driver's compiled pipelines, kept on disk between runs.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ash::vk;

use super::device::Device;
use super::owned::Owned;
use crate::Result;

/// A cache grows with each version of the shaders, so one that is larger than this starts afresh.
const MAX_BYTES: usize = 32 << 20;

pub(super) struct PipelineCache {
    pub handle: Owned<vk::PipelineCache>,
    path: Option<PathBuf>,
    /// The checksum of what the file holds.
    saved: Option<u32>,
}

impl PipelineCache {
    /// The cache that this driver left in `folder`, or an empty one.
    pub fn open(device: &Arc<Device>, folder: Option<&Path>) -> Result<Self> {
        let it = &device.adapter.properties;
        let uuid = u128::from_be_bytes(it.pipeline_cache_uuid);
        let name =
            format!("{:x}-{:x}-{:x}-{uuid:x}", it.vendor_id, it.device_id, it.driver_version);
        let path = folder.map(|folder| folder.join(name));
        let file = path.as_ref().and_then(|path| std::fs::read(path).ok()).unwrap_or_default();
        let data = verified(&file);
        let info = vk::PipelineCacheCreateInfo::default().initial_data(data.unwrap_or_default());
        // SAFETY: the data is what this driver gave, as the file's name and its checksum show.
        let handle = unsafe { Owned::new(device, device.raw.create_pipeline_cache(&info, None)?) };
        Ok(Self { handle, path, saved: data.map(crc32fast::hash) })
    }

    /// Writes the file if the driver has added to the cache. A failure costs only time in the next run.
    pub fn save(&mut self) {
        let Some(path) = &self.path else { return };
        // SAFETY: the cache is this device's.
        let data =
            unsafe { self.handle.device().raw.get_pipeline_cache_data(self.handle.handle()) };
        let Ok(data) = data else { return };
        let checksum = crc32fast::hash(&data);
        if self.saved.replace(checksum) != Some(checksum)
            && let Err(error) = write(path, &[&checksum.to_le_bytes(), &data[..]].concat())
        {
            tracing::debug!("{} cannot be written: {error}", path.display());
        }
    }
}

/// The data after a file's checksum, if it is whole. Drivers crash on data that is not.
fn verified(file: &[u8]) -> Option<&[u8]> {
    let (checksum, data) = file.split_first_chunk()?;
    (data.len() <= MAX_BYTES && u32::from_le_bytes(*checksum) == crc32fast::hash(data))
        .then_some(data)
}

/// Another process may be reading the file, so it is replaced whole.
fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let folder = path.parent().unwrap_or(path);
    std::fs::create_dir_all(folder)?;
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(bytes)?;
    Ok(file.persist(path).map(drop)?)
}
