//! A rig's screens: in windows on this machine's monitors and projectors, and on a cluster's nodes.

mod aligning;
mod alignment;
mod click;
mod controls;
mod display;
mod nodes;
mod pacing;
mod patterns;
mod placing;
#[cfg(feature = "cluster")]
mod primary;
mod projector;
mod screens;
mod steps;
mod views;
mod windows;

pub use self::aligning::BareWall;
pub use self::display::WallDisplay;
#[cfg(not(feature = "cluster"))]
pub use self::nodes::no_cluster;
#[cfg(feature = "cluster")]
pub use self::{
    alignment::Alignment,
    controls::AlignControls,
    views::square_on,
    windows::{WallEvent, WallWindows},
};
