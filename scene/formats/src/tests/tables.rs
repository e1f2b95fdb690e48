//! Tables as people save them: those that are clear, and those that must be asked about.

use fastrand::Rng;

use super::{ask, brief, check, check_with, hinted, refuse};
use crate::{Hints, ReadOptions, TableKind, read_bytes};

const TRIANGLE: &str = "a b c | a-b b-c c-a";
const NUMBERED: &str = "1 2 3 | 1-2 2-3 3-1";
const CLUBS: &str = "Ana(mode=1) Bo(mode=1) Choir(mode=2) Chess(mode=2) | Ana-Choir(weight=1) Bo-Choir(weight=1) Bo-Chess(weight=1)";
const PATH: &str = "a b c | a-b(weight=1) b-c(weight=3)";
const ARCS: &str = "a b c | a>b(weight=1) a>c(weight=2) b>a(weight=4) c>b(weight=5)";

/// Tables whose evidence is clear, each with its graph.
pub const CLEAR: &[(&str, &str)] = &[
    // Row labels of pandas and R.
    (",who,whom\n0,a,b\n1,b,c\n2,c,a\n", TRIANGLE),
    (",0,1\n0,a,b\n1,b,c\n2,c,a\n", TRIANGLE),
    (",Unnamed: 0,p,q\n0,4,a,b\n1,7,b,c\n2,9,c,a\n", TRIANGLE),
    (",u,v\n0,1,2\n1,2,3\n2,3,1\n", NUMBERED),
    ("\"\",\"V1\",\"V2\"\n\"1\",1,2\n\"2\",2,3\n\"3\",3,1\n", NUMBERED),
    ("\"from\" \"to\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n\"3\" \"c\" \"a\"\n", TRIANGLE),
    ("\"V1\" \"V2\"\n\"1\" 1 2\n\"2\" 2 3\n\"3\" 3 1\n", NUMBERED),
    ("p\tq\n1\ta\tb\n2\tb\tc\n3\tc\ta\n", TRIANGLE),
    ("0,1\na,b\nb,c\nc,a\n", TRIANGLE),
    (
        "0,1,2,3,4\n0,1,0,0,0\n1,0,0,0,0\n0,0,0,0,0\n0,0,0,0,0\n0,0,0,0,0\n",
        "0 1 2 3 4 | 0-1(weight=1)",
    ),
    // Ids of the edges come first.
    (
        "#Interaction ID\tInteractor A\tInteractor B\n91\t1\t2\n92\t2\t3\n",
        "1 2 3 | 1-2(Interaction ID=91) 2-3(Interaction ID=92)",
    ),
    ("edge,p,q\ne1,1,2\ne2,2,3\n", r#"1 2 3 | 1-2(edge="e1") 2-3(edge="e2")"#),
    ("id,gene1,gene2\n1,a,b\n2,c,d\n", "a b c d | a-b(id=1) c-d(id=2)"),
    ("7,a,b\n8,b,c\n", "a b c | a-b(column 1=7) b-c(column 1=8)"),
    // Headers in other words, and behind a comment's mark.
    ("Actor A,Actor B\na,b\nb,c\nc,a\n", TRIANGLE),
    ("person,friend\na,b\nb,c\nc,a\n", TRIANGLE),
    (
        "day,start_station,end_station\nmon,a,b\nmon,b,c\n",
        r#"a b c | a-b(day="mon") b-c(day="mon")"#,
    ),
    ("# source, target\n1,2\n2,3\n3,1\n", NUMBERED),
    ("#target,source\nb,a\nc,b\na,c\n", TRIANGLE),
    ("# Nodes: 3 Edges: 3\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n3\t1\n", NUMBERED),
    ("#,source,target\n1,a,b\n2,b,c\n3,c,a\n", TRIANGLE),
    (",,\n,who,whom\n,a,b\n,b,c\n,c,a\n", TRIANGLE),
    ("Source Target span\na b \"[1, 2]\"\n", r#"a b | a-b(span="[1, 2]")"#),
    // First rows that only look like headers.
    ("v1 v2\nv3 v4\nv4 v5\n", "v1 v2 v3 v4 v5 | v1-v2 v3-v4 v4-v5"),
    ("node1,node2\nnode2,node3\n", "node1 node2 node3 | node1-node2 node2-node3"),
    ("parent,child\nchild,pet\n", "parent child pet | parent-child child-pet"),
    // Ids.
    ("source,target\n1,2.0\n2,3.0\n3,1.0\n", NUMBERED),
    ("source;target\n1;2,0\n2;3,0\n3;1,0\n", NUMBERED),
    ("source,target\n1.0,2.0\n2.0,3.0\n3.0,1.0\n", NUMBERED),
    ("1.000000000000000000e+00 2.000000000000000000e+00\n", "1 2 | 1-2"),
    ("source,target\n1.1,2.0\n2.0,3.0\n", "1.1 2.0 3.0 | 1.1-2.0 2.0-3.0"),
    ("source,target\n1,2.0\n2,3\n", "1 2.0 2 3 | 1-2.0 2-3"),
    ("source,target\nZo\u{eb},a\nb,Zoe\u{308}\n", "Zoë a b | Zoë-a b-Zoë"),
    (
        "(0, 0) (0, 1) 1.5\n(0, 1) (1, 1) 2\n",
        "(0, 0) (0, 1) (1, 1) | (0, 0)-(0, 1)(weight=1.5) (0, 1)-(1, 1)(weight=2.0)",
    ),
    ("('a', 1) ((0, 1), 2) {}\n", "('a', 1) ((0, 1), 2) | ('a', 1)-((0, 1), 2)"),
    ("(0, 0),(0, 1),{'weight': 2, 'k': 'v'}\n", r#"(0, 0) (0, 1) | (0, 0)-(0, 1)(k="v" weight=2)"#),
    ("source,target,weight\na,b,1\nb,c,NaN\nc,a,NA\n", "a b c | a-b(weight=1) b-c c-a"),
    // Matrices.
    (";a;b\na;0;2\nb;2;0\n", "a b | a-b(weight=2)"),
    (",1,2\n1,0,1\n2,0,0\n", "1 2 | 1>2(weight=1)"),
    ("id,1,2,3\n1,0,1,0\n2,1,0,0\n3,0,0,0\n", "1 2 3 | 1-2(weight=1)"),
    ("0 1 0\n1 0 1\n0 1 0\n", "1 2 3 | 1-2(weight=1) 2-3(weight=1)"),
    ("a,b,c\n0,1,0\n0,0,0\n0,0,0\n", "a b c | a>b(weight=1)"),
    ("a,0,1,0\nb,1,0,3\nc,0,3,0\n", PATH),
    ("\"a\" \"b\" \"c\"\n\"a\" 0 1 0\n\"b\" 1 0 3\n\"c\" 0 3 0\n", PATH),
    ("a\tb\tc\na\t0\t1\t0\nb\t1\t0\t3\nc\t0\t3\t0\n", PATH),
    ("a b c\na 0 1 0\nb 1 0 3\nc 0 3 0\n", PATH),
    ("name,a,b,c\na,NA,1,\nb,1,NA,3\nc,-,3,NA\n", PATH),
    ("\"X1\" \"X2\"\n\"1\" 0 1\n\"2\" 1 0\n", "1 2 | 1-2(weight=1)"),
    (",A.n,B.o\nA n,0,1\nB o,1,0\n", "A n B o | A n-B o(weight=1)"),
    ("Person,Choir,Chess\nAna,1,0\nBo,1,1\n", CLUBS),
    (",Choir,Chess\nAna,x,\nBo,x,x\n", CLUBS),
    ("\"Choir\" \"Chess\"\n\"Ana\" TRUE FALSE\n\"Bo\" TRUE TRUE\n", CLUBS),
    ("Person,Choir,Chess,Total\nAna,1,0,1\nBo,1,1,2\nTotal,2,1,3\n", CLUBS),
    (",a,b,c,Total\na,0,1,2,3\nb,4,0,0,4\nc,0,5,0,5\nTotal,4,6,2,12\n", ARCS),
    (",a,b,c,Sum\na,0,1,2,3\nb,4,0,0,4\nc,0,5,0,5\n", ARCS),
    (",All,a,b,c\nAll,,4,6,2\na,3,0,1,2\nb,4,4,0,0\nc,5,0,5,0\n", ARCS),
    (",a,b,c,Yhteensä\na,0,1,2,3\nb,4,0,0,4\nc,0,5,0,5\nYhteensä,4,6,2,12\n", ARCS),
    ("1 2 5\n2 3 5\n3 1 5", "1 2 3 | 1-2(weight=5) 2-3(weight=5) 3-1(weight=5)"),
    // Comments that say what the graph is.
    ("% asym unweighted\n% 2 2 2\n1 2\n2 1\n", "1 2 | 1>2 2>1"),
    ("% sym unweighted\n1 2\n", "1 2 | 1-2"),
    ("# Directed graph (each unordered pair of nodes is saved once)\n1 2\n", "1 2 | 1>2"),
    ("# directed: false\n1 2\n", "1 2 | 1-2"),
    ("# films directed by one person\n1 2\n", "1 2 | 1-2"),
    ("% bip unweighted\n1 1\n2 1\n", r#"1(mode=1) 2:1(label="1" mode=2) 2(mode=1) | 1-2:1 2-2:1"#),
    ("# A two-mode network\na x\n", "a(mode=1) x(mode=2) | a-x"),
];

#[test]
fn clear_tables_are_read_without_a_word() {
    for (text, graph) in CLEAR {
        for name in ["a.csv", "a.txt"] {
            let loaded = read_bytes(name, text.as_bytes(), &ReadOptions::default());
            let loaded = loaded.unwrap_or_else(|error| panic!("{text}{error}"));
            assert_eq!(
                (brief(&loaded.document).as_str(), loaded.warnings),
                (*graph, Vec::new()),
                "\n{text}"
            );
        }
    }
}

#[test]
fn every_way_of_saving_gives_the_same_graph() {
    let graph = "é b c | é-b(weight=1.5) b-c(weight=2.0)";
    for text in [
        "Source,Target,Weight\né,b,1.5\nb,c,2\n",
        "\u{feff}SOURCE;TARGET;WEIGHT\r\né;b;1,5\r\n;;\r\nb;c;2\r\n",
        "sep=;\nfrom;to;weight\ré;b;1.5\rb;c;2",
        "Friends, 2024,\n\n\"source\",\"target\",\"weight\"\n\"é\",\"b\",\"1,5\"\n\"b\",\"c\",\"2\"",
        "weight\ttarget\tsource\t\n1.5\tb\té\t\n# a remark\n2\tc\tb\t\n",
        "who, whom, weight\né, b, 1.5\nb, c, 2\n",
        "é,b,1.5\nb,c,2\n",
        "% a remark\né  b 1,5\nb\tc 2 # another\n",
        "é b {'weight': 1.5}\nb c {'weight': np.float64(2.0)}\n",
    ] {
        check("a.csv", text, graph);
        check("a", text, graph);
    }
}

#[test]
fn ids_and_codes_stay_text() {
    check("a.edges", "007 7\n1e3 1000\nNA 7\n", "007 7 1e3 1000 NA | 007-7 1e3-1000 NA-7");
    check("a.csv", "source,target,zip\na,b,01\nb,a,12", r#"a b | a-b(zip="01") b-a(zip="12")"#);
    check("a.csv", "source,target\n#rust,#go\n", "#rust #go | #rust-#go");
    check("a.csv", "New York,Los Angeles\n", "New York Los Angeles | New York-Los Angeles");
    check("a.adjlist", "#grid.py\n(0, 0) (0, 1)\n(0, 1)\n", "(0, 0) (0, 1) | (0, 0)-(0, 1)");
    check("a.csv", "Id,Label,X,Y\n1,007,2,3\n", r#"1@[[2,3,0]](label="007") |"#);
}

#[test]
fn a_doubt_is_a_question_whose_answer_gives_the_graph() {
    for (text, flag, graph) in [
        ("source,target,weight\na,b,\"1,234\"\n", "--decimal point", "a b | a-b(weight=1234)"),
        ("1 2 3 4\n2 3\n", "--table neighbours", "1 2 3 4 | 1-2 1-3 1-4 2-3"),
        ("name,friend1,friend2\na,b,c\nb,c,a\n", "--table neighbours", "a b c | a-b a-c b-c b-a"),
        ("tip,tail\na,b\nb,a", "--header yes", "a b | a-b b-a"),
        ("x,y\na,b\nb,a", "--header no", "x y a b | x-y a-b b-a"),
        ("3 2\n1 2 5\n2 3 5", "--header yes", "1 2 3 | 1-2(weight=5) 2-3(weight=5)"),
        ("3 3 2\n1 2 5\n2 3 5", "--header yes", "1 2 3 | 1-2(weight=5) 2-3(weight=5)"),
        (
            "a binds b\nb cuts c\n",
            "--ends 1,3",
            r#"a b c | a-b(column 2="binds") b-c(column 2="cuts")"#,
        ),
        (
            "20 1 2\n40 2 3\n60 3 1\n80 1 2\n",
            "--ends 2,3",
            "1 2 3 | 1-2(column 1=20) 2-3(column 1=40) 3-1(column 1=60) 1-2(column 1=80)",
        ),
        ("id,parent\nb,a\nc,b\n", "--ends 1,2", "b a c | b-a c-b"),
        ("id,p,q\n1,a,b\n2,b,c\n", "--ends 2,3", "a b c | a-b(id=1) b-c(id=2)"),
        ("name,age\nAna,30\nBo,41\n", "--table vertices", "Ana(age=30) Bo(age=41) |"),
        (
            "Person,Choir,Chess\nAna,3,0\n",
            "--table matrix",
            "Ana(mode=1) Choir(mode=2) Chess(mode=2) | Ana-Choir(weight=3)",
        ),
        ("source,b,c\na,1,0\nb,0,2\n", "--table matrix", "b c a | a>b(weight=1) b>c(weight=2)"),
        (
            "1 0 0\n0 0 1\n0 0 0\n0 1 0\n",
            "--table matrix",
            r#"1(mode=1) 2(mode=1) 3(mode=1) 4(mode=1) 2:1(label="1" mode=2) 2:2(label="2" mode=2) 2:3(label="3" mode=2) | 1-2:1(weight=1) 2-2:3(weight=1) 4-2:2(weight=1)"#,
        ),
        (
            "source,target\nana,bo\n#rust,bo\nbo,ana\n",
            "--comments no",
            "ana bo #rust | ana-bo #rust-bo bo-ana",
        ),
        ("# bipartite\n0 1\n1 2\n", "--two-mode no", "0 1 2 | 0-1 1-2"),
        ("# The undirected form of a directed graph\n1 2\n", "--undirected", "1 2 | 1-2"),
    ] {
        println!("{text}");
        ask("a.txt", text, flag, graph);
    }
    refuse(
        "a.txt",
        "a binds b\nb cuts c\n",
        "as they were split:\n  \"a\" | \"binds\" | \"b\"\n  \"b\" |",
    );
    refuse(
        "a.txt",
        "Dear all,\nthe meeting is on Friday at noon.\nBring the data\n",
        "as they were split",
    );
    ask("a.csv", "0,1\n0,1\n1,2\n", "--header yes", "0 1 2 | 0-1 1-2");
    refuse("a.csv", "Person,Choir,Chess\nAna,#REF!,0\nBo,1,1\nCy,0,1\n", "not clear");
    refuse("a.txt", "0.12 3.4\n0.5 2.25\n", "not clear");
    refuse("a.csv", "source,target\na,b\nSmith, J,b\n", "line 3: this row has 3 cells");
    refuse("a.csv", "source,target\na,\"b\nb,c\n", "never closed");
    refuse("a.edges", "1 2\n3\n4 5\n", "line 2");
}

#[test]
fn a_hint_that_is_true_does_no_harm() {
    let header = hinted(Hints { header: Some(true), ..Hints::default() });
    check_with("a.csv", "# source, target\n1,2\n2,3\n3,1\n", &header, NUMBERED);
    let matrix = hinted(Hints { table: Some(TableKind::Matrix), ..Hints::default() });
    check_with("a.csv", "Person,Choir,Chess\nAna,1,0\nBo,1,1\n", &matrix, CLUBS);
    let ends = hinted(Hints { ends: Some(["Q", "p"].map(String::from)), ..Hints::default() });
    check_with("a.csv", "#p\tq\n2\t1\n3\t2\n1\t3\n", &ends, NUMBERED);
}

#[test]
fn totals_are_left_out_but_a_vertex_called_total_stays() {
    let table = "source,target,weight\nTotal,BP,7\nTotal,,7\nSum,,7\n";
    assert!(check("a.csv", table, "Total BP | Total-BP(weight=7)").contains("row of totals"));
    let table = ",BP,Shell,Total\nBP,0,0,7\nShell,0,0,0\nTotal,7,0,0\n";
    assert!(
        check("a.csv", table, "BP Shell Total | BP-Total(weight=7)")
            .contains("is read as a vertex")
    );
}

#[test]
fn the_ids_of_a_vertex_table_are_the_column_that_holds_the_ends() {
    let folder = tempfile::tempdir().unwrap();
    let options =
        ReadOptions { nodes: Some(folder.path().join("nodes.csv")), ..ReadOptions::default() };
    let read = |nodes: &str, edges: &str, options: &ReadOptions| {
        std::fs::write(folder.path().join("nodes.csv"), nodes).unwrap();
        read_bytes("edges.csv", format!("from,to\n{edges}").as_bytes(), options)
    };
    for (nodes, edges, graph) in [
        ("rank,handle\nDr,x\nDr,y\n", "x,y", r#"x(rank="Dr") y(rank="Dr") | x-y"#),
        ("Id,Label\n1,x\n2,y\n", "x,y", "x(Id=1) y(Id=2) | x-y"),
        (",code,town\n0,1,Lima\n1,2,Oslo\n", "1,2", r#"1(town="Lima") 2(town="Oslo") | 1-2"#),
        (
            "# index, label\n0,oak\n1,elm\n2,ash\n",
            "0,1",
            r#"0(label="oak") 1(label="elm") 2(label="ash") | 0-1"#,
        ),
        ("id,age\n1.0,2\n2.0,1\n", "1,2", "1(age=2) 2(age=1) | 1-2"),
        ("x,Lima\ny,Oslo\n", "x,y", r#"x(column 2="Lima") y(column 2="Oslo") | x-y"#),
        (
            "\"age\" \"town\"\n\"x\" 3 \"Lima\"\n\"y\" 4 \"Oslo\"\n",
            "x,y",
            r#"x(age=3 town="Lima") y(age=4 town="Oslo") | x-y"#,
        ),
    ] {
        let loaded = read(nodes, edges, &options).unwrap_or_else(|error| panic!("{nodes}{error}"));
        assert_eq!(
            (brief(&loaded.document).as_str(), loaded.warnings),
            (graph, Vec::new()),
            "\n{nodes}"
        );
    }
    let couples = "age,me,spouse\n30,x,y\n31,y,x\n";
    let error = read(couples, "x,y", &options).unwrap_err();
    assert!(error.file.ends_with("nodes.csv") && error.cause.contains("--id-column 3"), "{error}");
    let mut answered = options.clone();
    error.question.unwrap().answers[0].apply(&mut answered.hints);
    let document = read(couples, "x,y", &answered).unwrap().document;
    assert_eq!(brief(&document), r#"x(age=30 spouse="y") y(age=31 spouse="x") | x-y"#);
}

/// Whatever columns stand around the ends, the reader finds the ends or asks, and offers them.
#[test]
fn the_ends_are_found_or_offered_and_never_mistaken() {
    let mut read_at_once = 0;
    for seed in 0..600 {
        let random = &mut Rng::with_seed(seed);
        let (prefix, count) = (["", "", "v", "Ana "][random.usize(..4)], random.usize(8..30));
        let edges: Vec<_> = (0..3 * count)
            .map(|_| [(); 2].map(|()| format!("{prefix}{}", random.usize(1..=count))))
            .collect();
        let extra: [(&str, &dyn Fn(usize) -> String); 7] = [
            ("", &|row| row.to_string()),
            ("ref", &|row| format!("R{}", 500 + 3 * row)),
            ("when", &|row| (1_600_000_000 + 20 * (row / 2)).to_string()),
            ("day", &|row| format!("2024-01-{:02}", 1 + row % 28)),
            ("sort", &|row| ["red", "green"][row % 2].to_owned()),
            ("mass", &|row| format!("{}.5", row % 7)),
            ("nr", &|row| (row + 1).to_string()),
        ];
        let before = random.bool().then(|| extra[random.usize(..7)]);
        let after = random
            .bool()
            .then(|| extra[random.usize(1..6)])
            .filter(|it| before.is_none_or(|other| other.0 != it.0));
        let names =
            [["", ""], ["p", "q"], ["left", "right"], ["user_a", "user_b"]][random.usize(..4)];
        let line = |before: Option<String>, ends: &[String; 2], after: Option<String>| {
            before.into_iter().chain(ends.clone()).chain(after).collect::<Vec<_>>().join(",") + "\n"
        };
        let mut text = String::new();
        if !names[0].is_empty() {
            text = line(
                before.map(|it| it.0.into()),
                &names.map(String::from),
                after.map(|it| it.0.into()),
            );
        }
        text.extend(
            edges.iter().enumerate().map(|(row, ends)| {
                line(before.map(|it| it.1(row)), ends, after.map(|it| it.1(row)))
            }),
        );

        // Whether these hints give the graph, at once or after some answer to each question.
        fn leads_to(text: &str, hints: &Hints, edges: &[[String; 2]], questions: usize) -> bool {
            match read_bytes("a.csv", text.as_bytes(), &hinted(hints.clone())) {
                Ok(loaded) => {
                    let name = |id| loaded.document.name(id).to_owned();
                    loaded
                        .document
                        .edges()
                        .map(|(_, edge)| [edge.source, edge.target].map(name))
                        .eq(edges.iter().cloned())
                }
                Err(error) => {
                    questions > 0
                        && error.question.iter().flat_map(|it| &it.answers).any(|answer| {
                            let mut hints = hints.clone();
                            answer.apply(&mut hints);
                            leads_to(text, &hints, edges, questions - 1)
                        })
                }
            }
        }
        assert!(leads_to(&text, &Hints::default(), &edges, 2), "seed {seed}:\n{}", &text[..120]);
        read_at_once += usize::from(leads_to(&text, &Hints::default(), &edges, 0));
    }
    assert!(read_at_once > 360, "only {read_at_once} of 600 were read without a question");
}
