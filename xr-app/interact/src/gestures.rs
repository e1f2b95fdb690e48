//! What the pointing hand and its three buttons do, in each mode.

use std::mem;

use glam::{DQuat, DVec3};
use skein_scene::{EdgeId, Edit, VertexId};
use skein_space::{DrawingPoint, Pose};
use skein_view::picking::{Element, Probe};
use skein_view::{Drawing, JobState};

use crate::action::{MenuPage, new_edge, new_vertex};
use crate::drag::{Drag, GrabOffset};
use crate::event::{Event, Refusal, Request};
use crate::hands::HandState;
use crate::interaction::{Ghost, Interaction, Mode};
use crate::menu::{Choice, Menu, MenuItem};
use crate::selection::Selection;
use crate::settings::Pointer;
use crate::sweep::Sweep;
use crate::technique::{Press, Target};
use crate::{hold, pointing, props};

/// A ghost starts no nearer to the hand than this many metres.
const NEAREST_GHOST: f64 = 0.25;
/// A stick that leans forward by less than this slope is being flicked sideways.
const SIDEWAYS: f64 = 0.6;
/// How far away a menu opens where there is no screen to put it on, in metres.
const ARMS_LENGTH: f64 = 0.7;
/// A short one stays before the drawing, which would hide it: this far from the hand, or from the head.
const SHORT_REACH: [f64; 2] = [0.14, 0.35];

impl Interaction {
    pub(crate) fn gesture(&mut self, drawing: &mut Drawing) {
        let hand = self.pointer();
        if !hand.now.cancel {
            // On a wand, a long press of `cancel` becomes `grab`. It was never meant to cancel.
            if let Some(before) = self.cancelled.take().filter(|_| hand.pressed.grab) {
                (self.selection, self.mode) = before;
                self.selection.prune(drawing);
            }
        }
        if hand.pressed.cancel {
            self.cancel(drawing);
        }
        self.follow_hand(drawing);
        let helper = self.roles.helper.map(|role| self.hands.get(role));
        let flicks = |hand: &HandState| if self.steering.is_some() { 0 } else { hand.flick[1] };
        let helper = helper.map_or(0, |hand| flicks(hand) + i32::from(hand.pressed.menu));
        let is_resting = matches!(&self.mode, Mode::Dragging(drag) if !drag.has_begun());
        let steps = helper + if is_resting { hand.flick[0] } else { 0 };
        if steps != 0 {
            self.step_along_ray(drawing, steps);
        }
        if hand.pressed.menu {
            self.press_menu(drawing);
        } else if hand.pressed.select {
            let outcome = self.press_select(drawing);
            self.report(outcome);
        } else if !hand.now.select {
            self.release(drawing);
        }
    }

    /// Lets the highlight, or whatever the hand carries, follow it.
    pub(crate) fn follow_hand(&mut self, drawing: &mut Drawing) {
        let (hand, t) = (self.pointer(), self.hands.t);
        let is_holding = self.hold.holders()[self.roles.pointer as usize];
        let push = hold::growth(&hand, &self.hands);
        if let Mode::Menu(menu, _) = &mut self.mode {
            if menu.steer(hand.now.pose.as_ref(), hand.flick[1], hand.now.stick.y, t) {
                self.tick();
            }
            return;
        }
        let Some(pose) = hand.now.pose.filter(|_| !is_blocked(drawing)) else {
            self.pointing = Default::default();
            return;
        };
        let placement = self.placement;
        match mem::take(&mut self.mode) {
            Mode::Dragging(mut drag) => {
                let real = self.real_pointer().now.pose.unwrap_or(pose);
                if hand.earlier_pose.is_none() {
                    drag.regrip(&real, &pose, &placement);
                }
                // A sideways flick steps along the ray, and is seldom purely sideways.
                let lean = hand.now.stick.abs();
                if drag.has_begun() || lean.y > SIDEWAYS * lean.x {
                    drag.push(push);
                }
                let carry =
                    self.intent().and_then(|it| it.carry).map(|it| placement.to_drawing(it));
                let wished = carry.unwrap_or_else(|| drag.grab.point(&pose, &placement));
                if drag.follow(&real, wished, &placement, &self.settings, t, self.source.profile) {
                    let (edit, author) = (drag.edit(), self.history.author());
                    if edit
                        .as_ref()
                        .is_some_and(|it| drawing.store().is_held_by_another(author, it))
                    {
                        self.abandon(drawing);
                        return self.complain("Someone else is holding that");
                    }
                    self.preview(drawing, edit);
                }
                self.mode = Mode::Dragging(drag);
            }
            Mode::Sweeping(mut sweep) => {
                sweep.extend(&pose, &placement);
                self.mode = Mode::Sweeping(sweep);
            }
            Mode::PlacingVertex(ghost) => {
                let depth = placement.to_drawing(self.centroid(drawing));
                let push = if is_holding { 1.0 } else { push };
                self.mode = Mode::PlacingVertex(Some(self.carry(ghost, depth, &pose, push)));
            }
            Mode::PlacingBend { edge, index, ghost } => {
                self.preview(drawing, None);
                let push = if is_holding { 1.0 } else { push };
                let ghost = self.carry(ghost, segment_middle(drawing, edge, index), &pose, push);
                self.preview(drawing, Some(bend_edit(drawing, edge, index, ghost.at)));
                self.mode = Mode::PlacingBend { edge, index, ghost: Some(ghost) };
            }
            Mode::PlacingProp(index, ghost) => {
                self.preview(drawing, None);
                let depth = props::middle(drawing.document(), index).unwrap_or_default();
                let ghost = self.carry(ghost, depth, &pose, if is_holding { 1.0 } else { push });
                self.preview(drawing, props::moved(drawing.document(), index, ghost.at));
                self.mode = Mode::PlacingProp(index, Some(ghost));
            }
            mode @ (Mode::Idle | Mode::Joining(_) | Mode::Menu(..)) => {
                self.mode = mode;
                let probe = self.probe(&pose);
                let has_come = match self.intent().map_or(Target::Pointed, |it| it.target) {
                    Target::Pointed => self.pointing.aim(drawing, &probe, pose, t),
                    Target::Chosen(vertex) => self.pointing.choose(drawing, vertex, pose, t),
                };
                if has_come {
                    self.tick();
                }
            }
        }
    }

