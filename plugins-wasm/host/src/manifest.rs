//! A plug-in's manifest, `plugin.toml`.

use std::collections::BTreeSet;
use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use skein_scene::{Credits, Value};

use crate::text;

/// The newest version of `plugin.toml` that this program reads.
const VERSION: i64 = 1;
const MAX_BYTES: usize = 1 << 16;

/// The purpose of a plug-in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum PluginKind {
    /// A layout places vertices. Pinned ones stay, and edges lose the bends that no longer fit.
    Layout,
    /// A generator makes a graph.
    Generator,
    /// An analysis finds something out, or does anything else.
    Analysis,
    /// A technique says what the hands mean, frame by frame.
    Technique,
}

/// A kind of change, which a plug-in may make if it declares so.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[allow(missing_docs, reason = "`described` says it")]
pub enum ChangeKind {
    Positions,
    Bends,
    Structure,
    Attributes,
    Stage,
    Camera,
    Styles,
}

/// A plug-in's name, help and parameters, and what it will change. Its text is clean.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Manifest {
    /// Lower-case letters, digits and hyphens.
    pub name: String,
    /// The plug-in's purpose.
    pub kind: PluginKind,
    /// The description. Its first line stands alone.
    #[serde(default)]
    pub help: String,
    /// Its version, which a drawing's provenance records.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub version: Option<String>,
    /// Who wrote it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub authors: Vec<String>,
    /// The terms on which it is shared.
    #[serde(default, alias = "license", skip_serializing_if = "Option::is_none")]
    pub licence: Option<String>,
    /// What to cite for it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub citation: Option<String>,
    /// Where its source is. Skein never goes there.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub repository: Option<String>,
    /// The kinds of change that the plug-in may make.
    #[serde(default)]
    pub changes: BTreeSet<ChangeKind>,
    /// Whether it can go on while the person drags and edits.
    #[serde(default)]
    pub live: bool,
    /// Advice for a run that cannot finish in time. Declaring it promises that progress is
    /// proportional to time, so that such a run can be ended early.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub if_too_slow: Option<String>,
    /// The keys of the questions that a setting may answer.
    #[serde(default)]
    pub questions: Vec<String>,
    /// The parameters that can be set before a run.
    #[serde(default, rename(deserialize = "parameter"))]
    pub parameters: Vec<Parameter>,
}

/// Something to set, or to be asked.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Parameter {
    /// The parameter's key in settings.
    pub name: String,
    /// The description.
    #[serde(default)]
    pub help: String,
    /// The value unless it is set, and so the parameter's type. Never [`Value::Json`].
    #[serde(deserialize_with = "read_plain", serialize_with = "write_plain")]
    pub default: Value,
    /// The least number that it takes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min: Option<f64>,
    /// The greatest number that it takes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max: Option<f64>,
    /// The only texts that it takes, if there are any.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub choices: Vec<String>,
}

impl PluginKind {
    /// The command that is made for it.
    pub fn command(self) -> &'static str {
        match self {
            Self::Layout => "layout",
            Self::Generator => "generate",
            Self::Analysis => "run",
            Self::Technique => "view --technique",
        }
    }

    pub(crate) fn with_article(self) -> String {
        format!("{} {self}", if self == Self::Analysis { "an" } else { "a" })
    }
}

impl ChangeKind {
    /// Whether a stranger needs consent for it.
    pub fn is_guarded(self) -> bool {
        self > Self::Bends
    }

    /// The guarded ones in words, if there are any.
    pub fn guarded_among(changes: &BTreeSet<Self>) -> Option<String> {
        let words =
            Vec::from_iter(changes.iter().filter(|it| it.is_guarded()).map(|it| it.described()));
        (!words.is_empty()).then(|| words.join(", "))
    }

    /// This kind in words, as the object of "change".
    pub fn described(self) -> &'static str {
        match self {
            Self::Positions => "positions",
            Self::Bends => "bends",
            Self::Structure => "the structure (add and remove vertices and edges)",
            Self::Attributes => "attributes",
            Self::Stage => "the stage (background, aids and props)",
            Self::Camera => "the camera",
            Self::Styles => "styles (colours, sizes and labels)",
        }
    }
}

/// As `plugin.toml` spells it.
impl fmt::Display for PluginKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&format!("{self:?}").to_lowercase())
    }
}

/// As `plugin.toml` spells it.
impl fmt::Display for ChangeKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&format!("{self:?}").to_lowercase())
    }
}

impl Manifest {
    /// Reads and checks the text of a `plugin.toml`.
    pub fn parse(source: &str) -> Result<Self, String> {
        Self::parse_from_line(source, 0)
    }

