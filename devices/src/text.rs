//! Text files as editors and shells on any system save them.

use std::fs;
use std::path::Path;

use crate::FileError;

/// The text of a file.
pub(crate) fn read(path: &Path) -> Result<String, FileError> {
    let bytes = fs::read(path).map_err(|error| FileError::new(path, None, error))?;
    Ok(decode(&bytes))
}

/// The text of a file's bytes.
pub(crate) fn decode(bytes: &[u8]) -> String {
    skein_text::decode(bytes, None).0.into_owned()
}

/// The bytes that hexadecimal numbers between spaces stand for.
#[cfg(test)]
pub(crate) fn hex(text: &str) -> Vec<u8> {
    text.split_whitespace().map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect()
}
