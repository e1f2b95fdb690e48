//! The interface `graph`.

use skein_scene::{DrawingPoint, Value};
use wasmtime::Result;

use super::wit::graph::{self as wit, Host};
use super::{Sandbox, bad_call};
use crate::draft::Domain;
use crate::{ChangeKind, RunFailure, text};

// What the host needs for each, in the draft, the edit, the document and the way back.
const VERTEX_BYTES: usize = 450;
const EDGE_BYTES: usize = 240;
const ENTRY_BYTES: usize = 200;
const COLUMN_BYTES: usize = 2000;
/// How many copies there are of a bend, or of a byte of text.
pub(super) const COPIES: usize = 3;
const MAX_NAME_BYTES: usize = 1000;

impl From<wit::Domain> for Domain {
    fn from(domain: wit::Domain) -> Self {
        match domain {
            wit::Domain::Vertex => Self::Vertex,
            wit::Domain::Edge => Self::Edge,
            wit::Domain::Whole => Self::Whole,
        }
    }
}

impl From<&Value> for wit::Value {
    fn from(value: &Value) -> Self {
        match value {
            Value::Bool(value) => Self::Boolean(*value),
            Value::Integer(number) => Self::Integer(*number),
            Value::Real(number) => Self::Real(*number),
            Value::Text(text) => Self::Text(text.to_string()),
            Value::Json(json) => Self::Json(json.to_string()),
        }
    }
}

/// The value as a document may hold it.
pub(super) fn checked(call: &'static str, value: wit::Value) -> Result<Value, RunFailure> {
    let value = match value {
        wit::Value::Boolean(value) => Value::Bool(value),
        wit::Value::Integer(number) => Value::Integer(number),
        wit::Value::Real(number) if number.is_finite() => Value::Real(number),
        wit::Value::Real(number) => return Err(bad_call(call, format!("{number} is not finite"))),
        wit::Value::Text(text) => Value::Text(text::clean(&text).into()),
        wit::Value::Json(json) => {
            let json = text::clean(json.trim());
            serde_json::from_str::<serde::de::IgnoredAny>(&json)
                .map_err(|cause| bad_call(call, format!("its JSON is not valid: {cause}")))?;
            if !json.starts_with(['[', '{']) {
                return Err(bad_call(call, "its JSON is neither a list nor an object"));
            }
            Value::Json(json.into())
        }
    };
    value.check().map_err(|cause| bad_call(call, cause))?;
    Ok(value)
}

/// Exactly `count` points, all finite.
pub(super) fn points(
    call: &'static str,
    coordinates: &[f64],
    count: usize,
) -> Result<impl Iterator<Item = DrawingPoint>, RunFailure> {
    if coordinates.len() != count.saturating_mul(3) {
        let given = coordinates.len();
        return Err(bad_call(call, format!("{given} coordinates are not those of {count} points")));
    } else if let Some(number) = coordinates.iter().find(|number| !number.is_finite()) {
        return Err(bad_call(call, format!("the coordinate {number} is not finite")));
    }
    Ok(coordinates.as_chunks().0.iter().map(|&[x, y, z]| DrawingPoint::new(x, y, z)))
}

fn value_bytes(value: &Option<Value>) -> usize {
    match value {
        Some(Value::Text(text) | Value::Json(text)) => ENTRY_BYTES + COPIES * text.len(),
        _ => ENTRY_BYTES,
    }
}

fn bends_bytes(count: usize) -> usize {
    ENTRY_BYTES + COPIES * size_of::<DrawingPoint>() * count
}

impl Sandbox {
    fn check_numbers(
        &self,
        call: &'static str,
        domain: Domain,
        numbers: &[u32],
    ) -> Result<(), RunFailure> {
        let count = self.draft.count(domain);
        let Some(number) = numbers.iter().find(|&&number| number as usize >= count) else {
            return Ok(());
        };
        let noun = format!("{domain:?}").to_lowercase();
        Err(bad_call(call, format!("there is no {noun} number {number}; there are {count}")))
    }

    /// The numbers of all elements, once there is room for a list with this many bytes for each.
    fn all(&self, domain: Domain, bytes: usize) -> Result<std::ops::Range<u32>, RunFailure> {
        self.check_running()?;
        self.memory.check_available(bytes * self.draft.count(domain), "to read the graph")?;
        Ok(0..self.draft.count(domain) as u32)
    }

