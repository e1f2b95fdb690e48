//! The rigs that come with the program.

use std::path::Path;

use crate::FileError;

/// Each rig's name and text.
pub const BUNDLED: [(&str, &str); 4] = [
    ("flock-wall", include_str!("../../../assets/rigs/flock-wall.toml")),
    ("dtrack-wall", include_str!("../../../assets/rigs/dtrack-wall.toml")),
    ("cave", include_str!("../../../assets/rigs/cave.toml")),
    ("anaglyph-desktop", include_str!("../../../assets/rigs/anaglyph-desktop.toml")),
];

/// The text of the file at `path`, or else of the bundled rig that `path` names.
pub(super) fn read(path: &Path) -> Result<String, FileError> {
    match BUNDLED.iter().find(|(name, _)| path == Path::new(name)) {
        Some((_, text)) if !path.is_file() => Ok((*text).to_owned()),
        _ => crate::text::read(path).map_err(|mut error| {
            if path.extension().is_none() {
                let names = BUNDLED.map(|(name, _)| name).join(", ");
                error.cause += &format!("; the bundled rigs are {names}");
            }
            error
        }),
    }
}
