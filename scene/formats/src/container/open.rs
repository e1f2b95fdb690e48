//! Taking a file apart, layer by layer.

use std::path::Path;

use super::archive::Archive;
use super::binary;
use super::compression::{Budget, decompress};
use super::workbook::{self, Sheet};
use crate::error::{Error, Fault, quote};
use crate::source::{self, File, Source};

const ZIP: [&[u8]; 2] = [b"PK\x03\x04", b"PK\x05\x06"];
/// Microsoft's compound file, which an `.xls` is, and a workbook with a password too.
const COMPOUND: &[u8] = b"\xd0\xcf\x11\xe0";

/// Opens the files of one graph, within one [`Budget`].
pub struct Opener<'a> {
    pub encoding: Option<&'a str>,
    /// The member of an archive that the person has named.
    pub wanted: Option<&'a str>,
    pub budget: Budget,
}

impl Opener<'_> {
    /// The file's own text, or those of its members or sheets that may hold a graph. Never empty.
    pub fn open(&mut self, file: File) -> Result<Vec<Source>, Error> {
        self.open_within(file, None)
    }

    /// `member` is the file's path in the archive that it came from.
    fn open_within(&mut self, file: File, member: Option<&str>) -> Result<Vec<Source>, Error> {
        let file = decompress(file, &mut self.budget)?;
        let blame = |fault: Fault| fault.locate(&file.name, "");
        let sheets = if file.bytes.starts_with(COMPOUND) {
            workbook::xls(&file.bytes, &mut self.budget).map_err(blame)?
        } else if ZIP.iter().any(|start| file.bytes.starts_with(start)) {
            let mut archive = Archive::open(&file.bytes).map_err(blame)?;
            match workbook::zipped(&file.bytes, &mut archive, &mut self.budget).map_err(blame)? {
                Some(sheets) => sheets,
                None if member.is_none() => return self.open_members(&file.name, archive),
                None => {
                    return Err(Error::new(
                        &file.name,
                        "this is an archive within an archive; unpack it first",
                    ));
                }
            }
        } else {
            binary::refuse_known(&file.bytes, &source::extension(Path::new(&file.name)))
                .map_err(blame)?;
            return Ok(vec![Source {
                member: member.map(str::to_owned),
                ..file.decode(self.encoding)?
            }]);
        };
        if sheets.is_empty() {
            return Err(Error::new(&file.name, "the workbook is empty"));
        }
        let source = |Sheet { name, csv }| Source {
            name: format!("{}, sheet {}", file.name, quote(&name)),
            member: Some(name),
            extension: "xlsx".to_owned(),
            text: csv,
            warning: None,
        };
        Ok(sheets.into_iter().map(source).collect())
    }

    fn open_members(&mut self, name: &str, mut archive: Archive<'_>) -> Result<Vec<Source>, Error> {
        let mut sources = Vec::new();
        for place in archive.candidates(self.wanted).map_err(|fault| fault.locate(name, ""))? {
            let member = archive.names[place].clone();
            let name = format!("{name}/{}", member.replace(char::is_control, " "));
            let bytes = archive
                .extract(place, &mut self.budget)
                .map_err(|fault| fault.locate(&name, ""))?;
            if !bytes.trim_ascii().is_empty() {
                sources.extend(self.open_within(File { name, bytes }, Some(&member))?);
            }
        }
        if sources.is_empty() {
            Err(Error::new(name, "the files in this archive are empty"))
        } else {
            Ok(sources)
        }
    }
}
