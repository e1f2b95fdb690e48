//! The panel's state, and one pass over its widgets.

use std::sync::Arc;

use egui::epaint::{ClippedShape, ImageDelta, Primitive};
use egui::{
    ClippedPrimitive, Context, Event, PlatformOutput, Pos2, RawInput, Rect, TextureId,
    TexturesDelta, Vec2, vec2,
};
use skein_devices::Hand;
use skein_editor::{Command, PanelPage, TabId, View};
use skein_scene::Log;
use skein_space::{Pose, Quad, RoomPoint};

use super::chrome;
use super::page_context::{PageCache, PageContext};
use super::pages::Pages;
use super::picture::{ATLAS, PanelPicture};
use super::placement::{MARGIN, PanelPlacement};
use super::pointer::{self, Pointer};
use super::slider_edit::SliderEdit;
use super::trace::PanelTrace;
use crate::{canvas, theme};

/// No animation leaves more seconds than this between its frames.
const SLOWEST_ANIMATION: f64 = 0.1;

/// One person's panel.
pub struct Panel {
    context: Context,
    pages: Pages,
    cache: PageCache,
    pointer: Pointer,
    slider: SliderEdit,
    pub(super) trace: PanelTrace,
    /// The tab that the last pass was about.
    tab: Option<TabId>,
    /// `None` while the panel is put away.
    placement: Option<PanelPlacement>,
    /// When the widgets next have to be laid out, even if no event comes.
    due: f64,
    primitives: Arc<[ClippedPrimitive]>,
    glyphs: Log<ImageDelta>,
    platform_output: Option<PlatformOutput>,
}

impl Default for Panel {
    fn default() -> Self {
        let context = canvas::new_context(1.0);
        context.set_theme(egui::Theme::Dark);
        context.all_styles_mut(theme::style_widgets);
        // A press with an arm's-length ray takes its time.
        context.options_mut(|options| options.input_options.max_click_duration = 10.0);
        context.options_mut(|options| options.zoom_with_keyboard = false);
        let (pages, cache, pointer, slider, trace, tab, placement) = Default::default();
        let (due, primitives, glyphs, platform_output) = Default::default();
        Self {
            context,
            pages,
            cache,
            pointer,
            slider,
            trace,
            tab,
            placement,
            due,
            primitives,
            glyphs,
            platform_output,
        }
    }
}

impl Panel {
    /// Where the panel is, unless it is put away.
    pub fn placement(&self) -> Option<&PanelPlacement> {
        self.placement.as_ref()
    }

    /// Shows the panel at a place, or with `None` puts it away.
    pub fn place(&mut self, placement: Option<PanelPlacement>) {
        if placement.map(|it| it.height) != self.placement.map(|it| it.height) {
            self.invalidate();
        }
        if placement.is_none() && self.placement.is_some() {
            self.pointer.leave();
            self.stop_typing();
            self.platform_output.get_or_insert_default().ime = None;
        }
        self.placement = placement;
    }

    /// The width and the height, in points.
    pub fn size(&self) -> Vec2 {
        self.placement.map_or(Vec2::ZERO, |placement| vec2(self.pages.width(), placement.height))
    }

    /// How many metres of its screen's left a docked panel takes.
    pub fn margin(&self) -> f64 {
        let docked = self.placement.filter(|placement| placement.is_docked);
        docked.map_or(0.0, |it| (f64::from(self.size().x) + MARGIN) * it.quad.point_size)
    }

    /// Notes that what the panel shows may have changed.
    pub fn invalidate(&mut self) {
        self.due = f64::NEG_INFINITY;
    }

    /// How many seconds may pass from `now` before [`run`](Self::run) has anything to do.
    pub fn idle_seconds(&self, now: f64) -> f64 {
        match self.placement {
            None => f64::INFINITY,
            Some(_) if self.pointer.has_news() => 0.0,
            Some(_) => (self.due - now).max(0.0),
        }
    }

    /// Whether keys belong to a text field.
    pub fn is_typing(&self) -> bool {
        self.placement.is_some() && self.context.text_edit_focused()
    }

    /// Whether the arrow keys move through a scene's outline.
    pub fn wants_arrows(&self) -> bool {
        self.placement.is_some() && self.pages.shown() == PanelPage::Outline
    }

    /// Whether a list of choices has dropped down.
    pub fn has_open_list(&self) -> bool {
        self.placement.is_some() && egui::Popup::is_any_open(&self.context)
    }

    /// Takes the cursor from its text field, and closes any list.
    pub fn stop_typing(&mut self) {
        self.context.memory_mut(egui::Memory::stop_text_input);
        egui::Popup::close_all(&self.context);
        self.invalidate();
    }

    /// Queues a keyboard's event for the next [`run`](Self::run).
    pub fn send(&mut self, event: Event) {
        self.pointer.events.push(event);
    }

    /// Whether a ray meets its front.
    pub fn is_under(&self, ray: &Pose) -> bool {
        self.surface().is_some_and(|(quad, size)| {
            quad.faces(ray.position)
                && quad.hit(ray, glam::dvec2(size.x.into(), size.y.into())).is_some()
        })
    }

