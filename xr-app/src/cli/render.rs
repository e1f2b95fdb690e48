//! `skein render`: a picture through the editor's renderer, with no window.

use std::path::PathBuf;

use anyhow::{Context, ensure};
use glam::DVec3;
use skein_render::Scene;
use skein_scene::figure::Figure;
use skein_scene::view::Home;
use skein_scene::{Changes, Document};
use skein_space::Pose;

use super::input::InputArgs;
use super::viewing::{Viewing, ViewingArgs, need_one_picture};
use crate::display::desktop;
use crate::display::image::{ImageDisplay, save_png};

/// The size of each eye's picture where no rig gives it.
const PIXELS: [u32; 2] = [1280, 960];

#[derive(Debug, Default, clap::Args)]
#[command(after_help = "Example:\n  skein render network.graphml -o network.png --stereo anaglyph")]
pub struct Args {
    /// The graph to draw. One without positions is laid out first
    file: PathBuf,
    /// The PNG to write
    #[arg(short, long, value_name = "OUT.png")]
    pub output: PathBuf,
    /// Where the point midway between the eyes is, in the room's metres. The eyes lie along X
    #[arg(long, value_name = "X,Y,Z", value_parser = point, allow_hyphen_values = true)]
    head: Option<DVec3>,
    #[command(flatten)]
    pub viewing: ViewingArgs,
    #[command(flatten)]
    input: InputArgs,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let is_png = args.output.extension().is_some_and(|it| it.eq_ignore_ascii_case("png"));
    ensure!(is_png, "{}: `skein render` writes a .png file", args.output.display());
    render(args.input.load(&args.file)?, &args)
}

/// Draws a document that has been read already.
pub fn render(mut document: Document, args: &Args) -> anyhow::Result<()> {
    let Viewing { rig, stereo, ipd, placement, style } = args.viewing.resolve()?;
    need_one_picture(stereo)?;
    let (name, screen, pixels, resting) = match &rig {
        Some(rig) => (
            &*rig.screens[0].name,
            rig.screens[0].screen,
            rig.screens[0].pixels,
            rig.resting_head(),
        ),
        None => ("desktop", desktop::screen(&desktop::HEAD, PIXELS), PIXELS, desktop::HEAD),
    };
    let head = args.head.map_or(resting, Pose::at);
    let eyes =
        screen.views(&head, ipd, stereo.views()).with_context(|| format!("screen {name:?}"))?;
    let mut display = ImageDisplay::new(style, pixels, stereo, style.samples())?;

    super::viewing::lay_out_if_unplaced(&mut document)?;
    let figure = Figure::of(&document);
    let fitted =
        || Home::on(&screen, &resting).fit(&document, &figure, screen.centre().orientation);
    display.renderer.follow(&document, &figure, &Changes::default());
    let picture = display.picture(&Scene::new(placement.unwrap_or_else(fitted)), &eyes)?;
    save_png(&args.output, &picture)
}

fn point(text: &str) -> Result<DVec3, &'static str> {
    let numbers: Result<Vec<f64>, _> =
        text.split(',').map(|number| number.trim().parse()).collect();
    let point =
        numbers.ok().and_then(|numbers| <[f64; 3]>::try_from(numbers).ok()).map(DVec3::from);
    point.filter(|point| point.is_finite()).ok_or("give three numbers, such as 0.3,1.6,0")
}
