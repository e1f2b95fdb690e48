//! The orders in which participants meet the conditions.

/// The rows of a balanced Latin square, in which each condition follows each other equally often.
pub(crate) fn latin_square(count: usize) -> Vec<Vec<usize>> {
    let first = |place: usize| if place % 2 == 1 { place.div_ceil(2) } else { count - place / 2 };
    let row = |shift| (0..count).map(|place| (first(place) + shift) % count).collect();
    let mut rows: Vec<Vec<_>> = (0..count).map(row).collect();
    if count % 2 == 1 && count > 1 {
        rows.extend(rows.clone().into_iter().map(|row| row.into_iter().rev().collect()));
    }
    rows
}
