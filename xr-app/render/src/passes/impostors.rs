//! Spheres, tubes and arrowheads: a quad for each, in which rays are cast.

use std::ops::Range;

use glam::Vec4;
use skein_scene::Color;
use skein_view::figure::{ARROW_LENGTH, ARROW_WIDTH, EDGE_NEUTRAL};

use super::ElementConstants;
use crate::batch::ElementBatch;
use crate::chunks::{Sight, VisibleRun};
use crate::vulkan::{DepthMode, FrameCommands, GpuVec, Pass, ShaderProgram, Topology, shaders};
use crate::{Result, Tint};

const SPHERES: ShaderProgram = ShaderProgram::new(
    (shaders::SPHERE_VERTEX, shaders::SPHERE_FRAGMENT),
    Topology::Triangles,
    DepthMode::Opaque,
);
const DISCS: ShaderProgram = ShaderProgram::new(
    (shaders::DISC_VERTEX, shaders::DISC_FRAGMENT),
    Topology::Points,
    DepthMode::Opaque,
);
const STRIPS: ShaderProgram = ShaderProgram::new(
    (shaders::STRIP_VERTEX, shaders::STRIP_FRAGMENT),
    Topology::Triangles,
    DepthMode::Opaque,
);
const RINGS: ShaderProgram = ShaderProgram::new(
    (shaders::SPHERE_VERTEX, shaders::RING_FRAGMENT),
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
const POINT_SHADOWS: ShaderProgram = ShaderProgram::new(
    (shaders::POINT_SHADOW_VERTEX, shaders::SHADOW_FRAGMENT),
    Topology::Triangles,
    DepthMode::Translucent,
);
const SEGMENT_SHADOWS: ShaderProgram = ShaderProgram::new(
    (shaders::SEGMENT_SHADOW_VERTEX, shaders::SHADOW_FRAGMENT),
    Topology::Triangles,
    DepthMode::Translucent,
);
pub(crate) const PROGRAMS: &[ShaderProgram] =
    &[SPHERES, DISCS, STRIPS, RINGS, TUBES, BANDS, LINES, ARROWS, POINT_SHADOWS, SEGMENT_SHADOWS];

/// As in `elements.wgsl`: a tube is drawn as a line while it is less than this many pixels wide.
const THINNEST_TUBE: f32 = 1.25;
/// Below these diameters in pixels a sphere and a tube show no speckle, and take cheaper shaders.
const MAX_FLAT_PIXELS: (f32, f32) = (19.0, 4.5);
/// Quads are not instances, as an instance of four vertices wastes most of a GPU's lanes.
const QUADS_IN_A_CALL: u32 = 1 << 15;
/// Of more points or segments than this, an even sample casts shadows.
const MAX_SHADOWS: [usize; 2] = [20_000, 10_000];

/// How a batch's spheres look. The numbers are those of `elements.wgsl`.
#[derive(Clone, Copy)]
pub(crate) enum Surface {
    Glossy = 0,
    /// Glossy, with a rim of the background's colour.
    Halo = 1,
    Matte = 2,
}

/// The parts of a batch that may be in view, and how large they may appear.
pub(crate) struct VisibleBatch<'a> {
    pub batch: &'a ElementBatch,
    /// How much of the neutral colour its segments mix into that of their ends.
    pub neutral_share: f32,
    /// One of its units of length spans at least the first of these numbers of pixels, and at most
    /// the second. Its shaders are chosen by that.
    pub pixels_per_unit: [f32; 2],
    /// The shares of its points, and of its segments, that are drawn.
    pub shares: [f32; 2],
    pub tint: Option<&'a Tint>,
    pub finish: Surface,
    /// Whether a pattern is to show on its spheres and tubes, however small they are.
    pub is_checkered: bool,
    pub points: Vec<VisibleRun>,
    pub segments: Vec<VisibleRun>,
}

impl<'a> VisibleBatch<'a> {
    /// A batch that could be anywhere.
    pub fn anywhere(batch: &'a ElementBatch) -> Self {
        let pixels_per_unit = [0.0, f32::MAX];
        let [points, segments] = [&batch.point_chunks, &batch.segment_chunks]
            .map(|chunks| vec![VisibleRun { places: 0..chunks.len() as u32, pixels_per_unit }]);
        let (shares, tint, finish) = ([1.0; 2], None, Surface::Glossy);
        Self {
            batch,
            neutral_share: 0.0,
            pixels_per_unit,
            shares,
            tint,
            finish,
            is_checkered: false,
            points,
            segments,
        }
    }

    /// As much of a batch as may be in view, of these `shares` of its points and its segments.
    pub fn in_view(batch: &'a ElementBatch, sight: &Sight<'_>, shares: [f32; 2]) -> Self {
        let (arrow_radius, width) = (batch.radii()[1] * ARROW_WIDTH as f32, 2.0 * batch.radii()[1]);
        Self {
            points: batch.point_chunks.in_view(
                sight,
                shares[0],
                [batch.largest_point, f32::INFINITY],
            ),
            segments: batch.segment_chunks.in_view(sight, shares[1], [arrow_radius, width]),
            shares,
            ..Self::anywhere(batch)
        }
    }

