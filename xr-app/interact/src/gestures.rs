//! What the pointing hand and its three buttons do, in each mode.

use std::mem;

use glam::{DQuat, DVec3};
use skein_scene::geometry::{Element, Probe};
use skein_scene::{EdgeId, Edit, Layer, VertexId};
use skein_space::{DrawingPoint, Pose};

use crate::action::{new_edge, new_vertex};
use crate::drag::{Drag, Spear};
use crate::interaction::{Ghost, Mode};
use crate::sweep::Sweep;
use crate::{
    Action, Event, Interaction, Item, Menu, Page, Pointer, Request, Selection, hold, pointing,
    props,
};

/// A ghost starts no nearer to the hand than this many metres.
const NEAREST_GHOST: f64 = 0.25;
/// A stick that leans forward by less than this slope is being flicked sideways.
const SIDEWAYS: f64 = 0.6;

impl Interaction {
    pub(crate) fn gesture(&mut self) {
        let hand = self.pointer();
        if !hand.now.cancel {
            // On a wand, a long press of `cancel` becomes `grab`. It was never meant to cancel.
            if let Some(before) = self.cancelled.take().filter(|_| hand.pressed.grab) {
                (self.workspace.selection, self.mode) = before;
            }
        }
        if hand.pressed.cancel {
            self.cancel();
        }
        self.follow_hand();
        let helper = self.duties.helper.map(|role| self.hands.get(role));
        let helper = helper.map_or(0, |hand| hand.flick[1] + i32::from(hand.pressed.menu));
        let is_resting = matches!(&self.mode, Mode::Dragging(drag) if !drag.has_begun());
        let steps = helper + if is_resting { hand.flick[0] } else { 0 };
        if steps != 0 {
            self.step_along_ray(steps);
        }
        if hand.pressed.menu {
            self.press_menu();
        } else if hand.pressed.select {
            self.press_select();
        } else if !hand.now.select {
            self.release();
        }
    }

    /// Lets the highlight, or whatever the hand carries, follow it.
    pub(crate) fn follow_hand(&mut self) {
        let (hand, t) = (self.pointer(), self.hands.t);
        let is_holding = self.hold.holders()[self.duties.pointer as usize];
        let push = hold::growth(&hand, &self.hands);
        if let Mode::Menu(menu, _) = &mut self.mode {
            if menu.steer(hand.now.pose.as_ref(), hand.flick[1], hand.now.stick.y, t) {
                self.tick();
            }
            return;
        }
        let Some(pose) = hand.now.pose.filter(|_| !self.is_busy) else {
            self.pointing = Default::default();
            return;
        };
        let placement = self.workspace.placement;
        match mem::take(&mut self.mode) {
            Mode::Dragging(mut drag) => {
                if hand.earlier_pose.is_none() {
                    drag.regrip(&pose, &placement);
                }
                // A sideways flick steps along the ray, and is seldom purely sideways.
                let lean = hand.now.stick.abs();
                if drag.has_begun() || lean.y > SIDEWAYS * lean.x {
                    drag.push(push);
                }
                if drag.follow(&pose, &placement, &self.settings, t, self.source.is_mouse) {
                    self.preview(drag.edit());
                }
                self.mode = Mode::Dragging(drag);
            }
            Mode::Sweeping(mut sweep) => {
                sweep.extend(&pose, &placement);
                self.mode = Mode::Sweeping(sweep);
            }
            Mode::PlacingVertex(ghost) => {
                let depth = placement.to_drawing(self.workspace.centroid());
                let push = if is_holding { 1.0 } else { push };
                self.mode = Mode::PlacingVertex(Some(self.carry(ghost, depth, &pose, push)));
            }
            Mode::PlacingBend { edge, index, ghost } => {
                self.workspace.end_preview(Layer::Hands);
                let push = if is_holding { 1.0 } else { push };
                let ghost = self.carry(ghost, self.segment_middle(edge, index), &pose, push);
                self.preview(Some(self.bend_edit(edge, index, ghost.at)));
                self.mode = Mode::PlacingBend { edge, index, ghost: Some(ghost) };
            }
            Mode::PlacingProp(index, ghost) => {
                self.workspace.end_preview(Layer::Hands);
                let depth = props::middle(self.workspace.document(), index).unwrap_or_default();
                let ghost = self.carry(ghost, depth, &pose, if is_holding { 1.0 } else { push });
                self.preview(props::moved(self.workspace.document(), index, ghost.at));
                self.mode = Mode::PlacingProp(index, Some(ghost));
            }
            mode @ (Mode::Idle | Mode::Joining(_) | Mode::Menu(..)) => {
                self.mode = mode;
                let probe = self.probe(&pose);
                if self.pointing.aim(&mut self.workspace, &probe, pose, t) {
                    self.tick();
                }
            }
        }
    }

