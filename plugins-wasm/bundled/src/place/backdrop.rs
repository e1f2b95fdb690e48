//! The coasts, and the colours of a backdrop.

use skein::Point;
use skein::stage::BackdropShape;

use super::Place;

/// The colour of a globe.
pub const SEA: &str = "#1a2942";
/// The colour of coasts.
pub const COAST: &str = "#a3b4d0";
/// The colour of frames, and of lines of latitude and longitude.
pub const OUTLINE: &str = "#46587a";

/// Natural Earth's land at 1:110 million. `scripts/build-coast` makes it, and describes the format.
const COASTS: &[u8] = include_bytes!("coast.bin");
/// The backdrop's coordinates keep this many digits of its size, so that files stay small.
const DIGITS: i32 = 5;

/// The coastlines. One may step across the 180th meridian.
pub fn coasts() -> Vec<Vec<Place>> {
    let mut numbers = COASTS.as_chunks().0.iter().map(|&bytes| i16::from_le_bytes(bytes));
    let mut lines = Vec::new();
    while let Some(count) = numbers.next() {
        let mut degrees = || f64::from(numbers.next().unwrap_or_default()) / 100.0;
        lines.push(
            (0..count).map(|_| Place { longitude: degrees(), latitude: degrees() }).collect(),
        );
    }
    lines
}

/// A part of a backdrop of about this `size`.
pub fn polylines(
    lines: impl IntoIterator<Item = Vec<Point>>,
    size: f64,
    color: &str,
) -> (BackdropShape, String) {
    let exponent = DIGITS - size.log10().floor() as i32;
    let per_unit = 10_f64.powi(exponent.max(0));
    let rounded = |point: Point| ((point * per_unit).round() / per_unit).into();
    let lines = lines.into_iter().map(|line| line.into_iter().map(rounded).collect());
    (BackdropShape::Polylines(lines.collect()), color.into())
}
