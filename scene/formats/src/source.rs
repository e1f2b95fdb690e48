//! From a path to text: gzip, encodings and line ends.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::bufread::MultiGzDecoder;

use crate::error::{Parsed, quote};
use crate::{Error, Fault, ReadOptions, Sink, limits};

/// The path that stands for standard input or output.
pub const STANDARD: &str = "-";
/// How the native writer begins a file.
const SIGNATURE: &str = r#"{"skein":"#;
/// Gzipped contents that are longer than this are measured before they are kept.
const UNMEASURED: u64 = 128 << 20;

/// How files begin that hold no text, with what to do about them.
const PACKED: [(&[u8], &str); 6] = [
    (b"PK\x03\x04", "a zip archive or a workbook; unpack it, or save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "an old Excel workbook; save the sheet as CSV"),
    (b"BZh91AY", "packed with bzip2; unpack it first"),
    (b"\xfd7zXZ", "packed with xz; unpack it first"),
    (b"\x28\xb5\x2f\xfd", "packed with zstd; unpack it first"),
    (b"%PDF-", "a PDF document, not a graph"),
];

/// A file's name in messages, and its bytes.
pub fn load(path: &Path) -> Result<(String, Vec<u8>), Error> {
    let (mut bytes, mut limit) = (Vec::new(), limits::BYTES);
    let (name, size) = if path == STANDARD {
        let size = io::stdin().lock().take(limits::BYTES + 1).read_to_end(&mut bytes);
        ("standard input".to_owned(), size.map(|size| size as u64))
    } else {
        let size = File::open(path).and_then(|file| {
            (&file).take(SIGNATURE.len() as u64).read_to_end(&mut bytes)?;
            if bytes == SIGNATURE.as_bytes() {
                limit = limits::DRAWING_BYTES;
            }
            let size = file.metadata()?.len();
            if size > limit {
                return Ok(size);
            }
            bytes.try_reserve_exact(size as usize + 1)?;
            file.take(limit).read_to_end(&mut bytes).map(|_| bytes.len() as u64)
        });
        (path.display().to_string(), size)
    };
    match size {
        Ok(size) if size > limit => Err(Error::new(name, too_large("it is", limit))),
        Ok(_) => Ok((name, bytes)),
        Err(error) => Err(Error::new(name, format_args!("cannot read it: {error}"))),
    }
}

fn too_large(subject: &str, limit: u64) -> String {
    format!("{subject} larger than the limit of {} GiB", limit >> 30)
}

/// A file's text, without a byte order mark and with `\n` for every line end.
pub fn decode<'a>(bytes: &'a [u8], options: &ReadOptions, sink: &mut Sink) -> Parsed<Cow<'a, str>> {
    let mut bytes = Cow::Borrowed(bytes);
    // Browsers and servers between them sometimes gzip a file twice.
    for _ in 0..2 {
        if bytes.starts_with(&[0x1f, 0x8b]) {
            bytes = Cow::Owned(gunzip(&bytes, UNMEASURED, limits::BYTES)?);
        }
    }
    if let Some((_, what)) = PACKED.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(Fault::new(format_args!("this is {what}")));
    }
    let mut text = match (transcode(&bytes, options, sink)?, bytes) {
        (Some(text), _) => Cow::Owned(text),
        (None, Cow::Borrowed(bytes)) => Cow::Borrowed(str::from_utf8(bytes).map_err(Fault::new)?),
        (None, Cow::Owned(bytes)) => Cow::Owned(String::from_utf8(bytes).map_err(Fault::new)?),
    };
    // DOS ended a text file with Control-Z.
    let inner = text.trim_start_matches('\u{feff}').trim_end_matches(['\x1a', '\0']);
    // A stray NUL is part of some label. Runs of them, or one in the first line, are not text.
    let is_binary = |nul| !inner[..nul].contains('\n') || inner.contains("\0\0");
    if inner.find('\0').is_some_and(is_binary) {
        return Err(Fault::new("this is binary data, not a graph in any format that Skein reads"));
    } else if inner.trim().is_empty() {
        return Err(Fault::new("the file is empty"));
    } else if inner.contains('\r') {
        text = Cow::Owned(inner.replace("\r\n", "\n").replace('\r', "\n"));
    } else if inner.len() != text.len() {
        text = Cow::Owned(inner.to_owned());
    }
    sink.allow_for(&text);
    Ok(text)
}

