//! What a check has found: the faults lit, the box around the drawing, and its grid.

use glam::DVec3;
use skein_scene::Color;
use skein_space::DrawingPoint;
use skein_view::geometry::{Check, GridBox};
use skein_view::picking::Element;

use crate::marks::Marker;

const FAULT: Color = Color::hex(0xff6a4d);
const BOX: Color = Color::hex(0xb8d4ff);
const GRID: Color = Color::hex(0x46536e);
/// A grid with more lines along a side would be a wall.
const MAX_LINES: f64 = 150.0;

impl Marker<'_> {
    pub fn check(&mut self, check: &Check) {
        for &(first, second, at) in &check.crossings.listed {
            [first, second].into_iter().for_each(|edge| self.band(edge, None, FAULT, 1.0));
            self.spot(at, FAULT);
        }
        for &(edge, vertex, _) in &check.edges_through_vertices.listed {
            self.band(edge, None, FAULT, 1.0);
            self.highlight(Element::Vertex(vertex), FAULT, 1.5);
        }
        for &(vertex, ..) in &check.coincident_vertices.listed {
            self.highlight(Element::Vertex(vertex), FAULT, 1.5);
        }
        if let Some(grid_box) = check.grid_box {
            self.grid(grid_box, check.on_grid);
        }
    }

    /// The box's edges; and with `is_ruled`, the grid on the three faces that are behind the drawing.
    fn grid(&mut self, GridBox { min, max }: GridBox, is_ruled: bool) {
        let (placement, corners) = (self.workspace.placement, [min.0, max.0]);
        let eye = placement.to_drawing(skein_space::RoomPoint(self.head)).0;
        let far = DVec3::select(eye.cmpgt(min.0.midpoint(max.0)), min.0, max.0);
        let mut line = |along: usize, through: DVec3, color| {
            let ends = corners.map(|corner| {
                let mut end = through;
                end[along] = corner[along];
                placement.to_room(DrawingPoint(end))
            });
            self.hairline(ends, color, false);
        };
        for along in (0..3).filter(|&axis| max.0[axis] > min.0[axis]) {
            let others = [(along + 1) % 3, (along + 2) % 3];
            for sides in [[0, 0], [0, 1], [1, 0], [1, 1]] {
                let mut corner = min.0;
                others
                    .into_iter()
                    .zip(sides)
                    .for_each(|(axis, side)| corner[axis] = corners[side][axis]);
                line(along, corner, BOX);
            }
            for across in
                others.into_iter().filter(|&it| is_ruled && max.0[it] - min.0[it] <= MAX_LINES)
            {
                for step in 1..(max.0[across] - min.0[across]) as u32 {
                    let mut through = far;
                    through[across] = min.0[across] + f64::from(step);
                    line(along, through, GRID);
                }
            }
        }
    }
}
