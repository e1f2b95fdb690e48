//! The output of every reader: a document builder with limits and warnings.

use std::borrow::Cow;

use skein_scene::{
    Attributes, Builder, Color, Column, Document, DrawingPoint, EdgeId, Id, Stage, Value,
    ValueError, VertexId, check_name, key,
};

use crate::error::{Error, Fault, Parsed, quote};
use crate::preview::TablePreview;
use crate::{limits, values};

/// Roughly the bytes that the document takes for a vertex, an edge, a value and an attribute.
const VERTEX_COST: u64 = 100;
const EDGE_COST: u64 = 24;
const VALUE_COST: u64 = 64;
const COLUMN_COST: u64 = 400;
const MAX_WARNINGS: usize = 20;

/// One element's attributes, under the names that the file gives them.
pub type Row<'a> = Vec<(Cow<'a, str>, Value)>;

#[derive(Debug)]
pub struct Sink {
    builder: Builder,
    /// The first warning of each topic, and how many more there were.
    warnings: Vec<(&'static str, Fault, usize)>,
    /// The memory that the graph may take, and has taken, by estimate.
    allowed: u64,
    spent: u64,
    /// Whether Skein wrote the file. Version 0.1.0 saved JSON values of any depth, and those open.
    pub is_own_drawing: bool,
    /// The table reader's preview, which is kept even if reading then fails.
    pub preview: Option<TablePreview>,
}

impl Sink {
    /// A sink for the graph of a file of this size, which holds this much text.
    pub fn new(file_bytes: usize, text_bytes: usize) -> Self {
        Self {
            builder: Builder::default(),
            warnings: Vec::new(),
            allowed: limits::memory(file_bytes as u64, text_bytes as u64),
            spent: 0,
            is_own_drawing: false,
            preview: None,
        }
    }

    pub fn document(&self) -> &Document {
        self.builder.document()
    }

    pub fn finish(self) -> Document {
        self.builder.finish()
    }

    /// Fails if this many more vertices and edges would pass a limit. It allocates nothing.
    pub fn check_capacity(&self, vertices: u64, edges: u64) -> Parsed {
        let document = self.document();
        for (more, present, limit, what) in [
            (vertices, document.vertex_slots(), limits::VERTICES, "vertices"),
            (edges, document.edge_slots(), limits::EDGES, "edges"),
        ] {
            let all = more.saturating_add(present as u64);
            if all > limit {
                return Err(Fault::new(format_args!("{all} {what} pass the limit of {limit}")));
            }
        }
        self.check_cost(vertices * VERTEX_COST + edges * EDGE_COST)
    }

    /// Fails if this much more memory would pass the limit, for something that is soon freed again.
    pub fn check_cost(&self, cost: u64) -> Parsed {
        if self.spent.saturating_add(cost) > self.allowed {
            return Err(Fault::new(format_args!(
                "the graph would pass the limit of {} MiB of memory for a file of this size",
                self.allowed >> 20
            )));
        }
        Ok(())
    }

    /// Counts memory, or work in step with it, against the limit.
    pub fn charge(&mut self, cost: u64) -> Parsed {
        self.check_cost(cost)?;
        self.spent += cost;
        Ok(())
    }

    /// The vertex of this name, which is added if there is none.
    pub fn vertex(&mut self, name: &str) -> Parsed<VertexId> {
        check_name(name).map_err(|error| Fault::at(name, error))?;
        let before = self.document().vertex_slots();
        let id = self.builder.vertex(name);
        if id.0 as usize == before {
            self.spent += VERTEX_COST + name.len() as u64;
            self.check_capacity(0, 0)?;
        }
        Ok(id)
    }

    /// Adds a vertex whose name must be new.
    pub fn new_vertex(&mut self, name: &str) -> Parsed<VertexId> {
        let before = self.document().vertex_slots();
        let id = self.vertex(name)?;
        if id.0 as usize != before {
            return Err(Fault::new(format_args!("two vertices have the id {}", quote(name))));
        }
        Ok(id)
    }

    /// The vertex that an edge names, which must be there.
    pub fn known_vertex(&self, name: &str) -> Parsed<VertexId> {
        self.document().find(name).ok_or_else(|| {
            Fault::new(format_args!("an edge ends at {}, which is no vertex's id", quote(name)))
        })
    }

