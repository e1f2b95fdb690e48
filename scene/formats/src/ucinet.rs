//! UCINET's DL: a header that gives sizes, a layout and labels, then matrices or lists after `data:`.

use std::borrow::Cow;

use hashbrown::{HashMap, HashSet};
use skein_scene::{Value, VertexId, key};

use crate::error::{Fault, Parsed, fail, quote};
use crate::input::Input;
use crate::modes::Modes;
use crate::scan::{self, Scanner};
use crate::sink::Sink;
use crate::{limits, values};

/// The bytes that a tie or a label takes until the graph is made.
const ITEM_COST: u64 = 160;
/// The places of rows, columns and matrices in the lists that have something for each.
const ROWS: usize = 0;
const COLUMNS: usize = 1;
const LEVELS: usize = 2;

#[derive(Clone, Copy, Default, PartialEq)]
enum Layout {
    #[default]
    Full,
    UpperHalf,
    LowerHalf,
    EdgeList,
    NodeList,
}

#[derive(Default)]
struct Header<'a> {
    counts: [Option<u64>; 3],
    labels: [Vec<&'a str>; 3],
    /// Whether the data name their rows, and their columns.
    embedded: [bool; 2],
    layout: Layout,
    lacks_diagonal: bool,
    is_two_mode: bool,
}

struct Tie {
    ends: [usize; 2],
    level: usize,
    weight: Option<Value>,
}

struct Reader<'a, 's> {
    header: Header<'a>,
    /// The place of each label so far, for rows and for columns.
    places: [HashMap<&'a str, usize>; 2],
    ties: Vec<Tie>,
    sink: &'s mut Sink,
}

pub fn detect(start: &str) -> bool {
    let mut scanner = Scanner::new(start, &[]);
    let mut next =
        || word(&mut scanner, ":=").ok().flatten().unwrap_or_default().to_ascii_lowercase();
    next() == "dl" && ["n", "nr", "nc", "nm", "format"].contains(&next().as_str())
}

pub fn read(&Input { text, hints, .. }: &Input<'_>, sink: &mut Sink) -> Parsed {
    limits::check_lines(text)?;
    let mut scanner = Scanner::new(text, &[]);
    let header = Header::parse(&mut scanner, sink)?;
    let places = [ROWS, COLUMNS].map(|axis| header.labels[axis].iter().copied().zip(0..).collect());
    let mut reader = Reader { header, places, ties: Vec::new(), sink };
    match reader.header.layout {
        Layout::EdgeList | Layout::NodeList => reader.lists(scanner.rest)?,
        _ => reader.matrices(scanner)?,
    }
    reader.finish(hints.directed)
}

/// The next word, which commas and any of `separators` end as spaces do.
fn word<'a>(scanner: &mut Scanner<'a>, separators: &str) -> Parsed<Option<&'a str>> {
    let separates = |c: char| c.is_whitespace() || c == ',' || separators.contains(c);
    scanner.take_while(separates);
    match scanner.peek() {
        None => Ok(None),
        Some('"') => scanner.quoted().map(Some),
        Some(_) => Ok(Some(scanner.take_while(|c| !separates(c)))),
    }
}

/// Whether the text goes on with a keyword of the header, rather than with one more label.
fn is_keyword(rest: &str) -> bool {
    let rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == ',');
    let start = &rest[..rest.floor_char_boundary(40)];
    let words: Vec<_> = start
        .split([':', '=', '\n'])
        .next()
        .unwrap_or_default()
        .split_whitespace()
        .map(str::to_ascii_lowercase)
        .collect();
    let is_marked = start.lines().next().is_some_and(|line| line.contains([':', '=']));
    match words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["data" | "format" | "labels" | "diagonal"] => is_marked,
        ["labels", "embedded", ..]
        | ["row" | "col" | "column" | "matrix" | "level", "labels", ..] => true,
        _ => false,
    }
}

