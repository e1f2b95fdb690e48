//! Reading MG2.

use hashbrown::HashMap;
use skein_scene::{DrawingPoint, Value, key};

use crate::error::{Fault, Parsed, fail, quote};
use crate::input::Input;
use crate::sink::Sink;
use crate::{limits, scan, values};

/// One line of the file, parsed.
#[derive(Default)]
struct Record<'a> {
    line: &'a str,
    kind: &'a str,
    /// `id`, `src` and `tgt`.
    names: [Option<&'a str>; 3],
    position: Option<DrawingPoint>,
    levels: Option<[f64; 3]>,
    radius: Option<f64>,
    bends: Vec<&'a str>,
}

const NAMES: [&str; 3] = ["id", "src", "tgt"];

pub fn detect(start: &str) -> bool {
    scan::lines(start, '#').next().is_some_and(|line| line.starts_with("fileformat id MG2"))
}

pub fn read(&Input { text, .. }: &Input<'_>, sink: &mut Sink) -> Parsed {
    limits::check_lines(text)?;
    let mut lines = scan::lines(text, '#');
    let first = lines.next().unwrap_or(text);
    match first.split_whitespace().take(6).collect::<Vec<_>>()[..] {
        ["fileformat", "id", "MG2", "version", "1"] => {}
        ["fileformat", "id", "MG2", "version", version] => {
            sink.warn(Fault::at(version, "this version is not known, and is read as version 1"));
        }
        _ => fail!(first, "the first line must be `fileformat id MG2 version 1`"),
    }
    let records = lines.map(|line| Record::parse(line, sink)).collect::<Parsed<Vec<_>>>()?;
    let levels = records.iter().flat_map(|record| record.levels.into_iter().flatten());
    let full = if levels.fold(0.0, f64::max) > 1.0 { 255.0 } else { 1.0 };
    let of_kind = |kinds: &'static [&str]| records.iter().filter(|it| kinds.contains(&it.kind));

    let mut dummies = HashMap::new();
    for record in of_kind(&["dummy"]) {
        let Some(position) = record.position else { fail!(record.line, "this dummy has no pos") };
        if dummies.insert(record.name(0)?, position).is_some() {
            fail!(record.line, "an earlier dummy has this one's id");
        }
    }
    for record in of_kind(&["vert"]) {
        let id = sink.new_vertex(record.name(0)?).map_err(|fault| fault.or_at(record.line))?;
        if let Some(position) = record.position {
            sink.set_position(id, position)?;
        }
        for (name, value) in record.attributes(full) {
            sink.vertex_value(id, name, value)?;
        }
    }
    for record in of_kind(&["edge", "super"]) {
        let ends = [record.name(1)?, record.name(2)?];
        let [source, target] = ends.map(|end| sink.known_vertex(end).map_err(|it| it.or_at(end)));
        let id = sink.edge(source?, target?, false)?;
        let bends = record.bends.iter().map(|name| {
            let missing = || Fault::at(name, format_args!("there is no dummy {}", quote(name)));
            dummies.get(name).copied().ok_or_else(missing)
        });
        sink.set_bends(id, bends.collect::<Parsed<_>>()?)?;
        for (name, value) in record.attributes(full) {
            sink.edge_value(id, name, value)?;
        }
    }
    sink.set_white_background_if_dark()
}

impl<'a> Record<'a> {
    fn parse(line: &'a str, sink: &mut Sink) -> Parsed<Self> {
        sink.charge((2 * size_of::<Self>() + 8 * line.len()) as u64)?;
        let mut words = line.split_whitespace();
        let mut record = Self { line, kind: words.next().unwrap_or(line), ..Self::default() };
        let mut unknown = |word: &str| {
            let cause =
                || Fault::at(word, format_args!("{} is not known, and is left out", quote(word)));
            sink.warn_once("unknown", cause);
        };
        if !["vert", "dummy", "edge", "super"].contains(&record.kind) {
            unknown(record.kind);
            return Ok(record);
        }
        // How many values an unknown key has is unknown too, so all up to the next known one go.
        let mut skipping = false;
        while let Some(key) = words.next() {
            let mut word =
                || words.next().ok_or_else(|| Fault::at(key, format!("{key} lacks a value")));
            let mut number = || values::expect_real(word()?, key);
            match key {
                "pos" => record.position = Some(DrawingPoint::new(number()?, number()?, number()?)),
                "rgb" => record.levels = Some([number()?, number()?, number()?]),
                "radius" => record.radius = Some(number()?),
                "bend" => {
                    let count = values::expect_count(word()?, "the number of bends")?;
                    record.bends = (0..count).map(|_| word()).collect::<Parsed<_>>()?;
                }
                _ if let Some(index) = NAMES.iter().position(|name| *name == key) => {
                    record.names[index] = Some(word()?);
                }
                _ => {
                    if !std::mem::replace(&mut skipping, true) {
                        unknown(key);
                    }
                    continue;
                }
            }
            skipping = false;
        }
        Ok(record)
    }

    fn name(&self, index: usize) -> Parsed<&'a str> {
        self.names[index].ok_or_else(|| Fault::at(self.line, format!("it has no {}", NAMES[index])))
    }

    /// The record's colour, whose levels run up to `full`, and its size.
    fn attributes(&self, full: f64) -> impl Iterator<Item = (&'static str, Value)> {
        let color = self.levels.map(|levels| (key::COLOR, values::color_of(levels, full)));
        color.into_iter().chain(self.radius.map(|radius| (key::SIZE, Value::Real(2.0 * radius))))
    }
}
