//! A plug-in's file: a component, with its manifest in a custom section.

use std::borrow::Cow;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::{fmt, str};

use sha2::{Digest, Sha256};
use wasi_preview1_component_adapter_provider::{
    WASI_SNAPSHOT_PREVIEW1_ADAPTER_NAME, WASI_SNAPSHOT_PREVIEW1_REACTOR_ADAPTER,
};
use wasm_encoder::{ComponentSection, CustomSection};
use wasmparser::{Parser, Payload};
use wit_component::{ComponentEncoder, StringEncoding};
use wit_parser::{Resolve, WorldId};

use crate::{Manifest, PluginKind, text};

/// The interface, as plug-ins are built against it.
pub(crate) const WIT: &str = include_str!("../../wit/plugin.wit");
const PACKAGE: &str = "skein:plugin/";
const INTERFACES: [&str; 5] = ["graph", "stage", "control", "kernels", "scene"];
/// The newest major and minor version of the interface that this program offers.
const VERSION: (u32, u32) = (1, 2);
/// The parts of WASI 0.2 that a plug-in may import. They reach nothing outside the run.
const WASI_PACKAGES: [&str; 6] = ["cli", "clocks", "filesystem", "io", "random", "sockets"];
const MANIFEST_SECTION: &str = "skein-plugin";
/// It follows all the code, so that plug-ins that differ only from there on are compiled once.
const DATA_SECTION: &str = "skein-data";
/// A Python plug-in, with its interpreter, takes an eighth of this.
pub(crate) const MAX_BYTES: u64 = 200 << 20;

const BUNDLED: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/bundled.rs"));

pub(crate) const NAME_IS_BUNDLED: &str =
    "is the name of a bundled plug-in, which cannot be replaced or removed";

/// Where a plug-in comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PluginOrigin {
    /// The plug-in is part of the program.
    Bundled,
    /// The plug-in is a stranger's, from this file.
    File(PathBuf),
    /// The plug-in is a stranger's, from this URL or index, and is not installed yet.
    Download(String),
}

/// A plug-in that has been read, and that imports nothing but the interface. Nothing of it has
/// been compiled or run.
#[derive(Clone)]
pub struct Plugin {
    manifest: Manifest,
    origin: PluginOrigin,
    hash: String,
    /// Its file. Python source has no code, and so only its data.
    pub(crate) bytes: Cow<'static, [u8]>,
    code: Range<usize>,
    data: Range<usize>,
    /// The files of its author's that it was read from.
    files: Vec<PathBuf>,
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

    /// Whether this is the hash of its file, or of the Python source that it says it was built from.
    pub fn has_hash(&self, hash: &str) -> bool {
        self.hash == hash
            || (hash.len() == self.hash.len() && self.data().ends_with(hash.as_bytes()))
    }

    /// The files that its author changes to change it.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// Its component, unless it is Python source.
    pub(crate) fn code(&self) -> Option<&[u8]> {
        (!self.code.is_empty()).then(|| &self.bytes[self.code.clone()])
    }

    /// What the interface's `data` gives.
    pub(crate) fn data(&self) -> &[u8] {
        &self.bytes[self.data.clone()]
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

    /// The plug-in in a stranger's `bytes`. A copy of a bundled one, byte for byte, is that one.
    pub(crate) fn from_bytes(bytes: Vec<u8>, origin: PluginOrigin) -> Result<Self, String> {
        if BUNDLED.iter().any(|(_, bundled)| **bundled == *bytes) {
            return Self::new(bytes.into(), PluginOrigin::Bundled);
        }
        let plugin = Self::new(bytes.into(), origin)?;
        match &plugin.manifest.name {
            name if Self::is_bundled(name) => Err(format!("{name:?} {NAME_IS_BUNDLED}")),
            _ => Ok(plugin),
        }
    }

    /// Python source, as the `archive` that the interpreter reads.
    pub(crate) fn from_source(
        manifest: Manifest,
        hash: String,
        archive: Vec<u8>,
        main: &Path,
        files: Vec<PathBuf>,
    ) -> Self {
        let (origin, data) = (PluginOrigin::File(main.into()), 0..archive.len());
        Self { manifest, origin, hash, bytes: archive.into(), code: 0..0, data, files }
    }

    fn new(bytes: Cow<'static, [u8]>, origin: PluginOrigin) -> Result<Self, String> {
        let (manifest, code, data) = inspect(&bytes)?;
        let files =
            if let PluginOrigin::File(path) = &origin { vec![path.clone()] } else { Vec::new() };
        Ok(Self { manifest, origin, hash: sha256(&bytes), bytes, code, data, files })
    }
}

/// In hexadecimal.
pub(crate) fn sha256(bytes: &[u8]) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

impl fmt::Debug for Plugin {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Plugin({}, {:?})", self.manifest.name, self.origin)
    }
}

