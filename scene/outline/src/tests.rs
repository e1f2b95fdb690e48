use fastrand::Rng;

use crate::iconic::{INNER_LEVEL_HEIGHT, LABEL_HEIGHT, TRIANGLE_WIDTHS};
use crate::icons::Icon;
use crate::{
    Cascade, Diagram, Field, Mark, Node, Port, Region, Role, Route, SceneGraph, Shape, TreeStep,
    View, tidy,
};

/// The parents of a tree in the order of a file.
fn random_parents(random: &mut Rng, count: usize) -> Vec<usize> {
    let (mut parents, mut path, climbing) = (vec![0], vec![0], random.u8(1..5));
    for id in 1..count {
        while path.len() > 1 && random.u8(..6) < climbing {
            path.pop();
        }
        parents.push(path[path.len() - 1]);
        path.push(id);
    }
    parents
}

fn node(kind: &str, role: Role, parent: usize) -> Node {
    Node {
        kind: kind.into(),
        name: None,
        role,
        parent,
        container: String::new(),
        fields: Vec::new(),
    }
}

fn route(from: (usize, &str), to: (usize, &str)) -> Route {
    let [from, to] = [from, to].map(|(node, field)| Port { node, field: field.into() });
    Route { from, to }
}

fn random_scene(random: &mut Rng) -> SceneGraph {
    let count = random.usize(2..150);
    let parents = random_parents(random, count);
    let mut role = |id: usize| {
        let is_leaf = parents.get(id + 1) != Some(&id);
        if is_leaf && id > 1 && random.u8(..4) == 0 {
            Role::Use(Some(random.usize(1..id)))
        } else {
            Role::Node
        }
    };
    let nodes = (0..count).map(|id| node("Group", role(id), parents[id])).collect();
    let routes = (0..2 * count)
        .map(|_| route((random.usize(1..count.min(9)), "a"), (random.usize(1..count), "b")))
        .collect();
    SceneGraph::new(nodes, routes, Default::default())
}

#[test]
fn the_regions_never_overlap_and_the_counts_add_up_to_the_whole() {
    let (mut random, mut dots) = (Rng::with_seed(1), 0);
    for _ in 0..400 {
        let scene = random_scene(&mut random);
        let total = scene.nodes().len();
        let view = View {
            selected: random.usize(..total),
            expanded: (0..total).filter(|_| random.bool()).collect(),
        };
        let diagram = Diagram::iconic(&scene, &view);
        let within = |region| {
            diagram
                .glyphs
                .iter()
                .filter(move |glyph| glyph.region == region)
                .map(|glyph| glyph.rect)
        };
        for (left, right) in [(Region::Left, Region::Middle), (Region::Middle, Region::Right)] {
            assert!(within(left).all(|a| within(right).all(|b| a.max.x < b.min.x)));
        }
        let (inner, outer): (Vec<_>, Vec<_>) =
            diagram.glyphs.iter().partition(|glyph| glyph.shape == Shape::Dot);
        for (index, a) in outer.iter().enumerate() {
            assert!(
                outer[..index]
                    .iter()
                    .all(|b| !(a.rect.min.cmplt(b.rect.max) & b.rect.min.cmplt(a.rect.max)).all())
            );
        }

        let counted = outer.iter().filter(|glyph| glyph.shape != Shape::Siblings);
        assert_eq!(counted.clone().map(|glyph| glyph.count).sum::<usize>(), total);
        let mut covered: Vec<_> = counted.flat_map(|glyph| glyph.covers.clone()).collect();
        covered.sort_unstable();
        assert!(covered.into_iter().eq(0..total));

        let mut widths = Vec::from_iter(
            (outer.iter().filter(|glyph| glyph.shape == Shape::Triangle))
                .map(|glyph| (glyph.count, glyph.rect.max.x - glyph.rect.min.x)),
        );
        widths.sort_by_key(|&(count, _)| count);
        assert!(widths.windows(2).all(|pair| pair[0].1 <= pair[1].1 + 1e-9), "{widths:?}");

        for dot in &inner {
            let holder = outer
                .iter()
                .find(|glyph| glyph.shape == Shape::Triangle && glyph.covers.contains(&dot.target));
            let (triangle, centre) = (holder.unwrap().rect, dot.rect.centre());
            let (size, offset) = (triangle.max - triangle.min, centre - triangle.top());
            assert!(offset.y < size.y && offset.x.abs() < size.x / 2.0 * offset.y / size.y);
        }
        if view.selected > 0 {
            assert_eq!(
                diagram.arrows.iter().map(|arrow| arrow.count).sum::<usize>(),
                scene.links(view.selected).count()
            );
        }
        assert_eq!(
            diagram.interpolated_from(&Diagram::iconic(&scene, &View::default()), 1.0),
            diagram
        );
        dots += inner.len();
    }
    assert!(dots > 1000, "{dots}");
}

