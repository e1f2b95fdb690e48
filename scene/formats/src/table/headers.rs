//! The names by which a header is known.

use std::borrow::Cow;

/// Names of the columns of an edge's ends, in lower case and without punctuation.
const END_NAMES: [[&str; 2]; 38] = [
    ["source", "target"],
    ["from", "to"],
    ["src", "dst"],
    ["src", "tgt"],
    ["src", "dest"],
    ["src", "trg"],
    ["source", "destination"],
    ["origin", "destination"],
    ["origin", "dest"],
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
    ["ego", "alter"],
    ["caller", "callee"],
    ["follower", "followee"],
    ["citing", "cited"],
    ["bait", "prey"],
    ["predator", "prey"],
    ["regulator", "target"],
    ["tf", "target"],
    ["subject", "object"],
    ["winner", "loser"],
    ["quelle", "ziel"],
    ["von", "nach"],
    ["source", "cible"],
    ["origen", "destino"],
    ["origem", "destino"],
];
/// Words that tell the two ends apart in names that are otherwise equal, as in `gene_a` and `gene_b`.
const END_MARKS: [[&str; 2]; 9] = [
    ["source", "target"],
    ["from", "to"],
    ["src", "dst"],
    ["start", "end"],
    ["origin", "destination"],
    ["home", "away"],
    ["1", "2"],
    ["a", "b"],
    ["i", "j"],
];
/// Names of the column of a vertex's id, the likeliest first.
const ID_NAMES: [&str; 8] = ["id", "nodeid", "vertexid", "node", "vertex", "key", "name", "label"];
/// Names that pandas, R and people give a column that only counts the rows.
const INDEX_NAMES: [&str; 8] = ["", "unnamed0", "unnamed01", "index", "row", "rowid", "no", "nr"];

/// Words for what a vertex stands for.
const VERTEX_WORDS: &str = "node vertex id name label user person people actor author character member \
    friend neighbor neighbour student employee gene protein symbol interactor species drug airport station \
    city country team company page word account address paper movie film item club group event";
/// Words for what a row of edges stands for.
const EDGE_WORDS: &str =
    "edge link interaction tie relation relationship transaction message call record";
/// Words for the number that an edge has.
const WEIGHT_WORDS: &str = "weight weights value count strength score rating distance length cost capacity amount frequency freq w n";
/// Other words that head columns far more often than they name vertices.
const OTHER_WORDS: &str =
    "type kind category class role title date time year timestamp color colour size index who whom";

pub fn plain_name(cell: &str) -> String {
    cell.chars().take(200).filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The words of a name in lower case: `startStation_2` has `start`, `station` and `2`.
pub fn words(cell: &str) -> Vec<String> {
    let (mut words, mut last) = (Vec::<String>::new(), ' ');
    for c in cell.chars().take(200) {
        let goes_on = last.is_alphanumeric()
            && last.is_numeric() == c.is_numeric()
            && !(last.is_lowercase() && c.is_uppercase());
        match words.last_mut() {
            _ if !c.is_alphanumeric() => {}
            Some(word) if goes_on => word.extend(c.to_lowercase()),
            _ => words.push(c.to_lowercase().collect()),
        }
        last = c;
    }
    words
}

fn has_word(cell: &str, vocabulary: &str) -> bool {
    words(cell).iter().any(|word| vocabulary.split(' ').any(|known| known == word))
}

pub fn names_vertices(cell: &str) -> bool {
    has_word(cell, VERTEX_WORDS)
}

pub fn names_edges(cell: &str) -> bool {
    has_word(cell, EDGE_WORDS)
}

pub fn names_weights(cell: &str) -> bool {
    has_word(cell, WEIGHT_WORDS)
}

/// Whether a cell is a well-known name for the column of the sources.
pub fn names_source(cell: &str) -> bool {
    let name = plain_name(cell);
    END_NAMES.iter().any(|[source, _]| *source == name)
}

/// Whether a cell is a well-known name for the column of either end.
pub fn names_end(cell: &str) -> bool {
    END_NAMES.as_flattened().contains(&plain_name(cell).as_str())
}

/// Whether a name is what pandas, R or a spreadsheet calls a third column that has none.
/// pandas calls the counts of a `groupby` `0`.
pub fn is_nameless_third(cell: &str) -> bool {
    ["0", "2", "v3", "x3", "var3", "col3", "column3", "field3"].contains(&plain_name(cell).as_str())
}

pub fn names_index(cell: &str) -> bool {
    INDEX_NAMES.contains(&plain_name(cell).as_str())
}

/// Whether a cell is in words that columns are called by. `user7` is not: it names a user.
pub fn is_column_name(cell: &str) -> bool {
    let is_known = |word: &String| {
        [VERTEX_WORDS, EDGE_WORDS, WEIGHT_WORDS, OTHER_WORDS]
            .iter()
            .any(|it| it.split(' ').any(|known| known == word))
    };
    let words = words(cell);
    !cell.contains(char::is_numeric)
        && words.last().is_some_and(|last| last.len() > 1 && is_known(last))
        && (words.len() == 1
            || words.last().is_some_and(|last| last == "id")
            || words.iter().all(is_known))
}

/// The columns that a header calls the source and the target, by a well-known pair of names.
pub fn end_columns(header: &[Cow<'_, str>]) -> Option<[usize; 2]> {
    let names: Vec<_> = header.iter().take(1000).map(|cell| plain_name(cell)).collect();
    let find = |wanted| names.iter().position(|name| name == wanted);
    END_NAMES.into_iter().find_map(|[source, target]| Some([find(source)?, find(target)?]))
}

/// The pairs of columns whose names differ only in one of the [`END_MARKS`]. A third of the kind,
/// such as `friend3` after `friend1` and `friend2`, makes them a list and no pair.
pub fn paired_columns(header: &[Cow<'_, str>]) -> Vec<[usize; 2]> {
    let names: Vec<_> = header.iter().take(100).map(|cell| words(cell)).collect();
    let partner = |name: &[String], mark: &str, other: &str| {
        let place = name.iter().rposition(|word| word == mark).filter(|_| name.len() > 1)?;
        let mut wanted = name.to_vec();
        wanted[place] = other.to_owned();
        names.iter().position(|name| *name == wanted)
    };
    let pair = |(source, name): (usize, &Vec<String>)| {
        let target = END_MARKS.iter().find_map(|[first, second]| partner(name, first, second))?;
        partner(name, "1", "3").or(partner(name, "a", "c")).is_none().then_some([source, target])
    };
    names.iter().enumerate().filter_map(pair).collect()
}

/// The column that a header calls the vertices' ids.
pub fn id_column(header: &[Cow<'_, str>]) -> Option<usize> {
    let names: Vec<_> = header.iter().take(1000).map(|cell| plain_name(cell)).collect();
    ID_NAMES.into_iter().find_map(|wanted| names.iter().position(|name| name == wanted))
}

/// Whether a name says outright that its column holds ids, as `name` and `label` do not.
pub fn is_id_name(cell: &str) -> bool {
    ID_NAMES[..3].contains(&plain_name(cell).as_str())
}
