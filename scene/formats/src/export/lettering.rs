//! The labels and the legend of a flat picture.

use glam::{DVec2, Vec2};
use skein_fonts::{Face, Line};
use skein_scene::Color;
use skein_space::RoomPoint;
use skein_view::figure::{Inks, LegendCard, LegendPiece, Sheet};
use skein_view::labels::{Area, Label, LabelRequest, LabelRule, Labeller, Page};

use super::camera::View;
use super::marks::{Anchor, Mark};
use super::scene::Scene;

/// How far a text's baseline is below its middle, as a share of its size.
const BASELINE: f32 = 0.35;

/// Adds marks in the points of a [`Sheet`].
struct Lettering<'a> {
    marks: &'a mut Vec<(Mark, Color)>,
    face: Face,
    /// The marks' units in a point.
    scale: DVec2,
}

/// Adds the labels, and over them the legend.
pub fn add(scene: &Scene<'_>, view: &View, marks: &mut Vec<(Mark, Color)>) {
    let (Scene { document, figure, .. }, placement) = (scene, view.placement);
    let sheet = Sheet::of(document, figure, view.screen.size(), view.has_legend);
    let scale = DVec2::from(view.size.map(f64::from)) / sheet.size.as_dvec2();
    let face = Face::chosen(document.lens().look.font.as_deref());
    let (mut lettering, finish) = (Lettering { marks, face, scale }, figure.finish());
    if let Some(rule) = LabelRule::for_picture(document, figure) {
        let point_size = view.screen.size().x / f64::from(sheet.size.x);
        let page = Page::new(&view.screen, RoomPoint(view.eye.pose.position), point_size);
        let (favoured, taken) = ([].into(), Vec::from_iter(sheet.legend.iter().map(|it| it.1)));
        let request = LabelRequest { document, figure, placement, page, rule, favoured, taken };
        let halo = finish.has_halos.then_some(scene.background.with_alpha(Label::HALO_OPACITY));
        let mut labels = Labeller::default().picture(&request);
        labels.sort_by(|left, right| right.depth.total_cmp(&left.depth));
        labels.into_iter().for_each(|label| lettering.label(label, finish.theme.inks(), halo));
    }
    if let Some((card, area)) = &sheet.legend {
        let inks = finish.theme.inks();
        lettering.plate(*area, 7.0, inks.border);
        lettering.plate(Area { min: area.min + 1.0, max: area.max - 1.0 }, 6.0, inks.paper);
        card.pieces.iter().for_each(|(piece, color)| lettering.piece(piece, area.min, *color));
    }
}

impl Lettering<'_> {
    fn place(&self, point: Vec2) -> DVec2 {
        point.as_dvec2() * self.scale
    }

    fn length(&self, points: f32) -> f64 {
        f64::from(points) * self.scale.y
    }

    fn plate(&mut self, area: Area, rounding: f32, color: Color) {
        let corners = [area.min, area.max].map(|corner| self.place(corner));
        self.marks.push((Mark::Plate(corners, self.length(rounding)), color));
    }

    fn text(&mut self, middle: Vec2, anchor: Anchor, size: f32, text: String, color: Color) {
        let baseline = self.place(middle + Vec2::Y * BASELINE * size);
        self.marks.push((Mark::Text(baseline, anchor, self.length(size), text), color));
    }

    fn label(&mut self, label: Label, inks: Inks, halo: Option<Color>) {
        let plate = label.plate(Line::of(&label.text, &self.face).width() * label.font_size);
        if let Some([start, end]) = label.leader {
            let ends = [start, end.clamp(plate.min, plate.max)].map(|end| self.place(end));
            for (width, color) in
                halo.map(|halo| (2.5, halo)).into_iter().chain([(1.0, inks.quiet)])
            {
                self.marks.push((Mark::Stroke(ends, self.length(width)), color));
            }
        }
        halo.into_iter().for_each(|halo| self.plate(plate, Label::ROUNDING, halo));
        self.text(plate.centre(), Anchor::Middle, label.font_size, label.text, inks.text);
    }

    fn piece(&mut self, piece: &LegendPiece, corner: Vec2, color: Color) {
        let mark = match *piece {
            LegendPiece::Text { at, is_flush_right, width, ref text } => {
                let anchor = if is_flush_right { Anchor::End } else { Anchor::Start };
                let text = self.cut(text, width / LegendCard::FONT_SIZE);
                return self.text(corner + at, anchor, LegendCard::FONT_SIZE, text, color);
            }
            LegendPiece::Disc(centre, radius) => {
                Mark::Disc(self.place(corner + centre), self.length(radius))
            }
            LegendPiece::Polygon(ref corners) => {
                Mark::Polygon(corners.iter().map(|&it| self.place(corner + it)).collect())
            }
            LegendPiece::Bar(from, to) => {
                Mark::Plate([from, to].map(|it| self.place(corner + it)), 0.0)
            }
        };
        self.marks.push((mark, color));
    }

    /// As much of a text as is at most so many times its size wide.
    fn cut(&self, text: &str, width: f32) -> String {
        let shorter = text.char_indices().rev().map(|(end, _)| format!("{}…", &text[..end]));
        let mut tries = [text.to_owned()].into_iter().chain(shorter);
        tries.find(|it| Line::of(it, &self.face).width() <= width).unwrap_or_default()
    }
}
