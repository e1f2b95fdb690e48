//! The flags that finish a figure: its theme, its shading, its text, its legend and its page.

use std::ops::RangeInclusive;
use std::path::Path;

use anyhow::{anyhow, ensure};
use skein_fonts::Face;
use skein_formats::thumbnails;
use skein_scene::lens::{Corner, Look};
use skein_scene::{Color, Document, Edit, LensEdit, StageEdit};
use skein_view::figure::Theme;
use skein_view::measure::Measure;

use super::input::one_of;

const HEADING: &str = "Finishing a figure";

#[derive(Clone, Debug, Default, PartialEq, clap::Args)]
pub struct LookArgs {
    /// The colours of all but the data
    #[arg(long, help_heading = HEADING, value_parser = one_of([("dark", Theme::Dark), ("light", Theme::Light)]))]
    theme: Option<Theme>,
    /// Lit solids, the same with regular checks, or flat discs and lines
    #[arg(long = "look", value_name = "LOOK", help_heading = HEADING, value_parser = one_of([("solid", [false; 2]), ("checkered", [false, true]), ("flat", [true, false])]))]
    surface: Option<[bool; 2]>,
    /// Stand the drawing on a ruled ground, on which it casts a shadow
    #[arg(long, help_heading = HEADING)]
    ground: bool,
    /// How a picture shows depth. Sizes can be compared in an orthographic one
    #[arg(long = "projection", value_name = "KIND", help_heading = HEADING, value_parser = one_of([("perspective", false), ("orthographic", true)]))]
    pub is_orthographic: Option<bool>,
    /// A picture's size in millimetres, such as 180x120
    #[arg(long, value_name = "WIDTHxHEIGHT", help_heading = HEADING, value_parser = page)]
    page: Option<[f64; 2]>,
    /// The size of labels, and with it the legend's [default: 7 points on a page, else 13.5]
    #[arg(long, value_name = "SIZE", help_heading = HEADING, value_parser = within(Look::LABEL_SIZES))]
    label_size: Option<f64>,
    /// The font of all text: a family that this machine has
    #[arg(long, value_name = "FAMILY", help_heading = HEADING)]
    font: Option<String>,
    /// Whether labels and vertices have a rim of the background's colour
    #[arg(long, value_name = "YES|NO", help_heading = HEADING, value_parser = one_of([("yes", true), ("no", false)]))]
    halos: Option<bool>,
    /// Multiply the size of every vertex
    #[arg(long, value_name = "FACTOR", help_heading = HEADING, value_parser = within(Look::FACTORS))]
    vertex_size: Option<f64>,
    /// Multiply the width of every edge
    #[arg(long, value_name = "FACTOR", help_heading = HEADING, value_parser = within(Look::FACTORS))]
    edge_width: Option<f64>,
    /// The opacity of edges, up to 1
    #[arg(long, value_name = "SHARE", help_heading = HEADING, value_parser = within(Look::OPACITIES))]
    edge_opacity: Option<f64>,
    /// Give one value of --color-by a colour of your own
    #[arg(long = "color", value_name = "VALUE=COLOR", help_heading = HEADING, value_parser = colored)]
    colors: Vec<(String, Color)>,
    /// Show each vertex as the PNG or JPEG file that an attribute names, from the graph's folder
    #[arg(long, value_name = "ATTRIBUTE", help_heading = HEADING)]
    picture_by: Option<String>,
    /// The corner of a picture that has the legend
    #[arg(long, value_name = "CORNER", help_heading = HEADING, value_parser = one_of(Corner::ALL))]
    legend: Option<Corner>,
    /// What the legend calls an attribute
    #[arg(long = "legend-title", value_name = "ATTRIBUTE=TITLE", help_heading = HEADING, value_parser = super::input::setting)]
    titles: Vec<(String, String)>,
}

