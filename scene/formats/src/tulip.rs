//! Tulip's TLP: the root graph, with its properties. Clusters are left out.

use hashbrown::{HashMap, HashSet};
use skein_scene::{Color, DrawingPoint, EdgeId, Value, VertexId, key};

use crate::error::{Fault, Parsed, fail, quote};
use crate::input::Input;
use crate::scan::Scanner;
use crate::sink::Sink;
use crate::{limits, values};

struct Reader<'a, 's> {
    scanner: Scanner<'a>,
    sink: &'s mut Sink,
    edges: HashMap<&'a str, EdgeId>,
    /// The count in `nb_nodes`, until vertices are listed. If none are, it stands for them.
    unlisted: u64,
    /// The nodes that stand for clusters. Solids of their size would hide the members.
    meta_nodes: HashSet<VertexId>,
}

#[derive(Clone, Copy)]
enum Element {
    Vertex(VertexId),
    Edge(EdgeId),
}

/// Before version 2 a file had its sections at the top, with no `(tlp` around them.
pub fn detect(start: &str) -> bool {
    let mut scanner = Scanner::new(start, &[";"]);
    let has_sections = scanner.eat("(") && {
        scanner.peek();
        let name = scanner.take_while(|c| c.is_ascii_alphabetic() || c == '_');
        name == "tlp" || ["nodes", "nb_nodes", "author", "date", "comments"].contains(&name)
    };
    has_sections && scanner.rest.starts_with([' ', '\t', '\n', '"', ')'])
}

pub fn read(&Input { text, .. }: &Input<'_>, sink: &mut Sink) -> Parsed {
    sink.set_directed(true);
    let scanner = Scanner::new(text, &[";"]);
    let mut reader =
        Reader { scanner, sink, edges: HashMap::new(), unlisted: 0, meta_nodes: HashSet::new() };
    let mut ahead = reader.scanner;
    let is_wrapped = ahead.eat("(") && ahead.eat("tlp");
    if is_wrapped {
        reader.scanner = ahead;
        reader.word()?;
    }
    while (is_wrapped || reader.scanner.peek().is_some())
        && let Some(name) = reader.open()?
    {
        reader.section(name).map_err(|fault| fault.or_at(name))?;
    }
    if reader.scanner.peek().is_some() {
        return Err(reader.scanner.unexpected("the end of the file"));
    }
    reader.add_unlisted()?;
    sink.set_white_background_if_dark()
}

