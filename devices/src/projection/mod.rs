//! What an output's keys and files make of a picture: one mesh, and one map of light.

mod bourke;
mod grid;
mod input;
mod light;
pub(crate) mod mpcdi;
mod pfm;
#[cfg(test)]
pub(crate) mod tests;

use std::fs::File;
use std::path::Path;
use std::sync::Arc;

use glam::DVec2;
use skein_space::{LightMap, Warp};

use self::grid::Grid;
pub(crate) use self::input::Fault;
use self::input::read_within_limit;
use self::light::{Map, MapUse};
use self::mpcdi::Mpcdi;
use crate::rig::{RigScreen, ScreenOutput, WarpFile};
use crate::{FileError, Rig};

/// A rig's `mesh` cuts the picture into at most so many strips each way, or until their sides are
/// within this share of the picture from its curves: a third of a pixel in 1920.
const MAX_STRIPS: u32 = 32;
const MESH_TOLERANCE: f64 = 1.7e-4;

/// What an output's files hold. The rest of its warp is in the rig, and may change while it runs.
#[derive(Clone, Debug, Default)]
pub struct Projection {
    grid: Option<Grid>,
    light: Option<Arc<LightMap>>,
}

impl Projection {
    /// Reads the files of one `output` of a `screen`.
    pub fn load(rig: &Rig, screen: &RigScreen, output: &ScreenOutput) -> Result<Self, FileError> {
        let (mut grid, mut maps) = (None, Vec::new());
        if let Some(source) = &output.warp {
            let path = rig.beside(&source.file);
            let at = |(line, cause)| FileError::new(&path, line, cause);
            (grid, maps) =
                read_warp(&path, &read(&path)?, source, screen, output.gamma).map_err(at)?;
        }
        let named = [
            (&output.blend_map, MapUse::Gain),
            (&output.mask, MapUse::Gain),
            (&output.black_map, MapUse::Lift),
        ];
        for (path, purpose) in
            named.into_iter().filter_map(|(file, it)| Some((rig.beside(file.as_ref()?), it)))
        {
            let map = Map::read(&read(&path)?, purpose, output.gamma);
            maps.push(map.map_err(|cause| FileError::new(&path, None, cause))?);
        }
        Ok(Self { grid, light: light::combine(&maps, screen.pixels).map(Arc::new) })
    }

    /// The same for the bytes of one warp file, which need not be on a disk.
    pub fn parse(name: &str, bytes: &[u8], screen: &RigScreen) -> Result<Self, FileError> {
        let read =
            read_warp(name.as_ref(), bytes, &WarpFile::default(), screen, screen.output.gamma);
        let (grid, maps) =
            read.map_err(|(line, cause)| FileError::new(name.as_ref(), line, cause))?;
        Ok(Self { grid, light: light::combine(&maps, screen.pixels).map(Arc::new) })
    }

    /// The file's warp, then the `output`'s mesh, its keystone and its flips.
    pub fn warp(&self, output: &ScreenOutput) -> Warp {
        let mut grid =
            self.grid.clone().unwrap_or_else(|| Grid::even(output.blend, strips(&output.mesh)));
        let homography = output.homography();
        for point in grid.points.iter_mut().flatten() {
            let place = point.output.truncate();
            point.output = homography * (place + displacement(&output.mesh, place)).extend(1.0);
        }
        let (triangles, covered, points) = (grid.triangles(), grid.covered(), grid.into_points());
        let ScreenOutput { blend, gamma, black_level, .. } = *output;
        Warp { points, triangles, covered, blend, gamma, black_level, light: self.light.clone() }
    }
}

