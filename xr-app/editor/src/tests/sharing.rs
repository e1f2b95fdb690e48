//! Several editors in one drawing, on a network in memory.

use std::sync::Arc;

use glam::DVec3;
use skein_interact::{Action, Selection};
use skein_scene::testing::random_edit;
use skein_scene::{Document, DrawingPoint, Edge, EdgeId, Edit, NewEdge, NewVertex, VertexId};
use skein_share::{Access, Invitation, ToHost};
use skein_space::Placement;

use super::fixture::{DRAWING, MAIN, Program, in_a_row, machine, marks, read};
use super::network::Net;
use crate::services::memory::Machine;
use crate::{Command, PluginCommand, ShareCommand, Standing};

/// The host is the first.
struct Party {
    net: Net,
    people: Vec<Program>,
}

impl Party {
    fn of(count: usize) -> Self {
        let mut party = Self { net: Net::default(), people: Vec::new() };
        let machine = machine(&[("g.skein", DRAWING)]);
        machine.install("skein = 1\nname = 'row'\nkind = 'layout'\nhelp = 'Lines up.'");
        party.start(&machine).send(ShareCommand::Host("host:1".into()));
        (1..count).for_each(|_| party.join(party.invitation(Access::Edit)));
        party
    }

    fn start(&mut self, machine: &Machine) -> &mut Program {
        let name = ShareCommand::Name(format!("P{}", self.people.len()));
        self.people.push(Program::open(machine, "g.skein"));
        let program = self.people.last_mut().unwrap();
        program.editor.services.network = Some(Arc::new(self.net.clone()));
        program.send(name)
    }

    fn invitation(&self, access: Access) -> Invitation {
        let Standing::Hosting(invitations) = self.standing(0) else { panic!("nobody hosts") };
        invitations[usize::from(access == Access::Look)].clone()
    }

    fn join(&mut self, invitation: Invitation) {
        self.start(&machine(&[("g.skein", DRAWING)]))
            .send(ShareCommand::Join(invitation.to_string()));
        self.settle().people.last_mut().unwrap().send(Action::Place(Placement::IDENTITY));
    }

    fn standing(&self, who: usize) -> Standing {
        self.people[who].view().company().unwrap().standing.clone()
    }

    fn names(&self, who: usize) -> Vec<&str> {
        let people = self.people[who].view().company().into_iter().flat_map(|it| &it.people);
        people.map(|person| &*person.member.name).collect()
    }

    fn tick(&mut self, delay: impl FnMut() -> u64) {
        for program in &mut self.people {
            program.machine.wait(0.05);
            program.editor.update();
            program.editor.services().executor.run_pending();
        }
        self.net.tick(delay);
    }

    fn settle(&mut self) -> &mut Self {
        (0..30).for_each(|_| self.tick(|| 0));
        self
    }

    #[track_caller]
    fn assert_same(&self) {
        let bytes = |document: &Document| {
            let mut bytes = Vec::new();
            skein_formats::native::write(document, &mut bytes).unwrap();
            String::from_utf8(bytes).unwrap()
        };
        for program in &self.people {
            assert_eq!(bytes(program.document()), bytes(self.people[0].document()));
        }
    }
}

/// Adds a vertex at `x`, and then joins it to the first.
fn add_and_link(program: &mut Program, x: f64) {
    let id = VertexId(program.document().vertex_slots() as u32);
    let position = Some(DrawingPoint::new(x, 0.0, -2.0));
    let vertex =
        NewVertex { id, name: format!("new {}", id.0).into(), position, attributes: Vec::new() };
    program.send(Command::commit("add", Edit::AddVertex(vertex)));
    let (edge, id) = (
        Edge {
            source: id,
            target: program.document().vertices().next().unwrap_or(id),
            directed: false,
        },
        program.document().edge_slots(),
    );
    let edge = NewEdge { id: EdgeId(id as u32), edge, bends: Vec::new(), attributes: Vec::new() };
    program.send(Command::commit("link", Edit::AddEdge(edge)));
}

#[test]
fn eight_people_make_ten_thousand_edits_and_undos_through_delays_and_cuts_and_have_the_same_bytes()
{
    let (mut party, random) = (Party::of(8), &mut fastrand::Rng::with_seed(22));
    let (mut taken, mut cuts) = (0, 0);
    while taken < 10_000 {
        for _ in 0..12 {
            let program = &mut party.people[random.usize(..8)];
            if random.u8(..12) == 0 {
                add_and_link(program, random.f64());
            }
            let editor = &mut program.editor;
            let store = editor.view(MAIN).workspace().drawing.store();
            let command = match random.u8(..10) {
                0 | 1 => Action::Undo.into(),
                2 => Action::Redo.into(),
                _ => Command::commit("edit", random_edit(random, store.committed())),
            };
            taken += usize::from(editor.run(MAIN, command).is_ok());
        }
        let is_cut = random.u8(..5) == 0;
        cuts += usize::from(is_cut);
        party.net.unplug(random.usize(..7), is_cut);
        party.tick(|| random.u64(..4));
    }
    (0..7).for_each(|caller| party.net.unplug(caller, false));
    party.settle().assert_same();
    let document = party.people[0].document();
    assert!(cuts > 100 && document.vertex_count() > 20 && document.edge_count() > 20, "{cuts}");
}

