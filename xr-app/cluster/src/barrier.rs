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
use skein_render::FrameScene;
use skein_scene::{Cursor, Store};
use skein_space::{Eye, EyeView};
use skein_view::figure::DefaultSizes;

use crate::LinkId;
use crate::backlog::Backlog;
use crate::message::{FrameHeader, PendingFrame, PrimaryMessage};
use crate::textures::TextureCache;
use crate::{FrameAck, NodeAssignment, OutgoingMessage};

/// A frame, as the primary's own renderer would get it.
pub struct FrameUpdate<'a> {
    /// The document, its previews and its log.
    pub store: &'a Store,
    /// The default sizes of the document's figure.
    pub defaults: DefaultSizes,
    /// The collapsed groups that its figure shows open.
    pub opened: &'a [usize],
    /// Whether renderers are to measure the drawing anew. See [`FrameBarrier::take_refresh_request`].
    pub is_fresh: bool,
    /// All around the drawing.
    pub scene: FrameScene,
    /// The changes to the textures of its panels.
    pub textures: &'a TexturesDelta,
    /// The views for each of the rig's screens.
    pub eyes: &'a [Vec<EyeView>],
    /// What is being done to line the projectors up, which only displays read.
    pub alignment: &'a str,
}

/// The nodes that have joined.
#[derive(Default)]
pub struct FrameBarrier {
    nodes: BTreeMap<LinkId, NodeEntry>,
    frame: u64,
    /// How far the frames so far have followed the log.
    cursor: Cursor,
    textures: TextureCache,
    needs_refresh: bool,
}

struct NodeEntry {
    assignment: NodeAssignment,
    state: NodeState,
    /// `None` if it has been sent every frame so far.
    backlog: Option<Backlog>,
    gpu_time: Duration,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum NodeState {
    /// The node can be sent a frame.
    Free,
    /// The node is drawing the present frame.
    Awaited,
    /// The node has drawn the frame, and holds it back.
    Ready,
    /// The node has yet to answer this frame, and the wall goes on without it.
    Behind(u64),
}

impl FrameBarrier {
    /// Takes a node in. Its first frame is a snapshot.
    pub fn join(&mut self, link: LinkId, assignment: NodeAssignment) {
        let (state, backlog) = (NodeState::Free, Some(Backlog::everything()));
        self.nodes.insert(link, NodeEntry { assignment, state, backlog, gpu_time: Duration::ZERO });
        self.needs_refresh = true;
    }

    /// Lets a node go, and says what it drew.
    pub fn leave(&mut self, link: LinkId) -> Option<NodeAssignment> {
        self.nodes.remove(&link).map(|node| node.assignment)
    }

    /// Takes a node's answer.
    pub fn ready(&mut self, link: LinkId, ready: FrameAck) {
        let Some(node) = self.nodes.get_mut(&link) else { return };
        match node.state {
            NodeState::Awaited if ready.frame == self.frame => node.state = NodeState::Ready,
            NodeState::Behind(frame) if ready.frame == frame => {
                (node.state, self.needs_refresh) = (NodeState::Free, true);
            }
            _ => return,
        }
        node.gpu_time = ready.gpu_time;
    }

    /// Whether a node has come into step, and so wants a frame that is fresh. A renderer's fog and ground
    /// depend on when it last measured the drawing, so all must do that in one frame to agree.
    pub fn take_refresh_request(&mut self) -> bool {
        mem::take(&mut self.needs_refresh)
    }

