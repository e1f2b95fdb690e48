//! Painting the vertices' pictures, each on a plane that faces the head just before its vertex.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use egui::{Color32, ColorImage, Context, Pos2, Rect, Shape, TextureHandle, TextureOptions, Vec2};
use skein_formats::thumbnails::{self, Thumbnail};
use skein_scene::{Column, Document, VertexId, key};
use skein_space::{Placement, Pose};
use skein_view::figure::Figure;

use crate::canvas::Canvas;
use crate::hud_layout::HudLayout;

/// A frame decodes at most this many pictures.
const MAX_IN_A_FRAME: usize = 4;
/// A picture that would have fewer pixels across than this is left out.
const MIN_PIXELS: f64 = 6.0;

/// The textures of the pictures, each about as large as it is seen, since they have no mipmaps.
#[derive(Default)]
pub struct Thumbnails {
    /// It keeps alive the texts that the textures are known by.
    column: Column<VertexId>,
    /// By where its text is in memory, and by its side. `None` is a text that is no picture.
    textures: HashMap<(usize, u32), Option<TextureHandle>>,
    /// Whether a later frame will have more of them.
    pub is_behind: bool,
}

impl Thumbnails {
    /// A canvas for each, from the farthest. Unless it `may_lag`, none is left for later.
    pub fn paint(
        &mut self,
        context: &Context,
        (document, figure): (&Document, &Figure),
        placement: &Placement,
        layout: &HudLayout,
        may_lag: bool,
    ) -> Vec<Canvas> {
        let column = document.vertex_attributes().column(key::THUMBNAIL);
        if !column.is_some_and(|column| column.is_clone_of(&self.column)) {
            *self = Self { column: column.cloned().unwrap_or_default(), ..Self::default() };
        }
        let (head, mut decoded, mut canvases) = (layout.head.position, 0, Vec::new());
        let to_screen = layout.screen.centre().position.distance(head);
        for (solid, address) in thumbnails::shown(document, figure) {
            let (centre, size) = (placement.to_room(solid.centre).0, solid.size * placement.scale);
            let (toward, distance) = (head - centre).normalize_and_length();
            let points = size / distance * to_screen / layout.point_size;
            let pixels = points * f64::from(context.pixels_per_point());
            if distance < size || pixels < MIN_PIXELS {
                continue;
            }
            let key = (
                address.as_ptr().addr(),
                (pixels.clamp(32.0, 256.0) as u32 * 2 / 3).next_power_of_two(),
            );
            if let Entry::Vacant(entry) = self.textures.entry(key) {
                decoded += 1;
                if !may_lag || decoded <= MAX_IN_A_FRAME {
                    entry.insert(load(context, address, key.1));
                }
            }
            let sides = [key.1, 256, 128, 64, 32].map(|side| self.textures.get(&(key.0, side)));
            let Some(texture) = sides.into_iter().flatten().flatten().next() else { continue };
            let reach = 0.51 * size;
            let corner = Pose::facing(centre + toward * reach, head);
            let side = size * thumbnails::SHARE * (1.0 - reach / distance);
            let mut canvas = Canvas::new(context, corner, side / 100.0).occluded();
            let (square, whole) =
                (Rect::from_center_size(Pos2::ZERO, Vec2::splat(100.0)), Pos2::new(1.0, 1.0));
            let tint = Color32::from_white_alpha(solid.color.0[3]);
            canvas.add(Shape::image(
                texture.id(),
                square,
                Rect::from_min_max(Pos2::ZERO, whole),
                tint,
            ));
            canvases.push((distance, canvas));
        }
        self.is_behind = may_lag && decoded > MAX_IN_A_FRAME;
        canvases.sort_by(|left, right| right.0.total_cmp(&left.0));
        canvases.into_iter().map(|(_, canvas)| canvas).collect()
    }
}

fn load(context: &Context, address: &str, side: u32) -> Option<TextureHandle> {
    let Thumbnail { side, pixels } = Thumbnail::read(address)?.within(side);
    let image = ColorImage::from_rgba_unmultiplied([side as usize; 2], &pixels);
    Some(context.load_texture("thumbnail", image, TextureOptions::LINEAR))
}
