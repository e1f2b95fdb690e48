//! The side that listens: it answers those who have a secret, and passes on what they send.

use std::collections::HashMap;
use std::io::Write;
use std::net::TcpListener;
use std::sync::{Arc, Mutex, Weak};
use std::thread;
use std::time::{Duration, Instant};

use serde_json::json;
use skein_share::limits::{Allowance, MAX_MESSAGE_BYTES};
use skein_share::{Link, LinkId};
use zenoh::liveliness::LivelinessToken;
use zenoh::sample::{Sample, SampleKind};
use zenoh::{Session, Wait};

use super::{
    Encoder, HEARTBEAT, LINK_TIMEOUT, LISTENER_TOKEN, Publisher, down_key, endpoint, lock,
};
use crate::seal::{Opener, Secret};

/// No handshake is answered while there are this many links.
const MAX_LINKS: usize = 128;

/// What happens to a link. It comes on `zenoh`'s threads.
pub enum ListenerEvent<M> {
    /// The caller has the secret with this index, and these are its first words.
    Opened(Link<M>, usize, Vec<u8>),
    Message(Vec<u8>),
    Closed(Closure),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Closure {
    Gone,
    Silent,
    TooMuch,
}

/// Whom a listener lets in, and what it does with them.
pub struct Terms<M> {
    /// Each with the user's name that goes with it.
    pub secrets: Vec<(&'static str, Secret)>,
    pub hello: Vec<u8>,
    /// How much each may send, if there is a limit.
    pub allowance: Option<Allowance>,
    pub encoder: fn() -> Encoder<M>,
    pub on_event: Box<dyn Fn(LinkId, ListenerEvent<M>) + Send + Sync>,
}

/// Listens for as long as it lives.
pub struct Listener<M> {
    shared: Arc<Shared<M>>,
    _token: LivelinessToken,
}

struct Shared<M> {
    terms: Terms<M>,
    peers: Mutex<HashMap<LinkId, Peer<M>>>,
    session: Session,
    start: Instant,
}

/// A link whose handshake has been answered.
struct Peer<M> {
    /// With the index of its secret, until the first sealed message has proved the caller.
    unproved: Option<(Link<M>, usize)>,
    opener: Opener,
    allowance: Option<Allowance>,
    heard: Instant,
}

impl<M: Send + 'static> Listener<M> {
    /// It fails with the cause in words.
    pub fn start(address: &str, terms: Terms<M>) -> Result<Self, String> {
        Self::open(address, terms).map_err(|error| {
            // The system says it more plainly than `zenoh`, which adds places in its own source.
            TcpListener::bind(address).err().map_or_else(|| error.to_string(), |it| it.to_string())
        })
    }

