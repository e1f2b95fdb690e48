//! What a saved drawing does not show: highlights, the placement, and that nothing ever jumps.

use glam::{DQuat, DVec2, DVec3, dvec2, dvec3};
use skein_devices::{Hand, InputFrame, Role};
use skein_scene::lens::{Coloring, Elements, Palette};
use skein_scene::time::Window;
use skein_scene::{Author, Builder, EdgeId, Edit, Value, VertexId, key};
use skein_space::{DrawingPoint, Home, Placement, Pose, RoomPoint, Screen};
use skein_view::Drawing;
use skein_view::figure::LegendRow;
use skein_view::picking::Element;

use crate::{
    Action, Event, Explore, Feedback, Go, Interaction, Selection, Settings, Source, Start, Time,
    Workspace, technique,
};

/// A hand at the origin, and vertices 4 cm across that a path joins.
struct Bench {
    drawing: Drawing,
    hands: Interaction,
    frame: InputFrame,
    events: Vec<Event>,
}

impl Bench {
    fn new(points: &[DVec3]) -> Self {
        let mut builder = Builder::default();
        for (number, &point) in (0_u32..).zip(points) {
            let id = builder.vertex(&number.to_string());
            builder.set_position(id, DrawingPoint(point)).unwrap();
            builder.set_vertex_attribute(id, key::SIZE, Value::Real(0.04));
            number.checked_sub(1).map(|before| builder.edge(VertexId(before), id, false));
        }
        let home = Home { centre: Pose::at(DVec3::NEG_Z * 2.0), size: DVec2::ONE, distance: 2.0 };
        let start =
            Start { home, placement: Some(Placement::IDENTITY), settings: Settings::default() };
        let mut drawing = Drawing::new(builder.finish());
        let hands = Interaction::new(Author::viewer(0), &mut drawing, &start);
        let dominant = Hand { pose: Some(Pose::IDENTITY), ..Hand::default() };
        let frame = InputFrame { head: Some(Pose::IDENTITY), dominant, ..InputFrame::default() };
        Self { drawing, hands, frame, events: Vec::new() }
    }

    fn run(&mut self, action: Action) -> &mut Self {
        self.hands.run(&mut self.drawing, action).unwrap();
        self
    }

    fn feedback(&self) -> Feedback<'_> {
        self.hands.feedback(&self.drawing)
    }

    fn workspace(&self) -> Workspace<'_> {
        self.hands.workspace(&self.drawing)
    }

    /// Changes the frame, and holds it for so many hundredths of a second.
    fn then(&mut self, frames: u32, change: impl FnOnce(&mut InputFrame)) -> &mut Self {
        change(&mut self.frame);
        for _ in 0..frames {
            self.frame.t += 0.01;
            self.events.extend(self.hands.advance(&mut self.drawing, &self.frame));
        }
        self
    }

    /// Points so many degrees to the right and up.
    fn aim(&mut self, frames: u32, right: f64, up: f64) -> &mut Self {
        let orientation =
            DQuat::from_rotation_y(-right.to_radians()) * DQuat::from_rotation_x(up.to_radians());
        self.then(frames, |frame| {
            frame.dominant.pose = Some(Pose { orientation, ..Pose::IDENTITY })
        })
    }

    fn hover(&self) -> Option<Element> {
        self.feedback().hover
    }

    fn selected(&self) -> Vec<u32> {
        self.workspace().selection.vertices.iter().map(|id| id.0).collect()
    }
}

fn vertex(id: u32) -> Option<Element> {
    Some(Element::Vertex(VertexId(id)))
}

/// Two metres away, and so many degrees to the right.
fn right(degrees: f64) -> DVec3 {
    DQuat::from_rotation_y(-degrees.to_radians()) * DVec3::NEG_Z * 2.0
}

