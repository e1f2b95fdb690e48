//! `skein plugins`: listing, inspecting, installing and writing plug-ins.

mod publishing;
mod receiving;

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Subcommand;
use skein_plugins::{Language, Plugin, PluginHost, PluginKind, PluginOrigin};

use super::consent::describe;
use super::input::one_of;
use super::run::LimitArgs;

const KINDS: [(&str, PluginKind); 2] =
    [("layout", PluginKind::Layout), ("technique", PluginKind::Technique)];
const LANGUAGES: [(&str, Language); 4] = [
    ("rust", Language::Rust),
    ("python", Language::Python),
    ("c", Language::C),
    ("c++", Language::Cpp),
];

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
        #[arg(value_name = "NAME|FILE")]
        plugin: String,
        /// Print one JSON object
        #[arg(long)]
        json: bool,
    },
    /// Keep a plug-in from a file, a URL or an index, so that its name runs it
    Install(receiving::InstallArgs),
    /// Find plug-ins in your indexes
    Search(receiving::SearchArgs),
    /// Install the newer versions that your indexes have
    Update(receiving::UpdateArgs),
    /// Name the folders, URLs and git repositories that plug-ins come from
    #[command(subcommand)]
    Index(receiving::IndexCommand),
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
        #[arg(long, default_value = "rust", value_parser = one_of(LANGUAGES))]
        language: Language,
        /// What it starts as
        #[arg(long, default_value = "layout", value_parser = one_of(KINDS))]
        kind: PluginKind,
    },
    /// Build a project's plug-in, and print the path of its file
    Build {
        /// The folder that has the plugin.toml, or a .py file
        #[arg(default_value = ".")]
        project: PathBuf,
    },
    /// Sign a plug-in's file with your minisign key
    Sign(publishing::SignArgs),
    /// Add a signed plug-in to the index in a folder
    Publish(publishing::PublishArgs),
    /// Put the Python interpreter in a folder, for a release's archive
    #[command(hide = true)]
    Interpreter { folder: PathBuf },
    /// Answer the calls of a plug-in that runs under `cargo test` or pytest
    #[command(hide = true)]
    Serve,
    /// Skein's own child process, which compiles a stranger's plug-in
    #[command(hide = true)]
    Compile {
        #[command(flatten)]
        limits: LimitArgs,
        #[arg(long)]
        technique: bool,
    },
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
        Command::Inspect { plugin: name, json } => {
            let plugin = host.find(&name, PluginKind::Layout, None)?;
            if json {
                writeln!(out, "{:#}", as_json(&plugin)?)?;
            } else {
                let key =
                    host.signer(&plugin).map_err(|fault| tracing::warn!("{fault}")).ok().flatten();
                let key = key.map(|key| format!("Key:     {key}\n"));
                write!(out, "{}{}", describe(&plugin), key.unwrap_or_default())?;
            }
        }
        Command::Install(args) => receiving::install(&host, args)?,
        Command::Search(args) => receiving::search(&host, &args)?,
        Command::Update(args) => receiving::update(&host, &args)?,
        Command::Index(command) => receiving::index(&host, command)?,
        Command::Remove { name } => host.remove(&name)?,
        Command::New { name, language, kind } => {
            skein_plugins::new_project(&name, language, kind == PluginKind::Technique)?;
            let (source, folder) = (name.join(language.main_file()), name.display());
            tracing::info!("Edit {}, then run: skein plugins build {folder}", source.display());
        }
        Command::Build { project } => writeln!(out, "{}", host.build(&project)?.display())?,
        Command::Sign(args) => publishing::sign(args)?,
        Command::Publish(args) => publishing::publish(&args)?,
        Command::Interpreter { folder } => {
            writeln!(out, "{}", host.ship_interpreter(&folder)?.display())?
        }
        Command::Serve => skein_plugins::serve_trials(io::stdin().lock(), out)?,
        Command::Compile { limits, technique } => {
            skein_plugins::serve_compiler(limits.limits(), technique)
        }
    }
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
