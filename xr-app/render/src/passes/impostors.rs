//! Spheres, tubes and arrowheads: a quad for each, in which rays are cast.

use std::ops::Range;

use skein_view::figure::{ARROW_LENGTH, ARROW_WIDTH, EDGE_NEUTRAL};

use super::ElementConstants;
use crate::Result;
use crate::batch::ElementBatch;
use crate::culling::{Frustum, VisibleRun};
use crate::geometry::DrawingGeometry;
use crate::vulkan::{DepthMode, FrameCommands, GpuVec, Pass, ShaderProgram, Topology, shaders};

const SPHERES: ShaderProgram = ShaderProgram::new(
    (shaders::SPHERE_VERTEX, shaders::SPHERE_FRAGMENT),
    Topology::Triangles,
    DepthMode::Opaque,
);
const DISCS: ShaderProgram = ShaderProgram::new(
    (shaders::DISC_VERTEX, shaders::DISC_FRAGMENT),
    Topology::Triangles,
    DepthMode::Opaque,
);
const STRIPS: ShaderProgram = ShaderProgram::new(
    (shaders::STRIP_VERTEX, shaders::STRIP_FRAGMENT),
    Topology::Triangles,
    DepthMode::Opaque,
);
const HALOS: ShaderProgram = ShaderProgram::new(
    (shaders::SPHERE_VERTEX, shaders::HALO_FRAGMENT),
    Topology::Triangles,
    DepthMode::Overlay,
);
const TUBES: ShaderProgram = ShaderProgram::new(
    (shaders::TUBE_VERTEX, shaders::TUBE_FRAGMENT),
    Topology::Triangles,
    DepthMode::Opaque,
);
const BANDS: ShaderProgram = ShaderProgram::new(
    (shaders::BAND_VERTEX, shaders::BAND_FRAGMENT),
    Topology::Triangles,
    DepthMode::Overlay,
);
const LINES: ShaderProgram = ShaderProgram::new(
    (shaders::LINE_VERTEX, shaders::LINE_FRAGMENT),
    Topology::Lines,
    DepthMode::Translucent,
);
const ARROWS: ShaderProgram = ShaderProgram::new(
    (shaders::ARROW_VERTEX, shaders::ARROW_FRAGMENT),
    Topology::Triangles,
    DepthMode::Opaque,
);
pub(crate) const PROGRAMS: &[ShaderProgram] =
    &[SPHERES, DISCS, STRIPS, HALOS, TUBES, BANDS, LINES, ARROWS];

/// As in `elements.wgsl`: a tube is drawn as a line while it is less than this many pixels wide.
const THINNEST_TUBE: f32 = 1.25;
/// Below these diameters in pixels a sphere and a tube show no speckle, and take cheaper shaders.
const MAX_FLAT_PIXELS: (f32, f32) = (19.0, 4.5);
/// Quads are not instances, as an instance of four vertices wastes most of a GPU's lanes.
const QUADS_IN_A_CALL: u32 = 1 << 15;

/// The parts of a batch that may be in view, and how large they may appear.
pub(crate) struct VisibleBatch<'a> {
    pub batch: &'a ElementBatch,
    /// How much of the neutral colour its segments mix into that of their ends.
    pub neutral_share: f32,
    /// One of its units of length spans at least the first of these numbers of pixels, and at most
    /// the second. Its shaders are chosen by that.
    pub pixels_per_unit: [f32; 2],
    /// One segment in so many is drawn.
    pub thinning: u32,
    pub points: Vec<VisibleRun>,
    pub segments: Vec<VisibleRun>,
}

impl<'a> VisibleBatch<'a> {
    /// A batch that could be anywhere.
    pub fn anywhere(batch: &'a ElementBatch) -> Self {
        let pixels_per_unit = [0.0, f32::MAX];
        let all = |count: usize| vec![VisibleRun { slots: 0..count as u32, pixels_per_unit }];
        let (points, segments) = (all(batch.points.items().len()), all(batch.segment_count()));
        Self { batch, neutral_share: 0.0, pixels_per_unit, thinning: 1, points, segments }
    }

    /// As much of a drawing's vertices and straight edges as may be in view.
    pub fn in_view(drawing: &'a DrawingGeometry, frusta: &[Frustum]) -> Self {
        let DrawingGeometry { straight: batch, point_boxes, segment_boxes, .. } = drawing;
        let arrow_radius = batch.radii()[1] * ARROW_WIDTH as f32;
        Self {
            points: point_boxes.in_view(frusta, batch.points.items().len(), batch.largest_point),
            segments: segment_boxes.in_view(frusta, batch.segment_count(), arrow_radius),
            ..Self::anywhere(batch)
        }
    }

    /// Bounds on the widths of its segments, where a unit spans so many pixels.
    fn widths(&self, pixels_per_unit: [f32; 2]) -> [f32; 2] {
        [0, 1].map(|bound| 2.0 * self.batch.radii()[bound] * pixels_per_unit[bound])
    }

    /// Vertices say more than edges, so they give way later.
    fn point_stride(&self) -> u32 {
        self.thinning.div_ceil(4)
    }

    fn points(&self) -> Vec<Range<u32>> {
        joined(self.points.iter(), self.point_stride())
    }