impl<'a> Reader<'a, '_> {
    /// The next word or string, or `None` before a bracket.
    fn word(&mut self) -> Parsed<Option<&'a str>> {
        match self.scanner.peek() {
            None => Err(self.scanner.unexpected("`)`")),
            Some('(' | ')') => Ok(None),
            Some('"') => self.scanner.quoted().map(Some),
            _ => limits::check_value(
                self.scanner.take_while(|c| !c.is_whitespace() && !"()\"".contains(c)),
            )
            .map(Some),
        }
    }

    fn require(&mut self) -> Parsed<&'a str> {
        self.word()?.ok_or_else(|| self.scanner.unexpected("a value"))
    }

    /// Enters the next inner list and gives its name, or leaves the present list.
    fn open(&mut self) -> Parsed<Option<&'a str>> {
        if self.scanner.eat(")") {
            return Ok(None);
        } else if !self.scanner.eat("(") {
            return Err(self.scanner.unexpected("`(` or `)`"));
        }
        self.require().map(Some)
    }

    /// Goes past the end of the present list.
    fn close(&mut self) -> Parsed {
        let mut depth = 1;
        while depth > 0 {
            while self.word()?.is_some() {}
            limits::check_depth(depth, self.scanner.rest)?;
            depth = if self.scanner.take(1) == "(" { depth + 1 } else { depth - 1 };
        }
        Ok(())
    }

    fn add_unlisted(&mut self) -> Parsed {
        self.sink.numbered_vertices(0, std::mem::take(&mut self.unlisted))
    }

    fn section(&mut self, name: &'a str) -> Parsed {
        match name {
            "nb_nodes" => {
                self.unlisted = values::expect_count(self.require()?, "the number of nodes")?;
                self.sink.check_capacity(self.unlisted, 0)?;
            }
            "nodes" | "node" => {
                self.unlisted = 0;
                while let Some(range) = self.word()? {
                    let (first, last) = range.split_once("..").unwrap_or((range, range));
                    let [first, last] = [first, last].map(|it| values::expect_count(it, "a node"));
                    let (first, last) = (first?, last?);
                    let Some(more) = last.checked_sub(first) else {
                        fail!(range, "the range {} runs backwards", quote(range));
                    };
                    self.sink.numbered_vertices(first, more.saturating_add(1))?;
                }
            }
            "edge" => {
                self.add_unlisted()?;
                let [name, source, target] = [self.require()?, self.require()?, self.require()?];
                let (source, target) =
                    (self.sink.known_vertex(source)?, self.sink.known_vertex(target)?);
                self.sink.charge(2 * size_of::<(&str, EdgeId)>() as u64)?;
                if self.edges.insert(name, self.sink.edge(source, target, true)?).is_some() {
                    fail!(name, "two edges have the id {}", quote(name));
                }
            }
            "property" => return self.property(),
            "cluster" => {
                let cause = "Skein has no clusters, so this one is left out; its nodes are kept";
                self.sink.warn_once(cause, || Fault::at(name, cause));
            }
            _ => {}
        }
        self.close()
    }

    fn property(&mut self) -> Parsed {
        self.add_unlisted()?;
        let [cluster, kind, name] = [self.require()?, self.require()?, self.require()?];
        let shown = [
            "viewLabel",
            "viewColor",
            "viewLayout",
            "viewSize",
            "viewShape",
            "viewMetric",
            "viewMetaGraph",
        ];
        if cluster != "0" || name.starts_with("view") && !shown.contains(&name) {
            return self.close();
        }
        let (mut defaults, mut own) = (["", ""], Vec::new());
        while let Some(entry) = self.open()? {
            let [first, second] = [self.require()?, self.require()?];
            self.sink.check_cost(2 * size_of_val(own.as_slice()) as u64)?;
            match entry {
                "default" => defaults = [first, second],
                "node" if let Some(id) = self.sink.document().find(first) => {
                    own.push((Element::Vertex(id), second));
                }
                "edge" if let Some(&id) = self.edges.get(first) => {
                    own.push((Element::Edge(id), second))
                }
                _ => fail!(entry, "there is no {entry} {}", quote(first)),
            }
            self.close()?;
        }
        // A layout or a metric in which nothing differs from the default was never computed.
        if own.is_empty() && matches!(name, "viewLayout" | "viewMetric") {
            return Ok(());
        }
        let document = self.sink.document();
        let vertices = (0..document.vertex_count() as u32).map(|id| Element::Vertex(VertexId(id)));
        let edges = (0..document.edge_count() as u32).map(|id| Element::Edge(EdgeId(id)));
        let vertices = vertices.map(|it| (it, defaults[0])).take_while(|it| !it.1.is_empty());
        let edges = edges.map(|it| (it, defaults[1])).take_while(|it| !it.1.is_empty());
        let name = values::unescape(name);
        vertices.chain(edges).chain(own).try_for_each(|(element, text)| {
            self.set(element, kind, &name, text).map_err(|fault| fault.or_at(text))
        })
    }

    fn set(&mut self, element: Element, kind: &str, name: &str, text: &str) -> Parsed {
        self.sink.charge(text.len() as u64)?;
        let malformed = || Fault::new(format_args!("{} is no {kind}", quote(text)));
        let (name, value) = match (name, element) {
            ("viewLayout", _) => {
                let numbers = tuple(text).filter(|it| it.len() % 3 == 0).ok_or_else(malformed)?;
                let points: Vec<_> =
                    numbers.as_chunks().0.iter().map(|&it| DrawingPoint(it.into())).collect();
                return match element {
                    Element::Edge(id) => self.sink.set_bends(id, points),
                    Element::Vertex(id) => {
                        self.sink.set_position(id, *points.first().ok_or_else(malformed)?)
                    }
                };
            }
            ("viewColor", _) => {
                let Some(levels) = tuple(text).and_then(|it| <[f64; 4]>::try_from(it).ok()) else {
                    self.sink.warn_of_color(text, text);
                    return Ok(());
                };
                (key::COLOR, values::color(Color(levels.map(|level| level as u8))))
            }
            ("viewMetaGraph", Element::Vertex(id)) if text != "0" => {
                self.meta_nodes.insert(id);
                return Ok(());
            }
            ("viewSize", Element::Vertex(id)) if self.meta_nodes.contains(&id) => return Ok(()),
            ("viewSize", _) => {
                let size = tuple(text).and_then(|it| it.into_iter().take(2).reduce(f64::min));
                (key::SIZE, Value::Real(size.ok_or_else(malformed)?))
            }
            ("viewShape", Element::Vertex(_)) => (key::SHAPE, solid(text).into()),
            ("viewShape" | "viewMetaGraph", _) => return Ok(()),
            ("viewLabel", _) => (key::LABEL, (*values::unescape(text)).into()),
            _ => {
                let text = values::unescape(text);
                (name, values::typed(&text, kind).unwrap_or_else(|| (*text).into()))
            }
        };
        match element {
            Element::Vertex(id) => self.sink.vertex_value(id, name, value),
            Element::Edge(id) => self.sink.edge_value(id, name, value),
        }
    }
}

/// All the numbers in `(1,2,3)` or `((1,2,3) (4,5,6))`.
fn tuple(text: &str) -> Option<Vec<f64>> {
    text.split(['(', ')', ',', ' ']).filter(|word| !word.is_empty()).map(values::real).collect()
}

/// The solid that is nearest to the glyph of this number.
fn solid(glyph: &str) -> &'static str {
    match glyph {
        "0" | "1" | "4" | "9" => "cube",
        "18" | "7" => "box",
        "3" | "11" => "cone",
        "5" => "octahedron",
        "15" => "torus",
        _ => "sphere",
    }
}
