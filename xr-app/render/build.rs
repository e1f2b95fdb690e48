//! Compiles the shaders from WGSL to SPIR-V, so that building needs no shader compiler.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

use naga::back::spv;
use naga::valid::{Capabilities, ValidationFlags, Validator};

/// Each module, and the files that are joined to make it.
const MODULES: [(&str, &[&str]); 6] = [
    ("spheres", &["view", "elements", "spheres"]),
    ("tubes", &["view", "elements", "tubes"]),
    ("arrows", &["view", "elements", "arrows"]),
    ("meshes", &["view", "elements", "meshes"]),
    ("panels", &["view", "panels"]),
    ("compose", &["compose"]),
];

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=shaders");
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
        let words = spv::write_vec(&module, &info, &options, None)?;
        let bytes: Vec<u8> = words.into_iter().flat_map(u32::to_le_bytes).collect();
        fs::write(Path::new(&env::var("OUT_DIR")?).join(format!("{name}.spv")), bytes)?;
    }
    Ok(())
}
