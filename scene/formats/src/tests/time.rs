//! Lives and changing values, in each format that has them.

use skein_scene::time::{Interval, Life, Window};
use skein_scene::{Builder, Document, EdgeId, Value, VertexId, key, time};

use crate::{Hints, Loaded, ReadOptions, read_bytes};

fn load(name: &str, text: &str, column: Option<&str>) -> Result<Loaded, String> {
    let hints = Hints { time: column.map(|it| it.parse().unwrap()), ..Hints::default() };
    read_bytes(name, text.as_bytes(), &ReadOptions { hints, ..Default::default() })
        .map_err(|it| it.to_string())
}

fn edge_lives(document: &Document) -> Vec<String> {
    let life = |id| document.edge_attributes().get(id, key::TIMESET).map(Value::to_string);
    document.edges().map(|(id, _)| life(id).unwrap_or_default()).collect()
}

fn lives(name: &str, text: &str, column: Option<&str>) -> Vec<String> {
    edge_lives(&load(name, text, column).unwrap().document)
}

fn gexf(graph: &str, body: &str) -> String {
    format!("<gexf>\n<graph {graph}>\n{body}\n</graph></gexf>")
}

#[test]
fn gexf_has_many_ways_to_say_when() {
    for (graph, edge, life) in [
        ("", r#"start="1" endopen="2.5"/>"#, "<[1, 2.5)>"),
        ("", r#"end="2009-03-01"/>"#, "<[-Infinity, 2009-03-01]>"),
        ("", r#"timestamps="&lt;[1, 2]>"/>"#, "<[1, 1]; [2, 2]>"),
        ("", r#"intervals="&lt;[4, 14]; [21, 124]>"/>"#, "<[4, 14]; [21, 124]>"),
        (
            "",
            r#"start="0"><slices><slice start="7"/><slice start="1" end="2"/></slices></edge>"#,
            "<[1, 2]; [7, Infinity]>",
        ),
        ("", r#"start="" end=""/>"#, ""),
        (r#"mode="slice" timestamp="2007""#, "/>", "2007"),
        (
            r#"timezone="Asia/Tokyo""#,
            r#"timestamp="2012-01-12T15:00:00"/>"#,
            "2012-01-12T06:00:00Z",
        ),
    ] {
        let body = format!(r#"<node id="a"/><edge source="a" target="a" {edge}"#);
        assert_eq!(lives("a.gexf", &gexf(graph, &body), None), [life], "{edge}");
    }
}

#[test]
fn a_vertex_that_is_listed_again_for_another_time_has_both() {
    let node = |times: &str, value| {
        format!(
            r#"<node id="a" {times}><attvalues><attvalue for="n" value="{value}" {times}/></attvalues></node>"#
        )
    };
    let body = node(r#"start="1" end="2""#, "x") + &node(r#"start="5""#, "y");
    let document = load("a.gexf", &gexf("", &body), None).unwrap().document;
    let row =
        Vec::from_iter(document.vertex_attributes().row(VertexId(0)).map(|it| it.1.to_string()));
    assert_eq!(row, ["y", r#"<[1, 2, "x"]; [5, Infinity, "y"]>"#, "<[1, 2]; [5, Infinity]>"]);
    let twice = body + r#"<node id="a"/>"#;
    assert!(load("a.gexf", &gexf("", &twice), None).unwrap_err().contains("two vertices"));
}

#[test]
fn a_time_that_cannot_be_read_is_named_with_its_line() {
    for (name, text, column, said) in [
        ("a.gexf", &*gexf("", r#"<node id="a" start="01/02/2009"/>"#), None, "a.gexf, line 3"),
        (
            "a.gexf",
            &gexf("", r#"<node id="a" start="1"/><node id="b" end="2009-01-02"/>"#),
            None,
            "are numbers",
        ),
        ("a.gexf", &gexf(r#"timezone="Mars/Olympus""#, ""), None, "no time zone"),
        (
            "a.csv",
            "source,target,day\na,b,2016-02-03\nb,c,04/02/2016\n",
            Some("day"),
            "a.csv, line 3",
        ),
        ("a.csv", "source,target,day\na,b,04/02/2016\n", Some("day"), "days or months"),
        ("a.csv", "source,target,day\na,b,1\n", Some("when"), "`when` is no column"),
        ("a.net", "*Vertices 2\n1 a [1]\n2 b [5-2]\n", None, "a.net, line 3"),
    ] {
        let error = load(name, text, column).unwrap_err();
        assert!(error.contains(said), "{error}");
    }
}

#[test]
fn a_timeset_that_is_no_time_gets_a_warning_in_any_format() {
    let json = r#"{"nodes":[{"id":"a","timeset":"<[1, 2]>"},{"id":"b","timeset":"soon"}]}"#;
    assert!(load("a.json", json, None).unwrap().warnings[0].contains("`soon` is no time"));
}

#[test]
fn a_column_of_times_is_found_wherever_it_stands() {
    assert_eq!(
        lives("a.txt", "1 2 1082040961\n2 3 1082155839\n", Some("3")),
        ["1082040961", "1082155839"]
    );
    assert_eq!(lives("a.dat", "15 a b\n17 b c\n", Some("1")), ["15", "17"]);
    let periods = "from,to,since,until\na,b,2001,2004\nb,c,2003,\nc,a,,NA\n";
    assert_eq!(
        lives("a.csv", periods, Some("since,until")),
        ["<[2001, 2004]>", "<[2003, Infinity]>", ""]
    );
    let json = r#"{"nodes":[{"id":"a"}],"links":[{"source":"a","target":"a","year":1999}]}"#;
    assert_eq!(lives("a.json", json, Some("year")), ["1999"]);
    let read = load("a.txt", "1 2 1082040961\n", Some("3")).unwrap().document;
    assert_eq!(Vec::from_iter(read.edge_attributes().columns().map(|it| it.0)), [key::TIMESET]);
}

#[test]
fn a_spreadsheet_s_dates_are_read_in_the_order_that_their_column_proves() {
    for (cells, first) in [
        (["3/4/2024", "3/25/2024"], "2024-03-04"),
        (["3/4/2024 2:30 PM", "25/3/2024 14:30"], "2024-04-03T14:30:00Z"),
        (["03.04.2024", "04.04.2024"], "2024-04-03"),
    ] {
        let text = format!("source,target,day\na,b,{}\nb,c,{}\nc,a,\n", cells[0], cells[1]);
        let loaded = load("a.csv", &text, Some("day")).unwrap();
        assert_eq!(edge_lives(&loaded.document)[0], first);
        assert!(loaded.warnings[0].contains("no time for 1 row"), "{:?}", loaded.warnings);
    }
    let mixed = "source,target,day\na,b,25/3/2024\nb,c,3/25/2024\n";
    assert!(load("a.csv", mixed, Some("day")).unwrap_err().contains("days or months first"));
    let endless = "source,target,since,until\na,b,2020-03-01,9999-12-31\n";
    assert_eq!(lives("a.csv", endless, Some("since,until")), ["<[2020-03-01, Infinity]>"]);
}

#[test]
fn a_column_that_may_be_time_or_weight_is_asked_about() {
    let rounds =
        String::from_iter((0..60).map(|row| format!("{} {} {}\n", row % 3, row % 4 + 3, row / 2)));
    for text in ["1 2 1082040961\n2 3 1082155839\n", &rounds] {
        let error = load("a.edges", text, None).unwrap_err();
        assert!(
            error.contains("time, or its weight") && error.contains("--time-column 3"),
            "{error}"
        );
        let weighted = load("a.edges", text, Some("none")).unwrap().document;
        assert!(weighted.edge_attributes().column(key::WEIGHT).is_some() && !weighted.has_times());
    }
    let by_weight = String::from_iter((0..60).map(|row| format!("{row} {} {row}\n", row + 1)));
    assert!(load("a.edges", &by_weight, None).unwrap().warnings.is_empty());
    let rated =
        load("a.csv", "6,2,4,1289241911\n6,5,2,1289241941\n2,5,1,1289243140\n", None).unwrap();
    assert!(rated.warnings[0].contains("--time-column 4"));
}

#[test]
fn gephi_s_pairs_are_intervals_or_instants_as_the_column_shows() {
    let table = |name: &str, second: &str| {
        format!("Source,Target,{name}\na,b,\"<[1, 5]>\"\nb,c,\"{second}\"\n")
    };
    for (name, second, first, doubts) in [
        ("timeset", "<[1, 2]; [5, Infinity]>", "<[1, 5]>", 0),
        ("timeset", "<[1, 2, 3]>", "<[1, 1]; [5, 5]>", 0),
        ("Timestamps", "<[2, 3]>", "<[1, 1]; [5, 5]>", 0),
        ("Time Interval", "<[2, 3]>", "<[1, 5]>", 0),
        ("timeset", "<[2, 3]>", "<[1, 5]>", 1),
        ("timeset", "<[2, 1]>", "", 2),
    ] {
        let loaded = load("a.csv", &table(name, second), None).unwrap();
        assert_eq!(
            (&*edge_lives(&loaded.document)[0], loaded.warnings.len()),
            (first, doubts),
            "{name} {second}"
        );
    }
    let confident = load("a.csv", "Source,Target,confidence interval\na,b,\"[0.1, 0.5]\"\n", None);
    assert!(!confident.unwrap().document.has_times());
}

#[test]
fn gephi_s_changing_values_follow_the_window() {
    let text = "Source,Target,Weight\na,b,\"<[1.0, 2, 1]; [2, 3, 7]>\"\n";
    let mut document = load("a.csv", text, None).unwrap().document;
    let weight = |it: &Document| it.edge_attributes().get(EdgeId(0), key::WEIGHT).cloned();
    assert_eq!(weight(&document), Some(Value::Integer(7)));
    document.apply(&document.window_edit(Some(Window::new(1.5, 1.5)))).unwrap();
    assert_eq!(weight(&document), Some(Value::Integer(1)));
}

#[test]
fn pajek_s_time_sets_are_lives() {
    let text = "*Vertices 3\n1 \"a [1]\" [ 1,2,6 ]\n2 \"b\"\n3 c 0.1 0.2 ic Red [7-*]\n*Arcs\n1 2 1 [2-4]\n*Edges\n2 3\n";
    let Loaded { document, warnings, .. } = load("a.net", text, None).unwrap();
    let life =
        |id| document.vertex_attributes().get(VertexId(id), key::TIMESET).unwrap().to_string();
    assert_eq!([0, 1, 2].map(life), ["<[1, 2]; [6, 6]>", "<[1, 2]; [6, 6]>", "<[7, Infinity]>"]);
    assert_eq!(edge_lives(&document), ["<[2, 4]>", ""]);
    assert_eq!(document.vertex_attributes().label(VertexId(0)), Some(&"a [1]".into()));
    assert!(warnings[0].contains("a.net, line 3"), "{warnings:?}");
}

#[test]
fn gexf_and_the_drawing_keep_every_life_and_history() {
    let folder = tempfile::tempdir().unwrap();
    for seed in 0..60 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (clock, unit) = [
            (time::Clock::Numbers, 0.5),
            (time::Clock::Dates, 86_400.0),
            (time::Clock::Dates, 3600.5),
        ][seed as usize % 3];
        let mut life = || {
            let intervals = (0..random.usize(1..3)).map(|_| {
                let start = f64::from(random.i8(..));
                let end = if random.u8(..5) == 0 {
                    f64::INFINITY
                } else {
                    start + f64::from(random.u8(..9))
                };
                Interval::with_bounds([start * unit, end * unit], [random.bool(), random.bool()])
            });
            Life::new(intervals.collect(), Some(clock))
        };
        let mut builder = Builder::default();
        let [a, b] = ["a", "b"].map(|name| builder.vertex(name));
        let edge = builder.edge(a, b, false);
        builder.set_vertex_attribute(a, key::TIMESET, life().to_value().unwrap());
        builder.set_edge_attribute(edge, key::TIMESET, life().to_value().unwrap());
        let roles = time::History::new([(life(), "<a, \"b\">".into()), (life(), "7".into())]);
        builder.set_vertex_attribute(b, "role over time", roles.to_value());
        builder.set_vertex_attribute(a, "role", "steady".into());
        let weights = time::History::new([(life(), Value::Real(0.5)), (life(), Value::Real(2.0))]);
        builder.set_edge_attribute(edge, "weight over time", weights.to_value());
        let mut document = builder.finish();
        document.apply(&document.window_edit(None)).unwrap();
        for name in ["a.gexf", "a.skein"] {
            let path = folder.path().join(name);
            crate::write(&path, &document).unwrap();
            assert_eq!(
                crate::read(&path, &Default::default()).unwrap().document,
                document,
                "{name}, seed {seed}"
            );
        }
    }
}
