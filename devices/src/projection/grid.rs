//! A warp's points, in rows.

use glam::DVec2;
use skein_space::WarpPoint;

#[derive(Clone, Debug)]
pub(crate) struct Grid {
    pub columns: usize,
    /// The cells around one that is `None` stay black.
    pub points: Vec<Option<WarpPoint>>,
    /// Whether the last column joins the first.
    pub wraps: bool,
}

impl Grid {
    /// The whole picture on the whole output, in so many `strips` across and down, and cut where
    /// each `blend` ends.
    pub fn even([left, right, top, bottom]: [f64; 4], strips: [u32; 2]) -> Self {
        let cuts = |ends: [f64; 2], strips: u32| {
            let mut cuts = Vec::from_iter(
                (0..=strips).map(|it| f64::from(it) / f64::from(strips)).chain(ends),
            );
            cuts.sort_by(f64::total_cmp);
            cuts.dedup();
            cuts
        };
        let (across, down) =
            (cuts([left, 1.0 - right], strips[0]), cuts([top, 1.0 - bottom], strips[1]));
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

    /// The rectangle of the output between its opposite sides, which a grid without holes covers
    /// however it is folded (Poincaré and Miranda's theorem).
    pub fn covered(&self) -> Option<[DVec2; 2]> {
        let place = |point: &Option<WarpPoint>| {
            point.map(|it| it.output).filter(|it| it.z > 0.0).map(|it| it.truncate() / it.z)
        };
        let places: Vec<_> = self.points.iter().map(place).collect::<Option<_>>()?;
        let rows = || places.chunks(self.columns);
        let between = |first: Vec<f64>, last: Vec<f64>| {
            let [first, last] = [first, last].map(|side| {
                side.iter()
                    .fold([f64::MAX, f64::MIN], |[least, most], &it| [it.min(least), it.max(most)])
            });
            [[first[1], last[0]], [last[1], first[0]]].into_iter().find(|[from, to]| from < to)
        };
        let column = |at: usize| rows().map(|row| row[at].x).collect();
        let heights = |row: &[DVec2]| row.iter().map(|it| it.y).collect();
        let [left, right] = between(column(0), column(self.columns - 1))?;
        let [top, bottom] = between(heights(rows().next()?), heights(rows().next_back()?))?;
        Some([DVec2::new(left, top), DVec2::new(right, bottom)])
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
