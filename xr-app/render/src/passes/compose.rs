//! From the eyes' pictures to what an output shows.

use skein_space::StereoMode;

use super::program;
use crate::vulkan::{Attachments, Frame, Image, Pass, Pipelines, Program, Use};
use crate::{EyeBuffer, Result};

const COMPOSE: Program =
    program!("compose", c"compose_vertex", c"compose_fragment", TRIANGLE_LIST, None);

pub(crate) fn draw(
    frame: &mut Frame<'_>,
    pipelines: &mut Pipelines,
    eyes: &EyeBuffer,
    mode: StereoMode,
    output: &Image,
) -> Result<()> {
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
    let mut pass = Pass::begin(frame, pipelines, &to);
    pass.use_program(&COMPOSE)?;
    pass.bind(&eyes.set);
    pass.push(&mode);
    pass.draw(0..3, 0..1);
    Ok(())
}
