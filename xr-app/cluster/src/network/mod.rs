//! The protocol over `zenoh`. The primary listens on the rig's address, nodes connect to it, and
//! nothing else is sought or offered.
//!
//! A link has the keys `skein/up/LINK` and `skein/down/LINK`. Each side has a thread that writes to it,
//! and a liveliness token, whose loss tells the other at once that its process has gone.

mod node;
mod primary;
#[cfg(test)]
mod tests;

use std::io::{self, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use serde_json::{Value, json};
use zenoh::key_expr::KeyExpr;
use zenoh::qos::CongestionControl;
use zenoh::{Config, Session, Wait};

pub use self::node::{NodeClient, NodeEvent};
pub use self::primary::Primary;
use crate::seal::{Opener, SessionKeys};

/// A side that has nothing to say sends an empty message this often.
const HEARTBEAT: Duration = Duration::from_millis(500);
/// A link on which nothing arrives for this long is given up.
const LINK_TIMEOUT: Duration = Duration::from_secs(4);
const USER: &str = "skein";
const PRIMARY_TOKEN: &str = "skein/primary";

/// Opens a session that listens on these endpoints or connects to those, and has no other way in or out.
fn open(mode: &str, listen: &[String], connect: &[String], auth: Value) -> zenoh::Result<Session> {
    let timeout_ms = LINK_TIMEOUT.as_millis() as u64;
    let config = json!({
        "mode": mode,
        "listen": { "endpoints": listen },
        "connect": { "endpoints": connect },
        "scouting": { "multicast": { "enabled": false }, "gossip": { "enabled": false }, "delay": 0 },
        "adminspace": { "enabled": false },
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

    /// Starts the link's writing thread, which ends when the sender is dropped. It sends a `handshake`
    /// packet as it is, then the `hello`, and then each message as `encode` writes it.
    fn start<M: Send + 'static>(
        self,
        keys: SessionKeys,
        mut handshake: Option<Vec<u8>>,
        hello: Vec<u8>,
        mut encode: impl FnMut(M, &mut dyn Write) -> io::Result<()> + Send + 'static,
    ) -> (Sender<M>, Opener) {
        let (sender, messages) = mpsc::channel();
        let (mut sealer, opener) = keys.split(move |packet| {
            if let Some(handshake) = handshake.take() {
                self.put(handshake)?;
            }
            self.put(packet)
        });
        let mut write = move |messages: Receiver<M>| -> io::Result<()> {
            sealer.write_all(&hello)?;
            loop {
                sealer.flush()?;
                match messages.recv_timeout(HEARTBEAT) {
                    Ok(message) => encode(message, &mut sealer)?,
                    Err(RecvTimeoutError::Timeout) => {}
                    Err(RecvTimeoutError::Disconnected) => return Ok(()),
                }
            }
        };
        thread::spawn(move || {
            write(messages).unwrap_or_else(|error| tracing::debug!("a link is closed: {error}"));
        });
        (sender, opener)
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