#[test]
fn the_highlight_comes_within_the_tolerance_goes_later_and_ticks_once() {
    let mut bench = Bench::new(&[right(0.0)]);
    let seen = [2.8, 2.4, 3.2, 3.6, 3.2].map(|degrees| bench.aim(1, degrees, 0.0).hover());
    assert_eq!(seen, [None, vertex(0), vertex(0), None, None]);
    assert_eq!(bench.events, [Event::Tick(Role::Dominant)]);
}

#[test]
fn a_tremor_between_two_vertices_does_not_flicker() {
    let mut bench = Bench::new(&[right(0.0), right(3.0)]);
    let seen = [1.4, 1.6, 1.4, 1.6, 1.9, 1.4].map(|degrees| bench.aim(1, degrees, 1.0).hover());
    assert_eq!(seen, [0, 0, 0, 0, 1, 1].map(vertex));
}

#[test]
fn a_vertex_near_the_ray_wins_over_an_edge_on_it() {
    let mut bench = Bench::new(&[right(0.0), right(20.0)]);
    assert_eq!(bench.aim(1, 10.0, 0.0).hover(), Some(Element::Segment(EdgeId(0), 0)));
    assert_eq!(bench.aim(1, 2.0, 0.0).hover(), vertex(0));
}

#[test]
fn the_jolt_of_a_press_changes_neither_the_choice_nor_the_drawing() {
    let mut bench = Bench::new(&[right(0.0), right(1.5)]);
    assert_eq!(bench.aim(30, 0.0, 0.0).aim(3, 1.5, 0.0).hover(), vertex(1));
    bench
        .then(1, |frame| frame.dominant.select = true)
        .aim(4, 0.2, 0.0)
        .then(1, |frame| frame.dominant.select = false);
    assert_eq!((bench.selected(), bench.hands.history().undo_label()), (vec![0], None));

    // A hand that has come to rest means what it rests on.
    bench.aim(30, 0.0, 0.0).aim(10, 1.5, 0.0).then(1, |frame| frame.dominant.select = true);
    assert_eq!(bench.selected(), [1]);

    // So does one that has turned well away, to the very centre of another.
    let mut bench = Bench::new(&[right(0.0), right(3.4)]);
    bench.aim(30, 0.0, 0.0).aim(3, 3.4, 0.0).then(1, |frame| frame.dominant.select = true);
    assert_eq!(bench.selected(), [1]);
}

#[test]
fn hidden_vertices_are_reached_by_stepping_with_either_hand_and_stay_chosen() {
    let mut bench = Bench::new(&[2.0, 1.0, 3.0].map(|depth| DVec3::NEG_Z * depth));
    assert_eq!(bench.aim(1, 0.0, 0.0).hover(), vertex(1));
    assert_eq!(
        bench.then(2, |frame| frame.other.stick.y = 1.0).aim(5, 0.7, -0.4).aim(5, 0.0, 0.0).hover(),
        vertex(0)
    );

    // With one wand: hold select, and flick the stick.
    bench
        .then(1, |frame| frame.dominant.select = true)
        .then(2, |frame| frame.dominant.stick = dvec2(0.9, 0.3));
    assert_eq!(bench.selected(), [2]);
    assert_eq!(bench.workspace().placement, Placement::IDENTITY);
    assert_eq!(bench.feedback().coordinates, Some(DrawingPoint::new(0.0, 0.0, -3.0)));
}

#[test]
fn a_wands_long_press_grabs_and_keeps_the_selection_and_the_task() {
    let mut bench = Bench::new(&[right(0.0)]);
    bench
        .then(1, |frame| frame.dominant.select = true)
        .then(1, |frame| frame.dominant.select = false);
    bench.run(Action::AddEdge);
    assert!(bench.then(50, |frame| frame.dominant.cancel = true).hands.is_idle());
    bench.then(1, |frame| (frame.dominant.cancel, frame.dominant.grab) = (false, true));
    assert!(bench.selected() == [0] && bench.feedback().tether.is_some());
}

