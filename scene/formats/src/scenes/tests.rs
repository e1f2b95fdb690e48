use skein_outline::{Counts, Role, SceneGraph};

use super::read_bytes;

const MOBILE: &str = include_str!("../../../../assets/scenes/mobile.wrl");
const CLASSIC: &str = r#"#X3D V3.3 utf8
PROFILE Immersive COMPONENT Shape : 2 META "title" "a } # b" UNIT angle degree 0.017
PROTO Lamp [ exposedField SFNode shade Cone {} inputOnly SFBool on ] { DEF A PointLight { on IS on } ROUTE A.on TO A.global }
EXTERNPROTO Far [ field SFFloat size ] [ "far.x3dv" ]
DEF A Transform { translation 0, 1e0 -.5 children [ DEF L Lamp { shade DEF S Sphere{} } USE S ] } #/* Box {} */#
DEF Go Script { field SFNode me USE Go eventIn SFTime start url "say(\"}\\\")" }
IMPORT World.Door AS Door
ROUTE Door . open TO Go.start"#;
const XML: &str = r#"<X3D><head><meta name="title"/></head><Scene>
<ProtoDeclare name="Lamp"><ProtoInterface><field name="shade" type="SFNode"><Cone/></field></ProtoInterface>
<ProtoBody><PointLight DEF="A"><IS><connect nodeField="on" protoField="on"/></IS></PointLight>
<ROUTE fromNode="A" fromField="on" toNode="A" toField="global"/></ProtoBody></ProtoDeclare>
<ExternProtoDeclare name="Far" url="far.x3d"/>
<Transform DEF="A" translation="0, 1e0 -.5"><ProtoInstance name="Lamp" DEF="L">
<fieldValue name="shade"><Sphere DEF="S"/></fieldValue></ProtoInstance><Sphere USE="S"/></Transform>
<ROUTE fromNode="Door" fromField="open" toNode="Go" toField="start"/>
<Script DEF="Go"><field name="me" type="SFNode" accessType="field"><Script USE="Go"/></field><![CDATA[say()]]></Script>
<IMPORT inlineDEF="World" importedDEF="Door"/></Scene></X3D>"#;
const GLTF: &str = r#"{"asset": {"version": "2.0"}, "extensionsRequired": ["unknown"], "scenes": [{"nodes": [1]}],
"nodes": [{"name": "wheel", "mesh": 0}, {"name": "car", "children": [0, 2]}, {"mesh": 0}, {"name": "spare"}],
"meshes": [{"name": "tyre", "primitives": [{"material": 0}, {}, {"material": 0}]}], "materials": [{"name": "rubber"}],
"animations": [{"name": "roll", "channels": [{"target": {"node": 0, "path": "rotation"}}]}]}"#;

/// `name(children)`, with a USE as `=name`.
fn sketch(scene: &SceneGraph, id: usize) -> String {
    let (node, children) = (
        &scene.nodes()[id],
        scene.children(id).iter().map(|&child| sketch(scene, child)).collect::<Vec<_>>(),
    );
    let mark = if matches!(node.role, Role::Use(Some(_))) { "=" } else { "" };
    format!("{mark}{}({})", node.title(), children.join(" ")).replace("()", "")
}

fn routes(scene: &SceneGraph) -> Vec<String> {
    scene
        .routes()
        .iter()
        .map(|route| format!("{} {}", scene.describe(&route.from), scene.describe(&route.to)))
        .collect()
}

#[test]
fn both_encodings_of_a_scene_give_one_graph() {
    for text in [CLASSIC, XML] {
        let scene = read_bytes("a", text.as_bytes()).unwrap();
        let graph = &scene.graph;
        assert_eq!(sketch(graph, 0), "Scene(Lamp(Cone A) Far A(L(S) =S) Go(=Go) Door)");
        assert_eq!(routes(graph), ["A.on A.global", "Door.open Go.start"]);
        assert_eq!(
            (graph.counts(), scene.warnings),
            (Counts { nodes: 4, defs: 4, uses: 2, routes: 1, depth: 3 }, vec![])
        );
        let node = |name| &graph.nodes()[graph.find(name).unwrap()];
        assert_eq!((node("L").role, node("S").container.as_str()), (Role::Instance, "shade"));
        assert_eq!(
            (node("Transform").fields[0].text.as_str(), node("Go").fields[0].text.as_str()),
            ("0, 1e0 -.5", "field SFNode")
        );
    }
}

#[test]
fn an_interpolator_keeps_all_its_numbers_in_both_encodings() {
    let many = String::from_iter((0..=100).map(|number| format!("{number}, ")));
    let classic = |keys: &str| {
        format!("#VRML V2.0 utf8\nScalarInterpolator {{ key {keys} keyValue [{many}] }}")
    };
    let xml = format!("<X3D><ScalarInterpolator key='{many}' keyValue='{many}'/></X3D>");
    for (text, expected) in [
        (classic(&format!("[ # 7 8\n #/* 9\n 9 */# {many} ]")), Some(vec![99.5])),
        (xml, Some(vec![99.5])),
        (classic("+.5e0"), Some(vec![0.0])),
        (classic("IS times"), None),
        (classic("[0 1e999]"), None),
    ] {
        let scene = read_bytes("a", text.as_bytes()).unwrap().graph;
        assert_eq!(scene.nodes()[1].interpolate(99.5), expected, "{text}");
    }
}

