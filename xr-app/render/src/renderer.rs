//! The order in which a frame is drawn.

use glam::DAffine3;
use skein_scene::{Color, Document};
use skein_space::{EyeView, Placement, RoomPoint, StereoMode};
use skein_view::Redraw;
use skein_view::figure::{self, Figure};

use crate::batch::{BatchContents, ElementBatch};
use crate::chunks::Sight;
use crate::clearing::{Card, Clearings};
use crate::culling::Frustum;
use crate::depth_cues::DepthCues;
use crate::detail::{FAINTEST, MIN_DETAIL, VERTEX_BOOST};
use crate::follower::{GeometryFollower, Urgency};
use crate::passes::impostors::{ImpostorPass, Surface, VisibleBatch};
use crate::passes::mask::{MaskPass, VisibilityMask};
use crate::passes::meshes::MeshPass;
use crate::passes::panels::PanelPass;
use crate::stage::StagePlane;
use crate::view::{Fog, PassView};
use crate::vulkan::{FrameCommands, GpuVec, Image, Pass};
use crate::{EyeBuffer, FrameScene, MeshInstance, RenderTarget, Result, Shading, Tint};

/// How much of a drawing the GPU was given for a picture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct DrawnCounts {
    /// The vertices.
    pub vertices: usize,
    /// The edges. Curved ones count by the share of their pieces.
    pub edges: usize,
}

/// Draws one document, and the [`FrameScene`] around it, for any number of screens.
pub struct Renderer {
    impostors: ImpostorPass,
    mask: MaskPass,
    meshes: MeshPass,
    panels: PanelPass,
    pub(crate) drawing: GeometryFollower,
    solid_marks: ElementBatch,
    glowing_marks: ElementBatch,
    instances: Vec<MeshInstance>,
    cards: Vec<Card>,
    placement: Placement,
    background: Color,
    detail: f32,
    tint: Option<Tint>,
    tinted: GpuVec<u32>,
    drawn: DrawnCounts,
    head: Option<RoomPoint>,
    shading: Shading,
}

impl Renderer {
    /// Starts with no document. It belongs to the GPU of the first frame that it is given.
    pub fn new(shading: Shading) -> Self {
        Self {
            impostors: ImpostorPass::new(),
            mask: MaskPass::new(),
            meshes: MeshPass::new(),
            panels: PanelPass::new(),
            drawing: GeometryFollower::new(shading),
            solid_marks: ElementBatch::new("solid marks"),
            glowing_marks: ElementBatch::new("glowing marks"),
            instances: Vec::new(),
            cards: Vec::new(),
            placement: Placement::IDENTITY,
            background: figure::BACKGROUND,
            detail: 1.0,
            tint: None,
            tinted: GpuVec::new("tinted"),
            drawn: DrawnCounts::default(),
            head: None,
            shading,
        }
    }

    /// Takes in all of a document, in place of any other.
    pub fn show(&mut self, document: &Document, figure: &Figure) {
        self.follow(document, figure, &Redraw::Anew, Urgency::Exact);
    }

    /// Catches up with a document. This comes once in a frame.
    pub fn follow(
        &mut self,
        document: &Document,
        figure: &Figure,
        redraw: &Redraw,
        urgency: Urgency,
    ) {
        self.drawing.follow(document, figure, redraw, urgency);
    }

    /// Whether it needs more frames to catch up with its document.
    pub fn is_behind(&self) -> bool {
        self.drawing.is_behind()
    }

    /// What the last picture had of the document.
    pub fn drawn(&self) -> DrawnCounts {
        self.drawn
    }

    /// Leaves these parts of the eyes' pictures out, from the next [`prepare`](Self::prepare) on.
    pub fn set_visibility_mask(&mut self, mask: &VisibilityMask) {
        self.mask.replace(mask);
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
        let (background, detail) = (Some(Color::hex(0)), scene.detail);
        let bare = FrameScene { background, detail, ..FrameScene::new(scene.placement) };
        let scene = if self.shading == Shading::Bare { &bare } else { scene };
        (self.placement, self.head) = (scene.placement, scene.head);
        self.detail = scene.detail.clamp(MIN_DETAIL, 1.0);
        self.instances.clone_from(&scene.meshes);
        self.cards = Card::all(&scene.panels);
        if let Some(tint) = scene.tint.as_ref().filter(|&tint| self.tint.as_ref() != Some(tint)) {
            self.tinted.replace(&tint.words);
        }
        self.tint.clone_from(&scene.tint);

        let tinted = self.tinted.upload(frame)?;
        for (batch, marks) in
            [(&mut self.solid_marks, &scene.solid), (&mut self.glowing_marks, &scene.glowing)]
        {
            batch.replace(&BatchContents::of(marks));
            batch.upload(frame, tinted)?;
        }
        self.drawing.upload(frame, tinted)?;
        let drawing = &self.drawing.shown;
        self.background = scene.background.or(drawing.background).unwrap_or(figure::BACKGROUND);
        self.meshes.set_solids(&drawing.solids);
        self.impostors.upload(frame)?;
        self.mask.upload(frame)?;
        self.meshes.upload(frame, &self.instances)?;
        self.panels.upload(frame, scene)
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
        buffer.compose(frame, &mode.into(), None, output)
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
            head: self.head.unwrap_or_else(|| EyeView::midway(eyes)),
            pixels: color.size(),
            samples,
            background,
            is_lit: self.shading == Shading::Lit,
            finish: self.drawing.shown.finish,
        };
        let Self { impostors, meshes, drawing: GeometryFollower { shown: drawing, .. }, .. } =
            &*self;
        let to_room = drawing.local.to_room(&self.placement);
        let frusta = Frustum::each(&view, to_room);
        let cues = DepthCues::of(to_room, drawing, &view, &frusta);
        let clearings = Clearings::before(&self.cards, &view);
        let drawing_space = frame.push_uniforms(&view.uniforms(to_room, cues.fog, &clearings))?;
        let room_space =
            frame.push_uniforms(&view.uniforms(DAffine3::IDENTITY, Fog::NONE, &clearings))?;

