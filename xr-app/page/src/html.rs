//! The file itself: markup, style sheet, script and data, under a policy that allows nothing else.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use sha2::{Digest, Sha256};
use skein_scene::Color;
use skein_view::figure::Theme;

const BODY: &str = include_str!("../web/body.html");
const STYLE: &str = include_str!("../web/style.css");
/// Each comes after those that it imports.
const MODULES: &[&str] = &[
    include_str!("../web/model/math.js"),
    include_str!("../web/model/color.js"),
    include_str!("../web/model/unpack.js"),
    include_str!("../web/model/time.js"),
    include_str!("../web/model/drawing.js"),
    include_str!("../web/model/viewer.js"),
    include_str!("../web/model/rows.js"),
    include_str!("../web/model/picking.js"),
    include_str!("../web/model/labels.js"),
    include_str!("../web/draw/pieces.js"),
    include_str!("../web/draw/shaders.js"),
    include_str!("../web/draw/gpu.js"),
    include_str!("../web/draw/renderer.js"),
    include_str!("../web/flat/dom.js"),
    include_str!("../web/flat/camera.js"),
    include_str!("../web/flat/gestures.js"),
    include_str!("../web/flat/overlay.js"),
    include_str!("../web/flat/picture.js"),
    include_str!("../web/flat/search.js"),
    include_str!("../web/flat/card.js"),
    include_str!("../web/flat/legend.js"),
    include_str!("../web/flat/slider.js"),
    include_str!("../web/flat/links.js"),
    include_str!("../web/flat/embedding.js"),
    include_str!("../web/xr/hold.js"),
    include_str!("../web/xr/signs.js"),
    include_str!("../web/xr/room.js"),
    include_str!("../web/xr/hands.js"),
    include_str!("../web/xr/session.js"),
    include_str!("../web/main.js"),
];

/// The whole page, round a drawing's packed `data`.
pub fn document(title: &str, theme: Theme, background: Color, data: &[u8]) -> String {
    let [red, green, blue, _] = background.0;
    let theme = if theme == Theme::Light { "light" } else { "dark" };
    let paper = format!("#{red:02x}{green:02x}{blue:02x}");
    let style = format!(":root {{ --background: {paper}; }}\n{}", compact(STYLE));
    let script = bundle(MODULES);
    let policy = format!(
        "default-src 'none'; script-src '{}'; style-src '{}'; img-src data:; base-uri 'none'; \
         form-action 'none'; require-trusted-types-for 'script'; trusted-types 'none'",
        hash(&script),
        hash(&style)
    );
    let (title, body, data) =
        (html_escape::encode_text(title), compact(BODY), BASE64_STANDARD.encode(data));
    // The empty icon keeps a browser from asking for one.
    format!(
        r#"<!doctype html>
<html lang="en" class="{theme}">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<meta name="viewport" content="width=device-width, initial-scale=1, viewport-fit=cover">
<meta name="referrer" content="no-referrer">
<meta name="theme-color" content="{paper}">
<title>{title}</title>
<link rel="icon" href="data:,">
<style>{style}</style>
</head>
<body>
{body}<script id="data" type="application/octet-stream">{data}</script>
<script type="module">{script}</script>
</body>
</html>
"#
    )
}

/// Joins modules into one, so that building needs no bundler. They import only each other, by
/// name, and no two declare the same name.
fn bundle(modules: &[&str]) -> String {
    let mut script = String::new();
    let mut is_in_import = false;
    for line in compact(&modules.concat()).lines() {
        if is_in_import || line.starts_with("import ") {
            is_in_import = !line.ends_with(';');
        } else {
            script.extend([line.strip_prefix("export ").unwrap_or(line), "\n"]);
        }
    }
    script
}

/// A source without its indentation, and without the comments that have lines to themselves.
fn compact(source: &str) -> String {
    let mut is_in_comment = false;
    let lines = source.lines().map(str::trim).filter(|line| {
        let opens = line.starts_with("/*") && line.find("*/").is_none_or(|at| at + 2 == line.len());
        let is_comment = is_in_comment || opens;
        is_in_comment = is_comment && !line.ends_with("*/");
        !(is_comment || line.is_empty() || line.starts_with("//"))
    });
    lines.flat_map(|line| [line, "\n"]).collect()
}

fn hash(source: &str) -> String {
    format!("sha256-{}", BASE64_STANDARD.encode(Sha256::digest(source)))
}