    /// The same, for a text whose `first` lines are not its author's, and so are not counted.
    pub(crate) fn parse_from_line(source: &str, first: usize) -> Result<Self, String> {
        if source.len() > MAX_BYTES {
            return Err(format!("it is longer than {MAX_BYTES} bytes"));
        }
        let source = source.strip_prefix('\u{feff}').unwrap_or(source);
        let explain = |error: toml::de::Error| {
            let before = error.span().and_then(|span| source.get(..span.start));
            let place =
                before.map(|before| format!("line {}: ", before.split('\n').skip(first).count()));
            place.unwrap_or_default() + &text::line(error.message())
        };
        let mut table = toml::de::DeTable::parse(source).map_err(explain)?;
        let version = table.get_mut().remove("skein");
        match version.and_then(|it| i64::deserialize(toml::de::ValueDeserializer::from(it)).ok()) {
            Some(VERSION) => {}
            Some(newer) if newer > VERSION => {
                return Err(format!("it is of version {newer}, which needs a newer Skein"));
            }
            _ => return Err(format!("it must begin with `skein = {VERSION}`")),
        }
        let mut manifest = Self::deserialize(toml::Deserializer::from(table)).map_err(explain)?;
        manifest.help = text::brief(manifest.help.trim());
        let Self { if_too_slow, version, licence, citation, repository, authors, .. } =
            &mut manifest;
        let lines = [if_too_slow, version, licence, citation, repository].into_iter().flatten();
        lines.chain(authors).for_each(|line| *line = text::line(line));
        let parameters = manifest.parameters.iter().map(|parameter| &parameter.name);
        let mut keys = BTreeSet::new();
        for key in parameters.chain(&manifest.questions) {
            check_name(key)?;
            if !keys.insert(key) {
                return Err(format!("{key:?} is declared twice"));
            }
        }
        check_name(&manifest.name)?;
        if manifest.kind == PluginKind::Technique && !manifest.changes.is_empty() {
            return Err("a technique changes nothing itself, so it has no `changes`".into());
        } else if ["asymmetric", "symmetric", "one-handed"].contains(&&*manifest.name)
            && manifest.kind == PluginKind::Technique
        {
            return Err(format!(
                "{:?} is a built-in technique; choose another name",
                manifest.name
            ));
        }
        manifest.parameters.iter_mut().try_for_each(Parameter::tidy)?;
        Ok(manifest)
    }

    /// The first line of the help.
    pub fn summary(&self) -> &str {
        self.help.lines().next().unwrap_or_default()
    }

    /// What it says of its origin.
    pub fn credits(&self) -> Credits {
        let Self { authors, licence, citation, repository, .. } = self.clone();
        Credits { authors, licence, citation, repository }
    }

    /// Its version and its credits, each with a title.
    pub fn titled_credits(&self) -> impl Iterator<Item = (&'static str, String)> {
        self.version
            .clone()
            .map(|version| ("Version", version))
            .into_iter()
            .chain(self.credits().titled())
    }

    /// The changes beyond positions and bends, in words. A stranger needs consent for these.
    pub fn guarded_changes(&self) -> Option<String> {
        ChangeKind::guarded_among(&self.changes)
    }

    /// The value of each parameter, in order. The last setting of a key counts.
    pub fn values(&self, settings: &[(String, String)]) -> Result<Vec<Value>, String> {
        let mut values: Vec<_> = self.parameters.iter().map(|it| it.default.clone()).collect();
        for (key, text) in settings {
            match self.parameters.iter().position(|parameter| parameter.name == *key) {
                Some(place) => values[place] = self.parameters[place].parse(text)?,
                None if self.questions.contains(key) => {}
                None => {
                    let keys = self.parameters.iter().map(|it| &it.name).chain(&self.questions);
                    let keys: Vec<_> = keys.map(String::as_str).collect();
                    let keys = if keys.is_empty() { "none".into() } else { keys.join(", ") };
                    return Err(format!("there is no parameter {key:?}; it has: {keys}"));
                }
            }
        }
        Ok(values)
    }
}

impl Parameter {
    /// Reads a value as a person types it.
    pub fn parse(&self, text: &str) -> Result<Value, String> {
        let value = match self.default {
            Value::Bool(_) => match text.trim().to_lowercase().as_str() {
                "true" | "yes" | "on" | "1" => Some(Value::Bool(true)),
                "false" | "no" | "off" | "0" => Some(Value::Bool(false)),
                _ => None,
            },
            Value::Integer(_) => text.trim().parse().ok().map(Value::Integer),
            Value::Real(_) => text.trim().parse().ok().map(Value::Real),
            Value::Text(_) | Value::Json(_) => Some(text.into()),
        };
        let refusal = || format!("{} takes {}, not {text:?}", self.name, self.expected());
        value.filter(|value| self.takes(value)).ok_or_else(refusal)
    }

    /// The values that the parameter takes, in words.
    pub fn expected(&self) -> String {
        let noun = match self.default {
            _ if !self.choices.is_empty() => return format!("one of {}", self.choices.join(", ")),
            Value::Bool(_) => return "true or false".into(),
            Value::Text(_) | Value::Json(_) => return "text".into(),
            Value::Integer(_) => "a whole number",
            Value::Real(_) => "a number",
        };
        match (self.min, self.max) {
            (Some(min), Some(max)) => format!("{noun} from {min} to {max}"),
            (Some(min), None) => format!("{noun} of {min} or more"),
            (None, Some(max)) => format!("{noun} of {max} or less"),
            (None, None) => noun.into(),
        }
    }

