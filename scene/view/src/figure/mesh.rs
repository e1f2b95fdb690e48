//! The solids as triangles, for the renderer and the exports.

use std::f32::consts::{PI, TAU};

use glam::{Vec2, Vec3, Vec3Swizzles, vec2, vec3};

use super::Shape;

/// How many steps go round a solid that is turned about an axis.
const AROUND: u32 = 24;
/// The golden ratio.
const PHI: f32 = 1.618_034;

/// Triangles that run anticlockwise when seen from outside.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mesh {
    /// The corners.
    pub positions: Vec<Vec3>,
    /// A unit normal for each corner.
    pub normals: Vec<Vec3>,
    /// Three places in those lists for each triangle.
    pub triangles: Vec<[u32; 3]>,
}

impl Shape {
    /// The solid, upright along +Y, just fitting the sphere of diameter 1 about the origin.
    pub fn mesh(self) -> Mesh {
        let mut mesh = match self {
            Self::Sphere => Mesh::sphere(AROUND),
            Self::Cube => hull(signed(Vec3::ONE)),
            Self::Box => hull(signed(vec3(1.7, 1.0, 1.0))),
            Self::Cone => {
                let mut cone = Mesh::default();
                cone.turn(AROUND, &[vec2(0.0, -0.6), vec2(0.8, -0.6)]);
                cone.turn(AROUND, &[vec2(0.8, -0.6), vec2(0.0, 1.0)]);
                cone
            }
            Self::Torus => {
                let mut torus = Mesh::default();
                torus.sweep(AROUND, |along| (Vec2::from_angle(TAU * along), 0.4));
                torus
            }
            Self::Teapot => teapot(),
            Self::Tetrahedron => {
                let foot =
                    |third: f32| Vec2::from_angle(PI / 2.0 + TAU * third / 3.0) * 8_f32.sqrt();
                let feet = [0.0, 1.0, 2.0].map(foot).map(|foot| vec3(foot.x, -1.0, foot.y));
                hull(feet.into_iter().chain([Vec3::Y * 3.0]).collect())
            }
            Self::Octahedron => hull(cycled(Vec3::X)),
            Self::Dodecahedron => {
                hull([signed(Vec3::ONE), cycled(vec3(0.0, 1.0 / PHI, PHI))].concat())
            }
            Self::Icosahedron => hull(cycled(vec3(0.0, 1.0, PHI))),
        };
        let reach = mesh.positions.iter().map(|point| point.length()).fold(0.0, f32::max);
        mesh.positions.iter_mut().for_each(|point| *point /= 2.0 * reach);
        mesh
    }
}

impl Mesh {
    /// A sphere of diameter 1, with this many steps round its equator.
    pub fn sphere(around: u32) -> Self {
        let (mut sphere, rings) = (Self::default(), around / 2);
        sphere.grid(rings, around, |along, angle| {
            let (radius, height) = (PI * along).sin_cos();
            let normal = vec3(radius * angle.x, -height, -radius * angle.y);
            (normal / 2.0, normal)
        });
        sphere
    }

    /// An open tube of diameter 1 from the origin to (0, 1, 0).
    pub fn tube(around: u32) -> Self {
        let mut tube = Self::default();
        tube.turn(around, &[vec2(0.5, 0.0), vec2(0.5, 1.0)]);
        tube
    }

    /// A closed cone whose base, of diameter 1, is about the origin, with its tip at (0, 1, 0).
    pub fn arrowhead(around: u32) -> Self {
        let mut cone = Self::default();
        cone.turn(around, &[Vec2::ZERO, vec2(0.5, 0.0)]);
        cone.turn(around, &[vec2(0.5, 0.0), Vec2::Y]);
        cone
    }

