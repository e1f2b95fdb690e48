//! Files that each format's specification allows, and files that it does not.

use skein_scene::MAX_VALUE_BYTES;

use super::{check, refuse};
use crate::limits;

/// A small file of each format, and its graph. Each is told by its contents alone.
pub const SAMPLES: [(&str, &str); 28] = [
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
    (
        "a pp b c\nd\nb pd b\n",
        r#"a b c d | a-b(interaction="pp") a-c(interaction="pp") b-b(interaction="pd")"#,
    ),
    (
        r##"<graph label="g" directed="1"><node id="1" label="A"><att name="n" type="integer" value="2"/>
        <att name="l" type="list"><att type="real" value="1.5"/><att value="x"/></att><att name="empty" type="real"/>
        <graphics x="1" y="2" w="4" h="3" fill="#FF0000" type="ROUND_RECTANGLE"><att name="NODE_X" value="0"/></graphics>
        <att><graph><node id="2"/><node xlink:href="#1"/></graph></att></node>
        <edge source="1" target="2" weight="2"/><edge source="2" target="1" cy:directed="0"/></graph>"##,
        r##"1@[[1,-2,0]](color="#ff0000" l=[1.5,"x"] label="A" n=2 shape="box" size=3.0) 2(parent="1") | 1>2(weight=2.0) 2-1"##,
    ),
    (
        r#"[{"CXVersion": "2.0"}, {"edges": [{"id": 0, "s": 1, "t": 0, "v": {"directed": true}}]},
        {"attributeDeclarations": [{"nodes": {"name": {"a": "n", "d": "string"}, "k": {"d": "long", "v": 7}}}]},
        {"nodes": [{"id": 0, "x": 1, "y": 2, "v": {"n": "A", "k": 1}}]}, {"nodes": [{"id": 1}]}]"#,
        r#"0@[[1,-2,0]](k=1 name="A") 1(k=7) | 1>0"#,
    ),
    (
        r#"{"data": [], "directed": true, "elements": {"edges": [{"data": {"source": 1, "target": "b", "w": NaN}}],
        "nodes": [{"data": {"id": "1"}, "position": {"x": 1, "y": 2}}, {"data": {"id": "b", "parent": "1"}}]}}"#,
        r#"1@[[1,-2,0]] b(parent="1") | 1>b(w="NaN")"#,
    ),
    (
        r#"[{"data": {"id": "e", "source": "a", "target": "a"}}, {"group": "nodes", "data": {"id": "a"}}]"#,
        r#"a | a-a(id="e")"#,
    ),
    (
        r#"{"nodes": [{"data": {"id": "a"}}], "edges": [{"data": {"source": "a", "target": "a"}}]}"#,
        "a | a-a",
    ),
    (r#"{"nodes": [{"data": {"id": 7}, "id": "a"}], "elements": 3}"#, r#"a(data={"id": 7}) |"#),
    (
        r#"{"network": {"items": [{"id": 1, "x": 1, "y": 2, "weights": {"Links": 1}}, {"id": 2}],
        "links": [{"source_id": 1, "target_id": 2, "strength": 3}]}}"#,
        "1@[[1,2,0]](Links=1) 2 | 1-2(weight=3)",
    ),
    (
        "nodedef> name VARCHAR,Label VARCHAR,x DOUBLE,y DOUBLE,color VARCHAR,age INT default 3\n\
         a,'Smith, J',1,2,'255,0,0',\nb,\"O'Neil\",,,,4\n\
         edgedef>node1,node2,directed BOOLEAN,weight\na,b,true,2\nb,c\n",
        r##"a@[[1,2,0]](age=3 color="#ff0000" label="Smith, J") b(age=4 label="O'Neil") c | a>b(weight=2.0) b-c"##,
    ),
    (
        "DL N=3, NM=2\nFORMAT = FULLMATRIX DIAGONAL ABSENT\nLABELS:\n\"a a\",b\nc\nLEVEL LABELS:\nlikes\nfears\nDATA:\n\
         1 0 0\n0 0 0\n0 0 0 0 0 2\n",
        r#"a a b c | a a>b(relation="likes" weight=1) c>b(relation="fears" weight=2)"#,
    ),
    (
        "[a remark] ((oak:1,'it''s':2)95:0.5,\n(oak,)[&&NHX:S=x]95)root;",
        r#"root node 1(label="95") node 2(label="oak") it's node 3(label="95") node 4(label="oak") node 5 | root>node 1(length=0.5) node 1>node 2(length=1.0) node 1>it's(length=2.0) root>node 3 node 3>node 4 node 3>node 5"#,
    ),
    (
        "# A remark\n<x:a> <x:isA> _:b .\n<x:a> <x:label> \"Eins\"@de .\n<x:a> <x:label> \"One\"@en .\n",
        r#"x:a(label="One" name="a") _:1 | x:a>_:1(label="isA" predicate="x:isA")"#,
    ),
    (
        "@prefix : <x:> .\n:a :knows <b>, [ :age 3 ] ;\n :tag \"p\", \"q\" .\n",
        r#"x:a(name="a" tag=["p","q"]) b(name="b") _:1(age=3) | x:a>b(label="knows" predicate="x:knows") x:a>_:1(label="knows" predicate="x:knows")"#,
    ),
    (
        "; An old file\n(nodes 1 2 )\n(edge 1 1 2)\n(property 0 string \"viewLabel\" (default \"\" \"\") (node 1 \"a\"))\n",
        r#"1(label="a") 2 | 1>2"#,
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
fn networkx_ends_cytoscape_edges_at_the_values_of_tuples() {
    let json = r#"{"elements": {"nodes": [{"data": {"id": "(0, 1)", "value": [0, 1]}}],
        "edges": [{"data": {"source": [0, 1], "target": [0,1]}}]}}"#;
    check("a", json, "(0, 1)(value=[0, 1]) | (0, 1)-(0, 1)");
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
        ("a.sif", "a pp b\na b\n", "line 2: a line of SIF"),
        ("a.nwk", "((a,b),c", "the file ends"),
        ("a.nwk", "(a:x,b);", "a branch's length"),
        ("a.dl", "dl n=2 data:\n0 1 1", "the data end before"),
        ("a.dl", "dl n=2 data:\n0 1 1 0\n0 1", "line 3: the data go on"),
        ("a.dl", "dl n=2 format=edgelist1 data:\n1 3", "there is no vertex 3"),
        ("a.gdf", "nodedef>name,label\na,Smith, J\n", "line 2: this row has 3 cells"),
        ("a.ttl", "@prefix : <x:> .\n:a :b y:c .", "line 2"),
        ("a.cx", r#"[{"numberVerification": []}]"#, "save the network as CX2"),
        (
            "a.cyjs",
            r#"{"elements": {"edges": [{"data": {"source": "a", "target": "a"}}]}}"#,
            "no vertex's id",
        ),
        ("a.tre", "#NEXUS\nbegin trees;\n", "save the tree as Newick"),
    ] {
        refuse(name, text, phrase);
    }
}