    /// Moves the highlight to another element along the ray. A press that has not moved yet goes along.
    pub(crate) fn step_along_ray(&mut self, drawing: &mut Drawing, by: i32) {
        let is_pressed = match &self.mode {
            Mode::Idle | Mode::Joining(_) if !is_blocked(drawing) => false,
            Mode::Dragging(drag) if !drag.has_begun() => true,
            _ => return,
        };
        let Some(pose) = self.pointer().now.pose.filter(|_| self.is_pointed()) else { return };
        let probe = self.probe(&pose);
        if self.pointing.step(drawing, &probe, pose, self.hands.t, by) {
            self.tick();
            if is_pressed {
                self.selection = Selection::default();
                self.take_hold(drawing, &pose);
            }
        }
    }

    /// Ends a drag or a sweep as a release of `select` does.
    pub(crate) fn release(&mut self, drawing: &mut Drawing) {
        match mem::take(&mut self.mode) {
            Mode::Dragging(drag) => {
                self.preview(drawing, None);
                if let Some(edit) = drag.edit() {
                    let outcome = self.commit(drawing, &drag.label(), edit);
                    self.report(outcome);
                }
            }
            Mode::Sweeping(sweep) => {
                let mut enclosed = sweep.enclosed(drawing.document());
                enclosed.retain(|id| drawing.figure().shows(id));
                self.selection.vertices = self.selection.vertices.union(&enclosed);
            }
            mode => self.mode = mode,
        }
    }

    /// Ends the input: a drag that is under way is put down where it is, so that it is not lost.
    pub(crate) fn finish(&mut self, drawing: &mut Drawing) {
        self.release(drawing);
        self.abandon(drawing);
    }

    pub(crate) fn open_menu(&mut self, drawing: &Drawing, page: MenuPage) {
        if page == MenuPage::Drawing {
            self.selection = Selection::default();
        }
        let ((title, items), pose) = (self.menu_page(drawing, page), self.real_pointer().now.pose);
        if let Mode::Menu(menu, shown) = &mut self.mode {
            menu.show(title, items, pose.as_ref());
            *shown = Some(page);
        } else {
            let head = &self.hands.head;
            let reach = self.menu_reach(pose.is_none());
            let menu = Menu::open(title, items, &pose.unwrap_or(*head), head, &self.source, reach);
            self.mode = Mode::Menu(menu, Some(page));
        }
    }

    /// Opens a question of the program's, a little above and to the left of straight ahead.
    pub(crate) fn ask(&mut self, drawing: &mut Drawing, title: String, answers: Vec<String>) {
        self.finish(drawing);
        let head = &self.hands.head;
        let ahead = self.source.screens.first().map_or(head.orientation, |screen| {
            let towards = (screen.centre().position - head.position).normalize_or(DVec3::NEG_Z);
            DQuat::from_rotation_arc(DVec3::NEG_Z, towards)
        });
        let orientation = ahead * DQuat::from_scaled_axis(DVec3::new(0.03, 0.1, 0.0));
        let rows = answers.into_iter().enumerate();
        let items = rows.map(|(row, label)| MenuItem::new(label, Request::Answer(row))).collect();
        let menu = Menu::open(
            title,
            items,
            &Pose { orientation, ..*head },
            head,
            &self.source,
            self.menu_reach(true),
        );
        self.mode = Mode::Menu(menu, None);
    }

