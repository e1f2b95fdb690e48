//! The formats, their names, and which code reads and writes each.

use std::path::Path;
use std::{fmt, io};

use skein_scene::Document;

use crate::error::{Fault, Parsed};
use crate::output::{Losses, Out};
use crate::{
    Error, ReadOptions, Sink, atomic, dot, export, gem, gexf, gml, graph6, graphml, matrix_market,
    mg2, native, pajek, readable, source, table, tulip,
};

/// A kind of file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is the format of its name")]
pub enum Format {
    Native,
    GraphMl,
    Gexf,
    Gml,
    Dot,
    Pajek,
    Csv,
    Tsv,
    EdgeList,
    AdjacencyList,
    MatrixMarket,
    Tulip,
    Graph6,
    Gem3d,
    Mg2,
    Gltf,
    Glb,
    PovRay,
    X3d,
    Vrml,
    Svg,
    Pdf,
}

/// Whether Skein reads a format, writes it, or both.
#[derive(Clone, Copy, PartialEq)]
enum Way {
    In,
    Out,
    Both,
}

/// Each format's title, its way, and its extensions. The first of those is also its name.
const FORMATS: &[(Format, &str, Way, &[&str])] = &[
    (Format::Native, "node-link JSON", Way::Both, &["json", "skein"]),
    (Format::GraphMl, "GraphML", Way::Both, &["graphml"]),
    (Format::Gexf, "GEXF", Way::Both, &["gexf"]),
    (Format::Gml, "GML", Way::Both, &["gml"]),
    (Format::Dot, "DOT", Way::Both, &["dot", "gv"]),
    (Format::Pajek, "Pajek", Way::Both, &["net", "paj"]),
    (Format::Csv, "CSV", Way::Both, &["csv"]),
    (Format::Tsv, "TSV", Way::Both, &["tsv", "tab"]),
    (Format::EdgeList, "an edge list", Way::Both, &["edges", "edgelist", "el", "ncol", "txt"]),
    (Format::AdjacencyList, "an adjacency list", Way::In, &["adjlist"]),
    (Format::MatrixMarket, "Matrix Market", Way::In, &["mtx", "mm"]),
    (Format::Tulip, "Tulip's TLP", Way::In, &["tlp", "tlpz"]),
    (Format::Graph6, "graph6", Way::In, &["g6", "s6", "d6", "graph6", "sparse6"]),
    (Format::Gem3d, "gem3Ddraw", Way::In, &["gem", "gem3d"]),
    (Format::Mg2, "GLuskap's MG2", Way::In, &["mg2"]),
    (Format::Gltf, "glTF", Way::Out, &["gltf"]),
    (Format::Glb, "GLB", Way::Out, &["glb"]),
    (Format::PovRay, "POV-Ray", Way::Out, &["pov"]),
    (Format::X3d, "X3D", Way::Out, &["x3d"]),
    (Format::Vrml, "VRML", Way::Out, &["wrl", "vrml"]),
    (Format::Svg, "SVG", Way::Out, &["svg"]),
    (Format::Pdf, "PDF", Way::Out, &["pdf"]),
];

/// Whether a path ends in this extension, in any case.
pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case(extension))
}

impl Format {
    /// Every format.
    pub fn all() -> impl Iterator<Item = Self> {
        FORMATS.iter().map(|entry| entry.0)
    }

