//! The messages after the introductions, in `postcard`'s form. Both sides have the same version, so
//! these may change freely, with the protocol's number.

use std::io::{self, Write};
use std::sync::Arc;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use skein_render::FrameScene;
use skein_scene::stored;
use skein_space::{EyeView, Placement};
use skein_view::figure::DefaultSizes;

use crate::backlog::DocumentDelta;
use crate::textures::TexturePatch;
use crate::wire_scene::WireScene;
use crate::{Error, Result};

/// A message for one node, before it is encoded.
pub struct OutgoingMessage(pub(crate) PrimaryMessage<PendingFrame>);

pub(crate) struct PendingFrame {
    pub header: FrameHeader,
    pub delta: Arc<DocumentDelta>,
    pub scene: Arc<FrameScene>,
}

/// From the primary to a node. A frame is followed by what it counts: the snapshot, the commits
/// and the previews, in the binary form of [`stored`].
#[derive(Serialize, Deserialize)]
pub(crate) enum PrimaryMessage<F> {
    Frame(F),
    Show(u64),
    Goodbye,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct FrameMessage {
    pub header: FrameHeader,
    /// Whether the document starts anew.
    pub is_snapshot: bool,
    pub commits: usize,
    /// The authors whose previews have changed, each with whether they have one now.
    pub previews: Vec<(u32, bool)>,
    pub patches: Vec<TexturePatch>,
    pub wire_scene: WireScene,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct FrameHeader {
    pub number: u64,
    /// If not, the node only takes it in: the wall has gone on by the time that it has.
    pub is_awaited: bool,
    pub is_fresh: bool,
    pub defaults: DefaultSizes,
    pub opened: Vec<usize>,
    pub eyes: Vec<EyeView>,
    pub alignment: String,
}

/// From a node to the primary: it has drawn the frame, or taken it in.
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

/// Writes the orders for one node.
pub struct MessageEncoder {
    last: Arc<FrameScene>,
}

impl Default for MessageEncoder {
    fn default() -> Self {
        Self { last: Arc::new(FrameScene::new(Placement::IDENTITY)) }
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
            commits: delta.commits.len(),
            previews: delta
                .previews
                .iter()
                .map(|(author, edit)| (author.0, edit.is_some()))
                .collect(),
            patches: delta.patches.iter().map(|patch| TexturePatch::clone(patch)).collect(),
            wire_scene: WireScene::of(&scene, &self.last),
        };
        self.last = scene;
        put(&PrimaryMessage::Frame(frame), out)?;
        if let Some(snapshot) = &delta.snapshot {
            stored::write_snapshot(snapshot, out)?;
        }
        let previews = delta.previews.iter().filter_map(|(_, edit)| edit.as_ref());
        delta.commits.iter().chain(previews).try_for_each(|edit| stored::write_edit(edit, out))
    }
}

fn put(value: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
    out.write_all(&postcard::to_stdvec(value).map_err(io::Error::other)?)
}
