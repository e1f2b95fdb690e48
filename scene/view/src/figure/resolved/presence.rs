//! What the time window shows, and following it as it moves.

use skein_scene::lens::{Elements, Lens};
use skein_scene::time::{Interval, Lives, Window};
use skein_scene::{Changes, Document, EdgeId, Id, VertexId};

use super::{Appearance, Legend, LegendKey, ResolvedLens, TimeKey};
use crate::measure::Measure;

/// For each step by which an element fades, the share of the window's fade that it lives within.
const FADES: [f64; 4] = [0.0, 1.0 / 3.0, 2.0 / 3.0, 1.0];
/// The opacity at each of those steps. The eye sees about its square root.
pub(super) const OPACITIES: [u8; 4] = [255, 130, 50, 12];
/// How many bars the legend's histogram has.
const BARS: usize = 48;

/// How many steps an element has faded by. One past the last is gone.
fn absence(window: Window, meets: impl Fn(Interval) -> bool) -> u8 {
    if !meets(window.widened(1.0)) {
        return FADES.len() as u8;
    }
    FADES.iter().take_while(|&&share| !meets(window.widened(share))).count() as u8
}

/// The elements whose own lives may make them look otherwise in the new window.
fn passed<I: Id>(lives: &Lives<I>, old: Window, new: Window) -> impl Iterator<Item = I> {
    let steps = if old.fade == 0.0 && new.fade == 0.0 { &FADES[..1] } else { &FADES[..] };
    let events = steps.iter().flat_map(move |&it| lives.between(old.widened(it), new.widened(it)));
    events.flatten().map(|&(_, id)| id)
}

/// Whether any rule but the window's own depends on which elements live.
fn goes_by_structure(document: &Document) -> bool {
    let lens = document.lens();
    let style = &lens.vertices;
    let scales = [&style.size, &style.fade].into_iter().flatten().map(|scale| &scale.by);
    let filters = lens.filters.iter().filter(|it| it.of == Elements::Vertices).map(|it| &it.by);
    let mut names =
        scales.chain(filters).chain(&style.shape).chain(style.color.iter().map(|it| &it.by));
    !lens.groups.is_empty()
        || lens.spotlight.is_some()
        || names.any(|name| Measure::is_built_in(document, name))
}

impl ResolvedLens {
    pub(super) fn apply_window(&mut self, document: &Document) {
        let (Some(window), Some(timeline)) = (document.lens().window, document.timeline()) else {
            return;
        };
        for id in document.vertices() {
            self.vertices[id.index()].absence =
                absence(window, |it| timeline.vertices.meets(id, it));
        }
        for (id, _) in document.edges() {
            self.edges[id.index()].absence =
                absence(window, |it| timeline.has_edge(document, id, it));
        }
        let key = TimeKey::of(&timeline, window, TimeKey::bars(&timeline, BARS));
        self.legends.push(Legend::new(document, Elements::Vertices, "time", LegendKey::Time(key)));
    }

    /// The window as it was and as it is, if it has moved and nothing else need be resolved anew.
    pub(in crate::figure) fn moved_window(&self, document: &Document) -> Option<[Window; 2]> {
        let (old, new) = (self.lens.window?, document.lens().window?);
        let unmoved = Lens { window: Some(old), ..super::rules_of(document.lens()) };
        (old != new && unmoved == self.lens && !goes_by_structure(document)).then_some([old, new])
    }

    /// Follows the window, at a cost in step with the starts and the ends that it passes.
    pub(in crate::figure) fn move_window(
        &mut self,
        document: &Document,
        [old, new]: [Window; 2],
        changes: &mut Changes,
    ) {
        self.lens.window = Some(new);
        let Some(timeline) = document.timeline() else { return };
        let mut edges: Vec<EdgeId> = passed(&timeline.edges, old, new).collect();
        let mut vertices: Vec<VertexId> = passed(&timeline.vertices, old, new).collect();
        vertices.sort_unstable();
        vertices.dedup();
        for id in vertices {
            let absence = absence(new, |it| timeline.vertices.meets(id, it));
            if set_absence(&mut self.vertices[id.index()], absence, &mut self.filtered[0]) {
                changes.vertices.push(id);
            }
            edges.extend(document.incident(id));
        }
        for id in edges {
            let absence = absence(new, |it| timeline.has_edge(document, id, it));
            if set_absence(&mut self.edges[id.index()], absence, &mut self.filtered[1]) {
                changes.edges.push(id);
            }
        }
        if let Some(Legend { key: LegendKey::Time(key), .. }) = self.legends.first_mut() {
            *key = TimeKey::of(&timeline, new, key.bars.clone());
        }
    }
}

/// Says whether the element now looks otherwise, and keeps the count of those that are `filtered`.
fn set_absence(mark: &mut Appearance, absence: u8, filtered: &mut usize) -> bool {
    let old = *mark;
    mark.absence = absence;
    *filtered = *filtered + usize::from(mark.is_filtered()) - usize::from(old.is_filtered());
    old != *mark
}
