//! Looking at a drawing that lies on a globe.

use glam::{DQuat, DVec3};
use skein_scene::Document;

use super::Bounds;

/// The turn that brings the vertices on a globe to the front, with north up. Without one, no turn.
pub fn upright(document: &Document) -> DQuat {
    let Some(globe) = document.stage().globe() else { return DQuat::IDENTITY };
    let centroid = Bounds::of_vertices(document).map_or(globe.centre, |bounds| bounds.centroid);
    let DVec3 { x, y, z } = centroid.0 - globe.centre.0;
    DQuat::from_rotation_x(y.atan2(x.hypot(z))) * DQuat::from_rotation_y(-x.atan2(z))
}

#[cfg(test)]
mod tests {
    use skein_scene::testing::random_point;
    use skein_scene::{Builder, Color, DrawingPoint, Edit, Prop, PropShape, Stage};

    use super::*;
    use crate::Drawing;
    use crate::picking::{Element, Probe};

    /// A unit globe, with a vertex at each of the points.
    fn globe_with(points: &[DVec3]) -> Document {
        let mut builder = Builder::default();
        let shape = PropShape::Sphere { centre: DrawingPoint::default(), radius: 0.999 };
        let props = vec![Prop { shape, color: Color::hex(0) }];
        builder.set_stage(Stage { props, ..Stage::default() }).unwrap();
        let placed =
            |(name, &at): (usize, _)| (builder.vertex(&name.to_string()), Some(DrawingPoint(at)));
        let moves = points.iter().enumerate().map(placed).collect();
        let mut document = builder.finish();
        document.apply(&Edit::Move(moves)).unwrap();
        document
    }

    #[test]
    fn any_place_comes_to_the_front_with_north_up() {
        let mut random = fastrand::Rng::with_seed(1);
        for place in (0..50).map(|_| random_point(&mut random).0.normalize()) {
            let turn = upright(&globe_with(&[place]));
            let north = turn * DVec3::Y;
            assert!((turn * place).abs_diff_eq(DVec3::Z, 1e-9), "{place}");
            assert!(north.x.abs() < 1e-9 && north.y > 0.0, "{place}");
        }
    }

    #[test]
    fn a_ray_takes_nothing_from_the_far_side() {
        let near = DVec3::new(0.1, 0.0, 1.0).normalize();
        let mut drawing = Drawing::new(globe_with(&[DVec3::NEG_Z, near]));
        let mut pick = |tolerance| {
            let (origin, direction) = (DrawingPoint::new(0.0, 0.0, 3.0), Some(DVec3::NEG_Z));
            drawing.pick(&Probe { origin, direction, tolerance }).map(|hit| hit.element)
        };
        assert_eq!(pick(0.0), None);
        assert_eq!(pick(0.1), Some(Element::Vertex(skein_scene::VertexId(1))));
    }
}
