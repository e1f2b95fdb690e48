//! Deciding what a table's rows are, or what to ask.

use super::dialect::Convention;
use super::ends::{self, Verdict};
use super::headers::end_columns;
use super::interactions::EdgeNames;
use super::shape::{Likelihood, MatrixShape};
use super::spaced;
use super::times;
use super::top::Table;
use crate::error::{Fault, Parsed, fail};
use crate::hints::{Answer, Delimiter, Hints, TableKind};

pub enum Layout<'a> {
    /// With the columns of the source and the target.
    Edges([usize; 2]),
    /// Edges that have both ends in one cell.
    NamedEdges(EdgeNames),
    Vertices,
    Matrix(MatrixShape<'a>),
    Neighbours,
    /// With the likeliest ends, and the question to ask.
    Unclear([usize; 2], Fault),
}

impl<'a> Layout<'a> {
    pub fn of(table: &Table<'a>, hints: &Hints) -> Parsed<Self> {
        let layout = Self::apart_from_time(table, hints)?;
        let is_open = hints.ends.is_none()
            && matches!(hints.table, None | Some(TableKind::Edges))
            && end_columns(&table.header).is_none()
            && !matches!(layout, Self::Vertices | Self::NamedEdges(_) | Self::Neighbours);
        if !is_open {
            return Ok(layout);
        }
        Ok(match times::named(table, hints, false) {
            Some(times) if !times.is_empty() => match layout {
                Self::Edges(ends) if !ends.iter().any(|end| times.contains(end)) => layout,
                _ => {
                    let mut others = (table.index_columns()..).filter(|it| !times.contains(it));
                    Self::Edges([(); 2].map(|()| others.next().unwrap_or_default()))
                }
            },
            None if hints.time.is_none() && !matches!(layout, Self::Matrix(_)) => {
                let ends = if let Self::Edges(ends) = layout { ends } else { [0, 1] };
                times::doubt(table, ends).map_or(layout, |question| Self::Unclear(ends, question))
            }
            _ => layout,
        })
    }

    fn apart_from_time(table: &Table<'a>, hints: &Hints) -> Parsed<Self> {
        let place = table.sample[0].text;
        match (hints.table, &hints.ends) {
            (Some(TableKind::Vertices), _) => return Ok(Self::Vertices),
            (Some(TableKind::Neighbours), _) => return Ok(Self::Neighbours),
            (Some(TableKind::Matrix), _) => match MatrixShape::of(table, hints.header) {
                Some(shape) if shape.may_have_top => {
                    let doubt = "the first row's numbers may be the columns' names, or entries";
                    let question =
                        Fault::at(place, doubt).asking([true, false].map(Answer::Header));
                    return Ok(Self::Unclear([0, 1], question));
                }
                Some(shape) => return Ok(Self::Matrix(shape)),
                None => fail!(
                    place,
                    "this is no matrix: apart from their names, the rows must hold only numbers"
                ),
            },
            (_, Some([source, target])) => {
                let ends =
                    [table.find_column(source, "--ends")?, table.find_column(target, "--ends")?];
                let names = EdgeNames::of(table).filter(|names| ends == [names.column; 2]);
                return Ok(names.map_or(Self::Edges(ends), Self::NamedEdges));
            }
            (None, None) if table.convention == Convention::AdjacencyList => {
                return Ok(Self::Neighbours);
            }
            (None | Some(TableKind::Edges), None) => {}
        }
        if end_columns(&table.header).is_none()
            && let Some(names) = EdgeNames::of(table)
        {
            return Ok(Self::NamedEdges(names));
        } else if hints.delimiter.is_none_or(|it| it == Delimiter::Space) {
            spaced::refuse_if_certain(table)?;
        }
        let is_open = hints.table.is_none() && !table.is_verbatim;
        let shape = is_open.then(|| MatrixShape::of(table, hints.header)).flatten();
        let likelihood = shape.as_ref().map(|shape| shape.likelihood(table));
        let may_be_matrix = shape.as_ref().is_some_and(MatrixShape::is_worth_offering);
        if let Some(shape) = shape.filter(|_| likelihood == Some(Likelihood::Certain)) {
            return Ok(Self::Matrix(shape));
        }
        let like_matrix = "it looks like a matrix, but may be another kind of table";
        let usual =
            [0, 1].map(|end| end + table.index_columns().min(table.width().saturating_sub(2)));
        let (doubt, ends, kinds) =
            match (ends::judge(table), likelihood == Some(Likelihood::Likely)) {
                (Verdict::Edges(ends), false) => return Ok(Self::Edges(ends)),
                (Verdict::Edges(ends), true) => (like_matrix, vec![ends], Vec::new()),
                (Verdict::Vertices, _) if !is_open => return Ok(Self::Edges(usual)),
                (Verdict::Vertices, false) => return Ok(Self::Vertices),
                (Verdict::Vertices, true) => (like_matrix, Vec::new(), vec![TableKind::Vertices]),
                // The person has said that these are edges, and no other columns rival the first two.
                (Verdict::Unclear { ends, .. }, _) if !is_open && ends[0] == usual => {
                    return Ok(Self::Edges(usual));
                }
                (Verdict::Unclear { kinds, .. }, true) => (like_matrix, vec![usual], kinds),
                (Verdict::Unclear { doubt, ends, kinds }, false) => {
                    (doubt, ends, if is_open { kinds } else { Vec::new() })
                }
            };
        let mut answers: Vec<_> = ends.iter().map(|&ends| ends::answer(table, ends)).collect();
        answers.extend(kinds.into_iter().map(Answer::Table));
        match likelihood {
            Some(Likelihood::Likely) => answers.insert(0, Answer::Table(TableKind::Matrix)),
            _ if may_be_matrix => answers.push(Answer::Table(TableKind::Matrix)),
            _ => {}
        }
        let mut question = Fault::at(place, doubt).asking(answers);
        if spaced::is_possible(table) {
            question = question
                .advising(format_args!("If names have spaces in them, {}.", spaced::ADVICE));
        }
        Ok(Self::Unclear(ends.first().copied().unwrap_or(usual), question))
    }

    pub fn kind(&self) -> Option<TableKind> {
        match self {
            Self::Edges(_) | Self::NamedEdges(_) => Some(TableKind::Edges),
            Self::Vertices => Some(TableKind::Vertices),
            Self::Matrix(_) => Some(TableKind::Matrix),
            Self::Neighbours => Some(TableKind::Neighbours),
            Self::Unclear(..) => None,
        }
    }

    /// The columns that are the ends, or would be if the rows were edges.
    pub fn ends(&self) -> [usize; 2] {
        match self {
            Self::Edges(ends) | Self::Unclear(ends, _) => *ends,
            Self::NamedEdges(names) => [names.column; 2],
            _ => [0, 1],
        }
    }
}
