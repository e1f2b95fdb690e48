//! From a formula's syntax tree to closures that evaluate it.

use std::cell::Cell;
use std::cmp::Ordering;
use std::rc::Rc;

use minijinja::machinery::ast::{self, BinOpKind, CallArg, CompareOpKind, Expr, UnaryOpKind};
use minijinja::value::ValueKind;
use skein_scene::lens::Elements;
use skein_scene::{EdgeId, Id, Kind, Value};

use super::functions;
use super::operators::{self, Operator, Outcome, compare, need_bool};
use super::quoting::Source;
use crate::error::{Error, Result, quote, refuse};
use crate::field::Field;
use crate::table::{Row, Table};

/// How deep the tree may be, which bounds the stack. Each `+` of a sum is a level.
const MAX_DEPTH: usize = 100;
/// The bytes of text that a formula may make on its way, and how many more for each row of the
/// table. Nothing else in it takes longer than its length says.
const TEXT_BUDGET: [usize; 2] = [256 << 20, 4 << 10];

/// A part of a formula, which gives each row's value.
pub type Term<'a> = Box<dyn Fn(Row) -> Outcome + 'a>;

#[derive(Clone, Copy)]
struct Compiler<'a, 's> {
    table: Table<'a>,
    source: &'s Source,
    depth: usize,
    /// What is left of the [`TEXT_BUDGET`].
    budget: &'s Rc<Cell<usize>>,
}

pub fn compile<'a>(table: Table<'a>, source: &Source) -> Result<Term<'a>> {
    let tree = minijinja::machinery::parse_expr(&source.text).map_err(|error| {
        Error::Refused(format!("the formula cannot be read: {}", error.detail().unwrap_or("?")))
    })?;
    let rows = table.document.slots()[table.of as usize];
    let budget = &Rc::new(Cell::new(TEXT_BUDGET[0] + TEXT_BUDGET[1] * rows));
    Compiler { table, source, depth: 0, budget }.term(&tree)
}

