//! Compiles the shaders from WGSL to SPIR-V, so that building needs no shader compiler. Each entry
//! point becomes a constant of `vulkan::shaders`, which also says what sets it reads.

use std::error::Error;
use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

use naga::ShaderStage;
use naga::back::spv::{self, Capability};
use naga::proc::BoundsCheckPolicy;
use naga::valid::{Capabilities, ValidationFlags, Validator};

/// The modules that draw the drawing, and the others, each with the files that come before its own.
const CLEARABLE: [&str; 5] = ["spheres", "tubes", "arrows", "meshes", "shadows"];
const OTHERS: [(&str, &[&str]); 3] = [("panels", &["view"]), ("mask", &["view"]), ("compose", &[])];

type Result<T> = std::result::Result<T, Box<dyn Error>>;

struct EntryPoint {
    name: String,
    stage: ShaderStage,
    /// A bit for each descriptor set that it reads.
    sets: u8,
    spirv: Vec<u32>,
}

fn main() -> Result<()> {
    println!("cargo::rerun-if-changed=shaders");
    let mut constants = String::new();
    for module in CLEARABLE {
        let [plain, clearing] =
            ["no_clearing", "clearing"].map(|file| compile(module, &["view", file, "elements"]));
        for (plain, clearing) in plain?.iter().zip(&clearing?) {
            declare(
                &mut constants,
                plain,
                (plain.stage == ShaderStage::Fragment).then_some(clearing),
            )?;
        }
    }
    for (module, before) in OTHERS {
        compile(module, before)?.iter().try_for_each(|it| declare(&mut constants, it, None))?;
    }
    Ok(fs::write(PathBuf::from(env::var("OUT_DIR")?).join("shaders.rs"), constants)?)
}

fn declare(out: &mut String, plain: &EntryPoint, clearing: Option<&EntryPoint>) -> Result<()> {
    let EntryPoint { name, stage, spirv, .. } = plain;
    let sets = clearing.unwrap_or(plain).sets;
    let clearing = clearing.map_or("None".into(), |it| format!("Some(&{:?})", it.spirv));
    Ok(writeln!(
        out,
        "pub const {}: {stage:?}Shader = {stage:?}Shader(&Shader {{ name: c{name:?}, \
         sets: {sets}, spirv: &{spirv:?}, clearing: {clearing} }});",
        name.to_uppercase(),
    )?)
}

fn compile(name: &str, before: &[&str]) -> Result<Vec<EntryPoint>> {
    let read = |file| fs::read_to_string(format!("shaders/{file}.wgsl"));
    let source = before.iter().chain([&name]).map(read).collect::<std::io::Result<String>>()?;
    let fail = |report: String| {
        eprintln!("{report}");
        format!("the shader `{name}` does not compile")
    };
    let mut module = naga::front::wgsl::parse_str(&source)
        .map_err(|error| fail(error.emit_to_string(&source)))?;
    bind_point_sizes(&mut module);
    let info = Validator::new(ValidationFlags::all(), Capabilities::all())
        .validate(&module)
        .map_err(|error| fail(error.emit_to_string(&source)))?;

    let mut options = spv::Options { lang_version: (1, 3), ..Default::default() };
    options.force_loop_bounding = false;
    options.bounds_check_policies.image_load = BoundsCheckPolicy::Unchecked;
    let write = |(index, &naga::EntryPoint { ref name, stage, .. }): (usize, &naga::EntryPoint)| {
        let entry = spv::PipelineOptions { shader_stage: stage, entry_point: name.clone() };
        let spirv = with_texel_buffers(&spv::write_vec(&module, &info, &options, Some(&entry))?);
        let uses = info.get_entry_point(index);
        let read = module.global_variables.iter().filter(|(it, _)| !uses[*it].is_empty());
        let groups = read.filter_map(|(_, variable)| Some(variable.binding.as_ref()?.group));
        let sets = groups.fold(0, |sets, group| sets | 1 << group);
        Ok(EntryPoint { name: name.clone(), stage, sets, spirv })
    };
    module.entry_points.iter().enumerate().map(write).collect()
}

/// Makes each member that is called `point_size` the size of a point, which WGSL has no word for.
fn bind_point_sizes(module: &mut naga::Module) {
    for (handle, mut changed) in
        Vec::from_iter(module.types.iter().map(|(at, it)| (at, it.clone())))
    {
        if let naga::TypeInner::Struct { members, .. } = &mut changed.inner
            && let Some(size) =
                members.iter_mut().find(|it| it.name.as_deref() == Some("point_size"))
        {
            size.binding = Some(naga::Binding::BuiltIn(naga::BuiltIn::PointSize));
            module.types.replace(handle, changed);
        }
    }
}

/// Makes each one-dimensional image a texel buffer, which WGSL has no word for. A GPU reads one as
/// fast as a storage buffer, and a software rasteriser several times faster.
fn with_texel_buffers(module: &[u32]) -> Vec<u32> {
    const HEADER_WORDS: usize = 5;
    const CAPABILITY: u32 = 17;
    const TYPE_IMAGE: u32 = 25;
    const IMAGE_FETCH: u32 = 95;
    const ONE_DIMENSION: u32 = 0;
    const BUFFER: u32 = 5;

    let (mut changed, mut rest) = (module[..HEADER_WORDS].to_vec(), &module[HEADER_WORDS..]);
    while let Some(&first) = rest.first() {
        let (code, mut operands) = (first & 0xffff, rest[1..(first >> 16) as usize].to_vec());
        rest = &rest[1 + operands.len()..];
        match code {
            CAPABILITY if operands == [Capability::Sampled1D as u32] => {
                operands[0] = Capability::SampledBuffer as u32
            }
            TYPE_IMAGE if operands[2] == ONE_DIMENSION => operands[2] = BUFFER,
            // Only they are fetched from, and they have no levels of detail.
            IMAGE_FETCH => operands.truncate(4),
            _ => {}
        }
        changed.push((operands.len() as u32 + 1) << 16 | code);
        changed.extend(operands);
    }
    changed
}