    /// Sets an attribute of elements whose numbers have been checked.
    fn write_attribute(
        &mut self,
        call: &'static str,
        domain: Domain,
        name: &str,
        cells: impl Iterator<Item = (u32, Option<Value>)> + Clone,
    ) -> Result<(), RunFailure> {
        if !(1..=MAX_NAME_BYTES).contains(&name.len()) || name.contains(char::is_control) {
            return Err(bad_call(call, format!("{name:?} is no name for an attribute")));
        }
        let column = (domain, text::clean(name).into());
        let Some(mut known) = self.draft.attributes.remove(&column) else {
            let bytes: usize = cells.clone().map(|(_, value)| value_bytes(&value)).sum();
            self.charge_draft(COLUMN_BYTES + bytes, 0)?;
            self.draft.attributes.insert(column, cells.collect());
            return Ok(());
        };
        for (element, value) in cells {
            self.charge_draft(value_bytes(&value), known.get(&element).map_or(0, value_bytes))?;
            known.insert(element, value);
        }
        self.draft.attributes.insert(column, known);
        Ok(())
    }

    fn write_from_first(
        &mut self,
        call: &'static str,
        domain: Domain,
        name: &str,
        values: impl ExactSizeIterator<Item = Value> + Clone,
    ) -> Result<(), RunFailure> {
        self.permit(ChangeKind::Attributes)?;
        let count = values.len() as u32;
        self.check_numbers(call, domain, count.checked_sub(1).as_slice())?;
        self.write_attribute(call, domain, name, (0..count).zip(values.map(Some)))
    }

    fn charge_elements(
        &mut self,
        domain: Domain,
        count: usize,
        bytes: usize,
    ) -> Result<(), RunFailure> {
        let fits = self.draft.count(domain) + count < (u32::MAX / 2) as usize;
        self.charge_draft(if fits { bytes } else { usize::MAX }, 0)
    }
}

impl Host for Sandbox {
    fn count(&mut self, domain: wit::Domain) -> Result<u32> {
        Ok(self.draft.count(domain.into()) as u32)
    }

    fn names(&mut self) -> Result<Vec<String>> {
        Ok(self.all(Domain::Vertex, 32)?.map(|vertex| self.draft.name(vertex).into()).collect())
    }

    fn ends(&mut self) -> Result<Vec<u32>> {
        let mut ends = Vec::with_capacity(self.all(Domain::Edge, 8)?.len());
        self.draft.edges().for_each(|(pair, _)| ends.push(pair));
        Ok(ends.into_flattened())
    }

    fn directed(&mut self) -> Result<Vec<bool>> {
        let mut directions = Vec::with_capacity(self.all(Domain::Edge, 1)?.len());
        self.draft.edges().for_each(|(_, directed)| directions.push(directed));
        Ok(directions)
    }

    fn positions(&mut self) -> Result<Vec<f64>> {
        let point = |vertex| self.draft.position(vertex).map_or([f64::NAN; 3], |it| it.0.into());
        Ok(Vec::from_iter(self.all(Domain::Vertex, 24)?.map(point)).into_flattened())
    }

    fn held(&mut self) -> Result<Vec<u32>> {
        Ok(self.draft.held())
    }

    fn bends(&mut self) -> Result<(Vec<u32>, Vec<f64>)> {
        let each = self.all(Domain::Edge, 4)?.map(|edge| self.draft.bends(edge));
        let coordinates = each.clone().flatten().flat_map(|point| point.0.to_array());
        Ok((each.map(|bends| bends.len() as u32).collect(), coordinates.collect()))
    }

    fn selection(&mut self, domain: wit::Domain) -> Result<Vec<u32>> {
        let (draft, request) = (&self.draft, &self.request);
        let mut numbers: Vec<_> = match domain.into() {
            Domain::Vertex => {
                request.selected_vertices.iter().filter_map(|&id| draft.vertex_number(id)).collect()
            }
            Domain::Edge => {
                request.selected_edges.iter().filter_map(|&id| draft.edge_number(id)).collect()
            }
            Domain::Whole => Vec::new(),
        };
        numbers.sort_unstable();
        numbers.dedup();
        Ok(numbers)
    }

    fn attribute_names(&mut self, domain: wit::Domain) -> Result<Vec<String>> {
        Ok(self.draft.attribute_names(domain.into()).into_iter().map(String::from).collect())
    }

    fn attribute(&mut self, domain: wit::Domain, name: String) -> Result<Vec<Option<wit::Value>>> {
        self.check_running()?;
        let values = self.draft.attribute(domain.into(), &name);
        self.memory.check_available(48 * values.len(), "to read the graph")?;
        Ok(values.into_iter().map(|value| value.map(wit::Value::from)).collect())
    }

    fn vertex_lives(&mut self) -> Result<Vec<(u32, f64, f64)>> {
        self.all(Domain::Vertex, 24)?;
        Ok(self.draft.lives(Domain::Vertex))
    }

    fn edge_lives(&mut self) -> Result<Vec<(u32, f64, f64)>> {
        self.all(Domain::Edge, 24)?;
        Ok(self.draft.lives(Domain::Edge))
    }

    fn time_span(&mut self) -> Result<Option<(f64, f64)>> {
        self.check_running()?;
        Ok(self.draft.base().timeline().map(|timeline| (timeline.span.start, timeline.span.end)))
    }

