//! From a path to bytes, and from bytes to text.

use std::borrow::Cow;
use std::fs;
use std::io::{self, Read};
use std::path::Path;

use skein_text::{Encoding, UTF_8};

use crate::error::{Error, Fault, Parsed, quote};
use crate::{dot, limits, xml};

/// The path that stands for standard input or output.
pub const STANDARD: &str = "-";
/// The extensions that only say how a file is compressed.
pub const COMPRESSIONS: [&str; 4] = ["gz", "bz2", "xz", "zst"];
/// How the native writer begins a file.
const SIGNATURE: &str = r#"{"skein":"#;
/// How far into a file its declaration of an encoding is looked for.
const DECLARATION_BYTES: usize = 4096;

/// A file, or a member of an archive.
pub struct File {
    /// The name in messages.
    pub name: String,
    pub bytes: Vec<u8>,
}

/// The text of a file, of a member of an archive, or of a sheet.
pub struct Source {
    /// The name in messages.
    pub name: String,
    /// The member's or the sheet's own name within an archive or a workbook.
    pub member: Option<String>,
    /// In lower case, and past any that names a compression.
    pub extension: String,
    /// Without a byte order mark, and with `\n` for every line end.
    pub text: String,
    /// Says which encoding was assumed, if it had to be guessed.
    pub warning: Option<String>,
}

/// Whether a path ends in this extension, in any case.
pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case(extension))
}

/// A path without the extension of its compression, if it has one: `net.mtx` for `net.mtx.gz`.
pub fn without_compression(path: &Path) -> std::path::PathBuf {
    let is_compressed = COMPRESSIONS.iter().any(|extension| has_extension(path, extension));
    if is_compressed { path.with_extension("") } else { path.into() }
}

/// A path's extension in lower case, looking past those of compression.
pub fn extension(path: &Path) -> String {
    let last = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    match path.file_stem() {
        Some(stem) if COMPRESSIONS.contains(&last.as_str()) => extension(Path::new(stem)),
        _ => last,
    }
}

impl File {
    /// Reads a whole file. The path `-` is standard input.
    pub fn load(path: &Path) -> Result<Self, Error> {
        let (name, bytes) = if path == STANDARD {
            ("standard input".to_owned(), read_all(io::stdin().lock(), 0))
        } else {
            let bytes =
                fs::File::open(path).and_then(|file| read_all(&file, file.metadata()?.len()));
            (path.display().to_string(), bytes)
        };
        match bytes {
            Ok(bytes) => Ok(Self { name, bytes }),
            Err(error) if error.kind() == io::ErrorKind::FileTooLarge => {
                Err(Error::new(name, error))
            }
            Err(error) => Err(Error::new(name, format_args!("cannot read it: {error}"))),
        }
    }

    /// The file's text, in the encoding of this WHATWG label if there is one.
    pub fn decode(self, label: Option<&str>) -> Result<Source, Error> {
        let Self { name, bytes } = self;
        let (text, guessed) = decode(bytes, label).map_err(|fault| fault.locate(&name, ""))?;
        let warning = guessed.map(Encoding::name).map(|guessed| {
            format!("{name}: the text is not UTF-8, and was read as {guessed}; --encoding names another encoding")
        });
        Ok(Source { extension: extension(Path::new(&name)), name, member: None, text, warning })
    }
}

/// `size` is what the file system says, which is 0 for a pipe.
fn read_all(mut reader: impl Read, size: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.by_ref().take(SIGNATURE.len() as u64).read_to_end(&mut bytes)?;
    let limit = if bytes == SIGNATURE.as_bytes() { limits::DRAWING_BYTES } else { limits::BYTES };
    if size <= limit {
        bytes.try_reserve_exact(size as usize + 1)?;
        if append_within(reader, &mut bytes, limit)? {
            return Ok(bytes);
        }
    }
    let cause = format!("it is larger than the limit of {} GiB", limit >> 30);
    Err(io::Error::new(io::ErrorKind::FileTooLarge, cause))
}