    /// Aims the mouse along a ray, and says whether the panel has it.
    pub fn aim(&mut self, ray: Option<&Pose>) -> bool {
        self.pointer.aim(self.surface(), ray, false)
    }

    /// Presses or releases the pointer where it is aimed.
    pub fn press(&mut self, is_down: bool) {
        self.pointer.press(is_down);
    }

    /// Moves what is under the pointer by so many points.
    pub fn scroll(&mut self, delta: Vec2) {
        self.pointer.scroll(delta);
    }

    /// Takes the pointing hand of a frame at time `t`, and says whether it is at work on the panel.
    /// One that is not `free` is busy with the drawing.
    pub fn follow_hand(&mut self, hand: &Hand, t: f64, is_free: bool) -> bool {
        let is_cancel = hand.cancel && !self.pointer.hand().cancel;
        let is_on_panel = self.pointer.follow_hand(self.surface(), hand, t, is_free);
        if is_on_panel && is_cancel {
            self.stop_typing();
        }
        is_on_panel
    }

    /// Lays the widgets out at `now`, with the events that have come, and says what they ask for.
    pub fn run(&mut self, view: View<'_>, now: f64) -> Vec<Command> {
        let Some(placement) = self.placement else { return Vec::new() };
        self.follow(view);
        let (area, shown) =
            (Rect::from_min_size(Pos2::ZERO, self.size()), view.workspace().document());
        let has_keys = self.pointer.is_ray && self.is_typing();
        self.pointer.keyboard.open_in(has_keys.then_some(area), shown);
        let events = self.pointer.take_events();
        let mut input =
            RawInput { screen_rect: Some(area), time: Some(now), events, ..canvas::raw_input() };
        input.viewports.entry(input.viewport_id).or_default().native_pixels_per_point =
            Some(placement.pixels_per_point);

        theme::choose(&self.context, view.workspace().figure().finish().theme);
        let mut cx = PageContext::new(view, self.slider.base(shown), &mut self.cache);
        let mut output = self.context.run_ui(input, |ui| {
            let keyboard = &self.pointer.keyboard;
            let above_keys = area.with_max_y(keyboard.top().unwrap_or(area.max.y));
            chrome::show(ui, [area, above_keys], &mut self.pages, &mut cx);
            keyboard.paint(ui.ctx(), self.pointer.spot);
        });
        let outputs = cx.outputs;
        let commands = self.slider.commands(outputs, shown, self.context.dragged_id().is_some());

        let delays = output.viewport_output.values().map(|it| it.repaint_delay.as_secs_f64());
        self.due = now + delays.fold(f64::INFINITY, f64::min);
        if !commands.is_empty() || has_keys != (self.pointer.is_ray && self.is_typing()) {
            self.invalidate();
        }
        self.trace.follow(&output.shapes, placement.quad);
        if self.due > now + SLOWEST_ANIMATION && !view.is_handling_files() {
            self.trace.rest(self.pointer.clicks);
        }
        self.platform_output
            .get_or_insert_default()
            .append(std::mem::take(&mut output.platform_output));
        self.keep(std::mem::take(&mut output.shapes), &mut output.textures_delta);
        commands
    }

    /// What the passes since the last call want of the window system: the clipboard, and the input method.
    pub fn take_platform_output(&mut self) -> Option<PlatformOutput> {
        self.platform_output.take()
    }

    /// What the last pass painted.
    pub fn picture(&self) -> PanelPicture {
        PanelPicture {
            placement: self.placement,
            size: self.size(),
            ray: self.ray(),
            primitives: self.primitives.clone(),
            glyphs: self.glyphs.clone(),
            context: self.tab.map(|_| self.context.clone()),
        }
    }

    fn ray(&self) -> Option<(Pose, RoomPoint)> {
        let spot = self.pointer.spot.filter(|_| self.pointer.is_ray)?;
        Some((self.pointer.hand().pose?, pointer::to_room(self.placement?.quad, spot)))
    }

    fn surface(&self) -> Option<(Quad, Vec2)> {
        Some((self.placement?.quad, self.size()))
    }

    /// Catches up with the viewer. Whatever was half done in one tab must not reach another.
    fn follow(&mut self, view: View<'_>) {
        if self.tab.replace(view.tab()).is_some_and(|before| before != view.tab()) {
            self.slider = SliderEdit::default();
            self.context.stop_dragging();
            self.pointer.cancel_press();
            self.stop_typing();
            self.pages.change_document();
        }
        self.cache.follow(view);
        self.pages.follow(view);
    }

    fn keep(&mut self, shapes: Vec<ClippedShape>, textures: &mut TexturesDelta) {
        let mut primitives = self.context.tessellate(shapes, self.context.pixels_per_point());
        for painted in &mut primitives {
            if let Primitive::Mesh(mesh) = &mut painted.primitive {
                mesh.texture_id = ATLAS;
            }
        }
        self.primitives = primitives.into();
        for change in textures.set.get(&TextureId::default()).into_iter().flatten() {
            self.glyphs.push(change.clone(), 4 * change.image.width() * change.image.height());
        }
        textures.clear();
    }
}
