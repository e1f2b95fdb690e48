//! An address and a key, short enough to type with a ray.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// Crockford's digits, among which none is easily taken for another.
const DIGITS: &[u8; 32] = b"0123456789abcdefghjkmnpqrstvwxyz";
/// With five bits each, that is 80 bits.
const KEY_DIGITS: usize = 16;
const LOOK: &str = "look-";

/// What a key lets its holder do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Access {
    /// Edit the drawing, run the host's plug-ins, and gather the others.
    Edit,
    /// See it, and be seen.
    Look,
}

/// The secret part of an invitation. Its `Debug` form does not show it.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Key {
    /// Which of the host's two keys it is.
    pub access: Access,
    digits: [u8; KEY_DIGITS],
}

/// All that a guest needs to join.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Invitation {
    /// A host's name or address, and its port.
    pub address: String,
    /// The key.
    pub key: Key,
}

/// Why a text is no invitation. It never repeats the text, which may be nearly a key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs, reason = "the messages say it")]
pub enum InvitationError {
    #[error("an invitation has the form HOST:PORT/KEY")]
    Form,
    #[error("an invitation's key has {KEY_DIGITS} letters and digits, and this has {0}")]
    Length(usize),
    #[error("an invitation's key has no {0:?}")]
    Digit(char),
}

impl Key {
    /// A new one, from the system's source of secrets.
    pub fn random(access: Access) -> Result<Self, getrandom::Error> {
        let mut bytes = [0; KEY_DIGITS];
        getrandom::fill(&mut bytes).map(|()| Self { access, digits: bytes.map(|byte| byte % 32) })
    }
}

/// What a guest is known by when they come back, and that no other can guess.
pub fn random_token() -> Result<u64, getrandom::Error> {
    getrandom::u64()
}

impl fmt::Display for Key {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digit = |&value: &u8| char::from(DIGITS[usize::from(value % 32)]);
        let groups = Vec::<String>::from_iter(
            self.digits.chunks(4).map(|it| it.iter().map(digit).collect()),
        );
        write!(out, "{}{}", if self.access == Access::Look { LOOK } else { "" }, groups.join("-"))
    }
}

impl fmt::Debug for Key {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Key({:?})", self.access)
    }
}

/// It is read as people type it: in either case, with any spaces or dashes, and with letters for 0 and 1.
impl FromStr for Key {
    type Err = InvitationError;

    fn from_str(text: &str) -> Result<Self, InvitationError> {
        let is_gap = |letter: char| letter.is_whitespace() || "-‐‑–—".contains(letter);
        let text = text.to_lowercase().replace(is_gap, "");
        let (access, text) = match text.strip_prefix(LOOK.trim_end_matches('-')) {
            Some(rest) if text.len() > KEY_DIGITS => (Access::Look, rest),
            _ => (Access::Edit, &*text),
        };
        let value = |letter: char| {
            let value = DIGITS.iter().position(|&digit| char::from(digit) == letter);
            value.map(|it| it as u8).ok_or(InvitationError::Digit(letter))
        };
        let text = text.replace('o', "0").replace(['i', 'l'], "1");
        let digits = text.chars().map(value).collect::<Result<Vec<_>, _>>()?;
        let length = InvitationError::Length(digits.len());
        Ok(Self { access, digits: digits.try_into().map_err(|_| length)? })
    }
}

impl fmt::Display for Invitation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}/{}", self.address, self.key)
    }
}

impl FromStr for Invitation {
    type Err = InvitationError;

    fn from_str(text: &str) -> Result<Self, InvitationError> {
        let text = text.trim_start_matches('\u{feff}').trim();
        let (address, key) = text.split_once('/').ok_or(InvitationError::Form)?;
        let (host, port) = address.trim().rsplit_once(':').ok_or(InvitationError::Form)?;
        // Anything else could give the transport options of a stranger's choice.
        let is_plain = |letter: char| letter.is_ascii_alphanumeric() || ".-_:[]%".contains(letter);
        if host.is_empty() || !host.chars().all(is_plain) || port.parse::<u16>().is_err() {
            return Err(InvitationError::Form);
        }
        Ok(Self { address: address.trim().into(), key: key.parse()? })
    }
}