#[test]
fn a_snap_turn_is_one_step_for_each_flick() {
    let mut bench = Bench::new(&[right(0.0)]);
    bench.run(Action::Configure(Settings::default().immersed(true)));
    for lean in [1.0, 0.0, 1.0] {
        bench.then(40, |frame| frame.dominant.stick.x = lean);
    }
    assert!(
        bench
            .workspace()
            .placement
            .rotation
            .abs_diff_eq(DQuat::from_rotation_y(60_f64.to_radians()), 1e-12)
    );
}

#[test]
fn a_menu_on_a_wall_lies_in_the_screen_and_within_it() {
    let screen = Screen::centred(Pose::at(DVec3::NEG_Z * 1.5), dvec2(2.0, 1.5));
    for (across, up) in [(0.0, 0.0), (33.0, -26.0), (-80.0, 60.0), (170.0, 0.0)] {
        let mut bench = Bench::new(&[]);
        bench.run(Action::ChangeSource(Source::tracked(vec![screen])));
        let menu = bench
            .aim(1, across, up)
            .then(1, |frame| frame.dominant.menu = true)
            .feedback()
            .menu
            .unwrap();
        let far = menu
            .quad
            .corner
            .transform((menu.size() * dvec2(1.0, -1.0) * menu.quad.point_size).extend(0.0));
        for corner in [menu.quad.corner.position, far] {
            assert!(
                corner.z == -1.5 && corner.x.abs() < 1.0001 && corner.y.abs() < 0.7501,
                "{corner}"
            );
        }
    }
}

/// Moves a hand a little, and now and then changes its buttons or loses it. One that returns may be anywhere.
fn fidget(random: &mut fastrand::Rng, hand: &mut Hand, all_buttons: bool) {
    let mut within = |size: f64| (dvec3(random.f64(), random.f64(), random.f64()) - 0.5) * size;
    let (step, turn, anywhere) =
        (within(0.02), DQuat::from_scaled_axis(within(0.04)), Pose::at(within(0.8)));
    let moved =
        hand.pose.map_or(anywhere, |pose| pose * Pose { position: step, orientation: turn });
    hand.pose = (random.u8(..40) > 0).then_some(moved);
    hand.grab ^= random.u8(..12) == 0;
    if all_buttons {
        hand.select ^= random.u8(..5) == 0;
        hand.menu = random.u8(..25) == 0;
        hand.cancel = random.u8(..60) == 0;
        hand.stick = dvec2(0.0, [0.0, 0.0, 0.0, -1.0, 1.0, f64::NAN][random.usize(..6)]);
    }
}

#[test]
fn what_a_hand_holds_stays_in_it_and_nothing_jumps_when_one_joins_leaves_or_is_lost() {
    let (mut random, mut bench) = (fastrand::Rng::with_seed(4), Bench::new(&[right(0.0)]));
    let mut seen = [0; 3];
    for _ in 0..5000 {
        let (before, placement) = (bench.frame, bench.workspace().placement);
        bench.then(1, |frame| {
            [&mut frame.dominant, &mut frame.other]
                .into_iter()
                .for_each(|hand| fidget(&mut random, hand, false))
        });
        let held =
            |hand: &Hand| hand.pose.filter(|_| hand.grab).map(|pose| RoomPoint(pose.position));
        let holders = [Role::Dominant, Role::Other]
            .map(|role| held(before.hand(role)).zip(held(bench.frame.hand(role))));
        let now = bench.workspace().placement;
        for (from, to) in holders.into_iter().flatten() {
            assert!(now.to_room(placement.to_drawing(from)).0.distance(to.0) < 1e-9);
        }
        let count = holders.iter().flatten().count();
        assert!(count > 0 || now == placement);
        assert!(count == 2 || now.scale == placement.scale);
        seen[count] += 1;
    }
    assert!(seen.iter().all(|&frames| frames > 500), "{seen:?}");
}

