//! Colours for values. All but the spare ones can be read with any common colour blindness.

use serde::{Deserialize, Serialize};

use crate::color::Color;

/// Okabe and Ito's, without their black, and then three of Paul Tol's.
const DISTINCT: &[u32] = &[
    0x56b4e9, 0xe69f00, 0x009e73, 0xf0e442, 0xcc79a7, 0x0072b2, 0xd55e00, 0xeeeeee, 0x882255,
    0x5a48c8,
];
/// Blues, greys and yellows at several lightnesses: what red and cyan glasses let through.
const ANAGLYPH: &[u32] = &[0x6a8cff, 0xf0e442, 0xf4f4f4, 0x968a28, 0x4646b4, 0xb9c6ff];
/// Points along the ramps of these names, without their darkest ends, which a dark ground swallows.
const VIRIDIS: &[u32] = &[0x46327e, 0x365c8d, 0x277f8e, 0x1fa187, 0x4ac16d, 0xa0da39, 0xfde725];
const CIVIDIS: &[u32] = &[0x2a4a8c, 0x575d6d, 0x7d7c78, 0xa59c74, 0xd2c060, 0xfee838];
const DIVERGING: &[u32] = &[0x3f7fe0, 0x9cc0ee, 0xeeeeee, 0xf5c07a, 0xe07b10];

/// A set of colours for categories, or a ramp for numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Palette {
    /// Ten categories.
    Distinct,
    /// Six categories that anaglyph glasses leave apart.
    Anaglyph,
    /// From violet through green to yellow.
    Viridis,
    /// From blue through grey to yellow, which anaglyph glasses keep.
    Cividis,
    /// From blue through white to orange, with zero in the middle if the values lie on both sides.
    Diverging,
}

impl Palette {
    /// Every palette.
    pub const ALL: [Self; 5] =
        [Self::Distinct, Self::Anaglyph, Self::Viridis, Self::Cividis, Self::Diverging];
    /// For elements that have no value.
    pub const REST: Color = Color::hex(0x69707d);

    /// Whether it is for numbers. Other values take colours along it, in order.
    pub fn is_ramp(self) -> bool {
        !matches!(self, Self::Distinct | Self::Anaglyph)
    }

    /// Its colours, or the stops of its ramp.
    pub fn colors(self) -> impl ExactSizeIterator<Item = Color> {
        self.stops().iter().copied().map(Color::hex)
    }

    /// The colour at a `share` of the way along it.
    pub fn at(self, share: f64) -> Color {
        let stops = self.stops();
        let place = share.clamp(0.0, 1.0) * (stops.len() - 1) as f64;
        let stop = (place as usize).min(stops.len() - 2);
        Color::hex(stops[stop]).mix(Color::hex(stops[stop + 1]), place - stop as f64)
    }

    /// The colours that categories share once each of its own has been given out.
    pub fn spares(self) -> Vec<Color> {
        if self != Self::Distinct {
            return self.colors().collect();
        }
        let ring = |(lightness, chroma, offset): (f32, f32, f32)| {
            (0..15_u8)
                .map(move |step| Color::oklch(lightness, chroma, offset + 24.0 * f32::from(step)))
        };
        let rings =
            [(0.62, 0.15, 0.0), (0.74, 0.13, 12.0), (0.85, 0.09, 0.0)].into_iter().flat_map(ring);
        rings.filter(|spare| self.colors().all(|own| own.difference(*spare) > 0.06)).collect()
    }

    /// The colour of the category with this `rank` by size, among `count`, if it has one to itself.
    pub fn category(self, rank: usize, count: usize) -> Option<Color> {
        match self.is_ramp() {
            true => Some(self.at(1.0 - rank as f64 / (count.max(2) - 1) as f64)),
            false => self.colors().nth(rank),
        }
    }

    fn stops(self) -> &'static [u32] {
        match self {
            Self::Distinct => DISTINCT,
            Self::Anaglyph => ANAGLYPH,
            Self::Viridis => VIRIDIS,
            Self::Cividis => CIVIDIS,
            Self::Diverging => DIVERGING,
        }
    }
}

#[cfg(test)]
mod tests {
    use glam::Vec3;

    use super::*;

    /// Rows that take linear light to what is seen: Machado, Oliveira and Fernandes's protanopia
    /// and deuteranopia.
    const DICHROMATS: [[[f32; 3]; 3]; 2] = [
        [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
        [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    ];
    /// The renderer's anaglyph: the first row reaches the left eye, and the others the right.
    const GLASSES: [[f32; 3]; 3] =
        [[0.437, 0.449, 0.164], [0.377, 0.761, 0.009], [-0.026, -0.093, 1.234]];

    fn seen(color: Color, rows: [[f32; 3]; 3]) -> Vec3 {
        let light = Vec3::from_slice(&color.linear());
        rows.map(|row| light.dot(row.into()).clamp(0.0, 1.0).powf(1.0 / 2.2)).into()
    }

    fn least_gap(palette: Palette, rows: [[f32; 3]; 3]) -> f32 {
        let colors: Vec<_> = palette.colors().map(|color| seen(color, rows)).collect();
        let pairs = (0..colors.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
        pairs.map(|(a, b)| colors[a].distance(colors[b])).fold(f32::MAX, f32::min)
    }

    #[test]
    fn colours_stay_apart_for_dichromats_and_in_anaglyph() {
        for palette in Palette::ALL {
            for rows in DICHROMATS {
                assert!(
                    least_gap(palette, rows) > 0.08,
                    "{palette:?} {}",
                    least_gap(palette, rows)
                );
            }
        }
        assert!(least_gap(Palette::Anaglyph, GLASSES) > 0.2);
    }

    #[test]
    fn both_eyes_see_every_colour_in_anaglyph() {
        for color in Palette::ALL.into_iter().flat_map(Palette::colors) {
            let seen = seen(color, GLASSES);
            assert!(seen.x.min(seen.y) > 0.2 && (seen.x - seen.y).abs() < 0.15, "{color}");
        }
    }
}
