//! What the editor does with a run: polling, steps, questions, cancelling and live layouts.

use std::thread;
use std::time::{Duration, Instant};

use skein_plugins::{PluginRun, RunLimits, RunRequest, RunUpdate, StepMode};
use skein_scene::{
    Author, Color, Document, DrawingPoint, EdgeId, Edit, History, Store, Value, VertexId,
};

use super::{Sandbox, probe};
use crate::layouts::{self, host, lattice, lengths, mean, path, points, request};

/// Long enough for a run that was not waiting to have gone on.
const A_WHILE: Duration = Duration::from_millis(150);

/// A frame loop: an editor that shows a run's previews, and commits its outcome.
struct Frames {
    store: Store,
    history: History,
    run: PluginRun,
    previews: usize,
    captions: Vec<String>,
    log: Vec<String>,
}

impl Frames {
    fn start(request: RunRequest, document: &Document) -> Self {
        let run = host().start(request, document.clone(), None);
        Self {
            store: Store::new(document.clone()),
            history: History::new(Author::viewer(0)),
            run,
            previews: 0,
            captions: vec![],
            log: vec![],
        }
    }

    fn frame(&mut self) -> RunUpdate {
        let mut update = self.run.poll();
        if let Some(preview) = update.preview.take() {
            let preview = preview.surviving(self.store.committed());
            self.store.preview(Author::PLUGIN, preview.into()).unwrap();
            self.previews += 1;
        }
        self.captions
            .extend(update.caption.take().filter(|it| !["", "Compiling"].contains(&&**it)));
        self.log.extend(update.messages.drain(..).map(|message| message.text));
        update
    }

    fn until<T>(&mut self, mut found: impl FnMut(&mut Self, RunUpdate) -> Option<T>) -> T {
        let start = Instant::now();
        loop {
            let update = self.frame();
            if let Some(found) = found(self, update) {
                return found;
            }
            assert!(start.elapsed() < Duration::from_secs(120), "the run is stuck");
            thread::sleep(Duration::from_millis(1));
        }
    }

    fn until_caption(&mut self, caption: &str) {
        self.until(|frames, _| frames.captions.last().filter(|it| *it == caption).map(drop));
    }

    /// Until no picture has come for a while.
    fn until_still(&mut self) {
        let (first, mut seen) = (self.previews, (self.previews, Instant::now()));
        self.until(|frames, update| {
            assert!(update.outcome.is_none(), "{update:?}");
            seen = if frames.previews == seen.0 { seen } else { (frames.previews, Instant::now()) };
            (seen.0 > first && seen.1.elapsed() > 4 * A_WHILE).then_some(())
        });
    }

    fn end(&mut self) -> Result<(), skein_plugins::Error> {
        let outcome = self.until(|_, update| update.outcome);
        self.store.end_preview(Author::PLUGIN);
        let edit = outcome?.surviving(self.store.committed());
        self.commit("Run", edit);
        Ok(())
    }

    fn commit(&mut self, label: &str, edit: Edit) {
        self.history.commit(&mut self.store, label, edit.into(), false).unwrap();
    }

    fn x_of_first(&self) -> f64 {
        self.store.shown().position(VertexId(0)).unwrap().0.x
    }
}

fn probing(sandbox: &Sandbox, deed: &str) -> RunRequest {
    let plugin = sandbox.path("probe.wasm").display().to_string();
    RunRequest { plugin, allow: true, ..request(&format!("probe do={deed}")) }
}

fn within(request: RunRequest, time: Duration) -> RunRequest {
    RunRequest { limits: RunLimits { time, ..RunLimits::default() }, ..request }
}

#[test]
fn a_run_reads_and_changes_everything_as_one_undo_step() {
    // With an empty slot among the vertices and the edges, so that numbers are not ids.
    let mut before = layouts::run("circular", &path(4));
    layouts::set(&mut before, "pinned", [(3, Value::Bool(true))]);
    before.apply(&Edit::delete(&before, [VertexId(0)], [])).unwrap();
    let sandbox = probe();
    let (selected_vertices, selected_edges) =
        (vec![VertexId(3), VertexId(0), VertexId(1)], vec![EdgeId(2)]);
    let mut frames = Frames::start(
        RunRequest { selected_vertices, selected_edges, ..probing(&sandbox, "everything") },
        &before,
    );
    let (mut camera, mut outcome) = (None, None);
    frames.until(|_, update| {
        (camera, outcome) = (camera.or(update.camera), update.outcome);
        outcome.as_ref().map(drop)
    });
    frames.commit("Probe", outcome.unwrap().unwrap());

    assert_eq!(
        frames.log[..3],
        [
            r#"["1", "2", "3"] [([0, 1], false), ([1, 2], false)]"#,
            "selected [[0, 2], [1]], held [2]",
            r#"["data", "pinned"] Some([None, None, None, Some(2.5)]) 2"#,
        ]
    );
    assert_eq!(camera.unwrap().eye, DrawingPoint::new(0.0, 0.0, 1.0));
    let after = frames.store.shown();
    assert_eq!(Vec::from_iter(after.vertices().map(|it| after.name(it))), ["1", "3", "kept"]);
    let [(id, edge)] = Vec::from_iter(after.edges())[..] else { panic!("{after:?}") };
    assert!(edge.directed && after.name(edge.source) == "kept" && after.bends(id).len() == 2);
    assert_eq!(after.edge_attributes().get(id, "weight"), Some(&Value::Real(2.5)));
    assert_eq!(
        after.vertex_attributes().get(edge.source, "data"),
        Some(&Value::Json("[1, 2]".into()))
    );
    assert!(
        !after.is_pinned(VertexId(3)) && after.graph_attributes().eq([("title", &"Probed".into())])
    );
    let stage = after.stage();
    assert_eq!((stage.props.len(), stage.ground, stage.background), (4, true, Some(Color::hex(0))));

    frames.history.undo(&mut frames.store).unwrap();
    assert_eq!((frames.store.shown(), frames.history.undo_label()), (&before, None));
}

