//! From the eyes' pictures to what an output shows.

use glam::DMat3;
use skein_space::StereoMode;

use crate::Result;
use crate::vulkan::{
    Attachments, DepthMode, DescriptorSet, FrameCommands, Gpu, Image, ImageSpec, Pass, PassFormat,
    ShaderProgram, Topology, shaders,
};

const COMPOSE: ShaderProgram = ShaderProgram::new(
    (shaders::COMPOSE_VERTEX, shaders::COMPOSE_FRAGMENT),
    Topology::TriangleStrip,
    DepthMode::None,
);
const ANAGLYPH: ShaderProgram = ShaderProgram::new(
    (shaders::COMPOSE_VERTEX, shaders::ANAGLYPH_FRAGMENT),
    Topology::TriangleStrip,
    DepthMode::None,
);
const PATTERN: ShaderProgram = ShaderProgram::new(
    (shaders::COMPOSE_VERTEX, shaders::PATTERN_FRAGMENT),
    Topology::TriangleStrip,
    DepthMode::None,
);
const PROGRAMS: &[ShaderProgram] = &[COMPOSE, ANAGLYPH, PATTERN];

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
    /// The pictures, or the pattern in their place.
    pub content: OutputContent,
}

/// What an output shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OutputContent {
    /// The eyes' pictures.
    Pictures,
    /// A grid with each eye's letter, and perhaps a mark in a corner, clockwise from the top left.
    Pattern(Option<usize>),
}

impl From<StereoMode> for Composition {
    fn from(mode: StereoMode) -> Self {
        Self { mode, swaps_eyes: false, warp: DMat3::IDENTITY, content: OutputContent::Pictures }
    }
}

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct ComposeConstants {
    warp: [[f32; 4]; 3],
    mode: u32,
    first_eye: u32,
    marked_corner: u32,
}

/// Builds the pipelines that compose into images like `output`.
pub(crate) fn build_pipelines(gpu: &Gpu, output: ImageSpec) -> Result<()> {
    let depth = ash::vk::Format::UNDEFINED;
    let format = PassFormat { color: output.format, depth, samples: 1, view_mask: 0 };
    gpu.build_pipelines(PROGRAMS, format, output.layers)
}

/// Fills `output` from the texture of `eyes`, which is ready to be sampled.
pub(crate) fn draw(
    frame: &mut FrameCommands<'_>,
    eyes: &DescriptorSet,
    &Composition { mode, swaps_eyes, warp, content }: &Composition,
    output: &Image,
) -> Result<()> {
    // A buffer of one layer, with `dual`, holds whichever eye is asked for.
    let is_stereo = mode != StereoMode::Mono;
    let program = match content {
        OutputContent::Pattern(_) => &PATTERN,
        OutputContent::Pictures if mode == StereoMode::Anaglyph => &ANAGLYPH,
        OutputContent::Pictures => &COMPOSE,
    };
    let mode: u32 = match mode {
        StereoMode::Mono | StereoMode::Dual | StereoMode::QuadBuffer => 0,
        StereoMode::SideBySide => 1,
        StereoMode::TopBottom => 2,
        StereoMode::Anaglyph => 3,
        StereoMode::Interleaved => 4,
    };

    let to = Attachments {
        color: output,
        resolved_color: None,
        depth: None,
        resolved_depth: None,
        clear: None,
    };
    Pass::record(frame, &to, |pass| {
        pass.use_program(program)?;
        pass.bind(eyes);
        pass.push(&ComposeConstants {
            warp: [0, 1, 2].map(|column| warp.col(column).as_vec3().extend(0.0).to_array()),
            mode,
            first_eye: (swaps_eyes && is_stereo).into(),
            marked_corner: if let OutputContent::Pattern(Some(corner)) = content {
                corner as u32
            } else {
                4
            },
        });
        pass.draw(0..4, 0..1);
        Ok(())
    })
}
