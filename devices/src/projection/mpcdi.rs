//! MPCDI files: a ZIP of one XML file, warps and maps, or that XML alone.

use std::io::Cursor;

use glam::{DVec2, DVec3};
use skein_space::WarpPoint;
use zip::ZipArchive;

use super::grid::Grid;
use super::input::{Fault, read_within_limit};
use super::light::{Map, MapUse};
use super::pfm;
use crate::rig::{RigScreen, WarpFile};
use crate::tree::Tree;

const UNITS: [(&str, f64); 7] = [
    ("mm", 0.001),
    ("cm", 0.01),
    ("dm", 0.1),
    ("m", 1.0),
    ("in", 0.0254),
    ("ft", 0.3048),
    ("yd", 0.9144),
];
/// A surface that is measured from the eye, or from its own middle, has that so high above the floor.
pub(crate) const EYE: DVec3 = DVec3::new(0.0, 1.6, 0.0);

/// What a warp's samples are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Profile {
    /// `2d`: places in a part of one flat picture.
    Flat,
    /// `3d`: places in the picture of a frustum.
    Frustum,
    /// `a3`: points of the screen's surface.
    Surface,
}

pub(crate) struct Mpcdi<'a> {
    pub profile: Profile,
    root: Tree,
    archive: Option<ZipArchive<Cursor<&'a [u8]>>>,
}

/// One projector's part.
pub(crate) struct Region<'a> {
    pub id: &'a str,
    pub buffer: &'a Tree,
    pub own: &'a Tree,
    pub files: Option<&'a Tree>,
}

impl<'a> Mpcdi<'a> {
    pub fn read(bytes: &'a [u8]) -> Result<Self, Fault> {
        let archive =
            bytes.starts_with(b"PK").then(|| ZipArchive::new(Cursor::new(bytes))).transpose();
        let archive = archive.map_err(|cause| (None, format!("its ZIP is damaged: {cause}")))?;
        let unpacked =
            archive.as_ref().map(|it| member(it, "an XML file", |name| name.ends_with(".xml")));
        let unpacked = unpacked.transpose().map_err(|cause| (None, cause))?;
        let root = Tree::of_xml(&crate::text::decode(unpacked.as_deref().unwrap_or(bytes)))?;
        let profile = match &*root.text("profile").unwrap_or_default().to_lowercase() {
            "2d" => Profile::Flat,
            "3d" => Profile::Frustum,
            "a3" => Profile::Surface,
            "sl" => {
                return Err((
                    None,
                    "the profile `sl` lights objects, and Skein reads `2d`, `3d` and `a3`".into(),
                ));
            }
            other => {
                return Err((
                    None,
                    format!("an MPCDI file's profile is `2d`, `3d` or `a3`, not {other:?}"),
                ));
            }
        };
        Ok(Self { profile, root, archive })
    }

