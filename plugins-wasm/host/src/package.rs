//! A plug-in's file: a component, with its manifest in a custom section.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::{fmt, str};

use sha2::{Digest, Sha256};
use wasmparser::{Parser, Payload};
use wit_component::{ComponentEncoder, StringEncoding};

use crate::{Manifest, text};

/// The interface, as plug-ins are built against it.
pub(crate) const WIT: &str = include_str!("../../wit/plugin.wit");
const PACKAGE: &str = "skein:plugin/";
const INTERFACES: [&str; 4] = ["graph", "stage", "control", "kernels"];
/// The newest major and minor version of the interface that this program offers.
const VERSION: (u32, u32) = (1, 0);
const SECTION: &str = "skein-plugin";

const BUNDLED: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/bundled.rs"));

/// Where a plug-in comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PluginOrigin {
    /// The plug-in is part of the program.
    Bundled,
    /// The plug-in is a stranger's, from this file.
    File(PathBuf),
}

/// A plug-in that has been read, and that imports nothing but the interface. Nothing of it has
/// been compiled or run.
#[derive(Clone)]
pub struct Plugin {
    manifest: Manifest,
    origin: PluginOrigin,
    hash: String,
    pub(crate) bytes: Cow<'static, [u8]>,
}

impl Plugin {
    /// The manifest in the plug-in's custom section.
    pub fn manifest(&self) -> &Manifest {
        &self.manifest
    }

    /// Whether the plug-in is bundled or a stranger's.
    pub fn origin(&self) -> &PluginOrigin {
        &self.origin
    }

    /// The SHA-256 of its file, in hexadecimal.
    pub fn hash(&self) -> &str {
        &self.hash
    }

    pub(crate) fn is_bundled(name: &str) -> bool {
        Self::bundled_names().any(|bundled| bundled == name)
    }

    pub(crate) fn bundled_names() -> impl Iterator<Item = &'static str> {
        BUNDLED.iter().map(|&(name, _)| name)
    }

    pub(crate) fn bundled(name: &str) -> Option<Self> {
        let &(_, bytes) = BUNDLED.iter().find(|&&(bundled, _)| bundled == name)?;
        Self::new(bytes.into(), PluginOrigin::Bundled).ok()
    }

    /// The plug-in in the `bytes` of a file. A copy of a bundled one, byte for byte, is that one.
    pub(crate) fn from_file(bytes: Vec<u8>, path: &Path) -> Result<Self, String> {
        let is_copy = BUNDLED.iter().any(|(_, bundled)| **bundled == *bytes);
        let origin = if is_copy { PluginOrigin::Bundled } else { PluginOrigin::File(path.into()) };
        Self::new(bytes.into(), origin)
    }

    fn new(bytes: Cow<'static, [u8]>, origin: PluginOrigin) -> Result<Self, String> {
        let manifest = inspect(&bytes)?;
        Ok(Self { manifest, origin, hash: format!("{:x}", Sha256::digest(&bytes)), bytes })
    }
}

impl fmt::Debug for Plugin {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Plugin({}, {:?})", self.manifest.name, self.origin)
    }
}

/// Makes a plug-in's file from its `plugin.toml`, and a component or a core module of the world.
pub fn pack(mut code: Vec<u8>, manifest: &str) -> Result<Vec<u8>, String> {
    Manifest::parse(manifest).map_err(|cause| format!("plugin.toml: {cause}"))?;
    if Parser::is_core_wasm(&code) {
        code = componentize(code).map_err(|cause| format!("it does not fit the world: {cause}"))?;
    }
    // A custom section is 0, its size, the size of its name, its name and its contents. The sizes
    // are in LEB128, which may be padded.
    let size = 1 + SECTION.len() + manifest.len();
    let padded = [size & 127 | 128, size >> 7 & 127 | 128, size >> 14, SECTION.len()];
    code.push(0);
    code.extend(padded.map(|byte| byte as u8));
    code.extend(SECTION.bytes().chain(manifest.bytes()));
    Ok(code)
}

fn componentize(mut module: Vec<u8>) -> Result<Vec<u8>, String> {
    let mut resolve = wit_parser::Resolve::new();
    let outcome = resolve.push_source("plugin.wit", WIT).and_then(|package| {
        let world = resolve.select_world(&[package], None)?;
        wit_component::embed_component_metadata(
            &mut module,
            &resolve,
            world,
            StringEncoding::UTF8,
        )?;
        ComponentEncoder::default().validate(true).debug_names(false).module(&module)?.encode()
    });
    outcome.map_err(|error| format!("{error:#}"))
}

