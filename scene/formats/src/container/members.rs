//! Choosing the graph, and its vertex table, among an archive's members or a workbook's sheets.

use crate::error::{Fault, Parsed, list, quote};
use crate::hints::{Answer, TableKind};
use crate::source::Source;
use crate::{sniff, table};

/// Words by which a member's name says what it holds. Each also stands for its plural.
const EDGE_WORDS: [&str; 9] = [
    "edge",
    "edgelist",
    "link",
    "tie",
    "arc",
    "connection",
    "relation",
    "relationship",
    "interaction",
];
const VERTEX_WORDS: [&str; 7] =
    ["node", "nodelist", "vertex", "vertices", "actor", "element", "attribute"];
/// How many members a question offers.
const MAX_ANSWERS: usize = 20;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// A file in a graph format, or a table of edges by its header or its name.
    Graph,
    Vertices,
    /// A table that does not say what it is.
    Table,
    /// Text that has no columns.
    Notes,
}

pub struct Chosen {
    pub graph: Source,
    pub vertex_table: Option<Source>,
    /// The names of the other tables and graphs, for a warning.
    pub unread: Vec<String>,
}

fn member(source: &Source) -> &str {
    source.member.as_deref().unwrap_or(&source.name)
}

fn role(source: &Source) -> Role {
    if !sniff::format(&source.extension, &source.text).is_ok_and(|(format, _)| format.is_table()) {
        return Role::Graph;
    }
    let name = member(source).rsplit(['/', '\\']).next().unwrap_or_default().to_lowercase();
    let says = |words: &[&str]| {
        name.split(|c: char| !c.is_alphabetic()).any(|word| {
            words.contains(&word) || word.strip_suffix('s').is_some_and(|it| words.contains(&it))
        })
    };
    match table::outline(&source.text, &source.extension) {
        (Some(TableKind::Edges), _) => Role::Graph,
        (Some(TableKind::Matrix), _) if !says(&VERTEX_WORDS) => Role::Graph,
        _ if says(&EDGE_WORDS) => Role::Graph,
        (Some(TableKind::Vertices), _) => Role::Vertices,
        _ if says(&VERTEX_WORDS) => Role::Vertices,
        (_, 0 | 1) => Role::Notes,
        _ => Role::Table,
    }
}

/// The places of the members that have the first of these roles that any has.
fn best(roles: &[Role], order: &[Role]) -> Vec<usize> {
    let with =
        |&role: &Role| (0..roles.len()).filter(|&place| roles[place] == role).collect::<Vec<_>>();
    order.iter().map(with).find(|places| !places.is_empty()).unwrap_or_default()
}

/// The member that is `wanted`, or else the only one that can be the graph.
pub fn choose_graph(mut sources: Vec<Source>, wanted: Option<&str>) -> Parsed<Chosen> {
    if sources.len() == 1 && wanted.is_none() {
        return Ok(Chosen { graph: sources.remove(0), vertex_table: None, unread: Vec::new() });
    }
    let mut roles: Vec<_> = sources.iter().map(role).collect();
    let place =
        match (wanted, &best(&roles, &[Role::Graph, Role::Table, Role::Vertices, Role::Notes])[..])
        {
            (Some(wanted), _) => find(&sources, wanted)?,
            (None, &[place]) => place,
            (None, places) => {
                let names = places
                    .iter()
                    .take(MAX_ANSWERS)
                    .map(|&place| member(&sources[place]).to_owned());
                let cause = format_args!(
                    "it holds {} tables or graphs, and any may be the one to read",
                    places.len()
                );
                return Err(Fault::new(cause).asking(names.map(Answer::Sheet)));
            }
        };
    let (graph, graph_role) = (sources.remove(place), roles.remove(place));
    let vertex_table = match best(&roles, &[Role::Vertices, Role::Table])[..] {
        [place] if graph_role != Role::Vertices => {
            roles.remove(place);
            Some(sources.remove(place))
        }
        _ => None,
    };
    // The person who has named one graph knows of the others.
    let is_news = |role| role != Role::Notes && (role != Role::Graph || wanted.is_none());
    let unread = sources.iter().zip(roles).filter(|&(_, role)| is_news(role));
    Ok(Chosen {
        graph,
        vertex_table,
        unread: unread.map(|(source, _)| member(source).to_owned()).collect(),
    })
}

/// The only member of the file after `--nodes` that can be a table of vertices.
pub fn choose_vertex_table(mut sources: Vec<Source>) -> Parsed<Source> {
    if sources.len() == 1 {
        return Ok(sources.remove(0));
    }
    let roles: Vec<_> = sources.iter().map(role).collect();
    match best(&roles, &[Role::Vertices, Role::Table])[..] {
        [place] => Ok(sources.remove(place)),
        _ => Err(Fault::new(format_args!(
            "any of {} may be the vertex table; call that one \"nodes\", or save it alone",
            list(sources.iter().map(member))
        ))),
    }
}

fn find(sources: &[Source], wanted: &str) -> Parsed<usize> {
    if sources[0].member.is_none() {
        return Err(Fault::new(
            "--sheet goes with a workbook or a zip archive, and this is neither",
        ));
    }
    let names = sources.iter().map(member);
    let ends_so = |name: &str| {
        name.rsplit(['/', '\\']).next().is_some_and(|it| it.eq_ignore_ascii_case(wanted))
    };
    let by_number =
        || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&it| it < sources.len());
    (names.clone().position(|name| name == wanted).or_else(|| names.clone().position(ends_so)))
        .or_else(by_number)
        .ok_or_else(|| {
            Fault::new(format_args!("--sheet: there is no {}, only {}", quote(wanted), list(names)))
        })
}