impl<'a> Compiler<'a, '_> {
    fn term(mut self, expression: &Expr<'_>) -> Result<Term<'a>> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            refuse!(
                "the formula passes the limit of {MAX_DEPTH} operations on each other's results"
            );
        }
        Ok(match expression {
            Expr::Const(it) => constant(literal(&it.value)?),
            Expr::Var(it) => self.reading(self.field(self.table, it.id)?),
            Expr::GetAttr(it) => self.reading(self.field_of_end(it)?),
            Expr::UnaryOp(it) => {
                let operand = self.term(&it.expr)?;
                match it.op {
                    UnaryOpKind::Neg => {
                        strict(operators::multiply, operand, constant(Some(Value::Integer(-1))))
                    }
                    UnaryOpKind::Not => {
                        Box::new(move |row| Ok(truth(&operand, row)?.map(|it| Value::Bool(!it))))
                    }
                }
            }
            Expr::BinOp(it) => self.metered(self.binary(it)?),
            Expr::Compare(it) => self.chain(it)?,
            Expr::IfExpr(it) => {
                let (test, then) = (self.term(&it.test_expr)?, self.term(&it.true_expr)?);
                let otherwise = it.false_expr.as_ref().map(|it| self.term(it)).transpose()?;
                Box::new(move |row| match (truth(&test, row)?, &otherwise) {
                    (Some(true), _) => then(row),
                    (Some(false), Some(otherwise)) => otherwise(row),
                    _ => Ok(None),
                })
            }
            Expr::Call(it) => self.metered(self.call(it)?),
            Expr::Test(_) => refuse!("a formula has no `is`; missing(…) tests for an empty cell"),
            _ => refuse!("a formula has lists only after `in`, and no other [ ] or {{ }}"),
        })
    }

    /// The same term, with the text that it makes taken from the budget.
    fn metered(self, term: Term<'a>) -> Term<'a> {
        let budget = self.budget.clone();
        Box::new(move |row| {
            let value = term(row)?;
            let bytes = value.as_ref().and_then(Value::as_text).map_or(0, str::len);
            budget.set(budget.get().checked_sub(bytes).ok_or("the formula makes too much text")?);
            Ok(value)
        })
    }

    fn field(self, table: Table<'_>, identifier: &str) -> Result<Field> {
        let name = self.source.name(identifier);
        match table.field(name) {
            Some(field) => Ok(field),
            None => table.need_column(name).map(|()| Field::Attribute(name.into())),
        }
    }

    /// `source.age` and its like.
    fn field_of_end(self, access: &ast::GetAttr<'_>) -> Result<Field> {
        let end = match (&access.expr, self.table.of) {
            (Expr::Var(end), Elements::Edges) if end.id == "source" => Field::Source,
            (Expr::Var(end), Elements::Edges) if end.id == "target" => Field::Target,
            _ => refuse!(
                "only an edge's `source` and `target` take a dot; a name with one goes in backticks"
            ),
        };
        Ok(end(self.field(Table::vertices(self.table.document), access.name)?.into()))
    }

    /// JSON is read as text. `null`, and a `NaN` among numbers, are missing values.
    fn reading(self, field: Field) -> Term<'a> {
        let table = self.table;
        if let Field::Source(inner) | Field::Target(inner) = &field
            && matches!(**inner, Field::InDegree | Field::OutDegree)
        {
            // Counting a hub's edges for each of them would take quadratic time.
            let (document, is_source) = (table.document, matches!(field, Field::Source(_)));
            let count = |row| Table::vertices(document).value(row, inner);
            let counts = Vec::from_iter((0..document.vertex_slots() as Row).map(count));
            return Box::new(move |row| {
                let edge = document.edge(EdgeId(row));
                Ok(counts[if is_source { edge.source } else { edge.target }.index()].clone())
            });
        }
        let is_real =
            |table: Table<'_>, field: &Field| table.kind(field.name()) == Some(Kind::Real);
        let is_real = match &field {
            Field::Source(inner) | Field::Target(inner) => {
                is_real(Table::vertices(table.document), inner)
            }
            field => is_real(table, field),
        };
        Box::new(move |row| {
            Ok(match table.value(row, &field) {
                Some(it) if (is_real || it.kind() == Kind::Json) && it.is_non_finite() => None,
                Some(Value::Json(json)) => Some(Value::Text(json)),
                value => value,
            })
        })
    }

    fn binary(self, ast::BinOp { op, left, right }: &ast::BinOp<'_>) -> Result<Term<'a>> {
        let operator: Operator = match op {
            BinOpKind::ScAnd => return Ok(logical(false, self.term(left)?, self.term(right)?)),
            BinOpKind::ScOr => return Ok(logical(true, self.term(left)?, self.term(right)?)),
            BinOpKind::In => return self.membership(left, right),
            // The parser reads `-a ** b` as a spreadsheet does and Python does not, and `a ** b ** c` too.
            BinOpKind::Pow
                if matches!(left, Expr::UnaryOp(_))
                    || matches!(left, Expr::BinOp(it) if matches!(it.op, BinOpKind::Pow)) =>
            {
                refuse!(
                    "`-a ** b` and `a ** b ** c` can be read in two ways; write -(a ** b), or pow(-a, b)"
                )
            }
            BinOpKind::Pow => operators::power,
            BinOpKind::Add => operators::add,
            BinOpKind::Sub => operators::subtract,
            BinOpKind::Mul => operators::multiply,
            BinOpKind::Div => operators::divide,
            BinOpKind::FloorDiv => operators::floor_divide,
            BinOpKind::Rem => operators::remainder,
            BinOpKind::Concat => operators::concatenate,
            BinOpKind::Eq => comparison(&CompareOpKind::Eq)?,
            BinOpKind::Ne => comparison(&CompareOpKind::Ne)?,
            BinOpKind::Lt => comparison(&CompareOpKind::Lt)?,
            BinOpKind::Lte => comparison(&CompareOpKind::Lte)?,
            BinOpKind::Gt => comparison(&CompareOpKind::Gt)?,
            BinOpKind::Gte => comparison(&CompareOpKind::Gte)?,
        };
        Ok(strict(operator, self.term(left)?, self.term(right)?))
    }

    /// `a < b <= c`. Each operand is evaluated once.
    fn chain(self, chain: &ast::Compare<'_>) -> Result<Term<'a>> {
        let first = self.term(&chain.expr)?;
        let links = chain.ops.iter().map(|it| Ok((comparison(&it.op)?, self.term(&it.expr)?)));
        let links = links.collect::<Result<Vec<_>>>()?;
        Ok(Box::new(move |row| {
            let (mut left, mut is_known) = (first(row)?, true);
            for (operator, right) in &links {
                let right = right(row)?;
                match left.zip(right.as_ref()).map(|(a, b)| operator(&a, b)).transpose()? {
                    Some(no @ Some(Value::Bool(false))) => return Ok(no),
                    outcome => is_known &= outcome.is_some(),
                }
                left = right;
            }
            Ok(is_known.then_some(Value::Bool(true)))
        }))
    }

    /// `a in [b, c]`, or one text in another.
    fn membership(self, part: &Expr<'_>, whole: &Expr<'_>) -> Result<Term<'a>> {
        let part = self.term(part)?;
        let items = match whole {
            Expr::List(list) => self.terms(&list.items)?,
            Expr::Tuple(tuple) => self.terms(&tuple.items)?,
            _ => return Ok(strict(operators::is_in, part, self.term(whole)?)),
        };
        Ok(Box::new(move |row| {
            let Some(part) = part(row)? else { return Ok(None) };
            for item in &items {
                if let Some(item) = item(row)?
                    && operators::order(&part, &item)?.is_eq()
                {
                    return Ok(Some(Value::Bool(true)));
                }
            }
            Ok(Some(Value::Bool(false)))
        }))
    }

    fn terms<'e, 't: 'e>(
        self,
        all: impl IntoIterator<Item = &'e Expr<'t>>,
    ) -> Result<Vec<Term<'a>>> {
        all.into_iter().map(|expression| self.term(expression)).collect()
    }

    fn call(self, call: &ast::Call<'_>) -> Result<Term<'a>> {
        let plain =
            call.args.iter().map(|it| if let CallArg::Pos(it) = it { Some(it) } else { None });
        let (Expr::Var(name), Some(arguments)) = (&call.expr, plain.collect::<Option<Vec<_>>>())
        else {
            refuse!("a function is called as name(a, b)");
        };
        let (name, arguments) = (self.source.name(name.id), self.terms(arguments)?);
        if let Some(function) = functions::of_row(name, arguments.len()) {
            return Ok(Box::new(move |row| {
                let values =
                    arguments.iter().map(|it| it(row)).collect::<Result<Option<Vec<_>>, _>>();
                values?.map_or(Ok(None), |values| function(&values))
            }));
        }
        Ok(match (name, arguments.len(), functions::of_column(name)) {
            ("missing", 1, _) => {
                Box::new(move |row| Ok(Some(Value::Bool(arguments[0](row)?.is_none()))))
            }
            ("coalesce", 2.., _) => {
                Box::new(move |row| arguments.iter().find_map(|it| it(row).transpose()).transpose())
            }
            (_, 1, Some(function)) => {
                let values = self.table.rows().filter_map(|row| {
                    let value = arguments[0](row).transpose()?;
                    let number = value.and_then(|it| operators::need_number(&it).map(|_| it));
                    let at_row = |cause| format!("for {}, {cause}", self.table.describe(row));
                    Some(number.map_err(|cause| Error::Refused(at_row(cause))))
                });
                constant(function(values.collect::<Result<_>>()?))
            }
            (_, count, _) => {
                let (name, all) = (quote(name), functions::NAMES);
                refuse!("no function {name} takes {count} values; the functions are {all}")
            }
        })
    }
}

