//! Interaction techniques, which are called for each input frame and limited by fuel.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use skein_scene::Value;
use wasmtime::component::Component;

use crate::sandbox::{Sandbox, Stepper};
use crate::{Error, Manifest, Plugin, PluginHost, PluginKind, RunLimits, RunRequest};

/// A technique's code and the values of its parameters. Each [`start`](Self::start) begins afresh.
#[derive(Clone)]
pub struct TechniquePlugin {
    plugin: Plugin,
    values: Vec<Value>,
    component: Component,
}

impl PluginHost {
    /// Finds and compiles the technique of this name or in this file.
    pub fn technique(
        &self,
        source: &str,
        settings: &[(String, String)],
    ) -> Result<TechniquePlugin, Error> {
        let wanted = PluginKind::Technique;
        let plugin = self.find(source, wanted, Some(wanted))?;
        let Manifest { name, kind, .. } = plugin.manifest().clone();
        if kind != wanted {
            return Err(Error::WrongKind {
                name,
                is: kind,
                wanted,
                known: self.names(Some(wanted)),
            });
        }
        let values = plugin.manifest().values(settings);
        let values = values.map_err(|cause| Error::Setting { name: name.clone(), cause })?;
        let starting = |doing: &str| {
            if !plugin.data().is_empty() {
                tracing::info!("{doing}");
            }
        };
        let component = self.compile(&plugin, RunLimits::default(), || false, starting);
        let component = component.map_err(|failure| Error::Run { name, failure })?;
        Ok(TechniquePlugin { plugin, values, component })
    }
}

impl TechniquePlugin {
    /// Its file.
    pub fn plugin(&self) -> &Plugin {
        &self.plugin
    }

    /// The value of each parameter, as a person types it.
    pub fn settings(&self) -> BTreeMap<String, String> {
        let names = self.plugin.manifest().parameters.iter().map(|it| it.name.clone());
        names.zip(self.values.iter().map(ToString::to_string)).collect()
    }

    /// A new instance, which has seen no frame.
    pub fn start(&self) -> Result<Stepper, Error> {
        let request = RunRequest { limits: Stepper::LIMITS, ..RunRequest::default() };
        let (values, nothing) = (self.values.clone(), Arc::default());
        let sandbox = Sandbox::new(&self.plugin, &request, values, nothing, &Arc::default(), false);
        Stepper::start(sandbox, &self.component)
    }
}

impl PartialEq for TechniquePlugin {
    fn eq(&self, other: &Self) -> bool {
        self.plugin.hash() == other.plugin.hash() && self.values == other.values
    }
}

impl fmt::Debug for TechniquePlugin {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.plugin.fmt(formatter)
    }
}
