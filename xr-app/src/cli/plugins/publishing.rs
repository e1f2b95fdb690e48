//! `skein plugins sign` and `publish`.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, ensure};

use crate::cli::consent::can_ask;

#[derive(Debug, clap::Args)]
pub struct SignArgs {
    /// The plug-in's file. Its signature goes beside it, as FILE.minisig
    file: PathBuf,
    /// Your secret key [default: ~/.minisign/minisign.key]
    #[arg(long, value_name = "FILE")]
    key: Option<PathBuf>,
    /// Make that key first. At a terminal it asks for a password
    #[arg(long)]
    new_key: bool,
}

#[derive(Debug, clap::Args)]
pub struct PublishArgs {
    /// The plug-in's file, with its signature beside it
    file: PathBuf,
    /// The index's folder, which is made if need be
    #[arg(long, value_name = "FOLDER")]
    index: PathBuf,
    /// Your public key, if you signed with minisign itself
    #[arg(long, value_name = "BASE64")]
    key: Option<String>,
}

pub fn sign(args: SignArgs) -> anyhow::Result<()> {
    let usual = || std::env::home_dir().map(|home| home.join(".minisign").join("minisign.key"));
    let key =
        args.key.or_else(usual).context("there is no home folder; name your key with --key")?;
    if args.new_key {
        ensure!(args.file.is_file(), "{}: there is no such file", args.file.display());
        skein_plugins::new_key(&key, can_ask())?;
        tracing::info!(
            "Made {}. Keep it secret, and keep a copy: every update needs it",
            key.display()
        );
    }
    ensure!(key.exists(), "{}: there is no key; --new-key makes one", key.display());
    let (signature, public) = skein_plugins::sign(&args.file, &key)?;
    tracing::info!("Wrote {}. Your public key is:", signature.display());
    Ok(writeln!(io::stdout(), "{public}")?)
}

pub fn publish(args: &PublishArgs) -> anyhow::Result<()> {
    let entry = skein_plugins::publish(&args.file, &args.index, args.key.as_deref())?;
    tracing::info!("{} has {} {}", args.index.display(), entry.name, entry.version);
    Ok(())
}
