//! `globe` and `map`, and the backdrop that they leave.

use glam::dvec3;
use skein_scene::PropShape;

use super::*;
use crate::support::{Picture, Sandbox};

/// Gives the first vertices these latitudes and longitudes.
fn placed(mut graph: Document, places: &[[f64; 2]]) -> Document {
    for (axis, name) in ["Latitude", "lng"].into_iter().enumerate() {
        set(&mut graph, name, places.iter().map(|place| Value::Real(place[axis])).enumerate());
    }
    graph
}

fn backdrop_points(drawing: &Document) -> Vec<DVec3> {
    let lines =
        drawing.stage().props.iter().filter(|it| matches!(it.shape, PropShape::Polylines { .. }));
    lines.flat_map(|prop| prop.shape.points()).map(|point| point.0).collect()
}

#[test]
fn a_globe_has_north_up_greenwich_in_front_and_all_lines_above_it() {
    let mut random = Rng::with_seed(1);
    let mut places =
        vec![[0.0, 0.0], [0.0, 90.0], [90.0, 12.0], [0.0, 180.0], [0.0, 270.0], [0.0, 0.0]];
    places.extend((0..30).map(|_| [180.0 * random.f64() - 90.0, 360.0 * random.f64() - 180.0]));
    // Antipodes, one place twice, a loop and a pair of parallel edges, and then any.
    let hard = [[0, 3], [0, 5], [1, 1], [1, 2], [2, 1]].into_iter();
    let pairs = hard.chain((0..80).map(|_| [random.usize(..36), random.usize(..36)]));
    let drawing = run("globe", &placed(graph(36, pairs), &places));
    let (points, globe) = (points(&drawing), drawing.stage().globe().unwrap());
    let axes = [DVec3::Z, DVec3::X, DVec3::Y, DVec3::NEG_Z, DVec3::NEG_X];
    assert!(
        points.iter().zip(axes).all(|(point, axis)| point.abs_diff_eq(axis, 1e-12)),
        "{points:?}"
    );
    assert_ne!(
        drawing.bends(EdgeId(3))[4],
        drawing.bends(EdgeId(4)).iter().rev().copied().nth(4).unwrap()
    );

    let mut pieces =
        Vec::from_iter(drawing.stage().props.iter().flat_map(|prop| prop.shape.outline()));
    assert!(pieces.len() > 5000);
    for (id, edge) in drawing.edges() {
        let [from, to] = [edge.source, edge.target].map(|end| drawing.position(end).unwrap());
        let route = [&[from], drawing.bends(id), &[to]].concat();
        assert!(route.iter().all(|point| point.0.dot(from.0.cross(to.0)).abs() < 1e-9));
        pieces.extend(route.array_windows().copied());
    }
    assert!(
        pieces.iter().all(|&[from, to]| from.0.length() > globe.radius && !globe.hides(from, to))
    );
}

#[test]
fn vertices_with_no_place_stand_among_their_neighbours_and_apart() {
    let graph = placed(graph(6, [[0, 2], [2, 1], [0, 3], [0, 4]]), &[[10.0, 20.0], [10.0, 40.0]]);
    for layout in ["globe", "map"] {
        let (drawing, log) = try_run(layout, &graph).unwrap();
        let points = points(&drawing);
        let span = points[0].distance(points[1]);
        assert!(points[2].distance(points[0].midpoint(points[1])) < 0.1 * span, "{layout}");
        assert!(
            [3, 4].iter().all(|&leaf| points[leaf].distance(points[0]) < 0.1 * span),
            "{layout}"
        );
        assert!(gaps(&drawing).iter().all(|&gap| gap > 0.01 * span) && points[5].y < points[0].y);
        assert!(
            log.contains("neighbours: 4") && log.contains("\"5\", which stand to the south: 1"),
            "{log}"
        );
    }
}

