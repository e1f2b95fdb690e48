//! `skein plugins index`, `search`, `install` and `update`.

use std::io::{self, Write};

use anyhow::ensure;
use skein_plugins::{Candidate, Error, Expected, IndexEntry, Listing, Permission, PluginHost};

use crate::cli::consent::{ask_consent, can_ask, confirm, describe};

#[derive(Debug, clap::Subcommand)]
pub enum IndexCommand {
    /// Look for plug-ins there from now on
    Add {
        /// A folder, a URL, or a git repository that ends in .git or begins with git+
        address: String,
    },
    /// Look there no more. The plug-ins that came from it stay
    Remove {
        /// As `list` prints it
        address: String,
    },
    /// Print each address
    List,
}

#[derive(Debug, clap::Args)]
pub struct SearchArgs {
    /// Words of its name, kind, summary or authors. They are not sent anywhere
    words: Vec<String>,
    /// Print an array of objects
    #[arg(long)]
    json: bool,
}

#[derive(Debug, clap::Args)]
pub struct InstallArgs {
    /// A .wasm file, a URL, or NAME or NAME@VERSION in an index
    source: String,
    /// Consent, for good, to all the changes that this file declares
    #[arg(long)]
    allow: bool,
    /// Install it only if its SHA-256 is this
    #[arg(long, value_name = "HEX")]
    sha256: Option<String>,
    /// Install it only if it is signed with this public key
    #[arg(long, value_name = "BASE64")]
    key: Option<String>,
    /// Look for the name in this index alone
    #[arg(long, value_name = "ADDRESS")]
    index: Option<String>,
    /// Replace an unsigned plug-in of the same name that came from elsewhere
    #[arg(long)]
    force: bool,
}

#[derive(Debug, clap::Args)]
pub struct UpdateArgs {
    /// The plug-ins [default: all that came from your indexes]
    names: Vec<String>,
    /// Consent, for good, to the further changes that they declare
    #[arg(long, requires = "names")]
    allow: bool,
}

pub fn index(host: &PluginHost, command: IndexCommand) -> anyhow::Result<()> {
    match command {
        IndexCommand::Add { address } => tracing::info!("Added {}", host.add_index(&address)?),
        IndexCommand::Remove { address } => host.remove_index(&address)?,
        IndexCommand::List => {
            host.indexes()?.iter().try_for_each(|it| writeln!(io::stdout(), "{it}"))?
        }
    }
    Ok(())
}

pub fn search(host: &PluginHost, args: &SearchArgs) -> anyhow::Result<()> {
    let ((mut listings, faults), mut out) = (host.listings()?, io::stdout());
    listings.retain(|listing| listing.matches(&args.words.join(" ")));
    if args.json {
        writeln!(out, "{:#}", serde_json::to_value(&listings)?)?;
    } else if listings.is_empty() && faults.is_empty() {
        tracing::info!("No plug-in in your indexes has those words");
    }
    let title = |listing: &Listing| format!("{}@{}", listing.entry.name, listing.entry.version);
    let width = listings.iter().map(|it| title(it).len()).max().unwrap_or_default();
    for listing in listings.iter().filter(|_| !args.json) {
        let IndexEntry { kind, summary, authors, .. } = &listing.entry;
        let mark = listing
            .installed
            .as_ref()
            .map(|it| format!("({it} is installed) "))
            .unwrap_or_default();
        let by =
            if authors.is_empty() { String::new() } else { format!(" By {}", authors.join(", ")) };
        writeln!(out, "{:width$}  {kind:9}  {mark}{summary}{by}", title(listing))?;
    }
    all_or_the_last(faults.into_iter().map(Into::into).collect())
}

pub fn install(host: &PluginHost, args: InstallArgs) -> anyhow::Result<()> {
    let InstallArgs { source, allow, sha256, key, index, force } = args;
    let candidate = host.obtain(&source, &Expected { sha256, key, index })?;
    keep(host, &candidate, Permission { changes: allow, replacing: force })
}

pub fn update(host: &PluginHost, args: &UpdateArgs) -> anyhow::Result<()> {
    let (mut listings, faults) = host.listings()?;
    let mut faults: Vec<anyhow::Error> = faults.into_iter().map(Into::into).collect();
    listings.retain(|it| {
        it.installed.is_some() && (args.names.is_empty() || args.names.contains(&it.entry.name))
    });
    for name in &args.names {
        let is_listed = listings.iter().any(|it| it.entry.name == *name);
        ensure!(
            is_listed || !faults.is_empty(),
            "{name:?} is not installed from one of your indexes"
        );
    }
    listings.retain(Listing::is_update);
    if listings.is_empty() && faults.is_empty() {
        tracing::info!("Your indexes have nothing newer");
    }
    let permission = Permission { changes: args.allow, replacing: false };
    faults.extend(listings.iter().filter_map(|it| {
        host.obtain_listed(it).map_err(Into::into).and_then(|it| keep(host, &it, permission)).err()
    }));
    all_or_the_last(faults)
}

/// One fault does not hide another, nor stop the rest of the work.
fn all_or_the_last(mut faults: Vec<anyhow::Error>) -> anyhow::Result<()> {
    let last = faults.pop();
    faults.iter().for_each(|fault| tracing::error!("{fault:#}"));
    last.map_or(Ok(()), Err)
}

/// Shows a plug-in and installs it. A person at a terminal is asked what the flags have left open.
fn keep(
    host: &PluginHost,
    candidate: &Candidate,
    mut permission: Permission,
) -> anyhow::Result<()> {
    let plugin = &candidate.plugin;
    let key = candidate.key().unwrap_or("none; it is not signed");
    writeln!(io::stdout(), "{}Key:     {key}", describe(plugin))?;
    let path = loop {
        match host.install(candidate, permission) {
            Err(Error::Unrelated { name, from })
                if can_ask() && confirm(&format!("Replace the {name} that came from {from}?"))? =>
            {
                permission.replacing = true;
            }
            Err(Error::MoreRights(_)) if can_ask() && ask_consent(plugin)? => {
                permission.changes = true
            }
            outcome => break outcome?,
        }
    };
    if !host.has_consent(plugin)? {
        match can_ask() && ask_consent(plugin)? {
            true => host.consent(plugin)?,
            false => {
                tracing::warn!("it will not run until you consent: install or run it with --allow")
            }
        }
    }
    tracing::info!("Installed {} as {}", plugin.manifest().name, path.display());
    Ok(())
}