    fn menu_reach(&self, is_from_head: bool) -> f64 {
        if self.settings.short_menus { SHORT_REACH[usize::from(is_from_head)] } else { ARMS_LENGTH }
    }

    /// Does what the open menu's highlighted row says.
    pub(crate) fn choose(&mut self, drawing: &mut Drawing) -> Result<(), Refusal> {
        let Mode::Menu(menu, _) = &self.mode else { return Ok(()) };
        let outcome = match menu.items.get(menu.highlight).map(|item| item.choice.clone()) {
            Some(Choice::Action(action)) => self.act(drawing, action),
            other => {
                self.abandon(drawing);
                if let Some(Choice::Request(request)) = other {
                    self.events.push(Event::Request(request));
                }
                Ok(())
            }
        };
        // Undo may have taken away what the rows were about.
        if let Mode::Menu(menu, Some(page)) = &self.mode
            && self.menu_page(drawing, *page).1 != menu.items
        {
            self.open_menu(drawing, *page);
        }
        outcome
    }

    fn cancel(&mut self, drawing: &mut Drawing) {
        let mode = mem::take(&mut self.mode);
        self.abandon(drawing);
        match mode {
            Mode::Idle
                if is_blocked(drawing)
                    || (drawing.job() == JobState::Live && self.selection.is_empty()) =>
            {
                self.events.push(Event::Request(Request::Stop));
            }
            Mode::Idle => self.cancelled = Some((mem::take(&mut self.selection), mode)),
            Mode::Dragging(_) | Mode::Sweeping(_) | Mode::Menu(..) => {}
            task => self.cancelled = Some((self.selection.clone(), task)),
        }
    }

    fn press_menu(&mut self, drawing: &mut Drawing) {
        match self.mode {
            Mode::Dragging(_) | Mode::Sweeping(_) => {}
            Mode::Menu(..) => self.abandon(drawing),
            _ if is_blocked(drawing) => self.events.push(Event::Request(Request::Plugins)),
            Mode::Idle => {
                if let Some(element) =
                    self.meant(drawing).filter(|&it| !self.selection.contains(it))
                {
                    self.selection = Selection::of(element, drawing.document());
                }
                self.open_menu(drawing, MenuPage::Context);
            }
            _ => {
                self.abandon(drawing);
                self.open_menu(drawing, MenuPage::Drawing);
            }
        }
    }

    fn press_select(&mut self, drawing: &mut Drawing) -> Result<(), Refusal> {
        let pose = self.pointer().now.pose;
        match self.mode {
            // A hand may have chosen by the stick, and point anywhere.
            Mode::Menu(..) if self.source.profile.has_stick => self.choose(drawing)?,
            Mode::Menu(ref mut menu, _) => match pose.and_then(|pose| menu.row_under(&pose)) {
                Some(row) => {
                    menu.highlight = row;
                    self.choose(drawing)?;
                }
                None => self.abandon(drawing),
            },
            _ if is_blocked(drawing) => {}
            Mode::Idle => {
                self.meant(drawing);
                if let Some(pose) = pose {
                    self.take_hold(drawing, &pose);
                }
            }
            Mode::PlacingVertex(Some(ghost)) => {
                let edit = new_vertex(drawing.store().committed(), ghost.at);
                self.commit(drawing, "add vertex", edit)?;
            }
            Mode::PlacingBend { edge, index, ghost: Some(ghost) } => {
                self.abandon(drawing);
                self.commit(drawing, "add bend", bend_edit(drawing, edge, index, ghost.at))?;
                self.selection = Selection::of(Element::Bend(edge, index), drawing.document());
            }
            Mode::PlacingProp(index, Some(ghost)) => {
                self.abandon(drawing);
                if let Some(edit) = props::moved(drawing.document(), index, ghost.at) {
                    self.commit(drawing, "move prop", edit)?;
                }
            }
            Mode::Joining(from) => self.join(drawing, from)?,
            _ => {}
        }
        Ok(())
    }

    /// The element that a press in this frame is meant for.
    fn meant(&mut self, drawing: &Drawing) -> Option<Element> {
        let pose = self.pointer().now.pose?;
        if self.source.profile.has_tremor && self.is_pointed() {
            self.pointing.undo_jolt(drawing, pose, self.hands.t);
        }
        self.pointing.hover().map(|hit| hit.element)
    }

