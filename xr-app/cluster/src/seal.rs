//! Proving the rig's secret, and encrypting all that follows: the Noise protocol's `NNpsk0`.
//!
//! The node sends the first packet and the primary the second. That one proves the primary. The first
//! could be a replay, so a node is proved only by its first sealed packet.

use std::io::{self, Write};
use std::sync::Arc;

use argon2::{Algorithm, Argon2, Params, Version};
use snow::{Builder, HandshakeState, StatelessTransportState};

use crate::error::{MIN_SECRET_LENGTH, require};
use crate::{Error, Result};

const PATTERN: &str = "Noise_NNpsk0_25519_ChaChaPoly_SHA256";
const TAG: usize = 16;
const HANDSHAKE: usize = 32 + TAG;
/// The most of a message that one packet holds. With its flag and its tag it fits one of `zenoh`'s batches.
const MAX_PAYLOAD: usize = 60_000;
const MAX_MESSAGE_BYTES: usize = (2 << 30) - 1;
/// Argon2id's kibibytes, passes and lanes. Spelt out, as all machines must derive one key whatever
/// the library's defaults become.
const HASH_COST: (u32, u32, u32) = (64 << 10, 3, 1);
/// Fixed, since the key is needed before the first packet.
const SALT: &[u8] = b"skein cluster secret";
/// Text that a manual has shown in or beside a `secret`, and that anyone can therefore try.
const PUBLISHED: [&str; 2] = ["change me", "openssl rand"];

/// The rig's secret, in the two forms that are used.
#[derive(Clone)]
pub struct Secret {
    key: [u8; 32],
    /// For `zenoh`, which then turns strangers away before they can send anything.
    pub password: String,
}

/// A node's half of the handshake, while it waits for the primary's.
pub struct Handshake(HandshakeState);

/// Cuts messages into packets and encrypts them. A message is written to it, and ended by
/// [`flush`](Write::flush).
pub struct Sealer<F> {
    keys: SessionKeys,
    piece: Vec<u8>,
    send: F,
}

/// Decrypts packets, and joins them. It takes none that is altered, repeated or out of turn.
pub struct Opener {
    keys: SessionKeys,
    message: Vec<u8>,
}

/// The keys that a handshake has agreed on.
#[derive(Clone)]
pub struct SessionKeys {
    state: Arc<StatelessTransportState>,
    count: u64,
}

impl Secret {
    /// Derives both forms from the rig's `secret` with a password hash, which makes each guess slow.
    /// It refuses a secret that few guesses would find.
    pub fn new(secret: &str) -> Result<Self> {
        let plain = secret.trim().to_lowercase();
        let is_published = PUBLISHED.iter().any(|example| plain.contains(example));
        if is_published || secret.trim().chars().count() < MIN_SECRET_LENGTH {
            return Err(Error::WeakSecret);
        }
        let ((memory, passes, lanes), mut derived) = (HASH_COST, [[0; 32]; 2]);
        Params::new(memory, passes, lanes, None)
            .map(|cost| Argon2::new(Algorithm::Argon2id, Version::V0x13, cost))
            .and_then(|it| {
                it.hash_password_into(secret.as_bytes(), SALT, derived.as_flattened_mut())
            })
            .map_err(Error::malformed)?;
        let [key, password] = derived;
        Ok(Self { key, password: password.map(|byte| format!("{byte:02x}")).concat() })
    }

    /// Starts a handshake, and gives its first packet.
    pub fn start_handshake(&self) -> Result<(Handshake, Vec<u8>)> {
        let mut state = self.builder()?.build_initiator()?;
        let packet = write_handshake(&mut state)?;
        Ok((Handshake(state), packet))
    }

    /// Takes a handshake's first packet, and gives its second.
    pub fn answer(&self, packet: &[u8]) -> Result<(SessionKeys, Vec<u8>)> {
        let mut state = self.builder()?.build_responder()?;
        state.read_message(packet, &mut [])?;
        let packet = write_handshake(&mut state)?;
        Ok((SessionKeys::of(state)?, packet))
    }

    fn builder(&self) -> Result<Builder<'_>> {
        Ok(Builder::new(PATTERN.parse()?).psk(0, &self.key)?)
    }
}

fn write_handshake(state: &mut HandshakeState) -> Result<Vec<u8>> {
    let mut packet = vec![0; HANDSHAKE];
    state.write_message(&[], &mut packet)?;
    Ok(packet)
}

impl From<snow::Error> for Error {
    fn from(error: snow::Error) -> Self {
        if error == snow::Error::Decrypt { Self::Secret } else { Self::malformed(error) }
    }
}

impl Handshake {
    /// Takes the handshake's second packet.
    pub fn finish(mut self, packet: &[u8]) -> Result<SessionKeys> {
        self.0.read_message(packet, &mut [])?;
        SessionKeys::of(self.0)
    }
}

impl SessionKeys {
    fn of(state: HandshakeState) -> Result<Self> {
        Ok(Self { state: Arc::new(state.into_stateless_transport_mode()?), count: 0 })
    }

    /// Splits the session into its two directions. Each packet is given to `send`.
    pub fn split<F: FnMut(Vec<u8>) -> io::Result<()>>(self, send: F) -> (Sealer<F>, Opener) {
        let opener = Opener { keys: self.clone(), message: Vec::new() };
        (Sealer { keys: self, piece: Vec::new(), send }, opener)
    }

