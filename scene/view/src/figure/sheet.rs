//! Where things go on a picture, whatever kind of file it is.

use glam::{BVec2, DQuat, DVec2, DVec3, Vec2};
use skein_scene::Document;
use skein_space::{Home, Placement, Pose, Screen};

use super::Figure;
use super::card::LegendCard;
use crate::labels::{Area, LABEL_SIZE};

/// A picture that has no page has this many points along its shorter side, whatever its pixels.
const POINTS: f64 = 800.0;
/// An orthographic picture is seen from so many times as far, where sizes differ by under 0.3%.
const FAR: f64 = 300.0;
/// The points that a vertex keeps from the legend, so that its label has room.
const CLEARANCE: f32 = 24.0;
/// How many printer's points a millimetre has.
pub const POINTS_PER_MILLIMETRE: f64 = 72.0 / 25.4;

/// A picture in points: the unit in which text has the same size as in the editor.
#[derive(Clone, Debug)]
pub struct Sheet {
    /// Its width and height.
    pub size: Vec2,
    /// The legend and its place, if there is one.
    pub legend: Option<(LegendCard, Area)>,
}

impl Sheet {
    /// The sheet of a picture that has this `shape`.
    pub fn of(document: &Document, figure: &Figure, shape: DVec2, has_legend: bool) -> Self {
        let look = &document.lens().look;
        let label_size = look.label_size.unwrap_or(look.usual_label_size());
        let shorter =
            look.page.map_or(POINTS, |[width, height]| width.min(height) * POINTS_PER_MILLIMETRE);
        let size =
            (shape / shape.min_element() * shorter * f64::from(LABEL_SIZE) / label_size).as_vec2();
        let card = LegendCard::narrowest(
            &figure.resolved().shown_legends(document),
            figure.finish().theme,
        );
        let legend = (has_legend && card.height > 0.0).then(|| {
            let (own, margin) =
                (Vec2::new(card.width, card.height), Vec2::splat(LegendCard::MARGIN));
            let min = Vec2::select(BVec2::from(look.legend.is_far()), size - own - margin, margin);
            (card, Area { min, max: min + own })
        });
        Self { size, legend }
    }

    /// The shares of its width that the legend takes at the left, and at the right.
    pub fn margins(&self) -> [f64; 2] {
        let Some((_, area)) = &self.legend else { return [0.0; 2] };
        let shares = [area.max.x / self.size.x, 1.0 - area.min.x / self.size.x].map(f64::from);
        if shares[0] < shares[1] { [shares[0], 0.0] } else { [0.0, shares[1]] }
    }

    /// The largest placement of a drawing in a `home` that keeps its vertices clear of the legend.
    pub fn fit(
        &self,
        (document, figure): (&Document, &Figure),
        home: &Home,
        rotation: DQuat,
    ) -> Placement {
        let within = |share: f64| home.within(self.margins().map(|it| it * share * home.size.x));
        let beside = figure.fit_picture(document, &within(1.0), rotation);
        let Some((_, legend)) = &self.legend else { return beside };
        let is_clear = |placement: &Placement| {
            figure.solids(document).all(|(_, solid)| {
                let seen = home.centre.inverse().transform(placement.to_room(solid.centre).0);
                let share = seen.truncate() / (1.0 - seen.z / home.distance) / home.size;
                let radius = solid.size / 2.0 * placement.scale / home.size.x;
                let point = (DVec2::new(0.5 + share.x, 0.5 - share.y)).as_vec2() * self.size;
                legend.distance(point) > CLEARANCE + radius as f32 * self.size.x
            })
        };
        let wider = [0.0, 0.35, 0.7]
            .into_iter()
            .map(|share| figure.fit_picture(document, &within(share), rotation));
        wider.filter(|it| it.scale > 1.02 * beside.scale).find(is_clear).unwrap_or(beside)
    }

    /// The part of a `home` that the legend leaves for the drawing.
    pub fn free(&self, home: &Home) -> Home {
        home.within(self.margins().map(|share| share * home.size.x))
    }
}

/// Where a picture of a `screen` is seen from: the `head`, or from far behind it for an orthographic look.
pub fn standpoint(document: &Document, screen: &Screen, head: Pose) -> Pose {
    let centre = screen.centre();
    match document.lens().look.orthographic {
        true => centre * Pose::at(DVec3::Z * FAR * centre.position.distance(head.position)),
        false => head,
    }
}