    /// Selects what is highlighted and starts to drag it, or else starts a sweep.
    fn take_hold(&mut self, drawing: &Drawing, pose: &Pose) {
        let is_adding = self.roles.helper.is_some_and(|role| self.hands.get(role).now.select);
        let (document, placement, t) = (drawing.document(), self.placement, self.hands.t);
        let element = self.pointing.hover().map(|hit| hit.element);
        self.mode = Mode::Idle;
        match element.filter(|element| element.exists(document)) {
            Some(element) if is_adding => self.selection.toggle(element),
            Some(element) => {
                if !(matches!(element, Element::Vertex(_)) && self.selection.contains(element)) {
                    self.selection = Selection::of(element, document);
                }
                let whole = self.workspace(drawing).whole_selection();
                let drag = Drag::new(element, &whole, document, &placement, pose, t);
                self.mode = drag.map_or(Mode::Idle, Mode::Dragging);
            }
            None if let Some(prop) = self.pointing.prop.filter(|_| !is_adding) => {
                let drag = Drag::of_prop(prop, document.stage(), &placement, pose, t);
                self.mode = drag.map_or(Mode::Idle, Mode::Dragging);
            }
            None => {
                self.selection.part = None;
                if !is_adding {
                    self.selection = Selection::default();
                }
                let mut sweep = Sweep::new();
                sweep.extend(pose, &placement);
                self.mode = Mode::Sweeping(sweep);
            }
        }
        let real = self.real_pointer().now.pose;
        if let (Mode::Dragging(drag), Some(_), Some(hand)) = (&mut self.mode, &self.steering, real)
        {
            drag.regrip(&hand, pose, &placement);
            drag.pressed =
                Some(Press { point: placement.to_room(drag.at), hand, head: self.hands.head });
        }
    }

    /// Whether the editor finds the target, and not a plug-in.
    fn is_pointed(&self) -> bool {
        self.intent().is_none_or(|intent| intent.target == Target::Pointed)
    }

    fn join(&mut self, drawing: &mut Drawing, from: Option<VertexId>) -> Result<(), Refusal> {
        let Some(Element::Vertex(to)) = self.meant(drawing) else {
            return Err("Point at a vertex".into());
        };
        let document = drawing.document();
        let Some(from) = from else {
            self.selection = Selection::of(Element::Vertex(to), document);
            self.mode = Mode::Joining(Some(to));
            return Ok(());
        };
        if from == to {
            return Err("Point at another vertex; a loop is in the vertex's menu".into());
        }
        let is_parallel = document.incident(from).any(|id| document.edge(id).opposite(from) == to);
        let edit = new_edge(drawing.store().committed(), from, to, 0);
        (self.selection, self.mode) = (Selection::default(), Mode::Joining(None));
        self.commit(drawing, "add edge", edit)?;
        if is_parallel {
            self.say("Those two were joined already, and now have parallel edges");
        }
        Ok(())
    }

    /// Moves a ghost with the hand. A new one starts on the ray as far away as `depth`, or at the tip.
    /// That of a pointer without depth keeps its depth into the screen, so that a flat drawing stays flat.
    pub(crate) fn carry(
        &self,
        ghost: Option<Ghost>,
        depth: DrawingPoint,
        pose: &Pose,
        push: f64,
    ) -> Ghost {
        let placement = &self.placement;
        let is_tip = self.aim() == Pointer::Tip && self.source.profile.has_depth;
        let away = placement.to_room(depth).0 - pose.position;
        let screen = self.source.screens.first().filter(|_| !self.source.profile.has_depth);
        let (distance, stretch) = match screen.map(|screen| screen.centre().forward()) {
            Some(inward) => (away.dot(inward), pose.forward().dot(inward).max(0.1).recip()),
            None => (away.length(), 1.0),
        };
        let distance = distance.max(NEAREST_GHOST);
        let mut grab = ghost
            .map_or(GrabOffset::ahead(if is_tip { 0.0 } else { distance }), |ghost| ghost.grab);
        if push != 1.0 {
            grab.push(push);
        }
        Ghost { grab, at: self.settings.snapped(grab.stretched(stretch).point(pose, placement)) }
    }

    fn probe(&self, pose: &Pose) -> Probe {
        pointing::probe(pose, &self.placement, self.aim(), self.source.profile)
    }
}

fn is_blocked(drawing: &Drawing) -> bool {
    drawing.job() == JobState::Blocking
}

fn segment_middle(drawing: &Drawing, id: EdgeId, index: usize) -> DrawingPoint {
    let document = drawing.document();
    let (edge, bends) = (document.edge(id), document.bends(id));
    let before = index.checked_sub(1).and_then(|before| bends.get(before)).copied();
    let start = before.or(document.position(edge.source));
    let end = bends.get(index).copied().or(document.position(edge.target));
    DrawingPoint(start.unwrap_or_default().0.midpoint(end.unwrap_or_default().0))
}

fn bend_edit(drawing: &Drawing, edge: EdgeId, index: usize, at: DrawingPoint) -> Edit {
    let mut bends = drawing.store().committed().bends(edge).to_vec();
    bends.insert(index.min(bends.len()), at);
    Edit::SetBends(vec![(edge, bends)])
}