/// Makes a plug-in's file from its `plugin.toml`, and a component or a core module of the world.
pub fn pack(mut code: Vec<u8>, manifest: &str) -> Result<Vec<u8>, String> {
    let kind = Manifest::parse(manifest).map_err(|cause| format!("plugin.toml: {cause}"))?.kind;
    if Parser::is_core_wasm(&code) {
        code = componentize(code, kind)
            .map_err(|cause| format!("it does not fit the world: {cause:#}"))?;
    }
    add_section(&mut code, MANIFEST_SECTION, manifest.as_bytes());
    Ok(code)
}

/// The same, with data for the plug-in to read.
pub(crate) fn pack_with_data(
    mut component: Vec<u8>,
    manifest: &str,
    data: &[u8],
) -> Result<Vec<u8>, String> {
    add_section(&mut component, DATA_SECTION, data);
    pack(component, manifest)
}

fn add_section(component: &mut Vec<u8>, name: &str, data: &[u8]) {
    CustomSection { name: name.into(), data: data.into() }.append_to_component(component);
}

/// The interface, parsed, and the world of this kind of plug-in.
pub(crate) fn world(kind: PluginKind) -> anyhow::Result<(Resolve, WorldId)> {
    let mut resolve = Resolve::new();
    let package = resolve.push_source("plugin.wit", WIT)?;
    let name = if kind == PluginKind::Technique { "technique" } else { "plugin" };
    let world = resolve.select_world(&[package], Some(name))?;
    Ok((resolve, world))
}

fn componentize(mut module: Vec<u8>, kind: PluginKind) -> anyhow::Result<Vec<u8>> {
    let (resolve, world) = world(kind)?;
    wit_component::embed_component_metadata(&mut module, &resolve, world, StringEncoding::UTF8)?;
    let encoder = ComponentEncoder::default().validate(true).debug_names(false).module(&module)?;
    encoder
        .adapter(WASI_SNAPSHOT_PREVIEW1_ADAPTER_NAME, WASI_SNAPSHOT_PREVIEW1_REACTOR_ADAPTER)?
        .encode()
}

/// Finds the manifest, the code and the data, and checks the imports.
fn inspect(bytes: &[u8]) -> Result<(Manifest, Range<usize>, Range<usize>), String> {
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
    let (mut code_end, mut data) = (0, None);
    for payload in Parser::new(0).parse_all(bytes) {
        let payload = payload.map_err(damaged)?;
        let is_ours = matches!(&payload, Payload::CustomSection(it) if [MANIFEST_SECTION, DATA_SECTION].contains(&it.name()));
        if depth == 1
            && !is_ours
            && let Some((_, range)) = payload.as_section()
        {
            code_end = range.end;
        }
        match payload {
            Payload::Version { .. } => depth += 1,
            Payload::End(_) => depth -= 1,
            Payload::CustomSection(section) if depth == 1 && section.name() == MANIFEST_SECTION => {
                manifests.push(section.data());
            }
            Payload::CustomSection(section) if depth == 1 && section.name() == DATA_SECTION => {
                data = Some(section.data_offset()..section.range().end);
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
    let manifest =
        manifest.and_then(Manifest::parse).map_err(|cause| format!("its plugin.toml: {cause}"))?;
    let code_end = if data.is_some() && code_end > 0 { code_end } else { bytes.len() };
    Ok((manifest, 0..code_end, data.unwrap_or_default()))
}

/// Such as `io/streams`, if the import is of a part of WASI that Skein offers.
pub(crate) fn wasi_interface(import: &str) -> Option<&str> {
    let (interface, version) = import.strip_prefix("wasi:")?.split_once('@')?;
    let is_offered =
        WASI_PACKAGES.contains(&interface.split_once('/')?.0) && version.starts_with("0.2.");
    is_offered.then_some(interface)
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
        None if wasi_interface(name).is_some() => Ok(()),
        _ => Err(format!(
            "it imports {:?}, which Skein does not offer: a plug-in has no files, network or \
             environment",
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
            assert_eq!(inspect(bytes).unwrap().0.name, name);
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
