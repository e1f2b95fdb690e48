//! The primary's end: it lets nodes in, and holds each frame until they have drawn it.

use std::collections::HashMap;
use std::io::Write;
use std::net::TcpListener;
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use serde_json::json;
use skein_devices::Rig;
use skein_devices::rig::Cluster;
use zenoh::liveliness::LivelinessToken;
use zenoh::sample::{Sample, SampleKind};
use zenoh::{Session, Wait};

use super::{HEARTBEAT, Outlet, PRIMARY_TOKEN, SILENCE, USER, endpoint, lock};
use crate::seal::{Opener, Secret};
use crate::{
    Encoder, Error, Introduction, Link, Manner, Order, Ready, Result, Roster, Seat, Update,
};

/// How long the nodes are waited for at the start, unless the rig's `wait` is longer.
const AT_THE_START: Duration = Duration::from_secs(5);
/// How long a node that is alive may take over the last frame.
const AT_THE_END: Duration = Duration::from_secs(30);
/// How long the operator is told of a refusal. A node that goes on trying renews it.
const REFUSAL_STAYS: Duration = Duration::from_secs(10);

/// Serves the nodes of a rig for as long as it lives.
pub struct Primary {
    roster: Roster,
    reports: Receiver<Report>,
    peers: Arc<Mutex<HashMap<Link, Peer>>>,
    rig: Rig,
    wait: Duration,
    /// How long the next frame waits for every node, even one that needs a snapshot.
    patience: Option<Duration>,
    deadline: Instant,
    refusal: Option<(String, Instant)>,
    _token: LivelinessToken,
    session: Session,
}

/// A link whose handshake has been answered.
struct Peer {
    orders: Sender<Order>,
    opener: Opener,
    heard: Instant,
    is_introduced: bool,
}

enum Report {
    Introduced(Link, Result<Seat>),
    Ready(Link, Ready),
    Gone(Link),
}

/// Takes packets, on `zenoh`'s threads.
struct Door {
    session: Session,
    secret: Secret,
    introduction: Introduction<Manner>,
    peers: Arc<Mutex<HashMap<Link, Peer>>>,
    reports: Sender<Report>,
}

impl Primary {
    /// Starts to listen, unless the secret is too weak to guard a port.
    pub fn start(rig: &Rig, cluster: &Cluster, manner: Manner) -> Result<Self> {
        Self::listen(rig, cluster, Secret::new(&cluster.secret)?, manner).map_err(|error| {
            // The system says it more plainly than `zenoh`, which adds places in its own source.
            let refusal = TcpListener::bind(&cluster.primary).err().map(|it| it.to_string());
            let cause = refusal.unwrap_or_else(|| error.to_string());
            Error::Listen { address: cluster.primary.clone(), cause }
        })
    }

    fn listen(rig: &Rig, cluster: &Cluster, secret: Secret, manner: Manner) -> zenoh::Result<Self> {
        // `zenoh` takes passwords only from a file. It is this user's alone, and gone once it is read.
        let mut passwords = tempfile::NamedTempFile::new()?;
        writeln!(passwords, "{USER}:{}", secret.password)?;
        let auth = json!({ "dictionary_file": passwords.path().to_string_lossy() });
        let session = super::open("peer", &endpoint(&cluster.primary), &[], auth)?;
        drop(passwords);

        let ((sender, reports), peers) = (mpsc::channel(), Arc::default());
        let door = Door {
            session: session.clone(),
            secret,
            introduction: Introduction::new(rig, manner),
            peers: Arc::clone(&peers),
            reports: sender.clone(),
        };
        let packets = session.declare_subscriber("skein/up/*");
        packets.callback(move |sample| door.take(&sample)).background().wait()?;
        let farewells = move |sample: Sample| {
            let gone = link_of(&sample).filter(|_| sample.kind() == SampleKind::Delete);
            gone.into_iter().for_each(|link| drop(sender.send(Report::Gone(link))));
        };
        let tokens = session.liveliness().declare_subscriber("skein/node/*");
        tokens.callback(farewells).background().wait()?;
        Ok(Self {
            roster: Roster::default(),
            reports,
            peers,
            rig: rig.clone(),
            wait: cluster.wait,
            patience: None,
            deadline: Instant::now(),
            refusal: None,
            _token: session.liveliness().declare_token(PRIMARY_TOKEN).wait()?,
            session,
        })
    }

