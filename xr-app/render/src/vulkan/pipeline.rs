//! Graphics pipelines.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::ffi::CStr;

use ash::vk;

use super::layouts::Layouts;
use super::owned::Owned;
use super::pipeline_cache::PipelineCache;
use super::shaders::{FragmentShader, Shader, VertexShader};
use crate::Result;

/// How a program treats the depth buffer, and with that whether it blends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum DepthMode {
    /// It hides what is behind it.
    Opaque,
    /// Opaque things hide it, and it is blended over what is behind it.
    Translucent,
    /// It is blended over everything.
    Overlay,
    /// It replaces the picture, in a pass that has no depth.
    None,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Topology {
    Triangles,
    TriangleStrip,
    Lines,
    Points,
}

/// Two shaders and their fixed state. Vertices are read from buffers, not from attributes.
#[derive(Clone, Copy)]
pub(crate) struct ShaderProgram {
    vertex: VertexShader,
    fragment: FragmentShader,
    topology: Topology,
    depth: DepthMode,
    clears: bool,
}

impl ShaderProgram {
    pub const fn new(
        (vertex, fragment): (VertexShader, FragmentShader),
        topology: Topology,
        depth: DepthMode,
    ) -> Self {
        Self { vertex, fragment, topology, depth, clears: false }
    }

    /// The same program, which leaves the clearings out if it `clears` and can.
    pub fn clearing(self, clears: bool) -> Self {
        Self { clears: clears && self.fragment.shader().can_clear(), ..self }
    }

    /// A bit for each descriptor set that its shaders read.
    pub(super) fn sets(&self) -> u8 {
        self.vertex.shader().sets() | self.fragment.shader().sets()
    }

    /// The fragment shader's name, for messages.
    pub(super) fn name(&self) -> &'static str {
        self.fragment.shader().name().to_str().unwrap_or_default()
    }
}

/// All that a pipeline must know of the pass that it draws in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct PassFormat {
    pub color: vk::Format,
    pub depth: vk::Format,
    pub samples: u32,
    /// A bit for each layer that is drawn.
    pub view_mask: u32,
}

