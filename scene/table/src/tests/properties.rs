use fastrand::Rng;
use skein_scene::stored::{read_edit, write_edit};
use skein_scene::testing::{random_document, random_lens};
use skein_scene::{Document, Value, VertexId};

use super::{all, apply, edges, fill, vertices};
use crate::{
    Change, Combine, Error, Field, Histogram, Orientation, Rules, TYPES, merge_parallel_edges,
    merge_vertices, orient, rename_id,
};

fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

fn random_request(
    random: &mut Rng,
    document: &Document,
    other: &Document,
) -> Result<Change, Error> {
    let table = if random.bool() { vertices(document) } else { edges(document) };
    let mut some = |table| Vec::from_iter(all(table).into_iter().filter(|_| random.bool()));
    let [rows, mut some_vertices, some_edges] =
        [table, vertices(document), edges(document)].map(&mut some);
    some_vertices.truncate(3);
    let names = ["rank", "weight", "degree", "parent", "timeset", "rank over time"];
    let [column, second] = [(); 2].map(|()| pick(random, &names));
    let text = pick(random, &["", "1", "2.5", "true", "red", "<[1, 2]>", "<[1, 2, 3]>"]);
    let rules =
        Rules::from_iter(random.bool().then(|| (column.into(), pick(random, &Combine::ALL).0)));
    match random.u8(..12) {
        0..3 => table.set(&rows, column, text),
        3 => table.compute(&rows, column, &format!("`{second}` * 2")),
        4 => table.rename_column(column, second),
        5 => table.retype_column(column, pick(random, &TYPES).0),
        6 => table.delete_column(column),
        7 => table.join(&rows, other, random.bool()),
        8 => rename_id(document, VertexId(pick(random, &all(vertices(document)))), text),
        9 => merge_vertices(document, &[some_vertices], &rules),
        10 => merge_parallel_edges(document, &some_edges, &rules),
        _ => {
            let how = [Orientation::Set, Orientation::Clear, Orientation::Reverse];
            Ok(orient(document, &some_edges, pick(random, &how)))
        }
    }
}

#[test]
fn every_change_applies_is_undone_exactly_and_reaches_a_replica() {
    let mut labels = std::collections::BTreeSet::new();
    for seed in 0..60 {
        let mut random = Rng::with_seed(seed);
        let mut document = random_document(&mut random, 10, 30);
        document.apply(&document.lens_edit(&random_lens(&mut random, &document))).unwrap();
        let (mut replica, mut other) = (document.clone(), document.clone());
        for _ in 0..60 {
            let Ok(change) = random_request(&mut random, &document, &other) else { continue };
            if random.u8(..8) == 0 {
                other = document.clone();
            }
            let (edge_count, change) =
                (document.edge_count(), apply(&mut document, |_| Ok(change)));
            assert!(change.label == "merge edges" || document.edge_count() == edge_count);
            labels.insert(change.label);

            let mut bytes = Vec::new();
            write_edit(&change.edit, &mut bytes).unwrap();
            replica.apply(&read_edit(&mut &bytes[..]).unwrap()).unwrap();
            assert_eq!(replica, document, "seed {seed}");
        }
    }
    assert_eq!(labels.len(), 12, "{labels:?}");
}

#[test]
fn merging_parallel_edges_keeps_the_weight_between_any_two_vertices() {
    let weight = |document: &Document, ends: [VertexId; 2]| -> f64 {
        let leads = |edge: skein_scene::Edge| {
            [edge.source, edge.target] == ends
                || !edge.directed && [edge.target, edge.source] == ends
        };
        let weight =
            |id| edges(document).get(id, "weight").and_then(Value::as_number).unwrap_or(1.0);
        document.edges().filter(|it| leads(it.1)).map(|it| weight(it.0.0)).sum()
    };
    for seed in 0..40 {
        let mut random = Rng::with_seed(seed);
        let mut before = random_document(&mut random, 4, 30);
        let weights =
            Vec::from_iter((0..seed % 30).map(|_| Some(Value::Integer(random.i64(0..9)))));
        fill(&mut before, edges, "weight", &weights);
        let mut after = before.clone();
        apply(&mut after, |it| merge_parallel_edges(it, &all(edges(it)), &Rules::new()));
        assert!(after.edge_count() < 27);
        for ends in (0..16).map(|pair| [pair / 4, pair % 4].map(VertexId)) {
            assert_eq!(weight(&after, ends), weight(&before, ends), "seed {seed}");
        }
    }
}

#[test]
fn a_brush_keeps_just_the_numbers_of_its_bars() {
    let mut random = Rng::with_seed(3);
    let spreads: [fn(f64) -> f64; 6] = [
        |it| it,
        |it| (it * 9.0).floor() - 4.0,
        |it| (1.0 / (it + 1e-5)).floor() - 1.0,
        |it| it.powi(12),
        |it| (it - 0.5) * f64::MAX * 1.9,
        |it| if it < 0.8 { 0.0 } else { 0.5 },
    ];
    let mut logarithmic = 0;
    for round in 0..300 {
        let numbers =
            Vec::from_iter((0..=random.usize(..200)).map(|_| spreads[round % 6](random.f64())));
        let histogram = Histogram::of(&numbers).unwrap();
        let bars = &histogram.bars;
        logarithmic += usize::from(histogram.is_logarithmic);
        assert_eq!(bars.iter().map(|bar| bar.count).sum::<usize>(), numbers.len());
        assert!(bars[0].count > 0 && bars[bars.len() - 1].count > 0, "round {round}");

        let first = random.usize(..bars.len());
        let brushed = first..=random.usize(first..bars.len());
        let Some(limits @ [from, to]) = histogram.limits(brushed.clone()) else { continue };
        let range = from.unwrap_or(f64::MIN)..=to.unwrap_or(f64::MAX);
        let kept = numbers.iter().filter(|number| range.contains(number)).count();
        assert_eq!(kept, bars[brushed].iter().map(|bar| bar.count).sum::<usize>());
        assert_eq!(
            kept,
            bars.iter().filter(|bar| bar.passes(limits)).map(|bar| bar.count).sum::<usize>()
        );
    }
    assert!((100..=150).contains(&logarithmic), "{logarithmic}");
}

#[test]
fn numbers_sort_by_value_before_text_and_empty_cells_come_last() {
    let mut document = random_document(&mut Rng::with_seed(1), 6, 0);
    let cells = [
        Some("b".into()),
        None,
        Some("10".into()),
        Some(Value::Real(9.5)),
        Some("a".into()),
        Some(Value::Integer(10)),
    ];
    fill(&mut document, vertices, "mixed", &cells);
    for (is_descending, expected) in [(false, [3, 2, 5, 4, 0, 1]), (true, [0, 4, 2, 5, 3, 1])] {
        let mut rows = all(vertices(&document));
        vertices(&document).sort(&mut rows, &Field::Attribute("mixed".into()), is_descending);
        assert_eq!(rows, expected);
    }
}
