//! A node's copy of what the primary shows. Whatever it is sent, it stays fit to draw, or says why not.

use egui::TextureId;
use egui::epaint::ImageDelta;
use skein_render::Scene;
use skein_scene::figure::Figure;
use skein_scene::{Changes, Document};
use skein_space::{EyeView, Placement};

use crate::error::require;
use crate::message::{FrameHeader, FrameMessage, PrimaryMessage, WireEdit};
use crate::textures::TextureSizes;
use crate::{Error, RenderOptions, Result};

/// The drawing and the scene, as of the last frame.
pub struct Replica {
    /// The shown document, with its previews.
    pub document: Document,
    /// The document's appearance.
    pub figure: Figure,
    /// All around it.
    pub scene: Scene,
    textures: TextureSizes,
    options: RenderOptions,
}

/// The action that a message asks of a node.
pub enum NodeCommand {
    /// Draw the replica, and say when that is ready.
    Draw(ReplicaFrame),
    /// Show the frame of this number, which is the last that was drawn.
    Show(u64),
    /// The primary is ending.
    Goodbye,
}

/// The renderer's input for a replica's next frame.
pub struct ReplicaFrame {
    /// The frame's number, which counts from 1.
    pub number: u64,
    /// If not, it will not be shown, and need only be taken in.
    pub is_awaited: bool,
    /// Whether the renderer is to forget the document first.
    pub is_fresh: bool,
    /// The elements that have changed.
    pub changes: Changes,
    /// The changes to the panels' textures, in order.
    pub textures: Vec<(TextureId, ImageDelta)>,
    /// One view for each eye of the stereo mode.
    pub eyes: Vec<EyeView>,
}

impl Replica {
    /// An empty one.
    pub fn new(options: RenderOptions) -> Self {
        let (document, scene) = (Document::default(), Scene::new(Placement::IDENTITY));
        Self {
            figure: Figure::of(&document),
            document,
            scene,
            textures: TextureSizes::default(),
            options,
        }
    }

    /// Takes a message from the primary. After an error it needs a snapshot.
    pub fn read(&mut self, message: &[u8]) -> Result<NodeCommand> {
        Ok(match postcard::take_from_bytes(message).map_err(Error::malformed)? {
            (PrimaryMessage::Frame(frame), steps) => NodeCommand::Draw(self.follow(frame, steps)?),
            (PrimaryMessage::Show(number), _) => NodeCommand::Show(number),
            (PrimaryMessage::Goodbye, _) => NodeCommand::Goodbye,
        })
    }

    fn follow(&mut self, frame: FrameMessage, mut steps: &[u8]) -> Result<ReplicaFrame> {
        let FrameHeader { number, is_awaited, is_fresh, defaults, eyes } = frame.header;
        require(eyes.len() == self.options.stereo.views(), "the number of eyes")?;
        let sizes = [defaults.vertex_size, defaults.edge_size, defaults.mean_degree];
        require(sizes.iter().all(|size| (0.0..=f64::MAX).contains(size)), "a default size")?;
        let textures = self.textures.take(frame.patches)?;
        self.scene = frame.wire_scene.into_scene(&self.scene)?;

        if frame.is_snapshot {
            self.document = Document::default();
        }
        let mut changes = Changes::default();
        while !steps.is_empty() {
            let step: WireEdit;
            (step, steps) = postcard::take_from_bytes(steps).map_err(Error::malformed)?;
            self.document
                .apply_noting(step.into_edit()?, &mut changes)
                .map_err(Error::malformed)?;
        }
        let moves = frame.positions.edit()?;
        self.document.apply_noting(moves, &mut changes).map_err(Error::malformed)?;
        if frame.is_snapshot {
            (self.figure, changes) = (Figure::of(&self.document), Changes::default());
        }
        self.figure.set_defaults(defaults);
        self.figure.update(&self.document, &mut changes);
        changes.dedup();
        let is_fresh = is_fresh || frame.is_snapshot;
        Ok(ReplicaFrame { number, is_awaited, is_fresh, changes, textures, eyes })
    }
}
