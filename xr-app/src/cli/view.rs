//! `skein view`: the editor.

use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use clap::ValueEnum;
use clap::builder::PossibleValuesParser;
use clap::error::ErrorKind;
use skein_devices::{Devices, Rig};
use skein_formats::Loaded;
use skein_interact::{Command, Pointer, Settings, Source, technique};
use skein_scene::Document;
use skein_scene::view::Home;
use skein_space::StereoMode;

use super::input::{self, InputArgs, is_same_file};
use super::render;
use super::viewing::{Viewing, ViewingArgs, need_one_picture};
use crate::app::{App, Feed};
use crate::display::Look;
use crate::display::cluster::{self, windowless::Windowless};
use crate::display::frame_loop::Displays;
use crate::display::window_system::WindowSystem;
use crate::display::{desktop, none};
use crate::session::recording::{Recorder, Replay, Start};
use crate::session::{Opened, Options, Session, file_title, read_scene};
use crate::trackers::Trackers;

const SAMPLE: (&str, &[u8]) = ("reef.edges", include_bytes!("../../../assets/graphs/reef.edges"));
/// Where the sample's picture goes when there is no screen to show it on.
const SAMPLE_PICTURE: &str = "skein-stereo.png";

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The graphs to open. One without positions is laid out first [default: a bundled one]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Start with an empty drawing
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
    /// How the hands share the work
    #[arg(long, value_name = "NAME", default_value = technique::ALL[0].name,
          value_parser = PossibleValuesParser::new(technique::ALL.map(|it| it.name)))]
    technique: String,
    /// How a hand picks
    #[arg(long, default_value = "ray", value_parser = input::one_of([("ray", Pointer::Ray), ("tip", Pointer::Tip)]))]
    pointer: Pointer,
    /// Make the other hand the dominant one
    #[arg(long)]
    swap_hands: bool,
    /// Never thin a large drawing out to keep up with the head
    #[arg(long)]
    full_detail: bool,
    /// Offer this plug-in in the menu, without installing it. It is read anew for each run
    #[arg(long = "plugin", value_name = "PATH.wasm")]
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
    input: InputArgs,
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

/// Where the frames go.
enum Outlet {
    Here(Box<Displays>),
    /// To a cluster's nodes alone.
    Nodes(Box<Windowless>),
    Nothing,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let display = args.display.unwrap_or(if args.viewing.room.rig.is_some() {
        Display::Wall
    } else {
        Display::Desktop
    });
    args.check(display)?;
    let Viewing { rig, stereo, ipd, placement, style } = args.viewing.resolve()?;
    let mut opened = args.open()?;
    let replay =
        args.replay.as_deref().map(|path| Replay::open(path, &opened[0].document)).transpose()?;

    let wall = rig.as_ref().filter(|_| matches!(display, Display::Wall | Display::None));
    let look = Look { stereo, ipd, style, adapts: !args.full_detail };
    let system = (display != Display::None).then(WindowSystem::connect).flatten();
    let is_remote = |rig: &&Rig| rig.screens.iter().all(|screen| screen.remote);
    let only_nodes = wall.filter(is_remote).filter(|_| system.is_none());
    let nodes = only_nodes.map(|rig| cluster::serve(rig, look)).transpose()?.flatten();
    let mut outlet = match (display, system, wall, nodes) {
        (_, _, Some(rig), Some(nodes)) => {
            Outlet::Nodes(Windowless::new(nodes, rig, look, display == Display::Wall)?.into())
        }
        (Display::None, ..) => Outlet::Nothing,
        (Display::Headset, system, ..) => Outlet::Here(Displays::headset(system, look)?.into()),
        (_, None, ..) => return args.without_screen(opened.remove(0).document),
        (_, Some(system), Some(rig), _) => Outlet::Here(Displays::wall(system, rig, look)?.into()),
        (_, Some(system), None, _) => {
            need_one_picture(stereo)?;
            Outlet::Here(Displays::desktop(system, look)?.into())
        }
    };
    let screens: Vec<_> =
        wall.iter().flat_map(|rig| &rig.screens).map(|screen| screen.screen).collect();
    let home = match (wall, &outlet) {
        (Some(rig), _) => Home::on(&rig.front(), &rig.resting_head()),
        (None, Outlet::Here(displays)) => displays.home(),
        (None, _) => desktop::home(),
    };

