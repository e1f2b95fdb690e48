//! What a panel last painted, and where.

use std::sync::Arc;

use egui::epaint::ImageDelta;
use egui::{ClippedPrimitive, Context, Pos2, Rect, TextureId, TextureOptions, TexturesDelta, Vec2};
use skein_render::PanelMesh;
use skein_scene::{Cursor, Log};
use skein_space::{Pose, Quad, RoomPoint};

use super::placement::PanelPlacement;

/// The panel's glyphs, beside those of the HUD, which has another context.
pub(super) const ATLAS: TextureId = TextureId::User(0);

/// All that an overlay needs of a panel. Cloning it copies a few pointers.
#[derive(Clone)]
pub struct PanelPicture {
    /// `None` while the panel is put away.
    pub(crate) placement: Option<PanelPlacement>,
    /// In points.
    pub(crate) size: Vec2,
    /// The hand that is at work on the panel, and where its ray ends.
    pub(crate) ray: Option<(Pose, RoomPoint)>,
    pub(super) primitives: Arc<[ClippedPrimitive]>,
    /// The changes to the glyph atlas, which each renderer follows.
    pub(super) glyphs: Log<ImageDelta>,
    /// What has the whole atlas, once there has been a pass.
    pub(super) context: Option<Context>,
}

impl PanelPicture {
    /// The picture, for a scene.
    pub(crate) fn painted(&self) -> Option<PanelMesh> {
        let Quad { corner, point_size } = self.placement?.quad;
        let (cards, primitives) =
            (vec![Rect::from_min_size(Pos2::ZERO, self.size)], self.primitives.to_vec());
        Some(PanelMesh { cards, primitives, ..PanelMesh::new(corner, point_size) })
    }

    /// The changes to the glyphs since a renderer's `cursor`, which moves to the present.
    pub(crate) fn textures(&self, cursor: &mut Cursor) -> TexturesDelta {
        let mut textures = TexturesDelta::default();
        match (self.glyphs.read(cursor), &self.context) {
            (Some(changes), _) => changes.for_each(|change| textures.push(ATLAS, change.clone())),
            (None, Some(context)) => {
                let atlas = context.fonts(|fonts| fonts.image());
                textures.push(ATLAS, ImageDelta::full(atlas, TextureOptions::LINEAR));
            }
            (None, None) => {}
        }
        textures
    }
}
