//! Colouring a graph by its communities when it is first seen.

use skein_scene::lens::{Coloring, Lens, Palette};
use skein_scene::{Document, Edit, ProvenanceEntry, key};

use crate::request::{DEFAULT_LAYOUT, RunRequest};

/// A smaller graph is read without colours.
const MIN_VERTICES: usize = 40;

/// The run that finds communities to colour a drawing by, if it calls for them: Skein has laid it out
/// by `auto` or `clusters`, and nobody has given it colours or communities.
pub fn community_request(document: &Document) -> Option<RunRequest> {
    let mut runs = document.provenance().runs().iter();
    let layout = runs.find(|run| run.wrote.iter().any(|it| it == ProvenanceEntry::POSITIONS))?;
    let has = |name| document.vertex_attributes().column(name).is_some();
    let is_wanted = [DEFAULT_LAYOUT, "clusters"].contains(&layout.plugin.as_str())
        && document.vertex_count() >= MIN_VERTICES
        && document.lens().vertices.color.is_none()
        && !has(key::COLOR)
        && !has(key::COMMUNITY);
    let resolution = layout.parameters.get("resolution").map_or("1".into(), ToString::to_string);
    let settings = [("only-if-clear", "true"), ("quick", "true"), ("resolution", &resolution)];
    is_wanted.then(|| RunRequest {
        plugin: key::COMMUNITY.into(),
        settings: settings.map(|(name, value)| (name.into(), value.into())).into(),
        seed: layout.seed,
        all_times: true,
        ..RunRequest::default()
    })
}

/// What goes with the `outcome` of that run: the lens that shows the communities, if it found any.
pub fn community_colors(document: &Document, outcome: &Edit) -> Option<Edit> {
    let mut lens: Lens = document.lens().clone();
    lens.vertices
        .color
        .get_or_insert(Coloring { by: key::COMMUNITY.into(), palette: Palette::Distinct });
    outcome.attribute_names().contains(&key::COMMUNITY).then(|| document.lens_edit(&lens))
}