    // The editor's own recordings say how they began, and bring their layout with them.
    let recorded = replay.as_ref().and_then(|replay| replay.start().cloned());
    let is_fresh = recorded.is_none();
    let start = recorded.unwrap_or_else(|| Start { home, placement, settings: args.settings() });
    let draft = args.record.as_deref().filter(|path| path.is_file()).map(draft_of).transpose()?;
    let mut sessions = Vec::new();
    for opened in opened {
        let recorder = draft
            .as_deref()
            .or(args.record.as_deref())
            .map(|path| Recorder::create(path, &start, &opened.document))
            .transpose()?;
        let options =
            Options { recorder, is_replay: replay.is_some(), is_saved_at_end: args.save.is_some() };
        let mut session = Session::new(opened, &start, options);
        session.offer_plugins(&args.plugins);
        if is_fresh {
            session.command(Command::Source(Source { is_mouse: false, screens: screens.clone() }));
            args.begin(&mut session, matches!(outlet, Outlet::Here(_)))?;
        }
        sessions.push(session);
    }
    let feed = match (replay, rig.as_ref().filter(|rig| !rig.devices.is_empty())) {
        (Some(replay), _) => Feed::Replay(Box::new(replay), None),
        (None, Some(rig)) if display == Display::Headset => {
            Feed::Devices(Trackers::beside_headset(Devices::start(rig)))
        }
        (None, Some(rig)) => Feed::Devices(Trackers::new(Devices::start(rig))?),
        (None, None) => Feed::Nothing,
    };

    let mut app = App::new(sessions, feed, screens, args.frames)?;
    let outcome = match &mut outlet {
        Outlet::Here(displays) => displays.run(&mut app),
        Outlet::Nodes(windowless) => windowless.run(&mut app),
        Outlet::Nothing => none::run(&mut app),
    };
    // After a failure the output stays as it was, and the journal keeps the work.
    let path = args.save.as_deref().filter(|_| outcome.is_ok());
    let mut save = path.map(|path| {
        move |document: &Document| {
            let losses = skein_formats::write(path, document)?;
            input::warn(&losses);
            Ok(losses.is_empty())
        }
    });
    // `--save` is about the file that was named, and not those that were opened in further tabs.
    let finished =
        app.into_sessions().into_iter().try_for_each(|session| session.finish(save.take()));
    outcome.and(finished)?;
    let Some((draft, path)) = draft.zip(args.record.as_ref()) else { return Ok(()) };
    draft.persist(path).with_context(|| path.display().to_string())
}

/// A file beside an older recording, which takes its place only if the command succeeds.
fn draft_of(path: &Path) -> anyhow::Result<tempfile::TempPath> {
    let create = || {
        let draft = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(Path::new(".")))?;
        draft.as_file().set_permissions(path.metadata()?.permissions())?;
        std::io::Result::Ok(draft.into_temp_path())
    };
    create().with_context(|| path.display().to_string())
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
            self.save.as_deref().map_or(Ok(()), input::check_output)
        }
    }

    fn open(&self) -> anyhow::Result<Vec<Opened>> {
        if self.new {
            return Ok(vec![Opened::unnamed("New drawing", Document::default())]);
        } else if self.files.is_empty() {
            let sample = skein_formats::read_bytes(SAMPLE.0, SAMPLE.1, &Default::default())?;
            return Ok(vec![Opened::unnamed(SAMPLE.0, sample.document)]);
        }
        let open_one = |path: &PathBuf| {
            let (document, is_native, scene) = if skein_formats::scenes::is_scene(path) {
                let (document, scene, warnings) = read_scene(path)?;
                input::warn(&warnings);
                (document, false, Some(scene))
            } else {
                let Loaded { document, format, .. } = self.input.read(path)?;
                (document, format.holds_everything(), None)
            };
            Ok(Opened {
                document,
                title: file_title(path),
                path: path.is_file().then(|| path.clone()),
                is_native,
                scene,
            })
        };
        self.files.iter().map(open_one).collect()
    }

    fn settings(&self) -> Settings {
        let Self { pointer, snap, swap_hands, .. } = *self;
        Settings {
            technique: self.technique.clone(),
            pointer,
            snap,
            swap_hands,
            ..Settings::default()
        }
    }

    /// Sees to earlier unsaved work, and to a graph that has no positions.
    fn begin(&self, session: &mut Session, can_ask: bool) -> anyhow::Result<()> {
        if self.recover {
            let title = session.title().to_owned();
            ensure!(
                session.recover().context(title.clone())?,
                "{title}: no earlier run left unsaved work on it"
            );
        } else {
            if !session.workspace().document().is_placed() {
                session.lay_out(true);
            }
            session.offer_recovery(can_ask);
        }
        Ok(())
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

fn step(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|step: &f64| step.is_normal() && *step > 0.0)
        .ok_or("give a number above 0, such as 0.5")
}
