//! A warp's points, in rows.

use glam::DVec2;
use skein_space::WarpPoint;

/// A picture that a rig's `mesh` bends is cut into so many strips each way.
const STRIPS: u32 = 16;

#[derive(Clone, Debug)]
pub(crate) struct Grid {
    pub columns: usize,
    /// The cells around one that is `None` stay black.
    pub points: Vec<Option<WarpPoint>>,
    /// Whether the last column joins the first.
    pub wraps: bool,
}

impl Grid {
    /// The whole picture on the whole output, cut where each `blend` ends.
    pub fn even([left, right, top, bottom]: [f64; 4], is_fine: bool) -> Self {
        let strips = if is_fine { STRIPS } else { 1 };
        let cuts = |ends: [f64; 2]| {
            let mut cuts = Vec::from_iter(
                (0..=strips).map(|it| f64::from(it) / f64::from(strips)).chain(ends),
            );
            cuts.sort_by(f64::total_cmp);
            cuts.dedup();
            cuts
        };
        let (across, down) = (cuts([left, 1.0 - right]), cuts([top, 1.0 - bottom]));
        let places = down.iter().flat_map(|&y| across.iter().map(move |&x| DVec2::new(x, y)));
        let points = places.map(|place| Some(WarpPoint::new(place, place))).collect();
        Self { columns: across.len(), points, wraps: false }
    }

    pub fn triangles(&self) -> Vec<[u32; 3]> {
        let cell = |first: usize| {
            let is_last = (first + 1).is_multiple_of(self.columns);
            let next = if is_last { first + 1 - self.columns } else { first + 1 };
            let corners = [first, next, first + self.columns, next + self.columns];
            let [a, b, c, d] = corners.map(|corner| corner as u32);
            let is_used =
                (self.wraps || !is_last) && corners.iter().all(|&it| self.points[it].is_some());
            is_used.then_some([[a, b, c], [c, b, d]])
        };
        (0..self.points.len() - self.columns).filter_map(cell).flatten().collect()
    }

    /// A point that is not used takes the value of one that is.
    pub fn into_points(self) -> Vec<WarpPoint> {
        let any = self
            .points
            .iter()
            .find_map(|&it| it)
            .unwrap_or(WarpPoint::new(DVec2::ZERO, DVec2::ZERO));
        self.points.into_iter().map(|point| point.unwrap_or(any)).collect()
    }
}
