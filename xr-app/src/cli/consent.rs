//! Showing a plug-in at the terminal, and asking whether it may run.

use std::io::{self, IsTerminal, Write};

use skein_plugins::{Plugin, PluginOrigin};

/// What a plug-in says of itself, indented; and last, where it cannot push them out of sight, the
/// facts that Skein vouches for.
pub fn describe(plugin: &Plugin) -> String {
    let manifest = plugin.manifest();
    let mut lines = vec![format!("{} ({})", manifest.name, manifest.kind)];
    lines.extend(manifest.help.lines().map(|line| format!("  {line}").trim_end().to_owned()));
    lines.extend(manifest.titled_credits().map(|(what, text)| format!("  {what}: {text}")));
    lines.extend((!manifest.parameters.is_empty()).then(|| "\nParameters:".into()));
    for parameter in &manifest.parameters {
        lines.push(format!(
            "  {}={} ({})",
            parameter.name,
            parameter.default,
            parameter.expected()
        ));
        lines.extend((!parameter.help.is_empty()).then(|| format!("      {}", parameter.help)));
    }
    if !manifest.questions.is_empty() {
        lines.push(format!("\nQuestions: {}", manifest.questions.join(", ")));
    }
    let changes: Vec<_> = manifest.changes.iter().map(|change| change.described()).collect();
    let changes = if changes.is_empty() { "nothing".into() } else { changes.join(", ") };
    let origin = match plugin.origin() {
        PluginOrigin::Bundled => "bundled with Skein".into(),
        PluginOrigin::File(path) => path.display().to_string(),
        PluginOrigin::Download(address) => address.clone(),
    };
    let origin = origin.replace(char::is_control, "\u{fffd}");
    lines.push(format!("\nChanges: {changes}\nFrom:    {origin}\nSHA-256: {}\n", plugin.hash()));
    lines.join("\n")
}

/// Whether there is a person at a terminal.
pub fn can_ask() -> bool {
    io::stdin().is_terminal() && io::stderr().is_terminal()
}

/// Asks whether the plug-in may make its changes, from now on.
pub fn ask_consent(plugin: &Plugin) -> io::Result<bool> {
    let (name, changes) = (&plugin.manifest().name, plugin.manifest().guarded_changes());
    confirm(&format!("Let {name} change {}, now and later?", changes.unwrap_or_default()))
}

/// Asks for a yes or a no.
pub fn confirm(question: &str) -> io::Result<bool> {
    write!(io::stderr(), "{question} [y/N] ")?;
    let mut answer = String::new();
    io::stdin().read_line(&mut answer)?;
    Ok(matches!(answer.trim().to_lowercase().as_str(), "y" | "yes"))
}
