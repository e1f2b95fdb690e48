//! A node's copy of what the primary shows. Whatever it is sent, it stays fit to draw, or says why not.

use egui::TextureId;
use egui::epaint::ImageDelta;
use skein_render::FrameScene;
use skein_scene::{Author, Changes, Cursor, Document, stored};
use skein_space::{EyeView, Placement};
use skein_view::Drawing;

use crate::error::require;
use crate::message::{FrameHeader, FrameMessage, PrimaryMessage};
use crate::textures::TextureSizes;
use crate::{Error, RenderOptions, Result};

/// The drawing and the scene, as of the last frame.
pub struct Replica {
    /// The document with its previews, and how it looks.
    pub drawing: Drawing,
    /// All around it.
    pub scene: FrameScene,
    /// How far the frames so far have followed the drawing.
    cursor: Cursor,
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
    /// The elements that have changed. With `None`, the renderer is to start on the drawing anew.
    pub changes: Option<Changes>,
    /// The changes to the panels' textures, in order.
    pub textures: Vec<(TextureId, ImageDelta)>,
    /// One view for each eye of the stereo mode.
    pub eyes: Vec<EyeView>,
    /// What is being done to line the projectors up.
    pub alignment: String,
}

impl Replica {
    /// An empty one.
    pub fn new(options: RenderOptions) -> Self {
        let (drawing, scene) =
            (Drawing::new(Document::default()), FrameScene::new(Placement::IDENTITY));
        Self {
            cursor: drawing.cursor(),
            drawing,
            scene,
            textures: TextureSizes::default(),
            options,
        }
    }

    /// Takes a message from the primary. After an error it needs a snapshot.
    pub fn read(&mut self, message: &[u8]) -> Result<NodeCommand> {
        Ok(match postcard::take_from_bytes(message).map_err(Error::malformed)? {
            (PrimaryMessage::Frame(frame), rest) => NodeCommand::Draw(self.follow(frame, rest)?),
            (PrimaryMessage::Show(number), _) => NodeCommand::Show(number),
            (PrimaryMessage::Goodbye, _) => NodeCommand::Goodbye,
        })
    }

    fn follow(&mut self, frame: FrameMessage, mut rest: &[u8]) -> Result<ReplicaFrame> {
        let FrameHeader { number, is_awaited, is_fresh, defaults, opened, eyes, alignment } =
            frame.header;
        require(eyes.len() == self.options.stereo.views(), "the number of eyes")?;
        require(defaults.is_usable(), "a default size")?;
        let textures = self.textures.take(frame.patches)?;
        self.scene = frame.wire_scene.into_scene(&self.scene)?;

        if frame.is_snapshot {
            self.drawing =
                Drawing::new(stored::read_snapshot(&mut rest).map_err(Error::malformed)?);
        }
        let mut next_edit = || stored::read_edit(&mut rest).map_err(Error::malformed);
        for _ in 0..frame.commits {
            let edit = next_edit()?.into();
            self.drawing
                .edit(|store| store.commit(Author::PLUGIN, edit))
                .map_err(Error::malformed)?;
        }
        for (author, has_preview) in frame.previews {
            let edit = has_preview.then(&mut next_edit).transpose()?;
            self.drawing.edit(|store| match edit {
                Some(edit) => store.preview(Author(author), edit.into()).map_err(Error::malformed),
                None => {
                    store.end_preview(Author(author));
                    Ok(())
                }
            })?;
        }
        if self.drawing.figure().defaults() != defaults {
            self.drawing.set_defaults(defaults);
        }
        self.drawing.approach(Author::viewer(0), opened);
        let changes = self.drawing.changes(&mut self.cursor).filter(|_| !is_fresh);
        Ok(ReplicaFrame { number, is_awaited, changes, textures, eyes, alignment })
    }
}
