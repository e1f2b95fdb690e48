//! Columns of times: those that are named, Gephi's, and those that might be.

use hashbrown::HashSet;
use skein_scene::time::{self, Clock, DateOrder, Groups, History, Interval, Life, Zone};
use skein_scene::{Value, key, words};

use super::columns::{Column, is_missing};
use super::headers::{is_nameless_third, plain_name};
use super::top::Table;
use crate::error::{Fault, Parsed, quote};
use crate::hints::{Answer, Hints};
use crate::sink::Sink;
use crate::values;

/// Seconds since 1970, from 1979 to 2100.
const UNIX_TIMES: std::ops::Range<f64> = 3e8..4.1e9;
/// So many rows show that a pattern is no chance.
const TELLING: usize = 20;
/// SocioPatterns' sensors report each contact of the last so many seconds.
const CONTACT: f64 = 20.0;

/// An attribute's name, and each element's value of it.
pub type TimedColumn = (String, Vec<(u32, Value)>);

/// The columns that the hints name, if this table has them all. A vertex table that is beside an
/// edge table has them only by name.
pub fn named(table: &Table<'_>, hints: &Hints, is_beside: bool) -> Option<Vec<usize>> {
    let find = |name: &String| {
        let is_meant = !is_beside || !values::is_digits(name);
        table.find_column(name, "").ok().filter(|_| is_meant)
    };
    hints.time.as_ref()?.0.iter().map(find).collect()
}

fn numbers(table: &Table<'_>, column: usize) -> Option<Vec<f64>> {
    let cells = table.body().iter().filter_map(|row| row.cells.get(column));
    let numbers: Vec<_> = cells.map(|cell| values::real(cell)).collect::<Option<_>>()?;
    (!numbers.is_empty()).then_some(numbers)
}

fn are_unix_times(table: &Table<'_>, column: usize) -> bool {
    let is_time =
        |number: &f64| UNIX_TIMES.contains(number) || UNIX_TIMES.contains(&(number / 1e3));
    numbers(table, column).is_some_and(|numbers| numbers.iter().all(is_time))
}

/// Whether a column never falls, and often rises.
fn rises(table: &Table<'_>, column: usize) -> bool {
    numbers(table, column)
        .is_some_and(|it| it.is_sorted() && it.chunk_by(f64::eq).count() >= TELLING)
}

/// Whether rows whose `ends` are in these columns come back to a pair, as events do.
fn recurs(table: &Table<'_>, ends: [usize; 2]) -> bool {
    let mut seen = HashSet::new();
    !table.body().iter().all(|row| seen.insert(ends.map(|end| row.cells.get(end))))
}

/// The question to ask if the column that would be an edge's weight, or its source, may be its time.
pub fn doubt(table: &Table<'_>, ends: [usize; 2]) -> Option<Fault> {
    let is_nameless =
        |column| table.name(column).is_empty() || is_nameless_third(table.name(column));
    let is_time = |column: usize, others: [usize; 2]| {
        let stands_out = are_unix_times(table, column) && !are_unix_times(table, others[1]);
        is_nameless(column) && (stands_out || rises(table, column) && recurs(table, others))
    };
    let distinct = |column| {
        let cells = table.body().iter().filter_map(|row| row.cells.get(column));
        cells.collect::<HashSet<_>>()
    };
    let (column, other) = match ends {
        _ if ends != [0, 1] || table.width() < 3 => return None,
        _ if is_time(2, [0, 1]) => (2, "its weight"),
        _ if is_time(0, [1, 2]) && distinct(0).is_disjoint(&distinct(1)) => {
            let ends = [1, 2].map(distinct);
            (!ends[0].is_disjoint(&ends[1])).then_some((0, "its source"))?
        }
        _ => return None,
    };
    let cause = format_args!("column {} may be each edge's time, or {other}", column + 1);
    let answers = [Some(table.column_name(column)), None].map(Answer::Time);
    Some(Fault::at(table.body().first()?.text, cause).asking(answers))
}

