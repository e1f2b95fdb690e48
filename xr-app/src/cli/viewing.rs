//! The flags that say how a drawing is seen, which `view` and `render` share.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use skein_devices::Rig;
use skein_render::Shading;
use skein_scene::Document;
use skein_space::{DEFAULT_IPD, Placement, StereoMode};

#[derive(Clone, Debug, Default, Args)]
pub struct RoomArgs {
    /// The rig file that describes the room's screens and trackers
    #[arg(long, value_name = "RIG")]
    pub rig: Option<PathBuf>,
    /// How the two eyes' pictures are shown [default: the rig's, or mono]
    #[arg(long, value_name = "MODE", value_parser = stereo_mode())]
    pub stereo: Option<StereoMode>,
    /// The distance between the eyes, in metres [default: the rig's, or 0.064]
    #[arg(long, value_name = "METRES", value_parser = ipd)]
    ipd: Option<f64>,
}

#[derive(Clone, Debug, Default, Args)]
pub struct ViewingArgs {
    #[command(flatten)]
    pub room: RoomArgs,
    /// Where the drawing is in the room
    #[arg(long, value_enum, default_value_t)]
    placement: PlacementChoice,
    /// Draw only vertices and edges, on black, in flat colours
    #[arg(long)]
    bare: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
enum PlacementChoice {
    /// Fitted to the screen, or within reach
    #[default]
    Fit,
    /// The drawing's coordinates are the room's, in metres
    Identity,
}

/// The flags and the rig, taken together.
pub struct Viewing {
    pub rig: Option<Rig>,
    pub stereo: StereoMode,
    pub ipd: f64,
    /// `None` if the drawing is to be fitted.
    pub placement: Option<Placement>,
    pub shading: Shading,
}

impl RoomArgs {
    /// With the drawing fitted and lit.
    pub fn resolve(&self) -> anyhow::Result<Viewing> {
        let rig = self.rig.as_deref().map(Rig::load).transpose()?;
        rig.iter().for_each(Rig::warn);
        Ok(Viewing {
            stereo: self.stereo.or(rig.as_ref().and_then(|rig| rig.stereo)).unwrap_or_default(),
            ipd: self.ipd.or(rig.as_ref().and_then(|rig| rig.ipd)).unwrap_or(DEFAULT_IPD),
            placement: None,
            shading: Shading::Lit,
            rig,
        })
    }
}

impl ViewingArgs {
    pub fn resolve(&self) -> anyhow::Result<Viewing> {
        Ok(Viewing {
            placement: (self.placement == PlacementChoice::Identity).then_some(Placement::IDENTITY),
            shading: if self.bare { Shading::Bare } else { Shading::Lit },
            ..self.room.resolve()?
        })
    }
}

pub fn stereo_mode() -> impl TypedValueParser<Value = StereoMode> {
    PossibleValuesParser::new(StereoMode::ALL.map(StereoMode::name)).try_map(|name| name.parse())
}

/// Fails for a mode whose two eyes do not fit in one picture.
pub fn need_one_picture(mode: StereoMode) -> anyhow::Result<()> {
    anyhow::ensure!(
        !matches!(mode, StereoMode::Dual | StereoMode::QuadBuffer),
        "`--stereo {mode}` needs an output for each eye; for one picture, use `--stereo side-by-side`"
    );
    Ok(())
}

fn ipd(text: &str) -> Result<f64, &'static str> {
    let metres = text.parse().ok().filter(|metres| (0.0..=1.0).contains(metres));
    metres.ok_or("give metres from 0 to 1, such as 0.064")
}

/// Gives the vertices that have no position one, with the default layout.
pub fn lay_out_if_unplaced(document: &mut Document) -> anyhow::Result<()> {
    if !document.is_placed() {
        // With no light and no perspective, depth would only make vertices cover each other.
        let look = &document.lens().look;
        let settings = Vec::from_iter(
            (look.flat && look.orthographic).then(|| ("dimensions".into(), "2".into())),
        );
        let request =
            skein_plugins::RunRequest { keep_placed: true, settings, ..Default::default() };
        super::progress::run(&request, document)?;
    }
    Ok(())
}

/// Colours a drawing by its communities, if it calls for that and they are clear.
pub fn color_communities(document: &mut Document) -> anyhow::Result<()> {
    let Some(request) = skein_plugins::community_request(document) else { return Ok(()) };
    match skein_plugins::PluginHost::for_user().run(&request, document, |_| {}) {
        Ok(outcome) => {
            if let Some(colors) = skein_plugins::community_colors(document, &outcome) {
                document.apply(&colors)?;
            }
        }
        Err(error) => tracing::info!("The communities have no colours: {error}"),
    }
    Ok(())
}

/// Reads a picture's size in pixels.
pub fn size(text: &str) -> Result<[u32; 2], &'static str> {
    let side = |text: &str| text.trim().parse().ok().filter(|&side| side > 0);
    let sides = text.split_once(['x', 'X', '×']).and_then(|(x, y)| Some([side(x)?, side(y)?]));
    sides.ok_or("give a width and a height, such as 3840x2160")
}
