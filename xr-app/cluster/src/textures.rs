//! `egui`'s textures, which hold the glyphs of all text. Nodes need no fonts of their own.

use std::collections::BTreeMap;
use std::sync::Arc;

use egui::epaint::ImageDelta;
use egui::{Color32, ColorImage, ImageData, TextureId, TextureOptions, TexturesDelta};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use crate::Result;
use crate::error::require;

/// The longest side that every Vulkan driver takes.
const MAX_TEXTURE_SIDE: usize = 4096;

/// A [`TextureId`]: whether it is the program's own, and its number.
pub type TextureKey = (bool, u64);

pub fn name(id: TextureId) -> TextureKey {
    match id {
        TextureId::Managed(number) => (false, number),
        TextureId::User(number) => (true, number),
    }
}

pub fn id((is_own, number): TextureKey) -> TextureId {
    if is_own { TextureId::User(number) } else { TextureId::Managed(number) }
}

/// New pixels for a rectangle of a texture, or without a corner for all of it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TexturePatch {
    texture: TextureKey,
    corner: Option<[usize; 2]>,
    size: [usize; 2],
    pixels: ByteBuf,
}

/// The primary's copy, for nodes that come later.
#[derive(Default)]
pub struct TextureCache(BTreeMap<TextureKey, Arc<TexturePatch>>);

impl TextureCache {
    /// Follows the changes, and gives them as patches.
    pub fn follow(&mut self, delta: &TexturesDelta) -> Vec<Arc<TexturePatch>> {
        let changes = delta.set.iter().flat_map(|(&id, all)| all.iter().map(move |it| (id, it)));
        let patches: Vec<_> =
            changes.map(|(id, change)| Arc::new(TexturePatch::of(id, change))).collect();
        for patch in &patches {
            match (patch.corner, self.0.get_mut(&patch.texture)) {
                (None, _) => drop(self.0.insert(patch.texture, patch.clone())),
                (Some(corner), Some(whole)) => Arc::make_mut(whole).paste(corner, patch),
                (Some(_), None) => {}
            }
        }
        self.0.retain(|&name, _| !delta.free.contains(&id(name)));
        patches
    }

    /// All of each texture.
    pub fn whole(&self) -> Vec<Arc<TexturePatch>> {
        self.0.values().cloned().collect()
    }
}

impl TexturePatch {
    fn of(id: TextureId, change: &ImageDelta) -> Self {
        let ImageData::Color(image) = &change.image;
        let pixels: Vec<_> = image.pixels().iter().map(Color32::to_array).collect();
        let (size, pixels) = (change.image.resolution(), pixels.into_flattened().into());
        Self { texture: name(id), corner: change.pos, size, pixels }
    }

    fn paste(&mut self, [left, top]: [usize; 2], patch: &Self) {
        for (row, pixels) in patch.pixels.chunks(4 * patch.size[0].max(1)).enumerate() {
            let start = 4 * ((top + row) * self.size[0] + left);
            self.pixels[start..][..pixels.len()].copy_from_slice(pixels);
        }
    }
}

/// The sizes of a node's textures, which each patch is held to.
#[derive(Default)]
pub struct TextureSizes(BTreeMap<TextureKey, [usize; 2]>);

impl TextureSizes {
    /// The changes that these patches make.
    pub fn take(&mut self, patches: Vec<TexturePatch>) -> Result<Vec<(TextureId, ImageDelta)>> {
        let take_one = |TexturePatch { texture, corner, size, pixels }| {
            require(size.iter().all(|&side| side <= MAX_TEXTURE_SIDE), "a texture's size")?;
            require(pixels.len() == 4 * size[0] * size[1], "a texture's pixels")?;
            if corner.is_none() {
                self.0.insert(texture, size);
            }
            let (start, whole) = (corner.unwrap_or_default(), self.0.get(&texture));
            let fits = |axis: usize| {
                whole.is_some_and(|whole| start[axis].saturating_add(size[axis]) <= whole[axis])
            };
            require(fits(0) && fits(1), "a patch outside its texture")?;
            let colors = (pixels.as_chunks().0.iter())
                .map(|&[r, g, b, a]| Color32::from_rgba_premultiplied(r, g, b, a));
            let image = ColorImage::new(size, colors.collect()).into();
            Ok((id(texture), ImageDelta { image, options: TextureOptions::LINEAR, pos: corner }))
        };
        patches.into_iter().filter(|patch| !patch.size.contains(&0)).map(take_one).collect()
    }
}
