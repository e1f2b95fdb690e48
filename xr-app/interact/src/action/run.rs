//! Carrying an action out.

use std::sync::Arc;

use glam::DQuat;
use skein_scene::{Author, Edit, History, StageEdit, Step};
use skein_space::{Home, RoomPoint};
use skein_view::geometry::upright;
use skein_view::picking::Element;
use skein_view::{Drawing, JobState};

use super::edits;
use super::kinds::Action;
use crate::event::{Event, Refusal};
use crate::interaction::{Interaction, Mode};
use crate::selection::Selection;
use crate::settings::{Settings, Source};
use crate::technique;

type Outcome = Result<(), Refusal>;

impl Interaction {
    /// Carries out an action. A refusal is the caller's to show.
    pub fn run(&mut self, drawing: &mut Drawing, action: Action) -> Result<Vec<Event>, Refusal> {
        let outcome = self.act(drawing, action);
        self.approach_groups(drawing);
        let events = std::mem::take(&mut self.events);
        outcome.map(|()| events)
    }

    pub(crate) fn act(&mut self, drawing: &mut Drawing, action: Action) -> Outcome {
        if drawing.job() == JobState::Blocking && action.waits_for_jobs() {
            return Err("Wait for the plug-in, or cancel it".into());
        }
        let is_in_menu = matches!(self.mode, Mode::Menu(..));
        if action.interrupts() && !(is_in_menu && action.keeps_menu()) {
            self.abandon(drawing);
        }
        if matches!(action, Action::Undo | Action::Redo | Action::Finish | Action::StartJob { .. })
        {
            self.come_to_rest(drawing)?;
        }
        let (workspace, settings) = (self.workspace(drawing), self.settings.clone());
        let stage = drawing.document().stage();
        match action {
            Action::AddVertex => self.mode = Mode::PlacingVertex(None),
            Action::AddEdge => self.mode = Mode::Joining(self.selection.vertices.only()),
            Action::AddBend => self.start_bend(drawing)?,
            Action::AddLoop => {
                let edit = edits::loops(workspace)?;
                self.commit(drawing, "add loop", edit)?;
            }
            Action::Delete => {
                let edit = edits::delete(workspace)?;
                self.selection = Selection::default();
                self.commit(drawing, "delete", edit)?;
            }
            Action::Resize(factor) => {
                let edit = edits::resize(workspace, factor)?;
                self.commit(drawing, "resize", edit)?;
            }
            Action::Recolour(color) => {
                let edit = edits::recolour(workspace, color)?;
                self.commit(drawing, "recolour", edit)?;
            }
            Action::Pin => {
                let label = if edits::are_all_pinned(workspace) { "unpin" } else { "pin" };
                let edit = edits::pin(workspace)?;
                self.commit(drawing, label, edit)?;
            }
            Action::Ground => {
                self.commit(drawing, "ground", StageEdit::Ground(!stage.ground).into())?
            }
            Action::Axes => self.commit(drawing, "axes", StageEdit::Axes(!stage.axes).into())?,
            Action::MoveProp(index) => self.mode = Mode::PlacingProp(index, None),
            Action::Explore(explore) => self.explore(drawing, explore)?,
            Action::Time(time) => self.move_time(drawing, time)?,
            Action::Try(edit) => self.preview(drawing, Some(edit)),
            Action::Commit { label, edit } => self.commit(drawing, &label, edit)?,
            Action::Undo => self.step_history(drawing, false)?,
            Action::Redo => self.step_history(drawing, true)?,
            Action::ForgetHistory => self.history = History::new(self.history.author()),

            Action::Select(selection) => self.select(drawing, selection),
            Action::SelectAll => {
                let vertices = drawing.figure().shown().clone();
                self.selection = Selection { vertices, ..Selection::default() };
            }
            Action::SelectWholeEdge => {
                let edges = self.selection.touched_edges().collect();
                self.selection = Selection { edges, ..Selection::default() };
            }

            Action::Place(placement) if placement.is_usable() => self.placement = placement,
            Action::Place(_) => return Err("The placement is not a usable one".into()),
            Action::MoveHome(home) => self.move_home(drawing, home),
            Action::Fit | Action::FitUpright => {
                self.home = self.present_home();
                let facing = || self.home.centre.orientation * upright(drawing.document());
                let facing = (action == Action::FitUpright).then(facing);
                self.fit(drawing, facing.unwrap_or(self.placement.rotation));
            }
            Action::Go(go) => self.go(drawing, go)?,

            Action::Configure(settings) => self.configure(settings),
            Action::Snap(snap) => self.configure(Settings { snap, ..settings }),
            Action::Technique(name) => {
                let technique = technique::named(&name).map_err(Refusal::Unsuitable)?;
                self.configure(Settings { technique, ..settings })
            }
            Action::Pointer(pointer) => self.configure(Settings { pointer, ..settings }),
            Action::SwapHands => {
                self.configure(Settings { swap_hands: !settings.swap_hands, ..settings });
            }
            Action::ChangeSource(source) => self.change_source(drawing, source),

            Action::OpenMenu(page) => self.open_menu(drawing, page),
            Action::Ask { title, answers } => self.ask(drawing, title, answers),
            Action::Step(by) => match &mut self.mode {
                Mode::Menu(menu, _) => menu.step(by),
                _ => self.step_along_ray(drawing, by),
            },
            Action::Choose => self.choose(drawing)?,
            Action::Lock(axis) => {
                if let Mode::Dragging(drag) = &mut self.mode {
                    drag.lock = (drag.lock != Some(axis)).then_some(axis);
                    self.follow_hand(drawing);
                }
            }
            Action::Abandon => {}
            Action::Finish => self.finish(drawing),

            Action::StartJob { is_live } => {
                drawing.start_job(if is_live { JobState::Live } else { JobState::Blocking });
                self.follow(drawing);
            }
            Action::FinishJob { label, edit } => {
                self.finish_job(drawing, label.as_deref(), edit)?
            }
        }
        Ok(())
    }