    fn next_nonce(&mut self) -> u64 {
        self.count += 1;
        self.count - 1
    }
}

impl<F: FnMut(Vec<u8>) -> io::Result<()>> Sealer<F> {
    fn seal(&mut self, is_last: bool) -> io::Result<()> {
        self.piece.push(is_last.into());
        let (mut packet, nonce) = (vec![0; self.piece.len() + TAG], self.keys.next_nonce());
        self.keys
            .state
            .write_message(nonce, &self.piece, &mut packet)
            .map_err(|error| io::Error::other(error.to_string()))?;
        self.piece.clear();
        (self.send)(packet)
    }
}

impl<F: FnMut(Vec<u8>) -> io::Result<()>> Write for Sealer<F> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.piece.len() == MAX_PAYLOAD {
            self.seal(false)?;
        }
        let taken = bytes.len().min(MAX_PAYLOAD - self.piece.len());
        self.piece.extend_from_slice(&bytes[..taken]);
        Ok(taken)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.seal(true)
    }
}

impl Opener {
    /// How many bytes it has of a message that is not whole yet.
    pub fn held_bytes(&self) -> usize {
        self.message.len()
    }

    /// Takes a packet, and gives the message if that was its last. After an error it is of no more use.
    pub fn open(&mut self, packet: &[u8]) -> Result<Option<Vec<u8>>> {
        let start = self.message.len();
        require(packet.len() > TAG && start + packet.len() <= MAX_MESSAGE_BYTES, "its length")?;
        self.message.resize(start + packet.len() - TAG, 0);
        let nonce = self.keys.next_nonce();
        let opened = self.keys.state.read_message(nonce, packet, &mut self.message[start..]);
        require(opened.is_ok(), "a packet was lost or altered")?;
        Ok((self.message.pop() == Some(1)).then(|| std::mem::take(&mut self.message)))
    }
}

#[cfg(test)]
mod tests {
    use std::sync::LazyLock;

    use super::*;

    static SECRETS: LazyLock<[Secret; 2]> = LazyLock::new(|| {
        ["the secret that is shared", "a guess at that secret"].map(|it| Secret::new(it).unwrap())
    });

    #[test]
    fn a_short_or_published_secret_is_refused() {
        for weak in [
            "a",
            "change me",
            "fifteen letters",
            "ääääääääääääääa",
            "a               ",
            "Change me, change me",
            "$(openssl rand -hex 16)",
        ] {
            assert_eq!(Secret::new(weak).err(), Some(Error::WeakSecret), "{weak}");
        }
    }

    /// The expected value is that of `argon2-cffi`, which wraps the reference implementation.
    #[test]
    fn the_keys_come_from_argon2id() {
        assert_eq!(
            Secret::new("0123456789abcdef").unwrap().password,
            "2213def28b464c60799b57cfbea0e69b62565e3b608af612dd3e95e8a38a9663"
        );
    }

    /// The packets that a node makes of these messages, and the primary's end.
    fn sealed(messages: &[Vec<u8>]) -> (Vec<Vec<u8>>, Opener) {
        let secret = &SECRETS[0];
        let (start_handshake, first) = secret.start_handshake().unwrap();
        let (primary, second) = secret.answer(&first).unwrap();
        let mut packets = Vec::new();
        let (mut sealer, _) = start_handshake.finish(&second).unwrap().split(|packet| {
            packets.push(packet);
            Ok(())
        });
        for message in messages {
            sealer.write_all(message).and_then(|()| sealer.flush()).unwrap();
        }
        (packets, primary.split(|_| Ok(())).1)
    }

    #[test]
    fn messages_of_any_length_arrive_whole_and_cannot_be_read_on_the_way() {
        let messages = [0, 1, MAX_PAYLOAD - 1, MAX_PAYLOAD, MAX_PAYLOAD + 1, 3 * MAX_PAYLOAD]
            .map(|size| vec![b'x'; size]);
        let (packets, mut opener) = sealed(&messages);
        assert!(!packets.concat().windows(8).any(|run| run == b"xxxxxxxx"));
        let opened = packets.iter().filter_map(|packet| opener.open(packet).unwrap());
        assert!(opened.eq(messages));
    }

    #[test]
    fn neither_side_gets_past_the_handshake_without_the_secret() {
        let [ours, theirs] = &*SECRETS;
        assert_eq!(ours.answer(&theirs.start_handshake().unwrap().1).err(), Some(Error::Secret));
        let (_, impostors) = theirs.answer(&theirs.start_handshake().unwrap().1).unwrap();
        assert_eq!(ours.start_handshake().unwrap().0.finish(&impostors).err(), Some(Error::Secret));
    }

    #[test]
    fn a_packet_that_is_altered_repeated_skipped_or_from_another_link_is_refused() {
        let messages = [b"one".to_vec(), b"two".to_vec()];
        let (elsewhere, _) = sealed(&messages);
        for fault in 0..4 {
            let (mut packets, mut opener) = sealed(&messages);
            match fault {
                0 => packets[1][0] ^= 1,
                1 => packets[1] = packets[0].clone(),
                2 => drop(packets.remove(0)),
                _ => packets = elsewhere.clone(),
            }
            assert!(packets.iter().any(|packet| opener.open(packet).is_err()), "fault {fault}");
        }
    }
}
