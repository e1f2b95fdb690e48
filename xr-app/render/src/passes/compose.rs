//! From the eyes' pictures to what an output shows.

use glam::DMat3;
use skein_space::StereoMode;

use super::program;
use crate::vulkan::{Attachments, Frame, Image, Pass, Pipelines, Program, Use};
use crate::{EyeBuffer, Result};

const COMPOSE: Program =
    program!("compose", c"compose_vertex", c"compose_fragment", TRIANGLE_STRIP, None);
const ANAGLYPH: Program =
    program!("compose", c"compose_vertex", c"anaglyph_fragment", TRIANGLE_STRIP, None);
const PATTERN: Program =
    program!("compose", c"compose_vertex", c"pattern_fragment", TRIANGLE_STRIP, None);

/// How one output shows the eyes' pictures.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Composition {
    /// With `dual`, the output shows the first eye. With `quad-buffer`, a layer shows each.
    pub mode: StereoMode,
    /// Whether the right eye comes first.
    pub swaps_eyes: bool,
    /// The projective map from the output, or each half of it, to the picture. Both run from
    /// (0, 0) at the top left to (1, 1). What falls outside the picture is black.
    pub warp: DMat3,
    /// What is shown.
    pub content: Content,
}

/// What an output shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    /// The eyes' pictures.
    Pictures,
    /// A grid with each eye's letter, and perhaps a mark in a corner, clockwise from the top left.
    Pattern(Option<usize>),
}

impl From<StereoMode> for Composition {
    fn from(mode: StereoMode) -> Self {
        Self { mode, swaps_eyes: false, warp: DMat3::IDENTITY, content: Content::Pictures }
    }
}

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Constants {
    warp: [[f32; 4]; 3],
    mode: u32,
    first_eye: u32,
    marked_corner: u32,
}

pub(crate) fn draw(
    frame: &mut Frame<'_>,
    pipelines: &mut Pipelines,
    eyes: &EyeBuffer,
    &Composition { mode, swaps_eyes, warp, content }: &Composition,
    output: &Image,
) -> Result<()> {
    // A buffer of one layer, with `dual`, holds whichever eye is asked for.
    let is_stereo = mode != StereoMode::Mono;
    let program = match content {
        Content::Pattern(_) => &PATTERN,
        Content::Pictures if mode == StereoMode::Anaglyph => &ANAGLYPH,
        Content::Pictures => &COMPOSE,
    };
    let mode: u32 = match mode {
        StereoMode::Mono | StereoMode::Dual | StereoMode::QuadBuffer => 0,
        StereoMode::SideBySide => 1,
        StereoMode::TopBottom => 2,
        StereoMode::Anaglyph => 3,
        StereoMode::Interleaved => 4,
    };
    frame.transition(&eyes.color, Use::Sampled);
    let to = Attachments {
        color: output,
        resolved_color: None,
        depth: None,
        resolved_depth: None,
        clear: None,
    };
    Pass::record(frame, pipelines, &to, |pass| {
        pass.use_program(program)?;
        pass.bind(&eyes.set);
        pass.push(&Constants {
            warp: [0, 1, 2].map(|column| warp.col(column).as_vec3().extend(0.0).to_array()),
            mode,
            first_eye: (swaps_eyes && is_stereo).into(),
            marked_corner: if let Content::Pattern(Some(corner)) = content {
                corner as u32
            } else {
                4
            },
        });
        pass.draw(0..4, 0..1);
        Ok(())
    })
}
