//! A histogram of degrees, as text.

/// With more different degrees than this, the bins widen.
const MAX_BINS: u64 = 16;
/// The longest bar, in characters.
const BAR: usize = 16;

/// `degrees` must rise, and not be empty.
pub fn lines(degrees: &[u64]) -> Vec<String> {
    let (least, greatest) = (degrees[0], degrees[degrees.len() - 1]);
    let width = (greatest - least + 1).div_ceil(MAX_BINS);
    // A long tail would leave nearly all vertices in the first of equal bins.
    let doubles = width > 1 && greatest > 4 * degrees[degrees.len() / 2];
    let (mut bins, mut from) = (Vec::new(), least);
    while from <= greatest {
        let next = if doubles { (from + 1).next_power_of_two() } else { from + width };
        let count = degrees.iter().filter(|degree| (from..next).contains(degree)).count();
        let last = greatest.min(next - 1);
        bins.push((if last == from { from.to_string() } else { format!("{from}-{last}") }, count));
        from = next;
    }

    let most = bins.iter().map(|bin| bin.1).max().unwrap_or(1);
    let widest = bins.iter().map(|bin| bin.0.len()).fold("Degree".len(), usize::max);
    let bars = bins.iter().map(|(name, count)| {
        let bar = "█".repeat((count * BAR).div_ceil(most));
        format!("{name:>widest$} {count:>8} {bar}").trim_end().to_owned()
    });
    [String::new(), format!("{:>widest$} Vertices", "Degree")].into_iter().chain(bars).collect()
}
