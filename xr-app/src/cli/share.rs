//! `skein share`: a drawing's web page, served over HTTPS.

use std::io::{self, Write};
use std::net::SocketAddr;
use std::path::PathBuf;

use anyhow::Context;
use skein_page::{Page, Server};

use super::input::InputArgs;
use super::page::{self, PageArgs};
use super::showing::ShowingArgs;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The graph to read, or - for standard input. One without positions is laid out first
    #[arg(value_name = "FILE")]
    file: PathBuf,
    /// Where to listen. 0.0.0.0:8443 lets the rest of your network in, and port 0 is any that is free
    #[arg(long, value_name = "ADDRESS:PORT", default_value = "127.0.0.1:0")]
    listen: SocketAddr,
    #[command(flatten)]
    page: PageArgs,
    #[command(flatten)]
    showing: ShowingArgs,
    #[command(flatten)]
    input: InputArgs,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let mut document = args.input.load(&args.file)?;
    args.showing.prepare(&mut document, &args.file)?;
    let Page { html, contents } = Page::of(&document, &args.page.options(&args.file))?;
    drop(document);
    let server = Server::bind(args.listen, html)
        .with_context(|| format!("cannot listen at {}", args.listen))?;

    page::report(&contents);
    tracing::info!(
        "A browser will warn that nobody has signed the certificate. Its SHA-256 is {}",
        server.fingerprint()
    );
    tracing::info!(
        "{} Ctrl-C stops it.",
        match args.listen.ip().is_loopback() {
            true => "Only this computer can open it; `--listen 0.0.0.0:8443` lets a headset in.",
            false => "Anyone who has the address can open it.",
        }
    );
    for url in server.urls() {
        writeln!(io::stdout(), "{url}")?;
    }
    server.run()
}
