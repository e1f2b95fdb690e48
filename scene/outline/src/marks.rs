//! A diagram as strokes, fills and text, which an SVG file and the editor's panel paint alike.

use glam::{DVec2, dvec2};

use crate::cascade::Cascade;
use crate::diagram::{Arrow, Diagram, Glyph, Rect, Shape};
use crate::graph::{NodeId, Port, Role, SceneGraph};
use crate::icons::{ICON_SIZE, Icon};

/// Red, green and blue, in sRGB.
pub type Rgb = [u8; 3];

/// The background that the marks' colours are meant for.
pub const BACKGROUND: Rgb = [16, 20, 30];
const FILL: Rgb = [34, 42, 60];
const SELECTED: Rgb = [64, 104, 196];
const LINE: Rgb = [92, 106, 134];
const TEXT: Rgb = [232, 237, 247];
const DIM_TEXT: Rgb = [184, 196, 220];
const USE: Rgb = [86, 200, 233];
const ROUTE: Rgb = [240, 170, 60];
const FIRING: Rgb = [255, 122, 217];

const CURVE_STEPS: u32 = 20;
/// More arrows than this have no labels.
const MAX_LABELLED_ARROWS: usize = 16;
/// The lines of a bundle's label, each of which names a route.
const MAX_LABEL_LINES: usize = 3;
/// How many numbers of a value a label has room for.
const MAX_LABEL_NUMBERS: usize = 4;
const LABEL_SIZE: f64 = 10.5;
const NAME_SIZE: f64 = 12.0;
const TYPE_SIZE: f64 = 10.0;
const ICON_MARGIN: f64 = 6.0;
/// A letter's width in its own height, about, in any sans-serif font.
const LETTER_WIDTH: f64 = 0.56;

/// One thing to paint. Later ones lie over earlier ones.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs, reason = "each variant describes its fields")]
pub enum Mark {
    /// A filled rectangle with round corners and an outline.
    Box { rect: Rect, radius: f64, fill: Rgb, outline: Rgb },
    /// A filled triangle with an outline.
    Triangle { corners: [DVec2; 3], fill: Rgb, outline: Rgb },
    /// A line through points.
    Path { points: Vec<DVec2>, width: f64, color: Rgb, is_dashed: bool },
    /// One line of text, centred `at` a point.
    Text { at: DVec2, text: String, size: f64, color: Rgb },
}

impl Mark {
    /// The rectangle that it takes, as far as that can be told without a font.
    pub fn bounds(&self) -> Rect {
        let around = |points: &[DVec2]| {
            points.iter().map(|&at| Rect { min: at, max: at }).reduce(Rect::union)
        };
        match self {
            Self::Box { rect, .. } => *rect,
            Self::Triangle { corners, .. } => around(corners).unwrap_or_default(),
            Self::Path { points, .. } => around(points).unwrap_or_default(),
            Self::Text { at, text, size, .. } => {
                let half = dvec2(LETTER_WIDTH * text.chars().count() as f64, 1.25) * *size / 2.0;
                Rect { min: *at - half, max: *at + half }
            }
        }
    }
}

impl Diagram {
    /// The diagram's marks, in the order of painting. No arrow lies over any text. The routes that
    /// fire in a `cascade` stand out, with their values.
    pub fn marks(&self, scene: &SceneGraph, cascade: Option<&Cascade>) -> Vec<Mark> {
        let mut marks = Vec::new();
        for glyph in &self.glyphs {
            if let Some(parent) = glyph.parent {
                let points = vec![self.glyphs[parent].rect.bottom(), glyph.rect.top()];
                marks.push(Mark::Path { points, width: 1.0, color: LINE, is_dashed: false });
            }
            if let Glyph { shape: Shape::Triangle, rect, .. } = glyph {
                let corners = [rect.top(), rect.max, rect.max.with_x(rect.min.x)];
                marks.push(Mark::Triangle { corners, fill: FILL, outline: LINE });
            }
        }
        let mut labels = Vec::new();
        for arrow in &self.arrows {
            let firing = cascade.filter(|it| arrow.routes.iter().any(|at| it.firing.contains(at)));
            let color = if firing.is_some() {
                FIRING
            } else if arrow.routes.is_empty() {
                USE
            } else {
                ROUTE
            };
            let (points, width) =
                (self.curve(arrow), 1.2 + 0.5 * (arrow.count as f64).log2().min(6.0));
            let (tip, back) = (
                points[points.len() - 1],
                (points[points.len() - 2] - points[points.len() - 1]).normalize_or_zero(),
            );
            let corners =
                [tip, tip + back * 9.0 + back.perp() * 3.5, tip + back * 9.0 - back.perp() * 3.5];
            if self.arrows.len() <= MAX_LABELLED_ARROWS {
                self.label(
                    self.captions(scene, arrow, firing),
                    points[points.len() / 2],
                    color,
                    &mut labels,
                );
            }
            marks.push(Mark::Path { points, width, color, is_dashed: arrow.routes.is_empty() });
            marks.push(Mark::Triangle { corners, fill: color, outline: color });
        }
        for glyph in &self.glyphs {
            self.paint_face(scene, glyph, &mut marks);
        }
        marks.append(&mut labels);
        marks
    }

