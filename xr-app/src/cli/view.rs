//! `skein view`: the editor.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use anyhow::ensure;
use clap::ValueEnum;
use clap::error::ErrorKind;
use skein_devices::recording::{Reader, is_recording};
use skein_devices::{Devices, Rig};
use skein_display::{App, EditorSession, Playback, RenderSettings, Setup, Trackers, WindowSystem};
use skein_editor::{Command, Editor, Opened, Options, Replay, Services, TabId, ViewerId};
use skein_interact::technique::{self, Shelf};
use skein_interact::{Pointer, Settings, Source, Start};
use skein_plugins::{PluginHost, PluginKind, RunRequest};
use skein_scene::Document;
use skein_space::StereoMode;

use super::input::{self, InputArgs};
use super::overwrite::{OverwriteArgs, check_replaceable, is_same_file};
use super::recording_file::RecordingFile;
use super::render;
use super::run::LimitArgs;
use super::sharing::{self, SharingArgs};
use super::showing::ShowingArgs;
use super::viewing::{Viewing, ViewingArgs, need_one_picture};

pub const SAMPLE: (&str, &[u8]) =
    ("reef.edges", include_bytes!("../../../assets/graphs/reef.edges"));
/// Where the sample's picture goes when there is no screen to show it on.
const SAMPLE_PICTURE: &str = "skein-stereo.png";

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The graphs to open. One without positions is laid out first [default: a bundled one]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Start with an empty drawing. With --directed, the edges that are added to it are directed
    #[arg(long, conflicts_with = "files")]
    new: bool,
    /// What to show it on [default: wall with a rig, or else desktop]
    #[arg(long, value_enum)]
    display: Option<Display>,
    #[command(flatten)]
    viewing: ViewingArgs,
    /// Put moved and new points on a grid with this step, in the drawing's units
    #[arg(long, value_name = "STEP", value_parser = step)]
    snap: Option<f64>,
    /// What the hands mean: asymmetric, symmetric, one-handed, or a plug-in's name or file [default: asymmetric]
    #[arg(long, value_name = "NAME")]
    technique: Option<String>,
    /// Set one of the technique's parameters
    #[arg(long, value_name = "KEY=VALUE", value_parser = super::input::setting, requires = "technique")]
    technique_set: Vec<(String, String)>,
    /// How a hand picks
    #[arg(long, default_value = "ray", value_parser = input::one_of([("ray", Pointer::Ray), ("tip", Pointer::Tip)]))]
    pointer: Pointer,
    /// Make the other hand the dominant one
    #[arg(long)]
    swap_hands: bool,
    /// Never thin a large drawing out to keep up with the head
    #[arg(long)]
    full_detail: bool,
    /// The frames a second that a wall or a headset is to keep up [default: its refresh rate]
    #[arg(long, value_name = "HZ", value_parser = period, conflicts_with = "full_detail")]
    target_rate: Option<Duration>,
    /// Offer this plug-in in the menu, without installing it. It is read anew for each run
    #[arg(long = "plugin", value_name = "FILE")]
    plugins: Vec<String>,
    /// Write all input to a recording
    #[arg(long, value_name = "FILE")]
    record: Option<PathBuf>,
    /// Take input from a recording, and end with it
    #[arg(long, value_name = "FILE")]
    replay: Option<PathBuf>,
    /// Write the document at the end
    #[arg(long, value_name = "OUT")]
    save: Option<PathBuf>,
    /// End after this many frames
    #[arg(long, value_name = "N")]
    frames: Option<u64>,
    /// Bring back the unsaved work of a run that was killed, without asking
    #[arg(long, conflicts_with_all = ["record", "replay"])]
    recover: bool,
    #[command(flatten)]
    limits: LimitArgs,
    #[command(flatten)]
    overwrite: OverwriteArgs,
    #[command(flatten)]
    showing: ShowingArgs,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    sharing: SharingArgs,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Display {
    /// A window
    Desktop,
    /// The rig's screens, seen from the tracked head
    Wall,
    /// An OpenXR headset, with a window for onlookers
    Headset,
    /// Nothing; it needs no Vulkan
    None,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let usual = if args.viewing.room.rig.is_some() { Display::Wall } else { Display::Desktop };
    let display = args.display.unwrap_or(usual);
    args.check(display)?;
    match display {
        Display::None => edit(&args, display, None),
        _ => WindowSystem::run(|windows| edit(&args, display, windows)),
    }
}

