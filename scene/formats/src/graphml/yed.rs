//! The graphics that yEd and yFiles keep in a `<data>` element.

use skein_scene::{Color, DrawingPoint, EdgeId, Value, VertexId, key};

use crate::error::Parsed;
use crate::sink::Sink;
use crate::xml::{Tag, Xml};
use crate::{limits, values};

#[derive(Debug, Default)]
pub struct Graphics {
    centre: Option<DrawingPoint>,
    size: Option<f64>,
    color: Option<Color>,
    shape: Option<&'static str>,
    labels: Vec<String>,
    bends: Vec<DrawingPoint>,
    /// A solid of a group's size would hide its members.
    is_group: bool,
}

impl Graphics {
    /// Reads one element of the markup, and all that is within it.
    pub fn read(&mut self, tag: &Tag<'_>, xml: &mut Xml<'_>) -> Parsed {
        limits::check_columns(self.bends.len() + self.labels.len(), tag.place)?;
        let color = || tag.text("color").and_then(Color::parse);
        match tag.name {
            "Geometry" => self.set_box(tag, ["x", "y", "width", "height"])?,
            "RectD" => self.set_box(tag, ["X", "Y", "Width", "Height"])?,
            "Realizers" | "GroupNode" | "TableNode" => self.is_group = true,
            "Fill" => self.color = color(),
            "LineStyle" => (self.color, self.size) = (color(), tag.number("width")?),
            "Shape" => self.shape = tag.text("type").and_then(values::shape_for_outline),
            "Point" => {
                let (x, y) = (tag.number("x")?, tag.number("y")?);
                self.bends.extend(x.zip(y).map(|(x, y)| values::from_y_down(x, y)));
            }
            "Bend" => {
                let pair = tag.text("Location").and_then(|text| text.split_once(','));
                let pair = pair.and_then(|(x, y)| values::real(x).zip(values::real(y)));
                self.bends.extend(pair.map(|(x, y)| values::from_y_down(x, y)));
            }
            "Label" => self.labels.extend(tag.text("Text").map(str::to_owned)),
            "NodeLabel" | "EdgeLabel" | "Label.Text" => {
                let text = xml.text()?;
                self.labels.extend(Some(text.trim().to_owned()).filter(|text| !text.is_empty()));
                return Ok(());
            }
            _ => {}
        }
        // A group has a look for when it is open and one for when it is closed.
        let active = tag.text("active").filter(|_| tag.name == "Realizers");
        let active = active.and_then(|index| index.parse().ok());
        for index in 0_usize.. {
            match xml.child()? {
                Some(child) if active.is_none_or(|active: usize| active == index) => {
                    self.read(&child, xml)?;
                }
                Some(_) => xml.skip()?,
                None => break,
            }
        }
        Ok(())
    }

    fn set_box(&mut self, tag: &Tag<'_>, names: [&str; 4]) -> Parsed {
        let [x, y, width, height] = names.map(|name| tag.number(name));
        let (width, height) = (width?.unwrap_or(0.0), height?.unwrap_or(0.0));
        self.centre =
            x?.zip(y?).map(|(x, y)| values::from_y_down(x + width / 2.0, y + height / 2.0));
        self.size = Some(width.min(height));
        Ok(())
    }

    fn values(&self) -> impl Iterator<Item = (&'static str, Value)> {
        let label = (!self.labels.is_empty()).then(|| Value::Text(self.labels.join("\n").into()));
        [
            (key::LABEL, label),
            (key::COLOR, self.color.map(values::color)),
            (key::SIZE, self.size.filter(|&size| size > 0.0 && !self.is_group).map(Value::Real)),
            (key::SHAPE, self.shape.map(Value::from)),
        ]
        .into_iter()
        .filter_map(|(name, value)| Some((name, value?)))
    }

    pub fn apply_to_vertex(self, id: VertexId, sink: &mut Sink) -> Parsed {
        self.values().try_for_each(|(name, value)| sink.vertex_value(id, name, value))?;
        self.centre.map_or(Ok(()), |centre| sink.set_position(id, centre))
    }

    pub fn apply_to_edge(self, id: EdgeId, sink: &mut Sink) -> Parsed {
        self.values().try_for_each(|(name, value)| sink.edge_value(id, name, value))?;
        if self.bends.is_empty() { Ok(()) } else { sink.set_bends(id, self.bends) }
    }
}
