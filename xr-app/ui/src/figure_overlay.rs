//! What a picture shows besides the graph: hulls, labels, text props and the legend.

use std::collections::BTreeSet;

use egui::{Context, TexturesDelta};
use skein_fonts::{Face, Line};
use skein_render::{FrameScene, Ground};
use skein_scene::{Document, IdSet, VertexId};
use skein_space::{Placement, Pose, Screen};
use skein_view::figure::{Figure, Sheet};
use skein_view::geometry::Bounds;
use skein_view::labels::{LabelRequest, LabelRule, Labeller};

use crate::canvas::{self, Canvas};
use crate::hud_layout::HudLayout;
use crate::hulls::Hulls;
use crate::thumbnails::Thumbnails;
use crate::{drop_lines, hud, labels, legend, props, stereo};

/// The overlay of a picture or a film, which has no hands and no HUD.
pub struct FigureOverlay<'a> {
    document: &'a Document,
    figure: &'a Figure,
    sheet: Sheet,
    layout: HudLayout,
    context: Context,
    hulls: Hulls,
    labeller: Labeller,
    thumbnails: Thumbnails,
    /// Of all the labels so far.
    texts: BTreeSet<String>,
    /// The vertices that have drop lines, and where those end.
    dropped: Option<(&'a IdSet<VertexId>, Ground)>,
}

impl<'a> FigureOverlay<'a> {
    /// For pictures of a `screen`, with this many `pixels` an eye, and with the legend if it `has_legend`.
    pub fn new(
        (document, figure): (&'a Document, &'a Figure),
        (screen, pixels): (Screen, [u32; 2]),
        (head, is_stereo): (Pose, bool),
        has_legend: bool,
    ) -> Self {
        let sheet = Sheet::of(document, figure, screen.size(), has_legend);
        let fineness = (pixels[1] as f32 / sheet.size.y).ceil().clamp(2.0, 16.0);
        let (context, hulls) = (canvas::new_context(fineness), Hulls::of(document, figure));
        canvas::dress(&context, document);
        let point_size = screen.size().x / f64::from(sheet.size.x);
        let layout = HudLayout::plain(screen, point_size, head, is_stereo);
        let (labeller, thumbnails, texts) = Default::default();
        Self {
            document,
            figure,
            sheet,
            layout,
            context,
            hulls,
            labeller,
            thumbnails,
            texts,
            dropped: None,
        }
    }

    /// The same, with a line from each of these `vertices` down to the ground.
    pub fn with_drop_lines(self, vertices: &'a IdSet<VertexId>) -> Self {
        let ground = || Ground::under(Bounds::of_drawing(self.document), &self.figure.defaults());
        Self { dropped: (!vertices.is_empty()).then(|| (vertices, ground())), ..self }
    }

    /// The characters of its labels so far that no font has.
    pub fn missing_letters(&self) -> BTreeSet<char> {
        let face = Face::chosen(self.document.lens().look.font.as_deref());
        self.texts.iter().flat_map(|text| Line::of(text, &face).missing).collect()
    }

    /// The scene for one picture, and the changes to the textures of its panels.
    pub fn scene(&mut self, placement: Placement) -> (FrameScene, TexturesDelta) {
        let Self { document, figure, ref layout, .. } = *self;
        let (mut scene, mut canvases) = (FrameScene::new(placement), Vec::new());
        self.hulls.add_to(&mut scene);
        if let Some((vertices, ground)) = &self.dropped {
            let head = layout.head.position;
            drop_lines::add(&mut scene, (document, figure), (vertices, None), ground, head);
        }
        let output = self.context.run_pass(canvas::raw_input(), |context| {
            canvases =
                self.thumbnails.paint(context, (document, figure), &placement, layout, false);
            // Seen from far enough, text that faces the head lies flat in the picture.
            let afar = layout.screen.centre() * Pose::at(glam::DVec3::Z * 1e6);
            canvases.extend(props::paint(context, document, &placement, &afar));
            let (mut canvas, _) = hud::canvas(context, layout);
            if let Some((card, area)) = &self.sheet.legend {
                legend::paint(&mut canvas, card.clone(), egui::pos2(area.max.x, area.min.y));
            }
            if let Some(rule) = LabelRule::for_picture(document, figure) {
                let (page, favoured) = (labels::page(layout), [].into());
                let taken = Vec::from_iter(self.sheet.legend.iter().map(|it| it.1));
                let request =
                    LabelRequest { document, figure, placement, page, rule, favoured, taken };
                let labels = self.labeller.picture(&request);
                self.texts.extend(labels.iter().map(|label| label.text.clone()));
                canvases.extend(labels::paint(context, labels, document, layout));
            }
            canvases.push(canvas);
        });
        scene.panels = canvases.into_iter().map(Canvas::finish).collect();
        stereo::arrange(&mut scene, layout);
        (scene, output.textures_delta)
    }
}
