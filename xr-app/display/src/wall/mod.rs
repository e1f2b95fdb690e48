//! A rig's screens: in windows on this machine's monitors and projectors, and on a cluster's nodes.

mod aligning;
mod alignment;
mod click;
mod display;
mod nodes;
mod pacing;
mod placing;
#[cfg(feature = "cluster")]
mod primary;
mod views;
mod windows;

pub use self::aligning::align;
pub use self::display::WallDisplay;
#[cfg(not(feature = "cluster"))]
pub use self::display::no_cluster;
#[cfg(feature = "cluster")]
pub use self::views::square_on;
#[cfg(feature = "cluster")]
pub use self::windows::{WallEvent, WallWindows};
