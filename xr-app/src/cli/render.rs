//! `skein render`: a picture through the editor's renderer, with no window.

use std::f64::consts::TAU;
use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};
use glam::{DQuat, DVec3};
use skein_devices::Rig;
use skein_devices::projection::Projection;
use skein_devices::rig::RigScreen;
use skein_display::desktop;
use skein_display::picture::film::{self, Film};
use skein_display::picture::image::save_png;
use skein_display::picture::tiles::TiledDisplay;
use skein_formats::export::{self, View};
use skein_render::{FrameScene, Renderer, Shading};
use skein_scene::lens::Look;
use skein_scene::time::Window;
use skein_scene::{Color, Document, IdSet, LensEdit, StageEdit};
use skein_space::{Eye, Home, Pose, Screen, Shot, StereoMode};
use skein_ui::FigureOverlay;
use skein_view::figure::{Figure, Sheet, standpoint};
use skein_view::geometry::{Bounds, upright};
use skein_view::navigation::{Framing, Journey};

use super::input::{InputArgs, warn};
use super::path::{self, SideArgs};
use super::showing::{self, ShowingArgs};
use super::viewing::{Viewing, ViewingArgs, need_one_picture};

/// The size of each eye's picture where no rig gives it.
const PIXELS: [u32; 2] = [1280, 960];
/// A drawing that has a ground is seen from so many radians above.
const GROUND_TILT: f64 = 0.25;
const FRAMES_PER_SECOND: u32 = 30;
/// A film stands still for this many seconds at each stop, half before a journey and half after.
const REST: f64 = 1.0;
/// In a film of time, things fade over this many frames, but over no more than this share of it.
const FADING_FRAMES: f64 = 6.0;
const MAX_FADE: f64 = 0.015;

#[derive(Debug, Default, clap::Args)]
pub struct Args {
    /// The graph to draw. One without positions is laid out first
    file: PathBuf,
    /// The file to write: .png, .svg or .pdf, or for a film also .mp4, .mov, .mkv, .webm or .gif
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
    /// The pixels of each eye's picture [default: the rig's, or 1280x960]
    #[arg(long, value_name = "WIDTHxHEIGHT", conflicts_with = "page", value_parser = super::viewing::size)]
    size: Option<[u32; 2]>,
    /// The dots to an inch of a PNG that has a page [default: 300]
    #[arg(long, value_name = "N", conflicts_with = "size", value_parser = clap::value_parser!(u32).range(1..=10_000))]
    dpi: Option<u32>,
    /// Leave the background out
    #[arg(long)]
    transparent: bool,
    /// Turn the drawing once round in this many frames. OUT.png stands for OUT-0001.png and on
    #[arg(long, group = "film", value_name = "FRAMES", value_parser = clap::value_parser!(u32).range(1..))]
    turntable: Option<u32>,
    /// Film the flight between two vertices, each given by its id or its label
    #[arg(long, group = "film", num_args = 2, value_names = ["FROM", "TO"])]
    flight: Option<Vec<String>>,
    /// Film the tour through the document's viewpoints
    #[arg(long, group = "film")]
    tour: bool,
    /// Film the graph's time from first to last in this many frames, in a window as wide as --time
    #[arg(long, group = "film", value_name = "FRAMES", value_parser = clap::value_parser!(u32).range(2..))]
    play: Option<u32>,
    /// Film a plug-in's run on the graph, a frame for each of its steps
    #[arg(long, group = "film", value_name = "NAME|FILE")]
    animation: Option<String>,
    /// Set a parameter of that plug-in
    #[arg(long = "set", value_name = "KEY=VALUE", requires = "animation", value_parser = super::input::setting)]
    settings: Vec<(String, String)>,
    #[command(flatten)]
    side: SideArgs,
    /// Look from the document's viewpoint of this name
    #[arg(long, value_name = "NAME", conflicts_with_all = ["flight", "tour", "placement"])]
    viewpoint: Option<String>,
    /// Leave out the legend of the document's styles
    #[arg(long)]
    no_legend: bool,
    /// Draw the ground, and a line down to it from each vertex that a query matches
    #[arg(long, value_name = "QUERY")]
    drop_lines: Option<String>,
    /// A video's frames a second [default: 30]
    #[arg(long, value_name = "N", requires = "film", value_parser = clap::value_parser!(u32).range(1..=1000))]
    fps: Option<u32>,
    /// Where the point midway between the eyes is, in the room's metres. The eyes lie along X
    #[arg(long, value_name = "X,Y,Z", value_parser = point, allow_hyphen_values = true)]
    head: Option<DVec3>,
    /// The rig's screen to draw [default: its first]
    #[arg(long, value_name = "NAME", requires = "rig")]
    screen: Option<String>,
    /// Write what that screen's projector is sent, after its flip, warp and blend
    #[arg(long, requires = "rig")]
    projected: bool,
    /// Write what this eye's own projector is sent
    #[arg(long, requires = "projected", value_parser = super::input::one_of([("left", Eye::Left), ("right", Eye::Right)]))]
    eye: Option<Eye>,
    #[command(flatten)]
    pub viewing: ViewingArgs,
    #[command(flatten)]
    showing: ShowingArgs,
    #[command(flatten)]
    input: InputArgs,
}

