//! The errors between Skein and a headset.

use openxr::sys;

const GET_LOADER: &str = if cfg!(windows) {
    "Put `openxr_loader.dll`, from the Khronos OpenXR SDK's releases, beside `skein.exe`"
} else {
    "On Debian, `apt install libopenxr-loader1`"
};

/// Why there is no headset to use.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs, reason = "the messages say it")]
pub enum Error {
    #[error("the OpenXR loader is missing. {GET_LOADER}")]
    NoLoader,
    #[error(
        "no OpenXR runtime is set up. Install SteamVR, Quest Link or Monado and make it the active \
         runtime, or name its manifest in XR_RUNTIME_JSON"
    )]
    NoRuntime,
    #[error(
        "the OpenXR runtime does not answer. Start it: SteamVR, Quest Link or `monado-service`"
    )]
    NotRunning,
    #[error("{0} has no headset. Connect one and switch it on")]
    NoHeadset(String),
    #[error(
        "the OpenXR runtime lacks {extension}, which Skein needs {purpose}. SteamVR and Monado have it"
    )]
    Lacks { extension: &'static str, purpose: &'static str },
    #[error("the OpenXR runtime offers no picture format that Skein can draw in")]
    NoFormat,
    #[error("the OpenXR runtime has gone")]
    Lost,
    #[error("OpenXR failed: {0}")]
    OpenXr(sys::Result),
    #[error(transparent)]
    Render(#[from] skein_render::Error),
}

impl From<sys::Result> for Error {
    fn from(code: sys::Result) -> Self {
        match code {
            sys::Result::ERROR_INSTANCE_LOST | sys::Result::ERROR_SESSION_LOST => Self::Lost,
            _ => Self::OpenXr(code),
        }
    }
}

/// The result of a call to OpenXR.
pub type Result<T> = std::result::Result<T, Error>;