fn gunzip(packed: &[u8], unmeasured: u64, limit: u64) -> Parsed<Vec<u8>> {
    let broken = |error| Fault::new(format_args!("its gzip data is damaged or cut short: {error}"));
    let (mut decoder, mut bytes) = (MultiGzDecoder::new(packed), Vec::new());
    (&mut decoder).take(unmeasured).read_to_end(&mut bytes).map_err(broken)?;
    let mut rest = decoder.take(limit + 1 - unmeasured);
    let size = io::copy(&mut rest, &mut io::sink()).map_err(broken)? + bytes.len() as u64;
    if size > limit {
        return Err(Fault::new(too_large("once decompressed it is", limit)));
    } else if size > unmeasured {
        bytes = Vec::with_capacity(size as usize + 1);
        MultiGzDecoder::new(packed).read_to_end(&mut bytes).map_err(broken)?;
    }
    Ok(bytes)
}

/// The text, or `None` if the bytes are UTF-8 already.
fn transcode(bytes: &[u8], options: &ReadOptions, sink: &mut Sink) -> Parsed<Option<String>> {
    let encoding = if let Some(label) = &options.encoding {
        Encoding::for_label(label.as_bytes())
            .ok_or_else(|| Fault::new(format_args!("--encoding {} is not known", quote(label))))?
    } else if bytes.starts_with(b"\xff\xfe\0\0") {
        return utf32(bytes, u32::from_le_bytes).map(Some);
    } else if bytes.starts_with(b"\0\0\xfe\xff") {
        return utf32(bytes, u32::from_be_bytes).map(Some);
    } else if let Some(encoding) = utf16(bytes) {
        encoding
    } else if str::from_utf8(bytes).is_ok() {
        return Ok(None);
    } else if let Some(encoding) = declared(bytes).filter(|&encoding| encoding != UTF_8) {
        encoding
    } else {
        sink.warn(Fault::new(
            "not all of the text is UTF-8, so the rest was read as Latin-1 (Windows-1252); \
             --encoding names another encoding",
        ));
        return Ok(Some(latin1(bytes)));
    };
    match encoding.decode(bytes) {
        (text, _, false) => Ok(Some(text.into_owned())),
        (_, used, true) => Err(Fault::new(format_args!(
            "the text is not valid {}; --encoding names another encoding",
            used.name()
        ))),
    }
}

/// UTF-16 shows in a byte order mark, or in the zero byte that ASCII characters have in it.
fn utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return (encoding != UTF_8).then_some(encoding);
    }
    let start = &bytes[..bytes.len().min(512)];
    let zeros = |side| start.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    let sides = [(zeros(1), zeros(0), UTF_16LE), (zeros(0), zeros(1), UTF_16BE)];
    let found = sides.into_iter().find(|&(high, low, _)| high > start.len() / 16 && high > 4 * low);
    found.map(|(_, _, encoding)| encoding)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Parsed<String> {
    let (units, rest) = bytes.as_chunks();
    let text: Option<String> = units.iter().map(|&bytes| char::from_u32(unit(bytes))).collect();
    text.filter(|_| rest.is_empty()).ok_or_else(|| Fault::new("the text is not valid UTF-32"))
}

/// What XML's `encoding` or DOT's `charset` names, if ASCII is part of it.
fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(512)]);
    let (_, rest) = start.split_once("encoding").or_else(|| start.split_once("charset"))?;
    let rest = rest.trim_start().strip_prefix('=')?.trim_start_matches([' ', '"', '\'']);
    let label = rest.split(|c: char| !c.is_ascii_alphanumeric() && c != '-' && c != '_').next()?;
    Encoding::for_label(label.as_bytes()).filter(|encoding| encoding.is_ascii_compatible())
}

/// A file that is mostly UTF-8 stays so, apart from its stray bytes.
fn latin1(bytes: &[u8]) -> String {
    let decode = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let (mut wide, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        wide += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        stray += chunk.invalid().len();
    }
    if wide < stray && Encoding::for_bom(bytes).is_none() {
        return decode(bytes).into_owned();
    }
    bytes.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), decode(chunk.invalid())]).collect()
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use flate2::Compression;
    use flate2::write::GzEncoder;

    use super::*;

    #[test]
    fn gzip_is_measured_and_checked() {
        let mut member = GzEncoder::new(Vec::new(), Compression::default());
        member.write_all(&[b' '; 1000]).unwrap();
        let member = member.finish().unwrap();
        let unpack =
            |packed: &[u8]| gunzip(packed, 1500, 3000).map_err(|fault| fault.locate("a", "").cause);
        for count in 1..=3 {
            assert_eq!(unpack(&member.repeat(count)).unwrap(), vec![b' '; 1000 * count]);
        }
        assert!(unpack(&member.repeat(4)).unwrap_err().contains("larger than the limit"));
        assert!(unpack(&member[..member.len() - 5]).unwrap_err().contains("cut short"));
    }
}