/// What the output's extension and the flags ask for.
enum Product {
    Picture,
    Vectors,
    Film(Film),
}

impl Product {
    fn of(args: &Args) -> anyhow::Result<Self> {
        let (path, name) = (&args.output, args.output.display());
        let is = |wanted| skein_formats::has_extension(path, wanted);
        let video = film::is_video(path);
        ensure!(!(video && args.transparent), "{name}: for --transparent, write .png frames");
        skein_formats::atomic::check(path)?;
        let is_film = args.turntable.is_some()
            || args.flight.is_some()
            || args.tour
            || args.play.is_some()
            || args.animation.is_some();
        Ok(match is_film {
            true if video || is("png") => {
                Self::Film(Film::new(path, args.fps.unwrap_or(FRAMES_PER_SECOND))?)
            }
            true => bail!("{name}: a film is .png frames, .mp4, .mov, .mkv, .webm or .gif"),
            false if video => {
                bail!(
                    "{name}: a video needs --turntable FRAMES, --flight FROM TO, --tour, --play FRAMES or --animation NAME"
                )
            }
            false if is("png") => Self::Picture,
            false if is("svg") || is("pdf") => Self::Vectors,
            false => bail!("{name}: `skein render` writes a .png, .svg or .pdf file"),
        })
    }
}

pub fn run(args: Args) -> anyhow::Result<()> {
    // Before a large file is read in vain.
    Product::of(&args)?;
    render(args.input.load(&args.file)?, &args)
}

