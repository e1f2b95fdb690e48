//! Text files as editors and shells on any system save them.

use std::fs;
use std::path::Path;

use crate::FileError;

/// The text of a file.
pub(crate) fn read(path: &Path) -> Result<String, FileError> {
    let bytes = fs::read(path).map_err(|error| FileError::new(path, None, error))?;
    Ok(decode(&bytes))
}

/// Whether a file that starts with these bytes is in UTF-16, as PowerShell's `>` writes.
pub(crate) fn is_utf16(start: &[u8]) -> bool {
    matches!(start, [0xff, 0xfe, ..] | [0xfe, 0xff, ..])
}

/// UTF-8 or UTF-16 without its byte order mark, or else Latin-1.
pub(crate) fn decode(bytes: &[u8]) -> String {
    if is_utf16(bytes) {
        let unit = if bytes[0] == 0xff { u16::from_le_bytes } else { u16::from_be_bytes };
        let units: Vec<u16> = bytes[2..].as_chunks().0.iter().map(|&pair| unit(pair)).collect();
        return String::from_utf16_lossy(&units);
    }
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    match str::from_utf8(bytes) {
        Ok(text) => text.to_owned(),
        Err(_) => bytes.iter().map(|&byte| char::from(byte)).collect(),
    }
}

/// The bytes that hexadecimal numbers between spaces stand for.
#[cfg(test)]
pub(crate) fn hex(text: &str) -> Vec<u8> {
    text.split_whitespace().map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect()
}
