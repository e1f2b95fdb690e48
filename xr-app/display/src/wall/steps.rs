//! The single changes that line an output up.

use glam::DVec2;
use serde::{Deserialize, Serialize};
use skein_devices::rig::{Keystone, RigScreen, ScreenOutput};
use skein_space::Eye;

/// A rig without a `mesh` gets one of so many points each way.
const MESH: usize = 5;

/// What the wall shows, and what can be moved in that.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Stage {
    Corners,
    Mesh,
    Blends,
    Seams,
    Names,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Step {
    /// A handle of a stage, by a share of the picture.
    Move(Stage, usize, DVec2),
    Reset(Stage),
    SwapEyes,
}

impl Stage {
    pub const ALL: [Self; 5] = [Self::Corners, Self::Mesh, Self::Blends, Self::Seams, Self::Names];

    /// Where its handles are in the picture.
    pub fn handles(self, output: &ScreenOutput) -> Vec<DVec2> {
        let (rows, columns) =
            output.mesh.first().map_or((MESH, MESH), |row| (output.mesh.len(), row.len()));
        let point = |it: usize| {
            DVec2::new(
                (it % columns) as f64 / (columns - 1) as f64,
                (it / columns) as f64 / (rows - 1) as f64,
            )
        };
        let [left, right, top, bottom] = output.blend;
        match self {
            Self::Corners => Keystone::default().corners().into(),
            Self::Mesh | Self::Seams => (0..rows * columns).map(point).collect(),
            Self::Blends => [[left, 0.5], [1.0 - right, 0.5], [0.5, top], [0.5, 1.0 - bottom]]
                .map(DVec2::from)
                .into(),
            Self::Names => Vec::new(),
        }
    }
}

impl Step {
    /// It does nothing where a rig could not hold the result.
    pub fn take(self, screen: &mut RigScreen, eye: Option<Eye>) -> Option<()> {
        let output = eye.map_or(&mut screen.output, |eye| &mut screen.eyes[eye as usize]);
        match self {
            Self::SwapEyes => screen.swap_eyes ^= true,
            Self::Move(.., by) if !by.is_finite() => return None,
            Self::Move(Stage::Corners, corner, by) => {
                let mut corners = output.keystone.corners();
                *corners.get_mut(corner)? += by;
                output.keystone = Keystone::new(corners)?;
            }
            Self::Move(Stage::Blends, side, by) => {
                let share = output.blend.get(side)? + [by.x, -by.x, by.y, -by.y][side];
                output.blend[side] = Some(share)
                    .filter(|it| (-1e-9..0.999 - output.blend[side ^ 1]).contains(it))?
                    .max(0.0);
            }
            Self::Move(_, point, by) => {
                if output.mesh.is_empty() {
                    output.mesh = vec![vec![DVec2::ZERO; MESH]; MESH];
                }
                let offset = output.mesh.iter_mut().flatten().nth(point)?;
                *offset = Some(*offset + by).filter(|it| it.abs().max_element() <= 0.5)?;
            }
            Self::Reset(Stage::Corners) => output.keystone = Keystone::default(),
            Self::Reset(Stage::Blends) => output.blend = [0.0; 4],
            Self::Reset(Stage::Mesh | Stage::Seams) => output.mesh.clear(),
            Self::Reset(Stage::Names) => {}
        }
        Some(())
    }
}