#[test]
fn a_few_bytes_cannot_ask_for_a_great_deal() {
    let group = |prefix| (0..5000).map(|number| format!("{prefix}{number} ")).collect::<String>();
    for text in [
        "*Vertices 19000000".to_owned(),
        "dl n=19000000 format=edgelist1 data:".to_owned(),
        "dl nr=0 nc=0 nm=18446744073709551615 data:".to_owned(),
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

#[test]
fn a_line_a_cell_and_a_row_have_limits() {
    refuse(
        "a.csv",
        format!("a,b\n{}\n", ",".repeat(limits::COLUMNS)),
        "line 2: there are more columns",
    );
    refuse("a.csv", format!("a,\"{}\"", "x\n".repeat(MAX_VALUE_BYTES / 2 + 1)), "limit of 16 MiB");
    refuse(
        "a.gml",
        format!("graph [ a [ {} ] ]", "b 1 ".repeat(limits::COLUMNS + 1)),
        "limit of 1000000",
    );
    let line = "x".repeat(limits::LINE_BYTES);
    assert!(limits::check_lines(&format!("a\n{line}\nb")).is_ok());
    assert!(limits::check_lines(&format!("a\n{line}x\nb")).is_err());
}

#[test]
fn one_bad_colour_is_a_warning() {
    let gexf = r#"<gexf><graph><nodes><node id="a"><color r="255" g="0" b="0" a="None"/></node>
        <node id="b"><color r="x" g="0" b="0"/></node><node id="c"><color hex="nope"/></node></nodes></graph></gexf>"#;
    assert!(check("a", gexf, r##"a(color="#ff0000") b c |"##).contains("\"None\" is no number"));
    let tulip = r#"(tlp "2.3" (nodes 0) (property 0 color "viewColor" (node 0 "(1,2)")))"#;
    assert!(check("a", tulip, "0 |").contains("is no colour"));
    let pajek = "*Vertices 2\n1 a ic mahogany\n2 b ic Plaid\n";
    let graph = r##"1(color="#a60000" label="a") 2(color="Plaid" label="b") |"##;
    assert!(check("a", pajek, graph).contains("\"Plaid\" is no colour"));
}

#[test]
fn entities_are_htmls_and_control_characters() {
    let gml = r#"graph [ node [ id 1 label "&alpha;&euro;&#x41;&#27;R&D &amp;#0; &nope;" ] ]"#;
    check("a", gml, r#"1(label="α€A\u{1b}R&D &#0; &nope;") |"#);
}
