use fastrand::Rng;

use super::*;
use crate::{Builder, Document, DrawingPoint, EdgeId, Edit, VertexId};

fn life(text: &str) -> Life {
    Life::of(&text.into()).unwrap()
}

fn random_life(random: &mut Rng, clock: Clock) -> Life {
    let unit = if clock == Clock::Dates { 43_200.0 } else { 0.5 };
    let intervals = (0..random.usize(..4)).map(|_| {
        let start = f64::from(random.i32(-10..10));
        let ends = [start, start + f64::from(random.u8(..5))].map(|it| it * unit);
        let ends = [(0, f64::NEG_INFINITY), (1, f64::INFINITY)]
            .map(|(end, far)| if random.u8(..8) == 0 { far } else { ends[end] });
        Interval::with_bounds(ends, [random.bool(), random.bool()])
    });
    Life::new(intervals.collect(), Some(clock))
}

#[test]
fn lives_and_histories_read_back_as_they_were_spelt() {
    let mut random = Rng::with_seed(1);
    let values = [Value::Integer(3), Value::Real(2.0), Value::Bool(true)];
    let texts = ["3", "a, b]; [c", "\"\\", "it's", "", "Łódź\n"].map(Value::from);
    for _ in 0..3000 {
        let clock = if random.bool() { Clock::Dates } else { Clock::Numbers };
        let one = random_life(&mut random, clock);
        let always = || Life::new(Vec::new(), None);
        assert_eq!(one.to_value().map_or_else(always, |it| Life::of(&it).unwrap()), one);
        let value = random.choice(Vec::from_iter(values.iter().chain(&texts))).unwrap().clone();
        let history = History::new([(one, value), (random_life(&mut random, clock), "x".into())]);
        assert_eq!(History::of(&history.to_value()).unwrap(), history);
    }
}

#[test]
fn no_text_makes_the_readers_panic() {
    let mut random = Rng::with_seed(2);
    let pieces =
        Vec::from_iter("<|>|[|]|(|)|,|;|\"|'|\\|1|-|.|e9|inf|2016-02-03|T|/|é| ".split('|'));
    let accepted = (0..20_000).filter(|_| {
        let text: String =
            (0..random.usize(..9)).map(|_| *random.choice(&pieces).unwrap()).collect();
        Life::of(&(*text).into()).is_ok() | History::of(&(*text).into()).is_ok()
    });
    assert!((1000..15_000).contains(&accepted.count()));
}

#[test]
fn dates_are_read_as_people_save_them() {
    let noon = life("2016-02-03T12:00:00Z");
    assert_eq!(noon.intervals()[0].start, 1_454_500_800.0);
    for text in [
        "2016-02-03 12:00",
        "2016/02/03 12:00:00",
        "2016-02-03T15:00+03:00",
        "2016-02-03 12:00:00 UTC",
    ] {
        assert_eq!(life(text), noon, "{text}");
    }
    for zone in ["America/Los_Angeles", "-08:00", "GMT-08:00"] {
        assert_eq!(Zone::named(zone).unwrap().read("2016-02-03T04:00").unwrap().0, 1_454_500_800.0);
    }
}

