//! An OpenXR headset as a display. It is entered and left as the session wishes.

use std::time::Duration;

use skein_devices::{Controller, HandJoints, InputFrame, Poke, Role};
use skein_editor::{Comfort, ViewerId};
use skein_headset::{
    ControllerModels, Headset, HeadsetFrame, Runtime, SessionStatus, Side, TrackingSample,
};
use skein_space::{Home, Pose};
use skein_ui::{HudLayout, Subject};

use crate::app::{App, Mirror};
use crate::closing::Closing;
use crate::desktop;
use crate::display::Display;
use crate::frame_builder::FrameBuilder;
use crate::frame_test::DisplayInfo;
use crate::gpu_state::{GpuState, is_loss, live_samples};
use crate::head_followers::{HUD_POINT_SIZE, HeadFollowers};
use crate::render_settings::RenderSettings;
use crate::session::{PanelSite, Surroundings};

/// How often a headset that has been put down is looked after.
const STANDBY_POLL: Duration = Duration::from_millis(20);

pub struct HeadsetDisplay {
    /// `None` while the person is not in the headset.
    entered: Option<Entered>,
    /// The last session, on its way out. There can be no other until it has gone.
    closing: Option<Closing>,
    settings: RenderSettings,
    /// Whether there is a window to go on in when the headset is left.
    has_window: bool,
}

/// An OpenXR session, and all that draws in it.
struct Entered {
    /// The frame that has begun, while the session runs.
    frame: Option<HeadsetFrame>,
    is_running: bool,
    builder: FrameBuilder,
    gpu: GpuState,
    headset: Headset,
    /// The headset's name and its runtime's.
    name: String,
    /// `None` until the head has first been seen.
    followers: Option<HeadFollowers>,
    head: Pose,
    last_frame: f64,
    /// What the left and the right hand hold, and the joints of those that are bare.
    controllers: [Controller; 2],
    joints: [Option<HandJoints>; 2],
    models: ControllerModels,
    poke: Poke,
    shows_real_room: bool,
}

impl HeadsetDisplay {
    /// A headset that may be entered from a desktop window.
    pub fn closed(settings: RenderSettings) -> Self {
        Self { entered: None, closing: None, settings, has_window: true }
    }

    pub fn open(settings: RenderSettings, has_window: bool) -> anyhow::Result<Self> {
        Ok(Self { entered: Some(Entered::new(settings)?), closing: None, settings, has_window })
    }

    /// Goes back to the desktop window with the document as it is, or without one ends the app.
    fn leave(&mut self, app: &mut App, cause: Option<anyhow::Error>) {
        app.headset_frame(&InputFrame { t: app.now(), ..InputFrame::default() });
        self.close();
        app.mirror = None;
        let can_go_on = app.session.do_without_headset();
        let next = match (can_go_on, self.has_window) {
            (false, _) => "the study stops here",
            (true, false) => "there is no screen to go on with",
            (true, true) => "going on at the desktop",
        };
        if let Some(cause) = cause {
            app.session.complain(format!("{cause:#}: {next}"));
        }
        if !(can_go_on && self.has_window) {
            app.end();
        }
    }

    /// Leaves the headset if the runtime or the GPU has failed. Any other failure is the program's.
    fn survive(&mut self, app: &mut App, outcome: anyhow::Result<()>) -> anyhow::Result<()> {
        match outcome {
            Err(error) if error.is::<skein_headset::Error>() || is_loss(&error) => {
                self.leave(app, Some(error))
            }
            outcome => return outcome,
        }
        Ok(())
    }

    /// SteamVR can hang while an instance is destroyed, so no frame and no saving waits for that.
    fn close(&mut self) {
        let Some(Entered { gpu, headset, .. }) = self.entered.take() else { return };
        self.closing = Some(Closing::start("the OpenXR runtime", move || {
            drop(gpu);
            if let Err(error) = headset.close() {
                tracing::debug!("the OpenXR session did not close in good order: {error}");
            }
        }));
    }
}

