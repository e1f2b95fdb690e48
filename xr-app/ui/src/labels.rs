//! The vertices' labels: as many of the nearest and most important as fit without overlapping.
//!
//! Each stands at its vertex's depth, so that the eyes fuse both at once, and is of one size on the
//! retina however far away that is.

use std::collections::BTreeSet;

use egui::{Align2, Color32, Context, FontId, Pos2, Rect, Shape, pos2, vec2};
use glam::{DQuat, DVec3};
use skein_scene::lens::Labels as Choice;
use skein_scene::{Changes, Document, VertexId};
use skein_space::{Placement, Pose, RoomPoint};
use skein_view::explore;
use skein_view::figure::{BACKGROUND, Figure};

use crate::canvas::Canvas;
use crate::hud_layout::HudLayout;
use crate::label_priority::{LabelPriorities, LabelPriority};
use crate::theme;

/// A frame looks at this many vertices anew, and keeps so many of the best for the next frame.
const SCANNED_PER_FRAME: u32 = 25_000;
const KEPT: usize = 600;
/// A label that is shown gives way only to one that is this much more important.
const HYSTERESIS: f64 = 1.5;
const FAVOUR: f64 = 1e3;
/// The room round a label, in points: what one needs to stay, and to appear.
const CLEARANCE: [f32; 2] = [0.0, 5.0];
/// Nothing that is nearer than this many metres gets a label.
const MIN_DISTANCE: f64 = 0.12;

/// What is labelled.
pub struct LabelRequest<'a> {
    pub document: &'a Document,
    pub figure: &'a Figure,
    pub placement: &'a Placement,
    pub choice: &'a Choice,
    /// These come before all others.
    pub favoured: BTreeSet<VertexId>,
    /// Where the HUD has something else, in its points.
    pub taken: Vec<Rect>,
}

#[derive(Default)]
pub struct Labels {
    shown: BTreeSet<VertexId>,
    candidates: Vec<VertexId>,
    /// The slot that the next scan starts at.
    cursor: u32,
    priorities: LabelPriorities,
}

struct Candidate {
    id: VertexId,
    importance: f64,
    /// The top of its sphere in the HUD's points, and in the room.
    top: (Pos2, DVec3),
    /// Its distance, as a multiple of the HUD's.
    depth: f64,
}

/// How the room maps to the HUD's points.
struct HudProjection {
    eye: DVec3,
    orientation: DQuat,
    distance: f64,
    /// The point of the HUD that is straight before the eye.
    foot: DVec3,
    area: Rect,
}

impl Labels {
    pub fn count(&self) -> usize {
        self.shown.len()
    }

    /// Follows a drawing that has had these `changes`, or without any is another.
    pub fn follow(&mut self, changes: Option<&Changes>) {
        self.priorities.invalidate(changes);
    }

    /// A canvas for each label, from the farthest to the nearest.
    pub fn paint(
        &mut self,
        context: &Context,
        request: &LabelRequest<'_>,
        layout: &HudLayout,
    ) -> Vec<Canvas> {
        let LabelRequest { document, choice, favoured, .. } = request;
        let projection = HudProjection::of(layout);
        let is_light = document.stage().background.unwrap_or(BACKGROUND).linear()[1] > 0.3;
        let (ink, paper) = match is_light {
            true => (Color32::from_gray(20), Color32::from_white_alpha(200)),
            false => (theme::TEXT, Color32::from_rgba_unmultiplied(13, 17, 26, 215)),
        };
        let (mut taken, mut canvases, mut shown) =
            (request.taken.clone(), Vec::new(), BTreeSet::new());
        for Candidate { id, top: (place, top), depth, .. } in
            self.rank(request, &projection, layout)
        {
            if shown.len() >= choice.most as usize {
                break;
            } else if taken.iter().any(|rect| rect.contains(place - vec2(0.0, 8.0))) {
                continue;
            }
            let Some(text) = explore::label(document, request.figure, choice, id) else {
                continue;
            };
            let corner = match layout.is_immersed {
                true => Pose::facing(top, projection.eye),
                false => Pose { position: top, orientation: projection.orientation },
            };
            let mut canvas = Canvas::new(context, corner, layout.point_size * depth);
            let font = FontId::proportional(if favoured.contains(&id) { 16.0 } else { 13.5 });
            let line = canvas.line(&text, font, ink, f32::INFINITY, 1);
            let own =
                Align2::CENTER_BOTTOM.anchor_size(pos2(0.0, -2.0), line.size() + vec2(9.0, 2.0));
            let rect = own.translate(place.to_vec2());
            let room = rect.expand(CLEARANCE[usize::from(!self.shown.contains(&id))]);
            if taken.iter().all(|other| !other.intersects(room)) {
                canvas.add(Shape::rect_filled(own, 4.0, paper));
                canvas.text(own.center(), Align2::CENTER_CENTER, line);
                // Text over something nearer cannot be fused in stereo; flat, it is only easier to read.
                canvases.push((depth, if layout.is_stereo { canvas.occluded() } else { canvas }));
                taken.push(rect);
                shown.insert(id);
            }
        }
        self.shown = shown;
        canvases.sort_by(|a, b| b.0.total_cmp(&a.0));
        canvases.into_iter().map(|(_, canvas)| canvas).collect()
    }