impl<'a> Header<'a> {
    /// Reads up to and including `data:`.
    fn parse(scanner: &mut Scanner<'a>, sink: &mut Sink) -> Parsed<Self> {
        let (mut header, mut axis) = (Self::default(), None);
        loop {
            let Some(keyword) = word(scanner, ":=")? else {
                return Err(scanner.unexpected("`data:`"));
            };
            let mut value =
                || word(scanner, ":=").map(|word| word.unwrap_or(&keyword[keyword.len()..]));
            match keyword.to_ascii_lowercase().as_str() {
                "dl" => {}
                "data" => break,
                "n" => header.counts[..2].fill(Some(values::expect_count(value()?, "N")?)),
                "nr" => {
                    (header.counts[ROWS], header.is_two_mode) =
                        (Some(values::expect_count(value()?, "NR")?), true)
                }
                "nc" => header.counts[COLUMNS] = Some(values::expect_count(value()?, "NC")?),
                "nm" => header.counts[LEVELS] = Some(values::expect_count(value()?, "NM")?),
                "format" => header.set_layout(value()?)?,
                "diagonal" => header.lacks_diagonal = scan::begins(value()?, "a"),
                "row" => axis = Some(ROWS),
                "col" | "column" => axis = Some(COLUMNS),
                "matrix" | "level" => axis = Some(LEVELS),
                "labels" | "label" => header.read_labels(axis.take(), scanner, sink)?,
                _ => fail!(keyword, "{} is no keyword of DL's header", quote(keyword)),
            }
        }
        scanner.eat(":");
        let [Some(rows), Some(columns), _] = header.counts else {
            return Err(Fault::new("the header must give N, or NR and NC"));
        };
        sink.check_capacity(
            if header.is_two_mode { rows.saturating_add(columns) } else { rows.max(columns) },
            0,
        )?;
        for axis in [ROWS, COLUMNS] {
            if header.labels[axis].len() > header.count(axis) {
                fail!(
                    header.labels[axis][0],
                    "there are {} labels for {} vertices; put a label that has a space in it in quotes",
                    header.labels[axis].len(),
                    header.count(axis)
                );
            }
        }
        // Some programs give NR and NC for a square matrix of one mode.
        header.is_two_mode &= rows != columns
            || header.labels[ROWS].is_empty()
            || header.labels[ROWS] != header.labels[COLUMNS];
        if !header.is_two_mode && header.labels[ROWS].is_empty() {
            header.labels.swap(ROWS, COLUMNS);
        }
        Ok(header)
    }

    fn count(&self, axis: usize) -> usize {
        self.counts[axis].unwrap_or(1) as usize
    }

    fn set_layout(&mut self, name: &str) -> Parsed {
        self.layout = match name.to_ascii_lowercase().as_str() {
            "fullmatrix" | "fm" => Layout::Full,
            "upperhalf" | "uh" => Layout::UpperHalf,
            "lowerhalf" | "lh" => Layout::LowerHalf,
            "edgelist" | "edgelist1" | "edgelist2" | "el1" | "el2" => Layout::EdgeList,
            "nodelist" | "nodelist1" | "nodelist2" | "nl1" | "nl2" => Layout::NodeList,
            _ => fail!(
                name,
                "Skein does not read the DL format {}; save it as a full matrix or an edge list",
                quote(name)
            ),
        };
        self.is_two_mode |= name.ends_with('2');
        Ok(())
    }

    /// Reads what follows `labels`: the word `embedded`, or the labels of an `axis`, by default the rows.
    fn read_labels(
        &mut self,
        axis: Option<usize>,
        scanner: &mut Scanner<'a>,
        sink: &mut Sink,
    ) -> Parsed {
        let mut ahead = *scanner;
        if word(&mut ahead, ":=")?.is_some_and(|word| word.eq_ignore_ascii_case("embedded")) {
            *scanner = ahead;
            for side in [ROWS, COLUMNS] {
                self.embedded[side] |= axis.is_none_or(|axis| axis == side);
            }
            return Ok(());
        }
        scanner.eat(":");
        let mut labels = Vec::new();
        while scanner.peek().is_some() && !is_keyword(scanner.rest) {
            sink.charge(ITEM_COST)?;
            labels.extend(word(scanner, "")?);
        }
        self.labels[axis.unwrap_or(ROWS)] = labels;
        Ok(())
    }
}