#[test]
fn an_icon_is_sized_by_the_papers_formulas_and_leads_to_what_it_holds() {
    // The root has a chain of five, then the selected node, which routes into that chain's third.
    let nodes = [0, 0, 1, 2, 3, 4, 0, 0].map(|parent| node("Group", Role::Node, parent));
    let scene = SceneGraph::new(
        nodes.into(),
        vec![route((6, "a"), (3, "b")), route((6, "c"), (3, "d"))],
        Default::default(),
    );
    let diagram = Diagram::iconic(&scene, &View { selected: 6, ..View::default() });
    let triangles: Vec<_> =
        diagram.glyphs.iter().filter(|glyph| glyph.shape == Shape::Triangle).collect();
    let sizes: Vec<[f64; 2]> =
        triangles.iter().map(|glyph| (glyph.rect.max - glyph.rect.min).into()).collect();
    assert_eq!(
        sizes,
        [
            [TRIANGLE_WIDTHS[1] * 5.0 / 8.0, LABEL_HEIGHT + 3.0 * INNER_LEVEL_HEIGHT],
            [TRIANGLE_WIDTHS[0], LABEL_HEIGHT]
        ]
    );
    assert_eq!(
        diagram.arrows.iter().map(|arrow| (arrow.count, arrow.target)).collect::<Vec<_>>(),
        [(2, 3)]
    );
    assert_eq!(diagram.hit(triangles[1].rect.centre()), Some((7, Some(triangles[1]))));
    assert_eq!(
        [TreeStep::Up, TreeStep::Down, TreeStep::Left, TreeStep::Right]
            .map(|step| scene.step(6, step)),
        [0, 6, 1, 7]
    );
}

#[test]
fn the_tidy_drawing_keeps_the_three_rules() {
    let mut random = Rng::with_seed(2);
    for _ in 0..200 {
        let scene = random_scene(&mut random);
        let (diagram, parents) = (
            Diagram::full(&scene, 0),
            scene.nodes().iter().map(|node| node.parent).collect::<Vec<_>>(),
        );
        let (at, x) = (|id: usize| diagram.glyphs[id].rect.centre(), tidy::layout(&parents));
        for id in 0..parents.len() {
            let depth = scene.ancestry(id).count();
            for other in (0..id).filter(|&other| scene.ancestry(other).count() == depth) {
                assert!(at(other).y == at(id).y && x[id] - x[other] > 1.0 - 1e-9);
            }
            if let [first, .., last] | [first @ last] = *scene.children(id) {
                assert!((x[first] + x[last] - 2.0 * x[id]).abs() < 1e-9);
            }
        }

        let part = scene.subtree(random.usize(..parents.len()));
        let alone = tidy::layout(
            &parents[part.clone()]
                .iter()
                .map(|parent| parent.saturating_sub(part.start))
                .collect::<Vec<_>>(),
        );
        assert!(
            part.clone().zip(alone).all(|(id, alone)| (x[id] - x[part.start] - alone).abs() < 1e-9)
        );

        let (mut order, mut mirrored, mut pending) = (Vec::new(), Vec::new(), vec![(0, 0)]);
        while let Some((id, parent)) = pending.pop() {
            pending.extend(scene.children(id).iter().map(|&child| (child, order.len())));
            order.push(id);
            mirrored.push(parent);
        }
        assert!(
            order
                .into_iter()
                .zip(tidy::layout(&mirrored))
                .all(|(id, mirrored)| (x[id] + mirrored).abs() < 1e-9)
        );
    }
}

