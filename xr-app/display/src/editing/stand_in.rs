//! What displays are shown while the editor is at work on another thread.

use std::collections::BTreeMap;

use skein_devices::InputFrame;
use skein_editor::{Progress, Status, ViewerId};
use skein_interact::{Interaction, Source};
use skein_ui::{EditorSubject, PanelPicture, ToolsPicture};
use skein_view::Drawing;

use super::seated::{SeatedEditor, SessionState};

/// After this many seconds the HUD says that the editor is at work.
const NOTICEABLE: f64 = 0.25;

/// The editor as it was last seen. Hands go on moving in it, and holding the drawing.
pub struct StandIn {
    pub state: SessionState,
    seats: BTreeMap<ViewerId, FrozenSeat>,
    /// When it was first shown.
    since: Option<f64>,
}

struct FrozenSeat {
    interaction: Interaction,
    drawing: Drawing,
    status: Status,
    panel: PanelPicture,
    tools: ToolsPicture,
}

impl FrozenSeat {
    fn of(subject: EditorSubject<'_>) -> Self {
        let EditorSubject { interaction, drawing, status, panel, tools } = subject;
        Self {
            interaction: interaction.snapshot(),
            drawing: drawing.snapshot(),
            status,
            panel,
            tools,
        }
    }
}

impl StandIn {
    /// Costs the same for a drawing of any size.
    pub fn of(editor: &SeatedEditor) -> Self {
        let seats = editor.viewers().map(|viewer| (viewer, FrozenSeat::of(editor.subject(viewer))));
        Self { state: editor.state(), seats: seats.collect(), since: None }
    }

    /// A viewer who has only just come sees what the main one does.
    pub fn subject(&self, viewer: ViewerId) -> EditorSubject<'_> {
        let seat = self.seats.get(&viewer).unwrap_or(&self.seats[&ViewerId::MAIN]);
        let (status, panel) = (seat.status.clone(), seat.panel.clone());
        EditorSubject {
            interaction: &seat.interaction,
            drawing: &seat.drawing,
            status,
            panel,
            tools: seat.tools.clone(),
        }
    }

    pub fn frame(&mut self, viewer: ViewerId, source: &Source, frame: &InputFrame) {
        let seat = self.seats.get_mut(&viewer);
        if let Some(seat) = seat.filter(|seat| seat.interaction.source() == source) {
            seat.interaction.move_hands(frame);
        }
    }

    pub fn update(&mut self, now: f64) {
        if now - *self.since.get_or_insert(now) >= NOTICEABLE {
            for seat in self.seats.values_mut() {
                let working = || Progress { caption: "Working".into(), share: 0.0 };
                seat.status.progress.get_or_insert_with(working);
            }
        }
    }
}
