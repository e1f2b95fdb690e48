//! The JSON files of plug-ins' bookkeeping, each of which has its version under the key `skein`.

use std::path::Path;
use std::{fs, io};

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::error::Error;
use crate::private_file::replace_file;
use crate::text;

const VERSION: u64 = 1;

#[derive(Serialize)]
struct Versioned<'a, T> {
    skein: u64,
    #[serde(flatten)]
    contents: &'a T,
}

pub(crate) fn parse<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, String> {
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let explain = |cause: serde_json::Error| text::line(&cause.to_string());
    match serde_json::from_slice::<serde_json::Value>(bytes).map_err(explain)?["skein"].as_u64() {
        Some(VERSION) => serde_json::from_slice(bytes).map_err(explain),
        Some(newer) if newer > VERSION => {
            Err(format!("it is of version {newer}, which needs a newer Skein"))
        }
        _ => Err(format!("it must have \"skein\": {VERSION}")),
    }
}

pub(crate) fn to_bytes(contents: &impl Serialize) -> io::Result<Vec<u8>> {
    Ok((serde_json::to_string_pretty(&Versioned { skein: VERSION, contents })? + "\n").into())
}

/// What a file holds, or the default if there is none.
pub(crate) fn load<T: DeserializeOwned + Default>(path: &Path) -> Result<T, Error> {
    match fs::read(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(T::default()),
        bytes => parse(&bytes.map_err(Error::at(path))?).map_err(|cause| Error::file(path, cause)),
    }
}

/// Writes a file that only the user can read.
pub(crate) fn store(path: &Path, contents: &impl Serialize) -> Result<(), Error> {
    to_bytes(contents).and_then(|bytes| replace_file(path, &[&bytes])).map_err(Error::at(path))
}
