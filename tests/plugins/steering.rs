//! What the editor does with a run: polling, steps, questions, cancelling and live layouts.

use std::thread;
use std::time::{Duration, Instant};

use skein_plugins::{Error, PluginRun, RunFailure, RunLimits, RunRequest, RunUpdate, StepMode};
use skein_scene::{
    Author, Color, Document, DrawingPoint, EdgeId, Edit, History, Store, Value, VertexId,
};

use super::{Sandbox, probe};
use crate::layouts::{self, host, lattice, lengths, mean, path, points, request};

/// A time limit that a test can afford to wait out.
const SHORT_LIMIT: Duration = Duration::from_millis(400);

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

    /// Until the run is paused or at rest. Fails as the run does, if it ends instead.
    fn until_waiting(&mut self) -> Result<(), Error> {
        self.until(|frames, update| match update.outcome {
            Some(outcome) => Some(Err(outcome.expect_err("the run ended, and did not wait"))),
            None => frames.run.is_waiting().then_some(Ok(())),
        })
    }

    fn end(&mut self) -> Result<(), Error> {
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

/// Checks that a run's clock stands still while `steer` keeps the run waiting.
///
/// `steer` is given the run and a way to outwait its time limit. A busy machine can make a run's
/// own work pass that limit, so the limit is then doubled. A clock that ran on would pass any.
fn waiting_is_not_charged(
    request: &RunRequest,
    document: &Document,
    steer: impl Fn(&mut Frames, &dyn Fn()) -> Result<(), Error>,
) {
    let passes_within = |time: Duration| {
        let limits = RunLimits { time, ..RunLimits::default() };
        let mut frames = Frames::start(RunRequest { limits, ..request.clone() }, document);
        match steer(&mut frames, &|| thread::sleep(time)) {
            Err(Error::Run { failure: RunFailure::Time(_), .. }) => false,
            outcome => outcome.map(|()| true).unwrap(),
        }
    };
    assert!([1, 2, 4, 8, 16, 32].into_iter().any(|times| passes_within(times * SHORT_LIMIT)));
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
    let request = RunRequest { pace: StepMode::Paused, ..probing(&sandbox, "steps") };
    waiting_is_not_charged(&request, &path(2), |frames, outwait| {
        for step in 1..=2 {
            frames.until_waiting()?;
            outwait();
            assert_eq!(frames.captions.last().unwrap(), &format!("Step {step}"));
            assert_eq!((frames.x_of_first(), frames.captions.len()), (step as f64, step));
            frames.run.single_step();
        }
        frames.run.set_pace(StepMode::Straight);
        frames.end()?;
        assert_eq!(frames.x_of_first(), 3.0);
        Ok(())
    });
}

#[test]
fn playing_shows_each_step_for_its_time_and_watching_changes_no_result() {
    let (start, each) = (Instant::now(), Duration::from_millis(150));
    let mut frames =
        Frames::start(RunRequest { pace: StepMode::Paused, ..request("moment-curve") }, &path(3));
    frames.until_caption("0 goes to [0, 0, 0]");
    frames.run.set_pace(StepMode::Playing(each));
    frames.end().unwrap();
    assert!(start.elapsed() >= 3 * each);
    assert_eq!(frames.captions[0], "0 goes to [0, 0, 0]");

    for layout in ["stress", "force", "gem3d", "spring", "auto", "clusters"] {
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
    let busy = ["loop", "slow-kernel"].map(|deed| (probing(&sandbox, deed), false));
    let waiting = [probing(&sandbox, "ask"), paused, live].map(|request| (request, true));
    for (request, waits) in busy.into_iter().chain(waiting) {
        let mut frames = Frames::start(request, &path(2));
        match waits {
            true => frames.until_waiting().unwrap(),
            false => _ = frames.until(|_, update| update.progress),
        }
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
fn live_clusters_keep_their_size_and_one_follows_a_drag() {
    let drawing = layouts::run("auto", &layouts::planted(&[30; 4], 5, 0.05, 1).0);
    let mut frames = Frames::start(RunRequest { live: true, ..request("auto") }, &drawing);
    frames.until_waiting().unwrap();
    let (before, settled) = (mean(&lengths(&drawing)), frames.store.shown().clone());
    let ratio = mean(&lengths(&settled)) / before;
    assert!((0.8..1.25).contains(&ratio), "{ratio}");

    let start = points(&settled);
    let away = (start[0] - start.iter().sum::<glam::DVec3>() / 120.0).normalize() * 5.0 * before;
    frames.run.hold(vec![(VertexId(0), DrawingPoint(start[0] + away))]);
    frames.until_waiting().unwrap();
    let moves =
        points(frames.store.shown()).into_iter().zip(start).map(|(to, from)| to.distance(from));
    let moves: Vec<_> = moves.map(|distance| distance / away.length()).collect();
    assert!(mean(&moves[1..30]) > 0.6 && mean(&moves[30..]) < 0.2, "{moves:?}");
}

#[test]
fn a_live_layout_follows_a_drag_and_an_edit_and_comes_to_rest() {
    let follow = |layout: &str, frames: &mut Frames, outwait: &dyn Fn()| {
        frames.until_waiting()?;
        // The limit is for each round, and not for the whole.
        outwait();
        let before = points(frames.store.shown());

        let hand = DrawingPoint(before[0] + (before[0] - before[8]).normalize() * 4.0);
        frames.run.hold(vec![(VertexId(0), hand)]);
        frames.until_waiting()?;
        let dragged = points(frames.store.shown());
        assert!(dragged[0] == hand.0 && dragged[1].distance(hand.0) < 2.5, "{layout}: {dragged:?}");

        frames.commit("Drag", Edit::Move(vec![(VertexId(0), Some(hand))]));
        frames.run.hold(Vec::new());
        let edge = skein_scene::Edge { source: VertexId(2), target: VertexId(6), directed: false };
        let chord = skein_scene::NewEdge { id: EdgeId(8), edge, bends: vec![], attributes: vec![] };
        frames.commit("Add", Edit::AddEdge(chord));
        frames.run.rebase(frames.store.committed().clone());
        frames.until_waiting()?;
        frames.run.finish();
        frames.end()?;
        let lengths = lengths(frames.store.shown());
        assert!(lengths[8] < 1.6 * mean(&lengths) && mean(&lengths) < 1.6, "{layout}: {lengths:?}");
        Ok(())
    };
    for layout in ["stress", "force", "spring", "gem3d"] {
        let live = RunRequest { live: true, ..request(layout) };
        waiting_is_not_charged(&live, &path(9), |frames, outwait| follow(layout, frames, outwait));
    }
}
