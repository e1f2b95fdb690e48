//! Matrices whose rows or columns are named by numbers, as `pandas.crosstab` writes them.

use std::fmt::Write;

use fastrand::Rng;

use super::{ask, check, check_with, hinted};
use crate::{Hints, TableKind, read_bytes};

const COUNTS: &str = "1,2,0,1\n2,0,1,1\n3,1,0,0\n4,0,3,0\n";
const YEARS: &str = "A(mode=1) B(mode=1) 2019(mode=2) 2020(mode=2) 2021(mode=2) | A-2019(weight=1) A-2020(weight=1) B-2021(weight=1)";

fn as_matrix() -> Hints {
    Hints { table: Some(TableKind::Matrix), ..Hints::default() }
}

/// The flags that `--table matrix` still leaves to choose from.
fn flags(text: &str) -> Vec<String> {
    let error = read_bytes("a.csv", text.as_bytes(), &hinted(as_matrix())).unwrap_err();
    error.question.unwrap().answers.iter().map(|answer| answer.flag()).collect()
}

#[test]
fn counts_beside_numbered_rows_are_not_taken_for_edges() {
    for corner in ["user", "customer", "id", ""] {
        for [p, q, r] in [["101", "102", "103"], ["tea", "jam", "ink"]] {
            // Words after `id` head a table of vertices.
            if corner == "id" && p == "tea" {
                continue;
            }
            let graph = format!(
                "1(mode=1) 2(mode=1) 3(mode=1) 4(mode=1) {p}(mode=2) {q}(mode=2) {r}(mode=2) | \
                 1-{p}(weight=2) 1-{r}(weight=1) 2-{q}(weight=1) 2-{r}(weight=1) 3-{p}(weight=1) 4-{q}(weight=3)"
            );
            ask("a.csv", format!("{corner},{p},{q},{r}\n{COUNTS}"), "--table matrix", &graph);
        }
    }
}

#[test]
fn the_corner_is_no_vertex() {
    for corner in ["country", "Land"] {
        let text = format!("{corner},2019,2020,2021\nA,1,1,0\nB,0,0,1\n");
        check("a.csv", &text, YEARS);
        check_with("a.csv", &text, &hinted(as_matrix()), YEARS);
    }
    let arcs = "2 3 4 1 | 1>2(weight=1) 2>3(weight=1) 3>4(weight=1) 4>2(weight=1)";
    let text = "source,2,3,4\n1,1,0,0\n2,0,1,0\n3,0,0,1\n4,1,0,0\n";
    ask("a.csv", text, "--table matrix", arcs);
    check_with("a.csv", text, &hinted(Hints { header: Some(true), ..as_matrix() }), arcs);
    ask("a.csv", text.replacen("2,3,4", "2.0,3.0,4.0", 1), "--table matrix", arcs);
}

#[test]
fn a_matrix_asks_what_its_numbers_leave_open() {
    assert_eq!(flags("Ana,1,2,3\nBo,0,4,1\n"), ["--header yes", "--header no"]);
    assert_eq!(flags("user,1,2\n1,0,2\n2,1,0\n3,1,1\n"), ["--two-mode yes", "--two-mode no"]);
    let distances = "a b c | a-b(weight=1) a-c(weight=2) b-c(weight=3)";
    check_with("a.csv", "a,0,1,2\nb,1,0,3\nc,2,3,0\n", &hinted(as_matrix()), distances);
}

/// Whatever its size and its names, a crosstab gives its own edges or is asked about.
#[test]
fn any_crosstab_is_read_right_once_its_questions_are_answered() {
    for seed in 0..500 {
        let random = &mut Rng::with_seed(seed);
        let (rows, columns) = (random.usize(2..9), random.usize(3..8));
        let (prefix, first) = (["", "r"][random.usize(..2)], [2, 101, 2019][random.usize(..3)]);
        let mut text = ["user", "Kunde", "row_0", ""][random.usize(..4)].to_owned();
        text.extend((0..columns).map(|column| format!(",{}", first + column)));
        let mut edges = 0;
        for row in 1..=rows {
            write!(text, "\n{prefix}{row}").unwrap();
            for _ in 0..columns {
                let count = [0, 0, 1, 1, 2, 5][random.usize(..6)];
                edges += usize::from(count > 0);
                write!(text, ",{count}").unwrap();
            }
        }
        let mut hints = Hints::default();
        let document = loop {
            let error = match read_bytes("a.csv", text.as_bytes(), &hinted(hints.clone())) {
                Ok(loaded) => break loaded.document,
                Err(error) => error,
            };
            let true_flags = ["--table matrix", "--header yes", "--two-mode yes"];
            let mut answers = error.question.iter().flat_map(|question| &question.answers);
            let answer = answers.find(|answer| true_flags.contains(&answer.flag().as_str()));
            answer.unwrap_or_else(|| panic!("{text}\n{error}")).apply(&mut hints);
        };
        let counts = (document.vertex_count(), document.edge_count());
        assert_eq!(counts, (rows + columns, edges), "\n{text}");
    }
}