    fn time_caption(&mut self, time: f64) -> Result<String> {
        self.check_running()?;
        let timeline = self.draft.base().timeline().filter(|_| !time.is_nan());
        Ok(timeline.map_or_else(|| time.to_string(), |it| it.clock.caption(time, it.length())))
    }

    fn add_vertices(&mut self, names: Vec<String>) -> Result<()> {
        self.permit(ChangeKind::Structure)?;
        let bytes = names.iter().map(|name| VERTEX_BYTES + COPIES * name.len()).sum();
        self.charge_elements(Domain::Vertex, names.len(), bytes)?;
        for name in names.iter().map(|name| text::clean(name)) {
            if !self.draft.add_vertex(&name) {
                return Err(bad_call("add-vertices", format!("the name {name:?} is taken")).into());
            }
        }
        Ok(())
    }

    fn add_edges(&mut self, ends: Vec<u32>, directed: bool) -> Result<()> {
        self.permit(ChangeKind::Structure)?;
        self.check_numbers("add-edges", Domain::Vertex, &ends)?;
        let (pairs, []) = ends.as_chunks() else {
            return Err(bad_call("add-edges", "the last edge has no target").into());
        };
        self.charge_elements(Domain::Edge, pairs.len(), pairs.len() * EDGE_BYTES)?;
        pairs.iter().for_each(|&pair| self.draft.add_edge(pair, directed));
        Ok(())
    }

    fn remove(&mut self, domain: wit::Domain, elements: Vec<u32>) -> Result<()> {
        self.permit(ChangeKind::Structure)?;
        self.check_numbers("remove", domain.into(), &elements)?;
        match domain.into() {
            Domain::Vertex => self.draft.removed_vertices.extend(elements),
            Domain::Edge => self.draft.removed_edges.extend(elements),
            Domain::Whole => Err(bad_call("remove", "only vertices and edges can be removed"))?,
        }
        Ok(())
    }

    fn set_positions(&mut self, vertices: Vec<u32>, coordinates: Vec<f64>) -> Result<()> {
        self.permit(ChangeKind::Positions)?;
        self.check_numbers("set-positions", Domain::Vertex, &vertices)?;
        for (point, vertex) in points("set-positions", &coordinates, vertices.len())?.zip(vertices)
        {
            self.draft.set_position(vertex, point);
        }
        Ok(())
    }

    fn set_bends(
        &mut self,
        edges: Vec<u32>,
        counts: Vec<u32>,
        coordinates: Vec<f64>,
    ) -> Result<()> {
        self.permit(ChangeKind::Bends)?;
        self.check_numbers("set-bends", Domain::Edge, &edges)?;
        if counts.len() != edges.len() {
            return Err(bad_call("set-bends", "there must be a count for each edge").into());
        }
        let total = counts.iter().fold(0_usize, |sum, &count| sum.saturating_add(count as usize));
        let mut points = points("set-bends", &coordinates, total)?;
        for (edge, count) in edges.into_iter().zip(counts) {
            let replaced = self.draft.bends.get(&edge).map_or(0, |old| bends_bytes(old.len()));
            self.charge_draft(bends_bytes(count as usize), replaced)?;
            self.draft.bends.insert(edge, points.by_ref().take(count as usize).collect());
        }
        Ok(())
    }

    fn set_attribute(
        &mut self,
        domain: wit::Domain,
        name: String,
        elements: Vec<u32>,
        values: Vec<Option<wit::Value>>,
    ) -> Result<()> {
        const CALL: &str = "set-attribute";
        self.permit(ChangeKind::Attributes)?;
        self.check_numbers(CALL, domain.into(), &elements)?;
        if values.len() != elements.len() {
            return Err(bad_call(CALL, "there must be a value for each element").into());
        }
        let values = values.into_iter().map(|value| value.map(|it| checked(CALL, it)).transpose());
        let values = values.collect::<Result<Vec<_>, _>>()?;
        Ok(self.write_attribute(CALL, domain.into(), &name, elements.into_iter().zip(values))?)
    }

    fn set_reals(&mut self, domain: wit::Domain, name: String, values: Vec<f64>) -> Result<()> {
        const CALL: &str = "set-reals";
        if let Some(number) = values.iter().find(|number| !number.is_finite()) {
            return Err(bad_call(CALL, format!("{number} is not finite")).into());
        }
        Ok(self.write_from_first(
            CALL,
            domain.into(),
            &name,
            values.iter().map(|&it| Value::Real(it)),
        )?)
    }

    fn set_integers(&mut self, domain: wit::Domain, name: String, values: Vec<i64>) -> Result<()> {
        let values = values.iter().map(|&number| Value::Integer(number));
        Ok(self.write_from_first("set-integers", domain.into(), &name, values)?)
    }
}
