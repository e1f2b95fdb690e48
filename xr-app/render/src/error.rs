//! What can go wrong between Skein and the GPU.

use ash::vk;

const INSTALL: &str = if cfg!(target_os = "linux") {
    "Install your GPU's Vulkan driver; on Debian, `apt install libvulkan1 mesa-vulkan-drivers`"
} else {
    "Install or update the driver from your GPU's maker"
};

/// Why nothing could be drawn.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs, reason = "the messages say it")]
pub enum Error {
    #[error("the Vulkan loader is missing ({0}). {INSTALL}")]
    NoLoader(String),
    #[error("no Vulkan driver was found. {INSTALL}")]
    NoDriver,
    #[error("no GPU here has Vulkan 1.3 (found: {0}). {INSTALL}")]
    TooOld(String),
    #[error(
        "SKEIN_VALIDATE is set, but the Vulkan validation layer is missing. \
         On Debian, `apt install vulkan-validationlayers`"
    )]
    NoValidation,
    #[error("there is no GPU {wanted:?}; this machine has {found}")]
    NoSuchGpu { wanted: String, found: String },
    #[error("no GPU can show anything in this window (tried: {0})")]
    CannotPresent(String),
    #[error("a picture of {} × {} pixels is not within this GPU's 1 to {max} a side", .size[0], .size[1])]
    PictureSize { size: [u32; 2], max: u32 },
    #[error("one computer cannot draw so many screens in a frame")]
    TooManyScreens,
    #[error("the drawing needs a buffer of {} MiB, and this GPU allows {}", .bytes >> 20, .max >> 20)]
    DrawingTooLarge { bytes: u64, max: u64 },
    #[error("the drawing has {count} vertices or pieces of edges, and at most {max} can be drawn")]
    TooManyElements { count: usize, max: usize },
    #[error("the GPU has no memory left: {0}")]
    Memory(#[from] gpu_allocator::AllocationError),
    #[error("the model cannot be read: {0}")]
    Model(String),
    /// Whoever supplies the device, such as an OpenXR runtime, refused.
    #[error("{0}")]
    Factory(String),
    #[error("Vulkan failed: {0}")]
    Vulkan(#[from] vk::Result),
}

impl Error {
    /// Whether the device or a window's surface has gone, as after a driver's reset, so that a new one may work.
    pub fn is_loss(&self) -> bool {
        matches!(
            self,
            Self::Vulkan(vk::Result::ERROR_DEVICE_LOST | vk::Result::ERROR_SURFACE_LOST_KHR)
        )
    }
}

/// The result of a call to the GPU.
pub type Result<T> = std::result::Result<T, Error>;
