//! Compiles the shaders from WGSL to SPIR-V, so that building needs no shader compiler. Each entry
//! point becomes a constant of `vulkan::shaders`, which also says what sets it reads.

use std::error::Error;
use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

use naga::back::spv;
use naga::valid::{Capabilities, ValidationFlags, Validator};

/// Each module, and the files that are joined to make it.
const MODULES: [(&str, &[&str]); 7] = [
    ("spheres", &["view", "elements", "spheres"]),
    ("tubes", &["view", "elements", "tubes"]),
    ("arrows", &["view", "elements", "arrows"]),
    ("meshes", &["view", "elements", "meshes"]),
    ("panels", &["view", "panels"]),
    ("mask", &["view", "mask"]),
    ("compose", &["compose"]),
];

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=shaders");
    let (out, mut constants) = (PathBuf::from(env::var("OUT_DIR")?), String::new());
    let mut options = spv::Options { lang_version: (1, 3), ..Default::default() };
    options.force_loop_bounding = false;
    for (name, files) in MODULES {
        let read = |file| fs::read_to_string(format!("shaders/{file}.wgsl"));
        let source = files.iter().map(read).collect::<Result<String, _>>()?;
        let fail = |report: String| {
            eprintln!("{report}");
            format!("the shader `{name}` does not compile")
        };
        let module = naga::front::wgsl::parse_str(&source)
            .map_err(|error| fail(error.emit_to_string(&source)))?;
        let info = Validator::new(ValidationFlags::all(), Capabilities::all())
            .validate(&module)
            .map_err(|error| fail(error.emit_to_string(&source)))?;

        for (index, naga::EntryPoint { name, stage, .. }) in module.entry_points.iter().enumerate()
        {
            let entry = spv::PipelineOptions { shader_stage: *stage, entry_point: name.clone() };
            let words = spv::write_vec(&module, &info, &options, Some(&entry))?;
            let uses = info.get_entry_point(index);
            let read = module.global_variables.iter().filter(|(it, _)| !uses[*it].is_empty());
            let groups = read.filter_map(|(_, variable)| Some(variable.binding.as_ref()?.group));
            let sets = groups.fold(0_u8, |sets, group| sets | 1 << group);
            writeln!(
                constants,
                "pub const {}: {stage:?}Shader = \
                 {stage:?}Shader(&Shader {{ name: c{name:?}, sets: {sets}, spirv: &{words:?} }});",
                name.to_uppercase(),
            )?;
        }
    }
    Ok(fs::write(out.join("shaders.rs"), constants)?)
}