    /// Moves the highlight to another element along the ray. A press that has not moved yet goes along.
    pub(crate) fn step_along_ray(&mut self, by: i32) {
        let is_pressed = match &self.mode {
            Mode::Idle | Mode::Joining(_) if !self.is_busy => false,
            Mode::Dragging(drag) if !drag.has_begun() => true,
            _ => return,
        };
        let Some(pose) = self.pointer().now.pose else { return };
        let probe = self.probe(&pose);
        if self.pointing.step(&mut self.workspace, &probe, pose, self.hands.t, by) {
            self.tick();
            if is_pressed {
                self.workspace.selection = Selection::default();
                self.take_hold(&pose);
            }
        }
    }

    /// Ends a drag or a sweep as a release of `select` does.
    pub(crate) fn release(&mut self) {
        match mem::take(&mut self.mode) {
            Mode::Dragging(drag) => {
                self.workspace.end_preview(Layer::Hands);
                drag.edit().into_iter().for_each(|edit| self.commit(&drag.label(), edit));
            }
            Mode::Sweeping(sweep) => {
                let mut enclosed = sweep.enclosed(self.workspace.document());
                enclosed.retain(|&id| self.workspace.figure().shows(id));
                self.workspace.selection.vertices.append(&mut enclosed);
            }
            mode => self.mode = mode,
        }
    }

    pub(crate) fn open_menu(&mut self, page: Page) {
        if page == Page::Drawing {
            self.workspace.selection = Selection::default();
        }
        let ((title, items), pose) = (self.offer(page), self.pointer().now.pose);
        if let Mode::Menu(menu, shown) = &mut self.mode {
            menu.show(title, items, pose.as_ref());
            *shown = Some(page);
        } else {
            let (head, source) = (&self.hands.head, &self.source);
            let menu = Menu::open(
                title,
                items,
                &pose.unwrap_or(*head),
                head,
                &source.screens,
                source.is_mouse,
            );
            self.mode = Mode::Menu(menu, Some(page));
        }
    }

    /// Opens a question of the program's, a little above and to the left of straight ahead.
    pub(crate) fn ask(&mut self, title: String, items: Vec<Item>) {
        self.finish();
        let (head, source) = (&self.hands.head, &self.source);
        let ahead = source.screens.first().map_or(head.orientation, |screen| {
            let towards = (screen.centre().position - head.position).normalize_or(DVec3::NEG_Z);
            DQuat::from_rotation_arc(DVec3::NEG_Z, towards)
        });
        let aim = Pose {
            orientation: ahead * DQuat::from_scaled_axis(DVec3::new(0.03, 0.1, 0.0)),
            ..*head
        };
        self.mode = Mode::Menu(
            Menu::open(title, items, &aim, head, &source.screens, source.is_mouse),
            None,
        );
    }

    /// Does what the open menu's highlighted row says.
    pub(crate) fn choose(&mut self) {
        let Mode::Menu(menu, _) = &self.mode else { return };
        let action =
            menu.items.get(menu.highlight).map_or(Action::Close, |item| item.action.clone());
        self.act(action);
        // Undo may have taken away what the rows were about.
        if let Mode::Menu(menu, Some(page)) = &self.mode
            && self.offer(*page).1 != menu.items
        {
            self.open_menu(*page);
        }
    }

