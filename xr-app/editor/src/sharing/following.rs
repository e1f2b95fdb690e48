//! Going to another person's view, and staying with it.

use glam::DQuat;
use skein_interact::{Action, Go};
use skein_share::PersonId;
use skein_space::Shot;

use super::admission::name;
use super::company::{Company, Following};
use crate::command::Error;
use crate::editor::Editor;
use crate::ids::{TabId, ViewerId};

/// Someone who goes to a person stands this many radians to their side, and not in their head.
const ASIDE: f64 = 0.45;
/// In a headset a follower's drawing rests until the leader's view differs by this much.
const SLACK: f64 = 0.25;

impl Editor {
    pub(super) fn go_to(
        &mut self,
        viewer: ViewerId,
        tab: TabId,
        company: &Company,
        person: PersonId,
    ) -> Result<(), Error> {
        let shot =
            self.shot_for(viewer, tab, company, person).ok_or("They have not been seen yet")?;
        let is_immersed = self.hands(viewer, tab).0.settings().is_immersed();
        let turn = DQuat::from_rotation_y(if is_immersed { 0.0 } else { ASIDE });
        let orientation = (shot.orientation * turn).normalize();
        self.act(viewer, tab, Action::Go(Go::To(Shot { orientation, ..shot })))
    }

    /// A drag that is under way ends the journey, so nobody is pulled from their work.
    pub(super) fn be_gathered(&mut self, tab: TabId, company: &mut Company, person: PersonId) {
        company.following = None;
        for viewer in self.viewers_of(tab) {
            if self.go_to(viewer, tab, company, person).is_ok() {
                self.hands(viewer, tab)
                    .0
                    .say(format!("{} has gathered everyone", name(company, person)));
            }
        }
    }

    /// Keeps a follower at their leader's view, until they move the drawing themselves.
    pub(super) fn keep_following(&mut self, tab: TabId, company: &mut Company) {
        let Some(Following { viewer, leader, given }) = company.following else { return };
        let Some(shot) = self.shot_for(viewer, tab, company, leader) else { return };
        let (interaction, drawing) = self.hands(viewer, tab);
        let (placement, is_immersed) =
            (interaction.placement(), interaction.settings().is_immersed());
        let is_held = interaction.feedback(drawing).rays.iter().any(|ray| ray.is_holding);
        if is_held || given.is_some_and(|given| given != placement) {
            company.following = None;
            return interaction.say(format!("No longer following {}", name(company, leader)));
        }
        let wanted = shot.placement(&interaction.present_home());
        let action = match is_immersed {
            _ if interaction.is_travelling() || !interaction.is_idle() => None,
            true => (interaction.shot().flow_to(&shot) > SLACK).then_some(Action::Go(Go::To(shot))),
            false => (wanted != placement).then_some(Action::Place(wanted)),
        };
        _ = action.map(|action| self.act(viewer, tab, action));
        let interaction = self.hands(viewer, tab).0;
        let given = (!interaction.is_travelling()).then(|| interaction.placement());
        company.following = Some(Following { viewer, leader, given });
    }

    /// A person's view. In a headset the drawing comes and grows, but never turns, which would make one ill.
    fn shot_for(
        &self,
        viewer: ViewerId,
        tab: TabId,
        company: &Company,
        person: PersonId,
    ) -> Option<Shot> {
        let (theirs, own) =
            (company.person(person)?.presence?.shot, self.view_of(viewer, tab).interaction());
        let orientation =
            if own.settings().is_immersed() { own.shot() } else { theirs }.orientation;
        Some(Shot { orientation, ..theirs })
    }
}
