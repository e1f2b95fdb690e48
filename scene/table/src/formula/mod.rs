//! Formulas over a row's fields, written as Python writes expressions.
//!
//! `minijinja` parses them. Its own evaluator is made for templates, where `"5" > 3` is true and a
//! missing value is empty, so the tree is evaluated here by a table's rules: types do not mix, and
//! what is made from a missing value is missing. A formula has no loops, and so always ends.

mod functions;
mod operators;
mod quoting;
mod terms;

use skein_scene::Value;

pub(crate) use self::functions::{greatest, least, mean, sum};
pub use self::quoting::{spell_name, split_name};
use self::terms::Term;
use crate::error::{Error, Result, refuse, show};
use crate::table::{Row, Table};

/// A formula whose names have been found in a table.
pub struct Formula<'a> {
    table: Table<'a>,
    term: Term<'a>,
}

impl<'a> Formula<'a> {
    /// Reads a formula, and works out the sums and the like that it takes over whole columns.
    pub fn parse(table: Table<'a>, text: &str) -> Result<Self> {
        Ok(Self { table, term: terms::compile(table, &quoting::Source::of(text)?)? })
    }

    /// Its value for one row.
    pub fn value(&self, row: Row) -> Result<Option<Value>> {
        let at_row = |cause| Error::Refused(format!("for {}, {cause}", self.table.describe(row)));
        (self.term)(row).map_err(at_row)
    }

    /// The rows for which it is true.
    pub fn select(&self) -> Result<Vec<Row>> {
        let mut rows = Vec::new();
        for row in self.table.rows() {
            match self.value(row)? {
                Some(Value::Bool(true)) => rows.push(row),
                Some(Value::Bool(false)) | None => {}
                Some(other) => {
                    let (row, other) = (self.table.describe(row), show(&other));
                    refuse!("for {row} it gives {other}, where true or false is needed");
                }
            }
        }
        Ok(rows)
    }
}
