//! A plug-in's project: making one, and building it.
//!
//! A project carries its own copy of the SDK, so that it builds the same wherever it is sent.

mod c;
mod new;
mod rust;

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use self::new::{Language, new_project};
use crate::package::pack_with_data;
use crate::sandbox::Sandbox;
use crate::{Error, Manifest, Plugin, PluginHost, PluginKind, RunRequest, pack, python};

impl PluginHost {
    /// Builds a project's folder, or a file of Python source, and says where the plug-in is. The
    /// tools print to standard error.
    pub fn build(&self, project: &Path) -> Result<PathBuf, Error> {
        let is_source = python::is_source(project);
        let folder = if is_source { project.parent().unwrap_or(project) } else { project };
        let (name, bytes) = if is_source {
            self.build_python(project)?
        } else if folder.join("plugin.py").exists() && !folder.join("Cargo.toml").exists() {
            self.build_python(&folder.join("plugin.py"))?
        } else {
            build_compiled(folder)?
        };
        // Written beside its place and then moved, since an editor may be about to read it.
        let [path, partial] =
            ["wasm", "wasm.partial"].map(|it| folder.join(format!("{name}.{it}")));
        fs::write(&partial, bytes)
            .and_then(|()| fs::rename(&partial, &path))
            .map_err(Error::at(&path))?;
        Plugin::read_built(&path).map(|_| path)
    }

    /// The plug-in's name and its file, which is the interpreter with the sources as its data.
    fn build_python(&self, main: &Path) -> Result<(String, Vec<u8>), Error> {
        let source = python::Source::read(main, PluginKind::Layout)?;
        match source.plugin(true)? {
            plugin if plugin.manifest().kind == PluginKind::Technique => {
                self.technique(&main.to_string_lossy(), &[])?.start().map(drop)?
            }
            plugin => self.load(&plugin)?,
        }
        if let imports @ [_, ..] = &Vec::from_iter(source.imports())[..] {
            tracing::info!("It brings along the source of: {}", imports.join(", "));
        }
        let plugin = source.plugin(false)?;
        let bytes = self
            .interpreter(|| {})
            .and_then(|code| pack_with_data(code, &source.manifest_text, plugin.data()));
        Ok((plugin.manifest().name.clone(), bytes.map_err(|cause| Error::file(main, cause))?))
    }

    /// Runs a plug-in on an empty graph, to see that it can start.
    fn load(&self, plugin: &Plugin) -> Result<(), Error> {
        let (manifest, request) = (plugin.manifest(), RunRequest::default());
        let values =
            manifest.parameters.iter().map(|parameter| parameter.default.clone()).collect();
        let component =
            self.compile(plugin, request.limits, || false, |doing| tracing::info!("{doing}"));
        let sandbox =
            Sandbox::new(plugin, &request, values, Arc::default(), &Arc::default(), false);
        let outcome = component.and_then(|component| sandbox.run(&component));
        outcome.map(drop).map_err(|failure| Error::Run { name: manifest.name.clone(), failure })
    }
}

fn build_compiled(folder: &Path) -> Result<(String, Vec<u8>), Error> {
    let source = folder.join("plugin.toml");
    if !source.exists() {
        let cause = "it has no plugin.toml; name a folder that `skein plugins new` has made";
        return Err(Error::file(folder, cause));
    }
    let manifest = fs::read_to_string(&source).map_err(Error::at(&source))?;
    let name = Manifest::parse(&manifest).map_err(|cause| Error::file(&source, cause))?.name;
    let code = if Plugin::is_bundled(&name) {
        return Err(Error::file(&source, Error::Bundled(name)));
    } else if folder.join("Cargo.toml").exists() {
        rust::build(folder)
    } else if ["plugin.c", "plugin.cpp"].iter().any(|main| folder.join(main).exists())
        && folder.join(c::SDK).exists()
    {
        c::build(folder)
    } else {
        fs::read(folder.join("module.wasm")).map_err(|_| {
            "it has no Cargo.toml, plugin.py, plugin.c, plugin.cpp or module.wasm to build from"
                .into()
        })
    };
    let bytes =
        code.and_then(|code| pack(code, &manifest)).map_err(|cause| Error::file(folder, cause))?;
    Ok((name, bytes))
}
