//! Finding plug-ins, and keeping those that the user has installed.

use std::path::{Path, PathBuf};
use std::{env, fs};

use directories::ProjectDirs;

use crate::consent::ConsentFile;
use crate::manifest::check_name;
use crate::{Error, Plugin, PluginKind, PluginOrigin};

/// Where plug-ins are kept and compiled. It holds no plug-in: each run reads the file anew, so a
/// rebuilt one is the one that runs.
#[derive(Clone, Debug)]
pub struct PluginHost {
    /// The folder of installed plug-ins and of consent.
    pub data: Option<PathBuf>,
    /// The folder of compiled plug-ins. Without it each run compiles.
    pub cache: Option<PathBuf>,
    /// The program whose `plugins compile` calls [`serve_compiler`](crate::serve_compiler).
    pub compiler: PathBuf,
}

impl PluginHost {
    /// A host with the user's own folders, and this program as the compiler.
    pub fn for_user() -> Self {
        let folders = ProjectDirs::from("", "", "skein");
        Self {
            data: folders.as_ref().map(|folders| folders.data_dir().join("plugins")),
            cache: folders.as_ref().map(|folders| folders.cache_dir().join("compiled")),
            compiler: env::current_exe().unwrap_or_else(|_| "skein".into()),
        }
    }

    /// The bundled or installed plug-in of this name; or the one in this file, if the text ends in
    /// `.wasm` or `.py` or names a folder. Python source that has no manifest is of the `presumed`
    /// kind. The other `kind` only narrows the names that an error offers.
    pub fn find(
        &self,
        name: &str,
        presumed: PluginKind,
        kind: Option<PluginKind>,
    ) -> Result<Plugin, Error> {
        let is_known = || Plugin::is_bundled(name) || self.installed(name).is_some();
        if Path::new(name).join("plugin.toml").is_file() && !is_known() {
            let fix = format!("give the .wasm file that `skein plugins build {name}` makes in it");
            return Err(Error::file(Path::new(name), format!("this is a project; {fix}")));
        } else if is_path(name) {
            return Plugin::read(Path::new(name), presumed);
        } else if let Some(plugin) = Plugin::bundled(name) {
            return Ok(plugin);
        }
        Plugin::read_built(&self.installed(name).ok_or_else(|| self.unknown(name, kind))?)
    }

    /// All bundled and installed plug-ins, by kind and name. One that cannot be read is a warning.
    pub fn list(&self) -> Vec<Plugin> {
        let mut plugins: Vec<_> = Plugin::bundled_names().filter_map(Plugin::bundled).collect();
        let entries = self.data.iter().flat_map(fs::read_dir).flatten().flatten();
        for path in entries.map(|entry| entry.path()) {
            if path.extension().is_some_and(|extension| extension == "wasm") {
                match Plugin::read_built(&path) {
                    Ok(plugin) if self.installed(&plugin.manifest().name) == Some(path.clone()) => {
                        plugins.push(plugin);
                    }
                    Ok(_) => tracing::warn!("{}: it was not installed by Skein", path.display()),
                    Err(error) => tracing::warn!("{error}"),
                }
            }
        }
        plugins.sort_by_key(|plugin| (plugin.manifest().kind, plugin.manifest().name.clone()));
        plugins
    }

    /// Removes an installed plug-in, and the consent that it had.
    pub fn remove(&self, name: &str) -> Result<(), Error> {
        if Plugin::is_bundled(name) {
            return Err(Error::Bundled(name.into()));
        }
        let path = self.installed(name).ok_or_else(|| self.unknown(name, None))?;
        let mut consent = ConsentFile::load(self.data()?)?;
        consent.allowed.retain(|_, allowed| allowed != name);
        consent.store(self.data()?)?;
        fs::remove_file(&path).map_err(Error::at(&path))?;
        // A plug-in that 0.1.0 installed has none, and one that is left behind is never read.
        _ = fs::remove_file(self.receipt_path(name)?);
        Ok(())
    }

    /// Whether the plug-in may run without `--allow`.
    pub fn has_consent(&self, plugin: &Plugin) -> Result<bool, Error> {
        if *plugin.origin() == PluginOrigin::Bundled
            || plugin.manifest().guarded_changes().is_none()
        {
            return Ok(true);
        }
        let Some(folder) = &self.data else { return Ok(false) };
        Ok(ConsentFile::load(folder)?.allowed.contains_key(plugin.hash()))
    }

    /// Remembers that this very file may make the changes that it declares.
    pub fn consent(&self, plugin: &Plugin) -> Result<(), Error> {
        let mut consent = ConsentFile::load(self.data()?)?;
        consent.allowed.insert(plugin.hash().into(), plugin.manifest().name.clone());
        consent.store(self.data()?)
    }

    /// Where it is noted what a plug-in was installed from.
    pub(crate) fn receipt_path(&self, name: &str) -> Result<PathBuf, Error> {
        Ok(self.data()?.join(format!("{name}.receipt.json")))
    }

    pub(crate) fn data(&self) -> Result<&Path, Error> {
        self.data.as_deref().ok_or(Error::NoHome)
    }

    pub(crate) fn installed(&self, name: &str) -> Option<PathBuf> {
        let path = self.data.as_ref()?.join(format!("{name}.wasm"));
        (check_name(name).is_ok() && !Plugin::is_bundled(name) && path.exists()).then_some(path)
    }

    pub(crate) fn unknown(&self, name: &str, kind: Option<PluginKind>) -> Error {
        Error::Unknown { name: name.into(), known: self.names(kind) }
    }

    pub(crate) fn names(&self, kind: Option<PluginKind>) -> Vec<String> {
        let mut known = self.list();
        known.retain(|plugin| kind.is_none_or(|kind| kind == plugin.manifest().kind));
        known.iter().map(|plugin| plugin.manifest().name.clone()).collect()
    }
}

/// Whether a text stands for a plug-in's file, and not for its name.
pub fn is_path(text: &str) -> bool {
    [".wasm", ".py"].iter().any(|ending| text.to_lowercase().ends_with(ending))
        || text.contains(std::path::is_separator)
}