#[test]
fn random_hands_are_never_refused_and_undo_restores_the_drawing() {
    let mut steps = 0;
    for seed in 0..24 {
        let mut random = fastrand::Rng::with_seed(seed);
        let points: Vec<_> = (0..40)
            .map(|_| dvec3(random.f64() - 0.5, random.f64() - 0.5, -1.0 - random.f64()))
            .collect();
        let mut bench = Bench::new(&points);
        let start = bench.drawing.store().committed().clone();
        bench.run(Action::Technique(technique::ALL[seed as usize % 3].name.to_string()));
        for frame in 0..1200 {
            bench.then(1, |frame| {
                [&mut frame.dominant, &mut frame.other]
                    .into_iter()
                    .for_each(|hand| fidget(&mut random, hand, true))
            });
            if frame % 100 == 0 {
                bench.run(Action::Place(Placement::IDENTITY));
            }
            assert!(bench.feedback().rays.len() <= 2 && bench.workspace().placement.is_usable());
        }
        bench.run(Action::Finish);
        assert!(
            !bench.events.iter().any(|event| matches!(event, Event::Refused(_))),
            "seed {seed}"
        );
        while bench.hands.history().undo_label().is_some() {
            bench.run(Action::Undo);
            steps += 1;
        }
        assert_eq!(bench.drawing.store().committed().clone(), start, "seed {seed}");
    }
    assert!(steps > 200, "only {steps} edits were made");
}

fn row_of_four() -> Bench {
    Bench::new(&[0.0, 1.0, 2.0, 3.0].map(|x| dvec3(x, 0.0, -2.0)))
}

impl Bench {
    fn act_on(&mut self, vertices: &[u32], action: Action) -> &mut Self {
        let vertices = vertices.iter().copied().map(VertexId).collect();
        self.run(Action::Select(Selection { vertices, ..Default::default() }));
        self.run(action);
        self
    }

    fn looks_at(&self, x: f64) -> bool {
        self.workspace().shot().target.0.abs_diff_eq(dvec3(x, 0.0, -2.0), 1e-9)
    }
}

#[test]
fn what_is_hidden_cannot_be_picked_and_a_collapsed_group_is_dragged_whole() {
    let mut bench = row_of_four();
    bench.act_on(&[0], Action::Explore(Explore::Hide)).aim(1, 0.0, 0.0);
    assert_eq!((bench.hover(), bench.selected()), (None, vec![]));
    bench.act_on(&[], Action::Undo).act_on(&[0, 3], Action::Explore(Explore::Collapse));
    assert_eq!(bench.selected(), [0]);
    bench.aim(20, 0.0, 0.0).then(20, |frame| frame.dominant.select = true);
    bench.then(20, |frame| frame.dominant.pose = Some(Pose::at(DVec3::Y)));
    bench.then(1, |frame| frame.dominant.select = false);
    let height = |id| bench.workspace().document().position(VertexId(id)).unwrap().0.y;
    assert_eq!([0, 1, 2, 3].map(|id| height(id).round()), [1.0, 0.0, 0.0, 1.0]);
}

#[test]
fn journeys_arrive_retrace_and_yield_to_the_hands() {
    let mut bench = row_of_four();
    assert!(bench.act_on(&[3], Action::Go(Go::Zoom)).then(700, |_| {}).looks_at(3.0));
    assert!(bench.act_on(&[1], Action::Go(Go::Fly)).then(700, |_| {}).looks_at(1.0));
    assert!(!bench.workspace().placement.rotation.is_near_identity());
    assert!(bench.act_on(&[], Action::Go(Go::Back)).then(700, |_| {}).looks_at(3.0));
    assert!(bench.act_on(&[], Action::Go(Go::Forward)).then(700, |_| {}).looks_at(1.0));
    assert!(bench.act_on(&[3], Action::Go(Go::Fly)).then(20, |_| {}).hands.is_travelling());
    assert!(!bench.then(1, |frame| frame.dominant.stick.x = 1.0).hands.is_travelling());
}