    /// The segments among which the bounds on the widths leave some that are `wanted`.
    fn segments(&self, wanted: impl Fn([f32; 2]) -> bool) -> Vec<Range<u32>> {
        let runs = self.segments.iter().filter(|it| wanted(self.widths(it.pixels_per_unit)));
        let any = wanted(self.widths(self.pixels_per_unit));
        if any { joined(runs, self.thinning) } else { Vec::new() }
    }

    fn bind(&self, pass: &mut Pass<'_>) {
        let [red, green, blue, _] = EDGE_NEUTRAL.0.map(|channel| f32::from(channel) / 255.0);
        if let Some(set) = &self.batch.set {
            pass.bind(set);
        }
        pass.push(&ElementConstants {
            tint: [red, green, blue, self.neutral_share],
            default_radius: self.batch.default_radius,
            arrow_length: 2.0 * ARROW_LENGTH as f32,
            arrow_radius: ARROW_WIDTH as f32,
            point_stride: self.point_stride(),
            segment_stride: self.thinning,
            ..Default::default()
        });
    }
}

/// The fewest ranges that hold these stretches, counting one slot in each `stride`.
fn joined<'a>(runs: impl Iterator<Item = &'a VisibleRun>, stride: u32) -> Vec<Range<u32>> {
    let mut ranges: Vec<Range<u32>> = Vec::new();
    for VisibleRun { slots, .. } in runs {
        let range = slots.start.div_ceil(stride)..slots.end.div_ceil(stride);
        match ranges.last_mut() {
            Some(last) if last.end == range.start => last.end = range.end,
            _ if range.is_empty() => {}
            _ => ranges.push(range),
        }
    }
    ranges
}

pub(crate) struct ImpostorPass {
    quad_indices: GpuVec<u32>,
}

impl ImpostorPass {
    pub fn new() -> Self {
        let corners = |quad| [0, 1, 2, 2, 1, 3].map(|corner| 4 * quad + corner);
        let mut quad_indices = GpuVec::new("quads");
        quad_indices.replace(&(0..QUADS_IN_A_CALL).flat_map(corners).collect::<Vec<_>>());
        Self { quad_indices }
    }

    pub fn upload(&mut self, frame: &mut FrameCommands<'_>) -> Result<()> {
        self.quad_indices.upload(frame).map(drop)
    }

    /// Draws the spheres, the arrowheads, and the tubes that are not thin.
    pub fn draw_solid(&self, pass: &mut Pass<'_>, visible: &VisibleBatch<'_>) -> Result<()> {
        let (batch, [_, widest]) = (visible.batch, visible.widths(visible.pixels_per_unit));
        visible.bind(pass);
        if 2.0 * batch.largest_point * visible.pixels_per_unit[1] >= MAX_FLAT_PIXELS.0 {
            self.quads(pass, &SPHERES, &visible.points())?;
        } else {
            unindexed(pass, &DISCS, 3, &visible.points())?;
        }
        let tubes = visible.segments(|[_, widest]| widest >= THINNEST_TUBE);
        self.quads(pass, if widest < MAX_FLAT_PIXELS.1 { &STRIPS } else { &TUBES }, &tubes)?;
        let may_show =
            |[_, widest]: [f32; 2]| batch.has_arrows && widest * ARROW_LENGTH as f32 > 1.0;
        self.quads(pass, &ARROWS, &visible.segments(may_show))
    }

    /// Draws the thin tubes. They are blended, so this follows all that is opaque.
    pub fn draw_lines(&self, pass: &mut Pass<'_>, visible: &VisibleBatch<'_>) -> Result<()> {
        visible.bind(pass);
        unindexed(pass, &LINES, 2, &visible.segments(|[narrowest, _]| narrowest < THINNEST_TUBE))
    }

    /// Draws points as rings and segments as bands, over everything.
    pub fn draw_glowing(&self, pass: &mut Pass<'_>, batch: &ElementBatch) -> Result<()> {
        let visible = VisibleBatch::anywhere(batch);
        visible.bind(pass);
        self.quads(pass, &BANDS, &visible.segments(|_| true))?;
        self.quads(pass, &HALOS, &visible.points())
    }

    fn quads(
        &self,
        pass: &mut Pass<'_>,
        program: &ShaderProgram,
        ranges: &[Range<u32>],
    ) -> Result<()> {
        let Some(indices) = self.quad_indices.buffer().filter(|_| !ranges.is_empty()) else {
            return Ok(());
        };
        pass.use_program(program)?;
        for range in ranges {
            for first in range.clone().step_by(QUADS_IN_A_CALL as usize) {
                let quads = QUADS_IN_A_CALL.min(range.end - first);
                pass.draw_indexed(indices, 0..6 * quads, 4 * first);
            }
        }
        Ok(())
    }
}

/// Draws elements that have so many `corners` each.
fn unindexed(
    pass: &mut Pass<'_>,
    program: &ShaderProgram,
    corners: u32,
    ranges: &[Range<u32>],
) -> Result<()> {
    if !ranges.is_empty() {
        pass.use_program(program)?;
    }
    ranges.iter().for_each(|range| pass.draw(corners * range.start..corners * range.end, 0..1));
    Ok(())
}
