//! Plug-ins in the editor: choosing one, steering its run, and checking the drawing.

mod glide;
mod job;
mod menus;

use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::thread;

use skein_plugins::{Manifest, PluginHost, RunRequest};
use skein_scene::geometry::Check;
use skein_scene::{Edit, VertexId};

use self::glide::Glide;
use self::job::Job;
pub use self::job::Progress;
use self::menus::Deed;
use super::Session;

/// How many faults of each kind are lit.
const MOST_LIT: usize = 500;

/// The name or path that runs a plug-in, and what it declares.
pub type Offer = (String, Manifest);

/// What a session knows of plug-ins.
#[derive(Default)]
pub struct Plugins {
    pub job: Option<Job>,
    /// Files to offer beside the installed plug-ins.
    files: Vec<String>,
    offered: Vec<Offer>,
    listing: Option<Receiver<Vec<Result<Offer, String>>>>,
    /// What each row of the last menu does.
    deeds: Vec<Deed>,
    /// The run that the menus are setting up, and the last one that was started.
    draft: RunRequest,
    last: Option<RunRequest>,
    /// What that run's snapshot is changed by.
    prepare: Option<Edit>,
    glide: Option<Glide>,
    /// Each with the revision that it is about.
    checking: Option<(u64, Receiver<Result<Check, VertexId>>)>,
    checked: Option<(u64, Check)>,
}

impl Plugins {
    pub fn is_working(&self) -> bool {
        self.job.is_some()
            || self.listing.is_some()
            || self.checking.is_some()
            || self.glide.is_some()
    }
}

/// Does slow work off the frame loop.
fn in_background<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Receiver<T> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || sender.send(work()));
    receiver
}

/// The plug-ins in these `files`, and then those that are bundled or installed.
pub fn offers(files: &[String]) -> Vec<Result<Offer, String>> {
    let host = PluginHost::for_user();
    let given = files.iter().map(|file| match host.find(file, None) {
        Ok(plugin) => Ok((file.clone(), plugin.manifest().clone())),
        Err(error) => Err(error.to_string()),
    });
    let listed = host.list().into_iter().map(|it| it.manifest().clone());
    given.chain(listed.map(|manifest| Ok((manifest.name.clone(), manifest)))).collect()
}

impl Session {
    /// Offers these files in the menu. Each is read anew for each run, so a rebuilt one is reloaded.
    pub fn offer_plugins(&mut self, files: &[String]) {
        self.plugins.files = files.into();
    }

    pub fn plugin_files(&self) -> &[String] {
        &self.plugins.files
    }

    /// What the last check found, until the drawing changes.
    pub fn checked(&self) -> Option<&Check> {
        let (revision, check) = self.plugins.checked.as_ref()?;
        (*revision == self.workspace().editor().revision() && self.plugins.job.is_none())
            .then_some(check)
    }

    /// Opens the running plug-in's controls, or else the list of plug-ins.
    pub(super) fn open_plugins(&mut self) {
        if self.plugins.job.is_some() {
            return self.show_controls();
        }
        let files = self.plugins.files.clone();
        self.plugins.listing = Some(in_background(move || offers(&files)));
    }

    /// Checks the drawing, or puts out what the last check lit.
    pub(super) fn toggle_check(&mut self) {
        if self.checked().is_some() {
            self.plugins.checked = None;
        } else if self.plugins.job.is_some() {
            self.interaction.complain("Wait for the plug-in, or cancel it");
        } else if self.plugins.checking.is_none() {
            let (revision, snapshot) =
                (self.workspace().editor().revision(), self.workspace_mut().snapshot());
            self.plugins.checking =
                Some((revision, in_background(move || Check::of(&snapshot, MOST_LIT))));
            self.say("Checking".into());
        }
    }

    pub(super) fn poll_plugins(&mut self) -> anyhow::Result<()> {
        match self.plugins.listing.as_ref().map(Receiver::try_recv) {
            None | Some(Err(TryRecvError::Empty)) => {}
            Some(listed) => {
                (self.plugins.listing, self.plugins.offered) = (None, Vec::new());
                for entry in listed.unwrap_or_default() {
                    entry
                        .map(|it| self.plugins.offered.push(it))
                        .unwrap_or_else(|it| self.complain(it));
                }
                self.carry_out(Deed::Kinds);
            }
        }
        match self.plugins.checking.as_ref().map(|(revision, it)| (*revision, it.try_recv())) {
            None | Some((_, Err(TryRecvError::Empty))) => {}
            Some((revision, outcome)) => {
                self.plugins.checking = None;
                if let Ok(Ok(check)) = outcome {
                    self.say(summary(&check));
                    self.plugins.checked = Some((revision, check));
                } else {
                    self.complain(
                        "A drawing can be checked only once every vertex has a position".into(),
                    );
                }
            }
        }
        self.poll_job()?;
        self.glide();
        Ok(())
    }
}

fn summary(check: &Check) -> String {
    let faults = format!(
        "Crossings: {}. Edges through vertices: {}. Coincident vertices: {}.",
        check.crossings.count, check.edges_through_vertices.count, check.coincident_vertices.count
    );
    match check.grid_box.filter(|_| check.on_grid) {
        Some(grid) => {
            let [x, y, z] = grid.sides();
            format!("{faults} On a grid of {x} × {y} × {z} = {}.", grid.volume())
        }
        None => format!("{faults} Not on the grid."),
    }
}
