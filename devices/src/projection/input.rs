//! What the readers of warps and maps share: their limit, and their faults.

use std::io::Read;

/// No larger file is read, nor any larger part of an MPCDI file.
pub(crate) const MAX_BYTES: u64 = 256 << 20;

/// A cause, and perhaps its line.
pub(crate) type Fault = (Option<usize>, String);

/// What says that it has this `length` may have more.
pub fn read_within_limit(source: impl Read, length: u64) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    if length <= MAX_BYTES {
        source.take(MAX_BYTES + 1).read_to_end(&mut bytes).map_err(|it| it.to_string())?;
    }
    match length.max(bytes.len() as u64) > MAX_BYTES {
        true => Err(format!("it passes the limit of {} MiB", MAX_BYTES >> 20)),
        false => Ok(bytes),
    }
}
