//! The wall's outputs, and the keys that line their pictures up.

use glam::DVec2;
use skein_devices::Rig;
use skein_devices::rig::{Keystone, RigEditor, RigScreen, ScreenOutput};
use skein_render::{Composition, OutputContent};
use skein_space::{Eye, StereoMode};
use winit::keyboard::{Key, NamedKey};

const CORNERS: [&str; 4] = ["upper left", "upper right", "lower right", "lower left"];

pub struct Alignment {
    mode: StereoMode,
    screens: Vec<RigScreen>,
    /// Each output's screen, and its eye if it shows only one.
    outputs: Vec<(usize, Option<Eye>)>,
    adjustment: Option<Adjustment>,
}

/// While the pattern shows.
struct Adjustment {
    output: usize,
    corner: usize,
    before: Vec<RigScreen>,
    /// Why the last attempt to save failed.
    failure: Option<String>,
}

/// What a key has done.
#[derive(Debug, PartialEq, Eq)]
pub enum KeyOutcome {
    Ignored,
    Taken,
    /// The caller is to save what [`Alignment::write`] writes, and call [`Alignment::saved`].
    Save,
}

fn output_of(screen: &RigScreen, eye: Option<Eye>) -> &ScreenOutput {
    eye.map_or(&screen.output, |eye| &screen.eyes[eye as usize])
}

impl Alignment {
    /// With `dual`, a machine may have `only` one eye's outputs.
    pub fn new(rig: &Rig, mode: StereoMode, only: Option<Eye>) -> Self {
        let is_dual = mode == StereoMode::Dual && only.is_none();
        let eyes = if is_dual { &Eye::BOTH.map(Some)[..] } else { &[only] };
        let local = (0..rig.screens.len()).filter(|&screen| !rig.screens[screen].remote);
        let outputs = local.flat_map(|screen| eyes.iter().map(move |&eye| (screen, eye))).collect();
        let mut screens = rig.screens.clone();
        // An eye that is alone on its machine need not keep off the other's monitor.
        for RigScreen { eyes, output, .. } in screens.iter_mut().filter(|_| only.is_some()) {
            eyes.iter_mut().for_each(|eye| eye.place = eye.place.take().or(output.place.clone()));
        }
        Self { mode, screens, outputs, adjustment: None }
    }

    /// Each output's title, screen and settings.
    pub fn outputs(&self) -> impl Iterator<Item = (String, &RigScreen, &ScreenOutput)> {
        self.outputs.iter().map(|&(screen, eye)| {
            let screen = &self.screens[screen];
            let side = eye.map_or("", |eye| [", left", ", right"][eye as usize]);
            (format!("{}{side}", screen.name), screen, output_of(screen, eye))
        })
    }

    /// The screen that an `output` shows, and how.
    pub fn composition(&self, output: usize) -> (usize, Composition) {
        let (index, eye) = self.outputs[output];
        let screen = &self.screens[index];
        let content = self.adjustment.as_ref().map_or(OutputContent::Pictures, |adjustment| {
            OutputContent::Pattern((adjustment.output == output).then_some(adjustment.corner))
        });
        let swaps_eyes = screen.swap_eyes != (eye == Some(Eye::Right));
        let warp = output_of(screen, eye).warp();
        (index, Composition { mode: self.mode, swaps_eyes, warp, content })
    }

    /// Shows the pattern, if there is an output to show it on.
    pub fn start(&mut self) {
        let adjustment =
            Adjustment { output: 0, corner: 0, before: self.screens.clone(), failure: None };
        self.adjustment = (!self.outputs.is_empty()).then_some(adjustment);
    }

    pub fn press(&mut self, key: &Key, is_shifted: bool) -> KeyOutcome {
        let Some(adjustment) = &mut self.adjustment else {
            if *key != Key::Named(NamedKey::F8) {
                return KeyOutcome::Ignored;
            }
            self.start();
            return KeyOutcome::Taken;
        };
        let (index, eye) = self.outputs[adjustment.output];
        let screen = &mut self.screens[index];
        let step = if is_shifted { 10.0 } else { 1.0 } / DVec2::from(screen.pixels.map(f64::from));
        let output = eye.map_or(&mut screen.output, |eye| &mut screen.eyes[eye as usize]);
        let mut nudge = |direction: DVec2| {
            let mut corners = output.keystone.corners();
            corners[adjustment.corner] += direction * step;
            output.keystone = Keystone::new(corners).unwrap_or(output.keystone);
        };
        match key.as_ref() {
            Key::Named(NamedKey::ArrowLeft) => nudge(DVec2::NEG_X),
            Key::Named(NamedKey::ArrowRight) => nudge(DVec2::X),
            Key::Named(NamedKey::ArrowUp) => nudge(DVec2::NEG_Y),
            Key::Named(NamedKey::ArrowDown) => nudge(DVec2::Y),
            Key::Named(NamedKey::Space) => {
                adjustment.corner = (adjustment.corner + 1) % CORNERS.len()
            }
            Key::Named(NamedKey::Tab) => {
                adjustment.output = (adjustment.output + 1) % self.outputs.len()
            }
            Key::Character("r" | "R") => output.keystone = Keystone::default(),
            Key::Character("e" | "E") => screen.swap_eyes ^= true,
            Key::Named(NamedKey::Enter) => return KeyOutcome::Save,
            Key::Named(NamedKey::F8) => self.adjustment = None,
            Key::Named(NamedKey::Escape) => {
                self.screens = std::mem::take(&mut adjustment.before);
                self.adjustment = None;
            }
            // A stray key must not edit a drawing that the pattern hides.
            _ => {}
        }
        KeyOutcome::Taken
    }

