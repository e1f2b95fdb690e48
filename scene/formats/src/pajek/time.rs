//! The sets of whole times that end Pajek's lines, as in `[1,3-5,9-*]`.

use skein_scene::time::{Clock, Interval, Life};
use skein_scene::{Value, key};

use crate::error::{Fault, Parsed, quote};
use crate::sink::{Row, Sink};

/// The set of the last line of a section that had one. A line without one has it too.
#[derive(Default)]
pub struct TimeSets(Option<Value>);

impl TimeSets {
    /// Adds a line's life to its row, and gives the rest of the line.
    pub fn take<'a>(
        &mut self,
        line: &'a str,
        row: &mut Row<'_>,
        sink: &mut Sink,
    ) -> Parsed<&'a str> {
        let set = line.trim_end().strip_suffix(']').and_then(|open| open.rsplit_once('['));
        let is_set = |(before, set): &(&str, &str)| {
            before.ends_with([' ', '\t', '"'])
                && !before.contains('%')
                && set.trim_start().starts_with(|it: char| it.is_ascii_digit())
        };
        let set = set.filter(is_set);
        match set {
            Some((_, set)) => self.0 = life(set)?.to_value(),
            None if self.0.is_some() => sink.warn_once("time", || {
                Fault::at(line, "this line has no times, and so has those of the line before")
            }),
            None => {}
        }
        row.extend(self.0.clone().map(|life| (key::TIMESET.into(), life)));
        Ok(set.map_or(line, |(before, _)| before))
    }
}

fn life(set: &str) -> Parsed<Life> {
    let run = |text: &str| {
        let (first, last) = text.split_once('-').unwrap_or((text, text));
        let whole = |text: &str| text.trim().parse::<u32>().ok().map(f64::from);
        let (start, end) =
            (whole(first)?, if last.trim() == "*" { f64::INFINITY } else { whole(last)? });
        (start <= end).then_some(Interval { start, end })
    };
    let fault =
        |text| Fault::at(text, format_args!("{} is no time like 3, 3-5 or 3-*", quote(text)));
    let mut runs = set
        .split(',')
        .map(|text| run(text).ok_or_else(|| fault(text)))
        .collect::<Parsed<Vec<_>>>()?;
    // There is no time between two whole ones, so `1,2` is `1-2`.
    runs.sort_by(|left, right| left.start.total_cmp(&right.start));
    let gaps = runs.array_windows().filter(|[early, late]| early.end + 1.0 == late.start);
    let gaps =
        Vec::from_iter(gaps.map(|[early, late]| Interval { start: early.end, end: late.start }));
    Ok(Life::new([runs, gaps].concat(), Some(Clock::Numbers)))
}
