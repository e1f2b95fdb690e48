//! Invitations as people type them, messages as bytes, and the limits.

use std::sync::Arc;

use skein_scene::testing::{random_document, random_edit};
use skein_scene::{Edit, Step, VertexId};

use crate::limits::{Allowance, MAX_MESSAGE_BYTES, MAX_PARTS};
use crate::*;

fn bytes(message: &impl Wire) -> Vec<u8> {
    let mut bytes = Vec::new();
    message.write(&mut bytes).unwrap();
    bytes
}

#[test]
fn an_invitation_is_read_as_people_type_it() {
    let invitation: Invitation = "wall.lab:7450/01ab-cdef-ghjk-mnpq".parse().unwrap();
    for typed in
        ["\u{feff}wall.lab:7450/OlAB CDEF GHJK MNPQ\r\n", " wall.lab:7450 / oIab–cdefghjkmnpq"]
    {
        assert_eq!(typed.parse(), Ok(invitation.clone()));
    }
    for access in [Access::Edit, Access::Look] {
        let keys = [(); 2].map(|()| Key::random(access).unwrap());
        let invitation = Invitation { address: "[::1]:1".into(), key: keys[0] };
        assert_eq!(invitation.to_string().parse(), Ok(invitation));
        assert_ne!(keys[0], keys[1]);
    }
    for (typed, error) in [
        ("wall.lab/01ab-cdef-ghjk-mnpq", InvitationError::Form),
        ("wall.lab#iface=lo:7450/01ab-cdef-ghjk-mnpq", InvitationError::Form),
        ("wall.lab:7450/01ab-cdef-ghjk-mnp", InvitationError::Length(15)),
        ("wall.lab:7450/01ab-cdef-ghjk-mnpu", InvitationError::Digit('u')),
    ] {
        assert_eq!(typed.parse::<Invitation>(), Err(error));
    }
}

#[test]
fn a_message_reads_as_it_was_written_and_a_damaged_one_never_panics() {
    for seed in 0..200 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let document = random_document(random, 6, 9);
        let edit = Arc::new(random_edit(random, &document));
        if document.clone().apply(&edit).is_err() {
            continue;
        }
        let steps = vec![(1, 0, Step::Edit("move".into(), edit).into()), (2, 1, Step::Redo.into())];
        let up = bytes(&ToHost::Steps(Steps { slots: document.slots(), steps }));
        let down = bytes(&ToGuest::Snapshot(7, document.into()));
        assert_eq!(bytes(&ToHost::read(&up).unwrap()), up, "seed {seed}");
        assert_eq!(bytes(&ToGuest::read(&down).unwrap()), down, "seed {seed}");
        for mut damaged in [up, down] {
            assert!(ToHost::read(&damaged[..damaged.len() - 1]).is_err());
            let at = random.usize(4..damaged.len());
            damaged[at] = random.u8(..);
            drop((ToHost::read(&damaged), ToGuest::read(&damaged)));
        }
    }
}

#[test]
fn a_careful_guest_stays_within_the_limits_and_a_flood_does_not() {
    let (mut guest, mut host) = (Allowance::CAREFUL, Allowance::FULL);
    for tick in 0..200_000 {
        let (now, size) =
            (f64::from(tick) / 1e4, [100, MAX_MESSAGE_BYTES][usize::from(tick % 999 == 0)]);
        // The network holds all up for four seconds at a time.
        assert!(!guest.take(size, now) || host.take(size, (now / 4.0).ceil() * 4.0), "at {now}");
    }
    for (size, count) in [(1, 8000), (MAX_MESSAGE_BYTES, 3)] {
        let mut host = Allowance::FULL;
        assert_eq!((0..20_000).take_while(|_| host.take(size, 0.0)).count(), count);
    }
}

#[test]
fn a_short_message_of_too_many_parts_is_refused() {
    let mut short =
        bytes(&ToHost::Preview(0, Some(Arc::new(Edit::RemoveVertex(VertexId(1))).into())));
    let part = short[short.len() - 3..][..2].to_vec();
    short.splice(short.len() - 1..short.len() - 1, part.repeat(MAX_PARTS));
    assert_eq!(ToHost::read(&short).unwrap_err().to_string(), "it has too many parts");
}

#[test]
fn a_name_stays_one_short_line_of_text() {
    assert_eq!(clean_name(" \u{1b}[2JÅsa\n\u{202e}<b> "), "[2JÅsa<b>");
    assert_eq!(clean_name(&"é".repeat(99)).chars().count(), 40);
}