fn edit(args: &Args, display: Display, windows: Option<WindowSystem>) -> anyhow::Result<()> {
    let Viewing { rig, stereo, ipd, placement, shading } = args.viewing.resolve()?;
    let (first, others) = args.open()?;
    let file = args.technique.clone().filter(|it| skein_plugins::is_path(it));
    let shelf = Shelf { host: PluginHost::for_user(), file };
    let choices = args.settings(&shelf.host)?;
    let mut replay = args
        .replay
        .as_deref()
        .map(|path| Replay::new(Reader::open(path)?, shelf.clone()))
        .transpose()?;

    let wall = rig.as_ref().filter(|_| matches!(display, Display::Wall | Display::None));
    let settings = RenderSettings {
        stereo,
        ipd,
        shading,
        adapts: !args.full_detail,
        target_period: args.target_rate,
    };
    let (has_window, is_live) = (windows.is_some(), display != Display::None);
    let is_remote =
        |rig: &Rig| !rig.screens.is_empty() && rig.screens.iter().all(|screen| screen.remote);
    let Setup { mut displays, surroundings } = match (display, windows, wall) {
        (_, None, Some(rig)) if is_remote(rig) => {
            Setup::wall(None, rig, settings, is_live || args.sharing.is_shared())?
        }
        (Display::None, ..) => Setup::none(wall),
        (Display::Headset, windows, _) => Setup::headset(windows, settings)?,
        (_, None, _) => return args.without_screen(first.document),
        (_, windows, Some(rig)) => Setup::wall(windows, rig, settings, true)?,
        (_, Some(windows), None) => {
            need_one_picture(stereo).and_then(|()| Setup::desktop(windows, settings))?
        }
    };
    let trackers = match rig.as_ref().filter(|rig| replay.is_none() && !rig.devices.is_empty()) {
        Some(rig) if display == Display::Headset => {
            Some(Trackers::beside_headset(Devices::start(rig)))
        }
        Some(rig) => Some(Trackers::new(Devices::start(rig))?),
        None => None,
    };

    let mut services = Services::for_user(Arc::new(skein_display::picture::export::write));
    services.rezero_head = trackers.as_ref().map(Trackers::head_rezeroer);
    services.network = sharing::network();
    let (recording_file, recording) =
        args.record.as_deref().map(RecordingFile::create).transpose()?.unzip();
    let options = Options {
        recording,
        is_replay: replay.is_some(),
        output: args.save.clone(),
        plugin_files: args.plugins.clone(),
        limits: args.limits.limits(),
    };
    // The editor's own recordings say how they began, and bring their layout with them.
    let recorded = replay.as_ref().and_then(Replay::start);
    if let Some(had) = recorded.map(|start| &start.settings.technique)
        && args.technique.is_some()
        && (had.name != choices.technique.name
            || !args.technique_set.is_empty() && *had != choices.technique)
    {
        tracing::warn!(
            "The recording brings its own technique, {}, and that one's parameters.",
            had.name
        );
    }
    let start = Start { home: surroundings.home, placement, settings: choices };
    let mut editor = Editor::new(services, first, recorded.unwrap_or(&start), options);
    args.sharing.start(&mut editor, is_live)?;
    let screens: Vec<_> =
        wall.iter().flat_map(|rig| &rig.screens).map(|screen| screen.screen).collect();
    let is_bare = recorded.is_none();
    if let Some((replay, path)) = replay.as_mut().zip(args.replay.as_ref()) {
        replay.prepare(
            &path.display().to_string(),
            editor.view(ViewerId::MAIN).workspace().document(),
        );
    }
    if is_bare {
        let can_ask = has_window || display == Display::Headset;
        editor.set_source(ViewerId::MAIN, &Source::tracked(screens.clone()));
        args.begin(&mut editor, can_ask)?;
        for opened in others {
            editor.add_document(ViewerId::MAIN, opened, placement);
            args.begin(&mut editor, can_ask)?;
        }
        editor.run(ViewerId::MAIN, Command::ShowTab(TabId::FIRST))?;
    }
    editor.set_wants_headset(display == Display::Headset);
    if is_live {
        editor.remember_files();
        if let Some(plugin) = shelf.file {
            let (kind, settings) = (Some(PluginKind::Technique), args.technique_set.clone());
            editor.watch_technique(
                ViewerId::MAIN,
                RunRequest { plugin, kind, settings, ..RunRequest::default() },
            );
        }
    }

    let playback = replay.map(|replay| Playback::new(replay, is_live || args.sharing.is_shared()));
    let mut app = App::new(
        EditorSession::new(editor, surroundings, playback)?,
        trackers,
        screens,
        args.frames,
    )?;
    let outcome = displays.run(&mut app);
    // Saving comes before the displays and the trackers close. After a failure the output stays as it
    // was, and the journal keeps the work.
    let finished = app.session.into_editor().finish(outcome.is_ok());
    outcome.and(finished)?;
    recording_file.map_or(Ok(()), RecordingFile::keep)
}

