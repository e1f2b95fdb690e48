//! Instructions and questions: a text and some buttons on a plane in the room.

use glam::{DVec2, DVec3};
use skein_space::{Home, Pose, Quad};

use crate::design::QuestionnaireItem;
use crate::paging::LINE;

/// The angle that one of a card's points spans at the eyes.
const POINT_ANGLE: f64 = 0.00105;
const BUTTON: f64 = 44.0;
const GAP: f64 = 4.0;
/// The height that the title takes, with the space above and below the text.
const HEADING: f64 = 52.0;

/// A card. It is laid out in points, to the right and down from its top left corner.
#[derive(Clone, Debug, PartialEq)]
pub struct StudyCard {
    /// The heading.
    pub title: String,
    /// The body text.
    pub text: String,
    /// The buttons' labels. A single button is pressed wherever the hand points.
    pub buttons: Vec<String>,
    /// The labels of a scale's ends. With these the buttons are a row, and else a column.
    pub ends: Option<[String; 2]>,
    /// How many buttons of a column make a row instead, as the keys of a typed answer do.
    pub(crate) columns: usize,
    /// The button that `select` would press. A question starts with none, so as to suggest none.
    pub highlight: Option<usize>,
    /// Where the hand's ray meets it.
    pub cursor: Option<DVec2>,
    /// The button that the ray was last on. The ray takes the highlight only by coming to another.
    pointed: Option<usize>,
}

impl StudyCard {
    /// The card's size in points.
    pub const SIZE: DVec2 = DVec2::new(840.0, 560.0);
    /// The space inside its border, in points.
    pub const MARGIN: f64 = 32.0;

    pub(crate) fn message(title: &str, text: &str, button: Option<&str>) -> Self {
        Self {
            title: title.into(),
            text: text.into(),
            buttons: button.into_iter().map(Into::into).collect(),
            ends: None,
            columns: 1,
            highlight: button.map(|_| 0),
            cursor: None,
            pointed: None,
        }
    }

    pub(crate) fn question(title: &str, question: &QuestionnaireItem) -> Self {
        let (buttons, columns) = match question.entry {
            Some(entry) if question.answers.is_empty() => entry.keys(),
            _ => (question.answers.iter().map(|(label, _)| label.clone()).collect(), 1),
        };
        Self {
            highlight: (buttons.len() == 1).then_some(0),
            buttons,
            columns,
            ends: question.ends.clone(),
            ..Self::message(title, &question.text, None)
        }
    }

    /// How many lines of text fit above its buttons.
    pub(crate) fn lines(&self) -> usize {
        ((self.button(0)[0].y - Self::MARGIN - HEADING) / LINE) as usize
    }

    /// The plane of a card at `home`.
    pub fn quad(home: &Home) -> Quad {
        let point_size = (home.distance * POINT_ANGLE).min((home.size / Self::SIZE).min_element());
        let corner = (Self::SIZE * DVec2::new(-0.5, 0.5) * point_size).extend(0.0);
        Quad { corner: home.centre * Pose::at(corner), point_size }
    }

    /// A button's top left corner and its size.
    pub fn button(&self, index: usize) -> [DVec2; 2] {
        let (index, count) = (index as f64, self.buttons.len() as f64);
        let width = Self::SIZE.x - 2.0 * Self::MARGIN;
        if self.ends.is_some() {
            let step = (width + GAP) / count;
            let corner = DVec2::new(Self::MARGIN + index * step, Self::SIZE.y / 2.0);
            [corner, DVec2::new(step - GAP, 1.5 * BUTTON)]
        } else {
            let columns = self.columns as f64;
            let (row, rows) = ((index / columns).floor(), (count / columns).ceil());
            let top = Self::SIZE.y - Self::MARGIN - (rows - row) * (BUTTON + GAP) + GAP;
            // A short last row has wider buttons.
            let step = (width + GAP) / columns.min(count - row * columns).max(1.0);
            [DVec2::new(Self::MARGIN + index % columns * step, top), DVec2::new(step - GAP, BUTTON)]
        }
    }

    /// The middle of a button, in the room.
    pub(crate) fn button_centre(&self, index: usize, home: &Home) -> DVec3 {
        let [top_left, size] = self.button(index);
        Self::quad(home).to_room(top_left + size / 2.0).0
    }

    /// Lets the cursor and the highlight follow a hand.
    pub(crate) fn aim(&mut self, hand: Option<Pose>, home: &Home) {
        let is_in = |at: DVec2, size| at.cmpge(DVec2::ZERO).all() && at.cmple(size).all();
        self.cursor = hand.and_then(|hand| Self::quad(home).hit(&hand, Self::SIZE));
        let pointed = (0..self.buttons.len()).find(|&index| {
            let [corner, size] = self.button(index);
            self.cursor.is_some_and(|at| is_in(at - corner + GAP / 2.0, size + GAP))
        });
        if std::mem::replace(&mut self.pointed, pointed) != pointed && self.buttons.len() > 1 {
            self.highlight = pointed;
        }
    }

    /// Moves the highlight by some buttons, from the middle if there is none yet.
    pub(crate) fn step(&mut self, by: i32) {
        let Some(last) = self.buttons.len().checked_sub(1) else { return };
        let moved = |index: usize| index.saturating_add_signed(by as isize).min(last);
        self.highlight = Some(self.highlight.map_or(last / 2, moved));
    }
}
