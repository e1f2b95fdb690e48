//! The wall's outputs, and the changes that line their pictures up.
//!
//! An alignment is a list of steps from what the rig has. The primary sends that list to its nodes, and
//! each takes the steps from its own rig, whose projectors only it may know.

use glam::DVec2;
use serde::{Deserialize, Serialize};
use skein_devices::Rig;
use skein_devices::rig::{RigEditor, RigScreen, SIDES, ScreenOutput};
use skein_render::{Composition, TestPattern};
use skein_space::{Eye, StereoMode};

use super::steps::{Stage, Step};
use crate::rig_file;

const CORNERS: [&str; 4] = ["upper left", "upper right", "lower right", "lower left"];

/// A screen's place in the rig, and the eye if the output shows only one.
pub type OutputId = (usize, Option<Eye>);

pub struct Alignment {
    mode: StereoMode,
    /// The rig as it was before the `log`, and its screens as they are after it.
    rig: Rig,
    screens: Vec<RigScreen>,
    /// Those that this machine can align. The first are its own.
    outputs: Vec<OutputId>,
    log: Option<AlignmentLog>,
    /// Why the last attempt to save failed.
    failure: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Ending {
    Save,
    Keep,
    Discard,
}

/// One person's work at the wall, from its start.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AlignmentLog {
    /// Tells it from the one before.
    serial: u32,
    stage: Stage,
    output: OutputId,
    /// The marked one of the stage's handles.
    handle: usize,
    steps: Vec<(OutputId, Step)>,
    ending: Option<Ending>,
}

/// What a key or the wand asks for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum AlignCommand {
    NextStage,
    NextOutput,
    NextHandle,
    /// Marks the handle that is nearest to this place of a screen.
    Pick(usize, DVec2),
    /// Moves the marked handle by so many pixels.
    Move(DVec2),
    Reset,
    SwapEyes,
    End(Ending),
}

impl Alignment {
    /// For a primary, or a machine that is alone.
    pub fn new(rig: &Rig, mode: StereoMode) -> Self {
        let eyes = if mode == StereoMode::Dual { &Eye::BOTH.map(Some)[..] } else { &[None] };
        let mut outputs = Vec::from_iter(
            (0..rig.screens.len()).flat_map(|screen| eyes.iter().map(move |&eye| (screen, eye))),
        );
        outputs.sort_by_key(|&(screen, _)| rig.screens[screen].remote);
        Self {
            mode,
            rig: rig.clone(),
            screens: rig.screens.clone(),
            outputs,
            log: None,
            failure: None,
        }
    }

    /// For a node that draws one `screen`, and of that perhaps `only` one eye.
    #[cfg(feature = "cluster")]
    pub fn of_node(rig: &Rig, mode: StereoMode, screen: usize, only: Option<Eye>) -> Self {
        let mut rig = rig.clone();
        (0..).zip(&mut rig.screens).for_each(|(index, it)| it.remote = index != screen);
        // An eye that is alone on its machine need not keep off the other's monitor.
        let RigScreen { eyes, output, .. } = &mut rig.screens[screen];
        for eye in eyes.iter_mut().filter(|_| only.is_some()) {
            eye.place = eye.place.take().or(output.place.clone());
        }
        let mut alignment = Self::new(&rig, if only.is_some() { StereoMode::Dual } else { mode });
        alignment
            .outputs
            .retain(|&(index, eye)| index == screen && (only.is_none() || eye == only));
        alignment
    }

    pub fn rig(&self) -> &Rig {
        &self.rig
    }

    pub fn mode(&self) -> StereoMode {
        self.mode
    }

    /// This machine's outputs.
    pub fn own_outputs(&self) -> impl Iterator<Item = OutputId> {
        self.outputs.iter().copied().filter(|&(screen, _)| !self.screens[screen].remote)
    }

    /// An output's title, its screen and its settings.
    pub fn output(&self, (screen, eye): OutputId) -> (String, &RigScreen, &ScreenOutput) {
        let (screen, side) =
            (&self.screens[screen], eye.map_or("", |eye| [", left", ", right"][eye as usize]));
        (format!("{}{side}", screen.name), screen, screen.output_of(eye))
    }

    /// How an output shows its screen's pictures.
    pub fn composition(&self, id: OutputId) -> Composition {
        let ((_, screen, output), log) = (self.output(id), self.live());
        let mark = log.filter(|log| log.output == id).and_then(|log| {
            let radius = if log.stage == Stage::Corners { 0.08 } else { 0.02 };
            Some((log.stage.handles(output).get(log.handle)?.as_vec2(), radius))
        });
        let pattern = log.and_then(|log| match log.stage {
            Stage::Corners | Stage::Mesh => Some(TestPattern::Grid),
            Stage::Blends => Some(TestPattern::Greys),
            Stage::Seams | Stage::Names => None,
        });
        Composition {
            mode: self.mode,
            swaps_eyes: screen.swap_eyes != (id.1 == Some(Eye::Right)),
            pattern,
            mark,
        }
    }

