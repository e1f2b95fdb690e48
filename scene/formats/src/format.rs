//! The table of formats: their names, and which code recognises, reads and writes each.

use std::path::Path;
use std::{fmt, io};

use skein_scene::Document;

use crate::error::{Error, Fault, Parsed};
use crate::export::{gltf, pdf, povray, svg, x3d};
use crate::input::Input;
use crate::output::{Losses, Out};
use crate::sink::Sink;
use crate::source::{self, has_extension};
use crate::{
    atomic, cx2, cytoscape, dot, gdf, gem, gexf, gml, graph6, graphml, lgl, matrix_market, mg2,
    multiline, native, newick, pajek, rdf, readable, sif, table, tulip, ucinet, vosviewer, xgmml,
};

/// Says from the start of a text whether it is in the format.
type Detect = fn(&str) -> bool;
type Read = fn(&Input<'_>, &mut Sink) -> Parsed;
type Write = fn(&Document, &mut Out<'_>, &mut Losses) -> io::Result<()>;

struct Entry {
    format: Format,
    title: &'static str,
    /// The first is also the format's name.
    extensions: &'static [&'static str],
    detect: Option<Detect>,
    read: Option<Read>,
    write: Option<Write>,
}

/// Makes the enum and its table from one list, so that neither can lack a format.
macro_rules! formats {
    ($($format:ident $title:literal [$($extension:literal)+] $($role:ident: $function:path),+;)+) => {
        /// A kind of file.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Format {
            $(#[doc = $title] $format,)+
        }

        #[allow(clippy::needless_update, reason = "only some formats lack a role")]
        const FORMATS: &[Entry] = &[$(Entry {
            format: Format::$format,
            title: $title,
            extensions: &[$($extension),+],
            $($role: Some($function),)+
            ..Entry { format: Format::$format, title: "", extensions: &[], detect: None, read: None, write: None }
        },)+];
    };
}

// Contents are tried against the formats in this order, so a dialect comes before its language.
formats! {
    Cx2 "Cytoscape's CX2" ["cx2"] detect: cx2::detect, read: cx2::read;
    Cytoscape "Cytoscape's JSON" ["cyjs"] detect: cytoscape::detect, read: cytoscape::read;
    VosViewer "VOSviewer's JSON" ["vosviewer"] detect: vosviewer::detect, read: vosviewer::read;
    Native "node-link JSON" ["json" "skein"] detect: native::detect, read: native::read, write: native::write_buffered;
    NTriples "N-Triples" ["nt"] detect: rdf::detect_n_triples, read: rdf::read;
    Turtle "Turtle" ["ttl"] detect: rdf::detect_turtle, read: rdf::read;
    Xgmml "XGMML" ["xgmml"] detect: xgmml::detect, read: xgmml::read;
    Gexf "GEXF" ["gexf"] detect: gexf::detect, read: gexf::read, write: gexf::write;
    GraphMl "GraphML" ["graphml"] detect: graphml::detect, read: graphml::read, write: graphml::write;
    MatrixMarket "Matrix Market" ["mtx" "mm"] detect: matrix_market::detect, read: matrix_market::read;
    Tulip "Tulip's TLP" ["tlp" "tlpz"] detect: tulip::detect, read: tulip::read;
    Newick "Newick" ["nwk" "newick" "tre" "tree" "nhx" "treefile"] detect: newick::detect, read: newick::read;
    Mg2 "GLuskap's MG2" ["mg2"] detect: mg2::detect, read: mg2::read, write: mg2::write;
    Dot "DOT" ["dot" "gv"] detect: dot::detect, read: dot::read, write: dot::write;
    Gml "GML" ["gml"] detect: gml::detect, read: gml::read, write: gml::write;
    Pajek "Pajek" ["net" "paj"] detect: pajek::detect, read: pajek::read, write: pajek::write;
    Gdf "GDF" ["gdf"] detect: gdf::detect, read: gdf::read;
    Ucinet "UCINET's DL" ["dl"] detect: ucinet::detect, read: ucinet::read;
    Gem3d "gem3Ddraw" ["gem" "gem3d"] detect: gem::detect, read: gem::read;
    Graph6 "graph6" ["g6" "s6" "d6" "graph6" "sparse6"] detect: graph6::detect, read: graph6::read;
    Sif "Cytoscape's SIF" ["sif"] detect: sif::detect, read: sif::read;
    Lgl "LGL" ["lgl"] detect: lgl::detect, read: lgl::read;
    Multiline "a multiline adjacency list" ["multiline" "multiline_adjlist"] detect: multiline::detect, read: multiline::read;
    Csv "CSV" ["csv"] read: table::read, write: table::write_csv;
    Tsv "TSV" ["tsv" "tab"] read: table::read, write: table::write_tsv;
    Workbook "a workbook" ["xlsx" "xlsm" "xls" "ods"] read: table::read;
    EdgeList "an edge list" ["edges" "edgelist" "el" "txt"] read: table::read, write: table::write_edge_list;
    Ncol "NCOL" ["ncol"] read: table::read, write: table::write_ncol;
    AdjacencyList "an adjacency list" ["adjlist"] read: table::read;
    Spaced "an edge list with spaces in its names" ["spaced"] read: table::read;
    Gltf "glTF" ["gltf"] write: gltf::write_text;
    Glb "GLB" ["glb"] write: gltf::write_binary;
    PovRay "POV-Ray" ["pov"] write: povray::write;
    X3d "X3D" ["x3d"] write: x3d::write_xml;
    Vrml "VRML" ["wrl" "vrml"] write: x3d::write_vrml;
    Svg "SVG" ["svg"] write: svg::write_whole;
    Pdf "PDF" ["pdf"] write: pdf::write_whole;
}

impl Format {
    fn entry(self) -> &'static Entry {
        &FORMATS[self as usize]
    }

    /// Every format.
    pub fn all() -> impl Iterator<Item = Self> {
        FORMATS.iter().map(|entry| entry.format)
    }

    /// The format's usual extension, which is also what options and JSON output call it.
    pub fn name(self) -> &'static str {
        self.extensions()[0]
    }

    /// All the format's extensions, the usual one first.
    pub fn extensions(self) -> &'static [&'static str] {
        self.entry().extensions
    }

    /// The format that has this extension, in any case.
    pub fn named(name: &str) -> Option<Self> {
        Self::all()
            .find(|format| format.extensions().iter().any(|it| it.eq_ignore_ascii_case(name)))
    }

    /// The format that a path's extension names, looking past any that names a compression.
    pub fn of_path(path: &Path) -> Option<Self> {
        Self::named(&source::extension(path))
    }

    /// The format that text begins as, if it begins as only one does.
    pub(crate) fn of_text(start: &str) -> Option<Self> {
        Self::all().find(|format| format.entry().detect.is_some_and(|detect| detect(start)))
    }

    /// The format that [`write`](crate::write()) would use. It is quick, and fails if there is
    /// none or the file plainly cannot be written.
    pub fn for_output(path: &Path) -> Result<Self, Error> {
        if path == source::STANDARD {
            return Ok(Self::Native);
        }
        let is_unwritten = |&extension: &&str| extension != "gz" && has_extension(path, extension);
        let problem = match Self::of_path(path) {
            _ if source::COMPRESSIONS.iter().any(is_unwritten) => {
                return Err(Error::new(
                    path.display(),
                    "Skein compresses only with gzip; end the name in .gz",
                ));
            }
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
        self.entry().write.is_some()
    }

    /// Whether it is a picture or a scene of a drawing, which Skein writes and does not read.
    pub fn is_export(self) -> bool {
        self.entry().read.is_none()
    }

    /// Whether any document that is saved in it opens as it was.
    pub fn holds_everything(self) -> bool {
        self == Self::Native
    }

    /// Whether it is rows and columns, with no syntax that marks it.
    pub(crate) fn is_table(self) -> bool {
        !self.is_export() && self.entry().detect.is_none()
    }

    pub(crate) fn read(self, input: &Input<'_>, sink: &mut Sink) -> Parsed {
        if let Some(read) = self.entry().read {
            return read(input, sink);
        }
        let is_scene = matches!(self, Self::Gltf | Self::Glb | Self::X3d | Self::Vrml);
        let advice =
            if is_scene { ". `skein outline` and `skein view` show its scene graph" } else { "" };
        Err(Fault::new(format_args!(
            "Skein exports {self}, but cannot read a graph from it{advice}"
        )))
    }

    pub(crate) fn write(
        self,
        document: &Document,
        out: &mut Out<'_>,
        losses: &mut Losses,
    ) -> io::Result<()> {
        let Some(write) = self.entry().write else {
            return Err(io::Error::other(format!("Skein does not write {self}")));
        };
        if !self.is_export() {
            readable::check_counts(document)?;
            if !self.holds_everything() {
                readable::check_spelled_text(document)?;
            }
        }
        write(document, out, losses)
    }
}

impl fmt::Display for Format {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.entry().title)
    }
}
