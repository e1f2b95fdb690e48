//! What the person is shown of the hands' work. Looking changes nothing.

use skein_scene::{Color, Document, EdgeId, Prop, VertexId, words};
use skein_space::{DrawingPoint, Pose, RoomPoint};
use skein_view::picking::Element;
use skein_view::{Drawing, JobState};

use crate::event::Notice;
use crate::hands::ROLES;
use crate::interaction::{Interaction, Mode};
use crate::menu::Menu;
use crate::settings::{Axis, Pointer};
use crate::technique::Shape;
use crate::workspace::Workspace;

/// How long a ray that meets nothing is drawn at the least, in metres.
const MIN_RAY_LENGTH: f64 = 0.6;

/// A tracked hand, and its ray.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HandRay {
    /// The hand.
    pub pose: Pose,
    /// How far its ray goes, in metres. `None` if it has no ray.
    pub length: Option<f64>,
    /// Whether it holds the drawing.
    pub is_holding: bool,
    /// Whether it is the hand that points.
    pub is_pointer: bool,
}

/// All that is shown besides the document and its selection.
#[derive(Clone, Debug, Default)]
pub struct Feedback<'a> {
    /// The tracked hands. A pointer without depth has none.
    pub rays: Vec<HandRay>,
    /// What a press would take.
    pub hover: Option<Element>,
    /// The prop that a press would take, or that is being dragged.
    pub prop: Option<&'a Prop>,
    /// Where a new vertex would go.
    pub ghost: Option<DrawingPoint>,
    /// The point that is being moved or placed.
    pub carried: Option<DrawingPoint>,
    /// The axis that it is kept to.
    pub lock: Option<Axis>,
    /// The ends of the edge that is being drawn.
    pub tether: Option<[RoomPoint; 2]>,
    /// The outline of a sweep.
    pub lasso: Vec<RoomPoint>,
    /// What the technique shows.
    pub marks: &'a [(Shape, Color)],
    /// The tip that a technique has taken away from the hand.
    pub tip: Option<RoomPoint>,
    /// The open menu.
    pub menu: Option<&'a Menu>,
    /// What is highlighted or selected, in words.
    pub subject: Option<String>,
    /// The point whose coordinates the HUD shows.
    pub coordinates: Option<DrawingPoint>,
    /// Where the pointer is while it is on nothing: at the tip, or on the ray as deep as the home.
    pub cursor: Option<DrawingPoint>,
    /// What the buttons do now, for [`Controller::explain`](skein_devices::Controller::explain) to name them.
    pub prompt: Option<&'static str>,
    /// The last message.
    pub notice: Option<&'a Notice>,
}

