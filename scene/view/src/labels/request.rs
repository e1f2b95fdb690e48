//! What is to be labelled.

use std::collections::BTreeSet;

use skein_scene::lens::Labels;
use skein_scene::{Document, LensEdit, VertexId};
use skein_space::Placement;

use super::page::{Area, Page};
use crate::figure::Figure;

/// So many labels are shown where the colours of communities, and nobody's choice, call for them.
const HUB_LABELS: u32 = 20;
/// Above this many vertices their labels would hide the drawing.
const MAX_NAMED: u32 = 150;
/// No page has room for more.
const MAX_LABELS: usize = 2000;

/// Which labels a drawing gets.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct LabelRule {
    /// What they say, and how many they are.
    pub choice: Labels,
    /// Whether the hubs of the communities come before all other vertices.
    pub hubs_first: bool,
    /// Whether a vertex that has only an id goes without.
    pub only_named: bool,
}

impl LabelRule {
    /// The rule that a drawing's lens calls for. With `None`, it leaves labels to the viewer.
    pub fn of(document: &Document, figure: &Figure) -> Option<Self> {
        let hubs = || Labels { most: HUB_LABELS, ..Labels::default() };
        let (own, has_hubs) = (document.lens().labels.clone(), !figure.resolved().hubs.is_empty());
        let hubs_first = own.is_none();
        Some(Self { choice: own.or_else(|| has_hubs.then(hubs))?, hubs_first, only_named: false })
    }

    /// The rule of a picture. Where the lens has none, a small graph shows the labels that it has.
    pub fn for_picture(document: &Document, figure: &Figure) -> Option<Self> {
        let choice = Labels { most: MAX_NAMED, ..Labels::default() };
        let is_small = figure.shown().len() <= MAX_NAMED as usize;
        Self::of(document, figure).or(is_small.then_some(Self {
            choice,
            hubs_first: false,
            only_named: true,
        }))
    }

    pub(super) fn most(&self) -> usize {
        (self.choice.most as usize).min(MAX_LABELS)
    }
}

/// A view of a drawing that is to have labels.
#[derive(Debug)]
pub struct LabelRequest<'a> {
    /// The document.
    pub document: &'a Document,
    /// Its look.
    pub figure: &'a Figure,
    /// Where it is in the room.
    pub placement: Placement,
    /// What it is seen on.
    pub page: Page,
    /// Which labels it gets.
    pub rule: LabelRule,
    /// These come before all others.
    pub favoured: BTreeSet<VertexId>,
    /// Where the page has something else.
    pub taken: Vec<Area>,
}

/// The document with the labels that the editor shows, even where its lens leaves them open.
pub fn labelled(document: &Document, figure: &Figure) -> Document {
    let mut labelled = document.clone();
    if LabelRule::of(document, figure).is_none() {
        labelled
            .apply(&LensEdit::Labels(Some(Labels::default())).into())
            .expect("any lens may have labels");
    }
    labelled
}
