//! The flags by which `skein view` hosts a drawing, or joins one.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Context;
use skein_editor::{Editor, HostRequest, ShareCommand, ViewerId};
use skein_share::{Invitation, Network};

use super::overwrite::{OverwriteArgs, check_replaceable, is_same_file};

const HEADING: &str = "Several people";
/// With no display, nobody can tell a guest to give up, so it does after so many seconds without its host.
const UNWATCHED_PATIENCE: f64 = 30.0;
/// No longer file is read for an invitation.
const MAX_FILE_BYTES: u64 = 4096;

#[derive(Debug, clap::Args)]
#[command(next_help_heading = HEADING)]
pub struct SharingArgs {
    /// Let others into the drawing, and print their invitation
    #[arg(long, value_name = "ADDRESS:PORT")]
    host: Option<String>,
    /// Write the invitation to this file, which only you can read
    #[arg(long, value_name = "OUT", requires = "host")]
    invitation: Option<PathBuf>,
    /// Write the invitation that only lets its holder look to this file
    #[arg(long, value_name = "OUT", requires = "host")]
    look_invitation: Option<PathBuf>,
    /// Join another's drawing, by its invitation or a file that holds that
    #[arg(long, value_name = "INVITATION", conflicts_with_all = ["host", "files", "new", "record", "recover"])]
    join: Option<String>,
    /// What the others call you [default: your user name]
    #[arg(long, value_name = "NAME")]
    name: Option<String>,
}

/// Links to other machines, if this build has them. They wake the calling thread.
pub fn network() -> Option<Arc<dyn Network>> {
    cfg_select! {
        feature = "cluster" => Some(Arc::new(skein_cluster::SealedNetwork::default())),
        _ => None,
    }
}

impl SharingArgs {
    pub fn is_guest(&self) -> bool {
        self.join.is_some()
    }

    pub fn is_shared(&self) -> bool {
        self.is_guest() || self.host.is_some()
    }

    /// Fails for an invitation that is none, or that would replace a file of another kind.
    pub fn check(&self, overwrite: OverwriteArgs, others: &[PathBuf]) -> anyhow::Result<()> {
        for file in self.invitation.iter().chain(&self.look_invitation).filter(|_| !overwrite.force)
        {
            check_replaceable(file, others, "an invitation", |file| read(file).is_ok())?;
        }
        let joined = self.join.as_ref().map(PathBuf::from);
        let mut files = Vec::from_iter(others);
        for file in self.invitation.iter().chain(&self.look_invitation).chain(&joined) {
            let is_taken = files.iter().any(|other| *other == file || is_same_file(other, file));
            anyhow::ensure!(!is_taken, "{}: an invitation needs a file of its own", file.display());
            files.push(file);
        }
        let lacks_port = |address: &&String| {
            address.rsplit_once(':').is_none_or(|it| it.1.parse::<u16>().is_err())
        };
        if let Some(address) = self.host.as_ref().filter(lacks_port) {
            anyhow::bail!("`--host {address}` needs an address and a port, such as 127.0.0.1:7450");
        }
        self.invitation_to_join().map(drop)
    }

    /// Returns once the drawing can be joined, or has come.
    pub fn start(&self, editor: &mut Editor, is_watched: bool) -> anyhow::Result<()> {
        let user = || ["USER", "USERNAME"].into_iter().find_map(|name| std::env::var(name).ok());
        let name = self.name.clone().or_else(user).unwrap_or("Someone".into());
        editor.run(ViewerId::MAIN, ShareCommand::Name(name))?;
        if let Some(invitation) = self.invitation_to_join()? {
            editor.join_now(
                invitation,
                if is_watched { f64::INFINITY } else { UNWATCHED_PATIENCE },
            )?;
        } else if let Some(address) = self.host.clone() {
            let files = [self.invitation.clone(), self.look_invitation.clone()];
            let [edit, look] = editor.host_now(HostRequest { address, files })?;
            if self.invitation.is_none() {
                println!("{edit}");
            }
            if self.invitation.is_none() && self.look_invitation.is_none() {
                tracing::info!("only to look: {look}");
            }
        }
        Ok(())
    }

    fn invitation_to_join(&self) -> anyhow::Result<Option<Invitation>> {
        let parse = |text: &String| match Path::new(text).is_file() {
            true => read(Path::new(text)).with_context(|| text.clone()),
            false if !text.contains(':') => anyhow::bail!(
                "{text}: there is no such file, and an invitation has the form HOST:PORT/KEY"
            ),
            false => text.parse().context("`--join` names neither a file nor an invitation"),
        };
        self.join.as_ref().map(parse).transpose()
    }
}

fn read(file: &Path) -> anyhow::Result<Invitation> {
    anyhow::ensure!(file.metadata()?.len() <= MAX_FILE_BYTES, "it is too long for an invitation");
    Ok(skein_text::decode(&std::fs::read(file)?, None).0.parse()?)
}
