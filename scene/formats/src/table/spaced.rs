//! Edge lists whose names have spaces in them, as NetworkX writes them: `New York Boston {}`.
//!
//! Nothing marks where the source ends, so such a list is read only on request. A line is split by
//! the names of a vertex table, or else by those that recur, and must split in only one way.

use hashbrown::{HashMap, HashSet};
use skein_scene::key;

use super::columns::is_number;
use super::headers::end_columns;
use super::python;
use super::top::Table;
use crate::error::{Fault, Parsed, fail, quote};
use crate::hints::Delimiter;
use crate::sink::Sink;
use crate::{limits, scan, values};

pub const ADVICE: &str = "--input-format spaced splits each line by the names that recur";
const WAY_OUT: &str = "list the names in a vertex table after --nodes, or save the edges with tabs \
    between the names, as NetworkX does with delimiter=\"\\t\"";
/// The words of an edge's two names together.
const MAX_WORDS: usize = 40;
/// How often the names that are found may lead to more.
const MAX_ROUNDS: usize = 20;
/// The bytes that a word takes while the names are sought.
const WORD_COST: u64 = 120;

type Splits<'a> = HashMap<&'a str, [&'a str; 2]>;

/// A line's two names together, and its dictionary if it has one.
fn without_dictionary(line: &str) -> (&str, Option<&str>) {
    match line.split_once(" {") {
        Some((names, rest)) if rest.starts_with(['\'', '}']) && rest.ends_with('}') => {
            (names.trim_end(), Some(&line[names.len() + 1..]))
        }
        _ => (line, None),
    }
}

/// Refuses a list that has more than two words before a dictionary.
pub fn refuse_if_certain(table: &Table<'_>) -> Parsed {
    let text = table.sample[0].from_here.rest;
    if table.is_verbatim || end_columns(&table.header).is_some() || !text.contains(" {") {
        return Ok(());
    }
    let has_spaced_names = |line: &&str| {
        let (names, dictionary) = without_dictionary(line);
        dictionary.is_some()
            && names.split_ascii_whitespace().nth(2).is_some()
            && !names.contains(['\t', ';', '|', '"'])
            && !names.split(' ').any(|word| word.starts_with('(') && word.ends_with(','))
            && names.split(',').skip(1).all(|rest| rest.starts_with(' '))
    };
    match scan::lines(text, '#').find(has_spaced_names) {
        Some(line) => fail!(
            line,
            "the names in {} have spaces in them, so it is not clear where the source ends; {ADVICE}",
            quote(line)
        ),
        None => Ok(()),
    }
}

/// Whether the third word of some row may be part of a name.
pub fn is_possible(table: &Table<'_>) -> bool {
    let is_word = |cell: &str| !is_number(cell) && !cell.starts_with('{');
    !table.has_header()
        && table.numbers.delimiter == Delimiter::Space
        && table.sample.iter().any(|row| row.cells.get(2).is_some_and(|cell| is_word(cell)))
}

/// Adds the edges. Any vertices that `sink` has are the names to split by.
pub fn read(text: &str, sink: &mut Sink) -> Parsed {
    limits::check_lines(text)?;
    let lines = scan::lines(text, '#');
    for line in lines.clone() {
        let words = without_dictionary(line).0.split(' ').count();
        if words > MAX_WORDS {
            fail!(line, "this line's names have more words than the limit of {MAX_WORDS}");
        }
        sink.charge(WORD_COST * words as u64)?;
    }
    // A number at the end of every line is a weight, unless the names need it.
    let weighted = (lines.clone().all(|line| without_weight(line).1.is_some()))
        .then(|| split_all(lines.clone().map(|line| without_weight(line).0), sink).ok())
        .flatten();
    let has_weights = weighted.is_some();
    let splits = match weighted {
        Some(splits) => splits,
        None => split_all(lines.clone().map(|line| without_dictionary(line).0), sink)?,
    };
    let directed = sink.document().directed_by_default();
    for line in lines {
        let (pair, rest) =
            if has_weights { without_weight(line) } else { without_dictionary(line) };
        let ends = splits.get(pair).ok_or_else(|| unsplit(pair))?;
        let [source, target] = ends.map(|name| sink.vertex(&values::composed(name)));
        let id = sink.edge(source?, target?, directed).map_err(|fault| fault.or_at(line))?;
        match rest.map(|rest| (rest, values::number(rest))) {
            Some((_, Some(weight))) => sink.edge_value(id, key::WEIGHT, weight)?,
            Some((dictionary, None)) => python::read_dictionary(dictionary, id, sink)?,
            None => {}
        }
    }
    Ok(())
}

fn without_weight(line: &str) -> (&str, Option<&str>) {
    match line.rsplit_once(' ') {
        Some((names, weight)) if values::number(weight).is_some() => {
            (names.trim_end(), Some(weight))
        }
        _ => (line, None),
    }
}

fn unsplit(pair: &str) -> Fault {
    let cause = "do not show where the source ends in";
    Fault::at(pair, format_args!("the other names {cause} {}; {WAY_OUT}", quote(pair)))
}

/// Each way to cut words in two.
fn cuts(words: &str) -> impl Iterator<Item = [&str; 2]> {
    let gaps = words.match_indices(' ').filter(|&(at, _)| !words[..at].ends_with(' '));
    gaps.map(|(at, _)| [&words[..at], words[at..].trim_start()])
}

/// The cut that `fits`, if there is exactly one.
fn only_cut<'a>(pair: &'a str, fits: impl Fn(&[&'a str; 2]) -> bool) -> Option<[&'a str; 2]> {
    let mut cuts = cuts(pair).filter(fits);
    cuts.next().filter(|_| cuts.next().is_none())
}

/// The source and the target of each pair of names.
fn split_all<'a>(pairs: impl Iterator<Item = &'a str>, sink: &Sink) -> Parsed<Splits<'a>> {
    let mut seen = HashSet::new();
    let pairs: Vec<_> = pairs.filter(|&pair| seen.insert(pair)).collect();
    if sink.document().vertex_count() == 0 {
        return split_by_recurrence(pairs);
    }
    let is_listed = |name: &&str| sink.document().find(&values::composed(name)).is_some();
    let split = |pair| match only_cut(pair, |ends| ends.iter().all(is_listed)) {
        Some(ends) => Ok((pair, ends)),
        None => fail!(pair, "{} is not two of the vertex table's ids in just one way", quote(pair)),
    };
    pairs.into_iter().map(split).collect()
}

