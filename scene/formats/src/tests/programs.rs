//! Files as R, pandas, NetworkX, igraph and Cytoscape save them.

use std::fmt::Write;

use fastrand::Rng;

use super::{ask, brief, check, check_with, refuse};
use crate::{Format, ReadOptions, read_bytes};

const PATH: &str = "a b c | a-b(weight=4) b-c(weight=5)";
const CITIES: &str =
    "New York Boston San Francisco | New York-Boston New York-San Francisco Boston-San Francisco";

/// Files that are told by their contents, each with its graph.
pub const CLEAR: &[(&str, &str)] = &[
    // A weight without a name.
    ("\"\",\"V1\",\"V2\",\"V3\"\n\"1\",\"a\",\"b\",4\n\"2\",\"b\",\"c\",5\n", PATH),
    ("\"V1\" \"V2\" \"V3\"\n\"1\" \"a\" \"b\" 4\n\"2\" \"b\" \"c\" 5\n", PATH),
    ("source,target,0\na,b,4\nb,c,5\n", PATH),
    ("X1,X2,X3\na,b,4\nb,c,5\n", PATH),
    (",0,1,2\n0,a,b,4\n1,b,c,5\n", PATH),
    (",0,1,2\n0,0,1,4\n1,1,2,5\n", "0 1 2 | 0-1(weight=4) 1-2(weight=5)"),
    ("0,a,b,4\n1,b,c,5\n", "a b c | a-b(column 1=0 weight=4) b-c(column 1=1 weight=5)"),
    (",p,q,year\n0,a,b,4\n1,b,c,5\n", "a b c | a-b(year=4) b-c(year=5)"),
    // R's numbers.
    ("\"from\" \"to\"\n\"1\" 100000 2\n\"2\" 2 1e+05\n", "100000 2 | 100000-2 2-100000"),
    ("from,to\n1.2e+07,2\n2,12000000\n", "12000000 2 | 12000000-2 2-12000000"),
    ("from,to\n1e+05,a\na,100000\n", "1e+05 a 100000 | 1e+05-a a-100000"),
    // `NA` as a name.
    ("\"from\",\"to\"\n\"ZA\",\"NA\"\n", "ZA NA | ZA-NA"),
    ("from,to\nZA,NA\n", "ZA NA | ZA-NA"),
    // Multiline adjacency lists.
    ("#a.py\n# GMT\n# \na 1\nb {'weight': 4}\nb 1\nc {'weight': 5}\nc 0\n", PATH),
    ("0,2\n1,{}\n2,{}\n1,0\n2,0\n3,0\n", "0 1 2 3 | 0-1 0-2"),
    ("New York 1\nSan Jose {}\nSan Jose 0\n", "New York San Jose | New York-San Jose"),
    ("a 2\nb\nc\nd 1\ne\n", "a b c d e | a-b a-c d-e"),
    // LGL.
    ("# a\nb 4\n# b\nc 5\n", PATH),
    ("# 0\n1\n2\n# 1\n2\n# 3\n", "0 1 2 3 | 0-1 0-2 1-2"),
    ("# 2023\n1 2\n# 2024\n2 3\n", "1 2 3 | 1-2 2-3"),
    // Cytoscape's edge table.
    (
        "SUID,interaction,name\n7,pp,A (pp) B (x)\n8,binds to,B (x) (binds to) C\n",
        r#"A B (x) C | A-B (x)(SUID=7 interaction="pp") B (x)-C(SUID=8 interaction="binds to")"#,
    ),
    ("shared name,weight\na (pp) b,4\nb (pd) c,5\n", PATH),
    // NetworkX's adjacency data.
    (
        r#"{"directed": false, "graph": [["name", "p"]], "nodes": [{"id": "a"}, {"id": "b"}, {"id": "c"}],
        "adjacency": [[{"weight": 4, "id": "b"}], [{"weight": 4, "id": "a"}, {"weight": 5, "id": "c"}],
        [{"weight": 5, "id": "b"}]]}"#,
        PATH,
    ),
    (
        r#"{"directed": true, "nodes": [{"id": 1}, {"id": 0}], "adjacency": [[{"id": 0}], [{"id": 1}]]}"#,
        "1 0 | 1>0 0>1",
    ),
    (
        r#"{"multigraph": true, "nodes": [{"id": 0}, {"id": 1}], "adjacency": [[{"id": 0, "key": 0},
        {"id": 1, "key": 0}, {"id": 1, "key": 1}], [{"id": 0, "key": 0}, {"id": 0, "key": 1}]]}"#,
        "0 1 | 0-0(key=0) 0-1(key=0) 0-1(key=1)",
    ),
];

fn as_format(format: Format) -> ReadOptions {
    ReadOptions { format: Some(format), ..ReadOptions::default() }
}

#[test]
fn clear_files_are_read_without_a_word() {
    for (text, graph) in CLEAR {
        println!("{text}");
        assert_eq!(check("a", text, graph) + &check("a.csv", text, graph), "");
    }
    check("a.adjlist", "0 1\n1 {}\n1 0\n", "0 1 | 0-1");
    check("a.adjlist", "0 2\n1\n2\n3 0\n", "0 2 1 3 | 0-2 3-0");
}

#[test]
fn a_weight_follows_the_ends_that_an_answer_names() {
    let graph = "1 2 3 | 1-2(column 1=0 weight=7) 2-3(column 1=1 weight=7) 3-1(column 1=2 weight=8) 1-3(column 1=3 weight=9) 2-1(column 1=4 weight=9)";
    ask("a.csv", "0,1,2,7\n1,2,3,7\n2,3,1,8\n3,1,3,9\n4,2,1,9\n", "--ends 2,3", graph);
}

