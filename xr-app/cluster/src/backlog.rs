//! The changes to the drawing that a node has yet to be sent. However long it waits, they stay bounded.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use skein_scene::{Document, DrawingPoint, Edit, VertexId};

use crate::Result;
use crate::error::require;
use crate::textures::{TextureCache, TexturePatch};

/// With more frames of edits or more patches than this, a snapshot is the shorter way.
const MAX_BACKLOG: usize = 64;

#[derive(Clone, Default)]
pub struct Backlog {
    /// If so, the rest is empty.
    needs_snapshot: bool,
    edits: Vec<Arc<[Edit]>>,
    /// The changed vertices, in order and each once. Only their newest positions are sent.
    touched: Vec<VertexId>,
    patches: Vec<Arc<TexturePatch>>,
}

/// A backlog that is ready to be sent by another thread.
pub struct DocumentDelta {
    pub snapshot: Option<Document>,
    pub edits: Vec<Arc<[Edit]>>,
    pub positions: Positions,
    pub patches: Vec<Arc<TexturePatch>>,
}

/// Runs of slots, each a start and a length, and 24 bytes for each slot. No position is not a number.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Positions {
    runs: Vec<(u32, u32)>,
    coordinates: ByteBuf,
}

impl Backlog {
    pub fn everything() -> Self {
        Self { needs_snapshot: true, ..Self::default() }
    }

    /// The delta of one frame.
    pub fn new(edits: Vec<Edit>, touched: Vec<VertexId>, patches: Vec<Arc<TexturePatch>>) -> Self {
        let edits = (!edits.is_empty()).then(|| edits.into()).into_iter().collect();
        Self { needs_snapshot: false, edits, touched, patches }
    }

    pub fn needs_snapshot(&self) -> bool {
        self.needs_snapshot
    }

    pub fn append(&mut self, later: &Self) {
        let is_long = self.edits.len().max(self.patches.len()) > MAX_BACKLOG;
        if self.needs_snapshot || later.needs_snapshot || is_long {
            return *self = Self::everything();
        }
        self.edits.extend_from_slice(&later.edits);
        self.patches.extend_from_slice(&later.patches);
        self.touched.extend_from_slice(&later.touched);
        self.touched.sort();
        self.touched.dedup();
    }

    pub fn delta(&self, document: &Document, textures: &TextureCache) -> DocumentDelta {
        DocumentDelta {
            snapshot: self.needs_snapshot.then(|| document.clone()),
            edits: self.edits.clone(),
            positions: Positions::of(document, &self.touched),
            patches: if self.needs_snapshot { textures.whole() } else { self.patches.clone() },
        }
    }
}

impl Positions {
    fn of(document: &Document, ids: &[VertexId]) -> Self {
        let mut positions = Self::default();
        for &id in ids.iter().filter(|&&id| document.has_vertex(id)) {
            match positions.runs.last_mut() {
                Some((start, length)) if *start + *length == id.0 => *length += 1,
                _ => positions.runs.push((id.0, 1)),
            }
            let point = document.position(id).map_or([f64::NAN; 3], |point| point.0.into());
            positions.coordinates.extend_from_slice(point.map(f64::to_le_bytes).as_flattened());
        }
        positions
    }

    pub fn edit(&self) -> Result<Edit> {
        let points = self.coordinates.as_chunks::<8>().0.as_chunks::<3>().0;
        let count: u64 = self.runs.iter().map(|&(_, length)| u64::from(length)).sum();
        require(count == points.len() as u64, "the number of positions")?;
        let ids = self.runs.iter().flat_map(|&(start, length)| start..start.saturating_add(length));
        let moves = ids.zip(points).map(|(id, point)| {
            let point = DrawingPoint(point.map(f64::from_le_bytes).into());
            (VertexId(id), Some(point).filter(|point| !point.0.is_nan()))
        });
        Ok(Edit::Move(moves.collect()))
    }
}
