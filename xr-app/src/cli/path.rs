//! `skein path`: the camera's flight from one vertex to another.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, ensure};
use serde_json::json;
use skein_scene::lens::Elements;
use skein_scene::{Document, VertexId};
use skein_view::explore;
use skein_view::figure::Figure;
use skein_view::measure::Measure;
use skein_view::navigation::{self, CameraFrame, Flight, Framing};

use super::input::InputArgs;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The graph. One without positions is laid out first
    file: PathBuf,
    /// The vertex that the flight starts at: its id, or else its label
    #[arg(long, value_name = "ID", allow_hyphen_values = true)]
    from: String,
    /// The vertex that it ends at
    #[arg(long, value_name = "ID", allow_hyphen_values = true)]
    to: String,
    #[command(flatten)]
    side: SideArgs,
    /// The narrower field of view, in degrees
    #[arg(long, value_name = "DEGREES", default_value_t = 45.0, value_parser = degrees)]
    fov: f64,
    /// Narrow the field of view in each frame so that both ends keep their place in the picture
    #[arg(long)]
    vary_fov: bool,
    /// How many frames it has
    #[arg(long, value_name = "N", default_value_t = 120,
        value_parser = clap::value_parser!(u32).range(2..=100_000))]
    frames: u32,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: InputArgs,
}

#[derive(Debug, Default, clap::Args)]
pub struct SideArgs {
    /// Which side a flight takes: `visibility` shows most vertices, `depth` the farthest, and
    /// `blend`, or a number from 0 for depth to 1 for visibility, weighs both [default: visibility]
    #[arg(long, value_name = "AIM", value_parser = aim)]
    prefer: Option<f64>,
    /// Count each vertex in view as its number in this attribute, such as one that a plug-in wrote.
    /// One that a bundled analysis gives is computed
    #[arg(long, value_name = "ATTRIBUTE")]
    score_by: Option<String>,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let mut document = args.input.load(&args.file)?;
    let in_file = || args.file.display().to_string();
    let ends = ends(&document, [&args.from, &args.to]).with_context(in_file)?;
    super::viewing::lay_out_if_unplaced(&mut document)?;
    let (figure, frames) = (Figure::of(&document), args.frames as usize);
    let framing = if args.vary_fov { Framing::HeldByZoom } else { Framing::Free };
    let frames =
        args.side.frames(&document, &figure, ends, (args.fov.to_radians(), framing), frames);
    let frames = frames.with_context(in_file)?;
    let fov = |frame: &CameraFrame| {
        args.vary_fov.then(|| frame.narrowed(args.fov.to_radians()).to_degrees())
    };

    let mut out = io::stdout().lock();
    if args.json {
        let as_json = |frame @ CameraFrame { shot, .. }: &CameraFrame| {
            let up = shot.orientation * glam::DVec3::Y;
            let mut object = json!({"eye": frame.eye(), "target": shot.target, "up": up});
            if let Some(degrees) = fov(frame) {
                object["fov_degrees"] = degrees.into();
            }
            object
        };
        let frames: Vec<_> = frames.iter().map(as_json).collect();
        return Ok(writeln!(out, "{}", json!({"fov_degrees": args.fov, "frames": frames}))?);
    }
    let last_column = if args.vary_fov { "\tfov_degrees" } else { "" };
    writeln!(out, "eye_x\teye_y\teye_z\ttarget_x\ttarget_y\ttarget_z{last_column}")?;
    for frame in &frames {
        let points = [frame.eye(), frame.shot.target].map(|point| point.0.to_array());
        let numbers = points.into_iter().flatten().chain(fov(frame)).map(|it| it.to_string());
        writeln!(out, "{}", Vec::from_iter(numbers).join("\t"))?;
    }
    Ok(())
}

/// The vertices that have these ids, or else these labels.
pub fn ends(document: &Document, names: [&str; 2]) -> anyhow::Result<[VertexId; 2]> {
    let find = |name: &str| {
        let labelled = || document.vertices().filter(|&id| explore::title(document, id) == name);
        let found: Vec<_> = document.find(name).map_or_else(|| labelled().collect(), |id| vec![id]);
        ensure!(found.len() < 2, "{} vertices have the label {name:?}; give an id", found.len());
        found
            .first()
            .copied()
            .with_context(|| format!("no vertex has the id or the label {name:?}"))
    };
    Ok([find(names[0])?, find(names[1])?])
}

impl SideArgs {
    /// The frames of a flight between two vertices of a drawing that is placed.
    pub fn frames(
        &self,
        document: &Document,
        figure: &Figure,
        ends: [VertexId; 2],
        (field_of_view, framing): (f64, Framing),
        frames: usize,
    ) -> anyhow::Result<Vec<CameraFrame>> {
        let [from, to] = ends.map(|id| document.position(id).unwrap_or_default());
        // The eye keeps well clear of both ends, however close they are to each other.
        let sizes = ends.map(|id| figure.solid(document, id).map_or(0.0, |solid| solid.size));
        let size = sizes.into_iter().fold(figure.defaults().vertex_size, f64::max);
        let distance = (from.0.distance(to.0) / 4.0).max(4.0 * size);
        let visibility = self.prefer.unwrap_or(1.0);
        let flight = Flight { from, to, field_of_view, distance, visibility, framing };
        let frames = flight.frames(&self.context(document, figure)?, None, frames);
        let is_usable = frames.iter().all(|it| it.shot.is_usable() && it.eye().0.is_finite());
        ensure!(is_usable, "the two vertices are too far apart for a flight to be worked out");
        Ok(frames)
    }

    fn context(&self, document: &Document, figure: &Figure) -> anyhow::Result<navigation::Context> {
        let mut scored = document.clone();
        let name = self.score_by.as_ref().map(|it| super::showing::provide(&mut scored, it));
        let name = name.transpose()?;
        if let Some(name) = &name {
            let range = Measure::of(&scored, Elements::Vertices, name).and_then(|it| it.range());
            ensure!(range.is_some(), "--score-by needs numbers, and {name:?} has none");
        }
        Ok(navigation::Context::of(&scored, figure, name.as_deref()))
    }
}

fn aim(text: &str) -> Result<f64, &'static str> {
    let share = match text {
        "visibility" => Some(1.0),
        "blend" => Some(0.5),
        "depth" => Some(0.0),
        _ => text.parse().ok().filter(|share| (0.0..=1.0).contains(share)),
    };
    share.ok_or("give visibility, depth, blend, or a number from 0 to 1")
}

fn degrees(text: &str) -> Result<f64, &'static str> {
    let degrees = text.parse().ok().filter(|degrees| (1.0..=170.0).contains(degrees));
    degrees.ok_or("give degrees from 1 to 170")
}
