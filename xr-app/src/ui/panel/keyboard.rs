//! A keyboard for the ray, which takes the foot of the panel while a text field has the cursor.

use egui::{
    Align2, Context, Event, FontId, Id, Key, LayerId, Modifiers, Order, Pos2, Rect, pos2, vec2,
};

use crate::ui::theme;

/// Without and with shift.
const ROWS: [[&str; 2]; 4] = [
    ["1234567890", "!@#%&*()+\""],
    ["qwertyuiop", "QWERTYUIOP"],
    ["asdfghjkl-", "ASDFGHJKL_"],
    ["zxcvbnm,.=", "ZXCVBNM/<>"],
];
/// The last row, with each key's width in letters.
const CONTROLS: [(Cap, f32); 4] =
    [(Cap::Shift, 2.0), (Cap::Letter(' '), 4.0), (Cap::Erase, 2.0), (Cap::Enter, 2.0)];
const ROW: f32 = 36.0;
const PADDING: f32 = 7.0;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Cap {
    Letter(char),
    Shift,
    Erase,
    Enter,
}

#[derive(Debug, Default)]
pub struct Keyboard {
    /// `None` while it is closed.
    area: Option<Rect>,
    is_shifted: bool,
}

impl Keyboard {
    /// Opens it at the foot of a panel, or with `None` closes it.
    pub fn open_in(&mut self, panel: Option<Rect>) {
        let height = ROW * (ROWS.len() + 1) as f32 + 2.0 * PADDING;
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
        match cap {
            Some(Cap::Letter(letter)) => vec![Event::Text(letter.into())],
            Some(Cap::Erase) => stroke(Key::Backspace),
            Some(Cap::Enter) => stroke(Key::Enter),
            Some(Cap::Shift) | None => Vec::new(),
        }
    }

    pub fn paint(&self, context: &Context, pointer: Option<Pos2>) {
        let Some(area) = self.area else { return };
        let painter = context.layer_painter(LayerId::new(Order::Tooltip, Id::unique("keyboard")));
        painter.rect_filled(area.shrink(1.0), 9.0, theme::WELL);
        for (cap, rect) in self.caps() {
            let is_lit =
                pointer.is_some_and(|it| rect.contains(it)) || cap == Cap::Shift && self.is_shifted;
            painter.rect_filled(
                rect.shrink(2.0),
                5.0,
                if is_lit { theme::ACCENT } else { theme::RAISED },
            );
            let (text, size) = match cap {
                Cap::Letter(' ') => ("Space".into(), 13.0),
                Cap::Letter(letter) => (letter.to_string(), 17.0),
                control => (format!("{control:?}"), 13.0),
            };
            let font = FontId::proportional(size);
            painter.text(rect.center(), Align2::CENTER_CENTER, text, font, theme::TEXT);
        }
    }

    fn caps(&self) -> Vec<(Cap, Rect)> {
        let Some(area) = self.area.map(|area| area.shrink(PADDING)) else { return Vec::new() };
        let letters = |row: &str| row.chars().map(|it| (Cap::Letter(it), 1.0)).collect::<Vec<_>>();
        let rows = ROWS.iter().map(|row| letters(row[usize::from(self.is_shifted)]));
        let mut caps = Vec::new();
        for (index, row) in (0_u8..).zip(rows.chain([CONTROLS.into()])) {
            let mut corner = pos2(area.left(), area.top() + ROW * f32::from(index));
            for (cap, width) in row {
                let rect = Rect::from_min_size(corner, vec2(width * area.width() / 10.0, ROW));
                caps.push((cap, rect));
                corner = rect.right_top();
            }
        }
        caps
    }
}