    pub fn regions(&self) -> Vec<Region<'_>> {
        let sets = || self.root.all("files").flat_map(|files| files.all("fileset"));
        let buffers = self.root.all("display").flat_map(|display| display.all("buffer"));
        let regions = buffers.flat_map(|buffer| buffer.all("region").map(move |own| (buffer, own)));
        let region = |(buffer, own): (_, _)| {
            let id = Tree::text(own, "id").unwrap_or_default();
            Region { id, buffer, own, files: sets().find(|set| set.text("region") == Some(id)) }
        };
        regions.take(crate::rig::MAX_SCREENS + 1).map(region).collect()
    }

    /// The grid and the maps of the region that `source` names, or else of the screen's name, or else of the only one.
    pub fn warp(
        &self,
        source: &WarpFile,
        screen: &RigScreen,
    ) -> Result<(Option<Grid>, Vec<Map>), String> {
        let (regions, wanted) = (self.regions(), source.region.as_ref().unwrap_or(&screen.name));
        let only = regions.first().filter(|_| regions.len() == 1 && source.region.is_none());
        let region = regions.iter().find(|region| region.id == wanted).or(only).ok_or_else(|| {
            let ids = Vec::from_iter(regions.iter().map(|region| region.id));
            format!("it has no region {wanted:?}, but {ids:?}: give `warp = {{ file = …, region = … }}`")
        })?;
        let mut maps = Vec::new();
        for (key, purpose) in [("alphamap", MapUse::Gain), ("betamap", MapUse::Lift)] {
            let Some((name, bytes)) = self.part(region, key)? else { continue };
            let gamma = region.entry("alphamap").and_then(|it| it.number("gammaembedded").ok());
            let map = Map::read(&bytes, purpose, gamma.filter(|&it| it > 0.0).unwrap_or(1.0));
            maps.push(map.map_err(|cause| format!("{name}: {cause}"))?);
        }
        Ok((self.grid(region, source)?, maps))
    }

    pub fn grid(&self, region: &Region<'_>, source: &WarpFile) -> Result<Option<Grid>, String> {
        let Some((name, bytes)) = self.part(region, "geometrywarpfile")? else { return Ok(None) };
        let grid = pfm::read(&bytes).and_then(|map| self.interpret(map, region, source));
        grid.map(Some).map_err(|cause| format!("{name}: {cause}"))
    }

    /// The name and the bytes of one of a region's files, if it has that.
    fn part<'r>(
        &self,
        region: &Region<'r>,
        key: &str,
    ) -> Result<Option<(&'r str, Vec<u8>)>, String> {
        let Some(path) =
            region.entry(key).and_then(|it| it.text("path")).filter(|it| !it.is_empty())
        else {
            return Ok(None);
        };
        let archive = self
            .archive
            .as_ref()
            .ok_or(format!("it names {path}, which only the whole .mpcdi file has"))?;
        let wanted =
            format!("/{}", path.replace('\\', "/").trim_start_matches("./").to_lowercase());
        member(archive, path, |name| format!("/{name}").ends_with(&wanted))
            .map(|bytes| Some((path, bytes)))
    }

    fn interpret(
        &self,
        map: pfm::FloatMap,
        region: &Region<'_>,
        source: &WarpFile,
    ) -> Result<Grid, String> {
        let is_surface = self.profile == Profile::Surface;
        let is_known =
            |value: DVec3| value.truncate().is_finite() && (!is_surface || value.z.is_finite());
        let known = Vec::from_iter(map.samples.iter().map(|it| it.1).filter(|&it| is_known(it)));
        let (Some(first), Some(last)) = (known.first(), known.last()) else {
            return Err("it has no numbers".into());
        };
        let (least, most) =
            known.iter().fold((first.x, first.x), |(a, b), it| (a.min(it.x), b.max(it.x)));
        let holds_offsets =
            match source.holds_offsets {
                _ if is_surface => false,
                Some(holds_offsets) => holds_offsets,
                None if most - least < 0.5 && least < 0.05 && most.abs() < 0.25 => true,
                None if most - least >= 0.5 => false,
                None => return Err(
                    "it may hold \"offsets\" or \"coordinates\": say which, as `holds` in `warp`"
                        .into(),
                ),
            };
        let rises = !holds_offsets && if is_surface { last.y > first.y } else { last.y < first.y };
        let is_top_first = source.is_top_first.or((!rises).then_some(true)).ok_or(
            "its rows run up the picture: give `warp` the key `first_row`, which is \"bottom\" unless the projector hangs upside down",
        )?;
        let (scale, origin) = if is_surface { region.frame()? } else { (1.0, DVec3::ZERO) };
        let point = |&(place, value): &(DVec2, DVec3)| {
            let place = if is_top_first { place } else { place.with_y(1.0 - place.y) };
            is_known(value).then(|| match (is_surface, holds_offsets) {
                (true, _) => WarpPoint {
                    surface: Some(origin + value * scale),
                    ..WarpPoint::new(place, place)
                },
                (_, true) => WarpPoint::new(place + DVec2::new(value.x, -value.y), place),
                _ => WarpPoint::new(place, value.truncate()),
            })
        };
        Ok(Grid {
            columns: map.columns,
            points: map.samples.iter().map(point).collect(),
            wraps: false,
        })
    }
}

impl<'a> Region<'a> {
    pub fn entry(&self, key: &str) -> Option<&'a Tree> {
        self.files?.first(key)
    }

    /// The metres in a unit of its surface, and where in the room that is measured from.
    fn frame(&self) -> Result<(f64, DVec3), String> {
        let text = |key| {
            self.entry("geometrywarpfile")
                .and_then(|it| it.text(key))
                .unwrap_or_default()
                .to_lowercase()
        };
        let unit = text("geometricunit");
        let (_, scale) = UNITS.into_iter().find(|it| it.0 == unit).ok_or_else(|| {
            format!(
                "its geometricUnit is {unit:?}, and a surface needs one of {}",
                UNITS.map(|it| it.0).join(", ")
            )
        })?;
        let is_raised = matches!(&*text("originof3ddata"), "idealeyepoint" | "centerofmass");
        Ok((scale, if is_raised { EYE } else { DVec3::ZERO }))
    }
}

/// The only file of an `archive` whose name in lower case `is_wanted`.
fn member(
    archive: &ZipArchive<Cursor<&[u8]>>,
    what: &str,
    is_wanted: impl Fn(&str) -> bool,
) -> Result<Vec<u8>, String> {
    let mut archive = archive.clone();
    let name = |index| Some(archive.name_for_index(index)?.ok()?.replace('\\', "/").to_lowercase());
    let is_it = |&index: &usize| {
        name(index).is_some_and(|name| !name.starts_with("__macosx/") && is_wanted(&name))
    };
    let [index] = Vec::from_iter((0..archive.len()).filter(is_it))[..] else {
        return Err(format!("its ZIP must hold {what}, and only one"));
    };
    let file = archive.by_index(index).map_err(|cause| format!("{what}: {cause}"))?;
    let length = file.size();
    read_within_limit(file, length).map_err(|cause| format!("{what}: {cause}"))
}
