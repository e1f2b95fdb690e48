//! What each page of the menu offers.

use serde::{Deserialize, Serialize};
use skein_scene::Color;
use skein_scene::geometry::Element;

use super::{Action, Explore, Request, edits};
use crate::feedback::describe_selection;
use crate::{Go, Interaction, Item, Pointer, technique};

/// Okabe and Ito's colours, which people with any common colour blindness can tell apart.
const PALETTE: [(&str, Color); 8] = [
    ("Orange", Color::hex(0xe69f00)),
    ("Sky blue", Color::hex(0x56b4e9)),
    ("Green", Color::hex(0x009e73)),
    ("Yellow", Color::hex(0xf0e442)),
    ("Blue", Color::hex(0x0072b2)),
    ("Red", Color::hex(0xd55e00)),
    ("Pink", Color::hex(0xcc79a7)),
    ("White", Color::hex(0xffffff)),
];
const SNAP_STEPS: [f64; 5] = [0.01, 0.1, 0.5, 1.0, 10.0];

/// A page of the menu.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Page {
    /// What suits the selection.
    Context,
    /// What concerns the whole drawing. Opening it clears the selection.
    Drawing,
    /// The selection's colour.
    Colours,
    /// Lighting, hiding, collapsing and going to the selection.
    Explore,
    /// Fitting, and the aids.
    View,
    /// The grid's step.
    Snap,
    /// Techniques, pointers and handedness.
    Hands,
}

impl Interaction {
    /// A page's title and rows.
    pub(crate) fn offer(&self, page: Page) -> (String, Vec<Item>) {
        let (stage, settings) = (self.workspace.document().stage(), &self.settings);
        let choice =
            |label: &str, is_ticked, action| Item { is_ticked, ..Item::new(label, action) };
        let (title, mut items): (_, Vec<_>) = match page {
            Page::Context | Page::Drawing => return self.context(),
            Page::Colours => {
                let colours =
                    PALETTE.map(|(name, color)| Item::new(name, Action::Recolour(Some(color))));
                (
                    "Colour",
                    colours
                        .into_iter()
                        .chain([Item::new("Default", Action::Recolour(None))])
                        .collect(),
                )
            }
            Page::Explore => {
                let rows = [
                    ("Zoom to it", Action::Go(Go::Zoom)),
                    ("Fly to it", Action::Go(Go::Fly)),
                    ("Light its neighbours", Action::Explore(Explore::Light(1))),
                    ("Light the path to it", Action::Explore(Explore::LightPath)),
                    ("Light everything", Action::Explore(Explore::Unlight)),
                    ("Collapse or open", Action::Explore(Explore::Collapse)),
                    ("Hide it", Action::Explore(Explore::Hide)),
                    ("Panel", Action::Panel),
                ];
                ("Explore", rows.map(|(label, action)| Item::new(label, action)).into())
            }
            Page::View => (
                "View",
                vec![
                    Item::new("Fit", Action::Fit),
                    Item::new("Fit, from the front", Action::FitUpright),
                    Item::new("Best view", Action::Go(Go::Best)),
                    Item::new("The view before", Action::Go(Go::Back)),
                    choice("Ground", stage.ground, Action::Ground),
                    choice("Axes", stage.axes, Action::Axes),
                    Item::new("Enter or leave the headset", Action::Request(Request::Headset)),
                    Item::new("Re-zero the head", Action::Request(Request::RezeroHead)),
                ],
            ),
            Page::Snap => {
                let label = |step: Option<f64>| step.map_or("Off".into(), |step| step.to_string());
                let steps = [None].into_iter().chain(SNAP_STEPS.map(Some));
                (
                    "Snap to a grid",
                    steps
                        .map(|it| choice(&label(it), settings.snap == it, Action::Snap(it)))
                        .collect(),
                )
            }
            Page::Hands => {
                let techniques = technique::ALL.map(|it| {
                    let label = it.name[..1].to_uppercase() + &it.name[1..];
                    choice(&label, settings.technique == it.name, Action::Technique(it.name.into()))
                });
                let pointers =
                    [("Point with the ray", Pointer::Ray), ("Point with the tip", Pointer::Tip)]
                        .map(|(label, it)| {
                            choice(label, settings.pointer == it, Action::Pointer(it))
                        });
                let swap = choice("Swap hands", settings.swap_hands, Action::SwapHands);
                ("Hands", techniques.into_iter().chain(pointers).chain([swap]).collect())
            }
        };
        items.push(Item::new("Back", Action::Open(Page::Context)));
        (title.into(), items)
    }

    fn context(&self) -> (String, Vec<Item>) {
        use Action::*;
        let selection = &self.workspace.selection;
        let whole_edge = ("Select whole edge", SelectWholeEdge);
        let mut rows = match selection.part {
            Some(Element::Bend(..)) => vec![("Delete", Delete), whole_edge],
            Some(_) => vec![("Add bend", AddBend), whole_edge],
            None if selection.is_empty() => vec![("Add vertex", AddVertex), ("Add edge", AddEdge)],
            None if selection.vertices.is_empty() => {
                vec![("Add bend", AddBend), ("Delete", Delete)]
            }
            None => {
                let pin = if edits::are_all_pinned(&self.workspace) { "Unpin" } else { "Pin" };
                vec![("Add edge", AddEdge), ("Add loop", AddLoop), ("Delete", Delete), (pin, Pin)]
            }
        };
        if !selection.is_empty() {
            rows.extend([
                ("Larger", Action::LARGER),
                ("Smaller", Action::SMALLER),
                ("Colour…", Open(Page::Colours)),
            ]);
        }
        rows.extend([("Undo", Undo), ("Redo", Redo)]);
        if selection.is_empty() {
            rows.extend([
                ("Select all", SelectAll),
                ("Lay out", Request(super::Request::LayOut)),
                ("Plug-ins…", Request(super::Request::Plugins)),
                ("View…", Open(Page::View)),
                ("Snap…", Open(Page::Snap)),
                ("Hands…", Open(Page::Hands)),
                ("Save", Request(super::Request::Save)),
                ("Quit", Request(super::Request::Quit)),
                // The last row is one flick up from the first.
                ("Panel", Panel),
            ]);
        } else {
            // In a dense drawing there may be no empty space to point at.
            rows.push(("Drawing…", Open(Page::Drawing)));
            // A plug-in may want the selection, which that page clears.
            rows.push(("Plug-ins…", Request(super::Request::Plugins)));
            rows.push(("Explore…", Open(Page::Explore)));
        }
        let title = describe_selection(&self.workspace).unwrap_or_else(|| "Drawing".into());
        (title, rows.into_iter().map(|(label, action)| Item::new(label, action)).collect())
    }
}