impl Args {
    fn check(&self, display: Display) -> anyhow::Result<()> {
        let misuse = |text: &str| {
            Err(clap::Error::raw(ErrorKind::ArgumentConflict, format!("{text}\n")).into())
        };
        let is_for_one = self.record.is_some() || self.replay.is_some() || self.save.is_some();
        let mut read = self.files.iter().chain(&self.replay).chain(&self.viewing.room.rig);
        if display == Display::Wall && self.viewing.room.rig.is_none() {
            misuse("`--display wall` needs `--rig RIG`, which says where the screens are")
        } else if self.files.len() > 1 && is_for_one {
            misuse("`--record`, `--replay` and `--save` work on one file at a time")
        } else if self
            .record
            .as_ref()
            .is_some_and(|record| read.any(|file| is_same_file(file, record)))
        {
            misuse("`--record` would write over a file that is being read")
        } else if self
            .record
            .as_ref()
            .zip(self.save.as_ref())
            .is_some_and(|(a, b)| a == b || is_same_file(a, b))
        {
            misuse("`--record` and `--save` name the same file")
        } else {
            if let Some(path) = self.record.as_ref().filter(|_| !self.overwrite.force) {
                check_replaceable(path, [], "a recording", is_recording)?;
            }
            let named = [&self.save, &self.record, &self.replay].into_iter().flatten();
            self.sharing
                .check(self.overwrite, &Vec::from_iter(self.files.iter().chain(named).cloned()))?;
            self.save.as_deref().map_or(Ok(()), input::check_output)
        }
    }

    /// The first document, and the others.
    fn open(&self) -> anyhow::Result<(Opened, Vec<Opened>)> {
        let open = |path: &PathBuf| {
            let mut opened = skein_editor::services::read_graph(path, &self.input.options())?;
            input::warn(&opened.warnings);
            self.showing.apply(&mut opened.document, path)?;
            if let Some(output) = &self.save {
                self.input.spare((path, opened.is_own_file), output, self.overwrite)?;
            }
            Ok(opened)
        };
        let Some((first, others)) = self.files.split_first() else {
            let mut options = skein_formats::ReadOptions::default();
            options.hints.directed = self.input.options().hints.directed;
            let sample = || skein_formats::read_bytes(SAMPLE.0, SAMPLE.1, &options);
            let mut opened = if self.new || self.sharing.is_guest() {
                Opened::empty()
            } else {
                Opened::unnamed(SAMPLE.0, sample()?.document)
            };
            if self.new && options.hints.directed == Some(true) {
                opened.document.apply(&skein_scene::Edit::DirectByDefault(true))?;
            }
            self.showing.apply(&mut opened.document, Path::new(&opened.title))?;
            return Ok((opened, Vec::new()));
        };
        Ok((open(first)?, others.iter().map(open).collect::<anyhow::Result<_>>()?))
    }

    fn settings(&self, host: &PluginHost) -> anyhow::Result<Settings> {
        let Self { pointer, snap, swap_hands, .. } = *self;
        let technique =
            self.technique.as_ref().map(|it| technique::find(host, it, &self.technique_set));
        let technique = technique.transpose().map_err(anyhow::Error::msg)?.unwrap_or_default();
        Ok(Settings { technique, pointer, snap, swap_hands, ..Settings::default() })
    }

    /// Sees to earlier unsaved work, and to a graph that has no positions.
    fn begin(&self, editor: &mut Editor, can_ask: bool) -> anyhow::Result<()> {
        if self.sharing.is_guest() {
            return Ok(editor.begin(ViewerId::MAIN)?);
        } else if self.recover {
            editor.run(ViewerId::MAIN, Command::Recover)?;
        }
        editor.begin(ViewerId::MAIN)?;
        Ok(editor.offer_recovery(ViewerId::MAIN, can_ask)?)
    }

    /// Where no window can be opened, a bare `skein` still shows what it does.
    fn without_screen(&self, document: Document) -> anyhow::Result<()> {
        ensure!(
            std::env::args_os().len() == 1,
            "there is no screen to open a window on: neither DISPLAY nor WAYLAND_DISPLAY names one. \
             `skein render` makes a picture without one, and `--display none` edits without one"
        );
        let mut picture = render::Args::default();
        (picture.output, picture.viewing.room.stereo) =
            (SAMPLE_PICTURE.into(), Some(StereoMode::SideBySide));
        render::render(document, &picture)?;
        tracing::info!("There is no screen here, so a bundled graph was rendered in stereo to:");
        println!("{}", std::path::absolute(SAMPLE_PICTURE)?.display());
        Ok(())
    }
}

fn period(rate: &str) -> Result<Duration, &'static str> {
    let rate = rate.parse().ok().filter(|rate| (1.0..=1000.0).contains(rate));
    Ok(Duration::from_secs(1).div_f64(rate.ok_or("give a rate from 1 to 1000, such as 45")?))
}

fn step(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|step: &f64| step.is_normal() && *step > 0.0)
        .ok_or("give a number above 0, such as 0.5")
}