#[test]
fn the_free_cursor_is_on_the_ray_at_the_homes_depth_and_gives_way_to_a_vertex() {
    let mut bench = Bench::new(&[right(0.0)]);
    assert!(bench.aim(1, 30.0, 0.0).feedback().cursor.unwrap().0.abs_diff_eq(right(30.0), 1e-9));
    bench.run(Action::Snap(Some(1.0)));
    assert_eq!(bench.feedback().cursor, Some(DrawingPoint::new(1.0, 0.0, -2.0)));
    assert_eq!(bench.aim(1, 0.0, 0.0).feedback().cursor, None);
}

#[test]
fn a_flight_holds_its_ends_in_place_at_a_desk_by_zooming_and_at_a_wall_without() {
    for can_zoom in [true, false] {
        let mut bench = row_of_four();
        bench.run(Action::Configure(Settings {
            holds_ends: true,
            can_zoom,
            ..Settings::default()
        }));
        bench
            .act_on(&[0], Action::Go(Go::Zoom))
            .then(700, |_| {})
            .act_on(&[3], Action::Go(Go::Fly));
        let (mut held, mut most_zoom) = (0, 1.0_f64);
        while bench.then(1, |_| {}).hands.is_travelling() {
            let (workspace, zoom) = (bench.workspace(), bench.hands.zoom());
            let seen = |id| {
                let at = workspace.placement.to_room(workspace.document().position(id).unwrap()).0;
                // The eye draws back from the home, which is 2 m away.
                at.truncate().length() * 2.0 * zoom / (2.0 * zoom - 2.0 - at.z)
            };
            let place = 2.0 * (0.45 * workspace.home.field_of_view()).tan();
            held += u32::from([0, 3].iter().all(|&id| (seen(VertexId(id)) - place).abs() < 1e-3));
            most_zoom = most_zoom.max(zoom);
        }
        assert!(held > 50 && (most_zoom > 1.1) == can_zoom, "{held} frames, zoom {most_zoom}");
        assert!(bench.looks_at(3.0) && bench.hands.zoom() == 1.0);
    }
}

#[test]
fn in_a_headset_a_flight_does_not_turn_the_drawing() {
    let mut bench = row_of_four();
    bench.run(Action::Configure(Settings::default().immersed(true)));
    bench.act_on(&[3], Action::Go(Go::Fly));
    while bench.then(1, |_| {}).hands.is_travelling() {
        assert!(bench.workspace().placement.rotation.is_near_identity());
    }
    assert!(bench.looks_at(3.0));
}

#[test]
fn a_prop_follows_the_ray_until_it_is_put_down() {
    let mut bench = row_of_four();
    let shape = skein_scene::PropShape::Text {
        at: DrawingPoint::new(2.0, 0.0, 0.0),
        text: "A".into(),
        height: 0.1,
    };
    let props = vec![skein_scene::Prop { shape, color: skein_scene::Color::hex(0) }];
    let edit =
        bench.drawing.document().stage_edit(&skein_scene::Stage { props, ..Default::default() });
    bench.run(Action::Commit { label: "stage".into(), edit });
    bench
        .act_on(&[], Action::MoveProp(0))
        .aim(2, 0.0, 90.0)
        .then(1, |frame| frame.dominant.select = true);
    let workspace = bench.workspace();
    assert!(
        workspace.document().stage().props[0].shape.points()[0].0.abs_diff_eq(DVec3::Y * 2.0, 1e-9)
    );
    assert_eq!(bench.hands.history().undo_label(), Some("move prop"));
}

