//! What is in a page's data, read back as the script reads it.

use std::io::Read;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use glam::DVec3;
use serde_json::{Value as Json, json};
use skein_scene::testing::{random_document, random_edit, random_point};
use skein_scene::{Builder, Document, VertexId, key};
use skein_view::figure::Figure;

use crate::{Error, Options, Page};

struct Data {
    header: Json,
    columns: Vec<u8>,
}

impl Data {
    fn of(page: &Page) -> Self {
        let (_, rest) = page.html.split_once("octet-stream\">").unwrap();
        let packed = BASE64_STANDARD.decode(rest.split_once('<').unwrap().0).unwrap();
        let mut bytes = Vec::new();
        flate2::read::GzDecoder::new(&packed[..]).read_to_end(&mut bytes).unwrap();
        let end = bytes.iter().position(|&byte| byte == b'\n').unwrap();
        let header = serde_json::from_slice(&bytes[..end]).unwrap();
        Self { header, columns: bytes.split_off(end + 1) }
    }

    fn column(&self, pointer: &str) -> Vec<i32> {
        let column = self.header.pointer(pointer).unwrap();
        let [at, count, width] =
            ["at", "count", "width"].map(|it| column[it].as_u64().unwrap() as usize);
        let number = |index: usize| {
            (0..width).fold(0, |sum, byte| {
                sum | u32::from(self.columns[at + byte * count + index]) << (8 * byte)
            })
        };
        let summed = |sum: &mut i32, number: u32| {
            *sum = sum.wrapping_add((number >> 1).cast_signed() ^ -(number & 1).cast_signed());
            Some(if column["delta"] == true { *sum } else { number.cast_signed() })
        };
        (0..count).map(number).scan(0, summed).collect()
    }

    fn points(&self) -> Vec<DVec3> {
        let [x, y, z] = [0, 1, 2].map(|axis| self.column(&format!("/vertices/points/{axis}")));
        (0..x.len()).map(|at| DVec3::new(x[at].into(), y[at].into(), z[at].into())).collect()
    }
}

fn page(drawing: &Json) -> Page {
    let read =
        skein_formats::read_bytes("a.skein", drawing.to_string().as_bytes(), &Default::default());
    Page::of(&read.unwrap().document, &Options::default()).unwrap()
}

#[test]
fn the_data_has_the_figures_vertices_and_edges_whatever_the_edits() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut compared = 0;
    for _ in 0..150 {
        let mut document = random_document(&mut random, 12, 20);
        for _ in 0..random.usize(..12) {
            let _refused = document.apply(&random_edit(&mut random, &document));
        }
        let data = match Page::of(&document, &Options::default()) {
            Err(Error::Unplaced) if !document.is_placed() => continue,
            page => Data::of(&page.unwrap()),
        };
        if document.lens().window.is_some() {
            continue;
        }
        let figure = Figure::of(&document);
        let (ids, solids): (Vec<VertexId>, Vec<_>) = figure.solids(&document).unzip();
        let place = |id| ids.binary_search(&id).unwrap() as i32;
        let edges = document.edges().filter_map(|(id, _)| figure.edge(&document, id));
        let mut ends = Vec::from_iter(edges.map(|it| (place(it.source), place(it.target))));
        ends.sort_unstable();
        let [sources, targets] = ["/edges/sources", "/edges/targets"].map(|it| data.column(it));
        assert!(sources.into_iter().zip(targets).eq(ends));

        // The page's points are the figure's, moved and scaled.
        let (points, own) = (data.points(), Vec::from_iter(solids.iter().map(|it| it.centre.0)));
        assert_eq!(points.len(), own.len());
        let reach = |all: &[DVec3]| all.iter().map(|it| it.distance(all[0])).fold(0.0, f64::max);
        for (point, centre) in points.iter().zip(&own).filter(|_| reach(&points) > 0.0) {
            let expected = (centre - own[0]) * reach(&points) / reach(&own);
            assert!(expected.distance(point - points[0]) < 4.0);
            compared += 1;
        }
    }
    assert!(compared > 500, "{compared}");
}

