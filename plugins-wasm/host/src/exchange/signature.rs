//! Authors' keys and signatures, in minisign's formats.
//!
//! A signature names its key only by a number, so Skein puts the whole public key in the signature's
//! trusted comment. The first install of a plug-in takes that key on trust, and updates must match it.

use std::fs::{self, File};
use std::io::{self, Cursor, Write};
use std::path::{Path, PathBuf};

use minisign::{KeyAlgorithm, KeyPair, PublicKey, SecretKeyBox, SignatureBox};

use crate::bounded::read_up_to;
use crate::error::Error;
use crate::package::Plugin;
use crate::text;

pub const EXTENSION: &str = ".minisig";
pub const MAX_BYTES: u64 = 1 << 16;
const KEY_PREFIX: &str = "key:";

fn beside(file: &Path) -> PathBuf {
    file.with_added_extension(&EXTENSION[1..])
}

/// The signature that lies beside a plug-in's file, if one does.
pub fn of_file(file: &Path) -> Result<Option<Vec<u8>>, Error> {
    let path = beside(file);
    unless_absent(File::open(&path).and_then(|it| read_up_to(it, MAX_BYTES)))
        .map_err(Error::at(&path))
}

pub fn unless_absent(read: io::Result<Vec<u8>>) -> io::Result<Option<Vec<u8>>> {
    read.map(Some).or_else(|error| {
        if error.kind() == io::ErrorKind::NotFound { Ok(None) } else { Err(error) }
    })
}

/// The key that has signed these bytes. It must be the `required` one. Without that it is the one
/// that the signature holds, or else the `likely` one.
pub fn verify(
    bytes: &[u8],
    signature: &[u8],
    required: Option<&str>,
    likely: Option<&str>,
) -> Result<String, String> {
    let explain =
        |what: &'static str| move |cause: minisign::PError| text::line(&format!("{what}: {cause}"));
    let signature = String::from_utf8_lossy(signature);
    let signature = SignatureBox::from_string(signature.trim_start_matches('\u{feff}'))
        .map_err(explain("its signature is damaged"))?;
    let comment = signature.trusted_comment().unwrap_or_default();
    let held = comment.split_whitespace().find_map(|word| word.strip_prefix(KEY_PREFIX));
    let key = required
        .or(held)
        .or(likely)
        .ok_or("its signature does not hold its author's public key; give that with --key")?;
    let key = PublicKey::from_base64(key.trim())
        .map_err(explain("the key is not the 56 characters of a minisign public key"))?;
    let checked = minisign::verify(&key, &signature, Cursor::new(bytes), true, false, false);
    checked.map(|()| key.to_base64()).map_err(|_| {
        format!("its signature does not fit the key {}: the file has changed since it was signed, or someone else signed it", key.to_base64())
    })
}

/// Makes a secret key where there is none, with its public key beside it, and gives the public key.
/// With `asks_password`, it asks at the terminal for a password that guards the key.
pub fn new_key(path: &Path, asks_password: bool) -> Result<String, Error> {
    let public = path.with_extension("pub");
    if let Some(taken) = [path, &public].into_iter().find(|it| it.exists()) {
        return Err(Error::file(taken, "it is there already, and what it has signed needs it"));
    }
    let make = || -> anyhow::Result<String> {
        let KeyPair { pk, sk } = if asks_password {
            KeyPair::generate_encrypted_keypair(KeyAlgorithm::Ed25519, None)?
        } else {
            KeyPair::generate_unencrypted_keypair(KeyAlgorithm::Ed25519)?
        };
        let folder = std::path::absolute(path)?.with_file_name("");
        fs::create_dir_all(&folder)?;
        // Only its owner can read a temporary file.
        let mut secret = tempfile::NamedTempFile::new_in(folder)?;
        secret.write_all(&sk.to_box(Some("minisign secret key"))?.to_bytes())?;
        secret.as_file().sync_all()?;
        secret.persist_noclobber(path)?;
        fs::write(&public, pk.to_box()?.to_bytes())?;
        Ok(pk.to_base64())
    };
    make().map_err(|cause| Error::file(path, cause))
}

/// Signs a plug-in's file with the secret key in a file, and asks at the terminal for its password
/// if it has one. Gives the signature's path and the public key.
pub fn sign(file: &Path, secret_key: &Path) -> Result<(PathBuf, String), Error> {
    let (plugin, path) = (Plugin::read_built(file)?, beside(file));
    let make = || -> anyhow::Result<_> {
        let stored = SecretKeyBox::from_string(&fs::read_to_string(secret_key)?)?;
        let secret = stored
            .clone()
            .into_unencrypted_secret_key()
            .or_else(|_| stored.into_secret_key(None))?;
        let public = PublicKey::from_secret_key(&secret)?;
        let comment =
            format!("{KEY_PREFIX}{} plugin:{}", public.to_base64(), plugin.manifest().name);
        Ok((minisign::sign(Some(&public), &secret, &*plugin.bytes, Some(&comment), None)?, public))
    };
    let (signature, public) = make().map_err(|cause| Error::file(secret_key, cause))?;
    fs::write(&path, signature.to_bytes()).map_err(Error::at(&path))?;
    Ok((path, public.to_base64()))
}
