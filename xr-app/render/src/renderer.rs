//! The order in which a frame is drawn.

use std::sync::Arc;

use glam::DAffine3;
use skein_scene::{Changes, Color, Document};
use skein_space::{EyeView, Placement, RoomPoint, StereoMode};
use skein_view::figure::{self, Figure};

use crate::appearance::Appearance;
use crate::batch::{Batch, Contents};
use crate::culling::Frustum;
use crate::drawing::Drawing;
use crate::passes::compose;
use crate::passes::impostors::{Impostors, Shown};
use crate::passes::meshes::Meshes;
use crate::passes::panels::Panels;
use crate::view::{Fog, Sight, Space};
use crate::vulkan::{Frame, Gpu, Image, Layouts, Pass, Pipelines};
use crate::{EyeBuffer, PlacedModel, Result, Samples, Scene, Target};

/// How a [`Renderer`] shades.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// With light, texture and fog.
    Lit,
    /// Only vertices and edges, on black, in flat colours: for measuring pictures.
    Bare,
}

impl Style {
    /// The anti-aliasing that suits it. A bare picture has none, so that its colours are exact.
    pub fn samples(self) -> Samples {
        if self == Self::Lit { Samples::Four } else { Samples::One }
    }

    pub(crate) fn neutral_share(self) -> f64 {
        if self == Self::Lit { figure::EDGE_NEUTRAL_SHARE } else { 1.0 }
    }
}

/// Draws one document, and the [`Scene`] around it, for any number of screens.
pub struct Renderer {
    pipelines: Pipelines,
    impostors: Impostors,
    meshes: Meshes,
    panels: Panels,
    pub(crate) drawing: Drawing,
    drawing_space: Space,
    room_space: Space,
    solid_marks: Batch,
    glowing_marks: Batch,
    models: Vec<PlacedModel>,
    placement: Placement,
    background: Color,
    thinning: u32,
    head: Option<RoomPoint>,
    style: Style,
}

impl Renderer {
    /// Starts with no document.
    pub fn new(gpu: &Arc<Gpu>, style: Style) -> Result<Self> {
        let layouts = &Layouts::new(gpu)?;
        Ok(Self {
            pipelines: Pipelines::new(layouts),
            impostors: Impostors::new(gpu)?,
            meshes: Meshes::new(layouts)?,
            panels: Panels::new(layouts)?,
            drawing: Drawing::new(layouts, style)?,
            drawing_space: Space::new(layouts, "drawing space")?,
            room_space: Space::new(layouts, "room space")?,
            solid_marks: Batch::new(layouts, "solid marks")?,
            glowing_marks: Batch::new(layouts, "glowing marks")?,
            models: Vec::new(),
            placement: Placement::IDENTITY,
            background: figure::BACKGROUND,
            thinning: 1,
            head: None,
            style,
        })
    }

    /// The GPU that it draws with.
    pub fn gpu(&self) -> &Arc<Gpu> {
        &self.layouts().gpu
    }

    pub(crate) fn layouts(&self) -> &Arc<Layouts> {
        &self.pipelines.layouts
    }

    /// Catches up with the `changes` to a document. The first call takes in all of it.
    pub fn follow(&mut self, document: &Document, figure: &Figure, changes: &Changes) {
        self.drawing.follow(document, figure, changes);
    }

    /// Makes the next [`follow`](Self::follow) a first one, for another document.
    pub fn forget_document(&mut self) {
        self.drawing.forget();
    }

    /// Follows `egui`'s textures. This comes at most once in a frame, before anything is drawn.
    pub fn update_textures(
        &mut self,
        frame: &mut Frame<'_>,
        mut delta: egui::TexturesDelta,
    ) -> Result<()> {
        let outcome = self.panels.update_textures(frame, &delta);
        delta.clear();
        outcome
    }

    /// Uploads what has changed. This comes once in a frame, before anything is drawn.
    pub fn prepare(&mut self, frame: &mut Frame<'_>, scene: &Scene) -> Result<()> {
        let bare = Scene { background: Some(Color::hex(0)), ..Scene::new(scene.placement) };
        let scene = if self.style == Style::Bare { &bare } else { scene };
        (self.placement, self.head) = (scene.placement, scene.head);
        self.thinning = scene.thinning.max(1);
        self.background =
            scene.background.or(self.drawing.background).unwrap_or(figure::BACKGROUND);
        self.models.clone_from(&scene.models);
        if std::mem::take(&mut self.drawing.solids_have_changed) {
            self.meshes.set_solids(&self.drawing.solids);
        }
        for (batch, marks) in
            [(&mut self.solid_marks, &scene.solid), (&mut self.glowing_marks, &scene.glowing)]
        {
            batch.replace(&Contents::of(marks));
            batch.upload(frame)?;
        }
        self.drawing.upload(frame)?;
        self.impostors.upload(frame)?;
        self.meshes.upload(frame, &self.models)?;
        self.panels.upload(frame, &scene.panels)
    }

