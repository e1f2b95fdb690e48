//! The values that a rule goes by.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::sync::Arc;

use hashbrown::HashMap;
use skein_scene::lens::{self, Elements, Keep, Palette};
use skein_scene::time::{Timeline, history_name};
use skein_scene::{Attributes, Document, Id, Value, VertexId};

/// One value for each slot of the vertices, or of the edges.
#[derive(Debug)]
pub struct Measure<'a> {
    cells: Vec<Option<Cell<'a>>>,
    /// Its values of other times count toward its range and its ranks, so that a colour or a size
    /// means the same while the window moves.
    past: Option<(Arc<Timeline>, Elements, Box<str>)>,
}

/// A value that is cheap to copy and to hash.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Cell<'a> {
    Integer(i64),
    /// The number's bits.
    Real(u64),
    Text(&'a str),
}

/// The elements that have one value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Category {
    /// The value, as a table would show it.
    pub name: String,
    /// How many they are.
    pub count: usize,
}

/// What kind of values a [`Measure`] has.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Summary {
    /// The least and the greatest number, if there are numbers.
    pub range: Option<[f64; 2]>,
    /// Whether all numbers are whole.
    pub is_whole: bool,
    /// The commonest values, from the commonest down.
    pub categories: Vec<Category>,
    /// How many different values there are.
    pub distinct: usize,
}

impl<'a> Cell<'a> {
    fn of(value: &'a Value) -> Self {
        match value {
            Value::Bool(flag) => Self::Text(if *flag { "true" } else { "false" }),
            Value::Integer(number) => Self::Integer(*number),
            Value::Real(number) => Self::Real(number.to_bits()),
            Value::Text(text) | Value::Json(text) => Self::Text(text),
        }
    }

    fn number(self) -> Option<f64> {
        match self {
            Self::Integer(number) => Some(number as f64),
            Self::Real(bits) => Some(f64::from_bits(bits)),
            Self::Text(_) => None,
        }
    }

    fn text(self) -> Cow<'a, str> {
        match self {
            Self::Integer(number) => number.to_string().into(),
            Self::Real(bits) => Value::Real(f64::from_bits(bits)).to_string().into(),
            Self::Text(text) => text.into(),
        }
    }
}

impl<'a> Measure<'a> {
    /// What every vertex has, unless an attribute has taken the name. Components count from 0 for
    /// the largest. Both go by the edges that live in the time window.
    pub const BUILT_IN: [&'static str; 2] = ["degree", "component"];

    /// Whether a name is that of a built-in measure, and of no attribute.
    pub fn is_built_in(document: &Document, name: &str) -> bool {
        Self::BUILT_IN.contains(&name) && document.vertex_attributes().column(name).is_none()
    }

    /// The attribute of this `name`, or what is built in, or `None` if there is neither.
    pub fn of(document: &'a Document, elements: Elements, name: &str) -> Option<Self> {
        let changes = match elements {
            Elements::Vertices => {
                document.vertex_attributes().column(&history_name(name)).is_some()
            }
            Elements::Edges => document.edge_attributes().column(&history_name(name)).is_some(),
        };
        let timeline = changes.then(|| document.timeline()).flatten();
        let past = timeline.map(|timeline| (timeline, elements, name.into()));
        let slots = document.slots()[elements as usize];
        let cells = Self::cells(document, elements, name);
        Some(Self { cells: cells.or_else(|| past.as_ref().map(|_| vec![None; slots]))?, past })
    }

    fn cells(document: &'a Document, of: Elements, name: &str) -> Option<Vec<Option<Cell<'a>>>> {
        if of == Elements::Edges {
            return Self::column(document.edge_attributes(), name, document.edge_slots());
        }
        let (attributes, slots) = (document.vertex_attributes(), document.vertex_slots());
        let each = |cell: &dyn Fn(VertexId) -> Cell<'a>| {
            let mut cells = vec![None; slots];
            document.vertices().for_each(|id| cells[id.index()] = Some(cell(id)));
            Some(cells)
        };
        match (name, attributes.column(name)) {
            (lens::ID, _) => each(&|id| Cell::Text(document.name(id))),
            ("degree", None) if document.lens().window.is_none() => {
                each(&|id| Cell::Integer(document.degree(id) as i64))
            }
            ("degree", None) => {
                let mut degrees = vec![0; slots];
                let ends = document.living_edges().flat_map(|(_, edge)| [edge.source, edge.target]);
                ends.for_each(|end| degrees[end.index()] += 1);
                each(&|id| Cell::Integer(degrees[id.index()]))
            }
            ("component", None) => {
                let living = document.living();
                let (components, mut cells) = (components(&living), vec![None; slots]);
                living.vertices().for_each(|id| {
                    cells[id.index()] = Some(Cell::Integer(components[id.index()].into()))
                });
                Some(cells)
            }
            _ => Self::column(attributes, name, slots),
        }
    }

    fn column<I: Id>(
        attributes: &'a Attributes<I>,
        name: &str,
        slots: usize,
    ) -> Option<Vec<Option<Cell<'a>>>> {
        let column = attributes.column(name)?;
        let mut cells = vec![None; slots];
        column.iter().for_each(|(id, value)| cells[id.index()] = Some(Cell::of(value)));
        Some(cells)
    }

