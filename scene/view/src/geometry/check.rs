//! What is wrong with a drawing, exactly, and the grid that it takes.

use glam::DVec3;
use num_bigint::BigInt;
use rayon::prelude::*;
use skein_scene::{Document, DrawingPoint, EdgeId, VertexId};

use super::Bounds;
use super::box_tree::BoxTree;
use super::exact::{Meeting, Segment, count_between, holds, meeting};

/// An edge is the polyline through its bends, and a vertex is a point. So a loop without bends is
/// a point too, and parallel edges without bends lie on each other.
#[derive(Clone, Debug, PartialEq)]
pub struct Check {
    /// Pairs of edges that share a point other than a common end.
    pub crossings: Faults<EdgeId, EdgeId>,
    /// Pairs of an edge and a vertex on it that is not its end.
    pub edges_through_vertices: Faults<EdgeId, VertexId>,
    /// Pairs of vertices at one point.
    pub coincident_vertices: Faults<VertexId, VertexId>,
    /// Whether all vertices and bends have whole coordinates.
    pub on_grid: bool,
    /// The most bends that an edge has.
    pub max_bends: usize,
    /// `None` if there are no vertices.
    pub grid_box: Option<GridBox>,
}

/// Pairs of elements that meet.
#[derive(Clone, Debug, PartialEq)]
pub struct Faults<A, B> {
    /// How many there are.
    pub count: u64,
    /// The first of them, in order, each with a point that they share. Only that point is rounded.
    pub listed: Vec<(A, B, DrawingPoint)>,
}

/// The least box with whole corners around the vertices and bends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GridBox {
    /// Its least corner.
    pub min: DrawingPoint,
    /// Its greatest corner.
    pub max: DrawingPoint,
}

impl GridBox {
    /// How many grid points it has along each axis.
    pub fn sides(&self) -> [BigInt; 3] {
        [0, 1, 2].map(|axis| count_between(self.min.0[axis], self.max.0[axis]))
    }

    /// How many grid points it has.
    pub fn volume(&self) -> BigInt {
        self.sides().into_iter().product()
    }
}

impl<A: Send, B: Copy + Ord + Send> Faults<A, B> {
    /// All the pairs that `find` gives for each of the elements. It may give a partner twice.
    fn gather(elements: &[A], most: usize, find: impl Fn(A, &mut Vec<(B, DVec3)>) + Sync) -> Self
    where
        A: Copy + Sync,
    {
        let none = || Self { count: 0, listed: Vec::new() };
        let add = |mut faults: Self, &element: &A| {
            let mut partners = Vec::new();
            find(element, &mut partners);
            partners.sort_by_key(|&(partner, _)| partner);
            partners.dedup_by_key(|&mut (partner, _)| partner);
            faults.count += partners.len() as u64;
            let listed = partners.into_iter().take(most - faults.listed.len());
            faults.listed.extend(listed.map(|(partner, at)| (element, partner, DrawingPoint(at))));
            faults
        };
        elements.par_iter().fold(none, add).reduce(none, |mut first, second| {
            first.count += second.count;
            first.listed.extend(second.listed.into_iter().take(most - first.listed.len()));
            first
        })
    }
}

