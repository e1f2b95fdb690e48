//! The colours of all that is not the drawing. Each has red and cyan in it, to survive anaglyph.

use egui::style::{HandleShape, ScrollAnimation, ScrollStyle};
use egui::{Color32, Context, FontId, Stroke, Style, TextStyle, vec2};
use skein_scene::Color;
use skein_view::figure::{Figure, Theme};

/// What has been taken.
pub const SELECTION: Color = Color::hex(0xff7ad9);
pub const HAND: Color = Color::hex(0xc9d3e6);
pub const AXES: [Color; 3] = skein_render::AXIS_COLORS;

/// The colours of text, cards and the panel in one theme.
pub struct Colors {
    pub card: Color32,
    /// The panel, what is sunk into it, what stands out of it, and a row that is selected.
    pub panel: Color32,
    pub well: Color32,
    pub raised: Color32,
    pub chosen: Color32,
    pub border: Color32,
    pub text: Color32,
    pub quiet: Color32,
    /// What lies under a tab or a button that is on.
    pub accent: Color32,
    pub warning: Color32,
    /// A cursor or a handle.
    pub mark: Color32,
    /// In the room: what a press would take, and the hands' rays.
    pub hover: Color,
    pub ray: Color,
}

impl Colors {
    const fn new(
        theme: Theme,
        [panel, well, raised, accent, warning, hover, ray]: [u32; 7],
    ) -> Self {
        const fn opaque(Color([red, green, blue, _]): Color) -> Color32 {
            Color32::from_rgb(red, green, blue)
        }
        let inks = theme.inks();
        Self {
            card: opaque(inks.paper),
            panel: opaque(Color::hex(panel)),
            well: opaque(Color::hex(well)),
            raised: opaque(Color::hex(raised)),
            chosen: opaque(inks.chosen),
            border: opaque(inks.border),
            text: opaque(inks.text),
            quiet: opaque(inks.quiet),
            accent: opaque(Color::hex(accent)),
            warning: opaque(Color::hex(warning)),
            mark: opaque(Color::hex(ray)),
            hover: Color::hex(hover),
            ray: Color::hex(ray),
        }
    }
}

const DARK: Colors = Colors::new(
    Theme::Dark,
    [0x161b28, 0x0e121c, 0x262e41, 0x4068c4, 0xffbe6e, 0xffffff, 0xb8d4ff],
);
const LIGHT: Colors = Colors::new(
    Theme::Light,
    [0xf2f4f8, 0xffffff, 0xe0e5ee, 0xa5c1f7, 0xa14e00, 0x1a1f2b, 0x2f62c4],
);

/// The colours that were [chosen](choose) for a context.
pub fn of(context: &Context) -> &'static Colors {
    if context.theme() == egui::Theme::Light { &LIGHT } else { &DARK }
}

/// The colours that go with a figure.
pub fn around(figure: &Figure) -> &'static Colors {
    if figure.finish().theme == Theme::Light { &LIGHT } else { &DARK }
}

/// Sets a context's theme.
pub fn choose(context: &Context, theme: Theme) {
    context.set_theme(if theme == Theme::Light { egui::Theme::Light } else { egui::Theme::Dark });
}

pub fn to_egui(Color([red, green, blue, alpha]): Color) -> Color32 {
    Color32::from_rgba_unmultiplied(red, green, blue, alpha)
}

/// Gives `egui`'s widgets these colours, and makes them large enough for a ray. Nothing blinks or
/// fades, so that an idle window has nothing to draw.
pub fn style_widgets(style: &mut Style) {
    let colors = if style.visuals.dark_mode { &DARK } else { &LIGHT };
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
    (visuals.window_fill, visuals.window_stroke) = (colors.raised, Stroke::new(1.0, colors.border));
    (visuals.extreme_bg_color, visuals.weak_text_color) = (colors.well, Some(colors.quiet));
    (visuals.selection.bg_fill, visuals.selection.stroke) =
        (colors.accent, Stroke::new(1.0, colors.text));
    (visuals.text_cursor.blink, visuals.slider_trailing_fill) = (false, true);
    (visuals.handle_shape, visuals.disabled_alpha) = (HandleShape::Rect { aspect_ratio: 0.5 }, 0.3);
    let widgets = &mut visuals.widgets;
    for (widget, fill) in [
        (&mut widgets.noninteractive, colors.panel),
        (&mut widgets.inactive, colors.raised),
        (&mut widgets.open, colors.raised),
        (&mut widgets.hovered, colors.border),
        (&mut widgets.active, colors.accent),
    ] {
        (widget.bg_fill, widget.weak_bg_fill, widget.bg_stroke) = (fill, fill, Stroke::NONE);
        (widget.fg_stroke, widget.corner_radius, widget.expansion) =
            (Stroke::new(1.2, colors.text), 5.into(), 0.0);
    }
    widgets.inactive.bg_fill = colors.border;
}

/// The radius of a thin line, as a slope from the head: about a pixel.
pub const HAIRLINE: f64 = 0.0007;
