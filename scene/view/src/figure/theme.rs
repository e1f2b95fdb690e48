//! The colours of all but the data, on a dark background and on a light one.

use skein_scene::lens::Look;
use skein_scene::{Color, Document, Prop};

/// Whether a background is dark or light. All that is drawn on it follows from that.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is the background of its name")]
pub enum Theme {
    #[default]
    Dark,
    Light,
}

/// The colours that text and cards have in a [`Theme`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Inks {
    /// Text.
    pub text: Color,
    /// Text that matters less.
    pub quiet: Color,
    /// What a card is filled with.
    pub paper: Color,
    /// A card's outline.
    pub border: Color,
    /// What lies under something that is chosen.
    pub chosen: Color,
}

/// Each colour of the palettes that white would swallow, and the one that stands in for it there.
const ON_WHITE: [(u32, u32); 4] =
    [(0xeeeeee, 0x2b2b2b), (0xf0e442, 0xc9b700), (0xf4f4f4, 0x2b2b2b), (0xb9c6ff, 0x9aa8e8)];

impl Theme {
    /// The background that stands for it.
    pub const fn background(self) -> Color {
        match self {
            Self::Dark => Color::hex(0x0d111a),
            Self::Light => Color::hex(0xffffff),
        }
    }

    /// The background that a stage stores for it.
    pub fn stored(self) -> Option<Color> {
        (self != Self::default()).then(|| self.background())
    }

    /// That of a document's background.
    pub fn of(document: &Document) -> Self {
        let is_light = document.stage().background.is_some_and(|it| it.linear()[1] > 0.3);
        if is_light { Self::Light } else { Self::Dark }
    }

    /// Its colours for text and cards.
    pub const fn inks(self) -> Inks {
        let [text, quiet, paper, border, chosen] = match self {
            Self::Dark => [0xe8edf7, 0x929eb6, 0x141925, 0x343e54, 0x2a3e70],
            Self::Light => [0x1a1f2b, 0x5a6478, 0xffffff, 0xc9cfda, 0xcddcfa],
        };
        Inks {
            text: Color::hex(text),
            quiet: Color::hex(quiet),
            paper: Color::hex(paper),
            border: Color::hex(border),
            chosen: Color::hex(chosen),
        }
    }

    /// A category's colour, or one that can be told from this background.
    pub fn category(self, color: Color) -> Color {
        let pair = ON_WHITE.iter().find(|pair| self == Self::Light && Color::hex(pair.0) == color);
        pair.map_or(color, |pair| Color::hex(pair.1))
    }

    /// A prop's colour. A backdrop is made for the dark, and on white its light and dark change places.
    pub fn prop(self, prop: &Prop) -> Color {
        let Color([red, green, blue, alpha]) = prop.color;
        let [least, most] = [red.min(green).min(blue), red.max(green).max(blue)];
        let [red, green, blue] = [red, green, blue].map(|level| level - least + (u8::MAX - most));
        if self == Self::Light && prop.shape.is_backdrop() {
            Color([red, green, blue, alpha])
        } else {
            prop.color
        }
    }

    /// A ramp's colour. On white its palest part is darkened, so that the ramp stays smooth.
    pub fn ramp(self, color: Color) -> Color {
        let palest = color.0[..3].iter().copied().min().unwrap_or_default();
        let excess = if self == Self::Light { f64::from(palest.saturating_sub(170)) } else { 0.0 };
        color.mix(Color([0, 0, 0, color.0[3]]), excess / 400.0)
    }
}

/// The part of a document's theme and look that changes how every vertex or edge is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "each is the choice of its name in the look")]
pub struct Finish {
    pub theme: Theme,
    pub is_flat: bool,
    pub is_checkered: bool,
    pub has_halos: bool,
    pub vertex_size: f64,
    pub edge_width: f64,
    pub edge_opacity: f64,
}

impl Finish {
    /// That of a document.
    pub fn of(document: &Document) -> Self {
        let Look { flat, checkered, no_halos, vertex_size, edge_width, edge_opacity, .. } =
            document.lens().look;
        let [vertex_size, edge_width, edge_opacity] =
            [vertex_size, edge_width, edge_opacity].map(|it| it.unwrap_or(1.0));
        let theme = Theme::of(document);
        Self {
            theme,
            is_flat: flat,
            is_checkered: checkered && !flat,
            has_halos: !no_halos,
            vertex_size,
            edge_width,
            edge_opacity,
        }
    }
}

impl Default for Finish {
    fn default() -> Self {
        Self::of(&Document::default())
    }
}

#[cfg(test)]
mod tests {
    use skein_scene::lens::Palette;

    use super::*;

    #[test]
    fn every_palette_stands_out_from_either_background_and_keeps_its_colours_apart() {
        for (theme, palette) in [Theme::Dark, Theme::Light]
            .into_iter()
            .flat_map(|it| Palette::ALL.map(|palette| (it, palette)))
        {
            let shown =
                |color| if palette.is_ramp() { theme.ramp(color) } else { theme.category(color) };
            let colors = Vec::from_iter(palette.colors().map(shown));
            for (index, color) in colors.iter().enumerate() {
                assert!(color.difference(theme.background()) > 0.14, "{theme:?} {color}");
                assert!(
                    colors[..index].iter().all(|other| other.difference(*color) > 0.07),
                    "{theme:?} {color}"
                );
            }
        }
    }
}
