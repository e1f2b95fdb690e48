//! Counts and numbers as a person would write them.

/// A count with commas between its thousands.
pub fn grouped(count: usize) -> String {
    if count < 1000 {
        count.to_string()
    } else {
        format!("{},{:03}", grouped(count / 1000), count % 1000)
    }
}

pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{} {}", grouped(count), if count == 1 { one } else { many })
}

pub fn vertices(count: usize) -> String {
    counted(count, "vertex", "vertices")
}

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

/// A line with its right-to-left words in the order in which they are seen. `egui` shapes each word
/// rightly, but sets the words from left to right.
pub fn as_seen(line: &str) -> String {
    let is_leftward = |word: &str| {
        word.chars().any(|it| matches!(it, '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{fefc}'))
    };
    let mut words: Vec<_> = line.split(' ').collect();
    words.chunk_by_mut(|a, b| is_leftward(a) && is_leftward(b)).for_each(<[_]>::reverse);
    words.join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn right_to_left_words_change_places() {
        assert_eq!(as_seen("to א ב and back"), "to ב א and back");
    }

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
