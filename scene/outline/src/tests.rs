use fastrand::Rng;

use crate::iconic::{INNER_LEVEL_HEIGHT, LABEL_HEIGHT, TRIANGLE_WIDTHS};
use crate::{
    Cascade, Diagram, Node, Port, Region, Role, Route, SceneGraph, Shape, TreeStep, View, tidy,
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
    let mut cascade = Cascade::start(&scene, &Port { node: 1, field: "fraction".into() });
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
