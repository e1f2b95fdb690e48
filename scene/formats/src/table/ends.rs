//! Finding the columns of an edge's ends, by their names or by the values that they share.
//!
//! The two ends draw on one set of vertices, so their columns overlap. Columns of row numbers, times,
//! weights and kinds overlap little with anything.

use std::borrow::Cow;

use hashbrown::HashSet;

use super::columns::{is_missing, is_number};
use super::dialect::Convention;
use super::headers::{self, end_columns, id_column, is_id_name, paired_columns, plain_name};
use super::ids::whole_float;
use super::spaced;
use super::top::Table;
use crate::hints::{Answer, TableKind};
use crate::values;

/// How many columns are compared with each other.
const MAX_COLUMNS: usize = 12;
/// The least [`Profile::overlap`] by which two columns of numbers rival the first two.
const MIN_RIVAL_OVERLAP: f64 = 0.25;

pub enum Verdict {
    Edges([usize; 2]),
    Vertices,
    /// The doubt in words, the likeliest ends, and the other kinds of table that it may be.
    Unclear {
        doubt: &'static str,
        ends: Vec<[usize; 2]>,
        kinds: Vec<TableKind>,
    },
}

/// The values and traits of one column in the sample.
struct Profile<'a> {
    values: HashSet<Cow<'a, str>>,
    /// Whether every row has a value of its own here.
    is_key: bool,
    is_numeric: bool,
    has_fractions: bool,
    /// Whether its numbers never fall and often rise, as row numbers and times do.
    is_rising: bool,
}

impl<'a> Profile<'a> {
    fn of(table: &'a Table<'_>, column: usize) -> Self {
        let cells = table.body().iter().filter_map(|row| row.cells.get(column)).map(|cell| &**cell);
        let cells = cells.filter(|cell| !cell.is_empty() && !is_missing(cell));
        let plain = |cell| {
            whole_float(cell).map_or(values::composed(cell), |number| number.to_string().into())
        };
        let values: HashSet<_> = cells.clone().map(plain).collect();
        let is_numeric = cells
            .clone()
            .all(|cell| is_number(cell) || cell.starts_with('{') || cell.parse::<f64>().is_ok());
        Self {
            is_key: values.len() == table.body().len(),
            is_numeric,
            has_fractions: is_numeric && values.iter().any(|value| value.contains(['.', ','])),
            is_rising: is_numeric && values.len() > 2 && cells.map(values::real).is_sorted(),
            values,
        }
    }

    /// Whether it holds only zeros and ones, as a matrix's column does, apart from one stray word.
    fn has_flags(&self) -> bool {
        let others = self.values.iter().filter(|value| !matches!(&***value, "0" | "1"));
        others.clone().count() < self.values.len().min(2)
            && !others.into_iter().any(|value| is_number(value))
    }

    /// The share of both columns' values that each has: their Jaccard index.
    fn overlap(&self, other: &Self) -> f64 {
        let shared = self.values.intersection(&other.values).count();
        shared as f64 / (self.values.len() + other.values.len() - shared).max(1) as f64
    }
}

/// The evidence of one table.
struct Evidence<'a> {
    table: &'a Table<'a>,
    columns: Vec<Profile<'a>>,
    /// The first column that is no index.
    first: usize,
}

/// Judges the meaning of the rows of a table that is no matrix.
pub fn judge(table: &Table<'_>) -> Verdict {
    if let Some(ends) = end_columns(&table.header) {
        return Verdict::Edges(ends);
    } else if table.is_verbatim {
        return Verdict::Edges([0, 1]);
    }
    let columns: Vec<_> =
        (0..table.width().min(MAX_COLUMNS)).map(|column| Profile::of(table, column)).collect();
    // Row labels that are words may be vertices, and so may numbers where too few columns would be left.
    let is_index = |&column: &usize| {
        column + 2 < columns.len() && columns[column].is_numeric && !columns[column].has_fractions
    };
    let first = (0..table.index_columns()).take_while(is_index).count();
    let evidence = Evidence { table, columns, first };
    (evidence.by_paired_names())
        .or_else(|| evidence.by_id_column())
        .or_else(|| evidence.by_widths())
        .unwrap_or_else(|| evidence.by_values())
}

