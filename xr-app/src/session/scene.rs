//! Opening a scene file as a graph.

use std::path::Path;

use skein_formats::scenes::{self, Scene};
use skein_outline::SceneGraph;
use skein_plugins::{PluginHost, RunRequest};
use skein_scene::Document;

/// A scene as a cone tree with its USEs and ROUTEs across it, the scene itself, and its warnings.
pub fn read_scene(path: &Path) -> anyhow::Result<(Document, SceneGraph, Vec<String>)> {
    let Scene { graph: scene, warnings } = scenes::read(path)?;
    // The links come after the layout, or its tree would take short cuts along them.
    let mut document = scenes::tree_of(&scene);
    let request = RunRequest {
        plugin: "cone-tree".into(),
        settings: vec![("root".into(), "0".into())],
        ..RunRequest::default()
    };
    PluginHost::for_user().run(&request, &mut document, |_| {})?;
    document.apply(scenes::cross_links(&scene, &document))?;
    Ok((document, scene, warnings))
}