/// Finds the manifest, and checks the imports.
fn inspect(bytes: &[u8]) -> Result<Manifest, String> {
    if Parser::is_core_wasm(bytes) {
        return Err("it is a WebAssembly module, not a plug-in, which is a component with a \
                    manifest; `skein plugins build` makes one"
            .into());
    } else if !Parser::is_component(bytes) {
        return Err("it is not a plug-in: it is not WebAssembly".into());
    }
    let damaged = |error: wasmparser::BinaryReaderError| {
        let cause = text::line(error.message());
        format!(
            "it is not a plug-in: its WebAssembly is damaged at byte {}: {cause}",
            error.offset()
        )
    };
    let (mut depth, mut manifests) = (0, Vec::new());
    for payload in Parser::new(0).parse_all(bytes) {
        match payload.map_err(damaged)? {
            Payload::Version { .. } => depth += 1,
            Payload::End(_) => depth -= 1,
            Payload::CustomSection(section) if depth == 1 && section.name() == SECTION => {
                manifests.push(section.data());
            }
            Payload::ComponentImportSection(imports) if depth == 1 => {
                for import in imports {
                    check_import(import.map_err(damaged)?.name.name)?;
                }
            }
            _ => {}
        }
    }
    let [manifest] = manifests[..] else {
        return Err(format!(
            "it is not a plug-in: it has {} manifests instead of one; `skein plugins build` adds it",
            manifests.len()
        ));
    };
    let manifest = str::from_utf8(manifest).map_err(|error| error.to_string());
    manifest.and_then(Manifest::parse).map_err(|cause| format!("its plugin.toml: {cause}"))
}

fn check_import(name: &str) -> Result<(), String> {
    let ours = name.strip_prefix(PACKAGE).and_then(|rest| {
        let (interface, version) = rest.split_once('@')?;
        let mut numbers = version.split('.').map(str::parse::<u32>);
        Some((interface, (numbers.next()?.ok()?, numbers.next()?.ok()?)))
    });
    match ours {
        Some((_, version @ (major, minor))) if version > VERSION => Err(format!(
            "it needs version {major}.{minor} of the plug-in interface, and this Skein has {}.{}; \
             use a newer Skein",
            VERSION.0, VERSION.1
        )),
        Some((interface, (1, _))) if INTERFACES.contains(&interface) => Ok(()),
        _ => Err(format!(
            "it imports {:?}, which Skein does not offer: a plug-in has no files, network, clock \
             or environment",
            text::line(name)
        )),
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn every_bundled_plugin_is_well_formed_and_names_no_home_folder() {
        assert!(WIT.contains(&format!("package skein:plugin@{}.{}.", VERSION.0, VERSION.1)));
        assert!(Plugin::is_bundled(crate::DEFAULT_LAYOUT));
        for &(name, bytes) in BUNDLED {
            assert_eq!(inspect(bytes).unwrap().name, name);
            let text = String::from_utf8_lossy(bytes);
            assert!(!["/home/", "/root/", ".cargo/"].iter().any(|it| text.contains(it)), "{name}");
        }
    }

    fn list_files(folder: &Path, relative: &str, files: &mut Vec<String>) {
        match fs::read_dir(folder.join(relative)) {
            Ok(entries) => entries.map(|entry| entry.unwrap().file_name()).for_each(|name| {
                list_files(folder, &format!("{relative}/{}", name.display()), files);
            }),
            Err(_) => files.push(relative.into()),
        }
    }

    #[test]
    fn the_bundled_plugins_were_built_from_the_source_as_it_is() {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
        let mut files = Vec::new();
        // The same files, in the same form, as in the script.
        for source in ["Cargo.lock", "Cargo.toml", "bundled", "sdk/rust", "wit"] {
            list_files(&folder, source, &mut files);
        }
        files.retain(|file| [".rs", ".toml", ".lock", ".wit"].iter().any(|it| file.ends_with(it)));
        files.sort();
        let line = |file: &String| {
            format!("{:x}  {file}\n", Sha256::digest(fs::read(folder.join(file)).unwrap()))
        };
        let found = format!("{:x}", Sha256::digest(files.iter().map(line).collect::<String>()));
        let recorded = include_str!("../../../assets/plugins/source.sha256").trim();
        assert_eq!(found, recorded, "the source has changed: run scripts/build-plugins");
    }

    #[test]
    fn damage_is_refused_or_harmless_but_never_a_panic() {
        let whole = Plugin::bundled(crate::DEFAULT_LAYOUT).unwrap().bytes;
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..100 {
            assert!(inspect(&whole[..random.usize(..whole.len())]).is_err());
            let mut bytes = whole.to_vec();
            let place = random.usize(..1500);
            bytes[if random.bool() { place } else { whole.len() - 1 - place }] = random.u8(..);
            assert!(inspect(&bytes).err().is_none_or(|cause| !cause.contains(char::is_control)));
        }
    }
}
