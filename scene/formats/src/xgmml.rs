//! XGMML, as Cytoscape writes it: GML's model in XML, with attributes in `<att>`.

use skein_scene::{DrawingPoint, Value, VertexId, key};

use crate::error::Parsed;
use crate::input::Input;
use crate::limits;
use crate::sink::{Row, Sink};
use crate::values::{self, PARENT};
use crate::xml::{self, DeclaredVertices, Tag, Xml};

struct Reader<'a, 's> {
    xml: Xml<'a>,
    sink: &'s mut Sink,
    declared: DeclaredVertices,
}

pub fn detect(start: &str) -> bool {
    xml::root_name(start) == Some("graph")
}

pub fn read(&Input { text, hints, .. }: &Input<'_>, sink: &mut Sink) -> Parsed {
    let mut reader = Reader { xml: Xml::new(text), sink, declared: DeclaredVertices::default() };
    let root = reader.xml.root("graph")?;
    reader.sink.set_directed(flag(&root, "directed").or(hints.directed).unwrap_or(false));
    let mut row: Row<'_> =
        root.text("label").map(|label| ("name".into(), label.into())).into_iter().collect();
    reader.children(None, &mut row)?;
    for (name, value) in row {
        reader.sink.graph_value(&name, value)?;
    }
    reader.xml.finish(&root, 1)?;
    reader.declared.finish(reader.sink)
}

fn flag(tag: &Tag<'_>, name: &str) -> Option<bool> {
    values::typed(tag.text(name)?, "boolean").map(|value| value == Value::Bool(true))
}

impl<'a> Reader<'a, '_> {
    /// Reads the children of any element. Its attributes go into `row`, and its `<graphics>` is returned.
    /// Nodes among them are the members of `group`.
    fn children(&mut self, group: Option<VertexId>, row: &mut Row<'a>) -> Parsed<Option<Tag<'a>>> {
        let mut graphics = None;
        while let Some(tag) = self.xml.child()? {
            limits::check_columns(row.len(), tag.place)?;
            let place = tag.place;
            match tag.name {
                // A link to an element that is defined elsewhere only says that it is in a group.
                _ if tag.get("xlink:href").is_some() && tag.get("id").is_none() => self.xml.skip(),
                "node" => self.node(&tag, group),
                "edge" => self.edge(&tag),
                "att" => self.attribute(&tag, group, row),
                "graph" => self.children(group, &mut Row::new()).map(drop),
                "graphics" => {
                    graphics = Some(tag);
                    self.xml.skip()
                }
                _ => self.xml.skip(),
            }
            .map_err(|fault| fault.or_at(place))?;
        }
        Ok(graphics)
    }

    /// An `<att>` has a value, a list of others, or a group's graph.
    fn attribute(&mut self, tag: &Tag<'a>, group: Option<VertexId>, row: &mut Row<'a>) -> Parsed {
        let mut items = Row::new();
        self.children(group, &mut items)?;
        let value = match (tag.text("value"), tag.text("type").unwrap_or_default()) {
            _ if flag(tag, "cy:hidden") == Some(true) => None,
            (Some(text), "real") => xml::typed_value(text, "double", tag.place, self.sink),
            (Some(text), kind) => xml::typed_value(text, kind, tag.place, self.sink),
            (None, _) if items.is_empty() => None,
            (None, _) => {
                Some(Value::Json(values::json_list(items.into_iter().map(|(_, item)| item)).into()))
            }
        };
        if let Some(value) = value {
            value.check()?;
            row.push((tag.get("name").cloned().unwrap_or_default(), value));
        }
        Ok(())
    }

    /// The label and the weight in a node's or an edge's start tag.
    fn row(&mut self, tag: &Tag<'a>) -> Row<'a> {
        let label = tag.text("label").map(|label| (key::LABEL.into(), label.into()));
        let weight = tag
            .text("weight")
            .and_then(|text| xml::typed_value(text, "double", tag.place, self.sink));
        label.into_iter().chain(weight.map(|weight| (key::WEIGHT.into(), weight))).collect()
    }

    fn node(&mut self, tag: &Tag<'a>, group: Option<VertexId>) -> Parsed {
        let id = self.declared.vertex(tag, self.sink)?;
        let mut row = self.row(tag);
        if let Some(group) = group {
            row.push((PARENT.into(), self.sink.document().name(group).into()));
        }
        let graphics = self.children(Some(id), &mut row)?;
        if let Some(graphics) = &graphics {
            let number = |name| graphics.text(name).and_then(values::real);
            let size = [number("w"), number("h")].into_iter().flatten().reduce(f64::min);
            if let (Some(x), Some(y)) = (number("x"), number("y")) {
                self.sink.set_position(
                    id,
                    DrawingPoint(values::from_y_down(x, y).0.with_z(number("z").unwrap_or(0.0))),
                )?;
            }
            let look = self.look(graphics, size.filter(|_| number("x").is_some()));
            row.splice(..0, look);
        }
        self.sink.vertex_row(id, &mut row)
    }

    fn edge(&mut self, tag: &Tag<'a>) -> Parsed {
        let source = self.sink.vertex(tag.require("source")?)?;
        let target = self.sink.vertex(tag.require("target")?)?;
        let directed =
            flag(tag, "cy:directed").unwrap_or(self.sink.document().directed_by_default());
        let id = self.sink.edge(source, target, directed)?;
        let mut row = self.row(tag);
        if let Some(graphics) = self.children(None, &mut row)? {
            let is_placed = self.sink.document().position(source).is_some();
            let look = self.look(
                &graphics,
                graphics.text("width").and_then(values::real).filter(|_| is_placed),
            );
            row.splice(..0, look);
        }
        self.sink.edge_row(id, &mut row)
    }

    fn look(&mut self, graphics: &Tag<'_>, size: Option<f64>) -> Row<'a> {
        let color = graphics.text("fill").and_then(|fill| self.sink.color(fill, graphics.place));
        let shape = graphics
            .text("type")
            .and_then(|outline| values::shape_for_outline(&outline.replace('_', "")));
        [
            (key::COLOR, color.map(values::color)),
            (key::SIZE, size.filter(|&size| size > 0.0).map(Value::Real)),
            (key::SHAPE, shape.map(Value::from)),
        ]
        .into_iter()
        .filter_map(|(name, value)| Some((name.into(), value?)))
        .collect()
    }
}
