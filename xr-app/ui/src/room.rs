//! The room around a person in a headset: a floor out to the horizon, and the drawing's shadow on it.
//! It belongs to the room, and so never tilts.

use std::f32::consts::TAU;

use egui::{Color32, Context, Mesh, Pos2, Vec2, pos2};
use glam::{DQuat, DVec3};
use skein_interact::Workspace;
use skein_space::Pose;
use skein_view::figure::BACKGROUND;

use crate::canvas::Canvas;
use crate::theme;

/// The floor's radii in metres, each with how far its colour is from the background's to the opposite.
const BANDS: [(f32, f32); 5] = [(0.0, 0.15), (2.0, 0.12), (7.0, 0.06), (30.0, 0.04), (200.0, 0.11)];
/// A faint ring stands at each of these radii, for a sense of distance.
const RINGS: [f32; 4] = [1.0, 2.0, 3.0, 4.5];
const RING_WIDTH: f32 = 0.012;
const SECTORS: u32 = 48;
/// A seated person's floor is this many metres lower.
const SEATED: f64 = 0.45;
/// The shadow is a soft spot under each of so many vertices.
const SHADOWS: usize = 24;

pub fn paint(context: &Context, workspace: Workspace<'_>, is_seated: bool) -> Canvas {
    let (document, figure, placement) =
        (workspace.document(), workspace.figure(), workspace.placement);
    let background = document.stage().background.unwrap_or(BACKGROUND);
    let ink = theme::of(context).mark;
    let shade = |share| theme::to_egui(background.with_alpha(u8::MAX)).lerp_to_gamma(ink, share);

    let mut mesh = Mesh::default();
    add_bands(&mut mesh, Pos2::ZERO, &BANDS.map(|(radius, share)| (radius, shade(share))), SECTORS);
    for radius in RINGS {
        let (clear, width) = (Color32::TRANSPARENT, RING_WIDTH * radius);
        let ring =
            [(radius - width, clear), (radius, ink.gamma_multiply(0.03)), (radius + width, clear)];
        add_bands(&mut mesh, Pos2::ZERO, &ring, SECTORS);
    }
    let floor = if is_seated { -SEATED } else { 0.0 };
    let solids = figure.shown().sample(SHADOWS).filter_map(|id| figure.solid(document, id));
    let (spread, count) = (figure.defaults().spread * placement.scale, solids.clone().count());
    for place in solids.map(|solid| placement.to_room(solid.centre).0).filter(|it| it.y > floor) {
        let radius = (0.3 * spread + 0.12 * (place.y - floor)).min(2.0) as f32;
        let dark = Color32::from_black_alpha((200 / count.max(2).isqrt() / 2) as u8);
        let spot =
            [(0.0, dark), (0.5 * radius, dark.gamma_multiply(0.6)), (radius, Color32::TRANSPARENT)];
        add_bands(&mut mesh, pos2(place.x as f32, place.z as f32), &spot, SECTORS / 4);
    }
    let orientation = DQuat::from_rotation_x(-std::f64::consts::FRAC_PI_2);
    let mut canvas = Canvas::new(context, Pose { position: DVec3::Y * floor, orientation }, 1.0);
    canvas.add(mesh);
    canvas.occluded()
}

/// Adds circles about a `centre`, each with its radius and colour, and shades the bands between them.
pub fn add_bands(mesh: &mut Mesh, centre: Pos2, circles: &[(f32, Color32)], sectors: u32) {
    let (first, count) = (mesh.vertices.len() as u32, circles.len() as u32);
    for sector in 0..sectors {
        let direction = Vec2::angled(TAU * sector as f32 / sectors as f32);
        for &(radius, color) in circles {
            mesh.colored_vertex(centre + direction * radius, color);
        }
        let [here, next] = [sector, (sector + 1) % sectors].map(|it| first + count * it);
        for band in 0..count - 1 {
            mesh.add_triangle(here + band, here + band + 1, next + band);
            mesh.add_triangle(next + band, here + band + 1, next + band + 1);
        }
    }
}
