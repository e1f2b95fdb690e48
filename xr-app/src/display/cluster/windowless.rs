//! A primary that draws nothing itself. It needs neither a screen nor Vulkan.

use std::thread;
use std::time::{Duration, Instant};

use skein_devices::Rig;
use skein_render::Style;

use super::Nodes;
use crate::app::App;
use crate::display::Look;
use crate::display::director::Director;
use crate::display::wall::{self, Views};

/// The least that a live frame lasts. Nodes that have windows slow it to their monitors' pace.
const SHORTEST_FRAME: Duration = Duration::from_millis(4);

pub struct Windowless {
    nodes: Box<dyn Nodes>,
    director: Director,
    views: Views,
    look: Look,
    /// If not, a recording is played as fast as the nodes can draw it.
    in_real_time: bool,
}

impl Windowless {
    pub fn new(
        nodes: Box<dyn Nodes>,
        rig: &Rig,
        look: Look,
        in_real_time: bool,
    ) -> anyhow::Result<Self> {
        let mut director = Director::new()?;
        director.budget = (look.adapts && in_real_time).then_some(wall::FRAME);
        Ok(Self { nodes, director, views: Views::new(rig, look.stereo), look, in_real_time })
    }

    /// Runs until the app is over.
    pub fn run(&mut self, app: &mut App) -> anyhow::Result<()> {
        app.apply_preferences();
        app.panel().is_usable = self.look.style != Style::Bare;
        self.nodes.gather(app);
        while !app.is_over() {
            let start = Instant::now();
            let is_stale = app.update(self.in_real_time)? | self.nodes.poll(&mut self.director);
            app.take_ticks();
            if is_stale || app.is_lively() || self.director.ui.is_stale() {
                self.draw(app);
                app.count_frame();
            }
            if self.in_real_time || !app.is_replay() || app.session().is_working() {
                thread::sleep(SHORTEST_FRAME.saturating_sub(start.elapsed()));
            }
        }
        if self.nodes.linger(&mut self.director) {
            self.draw(app);
        }
        Ok(())
    }

    fn draw(&mut self, app: &mut App) {
        let setting = self.views.setting(app, self.nodes.notices());
        let take = self.director.take(app, &setting, || self.nodes.gpu_time());
        let eyes = self.views.follow(app, self.look.ipd);
        self.nodes.send(app, &take, eyes);
        self.nodes.show();
    }
}
