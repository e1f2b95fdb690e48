//! Sealed links over `zenoh`. One side listens on an address, others call it, and nothing else is
//! sought or offered.
//!
//! A link has the keys `skein/up/LINK` and `skein/down/@LINK`. No wildcard matches the second, and the
//! first is never passed on, so callers learn nothing of each other. Each side has a thread that writes,
//! and a liveliness token, whose loss tells the other at once that its process has gone.

mod caller;
mod listener;
mod node;
mod primary;
mod sharing;
#[cfg(test)]
mod tests;

use std::io::{self, Write};
use std::sync::mpsc::RecvTimeoutError;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use serde_json::{Value, json};
use skein_share::{Link, LinkId};
use zenoh::key_expr::KeyExpr;
use zenoh::qos::CongestionControl;
use zenoh::{Config, Session, Wait};

pub use self::node::{NodeClient, NodeEvent};
pub use self::primary::Primary;
pub use self::sharing::SealedNetwork;
use crate::seal::{Opener, SessionKeys};

/// A side that has nothing to say sends an empty message this often.
const HEARTBEAT: Duration = Duration::from_millis(500);
/// A link on which nothing arrives for this long is given up.
const LINK_TIMEOUT: Duration = Duration::from_secs(4);
const USER: &str = "skein";
const LISTENER_TOKEN: &str = "skein/primary";

/// Writes one link's messages.
type Encoder<M> = Box<dyn FnMut(M, &mut dyn Write) -> io::Result<()> + Send>;

/// Opens a session that listens on these endpoints or connects to those, and has no other way in or out.
fn open(mode: &str, listen: &[String], connect: &[String], auth: Value) -> zenoh::Result<Session> {
    let timeout_ms = LINK_TIMEOUT.as_millis() as u64;
    let config = json!({
        "mode": mode,
        "listen": { "endpoints": listen },
        "connect": { "endpoints": connect },
        "scouting": { "multicast": { "enabled": false }, "gossip": { "enabled": false }, "delay": 0 },
        "adminspace": { "enabled": false },
        "access_control": {
            "enabled": true,
            "default_permission": "allow",
            "rules": [{
                "id": "private",
                "permission": "deny",
                "flows": [if listen.is_empty() { "ingress" } else { "egress" }],
                "messages": ["put", "liveliness_token"],
                "key_exprs": ["skein/up/**", "skein/node/**"],
            }],
            "subjects": [{ "id": "all" }],
            "policies": [{ "rules": ["private"], "subjects": ["all"] }],
        },
        "transport": {
            "auth": { "usrpwd": auth },
            "unicast": { "open_timeout": timeout_ms, "accept_timeout": timeout_ms },
            "link": { "rx": { "max_message_size": 1 << 17 } },
        },
    });
    zenoh::open(Config::from_json5(&config.to_string())?).wait()
}

fn endpoint(address: &str) -> [String; 1] {
    [format!("tcp/{address}")]
}

fn down_key(link: LinkId) -> String {
    format!("skein/down/@{link}")
}

/// Where one side's packets go.
struct Publisher {
    session: Session,
    key: KeyExpr<'static>,
}

impl Publisher {
    fn put(&self, packet: Vec<u8>) -> io::Result<()> {
        let put = self.session.put(&self.key, packet).express(true);
        put.congestion_control(CongestionControl::Block).wait().map_err(io::Error::other)
    }

    /// Starts the link's writing thread, which calls `on_end` once the link is dropped or has failed. It
    /// sends a `handshake` packet as it is, then the `hello`, and then each message as `encode` writes it.
    fn start<M: Send + 'static>(
        self,
        keys: SessionKeys,
        (mut handshake, hello): (Option<Vec<u8>>, Vec<u8>),
        mut encode: Encoder<M>,
        on_end: impl FnOnce() + Send + 'static,
    ) -> (Link<M>, Opener) {
        let (link, outbox) = Link::new();
        let (mut sealer, opener) = keys.split(move |packet| {
            if let Some(handshake) = handshake.take() {
                self.put(handshake)?;
            }
            self.put(packet)
        });
        let mut write = move || -> io::Result<()> {
            sealer.write_all(&hello).and_then(|()| sealer.flush())?;
            loop {
                let write = |message| encode(message, &mut sealer).and_then(|()| sealer.flush());
                match outbox.write_next(HEARTBEAT, write) {
                    Ok(outcome) => outcome?,
                    Err(RecvTimeoutError::Timeout) => sealer.flush()?,
                    Err(RecvTimeoutError::Disconnected) => return Ok(()),
                }
            }
        };
        thread::spawn(move || {
            write().unwrap_or_else(|error| tracing::debug!("a link is closed: {error}"));
            on_end();
        });
        (link, opener)
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
