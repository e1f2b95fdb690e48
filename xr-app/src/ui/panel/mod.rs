//! The panel: one set of `egui` widgets, docked in a window, on a wall, or held in the other hand.
//!
//! It needs no GPU, so a recording of bare hands can work it with no display. It only reads a
//! session. What it wants done leaves as [`Effect`]s, and reaches the session as recorded commands.

mod chrome;
mod errand;
mod export;
mod keyboard;
mod pages;
mod place;
mod preferences;
mod sheet;
mod transcript;
mod widgets;

use std::path::PathBuf;

use egui::epaint::{ImageDelta, Primitive};
use egui::{
    ClippedPrimitive, Context, Event, Pos2, RawInput, Rect, TextureId, TextureOptions,
    TexturesDelta, Vec2, vec2,
};
use skein_interact::Command;
use skein_scene::Edit;

pub use self::chrome::Tab;
use self::keyboard::Keyboard;
pub use self::pages::Page;
use self::pages::Pages;
use self::place::Pointing;
pub use self::place::{Dock, Place};
pub use self::preferences::Preferences;
pub use self::sheet::Effect;
use self::sheet::{Memo, Sheet};
use self::transcript::Transcript;
use super::theme;
use crate::session::Session;

/// In points, unless a page asks for more.
pub const WIDTH: f32 = 340.0;
/// The panel's glyphs, beside those of the HUD, which has another context.
const ATLAS: TextureId = TextureId::User(0);
/// No animation leaves more seconds than this between its frames.
const SLOWEST_ANIMATION: f64 = 0.1;

/// What the panel is about.
pub struct Subject<'a> {
    pub session: &'a Session,
    /// Differs for each document.
    pub key: (usize, u32),
    pub tabs: Vec<Tab>,
    /// Seconds, on any clock.
    pub now: f64,
}

pub struct Panel {
    pub preferences: Preferences,
    /// Whether the display would show it. If not, it stays away.
    pub is_usable: bool,
    context: Context,
    pages: Pages,
    memo: Memo,
    keyboard: Keyboard,
    pointing: Pointing,
    transcript: Transcript,
    /// `None` while it is put away.
    place: Option<Place>,
    events: Vec<Event>,
    /// When it next has to be laid out, even if nothing happens.
    due: f64,
    /// The edit that a slider is showing, to be made when that is let go.
    tried: Option<(&'static str, Edit)>,
    primitives: Vec<ClippedPrimitive>,
    textures: TexturesDelta,
}

impl Panel {
    /// In a replay it starts from the defaults, keeps nothing, and writes over no file.
    pub fn new(is_replay: bool) -> Self {
        let context = super::new_context(1.0);
        context.set_theme(egui::Theme::Dark);
        context.all_styles_mut(theme::style_widgets);
        // A press with an arm's-length ray takes its time.
        context.options_mut(|options| options.input_options.max_click_duration = 10.0);
        context.options_mut(|options| options.zoom_with_keyboard = false);
        Self {
            preferences: if is_replay { Preferences::default() } else { Preferences::load() },
            is_usable: true,
            context,
            pages: Pages::new(is_replay),
            memo: Memo::default(),
            keyboard: Keyboard::default(),
            pointing: Pointing::default(),
            transcript: Transcript::default(),
            place: None,
            events: Vec::new(),
            due: f64::INFINITY,
            tried: None,
            primitives: Vec::new(),
            textures: TexturesDelta::default(),
        }
    }

    /// Where it is, unless it is put away.
    pub fn place(&self) -> Option<&Place> {
        self.place.as_ref()
    }

    /// Shows it at a place, or with `None` puts it away.
    pub fn put(&mut self, place: Option<Place>) {
        let place = place.filter(|_| self.is_usable);
        if place.map(|it| it.height) != self.place.map(|it| it.height) {
            self.touch();
        }
        if place.is_none() && self.place.is_some() {
            self.leave();
            self.stop_typing();
        }
        self.place = place;
    }

    /// Its width and height, in points.
    pub fn size(&self) -> Vec2 {
        self.place.map_or(Vec2::ZERO, |place| vec2(self.pages.current.width(), place.height))
    }

    /// Notes that what it shows may have changed.
    pub fn touch(&mut self) {
        self.due = f64::NEG_INFINITY;
    }

    /// Whether [`run`](Self::run) has anything to do.
    pub fn is_due(&self, now: f64) -> bool {
        self.is_working() || self.place.is_some() && now >= self.due
    }

    /// How many seconds may pass before it is due.
    pub fn patience(&self, now: f64) -> f64 {
        if self.place.is_some() { (self.due - now).max(0.0) } else { f64::INFINITY }
    }

    /// Whether it is reading or writing a file.
    pub fn is_working(&self) -> bool {
        self.pages.files.is_working()
    }

    /// Whether keys belong to a text field.
    pub fn is_typing(&self) -> bool {
        self.place.is_some() && self.context.text_edit_focused()
    }

    /// Whether the arrow keys move through a scene's outline.
    pub fn wants_arrows(&self) -> bool {
        self.place.is_some() && self.pages.current == Page::Outline
    }

    /// Whether a list of choices has dropped down.
    pub fn has_open_list(&self) -> bool {
        self.place.is_some() && egui::Popup::is_any_open(&self.context)
    }

