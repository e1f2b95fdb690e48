//! Text and numbers as the report shows them.

use std::cmp::Ordering;

/// The text as HTML or SVG, in which it cannot be taken for markup.
pub fn escaped(text: &str) -> String {
    let entities = [("&", "&amp;"), ("<", "&lt;"), (">", "&gt;"), ("\"", "&quot;"), ("'", "&#39;")];
    entities.iter().fold(text.into(), |text, (plain, entity)| text.replace(plain, entity))
}

/// Three significant digits.
pub fn format_number(value: f64) -> String {
    if value.abs() < 1e-9 {
        return "0".into();
    }
    let decimals = (2.0 - value.abs().log10().floor()).clamp(0.0, 6.0) as usize;
    format!("{value:.decimals$}").replace('-', "\u{2212}")
}

/// The text as LaTeX, in which it cannot be taken for a command.
pub fn latex_escaped(text: &str) -> String {
    let letter = |letter: char| match letter {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{letter}"),
        '\\' => "\\textbackslash{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '<' | '>' | '|' => format!("${letter}$"),
        // After the end of a row, the first two would be its arguments; the last joins with a `!`.
        '[' | '*' | '`' => format!("{{{letter}}}"),
        '\u{2212}' => "$-$".into(),
        '\u{2013}' => "--".into(),
        '×' => "$\\times$".into(),
        '²' => "$^2$".into(),
        'η' => "$\\eta$".into(),
        'ε' => "$\\varepsilon$".into(),
        'χ' => "$\\chi$".into(),
        _ if letter.is_control() => " ".into(),
        _ => letter.into(),
    };
    let parts = text.split("ηp²").map(|part| String::from_iter(part.chars().map(letter)));
    Vec::from_iter(parts).join("$\\eta_p^2$")
}

/// Orders texts with the numbers in them taken as numbers: `lag=2` before `lag=10`, and `P9` before `P10`.
pub fn by_number(left: &str, right: &str) -> Ordering {
    /// The text before each number, with that number.
    fn parts(mut text: &str) -> Vec<(&str, f64)> {
        let mut parts = Vec::new();
        while let Some(digit) = text.find(|letter: char| letter.is_ascii_digit()) {
            let is_negative = text[..digit]
                .strip_suffix('-')
                .is_some_and(|it| it.is_empty() || it.ends_with(['=', ' ']));
            let (word, rest) = text.split_at(digit - usize::from(is_negative));
            let length = rest[1..]
                .find(|it: char| !it.is_ascii_digit() && it != '.')
                .map_or(rest.len(), |at| at + 1);
            parts.push((word, rest[..length].parse().unwrap_or_default()));
            text = &rest[length..];
        }
        parts.push((text, f64::NEG_INFINITY));
        parts
    }
    parts(left).partial_cmp(&parts(right)).unwrap_or(Ordering::Equal).then(left.cmp(right))
}