    fn open(address: &str, terms: Terms<M>) -> zenoh::Result<Self> {
        // `zenoh` takes passwords only from a file. It is this user's alone, and gone once it is read.
        let mut passwords = tempfile::NamedTempFile::new()?;
        for (user, secret) in &terms.secrets {
            writeln!(passwords, "{user}:{}", secret.password)?;
        }
        let auth = json!({ "dictionary_file": passwords.path().to_string_lossy() });
        let session = super::open("peer", &endpoint(address), &[], auth)?;
        drop(passwords);

        let (peers, start) = (Mutex::default(), Instant::now());
        let shared = Arc::new(Shared { terms, peers, session: session.clone(), start });
        let handle = |handler: fn(&Shared<M>, LinkId, &Sample)| {
            let shared = Arc::downgrade(&shared);
            move |sample: Sample| {
                let link =
                    sample.key_expr().as_str().rsplit('/').next().and_then(|it| it.parse().ok());
                if let Some((shared, link)) = shared.upgrade().zip(link) {
                    handler(&shared, link, &sample);
                }
            }
        };
        session
            .declare_subscriber("skein/up/*")
            .callback(handle(Shared::take))
            .background()
            .wait()?;
        let on_token = handle(|shared, link, sample| {
            if sample.kind() == SampleKind::Delete {
                shared.close(link, Closure::Gone);
            }
        });
        let tokens = session.liveliness().declare_subscriber("skein/node/*");
        tokens.callback(on_token).background().wait()?;
        let watched = Arc::downgrade(&shared);
        thread::spawn(move || watch(&watched));
        Ok(Self { shared, _token: session.liveliness().declare_token(LISTENER_TOKEN).wait()? })
    }
}

/// Gives the callers a moment to take their last messages, and to hang up.
impl<M> Drop for Listener<M> {
    fn drop(&mut self) {
        let start = Instant::now();
        while !lock(&self.shared.peers).is_empty() && start.elapsed() < LINK_TIMEOUT {
            thread::sleep(Duration::from_millis(5));
        }
        lock(&self.shared.peers).clear();
        let _unclean = self.shared.session.close().wait();
    }
}

/// Closes the links that fall silent, until the listener has gone.
fn watch<M: Send + 'static>(shared: &Weak<Shared<M>>) {
    while let Some(shared) = shared.upgrade() {
        let is_silent =
            |(&link, peer): (_, &Peer<M>)| (peer.heard.elapsed() > LINK_TIMEOUT).then_some(link);
        let silent = Vec::from_iter(lock(&shared.peers).iter().filter_map(is_silent));
        silent.into_iter().for_each(|link| shared.close(link, Closure::Silent));
        drop(shared);
        thread::sleep(HEARTBEAT);
    }
}

impl<M: Send + 'static> Shared<M> {
    fn take(&self, link: LinkId, sample: &Sample) {
        let (packet, mut peers) = (sample.payload().to_bytes(), lock(&self.peers));
        let has_room = peers.len() < MAX_LINKS;
        let Some(peer) = peers.get_mut(&link) else {
            let answered = has_room.then(|| self.answer(link, &packet)).flatten();
            return peers.extend(answered.map(|peer| (link, peer)));
        };
        let (opened, now) = (peer.opener.open(&packet), self.start.elapsed().as_secs_f64());
        let held =
            if let Ok(Some(message)) = &opened { message.len() } else { peer.opener.held_bytes() };
        let is_over = |it: &mut Allowance| held > MAX_MESSAGE_BYTES || !it.take(packet.len(), now);
        peer.heard = Instant::now();
        let event = match opened {
            _ if peer.allowance.as_mut().is_some_and(is_over) => {
                ListenerEvent::Closed(Closure::TooMuch)
            }
            Err(_) => ListenerEvent::Closed(Closure::Gone),
            Ok(Some(message)) if !message.is_empty() => match peer.unproved.take() {
                Some((sender, secret)) => ListenerEvent::Opened(sender, secret, message),
                None => ListenerEvent::Message(message),
            },
            Ok(_) => return,
        };
        drop(peers);
        match event {
            ListenerEvent::Closed(closure) => self.close(link, closure),
            event => (self.terms.on_event)(link, event),
        }
    }

    fn answer(&self, link: LinkId, packet: &[u8]) -> Option<Peer<M>> {
        let Terms { secrets, hello, allowance, encoder, .. } = &self.terms;
        let answer =
            |(index, (_, secret)): (_, &(_, Secret))| Some((index, secret.answer(packet).ok()?));
        let (secret, (keys, reply)) = secrets.iter().enumerate().find_map(answer)?;
        let publisher =
            Publisher { session: self.session.clone(), key: down_key(link).try_into().ok()? };
        let (sender, opener) =
            publisher.start(keys, (Some(reply), hello.clone()), encoder(), || {});
        Some(Peer {
            unproved: Some((sender, secret)),
            opener,
            allowance: *allowance,
            heard: Instant::now(),
        })
    }

    fn close(&self, link: LinkId, closure: Closure) {
        let peer = lock(&self.peers).remove(&link);
        if peer.is_some_and(|peer| peer.unproved.is_none()) {
            (self.terms.on_event)(link, ListenerEvent::Closed(closure));
        }
    }
}
