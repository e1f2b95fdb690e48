//! Strangers who speak `zenoh`, on loopback.

use std::net::TcpListener;

use skein_devices::Rig;

use super::*;
use crate::seal::Secret;
use crate::tests::{OPTIONS, RIG};

#[test]
fn a_stranger_is_turned_away_and_the_password_alone_gets_no_answer() {
    let address = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().to_string();
    let rig = Rig::parse(&RIG.replace("127.0.0.1:1", &address), "rig.toml".as_ref()).unwrap();
    let mut primary = Primary::start(&rig, rig.cluster.as_ref().unwrap(), OPTIONS).unwrap();
    let [ours, guessed] =
        ["the secret that is shared", "a guess at that secret"].map(|it| Secret::new(it).unwrap());
    let login = |secret: &Secret| json!({ "user": USER, "password": secret.password });
    let connect = |auth| open("client", &[], &endpoint(&address), auth);
    assert!(connect(json!({})).is_err() && connect(login(&guessed)).is_err());

    let session = connect(login(&ours)).unwrap();
    let heard = session.declare_subscriber("skein/down/*").wait().unwrap();
    let packets =
        [b"junk".to_vec(), guessed.start_handshake().unwrap().1, ours.start_handshake().unwrap().1];
    for (link, packet) in packets.into_iter().enumerate() {
        session.put(format!("skein/up/{link}"), packet).wait().unwrap();
    }
    // The last is answered, as a replayed handshake would be, but that alone makes no node.
    let first = heard.recv_timeout(Duration::from_secs(60)).unwrap().unwrap();
    assert_eq!(first.key_expr().as_str(), "skein/down/2");
    assert!(!primary.poll() && primary.barrier().is_empty());
}
