//! Keeping a plug-in under its name. Until a new one has passed every check, the old one stays.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::obtain::{Candidate, Receipt};
use crate::PluginKind;
use crate::private_file::replace_file;
use crate::sandbox::{Sandbox, Stepper};
use crate::{ChangeKind, Error, Plugin, PluginHost, PluginOrigin, RunLimits, stored};

/// What the user has agreed to.
#[derive(Clone, Copy, Debug, Default)]
pub struct Permission {
    /// That the plug-in may make the changes that it declares.
    pub changes: bool,
    /// That it may take the place of an unsigned one from elsewhere.
    pub replacing: bool,
}

/// A plug-in that is installed.
pub(super) struct Installation {
    /// `None` if its file is damaged.
    pub plugin: Option<Plugin>,
    pub receipt: Receipt,
    has_consent: bool,
}

impl Installation {
    /// Whether its consent holds for an update with this key that makes these changes.
    pub fn covers(&self, changes: &BTreeSet<ChangeKind>, key: Option<&str>) -> bool {
        let is_known =
            |change| self.plugin.as_ref().is_some_and(|it| it.manifest().changes.contains(change));
        let is_same_author = key.is_some() && key == self.receipt.key.as_deref();
        self.has_consent
            && is_same_author
            && changes.iter().filter(|it| it.is_guarded()).all(is_known)
    }
}

impl PluginHost {
    /// Keeps a copy under the plug-in's name, and says where.
    pub fn install(&self, candidate: &Candidate, permission: Permission) -> Result<PathBuf, Error> {
        let Candidate { plugin, receipt } = candidate;
        let name = plugin.manifest().name.clone();
        if *plugin.origin() == PluginOrigin::Bundled {
            return Err(Error::Bundled(name));
        }
        let (mut is_allowed, mut receipt) = (permission.changes, receipt.clone());
        if let Some(old) = self.installation(&name)? {
            let is_same_file = old.plugin.as_ref().is_some_and(|old| old.hash() == plugin.hash());
            is_allowed |= old.covers(&plugin.manifest().changes, candidate.key());
            match &old.receipt.key {
                Some(key) if Some(&**key) == candidate.key() => {}
                Some(_) if is_same_file => receipt = old.receipt.clone(),
                Some(key) => return Err(Error::OtherKey { name, key: key.clone() }),
                None if is_same_file
                    || permission.replacing
                    || old.receipt.from == receipt.from => {}
                None if old.receipt.from.is_empty() => {
                    return Err(Error::Unrelated { name, from: "a file".into() });
                }
                None => return Err(Error::Unrelated { name, from: old.receipt.from }),
            }
            if old.has_consent && !is_allowed && !self.has_consent(plugin)? {
                return Err(Error::MoreRights(plugin.clone().into()));
            }
        }
        let compiled = self.compile(plugin, RunLimits::default(), || false, |_| {});
        compiled
            .and_then(|it| match plugin.manifest().kind {
                PluginKind::Technique => Stepper::link(&it).map(drop),
                _ => Sandbox::link(&it).map(drop),
            })
            .map_err(|failure| Error::Run { name: name.clone(), failure })?;
        if is_allowed && !self.has_consent(plugin)? {
            self.consent(plugin)?;
        }
        let path = self.data()?.join(format!("{name}.wasm"));
        stored::store(&self.receipt_path(&name)?, &receipt)?;
        replace_file(&path, &[&plugin.bytes]).map_err(Error::at(&path))?;
        Ok(path)
    }

    pub(super) fn installation(&self, name: &str) -> Result<Option<Installation>, Error> {
        let Some(path) = self.installed(name) else { return Ok(None) };
        let plugin = Plugin::read_built(&path).ok();
        let has_consent = plugin.as_ref().map_or(Ok(false), |it| self.has_consent(it))?;
        Ok(Some(Installation {
            plugin,
            receipt: stored::load(&self.receipt_path(name)?)?,
            has_consent,
        }))
    }
}