#[test]
fn a_map_is_flat_but_for_its_heights_and_shows_only_its_region() {
    let mut europe = placed(path(3), &[[50.0, -10.0], [70.0, 30.0], [60.0, 0.0]]);
    let flat = run("map", &europe);
    assert!(points(&flat)[1].abs_diff_eq(dvec3(15.0, 70.0, 0.0), 1e-9));
    let coasts = backdrop_points(&flat);
    assert!(
        coasts.len() > 100 && coasts.iter().all(|it| (48.0..72.0).contains(&it.y) && it.z == 0.0)
    );

    set(&mut europe, "people", [(0, Value::Integer(4)), (1, "1".into())]);
    let (raised, log) = try_run("map height-attribute=people", &europe).unwrap();
    let heights = Vec::from_iter(points(&raised).iter().map(|point| point.z));
    assert!(heights[0] > 0.0 && heights == [heights[0], heights[0] / 4.0, 0.0], "{heights:?}");
    assert_eq!(log, "vertices with no \"people\", which lie on the map: 1\n");

    let islands = points(&run("map", &placed(path(2), &[[-18.0, 178.0], [-14.0, -172.0]])));
    assert!((9.0..10.0).contains(&(islands[1].x - islands[0].x)), "{islands:?}");
}

#[test]
fn a_bad_place_names_its_vertex() {
    let with = |latitude: Value| {
        let mut graph = placed(path(2), &[[0.0, 0.0], [0.0, 0.0]]);
        set(&mut graph, "Latitude", [(1, latitude)]);
        graph
    };
    for (graph, cause) in [
        (
            with(Value::Real(139.7)),
            "\"1\" has a latitude of 139.7, which is not from -90 to 90 degrees; are",
        ),
        (with("48,85".into()), "\"1\" has a Latitude of \"48,85\", which is no number"),
        (with("n/a".into()), "\"1\" has a longitude, but no latitude"),
        (placed(path(1), &[[0.0, 400.0]]), "\"0\" has a longitude of 400"),
        (path(2), "no vertex has the attribute latitude or lat"),
    ] {
        let error = try_run("globe", &graph).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn the_backdrop_goes_with_the_next_layout_and_other_props_stay() {
    let guided = run("prism guides=true", &placed(path(9), &[[0.0, 0.0], [40.0, 90.0]]));
    let count = |drawing: &Document| drawing.stage().props.len() - guided.stage().props.len();
    let globe = run("globe", &guided);
    assert_eq!(
        [count(&globe), count(&run("globe", &globe)), count(&run("degree", &globe))],
        [3; 3]
    );
    assert_eq!(run("map", &globe).stage().globe(), None);
    assert_eq!(run("circular", &globe).stage(), guided.stage());
}

#[test]
fn a_globe_is_stored_and_exported_and_hides_its_far_side() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "in.json",
        r##"{"nodes": [{"id": "a", "lat": 0, "lon": 120, "color": "#00ff00", "label": "Near"},
            {"id": "b", "lat": 30, "lon": 100, "color": "#00ff00"}, {"id": "c", "lat": -30, "lon": 140, "color": "#00ff00"},
            {"id": "d", "lat": 0, "lon": -60, "color": "#ff0000", "label": "Far"}]}"##,
    );
    sandbox.run("layout in.json --with globe -o globe.skein").ok();
    sandbox.run("convert globe.skein again.skein").ok();
    assert_eq!(sandbox.read("globe.skein"), sandbox.read("again.skein"));

    sandbox.run("render globe.skein --size 320x240 -o globe.png").ok();
    let picture = Picture::decode(&std::fs::read(sandbox.path("globe.png")).unwrap());
    let count =
        |own: usize| picture.pixels.iter().filter(|it| it[own] > 120 && it[1 - own] < 60).count();
    assert!(count(0) == 0 && count(1) > 20, "{} red, {} green", count(0), count(1));

    for (command, file) in
        [("render globe.skein -o", "view.svg"), ("convert globe.skein", "whole.svg")]
    {
        sandbox.run(&format!("{command} {file}")).ok();
        let svg = sandbox.read(file);
        assert!(svg.contains(">Near<") && svg.contains("00ff00") && svg.contains("Natural Earth"));
        assert!(!svg.contains(">Far<") && !svg.contains("ff0000"), "{file}");
    }
    // Each has a body in the sea's colour.
    for (file, globe) in [("globe.x3d", "globe_1a2942"), ("globe.pov", "<0.0103, 0.0222, 0.0545,")]
    {
        sandbox.run(&format!("convert globe.skein {file}")).ok();
        assert!(sandbox.read(file).contains(globe), "{file}");
    }
}
