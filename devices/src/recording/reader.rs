//! Reads a recording a line at a time.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::{Path, PathBuf};

use super::{RecordingEntry, line};
use crate::{FileError, InputFrame, text};

/// All the keys that Skein has ever put in a header.
const HEADER_KEYS: [&str; 5] = ["skein", "start", "graph", "actions", "simulated"];

/// Whether a file is a recording, and so may give way to a new one. That it reads as one is not
/// enough: so does any JSON that has an object on each line, such as a drawing or a table of events.
pub fn is_recording(path: &Path) -> bool {
    let mut entries = Reader::open(path).into_iter().flatten().map_while(Result::ok);
    entries.any(|entry| match entry {
        RecordingEntry::Header(header) => header
            .as_object()
            .is_some_and(|keys| keys.keys().all(|key| HEADER_KEYS.contains(&key.as_str()))),
        RecordingEntry::Frame(frame) => frame != InputFrame { t: frame.t, ..InputFrame::default() },
        RecordingEntry::Note(_) => false,
    })
}

/// The entries of a recording. It ends after the first error.
pub struct Reader {
    input: Box<dyn BufRead + Send>,
    path: PathBuf,
    line: usize,
}

impl Reader {
    /// Opens a file.
    pub fn open(path: &Path) -> Result<Self, FileError> {
        let open = || -> io::Result<Self> {
            let mut input = BufReader::new(File::open(path)?);
            // UTF-16, which PowerShell's `>` writes, cannot be split into lines before it is decoded.
            if skein_text::Encoding::for_bom(input.fill_buf()?).is_none() {
                return Ok(Self::new(input, path));
            }
            let mut bytes = Vec::new();
            input.read_to_end(&mut bytes)?;
            Ok(Self::new(Cursor::new(text::decode(&bytes)), path))
        };
        open().map_err(|error| FileError::new(path, None, error))
    }

    /// Reads `input`, which messages will call `path`.
    pub fn new(input: impl BufRead + Send + 'static, path: &Path) -> Self {
        Self { input: Box::new(input), path: path.to_owned(), line: 0 }
    }

    /// An error at the entry that was read last, for a note that the caller cannot use.
    pub fn error(&self, cause: impl std::fmt::Display) -> FileError {
        FileError::new(&self.path, Some(self.line), cause)
    }

    fn read(&mut self) -> Result<Option<RecordingEntry>, String> {
        let mut bytes = Vec::new();
        while bytes.trim_ascii().is_empty() {
            bytes.clear();
            self.line += 1;
            if self.input.read_until(b'\n', &mut bytes).map_err(|error| error.to_string())? == 0 {
                return Ok(None);
            }
        }
        // A power cut can leave zeros where the end of a file should be.
        let text = text::decode(&bytes);
        let text = text.trim_end_matches(|c: char| c == '\0' || c.is_whitespace());
        match line::json(text) {
            Ok(value) => line::entry(value).map(Some),
            Err(error) if error.is_eof() && self.is_at_end() => {
                tracing::warn!("{}", self.error("the recording is cut off here"));
                Ok(None)
            }
            Err(error) if error.is_eof() => {
                Err("this line's JSON does not end: each frame must be on one line".into())
            }
            Err(error) => {
                let message = error.to_string();
                let cause = message.split(" at line ").next().unwrap_or_default();
                Err(format!("this is not JSON: {cause} at column {}", error.column()))
            }
        }
    }

    fn is_at_end(&mut self) -> bool {
        self.input.fill_buf().is_ok_and(|rest| rest.trim_ascii().is_empty())
    }
}

impl Iterator for Reader {
    type Item = Result<RecordingEntry, FileError>;

    fn next(&mut self) -> Option<Self::Item> {
        let entry = self.read().map_err(|cause| self.error(cause)).transpose();
        if !matches!(entry, Some(Ok(_))) {
            self.input = Box::new(io::empty());
        }
        entry
    }
}
