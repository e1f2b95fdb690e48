//! `skein bench explore`: the processor's time from a question to a drawing that is ready to upload.

use std::hint::black_box;
use std::time::{Duration, Instant};

use serde::Deserialize;
use serde_json::{Value, json};
use skein_render::{Renderer, Shading, Urgency};
use skein_scene::stored::StoredLens;
use skein_scene::{Author, Cursor, Document};
use skein_view::{Drawing, explore};

use super::{Report, percentile};

const ROUNDS: usize = 25;

pub fn run(document: Document) -> anyhow::Result<Report> {
    let mut report = Report(Vec::new());
    let hub = document.vertices().max_by_key(|&id| document.degree(id));
    let hub = hub.map(|id| document.name(id).to_owned()).unwrap_or_default();
    let names = document.vertices().take(1000).map(|id| document.name(id).to_owned());
    let names: Vec<_> = names.collect();
    let part: String = hub.chars().take(1).collect();
    for (name, query) in
        [("search", part), ("search_test", "degree > 10".into()), ("search_list", names.join("\n"))]
    {
        let times =
            [(); ROUNDS].map(|()| timed(|| drop(black_box(explore::search(&document, &query)))));
        report.add(&format!("{name}_ms"), percentile(&times, 0.5));
    }

    let mut renderer = Renderer::new(Shading::Lit);
    let (mut drawing, mut cursor) = (Drawing::new(document), Cursor::default());
    let mut show = |drawing: &mut Drawing, lens: &Value| -> anyhow::Result<Duration> {
        let lens = StoredLens::deserialize(lens)?.resolve(drawing.document());
        let (start, edit) = (Instant::now(), drawing.document().lens_edit(&lens));
        drawing.edit(|store| store.commit(Author::viewer(0), edit.into()))?;
        let redraw = drawing.redraw(&mut cursor, usize::MAX);
        renderer.follow(drawing.document(), drawing.figure(), &redraw, Urgency::Exact);
        Ok(start.elapsed())
    };
    let style = json!({"color": {"by": "degree", "palette": "viridis"}, "size": {"by": "degree", "range": [0.6, 3]}});
    for (name, lens) in [
        (
            "filter",
            json!({"filters": [{"of": "vertices", "by": "degree", "keep": {"between": [10, null]}}]}),
        ),
        ("restyle", json!({"vertices": style})),
        ("light", json!({"spotlight": {"around": {"vertices": [hub], "depth": 1}}})),
        ("collapse", json!({"groups": [{"name": "", "members": names, "collapsed": true}]})),
    ] {
        let mut times = Vec::new();
        for _ in 0..ROUNDS {
            show(&mut drawing, &json!({}))?;
            times.push(show(&mut drawing, &lens)?);
        }
        report.add(&format!("{name}_ms"), percentile(&times, 0.5));
    }
    // What the next pick pays after vertices have grown, and after a group has opened.
    let collapsed = json!({"groups": [{"name": "", "members": names, "collapsed": true}]});
    for (name, lenses) in [
        ("reindex_vertices_ms", [json!({}), json!({"vertices": style})]),
        ("reindex_ms", [collapsed, json!({})]),
    ] {
        let mut times = Vec::new();
        for _ in 0..ROUNDS {
            show(&mut drawing, &lenses[0])?;
            drawing.prepare_picking();
            show(&mut drawing, &lenses[1])?;
            times.push(timed(|| drawing.prepare_picking()));
        }
        report.add(name, percentile(&times, 0.5));
    }
    Ok(report)
}

fn timed(work: impl FnOnce()) -> Duration {
    let start = Instant::now();
    work();
    start.elapsed()
}
