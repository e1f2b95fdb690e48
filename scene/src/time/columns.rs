//! Taking a graph's times from attributes that it has already.

use super::life::Life;
use super::moment::{Clock, TimeError};
use crate::document::{Attributes, Document};
use crate::edit::Edit;
use crate::id::Id;
use crate::value::{Value, key};

impl Document {
    /// The edit that gives lives to the vertices and the edges that have these attributes: one that
    /// is an element's time, or two that are its start and its end.
    pub fn lives_edit(&self, names: &[&str]) -> Result<Edit, TimeError> {
        let mut clock = None;
        let vertices = lives(self.vertex_attributes(), names, &mut clock, |id| {
            format!("vertex {:?}", self.name(id))
        })?;
        let edges = lives(self.edge_attributes(), names, &mut clock, |id| {
            let edge = self.edge(id);
            format!("the edge from {:?} to {:?}", self.name(edge.source), self.name(edge.target))
        })?;
        let has = |name: &&&str| {
            self.vertex_attributes().column(name).is_some()
                || self.edge_attributes().column(name).is_some()
        };
        if let Some(name) = names.iter().find(|name| !has(name)) {
            return Err(TimeError::about(name, "is no column of the vertices or of the edges"));
        }
        Ok(Edit::Batch(vec![
            Edit::SetVertexAttribute(key::TIMESET.into(), vertices),
            Edit::SetEdgeAttribute(key::TIMESET.into(), edges),
        ]))
    }
}

fn lives<I: Id + Ord>(
    attributes: &Attributes<I>,
    names: &[&str],
    clock: &mut Option<Clock>,
    describe: impl Fn(I) -> String,
) -> Result<Vec<(I, Option<Value>)>, TimeError> {
    let columns = names.iter().filter_map(|name| attributes.column(name));
    let mut ids = Vec::from_iter(columns.flat_map(|column| column.iter().map(|(id, _)| id)));
    ids.sort();
    ids.dedup();
    let mut life = |id: I| {
        let values =
            names.iter().map(|name| attributes.get(id, name).filter(|it| !it.is_non_finite()));
        let texts = Vec::from_iter(values.map(|value| value.map(Value::to_string)));
        let life = Life::of_cells(&Vec::from_iter(texts.iter().map(Option::as_deref)))?;
        life.agree(clock).map(|()| (id, life.to_value()))
    };
    let named = |id, error: TimeError| TimeError(format!("{}: {error}", describe(id)));
    ids.into_iter().map(|id| life(id).map_err(|error| named(id, error))).collect()
}
