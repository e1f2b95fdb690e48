//! The keys and the wand, as they line a wall up.

use glam::DVec2;
use skein_devices::Hand;
use winit::event::WindowEvent;
use winit::keyboard::{Key, NamedKey};

use super::alignment::{AlignCommand, Alignment, Ending};

pub const KEYS: &str = "Arrows move the mark, Space: next mark, Tab: next output, P: next pattern, \
                        E: swap eyes, R: reset, Enter: save, Esc: discard";
pub const WAND: &str = "{select} drags the nearest point, and {stick} nudges it. {menu}: next pattern. \
                        {cancel}: next output. {grab}: save";
/// A dragged point moves by this share of the ray's way, which steadies it.
const GEARING: f64 = 0.25;
/// The stick moves it by so many pixels a second.
const STICK_SPEED: f64 = 12.0;

#[derive(Default)]
pub struct AlignControls {
    pub is_shifted: bool,
    /// The wand in the last frame, and that frame's time.
    last: (Hand, f64),
}

impl AlignControls {
    /// Says whether the event was a key that the alignment takes. While that goes on it takes all, since
    /// a stray one must not edit a drawing that the pattern hides.
    pub fn window_event(&mut self, event: &WindowEvent, alignment: &mut Alignment) -> bool {
        if let WindowEvent::ModifiersChanged(held) = event {
            self.is_shifted = held.state().shift_key();
        }
        let Some(key) = pressed(event) else { return false };
        if alignment.state().is_none() {
            return (*key == Key::Named(NamedKey::F8)).then(|| alignment.start()).is_some();
        }
        let nudge = |direction: DVec2| {
            AlignCommand::Move(direction * if self.is_shifted { 10.0 } else { 1.0 })
        };
        alignment.obey(match key.as_ref() {
            Key::Named(NamedKey::ArrowLeft) => nudge(DVec2::NEG_X),
            Key::Named(NamedKey::ArrowRight) => nudge(DVec2::X),
            Key::Named(NamedKey::ArrowUp) => nudge(DVec2::NEG_Y),
            Key::Named(NamedKey::ArrowDown) => nudge(DVec2::Y),
            Key::Named(NamedKey::Space) => AlignCommand::NextHandle,
            Key::Named(NamedKey::Tab) => AlignCommand::NextOutput,
            Key::Character("p" | "P") => AlignCommand::NextStage,
            Key::Character("r" | "R") => AlignCommand::Reset,
            Key::Character("e" | "E") => AlignCommand::SwapEyes,
            Key::Named(NamedKey::Enter) => AlignCommand::End(Ending::Save),
            Key::Named(NamedKey::F8) => AlignCommand::End(Ending::Keep),
            Key::Named(NamedKey::Escape) => AlignCommand::End(Ending::Discard),
            _ => return true,
        });
        true
    }

    /// Takes the wand at the time `t`.
    pub fn wand(&mut self, wand: Hand, t: f64, alignment: &mut Alignment) {
        let (last, since) = std::mem::replace(&mut self.last, (wand, t));
        let Some((_, (marked, _))) = alignment.state() else { return };
        let screens = &alignment.rig().screens;
        let place = |hand: Hand, screen: usize| screens[screen].screen.met_by(&hand.pose?);
        let command = if wand.select && !last.select {
            // Where screens overlap, the marked one comes first.
            let outside = |(screen, at): &(usize, DVec2)| {
                ((*at - 0.5).abs().max_element().max(0.5), *screen != marked)
            };
            let met = (0..screens.len()).filter_map(|screen| Some((screen, place(wand, screen)?)));
            let nearest = met.min_by(|a, b| {
                outside(a).partial_cmp(&outside(b)).unwrap_or(std::cmp::Ordering::Equal)
            });
            nearest.map(|(screen, at)| AlignCommand::Pick(screen, at))
        } else if wand.select {
            let pixels = DVec2::from(screens[marked].pixels.map(f64::from));
            place(wand, marked)
                .zip(place(last, marked))
                .map(|(to, from)| AlignCommand::Move((to - from) * GEARING * pixels))
        } else {
            let nudge = wand.stick.with_y(-wand.stick.y) * STICK_SPEED * (t - since).min(0.1);
            let all = [
                (wand.menu && !last.menu, AlignCommand::NextStage),
                (wand.cancel && !last.cancel, AlignCommand::NextOutput),
                (wand.grab && !last.grab, AlignCommand::End(Ending::Save)),
                (wand.stick.length() > 0.2, AlignCommand::Move(nudge)),
            ];
            all.into_iter().find(|it| it.0).map(|it| it.1)
        };
        command.into_iter().for_each(|command| alignment.obey(command));
    }
}

/// The key that an event presses.
pub fn pressed(event: &WindowEvent) -> Option<&Key> {
    match event {
        WindowEvent::KeyboardInput { event, is_synthetic: false, .. }
            if event.state.is_pressed() =>
        {
            Some(&event.logical_key)
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use glam::dvec3;
    use skein_devices::Rig;
    use skein_space::{Pose, StereoMode};

    use super::*;

    #[test]
    fn the_wand_drags_the_nearest_point_of_the_screen_that_it_points_at() {
        let mut alignment = Alignment::new(&Rig::load("cave".as_ref()).unwrap(), StereoMode::Mono);
        let mut controls = AlignControls::default();
        alignment.start();
        controls.wand(Hand { menu: true, ..Hand::default() }, 0.0, &mut alignment);
        for (height, select) in
            [(1.6, false), (1.6, true), (1.72, true), (1.72, false), (2.5, false)]
        {
            let hand = dvec3(0.0, height, 0.1);
            let pose = Some(Pose::facing(hand, hand + dvec3(-1.0, 0.0, 0.0)));
            controls.wand(Hand { pose, select, ..Hand::default() }, 1.0, &mut alignment);
        }
        let mesh = &alignment.output((2, None)).2.mesh;
        assert!(mesh[2][2].abs_diff_eq(DVec2::new(0.0, -0.01), 1e-12), "{mesh:?}");
        assert_eq!(mesh.iter().flatten().filter(|it| **it != DVec2::ZERO).count(), 1);
    }
}
