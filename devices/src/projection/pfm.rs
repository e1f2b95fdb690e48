//! Portable float maps of three channels, which are MPCDI's warps.

use glam::{DVec2, DVec3};

/// A finer map is thinned to so many samples each way.
const MAX_SIDE: usize = 129;

/// Samples in rows, in the file's order.
pub(super) struct FloatMap {
    pub columns: usize,
    /// Each has its place in the map, from (0, 0) to (1, 1).
    pub samples: Vec<(DVec2, DVec3)>,
}

pub(super) fn read(bytes: &[u8]) -> Result<FloatMap, String> {
    let mut rest = bytes;
    let mut word = || {
        let (word, after) = rest
            .trim_ascii_start()
            .split_at_checked(rest.trim_ascii_start().iter().position(u8::is_ascii_whitespace)?)?;
        rest = after;
        str::from_utf8(word).ok()
    };
    let mut header = || {
        word().filter(|&magic| magic == "PF")?;
        Some((
            [word()?.parse::<usize>().ok()?, word()?.parse().ok()?],
            word()?.parse::<f32>().ok()?,
        ))
    };
    let ([width, height], scale) =
        header().ok_or("it does not begin with `PF`, a width, a height and a scale")?;
    let length = width.saturating_mul(height).saturating_mul(12);
    // The header's last line may end in one byte or in two.
    let start = rest.len().checked_sub(length).filter(|&start| start > 0 && width.min(height) >= 2);
    let start = start.ok_or_else(|| {
        format!("it has {} bytes, for {width} × {height} samples of 12", rest.len() - 1)
    })?;
    let (values, _) =
        rest[if rest.starts_with(b"\r\n") { start.min(2) } else { 1 }..].as_chunks::<4>();
    let value = |index: usize| {
        if scale < 0.0 {
            f32::from_le_bytes(values[index])
        } else {
            f32::from_be_bytes(values[index])
        }
    };
    let thinned = |side: usize| {
        (0..side.min(MAX_SIDE)).map(move |it| it * (side - 1) / (side.min(MAX_SIDE) - 1))
    };
    let sample = |column: usize, row: usize| {
        let place =
            DVec2::new(column as f64 / (width - 1) as f64, row as f64 / (height - 1) as f64);
        (
            place,
            DVec3::from([0, 1, 2].map(|axis| f64::from(value(3 * (row * width + column) + axis)))),
        )
    };
    let samples =
        thinned(height).flat_map(|row| thinned(width).map(move |column| sample(column, row)));
    Ok(FloatMap { columns: width.min(MAX_SIDE), samples: samples.collect() })
}
