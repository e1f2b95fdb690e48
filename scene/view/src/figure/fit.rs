//! Placing a drawing so that all of it is seen.

use glam::DQuat;
use skein_scene::Document;
use skein_space::{DrawingPoint, Home, Placement, RoomPoint};

use super::{Figure, GROUND_DEPTH};
use crate::geometry::Bounds;

/// The share of a screen's width and height that a fitted drawing may take.
const FILL: f64 = 0.9;
/// A fitted drawing's radius is at most this share of its distance, however it is turned.
const MAX_RADIUS: f64 = 0.42;

impl Figure {
    /// The placement with this `rotation` that shows all of a drawing that is not hidden, as large as suits.
    pub fn fit(&self, document: &Document, home: &Home, rotation: DQuat) -> Placement {
        self.fit_points(self.shown_points(document), document, home, rotation)
    }

    /// As [`fit`](Self::fit), for a picture, which also has all loops and all of the shadow on any ground.
    pub fn fit_picture(&self, document: &Document, home: &Home, rotation: DQuat) -> Placement {
        let (mut curves, mut route) = (Vec::new(), Vec::new());
        for (id, _) in document.edges().filter(|&(id, _)| self.is_curved(id)) {
            self.route(document, id, &mut route);
            curves.extend(route.iter().step_by(2));
        }
        let points = self.shown_points(document).chain(curves.iter().copied());
        let lowest = document.stage().ground.then(|| Bounds::of_drawing(document)).flatten();
        let height = lowest.map(|it| it.min.0.y - GROUND_DEPTH * self.defaults().vertex_size);
        let feet = points.clone().map_while(move |it| Some(DrawingPoint(it.0.with_y(height?))));
        self.fit_points(points.chain(feet), document, home, rotation)
    }

    fn fit_points(
        &self,
        points: impl Iterator<Item = DrawingPoint> + Clone,
        document: &Document,
        home: &Home,
        rotation: DQuat,
    ) -> Placement {
        let bounds = Bounds::around(points.clone());
        let middle = bounds.map(|bounds| bounds.centre()).unwrap_or_default();
        let margin = self.defaults().vertex_size;
        // A drawing with next to nothing in it gets room to grow.
        let room = if document.vertex_count() < 2 { 11.0 * margin } else { 0.0 };
        let radius = (bounds.map_or(0.0, |bounds| bounds.radius) + margin).max(room).min(f64::MAX);

        let (half, to_home) =
            (home.size * FILL / 2.0, home.centre.orientation.conjugate() * rotation);
        let least = (MAX_RADIUS * home.distance).recip().max(room / radius / half.min_element());
        // How many radii of the drawing a metre must hold for this point to be in the picture.
        let needed = |point: DrawingPoint| {
            let seen = to_home * ((point.0 - middle.0) / radius);
            ((seen.truncate().abs() + margin / radius) / half).max_element()
                + seen.z / home.distance
        };
        let radii_per_metre = points.map(needed).fold(least, f64::max);
        let scale = (radii_per_metre.recip() / radius).clamp(f64::MIN_POSITIVE, 1e300);
        Placement::putting(middle, RoomPoint(home.centre.position), rotation, scale)
    }

    fn shown_points(&self, document: &Document) -> impl Iterator<Item = DrawingPoint> + Clone {
        Bounds::points(document, |id| self.shows(id), |id| !self.is_straight(document, id))
    }
}

#[cfg(test)]
mod tests {
    use glam::{DVec2, DVec3};
    use skein_scene::testing::{random_document, random_point};
    use skein_space::{Pose, Screen};

    use super::*;

    #[test]
    fn a_fitted_drawing_is_all_in_the_picture_and_not_lost_in_it() {
        let mut random = fastrand::Rng::with_seed(5);
        for _ in 0..50 {
            let document = random_document(&mut random, 30, 40);
            let [facing, rotation] =
                [(); 2].map(|()| DQuat::from_scaled_axis(random_point(&mut random).0));
            let centre = Pose { position: random_point(&mut random).0, orientation: facing };
            let screen =
                Screen::centred(centre, DVec2::new(1.0 + random.f64(), 1.0 + random.f64()));
            let head = centre * Pose::at(DVec3::Z * 2.0);
            let placement =
                Figure::of(&document).fit(&document, &Home::on(&screen, &head), rotation);

            let view = screen.view(RoomPoint(head.position)).unwrap();
            let figure = Figure::of(&document);
            let seen =
                figure.shown_points(&document).map(|point| view.project(placement.to_room(point)));
            let farthest =
                seen.map(|place| (place.unwrap() - 0.5).abs().max_element()).fold(0.0, f64::max);
            assert!((0.25..=0.5 * FILL).contains(&farthest), "{farthest}");
        }
    }
}
