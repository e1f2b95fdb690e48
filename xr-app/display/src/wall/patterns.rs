//! What a wall shows in place of a drawing: words, and lines to line it up by.

use glam::DVec3;
use skein_devices::{Controller, Rig};
use skein_render::{FrameScene, SphereMark, TubeMark, Urgency};
use skein_scene::{Color, Document};
use skein_space::{Pose, RoomPoint};
use skein_ui::Placard;
use skein_view::{Drawing, Redraw};

use super::alignment::Alignment;
use super::controls::{KEYS, WAND};
use super::steps::Stage;
use crate::frame_builder::FramePacket;

/// The cage is so many metres behind the screens, and has so many cells along its longest side.
const CAGE: (f64, f64) = (0.5, 16.0);
const WHITE: Color = Color::hex(0xffffff);

/// Makes such frames for one renderer.
pub struct Patterns {
    pub nothing: Drawing,
    /// What the last frame said, and its scene.
    last: Option<(Vec<Placard>, FrameScene)>,
}

impl Patterns {
    pub fn new() -> Self {
        Self { nothing: Drawing::new(Document::default()), last: None }
    }

    /// Makes the next frame bring its textures again. It says whether there has been one since the last call.
    pub fn restart(&mut self) -> bool {
        self.last.take().is_some()
    }

    pub fn saying(&mut self, placards: Vec<Placard>) -> FramePacket {
        let (scene, textures) = match self.last.take().filter(|last| last.0 == placards) {
            Some((_, scene)) => (scene, Default::default()),
            None => skein_ui::placards(&placards),
        };
        self.last = Some((placards, scene.clone()));
        FramePacket { redraw: Redraw::Anew, urgency: Urgency::Exact, scene, textures }
    }

    /// The frame for an alignment that is going on, with the ray of a `wand`.
    pub fn aligning(
        &mut self,
        alignment: &Alignment,
        wand: Option<(Pose, Controller)>,
    ) -> Option<FramePacket> {
        let ((stage, (marked, _)), rig) = (alignment.state()?, alignment.rig());
        let help = wand.map_or(KEYS.into(), |(_, controller)| controller.explain(false, WAND));
        let note = Placard {
            screen: rig.screens[marked].screen,
            title: alignment.notice()?,
            text: help,
            is_footnote: true,
        };
        let names = rig.screens.iter().filter(|_| stage == Stage::Names).map(|it| Placard {
            screen: it.screen,
            title: it.name.clone(),
            text: format!(
                "{} × {}{}",
                it.pixels[0],
                it.pixels[1],
                if it.remote { ", on a node" } else { "" }
            ),
            is_footnote: false,
        });
        let mut packet = self.saying(names.chain([note]).collect());
        packet.scene.background = Some(Color::hex(0));
        packet
            .scene
            .solid
            .tubes
            .extend((stage == Stage::Seams).then(|| cage(rig)).into_iter().flatten());
        let spots = rig.screens.iter().filter_map(|it| {
            let place =
                it.screen.met_by(&wand?.0).filter(|at| (*at - 0.5).abs().max_element() <= 0.5)?;
            let centre = RoomPoint(it.screen.point(place));
            Some(SphereMark {
                centre,
                radius: it.screen.size().y / 150.0,
                color: Color::hex(0x63b3ed),
            })
        });
        packet.scene.solid.spheres.extend(spots);
        Some(packet)
    }
}

/// Straight lines on a box around the room. A seam that is off breaks them, wherever the head is.
fn cage(rig: &Rig) -> Vec<TubeMark> {
    let corners = rig
        .screens
        .iter()
        .flat_map(|it| [0.0, 1.0].map(|end| it.screen.point(glam::DVec2::splat(end))));
    let head = rig.resting_head().position;
    let (least, most) =
        corners.fold((head, head), |(least, most), it| (least.min(it), most.max(it)));
    let (least, size) = (least - CAGE.0, most - least + 2.0 * CAGE.0);
    let (cells, mut lines) = ((size / size.max_element() * CAGE.1).ceil(), Vec::new());
    for along in 0..3 {
        let [first, second] = [(along + 1) % 3, (along + 2) % 3];
        let [rows, columns] = [first, second].map(|axis| cells[axis] as u32);
        let places = (0..=rows).flat_map(|row| (0..=columns).map(move |column| (row, column)));
        for (row, column) in
            places.filter(|(row, column)| row % rows.max(1) == 0 || column % columns.max(1) == 0)
        {
            let start = least
                + size / cells
                    * (DVec3::AXES[first] * f64::from(row)
                        + DVec3::AXES[second] * f64::from(column));
            let ends = [start, start + size * DVec3::AXES[along]].map(RoomPoint);
            lines.push(TubeMark { ends, radius: size.max_element() / 600.0, color: WHITE });
        }
    }
    lines
}