#[test]
fn a_prop_is_dragged_by_its_outline_in_whole_steps_and_is_no_obstacle_elsewhere() {
    let mut bench = Bench::new(&[right(90.0)]);
    let [from, to] = [dvec3(0.0, -0.5, -2.0), dvec3(1.0, 0.5, -2.0)].map(DrawingPoint);
    let shape = skein_scene::PropShape::Box { from, to };
    let props = vec![skein_scene::Prop { shape, color: skein_scene::Color::hex(0) }];
    let edit =
        bench.drawing.document().stage_edit(&skein_scene::Stage { props, ..Default::default() });
    bench.run(Action::Commit { label: "stage".into(), edit });
    bench.run(Action::Snap(Some(0.25)));
    assert!(bench.aim(1, 12.0, 0.0).feedback().prop.is_none());
    assert_eq!(bench.aim(1, 1.0, 3.0).feedback().subject.unwrap(), "Box prop");

    bench.then(1, |frame| frame.dominant.select = true);
    bench.then(1, |frame| frame.dominant.pose.as_mut().unwrap().position.y = 0.3);
    let workspace = bench.then(1, |frame| frame.dominant.select = false).workspace();
    let corner = workspace.document().stage().props[0].shape.points()[0];
    assert!(corner.0.abs_diff_eq(dvec3(0.0, -0.25, -2.0), 1e-9), "{corner:?}");
    assert_eq!(bench.hands.history().undo_label(), Some("move prop"));
}

#[test]
fn a_diagonal_stick_pushes_a_vertex_that_has_not_moved_yet() {
    let mut bench = Bench::new(&[right(0.0)]);
    bench.aim(1, 0.0, 0.0).then(1, |frame| frame.dominant.select = true);
    bench.then(20, |frame| frame.dominant.stick = dvec2(0.75, 0.65));
    assert!(bench.hands.dragged()[0].1.0.z < -2.01);
}

#[test]
fn a_narrower_home_keeps_the_view_and_the_journey() {
    let mut bench = row_of_four();
    bench.hands.fits_layouts = true;
    let (whole, before) = (bench.workspace().home, bench.workspace().shot());
    bench.run(Action::MoveHome(whole.within([0.5, 0.0])));
    let after = bench.workspace().shot();
    assert!(after.target.0.distance(before.target.0) < 1e-9);
    assert!((after.distance / before.distance - 2.0).abs() < 1e-9);

    bench.act_on(&[3], Action::Go(Go::Zoom)).then(2, |_| {}).run(Action::MoveHome(whole));
    assert!(bench.then(2, |_| {}).hands.is_travelling());
}

#[test]
fn a_mouse_puts_a_new_vertex_in_the_plane_of_a_flat_drawing() {
    let mut bench = Bench::new(&[dvec3(-0.3, 0.0, -2.0), dvec3(0.5, 0.2, -2.0)]);
    let screen = Screen::centred(Pose::at(DVec3::NEG_Z), DVec2::ONE);
    bench.run(Action::ChangeSource(Source::mouse(screen)));
    bench.aim(1, -10.0, 5.0).run(Action::AddVertex);
    for (right, up) in [(-10.0, 5.0), (25.0, -20.0)] {
        let DrawingPoint(ghost) = bench.aim(2, right, up).feedback().ghost.unwrap();
        assert!((ghost.z + 2.0).abs() < 1e-12 && ghost.x * right > 0.0, "{ghost}");
    }
}

#[test]
fn in_a_headset_a_fit_and_a_flight_end_upright_before_the_person_wherever_they_stand() {
    let turn = DQuat::from_rotation_y(2.0);
    let actions = [Action::Fit, Action::FitUpright, Action::Go(Go::Fly), Action::Go(Go::Zoom)];
    for (action, pitch) in actions.into_iter().zip([-1.57, -0.6, 0.0, 1.0]) {
        let mut bench = Bench::new(&[right(0.0)]);
        let head = Pose {
            position: dvec3(-1.0, 1.1, -1.0),
            orientation: turn * DQuat::from_rotation_x(pitch),
        };
        bench.run(Action::SelectAll);
        bench.run(Action::Configure(Settings::default().immersed(true)));
        bench.then(1, |frame| frame.head = Some(head)).run(action.clone());
        let workspace = bench.then(2000, |_| ()).workspace();
        let seen = workspace.placement.to_room(DrawingPoint(right(0.0))).0 - head.position;
        assert!(seen.abs_diff_eq(turn * dvec3(0.0, -0.2, -0.55), 1e-6), "{action:?}: {seen}");
        assert!(workspace.home.centre.orientation.abs_diff_eq(turn, 1e-9), "{action:?}");
    }
}