fn split_by_recurrence(mut open: Vec<&str>) -> Parsed<Splits<'_>> {
    let mut counts = HashMap::<&str, usize>::new();
    for part in open.iter().flat_map(|pair| cuts(pair)).flatten() {
        *counts.entry(part).or_default() += 1;
    }
    let (pairs, mut splits, mut names) = (open.clone(), Splits::new(), HashSet::new());
    for _ in 0..MAX_ROUNDS {
        let before = open.len();
        open.retain(|&pair| {
            let ends = only_cut(pair, |_| true)
                .or_else(|| only_cut(pair, |ends| ends.iter().all(|end| counts[end] > 1)))
                .or_else(|| only_cut(pair, |ends| ends.iter().any(|end| names.contains(end))));
            names.extend(ends.into_iter().flatten());
            splits.extend(ends.map(|ends| (pair, ends)));
            ends.is_none()
        });
        if open.len() == before {
            break;
        }
    }
    // A name that begins or ends another, as `York` does `New York`, may come of a wrong cut.
    let is_nested = |name: &&str| cuts(name).flatten().any(|part| names.contains(part));
    let is_doubtful = |pair: &&str| splits.get(pair).is_none_or(|ends| ends.iter().any(is_nested));
    match pairs.into_iter().find(is_doubtful) {
        Some(pair) => Err(unsplit(pair)),
        None => Ok(splits),
    }
}