#[test]
fn a_cascade_fires_each_route_once_and_a_ring_is_found() {
    let nodes = ["Scene", "TimeSensor", "ScalarInterpolator", "Material", "Material"]
        .map(|kind| node(kind, Role::Node, 0));
    let routes = vec![
        route((1, "fraction_changed"), (2, "set_fraction")),
        route((2, "value_changed"), (3, "set_transparency")),
        route((3, "transparency_changed"), (4, "transparency")),
        route((4, "transparency"), (3, "transparency")),
        route((3, "shininess"), (4, "shininess")),
    ];
    let scene = SceneGraph::new(nodes.into(), routes, Default::default());
    let mut cascade = Cascade::start(&scene, &Port { node: 1, field: "fraction".into() }, 0.5);
    let mut hops = vec![cascade.firing.clone()];
    while cascade.step(&scene) {
        hops.push(cascade.firing.clone());
    }
    assert_eq!((hops, scene.closing_routes()), (vec![vec![0], vec![1], vec![2], vec![3]], vec![3]));

    let nodes = ["Scene", "ScalarInterpolator", "Script"].map(|kind| node(kind, Role::Node, 0));
    let ring =
        vec![route((1, "value_changed"), (2, "input")), route((2, "output"), (1, "set_fraction"))];
    assert_eq!(SceneGraph::new(nodes.into(), ring, Default::default()).closing_routes(), [1]);
}

#[test]
fn every_text_lies_on_a_plate_that_is_painted_after_the_arrows() {
    let (mut random, mut arrows) = (Rng::with_seed(3), 0);
    for _ in 0..60 {
        let scene = random_scene(&mut random);
        let view = View { selected: random.usize(..scene.nodes().len().min(9)), ..View::default() };
        let diagram = Diagram::iconic(&scene, &view);
        let marks = diagram.marks(&scene, None);
        // An arrow ends with its head.
        let is_head =
            |mark: &Mark| matches!(mark, Mark::Triangle { fill, outline, .. } if fill == outline);
        let last = marks.iter().rposition(is_head).unwrap_or(0);
        for (place, text) in marks.iter().enumerate().filter(|it| matches!(it.1, Mark::Text { .. }))
        {
            let is_plate = |mark: &Mark| matches!(mark, Mark::Box { rect, .. } if rect.union(text.bounds()) == *rect);
            assert!(place > last && marks[last..place].iter().any(is_plate), "{text:?}");
        }
        arrows += diagram.arrows.len();
    }
    assert!(arrows > 200, "{arrows}");
}

#[test]
fn a_type_has_its_familys_icon_and_a_use_that_of_its_node() {
    let cases = [
        ("Scene", Icon::Scene),
        ("TimeSensor", Icon::Timer),
        ("CylinderSensor", Icon::Sensor),
        ("Cylinder", Icon::Cylinder),
        ("ColorInterpolator", Icon::Interpolator),
        ("TextureTransform", Icon::Texture),
        ("Text", Icon::Text),
        ("IndexedFaceSet", Icon::Mesh),
        ("SpotLight", Icon::Light),
        ("WorldInfo", Icon::Other),
    ];
    let mut nodes = Vec::from(cases.map(|(kind, _)| node(kind, Role::Node, 0)));
    nodes.extend([node("USE", Role::Use(Some(3)), 0), node("Box", Role::Instance, 0)]);
    let scene = SceneGraph::new(nodes, Vec::new(), Default::default());
    let expected = cases.map(|it| it.1).into_iter().chain([Icon::Cylinder, Icon::Prototype]);
    assert_eq!(Vec::from_iter((0..12).map(|id| Icon::of(&scene, id))), Vec::from_iter(expected));
}

fn interpolator(family: &str, keys: &[f64], values: &[f64]) -> Node {
    let field = |(name, numbers): (&str, &[f64])| Field {
        name: name.into(),
        text: String::new(),
        numbers: numbers.into(),
    };
    let fields = [("key", keys), ("keyValue", values)].map(field).into();
    Node { fields, ..node(&format!("{family}Interpolator"), Role::Node, 0) }
}

