//! The names by which a header is known.

use super::rows::Cells;

/// What the columns of an edge's ends are called, in lower case and without punctuation.
const END_NAMES: [[&str; 2]; 22] = [
    ["source", "target"],
    ["from", "to"],
    ["src", "dst"],
    ["src", "tgt"],
    ["src", "dest"],
    ["src", "trg"],
    ["source", "destination"],
    ["origin", "destination"],
    ["sourceid", "targetid"],
    ["sourcenode", "targetnode"],
    ["fromid", "toid"],
    ["fromnode", "tonode"],
    ["fromnodeid", "tonodeid"],
    ["startid", "endid"],
    ["node1", "node2"],
    ["nodea", "nodeb"],
    ["vertex1", "vertex2"],
    ["id1", "id2"],
    ["sender", "receiver"],
    ["sender", "recipient"],
    ["parent", "child"],
    ["protein1", "protein2"],
];
/// What the column of a vertex's id is called, the likeliest first.
const ID_NAMES: [&str; 7] = ["id", "nodeid", "node", "vertex", "key", "name", "label"];

pub fn plain_name(cell: &str) -> String {
    cell.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The columns that a header names as the source and the target.
pub fn end_columns(header: &Cells<'_>) -> Option<[usize; 2]> {
    let names: Vec<_> = header.iter().map(|cell| plain_name(cell)).collect();
    let find = |wanted| names.iter().position(|name| name == wanted);
    END_NAMES.into_iter().find_map(|[source, target]| Some([find(source)?, find(target)?]))
}

/// The column that a header names as the vertices' ids.
pub fn id_column(header: &Cells<'_>) -> Option<usize> {
    ID_NAMES.into_iter().find_map(|name| header.iter().position(|cell| plain_name(cell) == name))
}