    /// The values that it has at any time, if they change.
    fn past(&self) -> Vec<Cell<'_>> {
        match &self.past {
            Some((all, Elements::Vertices, name)) => {
                all.vertices.values(name).map(Cell::of).collect()
            }
            Some((all, Elements::Edges, name)) => all.edges.values(name).map(Cell::of).collect(),
            None => Vec::new(),
        }
    }

    /// Each slot's number.
    pub fn numbers(&self) -> impl Iterator<Item = Option<f64>> {
        self.cells.iter().map(|cell| cell.and_then(Cell::number))
    }

    /// The same, with only the values of the slots that `keeps` holds for, and none of other times.
    pub fn narrowed(mut self, keeps: impl Fn(u32) -> bool) -> Self {
        (0..).zip(&mut self.cells).for_each(|(slot, cell)| *cell = cell.filter(|_| keeps(slot)));
        Self { past: None, ..self }
    }

    /// The least and the greatest number.
    pub fn range(&self) -> Option<[f64; 2]> {
        let widen = |[least, most]: [f64; 2], number: f64| [least.min(number), most.max(number)];
        let numbers =
            self.numbers().flatten().chain(self.past().into_iter().filter_map(Cell::number));
        let range = numbers.fold([f64::INFINITY, f64::NEG_INFINITY], widen);
        (range[0] <= range[1]).then_some(range)
    }

    /// Its range, and at `most` so many of its categories.
    pub fn summary(&self, most: usize) -> Summary {
        self.ranked(most).0
    }

    /// Its summary, and for each slot its category's rank by size. Of two that are as large, the
    /// one that comes first in the graph is first.
    pub fn ranked(&self, most: usize) -> (Summary, Vec<Option<u32>>) {
        let (mut places, mut found) = (HashMap::new(), Vec::new());
        // Each value is counted in the past, and now.
        let mut place_of = |cell, when: usize| {
            let place = *places.entry(cell).or_insert(found.len() as u32);
            if place as usize == found.len() {
                found.push(([0_usize; 2], place, cell));
            }
            found[place as usize].0[when] += 1;
            place
        };
        self.past().into_iter().for_each(|cell| _ = place_of(cell, 0));
        let mut slots = Vec::from_iter(self.cells.iter().map(|it| it.map(|it| place_of(it, 1))));
        found.sort_by_key(|&([past, now], ..)| Reverse((past, if past == 0 { now } else { 0 })));
        let mut ranks = vec![0; found.len()];
        (0..).zip(&found).for_each(|(rank, &(_, place, _))| ranks[place as usize] = rank);
        slots.iter_mut().flatten().for_each(|place| *place = ranks[*place as usize]);

        let category = |&([_, count], _, cell): &([_; 2], _, Cell<'_>)| Category {
            name: cell.text().into(),
            count,
        };
        let summary = Summary {
            range: self.range(),
            is_whole: found.iter().filter_map(|it| it.2.number()).all(|it| it.fract() == 0.0),
            categories: found.iter().take(most).map(category).collect(),
            distinct: found.len(),
        };
        (summary, slots)
    }

    /// Whether each slot passes.
    pub fn passes(&self, keep: &Keep) -> Vec<bool> {
        let (names, if_named) = match keep {
            Keep::Only(names) => (names, true),
            Keep::Except(names) => (names, false),
            Keep::OnlyVertices(listed) | Keep::ExceptVertices(listed) => {
                return passes_listed(
                    self.cells.len(),
                    listed,
                    matches!(keep, Keep::OnlyVertices(_)),
                );
            }
            &Keep::Between([least, most]) => {
                let range = least.unwrap_or(f64::MIN)..=most.unwrap_or(f64::MAX);
                return self.numbers().map(|it| it.is_some_and(|it| range.contains(&it))).collect();
            }
        };
        // Reading the few names is cheaper than spelling the many numbers.
        let mut named = hashbrown::HashSet::new();
        for name in names {
            named.insert(Cell::Text(name));
            named.extend(name.parse().map(Cell::Integer));
            named.extend(name.parse().map(|real: f64| Cell::Real(real.to_bits())));
        }
        self.cells
            .iter()
            .map(|cell| cell.is_some_and(|it| named.contains(&it)) == if_named)
            .collect()
    }
}

/// For each slot of the vertices, its component's rank by size.
fn components(document: &Document) -> Vec<u32> {
    let root_of = document.component_roots();
    let mut sizes = vec![0_u32; root_of.len()];
    for slot in document.vertices().map(Id::index) {
        sizes[root_of[slot]] += 1;
    }
    let mut roots: Vec<_> = (0..sizes.len()).filter(|&slot| sizes[slot] > 0).collect();
    roots.sort_by_key(|&root| Reverse(sizes[root]));
    (0..).zip(roots).for_each(|(rank, root)| sizes[root] = rank);
    root_of.into_iter().map(|root| sizes[root]).collect()
}

fn passes_listed(slots: usize, listed: &[VertexId], if_listed: bool) -> Vec<bool> {
    let mut passes = vec![!if_listed; slots];
    for id in listed.iter().filter(|id| id.index() < slots) {
        passes[id.index()] = if_listed;
    }
    passes
}

impl Summary {
    /// The colours that suit the measure of this `name`.
    pub fn palette(&self, name: &str) -> Palette {
        if self.is_categorical(name) { Palette::Distinct } else { Palette::Viridis }
    }

    /// Whether the values name kinds of things, and are no amounts. Small whole numbers that are
    /// much repeated are taken for names, unless the measure's own `name` says that they count.
    pub fn is_categorical(&self, name: &str) -> bool {
        let name = name.to_lowercase();
        let has = |words: &[&str]| words.iter().any(|word| name.contains(word));
        self.range.is_none()
            || self.is_whole
                && !has(&["degree", "weight", "count", "size", "between", "rank", "core"])
                && (self.distinct <= 12
                    || has(&["communit", "component", "class", "cluster", "group"]))
    }
}