fn literal(value: &minijinja::Value) -> Result<Option<Value>> {
    Ok(match (value.kind(), value.as_i64().filter(|_| value.is_integer())) {
        (ValueKind::None, _) => None,
        (ValueKind::Bool, _) => Some(Value::Bool(value.is_true())),
        (ValueKind::String, _) => value.as_str().map(Value::from),
        (_, Some(whole)) => Some(Value::Integer(whole)),
        _ => match value.to_string().parse().ok().and_then(operators::real) {
            None => refuse!("a number in the formula is too large"),
            number => number,
        },
    })
}

fn comparison(kind: &CompareOpKind) -> Result<Operator> {
    Ok(match kind {
        CompareOpKind::Eq => |a, b| compare(a, b, Ordering::is_eq),
        CompareOpKind::Ne => |a, b| compare(a, b, Ordering::is_ne),
        CompareOpKind::Lt => |a, b| compare(a, b, Ordering::is_lt),
        CompareOpKind::Lte => |a, b| compare(a, b, Ordering::is_le),
        CompareOpKind::Gt => |a, b| compare(a, b, Ordering::is_gt),
        CompareOpKind::Gte => |a, b| compare(a, b, Ordering::is_ge),
        CompareOpKind::In | CompareOpKind::NotIn => refuse!("`in` and a comparison need brackets"),
    })
}

fn constant<'a>(value: Option<Value>) -> Term<'a> {
    Box::new(move |_| Ok(value.clone()))
}

/// An operation that has no value where an operand has none.
fn strict<'a>(operator: Operator, left: Term<'a>, right: Term<'a>) -> Term<'a> {
    Box::new(move |row| left(row)?.zip(right(row)?).map_or(Ok(None), |(a, b)| operator(&a, &b)))
}

fn truth(term: &Term<'_>, row: Row) -> Result<Option<bool>, String> {
    term(row)?.as_ref().map(need_bool).transpose()
}

/// `or`, whose `decisive` value is true, or `and`. That value wins even over a missing one.
fn logical<'a>(decisive: bool, left: Term<'a>, right: Term<'a>) -> Term<'a> {
    Box::new(move |row| {
        let outcome = match truth(&left, row)? {
            left if left == Some(decisive) => left,
            left => truth(&right, row)?.filter(|&right| right == decisive || left.is_some()),
        };
        Ok(outcome.map(Value::Bool))
    })
}
