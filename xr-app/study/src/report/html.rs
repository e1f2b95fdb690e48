//! The report as one page. Whatever came from a file passes through [`escaped`].

use super::analysis::{Analysis, MeasureSummary, PairComparison};
use super::plot;
use super::text::{escaped, format_number};

const HEAD: &str = r#"<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Study report</title>"#;

const METHODS: [&str; 5] = [
    "Each participant's mean in a condition is one observation. A plot shows the mean of those, \
     its 95% confidence interval from Student's t, and a small dot for each participant.",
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
];

fn or_dash<T>(value: Option<T>, show: impl Fn(T) -> String) -> String {
    value.map_or("\u{2013}".into(), show)
}

fn range([low, high]: [f64; 2]) -> String {
    format!("{} to {}", format_number(low), format_number(high))
}

fn p_value(p: f64) -> String {
    if p < 0.001 { "< 0.001".into() } else { format!("{p:.3}") }
}

fn rank_p_value(p: f64, is_exact: bool) -> String {
    p_value(p) + if is_exact { "" } else { " (sampled)" }
}

fn element(tag: &str, class: &str, text: &str) -> String {
    let class = if class.is_empty() { String::new() } else { format!(r#" class="{class}""#) };
    format!("<{tag}{class}>{}</{tag}>", escaped(text))
}

fn table<const N: usize>(header: [&str; N], rows: impl Iterator<Item = [String; N]>) -> String {
    let row = |cells: [String; N]| format!("<tr>{}</tr>\n", cells.concat());
    let body: String = rows.map(|cells| row(cells.map(|it| element("td", "", &it)))).collect();
    if body.is_empty() {
        return body;
    }
    let header = row(header.map(|it| element("th", "", it)));
    format!(r#"<div class="scroll"><table>{header}{body}</table></div>"#)
}

fn beside(title: &str, plot: String, rest: String) -> String {
    format!(r#"{}<div class="beside">{plot}<div>{rest}</div></div>"#, element("h3", "", title))
}

fn title(analysis: &Analysis) -> String {
    let Analysis { version, versions, .. } = analysis;
    let part =
        if *versions > 1 { format!(", version {version} of {versions}") } else { String::new() };
    escaped(&analysis.study) + &part + if analysis.simulated { " (simulated)" } else { "" }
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
        page +=
            &format!("\n<h2 id=\"study-{index}\">{}</h2>{}", title(analysis), section(analysis));
    }
    page += "\n<h2 id=\"methods\">Methods</h2>";
    page.extend(METHODS.map(|text| element("p", "", text)));
    page + &element("p", "quiet", concat!("Skein ", env!("CARGO_PKG_VERSION"))) + "</body></html>\n"
}

fn section(analysis: &Analysis) -> String {
    let Analysis { participants, trials, simulated, .. } = *analysis;
    let mut html = String::new();
    if simulated {
        let text = "These data are simulated. They show that the study runs, and are no finding about people.";
        html += &element("p", "simulated", text);
    }
    html += &element("p", "", &format!("Participants: {participants}. Trials: {trials}."));
    html.extend(analysis.warnings.iter().map(|warning| element("p", "warning", warning)));
    let left_out = analysis.left_out.iter().map(|it| format!(" {}: {}.", it.what, it.count));
    let left_out = left_out.reduce(|all, next| all + &next).unwrap_or(" Nothing.".into());
    html += &format!("<p><b>Left out.</b>{}</p>", escaped(&left_out));

    for it in &analysis.measures {
        html += &measure(it, simulated);
        if it.name == "throughput" {
            html += &fitts(analysis);
        }
    }
    for answers in analysis.choices.chunk_by(|left, right| left.name == right.name) {
        let rows =
            answers.iter().map(|it| [it.response.clone(), it.label.clone(), it.count.to_string()]);
        html += &element("h3", "", &answers[0].question);
        html += &table(["Answer", "When", "Participants"], rows);
    }
    html
}

fn measure(measure: &MeasureSummary, is_simulated: bool) -> String {
    let mut values = measure.conditions.iter().flat_map(|it| it.participants.values());
    if values.all(|value| value.abs() < 1e-9) {
        return element("h3", "", &measure.title) + &element("p", "quiet", "Zero throughout.");
    }
    let rows = measure.conditions.iter().map(|it| {
        let count = it.participants.len().to_string();
        [
            it.label.clone(),
            count,
            format_number(it.mean),
            or_dash(it.sd, format_number),
            or_dash(it.interval, range),
        ]
    });
    let mut summary = table(["Condition", "n", "Mean", "SD", "95% CI"], rows);
    for (group, test) in &measure.friedman {
        let group = if group == "all" { String::new() } else { format!(" in {group}") };
        let (chi_squared, w) = (format_number(test.chi_squared), format_number(test.kendall_w));
        let p = format!("= {}", rank_p_value(test.p, test.exact)).replace("= <", "<");
        let text = format!(
            "Friedman{group}: χ²({}) = {chi_squared}, p {p}, Kendall's W = {w}, n = {}",
            test.df, test.n
        );
        summary += &element("p", "", &text);
    }
    let header = [
        "Pair",
        "n",
        "Difference",
        "95% CI",
        "t (df)",
        "p, Holm",
        "d",
        "Wilcoxon W",
        "p, Holm",
        "r",
    ];
    beside(
        &measure.title,
        plot::estimates(&measure.conditions, measure.unit, is_simulated),
        summary,
    ) + &table(header, measure.pairs.iter().map(pair))
}

fn pair(pair: &PairComparison) -> [String; 10] {
    [
        format!(
            "{} \u{2212} {}{}",
            pair.first,
            pair.second,
            if pair.paired { "" } else { ", unpaired" }
        ),
        pair.n.to_string(),
        or_dash(pair.difference, format_number),
        or_dash(pair.t_test, |it| range(it.interval)),
        or_dash(pair.t_test, |it| {
            format!("{} ({})", format_number(it.t), (it.df * 10.0).round() / 10.0)
        }),
        or_dash(pair.t_test, |it| p_value(it.p_holm)),
        or_dash(pair.t_test, |it| format_number(it.cohen_d)),
        or_dash(pair.wilcoxon, |it| it.w.to_string()),
        or_dash(pair.wilcoxon, |it| rank_p_value(it.p_holm, it.exact)),
        or_dash(pair.wilcoxon, |it| format_number(it.rank_biserial)),
    ]
}

fn fitts(analysis: &Analysis) -> String {
    let rows = analysis.fitts.iter().map(|it| {
        [
            it.label.clone(),
            it.points.len().to_string(),
            or_dash(it.line, |line| format_number(line.intercept)),
            or_dash(it.line, |line| format_number(line.slope)),
            or_dash(it.line, |line| format_number(line.r_squared)),
        ]
    });
    let lines = table(["Condition", "Sequences", "Intercept, s", "Slope, s/bit", "R²"], rows);
    beside("Fitts's law", plot::fitts(&analysis.fitts, analysis.simulated), lines)
}
