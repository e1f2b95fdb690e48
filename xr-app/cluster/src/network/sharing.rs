//! The sealed link between a drawing's host and its guests.

use std::net::{IpAddr, SocketAddr, TcpListener};
use std::sync::mpsc::{self, Sender};
use std::thread::{self, Thread};

use skein_share::limits::Allowance;
use skein_share::{
    Access, Endpoint, Invitation, Key, LinkEvent, LinkFault, LinkId, Network, PROTOCOL, ToGuest,
    ToHost, Wire,
};

use super::Encoder;
use super::caller::{CallEvent, Caller};
use super::listener::{Closure, Listener, ListenerEvent, Terms};
use crate::Error;
use crate::hello::Versioned;
use crate::seal::Secret;

/// Real links. Each event wakes the thread that made this, if that is parked.
pub struct SealedNetwork {
    reader: Thread,
    pub(super) version: String,
}

impl Default for SealedNetwork {
    fn default() -> Self {
        let version = format!("{} (sharing protocol {PROTOCOL})", env!("CARGO_PKG_VERSION"));
        Self { reader: thread::current(), version }
    }
}

impl SealedNetwork {
    fn hello(&self) -> (Versioned, Vec<u8>) {
        let hello = Versioned { version: self.version.clone() };
        let bytes = serde_json::to_vec(&hello).expect("a text can be written");
        (hello, bytes)
    }

    /// What passes an event on, and says whether anyone still wants them.
    fn postman<E: Send>(&self, sender: Sender<(LinkId, E)>) -> impl Fn(LinkId, E) -> bool + use<E> {
        let reader = self.reader.clone();
        move |link, event| {
            let is_wanted = sender.send((link, event)).is_ok();
            reader.unpark();
            is_wanted
        }
    }
}

impl Network for SealedNetwork {
    fn listen(
        &self,
        address: &str,
        keys: [Key; 2],
    ) -> Result<(Endpoint<ToGuest, ToHost>, [String; 2]), String> {
        // This also turns a name into an address, and port 0 into a free one.
        let taken = TcpListener::bind(address)
            .and_then(|it| it.local_addr())
            .map_err(|it| it.to_string())?;
        let ((sender, events), (ours, hello)) = (mpsc::channel(), self.hello());
        let post = self.postman(sender);
        let on_event = move |link, event| {
            let event = match event {
                ListenerEvent::Opened(sender, key, theirs) => match ours.check_peer(&theirs) {
                    Ok(()) => LinkEvent::Opened(sender, keys[key].access),
                    Err(error) => LinkEvent::Closed(Some(fault(error))),
                },
                ListenerEvent::Message(bytes) => read(&bytes),
                ListenerEvent::Closed(Closure::TooMuch) => {
                    LinkEvent::Closed(Some(LinkFault::TooMuch))
                }
                ListenerEvent::Closed(_) => LinkEvent::Closed(None),
            };
            post(link, event);
        };
        let terms = Terms {
            secrets: keys.map(|key| (user(key), secret(key))).into(),
            hello,
            allowance: Some(Allowance::FULL),
            encoder,
            on_event: Box::new(on_event),
        };
        let keeper = Box::new(Listener::start(&taken.to_string(), terms)?);
        let called = match address.rsplit_once(':') {
            Some((name, _)) if !taken.ip().is_unspecified() => format!("{name}:{}", taken.port()),
            _ => SocketAddr::new(own_address(), taken.port()).to_string(),
        };
        Ok((Endpoint { events, keeper }, [taken.to_string(), called]))
    }

    fn call(&self, &Invitation { ref address, key }: &Invitation) -> Endpoint<ToHost, ToGuest> {
        let ((sender, events), (ours, hello)) = (mpsc::channel(), self.hello());
        let (post, address) = (self.postman(sender), address.clone());
        let on_event = move |event| {
            let event = match event {
                CallEvent::Opened(link, ()) => LinkEvent::Opened(link, key.access),
                CallEvent::Message(bytes) => read(&bytes),
                CallEvent::Lost => LinkEvent::Closed(None),
                CallEvent::Refused(error) => LinkEvent::Closed(Some(fault(error))),
            };
            post(0, event)
        };
        thread::spawn(move || {
            let caller = Caller { address, user: user(key), secret: secret(key), hello, encoder };
            caller.run(|theirs| ours.check_peer(theirs), on_event);
        });
        Endpoint { events, keeper: Box::new(()) }
    }
}

fn user(key: Key) -> &'static str {
    if key.access == Access::Edit { "edit" } else { "look" }
}

fn secret(key: Key) -> Secret {
    Secret::new(&key.to_string()).expect("a key is long enough")
}

fn encoder<M: Wire>() -> Encoder<M> {
    Box::new(|message, out| message.write(out))
}

fn read<Out, In: Wire>(bytes: &[u8]) -> LinkEvent<Out, In> {
    let refuse = |cause: skein_share::Malformed| {
        LinkEvent::Closed(Some(LinkFault::Malformed(cause.to_string())))
    };
    In::read(bytes).map_or_else(refuse, LinkEvent::Message)
}

fn fault(error: Error) -> LinkFault {
    match error {
        Error::Secret => LinkFault::Key,
        Error::Version { theirs, ours } => LinkFault::Version { theirs, ours },
        other => LinkFault::Malformed(other.to_string()),
    }
}

/// The first of this machine's addresses that another could call.
fn own_address() -> IpAddr {
    let interfaces = if_addrs::get_if_addrs().unwrap_or_default();
    let mut outward = interfaces.iter().filter(|it| !it.is_loopback() && !it.is_link_local());
    outward.find(|it| it.ip().is_ipv4()).map_or([127, 0, 0, 1].into(), |it| it.ip())
}
