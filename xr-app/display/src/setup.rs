//! The sets of displays that the editor and a study run on.

use skein_devices::Rig;

use crate::app::App;
use crate::display::Display;
use crate::frame_loop::Displays;
use crate::headset::HeadsetDisplay;
use crate::no_display::NoDisplay;
use crate::render_settings::RenderSettings;
use crate::session::Surroundings;
use crate::wall::WallDisplay;
use crate::window::{DesktopWindow, WindowUse};
use crate::window_system::WindowSystem;

/// Displays that are open, and what they offer the main viewer at first.
pub struct Setup {
    /// The displays.
    pub displays: Displays<App>,
    /// The main viewer's surroundings, as far as they are known before a headset has seen the head.
    pub surroundings: Surroundings,
}

impl Setup {
    /// A desktop window, from which a headset can be entered.
    pub fn desktop(windows: WindowSystem, settings: RenderSettings) -> anyhow::Result<Self> {
        let window = DesktopWindow::open(&windows, WindowUse::Main, settings)?;
        let (surroundings, headset) = (window.surroundings(), HeadsetDisplay::closed(settings));
        let displays = Displays::new(vec![Box::new(headset), Box::new(window)], Some(windows));
        Ok(Self { displays, surroundings })
    }

    /// A headset, with a window for an onlooker where there is a screen.
    pub fn headset(
        windows: Option<WindowSystem>,
        settings: RenderSettings,
    ) -> anyhow::Result<Self> {
        let headset = HeadsetDisplay::open(settings, windows.is_some())?;
        let displays = [Box::new(headset) as _]
            .into_iter()
            .chain(onlooker(windows.as_ref(), settings)?)
            .collect();
        Ok(Self {
            displays: Displays::new(displays, windows),
            surroundings: Surroundings::default().with_shading(settings.shading),
        })
    }

    /// A rig's screens, with a window for the operator. Without `windows` all screens are nodes'.
    /// If it is not `in_real_time`, frames follow each other as fast as they can be drawn.
    pub fn wall(
        windows: Option<WindowSystem>,
        rig: &Rig,
        settings: RenderSettings,
        in_real_time: bool,
    ) -> anyhow::Result<Self> {
        // The operator's window opens first, so that the wall's are over it.
        let operator = onlooker(windows.as_ref(), settings)?;
        let wall = WallDisplay::open(windows.as_ref(), rig, settings, in_real_time)?;
        let displays = [Box::new(wall) as _].into_iter().chain(operator).collect();
        let surroundings = Surroundings::at_wall(rig).with_shading(settings.shading);
        Ok(Self { displays: Displays::new(displays, windows), surroundings })
    }

    /// No display. A `rig` still says where drawings and the panel are.
    pub fn none(rig: Option<&Rig>) -> Self {
        let surroundings = rig.map(Surroundings::at_wall).unwrap_or_default();
        Self { displays: Displays::new(vec![Box::new(NoDisplay)], None), surroundings }
    }
}

fn onlooker(
    windows: Option<&WindowSystem>,
    settings: RenderSettings,
) -> anyhow::Result<Option<Box<dyn Display<App>>>> {
    windows
        .map(|it| Ok(Box::new(DesktopWindow::open(it, WindowUse::Onlooker, settings)?) as _))
        .transpose()
}