/// The lives and the histories in the columns of so many `rows`. A column that is no more than that is emptied.
pub fn take(
    table: &Table<'_>,
    columns: &mut [Column<'_>],
    (named, rows): (Option<Vec<usize>>, usize),
    sink: &mut Sink,
) -> Parsed<Vec<TimedColumn>> {
    let mut timed = Vec::new();
    let own = named.clone().or_else(|| Some(vec![columns.iter().position(is_gephi_s)?]));
    let own = Vec::from_iter(own.into_iter().flatten().filter(|&it| it < columns.len()));
    if !own.is_empty() {
        match lives(table, columns, &own, sink) {
            Ok(lives) => {
                if let (Some([column]), timeless @ 1..) =
                    (named.as_deref(), rows.saturating_sub(lives.len()))
                {
                    let (rows, name) =
                        (words::counted(timeless, "row", "rows"), table.column_name(*column).title);
                    sink.warn(Fault::new(format_args!(
                        "{} has no time for {rows}, which will be there at all times",
                        quote(&name)
                    )));
                }
                let is_spent = |it: &usize| {
                    table.name(*it).is_empty() || plain_name(table.name(*it)) == key::TIMESET
                };
                own.into_iter().filter(is_spent).for_each(|it| columns[it].cells.clear());
                timed.push((key::TIMESET.to_owned(), lives));
            }
            Err(fault) if named.is_some() => return Err(fault),
            Err(fault) => {
                sink.warn(fault.advising("The rows are read without their times."));
                if columns[own[0]].name == key::TIMESET {
                    columns[own[0]].name += " as text";
                }
            }
        }
    } else if let Some(column) = (3..table.width()).find(|&it| are_unix_times(table, it))
        && named.is_none()
        && table.name(column).is_empty()
    {
        let number = column + 1;
        let cause =
            format_args!("column {number} may be each row's time; --time-column {number} says so");
        sink.warn(Fault::at(table.sample[0].text, cause));
    }
    for column in columns.iter_mut().filter(|column| has_histories(column)) {
        let read = |(element, cell): &(u32, std::borrow::Cow<'_, str>)| {
            let history = History::of(&Value::from(&**cell)).map_err(|it| Fault::at(cell, it))?;
            Ok((*element, history))
        };
        match column.cells.iter().map(read).collect::<Parsed<Vec<_>>>() {
            Ok(mut histories) => {
                histories.retain(|(_, history)| !history.spells().is_empty());
                let last =
                    |it: &(u32, History)| Some((it.0, it.1.during(Interval::ALWAYS)?.clone()));
                timed.push((column.name.clone(), histories.iter().filter_map(last).collect()));
                let spelt =
                    histories.iter().map(|(element, history)| (*element, history.to_value()));
                timed.push((time::history_name(&column.name), spelt.collect()));
                column.cells.clear();
            }
            Err(fault) => sink.warn(fault.advising("Its column stays text.")),
        }
    }
    Ok(timed)
}

fn is_bracketed(column: &Column<'_>) -> bool {
    let is_set = |cell: &str| cell.starts_with("<[") || cell.starts_with("<(");
    column.cells.iter().any(|(_, cell)| is_set(cell))
        && column.cells.iter().all(|(_, cell)| is_set(cell) || cell == "<empty>")
}

fn is_gephi_s(column: &Column<'_>) -> bool {
    let name = plain_name(&column.name);
    let words = ["interval", "timestamp"];
    let is_named = name == key::TIMESET
        || name == "timeinterval"
        || words.contains(&name.trim_end_matches('s'));
    !column.cells.is_empty()
        && (is_named || words.iter().any(|it| name.contains(it)) && is_bracketed(column))
}

fn has_histories(column: &Column<'_>) -> bool {
    is_bracketed(column) && time::history_subject(&column.name).is_none() && !is_gephi_s(column)
}

/// The life of each element that has one in these columns.
fn lives(
    table: &Table<'_>,
    columns: &[Column<'_>],
    own: &[usize],
    sink: &mut Sink,
) -> Parsed<Vec<(u32, Value)>> {
    let cells = |column: usize| columns[column].cells.iter().filter(|(_, cell)| !is_missing(cell));
    let mut rows: Vec<(u32, [Option<&str>; 2])> = Vec::new();
    for (end, &column) in own.iter().enumerate() {
        let only = |cell| if end == 0 { [Some(cell), None] } else { [None, Some(cell)] };
        rows.extend(cells(column).map(|(element, cell)| (*element, only(&**cell))));
    }
    rows.sort_by_key(|row| row.0);
    rows.dedup_by(|end, start| {
        end.0 == start.0 && end.1[1].inspect(|it| start.1[1] = Some(it)).is_some()
    });
    let are_instants = own.len() == 1 && are_instants(&columns[own[0]], sink);
    let are_contacts = own == [0] && are_contacts(table);
    if are_contacts {
        let cause = "the times are those of SocioPatterns' sensors, so each row lasts the 20 seconds up to its own";
        sink.warn(Fault::at(table.sample[0].text, cause));
    }
    let order = DateOrder::of(rows.iter().flat_map(|row| row.1).flatten());
    let mut clock = None;
    let mut life = |cells: [Option<&str>; 2]| {
        let standard = cells.map(|cell| order?.standard(cell?));
        let cells = [0, 1].map(|end| standard[end].as_deref().or(cells[end]));
        let life = match cells {
            [Some(cell), _] if own.len() == 1 => {
                Life::read(&Groups::of(cell)?, are_instants, &Zone::UTC)?
            }
            _ => Life::of_cells(&cells)?,
        };
        life.agree(&mut clock)?;
        let contact =
            |it: &Interval| Interval::with_bounds([it.end - CONTACT, it.end], [true, false]);
        Ok::<_, time::TimeError>(match are_contacts {
            true => Life::new(life.intervals().iter().map(contact).collect(), Some(Clock::Numbers)),
            false => life,
        })
    };
    let values = rows.into_iter().map(|(element, cells)| {
        let fault = |error| Fault::at(cells[0].or(cells[1]).unwrap_or_default(), error);
        Ok(life(cells).map_err(fault)?.to_value().map(|value| (element, value)))
    });
    values.filter_map(Result::transpose).collect()
}

/// Whether the rows are `t u v`, with no header and times that go up in steps of 20.
fn are_contacts(table: &Table<'_>) -> bool {
    let times = numbers(table, 0).filter(|_| !table.has_header() && rises(table, 0));
    times.is_some_and(|times| {
        let gaps = Vec::from_iter(times.array_windows().map(|[early, late]| late - early));
        gaps.iter().all(|gap| gap % CONTACT == 0.0) && gaps.contains(&CONTACT)
    })
}

/// Whether `[a, b]` is two instants and no interval. The column's name or its other cells say.
fn are_instants(column: &Column<'_>, sink: &mut Sink) -> bool {
    let name = plain_name(&column.name);
    if name.contains("interval") || name.contains("timestamp") {
        return name.contains("timestamp");
    }
    let mut pairs = Vec::new();
    for cell in
        column.cells.iter().map(|(_, cell)| &**cell).filter(|cell| cell.contains([',', '[']))
    {
        let sizes = Groups::of(cell).map(|groups| Vec::from_iter(groups.sizes()));
        match sizes.unwrap_or_default()[..] {
            [2] if !cell.contains(['(', ')', 'I', 'i']) => pairs.push(cell),
            [1 | 3..] => return true,
            _ => return false,
        }
    }
    if let Some(pair) = pairs.first().filter(|_| pairs.len() < TELLING) {
        let fix = "It is read as an interval; name the column `timestamps` if it is not";
        let cause = format_args!("{} may be an interval, or two instants. {fix}", quote(pair));
        sink.warn(Fault::at(pair, cause));
    }
    false
}
