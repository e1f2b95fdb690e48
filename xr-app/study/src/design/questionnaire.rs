//! Questions, and the scores of the standard questionnaires.

use serde::Deserialize;

use super::{Entry, ipq};

/// The `questionnaire` of the question that asks for consent.
pub(crate) const CONSENT: &str = "consent";
const MAX_SCALE_STEPS: i32 = 21;
const MAX_CHOICES: usize = 8;

/// When a question is asked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum QuestionTiming {
    /// Before the first condition.
    Before,
    /// After each condition.
    AfterCondition,
    /// After the last.
    #[default]
    After,
}

impl QuestionTiming {
    /// The timing's name in files.
    pub fn name(self) -> &'static str {
        ["before", "after_condition", "after"][self as usize]
    }
}

/// A question.
#[derive(Clone, Debug)]
pub struct QuestionnaireItem {
    /// `tlx`, `sus`, `ssq`, `ipq`, `own` or `consent`.
    pub questionnaire: &'static str,
    /// The item's name in its questionnaire.
    pub item: String,
    /// The wording of the question.
    pub text: String,
    /// Each answer's label, and its value if it lies on a scale.
    pub answers: Vec<(String, Option<i32>)>,
    /// The labels of a scale's two ends. Without them the answers are a list.
    pub ends: Option<[String; 2]>,
    /// What is typed, where there are no answers to choose from.
    pub entry: Option<Entry>,
}

impl QuestionnaireItem {
    /// Whether its answers are numbers.
    pub(super) fn is_numeric(&self) -> bool {
        matches!(self.entry, Some(Entry::Number(_)))
            || self.answers.iter().any(|(_, value)| value.is_some())
    }

    /// The question that comes before all else. Only its first answer goes on.
    pub(super) fn consent(text: &str) -> Self {
        let answers =
            ["Yes, I agree to take part", "No, I do not agree"].map(|it| (it.into(), None)).into();
        let (item, text) = (CONSENT.into(), text.trim().into());
        Self { questionnaire: CONSENT, item, text, answers, ends: None, entry: None }
    }

    pub(crate) fn is_consent(&self) -> bool {
        self.questionnaire == CONSENT
    }

    /// As it is put to a simulated participant, who presses a button at random.
    pub(super) fn for_simulation(mut self) -> Self {
        if self.is_consent() {
            self.answers.truncate(1);
        } else if let Some(entry) = self.entry {
            self.answers = entry.simulated_answers().into_iter().map(|it| (it, None)).collect();
        }
        self
    }
}

/// A `[[question]]` of the study file.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct OwnQuestion {
    name: String,
    text: String,
    #[serde(default)]
    pub when: QuestionTiming,
    scale: Option<[i16; 2]>,
    ends: Option<[String; 2]>,
    choices: Option<Vec<String>>,
    number: Option<[f64; 2]>,
    #[serde(default)]
    free_text: bool,
}

impl OwnQuestion {
    pub fn check(&self) -> Result<QuestionnaireItem, String> {
        if self.number.is_some_and(|[low, high]| !(-1e12 < low && low < high && high < 1e12)) {
            return Err("`number` is the least and the greatest answer, such as [18, 99]".into());
        }
        let entries = Vec::from_iter(
            self.number.map(Entry::Number).into_iter().chain(self.free_text.then_some(Entry::Text)),
        );
        let (answers, ends) = match (
            self.scale.map(|ends| ends.map(i32::from)),
            &self.choices,
            entries.len(),
        ) {
            (None, None, 1) => (Vec::new(), None),
            (Some([low, high]), None, 0) if (1..MAX_SCALE_STEPS).contains(&(high - low)) => {
                (scale(low..=high), Some(self.ends.clone().unwrap_or_default()))
            }
            (None, Some(choices), 0) if (2..=MAX_CHOICES).contains(&choices.len()) => {
                (choices.iter().map(|choice| (choice.clone(), None)).collect(), None)
            }
            _ => {
                return Err(format!(
                    "a question needs either a `scale` of 2 to {MAX_SCALE_STEPS} steps, such as [1, 7], \
                     or 2 to {MAX_CHOICES} `choices`, or a `number` in a range, or `free_text = true`"
                ));
            }
        };
        let (item, text) = (self.name.clone(), self.text.trim().into());
        Ok(QuestionnaireItem {
            questionnaire: "own",
            item,
            text,
            answers,
            ends,
            entry: entries.first().copied(),
        })
    }
}

fn scale(values: impl Iterator<Item = i32>) -> Vec<(String, Option<i32>)> {
    values.map(|value| (value.to_string(), Some(value))).collect()
}

/// A published questionnaire.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum StandardQuestionnaire {
    /// Hart and Staveland's task load index, unweighted.
    Tlx,
    /// Brooke's system usability scale.
    Sus,
    /// Kennedy and others' simulator sickness questionnaire.
    Ssq,
    /// Schubert and others' igroup presence questionnaire.
    Ipq,
}

