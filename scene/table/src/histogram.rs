//! How the numbers of a column are spread, in bars that a filter can be brushed over.

use std::ops::RangeInclusive;

/// The most bars that a histogram has.
const MAX_BARS: f64 = 24.0;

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
    /// The histogram of finite numbers, unless there are none.
    pub fn of(numbers: &[f64]) -> Option<Self> {
        let least = numbers.iter().copied().reduce(f64::min)?;
        let most = numbers.iter().copied().reduce(f64::max)?;
        let is_whole = most - least < 1e15 && numbers.iter().all(|number| number.fract() == 0.0);
        // Halves keep the difference of two huge numbers finite.
        let share = |number: f64| (number / 2.0 - least / 2.0) / (most / 2.0 - least / 2.0);
        // Each bar has as many whole numbers as the next.
        let step = ((most - least + 1.0) / MAX_BARS).ceil();
        let even = count(numbers, |number| match is_whole {
            true => (number - least) / step,
            false => share(number) * MAX_BARS,
        });
        let is_logarithmic = least >= 0.0
            && even.len() > 1
            && !(is_whole && step == 1.0)
            && 2 * even[0].count > numbers.len();
        let bars = if is_logarithmic { logarithmic(numbers, most, is_whole) } else { even };
        Some(Self { bars, is_logarithmic })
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

/// The bars up to the last that is not empty, where each number has a `place` among them.
fn count(numbers: &[f64], place: impl Fn(f64) -> f64) -> Vec<Bar> {
    let mut bars = Vec::new();
    for &number in numbers {
        let index = (place(number) as usize).min(MAX_BARS as usize - 1);
        bars.resize(bars.len().max(index + 1), Bar { count: 0, range: None });
        let Bar { count, range } = bars[index];
        let [least, most] = range.unwrap_or([number; 2]);
        bars[index] = Bar { count: count + 1, range: Some([least.min(number), most.max(number)]) };
    }
    bars
}

/// Zero has no logarithm, and gets a bar of its own.
fn logarithmic(numbers: &[f64], most: f64, is_whole: bool) -> Vec<Bar> {
    let first = numbers.iter().copied().filter(|&it| it > 0.0).fold(most, f64::min);
    let zeros = f64::from(numbers.contains(&0.0));
    let step = (most.ln() - first.ln()).max(f64::EPSILON) / (MAX_BARS - zeros);
    let mut bars = count(numbers, |number| match number {
        0.0 => 0.0,
        _ => zeros + (number.ln() - first.ln()) / step,
    });
    if is_whole {
        // The first intervals are too narrow to each hold a whole number.
        let mut starts = (0..).map(|index| first * (step * (f64::from(index) - zeros)).exp());
        let mut holds_one = || starts.next().is_some_and(|it| it.ceil() < it * step.exp());
        bars.retain(|bar| holds_one() | (bar.count > 0));
    }
    bars
}

impl Bar {
    /// Whether some of its numbers may be within a filter's limits.
    pub fn passes(&self, [from, to]: [Option<f64>; 2]) -> bool {
        self.range.is_some_and(|[least, most]| {
            from.is_none_or(|from| most >= from) && to.is_none_or(|to| least <= to)
        })
    }
}
