//! Graphics pipelines, made when they are first used.

use std::collections::HashMap;
use std::ffi::CStr;
use std::io::Cursor;
use std::sync::Arc;

use ash::vk;

use super::Layouts;
use super::owned::Owned;
use crate::Result;

/// How a program treats the depth buffer, and with that whether it blends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Depth {
    /// It hides what is behind it.
    Opaque,
    /// Opaque things hide it, and it is blended over what is behind it.
    Translucent,
    /// It is blended over everything.
    Overlay,
    /// It replaces the picture, in a pass that has no depth.
    None,
}

/// Two shaders and their fixed state. Vertices are read from storage buffers, not from attributes.
#[derive(Debug)]
pub(crate) struct Program {
    /// Unique among programs.
    pub name: &'static str,
    pub spirv: &'static [u8],
    pub vertex: &'static CStr,
    pub fragment: &'static CStr,
    pub topology: vk::PrimitiveTopology,
    pub depth: Depth,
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

pub(crate) struct Pipelines {
    made: HashMap<(&'static str, PassFormat), Owned<vk::Pipeline>>,
    pub layouts: Arc<Layouts>,
}

impl Pipelines {
    pub fn new(layouts: &Arc<Layouts>) -> Self {
        Self { made: HashMap::new(), layouts: layouts.clone() }
    }

    pub(super) fn get(&mut self, program: &Program, format: PassFormat) -> Result<vk::Pipeline> {
        let key = (program.name, format);
        if !self.made.contains_key(&key) {
            self.made.insert(key, make(&self.layouts, program, format)?);
        }
        Ok(*self.made[&key])
    }
}

fn make(layouts: &Layouts, program: &Program, format: PassFormat) -> Result<Owned<vk::Pipeline>> {
    let gpu = &layouts.gpu;
    let words =
        ash::util::read_spv(&mut Cursor::new(program.spirv)).expect("the build made SPIR-V");
    let module = vk::ShaderModuleCreateInfo::default().code(&words);
    // SAFETY: the code was validated when it was compiled.
    let module = Owned::new(gpu, unsafe { gpu.device.create_shader_module(&module, None) }?);
    let stage = |stage, name| {
        vk::PipelineShaderStageCreateInfo::default().stage(stage).module(*module).name(name)
    };
    let stages = [
        stage(vk::ShaderStageFlags::VERTEX, program.vertex),
        stage(vk::ShaderStageFlags::FRAGMENT, program.fragment),
    ];

    let input = vk::PipelineVertexInputStateCreateInfo::default();
    let assembly = vk::PipelineInputAssemblyStateCreateInfo::default().topology(program.topology);
    let viewport =
        vk::PipelineViewportStateCreateInfo::default().viewport_count(1).scissor_count(1);
    let raster = vk::PipelineRasterizationStateCreateInfo::default().line_width(1.0);
    // An impostor's outline is not its quad's, so it says by its alpha which samples it covers.
    let gives_coverage = program.depth == Depth::Opaque && format.samples > 1;
    let samples = vk::PipelineMultisampleStateCreateInfo::default()
        .rasterization_samples(vk::SampleCountFlags::from_raw(format.samples))
        .alpha_to_coverage_enable(gives_coverage);
    // Depth is reversed: it is 1 at the near plane and 0 at infinity.
    let depth = vk::PipelineDepthStencilStateCreateInfo::default()
        .depth_test_enable(matches!(program.depth, Depth::Opaque | Depth::Translucent))
        .depth_write_enable(program.depth == Depth::Opaque)
        .depth_compare_op(vk::CompareOp::GREATER_OR_EQUAL);
    // Shaders give premultiplied alpha. One that is only coverage must not thin out the picture's.
    let (behind, alpha) = if gives_coverage {
        (vk::BlendFactor::ZERO, vk::BlendOp::MAX)
    } else {
        (vk::BlendFactor::ONE_MINUS_SRC_ALPHA, vk::BlendOp::ADD)
    };
    let blends = [vk::PipelineColorBlendAttachmentState::default()
        .blend_enable(
            gives_coverage || matches!(program.depth, Depth::Translucent | Depth::Overlay),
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
        .layout(*layouts.pipeline)
        .push_next(&mut rendering);
    // SAFETY: the description is complete, and borrows all that it points to.
    let made =
        unsafe { gpu.device.create_graphics_pipelines(vk::PipelineCache::null(), &[info], None) };
    let pipeline = made.map_err(|(_, error)| error)?[0];
    gpu.label(pipeline, program.name);
    Ok(Owned::new(gpu, pipeline))
}