    /// Cleans its text, and checks that it takes its own default.
    pub(crate) fn tidy(&mut self) -> Result<(), String> {
        self.help = text::line(&self.help);
        self.choices.iter_mut().for_each(|choice| *choice = text::line(choice));
        if let Value::Text(default) = &mut self.default {
            *default = text::line(default).into();
        }
        if self.takes(&self.default) {
            return Ok(());
        }
        Err(format!("the default of {} is not {}", self.name, self.expected()))
    }

    fn takes(&self, value: &Value) -> bool {
        let range = self.min.unwrap_or(f64::MIN)..=self.max.unwrap_or(f64::MAX);
        let is_chosen = |choice: &String| value.as_text() == Some(choice);
        !matches!(value, Value::Json(_))
            && value.as_number().is_none_or(|number| range.contains(&number))
            && (self.choices.is_empty() || self.choices.iter().any(is_chosen))
    }
}

/// A name is part of a file's name and of a command line, so it is plain.
pub(crate) fn check_name(name: &str) -> Result<(), String> {
    let is_plain = |it: char| it.is_ascii_lowercase() || it.is_ascii_digit() || it == '-';
    let starts_well = name.starts_with(|it: char| it.is_ascii_lowercase());
    if starts_well && name.len() <= 64 && name.chars().all(is_plain) {
        return Ok(());
    }
    Err(format!(
        "{name:?} is no name: begin with a lower-case letter, and use up to 64 lower-case letters, \
         digits and hyphens"
    ))
}

fn read_plain<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Value, D::Error> {
    match toml::Value::deserialize(deserializer)? {
        toml::Value::Boolean(value) => Ok(Value::Bool(value)),
        toml::Value::Integer(number) => Ok(Value::Integer(number)),
        toml::Value::Float(number) => Ok(Value::Real(number)),
        toml::Value::String(text) => Ok(Value::Text(text.into())),
        _ => Err(de::Error::custom("a default is true, false, a number or text")),
    }
}

fn write_plain<S: Serializer>(value: &Value, serializer: S) -> Result<S::Ok, S::Error> {
    match value {
        Value::Bool(value) => serializer.serialize_bool(*value),
        Value::Integer(number) => serializer.serialize_i64(*number),
        Value::Real(number) => serializer.serialize_f64(*number),
        Value::Text(text) | Value::Json(text) => serializer.serialize_str(text),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SAMPLE: &str = include_str!("../../../tests/samples/plugin-1.toml");

    #[test]
    fn settings_are_read_by_the_type_and_range_of_their_parameter() {
        let manifest = Manifest::parse(SAMPLE).unwrap();
        let set = |settings: &str| {
            let pairs = settings.split(' ').filter_map(|setting| setting.split_once('='));
            manifest.values(&Vec::from_iter(pairs.map(|(key, text)| (key.into(), text.into()))))
        };
        let expected = [Value::Integer(7), Value::Real(2.0), "left".into(), Value::Bool(true)];
        assert_eq!(set("turns=1 turns=7 radius=2 guides=Yes root=a").unwrap(), expected);
        for (settings, message) in [
            ("turns=0", r#"turns takes a whole number from 1 to 100, not "0""#),
            ("turns=1.5", r#"turns takes a whole number from 1 to 100, not "1.5""#),
            ("radius=NaN", r#"radius takes a number, not "NaN""#),
            ("hand=up", r#"hand takes one of left, right, not "up""#),
            ("n=1", r#"there is no parameter "n"; it has: turns, radius, hand, guides, root"#),
        ] {
            assert_eq!(set(settings).unwrap_err(), message);
        }
    }

    #[test]
    fn credits_are_single_lines_in_either_spelling() {
        let credits =
            "skein = 1\nversion = '1.2.0'\nauthors = ['A', 'B']\nlicense = \"MIT\\nFrom: bundled\"";
        let manifest = Manifest::parse(&SAMPLE.replacen("skein = 1", credits, 1)).unwrap();
        let (titles, texts): (Vec<_>, Vec<_>) = manifest.titled_credits().unzip();
        assert_eq!((titles, &*texts[1]), (vec!["Version", "By", "Licence"], "A, B"));
        assert!(texts[2].starts_with("MIT") && !texts[2].contains('\n'));
    }

    #[test]
    fn a_bad_manifest_is_refused_with_the_cause() {
        for (from, to, phrase) in [
            ("skein = 1", "skein = 2\nnovelty = 1", "version 2, which needs a newer Skein"),
            ("skein = 1", "", "skein = 1"),
            ("\"helix\"", "\"../helix\"", "is no name"),
            ("\"layout\"", "\"toy\"", "line 3: unknown variant `toy`"),
            ("default = 3", "default = 300", "the default of turns"),
            ("default = 3", "default = [3]", "a default is"),
            ("\"radius\"", "\"root\"", "declared twice"),
        ] {
            let message = Manifest::parse(&SAMPLE.replacen(from, to, 1)).unwrap_err();
            assert!(message.contains(phrase), "no {phrase:?} in {message:?}");
        }
    }
}