    pub fn stop_typing(&mut self) {
        self.context.memory_mut(egui::Memory::stop_text_input);
        egui::Popup::close_all(&self.context);
        self.touch();
    }

    /// Queues an event for the next [`run`](Self::run).
    pub fn send(&mut self, event: Event) {
        self.events.push(event);
        self.touch();
    }

    /// Turns to a page, with the cursor in its first field if that is what it is for.
    pub fn turn_to(&mut self, page: Page) {
        self.pages.turn_to(page);
        self.touch();
    }

    /// Starts to open a file. A table is first shown, so that its columns can be chosen.
    pub fn open(&mut self, path: PathBuf) {
        self.pages.files.open(path);
    }

    /// Lays the widgets out, with the events that have come, and says what they ask for.
    pub fn run(&mut self, subject: &Subject<'_>) -> Vec<Effect> {
        let Subject { session, key, ref tabs, now } = *subject;
        let size = self.size();
        self.memo.keep_for((key, session.workspace().editor().revision()));
        let mut sheet = Sheet::new(session, &mut self.preferences, &mut self.memo);
        self.pages.poll(&mut sheet);
        let Some(place) = self.place else { return sheet.effects };

        let area = Rect::from_min_size(Pos2::ZERO, size);
        let keys = (self.pointing.is_ray && self.context.text_edit_focused()).then_some(area);
        self.keyboard.open_in(keys, sheet.document);
        let mut input = RawInput {
            screen_rect: Some(area),
            max_texture_side: Some(4096),
            time: Some(now),
            events: std::mem::take(&mut self.events),
            ..RawInput::default()
        };
        input.viewports.entry(input.viewport_id).or_default().native_pixels_per_point =
            Some(place.pixels_per_point);
        let mut output = self.context.run_ui(input, |ui| {
            let above_keys = area.with_max_y(self.keyboard.top().unwrap_or(area.max.y));
            chrome::show(ui, [area, above_keys], tabs, &mut self.pages, &mut sheet);
            self.keyboard.paint(ui.ctx(), self.pointing.spot);
        });
        let mut effects = sheet.effects;

        let delays = output.viewport_output.values().map(|it| it.repaint_delay.as_secs_f64());
        self.due = now + delays.fold(f64::INFINITY, f64::min);
        if size != self.size() || keys.is_some() != (self.pointing.is_ray && self.is_typing()) {
            self.touch();
        }
        for command in std::mem::take(&mut output.platform_output.commands) {
            if let egui::OutputCommand::CopyText(text) = command {
                effects.push(Effect::CopyText(text));
            }
        }
        self.transcript.follow(&output.shapes, &place);
        self.keep(std::mem::take(&mut output.shapes), &mut output.textures_delta);
        let effects = self.hold_back(effects);
        if effects.is_empty() && self.due > now + SLOWEST_ANIMATION && !self.is_working() {
            self.transcript.rest();
        }
        effects
    }

    /// What it last painted, for a scene.
    pub fn painted(&self) -> Option<skein_render::Panel> {
        let Place { corner, point_size, .. } = self.place?;
        let primitives = self.primitives.clone();
        Some(skein_render::Panel { corner, point_size, is_occluded: false, primitives })
    }

    /// The changes to its glyphs since this was last called, or all of them for a new renderer.
    pub fn take_textures(&mut self, is_first: bool) -> TexturesDelta {
        if is_first && !self.primitives.is_empty() {
            let image = self.context.fonts(|fonts| fonts.image());
            self.textures.clear();
            self.textures.push(ATLAS, ImageDelta::full(image, TextureOptions::LINEAR));
        }
        std::mem::take(&mut self.textures)
    }

    fn keep(&mut self, shapes: Vec<egui::epaint::ClippedShape>, textures: &mut TexturesDelta) {
        self.primitives = self.context.tessellate(shapes, self.context.pixels_per_point());
        for painted in &mut self.primitives {
            if let Primitive::Mesh(mesh) = &mut painted.primitive {
                mesh.texture_id = ATLAS;
            }
        }
        for change in textures.set.get(&TextureId::default()).into_iter().flatten() {
            self.textures.push(ATLAS, change.clone());
        }
        textures.clear();
    }

    /// Makes a whole drag of a slider one undo step: until it ends, its edits are only shown.
    fn hold_back(&mut self, effects: Vec<Effect>) -> Vec<Effect> {
        let is_dragging = self.context.dragged_id().is_some();
        let make =
            |(label, edit): (&str, _)| Effect::Command(Command::Edit { label: label.into(), edit });
        let mut passed = Vec::new();
        for effect in effects {
            let Effect::Edit(label, edit) = effect else {
                passed.push(effect);
                continue;
            };
            passed.extend(self.tried.take().filter(|tried| tried.0 != label).map(make));
            passed.extend(is_dragging.then(|| Effect::Command(Command::Try(edit.clone()))));
            self.tried = Some((label, edit));
        }
        if let Some(tried) = self.tried.take_if(|_| !is_dragging) {
            passed.insert(0, make(tried));
        }
        passed
    }
}

impl Drop for Panel {
    fn drop(&mut self) {
        self.textures.clear();
    }
}
