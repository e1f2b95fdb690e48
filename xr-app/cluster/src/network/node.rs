//! A node's end: a thread that calls the primary until it answers, and again whenever it is lost.

use std::io::Write;
use std::net::{TcpStream, ToSocketAddrs};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::{Duration, Instant};

use serde_json::json;
use skein_devices::Rig;
use skein_devices::rig::Cluster;
use zenoh::sample::{Sample, SampleKind};
use zenoh::{Session, Wait};

use super::{Outlet, PRIMARY_TOKEN, SILENCE, USER, endpoint};
use crate::seal::Secret;
use crate::{Cue, Error, Introduction, Link, Manner, Ready, Replica, Result, Seat};

const BETWEEN_CALLS: Duration = Duration::from_millis(100);
const AFTER_A_REFUSAL: Duration = Duration::from_secs(2);
/// A primary that is starting or ending also hangs up, but not this many times in a row.
const HANG_UPS_OF_A_REFUSAL: u32 = 5;

/// Follows whichever primary is at the rig's address, for as long as it lives.
pub struct Node {
    news: Receiver<News>,
    line: Option<Line>,
}

/// What happens to a node.
pub enum Event {
    /// It has a primary, and an empty replica.
    Joined(Manner),
    /// The primary wants something.
    Cue(Box<Cue>),
    /// The primary has gone without a goodbye, or cannot be understood.
    Lost(Option<Error>),
    /// There is a primary, but the two cannot draw together. The node goes on trying.
    Refused(Error),
}

struct Line {
    replica: Replica,
    answers: Sender<Ready>,
    /// Dropping it hangs up.
    _hook: Arc<()>,
}

enum News {
    Joined(Manner, Sender<Ready>, Arc<()>),
    Message(Vec<u8>),
    Lost,
    Refused(Error),
    /// Nothing, but it finds out whether the node is still there.
    Calling,
}

struct Caller {
    address: String,
    secret: Secret,
    introduction: Introduction<Seat>,
    news: Sender<News>,
}

impl Node {
    /// Starts to call the primary, unless the secret is so weak that anyone could pose as that.
    pub fn start(rig: &Rig, cluster: &Cluster, seat: Seat) -> Result<Self> {
        let (sender, news) = mpsc::channel();
        let caller = Caller {
            address: cluster.primary.clone(),
            secret: Secret::new(&cluster.secret)?,
            introduction: Introduction::new(rig, seat),
            news: sender,
        };
        thread::spawn(move || caller.run());
        Ok(Self { news, line: None })
    }

    /// What happens next, if anything does within about this time.
    pub fn next(&mut self, timeout: Duration) -> Option<Event> {
        let cue = match self.news.recv_timeout(timeout).ok()? {
            News::Joined(manner, answers, _hook) => {
                self.line = Some(Line { replica: Replica::new(manner), answers, _hook });
                return Some(Event::Joined(manner));
            }
            News::Message(message) => self.line.as_mut()?.replica.read(&message),
            News::Lost => return self.line.take().map(|_| Event::Lost(None)),
            News::Refused(error) => return Some(Event::Refused(error)),
            News::Calling => return None,
        };
        if matches!(cue, Ok(Cue::Goodbye) | Err(_)) {
            self.line = None;
        }
        Some(cue.map_or_else(|error| Event::Lost(Some(error)), |cue| Event::Cue(cue.into())))
    }

    /// What there is to draw, while it has a primary.
    pub fn replica(&self) -> Option<&Replica> {
        self.line.as_ref().map(|line| &line.replica)
    }

    /// Leaves the primary, to join it again from a snapshot.
    pub fn hang_up(&mut self) {
        self.line = None;
    }

    /// Answers a frame.
    pub fn ready(&self, ready: Ready) {
        // A link that has closed is noticed by its silence.
        let _closed = self.line.as_ref().map(|line| line.answers.send(ready));
    }
}

