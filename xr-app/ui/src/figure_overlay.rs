//! What a picture shows besides the graph: hulls, labels, text props and the legend.

use egui::{Context, TexturesDelta};
use skein_render::FrameScene;
use skein_scene::Document;
use skein_space::{Placement, Pose, Screen};
use skein_view::figure::{Figure, LegendCard};
use skein_view::labels::{LabelRequest, LabelRule, Labeller};

use crate::canvas::{self, Canvas};
use crate::hud_layout::HudLayout;
use crate::hulls::Hulls;
use crate::{hud, labels, legend, props, stereo};

/// The overlay of a picture or a film, which has no hands and no HUD.
pub struct FigureOverlay<'a> {
    /// Whether the legend is painted.
    pub has_legend: bool,
    document: &'a Document,
    figure: &'a Figure,
    layout: HudLayout,
    context: Context,
    hulls: Hulls,
    labeller: Labeller,
}

impl<'a> FigureOverlay<'a> {
    /// For pictures of a `screen`, with this many `pixels` an eye.
    pub fn new(
        (document, figure): (&'a Document, &'a Figure),
        (screen, pixels): (Screen, [u32; 2]),
        head: Pose,
        is_stereo: bool,
    ) -> Self {
        let fineness =
            (f64::from(pixels[0].min(pixels[1])) / LegendCard::PICTURE).ceil().clamp(2.0, 8.0);
        let (context, hulls) = (canvas::new_context(fineness as f32), Hulls::of(document, figure));
        let point_size = screen.size().min_element() / LegendCard::PICTURE;
        let layout = HudLayout::plain(screen, point_size, head, is_stereo);
        let labeller = Labeller::default();
        Self { has_legend: true, document, figure, layout, context, hulls, labeller }
    }

    /// The scene for one picture, and the changes to the textures of its panels.
    pub fn scene(&mut self, placement: Placement) -> (FrameScene, TexturesDelta) {
        let Self { document, figure, ref layout, .. } = *self;
        let (mut scene, mut canvases) = (FrameScene::new(placement), Vec::new());
        self.hulls.add_to(&mut scene);
        let output = self.context.run_pass(canvas::raw_input(), |context| {
            canvases = props::paint(context, document, &placement, &layout.head);
            let (mut canvas, area) = hud::canvas(context, layout);
            let legends = if self.has_legend { &figure.resolved().legends[..] } else { &[] };
            let taken =
                vec![labels::area_of(legend::paint(&mut canvas, legends, area.right_top()))];
            if let Some(rule) = LabelRule::of(document, figure) {
                let (page, favoured) = (labels::page(layout), [].into());
                let request =
                    LabelRequest { document, figure, placement, page, rule, favoured, taken };
                canvases.extend(labels::paint(
                    context,
                    self.labeller.picture(&request),
                    document,
                    layout,
                ));
            }
            canvases.push(canvas);
        });
        scene.panels = canvases.into_iter().map(Canvas::finish).collect();
        stereo::arrange(&mut scene, layout);
        (scene, output.textures_delta)
    }
}