/// With its edges in order a graph is sketched from their list, and otherwise by searches.
#[test]
fn a_large_layouts_first_picture_has_its_shape_and_changes_no_result() {
    let mut edges = layouts::edges(&lattice(101));
    for is_in_order in [true, false] {
        if !is_in_order {
            fastrand::Rng::with_seed(1).shuffle(&mut edges);
        }
        // The last vertex is alone, and only the list of edges gives it a place so soon.
        let graph = layouts::graph(101 * 101 + 1, edges.iter().copied());
        let request = RunRequest { pace: StepMode::Paused, ..request("stress") };
        let mut frames = Frames::start(request, &graph);
        frames.until(|frames, _| (frames.previews > 0).then_some(()));
        let at = |vertex| frames.store.shown().position(VertexId(vertex));
        assert_eq!(at(101 * 101).is_some(), is_in_order);
        let apart = |first, second| at(first).unwrap().0.distance(at(second).unwrap().0);
        let (diagonal, side, step) = (apart(0, 101 * 101 - 1), apart(0, 100), apart(0, 1));
        assert!(diagonal > side && side > 20.0 * step, "{diagonal}, {side}, {step}");

        frames.run.set_pace(StepMode::Straight);
        frames.end().unwrap();
        assert!(points(frames.store.shown()) == points(&layouts::run("stress", &graph)));
    }
}

#[test]
fn steps_wait_while_paused_and_that_time_is_not_charged() {
    let sandbox = probe();
    let request =
        RunRequest { pace: StepMode::Paused, ..within(probing(&sandbox, "steps"), 6 * A_WHILE) };
    let mut frames = Frames::start(request, &path(2));
    for step in 1..=2 {
        frames.until_caption(&format!("Step {step}"));
        thread::sleep(4 * A_WHILE);
        assert!(frames.frame().outcome.is_none());
        assert_eq!((frames.x_of_first(), frames.captions.len()), (step as f64, step));
        frames.run.single_step();
    }
    frames.until_caption("Step 3");
    frames.run.set_pace(StepMode::Straight);
    frames.end().unwrap();
    assert_eq!(frames.x_of_first(), 3.0);
}

#[test]
fn playing_shows_each_step_for_its_time_and_watching_changes_no_result() {
    let start = Instant::now();
    let mut frames =
        Frames::start(RunRequest { pace: StepMode::Paused, ..request("moment-curve") }, &path(3));
    frames.until_caption("0 goes to [0, 0, 0]");
    frames.run.set_pace(StepMode::Playing(A_WHILE));
    frames.end().unwrap();
    assert!(start.elapsed() >= 3 * A_WHILE);
    assert_eq!(frames.captions[0], "0 goes to [0, 0, 0]");

    for layout in ["stress", "force", "gem3d"] {
        let mut frames =
            Frames::start(RunRequest { pace: StepMode::Paused, ..request(layout) }, &lattice(6));
        for shown in 1..5 {
            frames.until(|frames, _| (frames.previews == shown).then_some(()));
            frames.run.single_step();
        }
        frames.run.set_pace(StepMode::Straight);
        frames.end().unwrap();
        assert_eq!(frames.store.shown(), &layouts::run(layout, &lattice(6)), "{layout}");
    }
}

#[test]
fn a_question_names_its_asker_and_stays_open_until_it_has_an_answer() {
    let sandbox = probe();
    let mut frames = Frames::start(probing(&sandbox, "ask"), &path(2));
    for (prompt, wrong, right) in
        [("How many?", "2.5", "12"), ("Which?", "green", "blue"), ("Sure?", "hm", "yes")]
    {
        let question = frames.until(|_, update| update.question);
        assert_eq!((&*question.asker, &*question.parameter.help), ("probe", prompt));
        assert!(frames.run.answer(wrong).unwrap_err().contains(wrong));
        frames.run.answer(right).unwrap();
    }
    frames.end().unwrap();
    assert!(frames.log[0] == "12 blue true" && frames.run.answer("more").is_err());
}

