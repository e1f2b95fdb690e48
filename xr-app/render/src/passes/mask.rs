//! A headset's visibility mask. It is drawn first and nearest, so that the depth test spares the pixels
//! that the lenses hide.

use glam::Vec2;

use crate::Result;
use crate::vulkan::{
    DepthMode, DescriptorSet, FrameCommands, GpuVec, Pass, SetKind, ShaderProgram, Topology,
    shaders,
};

const MASK: ShaderProgram = ShaderProgram::new(
    (shaders::MASK_VERTEX, shaders::MASK_FRAGMENT),
    Topology::Triangles,
    DepthMode::Opaque,
);
pub(crate) const PROGRAMS: &[ShaderProgram] = &[MASK];

/// The triangles that the left and the right eye cannot see. A corner is where its ray meets the
/// plane a metre before the eye.
pub type VisibilityMask = [Vec<[Vec2; 3]>; 2];

pub(crate) struct MaskPass {
    /// `None` until there has been a mask.
    set: Option<DescriptorSet>,
    /// A corner of each eye's. The eye with fewer triangles is given some that have no area.
    corners: GpuVec<[Vec2; 2]>,
}

impl MaskPass {
    pub fn new() -> Self {
        Self { set: None, corners: GpuVec::new("visibility mask") }
    }

    pub fn replace(&mut self, mask: &VisibilityMask) {
        let eyes = mask.each_ref().map(|triangles| triangles.as_flattened());
        let corner = |index| eyes.map(|eye| eye.get(index).copied().unwrap_or(Vec2::ZERO));
        self.corners.replace(&Vec::from_iter((0..eyes[0].len().max(eyes[1].len())).map(corner)));
    }

    pub fn upload(&mut self, frame: &mut FrameCommands<'_>) -> Result<()> {
        if self.corners.items().is_empty() {
            return Ok(());
        }
        let corners = self.corners.upload(frame)?;
        DescriptorSet::update(&mut self.set, frame.gpu(), SetKind::Geometry, &[corners; 2])
    }

    /// The uniforms may be those of any space.
    pub fn draw(&self, pass: &mut Pass<'_>) -> Result<()> {
        let Some(set) = &self.set else { return Ok(()) };
        pass.use_program(&MASK)?;
        pass.bind(set);
        pass.draw(0..self.corners.items().len() as u32, 0..1);
        Ok(())
    }
}
