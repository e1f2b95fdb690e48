//! The steps of `skein table`, which are flags whose order counts.

use clap::{Arg, ArgAction, ArgMatches, Command};
use skein_scene::Kind;
use skein_scene::lens::Elements;
use skein_table::{Combine, Orientation, TYPES};

const HEADING: &str = "Steps, which are taken in the order given";
const DIRECTIONS: [(Orientation, &str); 3] =
    [(Orientation::Set, "set"), (Orientation::Clear, "clear"), (Orientation::Reverse, "reverse")];

#[derive(Clone, Debug)]
pub enum Step {
    Choose(Elements),
    Where(String),
    Set(String, String),
    Compute(String, String),
    Rename(String, String),
    Retype(String, Kind),
    Delete(String),
    Join(std::path::PathBuf),
    RenameId(String, String),
    Combine(String, Combine),
    Merge(Vec<String>),
    MergeBy(String),
    MergeParallel,
    Direction(Orientation),
}

/// A flag's name, the name of its value if it takes one, its help, and how the value is read.
type Flag = (&'static str, &'static str, &'static str, fn(&str) -> Result<Step, String>);

const FLAGS: [Flag; 15] = [
    ("vertices", "", "The next steps are about all vertices, as the first are", |_| {
        Ok(Step::Choose(Elements::Vertices))
    }),
    ("edges", "", "The next steps are about all edges", |_| Ok(Step::Choose(Elements::Edges))),
    ("where", "FORMULA", "The next steps are about the rows for which this is true", |it| {
        Ok(Step::Where(it.into()))
    }),
    ("set", "COLUMN=VALUE", "Give the rows a value, or with nothing after the = none", |it| {
        pair(it).map(|(column, value)| Step::Set(column, value))
    }),
    ("compute", "COLUMN=FORMULA", "Give each row its value of a formula", |it| {
        pair(it).map(|(column, formula)| Step::Compute(column.trim_end().into(), formula))
    }),
    ("rename", "OLD=NEW", "Rename a column", |it| {
        pair(it).map(|(old, new)| Step::Rename(old, new))
    }),
    ("retype", "COLUMN=TYPE", "Make a column text, integer, real or boolean", |it| {
        pair(it).and_then(|(column, kind)| Ok(Step::Retype(column, named(&TYPES, &kind)?)))
    }),
    ("delete", "COLUMN", "Delete a column", |it| Ok(Step::Delete(it.into()))),
    ("join", "TABLE", "Add a table's columns, by id or by edges' ends", |it| {
        Ok(Step::Join(it.into()))
    }),
    ("rename-id", "OLD=NEW", "Give a vertex another id", |it| {
        pair(it).map(|(old, new)| Step::RenameId(old, new))
    }),
    (
        "combine",
        "COLUMN=RULE",
        "Have the next merge take the first, sum, mean, min, max or list",
        |it| {
            pair(it)
                .and_then(|(column, rule)| Ok(Step::Combine(column, named(&Combine::ALL, &rule)?)))
        },
    ),
    ("merge", "ID,ID…", "Merge vertices into the first of them", |it| Ok(Step::Merge(ids(it)))),
    ("merge-by", "COLUMN", "Merge the vertices that have the same value", |it| {
        Ok(Step::MergeBy(it.into()))
    }),
    ("merge-parallel", "", "Merge parallel edges, and add their weights up", |_| {
        Ok(Step::MergeParallel)
    }),
    (
        "direction",
        "set|clear|reverse",
        "Make edges directed or undirected, or turn them round",
        |it| named(&DIRECTIONS, it).map(Step::Direction),
    ),
];

/// Each step, with how it was written.
#[derive(Debug)]
pub struct Steps(pub Vec<(String, Step)>);

impl clap::Args for Steps {
    fn augment_args(command: Command) -> Command {
        command.args(FLAGS.map(|(name, value, help, parse)| {
            let flag = Arg::new(name).long(name).help(help).help_heading(HEADING);
            let flag = flag.action(ArgAction::Append).value_parser(parse);
            match value {
                "" => flag.num_args(0).default_missing_value(""),
                _ => flag.value_name(value),
            }
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for Steps {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut steps = Vec::new();
        for (name, ..) in FLAGS {
            let places = matches.indices_of(name).into_iter().flatten();
            let texts = matches.get_raw(name).into_iter().flatten();
            let texts =
                texts.map(|text| format!("--{name} {}", text.display()).trim_end().to_owned());
            steps.extend(
                places.zip(texts.zip(matches.get_many(name).into_iter().flatten().cloned())),
            );
        }
        steps.sort_by_key(|&(place, _)| place);
        Ok(Self(steps.into_iter().map(|(_, step)| step).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|steps| *self = steps)
    }
}

fn pair(text: &str) -> Result<(String, String), String> {
    let (name, rest) = skein_table::split_name(text).ok_or("it needs an =")?;
    Ok((name.into(), rest.into()))
}

fn named<T: Copy>(choices: &[(T, &str)], name: &str) -> Result<T, String> {
    let names = || Vec::from_iter(choices.iter().map(|it| it.1)).join(", ");
    let found = choices.iter().find(|it| it.1 == name);
    found.map(|it| it.0).ok_or_else(|| format!("{name:?} is none of {}", names()))
}

/// Splits at the commas that are not between backticks.
fn ids(text: &str) -> Vec<String> {
    let mut is_quoted = false;
    let ids = text.split(|letter| {
        is_quoted ^= letter == '`';
        letter == ',' && !is_quoted
    });
    ids.map(|id| id.trim().trim_matches('`').into()).collect()
}
