//! Spheres, tubes and arrowheads: a quad for each, in which rays are cast.

use std::sync::Arc;

use skein_scene::figure::{ARROW_LENGTH, ARROW_WIDTH, EDGE_NEUTRAL};

use super::{Constants, program};
use crate::Result;
use crate::batch::Batch;
use crate::vulkan::{Frame, Gpu, Mirrored, Pass, Program};

const SPHERES: Program =
    program!("spheres", c"sphere_vertex", c"sphere_fragment", TRIANGLE_LIST, Opaque);
const BEADS: Program = program!("spheres", c"bead_vertex", c"bead_fragment", TRIANGLE_LIST, Opaque);
const SLIM_TUBES: Program =
    program!("tubes", c"tube_vertex", c"slim_fragment", TRIANGLE_LIST, Opaque);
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
#[derive(Clone, Copy)]
pub(crate) struct Shown<'a> {
    pub batch: &'a Batch,
    /// How much of the neutral colour its segments mix into that of their ends.
    pub neutral_share: f32,
    /// One of its units of length spans at least the first of these numbers of pixels, and at most
    /// the second. Calls that would draw nothing are left out by it.
    pub pixels_per_unit: [f32; 2],
    /// One segment in so many is drawn.
    pub thinning: u32,
}

impl<'a> Shown<'a> {
    /// A batch that could be anywhere.
    pub fn anywhere(batch: &'a Batch) -> Self {
        Self { batch, neutral_share: 0.0, pixels_per_unit: [0.0, f32::MAX], thinning: 1 }
    }

    /// Bounds on the widths of its segments, in pixels.
    fn widths(&self) -> [f32; 2] {
        [0, 1].map(|bound| 2.0 * self.batch.radii()[bound] * self.pixels_per_unit[bound])
    }

    /// Vertices say more than edges, so they give way later.
    fn point_stride(&self) -> u32 {
        self.thinning.div_ceil(4)
    }

    fn points(&self) -> u32 {
        (self.batch.points.items().len() as u32).div_ceil(self.point_stride())
    }

    fn segments(&self) -> u32 {
        (self.batch.segment_count() as u32).div_ceil(self.thinning)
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
    pub fn draw_solid(&self, pass: &mut Pass<'_>, shown: Shown<'_>) -> Result<()> {
        let (batch, [_, widest]) = (shown.batch, shown.widths());
        shown.bind(pass);
        if 2.0 * batch.largest_point * shown.pixels_per_unit[1] >= PLAIN.0 {
            self.quads(pass, &SPHERES, shown.points())?;
        } else if shown.points() > 0 {
            pass.use_program(&BEADS)?;
            pass.draw(0..3 * shown.points(), 0..1);
        }
        if widest >= THINNEST_TUBE {
            self.quads(
                pass,
                if widest < PLAIN.1 { &SLIM_TUBES } else { &TUBES },
                shown.segments(),
            )?;
        }
        if batch.has_arrows && widest * ARROW_LENGTH as f32 > 1.0 {
            self.quads(pass, &ARROWS, shown.segments())?;
        }
        Ok(())
    }

    /// Draws the thin tubes. They are blended, so this follows all that is opaque.
    pub fn draw_lines(&self, pass: &mut Pass<'_>, shown: Shown<'_>) -> Result<()> {
        let (segments, [narrowest, _]) = (shown.segments(), shown.widths());
        if segments > 0 && narrowest < THINNEST_TUBE {
            shown.bind(pass);
            pass.use_program(&LINES)?;
            pass.draw(0..2 * segments, 0..1);
        }
        Ok(())
    }

    /// Draws points as rings and segments as bands, over everything.
    pub fn draw_glowing(&self, pass: &mut Pass<'_>, batch: &Batch) -> Result<()> {
        let shown = Shown::anywhere(batch);
        shown.bind(pass);
        self.quads(pass, &BANDS, shown.segments())?;
        self.quads(pass, &HALOS, shown.points())
    }

    fn quads(&self, pass: &mut Pass<'_>, program: &Program, count: u32) -> Result<()> {
        for first in (0..count).step_by(QUADS_IN_A_CALL as usize) {
            pass.use_program(program)?;
            let quads = QUADS_IN_A_CALL.min(count - first);
            pass.draw_indexed(self.quad_indices.buffer(), 0..6 * quads, 4 * first);
        }
        Ok(())
    }
}
