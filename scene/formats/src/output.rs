//! Helpers for all writers: numbers, rows of attributes, and the losses of a format.

use std::fmt;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use hashbrown::HashSet;
use skein_scene::{
    Attributes, Color, Column, Direction, Document, DrawingPoint, EdgeId, Id, Kind, Stage, Value,
    VertexId, key,
};

use crate::error::list;

/// The size of a writer's buffer.
pub const BUFFER: usize = 1 << 17;

pub type Out<'a> = BufWriter<&'a mut dyn Write>;

/// The shortest text that reads back as this number. A whole number has no decimal point.
#[derive(Clone, Copy, Debug)]
pub struct Number(pub f64);

impl Number {
    /// As `write!` would, and faster.
    pub fn write(self, out: &mut Out<'_>) -> io::Result<()> {
        out.write_all(self.spell(&mut zmij::Buffer::new()).as_bytes())
    }

    fn spell(self, buffer: &mut zmij::Buffer) -> &str {
        let text = buffer.format(self.0);
        text.strip_suffix(".0").unwrap_or(text)
    }
}

impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.spell(&mut zmij::Buffer::new()))
    }
}

/// A point's coordinates, for `write!`.
pub fn numbers(point: DrawingPoint) -> [Number; 3] {
    point.0.to_array().map(Number)
}

/// Points as JSON: `[[x,y,z],…]`.
#[derive(Clone, Copy, Debug)]
pub struct Points<'a>(pub &'a [DrawingPoint]);

impl fmt::Display for Points<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("[")?;
        for (index, &point) in self.0.iter().enumerate() {
            let [x, y, z] = numbers(point);
            write!(formatter, "{}[{x},{y},{z}]", if index > 0 { "," } else { "" })?;
        }
        formatter.write_str("]")
    }
}

