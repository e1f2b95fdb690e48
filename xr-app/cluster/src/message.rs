//! The messages after the introductions, in `postcard`'s form. Both sides have the same version, so
//! these may change freely, with the protocol's number.

use std::io::{self, Write};
use std::sync::Arc;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use skein_render::Scene;
use skein_scene::figure::Defaults;
use skein_scene::{Document, Edit, NewEdge, NewVertex};
use skein_space::{EyeView, Placement};

use crate::backlog::{News, Positions};
use crate::scenery::Scenery;
use crate::textures::Patch;
use crate::{Error, Result};

/// What the primary tells one node, before it is encoded.
pub struct Order(pub(crate) Down<Draft>);

pub(crate) struct Draft {
    pub heading: Heading,
    pub news: Arc<News>,
    pub scene: Arc<Scene>,
}

/// From the primary to a node. A frame is followed by [`Step`]s, up to the message's end.
#[derive(Serialize, Deserialize)]
pub(crate) enum Down<F> {
    Frame(F),
    Show(u64),
    Goodbye,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Frame {
    pub heading: Heading,
    /// Whether the steps start from an empty document.
    pub is_snapshot: bool,
    pub positions: Positions,
    pub patches: Vec<Patch>,
    pub scenery: Scenery,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Heading {
    pub number: u64,
    /// If not, the node only takes it in: the wall has gone on by the time that it has.
    pub is_awaited: bool,
    pub is_fresh: bool,
    pub defaults: Defaults,
    pub eyes: Vec<EyeView>,
}

/// An edit. The two kinds that a snapshot is full of are binary, and the rest are as in a journal.
#[derive(Serialize, Deserialize)]
pub(crate) enum Step {
    Vertex(NewVertex),
    Edge(NewEdge),
    Json(String),
}

/// From a node to the primary: it has drawn the frame, or taken it in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Ready {
    /// The frame's number.
    pub frame: u64,
    /// How long its GPU took, or 0 if it cannot tell.
    pub gpu_time: Duration,
}

impl Ready {
    /// As it is sent.
    pub fn bytes(&self) -> Vec<u8> {
        postcard::to_stdvec(self).expect("numbers can be written")
    }

    /// Reads its [`bytes`](Self::bytes).
    pub fn read(bytes: &[u8]) -> Result<Self> {
        postcard::from_bytes(bytes).map_err(Error::malformed)
    }
}

impl Order {
    /// Says that the primary is ending.
    pub const GOODBYE: Self = Self(Down::Goodbye);
}

impl Step {
    fn of(edit: Edit) -> io::Result<Self> {
        Ok(match edit {
            Edit::AddVertex(vertex) => Self::Vertex(vertex),
            Edit::AddEdge(edge) => Self::Edge(edge),
            edit => Self::Json(serde_json::to_string(&edit)?),
        })
    }

    pub fn into_edit(self) -> Result<Edit> {
        match self {
            Self::Vertex(vertex) => Ok(Edit::AddVertex(vertex)),
            Self::Edge(edge) => Ok(Edit::AddEdge(edge)),
            Self::Json(text) => serde_json::from_str(&text).map_err(Error::malformed),
        }
    }
}

/// Writes the orders for one node.
pub struct Encoder {
    last: Arc<Scene>,
}

impl Default for Encoder {
    fn default() -> Self {
        Self { last: Arc::new(Scene::new(Placement::IDENTITY)) }
    }
}

impl Encoder {
    /// Writes one message. A snapshot flows out as it is encoded, so the node keeps hearing of it.
    pub fn write(&mut self, order: Order, out: &mut dyn Write) -> io::Result<()> {
        let Draft { heading, news, scene } = match order.0 {
            Down::Frame(draft) => draft,
            Down::Show(number) => return put(&Down::<Frame>::Show(number), out),
            Down::Goodbye => return put(&Down::<Frame>::Goodbye, out),
        };
        let frame = Frame {
            heading,
            is_snapshot: news.snapshot.is_some(),
            positions: news.positions.clone(),
            patches: news.patches.iter().map(|patch| Patch::clone(patch)).collect(),
            scenery: Scenery::of(&scene, &self.last),
        };
        self.last = scene;
        put(&Down::Frame(frame), out)?;
        let later = news.edits.iter().flat_map(|edits| edits.iter().cloned());
        let mut edits = news.snapshot.iter().flat_map(Document::rebuilding).chain(later);
        edits.try_for_each(|edit| put(&Step::of(edit)?, out))
    }
}

fn put(value: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
    out.write_all(&postcard::to_stdvec(value).map_err(io::Error::other)?)
}