impl Display<App> for HeadsetDisplay {
    fn start(&mut self, app: &mut App) -> anyhow::Result<()> {
        app.mirror = self.entered.as_ref().map(|entered| entered.mirror(app));
        Ok(())
    }

    fn idle_time(&self) -> Duration {
        match &self.entered {
            Some(entered) if entered.is_running => Duration::ZERO,
            Some(_) => STANDBY_POLL,
            None => Duration::MAX,
        }
    }

    fn begin_frame(&mut self, app: &mut App) -> anyhow::Result<bool> {
        match (&self.entered, app.session.wants_headset()) {
            (None, false) => return Ok(false),
            (Some(_), true) => {}
            (Some(_), false) => self.leave(app, None),
            (None, true) if self.closing.as_ref().is_some_and(|it| !it.is_done()) => {
                return Ok(false);
            }
            (None, true) => match Entered::new(self.settings) {
                Ok(entered) => {
                    self.entered = Some(entered);
                    let home = app.workspace(ViewerId::MAIN).home;
                    app.session.surround(ViewerId::MAIN, surroundings(home, self.settings));
                }
                Err(error) => {
                    app.session.complain(format!("{error:#}"));
                    app.session.do_without_headset();
                }
            },
        }
        match self.entered.as_mut().map(|entered| entered.begin(app, self.settings)) {
            Some(Ok(SessionStatus::Ended)) => self.leave(app, None),
            Some(Err(error)) => self.survive(app, Err(error))?,
            Some(Ok(_)) | None => {}
        }
        Ok(true)
    }

    fn draw(&mut self, app: &mut App, _: bool) -> anyhow::Result<()> {
        let outcome =
            self.entered.as_mut().map_or(Ok(()), |entered| entered.draw(app, self.settings));
        self.survive(app, outcome)
    }
}

impl Drop for HeadsetDisplay {
    fn drop(&mut self) {
        self.close();
    }
}

fn surroundings(home: Home, settings: RenderSettings) -> Surroundings {
    Surroundings { home, is_immersed: true, panel: PanelSite::Hand }.with_shading(settings.shading)
}

/// 0 if the left hand points, and 1 if the right one does.
fn pointing_side(app: &App) -> usize {
    usize::from(!app.interaction(ViewerId::MAIN).settings().swap_hands)
}

/// A study has none, since all its participants are to see the same.
fn comfort(app: &App) -> Option<Comfort> {
    let Subject::Editor(viewer) = app.session.subject(ViewerId::MAIN) else { return None };
    Some(viewer.status.comfort)
}

impl Entered {
    fn new(settings: RenderSettings) -> anyhow::Result<Self> {
        let runtime = Runtime::for_display()?;
        let headset = Headset::open(&runtime, |gpu| live_samples(gpu, settings.shading))?;
        Ok(Self {
            frame: None,
            is_running: false,
            builder: FrameBuilder::new()?,
            gpu: GpuState::new(headset.gpu(), settings.shading)?,
            headset,
            name: runtime.describe()?,
            followers: None,
            head: desktop::HEAD,
            last_frame: 0.0,
            controllers: [Controller::Touch; 2],
            joints: [None; 2],
            models: ControllerModels::default(),
            poke: Poke::default(),
            shows_real_room: false,
        })
    }

    /// Waits for the runtime's next frame, and hands the app the head and the hands as they will be then.
    fn begin(&mut self, app: &mut App, settings: RenderSettings) -> anyhow::Result<SessionStatus> {
        let status = self.headset.poll()?;
        self.is_running = status == SessionStatus::Running;
        if self.is_running {
            let frame = self.frame.insert(self.headset.begin()?);
            let sample = self.headset.read(frame)?;
            self.models = self.headset.controller_models(frame)?;
            self.follow(app, sample, settings);
        } else {
            app.headset_frame(&InputFrame { t: app.now(), ..InputFrame::default() });
            std::thread::sleep(STANDBY_POLL);
        }
        app.mirror = Some(self.mirror(app));
        Ok(status)
    }

