//! Finding vertices by what a person types or pastes.

use std::cmp::Reverse;

use hashbrown::HashMap;
use skein_scene::lens::{self, Elements};
use skein_scene::{Document, Id, VertexId, key};
use unicode_normalization::UnicodeNormalization;

use crate::measure::Measure;

const SIGNS: [char; 4] = ['=', '!', '<', '>'];

/// The answer to a query.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Found {
    /// The best match comes first.
    pub vertices: Vec<VertexId>,
    /// The entries of a list that name no vertex, or the measure of a test that the graph lacks.
    pub missing: Vec<String>,
    /// The measure that a test was about.
    pub tested: Option<String>,
}

/// How well a text matches, from best to worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Match {
    Whole,
    Start,
    Part,
    InAttribute,
}

/// Finds vertices, whatever their case and accents. A query is one of these:
///
/// - a test of a [`Measure`], such as `degree > 10` or `country = Peru`, with `=`, `!=`, `<`, `<=`,
///   `>` or `>=`, or several with `and` between them;
/// - part of an id, of a label or of any text attribute;
/// - a list of whole ids or labels, with line ends, tabs, semicolons or commas between them.
pub fn search(document: &Document, query: &str) -> Found {
    let query = query.trim();
    if query.is_empty() {
        return Found::default();
    }
    if let Some(found) =
        conjunction(document, &Test::all(query)).or_else(|| compare(document, query))
    {
        return found;
    }
    let vertices = containing(document, query);
    // A label may well have a comma in it, so a list is the last reading that is tried.
    let separator = ['\n', '\t', ';', ','].into_iter().find(|&it| query.contains(it));
    match separator.filter(|_| vertices.is_empty()) {
        Some(separator) => listed(document, query.split(separator)),
        None => {
            let measure = query.split_once(SIGNS).filter(|_| vertices.is_empty());
            let missing = measure.map(|(name, _)| format!("the attribute {}", name.trim()));
            Found { vertices, missing: missing.into_iter().collect(), tested: None }
        }
    }
}

/// A query that compares a measure with a value.
#[derive(Clone, Copy, Debug)]
pub struct Test<'a> {
    /// The measure, as it was typed.
    pub name: &'a str,
    sign: &'a str,
    wanted: &'a str,
}

impl<'a> Test<'a> {
    /// The test that a query is, if it has a sign.
    pub fn of(query: &'a str) -> Option<Self> {
        let (name, rest) = query.split_at(query.find(SIGNS)?);
        let wanted = rest.trim_start_matches(SIGNS);
        Some(Self {
            name: name.trim(),
            sign: &rest[..rest.len() - wanted.len()],
            wanted: unquoted(wanted.trim()),
        })
    }

    /// The tests that a query joins with `and`. It is empty for any other query.
    pub fn all(query: &'a str) -> Vec<&'a str> {
        let parts = Vec::from_iter(
            query.split(" and ").flat_map(|it| it.split(" AND ")).flat_map(|it| it.split("&&")),
        );
        if parts.len() > 1 && parts.iter().all(|part| part.contains(SIGNS)) {
            parts
        } else {
            Vec::new()
        }
    }

    /// Whether its value holds another test, as in `a = 1 or b = 2`.
    pub fn is_compound(self) -> bool {
        self.wanted.contains(SIGNS)
            && [" or ", " OR ", "||"].iter().any(|word| self.wanted.contains(word))
    }

    /// If it asks for a value to be equal or unequal: whether equal, and the query that finds it.
    pub fn equality(self) -> Option<(bool, String)> {
        let is_equal = matches!(self.sign, "=" | "==");
        let query = || format!("{} = \"{}\"", self.name, self.wanted);
        (is_equal || matches!(self.sign, "!=" | "<>")).then(|| (is_equal, query()))
    }

    /// The value, as it was typed.
    pub fn value(self) -> &'a str {
        self.wanted
    }

    /// The least and the greatest number that pass, if it sets a limit.
    pub fn range(self) -> Option<[Option<f64>; 2]> {
        let limit = self.wanted.parse().ok().filter(|it: &f64| it.abs() < f64::MAX)?;
        Some(match self.sign {
            "<" => [None, Some(limit.next_down())],
            "<=" => [None, Some(limit)],
            ">" => [Some(limit.next_up()), None],
            ">=" => [Some(limit), None],
            _ => return None,
        })
    }
}

fn unquoted(text: &str) -> &str {
    ['"', '\''].iter().find_map(|&mark| text.strip_prefix(mark)?.strip_suffix(mark)).unwrap_or(text)
}

/// What passes all of several tests.
fn conjunction(document: &Document, tests: &[&str]) -> Option<Found> {
    tests.iter().map(|test| search(document, test)).reduce(|mut found, other| {
        let passing: hashbrown::HashSet<_> = other.vertices.into_iter().collect();
        found.vertices.retain(|id| passing.contains(id));
        found.missing.extend(other.missing);
        found
    })
}