    /// Its usual extension, which is also what options and JSON output call it.
    pub fn name(self) -> &'static str {
        FORMATS[self as usize].3[0]
    }

    /// All its extensions, the usual one first.
    pub fn extensions(self) -> &'static [&'static str] {
        FORMATS[self as usize].3
    }

    /// The format that has this extension, in any case.
    pub fn named(name: &str) -> Option<Self> {
        let has = |extensions: &[&str]| extensions.iter().any(|it| it.eq_ignore_ascii_case(name));
        FORMATS.iter().find(|entry| has(entry.3)).map(|entry| entry.0)
    }

    /// The format that a path's extension names, looking past `.gz`.
    pub fn of_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()? {
            gzip if gzip.eq_ignore_ascii_case("gz") => Self::of_path(Path::new(path.file_stem()?)),
            extension => Self::named(extension),
        }
    }

    /// The format that [`write`](crate::write) would use. It is quick, and fails if there is
    /// none or the file plainly cannot be written.
    pub fn for_output(path: &Path) -> Result<Self, Error> {
        if path == source::STANDARD {
            return Ok(Self::Native);
        }
        let problem = match Self::of_path(path) {
            Some(format) if format.is_writable() => return atomic::check(path).map(|()| format),
            Some(format) => format!("Skein reads {format} but does not write it"),
            None if has_extension(path, "png") => {
                return Err(Error::new(path.display(), "a PNG is made by `skein render`"));
            }
            None => "its extension names no format that Skein writes".to_owned(),
        };
        let known: Vec<_> = Self::all().filter(|it| it.is_writable()).map(Self::name).collect();
        let cause = format_args!("{problem}; use .skein, .{}", known.join(", ."));
        Err(Error::new(path.display(), cause))
    }

    /// As [`for_output`](Self::for_output), for a table of vertices.
    pub fn for_vertex_table(path: &Path) -> Result<Self, Error> {
        match Self::of_path(path) {
            Some(Self::Csv | Self::Tsv) => Self::for_output(path),
            _ => Err(Error::new(path.display(), "a vertex table must be .csv or .tsv")),
        }
    }

    /// Whether Skein writes it.
    pub fn is_writable(self) -> bool {
        FORMATS[self as usize].2 != Way::In
    }

    /// Whether it is a picture or a scene of a drawing, which Skein writes and does not read.
    pub fn is_export(self) -> bool {
        FORMATS[self as usize].2 == Way::Out
    }

    /// Whether any document that is saved in it opens as it was.
    pub fn holds_everything(self) -> bool {
        self == Self::Native
    }

    pub(crate) fn is_table(self) -> bool {
        matches!(self, Self::Csv | Self::Tsv | Self::EdgeList | Self::AdjacencyList)
    }

    pub(crate) fn read(self, text: &str, options: &ReadOptions, sink: &mut Sink) -> Parsed {
        match self {
            Self::Native => native::read(text, options, sink),
            Self::GraphMl => graphml::read(text, sink),
            Self::Csv | Self::Tsv | Self::EdgeList | Self::AdjacencyList => {
                table::read(text, self, options, sink)
            }
            Self::MatrixMarket => matrix_market::read(text, sink),
            Self::Gexf => gexf::read(text, sink),
            Self::Gml => gml::read(text, sink),
            Self::Dot => dot::read(text, sink),
            Self::Pajek => pajek::read(text, sink),
            Self::Tulip => tulip::read(text, sink),
            Self::Graph6 => graph6::read(text, sink),
            Self::Gem3d => gem::read(text, sink),
            Self::Mg2 => mg2::read(text, sink),
            Self::Gltf | Self::Glb | Self::X3d | Self::Vrml => Err(Fault::new(format_args!(
                "Skein exports {self}, but cannot read a graph from it. `skein outline` and `skein view` show its scene graph"
            ))),
            _ => Err(Fault::new(format_args!(
                "Skein exports {self}, but cannot read a graph from it"
            ))),
        }
    }

    pub(crate) fn write(
        self,
        document: &Document,
        out: &mut Out<'_>,
        losses: &mut Losses,
    ) -> io::Result<()> {
        if !self.is_export() {
            readable::check_counts(document)?;
            if !self.holds_everything() {
                readable::check_spelled_text(document)?;
            }
        }
        match self {
            Self::Native => native::write_buffered(document, out),
            Self::GraphMl => graphml::write(document, out, losses),
            Self::Gexf => gexf::write(document, out, losses),
            Self::Gml => gml::write(document, out, losses),
            Self::Dot => dot::write(document, out, losses),
            Self::Pajek => pajek::write(document, out, losses),
            Self::Csv | Self::Tsv => table::write_edges(document, self, out, losses),
            Self::EdgeList => table::write_edge_list(document, out, losses),
            _ if self.is_export() => export::write(self, document, None, out, losses),
            _ => Err(io::Error::other(format!("Skein does not write {self}"))),
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(FORMATS[*self as usize].1)
    }
}