#[test]
fn what_is_no_time_is_refused_with_the_cause() {
    for (text, cause) in [
        ("03/02/2016", "days or months first"),
        ("2016-02-30", "that the calendar has"),
        ("Tuesday", "is no time"),
        ("NaN", "is no time"),
        ("[5, 1]", "ends before it starts"),
        ("[1, 2016-02-03]", "a date among numbers"),
        ("<[1, 2]; [3>", "is not like"),
    ] {
        let error = Life::of(&text.into()).unwrap_err().to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
}

#[test]
fn of_values_that_share_a_bound_the_later_holds_there() {
    let history = History::of(&"<[1, 2, 10]; [2, 3, b]; (4, 5, 'c, d')>".into()).unwrap();
    let at = |time| history.during(Window::new(time, time).interval()).map(ToString::to_string);
    let expected = [Some("10"), Some("b"), None, Some("c, d"), None];
    assert_eq!([1.0, 2.0, 4.0, 4.5, 5.0].map(at), expected.map(|it| it.map(String::from)));
}

#[test]
fn an_edge_lives_only_when_it_and_both_its_ends_do_at_once() {
    let mut random = Rng::with_seed(3);
    for _ in 0..1000 {
        let lives = [(); 3].map(|()| random_life(&mut random, Clock::Numbers));
        let mut builder = Builder::default();
        let ends = ["a", "b"].map(|name| builder.vertex(name));
        let edge = builder.edge(ends[0], ends[1], false);
        for (end, value) in (0..2).filter_map(|end| Some((ends[end], lives[end].to_value()?))) {
            builder.set_vertex_attribute(end, key::TIMESET, value);
        }
        let Some(value) = lives[2].to_value() else { continue };
        builder.set_edge_attribute(edge, key::TIMESET, value);
        let document = builder.finish();
        let timeline = document.timeline().unwrap();
        // Bounds are at halves, so the quarters tell all.
        let from = random.i32(-24..24);
        let to = from + random.i32(0..12);
        let all_live = |quarter: i32| {
            let now = Window::new(f64::from(quarter) / 4.0, f64::from(quarter) / 4.0).interval();
            lives.iter().all(|life| life.intervals().iter().any(|it| it.meets(now)))
        };
        let window = Window::new(f64::from(from) / 4.0, f64::from(to) / 4.0).interval();
        assert_eq!(timeline.has_edge(&document, edge, window), (from..=to).any(all_live));
    }
}

fn changing() -> Document {
    let mut builder = Builder::default();
    let [a, b] = ["a", "b"].map(|name| builder.vertex(name));
    for id in [a, b] {
        builder.set_position(id, DrawingPoint::new(1.0, 0.0, 0.0)).unwrap();
        builder.set_vertex_attribute(
            id,
            key::TRAJECTORY,
            Value::Json("[[0,0,0,0],[10,2,0,0]]".into()),
        );
    }
    builder.set_vertex_attribute(a, "price", Value::Integer(7));
    builder.set_vertex_attribute(a, "price over time", "<[0, 5, 1]; [5, 10, 7]>".into());
    let edge = builder.edge(a, b, false);
    builder.set_edge_attribute(edge, key::TIMESET, "<[6, 8]>".into());
    builder.finish()
}

#[test]
fn values_and_places_follow_the_window_and_come_back_without_it() {
    let (whole, mut document) = (changing(), changing());
    document.apply(&document.window_edit(Some(Window::new(2.0, 3.0)))).unwrap();
    assert_eq!(document.vertex_attributes().get(VertexId(0), "price"), Some(&Value::Integer(1)));
    assert_eq!(document.position(VertexId(0)), Some(DrawingPoint::new(0.5, 0.0, 0.0)));
    assert_eq!((document.edge_count(), document.living().edge_count()), (1, 0));
    document.apply(&document.window_edit(None)).unwrap();
    assert_eq!(document, whole);
}

#[test]
fn a_vertex_that_was_moved_by_hand_leaves_its_trajectory() {
    let (mut document, place) = (changing(), Some(DrawingPoint::new(0.0, 9.0, 0.0)));
    document.apply(&Edit::Move(vec![(VertexId(1), place)])).unwrap();
    document.apply(&document.window_edit(Some(Window::new(10.0, 10.0)))).unwrap();
    assert_eq!(document.position(VertexId(0)), Some(DrawingPoint::new(2.0, 0.0, 0.0)));
    assert_eq!(document.position(VertexId(1)), place);
}

#[test]
fn the_timeline_is_read_again_after_an_edit_of_a_life_and_no_other() {
    let mut document = changing();
    let first = document.timeline().unwrap();
    document.apply(&document.window_edit(Some(Window::new(1.0, 1.0)))).unwrap();
    assert!(std::sync::Arc::ptr_eq(&first, &document.timeline().unwrap()));
    let later = vec![(EdgeId(0), Some(Value::Integer(40)))];
    document.apply(&Edit::SetEdgeAttribute(key::TIMESET.into(), later)).unwrap();
    assert_eq!(document.timeline().unwrap().span, Interval { start: 0.0, end: 40.0 });
}

#[test]
fn a_window_is_read_by_the_graph_s_clock() {
    let mut document = changing();
    let numbers = document.timeline().unwrap();
    assert_eq!(Window::read("-1.5..", &numbers), Ok(Window::new(-1.5, f64::MAX)));
    assert!(Window::read("2016-02-03", &numbers).unwrap_err().0.contains("from 0 to 10"));
    let dated = vec![(EdgeId(0), Some("2016-02-03T18:00:00Z".into()))];
    document.apply(&Edit::SetEdgeAttribute(key::TIMESET.into(), dated)).unwrap();
    let dates = document.timeline().unwrap();
    let has = |text| dates.edges.meets(EdgeId(0), Window::read(text, &dates).unwrap().interval());
    assert_eq!(["..2016-02-03", "2016-02-03", "..2016-02-02"].map(has), [true, false, false]);
    assert!(Window::read("2016", &dates).unwrap_err().0.contains("times are dates"));
}