    /// Waits briefly until every remote screen has its node, unless it `is_called_off`, and has the first
    /// frame wait for them all.
    pub fn gather(&mut self, is_called_off: impl Fn() -> bool) {
        let patience = *self.patience.insert(self.wait.max(AT_THE_START));
        tracing::info!("waiting up to {:.0} s for the nodes", patience.as_secs_f64());
        let is_done = |it: &Self| it.roster.vacant(&it.rig).is_empty() || is_called_off();
        let deadline = Instant::now() + patience;
        self.listen_until(deadline, is_done);
        if is_called_off() && Instant::now() < deadline {
            return tracing::debug!("the wait for the nodes is called off");
        }
        for title in self.roster.vacant(&self.rig).iter().map(|seat| seat.title(&self.rig)) {
            tracing::warn!("no node draws the screen {title} yet: start `skein node` for it");
        }
    }

    /// Takes in what the nodes have said, without waiting, and says whether one wants a fresh frame.
    pub fn poll(&mut self) -> bool {
        while let Ok(report) = self.reports.try_recv() {
            self.take(report);
        }
        self.drop_the_silent();
        self.roster.take_wish()
    }

    /// Has the nodes draw a frame.
    pub fn send(&mut self, update: Update<'_>) {
        let orders = self.roster.send(update, self.patience.is_some());
        self.deadline = Instant::now() + self.patience.take().unwrap_or(self.wait);
        self.post(orders);
    }

    /// Waits until the nodes have drawn the frame, or their time is up, and has them show it.
    pub fn show(&mut self) {
        self.listen_until(self.deadline, |it| !it.roster.is_waiting());
        let orders = self.roster.show();
        self.post(orders);
    }

    /// Before the end: waits for the nodes that are behind, and says whether they need one more frame.
    pub fn linger(&mut self) -> bool {
        self.listen_until(Instant::now() + AT_THE_END, |it| it.roster.behind().next().is_none());
        self.patience = Some(AT_THE_END);
        !self.roster.is_in_step()
    }

    /// Who is there.
    pub fn roster(&self) -> &Roster {
        &self.roster
    }

    /// What the operator should know, a line each.
    pub fn notices(&self) -> Vec<String> {
        let title = |seat: Seat| seat.title(&self.rig);
        let vacant = self.roster.vacant(&self.rig).into_iter().map(title);
        let behind = self.roster.behind().map(title);
        let refusal = self.refusal.iter().filter(|(_, when)| when.elapsed() < REFUSAL_STAYS);
        (vacant.map(|title| format!("No node draws the screen {title}")))
            .chain(behind.map(|title| format!("The node for the screen {title} is behind")))
            .chain(refusal.map(|(text, _)| text.clone()))
            .collect()
    }

    fn post(&self, orders: Vec<(Link, Order)>) {
        let peers = lock(&self.peers);
        for (link, order) in orders {
            // A link that has closed is noticed by its silence.
            let _closed = peers.get(&link).map(|peer| peer.orders.send(order));
        }
    }

    fn listen_until(&mut self, deadline: Instant, is_done: impl Fn(&Self) -> bool) {
        while !is_done(self) {
            let left = deadline.saturating_duration_since(Instant::now());
            match self.reports.recv_timeout(left.min(HEARTBEAT)) {
                Ok(report) => self.take(report),
                Err(_) if left.is_zero() => return,
                Err(_) => self.drop_the_silent(),
            }
        }
    }

