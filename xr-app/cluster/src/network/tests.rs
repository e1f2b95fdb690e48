//! Strangers and guests, on loopback.

use std::net::TcpListener;

use skein_devices::Rig;
use skein_share::{Access, Endpoint, Invitation, Key, LinkEvent, LinkFault, Network, ToHost};

use super::*;
use crate::seal::Secret;
use crate::tests::{OPTIONS, RIG};

const PATIENCE: Duration = Duration::from_secs(60);

#[test]
fn a_stranger_is_turned_away_and_the_password_alone_gets_no_answer_and_overhears_nothing() {
    let address = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().to_string();
    let rig = Rig::parse(&RIG.replace("127.0.0.1:1", &address), "rig.toml".as_ref()).unwrap();
    let mut primary = Primary::start(&rig, rig.cluster.as_ref().unwrap(), OPTIONS).unwrap();
    let [ours, guessed] =
        ["the secret that is shared", "a guess at that secret"].map(|it| Secret::new(it).unwrap());
    let login = |secret: &Secret| json!({ "user": USER, "password": secret.password });
    let connect = |auth| open("client", &[], &endpoint(&address), auth);
    assert!(connect(json!({})).is_err() && connect(login(&guessed)).is_err());

    let session = connect(login(&ours)).unwrap();
    let [others, heard] =
        ["skein/**", "skein/down/@2"].map(|key| session.declare_subscriber(key).wait().unwrap());
    let caller = connect(login(&ours)).unwrap();
    let packets =
        [b"junk".to_vec(), guessed.start_handshake().unwrap().1, ours.start_handshake().unwrap().1];
    // Its own last packet shows that the listener has its subscriptions.
    session.put("skein/up/2", packets[2].clone()).wait().unwrap();
    heard.recv_timeout(PATIENCE).unwrap().unwrap();
    let answers = [3, 4, 5].map(|link| caller.declare_subscriber(down_key(link)).wait().unwrap());
    for (link, packet) in (3..).zip(packets) {
        caller.put(format!("skein/up/{link}"), packet).wait().unwrap();
    }
    // The last is answered, as a replayed handshake would be, but that alone makes no node.
    answers[2].recv_timeout(PATIENCE).unwrap().unwrap();
    assert!(answers[0].is_empty() && answers[1].is_empty());
    assert!(!primary.poll() && primary.barrier().is_empty());
    (0..2).for_each(|_| drop(heard.recv_timeout(PATIENCE).unwrap().unwrap()));
    assert!(others.drain().all(|sample| sample.key_expr().as_str() == "skein/up/2"));
}

fn next<Out, In>(endpoint: &Endpoint<Out, In>) -> LinkEvent<Out, In> {
    let mut events = std::iter::repeat_with(|| endpoint.events.recv_timeout(PATIENCE).unwrap().1);
    events.find(|event| !matches!(event, LinkEvent::Closed(None))).unwrap()
}

#[test]
fn a_host_knows_each_key_names_another_version_and_drops_only_the_guest_who_floods() {
    let (network, keys) =
        (SealedNetwork::default(), [Access::Edit, Access::Look].map(|it| Key::random(it).unwrap()));
    let (host, [_, address]) = network.listen("127.0.0.1:0", keys).unwrap();
    let call =
        |network: &SealedNetwork, key| network.call(&Invitation { address: address.clone(), key });
    let stranger = call(&network, Key::random(Access::Edit).unwrap());
    assert!(matches!(next(&stranger), LinkEvent::Closed(Some(LinkFault::Key))));
    drop(stranger);

    let [flooder, looker] = keys.map(|key| {
        let guest = call(&network, key);
        let (LinkEvent::Opened(up, _), LinkEvent::Opened(down, access)) =
            (next(&guest), next(&host))
        else {
            panic!("{key:?} opens no link");
        };
        assert_eq!(access, key.access);
        (guest, up, down)
    });
    (0..200_000).for_each(|_| flooder.1.send(ToHost::Stop));
    let ending =
        std::iter::repeat_with(|| next(&host)).find(|it| !matches!(it, LinkEvent::Message(_)));
    assert!(matches!(ending, Some(LinkEvent::Closed(Some(LinkFault::TooMuch)))));
    drop(flooder);
    looker.1.send(ToHost::Gather);
    assert!(matches!(next(&host), LinkEvent::Message(ToHost::Gather)));

    let mut older = SealedNetwork::default();
    older.version = "0.0.1".into();
    let guest = call(&older, keys[0]);
    assert!(
        matches!(next(&guest), LinkEvent::Closed(Some(LinkFault::Version { ours, .. })) if ours == "0.0.1")
    );
    assert!(
        matches!(next(&host), LinkEvent::Closed(Some(LinkFault::Version { theirs, .. })) if theirs == "0.0.1")
    );
    drop((guest, looker));
}