    fn cancel(&mut self) {
        let mode = mem::take(&mut self.mode);
        self.abandon();
        match mode {
            Mode::Idle if self.is_busy || (self.is_live && self.workspace.selection.is_empty()) => {
                self.events.push(Event::Request(Request::Stop));
            }
            Mode::Idle => self.cancelled = Some((mem::take(&mut self.workspace.selection), mode)),
            Mode::Dragging(_) | Mode::Sweeping(_) | Mode::Menu(..) => {}
            task => self.cancelled = Some((self.workspace.selection.clone(), task)),
        }
    }

    fn press_menu(&mut self) {
        match self.mode {
            Mode::Dragging(_) | Mode::Sweeping(_) => {}
            Mode::Menu(..) => self.abandon(),
            _ if self.is_busy => self.events.push(Event::Request(Request::Plugins)),
            Mode::Idle => {
                if let Some(element) =
                    self.meant().filter(|&it| !self.workspace.selection.contains(it))
                {
                    self.workspace.selection = Selection::of(element, self.workspace.document());
                }
                self.open_menu(Page::Context);
            }
            _ => {
                self.abandon();
                self.open_menu(Page::Drawing);
            }
        }
    }

    fn press_select(&mut self) {
        let pose = self.pointer().now.pose;
        match self.mode {
            // A click beside a menu closes it. A hand may have chosen by the stick, and point anywhere.
            Mode::Menu(ref menu, _) if self.source.is_mouse => {
                match pose.and_then(|it| menu.row_under(&it)) {
                    Some(row) => {
                        self.command(crate::Command::Step(row as i32 - menu.highlight as i32));
                        self.choose();
                    }
                    None => self.abandon(),
                }
            }
            Mode::Menu(..) => self.choose(),
            _ if self.is_busy => {}
            Mode::Idle => {
                self.meant();
                pose.inspect(|pose| self.take_hold(pose));
            }
            Mode::PlacingVertex(Some(ghost)) => {
                self.commit("add vertex", new_vertex(self.workspace.document(), ghost.at))
            }
            Mode::PlacingBend { edge, index, ghost: Some(ghost) } => {
                self.abandon();
                self.commit("add bend", self.bend_edit(edge, index, ghost.at));
                self.workspace.selection =
                    Selection::of(Element::Bend(edge, index), self.workspace.document());
            }
            Mode::PlacingProp(index, Some(ghost)) => {
                self.abandon();
                let edit = props::moved(self.workspace.document(), index, ghost.at);
                edit.into_iter().for_each(|edit| self.commit("move prop", edit));
            }
            Mode::Joining(from) => self.join(from),
            _ => {}
        }
    }

    /// The element that a press in this frame is meant for.
    fn meant(&mut self) -> Option<Element> {
        let pose = self.pointer().now.pose?;
        if !self.source.is_mouse {
            self.pointing.undo_jolt(&self.workspace, pose, self.hands.t);
        }
        self.pointing.hover().map(|hit| hit.element)
    }

    /// Selects what is highlighted and starts to drag it, or else starts a sweep.
    fn take_hold(&mut self, pose: &Pose) {
        let is_adding = self.duties.helper.is_some_and(|role| self.hands.get(role).now.select);
        let (workspace, t) = (&mut self.workspace, self.hands.t);
        let element = self.pointing.hover().map(|hit| hit.element);
        self.mode = Mode::Idle;
        match element.filter(|element| element.exists(workspace.document())) {
            Some(element) if is_adding => workspace.selection.toggle(element),
            Some(element) => {
                if !(matches!(element, Element::Vertex(_)) && workspace.selection.contains(element))
                {
                    workspace.selection = Selection::of(element, workspace.document());
                }
                let drag = Drag::new(
                    element,
                    &workspace.whole_selection(),
                    workspace.document(),
                    &workspace.placement,
                    pose,
                    t,
                );
                self.mode = drag.map_or(Mode::Idle, Mode::Dragging);
            }
            None if let Some(prop) = self.pointing.prop.filter(|_| !is_adding) => {
                let (stage, placement) = (workspace.document().stage(), &workspace.placement);
                let drag = Drag::of_prop(prop, stage, placement, pose, t);
                self.mode = drag.map_or(Mode::Idle, Mode::Dragging);
            }
            None => {
                workspace.selection.part = None;
                if !is_adding {
                    workspace.selection = Selection::default();
                }
                let mut sweep = Sweep::new();
                sweep.extend(pose, &workspace.placement);
                self.mode = Mode::Sweeping(sweep);
            }
        }
    }

