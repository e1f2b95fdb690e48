//! Spheres, tubes and arrowheads: a quad for each, in which rays are cast.

use std::ops::Range;
use std::sync::Arc;

use skein_view::figure::{ARROW_LENGTH, ARROW_WIDTH, EDGE_NEUTRAL};

use super::{Constants, program};
use crate::Result;
use crate::batch::Batch;
use crate::culling::{Frustum, Stretch};
use crate::drawing::Drawing;
use crate::vulkan::{Frame, Gpu, Mirrored, Pass, Program};

const SPHERES: Program =
    program!("spheres", c"sphere_vertex", c"sphere_fragment", TRIANGLE_LIST, Opaque);
const BEADS: Program = program!("spheres", c"bead_vertex", c"bead_fragment", TRIANGLE_LIST, Opaque);
const STICKS: Program =
    program!("tubes", c"stick_vertex", c"stick_fragment", TRIANGLE_LIST, Opaque);
const HALOS: Program =
    program!("spheres", c"sphere_vertex", c"halo_fragment", TRIANGLE_LIST, Overlay);
const TUBES: Program = program!("tubes", c"tube_vertex", c"tube_fragment", TRIANGLE_LIST, Opaque);
const BANDS: Program = program!("tubes", c"band_vertex", c"band_fragment", TRIANGLE_LIST, Overlay);
const LINES: Program = program!("tubes", c"line_vertex", c"line_fragment", LINE_LIST, Translucent);
const ARROWS: Program =
    program!("arrows", c"arrow_vertex", c"arrow_fragment", TRIANGLE_LIST, Opaque);

/// As in `elements.wgsl`: a tube is drawn as a line while it is less than this many pixels wide.
const THINNEST_TUBE: f32 = 1.25;
/// Below these diameters in pixels a sphere and a tube show no speckle, and take cheaper shaders.
const PLAIN: (f32, f32) = (19.0, 4.5);
/// Quads are not instances, as an instance of four vertices wastes most of a GPU's lanes.
const QUADS_IN_A_CALL: u32 = 1 << 15;

/// A batch, and what is known of how it will appear.
pub(crate) struct Shown<'a> {
    pub batch: &'a Batch,
    /// How much of the neutral colour its segments mix into that of their ends.
    pub neutral_share: f32,
    /// One of its units of length spans at least the first of these numbers of pixels, and at most
    /// the second. Its shaders are chosen by that.
    pub pixels_per_unit: [f32; 2],
    /// One segment in so many is drawn.
    pub thinning: u32,
    pub points: Vec<Stretch>,
    pub segments: Vec<Stretch>,
}

impl<'a> Shown<'a> {
    /// A batch that could be anywhere.
    pub fn anywhere(batch: &'a Batch) -> Self {
        let pixels_per_unit = [0.0, f32::MAX];
        let all = |count: usize| vec![Stretch { slots: 0..count as u32, pixels_per_unit }];
        let (points, segments) = (all(batch.points.items().len()), all(batch.segment_count()));
        Self { batch, neutral_share: 0.0, pixels_per_unit, thinning: 1, points, segments }
    }

    /// As much of a drawing's vertices and straight edges as may be in view.
    pub fn in_view(drawing: &'a Drawing, frusta: &[Frustum]) -> Self {
        let Drawing { straight: batch, point_boxes, segment_boxes, .. } = drawing;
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
        let stretches = self.segments.iter().filter(|it| wanted(self.widths(it.pixels_per_unit)));
        let any = wanted(self.widths(self.pixels_per_unit));
        if any { joined(stretches, self.thinning) } else { Vec::new() }
    }

