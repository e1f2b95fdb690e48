//! What holds for every GPU that the process opens.

use std::path::PathBuf;
use std::sync::OnceLock;

static OPTIONS: OnceLock<GpuOptions> = OnceLock::new();

/// The user's choices, for all displays and exports alike.
#[derive(Debug, Default)]
pub struct GpuOptions {
    /// A part of the name of the GPU to use, or its number. A headset's runtime chooses its own.
    pub name: Option<String>,
    /// Where compiled pipelines are kept between runs.
    pub cache_folder: Option<PathBuf>,
}

impl GpuOptions {
    /// Makes these the process's options. It has no effect once a GPU has been opened.
    pub fn install(self) {
        OPTIONS.get_or_init(|| self);
    }

    pub(super) fn get() -> &'static Self {
        OPTIONS.get_or_init(Self::default)
    }
}

/// Whether `SKEIN_VALIDATE` asks for the validation layers. This crate's tests always have them.
pub fn is_validating() -> bool {
    cfg!(test) || std::env::var_os("SKEIN_VALIDATE").is_some_and(|value| value != "0")
}
