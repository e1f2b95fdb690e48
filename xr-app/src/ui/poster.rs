//! What a picture shows besides the graph: hulls, labels, text props and the legend.

use egui::{Context, TexturesDelta};
use skein_render::Scene;
use skein_scene::Document;
use skein_scene::figure::{Card, Figure};
use skein_space::{Placement, Pose, Screen};

use super::canvas::Canvas;
use super::hulls::Hulls;
use super::labels::{Labelled, Labels};
use super::{Setting, hud, legend, props};

pub struct Poster<'a> {
    pub has_legend: bool,
    document: &'a Document,
    figure: &'a Figure,
    setting: Setting,
    context: Context,
    hulls: Hulls,
    labels: Labels,
}

impl<'a> Poster<'a> {
    /// For pictures of a `screen`, with this many `pixels` an eye.
    pub fn new(
        (document, figure): (&'a Document, &'a Figure),
        (screen, pixels): (Screen, [u32; 2]),
        head: Pose,
        is_stereo: bool,
    ) -> Self {
        let fineness = (f64::from(pixels[0].min(pixels[1])) / Card::PICTURE).ceil().clamp(2.0, 8.0);
        let (context, hulls) = (super::new_context(fineness as f32), Hulls::of(document, figure));
        let point_size = screen.size().min_element() / Card::PICTURE;
        let setting = Setting::plain(screen, point_size, head, is_stereo);
        let labels = Labels::default();
        Self { has_legend: true, document, figure, setting, context, hulls, labels }
    }

    /// The scene for one picture, and the changes to the textures of its panels.
    pub fn scene(&mut self, placement: Placement) -> (Scene, TexturesDelta) {
        let Self { document, figure, ref setting, .. } = *self;
        let (mut scene, mut canvases) = (Scene::new(placement), Vec::new());
        self.hulls.add_to(&mut scene);
        let input = egui::RawInput { max_texture_side: Some(4096), ..Default::default() };
        let output = self.context.run_pass(input, |context| {
            canvases = props::paint(context, document, &placement, &setting.head);
            let (mut canvas, area) = hud::canvas(context, setting);
            let legends = if self.has_legend { &figure.look().legends[..] } else { &[] };
            let taken = vec![legend::paint(&mut canvas, legends, area.right_top())];
            if let Some(choice) = &document.lens().labels {
                let labelled = Labelled {
                    document,
                    figure,
                    placement: &placement,
                    choice,
                    favoured: [].into(),
                    taken,
                };
                self.labels.survey(&labelled, setting);
                canvases.extend(self.labels.paint(context, &labelled, setting));
            }
            canvases.push(canvas);
        });
        scene.panels = canvases.into_iter().map(Canvas::finish).collect();
        (scene, output.textures_delta)
    }
}
