//! The colours of all that is not the drawing. Each has red and cyan in it, to survive anaglyph.

use egui::style::{HandleShape, ScrollAnimation, ScrollStyle};
use egui::{Color32, FontId, Stroke, Style, TextStyle, vec2};
use skein_scene::Color;

/// What a press would take.
pub const HOVER: Color = Color::hex(0xffffff);
/// What has been taken.
pub const SELECTION: Color = Color::hex(0xff7ad9);
pub const RAY: Color = Color::hex(0xb8d4ff);
pub const HAND: Color = Color::hex(0xc9d3e6);
pub const AXES: [Color; 3] = skein_render::AXIS_COLORS;

pub const CARD: Color32 = Color32::from_rgba_premultiplied(20, 25, 37, 246);
/// The panel, what is sunk into it, what stands out of it, and a row that is selected.
pub const PANEL: Color32 = Color32::from_rgb(22, 27, 40);
pub const WELL: Color32 = Color32::from_rgb(14, 18, 28);
pub const RAISED: Color32 = Color32::from_rgb(38, 46, 65);
pub const CHOSEN: Color32 = Color32::from_rgb(42, 62, 112);
pub const BORDER: Color32 = Color32::from_rgb(52, 62, 84);
pub const TEXT: Color32 = Color32::from_rgb(232, 237, 247);
pub const QUIET: Color32 = Color32::from_rgb(146, 158, 182);
pub const ACCENT: Color32 = Color32::from_rgb(64, 104, 196);
pub const WARNING: Color32 = Color32::from_rgb(255, 190, 110);

pub fn to_egui(Color([red, green, blue, alpha]): Color) -> Color32 {
    Color32::from_rgba_unmultiplied(red, green, blue, alpha)
}

/// Gives `egui`'s widgets these colours, and makes them large enough for a ray. Nothing blinks or
/// fades, so that an idle window has nothing to draw.
pub fn style_widgets(style: &mut Style) {
    for (text, size) in
        [(TextStyle::Body, 14.0), (TextStyle::Button, 14.0), (TextStyle::Small, 12.0)]
    {
        style.text_styles.insert(text, FontId::proportional(size));
    }
    (style.animation_time, style.scroll_animation) = (0.0, ScrollAnimation::none());
    style.interaction.selectable_labels = false;

    let spacing = &mut style.spacing;
    (spacing.item_spacing, spacing.button_padding) = (vec2(6.0, 6.0), vec2(8.0, 4.0));
    (spacing.interact_size, spacing.slider_rail_height) = (vec2(40.0, 26.0), 4.0);
    (spacing.icon_width, spacing.icon_spacing, spacing.tooltip_width) = (16.0, 8.0, 280.0);
    spacing.scroll = ScrollStyle { bar_width: 8.0, ..ScrollStyle::solid() };

    let visuals = &mut style.visuals;
    (visuals.window_fill, visuals.window_stroke) = (RAISED, Stroke::new(1.0, BORDER));
    (visuals.extreme_bg_color, visuals.weak_text_color) = (WELL, Some(QUIET));
    (visuals.selection.bg_fill, visuals.selection.stroke) = (ACCENT, Stroke::new(1.0, TEXT));
    (visuals.text_cursor.blink, visuals.slider_trailing_fill) = (false, true);
    (visuals.handle_shape, visuals.disabled_alpha) = (HandleShape::Rect { aspect_ratio: 0.5 }, 0.3);
    let widgets = &mut visuals.widgets;
    for (widget, fill) in [
        (&mut widgets.noninteractive, PANEL),
        (&mut widgets.inactive, RAISED),
        (&mut widgets.open, RAISED),
        (&mut widgets.hovered, BORDER),
        (&mut widgets.active, ACCENT),
    ] {
        (widget.bg_fill, widget.weak_bg_fill, widget.bg_stroke) = (fill, fill, Stroke::NONE);
        (widget.fg_stroke, widget.corner_radius, widget.expansion) =
            (Stroke::new(1.2, TEXT), 5.into(), 0.0);
    }
    widgets.inactive.bg_fill = BORDER;
}
