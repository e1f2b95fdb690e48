//! What is drawn besides the document: highlights, hands, menus, the HUD and the panel.
//!
//! It reads a viewer and sends commands, and needs no GPU. Text is `egui`'s, painted on planes in
//! the room, so one description serves a window, a wall and a headset.

mod bidi;
mod canvas;
mod cards;
mod check_marks;
mod derived;
mod drop_lines;
mod figure_overlay;
mod fonts;
mod hands;
mod help;
mod hud;
mod hud_layout;
mod hulls;
mod labels;
mod legend;
mod marks;
mod menu;
mod notes;
mod overlay;
mod overview;
mod panel;
mod people;
mod placard;
mod props;
mod raster;
mod room;
mod stereo;
mod study;
mod subject;
mod technique_marks;
#[cfg(test)]
mod tests;
mod theme;
mod thumbnails;
mod tools;
mod vignette;

pub use self::figure_overlay::FigureOverlay;
pub use self::hud_layout::{HudLayout, SIDE_COLUMN};
pub use self::legend::LegendPointer;
pub use self::overlay::Overlay;
pub use self::panel::{Dock, Panel, PanelPicture, PanelPlacement};
pub use self::placard::{Placard, placards};
pub use self::subject::{EditorSubject, Subject};
pub use self::tools::{ToolHands, Tools, ToolsPicture};