fn compare(document: &Document, query: &str) -> Option<Found> {
    let Test { name, sign, wanted } = Test::of(query)?;
    let names = document.vertex_attributes().columns().map(|(name, _)| name);
    let mut names = names.chain(Measure::BUILT_IN).chain([lens::ID]);
    let measure = |name| Measure::of(document, Elements::Vertices, name).map(|it| (name, it));
    let (name, measure) =
        measure(name).or_else(|| measure(names.find(|it| it.eq_ignore_ascii_case(name))?))?;

    let (numbers, limit): (Vec<_>, _) = (measure.numbers().collect(), wanted.parse::<f64>().ok());
    let (wanted, mut lowered) = (plain(wanted), String::new());
    let mut passes = |id: VertexId| {
        let order = numbers[id.index()].zip(limit).and_then(|(it, limit)| it.partial_cmp(&limit));
        let mut is_equal = || match (order, document.vertex_attributes().get(id, name)) {
            (Some(order), _) => order.is_eq(),
            _ if name == lens::ID => lower(document.name(id), &mut lowered) == wanted,
            (_, value) => value.is_some_and(|it| lower(&it.to_string(), &mut lowered) == wanted),
        };
        match sign {
            "=" | "==" => is_equal(),
            "!=" | "<>" => !is_equal(),
            "<" => order.is_some_and(|order| order.is_lt()),
            "<=" => order.is_some_and(|order| order.is_le()),
            ">" => order.is_some_and(|order| order.is_gt()),
            ">=" => order.is_some_and(|order| order.is_ge()),
            _ => false,
        }
    };
    let mut found: Vec<_> = document.vertices().filter(|&id| passes(id)).collect();
    found.sort_by(|a, b| {
        let number = |id: &VertexId| numbers[id.index()].unwrap_or(f64::MIN);
        number(b).total_cmp(&number(a)).then(document.degree(*b).cmp(&document.degree(*a)))
    });
    Some(Found { vertices: found, missing: Vec::new(), tested: Some(name.into()) })
}

fn containing(document: &Document, query: &str) -> Vec<VertexId> {
    let (query, mut lowered) = (plain(query), String::new());
    let mut matches = vec![None; document.vertex_slots()];
    let mut consider = |id: VertexId, text: &str, at_best: Match| {
        let text = lower(text, &mut lowered);
        if text.contains(&query) {
            let quality = match text.strip_prefix(&query) {
                Some("") => Match::Whole,
                Some(_) => Match::Start,
                None => Match::Part,
            };
            let (quality, best) = (quality.max(at_best), &mut matches[id.index()]);
            *best = Some(best.map_or(quality, |best: Match| best.min(quality)));
        }
    };
    document.vertices().for_each(|id| consider(id, document.name(id), Match::Whole));
    for (name, column) in document.vertex_attributes().columns() {
        for (id, value) in column.iter().filter(|_| name != key::COLOR) {
            match (key::LABELS.contains(&name), value.as_text()) {
                (true, Some(text)) => consider(id, text, Match::Whole),
                (true, None) => consider(id, &value.to_string(), Match::Whole),
                (false, Some(text)) => consider(id, text, Match::InAttribute),
                (false, None) => {}
            }
        }
    }
    let mut found: Vec<_> = (document.vertices())
        .filter_map(|id| Some((matches[id.index()]?, Reverse(document.degree(id)), id)))
        .collect();
    found.sort_unstable();
    found.into_iter().map(|(.., id)| id).collect()
}

fn listed<'a>(document: &Document, entries: impl Iterator<Item = &'a str>) -> Found {
    let entries = entries.map(|entry| entry.trim().trim_matches('"')).filter(|it| !it.is_empty());
    let entries: Vec<_> = entries.map(|entry| (entry, plain(entry))).collect();
    let mut named: HashMap<&str, Vec<VertexId>> =
        entries.iter().map(|(_, lowered)| (lowered.as_str(), Vec::new())).collect();
    let mut lowered = String::new();
    for id in document.vertices() {
        for text in [document.name(id), &super::title(document, id)] {
            if let Some(ids) = named.get_mut(lower(text, &mut lowered)) {
                ids.push(id);
            }
        }
    }
    let (mut found, mut is_found) = (Found::default(), vec![false; document.vertex_slots()]);
    for (entry, lowered) in &entries {
        let ids = &named[lowered.as_str()];
        found.missing.extend(ids.is_empty().then(|| (*entry).to_owned()));
        let is_new = |id: &&VertexId| !std::mem::replace(&mut is_found[id.index()], true);
        found.vertices.extend(ids.iter().filter(is_new));
    }
    found
}

/// `text` in lower case, without accents, and with one spelling for each letter.
fn plain(text: &str) -> String {
    let letters = text.nfkd().filter(|it| !matches!(it, '\u{300}'..='\u{36f}'));
    letters.flat_map(char::to_lowercase).map(|it| if it == 'ς' { 'σ' } else { it }).collect()
}

/// As [`plain`]. Most text needs no more room than `buffer` has already.
fn lower<'a>(text: &str, buffer: &'a mut String) -> &'a str {
    if text.is_ascii() {
        text.clone_into(buffer);
        buffer.make_ascii_lowercase();
    } else {
        *buffer = plain(text);
    }
    buffer
}
