//! Where a picture is seen from, and how large it is.

use glam::{DVec2, DVec3};
use skein_scene::Document;
use skein_space::{EyeView, Home, Placement, Pose, Screen};
use skein_view::figure::{self, DefaultSizes, Figure, Sheet};
use skein_view::geometry::upright;

/// The pixels of the longer side of a picture that has no page.
const PIXELS: f64 = 2000.0;
/// A drawing counts as seen whole until it is this many times as large as fits.
const ZOOMED: f64 = 1.1;

/// The camera and the page of a picture.
#[derive(Clone, Copy, Debug)]
pub struct View {
    /// The rectangle of the room that the picture is of.
    pub screen: Screen,
    /// The eye that looks at it.
    pub eye: EyeView,
    /// The drawing in the room.
    pub placement: Placement,
    /// The picture's width and height, in pixels.
    pub size: [u32; 2],
    /// The sizes to draw with. `None` measures them from the document.
    pub defaults: Option<DefaultSizes>,
    /// Whether the background is left out.
    pub transparent: bool,
    /// Whether it has the legend of the document's styles.
    pub has_legend: bool,
}

impl View {
    /// The dots to an inch that a page is drawn with, unless others are asked for.
    pub const DPI: f64 = 300.0;

    /// The pixels of a page of so many millimetres.
    pub fn pixels_of(page: [f64; 2], dpi: f64) -> [u32; 2] {
        page.map(|side| (side / 25.4 * dpi).round().max(1.0) as u32)
    }

    /// The whole drawing, from the front.
    pub fn whole(document: &Document, figure: &Figure) -> Option<Self> {
        let home = Home { centre: Pose::IDENTITY, size: DVec2::ONE, distance: 1.6 };
        let placement = figure.fit(document, &home, upright(document));
        let view = Self::of_home(document, figure, (home, placement), true)?;
        let size = if document.lens().look.page.is_some() {
            view.size
        } else {
            view.size.map(|side| side / 2)
        };
        Some(Self { size, ..view })
    }

    /// What a person sees of a drawing in its `home`, with the legend beside it. On a page, a
    /// drawing that they see whole fills the page.
    pub fn of_home(
        document: &Document,
        figure: &Figure,
        (home, placement): (Home, Placement),
        has_legend: bool,
    ) -> Option<Self> {
        let look = &document.lens().look;
        let shape = look.page.map_or(home.size, DVec2::from);
        let sheet = Sheet::of(document, figure, shape, has_legend);
        let [left, right] = sheet.margins();
        let (outer, size) = match look.page {
            Some(page) => {
                let free = shape * DVec2::new((1.0 - left - right).max(0.25), 1.0);
                let size = shape * (home.size / free).max_element();
                let centre = home.centre * Pose::at(DVec3::X * (right - left) * size.x / 2.0);
                (Home { centre, size, ..home }, Self::pixels_of(page, Self::DPI))
            }
            None => {
                let outer = home.within([left, right].map(|share| -share * home.size.x));
                (outer, (outer.size / outer.size.max_element() * PIXELS).round().as_uvec2().into())
            }
        };
        let screen = Screen::centred(outer.centre, outer.size);
        let head =
            figure::standpoint(document, &screen, home.centre * Pose::at(DVec3::Z * home.distance));
        let is_whole =
            placement.scale <= ZOOMED * figure.fit(document, &home, placement.rotation).scale;
        let placement = match is_whole && (look.page.is_some() || look.orthographic) {
            true => Sheet::of(document, figure, outer.size, has_legend).fit(
                (document, figure),
                &Home::on(&screen, &head),
                placement.rotation,
            ),
            false => placement,
        };
        let (eye, defaults) =
            (*screen.views(&head, 0.0, 1).ok()?.first()?, Some(figure.defaults()));
        Some(Self { screen, eye, placement, size, defaults, transparent: false, has_legend })
    }
}