#[test]
fn interpolators_send_what_the_standard_says() {
    let check = |family, keys: &[f64], values: &[f64], fraction, expected: &[f64]| {
        let sent = interpolator(family, keys, values).interpolate(fraction).unwrap_or_default();
        let is_near = sent.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-6);
        assert!(is_near && sent.len() == expected.len(), "{family} at {fraction}: {sent:?}");
    };
    // Two equal keys make a step.
    let (keys, values) = ([0.2, 0.6, 0.6, 0.8], [1.0, 3.0, 10.0, 20.0]);
    for (fraction, expected) in [(0.0, 1.0), (0.3, 1.5), (0.6, 10.0), (0.7, 15.0), (1.0, 20.0)] {
        check("Scalar", &keys, &values, fraction, &[expected]);
    }
    let (ends, root) = ([0.0, 1.0], 0.75_f64.sqrt());
    check("Position", &ends, &[0., 0., 0., 4., 8., -4.], 0.25, &[1., 2., -1.]);
    let moving = [0., 0., 0., 1., 1., 1., 2., 0., 0., 1., 3., 1.];
    check("Coordinate", &ends, &moving, 0.5, &[1., 0., 0., 1., 2., 1.]);
    check("Normal", &ends, &[1., 0., 0., 0., 1., 0.], 1.0 / 3.0, &[root, 0.5, 0.]);
    check("Orientation", &ends, &[0., 1., 0., 0., 0., 1., 0., -2.], 0.25, &[0., 1., 0., -0.5]);
    // Three quarters of a turn is a quarter the other way.
    let turn = [0., 0., 1., 0., 0., 0., 1., 1.5 * std::f64::consts::PI];
    check("Orientation", &ends, &turn, 0.5, &[0., 0., 1., -std::f64::consts::FRAC_PI_4]);
    check("Color", &ends, &[1., 0., 0., 0., 1., 0.], 0.5, &[1., 1., 0.]);
    check("Color", &ends, &[1., 0., 0., 0., 0., 1.], 0.5, &[1., 0., 1.]);
    check("Color", &ends, &[1., 1., 1., 0., 0., 1.], 0.5, &[0.5, 0.5, 1.]);
    check("Position", &ends, &[1., 2., 3.], 0.5, &[]);
    check("Scalar", &[], &[1.], 0.5, &[]);
    check("SplineScalar", &ends, &ends, 0.5, &[]);
}

#[test]
fn any_keys_give_finite_values_or_none() {
    let (mut random, mut sent) = (Rng::with_seed(4), 0);
    for _ in 0..3000 {
        let families = ["Scalar", "Position", "Coordinate", "Color", "Orientation", "Normal"];
        let (family, lengths) =
            (families[random.usize(..6)], [random.usize(..4), random.usize(..20)]);
        let mut number = || [0.0, 1.0, -1.0, 0.3, 1e308, -1e308, 5e-324][random.usize(..7)];
        let [keys, values] = lengths.map(|length| Vec::from_iter((0..length).map(|_| number())));
        let value = interpolator(family, &keys, &values).interpolate(0.5).unwrap_or_default();
        assert!(value.iter().all(|number| number.is_finite()));
        sent += value.len();
    }
    assert!(sent > 3000, "{sent}");
}

#[test]
fn a_value_goes_from_a_timer_through_interpolators_and_fields_but_not_through_a_script() {
    let mut nodes = Vec::from(
        ["Scene", "TimeSensor", "Material", "Material", "Script"].map(|it| node(it, Role::Node, 0)),
    );
    nodes.extend([0.5, 8.0, 1.0].map(|last| interpolator("Scalar", &[0.0, 1.0], &[0.0, last])));
    let routes = vec![
        route((1, "fraction_changed"), (5, "set_fraction")),
        route((5, "value_changed"), (6, "set_fraction")),
        route((6, "value_changed"), (2, "set_shininess")),
        route((2, "shininess_changed"), (4, "input")),
        route((4, "value"), (7, "set_fraction")),
        route((7, "value_changed"), (3, "shininess")),
    ];
    let scene = SceneGraph::new(nodes, routes, Default::default());
    let mut cascade = Cascade::start(&scene, &scene.routes()[0].from, 0.5);
    while cascade.step(&scene) {}
    let values =
        |it: &Cascade| Vec::from_iter(scene.routes().iter().map(|route| it.value_suffix(route, 4)));
    assert_eq!(values(&cascade), [" = 0.5", " = 0.25", " = 2", " = 2", "", ""]);
    assert_eq!(values(&cascade.at_fraction(&scene, 1.0))[2], " = 4");
}
