//! Colours, as files spell them.

use std::fmt;

use serde::{Deserialize, Serialize};

/// Red, green, blue and opacity, in sRGB.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Color(pub [u8; 4]);

impl Color {
    /// The opaque colour `0xRRGGBB`.
    pub const fn hex(rgb: u32) -> Self {
        let [_, red, green, blue] = rgb.to_be_bytes();
        Self([red, green, blue, 255])
    }

    /// Reads any CSS colour, such as `#ff0000`, `tomato` or `rgb(1, 2, 3)`.
    pub fn parse(text: &str) -> Option<Self> {
        // The parser takes bare hexadecimal too, which would make colours of `123` and `face`.
        if text.trim().bytes().all(|byte| byte.is_ascii_hexdigit()) {
            return None;
        }
        csscolorparser::parse(text).ok().map(|color| Self(color.to_rgba8()))
    }

    /// The colour of this lightness, chroma and hue in degrees, in the Oklab space.
    pub fn oklch(lightness: f32, chroma: f32, hue: f32) -> Self {
        let color = csscolorparser::Color::from_oklcha(lightness, chroma, hue.to_radians(), 1.0);
        Self(color.clamp().to_rgba8())
    }

    /// How different two colours look, from 0 to about 1.
    pub fn difference(self, other: Self) -> f32 {
        let [a, b] = [self, other].map(|Self(it)| csscolorparser::Color::from(it).to_oklaba());
        glam::Vec3::from_slice(&a).distance(glam::Vec3::from_slice(&b))
    }

    /// Whether it hides all that is behind it.
    pub fn is_opaque(self) -> bool {
        self.0[3] == u8::MAX
    }

    /// The same colour with another opacity.
    pub const fn with_alpha(self, alpha: u8) -> Self {
        Self([self.0[0], self.0[1], self.0[2], alpha])
    }

    /// The colour that lies a `share` of the way to `other`.
    pub fn mix(self, other: Self, share: f64) -> Self {
        Self(std::array::from_fn(|channel| {
            let (from, to) = (f64::from(self.0[channel]), f64::from(other.0[channel]));
            (from + (to - from) * share).round() as u8
        }))
    }

    /// Red, green and blue as linear light, and opacity, each from 0 to 1.
    pub fn linear(self) -> [f32; 4] {
        let [red, green, blue, alpha] = self.0.map(|channel| f32::from(channel) / 255.0);
        let light = |c: f32| if c <= 0.04045 { c / 12.92 } else { ((c + 0.055) / 1.055).powf(2.4) };
        [light(red), light(green), light(blue), alpha]
    }
}

/// `#rrggbb`, or `#rrggbbaa` if it is translucent.
impl fmt::Display for Color {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue, alpha] = self.0;
        write!(formatter, "#{red:02x}{green:02x}{blue:02x}")?;
        if self.is_opaque() { Ok(()) } else { write!(formatter, "{alpha:02x}") }
    }
}

impl From<Color> for String {
    fn from(color: Color) -> Self {
        color.to_string()
    }
}

impl TryFrom<String> for Color {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        Self::parse(&text).ok_or_else(|| format!("{text:?} is no colour; write one as #rrggbb"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn css_spellings_are_colours_and_bare_numbers_are_not() {
        for text in ["#ff0000", "#F00", "red", "rgb(255, 0, 0)"] {
            assert_eq!(Color::parse(text), Some(Color::hex(0xff0000)), "{text}");
        }
        for text in ["123", "face", "", "#12", "é"] {
            assert_eq!(Color::parse(text), None, "{text}");
        }
        assert_eq!(Color([1, 2, 3, 128]).to_string(), "#01020380");
    }
}