    /// Adds the smooth surface that a profile of radii and heights leaves as it turns about Y.
    /// Going up, the outside is away from the axis.
    fn turn(&mut self, around: u32, profile: &[Vec2]) {
        let last = profile.len() - 1;
        self.grid(last as u32, around, |along, angle| {
            let index = (along * last as f32).round() as usize;
            let slope = profile[(index + 1).min(last)] - profile[index.saturating_sub(1)];
            let spin = |flat: Vec2| vec3(flat.x * angle.x, flat.y, -flat.x * angle.y);
            (spin(profile[index]), spin(-slope.normalize().perp()))
        });
    }

    /// Adds a pipe along a curve in the XY plane, which gives a point and a radius from 0 to 1.
    fn sweep(&mut self, steps: u32, curve: impl Fn(f32) -> (Vec2, f32)) {
        self.grid(steps, AROUND / 2, |along, angle| {
            let (centre, radius) = curve(along);
            let heading = (curve(along + 0.01).0 - curve(along - 0.01).0).normalize();
            let normal = (-heading.perp() * angle.x).extend(-angle.y);
            (centre.extend(0.0) + normal * radius, normal)
        });
    }

    /// Adds `steps + 1` rings. `corner` gives a position and a normal for a share of the way along
    /// and the cosine and sine of the way round.
    fn grid(&mut self, steps: u32, around: u32, corner: impl Fn(f32, Vec2) -> (Vec3, Vec3)) {
        let first = self.positions.len() as u32;
        for (ring, step) in (0..=steps).flat_map(|ring| (0..around).map(move |step| (ring, step))) {
            let angle = Vec2::from_angle(TAU * step as f32 / around as f32);
            let (position, normal) = corner(ring as f32 / steps as f32, angle);
            self.positions.push(position);
            self.normals.push(normal);
        }
        for (ring, step) in (0..steps).flat_map(|ring| (0..around).map(move |step| (ring, step))) {
            let [here, next] = [step, (step + 1) % around].map(|step| first + ring * around + step);
            for triangle in [[here, next, next + around], [here, next + around, here + around]] {
                // At a pole, half of the triangles have no area.
                let [a, b, c] = triangle.map(|index| self.positions[index as usize]);
                if (b - a).cross(c - a).length() > 1e-6 {
                    self.triangles.push(triangle);
                }
            }
        }
    }
}

/// The point with every choice of signs.
fn signed(point: Vec3) -> Vec<Vec3> {
    let sign = |bits: u8, bit: u8| if bits & bit == 0 { 1.0 } else { -1.0 };
    let mut points = Vec::new();
    for point in (0..8).map(|bits| point * vec3(sign(bits, 1), sign(bits, 2), sign(bits, 4))) {
        if !points.contains(&point) {
            points.push(point);
        }
    }
    points
}

/// The point with every choice of signs, and with its coordinates rotated.
fn cycled(point: Vec3) -> Vec<Vec3> {
    [point, point.yzx(), point.zxy()].into_iter().flat_map(signed).collect()
}

/// The convex solid with these few corners about the origin, with flat faces.
fn hull(corners: Vec<Vec3>) -> Mesh {
    let mut mesh = Mesh::default();
    let triples = corners.iter().enumerate().flat_map(|(index, &a)| {
        let later = &corners[index + 1..];
        later.iter().flat_map(move |&b| later.iter().map(move |&c| (a, b, c)))
    });
    for (a, b, c) in triples {
        let Some(normal) = (b - a).cross(c - a).try_normalize() else { continue };
        let height = |corner: &Vec3| (*corner - a).dot(normal);
        if corners.iter().any(|corner| height(corner) > 1e-4)
            || mesh.normals.iter().any(|known| known.dot(normal) > 0.999)
        {
            continue;
        }
        let mut face: Vec<_> = corners.iter().copied().filter(|it| height(it) > -1e-4).collect();
        let middle = face.iter().sum::<Vec3>() / face.len() as f32;
        let (across, up) = (a - middle, normal.cross(a - middle));
        let angle =
            |corner: &Vec3| (*corner - middle).dot(up).atan2((*corner - middle).dot(across));
        face.sort_by(|left, right| angle(left).total_cmp(&angle(right)));
        let (first, count) = (mesh.positions.len() as u32, face.len() as u32);
        mesh.triangles.extend((2..count).map(|end| [first, first + end - 1, first + end]));
        mesh.normals.extend(face.iter().map(|_| normal));
        mesh.positions.extend(face);
    }
    mesh
}