#[test]
fn two_who_add_at_once_both_keep_their_work_and_each_undoes_only_their_own() {
    let mut party = Party::of(3);
    (0..3).for_each(|who| add_and_link(&mut party.people[who], 1.0 + who as f64));
    assert_eq!(party.people[2].xs()[3..], [3.0]);
    party.settle().assert_same();
    let document = party.people[1].document();
    assert_eq!(party.people[1].xs()[3..], [1.0, 2.0, 3.0]);
    assert_eq!([3, 4, 5].map(|id| document.degree(VertexId(id))), [1; 3]);

    assert_eq!(party.people[1].view().interaction().history().undo_label(), Some("link"));
    party.people[1].send(Action::Undo).send(Action::Undo).send(Action::Undo);
    party.settle().assert_same();
    assert_eq!(
        (&party.people[0].xs()[3..], party.people[1].notice()),
        (&[1.0, 3.0][..], "Nothing to undo")
    );
}

#[test]
fn a_guest_sees_their_edit_at_once_and_is_told_when_it_is_refused() {
    let mut party = Party::of(2);
    let delete = Edit::delete(party.people[0].document(), [VertexId(1)], []);
    party.people[0].send(Command::commit("delete", delete));
    assert_eq!(party.people[1].drag(MAIN, 0.5, 0.8).xs(), [0.0, 0.8, -0.5]);
    party.settle().assert_same();
    assert!(party.people[1].notice().starts_with("Nothing was changed: there is no vertex"));
}

#[test]
fn a_dragged_vertex_is_seen_by_all_and_belongs_to_the_first_hand() {
    let mut party = Party::of(3);
    for (who, to) in [(1, 0.7), (2, 0.9)] {
        party.people[who].hand(MAIN, 0.5, false).hand(MAIN, 0.5, true).hand(MAIN, to, true);
    }
    party.settle().people[2].hand(MAIN, 1.0, true).hand(MAIN, 1.0, false);
    party.people[0].drag(MAIN, 0.7, 0.2);
    for program in &party.settle().people {
        assert_eq!(program.xs(), [0.0, 0.7, -0.5]);
    }
    assert_eq!([0, 2].map(|who| party.people[who].notice()), ["Someone else is holding that"; 2]);

    // Someone who is cut off lets go.
    party.net.unplug(0, true);
    assert_eq!(party.settle().people[2].xs(), [0.0, 0.5, -0.5]);
}

#[test]
fn a_layout_runs_on_the_host_while_all_watch_and_only_if_the_host_has_it() {
    let mut party = Party::of(3);
    for name in ["elsewhere", "../g.skein"] {
        party.people[1].send(PluginCommand::RunPlain(name.into()));
        assert_eq!(
            party.settle().people[1].notice(),
            format!("The host has not installed {name:?}")
        );
    }
    party.people[1].send(PluginCommand::RunPlain("row".into()));
    assert_eq!(party.settle().people.iter().map(|it| it.machine.runs().len()).sum::<usize>(), 1);
    let run = party.people[0].run();
    run.state().update.preview = Some(in_a_row(party.people[0].document(), 2.0));
    assert_eq!(party.settle().people[2].send(PluginCommand::Stop).xs(), [0.0, 2.0, 4.0]);
    assert!(party.settle().people[2].view().progress().is_some());

    party.people[0].land(3.0);
    assert_eq!(party.settle().people[2].xs(), [0.0, 3.0, 6.0]);
    party.people[1].send(Action::Undo);
    assert_eq!(party.settle().people[2].xs(), [0.0, 0.5, -0.5]);
}

#[test]
fn the_second_key_only_looks_whatever_its_holder_sends() {
    let mut party = Party::of(1);
    party.join(party.invitation(Access::Look));
    assert!(party.people[1].mark("mine").notice().ends_with("only lets you look"));
    party.people[0].mark("hosts");
    assert_eq!(marks(party.settle().people[1].document()), ["hosts"]);
    party.net.forge(0, ToHost::Stop);
    assert!(party.settle().people[1].notice().starts_with("The host has dropped you"));
    assert_eq!(party.names(0), ["P0"]);
}

