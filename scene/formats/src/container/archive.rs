//! Zip archives: which members may hold a graph, and their bytes.

use std::io::Cursor;
use std::path::Path;

use zip::ZipArchive;

use super::compression::{Budget, damaged};
use crate::error::{Fault, Parsed, list};
use crate::format::Format;
use crate::source;

/// How the names begin of members that are about the data, and are not the data.
const NOTES: [&str; 7] = ["readme", "read_me", "licen", "copying", "citation", "meta.", "gprops."];
/// An archive with more graphs than this is a collection, from which one must be unpacked.
const MAX_MEMBERS: usize = 1000;

pub struct Archive<'a> {
    pub zip: ZipArchive<Cursor<&'a [u8]>>,
    /// Each member's path, by its place.
    pub names: Vec<String>,
}

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a [u8]) -> Parsed<Self> {
        let zip = ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged("zip", error))?;
        let names = zip.file_names().map(|name| name.unwrap_or_default().into_owned()).collect();
        Ok(Self { zip, names })
    }

    pub fn has(&self, name: &str) -> bool {
        self.names.iter().any(|own| own.eq_ignore_ascii_case(name))
    }

    /// The places of the members whose names suggest a graph or a table, or else of those that are
    /// plain text by their names. One that is `wanted` by name is always among them.
    pub fn candidates(&self, wanted: Option<&str>) -> Parsed<Vec<usize>> {
        let rank = |path: &String| {
            let name = path.rsplit(['/', '\\']).next().unwrap_or_default().to_lowercase();
            let extension = source::extension(Path::new(&name));
            // KONECT calls its edge lists `out.NAME`.
            let says_so = name.starts_with("out.")
                || ["edge", "link", "node", "vert"].iter().any(|it| name.contains(it));
            match Format::named(&extension) {
                _ if wanted
                    .is_some_and(|wanted| wanted == path || wanted.eq_ignore_ascii_case(&name)) =>
                {
                    2
                }
                _ if name.is_empty()
                    || name.starts_with(['.', '~'])
                    || path.starts_with("__MACOSX") =>
                {
                    0
                }
                _ if NOTES.iter().any(|start| name.starts_with(start)) => 0,
                Some(format) if format.is_export() => 0,
                Some(_) if extension != "txt" => 2,
                _ if name.starts_with("out.") => 2,
                _ if ["txt", "dat", "xml", ""].contains(&extension.as_str()) => {
                    1 + u8::from(says_so)
                }
                _ => 0,
            }
        };
        let ranks: Vec<u8> = self.names.iter().map(rank).collect();
        let best = ranks.iter().copied().max().unwrap_or(0).max(1);
        let places: Vec<_> = (0..ranks.len()).filter(|&place| ranks[place] == best).collect();
        let cause = match places.len() {
            1..=MAX_MEMBERS => return Ok(places),
            0 if self.has("Project_xml") => {
                "this is a Gephi project; in Gephi, export the graph as GEXF".into()
            }
            0 => format!(
                "this zip archive holds no graph or table, only {}",
                list(self.names.iter())
            ),
            _ => format!(
                "this zip archive holds more than the limit of {MAX_MEMBERS} graphs; unpack the one that you want"
            ),
        };
        Err(Fault::new(cause))
    }

    pub fn extract(&mut self, place: usize, budget: &mut Budget) -> Parsed<Vec<u8>> {
        let member = self.zip.by_index(place);
        let member =
            member.map_err(|error| Fault::new(format_args!("{error}; unpack it first")))?;
        let mut bytes = Vec::new();
        budget.read(member, "zip", &mut bytes)?;
        bytes.shrink_to_fit();
        Ok(bytes)
    }
}
