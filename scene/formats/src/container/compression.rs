//! gzip, bzip2, xz and zstd, each known by how it begins.

use std::io::{self, Read};

use bzip2::bufread::MultiBzDecoder;
use flate2::bufread::MultiGzDecoder;
use lzma_rust2::XzReader;
use ruzstd::decoding::StreamingDecoder;
use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};

use crate::error::{Error, Fault, Parsed};
use crate::limits;
use crate::source::{File, append_within};

/// Browsers and servers between them sometimes compress a file twice.
const MAX_LAYERS: usize = 2;
/// The memory that xz may take for its dictionary. `xz -9` needs a quarter of it.
const XZ_MEMORY_KIB: u32 = 256 << 10;

/// How many more bytes may come out of one file, through all its layers and members.
pub struct Budget(u64);

impl Default for Budget {
    fn default() -> Self {
        Self(limits::BYTES)
    }
}

impl Budget {
    pub fn charge(&mut self, bytes: usize) -> Parsed {
        self.0 = self.0.checked_sub(bytes as u64).ok_or_else(too_large)?;
        Ok(())
    }

    /// Adds all that a decoder gives to `bytes`. `what` names its kind of data in a message.
    pub fn read(&mut self, decoder: impl Read, what: &str, bytes: &mut Vec<u8>) -> Parsed {
        let start = bytes.len();
        append_within(decoder, bytes, start as u64 + self.0)
            .map_err(|error| damaged(what, error))?;
        self.charge(bytes.len() - start)
    }
}

fn too_large() -> Fault {
    Fault::new(format_args!(
        "once decompressed it is larger than the limit of {} GiB",
        limits::BYTES >> 30
    ))
}

pub fn damaged(what: &str, error: impl std::fmt::Display) -> Fault {
    Fault::new(format_args!("its {what} data is damaged or cut short: {error}"))
}

/// The file without its compression, if it has any.
pub fn decompress(mut file: File, budget: &mut Budget) -> Result<File, Error> {
    for _ in 0..MAX_LAYERS {
        let (packed, mut plain) = (file.bytes.as_slice(), Vec::new());
        match packed {
            [0x1f, 0x8b, ..] => budget.read(MultiGzDecoder::new(packed), "gzip", &mut plain),
            [b'B', b'Z', b'h', _, b'1', b'A', b'Y', b'&', ..] | [b'B', b'Z', b'h', _, 0x17, ..] => {
                budget.read(MultiBzDecoder::new(packed), "bzip2", &mut plain)
            }
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => {
                budget.read(XzReader::new_mem_limit(packed, true, XZ_MEMORY_KIB), "xz", &mut plain)
            }
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
                zstd_frames(packed, budget, &mut plain)
            }
            _ => break,
        }
        .map_err(|fault| fault.locate(&file.name, ""))?;
        plain.shrink_to_fit();
        file.bytes = plain;
    }
    Ok(file)
}

/// The decoder stops after one frame, and leaves comparing the checksum to its caller.
fn zstd_frames(mut packed: &[u8], budget: &mut Budget, plain: &mut Vec<u8>) -> Parsed {
    while !packed.is_empty() {
        let skipped = match StreamingDecoder::new(&mut packed) {
            Ok(mut frame) => {
                budget.read(&mut frame, "zstd", plain)?;
                let stored = frame.decoder.get_checksum_from_data();
                if stored.is_some() && stored != frame.decoder.get_calculated_checksum() {
                    return Err(damaged("zstd", "the checksum is wrong"));
                }
                0
            }
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length,
                ..
            })) => length,
            Err(error) => return Err(damaged("zstd", error)),
        };
        let rest = packed.get(skipped as usize..);
        packed = rest.ok_or_else(|| damaged("zstd", io::ErrorKind::UnexpectedEof))?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn all_layers_share_one_budget() {
        let gzip = |plain: &[u8]| {
            let mut encoder = flate2::write::GzEncoder::new(Vec::new(), Default::default());
            encoder.write_all(plain).unwrap();
            encoder.finish().unwrap()
        };
        let size = |bytes: Vec<u8>| {
            let file = decompress(File { name: "a".into(), bytes }, &mut Budget(300_000));
            file.map(|file| file.bytes.len()).map_err(|error| error.cause)
        };
        let member = gzip(&[b' '; 100_000]);
        assert_eq!(size(member.repeat(3)), Ok(300_000));
        assert!(size(member.repeat(4)).unwrap_err().contains("larger than the limit"));
        assert!(size(gzip(&member.repeat(3))).unwrap_err().contains("larger than the limit"));
        assert!(size(member[..member.len() - 5].to_vec()).unwrap_err().contains("cut short"));
    }
}