impl Evidence<'_> {
    fn overlap(&self, [source, target]: [usize; 2]) -> f64 {
        match (self.columns.get(source), self.columns.get(target)) {
            (Some(source), Some(target)) => source.overlap(target),
            _ => 0.0,
        }
    }

    /// The pairs of columns that share values and can be ids, from the greatest overlap down.
    fn overlapping_pairs(&self) -> Vec<[usize; 2]> {
        let ids: Vec<_> = (self.first..self.columns.len())
            .filter(|&it| !self.columns[it].has_fractions)
            .collect();
        let pairs = ids.iter().flat_map(|&source| {
            ids.iter().filter(move |&&it| it > source).map(move |&target| [source, target])
        });
        let mut pairs: Vec<_> =
            pairs.map(|pair| (pair, self.overlap(pair))).filter(|it| it.1 > 0.0).collect();
        pairs.sort_by(|left, right| right.1.total_cmp(&left.1));
        pairs.into_iter().map(|(pair, _)| pair).collect()
    }

    fn unclear(&self, doubt: &'static str, kinds: &[TableKind]) -> Verdict {
        let mut ends: Vec<_> = self.overlapping_pairs().into_iter().take(2).collect();
        let usual = [self.first, self.first + 1];
        if !ends.contains(&usual) {
            ends.push(usual);
        }
        let has_ids = self.table.has_header() && self.columns[self.first].is_key;
        let kinds = kinds.iter().copied().chain(has_ids.then_some(TableKind::Vertices)).collect();
        Verdict::Unclear { doubt, ends, kinds }
    }

    /// Whether the first column can only number the edges.
    fn has_edge_ids(&self) -> bool {
        let (first, name) = (self.first, self.table.name(self.first));
        let are_codes = self.columns[first]
            .values
            .iter()
            .all(|value| value.contains(|c: char| c.is_ascii_digit()));
        let says_so =
            headers::names_edges(name) || self.table.has_header() && headers::names_index(name);
        self.columns[first].is_key
            && are_codes
            && (says_so || self.overlap([first, first + 1]) == 0.0)
    }

    /// Names such as `gene_a` and `gene_b`, unless they are like `score_1` and `score_2` in a table of something else.
    fn by_paired_names(&self) -> Option<Verdict> {
        let first = self.first;
        let are_ends = |&ends @ [source, target]: &[usize; 2]| {
            let (low, high) = (source.min(target), source.max(target));
            let has_fractions =
                ends.iter().any(|&end| self.columns.get(end).is_some_and(|it| it.has_fractions));
            let says_vertices = headers::names_vertices(self.table.name(source));
            let follows_ids = [low, high] == [first + 1, first + 2] && self.columns[first].is_key;
            // In `name, friend1, friend2` the first column is an end itself.
            let first_is_end =
                !self.columns[first].is_numeric && low > first && self.overlap([first, low]) > 0.0;
            let is_shown = follows_ids && (says_vertices || self.overlap(ends) > 0.0)
                || says_vertices
                    && self.overlap([first, first + 1]) == 0.0
                    && self.overlap(ends) > 0.0;
            [low, high] == [first, first + 1] || is_shown && !has_fractions && !first_is_end
        };
        paired_columns(&self.table.header).into_iter().find(are_ends).map(Verdict::Edges)
    }

    /// A column of distinct ids or names makes it a table of vertices, unless others look like ends.
    fn by_id_column(&self) -> Option<Verdict> {
        let header = &self.table.header;
        let id = id_column(header)
            .filter(|&id| self.columns.get(id).is_none_or(|column| column.is_key))?;
        let is_tree = header.iter().any(|name| plain_name(name).starts_with("parent"));
        let has_labels =
            header.iter().any(|name| matches!(plain_name(name).as_str(), "label" | "name"));
        // Numbers such as ages and groups overlap by chance.
        let may_be_ends = |pair: &[usize; 2]| !has_labels || !self.columns[pair[0]].is_numeric;
        let has_ends = is_tree || self.overlapping_pairs().iter().any(may_be_ends);
        let doubt = "it has a column of ids, so its rows may be vertices or edges";
        if self.columns.len() < 2 || is_id_name(&header[id]) && !has_ends {
            Some(Verdict::Vertices)
        } else if is_id_name(&header[id]) || id == self.first && self.overlap([id, id + 1]) == 0.0 {
            Some(self.unclear(doubt, &[]))
        } else {
            None
        }
    }

    /// Without a header, rows of several lengths may be lists of neighbours.
    fn by_widths(&self) -> Option<Verdict> {
        if self.columns.len() < 2 {
            // The reader then names the first row that is no edge.
            return Some(Verdict::Edges([0, 1]));
        }
        let narrowest = self.table.body().iter().map(|row| row.cells.len()).min()?;
        let are_neighbours = |third: &Profile<'_>| {
            third
                .values
                .iter()
                .all(|value| self.columns[..2].iter().any(|end| end.values.contains(value)))
        };
        let may_be_lists = match self.table.width() {
            width if self.table.has_header() || narrowest == width => false,
            // The third word may also be part of a name.
            3 if spaced::is_possible(self.table) => true,
            3 => self.table.convention != Convention::EdgeList && are_neighbours(&self.columns[2]),
            width => width > 3,
        };
        may_be_lists.then(|| Verdict::Unclear {
            doubt: "the rows have no header and differ in length, so they may be edges or lists of neighbours",
            ends: vec![[0, 1]],
            kinds: vec![TableKind::Neighbours],
        })
    }

    fn by_values(&self) -> Verdict {
        let (table, first) = (self.table, self.first);
        let (usual, shifted) = ([first, first + 1], [first + 1, first + 2]);
        let [source, target, rest @ ..] = &self.columns[first..] else {
            return Verdict::Edges([0, 1]);
        };
        let (overlap, is_list) = (self.overlap(usual), table.convention == Convention::EdgeList);
        let are_alike = source.is_numeric == target.is_numeric;
        let rest_is_numeric = rest.iter().all(|column| column.is_numeric);
        let is_weighted = headers::names_weights(table.name(first + 2));
        let unclear = |kinds: &[TableKind]| {
            self.unclear("it is not clear which columns are an edge's ends", kinds)
        };

        if (source.has_fractions || target.has_fractions) && overlap == 0.0
            || table.index_columns() > first
        {
            return unclear(&[]);
        } else if rest.is_empty() {
            // `name, age` lists vertices.
            let lists_values = table.has_header()
                && source.is_key
                && !source.is_numeric
                && target.is_numeric
                && !headers::names_vertices(table.name(first + 1));
            return if lists_values && overlap == 0.0 {
                unclear(&[])
            } else {
                Verdict::Edges(usual)
            };
        }
        let rival = self.overlap(shifted);
        let says_edge_ids = headers::names_edges(table.name(first))
            || table.has_header() && headers::names_index(table.name(first));
        if self.has_edge_ids()
            && rival > 0.0
            && !is_weighted
            && (says_edge_ids || !target.is_numeric && !rest[0].is_numeric)
        {
            return Verdict::Edges(shifted);
        }
        // Words that the ends share with a later column make each row a list, or move the ends.
        let shares_words = |column: usize| {
            !self.columns[column].is_numeric
                && usual.iter().any(|&end| self.overlap([end, column]) > overlap / 2.0)
        };
        if (first + 2..self.columns.len()).any(shares_words) {
            return unclear(if overlap > 0.0 { &[TableKind::Neighbours] } else { &[] });
        }
        let are_numbers = source.is_numeric && target.is_numeric;
        // Row numbers or times come first, and overlap the ends by chance.
        let has_rival = rest[0].is_numeric
            && !rest[0].has_fractions
            && rival >= MIN_RIVAL_OVERLAP
            && rival > overlap;
        let is_shifted =
            has_rival && (source.is_rising || overlap == 0.0 && table.body().len() >= 20);
        let is_like_target =
            |column: &Profile<'_>| column.values.len() >= 20 && column.overlap(target) > 0.5;
        let are_lists = rest.len() > 2 && !table.has_header()
            || rest.len() > 1 && rest.iter().all(is_like_target);
        let is_clear = match (rest_is_numeric, are_numbers) {
            (true, _) if is_weighted || is_list && !table.has_header() && rest.len() <= 2 => true,
            _ if is_shifted => false,
            _ if table.has_header()
                && target.has_flags()
                && rest.iter().any(Profile::has_flags) =>
            {
                false
            }
            (true, true) if are_lists => return unclear(&[TableKind::Neighbours]),
            (true, true) => overlap > 0.0 || !table.has_header(),
            (true, false) => are_alike || overlap > 0.0,
            (false, _) => {
                // The first two words may be one name, as in `Ann Lee Choir`.
                let may_be_names = spaced::is_possible(table) && !source.is_numeric;
                overlap > 0.0 || is_list && are_alike && rival == 0.0 && !may_be_names
            }
        };
        if is_clear { Verdict::Edges(usual) } else { unclear(&[]) }
    }
}

/// The answer that makes these columns the ends.
pub fn answer(table: &Table<'_>, ends: [usize; 2]) -> Answer {
    Answer::Ends(ends.map(|end| table.column_name(end)))
}
