//! Counts and numbers as a person would write them.

/// A count with commas between its thousands.
pub fn grouped(count: usize) -> String {
    if count < 1000 {
        count.to_string()
    } else {
        format!("{},{:03}", grouped(count / 1000), count % 1000)
    }
}

/// A count with its noun.
pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{} {}", grouped(count), if count == 1 { one } else { many })
}

/// So many vertices.
pub fn vertices(count: usize) -> String {
    counted(count, "vertex", "vertices")
}

/// So many edges.
pub fn edges(count: usize) -> String {
    counted(count, "edge", "edges")
}

/// A number to three significant figures, or whole if it is in the hundreds or more.
pub fn rounded(number: f64) -> String {
    match number.abs() {
        0.0 => "0".into(),
        100.0..1e9 => format!("{number:.0}"),
        1e-4..100.0 => format!("{number:.2e}").parse().unwrap_or(number).to_string(),
        _ => format!("{number:.2e}"),
    }
}

/// The first line of a text, with an ellipsis after at `most` so many characters.
pub fn short(text: &str, most: usize) -> String {
    let kept: String = text.chars().take_while(|&it| it != '\n').take(most).collect();
    if kept.len() < text.len() { kept + "…" } else { kept }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_rounded_and_texts_cut() {
        let numbers = [0.0, 0.56999, 36.0, 1624.47, -2.5e-7, 3e12].map(rounded);
        assert_eq!(numbers, ["0", "0.57", "36", "1624", "-2.50e-7", "3.00e12"]);
        assert_eq!(
            [short("Éponine", 3), short("a\nb", 9), edges(1_002_003)],
            ["Épo…", "a…", "1,002,003 edges"]
        );
    }
}
