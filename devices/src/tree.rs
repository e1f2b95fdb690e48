//! Other programs' XML and JSON as one kind of tree, in which the case of names does not count.

use serde_json::Value;

use crate::projection::Fault;

const MAX_BYTES: usize = 4 << 20;
const MAX_DEPTH: usize = 32;

/// An element, an attribute or a key's value. Each item of a JSON list is a child with the list's name.
#[derive(Debug, Default)]
pub(crate) struct Tree {
    /// In lower case.
    pub name: String,
    pub value: String,
    children: Vec<Self>,
}

impl Tree {
    pub fn of_xml(text: &str) -> Result<Self, Fault> {
        check_size(text)?;
        let mut reader = quick_xml::Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        let mut open = vec![Self::default()];
        loop {
            let step = reader
                .read_event()
                .map_err(|it| it.to_string())
                .and_then(|event| take(event, &mut open));
            let line = || {
                text.bytes()
                    .take(reader.buffer_position() as usize)
                    .filter(|&it| it == b'\n')
                    .count()
                    + 1
            };
            if let Some(root) =
                step.map_err(|cause| (Some(line()), format!("this is not XML: {cause}")))?
            {
                return Ok(root);
            }
        }
    }

    pub fn of_json(text: &str) -> Result<Self, Fault> {
        check_size(text)?;
        let value = serde_json::from_str(text)
            .map_err(|it| (Some(it.line()), format!("this is not JSON: {it}")))?;
        Ok(Self::of_value("", &value))
    }

    fn of_value(name: &str, value: &Value) -> Self {
        let members = value.as_object().into_iter().flatten();
        let children = members.flat_map(|(name, value)| {
            let items = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
            items.iter().map(|item| Self::of_value(name, item))
        });
        let text = match value {
            Value::String(text) => text.clone(),
            Value::Bool(_) | Value::Number(_) => value.to_string(),
            _ => String::new(),
        };
        Self { name: name.to_lowercase(), value: text, children: children.collect() }
    }

    /// Its children of this `name`, or of that name's plural.
    pub fn all<'a, 'n>(&'a self, name: &'n str) -> impl Iterator<Item = &'a Self> + use<'a, 'n> {
        self.children
            .iter()
            .filter(move |it| it.name == name || it.name.strip_suffix('s') == Some(name))
    }

    pub fn children(&self) -> &[Self] {
        &self.children
    }

    pub fn first(&self, name: &str) -> Option<&Self> {
        self.all(name).next()
    }

    pub fn text(&self, name: &str) -> Option<&str> {
        Some(self.first(name)?.value.trim())
    }

    pub fn number(&self, name: &str) -> Result<f64, String> {
        let text = self.text(name).ok_or_else(|| format!("`{}` lacks `{name}`", self.name))?;
        let number = text.parse().ok().filter(|number: &f64| number.is_finite());
        number.ok_or_else(|| format!("`{name}` of `{}` must be a number, not {text:?}", self.name))
    }

    /// The numbers of these `names`. One that it lacks is 0.
    pub fn numbers<const N: usize>(&self, names: [&str; N]) -> Result<[f64; N], String> {
        let mut numbers = [0.0; N];
        for (number, name) in numbers.iter_mut().zip(names).filter(|it| self.first(it.1).is_some())
        {
            *number = self.number(name)?;
        }
        Ok(numbers)
    }
}

fn check_size(text: &str) -> Result<(), Fault> {
    if text.trim().is_empty() {
        return Err((None, "it is empty".into()));
    }
    let excess = || (None, format!("its text passes the limit of {} MiB", MAX_BYTES >> 20));
    (text.len() <= MAX_BYTES).then_some(()).ok_or_else(excess)
}

/// Adds an event to the elements that are `open`, and gives the root once that has ended.
fn take(event: quick_xml::events::Event<'_>, open: &mut Vec<Tree>) -> Result<Option<Tree>, String> {
    use quick_xml::events::Event;

    let named =
        |name: &str, value: String| Tree { name: name.to_lowercase(), value, children: Vec::new() };
    match event {
        Event::Start(_) if open.len() > MAX_DEPTH => {
            return Err(format!("it is nested over {MAX_DEPTH} deep"));
        }
        Event::Start(start) => {
            let mut element = named(start.local_name().as_ref(), String::new());
            for attribute in start.attributes() {
                let attribute = attribute.map_err(|it| it.to_string())?;
                let value =
                    quick_xml::escape::unescape(&attribute.value).map_err(|it| it.to_string())?;
                element.children.push(named(attribute.key.local_name().as_ref(), value.into()));
            }
            open.push(element);
        }
        Event::End(_) => match (open.pop(), &mut open[..]) {
            (ended, [_, .., parent]) => parent.children.extend(ended),
            (root, _) => return Ok(root),
        },
        Event::Text(text) => open.last_mut().into_iter().for_each(|it| it.value += &text),
        Event::GeneralRef(name) => {
            let letter = quick_xml::escape::unescape(&format!("&{};", &*name)).map(String::from);
            open.last_mut().into_iter().zip(letter).for_each(|(it, letter)| it.value += &letter);
        }
        Event::Eof => return Err("it ends too soon".into()),
        _ => {}
    }
    Ok(None)
}