    /// The node that a click at a point goes to, and the glyph that is there unless it is an arrow.
    pub fn hit(&self, point: DVec2) -> Option<(NodeId, Option<&Glyph>)> {
        let holds = |glyph: &&Glyph| {
            (point.cmpge(glyph.rect.min - 2.0) & point.cmple(glyph.rect.max + 2.0)).all()
        };
        let glyph = self.glyphs.iter().rfind(holds).map(|glyph| (glyph.target, Some(glyph)));
        let is_near = |arrow: &&Arrow| {
            self.curve(arrow).windows(2).any(|piece| distance(point, piece[0], piece[1]) < 5.0)
        };
        let arrow = || self.arrows.iter().rfind(is_near).map(|arrow| (arrow.target, None));
        glyph
            .filter(|(_, glyph)| glyph.is_some_and(|it| it.shape != Shape::Triangle))
            .or_else(arrow)
            .or(glyph)
    }

    /// What lies over the arrows: a node's box, or a count on a plate.
    fn paint_face(&self, scene: &SceneGraph, glyph: &Glyph, marks: &mut Vec<Mark>) {
        let (rect, count) = (glyph.rect, glyph.count.to_string());
        match glyph.shape {
            Shape::Node => self.paint_node(scene, glyph.target, rect, marks),
            Shape::Siblings => marks.extend([
                Mark::Box { rect, radius: 2.0, fill: FILL, outline: LINE },
                Mark::Text { at: rect.centre(), text: count, size: NAME_SIZE, color: TEXT },
            ]),
            Shape::Triangle => {
                let at = rect.bottom() - DVec2::Y * 9.0;
                let text = Mark::Text { at, text: count, size: NAME_SIZE, color: DIM_TEXT };
                let rect = text.bounds();
                marks.extend([Mark::Box { rect, radius: 3.0, fill: FILL, outline: FILL }, text]);
            }
            Shape::Dot => {
                marks.push(Mark::Box { rect, radius: 3.5, fill: DIM_TEXT, outline: DIM_TEXT })
            }
        }
    }

    /// An icon, and beside it a name over a type.
    fn paint_node(&self, scene: &SceneGraph, id: NodeId, rect: Rect, marks: &mut Vec<Mark>) {
        let (node, is_selected) = (&scene.nodes()[id], id == self.selected);
        let is_use = matches!(node.role, Role::Use(_));
        let fill = if is_selected { SELECTED } else { FILL };
        marks.push(Mark::Box { rect, radius: 6.0, fill, outline: if is_use { USE } else { LINE } });

        let left = rect.min.x + ICON_MARGIN + ICON_SIZE;
        let width = rect.max.x - left - 7.0;
        // A box that is gliding out of another starts as a point.
        if width < ICON_SIZE {
            return;
        }
        let color = if is_use {
            USE
        } else if is_selected {
            TEXT
        } else {
            DIM_TEXT
        };
        let lines = Icon::of(scene, id).lines(rect.centre().with_x(left - ICON_SIZE / 2.0));
        marks.extend(lines.map(|points| Mark::Path {
            points,
            width: 1.2,
            color,
            is_dashed: false,
        }));

        let middle = rect.centre().with_x(left.midpoint(rect.max.x));
        let line = |drop: f64, text: &str, size, color| {
            let text = truncated(text, width, size);
            Mark::Text { at: middle + DVec2::Y * drop, text, size, color }
        };
        let fits = truncated(&node.kind, width, NAME_SIZE) == node.kind;
        match (&node.name, node.kind.rfind(char::is_uppercase).filter(|&at| at > 0 && !fits)) {
            (Some(name), _) => marks.extend([
                line(-6.5, name, NAME_SIZE, TEXT),
                line(7.8, &node.kind, TYPE_SIZE, if is_selected { TEXT } else { DIM_TEXT }),
            ]),
            (None, Some(last_word)) => marks.extend([
                line(-6.5, &node.kind[..last_word], NAME_SIZE, TEXT),
                line(6.5, &node.kind[last_word..], NAME_SIZE, TEXT),
            ]),
            (None, None) => marks.push(line(0.0, &node.kind, NAME_SIZE, TEXT)),
        }
    }

