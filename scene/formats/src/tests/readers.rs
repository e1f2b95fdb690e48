//! What each format's specification allows, and what it does not.

use super::{check, refuse};

/// A small file of each format, and its graph. Each is told by its contents alone.
pub const SAMPLES: [(&str, &str); 14] = [
    (
        r#"{"nodes": [{"id": 1, "x": 1, "y": 2, "n": NaN}, {"id": "b", "tags": [1]}],
            "directed": true, "edges": [{"source": 1, "target": "b", "bends": [[1, 2]]}]}"#,
        r#"1@[[1,2,0]](n="NaN") b(tags=[1]) | 1>b@[[1,2,0]]"#,
    ),
    (
        r#"{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 1, "target": 0}]}"#,
        "a b | b-a",
    ),
    (
        r##"<graphml><key id="k" for="edge" attr.name="weight" attr.type="int"><default>2</default>
        </key><graph edgedefault="undirected"><edge source="a" target="b" directed="true">
        <data key="y"><y:PolyLineEdge><y:Path><y:Point x="1" y="2"/></y:Path></y:PolyLineEdge></data>
        </edge><node id="a"><data key="y"><y:ShapeNode><y:Geometry x="0" y="0" width="4" height="2"/>
        <y:NodeLabel>A &amp; B</y:NodeLabel></y:ShapeNode></data><graph><node id="b"/></graph></node>
        </graph></graphml>"##,
        r#"a@[[2,-1,0]](label="A & B" size=2.0) b(parent="a") | a>b@[[1,-2,0]](weight=2)"#,
    ),
    (
        r#"<gexf><graph><attributes class="node"><attribute id="0" title="n" type="integer">
        <default>7</default></attribute></attributes><nodes><node id="a"><viz:color r="255" g="0"
        b="0"/><nodes><node id="b"><attvalues><attvalue for="0" value="1"/></attvalues></node></nodes>
        </node></nodes><edges><edge source="a" target="b" weight="2"/></edges></graph></gexf>"#,
        r##"a(color="#ff0000" n=7) b(n=1 parent="a") | a-b(weight=2.0)"##,
    ),
    (
        r#"Creator "x" graph [ edge [ source 1 target 02 graphics [ Line [ point [ x 0 y 0 ]
        point [ x 5 y 5 ] ] ] ] # a remark
        node [ id 1 label "caf&eacute;" graphics [ x 0 y 0 ] ] node [ id 2 n 1 n 2 path "C:\" ]
        directed 1 ]"#,
        r#"1@[[0,0,0]](label="café") 2(n=[1,2] path="C:\\") | 1>2@[[5,-5,0]]"#,
    ),
    (
        r#"/* a remark */ strict DiGraph { a; node [n=1]; a:p:n -> { b "c" + "d" } [weight="2"];
        a -> b [label=<x<br/>y>]; b [pos="1,2!" color=gray50 label="\N\n"] }"#,
        r##"a b@[[1,2,0]](color="#808080" label="b\n" n=1 pinned=true) cd(n=1) | a>b(label="x y" weight=2) a>cd(weight=2)"##,
    ),
    (
        "graph { subgraph s { a } b, c -- subgraph s { d }; a -- a }",
        "a b c d | b-a b-d c-a c-d a-a",
    ),
    (
        "A title\n*Vertices 3\n2 \"b c\" 0.5 0.25 box ic Red\n*Arcs :1 \"r\"\n1 2 2 l \"x\"\n\
         *Edgeslist\n1 2 3\n*Partition p\n*Vertices 3\n1\n2\n3\n",
        r#"1(p=1) 2@[[0.5,0.75,0]](color="Red" label="b c" p=2 shape="box") 3(p=3) | 1>2(label="x" relation="r" weight=2) 1-2 1-3"#,
    ),
    (
        r#"(tlp "2.3" (nodes 0..1 5) (edge 0 5 0) (property 0 layout "viewLayout"
        (default "(0,0,0)" "()") (node 5 "(1,2,3)") (edge 0 "((1,1,1))")))"#,
        "0@[[0,0,0]] 1@[[0,0,0]] 5@[[1,2,3]] | 5>0@[[1,1,1]]",
    ),
    (
        "% A title\n%%MatrixMarket matrix array real symmetric\n% a remark\n2 2\n0\n1.5D0\n2\n",
        "1 2 | 2-1(weight=1.5) 2-2(weight=2.0)",
    ),
    ("DQc\n", "0 1 2 3 4 | 0-2 1-3 0-4 3-4"),
    (":Fa@x^\n", "0 1 2 3 4 5 6 | 0-1 0-2 1-2 5-6"),
    (
        "# Two\n2 1 y\n\na spere red\nb quader green\n# Edges\na b\n",
        r##"a(color="#ff0000" shape="sphere") b(color="#00ff00" shape="box") | a>b"##,
    ),
    (
        "fileformat id MG2 version 1\nvert id 1 pos 1 2 3 odd 4 rgb 1 0 0\nvert id 2\n\
         dummy id 3 pos 4 5 6\nsuper src 1 tgt 2 radius 0.5 bend 1 3\n",
        r##"1@[[1,2,3]](color="#ff0000") 2 | 1-2@[[4,5,6]](size=1.0)"##,
    ),
];

