//! How a drawing is finished for a reader: its shading, its text, its legend and its page.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::color::Color;
use crate::value::is_default;

/// The choices that make a figure of a drawing. It is part of the lens, and of the drawing format.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Look {
    /// Whether vertices and edges are flat discs and lines, with no light, texture or fog.
    #[serde(skip_serializing_if = "is_default")]
    pub flat: bool,
    /// Whether solids have regular checks in place of a speckle, which help the eyes to fuse long edges.
    #[serde(skip_serializing_if = "is_default")]
    pub checkered: bool,
    /// Whether a picture has no perspective, so that sizes can be compared.
    #[serde(skip_serializing_if = "is_default")]
    pub orthographic: bool,
    /// Whether labels and vertices go without their rims of the background's colour.
    #[serde(skip_serializing_if = "is_default")]
    pub no_halos: bool,
    /// Multiplies every vertex's size.
    #[serde(skip_serializing_if = "is_default")]
    pub vertex_size: Option<f64>,
    /// Multiplies every edge's width.
    #[serde(skip_serializing_if = "is_default")]
    pub edge_width: Option<f64>,
    /// Multiplies every edge's opacity.
    #[serde(skip_serializing_if = "is_default")]
    pub edge_opacity: Option<f64>,
    /// The size of labels. On a [`page`](Self::page) it is in printer's points, and otherwise in
    /// 800ths of the picture's shorter side. The legend's text goes with it.
    #[serde(skip_serializing_if = "is_default")]
    pub label_size: Option<f64>,
    /// The family of the system's fonts that text is in.
    #[serde(skip_serializing_if = "is_default")]
    pub font: Option<String>,
    /// The colours of some values, in place of the palette's.
    #[serde(skip_serializing_if = "is_default")]
    pub colors: BTreeMap<String, Color>,
    /// Where a picture has its legend.
    #[serde(skip_serializing_if = "is_default")]
    pub legend: Corner,
    /// What the legend calls some attributes.
    #[serde(skip_serializing_if = "is_default")]
    pub titles: BTreeMap<String, String>,
    /// A picture's width and height, in millimetres.
    #[serde(skip_serializing_if = "is_default")]
    pub page: Option<[f64; 2]>,
}

/// A corner of a picture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[allow(missing_docs, reason = "each is the corner of its name")]
pub enum Corner {
    #[default]
    TopRight,
    TopLeft,
    BottomRight,
    BottomLeft,
}

impl Corner {
    /// Every corner, with its name.
    pub const ALL: [(&str, Self); 4] = [
        ("top-right", Self::TopRight),
        ("top-left", Self::TopLeft),
        ("bottom-right", Self::BottomRight),
        ("bottom-left", Self::BottomLeft),
    ];

    /// Whether it is at the right, and whether at the bottom.
    pub fn is_far(self) -> [bool; 2] {
        [
            matches!(self, Self::TopRight | Self::BottomRight),
            matches!(self, Self::BottomLeft | Self::BottomRight),
        ]
    }
}

impl Look {
    /// What a size or a width may be multiplied by.
    pub const FACTORS: RangeInclusive<f64> = 0.05..=50.0;
    /// The opacities that there are.
    pub const OPACITIES: RangeInclusive<f64> = 0.01..=1.0;
    /// The sizes that labels may have.
    pub const LABEL_SIZES: RangeInclusive<f64> = 2.0..=96.0;
    /// The millimetres that a side of a page may have.
    pub const PAGE_SIDES: RangeInclusive<f64> = 10.0..=5000.0;

    /// The size of labels unless one is chosen.
    pub fn usual_label_size(&self) -> f64 {
        if self.page.is_some() { 7.0 } else { 13.5 }
    }

    /// How many times their usual size labels are.
    pub fn text_scale(&self) -> f64 {
        self.label_size.map_or(1.0, |size| size / self.usual_label_size())
    }

    /// Whether all its numbers are within their limits.
    pub fn is_usable(&self) -> bool {
        [self.vertex_size, self.edge_width].iter().flatten().all(|it| Self::FACTORS.contains(it))
            && self.edge_opacity.is_none_or(|it| Self::OPACITIES.contains(&it))
            && self.label_size.is_none_or(|it| Self::LABEL_SIZES.contains(&it))
            && self.page.iter().flatten().all(|it| Self::PAGE_SIDES.contains(it))
    }
}
