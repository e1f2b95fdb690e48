//! The entry points of `shaders/*.wgsl`, each as a constant that the build script has written.

use std::ffi::CStr;

/// SPIR-V that `naga` has validated. Its fields are private, so no other code can reach a driver.
pub struct Shader {
    name: &'static CStr,
    sets: u8,
    spirv: &'static [u32],
    /// The same, but that it leaves the clearings out.
    clearing: Option<&'static [u32]>,
}

#[derive(Clone, Copy)]
pub struct VertexShader(&'static Shader);

#[derive(Clone, Copy)]
pub struct FragmentShader(&'static Shader);

impl Shader {
    /// The name of the entry point, which is unique among all shaders.
    pub(super) fn name(&self) -> &'static CStr {
        self.name
    }

    /// A bit for each descriptor set that it reads.
    pub(super) fn sets(&self) -> u8 {
        self.sets
    }

    pub(super) fn can_clear(&self) -> bool {
        self.clearing.is_some()
    }

    pub(super) fn spirv(&self, clears: bool) -> &'static [u32] {
        self.clearing.filter(|_| clears).unwrap_or(self.spirv)
    }
}

impl VertexShader {
    pub(super) fn shader(self) -> &'static Shader {
        self.0
    }
}

impl FragmentShader {
    pub(super) fn shader(self) -> &'static Shader {
        self.0
    }
}

include!(concat!(env!("OUT_DIR"), "/shaders.rs"));