    fn select(&mut self, drawing: &Drawing, selection: Selection) {
        self.selection = selection;
        self.selection.prune(drawing);
    }

    fn configure(&mut self, settings: Settings) {
        if settings.technique != self.settings.technique
            || settings.swap_hands != self.settings.swap_hands
        {
            self.steering = None;
        }
        if settings.swap_hands != self.settings.swap_hands {
            self.hands.swap();
            self.hold = Default::default();
        }
        self.settings = settings;
    }

    fn change_source(&mut self, drawing: &mut Drawing, source: Source) {
        if source.profile != self.source.profile {
            self.release(drawing);
            (self.hold, self.pointing) = Default::default();
        }
        self.source = source;
    }

    fn start_bend(&mut self, drawing: &Drawing) -> Outcome {
        let (edge, index) = match (self.selection.part, self.selection.edges.only()) {
            (Some(Element::Segment(edge, index)), _) => (edge, index),
            (None, Some(edge)) => (edge, drawing.document().bends(edge).len() / 2),
            _ => return Err("Select one edge, or a segment of one".into()),
        };
        self.mode = Mode::PlacingBend { edge, index, ghost: None };
        Ok(())
    }

    fn step_history(&mut self, drawing: &mut Drawing, forward: bool) -> Outcome {
        let (done, verb) = if forward { ("Redid", "redo") } else { ("Undid", "undo") };
        self.pointing = Default::default();
        if drawing.store().is_replica() {
            let step = if forward { Step::Redo } else { Step::Undo };
            return Ok(drawing.edit(|store| store.propose(self.history.author(), step))?);
        }
        let step = drawing.edit(|store| {
            let step = if forward { self.history.redo(store) } else { self.history.undo(store) };
            step.map(|step| (format!("{done} {}", step.label), step.is_layout))
        });
        let (said, is_layout) = step.map_err(|error| Refusal::of_step(verb, &error))?;
        if is_layout {
            drawing.remeasure();
        }
        self.follow(drawing);
        self.say(said);
        Ok(())
    }

    /// Takes the drawing to another home. Within one screen the person keeps their view of it.
    fn move_home(&mut self, drawing: &mut Drawing, home: Home) {
        let (old, before) = (std::mem::replace(&mut self.home, home), self.placement);
        if self.fits_layouts && old != home {
            let fitted = drawing.figure().fit(drawing.document(), &old, before.rotation);
            if old.centre != home.centre {
                self.placement = before.moved(home.centre * old.centre.inverse());
            }
            if old.size != home.size && (before == fitted || !old.shares_plane(&home)) {
                self.fit(drawing, self.placement.rotation);
            } else if old.size != home.size {
                let growth = home.size.min_element() / old.size.min_element();
                let middle = RoomPoint(home.centre.position);
                self.placement = self.placement.about(middle, DQuat::IDENTITY, growth);
            }
        }
        self.travel.carry_over(before, self.placement);
        if let (Mode::Menu(menu, None), false) = (&self.mode, old.shares_plane(&home)) {
            let answers = menu.items.iter().map(|item| item.label.clone()).collect();
            self.ask(drawing, menu.title.clone(), answers);
        }
    }

    fn finish_job(
        &mut self,
        drawing: &mut Drawing,
        label: Option<&str>,
        edit: Option<Arc<Edit>>,
    ) -> Outcome {
        if !matches!(self.mode, Mode::Menu(_, None)) {
            self.abandon(drawing);
        }
        let is_layout = edit.as_deref().is_some_and(Edit::changes_layout);
        let was_live = drawing.job() == JobState::Live;
        let was_measured = drawing.end_job();
        let outcome = drawing.edit(|store| match (edit, label) {
            (Some(edit), Some(label)) => self.history.commit(store, label, edit, is_layout),
            (Some(edit), None) => store.commit(Author::PLUGIN, edit).map(drop),
            (None, _) => Ok(()),
        });
        if label.is_none() || (was_measured || is_layout) && !was_live {
            drawing.remeasure();
        }
        self.follow(drawing);
        self.is_directed = false;
        Ok(outcome?)
    }
}
