//! `skein plugins`: listing, inspecting, installing and writing plug-ins.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::{Subcommand, ValueEnum};
use skein_plugins::{Plugin, PluginHost, PluginOrigin};

use super::consent::{ask_consent, can_ask, describe};
use super::run::LimitArgs;

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Name the bundled and installed plug-ins
    List {
        /// Print an array of objects, each as `inspect --json` prints it
        #[arg(long)]
        json: bool,
    },
    /// Show a plug-in's help, parameters and hash, and what it will change, without running it
    Inspect {
        /// The plug-in
        #[arg(value_name = "NAME|PATH.wasm")]
        plugin: String,
        /// Print one JSON object
        #[arg(long)]
        json: bool,
    },
    /// Keep a plug-in, so that its name runs it
    Install {
        /// The plug-in's file
        #[arg(value_name = "PATH.wasm")]
        file: PathBuf,
        /// Consent, for good, to all the changes that this file declares
        #[arg(long)]
        allow: bool,
        /// Install it only if its SHA-256 is this
        #[arg(long, value_name = "HEX")]
        sha256: Option<String>,
    },
    /// Remove an installed plug-in, and the consent that it had
    Remove {
        /// The plug-in's name
        name: String,
    },
    /// Start a plug-in of your own, in a new folder
    New {
        /// The folder, which the plug-in is named after
        name: PathBuf,
        /// What you will write it in
        #[arg(long, value_enum, default_value = "rust")]
        language: Language,
    },
    /// Build a project's plug-in, and print the path of its file
    Build {
        /// The folder that has the plugin.toml
        #[arg(default_value = ".")]
        folder: PathBuf,
    },
    /// Skein's own child process, which compiles a stranger's plug-in
    #[command(hide = true)]
    Compile(LimitArgs),
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Language {
    Rust,
    Python,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let (host, mut out) = (PluginHost::for_user(), io::stdout());
    match args.command {
        Command::List { json: true } => {
            let all: Result<Vec<_>, _> = host.list().iter().map(as_json).collect();
            writeln!(out, "{:#}", serde_json::Value::from(all?))?;
        }
        Command::List { json: false } => {
            let plugins = host.list();
            let width = plugins.iter().map(|it| it.manifest().name.len()).max().unwrap_or_default();
            for plugin in &plugins {
                let it = plugin.manifest();
                let mark =
                    if *plugin.origin() == PluginOrigin::Bundled { "" } else { "(installed) " };
                writeln!(out, "{:width$}  {:9}  {mark}{}", it.name, it.kind, it.summary())?;
            }
        }
        Command::Inspect { plugin, json: true } => {
            writeln!(out, "{:#}", as_json(&host.find(&plugin, None)?)?)?;
        }
        Command::Inspect { plugin, json: false } => {
            write!(out, "{}", describe(&host.find(&plugin, None)?))?;
        }
        Command::Install { file, allow, sha256 } => {
            let plugin = Plugin::read(&file)?;
            let is_meant =
                sha256.is_none_or(|hash| hash.trim().eq_ignore_ascii_case(plugin.hash()));
            anyhow::ensure!(
                is_meant,
                "{}: its SHA-256 is {}, and not the one given",
                file.display(),
                plugin.hash()
            );
            install(&host, &plugin, allow)?;
        }
        Command::Remove { name } => host.remove(&name)?,
        Command::New { name, language } => {
            let (language, source) = match language {
                Language::Rust => (skein_plugins::Language::Rust, "src/lib.rs"),
                Language::Python => (skein_plugins::Language::Python, "plugin.py"),
            };
            skein_plugins::new_project(&name, language)?;
            let (source, folder) = (name.join(source), name.display());
            tracing::info!("Edit {}, then run: skein plugins build {folder}", source.display());
        }
        Command::Build { folder } => {
            writeln!(out, "{}", skein_plugins::build_project(&folder)?.display())?;
        }
        Command::Compile(limits) => skein_plugins::serve_compiler(limits.limits()),
    }
    Ok(())
}

fn install(host: &PluginHost, plugin: &Plugin, allow: bool) -> anyhow::Result<()> {
    let needs_consent = !host.has_consent(plugin)?;
    let path = host.install(plugin)?;
    write!(io::stdout(), "{}", describe(plugin))?;
    if needs_consent && (allow || (can_ask() && ask_consent(plugin)?)) {
        host.consent(plugin)?;
    } else if needs_consent {
        tracing::warn!("it will not run until you consent: install or run it with --allow");
    }
    tracing::info!("Installed {} as {}", plugin.manifest().name, path.display());
    Ok(())
}

fn as_json(plugin: &Plugin) -> serde_json::Result<serde_json::Value> {
    let mut json = serde_json::to_value(plugin.manifest())?;
    for (index, parameter) in plugin.manifest().parameters.iter().enumerate() {
        json["parameters"][index]["type"] = serde_json::to_value(parameter.default.kind())?;
    }
    json["sha256"] = plugin.hash().into();
    json["bundled"] = (*plugin.origin() == PluginOrigin::Bundled).into();
    Ok(json)
}
