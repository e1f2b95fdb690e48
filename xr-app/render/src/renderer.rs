//! The order in which a frame is drawn.

use glam::DAffine3;
use skein_scene::{Changes, Color, Document};
use skein_space::{EyeView, Placement, RoomPoint, StereoMode};
use skein_view::figure::{self, Figure};

use crate::batch::{BatchContents, ElementBatch};
use crate::culling::Frustum;
use crate::depth_cues::DepthCues;
use crate::geometry::DrawingGeometry;
use crate::passes::impostors::{ImpostorPass, VisibleBatch};
use crate::passes::meshes::MeshPass;
use crate::passes::panels::PanelPass;
use crate::view::{Fog, PassView};
use crate::vulkan::{FrameCommands, Image, Pass};
use crate::{EyeBuffer, FrameScene, MeshInstance, RenderTarget, Result, Shading};

/// Draws one document, and the [`FrameScene`] around it, for any number of screens.
pub struct Renderer {
    impostors: ImpostorPass,
    meshes: MeshPass,
    panels: PanelPass,
    pub(crate) drawing: DrawingGeometry,
    solid_marks: ElementBatch,
    glowing_marks: ElementBatch,
    instances: Vec<MeshInstance>,
    placement: Placement,
    background: Color,
    thinning: u32,
    head: Option<RoomPoint>,
    shading: Shading,
}

impl Renderer {
    /// Starts with no document. It belongs to the GPU of the first frame that it is given.
    pub fn new(shading: Shading) -> Self {
        Self {
            impostors: ImpostorPass::new(),
            meshes: MeshPass::new(),
            panels: PanelPass::new(),
            drawing: DrawingGeometry::new(shading),
            solid_marks: ElementBatch::new("solid marks"),
            glowing_marks: ElementBatch::new("glowing marks"),
            instances: Vec::new(),
            placement: Placement::IDENTITY,
            background: figure::BACKGROUND,
            thinning: 1,
            head: None,
            shading,
        }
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
        frame: &mut FrameCommands<'_>,
        mut delta: egui::TexturesDelta,
    ) -> Result<()> {
        let outcome = self.panels.update_textures(frame, &delta);
        delta.clear();
        outcome
    }

    /// Uploads what has changed. This comes once in a frame, before anything is drawn.
    pub fn prepare(&mut self, frame: &mut FrameCommands<'_>, scene: &FrameScene) -> Result<()> {
        let bare =
            FrameScene { background: Some(Color::hex(0)), ..FrameScene::new(scene.placement) };
        let scene = if self.shading == Shading::Bare { &bare } else { scene };
        (self.placement, self.head) = (scene.placement, scene.head);
        self.thinning = scene.thinning.max(1);
        self.background =
            scene.background.or(self.drawing.background).unwrap_or(figure::BACKGROUND);
        self.instances.clone_from(&scene.meshes);
        if std::mem::take(&mut self.drawing.solids_have_changed) {
            self.meshes.set_solids(&self.drawing.solids);
        }
        for (batch, marks) in
            [(&mut self.solid_marks, &scene.solid), (&mut self.glowing_marks, &scene.glowing)]
        {
            batch.replace(&BatchContents::of(marks));
            batch.upload(frame)?;
        }
        self.drawing.upload(frame)?;
        self.impostors.upload(frame)?;
        self.meshes.upload(frame, &self.instances)?;
        self.panels.upload(frame, &scene.panels)
    }

    /// Draws a view for each layer of `buffer`, in one pass.
    pub fn draw(
        &mut self,
        frame: &mut FrameCommands<'_>,
        eyes: &[EyeView],
        buffer: &EyeBuffer,
    ) -> Result<()> {
        self.draw_into(frame, eyes, &buffer.target, &buffer.color, None)
    }

    /// Draws the eyes' views, and arranges them in `output` for a stereo mode. A lone view that
    /// needs no arranging goes there directly.
    pub fn draw_output(
        &mut self,
        frame: &mut FrameCommands<'_>,
        eyes: &[EyeView],
        buffer: &EyeBuffer,
        mode: StereoMode,
        output: &Image,
    ) -> Result<()> {
        if mode == StereoMode::Mono && buffer.target.suits(output) {
            return self.draw_into(frame, eyes, &buffer.target, output, None);
        }
        self.draw(frame, eyes, buffer)?;
        buffer.compose(frame, &mode.into(), output)
    }

    /// Draws a view for each layer of a `color` image that a display lends, and keeps the depth in
    /// `depth` if it is given. Both are left as attachments.
    pub fn draw_into(
        &mut self,
        frame: &mut FrameCommands<'_>,
        eyes: &[EyeView],
        target: &RenderTarget,
        color: &Image,
        depth: Option<&Image>,
    ) -> Result<()> {
        assert_eq!(eyes.len(), color.spec().layers as usize);
        let background @ [red, green, blue, alpha] = self.background.linear();
        let attachments =
            target.attachments(color, depth, [red * alpha, green * alpha, blue * alpha, alpha]);
        let samples = attachments.color.spec().samples;
        let view = PassView {
            eyes,
            pixels: color.size(),
            samples,
            background,
            is_lit: self.shading == Shading::Lit,
        };
        let to_room = self.drawing.local.to_room(&self.placement);
        let frusta = Frustum::each(&view, to_room);
        let cues = DepthCues::of(to_room, &self.drawing, &view, &frusta, self.head);
        let drawing_space = frame.push_uniforms(&view.uniforms(to_room, cues.fog))?;
        let room_space = frame.push_uniforms(&view.uniforms(DAffine3::IDENTITY, Fog::NONE))?;

        let Self { impostors, meshes, drawing, .. } = self;
        let straight = VisibleBatch {
            neutral_share: self.shading.neutral_share() as f32,
            pixels_per_unit: cues.pixels_per_unit,
            thinning: self.thinning,
            ..VisibleBatch::in_view(drawing, &frusta)
        };
        let batches = [
            (drawing_space, straight),
            (drawing_space, VisibleBatch::anywhere(&drawing.curved.batch)),
            (drawing_space, VisibleBatch::anywhere(&drawing.stage.batch)),
            (room_space, VisibleBatch::anywhere(&self.solid_marks)),
        ];
        let planes = drawing
            .stage
            .planes
            .iter()
            .map(|it| (drawing_space, &meshes.square, it.transform, it.color));
        let instances = planes
            .chain(self.instances.iter().map(|it| (room_space, &it.mesh, it.transform, it.tint)));
        let draw_meshes = |pass: &mut Pass<'_>, opaque: bool| {
            let mut chosen = instances.clone().filter(|(.., tint)| tint.is_opaque() == opaque);
            chosen.try_for_each(|(space, mesh, transform, tint)| {
                pass.bind_uniforms(space);
                meshes.draw(pass, mesh, transform, tint)
            })
        };

        Pass::record(frame, &attachments, |pass| {
            pass.bind_uniforms(drawing_space);
            meshes.draw_solids(pass, &drawing.straight)?;
            draw_meshes(pass, true)?;
            for (space, visible) in &batches {
                pass.bind_uniforms(*space);
                impostors.draw_solid(pass, visible)?;
            }
            for (space, visible) in &batches {
                pass.bind_uniforms(*space);
                impostors.draw_lines(pass, visible)?;
            }
            draw_meshes(pass, false)?;
            pass.bind_uniforms(room_space);
            impostors.draw_glowing(pass, &self.glowing_marks)?;
            self.panels.draw(pass)
        })
    }
}