    fn follow(&mut self, app: &mut App, sample: TrackingSample, settings: RenderSettings) {
        let TrackingSample { head, mut hands, controllers, joints, is_recentred } = sample;
        (self.controllers, self.joints) = (controllers, joints);
        let pointer = pointing_side(app);
        if let (Some(joints), Subject::Editor(viewer)) =
            (&joints[pointer], app.session.subject(ViewerId::MAIN))
            && !(hands[pointer].grab || hands[pointer].select)
        {
            hands[pointer] = self.poke.follow(joints, &viewer.surfaces()).unwrap_or(hands[pointer]);
        }
        tracing::trace!(
            "hands {}",
            serde_json::json!(hands.map(|hand| (hand.pose, hand.select, hand.grab)))
        );
        self.shows_real_room =
            self.headset.show_real_room(comfort(app).is_some_and(|it| it.real_room));
        let ([left, right], t) = (hands, app.now());
        if is_recentred {
            // The hands are lost for a frame, so that nothing that they hold jumps with the origin.
            app.headset_frame(&InputFrame { t, head, ..InputFrame::default() });
            self.followers = None;
        }
        app.headset_frame(&InputFrame { t, head, dominant: right, other: left });
        let Some(head) = head else { return };
        self.head = head;
        let followers = self.followers.get_or_insert_with(|| {
            app.session.surround(ViewerId::MAIN, surroundings(Home::before(&head), settings));
            HeadFollowers::at(&head)
        });
        followers.follow(&head, t - std::mem::replace(&mut self.last_frame, t));
    }

    fn mirror(&self, app: &App) -> Mirror {
        let followers = self.followers.unwrap_or_else(|| HeadFollowers::at(&self.head));
        let (pointer, scale) = (pointing_side(app), comfort(app).map_or(1.0, |it| it.text_scale()));
        let hud = HudLayout {
            is_immersed: true,
            warnings: app.faults(),
            controller: self.controllers[pointer],
            points_left: pointer == 0,
            bare_hands: self.joints.into_iter().flatten().collect(),
            models: self.models.clone(),
            shows_real_room: self.shows_real_room,
            ..HudLayout::plain(followers.hud(), HUD_POINT_SIZE * scale, self.head, true)
        };
        Mirror { hud, view: followers.mirror(), has_hands: true }
    }

    fn draw(&mut self, app: &mut App, settings: RenderSettings) -> anyhow::Result<()> {
        let Some(xr_frame) = self.frame.take() else { return Ok(()) };
        for &role in &app.ticks {
            self.headset.tick(if role == Role::Dominant { Side::Right } else { Side::Left })?;
        }
        if let Some(mask) = self.headset.take_visibility_mask() {
            self.gpu.renderer.set_visibility_mask(&mask);
        }
        let (period, shown_at) = (self.headset.period(), xr_frame.display_time());
        let budget = settings.budget(period);
        if let Some(budget) = budget.filter(|_| budget != self.builder.budget) {
            tracing::debug!("a frame's budget is {budget:.1?}");
        }
        self.builder.budget = budget;
        self.builder.urgency = app.urgency();
        let (subject, hud) = (app.session.subject(ViewerId::MAIN), self.mirror(app).hud);
        let packet = self.builder.build(&subject, &hud, app.now(), || self.gpu.gpu_time());
        let (frame, renderer) = self.gpu.begin(subject.workspace().drawing, &packet)?;
        let is_presented = self.headset.finish(xr_frame, frame, |frame, eyes| {
            renderer.draw_into(frame, &eyes.views, eyes.target, eyes.color, eyes.depth)
        })?;
        if is_presented {
            app.count_frame();
            app.frame_presented();
            if let Some(test) = app.running_test() {
                let [width, height] = self.headset.pixels();
                test.add(shown_at, self.gpu.gpu_time(), || {
                    let name = format!("{}, {width} × {height} an eye", self.name);
                    DisplayInfo::new(name, &self.gpu.gpu, period)
                });
            }
        } else {
            tracing::trace!("the headset shows nothing");
        }
        Ok(())
    }
}