#[test]
fn in_gltf_what_is_shared_is_a_use_and_a_channel_is_a_route() {
    let glb = [
        b"glTF\x02\0\0\0\0\0\0\0",
        &(GLTF.len() as u32).to_le_bytes()[..],
        b"JSON",
        GLTF.as_bytes(),
        b"\0\0",
    ]
    .concat();
    for bytes in [GLTF.as_bytes(), &glb] {
        let graph = read_bytes("a", bytes).unwrap().graph;
        assert_eq!(
            sketch(&graph, 0),
            "Scene(Scene(car(wheel(tyre(rubber =rubber)) Node(=tyre))) spare roll)"
        );
        assert_eq!(
            (routes(&graph), graph.counts().nodes),
            (vec!["roll.channels wheel.rotation".into()], 4)
        );
    }
}

#[test]
fn unknown_names_and_cycles_are_reported_with_their_places() {
    let text = "#VRML V2.0 utf8\nDEF A Group { children [ USE B USE A ] }\nROUTE A.x TO C.y\nROUTE A.x TO A.set_x";
    let expected = [
        "a, line 2, column 26: USE \"B\": no node of that name comes before it",
        "a, line 2, column 32: USE \"A\" makes a cycle: the node contains itself",
        "a, line 3: this ROUTE names \"C\", and there is no such node",
        "a, line 4: the ROUTE from \"A.x\" to \"A.set_x\" closes a cycle",
    ];
    assert_eq!(read_bytes("a", text.as_bytes()).unwrap().warnings, expected);
    let ring =
        r#"{"asset": {"version": "2.0"}, "nodes": [{"children": [1]}, {"children": [0, 9]}]}"#;
    let warnings = read_bytes("a", ring.as_bytes()).unwrap().warnings.concat();
    assert!(
        warnings.contains("makes a cycle") && warnings.contains("nodes[9] is referred to"),
        "{warnings}"
    );
}

#[test]
fn a_syntax_error_names_its_line_and_column() {
    for (text, expected) in [
        (
            "#VRML V2.0 utf8\nGroup {\n  children [ Box { size 1 ] }",
            "line 3, column 27: a field's name or `}` should come here",
        ),
        ("#VRML V2.0 utf8\nText { string \"open", "line 2, column 15: this string never ends"),
        ("#VRML V2.0 utf8\nGroup { children [", "line 2, column 19: the file ends"),
        ("#VRML V1.0 ascii\nSeparator {}", "VRML 1.0"),
        (
            "<X3D>\n <Scene><ROUTE fromNode='a'/></Scene></X3D>",
            "line 2, column 9: this <ROUTE> has no fromField",
        ),
        ("{\"asset\":\n  nope}", "line 2, column 4"),
        ("a b\n", "this is no scene"),
        (
            &format!("#VRML V2.0 utf8\n{}", "Group { children ".repeat(50_000)),
            "deeper than the limit",
        ),
        (&format!("#VRML V2.0 utf8\n{}", "PROTO P [] {".repeat(50_000)), "deeper than the limit"),
    ] {
        let error = read_bytes("a", text.as_bytes()).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn uses_that_would_double_sixty_times_stay_as_small_as_the_file() {
    let levels = (1..=60).map(|level| {
        format!("DEF N{level} Group {{ children [ USE N{0} USE N{0} ] }}\n", level - 1)
    });
    let text = format!("#VRML V2.0 utf8\nDEF N0 Box {{}}\n{}", levels.collect::<String>());
    assert_eq!(read_bytes("a", text.as_bytes()).unwrap().graph.nodes().len(), 2 + 3 * 60);
}

#[test]
fn no_damage_makes_a_reader_or_a_drawing_panic() {
    let (mut random, mut survivors) = (fastrand::Rng::with_seed(9), 0);
    for text in [CLASSIC, XML, GLTF, MOBILE].into_iter().cycle().take(1200) {
        let mut bytes = text.as_bytes().to_vec();
        let (at, from) = (random.usize(..bytes.len()), random.usize(..bytes.len() - 12));
        bytes.splice(
            at..(at + random.usize(..8)).min(bytes.len()),
            text.as_bytes()[from..][..random.usize(..12)].to_vec(),
        );
        if let Ok(scene) = read_bytes("a", &bytes) {
            let view = skein_outline::View {
                selected: random.usize(..scene.graph.nodes().len()),
                ..Default::default()
            };
            assert!(
                !skein_outline::Diagram::iconic(&scene.graph, &view)
                    .marks(&scene.graph, None)
                    .is_empty()
            );
            survivors += 1;
        }
    }
    assert!((100..1100).contains(&survivors), "{survivors}");
}