/// Draws a document that has been read already.
pub fn render(mut document: Document, args: &Args) -> anyhow::Result<()> {
    let product = Product::of(args)?;
    let Viewing { rig, stereo, ipd, placement, shading } = args.viewing.resolve()?;
    let vectors = matches!(product, Product::Vectors);
    let stereo =
        if vectors { args.viewing.room.stereo.unwrap_or(StereoMode::Mono) } else { stereo };
    ensure!(
        !vectors || stereo == StereoMode::Mono,
        "SVG and PDF have one eye; stereo needs a .png"
    );
    ensure!(
        !vectors || !args.projected,
        "a projector is sent pixels, so `--projected` needs a .png"
    );
    ensure!(
        !args.projected || stereo != StereoMode::Dual || args.eye.is_some(),
        "with `dual` each eye has a projector: give `--eye left` or `--eye right`"
    );
    let stereo = if args.eye.is_some() { StereoMode::Mono } else { stereo };
    need_one_picture(stereo)?;
    args.showing.apply(&mut document, &args.file)?;
    let mut dropped = IdSet::default();
    if let Some(query) = &args.drop_lines {
        ensure!(!vectors, "SVG and PDF have no ground, so `--drop-lines` needs a .png");
        dropped = showing::matching(&mut document, "--drop-lines", query)
            .with_context(|| args.file.display().to_string())?;
        document.apply(&StageEdit::Ground(true).into())?;
    }
    if args.size.is_some() || rig.is_some() {
        // These say what shape the picture has, in place of the drawing's own page.
        let look = Look { page: None, ..document.lens().look.clone() };
        let label_size =
            look.label_size.map(|_| document.lens().look.text_scale() * look.usual_label_size());
        let label_size = label_size.map(|it| it.min(*Look::LABEL_SIZES.end()));
        document.apply(&LensEdit::Look(Look { label_size, ..look }).into())?;
    }
    let page = document.lens().look.page;
    ensure!(page.is_some() || args.dpi.is_none(), "--dpi needs a page, such as --page 180x120");
    let chosen = rig.as_ref().map(|rig| args.screen_of(rig)).transpose()?;
    let (name, screen, pixels, resting) = match rig.as_ref().zip(chosen) {
        Some((rig, own)) => {
            (&*own.name, own.screen, args.size.unwrap_or(own.pixels), rig.resting_head())
        }
        None => {
            let dpi = args.dpi.map_or(View::DPI, f64::from);
            let pixels =
                page.map_or(args.size.unwrap_or(PIXELS), |page| View::pixels_of(page, dpi));
            ("desktop", desktop::screen(&desktop::HEAD, pixels), pixels, desktop::HEAD)
        }
    };
    let is_page = rig.is_none() && args.head.is_none() && stereo == StereoMode::Mono;
    ensure!(
        is_page || args.showing.look.is_orthographic != Some(true),
        "`--projection orthographic` has no eye to look from, so it cannot go with stereo, `--rig` or `--head`"
    );
    let standpoint = if is_page { standpoint(&document, &screen, resting) } else { resting };
    let head = args.head.map_or(standpoint, Pose::at);
    let count = if args.eye.is_some() { 2 } else { stereo.views() };
    let mut eyes = screen.views(&head, ipd, count).with_context(|| format!("screen {name:?}"))?;
    let display = match rig.as_ref().zip(chosen).filter(|_| args.projected) {
        Some((rig, own)) => {
            let output = own.output_of(args.eye);
            eyes = args
                .eye
                .map_or(eyes.clone(), |eye| vec![eyes[eye as usize ^ usize::from(own.swap_eyes)]]);
            let warp = Projection::load(rig, own, output)?.warp(output);
            Some(TiledDisplay::projected(shading, pixels, stereo, warp, own.swap_eyes)?)
        }
        None => (!vectors).then(|| TiledDisplay::new(shading, pixels, stereo)).transpose()?,
    };
    // The screens of one room must show one scene.
    let front =
        rig.as_ref().filter(|_| args.screen.is_some() || args.projected).map_or(screen, Rig::front);

    // An animation's result settles sizes and the view.
    let mut animation = None;
    if let Some(plugin) = args.animation.clone() {
        let request = skein_plugins::RunRequest {
            plugin,
            settings: args.settings.clone(),
            ..Default::default()
        };
        let host = skein_plugins::PluginHost::for_user();
        animation = Some(super::animation::Animation::new(host, request, &mut document)?);
    } else {
        super::viewing::lay_out_if_unplaced(&mut document)?;
        if shading == Shading::Lit {
            super::viewing::color_communities(&mut document)?;
        }
    }
    let moments = args.play.map(|frames| moments(&mut document, frames, &args.file)).transpose()?;
    let (figure, home) = (Figure::of(&document), Home::on(&front, &resting));
    let has_legend = !args.no_legend;
    let mut first = document.clone();
    first.apply(
        &document.window_edit(moments.as_ref().map_or(document.lens().window, |it| Some(it[0]))),
    )?;
    let is_beside = has_legend && shading != Shading::Bare && rig.is_none();
    let own = moments.as_ref().map(|_| Figure::of(&first));
    let sheet = Sheet::of(&first, own.as_ref().unwrap_or(&figure), screen.size(), is_beside);
    let free = sheet.free(&Home::on(&front, &standpoint));
    let has_ground =
        document.stage().ground && shading == Shading::Lit && !vectors && rig.is_none();
    let tilt = DQuat::from_rotation_x(if has_ground { GROUND_TILT } else { 0.0 });
    let facing = front.centre().orientation * tilt * upright(&document);
    let fitted = |turn| figure.fit_picture(&document, &free, facing * turn);
    let placement = args.viewpoint(&document)?.map(|shot| shot.placement(&home)).or(placement);
    let start = placement.unwrap_or_else(|| match product {
        Product::Film(_) => fitted(DQuat::IDENTITY),
        _ => sheet.fit((&document, &figure), &Home::on(&front, &standpoint), facing),
    });
    let Some(mut tiled) = display else {
        let view = View {
            screen,
            defaults: None,
            eye: eyes[0],
            placement: start,
            size: pixels,
            transparent: args.transparent,
            has_legend,
        };
        warn(&export::write_view(&args.output, &document, &view)?);
        return Ok(());
    };
    let background = args.transparent.then_some(Color([0; 4]));
    let is_stereo = stereo != StereoMode::Mono;
    let mut draw_changed = |document: anyhow::Result<Document>| {
        let document = document?;
        let mut own = Figure::of(&document);
        own.set_defaults(figure.defaults());
        let renderer = &mut tiled.display.renderer;
        let (scene, textures) = args
            .overlay(renderer, (&document, &own), (screen, pixels), head, is_stereo)
            .with_drop_lines(&dropped)
            .scene(start);
        tiled.display.textures.append(textures);
        tiled.picture(&FrameScene { background, ..scene }, &eyes)
    };
    match (&product, animation, moments) {
        (Product::Film(film), Some(animation), _) => {
            return film.record(animation.frames().map(draw_changed));
        }
        (Product::Film(film), _, Some(moments)) => {
            return film.record(moments.into_iter().map(|window| {
                let mut moment = document.clone();
                moment.apply(&document.window_edit(Some(window)))?;
                draw_changed(Ok(moment))
            }));
        }
        _ => {}
    }
    let mut overlay = args
        .overlay(
            &mut tiled.display.renderer,
            (&document, &figure),
            (screen, pixels),
            head,
            is_stereo,
        )
        .with_drop_lines(&dropped);
    let mut draw = |placement| {
        let (scene, textures) = overlay.scene(placement);
        tiled.display.textures.append(textures);
        tiled.picture(&FrameScene { background, ..scene }, &eyes)
    };
    let Product::Film(film) = product else {
        save_png(&args.output, &draw(start)?, Some(&document))?;
        let missing = String::from_iter(overlay.missing_letters().into_iter().take(8));
        if !missing.is_empty() {
            tracing::warn!(
                "{}: no font of this machine has the letters {missing:?}",
                args.output.display()
            );
        }
        return Ok(());
    };
    let Some(frames) = args.turntable else {
        let shots = args
            .shots(&document, &figure, &home)
            .with_context(|| args.file.display().to_string())?;
        return film.record(shots.iter().map(|shot| draw(shot.placement(&home))));
    };

    // A fitted drawing must stay in the picture all the way round.
    let turn = |share: f64| DQuat::from_rotation_y(TAU * share);
    let scales = (0..16).map(|step| fitted(turn(f64::from(step) / 16.0)).scale);
    let shrink =
        if placement.is_some() { 1.0 } else { scales.fold(start.scale, f64::min) / start.scale };
    let middle = Bounds::of_drawing(&document).map(|bounds| bounds.centre()).unwrap_or_default();
    film.record((0..frames).map(|frame| {
        let turn = start.rotation * turn(f64::from(frame) / f64::from(frames));
        draw(start.about(start.to_room(middle), turn * start.rotation.conjugate(), shrink))
    }))
}

