//! Text and ids that a format cannot hold as they are.

use std::borrow::Cow;

use hashbrown::HashSet;
use skein_scene::{Document, Id, VertexId};

use crate::output::Losses;

/// The loss that [`spell_out`] causes, for [`Losses`].
pub const SPELLED_OUT: &str = "control characters, which are spelled out";

/// The text with each `forbidden` character written as `\u{1b}`.
pub fn spell_out(text: &str, forbidden: impl Fn(char) -> bool) -> Cow<'_, str> {
    if !text.contains(&forbidden) {
        return text.into();
    }
    let mut spelled = String::with_capacity(text.len());
    for c in text.chars() {
        if forbidden(c) { spelled.extend(c.escape_unicode()) } else { spelled.push(c) }
    }
    spelled.into()
}

/// The vertices' ids in a file. An id that has to change never becomes another vertex's.
pub struct FileIds<'a>(Vec<Cow<'a, str>>);

impl<'a> FileIds<'a> {
    /// `respell` gives the nearest id that the format can hold. It must keep `_` and digits.
    pub fn new(
        document: &'a Document,
        respell: impl Fn(&'a str) -> Cow<'a, str>,
        losses: &mut Losses,
    ) -> Self {
        let mut ids = vec![Cow::from(""); document.vertex_slots()];
        let (mut changed, mut made) = (Vec::new(), HashSet::new());
        for vertex in document.vertices() {
            let name = document.name(vertex);
            let mut id = respell(name);
            if id != name {
                changed.push(name);
                while document.find(&id).is_some() || !made.insert(id.clone()) {
                    id = format!("{id}_{}", changed.len()).into();
                }
            }
            ids[vertex.index()] = id;
        }
        losses.named("these ids, which are changed:", changed.into_iter());
        Self(ids)
    }

    pub fn get(&self, vertex: VertexId) -> &str {
        &self.0[vertex.index()]
    }
}