#[test]
fn in_a_headset_the_present_view_is_from_where_the_person_stands() {
    let head = |x, z, degrees: f64| Pose {
        position: dvec3(x, 1.6, z),
        orientation: DQuat::from_rotation_y(degrees.to_radians()),
    };
    // At the start with a glance aside; behind the drawing with one; in it and turned away.
    for (seen, meant) in [
        (head(0.0, 0.0, 45.0), head(0.0, 0.0, 0.0)),
        (head(0.0, -1.1, 140.0), head(0.0, -1.1, 180.0)),
        (head(1.0, -0.55, -90.0), head(1.0, -0.55, -90.0)),
    ] {
        let mut bench = row_of_four();
        let start = Home::before(&head(0.0, 0.0, 0.0));
        bench.hands.home = start;
        assert_eq!(bench.then(1, |frame| frame.head = Some(seen)).hands.present_home(), start);

        let settings = Settings::default().immersed(true);
        bench.run(Action::Configure(settings));
        let (shot, expected) = (bench.hands.shot(), Home::before(&meant).centre);
        assert!(shot.target.0.abs_diff_eq(expected.position, 1e-9), "{seen:?}: {shot:?}");
        assert!(shot.orientation.angle_between(expected.orientation) < 1e-6, "{seen:?}: {shot:?}");
    }
}

#[test]
fn a_collapsed_group_opens_as_the_head_comes_near_and_the_document_stays_as_it_is() {
    let mut bench = Bench::new(&[right(-2.0), right(0.0), right(2.0)]);
    bench.run(Action::SelectAll).run(Action::Explore(Explore::Collapse));
    let collapsed = bench.drawing.document().clone();
    let shown_from = |bench: &mut Bench, metres: f64| {
        bench.then(1, |frame| frame.head = Some(Pose::at(DVec3::Z * (metres - 2.0))));
        bench.drawing.figure().shown().iter().count()
    };
    assert_eq!(shown_from(&mut bench, 0.1), 1);
    bench.run(Action::Explore(Explore::OpenNear(true)));
    // Its radius is 5.7 cm, so it opens at 28 cm and closes at 41.
    let shown = [2.0, 0.35, 0.25, 0.35, 0.45].map(|metres| shown_from(&mut bench, metres));
    assert_eq!(shown, [1, 1, 3, 3, 1]);
    assert_eq!(*bench.drawing.document(), collapsed);
}

#[test]
fn a_row_of_the_legend_selects_then_isolates_and_another_row_takes_over() {
    let mut bench = Bench::new(&[right(-2.0), right(0.0), right(2.0)]);
    let mut lens = bench.drawing.document().lens().clone();
    lens.vertices.color = Some(Coloring { by: "degree".into(), palette: Palette::Distinct });
    let edit = bench.drawing.document().lens_edit(&lens);
    bench.run(Action::Commit { label: "style".into(), edit });
    let press = |rank| {
        bench.run(Action::Explore(Explore::Category(LegendRow { of: Elements::Vertices, rank })));
        (bench.selected().len(), bench.drawing.figure().shown().len())
    };
    assert_eq!([0, 0, 1, 1].map(press), [(2, 3), (2, 2), (0, 1), (0, 3)]);
}

