//! The parts of one study's report, which the page shows and the export saves.

use std::collections::BTreeSet;

use skein_formats::export::Picture;

use super::analysis::{Analysis, MeasureSummary};
use super::apa::{ALPHA, Sentence};
use super::factorial::marginal;
use super::plot::{self, LevelPlot};
use super::table::Cell::{self, Count, Degrees, Number, Probability, Share, Statistic};
use super::table::Table;
use super::text::by_number;
use crate::design::Transform;
use crate::statistics::{TTest, Wilcoxon, deviation, interval, levels_of, mean};

/// A learning curve averages neighbouring trials into at most this many points.
const MAX_CURVE_POINTS: usize = 12;

/// A table or a figure has the name that its files get.
pub enum Block {
    Heading(String),
    /// A paragraph, with its class.
    Paragraph(&'static str, String),
    Sentences(Vec<Sentence>),
    Table(String, Table),
    /// The name, the caption and the plot.
    Figure(String, String, Picture),
    /// Side by side, where there is room.
    Beside(Vec<Block>),
    /// Behind a summary, until it is opened.
    Folded(String, Vec<Block>),
}

pub fn blocks(analysis: &Analysis) -> Vec<Block> {
    let mut blocks = overview(analysis);
    let mut headed = BTreeSet::new();
    for measure in analysis.measures.iter().filter(|it| it.scale().is_none()) {
        let name = measure.name.as_str();
        if HAND_MEASURES.contains(&name) {
            if headed.insert("hands") {
                blocks.push(Block::Heading("The hands".into()));
            }
            blocks.push(Block::Folded(measure.title.clone(), measure_blocks(measure, analysis)));
            continue;
        }
        blocks.push(Block::Heading(measure.title.clone()));
        blocks.extend(measure_blocks(measure, analysis));
        match name {
            "seconds" => blocks.extend(learning(analysis)),
            "throughput" => blocks.extend(fitts(analysis)),
            _ => blocks.extend(subscales(measure, analysis)),
        }
    }
    for answers in analysis.choices.chunk_by(|left, right| left.name == right.name) {
        let rows = answers
            .iter()
            .map(|it| [Cell::text(&it.response), Cell::text(&it.label), Count(it.count)]);
        let table =
            Table::new(answers[0].question.clone(), ["Answer", "When", "Participants"], rows);
        if headed.insert("answers") {
            blocks.push(Block::Heading("Other answers".into()));
        }
        blocks.push(Block::Table(format!("answers {}", answers[0].name), table));
    }
    blocks
}

const HAND_MEASURES: [&str; 6] =
    ["other_lead", "overlap", "both_moving", "other_share", "dominant_path", "other_path"];

fn overview(analysis: &Analysis) -> Vec<Block> {
    let Analysis { participants, trials, simulated, .. } = *analysis;
    let mut blocks = Vec::new();
    if simulated {
        let text = "These data are simulated. They show that the study runs, and are no finding about people.";
        blocks.push(Block::Paragraph("simulated", text.into()));
    }
    blocks.push(Block::Paragraph("", format!("Participants: {participants}. Trials: {trials}.")));
    blocks.extend(analysis.warnings.iter().map(|it| Block::Paragraph("warning", it.clone())));
    let left_out = analysis.left_out.iter().map(|it| format!(" {}: {}.", it.what, it.count));
    blocks.extend(
        left_out
            .reduce(|all, next| all + &next)
            .map(|it| Block::Paragraph("", format!("Left out.{it}"))),
    );
    if analysis.removed.is_empty() {
        blocks.push(Block::Paragraph(
            "",
            "No rule removes an outlier, an error or a participant.".into(),
        ));
    }
    let rows = analysis.removed.iter().map(|it| {
        [
            Cell::text(it.rule),
            Cell::text(&it.what),
            Count(it.trials),
            Cell::text(it.participants.join(", ")),
        ]
    });
    let caption = "What each rule removed, in the order in which they apply".into();
    blocks.push(Block::Table(
        "removed".into(),
        Table::new(caption, ["Rule", "Removes", "Trials", "Of"], rows),
    ));
    if !analysis.extreme.is_empty() {
        let rows = analysis.extreme.iter().map(|it| {
            let [id, condition, sequence, trial] =
                [&it.participant, &it.condition, &it.sequence, &it.trial].map(Cell::text);
            [id, condition, sequence, trial, Number(it.seconds), Number(it.median)]
        });
        let caption =
            "Trials over three interquartile ranges outside the quartiles of their cell".into();
        let header =
            ["Participant", "Condition", "Sequence", "Trial", "Seconds", "The cell's median"];
        let summary = format!("Extreme trials, which are kept: {}", analysis.extreme.len());
        blocks.push(Block::Folded(
            summary,
            vec![Block::Table("extreme trials".into(), Table::new(caption, header, rows))],
        ));
    }
    blocks
}

const SUMMARY: [&str; 5] = ["n", "Mean", "SD", "95% CI low", "95% CI high"];

/// A table with the [`SUMMARY`] of some participants' values after each row's labels.
fn summaries(
    caption: String,
    labels: &[&str],
    rows: impl Iterator<Item = (Vec<String>, Vec<f64>)>,
) -> Table {
    let row = |(labels, values): (Vec<String>, Vec<f64>)| {
        let ends = interval(&values);
        let numbers =
            [mean(&values), deviation(&values), ends.map(|it| it[0]), ends.map(|it| it[1])];
        let labels = labels.into_iter().map(Cell::Text).chain([Count(values.len())]);
        labels.chain(numbers.map(|it| Cell::maybe(Number, it))).collect()
    };
    Table {
        caption,
        header: labels.iter().chain(&SUMMARY).map(|&it| it.into()).collect(),
        rows: rows.map(row).collect(),
    }
}

fn measure_blocks(measure: &MeasureSummary, analysis: &Analysis) -> Vec<Block> {
    let mut values = measure.conditions.iter().flat_map(|it| it.participants.values());
    if values.all(|value| value.abs() < 1e-9) {
        return vec![Block::Paragraph("quiet", "Zero throughout.".into())];
    }
    let (title, factorial) = (measure.axis_title(), &measure.factorial);
    let named = |part: &str| format!("{} {part}", measure.name);
    let rows = measure
        .conditions
        .iter()
        .map(|it| (vec![it.label.clone()], it.participants.values().copied().collect()));
    let mut blocks = vec![Block::Beside(vec![
        Block::Figure(
            named("means"),
            "Means, 95% confidence intervals and participants".into(),
            plot::estimates(&measure.conditions, &title, analysis.simulated),
        ),
        Block::Table(
            named("means"),
            summaries(format!("{title} by condition"), &["Condition"], rows),
        ),
    ])];
    blocks.extend(factorial.anova_notes.iter().map(|it| Block::Paragraph("warning", it.clone())));
    blocks.push(Block::Table(named("anova"), anova(measure)));
    blocks.push(Block::Beside(interaction_plots(measure, analysis.simulated)));

    // A results section gives every effect, and follows up those that are significant.
    let (mut told, mut others) = (Vec::new(), Vec::new());
    for effect in &factorial.anova {
        told.push(effect.apa.clone());
        let contrasts = factorial.contrasts.iter().filter(|it| it.effect == effect.effect);
        let list = if effect.test.p < ALPHA { &mut told } else { &mut others };
        list.extend(contrasts.filter_map(|it| it.apa.clone()));
    }
    blocks.push(Block::Sentences(told));
    if !factorial.contrasts.is_empty() {
        let parts =
            vec![Block::Table(named("contrasts"), contrasts(measure)), Block::Sentences(others)];
        blocks.push(Block::Folded("All contrasts".into(), parts));
    }
    if factorial.factors.len() > 1 && !factorial.means.subjects.is_empty() {
        blocks.push(Block::Folded(
            "Each cell".into(),
            vec![Block::Table(named("cells"), cells(measure))],
        ));
    }
    if !measure.pairs.is_empty() {
        let parts = vec![
            Block::Table(named("pairs"), pairs(measure)),
            Block::Sentences(measure.apa.clone()),
        ];
        blocks.push(Block::Folded("Pairs of conditions, and rank tests".into(), parts));
    }
    blocks.push(Block::Folded(
        "Each participant".into(),
        vec![Block::Table(named("participants"), participants(measure))],
    ));
    blocks
}

fn anova(measure: &MeasureSummary) -> Table {
    let rows = measure.factorial.anova.iter().map(|it| {
        let test = it.test;
        [
            Cell::text(it.effect.join(" × ")),
            Degrees(test.df[0]),
            Degrees(test.df[1]),
            Statistic(test.f),
            Probability(test.p),
            Share(test.partial_eta_squared),
            Share(test.epsilon),
            Cell::maybe(Share, test.mauchly.map(|it| it.w)),
            Cell::maybe(Probability, test.mauchly.map(|it| it.p)),
        ]
    });
    let scale = match measure.factorial.transform {
        Transform::None => "",
        Transform::Log => " of logarithms",
        Transform::AlignedRanks => " of aligned ranks",
    };
    let count = measure.factorial.means.subjects.len();
    Table::new(
        format!(
            "{}: type III ANOVA{scale}, with Greenhouse–Geisser's correction, N = {count}",
            measure.title
        ),
        ["Effect", "df", "df error", "F", "p", "ηp²", "ε", "Mauchly's W", "Mauchly's p"],
        rows,
    )
}

/// A plot for each pair of factors, or for the only one if the conditions are something else.
fn interaction_plots(measure: &MeasureSummary, is_simulated: bool) -> Vec<Block> {
    let (factors, means) = (&measure.factorial.factors, &measure.factorial.means);
    let mut pairs = Vec::from_iter(
        (0..factors.len()).flat_map(|across| (0..across).map(move |it| (Some(it), across))),
    );
    if factors.len() == 1 && factors[0].levels.len() != measure.conditions.len() {
        pairs.push((None, 0));
    }
    let figure = |(lines, across): (Option<usize>, usize)| {
        let series = |fixed: Option<(usize, usize)>| {
            let values = |level| {
                marginal(means, &Vec::from_iter(fixed.into_iter().chain([(across, level)])))
            };
            let label = fixed.map_or("all".into(), |(factor, level)| factors[factor].label(level));
            (label, (0..factors[across].levels.len()).map(values).collect())
        };
        let slices = lines.map_or(vec![None], |at| {
            (0..factors[at].levels.len()).map(|it| Some((at, it))).collect()
        });
        let plot = LevelPlot {
            across: factors[across].name.clone(),
            up: measure.axis_title(),
            levels: factors[across].levels.clone(),
            series: slices.into_iter().map(series).collect(),
            has_lines: true,
            has_dots: true,
        };
        let names =
            Vec::from_iter(lines.into_iter().chain([across]).map(|at| factors[at].name.as_str()));
        let caption =
            format!("{}: means, 95% confidence intervals and participants", names.join(" × "));
        Block::Figure(
            format!("{} {}", measure.name, names.join(" by ")),
            caption,
            plot.draw(is_simulated),
        )
    };
    pairs.into_iter().filter(|_| !means.subjects.is_empty()).map(figure).collect()
}

fn cells(measure: &MeasureSummary) -> Table {
    let factors = &measure.factorial.factors;
    let sizes = Vec::from_iter(factors.iter().map(|it| it.levels.len()));
    let rows = (0..sizes.iter().product()).map(|cell| {
        let fixed = Vec::from_iter(levels_of(cell, &sizes).into_iter().enumerate());
        let labels = fixed.iter().map(|&(factor, level)| factors[factor].levels[level].clone());
        (labels.collect(), marginal(&measure.factorial.means, &fixed))
    });
    let names = Vec::from_iter(factors.iter().map(|it| it.name.as_str()));
    summaries(format!("{} by cell", measure.axis_title()), &names, rows)
}

const T_TEST: [&str; 6] = ["95% CI low", "95% CI high", "t", "df", "p (t, Holm)", "d"];
const WILCOXON: [&str; 4] = ["Wilcoxon's W", "p (W, Holm)", "r", "Permutations"];

/// A table of comparisons, with the columns of the tests that any of them has.
struct Comparison {
    label: String,
    n: usize,
    difference: Option<f64>,
    t_test: Option<TTest>,
    wilcoxon: Option<Wilcoxon>,
}

fn comparisons(caption: String, transform: Transform, all: Vec<Comparison>) -> Table {
    let has_t = all.iter().any(|it| it.t_test.is_some());
    let has_ranks = all.iter().any(|it| it.wilcoxon.is_some());
    let scaled = |value: f64| if transform == Transform::Log { value.exp() } else { value };
    let row = |it: Comparison| {
        let mut cells =
            vec![Cell::Text(it.label), Count(it.n), Cell::maybe(Number, it.difference.map(scaled))];
        let t_test = it.t_test.map_or([const { Cell::Undefined }; 6], |test| {
            // An interval of ranks is none of the difference.
            let [low, high] = test.interval.map(|end| {
                Cell::maybe(Number, (transform != Transform::AlignedRanks).then(|| scaled(end)))
            });
            [
                low,
                high,
                Statistic(test.t),
                Degrees(test.df),
                Probability(test.p_holm),
                Statistic(test.cohen_d),
            ]
        });
        let ranks = it.wilcoxon.map_or([const { Cell::Undefined }; 4], |test| {
            let method = Cell::text(if test.exact { "all" } else { "sampled" });
            [Statistic(test.w), Probability(test.p_holm), Share(test.rank_biserial), method]
        });
        cells.extend(
            t_test.into_iter().filter(|_| has_t).chain(ranks.into_iter().filter(|_| has_ranks)),
        );
        cells
    };
    let first = ["Pair", "n", if transform == Transform::Log { "Ratio" } else { "Difference" }];
    let tests =
        T_TEST.into_iter().filter(|_| has_t).chain(WILCOXON.into_iter().filter(|_| has_ranks));
    Table {
        caption,
        header: first.into_iter().chain(tests).map(Into::into).collect(),
        rows: all.into_iter().map(row).collect(),
    }
}

fn contrasts(measure: &MeasureSummary) -> Table {
    let transform = measure.factorial.transform;
    let sign = if transform == Transform::Log { '/' } else { '\u{2212}' };
    let all = measure.factorial.contrasts.iter().map(|it| {
        let at = it.at.as_ref().map_or(String::new(), |level| format!(", with {level}"));
        let label = format!("{} {sign} {}{at}", it.first, it.second);
        Comparison {
            label,
            n: it.n,
            difference: Some(it.difference),
            t_test: it.t_test,
            wilcoxon: it.wilcoxon,
        }
    });
    comparisons(
        format!("{}: contrasts, with Holm's correction within each effect", measure.title),
        transform,
        all.collect(),
    )
}

fn pairs(measure: &MeasureSummary) -> Table {
    let all = measure.pairs.iter().map(|it| {
        let label = format!(
            "{} \u{2212} {}{}",
            it.first,
            it.second,
            if it.paired { "" } else { ", unpaired" }
        );
        Comparison {
            label,
            n: it.n,
            difference: it.difference,
            t_test: it.t_test,
            wilcoxon: it.wilcoxon,
        }
    });
    comparisons(
        format!("{}: pairs of conditions, with Holm's correction", measure.title),
        Transform::None,
        all.collect(),
    )
}

fn participants(measure: &MeasureSummary) -> Table {
    let ids = BTreeSet::from_iter(measure.conditions.iter().flat_map(|it| it.participants.keys()));
    let mut ids = Vec::from_iter(ids);
    ids.sort_by(|left, right| by_number(left, right));
    let row = |id: &String| {
        let means = measure
            .conditions
            .iter()
            .map(|it| Cell::maybe(Number, it.participants.get(id).copied()));
        [Cell::text(id)].into_iter().chain(means).collect()
    };
    let labels = measure.conditions.iter().map(|it| it.label.clone());
    Table {
        caption: format!("{} by participant", measure.axis_title()),
        header: ["Participant".into()].into_iter().chain(labels).collect(),
        rows: ids.into_iter().map(row).collect(),
    }
}

fn learning(analysis: &Analysis) -> Option<Block> {
    let longest =
        analysis.learning.iter().flat_map(|it| &it.1).map(Vec::len).max().filter(|&it| it > 1)?;
    let size = longest.div_ceil(MAX_CURVE_POINTS);
    let starts = || (0..longest).step_by(size);
    let label = |start: usize| match (start + 1, longest.min(start + size)) {
        (first, last) if first == last => first.to_string(),
        (first, last) => format!("{first}\u{2013}{last}"),
    };
    let series = analysis.learning.iter().map(|(condition, people)| {
        let values = |start| {
            let average = |times: &Vec<Option<f64>>| {
                mean(&Vec::from_iter(times.iter().skip(start).take(size).flatten().copied()))
            };
            people.iter().filter_map(average).collect()
        };
        (condition.clone(), starts().map(values).collect())
    });
    let plot = LevelPlot {
        across: "Trials in the condition, after practice".into(),
        up: "Time (seconds)".into(),
        levels: starts().map(label).collect(),
        series: series.collect(),
        has_lines: true,
        has_dots: false,
    };
    let caption = "Learning curves: means and 95% confidence intervals".into();
    Some(Block::Beside(vec![Block::Figure(
        "learning".into(),
        caption,
        plot.draw(analysis.simulated),
    )]))
}

fn subscales(whole: &MeasureSummary, analysis: &Analysis) -> Vec<Block> {
    let parts = Vec::from_iter(
        analysis.measures.iter().filter(|it| it.scale().is_some_and(|it| it.0 == whole.name)),
    );
    if parts.is_empty() {
        return Vec::new();
    }
    let series = whole.conditions.iter().enumerate().map(|(at, condition)| {
        let values =
            |part: &&MeasureSummary| part.conditions[at].participants.values().copied().collect();
        (condition.label.clone(), parts.iter().map(values).collect())
    });
    let plot = LevelPlot {
        across: "Subscale".into(),
        up: format!("{} ({})", whole.name.to_uppercase(), whole.unit),
        levels: parts.iter().filter_map(|it| Some(it.scale()?.1.into())).collect(),
        series: series.collect(),
        has_lines: false,
        has_dots: true,
    };
    let caption = "Subscales: means, 95% confidence intervals and participants".into();
    let figure =
        Block::Figure(format!("{} subscales", whole.name), caption, plot.draw(analysis.simulated));
    let folded =
        parts.iter().map(|it| Block::Folded(it.title.clone(), measure_blocks(it, analysis)));
    [Block::Beside(vec![figure])].into_iter().chain(folded).collect()
}

fn fitts(analysis: &Analysis) -> [Block; 2] {
    let rows = analysis.fitts.iter().map(|it| {
        [
            Cell::text(&it.label),
            Count(it.points.len()),
            Cell::maybe(Number, it.line.map(|line| line.intercept)),
            Cell::maybe(Number, it.line.map(|line| line.slope)),
            Cell::maybe(Share, it.line.map(|line| line.r_squared)),
        ]
    });
    let (caption, header) = (
        "Time against effective difficulty",
        ["Condition", "Sequences", "Intercept (s)", "Slope (s/bit)", "R²"],
    );
    let figure = Block::Figure(
        "fitts".into(),
        caption.into(),
        plot::fitts(&analysis.fitts, analysis.simulated),
    );
    let table = Block::Table("fitts".into(), Table::new(caption.into(), header, rows));
    [Block::Heading("Fitts's law".into()), Block::Beside(vec![figure, table])]
}