impl Check {
    /// Checks a drawing, and lists at `most` so many faults of each kind. It fails with the first
    /// vertex that has no position.
    pub fn of(document: &Document, most: usize) -> Result<Self, VertexId> {
        let placed =
            document.vertices().map(|id| Ok(([document.position(id).ok_or(id)?.0; 2], id)));
        let vertices: Vec<(Segment, VertexId)> = placed.collect::<Result<_, _>>()?;
        let at = |vertex| document.position(vertex).map_or(DVec3::ZERO, |point| point.0);
        let ends = |id| [document.edge(id).source, document.edge(id).target];
        let segments = |id: EdgeId| {
            let ([source, target], bends) =
                (ends(id).map(at), document.bends(id).iter().map(|it| it.0));
            let starts = [source].into_iter().chain(bends.clone());
            starts.zip(bends.chain([target])).map(|(from, to)| [from, to])
        };
        let edges: Vec<_> = document.edges().map(|(id, _)| id).collect();
        let pieces = edges.iter().flat_map(|&id| segments(id).map(move |segment| (segment, id)));
        let (edge_tree, vertex_tree) = (BoxTree::new(pieces.collect()), BoxTree::new(vertices));

        let crossings = Faults::gather(&edges, most, |edge, found| {
            for segment in segments(edge) {
                edge_tree.near(segment, |piece, &other| {
                    let is_common_end = |end: VertexId| {
                        ends(other).contains(&end)
                            && holds(segment, at(end))
                            && holds(piece, at(end))
                    };
                    match (other > edge).then(|| meeting(segment, piece)).flatten() {
                        Some(Meeting::At(_)) if ends(edge).into_iter().any(is_common_end) => {}
                        Some(Meeting::At(point) | Meeting::Along(point)) => {
                            found.push((other, point))
                        }
                        None => {}
                    }
                });
            }
        });
        let edges_through_vertices = Faults::gather(&edges, most, |edge, found| {
            for segment in segments(edge) {
                vertex_tree.near(segment, |[point, _], &vertex| {
                    if !ends(edge).contains(&vertex) && holds(segment, point) {
                        found.push((vertex, point));
                    }
                });
            }
        });
        let coincident_vertices =
            Faults::gather(&Vec::from_iter(document.vertices()), most, |vertex, found| {
                vertex_tree.near([at(vertex); 2], |[point, _], &other| {
                    found.extend((other > vertex).then_some((other, point)));
                });
            });

        let bends = document.bent_edges().flat_map(|(_, bends)| bends.iter().copied());
        let points: Vec<_> =
            document.vertices().filter_map(|id| document.position(id)).chain(bends).collect();
        Ok(Self {
            crossings,
            edges_through_vertices,
            coincident_vertices,
            on_grid: points.iter().all(|point| point.0 == point.0.floor()),
            max_bends: document.bent_edges().map(|(_, bends)| bends.len()).max().unwrap_or(0),
            grid_box: Bounds::around(points.iter().copied()).map(|bounds| GridBox {
                min: DrawingPoint(bounds.min.0.floor()),
                max: DrawingPoint(bounds.max.0.ceil()),
            }),
        })
    }

    /// Whether nothing meets that should not.
    pub fn is_clean(&self) -> bool {
        self.crossings.count + self.edges_through_vertices.count + self.coincident_vertices.count
            == 0
    }
}

#[cfg(test)]
mod tests {
    use glam::I64Vec3;
    use skein_scene::Builder;

    use super::*;

    /// Each edge is its ends and its bends.
    type Edges = [([usize; 2], Vec<DVec3>)];

    fn check(points: &[DVec3], edges: &Edges) -> Check {
        let mut builder = Builder::default();
        for (number, &point) in points.iter().enumerate() {
            let id = builder.vertex(&number.to_string());
            builder.set_position(id, DrawingPoint(point)).unwrap();
        }
        for ([source, target], bends) in edges {
            let id = builder.edge(VertexId(*source as u32), VertexId(*target as u32), false);
            builder.set_bends(id, bends.iter().copied().map(DrawingPoint).collect()).unwrap();
        }
        Check::of(&builder.finish(), 5).unwrap()
    }

    fn counts(check: &Check) -> [u64; 3] {
        [check.crossings.count, check.edges_through_vertices.count, check.coincident_vertices.count]
    }

    /// With coordinates from 0 to 2, no determinant of two directions passes 8, so segments meet
    /// at multiples of 1/840 of their length. This walks all of those points, times 840.
    fn trace(corners: &[DVec3]) -> std::collections::HashSet<I64Vec3> {
        let sides = corners.windows(2).map(|side| (side[0].as_i64vec3(), side[1].as_i64vec3()));
        sides
            .flat_map(|(from, to)| (0..=840).map(move |step| from * 840 + (to - from) * step))
            .collect()
    }

