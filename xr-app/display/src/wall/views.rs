//! Each screen's eye views, for a head that may be anywhere.

use glam::DVec3;
use skein_devices::Rig;
use skein_devices::rig::RigScreen;
use skein_scene::Document;
use skein_space::{Eye, EyeView, Placement, Pose, RoomPoint, Screen, StereoMode};

/// The most by which cyclopean scale enlarges or shrinks the scene.
const MAX_SCALE: f64 = 4.0;
/// The share of the way to its goal that the scale goes in a frame, so that the eyes can follow.
const EASING: f64 = 0.1;
/// The most vertices that are searched for the nearest in one frame.
const MAX_VERTICES: usize = 4096;

/// Who looks at what.
pub struct Observer<'a> {
    /// The first viewer's, and the second's.
    pub heads: [Pose; 2],
    /// The distance between the eyes, in metres.
    pub ipd: f64,
    pub document: &'a Document,
    pub placement: &'a Placement,
}

pub struct ScreenViews {
    screens: Vec<RigScreen>,
    /// The last that each screen could be seen with.
    eyes: Vec<Vec<EyeView>>,
    /// A screen that the head is behind.
    passed: Option<usize>,
    is_cyclopean: bool,
    scale: Option<f64>,
}

/// A screen's views from a metre before its middle, with no parallax.
pub fn square_on(screen: &Screen, mode: StereoMode) -> Vec<EyeView> {
    let view = screen.view(RoomPoint(screen.centre().transform(DVec3::Z)));
    view.into_iter().cycle().take(mode.views()).collect()
}

impl ScreenViews {
    pub fn new(rig: &Rig, mode: StereoMode) -> Self {
        let screens = rig.screens.clone();
        let eyes = screens.iter().map(|own| square_on(&own.screen, mode)).collect();
        Self { screens, eyes, passed: None, is_cyclopean: rig.cyclopean_scale, scale: None }
    }

    /// The views that it last gave.
    pub fn eyes(&self) -> &[Vec<EyeView>] {
        &self.eyes
    }

    /// The views for each screen. One that the head is at or behind keeps its last.
    pub fn update(&mut self, observer: &Observer<'_>) -> &[Vec<EyeView>] {
        if self.is_cyclopean
            && let Some(goal) = self.cyclopean_scale(&observer.heads[0], observer)
        {
            self.scale = Some(self.scale.map_or(goal, |scale| scale * (goal / scale).powf(EASING)));
        }
        self.passed = None;
        for (index, (own, eyes)) in self.screens.iter().zip(&mut self.eyes).enumerate() {
            let (screen, head) = (own.screen, observer.heads[usize::from(own.is_seconds)]);
            let ipd = if eyes.len() == 1 { 0.0 } else { observer.ipd };
            let view = |eye: &Eye| {
                let mut view = screen.view(eye.position(&head, ipd)).ok()?;
                // Scaling the scene about the head looks exactly like moving the eyes together by
                // that factor while their frusta stay as they are.
                view.pose.position = eye.position(&head, ipd / self.scale.unwrap_or(1.0)).0;
                Some(view)
            };
            match Eye::BOTH[..eyes.len()].iter().map(view).collect() {
                Some(views) => *eyes = views,
                None => self.passed = Some(index),
            }
        }
        &self.eyes
    }

    /// The factor about the head that puts the nearest vertex in sight on its screen.
    fn cyclopean_scale(&self, head: &Pose, observer: &Observer<'_>) -> Option<f64> {
        let Observer { document, placement, .. } = observer;
        let stride = document.vertex_count().div_ceil(MAX_VERTICES).max(1);
        let points = document.vertices().step_by(stride).filter_map(|id| document.position(id));
        let factors = self.screens.iter().flat_map(|RigScreen { screen, .. }| {
            let view = screen.view(RoomPoint(head.position)).ok();
            let depth = |point: DVec3| (head.position - point).dot(screen.centre().forward()).abs();
            points.clone().filter_map(move |point| {
                let point = placement.to_room(point);
                let is_in_sight = (view?.project(point)? - 0.5).abs().max_element() <= 0.5;
                is_in_sight.then(|| depth(screen.centre().position) / depth(point.0))
            })
        });
        factors.reduce(f64::max).map(|factor| factor.clamp(1.0 / MAX_SCALE, MAX_SCALE))
    }

    /// A line for the HUD, while the head is behind a screen.
    pub fn notice(&self) -> Option<String> {
        let name = &self.screens[self.passed?].name;
        Some(format!("The head is at or behind the screen {name:?}, which holds its last view"))
    }
}

#[cfg(test)]
mod tests {
    use glam::dvec3;

    use super::*;

    /// The views of a vertex at (0.1, 1.4, −1) from each of these heads in turn.
    fn last_views(rig: &Rig, heads: &[[f64; 3]]) -> (Vec<EyeView>, Option<String>) {
        let file = br#"{"nodes": [{"id": "a", "x": 0.1, "y": 1.4, "z": -1}]}"#;
        let document =
            &skein_formats::read_bytes("a.json", file, &Default::default()).unwrap().document;
        let (mut views, placement) =
            (ScreenViews::new(rig, StereoMode::Dual), &Placement::IDENTITY);
        for &head in heads {
            views.update(&Observer {
                heads: [Pose::at(head.into()); 2],
                ipd: 0.064,
                document,
                placement,
            });
        }
        (views.eyes[0].clone(), views.notice())
    }

    #[test]
    fn cyclopean_scale_brings_the_nearest_vertex_to_the_screen_without_moving_it_aside() {
        let rig = Rig { cyclopean_scale: true, ..Rig::load("flock-wall".as_ref()).unwrap() };
        let (head, vertex) = (dvec3(0.3, 1.6, 0.0), RoomPoint(dvec3(0.1, 1.4, -1.0)));
        let expected =
            rig.screens[0].screen.view(RoomPoint(head)).unwrap().project(vertex).unwrap();
        for eye in last_views(&rig, &[head.into()]).0 {
            assert!(eye.project(vertex).unwrap().abs_diff_eq(expected, 1e-12));
        }
    }

    #[test]
    fn a_head_behind_the_screen_holds_the_last_view() {
        let rig = Rig::load("flock-wall".as_ref()).unwrap();
        let (held, notice) = last_views(&rig, &[[0.3, 1.6, 0.0], [0.0, 1.6, -2.0]]);
        assert_eq!(last_views(&rig, &[[0.3, 1.6, 0.0]]), (held, None));
        assert!(notice.unwrap().contains("behind the screen \"front\""));
    }
}
