//! Makes the bundled plug-ins from their compiled modules, for `scripts/build-plugins`.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    let folders: Vec<_> = env::args_os().skip(1).map(PathBuf::from).collect();
    let [sources, modules, plugins] = &folders[..] else {
        return Err("usage: pack SOURCES MODULES PLUGINS".into());
    };
    for source in fs::read_dir(sources)? {
        let source = source?;
        let file = PathBuf::from(source.file_name()).with_extension("wasm");
        let manifest = fs::read_to_string(source.path().join("plugin.toml"))?;
        let plugin = skein_plugins::pack(fs::read(modules.join(&file))?, &manifest)
            .map_err(|cause| format!("{}: {cause}", file.display()))?;
        // An unchanged file keeps its time, so that the program is not built again for it.
        if !fs::read(plugins.join(&file)).is_ok_and(|old| old == plugin) {
            fs::write(plugins.join(&file), plugin)?;
        }
    }
    Ok(())
}