/// Reads to the end, and says whether `bytes` stayed within the limit. Unlike `read_to_end`, it
/// never reserves more than that.
pub fn append_within(mut reader: impl Read, bytes: &mut Vec<u8>, limit: u64) -> io::Result<bool> {
    while bytes.len() as u64 <= limit {
        let left = (limit + 1) as usize - bytes.len();
        if bytes.len() == bytes.capacity() {
            bytes.try_reserve_exact((bytes.len() / 2).max(1 << 16).min(left))?;
        }
        let room = left.min(bytes.capacity() - bytes.len());
        if reader.by_ref().take(room as u64).read_to_end(bytes)? < room {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The text, and its encoding if that is a guess.
fn decode(mut bytes: Vec<u8>, label: Option<&str>) -> Parsed<(String, Option<&'static Encoding>)> {
    let named =
        match label {
            Some(label) => Some(Encoding::for_label(label.as_bytes()).ok_or_else(|| {
                Fault::new(format_args!("--encoding {} is not known", quote(label)))
            })?),
            None => declared_encoding(&bytes),
        };
    if bytes.len() > limits::LEGACY_TEXT_BYTES && Encoding::utf8_valid_up_to(&bytes) < bytes.len() {
        let limit = limits::LEGACY_TEXT_BYTES >> 20;
        return Err(Fault::new(format_args!(
            "it passes the limit of {limit} MiB for text that is not UTF-8"
        )));
    }
    let (text, encoding, is_malformed) = skein_text::decode(&bytes, named);
    // DOS ended a text file with Control-Z, and some editors add a second byte order mark.
    let inner = text.trim_start_matches('\u{feff}').trim_end_matches(['\x1a', '\0']);
    check_text(inner, encoding, is_malformed)?;
    let is_guess = named.is_none() && encoding != UTF_8 && Encoding::for_bom(&bytes).is_none();

    // The text of a large file takes the place of its bytes, rather than lying beside them.
    let (length, buffer) =
        (inner.len(), if matches!(text, Cow::Owned(_)) { text.as_ptr() } else { bytes.as_ptr() });
    let start = inner.as_ptr().addr() - buffer.addr();
    let has_returns = inner.contains('\r');
    if let Cow::Owned(text) = text {
        bytes = text.into_bytes();
    }
    bytes.drain(..start);
    bytes.truncate(length);
    if has_returns {
        unify_line_ends(&mut bytes);
    }
    Ok((String::from_utf8(bytes).map_err(Fault::new)?, is_guess.then_some(encoding)))
}

fn check_text(text: &str, encoding: &'static Encoding, is_malformed: bool) -> Parsed {
    // A stray NUL is part of some label. Runs of them, or one in the first line, are not text.
    let is_binary = |nul| encoding != UTF_8 || !text[..nul].contains('\n') || text.contains("\0\0");
    let cause = if text.find('\0').is_some_and(is_binary) {
        "this is binary data, not a graph in any format that Skein reads. If it is UTF-16 without a \
         byte order mark, say --encoding utf-16le; if it is UTF-32, save it as UTF-8"
            .to_owned()
    } else if is_malformed {
        let line = text.split('\u{fffd}').next().unwrap_or_default().matches('\n').count() + 1;
        format!("line {line} is not valid {}; --encoding names another encoding", encoding.name())
    } else if text.trim_ascii_start().is_empty() {
        "the file is empty".to_owned()
    } else {
        return Ok(());
    };
    Err(Fault::new(cause))
}

/// The encoding that XML's `encoding` or DOT's `charset` names.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(DECLARATION_BYTES)]);
    let label = xml::declared_encoding(&start).or_else(|| dot::declared_encoding(&start))?;
    // A declaration of UTF-16 that can be read as ASCII is wrong, and .NET writes it.
    Encoding::for_label(label.as_bytes()).map(Encoding::output_encoding)
}

fn unify_line_ends(bytes: &mut Vec<u8>) {
    let mut follows_return = false;
    bytes.retain_mut(|byte| {
        let is_second_half = follows_return && *byte == b'\n';
        follows_return = *byte == b'\r';
        if follows_return {
            *byte = b'\n';
        }
        !is_second_half
    });
}