    /// Draws a view for each layer of `buffer`, in one pass.
    pub fn draw(
        &mut self,
        frame: &mut Frame<'_>,
        eyes: &[EyeView],
        buffer: &EyeBuffer,
    ) -> Result<()> {
        self.draw_into(frame, eyes, &buffer.target, &buffer.color, None)
    }

    /// Draws the eyes' views, and arranges them in `output` for a stereo mode. A lone view that
    /// needs no arranging goes there directly.
    pub fn draw_output(
        &mut self,
        frame: &mut Frame<'_>,
        eyes: &[EyeView],
        buffer: &EyeBuffer,
        mode: StereoMode,
        output: &Image,
    ) -> Result<()> {
        if mode == StereoMode::Mono && buffer.target.suits(output) {
            return self.draw_into(frame, eyes, &buffer.target, output, None);
        }
        self.draw(frame, eyes, buffer)?;
        self.compose(frame, buffer, mode, output)
    }

    /// Draws a view for each layer of a `color` image that a display lends, and keeps the depth in
    /// `depth` if it is given. Both are left as attachments.
    pub fn draw_into(
        &mut self,
        frame: &mut Frame<'_>,
        eyes: &[EyeView],
        target: &Target,
        color: &Image,
        depth: Option<&Image>,
    ) -> Result<()> {
        assert_eq!(eyes.len(), color.spec.layers as usize);
        let background @ [red, green, blue, alpha] = self.background.linear();
        let attachments =
            target.attachments(color, depth, [red * alpha, green * alpha, blue * alpha, alpha]);
        let samples = attachments.color.spec.samples;
        let sight = Sight {
            eyes,
            pixels: color.size(),
            samples,
            background,
            is_lit: self.style == Style::Lit,
        };
        let to_room = self.drawing.local.to_room(&self.placement);
        let frusta = Frustum::each(&sight, to_room);
        let appearance = Appearance::of(to_room, &self.drawing, &sight, &frusta, self.head);
        self.drawing_space.set(frame, &sight, to_room, appearance.fog);
        self.room_space.set(frame, &sight, DAffine3::IDENTITY, Fog::NONE);

        let Self { impostors, meshes, drawing, drawing_space, room_space, .. } = self;
        let straight = Shown {
            neutral_share: self.style.neutral_share() as f32,
            pixels_per_unit: appearance.pixels_per_unit,
            thinning: self.thinning,
            ..Shown::in_view(drawing, &frusta)
        };
        let batches = [
            (&drawing_space, straight),
            (&drawing_space, Shown::anywhere(&drawing.curved.batch)),
            (&drawing_space, Shown::anywhere(&drawing.stage.batch)),
            (&room_space, Shown::anywhere(&self.solid_marks)),
        ];
        let planes = drawing
            .stage
            .planes
            .iter()
            .map(|it| (&drawing_space, &meshes.square, it.transform, it.color));
        let models = planes
            .chain(self.models.iter().map(|it| (&room_space, &it.model, it.transform, it.tint)));
        let draw_models = |pass: &mut Pass<'_>, opaque: bool| {
            let mut chosen = models.clone().filter(|(.., tint)| tint.is_opaque() == opaque);
            chosen.try_for_each(|(space, model, transform, tint)| {
                pass.bind(&space.set);
                meshes.draw(pass, model, transform, tint)
            })
        };

        Pass::record(frame, &mut self.pipelines, &attachments, |pass| {
            pass.bind(&drawing_space.set);
            meshes.draw_solids(pass, &drawing.straight)?;
            draw_models(pass, true)?;
            for (space, shown) in &batches {
                pass.bind(&space.set);
                impostors.draw_solid(pass, shown)?;
            }
            for (space, shown) in &batches {
                pass.bind(&space.set);
                impostors.draw_lines(pass, shown)?;
            }
            draw_models(pass, false)?;
            pass.bind(&room_space.set);
            impostors.draw_glowing(pass, &self.glowing_marks)?;
            self.panels.draw(pass)
        })
    }

    /// Fills `output` with the eyes' pictures, arranged for a stereo mode.
    pub fn compose(
        &mut self,
        frame: &mut Frame<'_>,
        eyes: &EyeBuffer,
        mode: StereoMode,
        output: &Image,
    ) -> Result<()> {
        self.compose_with(frame, eyes, &mode.into(), output)
    }

    /// The same for a projector, which may need its picture warped or its eyes swapped.
    pub fn compose_with(
        &mut self,
        frame: &mut Frame<'_>,
        eyes: &EyeBuffer,
        composition: &compose::Composition,
        output: &Image,
    ) -> Result<()> {
        compose::draw(frame, &mut self.pipelines, eyes, composition, output)
    }
}