impl<'a> Reader<'a, '_> {
    /// The row or the column that a word stands for: a label where they are embedded, and else a number.
    fn place(&mut self, word: &'a str, axis: usize) -> Parsed<usize> {
        let count = self.header.count(axis);
        let side = if self.header.is_two_mode { axis } else { ROWS };
        if !self.header.embedded[axis] {
            return match values::expect_count(word, "a vertex's number")? as usize {
                number if (1..=count).contains(&number) => Ok(number - 1),
                number => fail!(word, "there is no vertex {number}: they run from 1 to {count}"),
            };
        } else if let Some(&place) = self.places[side].get(word) {
            return Ok(place);
        }
        let labels = &mut self.header.labels[side];
        if labels.len() == count {
            fail!(
                word,
                "{} is one more label than the {count} that the header promises",
                quote(word)
            );
        }
        self.places[side].insert(word, labels.len());
        labels.push(word);
        Ok(labels.len() - 1)
    }

    fn tie(&mut self, ends: [usize; 2], level: usize, weight: Option<&str>) -> Parsed {
        let weight = match weight.map(|word| (word, values::number(word))) {
            None => None,
            Some((_, Some(number))) if number.as_number() != Some(0.0) => Some(number),
            Some(("." | "NA" | "na", _) | (_, Some(_))) => return Ok(()),
            Some((word, None)) => fail!(word, "{} is not a number", quote(word)),
        };
        self.sink.charge(ITEM_COST)?;
        self.ties.push(Tie { ends, level, weight });
        Ok(())
    }

    /// A line with only `!` or `|` ends one matrix's list and begins the next.
    fn lists(&mut self, data: &'a str) -> Parsed {
        let mut level = 0;
        for line in data.lines().map(str::trim).filter(|line| !line.is_empty()) {
            if matches!(line, "!" | "|") {
                level += 1;
                continue;
            }
            let mut scanner = Scanner::new(line, &[]);
            let Some(source) = word(&mut scanner, "")? else { continue };
            let source = self.place(source, ROWS)?;
            while let Some(target) = word(&mut scanner, "")? {
                let ends = [source, self.place(target, COLUMNS)?];
                if self.header.layout == Layout::NodeList {
                    self.tie(ends, level, None)?;
                    continue;
                }
                self.tie(ends, level, word(&mut scanner, "")?)?;
                if let Some(more) = word(&mut scanner, "")? {
                    fail!(more, "a line of an edge list is `from to [weight]`");
                }
            }
        }
        Ok(())
    }

    /// Rows may run over several lines, so only the count of the numbers tells where one ends.
    fn matrices(&mut self, mut scanner: Scanner<'a>) -> Parsed {
        let [rows, columns, levels] = [ROWS, COLUMNS, LEVELS].map(|axis| self.header.count(axis));
        let cut_short = |rest| {
            Fault::at(
                rest,
                format_args!(
                    "the data end before the {levels} × {rows} × {columns} cells that the header promises"
                ),
            )
        };
        let mut next = || word(&mut scanner, "")?.ok_or_else(|| cut_short(scanner.rest));
        let gap = usize::from(self.header.lacks_diagonal);
        for level in 0..levels {
            self.sink.charge(ITEM_COST + (rows + columns) as u64)?;
            let mut order: Vec<_> = (0..columns).collect();
            if self.header.embedded[COLUMNS] {
                for place in &mut order {
                    *place = self.place(next()?, COLUMNS)?;
                }
            }
            for row in 0..rows {
                let source =
                    if self.header.embedded[ROWS] { self.place(next()?, ROWS)? } else { row };
                let stored = match self.header.layout {
                    Layout::UpperHalf => row + gap..columns,
                    Layout::LowerHalf => 0..(row + 1 - gap).min(columns),
                    _ => 0..columns,
                };
                for column in stored.filter(|&column| gap == 0 || column != row) {
                    self.tie([source, order[column]], level, Some(next()?))?;
                }
            }
        }
        let Ok(more) = next() else { return Ok(()) };
        fail!(
            more,
            "the data go on after the {levels} × {rows} × {columns} cells that the header promises"
        )
    }

    /// The ids of the rows or the columns: their labels if those tell them apart, and else their numbers.
    fn names(&self, axis: usize) -> (Vec<Cow<'a, str>>, bool) {
        let (labels, count) = (&self.header.labels[axis], self.header.count(axis));
        let number = |place: usize| Cow::from((place + 1).to_string());
        let names: Vec<_> = (0..count)
            .map(|place| {
                labels.get(place).map_or_else(|| number(place), |label| values::composed(label))
            })
            .collect();
        let are_distinct = names.iter().collect::<HashSet<_>>().len() == count;
        if are_distinct { (names, false) } else { ((0..count).map(number).collect(), true) }
    }

    /// A symmetric matrix is undirected. A list is directed, as it is to UCINET.
    fn finish(self, directed: Option<bool>) -> Parsed {
        let header = &self.header;
        let [(rows, rows_need_labels), (columns, columns_need_labels)] =
            [ROWS, if header.is_two_mode { COLUMNS } else { ROWS }].map(|axis| self.names(axis));
        let [rows, columns] =
            [&rows, &columns].map(|names| names.iter().map(|name| &**name).collect::<Vec<_>>());
        let sink = self.sink;
        let vertices: [Vec<VertexId>; 2] = if header.is_two_mode {
            Modes::of_matrix(&rows, &columns, sink)?
        } else {
            let all: Vec<_> = rows.iter().map(|name| sink.vertex(name)).collect::<Parsed<_>>()?;
            [all.clone(), all]
        };
        for (axis, needs_labels) in
            [(ROWS, rows_need_labels), (COLUMNS, columns_need_labels && header.is_two_mode)]
        {
            for (&id, &label) in
                vertices[axis].iter().zip(&header.labels[axis]).filter(|_| needs_labels)
            {
                sink.vertex_value(id, key::LABEL, label.into())?;
            }
        }

        let is_matrix = !matches!(header.layout, Layout::EdgeList | Layout::NodeList);
        let weights: HashMap<_, _> =
            self.ties.iter().map(|tie| ((tie.ends, tie.level), &tie.weight)).collect();
        let is_mirrored = |&Tie { ends: [from, to], level, ref weight }: &Tie| {
            !header.is_two_mode && weights.get(&([to, from], level)) == Some(&weight)
        };
        let is_half = matches!(header.layout, Layout::UpperHalf | Layout::LowerHalf);
        let is_symmetric =
            is_half || header.is_two_mode || is_matrix && self.ties.iter().all(is_mirrored);
        let directed = directed.unwrap_or(!is_symmetric);
        sink.set_directed(directed);
        let has_levels = header.count(LEVELS) > 1 || self.ties.iter().any(|tie| tie.level > 0);
        for tie in self
            .ties
            .iter()
            .filter(|tie| directed || tie.ends[0] <= tie.ends[1] || !is_mirrored(tie))
        {
            let id =
                sink.edge(vertices[ROWS][tie.ends[0]], vertices[COLUMNS][tie.ends[1]], directed)?;
            if let Some(weight) = &tie.weight {
                sink.edge_value(id, key::WEIGHT, weight.clone())?;
            }
            if has_levels {
                let name = header.labels[LEVELS]
                    .get(tie.level)
                    .map_or_else(|| (tie.level + 1).to_string(), |&name| name.into());
                sink.edge_value(id, "relation", name.as_str().into())?;
            }
        }
        Ok(())
    }
}