/// Attributes by element rather than by column, in time that grows with the values alone.
pub struct Rows<'a> {
    /// Each column's name and type. A row refers to them by their places here.
    pub columns: Vec<(&'a str, Kind)>,
    /// The element, the column and the value, in that order.
    cells: Vec<(u32, u32, &'a Value)>,
}

impl<'a> Rows<'a> {
    pub fn new<I: Id>(attributes: &'a Attributes<I>) -> Self {
        let mut rows = Self { columns: Vec::new(), cells: Vec::new() };
        for (index, (name, column)) in (0..).zip(attributes.columns()) {
            rows.columns.push((name, column.kind()));
            rows.cells.extend(column.iter().map(|(id, value)| (id.index() as u32, index, value)));
        }
        rows.cells.sort_by_key(|&(element, ..)| element);
        rows
    }

    /// An element's values, each with its column's place.
    pub fn get(&self, id: impl Id) -> impl Iterator<Item = (usize, &'a Value)> {
        let element = id.index() as u32;
        let cells = &self.cells[self.cells.partition_point(|cell| cell.0 < element)..];
        cells.iter().take_while(move |cell| cell.0 == element).map(|cell| (cell.1 as usize, cell.2))
    }

    /// The values of the column at this place. This looks at every cell.
    pub fn column(&self, column: usize) -> impl Iterator<Item = &'a Value> {
        self.cells.iter().filter(move |cell| cell.1 as usize == column).map(|cell| cell.2)
    }

    /// Something for each column, such as its name in the file.
    pub fn map<T>(&self, convert: impl FnMut(&'a str) -> T) -> Vec<T> {
        self.columns.iter().map(|&(name, _)| name).map(convert).collect()
    }
}

/// Whether two edges join the same vertices, as a reader that has one direction for all sees it.
pub fn has_parallel_edges(document: &Document, directed: bool) -> bool {
    let pair = |from: u32, to: u32| u64::from(from) << 32 | u64::from(to);
    let mut pairs: Vec<_> = (document.edges().map(|(_, edge)| (edge.source.0, edge.target.0)))
        .map(|(from, to)| if directed || from < to { pair(from, to) } else { pair(to, from) })
        .collect();
    pairs.sort_unstable();
    pairs.array_windows().any(|[left, right]| left == right)
}

/// The direction that a file gives to edges that do not state their own.
pub fn usual_direction(document: &Document) -> bool {
    match document.direction() {
        Direction::Mixed => document.directed_by_default(),
        direction => direction == Direction::Directed,
    }
}

/// An element's own colour.
pub fn color<I: Id>(attributes: &Attributes<I>, id: I) -> Option<Color> {
    Color::parse(attributes.get(id, key::COLOR)?.as_text()?)
}

/// As [`color`], for a format that has no opacity.
pub fn opaque_color<I: Id>(
    attributes: &Attributes<I>,
    id: I,
    losses: &mut Losses,
) -> Option<Color> {
    let color = color(attributes, id);
    let lost = attributes.get(id, key::COLOR).is_some() && color.is_none_or(|it| it.0[3] < 255);
    losses.add_if(lost, "colours that are translucent or unknown");
    color
}

/// The edges' weights, in whatever case they are named.
pub fn weights(document: &Document) -> Option<(&str, &Column<EdgeId>)> {
    document.edge_attributes().column_in_any_case(key::WEIGHT)
}

/// An edge's weight as a number, even if it was typed as text.
pub fn weight(weights: Option<(&str, &Column<EdgeId>)>, id: EdgeId) -> Option<Value> {
    match weights?.1.get(id)? {
        Value::Integer(number) => Some(Value::Integer(*number)),
        value => value.to_number().map(Value::Real),
    }
}

/// A vertex's label, or its id if it has none.
pub fn label_or_name(document: &Document, id: VertexId) -> String {
    let label = document.vertex_attributes().get(id, key::LABEL);
    label.map_or_else(|| document.name(id).to_owned(), Value::to_string)
}

/// Whether [`label_or_name`] tells all vertices apart.
pub fn labels_differ(document: &Document) -> bool {
    let mut seen = HashSet::new();
    document.vertices().all(|id| seen.insert(label_or_name(document, id)))
}

/// The parts of a document that a file could not hold.
#[derive(Debug, Default)]
pub struct Losses {
    lost: Vec<String>,
    /// Whether a second file holds the vertices, with their positions and attributes.
    pub has_vertex_table: bool,
}

impl Losses {
    /// Notes something that completes "the format cannot hold …".
    pub fn add(&mut self, what: &str) {
        if !self.lost.iter().any(|known| known == what) {
            self.lost.push(what.to_owned());
        }
    }

    pub fn is_empty(&self) -> bool {
        self.lost.is_empty()
    }

    pub fn add_if(&mut self, lost: bool, what: &str) {
        if lost {
            self.add(what);
        }
    }

    /// Notes `what`, followed by the names, if there are any.
    pub fn named<'a>(&mut self, what: &str, names: impl Iterator<Item = &'a str>) {
        let names = list(names);
        self.add_if(!names.is_empty(), &format!("{what} {names}"));
    }

    pub fn stage(&mut self, document: &Document) {
        let notes = document.stage().notes.clone();
        self.add_if(!notes.is_empty(), "notes");
        let lost = *document.stage() != Stage { notes, ..Stage::default() };
        self.add_if(lost, "the background, the ground, the axes or props");
        self.add_if(
            *document.lens() != Default::default(),
            "the rules of styles, filters, groups or viewpoints",
        );
    }

    /// Notes the edge attributes that are neither weights nor `kept`, and weights that are no numbers.
    pub fn all_but_weights(&mut self, document: &Document, kept: &[&str]) {
        let weights = weights(document);
        let kept: Vec<_> = kept.iter().copied().chain(weights.map(|(name, _)| name)).collect();
        self.attributes("edge", document.edge_attributes(), &kept);
        let are_words =
            weights.is_some_and(|(_, column)| column.iter().any(|it| it.1.to_number().is_none()));
        self.add_if(are_words, "weights that are not numbers");
    }

    pub fn bends(&mut self, document: &Document) {
        self.add_if(document.bent_edges().next().is_some(), "bends");
    }

    pub fn graph_attributes(&mut self, document: &Document) {
        self.named("the graph attributes", document.graph_attributes().map(|(name, _)| name));
    }

    /// Notes the attributes of `element`s that are not `kept`.
    pub fn attributes<I: Id>(&mut self, element: &str, attributes: &Attributes<I>, kept: &[&str]) {
        let names = attributes.columns().map(|(name, _)| name).filter(|name| !kept.contains(name));
        self.named(&format!("the {element} attributes"), names);
    }

    /// Notes the attributes that have a value whose type is not `kept`. That is asked of each
    /// value with its column's type.
    pub fn types(&mut self, document: &Document, kept: impl Fn(&Value, Kind) -> bool) {
        fn lost<I: Id>(column: &Column<I>, kept: impl Fn(&Value, Kind) -> bool) -> bool {
            let kind = column.kind();
            column.iter().any(|(_, value)| !kept(value, kind))
        }
        let vertices = document.vertex_attributes().columns().filter(|it| lost(it.1, &kept));
        let edges = document.edge_attributes().columns().filter(|it| lost(it.1, &kept));
        let graph = document.graph_attributes().filter(|it| !kept(it.1, it.1.kind()));
        let names = vertices.map(|it| it.0).chain(edges.map(|it| it.0));
        self.named("the type of every value of", names.chain(graph.map(|it| it.0)));
    }

    pub fn describe(self, path: &Path, format: impl fmt::Display) -> Vec<String> {
        let describe = |what| format!("{}: {format} cannot hold {what}", path.display());
        self.lost.into_iter().map(describe).collect()
    }
}

/// Whether a value keeps its type in a format that declares one for each column, and has no lists.
pub fn fits_column(value: &Value, column: Kind) -> bool {
    match *value {
        Value::Json(_) => false,
        Value::Text(_) if column == Kind::Real => true,
        Value::Integer(number) if column == Kind::Real => number.unsigned_abs() <= 1 << 53,
        _ => value.kind() == column,
    }
}
