//! A researcher's own table of trials.

use std::collections::BTreeMap;
use std::path::Path;

use glam::DVec3;
use sha2::{Digest, Sha256};
use skein_scene::{Document, DrawingPoint, VertexId};
use skein_view::geometry::Bounds;

use super::graph::read_with_hash;
use crate::results::table::{CsvRow, CsvTable};
use crate::{FileError, file_error, read_text};

/// Any other is refused, since it may be one of these misspelt. A `note` is for the researcher.
const COLUMNS: &str =
    "item, drawing, prompt, goal, vertices, to_x, to_y, to_z, choices, answer, practice, note";
/// A move ends within this many of the drawing's radii from its middle.
const FARTHEST: f64 = 3.0;
const MAX_ITEMS: usize = 1000;
/// What fits the two lines above a trial.
const MAX_PROMPT: usize = 150;
const MAX_CHOICES: usize = 8;
/// Parts the values of one cell, since a spreadsheet parts cells by commas or semicolons.
const SEPARATOR: char = '|';

/// What ends a trial.
#[derive(Clone, Debug)]
pub(crate) enum ItemGoal {
    Select(Vec<VertexId>),
    Move(VertexId, DrawingPoint),
    Join([VertexId; 2]),
    /// The choices, and the right one if there is one.
    Answer(Vec<String>, Option<usize>),
}

/// One row of the table.
#[derive(Clone, Debug)]
pub(crate) struct Item {
    pub document: Document,
    pub prompt: String,
    pub goal: ItemGoal,
    pub is_practice: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Items {
    /// Each with its name, in the table's order.
    pub rows: Vec<(String, Item)>,
    /// The SHA-256 of each drawing, and of what the table says, by their files' names.
    pub hashes: BTreeMap<String, String>,
}

impl Items {
    /// Reads the table of this `name` beside the study's file, and the drawings beside the table.
    pub fn read(study: &Path, name: &str) -> Result<Self, FileError> {
        let path = study.with_file_name(name);
        let table = CsvTable::parse_by(&read_text(&path)?, &path, "goal", &["drawing", "prompt"])?;
        if let Some(name) = table.columns().find(|name| !COLUMNS.split(", ").any(|it| it == *name))
        {
            return Err(file_error(
                &path,
                None,
                format!("it has a column `{name}`; the columns are {COLUMNS}"),
            ));
        } else if let Some(line) = table.truncated {
            return Err(file_error(&path, Some(line), "this row has fewer cells than the header"));
        }
        let (mut items, mut drawings, mut said) = (Self::default(), BTreeMap::new(), Sha256::new());
        for (number, row) in (1..).zip(table.rows()) {
            let (file, own_name) = (row.text("drawing"), row.text("item"));
            let name = if own_name.is_empty() { format!("{number}") } else { own_name.into() };
            if number > MAX_ITEMS {
                return Err(row.error(format!("there are more than {MAX_ITEMS} trials")));
            } else if items.get(&name).is_some() {
                return Err(row.error(format!("an earlier row is the item {name:?} too")));
            } else if !drawings.contains_key(file) {
                let (document, hash) =
                    read_drawing(&path, file).map_err(|cause| row.error(cause))?;
                drawings.insert(file, document);
                items.hashes.insert(file.into(), hash);
            }
            let item = Item::read(&row, &drawings[file])?;
            let place = if let ItemGoal::Move(_, to) = item.goal {
                to.0.to_string()
            } else {
                String::new()
            };
            let cells =
                ["drawing", "prompt", "vertices", "choices", "answer"].map(|it| row.text(it));
            let goal = row.text("goal").to_lowercase();
            said.update(
                serde_json::json!([name, cells, goal, place, item.is_practice]).to_string(),
            );
            items.rows.push((name, item));
        }
        if items.rows.iter().all(|(_, item)| item.is_practice) {
            return Err(file_error(&path, None, "it has no trial that counts"));
        }
        items.hashes.insert(name.into(), format!("{:x}", said.finalize()));
        Ok(items)
    }

    pub fn get(&self, name: &str) -> Option<&Item> {
        self.rows.iter().find(|row| row.0 == name).map(|row| &row.1)
    }