    /// The stage and the marked output, while the wall is being aligned.
    pub fn state(&self) -> Option<(Stage, OutputId)> {
        self.live().map(|log| (log.stage, log.output))
    }

    fn live(&self) -> Option<&AlignmentLog> {
        self.log.as_ref().filter(|log| log.ending.is_none())
    }

    pub fn start(&mut self) {
        let serial = self.log.as_ref().map_or(0, |log| log.serial.wrapping_add(1));
        let (stage, output) = (Stage::Corners, self.outputs[0]);
        self.rig.screens.clone_from(&self.screens);
        self.log = Some(AlignmentLog {
            serial,
            stage,
            output,
            handle: 0,
            steps: Vec::new(),
            ending: None,
        });
    }

    pub fn obey(&mut self, command: AlignCommand) {
        let Some(mut log) = self.live().cloned() else { return };
        let (_, screen, output) = self.output(log.output);
        let step = match command {
            AlignCommand::Move(pixels) => Some(Step::Move(
                log.stage,
                log.handle,
                pixels / DVec2::from(screen.pixels.map(f64::from)),
            )),
            AlignCommand::Reset => Some(Step::Reset(log.stage)),
            AlignCommand::SwapEyes => Some(Step::SwapEyes),
            _ => None,
        };
        match command {
            AlignCommand::NextStage => {
                (log.stage, log.handle) =
                    (Stage::ALL[(log.stage as usize + 1) % Stage::ALL.len()], 0)
            }
            AlignCommand::NextHandle => {
                log.handle = (log.handle + 1) % log.stage.handles(output).len().max(1)
            }
            AlignCommand::NextOutput => {
                let next =
                    self.outputs.iter().position(|&it| it == log.output).map_or(0, |it| it + 1);
                log.output = self.outputs[next % self.outputs.len()];
            }
            AlignCommand::Pick(screen, place) => {
                log.output.0 = screen;
                let handles = log.stage.handles(self.output(log.output).2);
                let nearest = (0..handles.len()).min_by(|&a, &b| {
                    handles[a].distance(place).total_cmp(&handles[b].distance(place))
                });
                log.handle = nearest.unwrap_or(0);
            }
            AlignCommand::End(ending) => log.ending = Some(ending),
            _ => {}
        }
        // Tiles share one table of the rig, which has no room for one's alignment.
        let is_possible = |step: &Step| {
            screen.table.is_some()
                && log.stage != Stage::Names
                && step.take(&mut screen.clone(), log.output.1).is_some()
        };
        match (step.filter(is_possible), log.steps.last_mut()) {
            (Some(Step::Move(stage, handle, by)), Some((id, Step::Move(last, held, sum))))
                if (*id, *last, *held) == (log.output, stage, handle) =>
            {
                *sum += by
            }
            (step, _) => log.steps.extend(step.map(|step| (log.output, step))),
        }
        self.adopt(log);
    }

    /// The last log as it is sent to nodes, or nothing if there has been none.
    pub fn message(&self) -> String {
        self.log.as_ref().and_then(|log| serde_json::to_string(log).ok()).unwrap_or_default()
    }

    /// Follows a primary's [`message`](Self::message). One that had ended before it was first heard is not taken twice.
    #[cfg(feature = "cluster")]
    pub fn hear(&mut self, message: &str) {
        let Ok(log) = serde_json::from_str::<AlignmentLog>(message) else { return };
        let is_known = self.live().is_some_and(|own| own.serial == log.serial);
        if log.output.0 < self.screens.len() && (is_known || log.ending.is_none()) {
            if !is_known {
                self.start();
            }
            let ending = log.ending;
            self.adopt(log);
            // Nobody is at a node to try a failed save again.
            self.log.iter_mut().for_each(|log| log.ending = ending);
        }
    }

    fn adopt(&mut self, mut log: AlignmentLog) {
        self.screens.clone_from(&self.rig.screens);
        for &((screen, eye), step) in
            log.steps.iter().filter(|_| log.ending != Some(Ending::Discard))
        {
            self.screens.get_mut(screen).and_then(|screen| step.take(screen, eye));
        }
        self.failure = (log.ending == Some(Ending::Save))
            .then(|| self.save().err())
            .flatten()
            .map(|it| format!("{it:#}"));
        if let Some(failure) = &self.failure {
            tracing::warn!("the alignment is not saved: {failure}");
            log.ending = None;
        }
        self.log = Some(log);
    }