#[test]
fn cancel_stops_a_run_whatever_it_is_doing_and_a_failure_leaves_no_trace() {
    let sandbox = probe();
    host().run(&probing(&sandbox, "move"), &mut path(2), |_| {}).unwrap();
    let paused = RunRequest { pace: StepMode::Paused, ..probing(&sandbox, "steps") };
    let live = RunRequest { live: true, ..request("stress") };
    for request in ["loop", "slow-kernel", "ask"]
        .map(|deed| probing(&sandbox, deed))
        .into_iter()
        .chain([paused, live])
    {
        let mut frames = Frames::start(request, &path(2));
        thread::sleep(A_WHILE);
        assert!(frames.frame().outcome.is_none());
        frames.run.cancel();
        assert!(frames.end().unwrap_err().is_cancelled());
        assert_eq!((frames.store.shown(), frames.history.undo_label()), (&path(2), None));
    }

    let run = skein_plugins::PluginHost { cache: None, ..host() }.start(
        probing(&sandbox, "loop"),
        path(2),
        None,
    );
    let mut frames = Frames { run, ..Frames::start(request("degree"), &path(2)) };
    frames.run.cancel();
    assert!(frames.end().unwrap_err().is_cancelled());

    let mut document = path(2);
    assert!(
        host().run(&probing(&sandbox, "nan"), &mut document, |_| {}).is_err()
            && document == path(2)
    );
}

#[test]
fn the_caller_is_woken_for_the_outcome_even_of_a_plugin_that_is_not_there() {
    let (wake, woken) = std::sync::mpsc::channel();
    let run = host().start(request("nothing"), path(2), Some(Box::new(move || _ = wake.send(()))));
    woken.recv_timeout(Duration::from_secs(60)).unwrap();
    assert!(run.poll().outcome.unwrap().unwrap_err().to_string().contains("no plug-in named"));
}

#[test]
fn a_result_survives_the_deletion_of_a_vertex_and_can_keep_what_is_placed() {
    let mut frames =
        Frames::start(RunRequest { pace: StepMode::Paused, ..request("two-bend") }, &path(4));
    frames.until(|frames, _| (frames.previews > 0).then_some(()));
    frames.commit("Delete", Edit::delete(&path(4), [VertexId(1)], []));
    frames.run.set_pace(StepMode::Straight);
    frames.end().unwrap();
    assert!(frames.store.shown().is_placed() && frames.store.shown().vertex_count() == 3);

    let drawn = layouts::run("circular", &lattice(3));
    let mut partly = drawn.clone();
    partly.apply(&Edit::Move(vec![(VertexId(4), None)])).unwrap();
    host()
        .run(&RunRequest { keep_placed: true, ..RunRequest::default() }, &mut partly, |_| {})
        .unwrap();
    let kept =
        points(&partly).into_iter().zip(points(&drawn)).filter(|(now, before)| now == before);
    assert_eq!(kept.count(), 8);
}

#[test]
fn a_live_layout_follows_a_drag_and_an_edit_and_comes_to_rest() {
    let follow = |layout: &'static str| {
        // The whole takes longer than the limit, which is for each round.
        let live = RunRequest { live: true, ..within(request(layout), 10 * A_WHILE) };
        let mut frames = Frames::start(live, &path(9));
        frames.until_still();
        let before = points(frames.store.shown());

        let hand = DrawingPoint(before[0] + (before[0] - before[8]).normalize() * 4.0);
        frames.run.hold(vec![(VertexId(0), hand)]);
        frames.until_still();
        let dragged = points(frames.store.shown());
        assert!(dragged[0] == hand.0 && dragged[1].distance(hand.0) < 2.5, "{layout}: {dragged:?}");

        frames.commit("Drag", Edit::Move(vec![(VertexId(0), Some(hand))]));
        frames.run.hold(Vec::new());
        let edge = skein_scene::Edge { source: VertexId(2), target: VertexId(6), directed: false };
        let chord = skein_scene::NewEdge { id: EdgeId(8), edge, bends: vec![], attributes: vec![] };
        frames.commit("Add", Edit::AddEdge(chord));
        frames.run.rebase(frames.store.committed().clone());
        frames.until_still();
        frames.run.finish();
        frames.end().unwrap();
        let lengths = lengths(frames.store.shown());
        assert!(lengths[8] < 1.6 * mean(&lengths) && mean(&lengths) < 1.6, "{layout}: {lengths:?}");
    };
    thread::scope(|scope| {
        ["stress", "force", "spring", "gem3d"]
            .map(|it| scope.spawn(move || follow(it)))
            .map(|it| it.join().unwrap())
    });
}
