//! Finding a technique that is a plug-in, and finding out what it needs.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::DVec3;
use serde::{Deserialize, Serialize};
use skein_devices::{Hand, InputFrame};
use skein_plugins::{Error, PluginHost, PluginOrigin, TechniquePlugin};
use skein_scene::Document;
use skein_space::{Placement, Pose};
use skein_view::Drawing;

use super::steering::{Situation, Steering};
use super::{ALL, Technique, asymmetric};

/// A plug-in, and what trying it has shown.
#[derive(Debug, PartialEq)]
pub struct Plugged {
    /// Its code and parameters.
    pub code: TechniquePlugin,
    /// The hands that must grab for it to move the drawing, unless it leaves that to the editor.
    pub holders: Option<[bool; 2]>,
    /// Whether it cannot point, or hold the drawing, without the other hand.
    pub needs_other_hand: bool,
}

/// What a recording keeps of a plug-in, beside its name.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Fingerprint {
    sha256: String,
    is_bundled: bool,
    parameters: BTreeMap<String, String>,
}

/// The built-in technique of this name, or else the plug-in of this name or in this file.
pub fn find(
    host: &PluginHost,
    source: &str,
    settings: &[(String, String)],
) -> Result<Technique, String> {
    if let Ok(built_in) = super::named(source) {
        let refusal =
            |(key, _): &(String, _)| format!("{source} has no parameters, and so no {key:?}");
        return settings.first().map(refusal).map_or(Ok(built_in), Err);
    }
    let code = host.technique(source, settings).map_err(|error| match error {
        Error::Unknown { known, .. } => {
            let names = ALL.map(|it| it.name.into_owned()).into_iter().chain(known);
            format!(
                "there is no technique {source:?}; there are {}",
                Vec::from_iter(names).join(", ")
            )
        }
        other => other.to_string(),
    })?;
    let name = code.plugin().manifest().name.clone().into();
    let plugin = Some(Arc::new(try_out(code)?));
    Ok(Technique { name, plugin, roles: asymmetric::TECHNIQUE.roles })
}

/// Shows it a few frames in which hands move over an empty drawing.
fn try_out(code: TechniquePlugin) -> Result<Plugged, String> {
    let (mut steering, mut drawing) = (Steering::start(&code)?, Drawing::new(Document::default()));
    let (head, placement, mut t) = (Pose::at(DVec3::Y * 1.6), Placement::IDENTITY, 0.0);
    let mut show = |grabs: [bool; 2], has_other: bool, lift: f64| {
        let [dominant, other] = [(0.15, grabs[0]), (-0.15, grabs[1])].map(|(x, grab)| {
            let pose = Pose::at(DVec3::new(x, 1.3 + lift, -0.3));
            Hand { pose: (x > 0.0 || has_other).then_some(pose), grab, ..Hand::default() }
        });
        t += 0.1;
        let input = InputFrame { t, head: Some(head), dominant, other };
        let situation = Situation { input, elapsed: 0.1, head, placement, drag: None };
        steering.step(&mut drawing, &situation).map(|()| steering.intent.clone())
    };
    let (mut holders, can_point_alone) = (None, show([false; 2], false, 0.0)?.pointer.is_some());
    for grabs in [[true, true], [false, true], [true, false]] {
        show([false; 2], true, 0.0)?;
        show(grabs, true, 0.0)?;
        if show(grabs, true, 0.05)?.drawing.is_some_and(|it| it != placement) {
            holders = Some(grabs);
        }
    }
    let needs_other_hand = !can_point_alone || holders.is_some_and(|it| it[1]);
    Ok(Plugged { code, holders, needs_other_hand })
}

impl Plugged {
    pub(crate) fn fingerprint(&self) -> Fingerprint {
        let plugin = self.code.plugin();
        let is_bundled = *plugin.origin() == PluginOrigin::Bundled;
        Fingerprint { sha256: plugin.hash().into(), is_bundled, parameters: self.code.settings() }
    }
}

/// Where the plug-ins that a recording names are looked for. A recording never names a file.
#[derive(Clone, Debug)]
pub struct Shelf {
    /// The bundled and the installed ones.
    pub host: PluginHost,
    /// A file that the user has named.
    pub file: Option<String>,
}

impl Shelf {
    /// The technique as it was recorded. With any other, the same frames would make another drawing.
    pub(crate) fn recall(
        &self,
        name: &str,
        plugin: Option<Fingerprint>,
    ) -> Result<Technique, String> {
        let Some(Fingerprint { sha256, is_bundled, parameters }) = plugin else {
            return super::named(name);
        };
        let (kind, settings) = (skein_plugins::PluginKind::Technique, Vec::from_iter(parameters));
        let is_it = |source: &&str| {
            self.host.find(source, kind, None).is_ok_and(|plugin| {
                // A bundled one keeps its rule from release to release, but not its bytes.
                plugin.has_hash(&sha256)
                    || is_bundled
                        && plugin.manifest().name == name
                        && *plugin.origin() == PluginOrigin::Bundled
            })
        };
        let by_name = Some(name).filter(|name| !skein_plugins::is_path(name));
        let source = self.file.as_deref().into_iter().chain(by_name).find(is_it).ok_or_else(|| {
            format!(
                "it was recorded with the technique {name:?} whose SHA-256 is {}; install that, \
                 or give its file with --technique",
                sha256.escape_debug()
            )
        })?;
        find(&self.host, source, &settings)
    }
}

impl Default for Shelf {
    /// Only the bundled plug-ins.
    fn default() -> Self {
        Self {
            host: PluginHost { data: None, cache: None, compiler: Default::default() },
            file: None,
        }
    }
}