    /// Starts the next frame. A node that needs a snapshot to catch up is not waited for, unless the
    /// frame is `for_all`.
    pub fn send(
        &mut self,
        update: FrameUpdate<'_>,
        for_all: bool,
    ) -> Vec<(LinkId, OutgoingMessage)> {
        let FrameUpdate { store, defaults, opened, is_fresh, .. } = update;
        self.frame += 1;
        let patches = self.textures.follow(update.textures);
        let latest = store.log().read(&mut self.cursor);
        let latest =
            latest.map_or_else(Backlog::everything, |entries| Backlog::new(entries, patches));
        let (scene, mut shared, mut messages) = (Arc::new(update.scene), None, Vec::new());
        for (&link, node) in &mut self.nodes {
            if node.state != NodeState::Free {
                node.backlog.get_or_insert_default().append(&latest);
                continue;
            }
            let is_awaited = for_all || !node.backlog.as_ref().is_some_and(Backlog::needs_snapshot);
            let delta = |backlog: &Backlog| Arc::new(backlog.delta(store, &self.textures));
            let delta = match node.backlog.take() {
                None => shared.get_or_insert_with(|| delta(&latest)).clone(),
                Some(mut backlog) => {
                    backlog.append(&latest);
                    delta(&backlog)
                }
            };
            node.state =
                if is_awaited { NodeState::Awaited } else { NodeState::Behind(self.frame) };
            let eyes = update.eyes.get(node.assignment.screen).cloned().unwrap_or_default();
            let (number, opened) = (self.frame, opened.to_vec());
            let header = FrameHeader {
                number,
                is_awaited,
                is_fresh,
                defaults,
                opened,
                eyes,
                alignment: update.alignment.into(),
            };
            messages.push((
                link,
                OutgoingMessage(PrimaryMessage::Frame(PendingFrame {
                    header,
                    delta,
                    scene: scene.clone(),
                })),
            ));
        }
        messages
    }

    /// Whether any node is still drawing the frame.
    pub fn is_waiting(&self) -> bool {
        self.nodes.values().any(|node| node.state == NodeState::Awaited)
    }

    /// Ends the frame, and leaves behind the nodes that are still drawing it.
    pub fn show(&mut self) -> Vec<(LinkId, OutgoingMessage)> {
        let show = |(&link, node): (&LinkId, &mut NodeEntry)| {
            node.state = match node.state {
                NodeState::Ready => NodeState::Free,
                NodeState::Awaited => NodeState::Behind(self.frame),
                NodeState::Free | NodeState::Behind(_) => return None,
            };
            Some((link, OutgoingMessage(PrimaryMessage::Show(self.frame))))
        };
        self.nodes.iter_mut().filter_map(show).collect()
    }

    /// Whether there is no node.
    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }

    /// Whether every node that has joined shows the last frame.
    pub fn is_in_step(&self) -> bool {
        !self.needs_refresh && self.behind().next().is_none()
    }

    /// The nodes that the wall goes on without.
    pub fn behind(&self) -> impl Iterator<Item = NodeAssignment> {
        self.nodes
            .values()
            .filter(|it| matches!(it.state, NodeState::Behind(_)))
            .map(|it| it.assignment)
    }

    /// Whether a node draws this.
    pub fn has(&self, assignment: NodeAssignment) -> bool {
        self.nodes.values().any(|node| node.assignment == assignment)
    }

    /// The remote screens, and eyes of them, that no node draws.
    pub fn unassigned(&self, rig: &Rig) -> Vec<NodeAssignment> {
        let missing_node = |screen| {
            let [left, right] = Eye::BOTH.map(|eye| NodeAssignment { screen, eye: Some(eye) });
            let whole = NodeAssignment { screen, eye: None };
            match [whole, left, right].map(|assignment| self.has(assignment)) {
                [true, ..] | [_, true, true] => None,
                [_, false, false] => Some(whole),
                [_, has_left, _] => Some(if has_left { right } else { left }),
            }
        };
        (0..rig.screens.len())
            .filter(|&it| rig.screens[it].remote)
            .filter_map(missing_node)
            .collect()
    }

    /// The longest that a node's GPU took for its last frame.
    pub fn gpu_time(&self) -> Option<Duration> {
        self.nodes.values().map(|node| node.gpu_time).max()
    }
}