        let (head, metres_per_unit) =
            (view.head_in(to_room).into(), to_room.matrix3.x_axis.length() as f32);
        let faintest = if view.is_lit { FAINTEST } else { 0.0 };
        let sight = Sight { frusta: &frusta, head, metres_per_unit, faintest };
        let shares = [(VERTEX_BOOST * self.detail).min(1.0), self.detail];
        let straight = VisibleBatch {
            neutral_share: self.shading.neutral_share() as f32,
            pixels_per_unit: cues.pixels_per_unit,
            tint: self.tint.as_ref(),
            is_checkered: drawing.finish.is_checkered,
            finish: if view.is_lit && drawing.finish.has_halos && self.background.is_opaque() {
                Surface::Halo
            } else {
                Surface::Glossy
            },
            ..VisibleBatch::in_view(&drawing.straight, &sight, shares)
        };
        let curved = VisibleBatch::in_view(&drawing.curved.batch, &sight, [self.detail; 2]);
        let ([spheres, edges], [_, pieces]) = (straight.counts(), curved.counts());
        let drawn = DrawnCounts {
            vertices: spheres + drawing.solids.values().map(Vec::len).sum::<usize>(),
            edges: edges
                + drawing.curved.count() * pieces / curved.batch.segment_chunks.len().max(1),
        };
        let stage =
            VisibleBatch { finish: Surface::Matte, ..VisibleBatch::anywhere(&drawing.stage.batch) };
        let batches = [straight, curved, stage];
        let marks = VisibleBatch::anywhere(&self.solid_marks);
        let (batches, planes, ground) = match self.drawing.is_blank {
            true => (&[][..], &[][..], None),
            false => (&batches[..], &drawing.stage.planes[..], drawing.stage.ground.as_ref()),
        };
        let square = |&StagePlane { transform, color }: &StagePlane| MeshInstance {
            mesh: meshes.square.clone(),
            transform,
            tint: color,
            is_outline: false,
        };
        let planes = Vec::from_iter(planes.iter().map(square));
        let draw_meshes = |pass: &mut Pass<'_>, instances: &[MeshInstance], opaque: bool| {
            let mut wanted = instances.iter().filter(|it| it.tint.is_opaque() == opaque);
            wanted.try_for_each(|instance| meshes.draw(pass, instance))
        };

        Pass::record(frame, &attachments, |pass| {
            pass.bind_uniforms(room_space);
            self.mask.draw(pass)?;
            self.panels.draw(pass, true)?;
            // Hands and what they hold are never cleared away: they hide a card as they would a real one.
            draw_meshes(pass, &self.instances, true)?;
            impostors.draw_solid(pass, &marks)?;

            pass.clears = !self.cards.is_empty();
            pass.bind_uniforms(drawing_space);
            batches.first().map_or(Ok(()), |straight| meshes.draw_solids(pass, straight))?;
            draw_meshes(pass, &planes, true)?;
            batches.iter().try_for_each(|visible| impostors.draw_solid(pass, visible))?;
            if let Some((plane, shadow)) = ground {
                meshes.draw(pass, &square(plane))?;
                let shadow = (plane.transform.translation.y as f32, *shadow);
                impostors.draw_shadows(pass, (&drawing.straight, true), shadow)?;
                impostors.draw_shadows(pass, (&drawing.curved.batch, false), shadow)?;
            }
            batches.iter().try_for_each(|visible| impostors.draw_lines(pass, visible))?;
            draw_meshes(pass, &planes, false)?;

            pass.bind_uniforms(room_space);
            impostors.draw_lines(pass, &marks)?;
            draw_meshes(pass, &self.instances, false)?;
            impostors.draw_glowing(pass, &self.glowing_marks)?;
            self.panels.draw(pass, false)
        })?;
        self.drawn = drawn;
        Ok(())
    }
}