const TLX: [(&str, &str); 6] = [
    ("mental", "How mentally demanding was the task?"),
    ("physical", "How physically demanding was the task?"),
    ("temporal", "How hurried or rushed was the pace of the task?"),
    ("performance", "How successful were you in accomplishing what you were asked to do?"),
    ("effort", "How hard did you have to work to accomplish your level of performance?"),
    ("frustration", "How insecure, discouraged, irritated, stressed, and annoyed were you?"),
];

const SUS: [(&str, &str); 10] = [
    ("frequent_use", "I think that I would like to use this system frequently."),
    ("complex", "I found the system unnecessarily complex."),
    ("easy", "I thought the system was easy to use."),
    (
        "support",
        "I think that I would need the support of a technical person to be able to use this system.",
    ),
    ("integrated", "I found the various functions in this system were well integrated."),
    ("inconsistent", "I thought there was too much inconsistency in this system."),
    (
        "quick_to_learn",
        "I would imagine that most people would learn to use this system very quickly.",
    ),
    ("cumbersome", "I found the system very cumbersome to use."),
    ("confident", "I felt very confident using the system."),
    (
        "much_to_learn",
        "I needed to learn a lot of things before I could get going with this system.",
    ),
];

/// Each symptom with the subscales that it counts in: nausea, oculomotor and disorientation.
const SSQ: [(&str, &str, &str); 16] = [
    ("discomfort", "General discomfort", "NO"),
    ("fatigue", "Fatigue", "O"),
    ("headache", "Headache", "O"),
    ("eye_strain", "Eye strain", "O"),
    ("focusing", "Difficulty focusing", "OD"),
    ("salivation", "Increased salivation", "N"),
    ("sweating", "Sweating", "N"),
    ("nausea", "Nausea", "ND"),
    ("concentrating", "Difficulty concentrating", "NO"),
    ("fullness_of_head", "Fullness of head", "D"),
    ("blurred_vision", "Blurred vision", "OD"),
    ("dizzy_eyes_open", "Dizziness with eyes open", "D"),
    ("dizzy_eyes_closed", "Dizziness with eyes closed", "D"),
    ("vertigo", "Vertigo", "D"),
    ("stomach_awareness", "Stomach awareness", "N"),
    ("burping", "Burping", "N"),
];

impl StandardQuestionnaire {
    pub const ALL: [Self; 4] = [Self::Tlx, Self::Sus, Self::Ssq, Self::Ipq];

    pub fn name(self) -> &'static str {
        ["tlx", "sus", "ssq", "ipq"][self as usize]
    }

    pub fn questions(self) -> Vec<QuestionnaireItem> {
        let question =
            |item: &str, text: &str, answers, ends: Option<[&str; 2]>| QuestionnaireItem {
                questionnaire: self.name(),
                item: item.into(),
                text: text.into(),
                answers,
                ends: ends.map(|ends| ends.map(Into::into)),
                entry: None,
            };
        let load = |(item, text)| {
            let ends = if item == "performance" {
                ["Perfect", "Failure"]
            } else {
                ["Very low", "Very high"]
            };
            question(item, text, scale((0..=100).step_by(5)), Some(ends))
        };
        let agreement = Some(["Strongly disagree", "Strongly agree"]);
        let symptom = |(item, name, _)| {
            let degrees = ["None", "Slight", "Moderate", "Severe"].into_iter().zip(0..);
            let answers = degrees.map(|(label, value)| (label.into(), Some(value))).collect();
            question(
                item,
                &format!("How much does this affect you right now?\n\n{name}"),
                answers,
                None,
            )
        };
        match self {
            Self::Tlx => TLX.map(load).into(),
            Self::Sus => {
                SUS.map(|(item, text)| question(item, text, scale(1..=5), agreement)).into()
            }
            Self::Ssq => SSQ.map(symptom).into(),
            Self::Ipq => ipq::ITEMS
                .map(|(item, text, ends)| question(item, text, scale(0..=ipq::HIGHEST), Some(ends)))
                .into(),
        }
    }

    /// The questionnaire's scores by name, from a value for each of its questions in order.
    pub fn scores(self, values: &[f64]) -> Vec<(&'static str, f64)> {
        match self {
            Self::Tlx => vec![("tlx", values.iter().sum::<f64>() / values.len() as f64)],
            Self::Sus => {
                let points = values.chunks(2).map(|pair| pair[0] - 1.0 + 5.0 - pair[1]);
                vec![("sus", 2.5 * points.sum::<f64>())]
            }
            Self::Ipq => ipq::scores(values),
            Self::Ssq => {
                let [nausea, eyes, disorientation] = ['N', 'O', 'D'].map(|subscale| {
                    let counted = SSQ.iter().zip(values).filter(|(it, _)| it.2.contains(subscale));
                    counted.map(|(_, value)| value).sum::<f64>()
                });
                vec![
                    ("ssq_nausea", 9.54 * nausea),
                    ("ssq_oculomotor", 7.58 * eyes),
                    ("ssq_disorientation", 13.92 * disorientation),
                    ("ssq", 3.74 * (nausea + eyes + disorientation)),
                ]
            }
        }
    }
}
