//! The plug-in host, as the editor uses it.

use std::path::PathBuf;

use skein_interact::technique::{self, Technique};
use skein_plugins::{
    Error, Listing, Manifest, Permission, Plugin, PluginHost, PluginKind, PluginRun, RunRequest,
    RunUpdate, StepMode,
};
use skein_scene::{Document, DrawingPoint, VertexId};

/// A plug-in that can be chosen.
#[derive(Clone, Debug)]
pub struct Offer {
    /// The name or the path that runs it.
    pub source: String,
    /// What it declares.
    pub manifest: Manifest,
    /// The files that its author changes, if it was named by its file.
    pub files: Vec<PathBuf>,
}

/// The sandbox, or a test's stand-in for it.
pub trait PluginRunner: Send + Sync {
    /// The plug-ins in these `files`, or why one cannot be read, and then the bundled and installed.
    fn offers(&self, files: &[String]) -> Vec<Result<Offer, String>>;

    /// Starts a run on a snapshot.
    fn start(&self, request: RunRequest, snapshot: Document) -> Box<dyn RunningPlugin>;

    /// Finds and compiles a technique.
    fn technique(&self, source: &str, settings: &[(String, String)]) -> Result<Technique, String>;

    /// Remembers that the user lets this plug-in make the changes that it declares.
    fn consent(&self, plugin: &Plugin) -> Result<(), Error>;

    /// Adds an index to the user's own.
    fn add_index(&self, address: &str) -> Result<(), Error>;

    /// What the user's indexes offer, and why any could not be read.
    fn listings(&self) -> Result<(Vec<Listing>, Vec<Error>), Error>;

    /// Installs what was listed, with or without consent to the changes that it declares.
    fn install(&self, listing: &Listing, has_consent: bool) -> Result<(), Error>;
}

/// A plug-in at work. Dropping it cancels it. [`PluginRun`] says what each method does.
#[allow(missing_docs, reason = "`PluginRun` has them")]
pub trait RunningPlugin: Send {
    fn poll(&self) -> RunUpdate;
    fn pace(&self) -> StepMode;
    fn set_pace(&self, pace: StepMode);
    fn single_step(&self);
    fn answer(&self, text: &str) -> Result<(), String>;
    fn hold(&self, vertices: Vec<(VertexId, DrawingPoint)>);
    fn rebase(&self, snapshot: Document);
}

impl PluginRunner for PluginHost {
    fn offers(&self, files: &[String]) -> Vec<Result<Offer, String>> {
        let offer = |source: &str, plugin: &Plugin| Offer {
            source: source.into(),
            manifest: plugin.manifest().clone(),
            files: Vec::new(),
        };
        let given = files.iter().map(|file| match self.find(file, PluginKind::Layout, None) {
            Ok(plugin) => Ok(Offer { files: plugin.files().into(), ..offer(file, &plugin) }),
            Err(error) => Err(error.to_string()),
        });
        given.chain(self.list().iter().map(|it| Ok(offer(&it.manifest().name, it)))).collect()
    }

    fn start(&self, request: RunRequest, snapshot: Document) -> Box<dyn RunningPlugin> {
        Box::new(PluginHost::start(self, request, snapshot, None))
    }

    fn technique(&self, source: &str, settings: &[(String, String)]) -> Result<Technique, String> {
        technique::find(self, source, settings)
    }

    fn consent(&self, plugin: &Plugin) -> Result<(), Error> {
        PluginHost::consent(self, plugin)
    }

    fn add_index(&self, address: &str) -> Result<(), Error> {
        PluginHost::add_index(self, address).map(drop)
    }

    fn listings(&self) -> Result<(Vec<Listing>, Vec<Error>), Error> {
        PluginHost::listings(self)
    }

    fn install(&self, listing: &Listing, has_consent: bool) -> Result<(), Error> {
        let permission = Permission { changes: has_consent, replacing: false };
        PluginHost::install(self, &self.obtain_listed(listing)?, permission).map(drop)
    }
}

impl RunningPlugin for PluginRun {
    fn poll(&self) -> RunUpdate {
        PluginRun::poll(self)
    }

    fn pace(&self) -> StepMode {
        PluginRun::pace(self)
    }

    fn set_pace(&self, pace: StepMode) {
        PluginRun::set_pace(self, pace);
    }

    fn single_step(&self) {
        PluginRun::single_step(self);
    }

    fn answer(&self, text: &str) -> Result<(), String> {
        PluginRun::answer(self, text)
    }

    fn hold(&self, vertices: Vec<(VertexId, DrawingPoint)>) {
        PluginRun::hold(self, vertices);
    }

    fn rebase(&self, snapshot: Document) {
        PluginRun::rebase(self, snapshot);
    }
}
