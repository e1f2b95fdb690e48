//! The colours of all that is not the drawing. Each has red and cyan in it, to survive anaglyph.

use egui::Color32;
use skein_scene::Color;

/// What a press would take.
pub const HOVER: Color = Color::hex(0xffffff);
/// What has been taken.
pub const SELECTION: Color = Color::hex(0xff7ad9);
pub const RAY: Color = Color::hex(0xb8d4ff);
pub const AXES: [Color; 3] = skein_render::AXIS_COLORS;

pub const CARD: Color32 = Color32::from_rgba_premultiplied(20, 25, 37, 246);
pub const BORDER: Color32 = Color32::from_rgb(52, 62, 84);
pub const TEXT: Color32 = Color32::from_rgb(232, 237, 247);
pub const QUIET: Color32 = Color32::from_rgb(146, 158, 182);
pub const ACCENT: Color32 = Color32::from_rgb(64, 104, 196);
pub const WARNING: Color32 = Color32::from_rgb(255, 190, 110);

pub fn to_egui(Color([red, green, blue, alpha]): Color) -> Color32 {
    Color32::from_rgba_unmultiplied(red, green, blue, alpha)
}
