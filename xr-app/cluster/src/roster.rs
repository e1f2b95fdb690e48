//! The primary's view of its nodes, and the frame lock.
//!
//! A node never has more than one frame to answer. What happens meanwhile gathers in its backlog, so
//! nothing queues up for one that is slow or silent.

use std::collections::BTreeMap;
use std::mem;
use std::sync::Arc;
use std::time::Duration;

use egui::TexturesDelta;
use skein_devices::Rig;
use skein_render::Scene;
use skein_scene::figure::Defaults;
use skein_scene::{Changes, Document, Edit};
use skein_space::{Eye, EyeView};

use crate::backlog::Backlog;
use crate::message::{Down, Draft, Heading};
use crate::textures::Textures;
use crate::{Order, Ready, Seat};

/// Names one connection. A node that comes back has another.
pub type Link = u64;

/// A frame, as the primary's own renderer would get it.
pub struct Update<'a> {
    /// The shown document.
    pub document: &'a Document,
    /// Its figure's.
    pub defaults: Defaults,
    /// What it has undergone since the last frame, but for moves. `None` if it is another document.
    pub edits: Option<Vec<Edit>>,
    /// What that has touched, with each id once and in order.
    pub changes: &'a Changes,
    /// Whether renderers are to measure the drawing anew. See [`Roster::take_wish`].
    pub is_fresh: bool,
    /// All around the drawing.
    pub scene: Scene,
    /// The changes to the textures of its panels.
    pub textures: &'a TexturesDelta,
    /// The views for each of the rig's screens.
    pub eyes: &'a [Vec<EyeView>],
}

/// The nodes that have joined.
#[derive(Default)]
pub struct Roster {
    members: BTreeMap<Link, Member>,
    frame: u64,
    textures: Textures,
    has_wish: bool,
}

struct Member {
    seat: Seat,
    state: State,
    /// `None` if it has been sent every frame so far.
    backlog: Option<Backlog>,
    gpu_time: Duration,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    /// It can be sent a frame.
    Free,
    /// It is drawing the present frame.
    Awaited,
    /// It has drawn that, and holds it back.
    Ready,
    /// It has yet to answer this frame, and the wall goes on without it.
    Behind(u64),
}

impl Roster {
    /// Takes a node in. Its first frame is a snapshot.
    pub fn join(&mut self, link: Link, seat: Seat) {
        let (state, backlog) = (State::Free, Some(Backlog::everything()));
        self.members.insert(link, Member { seat, state, backlog, gpu_time: Duration::ZERO });
        self.has_wish = true;
    }

    /// Lets a node go, and says what it drew.
    pub fn leave(&mut self, link: Link) -> Option<Seat> {
        self.members.remove(&link).map(|member| member.seat)
    }

    /// Takes a node's answer.
    pub fn ready(&mut self, link: Link, ready: Ready) {
        let Some(member) = self.members.get_mut(&link) else { return };
        match member.state {
            State::Awaited if ready.frame == self.frame => member.state = State::Ready,
            State::Behind(frame) if ready.frame == frame => {
                (member.state, self.has_wish) = (State::Free, true);
            }
            _ => return,
        }
        member.gpu_time = ready.gpu_time;
    }

    /// Whether a node has come into step, and so wants a frame that is fresh. A renderer's fog and ground
    /// depend on when it last measured the drawing, so all must do that in one frame to agree.
    pub fn take_wish(&mut self) -> bool {
        mem::take(&mut self.has_wish)
    }

    /// Starts the next frame. A node that needs a snapshot to catch up is not waited for, unless the
    /// frame is `for_all`.
    pub fn send(&mut self, update: Update<'_>, for_all: bool) -> Vec<(Link, Order)> {
        let Update { document, defaults, is_fresh, .. } = update;
        self.frame += 1;
        let patches = self.textures.follow(update.textures);
        let latest = update.edits.map_or_else(Backlog::everything, |edits| {
            Backlog::new(edits, update.changes.vertices.clone(), patches)
        });
        let (scene, mut shared, mut orders) = (Arc::new(update.scene), None, Vec::new());
        for (&link, member) in &mut self.members {
            if member.state != State::Free {
                member.backlog.get_or_insert_default().append(&latest);
                continue;
            }
            let is_awaited =
                for_all || !member.backlog.as_ref().is_some_and(Backlog::needs_snapshot);
            let news = |backlog: &Backlog| Arc::new(backlog.news(document, &self.textures));
            let news = match member.backlog.take() {
                None => shared.get_or_insert_with(|| news(&latest)).clone(),
                Some(mut backlog) => {
                    backlog.append(&latest);
                    news(&backlog)
                }
            };
            member.state = if is_awaited { State::Awaited } else { State::Behind(self.frame) };
            let eyes = update.eyes.get(member.seat.screen).cloned().unwrap_or_default();
            let heading = Heading { number: self.frame, is_awaited, is_fresh, defaults, eyes };
            orders.push((link, Order(Down::Frame(Draft { heading, news, scene: scene.clone() }))));
        }
        orders
    }

    /// Whether any node is still drawing the frame.
    pub fn is_waiting(&self) -> bool {
        self.members.values().any(|member| member.state == State::Awaited)
    }

    /// Ends the frame, and leaves behind the nodes that are still drawing it.
    pub fn show(&mut self) -> Vec<(Link, Order)> {
        let show = |(&link, member): (&Link, &mut Member)| {
            member.state = match member.state {
                State::Ready => State::Free,
                State::Awaited => State::Behind(self.frame),
                State::Free | State::Behind(_) => return None,
            };
            Some((link, Order(Down::Show(self.frame))))
        };
        self.members.iter_mut().filter_map(show).collect()
    }

    /// Whether there is no node.
    pub fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    /// Whether every node that has joined shows the last frame.
    pub fn is_in_step(&self) -> bool {
        !self.has_wish && self.behind().next().is_none()
    }

    /// The nodes that the wall goes on without.
    pub fn behind(&self) -> impl Iterator<Item = Seat> {
        self.members.values().filter(|it| matches!(it.state, State::Behind(_))).map(|it| it.seat)
    }

    /// Whether a node draws this.
    pub fn has(&self, seat: Seat) -> bool {
        self.members.values().any(|member| member.seat == seat)
    }

    /// The remote screens, and eyes of them, that no node draws.
    pub fn vacant(&self, rig: &Rig) -> Vec<Seat> {
        let vacancy = |screen| {
            let [left, right] = Eye::BOTH.map(|eye| Seat { screen, eye: Some(eye) });
            let whole = Seat { screen, eye: None };
            match [whole, left, right].map(|seat| self.has(seat)) {
                [true, ..] | [_, true, true] => None,
                [_, false, false] => Some(whole),
                [_, has_left, _] => Some(if has_left { right } else { left }),
            }
        };
        (0..rig.screens.len()).filter(|&it| rig.screens[it].remote).filter_map(vacancy).collect()
    }

    /// The longest that a node's GPU took for its last frame.
    pub fn gpu_time(&self) -> Option<Duration> {
        self.members.values().map(|member| member.gpu_time).max()
    }
}