type PipelineKey = ([&'static CStr; 2], Topology, DepthMode, bool, PassFormat);

/// The pipelines that have been built. None is dropped before its `Gpu`, which each frame keeps.
pub(super) struct Pipelines {
    built: HashMap<PipelineKey, Owned<vk::Pipeline>>,
    pub cache: PipelineCache,
}

impl Pipelines {
    pub fn new(cache: PipelineCache) -> Self {
        Self { built: HashMap::new(), cache }
    }

    /// A program's pipeline, and whether it had to be built.
    pub fn get(
        &mut self,
        layouts: &Layouts,
        program: &ShaderProgram,
        format: PassFormat,
    ) -> Result<(vk::Pipeline, bool)> {
        let names = [program.vertex.shader(), program.fragment.shader()].map(Shader::name);
        Ok(
            match self.built.entry((names, program.topology, program.depth, program.clears, format))
            {
                Entry::Occupied(entry) => (entry.get().handle(), false),
                Entry::Vacant(entry) => {
                    (entry.insert(build(layouts, &self.cache, program, format)?).handle(), true)
                }
            },
        )
    }
}

fn build(
    layouts: &Layouts,
    cache: &PipelineCache,
    program: &ShaderProgram,
    format: PassFormat,
) -> Result<Owned<vk::Pipeline>> {
    let device = layouts.pipeline.device();
    let module = |shader: &Shader| -> Result<_> {
        let info = vk::ShaderModuleCreateInfo::default().code(shader.spirv(program.clears));
        // SAFETY: the code was validated when it was compiled, and no command names a module.
        Ok(unsafe { Owned::new(device, device.raw.create_shader_module(&info, None)?) })
    };
    let shaders = [program.vertex.shader(), program.fragment.shader()];
    let modules = [module(shaders[0])?, module(shaders[1])?];
    let stage = |index: usize, stage| {
        let info = vk::PipelineShaderStageCreateInfo::default().stage(stage);
        info.module(modules[index].handle()).name(shaders[index].name())
    };
    let stages = [stage(0, vk::ShaderStageFlags::VERTEX), stage(1, vk::ShaderStageFlags::FRAGMENT)];

    let input = vk::PipelineVertexInputStateCreateInfo::default();
    let assembly =
        vk::PipelineInputAssemblyStateCreateInfo::default().topology(match program.topology {
            Topology::Triangles => vk::PrimitiveTopology::TRIANGLE_LIST,
            Topology::TriangleStrip => vk::PrimitiveTopology::TRIANGLE_STRIP,
            Topology::Lines => vk::PrimitiveTopology::LINE_LIST,
            Topology::Points => vk::PrimitiveTopology::POINT_LIST,
        });
    let viewport =
        vk::PipelineViewportStateCreateInfo::default().viewport_count(1).scissor_count(1);
    let raster = vk::PipelineRasterizationStateCreateInfo::default().line_width(1.0);
    // An impostor's outline is not its quad's, so it says by its alpha which samples it covers.
    let gives_coverage = program.depth == DepthMode::Opaque && format.samples > 1;
    let samples = vk::PipelineMultisampleStateCreateInfo::default()
        .rasterization_samples(vk::SampleCountFlags::from_raw(format.samples))
        .alpha_to_coverage_enable(gives_coverage);
    // Depth is reversed: it is 1 at the near plane and 0 at infinity.
    let depth = vk::PipelineDepthStencilStateCreateInfo::default()
        .depth_test_enable(matches!(program.depth, DepthMode::Opaque | DepthMode::Translucent))
        .depth_write_enable(program.depth == DepthMode::Opaque)
        .depth_compare_op(vk::CompareOp::GREATER_OR_EQUAL);
    // Shaders give premultiplied alpha. One that is only coverage must not thin out the picture's.
    let (behind, alpha) = if gives_coverage {
        (vk::BlendFactor::ZERO, vk::BlendOp::MAX)
    } else {
        (vk::BlendFactor::ONE_MINUS_SRC_ALPHA, vk::BlendOp::ADD)
    };
    let blends = [vk::PipelineColorBlendAttachmentState::default()
        .blend_enable(
            gives_coverage || matches!(program.depth, DepthMode::Translucent | DepthMode::Overlay),
        )
        .src_color_blend_factor(vk::BlendFactor::ONE)
        .dst_color_blend_factor(behind)
        .src_alpha_blend_factor(vk::BlendFactor::ONE)
        .dst_alpha_blend_factor(behind)
        .alpha_blend_op(alpha)
        .color_write_mask(vk::ColorComponentFlags::RGBA)];
    let blend = vk::PipelineColorBlendStateCreateInfo::default().attachments(&blends);
    let dynamic = vk::PipelineDynamicStateCreateInfo::default()
        .dynamic_states(&[vk::DynamicState::VIEWPORT, vk::DynamicState::SCISSOR]);
    let colors = [format.color];
    let mut rendering = vk::PipelineRenderingCreateInfo::default()
        .view_mask(format.view_mask)
        .color_attachment_formats(&colors)
        .depth_attachment_format(format.depth);
    let info = vk::GraphicsPipelineCreateInfo::default()
        .stages(&stages)
        .vertex_input_state(&input)
        .input_assembly_state(&assembly)
        .viewport_state(&viewport)
        .rasterization_state(&raster)
        .multisample_state(&samples)
        .depth_stencil_state(&depth)
        .color_blend_state(&blend)
        .dynamic_state(&dynamic)
        .layout(layouts.pipeline.handle())
        .push_next(&mut rendering);
    // SAFETY: the description is complete and borrows all that it points to, and the result is new.
    unsafe {
        let built = device.raw.create_graphics_pipelines(cache.handle.handle(), &[info], None);
        let pipeline = built.map_err(|(_, error)| error)?[0];
        device.label(pipeline, program.name());
        Ok(Owned::new(device, pipeline))
    }
}