    /// Adds `count` vertices, named by their numbers from `first`.
    pub fn numbered_vertices(&mut self, first: u64, count: u64) -> Parsed {
        self.check_capacity(count, 0)?;
        let mut digits = itoa::Buffer::new();
        (0..count).try_for_each(|offset| {
            self.new_vertex(digits.format(first.saturating_add(offset))).map(drop)
        })
    }

    pub fn edge(&mut self, source: VertexId, target: VertexId, directed: bool) -> Parsed<EdgeId> {
        self.spent += EDGE_COST;
        self.check_capacity(0, 0)?;
        Ok(self.builder.edge(source, target, directed))
    }

    pub fn set_directed(&mut self, directed: bool) {
        self.builder.set_directed_by_default(directed);
    }

    pub fn set_position(&mut self, id: VertexId, position: DrawingPoint) -> Parsed {
        Ok(self.builder.set_position(id, position)?)
    }

    pub fn set_bends(&mut self, id: EdgeId, bends: Vec<DrawingPoint>) -> Parsed {
        self.charge(size_of_val(bends.as_slice()) as u64)?;
        Ok(self.builder.set_bends(id, bends)?)
    }

    pub fn set_stage(&mut self, stage: Stage) -> Parsed {
        Ok(self.builder.set_stage(stage)?)
    }

    pub fn set_provenance(&mut self, provenance: skein_scene::Provenance) {
        self.builder.set_provenance(provenance);
    }

    pub fn set_lens(&mut self, lens: skein_scene::lens::Lens) -> Parsed {
        Ok(self.builder.set_lens(lens)?)
    }

    pub fn vertex_value(&mut self, id: VertexId, name: &str, value: Value) -> Parsed {
        self.admit(name, &value)?;
        let before = self.document().vertex_attributes().columns().len();
        self.builder.set_vertex_attribute(id, name, value);
        let after = self.document().vertex_attributes().columns().len();
        self.count_column(name, before, after)
    }

    pub fn edge_value(&mut self, id: EdgeId, name: &str, value: Value) -> Parsed {
        self.admit(name, &value)?;
        let before = self.document().edge_attributes().columns().len();
        self.builder.set_edge_attribute(id, name, value);
        let after = self.document().edge_attributes().columns().len();
        self.count_column(name, before, after)
    }

    fn count_column(&mut self, name: &str, before: usize, after: usize) -> Parsed {
        if after == before {
            return Ok(());
        }
        limits::check_columns(after, name)?;
        self.charge(COLUMN_COST + name.len() as u64)
    }

    pub fn graph_value(&mut self, name: &str, value: Value) -> Parsed {
        self.admit(name, &value)?;
        self.builder.set_graph_attribute(name, value);
        Ok(())
    }

    /// Checks an attribute against the document's limits, and counts its memory.
    fn admit(&mut self, name: &str, value: &Value) -> Parsed {
        check_name(name)?;
        match value.check() {
            // The builder keeps these two as text.
            Ok(()) | Err(ValueError::NotFinite) => {}
            Err(error @ ValueError::TooDeep) if self.is_own_drawing => {
                self.warn_once("depth", || {
                    Fault::new(format_args!("{error}, and is kept as text"))
                });
            }
            Err(error) => return Err(Fault::new(format_args!("{}: {error}", quote(name)))),
        }
        self.charge(cost(name, value))
    }

    /// Empties `row` into a vertex. Numbers named `x` and `y`, and `z` if any, are its position.
    pub fn vertex_row(&mut self, id: VertexId, row: &mut Row<'_>) -> Parsed {
        let axes = ["x", "y", "z"].map(|axis| {
            let index = row.iter().rposition(|(name, _)| name == axis)?;
            Some((index, row[index].1.to_number()?))
        });
        let mut used = [None; 3];
        if let [Some((_, x)), Some((_, y)), z] = axes {
            self.set_position(id, DrawingPoint::new(x, y, z.map_or(0.0, |(_, z)| z)))?;
            used = axes.map(|axis| axis.map(|(index, _)| index));
        }
        for (index, (name, value)) in row.drain(..).enumerate() {
            if !used.contains(&Some(index)) {
                self.vertex_value(id, values::unescape_name(&name), value)?;
            }
        }
        Ok(())
    }