    /// Writes each output's keystone and each screen's eye order where they differ from the file's.
    pub fn write(&self, editor: &mut RigEditor) {
        let stored = editor.rig().screens.clone();
        for &(index, eye) in &self.outputs {
            let screen = &self.screens[index];
            // The file may have been edited since it was loaded.
            let Some(index) = stored.iter().position(|old| old.name == screen.name) else {
                continue;
            };
            let keystone = output_of(screen, eye).keystone;
            if keystone != output_of(&stored[index], eye).keystone {
                editor.set_keystone(index, eye, keystone);
            }
            if screen.swap_eyes != stored[index].swap_eyes {
                editor.set_swap_eyes(index, screen.swap_eyes);
            }
        }
    }

    /// Ends the session, unless saving has failed.
    pub fn saved(&mut self, outcome: Result<(), String>) {
        let failed = |(adjustment, failure)| Adjustment { failure: Some(failure), ..adjustment };
        self.adjustment = self.adjustment.take().zip(outcome.err()).map(failed);
    }

    pub fn notice(&self) -> Option<String> {
        let adjustment = self.adjustment.as_ref()?;
        let (title, _, _) = self.outputs().nth(adjustment.output)?;
        Some(match &adjustment.failure {
            Some(failure) => {
                format!("Not saved: {failure}. Enter tries again, F8 keeps it for this run")
            }
            None => format!(
                "Aligning {title}, {} corner. Arrows move it, Space: next corner, Tab: next output, \
                 E: swap eyes, R: reset, Enter: save, Esc: discard",
                CORNERS[adjustment.corner]
            ),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_right_eye_takes_its_screens_place_only_when_it_is_alone() {
        let text = "[[screen]]\nlower_left = [0, 0, 0]\nlower_right = [1, 0, 0]\n\
                    upper_left = [0, 1, 0]\npixels = [9, 9]\nmonitor = 2";
        let rig = Rig::parse(text, "rig.toml".as_ref()).unwrap();
        let placed = |only| {
            let alignment = Alignment::new(&rig, StereoMode::Dual, only);
            Vec::from_iter(alignment.outputs().map(|(.., output)| output.place.is_some()))
        };
        assert_eq!([placed(None), placed(Some(Eye::Right))], [vec![true, false], vec![true]]);
    }

    #[test]
    fn a_corner_moves_by_pixels_and_escape_puts_it_back() {
        let rig = Rig::load("flock-wall".as_ref()).unwrap();
        let mut alignment = Alignment::new(&rig, StereoMode::Dual, None);
        let untouched = alignment.composition(1);
        assert_eq!(alignment.press(&NamedKey::ArrowUp.into(), false), KeyOutcome::Ignored);
        for key in [NamedKey::F8, NamedKey::Tab, NamedKey::Space, NamedKey::ArrowLeft] {
            assert_eq!(alignment.press(&key.into(), true), KeyOutcome::Taken);
        }
        alignment.press(&Key::Character("e".into()), false);
        assert_eq!(
            alignment.screens[0].eyes[1].keystone.corners()[1],
            DVec2::new(1014.0 / 1024.0, 0.0)
        );
        let [left, right] = [0, 1].map(|output| alignment.composition(output).1);
        assert_eq!((left.content, left.swaps_eyes), (OutputContent::Pattern(None), true));
        assert_eq!((right.content, right.swaps_eyes), (OutputContent::Pattern(Some(1)), false));

        alignment.saved(Err("read-only".into()));
        assert!(alignment.notice().unwrap().starts_with("Not saved: read-only"));
        alignment.press(&NamedKey::Escape.into(), false);
        assert_eq!(alignment.composition(1), untouched);
    }
}
