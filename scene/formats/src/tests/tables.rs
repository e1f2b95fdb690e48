//! Tables as people save them.

use super::{check, check_with, refuse};
use crate::{Decimal, ReadOptions, TableKind};

#[test]
fn every_way_of_saving_gives_the_same_graph() {
    let graph = "é b c | é-b(weight=1.5) b-c(weight=2.0)";
    let clean = "Source,Target,Weight\né,b,1.5\nb,c,2\n";
    for text in [
        clean,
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
    let wide = |unit: fn(u16) -> [u8; 2]| clean.encode_utf16().flat_map(unit).collect::<Vec<_>>();
    check("a.csv", wide(u16::to_be_bytes), graph);
    check("a.csv", [vec![0xff, 0xfe], wide(u16::to_le_bytes)].concat(), graph);
    let latin: Vec<_> = clean.chars().map(|c| c as u8).collect();
    assert!(check("a.csv", latin, graph).contains("--encoding"));
}

#[test]
fn ids_and_codes_stay_text() {
    check("a.edges", "007 7\n1e3 1000\nNA 7\n", "007 7 1e3 1000 NA | 007-7 1e3-1000 NA-7");
    check("a.csv", "source,target,zip\na,b,01\nb,a,12", r#"a b | a-b(zip="01") b-a(zip="12")"#);
    check("a.csv", "source,target\n#rust,#go\n", "#rust #go | #rust-#go");
    check("a.csv", "New York,Los Angeles\n", "New York Los Angeles | New York-Los Angeles");
}

#[test]
fn a_doubt_names_its_flag() {
    let text = "source,target,weight\na,b,\"1,234\"\n";
    refuse("a.csv", text, "line 2, column 6: the mark in \"1,234\"");
    let options = ReadOptions { decimal: Some(Decimal::Point), ..ReadOptions::default() };
    check_with("a.csv", text, &options, "a b | a-b(weight=1234)");

    let lists = "1 2 3 4\n2 3\n";
    refuse("a.txt", lists, "--table neighbours");
    let options = ReadOptions { table: Some(TableKind::Neighbours), ..ReadOptions::default() };
    check_with("a.txt", lists, &options, "1 2 3 4 | 1-2 1-3 1-4 2-3");

    assert!(check("a.csv", "x,y\na,b\nb,a", "x y a b | x-y a-b b-a").contains("--header yes"));
    assert!(check("a.txt", "3 2\n1 2\n2 3", "3 2 1 | 3-2 1-2 2-3").contains("--header yes"));
    assert!(check("a.txt", "hub rim\n1 2\n2 3", "1 2 3 | 1-2 2-3").contains("--header no"));
    refuse("a.csv", "source,target\na,b\nSmith, J,b\n", "line 3: this row has 3 cells");
    refuse("a.csv", "source,target\na,\"b\nb,c\n", "never closed");
    refuse("a.edges", "1 2\n3\n4 5\n", "line 2");
}

#[test]
fn matrices_are_told_from_edges() {
    check("a.csv", ";a;b\na;0;2\nb;2;0\n", "a b | a-b(weight=2)");
    check("a.csv", ",1,2\n1,0,1\n2,0,0\n", "1 2 | 1>2(weight=1)");
    check("a.txt", "0 1 0\n1 0 1\n0 1 0\n", "1 2 3 | 1-2(weight=1) 2-3(weight=1)");
    check("a.csv", "a,b,c\n0,1,0\n0,0,0\n0,0,0\n", "a b c | a>b(weight=1)");
    check("a.txt", "1 2 5\n2 3 5\n3 1 5", "1 2 3 | 1-2(weight=5) 2-3(weight=5) 3-1(weight=5)");
    refuse("a.csv", "name,a,b,c\na,0,NA,1\nb,1,0,0\nc,1,0,0\n", "--table matrix");
    check("a.csv", "Id,Label,X,Y\n1,007,2,3\n", r#"1@[[2,3,0]](label="007") |"#);
}
