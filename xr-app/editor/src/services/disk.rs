//! This machine's files.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use skein_formats::scenes::{self, Scene};
use skein_formats::{ReadOptions, atomic};
use skein_plugins::{PluginHost, RunRequest};
use skein_scene::Document;

use super::files::{FileSystem, FolderEntry, LockedFile};
use crate::opened::{FileStamp, Opened, file_title};

/// The real [`FileSystem`].
pub struct Disk;

/// Reads a graph, or a scene as a cone tree with its USEs and ROUTEs across it.
pub fn read_graph(path: &Path, options: &ReadOptions) -> anyhow::Result<Opened> {
    // The stamp comes first, so that a change while the file is read counts as a later one.
    let stamp = Disk.stamp(path);
    if !scenes::is_scene(path) {
        return Ok(Opened::of_file(path, stamp, skein_formats::read(path, options)?));
    }
    let Scene { graph: scene, warnings } = scenes::read(path)?;
    // The links come after the layout, or its tree would take short cuts along them.
    let mut document = scenes::tree_of(&scene);
    let settings = vec![("root".into(), "0".into())];
    let request = RunRequest { plugin: "cone-tree".into(), settings, ..RunRequest::default() };
    PluginHost::for_user().run(&request, &mut document, |_| {})?;
    document.apply(&scenes::cross_links(&scene, &document))?;
    let file = stamp.map(|stamp| (path.into(), stamp));
    Ok(Opened {
        file,
        scene: Some(scene),
        warnings,
        ..Opened::unnamed(&file_title(path), document)
    })
}

fn nanoseconds(time: SystemTime) -> u64 {
    time.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default().as_nanos() as u64
}

impl FileSystem for Disk {
    fn read_graph(&self, path: &Path, options: &ReadOptions) -> anyhow::Result<Opened> {
        read_graph(path, options)
    }

    fn write_graph(
        &self,
        path: &Path,
        document: &Document,
        original: Option<&Path>,
        may_replace: &dyn Fn() -> bool,
    ) -> anyhow::Result<Option<Vec<String>>> {
        let is_refused = std::cell::Cell::new(false);
        let guard = || {
            is_refused.set(!may_replace());
            !is_refused.get()
        };
        let care = atomic::Care { like: original, may_replace: Some(&guard), is_private: false };
        match skein_formats::write_with_care(path, document, care) {
            Err(_) if is_refused.get() => Ok(None),
            outcome => Ok(Some(outcome?)),
        }
    }

    fn check_writable(&self, path: &Path) -> anyhow::Result<()> {
        Ok(atomic::check(path)?)
    }

    fn stamp(&self, path: &Path) -> Option<FileStamp> {
        let metadata = path.metadata().ok().filter(fs::Metadata::is_file)?;
        Some(FileStamp { modified: nanoseconds(metadata.modified().ok()?), len: metadata.len() })
    }

    fn canonical(&self, path: &Path) -> PathBuf {
        fs::canonicalize(path).or_else(|_| std::path::absolute(path)).unwrap_or(path.into())
    }

    fn is_folder(&self, path: &Path) -> bool {
        path.is_dir()
    }

    fn list(&self, folder: &Path) -> Vec<FolderEntry> {
        let entry = |entry: fs::DirEntry| {
            let name = entry.file_name().into_string().ok()?;
            Some(FolderEntry { name, is_folder: entry.path().is_dir() })
        };
        fs::read_dir(folder).into_iter().flatten().flatten().filter_map(entry).collect()
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        fs::read(path)
    }

    fn write_private(
        &self,
        path: &Path,
        contents: &dyn Fn(&mut dyn Write) -> io::Result<()>,
    ) -> anyhow::Result<()> {
        Ok(atomic::write_private(path, contents)?)
    }

    fn create_private_folder(&self, folder: &Path) -> io::Result<()> {
        fs::create_dir_all(folder)?;
        #[cfg(unix)]
        fs::set_permissions(folder, std::os::unix::fs::PermissionsExt::from_mode(0o700))?;
        Ok(())
    }

    fn lock(&self, path: &Path, create: bool) -> io::Result<Box<dyn LockedFile>> {
        let mut options = File::options();
        options.read(true).write(create).create_new(create);
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        let file = options.open(path)?;
        // Another run may be looking into a new journal just now.
        if create {
            file.lock()?
        } else {
            file.try_lock()?
        }
        Ok(Box::new(file))
    }

    fn rename(&self, from: &Path, to: &Path) -> io::Result<()> {
        fs::rename(from, to)
    }

    fn remove_folder(&self, folder: &Path) -> io::Result<()> {
        fs::remove_dir_all(folder)
    }

    fn now(&self) -> u64 {
        nanoseconds(SystemTime::now())
    }
}

impl LockedFile for File {
    fn read_all(&mut self) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.read_to_end(&mut bytes).map(|_| bytes)
    }

    fn sync(&mut self) -> io::Result<()> {
        self.sync_data()
    }
}
