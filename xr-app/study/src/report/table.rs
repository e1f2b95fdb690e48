//! A table of the report, as HTML, CSV and LaTeX.

use super::apa;
use super::text::{escaped, format_number, latex_escaped};
use crate::results::table::{escape_formula, line};

#[derive(Clone, Debug)]
pub enum Cell {
    Text(String),
    Count(usize),
    /// In a measure's unit.
    Number(f64),
    Statistic(f64),
    Degrees(f64),
    /// From −1 to 1.
    Share(f64),
    Probability(f64),
    /// A value that the data do not define.
    Undefined,
}

impl Cell {
    pub fn text(text: impl Into<String>) -> Self {
        Self::Text(text.into())
    }

    pub fn maybe(kind: fn(f64) -> Self, value: Option<f64>) -> Self {
        value.map_or(Self::Undefined, kind)
    }

    fn rounded(&self) -> String {
        match *self {
            Self::Text(ref text) => text.clone(),
            Self::Count(count) => count.to_string(),
            Self::Number(value) => format_number(value),
            Self::Statistic(value) => apa::fixed(value),
            Self::Degrees(value) => apa::degrees(value),
            Self::Share(value) => apa::share(value),
            Self::Probability(p) => apa::p_value(p),
            Self::Undefined => "\u{2013}".into(),
        }
    }

    fn exact(&self) -> String {
        match *self {
            Self::Text(ref text) => escape_formula(text),
            Self::Count(count) => count.to_string(),
            Self::Number(value)
            | Self::Statistic(value)
            | Self::Degrees(value)
            | Self::Share(value)
            | Self::Probability(value) => format!("{value:?}"),
            Self::Undefined => String::new(),
        }
    }
}

pub struct Table {
    pub caption: String,
    pub header: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
}

impl Table {
    pub fn new<const N: usize>(
        caption: String,
        header: [&str; N],
        rows: impl Iterator<Item = [Cell; N]>,
    ) -> Self {
        Self {
            caption,
            header: header.map(Into::into).into(),
            rows: rows.map(Into::into).collect(),
        }
    }

    fn is_text(&self, column: usize) -> bool {
        self.rows.iter().any(|row| matches!(row[column], Cell::Text(_)))
    }

    pub fn html(&self) -> String {
        let classes = Vec::from_iter(
            (0..self.header.len()).map(|at| if self.is_text(at) { r#" class="text""# } else { "" }),
        );
        let row = |tag: &str, cells: &[String]| {
            let cell =
                |(text, class): (&String, _)| format!("<{tag}{class}>{}</{tag}>", escaped(text));
            format!("<tr>{}</tr>\n", String::from_iter(cells.iter().zip(&classes).map(cell)))
        };
        let body = self
            .rows
            .iter()
            .map(|cells| row("td", &Vec::from_iter(cells.iter().map(Cell::rounded))));
        format!(
            r#"<div class="scroll"><table><caption>{}</caption>{}{}</table></div>"#,
            escaped(&self.caption),
            row("th", &self.header),
            String::from_iter(body)
        )
    }

    /// With every digit, and with a last column that says whether it is simulated.
    pub fn csv(&self, is_simulated: bool) -> String {
        let row =
            |cells: Vec<String>, last: &str| line(cells.iter().map(String::as_str).chain([last]));
        let body = self
            .rows
            .iter()
            .map(|cells| row(cells.iter().map(Cell::exact).collect(), &is_simulated.to_string()));
        row(self.header.iter().map(|it| escape_formula(it)).collect(), "simulated")
            + &String::from_iter(body)
    }

    pub fn latex(&self, is_simulated: bool) -> String {
        let row = |cells: &[String]| {
            format!(
                "    {} \\\\\n",
                Vec::from_iter(cells.iter().map(|it| latex_escaped(it))).join(" & ")
            )
        };
        let body =
            self.rows.iter().map(|cells| row(&Vec::from_iter(cells.iter().map(Cell::rounded))));
        let columns = String::from_iter(
            (0..self.header.len()).map(|at| if self.is_text(at) { 'l' } else { 'r' }),
        );
        format!(
            "% Needs \\usepackage{{booktabs}}\n\\begin{{table}}\n  \\caption{{{}{}}}\n  \\centering\\small\n  \
             \\begin{{tabular}}{{{columns}}}\n    \\toprule\n{}    \\midrule\n{}    \\bottomrule\n  \
             \\end{{tabular}}\n\\end{{table}}\n",
            latex_escaped(&self.caption),
            if is_simulated { " (simulated data)" } else { "" },
            row(&self.header),
            String::from_iter(body)
        )
    }
}