    #[test]
    fn counts_equal_those_of_walking_along_every_edge_at_any_magnitude() {
        let mut totals = [0; 3];
        for seed in 0..25 {
            let mut random = fastrand::Rng::with_seed(seed);
            let depth = if seed % 3 == 0 { 0 } else { 2 };
            let mut spot = || {
                I64Vec3::new(random.i64(0..=2), random.i64(0..=2), random.i64(0..=depth)).as_dvec3()
            };
            let points: Vec<_> = (0..10).map(|_| spot()).collect();
            let bends: Vec<Vec<_>> =
                (0..10).map(|edge| (0..edge % 3).map(|_| spot()).collect()).collect();
            let edges: Vec<_> = bends
                .into_iter()
                .map(|it| ([random.usize(..10), random.usize(..10)], it))
                .collect();

            let fine = |vertex: usize| points[vertex].as_i64vec3() * 840;
            let line = |([from, to], bends): &([usize; 2], Vec<_>)| {
                trace(&[&[points[*from]], &bends[..], &[points[*to]]].concat())
            };
            let lines: Vec<_> = edges.iter().map(line).collect();
            let mut expected = [0; 3];
            for (first, second) in
                (0..10).flat_map(|first| (0..10).map(move |second| (first, second)))
            {
                let common = edges[first].0.into_iter().filter(|end| edges[second].0.contains(end));
                let is_fault = |point: &I64Vec3| common.clone().all(|end| fine(end) != *point);
                expected[0] += u64::from(
                    first < second && lines[first].intersection(&lines[second]).any(is_fault),
                );
                expected[1] += u64::from(
                    !edges[first].0.contains(&second) && lines[first].contains(&fine(second)),
                );
                expected[2] += u64::from(first < second && points[first] == points[second]);
            }

            // These scales and shifts are exact, and the last two need whole numbers of any size.
            let huge = DVec3::new(2_f64.powi(1000), 1.0, 2_f64.powi(-1000));
            for (scale, shift) in
                [(DVec3::ONE, 0.0), (DVec3::ONE, 4e15), (huge, -1.0), (DVec3::splat(5e-324), 0.0)]
            {
                let moved =
                    |points: &[DVec3]| Vec::from_iter(points.iter().map(|it| (it + shift) * scale));
                let edges: Vec<_> =
                    edges.iter().map(|(ends, bends)| (*ends, moved(bends))).collect();
                let found = check(&moved(&points), &edges);
                assert_eq!(counts(&found), expected, "seed {seed}, scale {scale}");
                assert_eq!(found.crossings.listed.len() as u64, expected[0].min(5));
                assert!(found.crossings.listed.iter().all(|fault| fault.2.0.is_finite()));
            }
            (0..3).for_each(|kind| totals[kind] += expected[kind]);
        }
        assert!(totals.iter().all(|&total| total > 40), "{totals:?}");
    }

    #[test]
    fn a_miss_by_the_last_bit_is_a_miss() {
        let edges = [([0, 1], vec![]), ([2, 3], vec![])];
        let with = |z: f64| {
            [(0.0, 0.0, 0.1), (1.0, 1.0, 0.1), (0.0, 1.0, 0.1), (1.0, 0.0, z)].map(DVec3::from)
        };
        let hit = check(&with(0.1), &edges);
        assert_eq!(
            hit.crossings.listed,
            [(EdgeId(0), EdgeId(1), DrawingPoint::new(0.5, 0.5, 0.1))]
        );
        assert!(check(&with(0.1_f64.next_up()), &edges).is_clean() && !hit.on_grid);
    }

    #[test]
    fn the_box_counts_grid_points_around_vertices_and_bends() {
        let points = [DVec3::new(-0.5, 0.0, 2.0), DVec3::new(1.0, 0.0, 2.0)];
        let found = check(&points, &[([0, 1], vec![DVec3::new(0.0, 2_f64.powi(70), 2.5)])]);
        let grid_box = found.grid_box.unwrap();
        assert_eq!(grid_box.sides(), [3.into(), ((1_u128 << 70) + 1).into(), 2.into()]);
        assert_eq!((grid_box.volume(), found.max_bends), ((6 * (1_u128 << 70) + 6).into(), 1));
        assert_eq!(check(&[], &[]).grid_box, None);
    }
}
