//! From the eyes' pictures to what an output shows.

use glam::Vec2;
use skein_space::StereoMode;

use crate::vulkan::{
    Attachments, DepthMode, DescriptorSet, FrameCommands, Gpu, Image, ImageSpec, Pass, PassFormat,
    ShaderProgram, Topology, shaders,
};
use crate::warp_buffers::LightConstants;
use crate::{Result, WarpBuffers};

const fn whole(fragment: shaders::FragmentShader) -> ShaderProgram {
    ShaderProgram::new((shaders::WHOLE_VERTEX, fragment), Topology::TriangleStrip, DepthMode::None)
}

const fn warped(fragment: shaders::FragmentShader) -> ShaderProgram {
    ShaderProgram::new((shaders::WARPED_VERTEX, fragment), Topology::Triangles, DepthMode::None)
}

const WHOLE: ShaderProgram = whole(shaders::PLAIN_FRAGMENT);
const ANAGLYPH: ShaderProgram = whole(shaders::ANAGLYPH_FRAGMENT);
const WARPED: ShaderProgram = warped(shaders::PLAIN_FRAGMENT);
const WARPED_ANAGLYPH: ShaderProgram = warped(shaders::ANAGLYPH_FRAGMENT);
const BLENDED: ShaderProgram = warped(shaders::BLENDED_FRAGMENT);
const LIFTED: ShaderProgram = warped(shaders::LIFTED_FRAGMENT);
const GENERAL: ShaderProgram = warped(shaders::GENERAL_FRAGMENT);
const BORDER: ShaderProgram = ShaderProgram::new(
    (shaders::BORDER_VERTEX, shaders::BLACK_FRAGMENT),
    Topology::TriangleStrip,
    DepthMode::None,
);
const PROGRAMS: &[ShaderProgram] = &[WHOLE, ANAGLYPH];
const PROJECTOR_PROGRAMS: &[ShaderProgram] =
    &[WARPED, WARPED_ANAGLYPH, BLENDED, LIFTED, GENERAL, BORDER];

/// How one projector or monitor shows the eyes' pictures.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Composition {
    /// With `dual`, the output shows the first eye. With `quad-buffer`, a layer shows each.
    pub mode: StereoMode,
    /// Whether the right eye comes first.
    pub swaps_eyes: bool,
    /// What lies under the pictures, to line projectors up by.
    pub pattern: Option<TestPattern>,
    /// The middle of a disc in the picture, and its radius as a share of the shorter side.
    pub mark: Option<(Vec2, f32)>,
}

/// A pattern that is the same wherever the head is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TestPattern {
    /// A grid with each eye's letter. It is not blended, so that both are seen where two overlap.
    Grid = 1,
    /// Bands of grey, in which a wrong blend shows.
    Greys,
}

impl From<StereoMode> for Composition {
    fn from(mode: StereoMode) -> Self {
        Self { mode, swaps_eyes: false, pattern: None, mark: None }
    }
}

#[derive(Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct ComposeConstants {
    light: LightConstants,
    covered: [f32; 4],
    mark: [f32; 3],
    pattern: u32,
    mode: u32,
    first_eye: u32,
    unused: [u32; 2],
}

/// Builds the pipelines that compose into images like `output`, through a warp if it `is_warped`.
pub(crate) fn build_pipelines(gpu: &Gpu, output: ImageSpec, is_warped: bool) -> Result<()> {
    let depth = ash::vk::Format::UNDEFINED;
    let format = PassFormat { color: output.format, depth, samples: 1, view_mask: 0 };
    gpu.build_pipelines(
        if is_warped { PROJECTOR_PROGRAMS } else { PROGRAMS },
        format,
        output.layers,
    )
}

/// Fills `output` from the texture of `eyes`, which is ready to be sampled. Patterns need a `warp`.
pub(crate) fn draw(
    frame: &mut FrameCommands<'_>,
    eyes: &DescriptorSet,
    &Composition { mode, swaps_eyes, pattern, mark }: &Composition,
    warp: Option<&WarpBuffers>,
    output: &Image,
) -> Result<()> {
    let (warp, is_anaglyph) = (warp.and_then(WarpBuffers::uploaded), mode == StereoMode::Anaglyph);
    let constants = ComposeConstants {
        light: warp.as_ref().map(|warp| warp.light).unwrap_or_default(),
        covered: warp.as_ref().and_then(|warp| warp.covered).unwrap_or_default(),
        mark: mark.map_or([0.0; 3], |(at, radius)| at.extend(radius).to_array()),
        pattern: pattern.map_or(0, |pattern| pattern as u32),
        mode: u32::from(is_anaglyph) + 2 * u32::from(mode == StereoMode::Interleaved),
        ..ComposeConstants::default()
    };
    let clear =
        warp.as_ref().is_some_and(|warp| warp.covered.is_none()).then_some([0.0, 0.0, 0.0, 1.0]);
    let to = Attachments {
        color: output,
        resolved_color: None,
        depth: None,
        resolved_depth: None,
        clear,
    };
    Pass::record(frame, &to, |pass| {
        for half in 0..mode.tiles().into_iter().product() {
            pass.keep_to_tile(output.size(), mode.tiles(), half);
            // A buffer of one layer, with `dual`, holds whichever eye is asked for.
            let first_eye = half ^ u32::from(swaps_eyes && mode != StereoMode::Mono);
            pass.push(&ComposeConstants { first_eye, ..constants });
            let Some(warp) = &warp else {
                pass.use_program(if is_anaglyph { &ANAGLYPH } else { &WHOLE })?;
                pass.bind(eyes);
                pass.draw(0..4, 0..1);
                continue;
            };
            if warp.covered.is_some() {
                pass.use_program(&BORDER)?;
                pass.draw(0..10, 0..1);
            }
            let programs = match (pattern.is_some() || mark.is_some(), is_anaglyph, warp.is_lifted)
            {
                (true, ..) | (_, true, true) => [&GENERAL; 2],
                (_, true, false) => [&WARPED_ANAGLYPH, &GENERAL],
                (_, false, true) => [&LIFTED; 2],
                (_, false, false) => [&WARPED, &BLENDED],
            };
            for (program, part) in programs.into_iter().zip(warp.parts.clone()) {
                pass.use_program(program)?;
                [eyes, warp.set].into_iter().for_each(|set| pass.bind(set));
                pass.draw_indexed(warp.indices, part, 0);
            }
        }
        Ok(())
    })
}
