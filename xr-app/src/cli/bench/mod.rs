//! `skein bench`: how fast this machine runs Skein.

mod editor;
mod edits;
mod explore;
mod frames;
mod input;
mod layout;
#[cfg(feature = "cluster")]
mod lock;
mod outline;
mod person;
mod pick;
mod share;
mod table;
mod warp;

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Duration;

use serde_json::Value;
use skein_scene::Document;
use skein_space::StereoMode;

use super::input::InputArgs;
use super::viewing::stereo_mode;

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(subcommand)]
    benchmark: Benchmark,
    /// Print JSON
    #[arg(long, global = true)]
    json: bool,
}

#[derive(Debug, clap::Subcommand)]
enum Benchmark {
    /// Draw the drawing as it turns, and wait for each frame
    Frames {
        #[command(flatten)]
        drawing: DrawingArgs,
        #[command(flatten)]
        picture: frames::PictureArgs,
    },
    /// Time the processor's work for a frame, with a moving head, a pointing hand, labels and a headset's tools
    Editor(DrawingArgs),
    /// Time the longest frame while all is selected, hidden, deleted, restored and saved
    Edits(DrawingArgs),
    /// Cast seeded rays at the drawing, and drag some of what they meet
    Pick {
        #[command(flatten)]
        drawing: DrawingArgs,
        /// What the hands mean: a name or a plug-in's file
        #[arg(long, value_name = "NAME", default_value = "asymmetric")]
        technique: String,
    },
    /// Redraw the outline of a scene of 100,000 nodes after each of many moves
    Outline,
    /// Search, filter, restyle, light and collapse, each through the editor's own commands
    Explore(DrawingArgs),
    /// Scroll the panel's table of the vertices, and sort and compute a column
    Table(DrawingArgs),
    /// Time the way from an emulated Flock record's last byte to its input frame
    Input,
    /// Time a cluster's frame lock over loopback, with a process for each node
    Lock {
        /// How many nodes there are
        #[arg(long, value_name = "N", default_value_t = 2, value_parser = clap::value_parser!(u8).range(1..=64))]
        nodes: u8,
        #[arg(long, hide = true)]
        answer: Option<usize>,
    },
    /// Time an edit's way to everyone in a shared drawing, and joining it, over loopback
    Share {
        /// The graph
        file: PathBuf,
        /// How many people there are, with the host
        #[arg(long, value_name = "N", default_value_t = 8, value_parser = clap::value_parser!(u8).range(2..=31))]
        people: u8,
        #[command(flatten)]
        input: InputArgs,
    },
    /// Time a frame's last pass with a projector's warp and blends, and without
    Warp,
    /// Time a plug-in's run alone, without reading or writing a file
    Run {
        /// The plug-in
        #[arg(value_name = "NAME|FILE")]
        plugin: String,
        /// The graph
        file: PathBuf,
        #[command(flatten)]
        run: super::run::RunArgs,
        #[command(flatten)]
        input: InputArgs,
    },
    /// Time a layout's first picture and its result, as the editor gets them
    Layout {
        /// The graph
        file: PathBuf,
        /// The layout
        #[arg(long = "with", value_name = "NAME|FILE", default_value = skein_plugins::DEFAULT_LAYOUT)]
        plugin: String,
        #[command(flatten)]
        input: InputArgs,
    },
}

#[derive(Debug, clap::Args)]
struct DrawingArgs {
    /// The graph. One without positions is laid out first
    file: PathBuf,
    /// The stereo mode that frames are drawn in
    #[arg(long, value_name = "MODE", value_parser = stereo_mode(), default_value_t)]
    stereo: StereoMode,
    #[command(flatten)]
    input: InputArgs,
}

impl DrawingArgs {
    fn load(&self) -> anyhow::Result<Document> {
        let mut document = self.input.load(&self.file)?;
        super::viewing::lay_out_if_unplaced(&mut document)?;
        Ok(document)
    }
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let Report(figures) = match args.benchmark {
        Benchmark::Frames { drawing, picture } => {
            let mut document = drawing.load()?;
            super::viewing::color_communities(&mut document)?;
            frames::run(&document, drawing.stereo, &picture)?
        }
        Benchmark::Editor(drawing) => editor::run(drawing.load()?, drawing.stereo)?,
        Benchmark::Edits(drawing) => edits::run(drawing.load()?)?,
        Benchmark::Pick { drawing, technique } => {
            let technique = skein_interact::technique::find(
                &skein_plugins::PluginHost::for_user(),
                &technique,
                &[],
            );
            pick::run(drawing.load()?, technique.map_err(anyhow::Error::msg)?)?
        }
        Benchmark::Outline => outline::run()?,
        Benchmark::Explore(drawing) => explore::run(drawing.load()?)?,
        Benchmark::Table(drawing) => table::run(drawing.load()?)?,
        Benchmark::Warp => warp::run()?,
        Benchmark::Run { plugin, file, run, input } => {
            layout::run_alone(&input.load(&file)?, &run.request(plugin, None))?
        }
        Benchmark::Input => input::run()?,
        #[cfg(not(feature = "cluster"))]
        Benchmark::Lock { .. } => return Err(skein_display::no_cluster()),
        #[cfg(feature = "cluster")]
        Benchmark::Lock { answer: Some(screen), .. } => return lock::answer(screen),
        #[cfg(feature = "cluster")]
        Benchmark::Lock { nodes, .. } => lock::run(nodes)?,
        Benchmark::Share { file, people, input } => share::run(&file, &input, people)?,
        Benchmark::Layout { file, plugin, input } => layout::run(input.load(&file)?, plugin)?,
    };
    let mut out = io::stdout().lock();
    if args.json {
        return Ok(writeln!(out, "{}", Value::from_iter(figures))?);
    }
    Ok(figures.iter().try_for_each(|(name, value)| writeln!(out, "{name:<24}{value}"))?)
}

/// Named figures, in the order in which they are shown.
struct Report(Vec<(String, Value)>);

impl Report {
    fn of(times: &[Duration]) -> Self {
        let mut report = Self(Vec::new());
        report.add("median_ms", percentile(times, 0.5));
        report.add("p99_ms", percentile(times, 0.99));
        report.add("runs", times.len());
        report
    }

    fn add(&mut self, name: &str, value: impl Into<Value>) {
        self.0.push((name.into(), value.into()));
    }
}

/// The time, in milliseconds, that this `share` of the `times` do not exceed.
fn percentile(times: &[Duration], share: f64) -> Option<f64> {
    let mut times = times.to_vec();
    times.sort_unstable();
    let rank = ((times.len() as f64 * share).ceil() as usize).checked_sub(1)?;
    Some(times[rank].as_nanos() as f64 / 1e6)
}
