//! The controllers' poses, buttons and haptics.

use glam::DVec2;
use openxr as xr;
use skein_devices::{Controller, Hand};

use crate::Result;
use crate::profiles::{MenuButtonState, PROFILES, is_squeezed};
use crate::space::locate;

const SIDES: [&str; 2] = ["/user/hand/left", "/user/hand/right"];
/// A Vive tracker in this role is taken for the head at a wall, where nobody wears the headset.
const HEAD_TRACKER: &str = "/user/vive_tracker_htcx/role/camera/input/grip/pose";
const TICK_NANOSECONDS: i64 = 8_000_000;
const TICK_AMPLITUDE: f32 = 0.35;

/// One of the two controllers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is the hand of its name")]
pub enum Side {
    Left,
    Right,
}

pub(crate) struct InputActions {
    aim_spaces: [xr::Space; 2],
    pub head_tracker: Option<xr::Space>,
    /// `select`, `grab`, `menu` and `cancel`.
    buttons: [xr::Action<bool>; 4],
    squeeze: xr::Action<f32>,
    is_squeezed: [bool; 2],
    stick: xr::Action<xr::Vector2f>,
    haptic: xr::Action<xr::Haptic>,
    set: xr::ActionSet,
    pub sides: [xr::Path; 2],
    menu_buttons: [MenuButtonState; 2],
    /// The profiles that were bound.
    profiles: Vec<(xr::Path, Controller)>,
    /// What each hand held at the last reading.
    pub controllers: [Controller; 2],
}

impl InputActions {
    pub fn attach<G>(session: &xr::Session<G>) -> Result<Self> {
        let instance = session.instance();
        let path = |text: &str| instance.string_to_path(text);
        let profile_path = |name: &str| path(&format!("/interaction_profiles/{name}"));
        let sides = [path(SIDES[0])?, path(SIDES[1])?];
        let set = instance.create_action_set("hands", "Hands", 0)?;
        let button = |name, label| set.create_action(name, label, &sides);
        let buttons = [
            button("select", "Select")?,
            button("grab", "Hold the drawing")?,
            button("menu", "Menu")?,
            button("cancel", "Cancel")?,
        ];
        let aim = set.create_action::<xr::Posef>("aim", "Point", &sides)?;
        let squeeze = set.create_action("squeeze", "Hold the drawing by force", &sides)?;
        let stick = set.create_action("stick", "Turn and push", &sides)?;
        let haptic = set.create_action("tick", "Tick", &sides)?;

        let mut profiles = Vec::new();
        for profile in PROFILES.iter().filter(|it| (it.is_known)(instance.exts())) {
            let mut bindings = Vec::new();
            for (side, hand) in SIDES.into_iter().enumerate() {
                let input = |name: &str| {
                    (!name.is_empty()).then(|| path(&format!("{hand}/input/{name}"))).transpose()
                };
                for (action, names) in buttons.iter().zip(profile.buttons) {
                    bindings.extend(input(names[side])?.map(|path| xr::Binding::new(action, path)));
                }
                bindings.extend(input(profile.squeeze)?.map(|it| xr::Binding::new(&squeeze, it)));
                bindings.extend(input(profile.stick)?.map(|path| xr::Binding::new(&stick, path)));
                bindings.extend(input("aim/pose")?.map(|path| xr::Binding::new(&aim, path)));
                if profile.controller != Controller::BareHand {
                    bindings
                        .push(xr::Binding::new(&haptic, path(&format!("{hand}/output/haptic"))?));
                }
            }
            // A runtime that does not know one controller can still have the others.
            if let Err(error) = instance
                .suggest_interaction_profile_bindings(profile_path(profile.path)?, &bindings)
            {
                tracing::warn!(
                    "the OpenXR runtime refuses the bindings for {}: {error}",
                    profile.path
                );
            } else {
                tracing::debug!("bound {}", profile.path);
                profiles.push((profile_path(profile.path)?, profile.controller));
            }
        }
        let mut head_tracker = None;
        if instance.exts().htcx_vive_tracker_interaction.is_some() {
            let pose = set.create_action::<xr::Posef>("head", "Head at a wall", &[])?;
            let bindings = [xr::Binding::new(&pose, path(HEAD_TRACKER)?)];
            instance.suggest_interaction_profile_bindings(
                profile_path("htc/vive_tracker_htcx")?,
                &bindings,
            )?;
            head_tracker = Some(pose.create_space(session, xr::Path::NULL, xr::Posef::IDENTITY)?);
        }
        session.attach_action_sets(&[&set])?;

        let aim_space = |side| aim.create_space(session, side, xr::Posef::IDENTITY);
        Ok(Self {
            aim_spaces: [aim_space(sides[0])?, aim_space(sides[1])?],
            head_tracker,
            buttons,
            squeeze,
            is_squeezed: [false; 2],
            stick,
            haptic,
            set,
            sides,
            menu_buttons: Default::default(),
            profiles,
            controllers: [Controller::Touch; 2],
        })
    }

    /// The left and the right hand. Without the focus, neither is there.
    pub fn read<G>(
        &mut self,
        session: &xr::Session<G>,
        room: &xr::Space,
        time: xr::Time,
    ) -> Result<[Hand; 2]> {
        session.sync_actions(&[(&self.set).into()])?;
        let mut hands = [Hand::default(); 2];
        for (index, (hand, side)) in hands.iter_mut().zip(self.sides).enumerate() {
            let is_down = |button: usize| {
                self.buttons[button].state(session, side).map(|it| it.current_state)
            };
            let stick = self.stick.state(session, side)?.current_state;
            let force = self.squeeze.state(session, side)?.current_state;
            self.is_squeezed[index] = is_squeezed(force, self.is_squeezed[index]);
            *hand = Hand {
                pose: locate(&self.aim_spaces[index], room, time)?,
                select: is_down(0)?,
                grab: is_down(1)? || self.is_squeezed[index],
                menu: is_down(2)?,
                cancel: is_down(3)?,
                stick: DVec2::new(stick.x.into(), stick.y.into()),
            };
            let profile = session.current_interaction_profile(side)?;
            let held = self.profiles.iter().find(|it| it.0 == profile);
            let controller = held.map_or(self.controllers[index], |it| it.1);
            self.controllers[index] = controller;
            if controller == Controller::Simple {
                *hand = self.menu_buttons[index].interpret(*hand, time.as_nanos() as f64 / 1e9);
            } else if controller == Controller::Vive && hand.cancel {
                // Its `cancel` is a click of its stick.
                hand.stick = DVec2::ZERO;
            }
        }
        Ok(hands)
    }

    pub fn tick<G>(&self, session: &xr::Session<G>, side: Side) -> Result<()> {
        let length = xr::Duration::from_nanos(TICK_NANOSECONDS);
        let pulse = xr::HapticVibration::new().amplitude(TICK_AMPLITUDE).duration(length);
        Ok(self.haptic.apply_feedback(session, self.sides[side as usize], &pulse)?)
    }
}
