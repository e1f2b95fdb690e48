//! Binary files that people have graphs in and Skein does not read, each with the way out.

use crate::error::{Fault, Parsed};

const AS_GRAPHML: &str = "save the graph as GraphML from the program that made it";
const FROM_R: &str = "in R, save it with write.csv() or igraph's write_graph()";
const UNPACK: &str = "unpack it first";

/// Each signature's offset, its bytes, the kind of file that it marks, and the advice to give.
const SIGNATURES: [(usize, &[u8], &str, &str); 22] = [
    (
        0,
        b"PAR1",
        "a Parquet table",
        "save it as CSV, as with pandas.read_parquet(FILE).to_csv(OUT)",
    ),
    (
        0,
        b"ARROW1",
        "an Arrow or Feather table",
        "save it as CSV, as with pandas.read_feather(FILE).to_csv(OUT)",
    ),
    (
        0,
        b"FEA1",
        "a Feather table",
        "save it as CSV, as with pandas.read_feather(FILE).to_csv(OUT)",
    ),
    (0, b"ORC", "an ORC table", "save it as CSV, as with pandas.read_orc(FILE).to_csv(OUT)"),
    (0, b"Obj\x01", "an Avro file", "save its table as CSV"),
    (0, b"<stata_dta>", "a Stata table", "save it as CSV, with `export delimited`"),
    (0, b"$FL", "an SPSS table", "save it as CSV"),
    (
        0,
        b"SQLite format 3",
        "an SQLite database",
        "export its table of edges as CSV, with `sqlite3 -csv -header`",
    ),
    (0, b"\x89HDF", "an HDF5 file", "save its table of edges as CSV"),
    (0, b"\x93NUMPY", "a NumPy array", "save it as text, with numpy.savetxt()"),
    (
        0,
        b"MATLAB ",
        "a MATLAB file",
        "save its matrix as Matrix Market, as with scipy.io.mmwrite()",
    ),
    (0, b"RDX", "an R workspace", FROM_R),
    (0, b"X\n\0\0\0", "an R object", FROM_R),
    (0, "⛾ gt".as_bytes(), "a graph-tool file", AS_GRAPHML),
    (0, b"\x80", "a Python pickle", "load it in Python and save it with networkx.write_graphml()"),
    (257, b"ustar", "a tar archive", "unpack it first, with `tar -xf`"),
    (0, b"7z\xbc\xaf", "a 7-Zip archive", UNPACK),
    (0, b"Rar!", "a RAR archive", UNPACK),
    (0, b"\x04\x22\x4d\x18", "compressed with LZ4", UNPACK),
    (0, b"%PDF-", "a PDF document, not a graph", AS_GRAPHML),
    (0, b"\x89PNG", "a PNG picture, not a graph", AS_GRAPHML),
    (0, b"\xff\xd8\xff", "a JPEG picture, not a graph", AS_GRAPHML),
];

/// Fails if the file is one of those.
pub fn refuse_known(bytes: &[u8], extension: &str) -> Parsed {
    // PAR1 and ORC1 are genes too, so a signature alone is not enough.
    let has_controls = bytes.iter().take(4096).any(|&byte| byte < b'\t');
    if !has_controls && extension != "parquet" && !bytes.starts_with(b"%PDF-") {
        return Ok(());
    }
    for (offset, signature, what, advice) in SIGNATURES {
        if bytes.get(offset..).is_some_and(|rest| rest.starts_with(signature)) {
            return Err(Fault::new(format_args!("this is {what}; {advice}")));
        }
    }
    Ok(())
}
