//! The report as one page. Whatever came from a file passes through [`escaped`].

use super::analysis::Analysis;
use super::content::{Block, blocks};
use super::text::escaped;

const HEAD: &str = r#"<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Study report</title>"#;

const METHODS: [&str; 8] = [
    "Each participant's mean in a condition is one observation. A plot shows the mean of those, \
     its 95% confidence interval from Student's t, and a small dot for each participant.",
    "The ANOVA takes each participant's mean in each cell of all factors. Its sums of squares are of \
     type III, and every df and p has Greenhouse and Geisser's correction, whatever Mauchly's test \
     says. Covariates are centred. Log time is the mean of the trials' logarithms, and its contrasts \
     are ratios of geometric means. Plots and tables of means are never transformed.",
    "Contrasts compare the levels of a factor, and for an interaction of two those of the first at \
     each level of the second, on the participants' means and without covariates. Holm's correction \
     covers the contrasts of one effect, and not their intervals. With aligned ranks, contrasts have \
     Wilcoxon's test within participants, and Welch's test of ranks between groups.",
    "Throughput is IDe / MT for each sequence, with misses kept, and is then averaged. \
     IDe = log2(Ae / We + 1), We is 4.133 standard deviations of the overshoot along the line \
     between the targets in 3D, and Ae includes the previous trial's overshoot. A ray ends where \
     it meets the plane of the targets, before any snapping.",
    "Friedman's test is corrected for ties and needs three conditions. Pairs have a paired t test \
     with Cohen's d of the differences, and Wilcoxon's signed-rank test with the rank-biserial r. \
     Separate groups have Welch's t test, with d on the pooled deviation.",
    "The rank tests are exact: p comes from every permutation, with ties sharing their mean rank. \
     Wilcoxon's drops differences of zero. Where the permutations are too many, p comes from \
     100,000 random ones, and is marked as sampled.",
    "All tests are two-sided. Holm's correction covers the pairs of one measure, and not the \
     measures: decide beforehand which measure and which test count. A dash is a value that these \
     data do not define.",
    "`skein study report DIR --export FOLDER` saves each plot as SVG and PDF, each table as CSV and \
     LaTeX, and the sentences.",
];

fn element(tag: &str, class: &str, text: &str) -> String {
    let class = if class.is_empty() { String::new() } else { format!(r#" class="{class}""#) };
    format!("<{tag}{class}>{}</{tag}>", escaped(text))
}

fn title(analysis: &Analysis) -> String {
    let Analysis { version, versions, .. } = analysis;
    let part =
        if *versions > 1 { format!(", version {version} of {versions}") } else { String::new() };
    escaped(&analysis.study) + &part + if analysis.simulated { " (simulated)" } else { "" }
}

/// Whether a page is one that [`page`] wrote.
pub fn is_report(text: &str) -> bool {
    text.starts_with(HEAD)
}

pub fn page(analyses: &[Analysis]) -> String {
    let style = include_str!("page.css");
    let mut page =
        format!("{HEAD}\n<style>{style}</style></head>\n<body><h1>Study report</h1><nav>");
    for (index, analysis) in analyses.iter().enumerate() {
        page += &format!(r##"<a href="#study-{index}">{}</a> "##, title(analysis));
    }
    page += r##"<a href="#methods">Methods</a></nav>"##;
    for (index, analysis) in analyses.iter().enumerate() {
        page += &format!(
            "\n<h2 id=\"study-{index}\">{}</h2>{}",
            title(analysis),
            written(&blocks(analysis))
        );
    }
    page += "\n<h2 id=\"methods\">Methods</h2>";
    page.extend(METHODS.map(|text| element("p", "", text)));
    page + &element("p", "quiet", concat!("Skein ", env!("CARGO_PKG_VERSION"))) + "</body></html>\n"
}

fn written(blocks: &[Block]) -> String {
    let block = |block: &Block| match block {
        Block::Heading(text) => element("h3", "", text),
        Block::Paragraph(class, text) => element("p", class, text),
        Block::Sentences(all) if all.is_empty() => String::new(),
        Block::Sentences(all) => {
            let items = all.iter().map(|it| format!("<li>{}</li>\n", it.html()));
            format!(r#"<ul class="sentences">{}</ul>"#, String::from_iter(items))
        }
        Block::Table(_, table) if table.rows.is_empty() => String::new(),
        Block::Table(_, table) => table.html(),
        Block::Figure(_, caption, picture) => {
            // Inside a page, SVG has neither a declaration nor a namespace.
            let svg = picture.to_svg();
            let rest = svg.split_once(" width=").unwrap_or_default().1;
            let (label, caption) = (escaped(caption), element("figcaption", "", caption));
            format!(
                r#"<figure><svg role="img" aria-label="{label}" width={rest}{caption}</figure>"#
            )
        }
        Block::Beside(inner) => format!(r#"<div class="beside">{}</div>"#, written(inner)),
        Block::Folded(summary, inner) => {
            format!("<details>{}{}</details>\n", element("summary", "", summary), written(inner))
        }
    };
    blocks.iter().map(block).collect()
}