    /// Writes each output's alignment and each screen's eye order where they differ from the file's.
    fn save(&self) -> anyhow::Result<()> {
        let (path, mut editor) = (&self.rig.path, RigEditor::open(&self.rig.path)?);
        for &(index, eye) in &self.outputs {
            // The file may have been edited since it was loaded.
            let screen = &self.screens[index];
            let Some(index) = editor.rig().screens.iter().position(|old| old.name == screen.name)
            else {
                continue;
            };
            editor.set_alignment(index, eye, screen.output_of(eye));
            if screen.swap_eyes != editor.rig().screens[index].swap_eyes {
                editor.set_swap_eyes(index, screen.swap_eyes);
            }
        }
        rig_file::write_with_backup(path, &editor.finish()?)?;
        tracing::info!("saved the alignment in {}", path.display());
        Ok(())
    }

    /// What is being done, for the wall and for the operator.
    pub fn notice(&self) -> Option<String> {
        let log = self.live()?;
        let (title, screen, _) = self.output(log.output);
        let task = match log.stage {
            _ if let Some(failure) = &self.failure => {
                return Some(format!(
                    "Not saved: {failure}. Enter tries again, F8 keeps it for this run"
                ));
            }
            Stage::Names => return Some("Each screen must show its own name".into()),
            _ if screen.table.is_none() => "a tile, which needs no aligning",
            Stage::Corners => &format!("{} corner", CORNERS[log.handle % CORNERS.len()]),
            Stage::Mesh => "its mesh: make the lines straight, and lay them on the neighbour's",
            Stage::Blends => {
                &format!("{} blend: make each band even", SIDES[log.handle % SIDES.len()])
            }
            Stage::Seams => "its mesh: as you move, each line must stay straight across the seams",
        };
        Some(format!("Aligning {title}, {task}"))
    }
}

#[cfg(test)]
mod tests {
    use super::AlignCommand::*;
    use super::*;

    #[cfg(feature = "cluster")]
    #[test]
    fn a_right_eye_takes_its_screens_place_only_when_it_is_alone() {
        let text = "[[screen]]\nlower_left = [0, 0, 0]\nlower_right = [1, 0, 0]\n\
                    upper_left = [0, 1, 0]\npixels = [9, 9]\nmonitor = 2";
        let rig = Rig::parse(text, "rig.toml".as_ref()).unwrap();
        let placed = |only| {
            let alignment = Alignment::of_node(&rig, StereoMode::Dual, 0, only);
            Vec::from_iter(alignment.own_outputs().map(|id| alignment.output(id).2.place.is_some()))
        };
        assert_eq!([placed(None), placed(Some(Eye::Right))], [vec![true, false], vec![true]]);
    }

    #[test]
    fn a_corner_moves_by_pixels_and_discarding_puts_it_back() {
        let rig =
            Rig { path: "no/such/rig.toml".into(), ..Rig::load("flock-wall".as_ref()).unwrap() };
        let (mut alignment, right) =
            (Alignment::new(&rig, StereoMode::Dual), (0, Some(Eye::Right)));
        alignment.start();
        let commands = [
            NextOutput,
            NextHandle,
            Move(DVec2::NEG_X * 4.0),
            Move(DVec2::NEG_X * 6.0),
            Move(DVec2::NEG_X * 2000.0),
            SwapEyes,
        ];
        commands.into_iter().for_each(|command| alignment.obey(command));
        assert_eq!(
            alignment.output(right).2.keystone.corners()[1],
            DVec2::new(1014.0 / 1024.0, 0.0)
        );
        let shown = [(0, Some(Eye::Left)), right].map(|id| alignment.composition(id));
        assert_eq!(
            shown.map(|it| (it.mark.map(|it| it.0.x), it.swaps_eyes)),
            [(None, true), (Some(1.0), false)]
        );

        alignment.obey(End(Ending::Save));
        assert!(alignment.notice().unwrap().starts_with("Not saved: no/such/rig.toml"));
        alignment.obey(End(Ending::Discard));
        assert_eq!((&alignment.screens, alignment.state()), (&rig.screens, None));
    }

    #[cfg(feature = "cluster")]
    #[test]
    fn a_node_takes_the_primarys_steps_from_its_own_rig_and_only_once() {
        let mut rig = Rig::load("cave".as_ref()).unwrap();
        let mut primary = Alignment::new(&rig, StereoMode::Mono);
        rig.screens[1].output.blend[1] = 0.25;
        let [mut node, mut latecomer] =
            [(); 2].map(|()| Alignment::of_node(&rig, StereoMode::Mono, 1, None));
        primary.start();
        for command in [
            NextStage,
            NextStage,
            Pick(1, DVec2::new(0.9, 0.5)),
            Move(DVec2::NEG_X * 135.0),
            End(Ending::Keep),
            NextStage,
        ] {
            primary.obey(command);
            node.hear(&primary.message());
        }
        latecomer.hear(&primary.message());
        assert_eq!(
            [primary, node, latecomer].map(|it| it.output((1, None)).2.blend[1]),
            [0.125, 0.375, 0.25]
        );
    }
}
