//! What each page of the menu offers.

use skein_scene::Color;
use skein_view::Drawing;
use skein_view::picking::Element;

use super::edits;
use super::kinds::{Action, Explore, Go, MenuPage};
use crate::event::Request;
use crate::interaction::Interaction;
use crate::menu::{Choice, MenuItem};
use crate::settings::Pointer;
use crate::technique;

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

impl Interaction {
    /// A page's title and rows.
    pub(crate) fn menu_page(&self, drawing: &Drawing, page: MenuPage) -> (String, Vec<MenuItem>) {
        let (stage, settings) = (drawing.document().stage(), &self.settings);
        let choice = |label: &str, is_ticked, action: Action| MenuItem {
            is_ticked,
            ..MenuItem::new(label, action)
        };
        let (title, mut items): (_, Vec<_>) = match page {
            MenuPage::Context | MenuPage::Drawing => return self.context(drawing),
            MenuPage::Colours => {
                let colours =
                    PALETTE.map(|(name, color)| MenuItem::new(name, Action::Recolour(Some(color))));
                (
                    "Colour",
                    colours
                        .into_iter()
                        .chain([MenuItem::new("Default", Action::Recolour(None))])
                        .collect(),
                )
            }
            MenuPage::Explore => {
                let rows = [
                    ("Zoom to it", Action::Go(Go::Zoom)),
                    ("Fly to it", Action::Go(Go::Fly)),
                    ("Light its neighbours", Action::Explore(Explore::Light(1))),
                    ("Light the path to it", Action::Explore(Explore::LightPath)),
                    ("Light everything", Action::Explore(Explore::Unlight)),
                    ("Collapse or open", Action::Explore(Explore::Collapse)),
                    ("Hide it", Action::Explore(Explore::Hide)),
                ];
                let rows = rows.map(|(label, action)| MenuItem::new(label, action));
                (
                    "Explore",
                    rows.into_iter().chain([MenuItem::new("Panel", Request::Panel)]).collect(),
                )
            }
            MenuPage::View => (
                "View",
                vec![
                    MenuItem::new("Fit", Action::Fit),
                    MenuItem::new("Fit, from the front", Action::FitUpright),
                    MenuItem::new("Best view", Action::Go(Go::Best)),
                    MenuItem::new("The view before", Action::Go(Go::Back)),
                    choice("Ground", stage.ground, Action::Ground),
                    choice("Axes", stage.axes, Action::Axes),
                    MenuItem::new("Enter or leave the headset", Request::Headset),
                    MenuItem::new("Re-zero the head", Request::RezeroHead),
                ],
            ),
            MenuPage::More => {
                ("More", rare_rows().map(|(label, it)| MenuItem::new(label, it)).into())
            }
            MenuPage::Snap => {
                let label = |step: Option<f64>| step.map_or("Off".into(), |step| step.to_string());
                let steps = [None].into_iter().chain(SNAP_STEPS.map(Some));
                (
                    "Snap to a grid",
                    steps
                        .map(|it| choice(&label(it), settings.snap == it, Action::Snap(it)))
                        .collect(),
                )
            }
            MenuPage::Hands => {
                let techniques = technique::ALL.map(|it| {
                    let label = it.name[..1].to_uppercase() + &it.name[1..];
                    choice(&label, settings.technique == it, Action::Technique(it.name.into()))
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
        items.retain(|item| settings.offers_rezero || item.choice != Request::RezeroHead.into());
        items.push(MenuItem::new("Back", Action::OpenMenu(MenuPage::Context)));
        (title.into(), items)
    }

    fn context(&self, drawing: &Drawing) -> (String, Vec<MenuItem>) {
        use Action::*;
        let (workspace, selection) = (self.workspace(drawing), &self.selection);
        let whole_edge = ("Select whole edge", SelectWholeEdge);
        let mut actions = match selection.part {
            Some(Element::Bend(..)) => vec![("Delete", Delete), whole_edge],
            Some(_) => vec![("Add bend", AddBend), whole_edge],
            None if selection.is_empty() => vec![("Add vertex", AddVertex), ("Add edge", AddEdge)],
            None if selection.vertices.is_empty() => {
                vec![("Add bend", AddBend), ("Delete", Delete)]
            }
            None => {
                let pin = if edits::are_all_pinned(workspace) { "Unpin" } else { "Pin" };
                vec![("Add edge", AddEdge), ("Add loop", AddLoop), ("Delete", Delete), (pin, Pin)]
            }
        };
        if !selection.is_empty() {
            actions.extend([
                ("Larger", Action::LARGER),
                ("Smaller", Action::SMALLER),
                ("Colour…", OpenMenu(MenuPage::Colours)),
            ]);
        }
        if !self.settings.short_menus {
            actions.extend([("Undo", Undo), ("Redo", Redo)]);
        }
        let further: Vec<(_, Choice)> = if selection.is_empty() {
            let mut rows = vec![
                ("Select all", SelectAll.into()),
                ("Lay out", Request::LayOut.into()),
                ("Plug-ins…", Request::Plugins.into()),
                ("View…", OpenMenu(MenuPage::View).into()),
            ];
            match self.settings.short_menus {
                true => rows.push(("More…", OpenMenu(MenuPage::More).into())),
                false => rows.extend(rare_rows()),
            }
            // The last row is one flick up from the first.
            rows.push(("Panel", Request::Panel.into()));
            rows
        } else {
            vec![
                // In a dense drawing there may be no empty space to point at.
                ("Drawing…", OpenMenu(MenuPage::Drawing).into()),
                // A plug-in may want the selection, which that page clears.
                ("Plug-ins…", Request::Plugins.into()),
                ("Explore…", OpenMenu(MenuPage::Explore).into()),
            ]
        };
        let rows = actions.into_iter().map(|(label, action)| (label, action.into())).chain(further);
        let title = workspace.describe_selection().unwrap_or_else(|| "Drawing".into());
        (title, rows.map(|(label, choice)| MenuItem::new(label, choice)).collect())
    }
}

/// The rows that a short menu keeps on a page of their own.
fn rare_rows() -> [(&'static str, Choice); 4] {
    [
        ("Snap…", Action::OpenMenu(MenuPage::Snap).into()),
        ("Hands…", Action::OpenMenu(MenuPage::Hands).into()),
        ("Save", Request::Save.into()),
        ("Quit", Request::Quit.into()),
    ]
}