    fn take(&mut self, report: Report) {
        match report {
            Report::Introduced(link, Ok(seat)) => {
                let title = seat.title(&self.rig);
                tracing::info!("a node has joined for the screen {title}");
                if self.roster.has(seat) {
                    tracing::warn!("two nodes draw the screen {title}: check --screen and --eye");
                }
                self.roster.join(link, seat);
            }
            Report::Introduced(_, Err(error)) => {
                let text = format!("A node is refused: {error}");
                if self.refusal.as_ref().is_none_or(|(last, _)| *last != text) {
                    tracing::warn!("a node is refused: {error}");
                }
                self.refusal = Some((text, Instant::now()));
            }
            Report::Ready(link, ready) => self.roster.ready(link, ready),
            Report::Gone(link) => self.let_go(link, "has gone"),
        }
    }

    fn drop_the_silent(&mut self) {
        let is_silent =
            |(&link, peer): (&Link, &Peer)| (peer.heard.elapsed() > SILENCE).then_some(link);
        let silent: Vec<_> = lock(&self.peers).iter().filter_map(is_silent).collect();
        silent.into_iter().for_each(|link| self.let_go(link, "is silent"));
    }

    fn let_go(&mut self, link: Link, what: &str) {
        lock(&self.peers).remove(&link);
        if let Some(seat) = self.roster.leave(link) {
            let title = seat.title(&self.rig);
            tracing::warn!("the node for the screen {title} {what}; the wall goes on without it");
        }
    }
}

/// Says goodbye, and gives that a moment to arrive.
impl Drop for Primary {
    fn drop(&mut self) {
        let mut told: Vec<Link> = lock(&self.peers).keys().copied().collect();
        self.post(told.iter().map(|&link| (link, Order::GOODBYE)).collect());
        let deadline = Instant::now() + SILENCE;
        while !told.is_empty()
            && let Ok(report) =
                self.reports.recv_timeout(deadline.saturating_duration_since(Instant::now()))
        {
            told.retain(|&link| !matches!(report, Report::Gone(gone) if gone == link));
        }
        lock(&self.peers).clear();
        let _unclean = self.session.close().wait();
    }
}

impl Door {
    fn take(&self, sample: &Sample) {
        let Some(link) = link_of(sample) else { return };
        let (packet, mut peers) = (sample.payload().to_bytes(), lock(&self.peers));
        let Some(peer) = peers.get_mut(&link) else {
            return peers.extend(self.answer(link, &packet).map(|peer| (link, peer)));
        };
        let report = match peer.opener.open(&packet) {
            Ok(None) => None,
            Ok(Some(message)) if message.is_empty() => None,
            Ok(Some(message)) if !std::mem::replace(&mut peer.is_introduced, true) => {
                Some(Report::Introduced(link, self.introduction.meet(&message)))
            }
            Ok(Some(message)) => {
                Some(Ready::read(&message).map_or(Report::Gone(link), |it| Report::Ready(link, it)))
            }
            Err(_) => Some(Report::Gone(link)),
        };
        peer.heard = Instant::now();
        report.into_iter().for_each(|report| drop(self.reports.send(report)));
    }

    fn answer(&self, link: Link, packet: &[u8]) -> Option<Peer> {
        let (keys, reply) = self.secret.answer(packet).ok()?;
        let key = format!("skein/down/{link}").try_into().ok()?;
        let (outlet, mut encoder) =
            (Outlet { session: self.session.clone(), key }, Encoder::default());
        let encode = move |order, out: &mut dyn Write| encoder.write(order, out);
        let (orders, opener) = outlet.start(keys, Some(reply), self.introduction.bytes(), encode);
        Some(Peer { orders, opener, heard: Instant::now(), is_introduced: false })
    }
}

fn link_of(sample: &Sample) -> Option<Link> {
    sample.key_expr().as_str().rsplit('/').next()?.parse().ok()
}
