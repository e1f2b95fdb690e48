//! The side that calls: until a listener answers, and again whenever that is lost.

use std::net::{TcpStream, ToSocketAddrs};
use std::sync::mpsc::{self, Sender};
use std::thread;
use std::time::{Duration, Instant};

use serde_json::json;
use skein_share::{Link, LinkId};
use zenoh::sample::{Sample, SampleKind};
use zenoh::{Session, Wait};

use super::{Encoder, LINK_TIMEOUT, LISTENER_TOKEN, Publisher, down_key, endpoint};
use crate::seal::Secret;
use crate::{Error, Result};

const RETRY_PAUSE: Duration = Duration::from_millis(100);
const REFUSAL_PAUSE: Duration = Duration::from_secs(2);
/// A listener that is starting or ending also hangs up, but not this many times in a row.
const DISCONNECTS_FOR_REFUSAL: u32 = 5;

/// What happens to a call.
pub enum CallEvent<M, T> {
    /// With what was made of the listener's first words. Dropping the link hangs up.
    Opened(Link<M>, T),
    Message(Vec<u8>),
    /// There is no link, and it calls again.
    Lost,
    /// The same, though there is a listener.
    Refused(Error),
}

pub struct Caller<M> {
    pub address: String,
    pub user: &'static str,
    pub secret: Secret,
    pub hello: Vec<u8>,
    pub encoder: fn() -> Encoder<M>,
}

impl<M: Send + 'static> Caller<M> {
    /// Calls until `on_event` returns false. `check` reads the listener's first words.
    pub fn run<T>(
        &self,
        check: impl Fn(&[u8]) -> Result<T>,
        mut on_event: impl FnMut(CallEvent<M, T>) -> bool,
    ) {
        let mut disconnects = 0;
        loop {
            let (auth, start) =
                (json!({ "user": self.user, "password": self.secret.password }), Instant::now());
            let outcome = match super::open("client", &[], &endpoint(&self.address), auth) {
                Ok(session) => {
                    disconnects = 0;
                    let outcome = self.run_link(&session, &check, &mut on_event);
                    // Over a cut link, closing takes long.
                    thread::spawn(move || session.close().wait());
                    outcome
                }
                // `zenoh` does not say why it failed, and gives no reason to a wrong password.
                Err(_) => {
                    let was_disconnected = start.elapsed() < LINK_TIMEOUT && self.is_port_open();
                    disconnects = if was_disconnected { disconnects + 1 } else { 0 };
                    if disconnects < DISCONNECTS_FOR_REFUSAL { Ok(()) } else { Err(Error::Secret) }
                }
            };
            let pause = if outcome.is_ok() { RETRY_PAUSE } else { REFUSAL_PAUSE };
            if !on_event(outcome.map_or_else(CallEvent::Refused, |()| CallEvent::Lost)) {
                return;
            }
            thread::sleep(pause);
        }
    }

    fn is_port_open(&self) -> bool {
        let mut addresses = self.address.to_socket_addrs().into_iter().flatten();
        addresses.any(|address| TcpStream::connect_timeout(&address, LINK_TIMEOUT).is_ok())
    }

    /// Passes the listener's messages on, until one side hangs up or falls silent. It fails only for
    /// a listener that it cannot work with.
    fn run_link<T>(
        &self,
        session: &Session,
        check: impl Fn(&[u8]) -> Result<T>,
        mut on_event: impl FnMut(CallEvent<M, T>) -> bool,
    ) -> Result<()> {
        let (handshake, first) = self.secret.start_handshake()?;
        // The handshake starts with a random key, so no other link has this name.
        let id = LinkId::from_le_bytes(*first.first_chunk().expect("it has a key"));
        let (sender, packets) = mpsc::channel();
        let Ok((publisher, _token)) = subscribe(session, id, sender.clone()) else { return Ok(()) };
        let next = || packets.recv_timeout(LINK_TIMEOUT).ok().flatten();
        let Some(reply) = publisher.put(first).ok().and_then(|()| next()) else { return Ok(()) };

        let (keys, hang_up) = (handshake.finish(&reply)?, move || drop(sender.send(None)));
        let (link, mut opener) =
            publisher.start(keys, (None, self.hello.clone()), (self.encoder)(), hang_up);
        let mut messages =
            std::iter::from_fn(next).map_while(|packet| opener.open(&packet).ok()).flatten();
        let Some(hello) = messages.next() else { return Ok(()) };
        // Its heartbeat's time lets the listener read this side's first words, and name the cause too.
        let checked = check(&hello).inspect_err(|_| drop(messages.next()))?;
        let messages = messages.filter(|message| !message.is_empty()).map(CallEvent::Message);
        let _is_wanted =
            [CallEvent::Opened(link, checked)].into_iter().chain(messages).all(&mut on_event);
        Ok(())
    }
}

/// Has the link's packets sent to `packets`, and `None` once the listener has gone.
fn subscribe(
    session: &Session,
    link: LinkId,
    packets: Sender<Option<Vec<u8>>>,
) -> zenoh::Result<(Publisher, zenoh::liveliness::LivelinessToken)> {
    let on_gone = packets.clone();
    let on_token = move |sample: Sample| {
        let _receiver_gone = (sample.kind() == SampleKind::Delete).then(|| on_gone.send(None));
    };
    let on_packet =
        move |sample: Sample| drop(packets.send(Some(sample.payload().to_bytes().into())));
    session.declare_subscriber(down_key(link)).callback(on_packet).background().wait()?;
    let tokens = session.liveliness().declare_subscriber(LISTENER_TOKEN);
    tokens.history(true).callback(on_token).background().wait()?;
    let token = session.liveliness().declare_token(format!("skein/node/{link}")).wait()?;
    Ok((Publisher { session: session.clone(), key: format!("skein/up/{link}").try_into()? }, token))
}