#[test]
fn each_format_is_read_whatever_its_name_and_line_ends() {
    for (text, graph) in SAMPLES {
        check("a.csv", text, graph);
        check("a.graphml", format!("\u{feff}{}", text.replace('\n', "\r\n")), graph);
    }
}

#[test]
fn a_gml_node_needs_no_id() {
    check("a", "graph [ node [ ] node [ id 1 ] node [ ] ]", "node 1 1 node 3 |");
}

#[test]
fn a_group_does_not_swallow_its_members() {
    let yed = r#"<graphml><graph><node id="g"><data key="y"><y:GroupNode>
        <y:Geometry x="0" y="0" width="90" height="90"/></y:GroupNode></data></node></graph></graphml>"#;
    check("a", yed, "g@[[45,-45,0]] |");
    check(
        "a",
        "graph [ node [ id 1 isGroup 1 graphics [ x 1 y 0 w 90 ] ] ]",
        "1@[[1,0,0]](isGroup=1) |",
    );
    let tulip = r#"(tlp "2.3" (nodes 0 1) (property 0 graph "viewMetaGraph" (node 1 "8"))
        (property 0 size "viewSize" (node 0 "(2,2,2)") (node 1 "(90,90,1)")))"#;
    check("a", tulip, "0(size=2.0) 1 |");
}

#[test]
fn a_broken_file_is_refused_with_the_place_and_the_cause() {
    for (name, text, phrase) in [
        ("a.json", r#"{"skein": 2, "nodes": []}"#, "version 2 of Skein's format"),
        ("a.json", "{\"nodes\": [{\"id\": 1},\n{\"id\": 1}]}", "line 2: two vertices"),
        ("a.json", r#"{"nodes": [1, 2], "links": [[0, 1]]}"#, "--link-ends index"),
        ("a.json", r#"{"nodes": [{"id""#, "cut short"),
        ("a.graphml", "<graphml><graph>\n<node id=\"a\"/>", "line 2, column 15: the file ends"),
        ("a.graphml", "<graphml><graph><data key=\"a\">&b;</data></graph></graphml>", "entity"),
        ("a.graphml", "<!DOCTYPE g [<!ENTITY b 'c'>]><graphml><graph><node id='&b;'/>", "--noent"),
        ("a.graphml", "not a graph", "not XML"),
        ("a.gml", "graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]", "line 2: this edge's"),
        ("a.gml", "graph [ node [ id 1 ] edge [ source 1 source 1 target 1 ] ]", "one source"),
        ("a.dot", "graph { a -> b }", "are `--`, not `->`"),
        ("a.dot", "graph { a -- b", "the file ends"),
        ("a.net", "*Vertices 2\n*Arcs\n1 3", "line 3, column 3: there is no vertex 3"),
        ("a.mtx", "%%MatrixMarket matrix coordinate pattern general\n2 2 2\n1 2", "promises 2"),
        ("a.g6", "DQ", "take 2 characters"),
        ("a.gem", "1 1 n\na cube red\n", "counts are wrong"),
        ("a.csv", " \n", "empty"),
    ] {
        refuse(name, text, phrase);
    }
}

#[test]
fn a_few_bytes_cannot_ask_for_a_great_deal() {
    let group = |prefix| (0..5000).map(|number| format!("{prefix}{number} ")).collect::<String>();
    for text in [
        "*Vertices 19000000".to_owned(),
        "*Vertices 99999999999999999999999".to_owned(),
        "%%MatrixMarket matrix coordinate real general\n2 2 4000000000".to_owned(),
        "(tlp \"2.3\" (nodes 0..18446744073709551615))".to_owned(),
        ">>sparse6<<:~~~~~~~~".to_owned(),
        format!("graph {{ {{{}}} -- {{{}}} }}", group('a'), group('b')),
        format!("graph {}", "{".repeat(100_000)),
        format!("graph [ {}", "a [ ".repeat(100_000)),
        format!("(tlp {}", "(a ".repeat(100_000)),
        format!("<graphml>{}", "<graph><data key='a'>".repeat(100_000)),
        format!("<gexf>{}", "<nodes>".repeat(100_000)),
        format!("{{\"nodes\": [], \"a\": {}{}}}", "[".repeat(1000), "]".repeat(1000)),
    ] {
        refuse("a", text, "limit");
    }
}