    /// Looks at every vertex now, for a picture that has no later frames to do so in.
    pub fn survey(&mut self, request: &LabelRequest<'_>, layout: &HudLayout) {
        for _ in 0..request.document.vertex_slots() as u32 / SCANNED_PER_FRAME {
            self.rank(request, &HudProjection::of(layout), layout);
        }
    }

    /// The vertices in view that are worth a label, the most important first.
    fn rank(
        &mut self,
        request: &LabelRequest<'_>,
        projection: &HudProjection,
        layout: &HudLayout,
    ) -> Vec<Candidate> {
        let LabelRequest { document, figure, placement, favoured, choice, .. } = request;
        let (slots, resolved) = (document.vertex_slots() as u32, figure.resolved());
        let (mut lookup, kept) =
            (self.priorities.of(document, figure), KEPT.max(choice.most as usize));
        let candidate = |id: VertexId, LabelPriority { centre, radius, weight }, boost: f64| {
            let radius = radius * placement.scale;
            let top = placement.to_room(centre).0
                + projection.orientation * DVec3::new(0.0, radius, radius / 2.0);
            let (place, depth) = projection.project(top, layout.point_size)?;
            let importance = boost * weight * radius / depth;
            (importance > 0.0).then_some(Candidate { id, importance, top: (place, top), depth })
        };
        let best = |ranked: &mut Vec<Candidate>| {
            let order = |a: &Candidate, b: &Candidate| {
                b.importance.total_cmp(&a.importance).then(a.id.cmp(&b.id))
            };
            if ranked.len() > kept {
                ranked.select_nth_unstable_by(kept, order);
                ranked.truncate(kept);
            }
            ranked.sort_unstable_by(order);
            ranked.get(kept - 1).map_or(0.0, |last| last.importance)
        };

        let mut ids = std::mem::take(&mut self.candidates);
        ids.extend(favoured.iter().chain(&self.shown).chain(resolved.lit.iter().take(KEPT)));
        ids.sort_unstable();
        ids.dedup();
        // Fetched in a loop of their own, many can miss the cache at once.
        let fetched: Vec<_> = ids.iter().map(|&id| (id, lookup.get(id))).collect();
        let again = |(id, priority)| {
            let loyalty = if self.shown.contains(&id) { HYSTERESIS } else { 1.0 };
            match favoured.contains(&id) {
                true => candidate(id, LabelPriority::of(document, figure, id), FAVOUR * loyalty),
                false => candidate(id, priority, loyalty),
            }
        };
        let mut ranked = Vec::with_capacity(2 * KEPT);
        ranked.extend(fetched.into_iter().filter_map(again));
        let mut least = best(&mut ranked);

        // Most vertices are too far away to outrank the least of those, which their depth alone shows.
        let forward = projection.orientation * DVec3::NEG_Z;
        let (eye, forward) = (
            placement.to_drawing(RoomPoint(projection.eye)).0,
            placement.rotation.conjugate() * forward,
        );
        let scanned = if choice.most == 0 { 0 } else { SCANNED_PER_FRAME.min(slots) };
        let first = self.cursor % slots.max(1);
        for id in (first..slots).chain(0..first).take(scanned as usize).map(VertexId) {
            let it @ LabelPriority { centre, radius, weight } = lookup.get(id);
            let ahead = (centre.0 - eye).dot(forward) - radius / 2.0;
            if weight * radius * projection.distance > least * ahead.abs()
                && let Some(found) = candidate(id, it, 1.0)
                && ids.binary_search(&id).is_err()
            {
                ranked.push(found);
                if ranked.len() >= 2 * kept {
                    least = best(&mut ranked);
                }
            }
        }
        self.cursor = first + scanned;
        best(&mut ranked);
        self.candidates = ranked.iter().map(|it| it.id).collect();
        ranked
    }
}

impl HudProjection {
    /// A headset sees far beyond its HUD.
    fn of(layout: &HudLayout) -> Self {
        let (centre, size) = (layout.screen.centre(), layout.screen.size());
        let head = centre.inverse().transform(layout.head.position);
        let points = (size / layout.point_size).as_vec2();
        let area = Rect::from_min_size(Pos2::ZERO, vec2(points.x, points.y));
        Self {
            eye: layout.head.position,
            orientation: centre.orientation,
            distance: head.z.max(MIN_DISTANCE),
            foot: DVec3::new(head.x + size.x / 2.0, size.y / 2.0 - head.y, 0.0),
            area: if layout.is_immersed { area.scale_from_center(2.5) } else { area },
        }
    }

    fn project(&self, point: DVec3, point_size: f64) -> Option<(Pos2, f64)> {
        let seen = self.orientation.conjugate() * (point - self.eye);
        let depth = -seen.z / self.distance;
        let place = ((self.foot + seen.with_y(-seen.y) / depth) / point_size).as_vec3();
        let place = pos2(place.x, place.y);
        (-seen.z > MIN_DISTANCE && self.area.contains(place)).then_some((place, depth))
    }
}