    pub fn practice_count(&self) -> usize {
        self.rows.iter().filter(|(_, item)| item.is_practice).count()
    }
}

fn read_drawing(table: &Path, file: &str) -> Result<(Document, String), String> {
    if file.is_empty() {
        return Err("`drawing` is empty".into());
    }
    let (document, hash) = read_with_hash(&table.with_file_name(file))?;
    if document.vertex_count() == 0 || !document.is_placed() {
        return Err(format!("{file} needs vertices with positions, which `skein layout` gives"));
    }
    Ok((document, hash))
}

impl Item {
    fn read(row: &CsvRow<'_>, document: &Document) -> Result<Self, FileError> {
        let prompt = row.text("prompt").split_whitespace().collect::<Vec<_>>().join(" ");
        if !(1..=MAX_PROMPT).contains(&prompt.chars().count()) {
            return Err(row.error(format!("`prompt` takes from 1 to {MAX_PROMPT} letters")));
        }
        let to = [row.number("to_x")?, row.number("to_y")?, row.number("to_z")?];
        let goal = ItemGoal::read(row, document, to).map_err(|cause| row.error(cause))?;
        if let (&ItemGoal::Move(vertex, to), Some(bounds)) = (&goal, Bounds::of_vertices(document))
        {
            if document.position(vertex) == Some(to) {
                return Err(row.error("the vertex is at that point already".into()));
            } else if bounds.radius > 0.0
                && to.0.distance(bounds.centre().0) > FARTHEST * bounds.radius
            {
                return Err(row.error(
                    "the point is far outside the drawing; give it in the drawing's units".into(),
                ));
            }
        }
        let is_practice = row.flag("practice")?.unwrap_or(false);
        Ok(Self { document: document.clone(), prompt, goal, is_practice })
    }
}

impl ItemGoal {
    fn read(row: &CsvRow<'_>, document: &Document, to: [Option<f64>; 3]) -> Result<Self, String> {
        let list =
            |column| row.text(column).split(SEPARATOR).map(str::trim).filter(|it| !it.is_empty());
        let mut vertices = Vec::new();
        for name in list("vertices") {
            let id =
                document.vertices().find(|&id| document.name(id) == name).ok_or_else(|| {
                    format!(
                        "{} has no vertex {name:?}; `vertices` takes ids, parted by {SEPARATOR}",
                        row.text("drawing")
                    )
                })?;
            if vertices.contains(&id) {
                return Err(format!("`vertices` has {name:?} twice"));
            }
            vertices.push(id);
        }
        let is_joined = |[from, to]: [VertexId; 2]| {
            document.incident(from).any(|id| document.edge(id).opposite(from) == to)
        };
        match (&*row.text("goal").to_lowercase(), &vertices[..], to) {
            ("select", [_, ..], _) => Ok(Self::Select(vertices)),
            ("select", ..) => Err("the goal `select` needs `vertices`".into()),
            ("move", &[vertex], [Some(x), Some(y), Some(z)]) => {
                Ok(Self::Move(vertex, DrawingPoint(DVec3::new(x, y, z))))
            }
            ("move", ..) => {
                Err("the goal `move` needs one vertex in `vertices`, and `to_x`, `to_y` and `to_z`"
                    .into())
            }
            ("join", &[from, to], _) if !is_joined([from, to]) => Ok(Self::Join([from, to])),
            ("join", ..) => {
                Err("the goal `join` needs two `vertices` that are not joined yet".into())
            }
            ("answer", ..) => {
                let (choices, right) =
                    (Vec::from_iter(list("choices").map(String::from)), row.text("answer"));
                if !(2..=MAX_CHOICES).contains(&choices.len())
                    || (1..choices.len()).any(|at| choices[..at].contains(&choices[at]))
                {
                    return Err(format!(
                        "the goal `answer` needs from 2 to {MAX_CHOICES} different `choices`, parted by {SEPARATOR}"
                    ));
                }
                // A spreadsheet turns a lone "true" into "TRUE".
                let place = (choices.iter().position(|it| it == right))
                    .or(choices.iter().position(|it| it.eq_ignore_ascii_case(right)));
                match place {
                    None if !right.is_empty() => {
                        Err(format!("the answer {right:?} is not among its `choices`"))
                    }
                    _ => Ok(Self::Answer(choices, place)),
                }
            }
            (other, ..) => {
                Err(format!("`goal` is select, move, join or answer, and not {other:?}"))
            }
        }
    }
}