#[test]
fn a_bare_na_among_quoted_ids_or_numbers_is_no_vertex() {
    for (text, graph) in [
        ("\"from\",\"to\"\n\"a\",\"b\"\n\"b\",NA\nNA,\"c\"\nNA,NA\n", "a b c | a-b"),
        ("\"from\" \"to\"\n\"1\" 1 2\n\"2\" 1e+05 NA\n", "1 2 100000 | 1-2"),
        ("source,target\n1,2.0\n2,nan\n", "1 2 | 1-2"),
    ] {
        assert!(check("a.csv", text, graph).contains("missing end"));
    }
}

#[test]
fn ids_that_r_would_mean_otherwise_come_back_from_a_saved_table() {
    let (folder, options) = (tempfile::tempdir().unwrap(), ReadOptions::default());
    let saved = read_bytes("a.ncol", b"1e+05 NA\n100000 1\n", &options).unwrap().document;
    for name in ["a.csv", "a.edges"] {
        let path = folder.path().join(name);
        crate::write(&path, &saved).unwrap();
        assert_eq!(brief(&crate::read(&path, &options).unwrap().document), brief(&saved));
    }
}

#[test]
fn names_with_spaces_are_split_on_request_and_only_in_one_way() {
    let spaced = as_format(Format::Spaced);
    let lines = ["New York Boston", "New York San Francisco", "Boston San Francisco"];
    for (end, attributes) in
        [(" {}", ""), ("", ""), (" 2", "(weight=2)"), (" {'k': 1, 'weight': 2}", "(k=1 weight=2)")]
    {
        let text = lines.map(|line| format!("{line}{end}\n")).concat();
        refuse("a.edgelist", &text, "--input-format spaced");
        let graph = format!(
            "New York Boston San Francisco | New York-Boston{attributes} \
             New York-San Francisco{attributes} Boston-San Francisco{attributes}"
        );
        check_with("a.edgelist", &text, &spaced, &graph);
    }
    check(
        "a.edgelist",
        lines.map(|it| it.replacen("k ", "k\t", 1).replace("n S", "n\tS") + "\t{}\n").concat(),
        CITIES,
    );
    refuse("a.edgelist", "a b {}\n".repeat(2000) + "New York b {}\n", "line 2001");
    refuse("a.edgelist", "Rome Oslo\nOslo Lima\nNew York Bern\n", "--input-format spaced");
    refuse("a.edgelist", "Ann Lee E1\nAnn Lee E2\nBo Ray E1\n", "--input-format spaced");

    let star = "New York Boston {}\nNew York York {}\n";
    let error = read_bytes("a", star.as_bytes(), &spaced).unwrap_err();
    assert!(error.cause.contains("--nodes"), "{error}");
    let folder = tempfile::tempdir().unwrap();
    let nodes = folder.path().join("nodes.csv");
    std::fs::write(&nodes, "id\nNew York\nBoston\nYork\n").unwrap();
    let graph = "New York Boston York | New York-Boston New York-York";
    check_with("a", star, &ReadOptions { nodes: Some(nodes), ..spaced }, graph);
}

#[test]
fn a_list_that_is_not_plainly_lgl_names_the_flag() {
    let star = "# a\nb\nc\n";
    refuse("a.txt", star, "--input-format lgl");
    check("a.lgl", star, "a b c | a-b a-c");
    check("a.lgl", "# a\nb 1\nc 2\n", "a b c | a-b(weight=1) a-c(weight=2)");
    refuse("a.lgl", "a b\n", "--input-format edges");
}

#[test]
fn lists_that_do_not_add_up_are_refused() {
    refuse("a.multiline", "a 2\nb {}\n", "after 1 of this vertex's 2 neighbours");
    refuse("a.json", r#"{"nodes": [1, 2], "adjacency": [[2]]}"#, "a list for each");
    refuse("a.csv", "SUID,name\n1,a (pp) b\n2,b (pp) c\n3,c\n", "line 4");
}

#[test]
fn any_graph_is_read_back_from_lgl_and_a_multiline_list() {
    for seed in 0..100 {
        let random = &mut Rng::with_seed(seed);
        let (count, prefix) = (random.usize(2..9), ["", "é"][random.usize(..2)]);
        let (mut lgl, mut multiline, mut edges) = (String::new(), String::new(), Vec::new());
        for source in 0..count {
            let targets: Vec<_> =
                (source..count).filter(|&it| it == source + 1 || random.bool()).collect();
            writeln!(lgl, "# {prefix}{source}").unwrap();
            writeln!(multiline, "{prefix}{source} {}", targets.len()).unwrap();
            for target in targets {
                let weight = random.u8(1..9);
                writeln!(lgl, "{prefix}{target} {weight}").unwrap();
                writeln!(multiline, "{prefix}{target} {{'weight': {weight}}}").unwrap();
                edges.push(format!("{prefix}{source}-{prefix}{target}(weight={weight})"));
            }
        }
        for text in [lgl, multiline] {
            let loaded = read_bytes("a", text.as_bytes(), &ReadOptions::default()).unwrap();
            assert_eq!(loaded.document.vertex_count(), count, "\n{text}");
            assert!(brief(&loaded.document).ends_with(&format!("| {}", edges.join(" "))), "{text}");
        }
    }
}
