//! Encodings, compression, archives and workbooks.

use std::io::{Cursor, Write};

use fastrand::Rng;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::{ask, check, check_with, hinted, refuse};
use crate::{Hints, ReadOptions, read_bytes};

const EDGES: &str = "source,target\na,b\n";
const NODES: &str = "id,town\na,Lima\nb,Oslo\nc,Rome\n";
const JOINED: &str = r#"a(town="Lima") b(town="Oslo") c(town="Rome") | a-b"#;
/// The output of `printf 'a b\n' | xz`.
const XZ: &str = "fd377a585a000004e6d6b4460200210116000000742fe5a30100036120620a00fef8de8d90fd9b8000011c046f2c9cc11fb6f37d010000000004595a";

fn zip(members: &[(&str, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, contents) in members {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(contents.as_ref()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// Sheets, each given as CSV without quotes. They begin at the cell B2. A last line such as
/// `!B3:B4 B5:B6` lists the merged ranges.
fn xlsx(sheets: &[(&str, &str)]) -> Vec<u8> {
    const RELATION: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let (mut listed, mut relations, mut members) = (String::new(), String::new(), Vec::new());
    for (number, (name, csv)) in sheets.iter().enumerate() {
        listed += &format!(r#"<sheet name="{name}" sheetId="{number}" r:id="r{number}"/>"#);
        relations += &format!(
            r#"<Relationship Id="r{number}" Type="{RELATION}/worksheet" Target="worksheets/{number}.xml"/>"#
        );
        let (csv, merged) = csv.split_once('!').unwrap_or((csv, ""));
        let merged: String =
            merged.split_whitespace().map(|it| format!(r#"<mergeCell ref="{it}"/>"#)).collect();
        let merged =
            if merged.is_empty() { merged } else { format!("<mergeCells>{merged}</mergeCells>") };
        let rows = csv.lines().zip(2..).map(|(line, row)| {
            let cells =
                line.split(',').zip('B'..).map(|(cell, column)| match cell.parse::<f64>() {
                    Ok(number) if !cell.starts_with("00") => {
                        format!(r#"<c r="{column}{row}"><v>{number:?}</v></c>"#)
                    }
                    _ => {
                        format!(r#"<c r="{column}{row}" t="inlineStr"><is><t>{cell}</t></is></c>"#)
                    }
                });
            format!(r#"<row r="{row}">{}</row>"#, cells.collect::<String>())
        });
        let sheet = format!(
            "<worksheet><sheetData>{}</sheetData>{merged}</worksheet>",
            rows.collect::<String>()
        );
        members.push((format!("xl/worksheets/{number}.xml"), sheet));
    }
    let root = format!(
        r#"<Relationships><Relationship Id="w" Type="{RELATION}/officeDocument" Target="xl/workbook.xml"/></Relationships>"#
    );
    members.push(("_rels/.rels".into(), root));
    members.push((
        "xl/workbook.xml".into(),
        format!(r#"<workbook xmlns:r="{RELATION}"><sheets>{listed}</sheets></workbook>"#),
    ));
    members.push((
        "xl/_rels/workbook.xml.rels".into(),
        format!("<Relationships>{relations}</Relationships>"),
    ));
    zip(&members.iter().map(|(name, xml)| (name.as_str(), xml)).collect::<Vec<_>>())
}

/// One sheet of these `<table:table-row>`s.
fn ods(rows: &str) -> Vec<u8> {
    let content = format!(
        r#"<office:document-content><table:table table:name="S">{rows}</table:table></office:document-content>"#
    );
    let kind = "application/vnd.oasis.opendocument.spreadsheet";
    zip(&[("mimetype", kind), ("META-INF/manifest.xml", "<manifest/>"), ("content.xml", &content)])
}

fn ods_row(rows: u32, columns: u32) -> String {
    let cell = format!(
        r#"<table:table-cell table:number-columns-repeated="{columns}" office:value-type="float" office:value="1"/>"#
    );
    let filler = r#"<table:table-cell table:number-columns-repeated="16000"/>"#;
    format!(
        r#"<table:table-row table:number-rows-repeated="{rows}">{cell}{filler}</table:table-row>"#
    )
}

fn compressed() -> [Vec<u8>; 4] {
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    let mut bzip2 = bzip2::write::BzEncoder::new(Vec::new(), Default::default());
    gzip.write_all(b"a b\n").and_then(|()| bzip2.write_all(b"a b\n")).unwrap();
    let xz = (0..XZ.len()).step_by(2).map(|at| u8::from_str_radix(&XZ[at..at + 2], 16).unwrap());
    let zstd = ruzstd::encoding::compress_to_vec(
        &b"a b\n"[..],
        ruzstd::encoding::CompressionLevel::Fastest,
    );
    [gzip.finish().unwrap(), bzip2.finish().unwrap(), xz.collect(), zstd]
}

#[test]
fn text_is_decoded_by_its_mark_its_declaration_or_the_detector() {
    let table = "source,target\nМосква,Новосибирск\nМосква,Владивосток\n";
    let graph = "Москва Новосибирск Владивосток | Москва-Новосибирск Москва-Владивосток";
    let wide = |unit: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{table}").encode_utf16().flat_map(unit).collect::<Vec<_>>()
    };
    assert_eq!(check("a.csv", wide(u16::to_be_bytes), graph), "");
    assert_eq!(check("a.csv", wide(u16::to_le_bytes), graph), "");
    assert!(
        check("a.csv", encoding_rs::WINDOWS_1251.encode(table).0, graph).contains("windows-1251")
    );
    let late = [&b"# padding\n".repeat(10_000)[..], b"Ren\xe9e Fran\xe7ois\n"].concat();
    assert!(check("a.txt", late, "Renée François | Renée-François").contains("--encoding"));

    let unmarked = &wide(u16::to_le_bytes)[2..];
    refuse("a.csv", unmarked, "--encoding utf-16le");
    check_with(
        "a.csv",
        unmarked,
        &ReadOptions { encoding: Some("utf-16le".into()), ..ReadOptions::default() },
        graph,
    );
    refuse("a.csv", b"\xff\xfe\0\0a\0\0\0,\0\0\0b\0\0\0", "UTF-32");

    let graphml = |label: &str| {
        [
            format!("<?xml version='1.0' encoding='{label}'?>\n<graphml><graph><node id='")
                .as_bytes(),
            b"\xb1'/></graph></graphml>",
        ]
        .concat()
    };
    assert_eq!(check("a", graphml("ISO-8859-2"), "ą |"), "");
    refuse("a", graphml("UTF-8"), "line 2 is not valid UTF-8");
    assert_eq!(
        check("a", b"graph { label=\"charset=koi8-r\"; charset=\"latin1\"; \xb1 }", "± |"),
        ""
    );
}

#[test]
fn every_compression_is_undone_through_all_its_streams() {
    for packed in compressed() {
        check("a", &packed, "a b | a-b");
        check("a", packed.repeat(2), "a b | a-b a-b");
        refuse("a", &packed[..packed.len() - 3], "damaged or cut short");
    }
}

#[test]
fn an_archive_gives_its_one_graph_or_its_pair_of_tables() {
    let gml = "graph [ node [ id 1 ] ]";
    assert_eq!(
        check(
            "a.zip",
            zip(&[("k/k.gml", gml), ("k/k.txt", "About it."), ("__MACOSX/k/._k.gml", "\0\0")]),
            "1 |"
        ),
        ""
    );
    assert_eq!(
        check(
            "a.zip",
            zip(&[("people.csv", NODES), ("knows.csv", EDGES), ("README.md", "Hi")]),
            JOINED
        ),
        ""
    );
    assert_eq!(
        check(
            "a.zip",
            zip(&[("edges.txt", "a b\n"), ("nodes.csv", NODES), ("gprops.csv", "p,q\n1,2\n")]),
            JOINED
        ),
        ""
    );
    check(
        "a.zip",
        zip(&[("x/out.x", "% asym\n1 2\n"), ("x/meta.x", "name: x\n"), ("x/README.x", "Hi")]),
        "1 2 | 1>2",
    );
    check("a.zip", zip(&[("a.edges.gz", &compressed()[0])]), "a b | a-b");
    check("a.zip", zip(&[("a.xlsx", xlsx(&[("S", EDGES)]))]), "a b | a-b");
    ask("a.zip", zip(&[("a.gml", gml), ("b.csv", EDGES)]), "--sheet \"b.csv\"", "a b | a-b");
    refuse("a.zip", zip(&[("a.png", "")]), "holds no graph or table, only \"a.png\"");
    refuse("a.zip", zip(&[("a.gml", "graph [\n node [")]), "a.zip/a.gml, line 2");
}

#[test]
fn a_workbook_gives_its_edges_and_the_vertices_beside_them() {
    check("a.xlsx", xlsx(&[("S", "who,whom,weight\n1,007,2.5\n")]), "1 007 | 1-007(weight=2.5)");
    assert_eq!(
        check(
            "a.xlsx",
            xlsx(&[("About", "Made in 2024"), ("People", NODES), ("Ties", "a,b")]),
            JOINED
        ),
        ""
    );
    let years = xlsx(&[("2023", "source,target\nb,c\n"), ("2024", EDGES), ("Nodes", NODES)]);
    ask("a.xlsx", &years, "--sheet \"2024\"", JOINED);
    check_with(
        "a.xlsx",
        &years,
        &hinted(Hints { sheet: Some("2".into()), ..Hints::default() }),
        JOINED,
    );
    let stranger = xlsx(&[("Edges", EDGES), ("Costs", "id,price\nink,3\n")]);
    assert!(check("a.xlsx", stranger, "a b | a-b").contains("sheet \"Costs\", line 1: no column"));
    refuse("a.xlsx", xlsx(&[("S", "source,target\na,b\nc,d,e\n")]), "a.xlsx, sheet \"S\", line 4");

    let blank = r#"<table:table-row table:number-rows-repeated="1000000"><table:table-cell/></table:table-row>"#;
    check("a.ods", ods(&(ods_row(3, 2) + blank)), "1 | 1-1 1-1 1-1");
    refuse("a.ods", ods(&ods_row(5000, 16_000)), "limit of 10000000 cells");
    refuse(
        "a.ods",
        ods(&[&ods_row(1, 90), blank, &ods_row(1, 1)].concat()),
        "limit of 10000000 cells",
    );
}

#[test]
fn a_merged_cell_counts_in_every_row_that_it_covers() {
    let sheet = |csv| xlsx(&[("S", csv)]);
    let grouped = sheet("source,target,weight\na,b,1\n,c,2\nb,c,3\nhidden,d,\n!B5:B6 B3:B4 D5:D6");
    let graph = "a b c d | a-b(weight=1) a-c(weight=2) b-c(weight=3) b-d(weight=3)";
    assert_eq!(check("a.xlsx", grouped, graph), "");
    let matrix = sheet(",a,b,c\na,0,2,\nb,2,0,0\nc,,0,0\n!D3:E3 C4:C5");
    check("a.xlsx", matrix, "a b c | a-b(weight=2) a-c(weight=2)");
    let framed = sheet("Ties\nwho,whom,weight\na,b,1\nTotal,,1\n!B2:D2 B5:C5");
    check("a.xlsx", framed, "a b | a-b(weight=1)");
    refuse("a.xlsx", sheet("source,target,span\n,,days\na,b,1\n!B2:B3 C2:C3"), "is no edge");
    refuse("a.xlsx", sheet("a,b\n!C2:XFD1048576"), "limit of 10000000 merged cells");

    let cell = |text: &str, rows: u32| {
        format!(
            r#"<table:table-cell table:number-rows-spanned="{rows}" office:value-type="string" office:string-value="{text}"/>"#
        )
    };
    let rows = [
        cell("source", 1) + &cell("target", 1),
        cell("a", 2) + &cell("b", 1),
        "<table:covered-table-cell/>".to_owned() + &cell("c", 1),
    ];
    let rows = rows.map(|cells| format!("<table:table-row>{cells}</table:table-row>"));
    assert_eq!(check("a.ods", ods(&rows.concat()), "a b c | a-b a-c"), "");
}

#[test]
fn known_binaries_are_refused_by_name() {
    refuse("a", b"PAR1\x15\x04\0\0PAR1", "a Parquet table; save it as CSV");
    refuse("a.gpickle", b"\x80\x04\x95\0\0", "pickle");
    refuse("a", [&[0; 257][..], b"ustar"].concat(), "tar -xf");
    check("a", "PAR1 F2\n", "PAR1 F2 | PAR1-F2");
}

#[test]
fn damage_to_a_container_never_panics() {
    let mut random = Rng::with_seed(3);
    let archives =
        [zip(&[("a.csv", EDGES), ("b.csv", NODES)]), xlsx(&[("S", EDGES)]), ods(&ods_row(2, 2))];
    let mut refused = 0;
    for mut bytes in
        compressed().into_iter().chain(archives).flat_map(|it| std::iter::repeat_n(it, 150))
    {
        let place = random.usize(..bytes.len());
        bytes[place] = random.u8(..);
        refused += usize::from(read_bytes("a", &bytes, &ReadOptions::default()).is_err());
    }
    assert!(refused > 500, "{refused} of 1050");
}