impl Interaction {
    /// What is to be shown now.
    pub fn feedback<'a>(&'a self, drawing: &'a Drawing) -> Feedback<'a> {
        let workspace @ Workspace { placement, selection, home, .. } = self.workspace(drawing);
        let (document, figure) = (drawing.document(), drawing.figure());
        let is_pointing = matches!(self.mode, Mode::Idle | Mode::Joining(_));
        let hit = self.pointing.hover().filter(|hit| is_pointing && hit.element.exists(document));
        let (props, met) = (&document.stage().props, self.pointing.prop.filter(|_| self.is_idle()));
        let mut feedback = Feedback {
            prop: met.and_then(|(index, _)| props.get(index)),
            hover: hit.map(|hit| hit.element),
            notice: self.notice.as_ref(),
            ..Default::default()
        };
        let pose = self.pointer().now.pose;
        let reach = pose
            .map_or(0.0, |pose| pose.position.distance(home.centre.position).max(MIN_RAY_LENGTH));
        let far = pose.map(|pose| RoomPoint(pose.position + pose.forward() * reach));
        let point = hit.map(|hit| hit.point).or(met.map(|(_, point)| point));
        let mut end = point.map(|point| placement.to_room(point)).or(far);

        let prompt =
            |buttons, keys| Some(if self.source.profile.has_keyboard { keys } else { buttons });
        match &self.mode {
            Mode::Idle if drawing.job() == JobState::Live => {
                feedback.prompt = prompt(
                    "Drag and edit. {cancel} ends the layout",
                    "Drag and edit. Esc ends the layout",
                )
            }
            Mode::Idle => {
                feedback.prompt = prompt(
                    "{cancel} stops it. {menu} has its controls",
                    "Esc stops it. Space pauses and plays it",
                )
                .filter(|_| drawing.job() == JobState::Blocking)
            }
            Mode::Dragging(drag) => {
                (feedback.carried, feedback.lock) = (Some(drag.at), drag.lock);
                feedback.prop = drag.prop().and_then(|index| props.get(index));
                feedback.prompt = prompt(
                    "Release to put it down. {cancel} puts it back",
                    "Release to put it down. Esc puts it back",
                );
            }
            Mode::Sweeping(sweep) => {
                let outline =
                    far.map(|far| sweep.outline(placement.to_drawing(far))).unwrap_or_default();
                feedback.lasso =
                    outline.into_iter().map(|point| placement.to_room(point)).collect();
                feedback.prompt = Some("Go round the vertices, and release");
            }
            Mode::Menu(menu, _) => {
                feedback.menu = Some(menu);
                end = pose.and_then(|pose| menu.spot(&pose)).map(RoomPoint).or(far);
            }
            Mode::PlacingVertex(ghost) => {
                feedback.ghost = ghost.map(|ghost| ghost.at);
                feedback.carried = feedback.ghost;
                feedback.prompt = prompt(
                    "{select} adds a vertex here. {cancel} ends",
                    "A click adds a vertex here. Esc ends",
                );
            }
            Mode::PlacingBend { ghost, .. } => {
                feedback.carried = ghost.map(|ghost| ghost.at);
                feedback.prompt = prompt(
                    "{select} puts the bend here. {cancel} ends",
                    "A click puts the bend here. Esc ends",
                );
            }
            Mode::PlacingProp(_, ghost) => {
                feedback.carried = ghost.map(|ghost| ghost.at);
                feedback.prompt = prompt(
                    "{select} puts the prop here. {cancel} puts it back",
                    "A click puts the prop here. Esc puts it back",
                );
            }
            Mode::Joining(None) => {
                feedback.prompt = prompt(
                    "{select} takes the edge's first vertex. {cancel} ends",
                    "Click the edge's first vertex. Esc ends",
                )
            }
            Mode::Joining(Some(from)) => {
                let start = document.position(*from).map(|point| placement.to_room(point));
                feedback.tether = start.zip(end).map(Into::into);
                feedback.prompt = prompt(
                    "{select} takes the edge's second vertex. {cancel} ends",
                    "Click the edge's second vertex. Esc ends",
                );
            }
        }
        end = feedback.carried.map(|point| placement.to_room(point)).or(end);

        let only = selection.vertices.only();
        let subject = feedback.hover.or(selection.part).or(only.map(Element::Vertex));
        feedback.coordinates = feedback
            .carried
            .or(subject.and_then(|it| it.ball(document, figure)).map(|ball| ball.0));
        let depth = placement.to_drawing(RoomPoint(home.centre.position));
        let free = pose.filter(|_| is_pointing && point.is_none());
        feedback.cursor = free.map(|pose| self.carry(None, depth, &pose, 1.0).at);
        feedback.subject = feedback
            .hover
            .map(|it| describe_shown(it, workspace))
            .or(feedback.prop.map(|prop| format!("{} prop", prop.shape.name())))
            .or_else(|| workspace.describe_selection());

        let has_ray = self.aim() == Pointer::Ray || feedback.menu.is_some();
        if let Some(intent) = self.intent().filter(|_| feedback.menu.is_none()) {
            feedback.marks = &intent.marks;
            feedback.tip = pose.filter(|_| !has_ray).map(|pose| RoomPoint(pose.position));
        }
        for role in ROLES.into_iter().filter(|_| self.source.profile.has_depth) {
            let is_ray = has_ray && role == self.roles.pointer;
            let Some(pose) = (if is_ray { pose } else { self.hands.get(role).now.pose }) else {
                continue;
            };
            let length = end.filter(|_| is_ray).map(|end| end.0.distance(pose.position));
            feedback.rays.push(HandRay {
                pose,
                length,
                is_holding: self.hold.holders()[role as usize],
                is_pointer: role == self.roles.pointer,
            });
        }
        feedback
    }
}

impl Workspace<'_> {
    /// The selection in a few words, unless it is empty.
    pub(crate) fn describe_selection(self) -> Option<String> {
        let (document, selection) = (self.document(), self.selection);
        Some(match (selection.part, selection.vertices.len(), selection.edges.len()) {
            (Some(part), ..) => {
                describe(Some(part).filter(|part| part.exists(document))?, document)
            }
            (_, 0, 0) => return None,
            (_, 1, 0) => describe_shown(
                Element::Vertex(selection.vertices.first().filter(|&id| document.has_vertex(id))?),
                self,
            ),
            (_, 0, 1) => format!(
                "Edge {}",
                ends(selection.edges.first().filter(|&id| document.has_edge(id))?, document)
            ),
            (_, vertices, 0) => words::vertices(vertices),
            (_, 0, edges) => words::edges(edges),
            (_, vertices, edges) => {
                format!("{}, {}", words::vertices(vertices), words::edges(edges))
            }
        })
    }
}

/// A vertex that stands for a collapsed group is described as the group.
fn describe_shown(element: Element, workspace: Workspace<'_>) -> String {
    let document = workspace.document();
    if let Element::Vertex(id) = element
        && let Some(group) = workspace.figure().resolved().collapsed(id)
    {
        let name: String = document.lens().groups[group.group].name.chars().take(80).collect();
        return format!("Group {name}, of {}", group.members.len());
    }
    describe(element, document)
}

fn describe(element: Element, document: &Document) -> String {
    match element {
        Element::Vertex(id) => format!(
            "Vertex {}{}",
            title(id, document),
            if document.is_pinned(id) { ", pinned" } else { "" }
        ),
        Element::Bend(id, index) => format!("Bend {} of {}", index + 1, ends(id, document)),
        Element::Segment(id, _) if document.bends(id).is_empty() => {
            format!("Edge {}", ends(id, document))
        }
        Element::Segment(id, index) => format!("Segment {} of {}", index + 1, ends(id, document)),
    }
}

fn ends(id: EdgeId, document: &Document) -> String {
    let edge = document.edge(id);
    let link = if edge.directed { "to" } else { "–" };
    format!("{} {link} {}", title(edge.source, document), title(edge.target, document))
}

fn title(id: VertexId, document: &Document) -> String {
    let label = document.vertex_attributes().label(id).map(ToString::to_string);
    label.as_deref().unwrap_or(document.name(id)).chars().take(80).collect()
}
