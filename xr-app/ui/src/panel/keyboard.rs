//! A keyboard for the ray, which takes the foot of the panel while a text field has the cursor.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::iter::repeat;

use egui::{
    Align2, Context, Event, FontId, Id, Key, LayerId, Modifiers, Order, Pos2, Rect, pos2, vec2,
};
use skein_scene::Document;
use skein_view::explore;

use crate::theme;

/// The first layer's keys, without and with shift.
const PLAIN: [&str; 2] =
    ["1234567890qwertyuiopasdfghjkl-zxcvbnm,.=", "!@#%&*()+\"QWERTYUIOPASDFGHJKL_ZXCVBNM/<>"];
/// The layers that follow those of the graph's own letters.
const FURTHER: [&str; 4] = [
    "àáâãäåæçčèéêëěìíîïłñòóôõöøœřšßùúûüýžğışő",
    ":;'?[]{}|\\~^$`€£¥°±×÷µ²³≤≥≠–—…«»¿¡§·",
    "αβγδεζηθικλμνξοπρσςτυφχψωάέήίόύώ",
    "абвгдеёжзийклмнопрстуфхцчшщъыьэюяєіїґ",
];
const COLUMNS: usize = 10;
const KEYS: usize = 4 * COLUMNS;
/// So many of the graph's commonest letters get a key.
const MAX_OWN: usize = 5 * KEYS;
/// The last row, with each key's width in letters.
const CONTROLS: [(Cap, f32); 5] = [
    (Cap::Shift, 1.8),
    (Cap::More, 1.8),
    (Cap::Letter(' '), 2.8),
    (Cap::Erase, 1.8),
    (Cap::Enter, 1.8),
];
const ROW: f32 = 36.0;
const PADDING: f32 = 7.0;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Cap {
    Letter(char),
    Shift,
    More,
    Erase,
    Enter,
}

#[derive(Debug, Default)]
pub struct Keyboard {
    /// `None` while it is closed.
    area: Option<Rect>,
    is_shifted: bool,
    /// The keys that More goes through, and how often it has been pressed.
    layers: Vec<Vec<char>>,
    layer: usize,
}

/// The letters beyond ASCII that a graph's vertices are called by, in the order of their codes.
fn own_letters(document: &Document) -> Vec<char> {
    let mut counts = BTreeMap::<char, usize>::new();
    for title in document.vertices().map(|id| explore::title(document, id)) {
        let letters = title.chars().filter(|it| !it.is_ascii() && it.is_alphanumeric());
        letters
            .flat_map(|it| it.to_lowercase().next())
            .for_each(|it| *counts.entry(it).or_default() += 1);
    }
    let mut letters: Vec<_> = counts.keys().copied().collect();
    letters.sort_by_key(|letter| Reverse(counts[letter]));
    letters.truncate(MAX_OWN);
    letters.sort_unstable();
    letters
}

impl Keyboard {
    /// Opens it at the foot of a panel, for typing about a `document`, or with `None` closes it.
    pub fn open_in(&mut self, panel: Option<Rect>, document: &Document) {
        if panel.is_some() && self.area.is_none() {
            let further = FURTHER.map(|layer| layer.chars().collect());
            let own = own_letters(document);
            (self.layers, self.layer) =
                (own.chunks(KEYS).map(Vec::from).chain(further).collect(), 0);
        }
        let height = ROW * (KEYS / COLUMNS + 1) as f32 + 2.0 * PADDING;
        self.area = panel.map(|panel| panel.with_min_y(panel.max.y - height));
    }

    pub fn top(&self) -> Option<f32> {
        self.area.map(|area| area.top())
    }

    pub fn covers(&self, point: Pos2) -> bool {
        self.area.is_some_and(|area| area.contains(point))
    }

    /// What a press at this point types. Shift holds for one letter.
    pub fn press(&mut self, point: Pos2) -> Vec<Event> {
        let stroke = |key| {
            let modifiers = Modifiers::NONE;
            let event =
                |pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers };
            vec![event(true), event(false)]
        };
        let cap = self.caps().into_iter().find(|(_, rect)| rect.contains(point)).map(|key| key.0);
        self.is_shifted = cap == Some(Cap::Shift) && !self.is_shifted;
        self.layer = (self.layer + usize::from(cap == Some(Cap::More))) % (self.layers.len() + 1);
        match cap {
            Some(Cap::Letter(letter)) => vec![Event::Text(letter.into())],
            Some(Cap::Erase) => stroke(Key::Backspace),
            Some(Cap::Enter) => stroke(Key::Enter),
            Some(Cap::Shift | Cap::More) | None => Vec::new(),
        }
    }

    pub fn paint(&self, context: &Context, pointer: Option<Pos2>) {
        let colors = theme::of(context);
        let Some(area) = self.area else { return };
        let painter = context.layer_painter(LayerId::new(Order::Tooltip, Id::unique("keyboard")));
        painter.rect_filled(area.shrink(1.0), 9.0, colors.well);
        for (cap, rect) in self.caps() {
            let is_lit =
                pointer.is_some_and(|it| rect.contains(it)) || cap == Cap::Shift && self.is_shifted;
            painter.rect_filled(
                rect.shrink(2.0),
                5.0,
                if is_lit { colors.accent } else { colors.raised },
            );
            let (text, size) = match cap {
                Cap::Letter(' ') => ("Space".into(), 13.0),
                Cap::Letter(letter) => (letter.to_string(), 17.0),
                control => (format!("{control:?}"), 13.0),
            };
            let font = FontId::proportional(size);
            painter.text(rect.center(), Align2::CENTER_CENTER, text, font, colors.text);
        }
    }

    fn caps(&self) -> Vec<(Cap, Rect)> {
        let Some(area) = self.area.map(|area| area.shrink(PADDING)) else { return Vec::new() };
        let capital = |letter: char| match letter.to_uppercase().collect::<Vec<_>>()[..] {
            [capital] if self.is_shifted => capital,
            _ => letter,
        };
        let letters: Vec<_> = match self.layer.checked_sub(1) {
            Some(layer) => self.layers[layer].iter().copied().map(capital).collect(),
            None => PLAIN[usize::from(self.is_shifted)].chars().collect(),
        };
        let keys = |row: &[char]| row.iter().map(|&it| (Cap::Letter(it), 1.0)).collect::<Vec<_>>();
        let rows = letters.chunks(COLUMNS).map(keys).chain(repeat(Vec::new())).take(KEYS / COLUMNS);
        let mut caps = Vec::new();
        for (index, row) in (0_u8..).zip(rows.chain([CONTROLS.into()])) {
            let mut corner = pos2(area.left(), area.top() + ROW * f32::from(index));
            for (cap, width) in row {
                let rect =
                    Rect::from_min_size(corner, vec2(width * area.width() / COLUMNS as f32, ROW));
                caps.push((cap, rect));
                corner = rect.right_top();
            }
        }
        caps
    }
}
