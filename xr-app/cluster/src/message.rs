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

use crate::backlog::{DocumentDelta, Positions};
use crate::textures::TexturePatch;
use crate::wire_scene::WireScene;
use crate::{Error, Result};

/// A message for one node, before it is encoded.
pub struct OutgoingMessage(pub(crate) PrimaryMessage<PendingFrame>);

pub(crate) struct PendingFrame {
    pub header: FrameHeader,
    pub delta: Arc<DocumentDelta>,
    pub scene: Arc<Scene>,
}

/// A message from the primary to a node. [`WireEdit`]s follow a frame, up to the message's end.
#[derive(Serialize, Deserialize)]
pub(crate) enum PrimaryMessage<F> {
    Frame(F),
    Show(u64),
    Goodbye,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct FrameMessage {
    pub header: FrameHeader,
    /// Whether the steps start from an empty document.
    pub is_snapshot: bool,
    pub positions: Positions,
    pub patches: Vec<TexturePatch>,
    pub wire_scene: WireScene,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct FrameHeader {
    pub number: u64,
    /// If not, the node only takes it in: the wall has gone on by the time that it has.
    pub is_awaited: bool,
    pub is_fresh: bool,
    pub defaults: Defaults,
    pub eyes: Vec<EyeView>,
}

/// An edit. The two kinds that a snapshot is full of are binary, and the rest are as in a journal.
#[derive(Serialize, Deserialize)]
pub(crate) enum WireEdit {
    Vertex(NewVertex),
    Edge(NewEdge),
    Json(String),
}

/// A node's message that it has drawn the frame, or taken it in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct FrameAck {
    /// The frame's number.
    pub frame: u64,
    /// How long its GPU took, or 0 if it cannot tell.
    pub gpu_time: Duration,
}

impl FrameAck {
    /// The encoded message.
    pub fn bytes(&self) -> Vec<u8> {
        postcard::to_stdvec(self).expect("numbers can be written")
    }

    /// Reads its [`bytes`](Self::bytes).
    pub fn read(bytes: &[u8]) -> Result<Self> {
        postcard::from_bytes(bytes).map_err(Error::malformed)
    }
}

impl OutgoingMessage {
    /// Says that the primary is ending.
    pub const GOODBYE: Self = Self(PrimaryMessage::Goodbye);
}

impl WireEdit {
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
pub struct MessageEncoder {
    last: Arc<Scene>,
}

impl Default for MessageEncoder {
    fn default() -> Self {
        Self { last: Arc::new(Scene::new(Placement::IDENTITY)) }
    }
}

impl MessageEncoder {
    /// Writes one message. A snapshot flows out as it is encoded, so the node keeps hearing of it.
    pub fn write(&mut self, outgoing: OutgoingMessage, out: &mut dyn Write) -> io::Result<()> {
        let PendingFrame { header, delta, scene } = match outgoing.0 {
            PrimaryMessage::Frame(draft) => draft,
            PrimaryMessage::Show(number) => {
                return put(&PrimaryMessage::<FrameMessage>::Show(number), out);
            }
            PrimaryMessage::Goodbye => return put(&PrimaryMessage::<FrameMessage>::Goodbye, out),
        };
        let frame = FrameMessage {
            header,
            is_snapshot: delta.snapshot.is_some(),
            positions: delta.positions.clone(),
            patches: delta.patches.iter().map(|patch| TexturePatch::clone(patch)).collect(),
            wire_scene: WireScene::of(&scene, &self.last),
        };
        self.last = scene;
        put(&PrimaryMessage::Frame(frame), out)?;
        let later = delta.edits.iter().flat_map(|edits| edits.iter().cloned());
        let mut edits = delta.snapshot.iter().flat_map(Document::rebuilding).chain(later);
        edits.try_for_each(|edit| put(&WireEdit::of(edit)?, out))
    }
}

fn put(value: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
    out.write_all(&postcard::to_stdvec(value).map_err(io::Error::other)?)
}
