//! Making one row of several.

use std::collections::{BTreeMap, HashSet};

use skein_scene::lens::Elements;
use skein_scene::{Edit, Value, key, time, words};

use crate::error::{Result, quote, refuse, show};
use crate::table::{Row, Table};
use crate::{formula, timed, types};

/// How the values of merged rows become one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Combine {
    /// The first value that there is. Others that differ are dropped, with a warning.
    First,
    /// The sum of the numbers.
    Sum,
    /// Their mean.
    Mean,
    /// The least of them.
    Min,
    /// The greatest of them.
    Max,
    /// Each different value once, as text with semicolons between.
    List,
}

/// The rules for those columns that are not to have their [default](Combine::default_for).
pub type Rules = BTreeMap<String, Combine>;

impl Combine {
    /// Every rule, with its name.
    pub const ALL: [(Self, &str); 6] = [
        (Self::First, "first"),
        (Self::Sum, "sum"),
        (Self::Mean, "mean"),
        (Self::Min, "min"),
        (Self::Max, "max"),
        (Self::List, "list"),
    ];

    /// Edges' weights add up, and of all else the first is kept.
    pub fn default_for(of: Elements, column: &str) -> Self {
        if is_weight(of, column) { Self::Sum } else { Self::First }
    }
}

fn is_weight(of: Elements, column: &str) -> bool {
    of == Elements::Edges && column == key::WEIGHT
}

impl<'a> Table<'a> {
    /// The columns that a merge has a rule for. Edges always have a weight, which is 1 unless given.
    pub fn combined_columns(self) -> Vec<&'a str> {
        let mut columns = self.columns();
        columns.extend(self.columns().into_iter().filter_map(time::history_subject));
        columns.extend((self.of == Elements::Edges).then_some(key::WEIGHT));
        columns.retain(|column| !timed::holds_time(column));
        columns.sort_unstable();
        columns.dedup();
        columns
    }

    /// The edit that gives the first row of each set the values of them all, and what that drops.
    pub(crate) fn combine(self, sets: &[Vec<Row>], rules: &Rules) -> Result<(Edit, Vec<String>)> {
        let columns = self.combined_columns();
        if let Some(column) = rules.keys().find(|it| !columns.contains(&it.as_str())) {
            self.need_column(column)?;
            refuse!("{} holds times, which a merge always unites", quote(column));
        }
        let (mut edits, mut warnings) = (vec![self.unite_lives(sets)?], Vec::new());
        for column in columns {
            match rules.get(column).copied().unwrap_or(Combine::default_for(self.of, column)) {
                Combine::First => {
                    for column in [column, &time::history_name(column)] {
                        warnings.extend(self.dropped(sets, column));
                    }
                    edits.push(self.keep_first(sets, column));
                }
                rule => {
                    let cells = sets.iter().map(|set| Ok((set[0], self.fold(set, column, rule)?)));
                    edits.push(self.write(column, cells.collect::<Result<_>>()?)?);
                }
            }
        }
        Ok((Edit::Batch(edits), warnings))
    }

    /// The row of a set whose value is kept. A value and its history come from the same.
    fn first_with(self, set: &[Row], column: &str) -> Row {
        let column = time::history_subject(column).unwrap_or(column);
        let history = time::history_name(column);
        let has_value = |&row: &Row| self.get(row, column).or(self.get(row, &history)).is_some();
        set.iter().copied().find(has_value).unwrap_or(set[0])
    }

    fn keep_first(self, sets: &[Vec<Row>], column: &str) -> Edit {
        let edit = |column: &str| {
            let first = |set: &Vec<Row>| self.get(self.first_with(set, column), column).cloned();
            self.edit_of(column, sets.iter().map(|set| (set[0], first(set))))
        };
        Edit::Batch(vec![edit(column), edit(&time::history_name(column))])
    }

    /// Says which values of a column differ from the first of their set.
    fn dropped(self, sets: &[Vec<Row>], column: &str) -> Option<String> {
        let mut dropped = sets.iter().flat_map(|set| {
            let kept = self.get(self.first_with(set, column), column);
            let values = set.iter().filter_map(move |&row| Some((row, self.get(row, column)?)));
            values.filter(move |it| !kept.is_some_and(|kept| types::is_same(it.1, kept)))
        });
        let (row, first) = dropped.next()?;
        let count = words::counted(1 + dropped.count(), "other value", "other values");
        let (column, first, row) = (quote(column), show(first), self.describe(row));
        Some(format!("{column} keeps the first and drops {count}, such as {first} of {row}"))
    }

    fn fold(self, set: &[Row], column: &str, rule: Combine) -> Result<Option<Value>> {
        let unit =
            (is_weight(self.of, column) && rule != Combine::List).then_some(Value::Integer(1));
        let history = time::history_name(column);
        if let Some(&row) = set.iter().find(|&&row| self.get(row, &history).is_some()) {
            let (column, row, history) = (quote(column), self.describe(row), quote(&history));
            refuse!(
                "{column} of {row} has a history in {history}, so its rule can only be `first`"
            );
        }
        let mut values = Vec::new();
        for &row in set {
            let Some(value) = self.get(row, column).or(unit.as_ref()) else { continue };
            let number = || value.as_text().map_or(Some(value.clone()), types::number);
            values.push(match number().filter(|it| it.as_number().is_some()) {
                _ if rule == Combine::List => value.clone(),
                Some(number) => number,
                None => {
                    let (column, value, row) = (quote(column), show(value), self.describe(row));
                    refuse!("{column} cannot be combined as numbers: {row} has {value}")
                }
            });
        }
        let (count, mut seen) = (values.len(), HashSet::new());
        let combined = match rule {
            _ if count < 2 => return Ok(values.pop()),
            Combine::First => values.into_iter().next(),
            Combine::List => {
                let texts =
                    values.iter().map(Value::to_string).filter(|it| seen.insert(it.clone()));
                Some(Value::Text(Vec::from_iter(texts).join("; ").into()))
            }
            Combine::Sum => formula::sum(values),
            Combine::Mean => formula::mean(values),
            Combine::Min => formula::least(values),
            Combine::Max => formula::greatest(values),
        };
        if combined.is_none() {
            refuse!("{} of {} would be too large a number", quote(column), self.describe(set[0]));
        }
        Ok(combined)
    }
}
