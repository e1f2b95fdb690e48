//! How the numbers of a column are spread, in bars that a filter can be brushed over.

use std::ops::RangeInclusive;

/// The most bars that a histogram has.
const MAX_BARS: usize = 24;

/// The numbers that fall in one interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bar {
    /// How many they are.
    pub count: usize,
    /// The least and the greatest of them, if there are any.
    pub range: Option<[f64; 2]>,
}

/// Bars from the least number to the greatest. The first and the last are never empty.
#[derive(Clone, Debug, PartialEq)]
pub struct Histogram {
    /// The bars.
    pub bars: Vec<Bar>,
    /// Whether the intervals widen by a constant factor. They do where equal ones would put most
    /// numbers in the first bar, as they would the degrees of most networks.
    pub is_logarithmic: bool,
}

impl Histogram {
    /// The histogram of finite numbers, unless there are none. A few whole numbers get a bar each.
    pub fn of(numbers: &[f64]) -> Option<Self> {
        let least = numbers.iter().copied().reduce(f64::min)?;
        let most = numbers.iter().copied().reduce(f64::max)?;
        // Halves keep the difference of two huge numbers finite.
        let share = |number: f64| (number / 2.0 - least / 2.0) / (most / 2.0 - least / 2.0);
        let is_whole = numbers.iter().all(|number| number.fract() == 0.0);
        if least == most || is_whole && most - least < MAX_BARS as f64 {
            let bars = (most - least) as usize + 1;
            return Some(Self::counting(numbers, bars, false, |number| number - least));
        }
        let in_first_bar =
            numbers.iter().filter(|&&it| share(it) * (MAX_BARS as f64) < 1.0).count();
        if least < 0.0 || 2 * in_first_bar <= numbers.len() {
            let place = |number| share(number) * MAX_BARS as f64;
            return Some(Self::counting(numbers, MAX_BARS, false, place));
        }
        // Zero has no logarithm, and shares the first bar with the least number above it.
        let first = numbers.iter().copied().filter(|&it| it > 0.0).fold(most, f64::min);
        let [start, end] = [first, most].map(f64::ln);
        let place = |number: f64| match number {
            _ if number == most => MAX_BARS as f64,
            _ => (number.max(first).ln() - start) / (end - start) * MAX_BARS as f64,
        };
        let mut histogram = Self::counting(numbers, MAX_BARS, true, place);
        if is_whole {
            // The first intervals are too narrow to each hold a whole number.
            let factor = ((end - start) / MAX_BARS as f64).exp();
            let mut starts = std::iter::successors(Some(first), |it| Some(it * factor));
            let mut holds_one = || starts.next().is_some_and(|it| it.ceil() < it * factor);
            histogram.bars.retain(|bar| holds_one() | (bar.count > 0));
        }
        Some(histogram)
    }

    fn counting(
        numbers: &[f64],
        bars: usize,
        is_logarithmic: bool,
        place: impl Fn(f64) -> f64,
    ) -> Self {
        let mut counted = vec![Bar { count: 0, range: None }; bars];
        for &number in numbers {
            let bar = &mut counted[(place(number) as usize).min(bars - 1)];
            let [least, most] = bar.range.unwrap_or([number; 2]);
            *bar = Bar { count: bar.count + 1, range: Some([least.min(number), most.max(number)]) };
        }
        Self { bars: counted, is_logarithmic }
    }

    /// The limits of the filter that keeps just the numbers of these bars, unless those are empty.
    /// There is none at an end of the histogram, so that the filter holds as the values change.
    pub fn limits(&self, bars: RangeInclusive<usize>) -> Option<[Option<f64>; 2]> {
        let ranges = self.bars.get(bars.clone())?.iter().filter_map(|bar| bar.range);
        let [least, most] = ranges.reduce(|first, later| [first[0], later[1]])?;
        let [is_first, is_last] = [*bars.start() == 0, *bars.end() + 1 == self.bars.len()];
        Some([(!is_first).then_some(least), (!is_last).then_some(most)])
    }
}

impl Bar {
    /// Whether some of its numbers may be within a filter's limits.
    pub fn passes(&self, [from, to]: [Option<f64>; 2]) -> bool {
        self.range.is_some_and(|[least, most]| {
            from.is_none_or(|from| most >= from) && to.is_none_or(|to| least <= to)
        })
    }
}
