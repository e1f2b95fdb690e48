//! Each test as a sentence in APA style.

use serde::{Serialize, Serializer};

use super::text::{escaped, format_number, latex_escaped};
use crate::design::Transform;
use crate::statistics::{FTest, Friedman, TTest, Wilcoxon};

/// The level below which a sentence says "significant".
pub const ALPHA: f64 = 0.05;

/// A claim and its statistics. Its serde form is its plain text.
#[derive(Clone, Debug)]
pub struct Sentence {
    claim: String,
    /// Each symbol, with what follows it. Latin letters are set in italics.
    statistics: Vec<(&'static str, String)>,
}

impl Serialize for Sentence {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.text())
    }
}

impl Sentence {
    fn written(&self, escape: fn(&str) -> String, symbol: fn(&str) -> String) -> String {
        let parts = self
            .statistics
            .iter()
            .map(|(name, rest)| format!(", {}{}", symbol(name), escape(rest)));
        format!("{}{}.", escape(&self.claim), String::from_iter(parts))
    }

    pub fn text(&self) -> String {
        self.written(|text| text.replace(char::is_control, " "), str::to_owned)
    }

    pub fn html(&self) -> String {
        self.written(escaped, |symbol| match symbol {
            "ηp²" => "η<sub>p</sub>²".into(),
            _ if symbol.len() == 1 => format!("<var>{symbol}</var>"),
            _ => symbol.into(),
        })
    }

    pub fn latex(&self) -> String {
        self.written(latex_escaped, |symbol| match symbol.len() {
            1 => format!("${symbol}$"),
            _ => latex_escaped(symbol),
        })
    }
}

/// Two decimals, with a true minus sign.
pub fn fixed(value: f64) -> String {
    format!("{:.2}", (value * 100.0).round() / 100.0 + 0.0).replace('-', "\u{2212}")
}

/// A number that cannot exceed 1 has no zero before its point.
pub fn share(value: f64) -> String {
    fixed(value).replacen("0.", ".", 1)
}

pub fn degrees(df: f64) -> String {
    if (df - df.round()).abs() < 1e-9 { format!("{df:.0}") } else { fixed(df) }
}

pub fn p_value(p: f64) -> String {
    match p {
        ..0.001 => "< .001".into(),
        0.0495..ALPHA => "< .050".into(),
        0.999.. => "> .999".into(),
        _ => format!("{p:.3}").replacen("0.", ".", 1),
    }
}

fn p(p: f64, remark: &str) -> (&'static str, String) {
    let value = p_value(p);
    ("p", format!(" {}{value}{remark}", if value.starts_with('.') { "= " } else { "" }))
}

fn differed(p: f64) -> &'static str {
    if p < ALPHA { "differed significantly" } else { "did not differ significantly" }
}

/// How the sentences on one measure name it.
#[derive(Clone, Copy)]
pub struct Wording<'a> {
    pub noun: &'a str,
    pub transform: Transform,
    pub is_simulated: bool,
}

impl Wording<'_> {
    fn sentence(&self, claim: String, statistics: Vec<(&'static str, String)>) -> Sentence {
        let mut claim =
            if self.is_simulated { format!("in simulated data, {claim}") } else { claim };
        if let Some(initial) = claim.get_mut(..1) {
            initial.make_ascii_uppercase();
        }
        Sentence { claim, statistics }
    }

    fn measure(&self) -> String {
        format!("{}{}", if self.transform == Transform::Log { "log " } else { "" }, self.noun)
    }

    pub fn effect(&self, factors: &[String], test: &FTest) -> Sentence {
        let effect = match factors {
            [only] => format!("main effect of {only}"),
            _ => format!("{} interaction", factors.join(" × ")),
        };
        let ranks = if self.transform == Transform::AlignedRanks { " (aligned ranks)" } else { "" };
        let not = if test.p < ALPHA { "" } else { "not " };
        let [of_effect, of_error] = test.df.map(degrees);
        let mut statistics = vec![
            ("F", format!("({of_effect}, {of_error}) = {}", fixed(test.f))),
            p(test.p, ""),
            ("ηp²", format!(" = {}", share(test.partial_eta_squared))),
        ];
        if test.epsilon < 1.0 {
            statistics.push(("Greenhouse–Geisser ε", format!(" = {}", share(test.epsilon))));
        }
        self.sentence(
            format!("the {effect} on {}{ranks} was {not}significant", self.measure()),
            statistics,
        )
    }

    fn comparison(
        &self,
        [first, second]: [&str; 2],
        at: Option<&str>,
        p: f64,
        sign: f64,
    ) -> String {
        let (at, measure) =
            (at.map_or(String::new(), |level| format!("with {level}, ")), self.measure());
        if p < ALPHA {
            let way = if sign > 0.0 { "higher" } else { "lower" };
            format!("{at}{measure} was significantly {way} for {first} than for {second}")
        } else {
            format!("{at}{measure} {} between {first} and {second}", differed(p))
        }
    }

    pub fn t_test(
        &self,
        pair: [&str; 2],
        at: Option<&str>,
        difference: f64,
        is_paired: bool,
        test: &TTest,
    ) -> Sentence {
        let estimate = |name, scaled: fn(f64) -> f64| {
            let [value, low, high] = [difference, test.interval[0], test.interval[1]]
                .map(|it| format_number(scaled(it)));
            (name, format!(" = {value}, 95% CI [{low}, {high}]"))
        };
        let mut statistics = Vec::from_iter(match self.transform {
            Transform::None => Some(estimate("difference", |it| it)),
            Transform::Log => Some(estimate("ratio", f64::exp)),
            Transform::AlignedRanks => None,
        });
        let ranks = if self.transform == Transform::AlignedRanks { " on ranks" } else { "" };
        statistics.extend([
            ("t", format!("({}) = {}{ranks}", degrees(test.df), fixed(test.t))),
            p(test.p_holm, " (Holm)"),
            (
                "d",
                format!(" = {}{}", fixed(test.cohen_d), if is_paired { " (paired)" } else { "" }),
            ),
        ]);
        self.sentence(self.comparison(pair, at, test.p_holm, test.t), statistics)
    }

    pub fn wilcoxon(&self, pair: [&str; 2], at: Option<&str>, test: &Wilcoxon) -> Sentence {
        let statistics = vec![
            ("W", format!(" = {} (Wilcoxon)", test.w)),
            p(test.p_holm, if test.exact { " (exact, Holm)" } else { " (sampled, Holm)" }),
            ("r", format!(" = {}", share(test.rank_biserial))),
        ];
        self.sentence(self.comparison(pair, at, test.p_holm, test.rank_biserial), statistics)
    }

    pub fn friedman(&self, group: &str, test: &Friedman) -> Sentence {
        let group = if group == "all" { String::new() } else { format!(" in {group}") };
        let statistics = vec![
            ("χ²", format!("({}, N = {}) = {}", test.df, test.n, fixed(test.chi_squared))),
            p(test.p, if test.exact { " (exact)" } else { " (sampled)" }),
            ("W", format!(" = {} (Kendall)", share(test.kendall_w))),
        ];
        let claim = format!(
            "by Friedman's test, {} {} between the conditions{group}",
            self.noun,
            differed(test.p)
        );
        self.sentence(claim, statistics)
    }
}