    /// Empties `row` into an edge. A list of points named `bends` is its bends.
    pub fn edge_row(&mut self, id: EdgeId, row: &mut Row<'_>) -> Parsed {
        for (name, value) in row.drain(..) {
            match (name == "bends").then(|| values::as_points(&value)).flatten() {
                Some(bends) => self.set_bends(id, bends)?,
                None => self.edge_value(id, values::unescape_name(&name), value)?,
            }
        }
        Ok(())
    }

    /// Keeps an edge's id as its attribute `id`, unless it only counts the edges, as `e7` does.
    pub fn edge_name(&mut self, id: EdgeId, name: &str) -> Parsed {
        if name.strip_prefix('e').unwrap_or(name) == itoa::Buffer::new().format(id.0) {
            return Ok(());
        }
        self.edge_value(id, "id", name.into())
    }

    /// Gives a drawing that was made in dark ink the white paper that it was made on.
    pub fn set_white_background_if_dark(&mut self) -> Parsed {
        let document = self.document();
        let colors = document.edge_attributes().column(key::COLOR).into_iter();
        let colors = colors.flat_map(|column| column.iter().map(|(_, value)| value));
        let dark = colors
            .filter_map(|value| Color::parse(value.as_text()?))
            .filter(|color| color.0[..3].iter().all(|&channel| channel < 0x50));
        if document.stage().background.is_some() || dark.count() * 2 <= document.edge_count() {
            return Ok(());
        }
        let background = Some(Color::hex(0xffffff));
        self.set_stage(Stage { background, ..document.stage().clone() })
    }

    pub fn warn(&mut self, warning: Fault) {
        if self.warnings.len() < MAX_WARNINGS {
            self.warnings.push(("", warning, 0));
        }
    }

    /// Warns of the first of many things that share a `topic`, and counts the rest.
    pub fn warn_once(&mut self, topic: &'static str, warning: impl FnOnce() -> Fault) {
        match self.warnings.iter_mut().find(|(known, ..)| *known == topic) {
            Some((.., more)) => *more += 1,
            None => self.warnings.push((topic, warning(), 0)),
        }
    }

    /// The colour that text names. If it names none, that is a warning.
    pub fn color(&mut self, text: &str, place: &str) -> Option<Color> {
        let color = Color::parse(text);
        if color.is_none() {
            self.warn_of_color(text, place);
        }
        color
    }

    /// Warns that a colour cannot be read, which costs the element only that colour.
    pub fn warn_of_color(&mut self, text: &str, place: &str) {
        self.warn_once("colour", || Fault::at(place, format_args!("{} is no colour", quote(text))));
    }

    /// Warns that the file goes on, at this place, with a graph that is not read.
    pub fn warn_of_more_graphs(&mut self, place: &str) {
        let cause = "the file holds several graphs, and only the first is read";
        self.warn_once(cause, || Fault::at(place, cause));
    }

    /// The warnings so far, each in the file and at the place that `locate` finds for it.
    pub fn take_warnings(&mut self, locate: impl Fn(Fault) -> Error) -> Vec<String> {
        let describe = |(_, warning, more): (_, Fault, _)| match more {
            0 => locate(warning).to_string(),
            _ => format!("{} (and {more} more like it)", locate(warning)),
        };
        self.warnings.drain(..).map(describe).collect()
    }
}

/// The bytes that a [`Sink`] counts for a document.
pub fn memory_of(document: &Document) -> u64 {
    fn columns<I: Id>(attributes: &Attributes<I>) -> u64 {
        let column = |(name, column): (&str, &Column<I>)| {
            COLUMN_COST
                + name.len() as u64
                + column.iter().map(|(_, value)| cost(name, value)).sum::<u64>()
        };
        attributes.columns().map(column).sum()
    }
    let vertices = document.vertices().map(|id| VERTEX_COST + document.name(id).len() as u64);
    let bends = document.bent_edges().map(|(_, bends)| size_of_val(bends) as u64);
    let graph = document.graph_attributes().map(|(name, value)| cost(name, value));
    vertices.chain(bends).chain(graph).sum::<u64>()
        + EDGE_COST * document.edge_count() as u64
        + columns(document.vertex_attributes())
        + columns(document.edge_attributes())
}

fn cost(name: &str, value: &Value) -> u64 {
    // A name is stored once, but is written for each element.
    let text = if let Value::Text(text) | Value::Json(text) = value { text.len() } else { 0 };
    VALUE_COST + (text + name.len() / 8) as u64
}