impl Caller {
    fn run(&self) {
        let mut hang_ups = 0;
        while self.news.send(News::Calling).is_ok() {
            let (auth, start) =
                (json!({ "user": USER, "password": self.secret.password }), Instant::now());
            let outcome = match super::open("client", &[], &endpoint(&self.address), auth) {
                Ok(session) => {
                    hang_ups = 0;
                    let outcome = self.talk(&session);
                    // Over a cut link, closing takes long.
                    thread::spawn(move || session.close().wait());
                    outcome
                }
                // `zenoh` does not say why it failed, and gives no reason to a wrong password.
                Err(_) => {
                    let has_hung_up = start.elapsed() < SILENCE && self.is_anyone_there();
                    hang_ups = if has_hung_up { hang_ups + 1 } else { 0 };
                    if hang_ups < HANG_UPS_OF_A_REFUSAL { Ok(()) } else { Err(Error::Secret) }
                }
            };
            let pause = if outcome.is_ok() { BETWEEN_CALLS } else { AFTER_A_REFUSAL };
            let _unheard = self.news.send(outcome.map_or_else(News::Refused, |()| News::Lost));
            thread::sleep(pause);
        }
    }

    fn is_anyone_there(&self) -> bool {
        let mut addresses = self.address.to_socket_addrs().into_iter().flatten();
        addresses.any(|address| TcpStream::connect_timeout(&address, SILENCE).is_ok())
    }

    /// Passes the primary's messages on, until one side hangs up or falls silent. It fails only for
    /// a primary that it cannot draw with.
    fn talk(&self, session: &Session) -> Result<()> {
        let (call, hello) = self.secret.call()?;
        // The handshake starts with a random key, so no other link has this name.
        let link = Link::from_le_bytes(*hello.first_chunk().expect("it has a key"));
        let (sender, packets) = mpsc::channel();
        let Ok((outlet, _token)) = dial(session, link, sender) else { return Ok(()) };
        let next = || packets.recv_timeout(SILENCE).ok().flatten();
        let Some(reply) = outlet.put(hello).ok().and_then(|()| next()) else { return Ok(()) };

        let encode = |ready: Ready, out: &mut dyn Write| out.write_all(&ready.bytes());
        let (answers, mut opener) =
            outlet.start(call.finish(&reply)?, None, self.introduction.bytes(), encode);
        let mut messages =
            std::iter::from_fn(next).map_while(|packet| opener.open(&packet).ok()).flatten();
        let Some(introduction) = messages.next() else { return Ok(()) };
        // Its heartbeat's time lets the primary read this side's introduction, and name the cause too.
        let manner =
            self.introduction.meet(&introduction).inspect_err(|_| drop(messages.next()))?;

        let hook = Arc::new(());
        let held = Arc::downgrade(&hook);
        let _unheard = self.news.send(News::Joined(manner, answers, hook));
        for message in messages.take_while(|_| held.strong_count() > 0).filter(|it| !it.is_empty())
        {
            let _unheard = self.news.send(News::Message(message));
        }
        Ok(())
    }
}

/// Has the link's packets sent to `packets`, and `None` once the primary has gone.
fn dial(
    session: &Session,
    link: Link,
    packets: Sender<Option<Vec<u8>>>,
) -> zenoh::Result<(Outlet, zenoh::liveliness::LivelinessToken)> {
    let farewell = packets.clone();
    let on_token = move |sample: Sample| {
        let _unheard = (sample.kind() == SampleKind::Delete).then(|| farewell.send(None));
    };
    let on_packet =
        move |sample: Sample| drop(packets.send(Some(sample.payload().to_bytes().into())));
    session
        .declare_subscriber(format!("skein/down/{link}"))
        .callback(on_packet)
        .background()
        .wait()?;
    let tokens = session.liveliness().declare_subscriber(PRIMARY_TOKEN);
    tokens.history(true).callback(on_token).background().wait()?;
    let token = session.liveliness().declare_token(format!("skein/node/{link}")).wait()?;
    Ok((Outlet { session: session.clone(), key: format!("skein/up/{link}").try_into()? }, token))
}