#[test]
fn what_is_hidden_or_unused_leaves_no_trace() {
    let drawing = |secret: &str, number: f64| {
        let shown = |id: &str, label: &str, x: f64, pay: f64| {
            json!({"id": format!("{id}{secret}"), "label": label, "x": x, "y": x * x, "z": 0, "size": 0.1,
                   "community": 1, "pay": pay, "note": secret, "open": 1})
        };
        let [a, b, c] = ["a", "b", "c"].map(|id| format!("{id}{secret}"));
        json!({"skein": 1, "graph": {"owner": secret},
            "nodes": [
                shown("a", "Ann", 0.0, 10.0), shown("b", "Bo", 1.0, 20.0), shown("c", "Cy", 2.0, 15.0),
                {"id": "hub", "label": secret, "x": number, "y": 0, "z": 0, "size": 0.1, "community": 1, "pay": 5, "open": 0},
                {"id": "far", "label": secret, "x": 0, "y": number, "z": 0, "size": 0.1, "community": number, "pay": 9876, "open": 0,
                 "timeset": format!("<[{number}, 5000]>")}],
            "links": [{"source": a, "target": b, "why": secret, "size": 0.01}, {"source": "hub", "target": a},
                      {"source": "hub", "target": b}, {"source": "hub", "target": c, "label": secret}],
            "stage": {"notes": [{"text": secret, "by": secret, "at": [0, 0, 0]}]},
            "lens": {"filters": [{"of": "vertices", "by": "open", "keep": {"between": [1, null]}}],
                     "labels": {"edges": true},
                     "vertices": {"color": {"by": "community", "palette": "distinct"},
                                  "fade": {"by": "pay", "range": [0.5, 1]}}}})
    };
    let [one, other] = [drawing("Xavier", 77.0), drawing("Yolanda", 4321.0)].map(|it| page(&it));
    assert!(one.html == other.html, "{}\n{}", Data::of(&one).header, Data::of(&other).header);
    assert_eq!(Vec::from_iter(&one.contents.vertex_attributes), ["community", "label", "pay"]);
    assert_eq!(one.contents.warnings, ["a page does not hold notes"]);
    let legends = &Data::of(&one).header["legends"];
    assert_eq!(legends[0]["swatches"][0]["count"], 3);
    assert_eq!((&legends[0]["more"], &legends[1]["range"]), (&json!(0), &json!(["10", "20"])));
}

#[test]
fn a_collapsed_group_keeps_its_members_names_to_itself() {
    let nodes = ["Ann", "Bo", "Cy"].map(|id| json!({"id": id, "x": id.len(), "y": 0, "z": 0}));
    let groups = json!([{"name": "Board", "members": ["Ann", "Bo"], "collapsed": true}]);
    let page = page(&json!({"skein": 1, "nodes": nodes, "lens": {"groups": groups}}));
    let header = Data::of(&page).header;
    assert_eq!(header["labels"]["vertices"], json!(["Board (2)", "Cy"]));
    assert!(!header.to_string().contains("Ann"));
}

#[test]
fn a_stray_vertex_does_not_cost_the_others_their_places() {
    let nodes =
        [0.0, 0.01, 0.03, 1000.0].map(|x| json!({"id": x, "x": x, "y": 0, "z": 0, "size": 0.01}));
    let points = Data::of(&page(&json!({"nodes": nodes}))).points();
    assert!(((points[2].x - points[0].x) / (points[1].x - points[0].x) - 3.0).abs() < 0.2);
}

/// Nothing in it compresses well: the places, the names and the edges' ends are all random.
fn scattered(vertices: u32, edges: u32) -> Document {
    let (mut random, mut builder) = (fastrand::Rng::with_seed(2), Builder::default());
    for number in 0..vertices {
        let id = builder.vertex(&number.to_string());
        builder.set_position(id, random_point(&mut random)).unwrap();
        let name = String::from_iter((0..12).map(|_| random.lowercase()));
        builder.set_vertex_attribute(id, key::LABEL, name.as_str().into());
    }
    for _ in 0..edges {
        builder.edge(VertexId(random.u32(..vertices)), VertexId(random.u32(..vertices)), false);
    }
    builder.finish()
}

#[test]
fn a_hundred_thousand_edges_take_under_one_and_a_half_megabytes() {
    let page = Page::of(&scattered(50_000, 100_000), &Options::default()).unwrap();
    assert!(page.html.len() < 1_500_000, "{}", page.html.len());
}