    /// Bounds on the widths of its segments, where a unit spans so many pixels.
    fn widths(&self, pixels_per_unit: [f32; 2]) -> [f32; 2] {
        [0, 1].map(|bound| 2.0 * self.batch.radii()[bound] * pixels_per_unit[bound])
    }

    /// How many of its points, and how many of its segments, the GPU is given.
    pub fn counts(&self) -> [usize; 2] {
        [&self.points, &self.segments].map(|runs| runs.iter().map(|run| run.places.len()).sum())
    }

    fn points(&self) -> Vec<Range<u32>> {
        joined(self.points.iter())
    }

    /// The segments among which the bounds on the widths leave some that are `wanted`.
    fn segments(&self, wanted: impl Fn([f32; 2]) -> bool) -> Vec<Range<u32>> {
        let runs = self.segments.iter().filter(|it| wanted(self.widths(it.pixels_per_unit)));
        let any = wanted(self.widths(self.pixels_per_unit));
        if any { joined(runs) } else { Vec::new() }
    }

    pub(super) fn bind(&self, pass: &mut Pass<'_>) {
        let [red, green, blue, _] = EDGE_NEUTRAL.0.map(|channel| f32::from(channel) / 255.0);
        if let Some(set) = &self.batch.set {
            pass.bind(set);
        }
        pass.push(&ElementConstants {
            tint: [red, green, blue, self.neutral_share],
            default_radius: self.batch.default_radius,
            arrow_length: 2.0 * ARROW_LENGTH as f32,
            arrow_radius: ARROW_WIDTH as f32,
            point_share: self.shares[0],
            segment_share: self.shares[1],
            tinted_words: self.tint.map_or(0, |tint| tint.words.len() as u32),
            tinted_color: self.tint.map_or([0; 4], |tint| tint.color.0),
            finish: self.finish as u32,
            ..Default::default()
        });
    }
}

/// The fewest ranges that hold these runs.
fn joined<'a>(runs: impl Iterator<Item = &'a VisibleRun>) -> Vec<Range<u32>> {
    let mut ranges: Vec<Range<u32>> = Vec::new();
    for range in runs.map(|run| run.places.clone()) {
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
        let largest = 2.0 * batch.largest_point * visible.pixels_per_unit[1];
        let flat = if visible.is_checkered { (0.0, 0.0) } else { MAX_FLAT_PIXELS };
        if largest < flat.0 && pass.has_sprites() {
            unindexed(pass, &DISCS, 1, &visible.points())?;
        } else {
            self.quads(pass, &SPHERES, &visible.points())?;
        }
        let tubes = visible.segments(|[_, widest]| widest >= THINNEST_TUBE);
        self.quads(pass, if widest < flat.1 { &STRIPS } else { &TUBES }, &tubes)?;
        let may_show =
            |[_, widest]: [f32; 2]| batch.has_arrows && widest * ARROW_LENGTH as f32 > 1.0;
        self.quads(pass, &ARROWS, &visible.segments(may_show))
    }

    /// Draws the thin tubes. They are blended, so this follows all that is opaque.
    pub fn draw_lines(&self, pass: &mut Pass<'_>, visible: &VisibleBatch<'_>) -> Result<()> {
        visible.bind(pass);
        unindexed(pass, &LINES, 2, &visible.segments(|[narrowest, _]| narrowest < THINNEST_TUBE))
    }

    /// Draws the shadows of a batch's segments, and if it `has_vertices` of its points, on the
    /// ground at this `height`.
    pub fn draw_shadows(
        &self,
        pass: &mut Pass<'_>,
        (batch, has_vertices): (&ElementBatch, bool),
        (height, color): (f32, Color),
    ) -> Result<()> {
        let Some(set) = &batch.set else { return Ok(()) };
        pass.bind(set);
        let counts = [if has_vertices { batch.point_count() } else { 0 }, batch.segment_count()];
        for ((program, count), most) in
            [POINT_SHADOWS, SEGMENT_SHADOWS].iter().zip(counts).zip(MAX_SHADOWS)
        {
            let stride = count / most + 1;
            pass.push(&ElementConstants {
                rows: [Vec4::new(height, stride as f32, 0.0, 0.0); 3],
                tint: color.linear(),
                default_radius: batch.default_radius,
                ..Default::default()
            });
            self.quads(pass, program, std::slice::from_ref(&(0..(count / stride) as u32)))?;
        }
        Ok(())
    }

    /// Draws points as rings and segments as bands, over everything.
    pub fn draw_glowing(&self, pass: &mut Pass<'_>, batch: &ElementBatch) -> Result<()> {
        let visible = VisibleBatch::anywhere(batch);
        visible.bind(pass);
        self.quads(pass, &BANDS, &visible.segments(|_| true))?;
        self.quads(pass, &RINGS, &visible.points())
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