    /// An arc that sags under the row between two glyphs. The two ways, and the two kinds, sag differently.
    fn curve(&self, arrow: &Arrow) -> Vec<DVec2> {
        let [from, to] = arrow.ends.map(|end| self.glyphs[end].rect);
        let across = to.centre().x - from.centre().x;
        let bend =
            if across > 0.0 { 1.0 } else { 1.5 } + if arrow.routes.is_empty() { 0.7 } else { 0.0 };
        let sag = (30.0 + 0.14 * across.abs()).min(110.0) * bend;
        // Where an arc meets a glyph, and which way it leaves. It leaves the chain sideways.
        let port = |end: usize, way: f64| {
            let (glyph, size) =
                (&self.glyphs[arrow.ends[end]], [from, to][end].max - [from, to][end].min);
            let is_chain = glyph.key() == (Shape::Node, self.selected);
            if is_chain || across.abs() < 1.0 {
                let (side, shift) =
                    (if across.abs() < 1.0 { 1.0 } else { way * across.signum() }, way * 0.22);
                (
                    glyph.rect.centre() + dvec2(side * 0.5, shift) * size,
                    dvec2(side * 0.7, 0.3 + shift) * sag,
                )
            } else {
                let foot =
                    glyph.rect.bottom() + DVec2::X * size.x * (0.22 * across.signum() + 0.1) * way;
                (foot, dvec2(way * across / 4.0, sag))
            }
        };
        let ((start, out), (end, back)) = (port(0, 1.0), port(1, -1.0));
        let pulls = [out, back];
        let at = |step| {
            let t = f64::from(step) / f64::from(CURVE_STEPS);
            let [a, b, c] = [
                start.lerp(start + pulls[0], t),
                (start + pulls[0]).lerp(end + pulls[1], t),
                (end + pulls[1]).lerp(end, t),
            ];
            a.lerp(b, t).lerp(b.lerp(c, t), t)
        };
        (0..=CURVE_STEPS).map(at).collect()
    }

    fn captions(&self, scene: &SceneGraph, arrow: &Arrow, firing: Option<&Cascade>) -> Vec<String> {
        if arrow.routes.is_empty() {
            return vec![if arrow.count == 1 {
                "USE".into()
            } else {
                format!("{} USEs", arrow.count)
            }];
        }
        let caption = |&index: &usize| {
            let route = &scene.routes()[index];
            // A node that has no box of its own is named in the label.
            let end = |end: usize, port: &Port| {
                if self.glyphs[arrow.ends[end]].shape == Shape::Node {
                    port.field.clone()
                } else {
                    scene.describe(port)
                }
            };
            truncated(
                &format!("{} to {}", end(0, &route.from), end(1, &route.to)),
                360.0,
                LABEL_SIZE,
            ) + &firing.map_or(String::new(), |it| it.value_suffix(route, MAX_LABEL_NUMBERS))
        };
        let named = if arrow.count > MAX_LABEL_LINES { MAX_LABEL_LINES - 1 } else { arrow.count };
        let more = (arrow.count > named).then(|| format!("and {} more", arrow.count - named));
        arrow.routes[..named].iter().map(caption).chain(more).collect()
    }

    /// Adds lines of text on a plate, moved down until it is clear of the glyphs and of other plates.
    fn label(&self, lines: Vec<String>, at: DVec2, color: Rgb, labels: &mut Vec<Mark>) {
        let line = 1.25 * LABEL_SIZE;
        let letters = lines.iter().map(|text| text.chars().count()).max().unwrap_or(0);
        let size = dvec2(
            LETTER_WIDTH * LABEL_SIZE * letters as f64 + 6.0,
            line * lines.len() as f64 + 3.0,
        );
        let mut rect = Rect::from_top_centre(at - DVec2::Y * size.y / 2.0, size);
        let overlaps = |a: &Rect, b: &Rect| (a.min.cmplt(b.max) & b.min.cmplt(a.max)).all();
        while let Some(taken) = labels
            .iter()
            .map(Mark::bounds)
            .chain(self.glyphs.iter().map(|glyph| glyph.rect))
            .find(|taken| overlaps(taken, &rect))
        {
            rect = Rect::from_top_centre(rect.top().with_y(taken.max.y + 2.0), size);
        }
        labels.push(Mark::Box { rect, radius: 3.0, fill: BACKGROUND, outline: FILL });
        for (row, text) in (0..).zip(lines) {
            let at = rect.top() + DVec2::Y * (1.5 + line * (f64::from(row) + 0.5));
            labels.push(Mark::Text { at, text, size: LABEL_SIZE, color });
        }
    }
}

/// Text that is cut short to about this `width`.
fn truncated(text: &str, width: f64, size: f64) -> String {
    let letters = (width / (LETTER_WIDTH * size)).max(1.0) as usize;
    if text.chars().nth(letters).is_none() {
        text.into()
    } else {
        text.chars().take(letters - 1).chain(['…']).collect()
    }
}

fn distance(point: DVec2, from: DVec2, to: DVec2) -> f64 {
    let share = (point - from).dot(to - from) / from.distance_squared(to).max(1e-9);
    point.distance(from.lerp(to, share.clamp(0.0, 1.0)))
}