fn read_warp(
    path: &Path,
    bytes: &[u8],
    source: &WarpFile,
    screen: &RigScreen,
    gamma: f64,
) -> Result<(Option<Grid>, Vec<Map>), Fault> {
    match &*path.extension().unwrap_or_default().to_string_lossy().to_lowercase() {
        "mpcdi" | "xml" | "zip" => {
            Mpcdi::read(bytes)?.warp(source, screen).map_err(|cause| (None, cause))
        }
        ending @ ("pfm" | "obj" | "sgc" | "ol" | "csv" | "simcad" | "skyskan" | "vwf" | "png") => {
            Err((
                None,
                format!(
                    "Skein reads no .{ending} warp, but only MPCDI files and Bourke's .data meshes"
                ),
            ))
        }
        _ => {
            let aspect = f64::from(screen.pixels[0]) / f64::from(screen.pixels[1]);
            Ok((Some(bourke::read(&crate::text::decode(bytes), aspect, gamma)?), Vec::new()))
        }
    }
}

/// A whole file, within the limit.
pub(crate) fn read(path: &Path) -> Result<Vec<u8>, FileError> {
    let bytes = File::open(path).map_err(|it| it.to_string()).and_then(|file| {
        let length = file.metadata().map_or(0, |it| it.len());
        read_within_limit(file, length)
    });
    bytes.map_err(|cause| FileError::new(path, None, cause))
}

/// How many strips across and down a `mesh` needs. Each triangle costs the pixels along its sides twice.
fn strips(mesh: &[Vec<DVec2>]) -> [u32; 2] {
    let most =
        |lengths: &mut dyn Iterator<Item = DVec2>| lengths.map(DVec2::length).fold(0.0, f64::max);
    let bend = |[a, b, c]: [DVec2; 3]| a - 2.0 * b + c;
    let across = most(&mut mesh.iter().flat_map(|row| row.array_windows().copied().map(bend)));
    let down = most(
        &mut mesh
            .array_windows()
            .flat_map(|[a, b, c]| a.iter().zip(b).zip(c).map(|((&a, &b), &c)| bend([a, b, c]))),
    );
    let twist = most(&mut mesh.array_windows().flat_map(|[upper, lower]| {
        upper.array_windows().zip(lower.array_windows()).map(|([a, b], [c, d])| a - b - c + d)
    }));
    // A chord sags by an eighth of the second derivative, which is at most three second differences.
    // A cell's diagonal is off by a quarter of its twist, of which the spline may make 2.25 times.
    let cuts = |bend: f64| ((3.0 / 8.0 * bend).max(2.25 / 4.0 * twist) / MESH_TOLERANCE).sqrt();
    let cells =
        [mesh.first().map_or(0, Vec::len), mesh.len()].map(|it| it.saturating_sub(1) as f64);
    [cells[0] * cuts(across), cells[1] * cuts(down)]
        .map(|it| (it.ceil() as u32).clamp(1, MAX_STRIPS))
}

/// How far a `mesh` moves a place of the picture.
fn displacement(mesh: &[Vec<DVec2>], place: DVec2) -> DVec2 {
    spline(&Vec::from_iter(mesh.iter().map(|row| spline(row, place.x))), place.y)
}

/// Catmull and Rom's curve through even `points`. Its ends go on as parabolas, which a lens's bend is.
fn spline(points: &[DVec2], share: f64) -> DVec2 {
    let Some(last) = points.len().checked_sub(1).filter(|&last| last > 0) else {
        return DVec2::ZERO;
    };
    let along = share.clamp(0.0, 1.0) * last as f64;
    let index = (along as usize).min(last - 1);
    let (b, c, t) = (points[index], points[index + 1], along - index as f64);
    let (a, d) = match (index.checked_sub(1).map(|it| points[it]), points.get(index + 2)) {
        (Some(a), Some(&d)) => (a, d),
        (Some(a), None) => (a, a + 3.0 * (c - b)),
        (None, Some(&d)) => (d + 3.0 * (b - c), d),
        (None, None) => return b.lerp(c, t),
    };
    b + 0.5 * t * (c - a + t * (2.0 * a - 5.0 * b + 4.0 * c - d + t * (3.0 * (b - c) + d - a)))
}