#[test]
fn removing_someone_changes_the_key_and_the_others_stay() {
    let mut party = Party::of(3);
    let old = party.invitation(Access::Edit);
    party.people[2].mark("before");
    party.settle().people[0].send(ShareCommand::Remove(1));
    party.people[2].mark("meanwhile");
    assert_eq!(party.settle().people[1].notice(), "The host has removed you");
    party.join(old);
    assert!(party.people[3].notice().ends_with("it is mistyped, or has been changed"));
    assert_eq!(party.names(2), ["P0", "P2"]);
    assert_eq!(marks(party.people[0].document()), ["before", "meanwhile"]);
    assert_eq!(marks(party.people[1].document()), ["before"]);
}

#[test]
fn the_hosts_journal_has_all_that_it_confirmed_and_a_guest_keeps_the_drawing() {
    let mut party = Party::of(2);
    party.people[1].mark("confirmed");
    party.settle().people[1].mark("unwritten");
    // The host takes the edit, but its journal's thread never gets to run.
    for _ in 0..5 {
        party.net.tick(|| 0);
        party.people.iter_mut().for_each(|program| _ = program.editor.update());
    }
    assert_eq!(marks(party.people[0].document()), ["confirmed", "unwritten"]);
    assert_eq!(
        marks(party.people[1].view().workspace().drawing.store().confirmed()),
        ["confirmed"]
    );
    let host = party.people.remove(0);
    let machine = host.machine.clone();
    host.kill();
    party.net.kill_host();
    assert_eq!(
        marks(Program::open(&machine, "g.skein").send(Command::Recover).document()),
        ["confirmed"]
    );

    let guest = &mut party.settle().people[0];
    assert!(guest.view().has_unsaved_work());
    guest.save_as("kept.skein");
    assert_eq!(marks(&read(&guest.machine, "kept.skein")), ["confirmed", "unwritten"]);
}

#[test]
fn a_stalled_guest_holds_nobody_up_and_catches_up_by_a_snapshot() {
    let mut party = Party::of(3);
    party.net.stall(0, true);
    add_and_link(&mut party.people[1], 7.0);
    for round in 0..4400 {
        let edit = Edit::Move(vec![(VertexId(0), Some(DrawingPoint::new(round.into(), 0.0, 0.0)))]);
        party.people[0].editor.send(MAIN, Command::commit("move", edit));
        if round % 20 == 0 {
            party.tick(|| 0);
        }
    }
    assert_eq!(party.settle().people[2].xs()[0], 4399.0);
    party.net.stall(0, false);
    party.settle().assert_same();
    assert_eq!((party.people[0].xs()[3], party.people[0].document().edge_count()), (7.0, 3));
}

#[test]
fn people_see_each_other_and_follow_and_gather() {
    let mut party = Party::of(3);
    let place =
        |scale| Action::Place(Placement { scale, translation: DVec3::X, ..Placement::IDENTITY });
    party.people[1]
        .send(place(4.0))
        .hand(MAIN, 0.3, false)
        .send(Action::Select(Selection::of_vertices([VertexId(2)])));
    let seen = party.settle().people[2].view().company().unwrap().people[1].clone();
    assert_eq!(
        (seen.presence.unwrap().hands[0].unwrap().0.position.x, &*seen.selection),
        (0.3, &[VertexId(2)][..])
    );

    let scale = |party: &Party, who: usize| {
        (party.people[who].view().workspace().placement.scale * 1e6).round() / 1e6
    };
    party.people[2].send(ShareCommand::Follow(Some(1)));
    party.people[1].send(place(5.0));
    assert_eq!(scale(party.settle(), 2), 5.0);
    party.people[2].send(place(2.0));
    party.people[1].send(place(6.0));
    assert_eq!(scale(party.settle(), 2), 2.0);

    party.people[1].send(ShareCommand::Gather);
    for who in [0, 2] {
        assert!(party.settle().people[who].view().interaction().is_travelling());
        (0..100).for_each(|_| _ = party.people[who].hand(MAIN, 9.0, false));
        assert_eq!(scale(&party, who), 6.0);
    }
}

#[test]
fn a_note_goes_with_its_vertex_and_is_saved_with_the_drawing() {
    let mut party = Party::of(2);
    let text = "<b>=why?</b>\n\"here\"";
    party.people[1]
        .send(Action::Select(Selection::of_vertices([VertexId(1)])))
        .send(ShareCommand::Note(text.into()));
    party.settle().people[0].drag(MAIN, 0.5, 0.8).send(Command::Save);
    let saved = read(&party.people[0].machine, "g.skein");
    let note = &saved.stage().notes[0];
    assert_eq!((&*note.text, &*note.by), (text, "P1"));
    assert!((saved.place_of(note).0.x - 0.8).abs() < 1e-9);
}