#[test]
fn the_legends_last_row_selects_all_values_that_have_no_row() {
    let mut bench = Bench::new(&Vec::from_iter((0..40).map(|x| right(x.into()))));
    let mut lens = bench.drawing.document().lens().clone();
    lens.vertices.color = Some(Coloring { by: "kind".into(), palette: Palette::Distinct });
    let kinds = (0..40).map(|id| (VertexId(id), Some(skein_scene::Value::Integer(id.into()))));
    let edit = skein_scene::Edit::Batch(vec![
        skein_scene::Edit::SetVertexAttribute("kind".into(), kinds.collect()),
        bench.drawing.document().lens_edit(&lens),
    ]);
    bench.run(Action::Commit { label: "style".into(), edit });
    let skein_view::figure::LegendKey::Swatches(_, (others, _)) =
        bench.drawing.figure().resolved().legends[0].key
    else {
        panic!()
    };
    bench.run(Action::Explore(Explore::Category(LegendRow {
        of: Elements::Vertices,
        rank: 40 - others,
    })));
    assert!(others > 0 && bench.selected().len() == others);
}

impl Bench {
    /// Three vertices, whose edges live from 0 to 40 and from 60 to 100.
    fn with_times() -> Self {
        let mut bench = Self::new(&[right(0.0), right(10.0), right(20.0)]);
        let lives = (0..).map(EdgeId).zip(["[0, 40]", "[60, 100]"].map(|it| Some(it.into())));
        let edit = Edit::SetEdgeAttribute(key::TIMESET.into(), lives.collect());
        bench.run(Action::Commit { label: "times".into(), edit }).run(Action::ForgetHistory);
        bench.then(1, |frame| frame.other.pose = Some(Pose::IDENTITY));
        bench
    }

    /// The start of the window that is shown, and of the one that is committed.
    fn times(&self) -> [Option<f64>; 2] {
        let store = self.drawing.store();
        [store.shown(), store.committed()].map(|it| it.lens().window.map(|it| it.from.round()))
    }
}

#[test]
fn a_play_crosses_all_time_and_is_one_undo_step() {
    let mut bench = Bench::with_times();
    assert_eq!(
        bench.run(Action::Time(Time::Play(2.0))).then(100, |_| {}).times(),
        [Some(50.0), None]
    );
    assert_eq!(bench.drawing.figure().resolved().filtered, [0, 2]);
    assert_eq!(bench.then(110, |_| {}).times(), [Some(100.0); 2]);
    assert_eq!(bench.drawing.document().lens().window, Some(Window::new(100.0, 100.0)));
    assert!(!bench.hands.is_playing());
    assert_eq!(bench.run(Action::Undo).times(), [None; 2]);
}

#[test]
fn one_hand_scrubs_while_the_other_drags() {
    let mut bench = Bench::with_times();
    bench.then(2, |frame| frame.dominant.select = true);
    bench.then(1, |frame| frame.other.stick.x = 1.0).aim(99, 0.0, 10.0);
    assert_eq!(bench.times(), [Some(25.0), None]);
    let height = |bench: &Bench| bench.drawing.document().position(VertexId(0)).unwrap().0.y;
    assert!(height(&bench) > 0.3);
    assert_eq!(bench.then(1, |frame| frame.other.stick.x = 0.0).times(), [Some(25.0); 2]);
    assert!(height(&bench) > 0.3);
    assert_eq!(
        bench.then(1, |frame| frame.dominant.select = false).hands.history().undo_label(),
        Some("move vertex")
    );
    assert_eq!((height(bench.run(Action::Undo)), bench.times()), (0.0, [Some(25.0); 2]));
}

#[test]
fn steps_tile_time_and_stop_at_its_ends() {
    let mut bench = Bench::with_times();
    bench.run(Action::Time(Time::Show(Some(Window::new(0.0, 30.0)))));
    let starts = [1, 1, 1, -1, -5].map(|by| bench.run(Action::Time(Time::Step(by))).times()[1]);
    assert_eq!(starts, [30.0, 60.0, 70.0, 40.0, 0.0].map(Some));
}
