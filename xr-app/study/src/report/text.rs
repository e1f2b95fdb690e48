//! Text and numbers as the page and its plots show them.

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