impl LookArgs {
    /// Stores the flags in the document that was read from `file`, whose styles have been set.
    pub fn apply(&self, document: &mut Document, file: &Path) -> anyhow::Result<()> {
        self.check(document)?;
        let old = document.lens().look.clone();
        let [flat, checkered] = self.surface.unwrap_or([old.flat, old.checkered]);
        let look = Look {
            flat,
            checkered,
            orthographic: self.is_orthographic.unwrap_or(old.orthographic),
            no_halos: self.halos.map_or(old.no_halos, |halos| !halos),
            vertex_size: self.vertex_size.or(old.vertex_size),
            edge_width: self.edge_width.or(old.edge_width),
            edge_opacity: self.edge_opacity.or(old.edge_opacity),
            label_size: self.label_size.or(old.label_size),
            font: self.font.clone().or(old.font),
            colors: old.colors.into_iter().chain(self.colors.iter().cloned()).collect(),
            legend: self.legend.unwrap_or(old.legend),
            titles: old.titles.into_iter().chain(self.titles.iter().cloned()).collect(),
            page: self.page.or(old.page),
        };
        if let Some(family) = look.font.as_ref().filter(|it| Face::of_family(it).is_none()) {
            tracing::warn!(
                "this machine lacks the font {family:?}, so text is in the built-in one"
            );
        }
        let mut edits = vec![Edit::from(LensEdit::Look(look))];
        edits.extend(self.theme.map(|theme| StageEdit::Background(theme.stored()).into()));
        edits.extend(self.ground.then(|| StageEdit::Ground(true).into()));
        if let Some(attribute) = &self.picture_by {
            let read = |name: &str| std::fs::read(file.with_file_name("").join(name));
            edits.push(thumbnails::embed(document, attribute, read).map_err(anyhow::Error::msg)?);
        }
        Ok(document.apply(&Edit::Batch(edits)).map(drop)?)
    }

    /// A flag that names what is not there would do nothing.
    fn check(&self, document: &Document) -> anyhow::Result<()> {
        let lens = document.lens();
        if let Some(family) = self.font.as_ref().filter(|it| Face::of_family(it).is_none()) {
            let mut families = skein_fonts::families();
            let word = family.split(' ').next().unwrap_or_default().to_lowercase();
            families.sort_by_key(|it| !it.to_lowercase().contains(&word));
            families.truncate(8);
            return Err(anyhow!(
                "--font: this machine has no {family:?}, but has {}",
                families.join(", ")
            ));
        }
        for (attribute, _) in &self.titles {
            let is_shown = lens.measures().any(|(_, name)| name == attribute);
            ensure!(is_shown, "--legend-title: no style goes by {attribute:?}");
        }
        for (value, _) in &self.colors {
            let has_it = |(of, name)| {
                let by_kind = lens.style(of).color.as_ref().is_some_and(|it| it.by == name);
                let values = Measure::of(document, of, name)
                    .filter(|_| by_kind)
                    .map(|it| it.summary(usize::MAX));
                values
                    .is_some_and(|it| it.categories.iter().any(|category| category.name == *value))
            };
            ensure!(lens.measures().any(has_it), "--color: --color-by has no value {value:?}");
        }
        Ok(())
    }

    /// Whether values are given colours, so that they are kinds and no amounts.
    pub fn has_colors(&self) -> bool {
        !self.colors.is_empty()
    }
}

fn within(range: RangeInclusive<f64>) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| {
        let number = text.trim().parse().ok().filter(|number| range.contains(number));
        number.ok_or_else(|| format!("give a number from {} to {}", range.start(), range.end()))
    }
}

fn page(text: &str) -> Result<[f64; 2], String> {
    let sides = text.trim_end_matches("mm").split_once(['x', 'X', '×']);
    let (width, height) =
        sides.ok_or("give a width and a height in millimetres, such as 180x120")?;
    let side = |text: &str| within(Look::PAGE_SIDES)(text.trim_end_matches("mm"));
    Ok([side(width)?, side(height)?])
}

fn colored(text: &str) -> Result<(String, Color), String> {
    let (value, color) = text.rsplit_once('=').ok_or("write it as VALUE=COLOR")?;
    Ok((value.into(), color.to_owned().try_into()?))
}