impl Args {
    fn screen_of<'a>(&self, rig: &'a Rig) -> anyhow::Result<&'a RigScreen> {
        let index = self.screen.as_deref().map_or(Ok(0), |name| rig.screen_named(name));
        Ok(&rig.screens[index.map_err(anyhow::Error::msg)?])
    }

    /// Gives the renderer a drawing in place of any other, and prepares what is shown around it.
    fn overlay<'a>(
        &self,
        renderer: &mut Renderer,
        drawing: (&'a Document, &'a Figure),
        picture: (Screen, [u32; 2]),
        head: Pose,
        is_stereo: bool,
    ) -> FigureOverlay<'a> {
        renderer.show(drawing.0, drawing.1);
        FigureOverlay::new(drawing, picture, (head, is_stereo), !self.no_legend)
    }

    /// A shot for each frame of the flight or the tour, at the pace that the editor takes them.
    fn shots(
        &self,
        document: &Document,
        figure: &Figure,
        home: &Home,
    ) -> anyhow::Result<Vec<Shot>> {
        let journeys: Vec<_> = if let Some([from, to]) = self.flight.as_deref() {
            let ends = path::ends(document, [from, to])?;
            vec![Journey::along(self.side.frames(
                document,
                figure,
                ends,
                (home.field_of_view(), Framing::Free),
                240,
            )?)]
        } else {
            let viewpoints = &document.lens().viewpoints;
            ensure!(
                viewpoints.len() > 1,
                "a tour needs two viewpoints; the editor's Views page saves them"
            );
            viewpoints
                .array_windows()
                .map(|[from, to]| Journey::glide(from.shot, to.shot))
                .collect()
        };
        let (fps, mut shots) = (f64::from(self.fps.unwrap_or(FRAMES_PER_SECOND)), Vec::new());
        for journey in journeys {
            let frames = ((journey.seconds() + REST) * fps).ceil() as u32;
            shots.extend(
                (0..=frames).map(|frame| journey.at(f64::from(frame) / fps - REST / 2.0).shot),
            );
        }
        Ok(shots)
    }

    /// The shot of `--viewpoint`, if that is given.
    fn viewpoint(&self, document: &Document) -> anyhow::Result<Option<Shot>> {
        let (Some(name), viewpoints) = (&self.viewpoint, &document.lens().viewpoints) else {
            return Ok(None);
        };
        let names: Vec<_> = viewpoints.iter().map(|it| &it.name).collect();
        let found = viewpoints.iter().find(|it| it.name == *name);
        let absent =
            || format!("{}: there is no viewpoint {name:?} among {names:?}", self.file.display());
        Ok(Some(found.with_context(absent)?.shot))
    }
}

/// The window of each frame of a film of time. The document loses its own, so that the view is
/// fitted to all times.
fn moments(document: &mut Document, frames: u32, file: &Path) -> anyhow::Result<Vec<Window>> {
    let timeline = showing::timeline(document, file)?;
    let window = document.lens().window.unwrap_or_else(|| timeline.opening_window());
    document.apply(&document.window_edit(None))?;
    let fade = timeline.length() * (FADING_FRAMES / f64::from(frames)).min(MAX_FADE);
    let moment = |frame: u32| timeline.slid(window, f64::from(frame) / f64::from(frames - 1));
    Ok((0..frames).map(|frame| Window { fade, ..moment(frame) }).collect())
}

fn point(text: &str) -> Result<DVec3, &'static str> {
    let numbers: Result<Vec<f64>, _> =
        text.split(',').map(|number| number.trim().parse()).collect();
    let point =
        numbers.ok().and_then(|numbers| <[f64; 3]>::try_from(numbers).ok()).map(DVec3::from);
    point.filter(|point| point.is_finite()).ok_or("give three numbers, such as 0.3,1.6,0")
}
