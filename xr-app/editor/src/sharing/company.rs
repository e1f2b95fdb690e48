//! Who is in a drawing, and where.

use std::sync::Arc;

use skein_interact::Interaction;
use skein_scene::{Color, VertexId};
use skein_share::limits::MAX_SHOWN_SELECTION;
use skein_share::{Access, Invitation, Member, PersonId, Presence};
use skein_space::Placement;
use skein_view::Drawing;

use crate::ids::ViewerId;

/// They differ from each other, and from the pink of one's own selection.
const COLORS: [u32; 8] =
    [0xffb347, 0x4fd1c5, 0xb794f6, 0x9ae66e, 0xff6b6b, 0x63b3ed, 0xf6e05e, 0xd6bcab];

/// The people in a shared drawing.
#[derive(Clone, Debug)]
pub struct Company {
    /// All of them, in the order of their numbers.
    pub people: Vec<Person>,
    /// The number of this machine's own.
    pub me: PersonId,
    /// How this machine stands to the others.
    pub standing: Standing,
    pub(super) following: Option<Following>,
}

/// One person in a shared drawing.
#[derive(Clone, Debug)]
pub struct Person {
    /// Their number, their name and what they may do.
    pub member: Member,
    /// Where they were last seen.
    pub presence: Option<Presence>,
    /// A sample of what they have selected.
    pub selection: Arc<[VertexId]>,
}

/// How one machine stands to the others in its drawing.
#[derive(Clone, Debug, PartialEq)]
pub enum Standing {
    /// It is a host that is making its keys.
    Opening,
    /// It is a host, with an invitation to edit and one to look.
    Hosting([Invitation; 2]),
    /// It is a guest that has not got the drawing yet.
    Joining,
    /// It is a guest that hears its host.
    Joined(Access),
    /// It is a guest that has lost its host, perhaps for a known cause, and calls again.
    CutOff(Option<String>),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Following {
    pub viewer: ViewerId,
    pub leader: PersonId,
    /// Where the follower's drawing was last put. Moving it from there ends the following.
    pub given: Option<Placement>,
}

impl Person {
    /// The colour that everyone sees them in.
    pub fn color(&self) -> Color {
        Color::hex(COLORS[usize::from(self.member.id) % COLORS.len()])
    }
}

impl Company {
    pub(super) fn new(standing: Standing) -> Self {
        Self { people: Vec::new(), me: 0, standing, following: None }
    }

    /// All but this machine's own.
    pub fn others(&self) -> impl Iterator<Item = &Person> {
        self.people.iter().filter(|person| person.member.id != self.me)
    }

    /// Whom someone here is following.
    pub fn leader(&self) -> Option<PersonId> {
        self.following.map(|following| following.leader)
    }

    pub(super) fn person(&self, id: PersonId) -> Option<&Person> {
        self.people.iter().find(|person| person.member.id == id)
    }

    pub(super) fn person_mut(&mut self, id: PersonId) -> Option<&mut Person> {
        self.people.iter_mut().find(|person| person.member.id == id)
    }

    pub(super) fn members(&self) -> Vec<Member> {
        self.people.iter().map(|person| person.member.clone()).collect()
    }

    /// Makes these the people. Those who stay keep their places.
    pub(super) fn set_members(&mut self, mut members: Vec<Member>) {
        members.sort_by_key(|member| member.id);
        let person = |member: Member| {
            let known = self.person(member.id).filter(|it| it.member == member).cloned();
            known.unwrap_or(Person { member, presence: None, selection: [].into() })
        };
        self.people = members.into_iter().map(person).collect();
    }

    /// Notes where this machine's own person is now.
    pub(super) fn see_self(&mut self, interaction: &Interaction, drawing: &Drawing) {
        let Some(person) = self.person_mut(self.me) else { return };
        let (feedback, mut hands) = (interaction.feedback(drawing), [None; 2]);
        for (hand, ray) in hands.iter_mut().zip(&feedback.rays) {
            *hand = Some((ray.pose, ray.length.map(|length| length as f32)));
        }
        let is_pointing = feedback.hover.is_some() || feedback.carried.is_some();
        let presence = Presence {
            placement: interaction.placement(),
            shot: interaction.shot(),
            head: interaction.head(),
            hands,
            pointed: feedback.coordinates.filter(|_| is_pointing && feedback.rays.is_empty()),
        };
        person.presence = Some(presence).filter(Presence::is_usable);
        let selected = interaction.selection().vertices.sample(MAX_SHOWN_SELECTION);
        if !selected.clone().eq(person.selection.iter().copied()) {
            person.selection = selected.collect();
        }
    }
}