/// A round pot with a lid and a knob, its spout towards +X.
fn teapot() -> Mesh {
    let profile = |points: &[[f32; 2]]| points.iter().map(|&it| it.into()).collect::<Vec<Vec2>>();
    let belly = (0..=8).map(|step| Vec2::from_angle(-0.9 + 0.235 * step as f32) * vec2(1.0, 0.8));
    let belly: Vec<_> = belly.collect();
    let rim = belly[8].to_array();
    let mut pot = Mesh::default();
    pot.turn(AROUND, &[belly[0].with_x(0.0), belly[0]]);
    pot.turn(AROUND, &belly);
    pot.turn(AROUND, &profile(&[rim, [rim[0], 0.72]]));
    pot.turn(AROUND, &profile(&[[rim[0], 0.72], [0.35, 0.81], [0.08, 0.85]]));
    pot.turn(AROUND, &profile(&[[0.08, 0.85], [0.15, 0.94], [0.13, 1.03], [0.0, 1.07]]));
    pot.sweep(10, |along| {
        let angle = Vec2::from_angle(1.2 + 3.8 * along);
        (vec2(-1.0, 0.05) + angle * vec2(0.5, 0.4), 0.085)
    });
    let spout = |along: f32| {
        let rise = along * along * (3.0 - 2.0 * along);
        (vec2(0.75 + 0.8 * along, -0.25 + 0.5 * rise + 0.3 * along), 0.25 - 0.16 * along)
    };
    pot.sweep(8, spout);
    let (tip, radius) = spout(1.0);
    let end = Mesh::sphere(AROUND / 2);
    let first = pot.positions.len() as u32;
    pot.positions.extend(end.positions.iter().map(|&point| tip.extend(0.0) + point * 2.0 * radius));
    pot.normals.extend(end.normals);
    pot.triangles.extend(end.triangles.iter().map(|triangle| triangle.map(|index| first + index)));
    pot
}

#[cfg(test)]
mod tests {
    use super::*;

    fn volume(mesh: &Mesh) -> f32 {
        let corners =
            mesh.triangles.iter().map(|it| it.map(|index| mesh.positions[index as usize]));
        corners.map(|[a, b, c]| a.dot(b.cross(c)) / 6.0).sum()
    }

    #[test]
    fn solids_fit_their_sphere_and_face_outwards() {
        for shape in Shape::ALL {
            let mesh = shape.mesh();
            let reach = mesh.positions.iter().map(|point| point.length()).fold(0.0, f32::max);
            assert!((reach - 0.5).abs() < 1e-6 && volume(&mesh) > 0.04, "{shape:?}");
            assert!(mesh.normals.iter().all(|normal| normal.is_normalized()), "{shape:?}");
            for triangle in mesh.triangles.iter().map(|it| it.map(|index| index as usize)) {
                let [a, b, c] = triangle.map(|index| mesh.positions[index]);
                let facing = (b - a).cross(c - a);
                assert!(triangle.iter().all(|&it| mesh.normals[it].dot(facing) > 0.0), "{shape:?}");
            }
        }
    }

    #[test]
    fn the_regular_solids_have_their_faces_and_volumes() {
        for (shape, triangles, expected) in [
            (Shape::Tetrahedron, 4, 0.064_15),
            (Shape::Octahedron, 8, 0.166_67),
            (Shape::Cube, 12, 0.192_45),
            (Shape::Icosahedron, 20, 0.317_02),
            (Shape::Dodecahedron, 36, 0.348_15),
        ] {
            let mesh = shape.mesh();
            assert_eq!(mesh.triangles.len(), triangles, "{shape:?}");
            assert!((volume(&mesh) - expected).abs() < 1e-4, "{shape:?}");
        }
    }
}