    fn join(&mut self, from: Option<VertexId>) {
        let Some(Element::Vertex(to)) = self.meant() else {
            return self.complain("Point at a vertex");
        };
        let document = self.workspace.document();
        let Some(from) = from else {
            self.workspace.selection = Selection::of(Element::Vertex(to), document);
            self.mode = Mode::Joining(Some(to));
            return;
        };
        if from == to {
            return self.complain("Point at another vertex; a loop is in the vertex's menu");
        }
        let is_parallel = document.incident(from).any(|id| document.edge(id).opposite(from) == to);
        self.commit("add edge", new_edge(document, from, to, 0));
        if is_parallel {
            self.say("Those two were joined already, and now have parallel edges");
        }
        (self.workspace.selection, self.mode) = (Selection::default(), Mode::Joining(None));
    }

    /// Moves a ghost with the hand. A new one starts on the ray as far away as `depth`, or at the tip.
    /// A mouse's keeps its depth into the screen, so that a flat drawing stays flat.
    fn carry(&self, ghost: Option<Ghost>, depth: DrawingPoint, pose: &Pose, push: f64) -> Ghost {
        let placement = &self.workspace.placement;
        let is_tip = self.settings.pointer == Pointer::Tip && !self.source.is_mouse;
        let away = placement.to_room(depth).0 - pose.position;
        let screen = self.source.screens.first().filter(|_| self.source.is_mouse);
        let (distance, stretch) = match screen.map(|screen| screen.centre().forward()) {
            Some(inward) => (away.dot(inward), pose.forward().dot(inward).max(0.1).recip()),
            None => (away.length(), 1.0),
        };
        let distance = distance.max(NEAREST_GHOST);
        let mut spear =
            ghost.map_or(Spear::ahead(if is_tip { 0.0 } else { distance }), |ghost| ghost.spear);
        if push != 1.0 {
            spear.push(push);
        }
        Ghost { spear, at: self.settings.snapped(spear.stretched(stretch).point(pose, placement)) }
    }

    fn segment_middle(&self, id: EdgeId, index: usize) -> DrawingPoint {
        let document = self.workspace.document();
        let (edge, bends) = (document.edge(id), document.bends(id));
        let start =
            index.checked_sub(1).map(|before| bends[before]).or(document.position(edge.source));
        let end = bends.get(index).copied().or(document.position(edge.target));
        DrawingPoint(start.unwrap_or_default().0.midpoint(end.unwrap_or_default().0))
    }

    fn bend_edit(&self, edge: EdgeId, index: usize, at: DrawingPoint) -> Edit {
        let mut bends = self.workspace.document().bends(edge).to_vec();
        bends.insert(index, at);
        Edit::SetBends(vec![(edge, bends)])
    }

    fn preview(&mut self, edit: Option<Edit>) {
        match edit {
            // A preview that is refused shows nothing, and its commit will say why.
            Some(edit) => drop(self.workspace.preview(edit)),
            None => self.workspace.end_preview(Layer::Hands),
        }
    }

    pub(crate) fn probe(&self, pose: &Pose) -> Probe {
        pointing::probe(
            pose,
            &self.workspace.placement,
            self.settings.pointer,
            self.source.is_mouse,
        )
    }
}