    fn bind(&self, pass: &mut Pass<'_>) {
        let [red, green, blue, _] = EDGE_NEUTRAL.0.map(|channel| f32::from(channel) / 255.0);
        pass.bind(&self.batch.set);
        pass.push(&Constants {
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
fn joined<'a>(stretches: impl Iterator<Item = &'a Stretch>, stride: u32) -> Vec<Range<u32>> {
    let mut ranges: Vec<Range<u32>> = Vec::new();
    for Stretch { slots, .. } in stretches {
        let range = slots.start.div_ceil(stride)..slots.end.div_ceil(stride);
        match ranges.last_mut() {
            Some(last) if last.end == range.start => last.end = range.end,
            _ if range.is_empty() => {}
            _ => ranges.push(range),
        }
    }
    ranges
}

pub(crate) struct Impostors {
    quad_indices: Mirrored<u32>,
}

impl Impostors {
    pub fn new(gpu: &Arc<Gpu>) -> Result<Self> {
        let corners = |quad| [0, 1, 2, 2, 1, 3].map(|corner| 4 * quad + corner);
        let mut quad_indices = Mirrored::new(gpu, "quads")?;
        quad_indices.replace(&(0..QUADS_IN_A_CALL).flat_map(corners).collect::<Vec<_>>());
        Ok(Self { quad_indices })
    }

    pub fn upload(&mut self, frame: &mut Frame<'_>) -> Result<()> {
        self.quad_indices.upload(frame)
    }

    /// Draws the spheres, the arrowheads, and the tubes that are not thin.
    pub fn draw_solid(&self, pass: &mut Pass<'_>, shown: &Shown<'_>) -> Result<()> {
        let (batch, [_, widest]) = (shown.batch, shown.widths(shown.pixels_per_unit));
        shown.bind(pass);
        if 2.0 * batch.largest_point * shown.pixels_per_unit[1] >= PLAIN.0 {
            self.quads(pass, &SPHERES, &shown.points())?;
        } else {
            unindexed(pass, &BEADS, 3, &shown.points())?;
        }
        let tubes = shown.segments(|[_, widest]| widest >= THINNEST_TUBE);
        self.quads(pass, if widest < PLAIN.1 { &STICKS } else { &TUBES }, &tubes)?;
        let may_show =
            |[_, widest]: [f32; 2]| batch.has_arrows && widest * ARROW_LENGTH as f32 > 1.0;
        self.quads(pass, &ARROWS, &shown.segments(may_show))
    }

    /// Draws the thin tubes. They are blended, so this follows all that is opaque.
    pub fn draw_lines(&self, pass: &mut Pass<'_>, shown: &Shown<'_>) -> Result<()> {
        shown.bind(pass);
        unindexed(pass, &LINES, 2, &shown.segments(|[narrowest, _]| narrowest < THINNEST_TUBE))
    }

    /// Draws points as rings and segments as bands, over everything.
    pub fn draw_glowing(&self, pass: &mut Pass<'_>, batch: &Batch) -> Result<()> {
        let shown = Shown::anywhere(batch);
        shown.bind(pass);
        self.quads(pass, &BANDS, &shown.segments(|_| true))?;
        self.quads(pass, &HALOS, &shown.points())
    }

    fn quads(&self, pass: &mut Pass<'_>, program: &Program, ranges: &[Range<u32>]) -> Result<()> {
        if !ranges.is_empty() {
            pass.use_program(program)?;
        }
        for range in ranges {
            for first in range.clone().step_by(QUADS_IN_A_CALL as usize) {
                let quads = QUADS_IN_A_CALL.min(range.end - first);
                pass.draw_indexed(self.quad_indices.buffer(), 0..6 * quads, 4 * first);
            }
        }
        Ok(())
    }
}

/// Draws elements that have so many `corners` each.
fn unindexed(
    pass: &mut Pass<'_>,
    program: &Program,
    corners: u32,
    ranges: &[Range<u32>],
) -> Result<()> {
    if !ranges.is_empty() {
        pass.use_program(program)?;
    }
    ranges.iter().for_each(|range| pass.draw(corners * range.start..corners * range.end, 0..1));
    Ok(())
}
